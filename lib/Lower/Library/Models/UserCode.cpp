//===- UserCode.cpp - The user's code inside a library call ---------------===//

#include "Lower/Library/Models/UserCode.h"
#include "Lower/Body/Calls.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Decls/Functions.h"
#include "Lower/Decls/Names.h"
#include "Lower/Decls/Synthesis.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Library/Exposure.h"
#include "Lower/Library/KnownFunctions.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/Expansion.h"
#include "clang/AST/DeclTemplate.h"

using namespace clang;

namespace fjcheck::lowering {

static bool anyArgument(ArrayRef<TemplateArgument> Args,
                        llvm::function_ref<bool(QualType)> Matches) {
  return llvm::any_of(Args, [&](const TemplateArgument &Arg) {
    if (Arg.getKind() == TemplateArgument::Pack)
      return anyArgument(Arg.pack_elements(), Matches);
    return Arg.getKind() == TemplateArgument::Type && Matches(Arg.getAsType());
  });
}

static bool anySubobject(const CXXRecordDecl *Record,
                         llvm::function_ref<bool(QualType)> Matches) {
  return llvm::any_of(
             Record->bases(),
             [&](const CXXBaseSpecifier &B) { return Matches(B.getType()); }) ||
         llvm::any_of(Record->fields(), [&](const FieldDecl *F) {
           return Matches(F->getType());
         });
}

/// Whether the template \p Method, which takes the reference \p Param, would
/// win over the copy and move operations of \p Record. It loses a tie.
static bool bindsBetterThanCopy(const CXXRecordDecl *Record,
                                const CXXMethodDecl *Method, QualType Param) {
  bool IsConst = Param.getNonReferenceType().isConstQualified();
  if (Param->isLValueReferenceType())
    return !IsConst;
  return IsConst ||
         !(isa<CXXConstructorDecl>(Method) ? Record->hasMoveConstructor()
                                           : Record->hasMoveAssignment());
}

bool hasRivalCopy(const CXXRecordDecl *Record) {
  if (isStandard(Record))
    return false;
  return llvm::any_of(Record->decls(), [&](const Decl *D) {
    if (isa<UsingShadowDecl>(D) && !isa<ConstructorUsingShadowDecl>(D))
      D = cast<UsingShadowDecl>(D)->getTargetDecl();
    const auto *Method = dyn_cast_or_null<CXXMethodDecl>(D->getAsFunction());
    if (!Method || Method->getNumParams() == 0 ||
        Method->getMinRequiredArguments() > 1 ||
        (!isa<CXXConstructorDecl>(Method) &&
         Method->getOverloadedOperator() != OO_Equal))
      return false;
    QualType Param =
        Method->getParamDecl(0)->getType().getNonPackExpansionType();
    QualType Source = Param.getNonReferenceType();
    bool IsOwnClass = declaresSameEntity(Source->getAsCXXRecordDecl(), Record);
    if (isa<FunctionTemplateDecl>(D))
      return Param->isReferenceType() &&
             (Source->isTemplateTypeParmType() ||
              ((IsOwnClass || Source->isDependentType()) &&
               bindsBetterThanCopy(Record, Method, Param)));
    if (!IsOwnClass)
      return false;
    return Method->getRefQualifier() == RQ_RValue ||
           Source.isVolatileQualified() ||
           Source.isConstQualified() != Param->isLValueReferenceType();
  });
}

/// Whether \p Method is a copy, a move or a destructor with code of its own.
static bool isWrittenSpecial(const CXXMethodDecl *Method, bool OrAssignment) {
  if (!Method->isUserProvided())
    return false;
  if (isa<CXXDestructorDecl>(Method)) {
    const auto *Body = dyn_cast_or_null<CompoundStmt>(Method->getBody());
    return !Body || !Body->body_empty();
  }
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(Method))
    return Constructor->isCopyOrMoveConstructor();
  return OrAssignment && (Method->isCopyAssignmentOperator() ||
                          Method->isMoveAssignmentOperator());
}

static bool holdsItsArguments(const LibraryType &Type) {
  return Type.isSequence() || Type.hasNodes() || Type.Is == Model::Variant;
}

/// \p Open has the classes being asked about: one may hold a vector of itself.
static bool isPlainWithin(Unit &U, QualType T, bool IsAssigned,
                          llvm::SmallPtrSetImpl<const Decl *> &Open) {
  const CXXRecordDecl *Record =
      T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (!Record || !Open.insert(Record->getCanonicalDecl()).second)
    return true;
  auto IsNot = [&](QualType Inner) {
    return !isPlainWithin(U, Inner, IsAssigned, Open);
  };
  if (LibraryType Type = libraryType(U, Record))
    return !hasOwnAllocator(U, Type) &&
           (!holdsItsArguments(Type) ||
            !anyArgument(Type.Instance->getTemplateArgs().asArray(), IsNot));
  if (!Record->hasDefinition())
    return isStandard(Record);
  bool IsMemberwise =
      !hasRivalCopy(Record) &&
      llvm::none_of(Record->methods(), [&](const CXXMethodDecl *Method) {
        return isWrittenSpecial(Method, IsAssigned);
      });
  if (!isStandard(Record) || !isInSystemHeader(U, Record))
    return IsMemberwise && !anySubobject(Record, IsNot);
  // These assign through a reference, and otherwise do as their parts do.
  if (llvm::is_contained({"pair", "tuple", "array"}, nameOf(Record)))
    return !anyArgument(
        cast<ClassTemplateSpecializationDecl>(Record)
            ->getTemplateArgs()
            .asArray(),
        [&](QualType Part) { return Part->isReferenceType() || IsNot(Part); });
  return Record->isEmpty() || (IsMemberwise && !anySubobject(Record, IsNot)) ||
         !carriesUserCode(U, T);
}

