//===- Exposure.cpp - What library code that is not lowered leads to ------===//
//
// A library's template may call the user's functions, and create, copy and
// write the user's objects. Its body is searched for all of these, and each
// becomes a function that is called by the library.
//
//===----------------------------------------------------------------------===//

#include "Lower/Library/Exposure.h"
#include "Lower/Body/Calls.h"
#include "Lower/Body/Casts.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Body/Expressions.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Decls/Classes.h"
#include "Lower/Decls/Functions.h"
#include "Lower/Decls/Hooks.h"
#include "Lower/Decls/Names.h"
#include "Lower/Decls/Synthesis.h"
#include "Lower/Decls/Types.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/Library.h"

using namespace clang;

namespace fjcheck::lowering {

static constexpr const char *GivenByLibrary = "library call";

/// Any object or value of type \p T, or what a reference of that type names.
static LValue anyOperand(Emitter &Out, QualType T) {
  return unknownResult(Out, T.getNonReferenceType(), T->isReferenceType(),
                       GivenByLibrary);
}

static LValue anyObject(Emitter &Out, QualType T) {
  return unknownResult(Out, T, /*IsReference=*/true, GivenByLibrary);
}

/// The class of the user's that a \p T is, or is an array of.
static const CXXRecordDecl *usersClass(Unit &U, QualType T) {
  const CXXRecordDecl *Record =
      T.isNull() ? nullptr
                 : T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  return Record && Record->hasDefinition() && !isInSystemHeader(U, Record)
             ? Record->getDefinition()
             : nullptr;
}

static void exposeAction(Unit &U, const llvm::Twine &Key, QualType Subject,
                         BodyWriter Write) {
  Function New;
  New.Name = U.P.intern(GivenByLibrary);
  New.Link = Subject->getLinkage() == clang::Linkage::External
                 ? Linkage::Inline
                 : Linkage::Internal;
  New.InSystemHeader = New.Implicit = New.CalledByLibrary = true;
  synthesizeFunction(U, "fjcheck.exposed." + Key + mangle(U, Subject), New,
                     std::move(Write));
}

static void exposeOverwriting(Unit &U, QualType Object) {
  if (const CXXRecordDecl *Record = usersClass(U, Object))
    exposeAction(U, "write.", typeOf(Record), [Record](Emitter &Out) {
      expose(Out, anyObject(Out, typeOf(Record)), /*Writable=*/true);
    });
}

static void exposeAssignment(Unit &U, QualType Object) {
  if (const CXXRecordDecl *Record = usersClass(U, Object))
    exposeAction(U, "assign.", typeOf(Record),
                 [T = typeOf(Record)](Emitter &Out) {
                   LValue From = anyObject(Out, T);
                   copyObject(Out, anyObject(Out, T), From, Special::Assign);
                 });
}

/// Storage that an earlier \p T may have had.
static LValue usedStorage(Emitter &Out, QualType T) {
  if (!objectClass(Out.U, T))
    return anyObject(Out, T);
  return LValue::at(
      Out.compute(Opcode::Place, pointerTo(Out.U, T, /*NonNull=*/true),
                  Out.opaque(ValueType::pointer(), GivenByLibrary),
                  objectClass(Out.U, T)),
      T);
}

static void exposeMemberCall(Unit &U, const CXXMethodDecl *Method,
                             bool ZeroFirst) {
  QualType T = typeOf(Method->getParent());
  std::string Key = mangle(U, Method->getType()) + Method->getNameAsString();
  if (const auto *Arguments = Method->getTemplateSpecializationArgs())
    for (const TemplateArgument &A : Arguments->asArray())
      if (A.getKind() == TemplateArgument::Type)
        Key += mangle(U, A.getAsType());
  exposeAction(U, Key + (ZeroFirst ? ".zero." : "."), T, [=](Emitter &Out) {
    CallInfo Call{.Callee = Method};
    for (const ParmVarDecl *Param : Method->parameters())
      Call.Args.push_back(anyOperand(Out, Param->getType()));
    if (isa<CXXConstructorDecl>(Method)) {
      Call.This = usedStorage(Out, T);
      return constructObject(Out, Call, ZeroFirst);
    }
    Call.This = anyObject(Out, T);
    if (isAggregate(Out.U, Method->getReturnType()))
      Call.Result = allocateStorage(Out, Method->getReturnType());
    callFunction(Out, Call);
  });
}

void exposeDestructor(Unit &U, QualType T) {
  const CXXRecordDecl *Record =
      T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (Record && Record->hasDefinition() && !Record->hasTrivialDestructor() &&
      Record->getDestructor())
    exposeCallees(U, Record->getDestructor());
}

/// Whether \p Method may store into what a model keeps in classes of its own.
static bool changesModel(Unit &U, const CXXMethodDecl *Method) {
  LibraryType Type = libraryType(U, Method->getParent());
  return (Type.hasNodes() || Type.Is == Model::Function ||
          Type.Is == Model::Any || Type.Is == Model::SharedPtr) &&
         Method->isInstance() && !Method->isConst() &&
         Method->getAccess() == AS_public && !isa<CXXDestructorDecl>(Method) &&
         carriesUserCode(U, typeOf(Method->getParent()));
}

static void exposeUse(Unit &U, const FunctionDecl *Callee, bool ZeroFirst) {
  const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
  if (Method && !Callee->isTemplated() && !Callee->isDeleted()) {
    QualType T = typeOf(Method->getParent());
    bool Creates = isa<CXXConstructorDecl>(Method) && usersClass(U, T) &&
                   !Method->getParent()->isAbstract();
    if (Creates || changesModel(U, Method))
      exposeMemberCall(U, Method, ZeroFirst);
    else if (Method->isTrivial() && Method->getOverloadedOperator() == OO_Equal)
      exposeAssignment(U, T);
  }
  exposeCallees(U, Callee);
}

/// Notes what the library's expression \p E does without naming a function.
static void exposeWrites(Unit &U, const Expr *E) {
  if (mayBeSite(E))
    U.CastsRunByLibrary.insert(E);
  if (const auto *Delete = dyn_cast<CXXDeleteExpr>(E)) {
    if (!Delete->getDestroyedType().isNull())
      exposeDestructor(U, Delete->getDestroyedType());
    if (Delete->getOperatorDelete())
      exposeCallees(U, Delete->getOperatorDelete());
  } else if (const auto *New = dyn_cast<CXXNewExpr>(E)) {
    for (const FunctionDecl *Operator :
         {New->getOperatorNew(), New->getOperatorDelete()})
      if (Operator)
        exposeCallees(U, Operator);
  } else if (isa<InitListExpr, CXXParenListInitExpr, ImplicitValueInitExpr,
                 BuiltinBitCastExpr>(E)) {
    if (const CXXRecordDecl *Record = usersClass(U, E->getType());
        Record && !Record->isAbstract())
      exposeAction(U, "create.", typeOf(Record),
                   [T = typeOf(Record)](Emitter &Out) {
                     createUnknown(Out, usedStorage(Out, T), GivenByLibrary);
                   });
  } else if (const auto *Call = dyn_cast<CallExpr>(E);
             Call && Call->getDirectCallee() &&
             Call->getDirectCallee()->getMemoryFunctionKind() &&
             Call->getNumArgs() == 3 &&
             Call->getArg(0)->getType()->isVoidPointerType() &&
             !Call->getArg(0)->getType()->getPointeeType().isConstQualified()) {
    QualType To = beforeErasure(Call->getArg(0))->getType()->getPointeeType();
    QualType From = beforeErasure(Call->getArg(1))->getType()->getPointeeType();
    if (!To.isNull() && !From.isNull() &&
        U.Context.hasSameUnqualifiedType(To, From))
      exposeAssignment(U, To);
    else
      exposeOverwriting(U, To);
  } else if (E->isPRValue() && E->getType()->isRecordType()) {
    exposeDestructor(U, E->getType());
  }
}

void exposeCallees(Unit &U, const Stmt *Code) {
  walk(Code, [&](const Stmt *S) {
    const Decl *Named = nullptr;
    bool ZeroFirst = false;
    if (const auto *Name = dyn_cast<DeclRefExpr>(S)) {
      Named = Name->getDecl();
    } else if (const auto *Member = dyn_cast<MemberExpr>(S)) {
      Named = Member->getMemberDecl();
      if (isa<FieldDecl>(Named) && !Member->getType().isConstQualified())
        exposeOverwriting(U,
                          typeOf(cast<CXXRecordDecl>(Named->getDeclContext())));
    } else if (const auto *Construct = dyn_cast<CXXConstructExpr>(S)) {
      Named = Construct->getConstructor();
      ZeroFirst = Construct->requiresZeroInitialization();
    } else if (const auto *Inherited = dyn_cast<CXXInheritedCtorInitExpr>(S)) {
      Named = Inherited->getConstructor();
    } else if (const auto *E = dyn_cast<Expr>(S); E && !E->getType().isNull()) {
      // In a generic lambda, an expression may have no type yet.
      exposeWrites(U, E);
    }
    if (const auto *Callee = dyn_cast_or_null<FunctionDecl>(Named))
      exposeUse(U, Callee, ZeroFirst);
    return true;
  });
}

static void exposeLibraryBody(Unit &U, const FunctionDecl *Callee) {
  exposeCallees(U, Callee->getBody());
  if (const auto *Destructor = dyn_cast<CXXDestructorDecl>(Callee)) {
    for (const FieldDecl *Member : Destructor->getParent()->fields())
      exposeDestructor(U, Member->getType());
    for (const CXXBaseSpecifier &Base : Destructor->getParent()->bases())
      exposeDestructor(U, Base.getType());
  }
  const auto *Constructor =
      dyn_cast_or_null<CXXConstructorDecl>(Callee->getDefinition());
  if (!Constructor)
    return;
  for (const CXXCtorInitializer *Init : Constructor->inits())
    exposeCallees(U, Init->getInit());
  for (const CXXMethodDecl *Other : Constructor->getParent()->methods())
    if (Other->isVirtual())
      exposeCallees(U, Other);
}

/// A trivial function of a library's class has no body to show that it copies
/// the user's objects inside.
static void exposeTrivialParts(Unit &U, const CXXMethodDecl *Method) {
  const CXXRecordDecl *Record = Method->getParent();
  SmallVector<QualType> Parts;
  for (const CXXBaseSpecifier &Base : Record->bases())
    Parts.push_back(Base.getType());
  for (const FieldDecl *Member : Record->fields())
    Parts.push_back(U.Context.getBaseElementType(Member->getType()));
  for (QualType Part : Parts) {
    const CXXRecordDecl *Inner = Part->getAsCXXRecordDecl();
    if (!Inner || !carriesUserCode(U, Part))
      continue;
    if (usersClass(U, Part))
      exposeAssignment(U, Part);
    else
      for (const CXXMethodDecl *Other : Inner->methods())
        if (Other->isTrivial() && !isa<CXXDestructorDecl>(Other))
          exposeCallees(U, Other);
  }
}

void exposeCallees(Unit &U, const FunctionDecl *Callee) {
  if (Callee->isTemplated() ||
      !U.Exposed.insert(Callee->getCanonicalDecl()).second)
    return;
  U.Queue.emplace_back([&U, Callee] {
    const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
    if (Callee->isTrivial()) {
      if (Method && isInSystemHeader(U, Method->getParent()))
        exposeTrivialParts(U, Method);
      return;
    }
    if (isa<CXXConstructorDecl>(Callee))
      exposeDestructor(U, typeOf(Method->getParent()));
    if (!isInSystemHeader(U, Callee)) {
      U.P[functionOf(U, Callee)].CalledByLibrary = true;
      if (Method && Method->isVirtual())
        U.P[selectorOf(U, Method)].CalledByLibrary = true;
    } else if (treatmentOf(U, Callee) != Treatment::Closed) {
      exposeLibraryBody(U, Callee);
    }
  });
}

} // namespace fjcheck::lowering
