//===- Keys.cpp - How a set or a map compares its keys --------------------===//

#include "Lower/Models/Keys.h"
#include "Lower/Models/Algorithms.h"
#include "clang/AST/DeclTemplate.h"

using namespace clang;

namespace fjcheck::lowering {

Keys::Keys(Expansion &E, const LibraryType &Container)
    : E(E), Container(Container),
      IsHashed(nameOf(Container.Instance).contains("unordered")) {
  QualType Key = Container.Element;
  LibraryType Modelled = libraryType(E.U, Key);
  IsText = Modelled.Is == Model::String;
  IsExact =
      (IsText || Key->isIntegralOrEnumerationType() || Key->isPointerType() ||
       Modelled.isSmartPointer() || Modelled.Is == Model::TypeInfo) &&
      (Container.Is == Model::List || comparesPlainly());
  QualType Functor =
      memberType(E.Call.This->Type, IsHashed ? "key_equal" : "key_compare");
  if (!IsExact && (Comparison = callOperatorFor(E.U, Functor, Key, 2)) &&
      !Comparison->getParent()->isEmpty())
    Comparison = nullptr;
  IsSorted = !IsHashed && Container.Is != Model::List &&
             (Comparison ||
              (IsExact && (IsText || Key->isIntegralOrEnumerationType())));
}

bool Keys::hasArgument(StringRef Name) const {
  return llvm::any_of(Container.Instance->getTemplateArgs().asArray(),
                      [&](const TemplateArgument &Arg) {
                        return isStandard(Arg.getAsType(), Name);
                      });
}

bool Keys::comparesPlainly() const {
  return hasArgument("less") || hasArgument("greater") ||
         hasArgument("equal_to");
}

RegId Keys::callComparison(const LValue &A, const LValue &B) {
  return applyFunctor(E.Out, Comparison,
                      E.Out.allocate(typeOf(Comparison->getParent())), {A, B});
}

RegId Keys::equal(const LValue &A, const LValue &B) {
  Emitter &Out = E.Out;
  // The library hashes keys, and may compare other pairs than we do.
  if (!IsExact || (IsHashed && !hasArgument("hash")))
    E.U.exposeCallees(E.Call.Callee);
  if (IsExact) {
    RegId Left = Out.load(A);
    return E.test(BinaryOp::Eq, Left, Out.load(B));
  }
  if (!Comparison) {
    if (E.U.carriesUserCode(Container.Element) || !comparesPlainly())
      E.runUnseen();
    return Out.opaque(ValueType::boolean(), "comparison of keys");
  }
  RegId First = callComparison(A, B);
  if (IsHashed)
    return First;
  RegId Either = Out.binary(BinaryOp::Or, ValueType::boolean(), First,
                            callComparison(B, A));
  return E.test(BinaryOp::Eq, Either, Out.constant(0));
}

RegId Keys::less(const LValue &A, const LValue &B) {
  Emitter &Out = E.Out;
  if (Comparison) {
    E.U.exposeCallees(E.Call.Callee);
    return callComparison(A, B);
  }
  RegId Left = Out.load(A);
  RegId Right = Out.load(B);
  if (hasArgument("greater"))
    std::swap(Left, Right);
  if (IsText)
    return E.test(BinaryOp::Lt,
                  Out.binary(BinaryOp::Compare, SizeType, Left, Right),
                  Out.constant(0));
  return E.test(Container.Element->isUnsignedIntegerOrEnumerationType()
                    ? BinaryOp::ULt
                    : BinaryOp::Lt,
                Left, Right);
}

} // namespace fjcheck::lowering
