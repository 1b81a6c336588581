//===- UnseenClasses.cpp - Classes known only by their tags ---------------===//

#include "Contracts/Check/UnseenClasses.h"
#include "Contracts/Check/TypeCode.h"

using namespace llvm;

namespace fjcheck {

static RegId anyOf(Builder &B, ValueType Type, const IntSet &Values) {
  if (std::optional<int64_t> N = Values.single())
    return B.constant(Type, *N);
  RegId Value = B.value(Opcode::Opaque, Type);
  // A new block halts.
  testAmong(B, Value, Values, B.newBlock());
  return Value;
}

void returnOneOf(Function &F, const IntSet &Values) {
  F.Implicit = true;
  Builder B(F);
  B.ret(anyOf(B, F.Result, Values));
}

void addUnseenOverriders(Program &P, Hierarchy &H, ClassId C,
                         const TagValues &Tags) {
  for (ClassId Base : H.ancestors(C)) {
    if (Base == C)
      continue;
    for (auto [Selector, Inherited] : P[Base].Methods) {
      if (P[Selector].Owner != Base || P[Inherited].Params.empty())
        continue;
      Function Own{.What = P[Inherited].What,
                   .Owner = C,
                   .Params = P[Inherited].Params,
                   .Result = P[Inherited].Result,
                   .ResultInPlace = P[Inherited].ResultInPlace};
      Own.Name = P[Inherited].Name;
      Own.Params.front().Type = ValueType::object(C, /*NonNull=*/true);
      if (auto It = Tags.find({TagKey::Method, Selector.Index});
          It != Tags.end())
        returnOneOf(Own, It->second);
      P[C].Methods.push_back({Selector, P.Functions.add(std::move(Own))});
    }
  }
}

void addUnseenConstructor(Program &P, ClassId C, const TagValues &Tags,
                          FunctionId OfBase) {
  Function Constructor{.What = Function::Kind::Constructor,
                       .Owner = C,
                       .Params = {{{}, ValueType::object(C, /*NonNull=*/true)}},
                       .Implicit = true};
  Constructor.Name = P[C].Name;
  if (OfBase)
    append_range(Constructor.Params, drop_begin(P[OfBase].Params));
  Builder B(Constructor);
  RegId This(0);
  if (OfBase) {
    SmallVector<RegId> Args{
        B.value(Opcode::Upcast, ValueType::object(P[OfBase].Owner), This, C)};
    while (Args.size() != Constructor.Params.size())
      Args.emplace_back(Args.size());
    B.emit(Opcode::Call, Args, OfBase);
    B.emit(Opcode::Become, This, C);
  }
  for (const auto &[Key, Values] : Tags)
    if (FieldId F(Key.Index); Key.Is == TagKey::Field)
      B.emit(Opcode::StoreField, {This, anyOf(B, P[F].Type, Values)}, F).Type =
          P[F].Type;
  B.ret();
  P[C].Constructors.push_back(P.Functions.add(std::move(Constructor)));
}

} // namespace fjcheck
