//===- Functions.cpp - The entity of each function ------------------------===//

#include "Lower/Decls/Functions.h"
#include "Lower/Body/Bodies.h"
#include "Lower/Body/Calls.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Decls/Classes.h"
#include "Lower/Decls/Hooks.h"
#include "Lower/Decls/Names.h"
#include "Lower/Decls/Synthesis.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/LibraryReach.h"
#include "clang/AST/Attr.h"
#include "clang/AST/DeclTemplate.h"

using namespace clang;

namespace fjcheck::lowering {

bool isNoThrow(const FunctionDecl *Callee) {
  const auto *Type = Callee->getType()->getAs<FunctionProtoType>();
  if (!Callee->getASTContext().getLangOpts().CXXExceptions ||
      Callee->hasAttr<NoThrowAttr>())
    return true;
  if (!Type || isUnresolvedExceptionSpec(Type->getExceptionSpecType()))
    return isa<CXXDestructorDecl>(Callee);
  return Type->isNothrow();
}

static const CXXMethodDecl *asInstanceMethod(const FunctionDecl *Callee) {
  const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
  return Method && Method->isImplicitObjectMemberFunction() ? Method : nullptr;
}

static Function::Kind kindOf(const FunctionDecl *Callee) {
  if (isa<CXXConstructorDecl>(Callee))
    return Function::Kind::Constructor;
  if (isa<CXXDestructorDecl>(Callee))
    return Function::Kind::Destructor;
  if (asInstanceMethod(Callee))
    return Function::Kind::Method;
  return Callee->isMain() ? Function::Kind::Main : Function::Kind::Free;
}

static void listParameters(Unit &U, Function &F, const FunctionDecl *Callee) {
  if (const CXXMethodDecl *Method = asInstanceMethod(Callee))
    F.Params.push_back(
        {U.P.intern("this"), pointerTo(U, typeOf(Method->getParent()),
                                       /*NonNull=*/true)});
  F.Result = valueTypeOf(U, Callee->getReturnType());
  F.ResultInPlace = isAggregate(U, Callee->getReturnType());
  if (F.ResultInPlace)
    F.Params.push_back({{}, F.Result});
  for (const ParmVarDecl *Param : Callee->parameters())
    F.Params.push_back(
        {Param->getIdentifier() ? U.P.intern(Param->getName()) : StringId(),
         valueTypeOf(U, Param->getType()),
         Callee->isDefined() && !F.InSystemHeader
             ? classesBehind(U, Param->getType())
             : std::vector<ClassId>()});
  if (isa<CXXConstructorDecl>(Callee))
    for (auto [Param, Written] :
         llvm::zip(llvm::drop_begin(F.Params), Callee->parameters()))
      Param.Limit = limitOf(Written->getType());
  F.NumRegisters = F.Params.size();
}

/// A virtual destructor picks the `operator delete` of its own class.
static void addDeallocator(Unit &U, const CXXDestructorDecl *Destructor) {
  const FunctionDecl *Operator = Destructor->getOperatorDelete();
  if (!Destructor->isVirtual() || !isa_and_nonnull<CXXMethodDecl>(Operator) ||
      isInSystemHeader(U, Operator))
    return;
  bool Destroys = Operator->isDestroyingOperatorDelete();
  // The root that declares or inherits it stands for the classes below.
  const CXXRecordDecl *Owner = Destroys
                                   ? Destructor->getParent()
                                   : cast<CXXMethodDecl>(Operator)->getParent();
  addToHook(U, Hook::Deallocation, classOf(U, Owner), [=](Emitter &Out) {
    Out.escape(RegId(0));
    callAllocator(Out, Operator, {});
    // The caller took the destructor to run, so what it writes is forgotten.
    if (Destroys)
      callFunction(Out, {.Callee = Destructor,
                         .This = LValue::at(RegId(0), typeOf(Owner))});
  });
}

/// The versions of \p Callee that the loader picks from, the defined ones
/// first.
static SmallVector<const FunctionDecl *>
versionsOf(const FunctionDecl *Callee) {
  SmallVector<const FunctionDecl *> Versions;
  Callee->getASTContext().forEachMultiversionedFunctionVersion(
      Callee, [&](const FunctionDecl *Version) {
        Versions.push_back(Version->isDefined() ? Version->getDefinition()
                                                : Version);
      });
  if (Versions.empty())
    Versions.push_back(Callee);
  llvm::sort(Versions, [](const FunctionDecl *A, const FunctionDecl *B) {
    return std::pair(!A->isDefined(), A->getLocation()) <
           std::pair(!B->isDefined(), B->getLocation());
  });
  return Versions;
}

static void emitAnyVersion(Emitter &Out, const FunctionDecl *Callee, Part Of) {
  constexpr const char *Reason = "version of a function";
  SmallVector<const FunctionDecl *> Versions = versionsOf(Callee);
  for (const FunctionDecl *Version : Versions) {
    BlockId Picked = Out.newBlock(), Next = Out.newBlock();
    if (Version != Versions.back())
      Out.branch(Out.opaque(ValueType::boolean(), Reason), Picked, Next);
    Out.enter(Picked);
    RegId Result = Out.F.ResultInPlace ? RegId(Out.F.hasThis()) : RegId();
    if (Version->isDefined()) {
      emitFunction(Out, Version, Of);
    } else {
      SmallVector<RegId> Args;
      for (size_t I = 0; I != Out.F.Params.size(); ++I)
        Args.emplace_back(I);
      Result =
          Out.compute(Opcode::Unseen, Out.F.Result, Args, Out.P.intern(Reason),
                      0, Out.F.NoThrow ? 0 : MayThrow);
    }
    Out.returnOut(Result);
    Out.dropCleanups({});
    Out.enter(Next);
  }
}

FunctionId functionOf(Unit &U, const FunctionDecl *Callee, Part Of) {
  if (Callee->isMultiVersion())
    Callee = versionsOf(Callee).front();
  const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
  if (Of == Part::Delegated ||
      !isa<CXXConstructorDecl, CXXDestructorDecl>(Callee) ||
      !Method->getParent()->getNumVBases())
    Of = Part::Complete;
  std::pair Key(Callee->getCanonicalDecl(), static_cast<unsigned>(Of));
  if (FunctionId Known = U.Functions.lookup(Key))
    return Known;
  const FunctionDecl *Definition = Callee->getDefinition();
  const FunctionDecl *Best =
      Definition ? Definition : Callee->getMostRecentDecl();
  FunctionId Id = U.Functions[Key] = U.P.Functions.add({});
  Function &F = U.P[Id];
  describeEntity(U, F, Best);
  F.Key = U.P.intern(mangle(U, Best, Of));
  U.FunctionsByKey.try_emplace(F.Key, Id);
  F.What = kindOf(Best);
  F.Owner = Method ? classOf(U, Method->getParent()) : ClassId();
  F.Pure = Callee->getCanonicalDecl()->isPureVirtual() &&
           !isa<CXXDestructorDecl>(Callee);
  F.NoThrow = isNoThrow(Best);
  F.Public = Best->getAccess() == AS_public || Best->getAccess() == AS_none;
  F.Implicit =
      Best->isImplicit() || (Best->isDefaulted() && !Best->isUserProvided());
  // The user may define what a library declares, and so calls.
  bool IsAskedFor =
      Definition && !F.InSystemHeader && !F.Implicit &&
      Best->getTemplatedKind() == FunctionDecl::TK_NonTemplate &&
      isInSystemHeader(U, Callee->getCanonicalDecl()->getLocation());
  F.Ambient = Definition && !F.InSystemHeader &&
              Best->isReplaceableGlobalAllocationFunction();
  F.CalledByLibrary = IsAskedFor || F.Ambient || Best->hasAttr<UsedAttr>() ||
                      Best->hasAttr<ConstructorAttr>() ||
                      Best->hasAttr<DestructorAttr>();
  F.AtExit = Best->hasAttr<DestructorAttr>() && !IsAskedFor &&
             !Best->hasAttr<UsedAttr>() && !Best->hasAttr<ConstructorAttr>();
  F.Exported = Best->getTemplateSpecializationKind() ==
               TSK_ExplicitInstantiationDefinition;
  F.Declared = signatureOf(U, Best);
  listParameters(U, F, Best);
  if (const auto *Destructor = dyn_cast<CXXDestructorDecl>(Best))
    addDeallocator(U, Destructor);
  if (const auto *Alias = Best->getAttr<AliasAttr>())
    U.Aliases.emplace_back(Id, Alias->getAliasee());
  else if ((Best->doesThisDeclarationHaveABody() || F.Implicit) &&
           !Best->isDeleted() && treatmentOf(U, Best) == Treatment::Body)
    U.Queue.emplace_back([=, &U] {
      writeBody(U, Id, [&](Emitter &Out) {
        (Best->isMultiVersion() ? emitAnyVersion : emitFunction)(Out, Best, Of);
      });
    });
  return Id;
}

FunctionId destroyerOf(Unit &U, QualType T) {
  T = T.getUnqualifiedType();
  return effectsOf(U, "destroy", T, valueTypeOf(U, T), [T](Emitter &Out) {
    destroyObject(Out, isAggregate(Out.U, T) ? LValue::at(RegId(0), T)
                                             : LValue::value(RegId(0), T));
  });
}

void defineAlias(Unit &U, FunctionId Id, StringRef Target) {
  if (FunctionId Callee = U.FunctionsByKey.lookup(U.P.intern(Target)))
    writeBody(U, Id, [&](Emitter &Out) {
      SmallVector<RegId> Args;
      for (size_t I = 0; I != Out.F.Params.size(); ++I)
        Args.emplace_back(I);
      Out.returnOut(Out.compute(Opcode::Call, Out.F.Result, Args, Callee));
    });
}

FunctionId specialOf(Unit &U, const CXXRecordDecl *Record, Special Which,
                     Part Of) {
  if (Of == Part::Delegated || !Record->getNumVBases())
    Of = Part::Complete;
  unsigned Variant =
      static_cast<unsigned>(Which) * 2 + static_cast<unsigned>(Of);
  if (FunctionId Known = U.Specials.lookup({Record, Variant}))
    return Known;
  Function New;
  New.Owner = classOf(U, Record);
  static_cast<Entity &>(New) = U.P[New.Owner];
  New.What = Which == Special::Assign ? Function::Kind::Method
                                      : Function::Kind::Constructor;
  if (Which == Special::Assign)
    New.Name = U.P.intern("operator=");
  New.Implicit = true;
  New.NoThrow = Which != Special::DefaultConstruct;
  New.Params.assign(Which == Special::DefaultConstruct ? 1 : 2,
                    {{}, ValueType::object(New.Owner, /*NonNull=*/true)});
  FunctionId Id = synthesizeFunction(
      U, U.P.str(New.Key) + ".special" + llvm::Twine(Variant), New,
      [=](Emitter &Out) { emitSpecial(Out, Record, Which, Of); });
  return U.Specials[{Record, Variant}] = Id;
}

} // namespace fjcheck::lowering
