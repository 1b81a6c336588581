//===- Keys.cpp - How a set or a map compares its keys --------------------===//

#include "Lower/Library/Models/Keys.h"
#include "Lower/Body/Comparisons.h"
#include "Lower/Body/Memory.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/Algorithms.h"
#include "Lower/Library/Models/Ring.h"
#include "clang/AST/DeclTemplate.h"

using namespace clang;

namespace fjcheck::lowering {

bool hasPlainPolicies(Unit &U, const LibraryType &Container) {
  ArrayRef<TemplateArgument> Policies =
      Container.Instance->getTemplateArgs()
          .asArray()
          .drop_front(Container.Is == Model::Map ? 2 : 1)
          .drop_back();
  return !hasOwnAllocator(U, Container) &&
         llvm::all_of(Policies, [&](const TemplateArgument &Policy) {
           const CXXRecordDecl *Record =
               Policy.getAsType()->getAsCXXRecordDecl();
           return !Record ||
                  (Record->hasDefinition() && isPlain(U, Policy.getAsType()) &&
                   !Policy.getAsType().isDestructedType() &&
                   (!Record->hasNonTrivialDefaultConstructor() ||
                    !carriesUserCode(U, Policy.getAsType())));
         });
}

/// Whether \p Functor is one of the standard \p Names, with its usual meaning.
bool Keys::isStockFunctor(QualType Functor,
                          std::initializer_list<StringRef> Names) const {
  if (llvm::none_of(
          Names, [&](StringRef Name) { return isStock(E.U, Functor, Name); }))
    return false;
  // A functor of another type converts the keys first.
  if (const auto *Instance = dyn_cast<ClassTemplateSpecializationDecl>(
          Functor->getAsCXXRecordDecl()))
    if (QualType Of = Instance->getTemplateArgs()[0].getAsType();
        !Of->isVoidType() && !E.U.Context.hasSameUnqualifiedType(Of, Key))
      return false;
  // The user may have written operators for an enumeration, or specialised what
  // a smart pointer's functor is made of.
  if (!Key->isEnumeralType() && !libraryType(E.U, Key).isSmartPointer())
    return true;
  return llvm::none_of(
      Functor->getAsCXXRecordDecl()->decls(), [&](const Decl *D) {
        auto Reaches = [&](const FunctionDecl *F) {
          return reachesUserCode(E.U, F);
        };
        if (const auto *Template = dyn_cast<FunctionTemplateDecl>(D))
          return llvm::any_of(Template->specializations(), Reaches);
        return isa<FunctionDecl>(D) && Reaches(cast<FunctionDecl>(D));
      });
}

Keys::Keys(Expansion &E, const LibraryType &Container)
    : E(E), Key(Container.Element),
      IsHashed(nameOf(Container.Instance).contains("unordered")) {
  QualType Self = E.Call.This->Type;
  LibraryType Modelled = libraryType(E.U, Key);
  bool IsList = Container.Is == Model::List;
  QualType Functor =
      IsList ? QualType()
             : memberType(Self, IsHashed ? "key_equal" : "key_compare");
  auto StatelessCall = [&](QualType T, unsigned Arity) {
    const CXXMethodDecl *Call = callOperatorFor(E.U, T, Key, Arity);
    return Call && Call->getParent()->isEmpty() ? Call : nullptr;
  };
  IsText = Modelled.Is == Model::String;
  IsSorted = !IsList && !isScrambled(E.U, Self);
  IsDescending = !IsList && isStandard(Functor, "greater");
  bool IsScalar = IsText || Key->isIntegralOrEnumerationType() ||
                  Key->isPointerType() || Modelled.isSmartPointer() ||
                  Modelled.Is == Model::TypeInfo;
  if (IsList)
    IsExact = IsScalar && !(Key->isEnumeralType() && E.is({"remove"}) &&
                            reachesUserCode(E.U, E.Call.Callee));
  else
    IsExact =
        IsScalar && (IsHashed ? isStockFunctor(Functor, {"equal_to"})
                              : isStockFunctor(Functor, {"less", "greater"}));
  if (!IsExact)
    Comparison = StatelessCall(Functor, 2);
  RunsUnseen = !IsExact && !Comparison &&
               (carriesUserCode(E.U, Key) || Key->isEnumeralType() ||
                (!IsList && carriesUserCode(E.U, Functor)));
  if (QualType Hasher = IsHashed ? memberType(Self, "hasher") : QualType();
      IsHashed && !(IsScalar && isStockFunctor(Hasher, {"hash"})) &&
      !(Hash = StatelessCall(Hasher, 1)))
    RunsUnseen |= carriesUserCode(E.U, Hasher);
}

void Keys::search(RegId Head, const LValue *Sought) {
  Emitter &Out = E.Out;
  if (RunsUnseen) {
    Out.escape(Head);
    if (Sought)
      expose(Out, *Sought, /*Writable=*/false);
    return E.runUnseen();
  }
  for (const CXXMethodDecl *Operator : {Comparison, Hash})
    if (Operator)
      mayApply(Out, Operator,
               {Head, Sought ? loadFrom(Out, *Sought) : RegId()});
}

RegId Keys::ask(const LValue &A, const LValue &B) {
  if (!Comparison)
    return E.choice("comparison of keys");
  return askComparison(E.Out, Comparison,
                       allocateStorage(E.Out, typeOf(Comparison->getParent())),
                       A, B);
}

RegId Keys::valueOf(const LValue &L) {
  return IsText ? *textOf(E, L) : loadFrom(E.Out, L);
}

RegId Keys::equal(const LValue &A, const LValue &B) {
  if (IsExact) {
    RegId Left = valueOf(A);
    RegId Result = E.test(BinaryOp::Eq, Left, valueOf(B));
    markComparison(E.Out, Result, Key);
    return Result;
  }
  RegId First = ask(A, B);
  if (IsHashed || !Comparison)
    return First;
  return E.test(BinaryOp::Eq, E.either(First, ask(B, A)), E.Out.constant(0));
}

RegId Keys::less(const LValue &A, const LValue &B) {
  if (!IsExact)
    return ask(A, B);
  Emitter &Out = E.Out;
  RegId Left = valueOf(A);
  RegId Right = valueOf(B);
  if (IsDescending)
    std::swap(Left, Right);
  if (IsText)
    return E.test(BinaryOp::Lt,
                  Out.binary(BinaryOp::Compare, SizeType, Left, Right),
                  Out.constant(0));
  return E.test(Key->isUnsignedIntegerOrEnumerationType() ? BinaryOp::ULt
                                                          : BinaryOp::Lt,
                Left, Right);
}

} // namespace fjcheck::lowering