bool isPlainToBuild(Unit &U, QualType T) {
  llvm::SmallPtrSet<const Decl *, 8> Open;
  return isPlainWithin(U, T, /*IsAssigned=*/false, Open);
}

bool isPlain(Unit &U, QualType T) {
  llvm::SmallPtrSet<const Decl *, 8> Open;
  return isPlainWithin(U, T, /*IsAssigned=*/true, Open);
}

bool holds(Unit &U, QualType T, Model Wanted) {
  const CXXRecordDecl *Record =
      T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (LibraryType Type = libraryType(U, Record))
    return Type.Is == Wanted ||
           ((Type.Is == Model::Optional || Type.Is == Model::Variant) &&
            anyArgument(Type.Instance->getTemplateArgs().asArray(),
                        [&](QualType Part) { return holds(U, Part, Wanted); }));
  return Record && Record->hasDefinition() &&
         anySubobject(Record,
                      [&](QualType Part) { return holds(U, Part, Wanted); });
}

bool isRelocatable(Unit &U, QualType T) {
  // Pointers into a real vector follow it, and those into the model cannot.
  return isPlain(U, T) && !holds(U, T, Model::Vector) &&
         !holds(U, T, Model::Deque);
}

bool needsDestroying(Unit &U, QualType T) {
  if (!T.isDestructedType())
    return false;
  const CXXRecordDecl *Record =
      T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (!Record || carriesUserCode(U, T) || isAnyStream(typeOf(Record)))
    return true;
  LibraryType Type = libraryType(U, Record);
  if (Type.Is == Model::UniquePtr) {
    const CXXRecordDecl *Owned = Type.Element->getAsCXXRecordDecl();
    return Owned && (!Owned->hasDefinition() || Owned->isPolymorphic() ||
                     needsDestroying(U, Type.Element));
  }
  if (isSelfContained(U, T))
    return false;
  // These destroy their parts, and do no more.
  bool OnlyHolds =
      Type
          ? holdsItsArguments(Type) && !hasOwnAllocator(U, Type)
          : isStandard(Record) &&
                llvm::is_contained({"pair", "tuple", "array", "queue", "stack"},
                                   nameOf(Record));
  return !OnlyHolds || anyArgument(cast<ClassTemplateSpecializationDecl>(Record)
                                       ->getTemplateArgs()
                                       .asArray(),
                                   [&](QualType Part) {
                                     return !isStandard(Part, "allocator") &&
                                            needsDestroying(U, Part);
                                   });
}

bool reachesUserCode(Unit &U, const FunctionDecl *From) {
  bool GaveUp = false;
  return findReached(
             From,
             [&](const FunctionDecl *F) { return !isInSystemHeader(U, F); },
             &GaveUp) ||
         GaveUp;
}

bool reachesThrow(Unit &U, const FunctionDecl *From) {
  auto Throws = [&](const FunctionDecl *F) {
    return !isInSystemHeader(U, F) && F->getBody() &&
           !walk(F->getBody(),
                 [](const Stmt *S) { return !isa<CXXThrowExpr>(S); });
  };
  return !isNoThrow(From) &&
         findReached(From, Throws, nullptr, /*IntoUserCode=*/true);
}

void mayRun(Emitter &Out, const FunctionDecl *Callee, RegId Given) {
  Unit &U = Out.U;
  exposeCallees(U, Callee);
  const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
  QualType Owner = Method ? typeOf(Method->getParent()) : Callee->getType();
  FunctionId Runner = effectsOf(
      U, Callee->getNameAsString() + "." + mangle(U, Callee->getType()), Owner,
      ValueType::pointer(), [=](Emitter &Out) {
        constexpr const char *Reason = "argument from the standard library";
        CallInfo Call{.Callee = Callee};
        if (Method && Method->isImplicitObjectMemberFunction())
          Call.This = LValue::unknown(Owner, Reason);
        for (const ParmVarDecl *Param : Callee->parameters())
          Call.Args.push_back(
              LValue::unknown(Param->getType().getNonReferenceType(), Reason));
        callFunction(Out, Call);
      });
  Out.perhaps(Opcode::Call, Given ? Given : Out.constant(1), Runner);
}

void destroyInAnyOrder(Emitter &Out, const LValue &Object) {
  Unit &U = Out.U;
  QualType T = Object.Type.getUnqualifiedType();
  if (!needsDestroying(U, T))
    return;
  // To release a shared object is already no more than a possibility.
  if (LibraryType Type = libraryType(U, T);
      Type.Is == Model::SharedPtr || Type.Is == Model::WeakPtr ||
      Type.Is == Model::Function || Type.Is == Model::Any)
    return destroyObject(Out, Object);
  FunctionId Destroyer = destroyerOf(U, T);
  Out.perhaps(Opcode::Call, loadFrom(Out, Object), Destroyer);
}

void mayAllocate(Emitter &Out) { Out.opaque({}, "lack of memory", MayThrow); }

} // namespace fjcheck::lowering
