//===- Sorting.cpp - qsort and bsearch ------------------------------------===//

#include "Lower/Library/Sorting.h"
#include "Lower/Body/Calls.h"
#include "Lower/Body/Casts.h"
#include "Lower/Body/Expressions.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Library/Builtins.h"
#include "Lower/Library/Models/Expansion.h"

using namespace clang;

namespace fjcheck::lowering {

std::optional<LValue> emitSorting(Emitter &Out, const CallExpr *E) {
  StringRef Name = E->getDirectCallee()->getName();
  bool Searches = Name == "bsearch";
  if ((!Searches && Name != "qsort") || E->getNumArgs() != 4U + Searches)
    return std::nullopt;
  ArrayRef<const Expr *> Args(E->getArgs() + Searches, 4);
  const Expr *Array = beforeErasure(Args[0]);
  QualType Element = Array->getType()->getPointeeType();
  if (Element.isNull() || !isSizeOf(Out.U.Context, Args[2], Element) ||
      Element->isArrayType() || !Element.isTriviallyCopyableType(Out.U.Context))
    return std::nullopt;

  const auto *Signature =
      Args[3]->getType()->getPointeeType()->castAs<FunctionProtoType>();
  RegId Key = Searches ? emitValue(Out, E->getArg(0)) : RegId();
  RegId First = emitValue(Out, Array);
  RegId Count = emitValue(Out, Args[1]);
  emitDiscarded(Out, Args[2]);
  RegId Compare = emitValue(Out, Args[3]);

  auto Choice = [&](ValueType Type) { return Out.opaque(Type, "sorting"); };
  auto WithAnyElement = [&](llvm::function_ref<void(RegId)> Use) {
    RegId Index = Choice(ValueType::integer(62, /*Signed=*/false));
    Out.ifThen(Out.binary(BinaryOp::ULt, ValueType::boolean(), Index, Count),
               [&] { Use(offsetBy(Out, First, Index, Element)); });
  };
  auto Ask = [&](RegId Left, RegId Right) {
    QualType Param = Signature->getParamType(0);
    callThrough(
        Out, Compare, Signature,
        {.Args = {LValue::value(Left, Param), LValue::value(Right, Param)}});
  };
  auto Swap = [&](RegId A, RegId B) {
    QualType T = Element.getUnqualifiedType();
    LValue Spare = allocateStorage(Out, T);
    copyObject(Out, Spare, LValue::at(A, T), Special::Assign);
    copyObject(Out, LValue::at(A, T), LValue::at(B, T), Special::Assign);
    copyObject(Out, LValue::at(B, T), Spare, Special::Assign);
  };

  RegId Found = Out.newRegister();
  Out.assign(Found, ValueType::pointer(), Out.zero(ValueType::pointer()));
  Out.forRange(0, Choice(SizeType), [&](RegId) {
    WithAnyElement([&](RegId A) {
      RegId Address = eraseClass(Out, A, Element);
      if (Searches) {
        Ask(Key, Address);
        return Out.ifThen(Choice(ValueType::boolean()), [&] {
          Out.assign(Found, ValueType::pointer(), Address);
        });
      }
      WithAnyElement([&](RegId B) {
        Out.ifThen(
            Choice(ValueType::boolean()), [&] { Swap(A, B); },
            [&] { Ask(Address, eraseClass(Out, B, Element)); });
      });
    });
  });
  return LValue::value(Searches ? Found : RegId(), E->getType());
}

} // namespace fjcheck::lowering
