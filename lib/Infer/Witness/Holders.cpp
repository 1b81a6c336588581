//===- Holders.cpp - The places that operands are read from ---------------===//

#include "Infer/Witness/Holders.h"
#include "Support/Wording.h"

using namespace llvm;

namespace fjcheck {

std::string Holder::describe(const Program &P) const {
  if (Parameter)
    return Parameter.Index == 0 && P[Function].hasThis()
               ? "'this'"
               : "parameter " +
                     inQuotes(P.str(P[Function].Params[Parameter.Index].Name));
  std::string Own =
      Field ? (P[Field].Owner ? "field " : "") + inQuotes(P.name(Field)) : "";
  if (!Function && !Selector)
    return Own;
  return "the result of " +
         inQuotes(Function ? P.name(Function) : P.name(Selector)) +
         (Field ? " on " : "") + Own;
}

HolderFinder::HolderFinder(const Program &P, FunctionId F)
    : P(P), F(F), Setters(P[F].NumRegisters) {
  for (const Block &B : P[F].Blocks)
    for (const Instr &I : B.Instrs)
      if (I.Dest && I.Op != Opcode::Null && !Setters[I.Dest.Index])
        Setters[I.Dest.Index] = &I;
}

Holder HolderFinder::of(RegId R) const { return of(R, 0); }

Holder HolderFinder::of(RegId R, unsigned Depth) const {
  using enum Opcode;
  constexpr unsigned MaxDepth = 32;
  if (R && R.Index < P[F].Params.size())
    return {.Function = F, .Parameter = R};
  const Instr *I = R && Depth != MaxDepth ? Setters[R.Index] : nullptr;
  if (!I)
    return {};
  if (refKind(I->Op) == RefKind::Field && I->Op != FieldRef &&
      !P[I->field()].InSystemHeader)
    return {.Field = I->field()};
  Holder Inner = of(I->arg(0), Depth + 1);
  if (I->Op == Send)
    return {.Field = Inner.Selector || Inner.Function ? FieldId() : Inner.Field,
            .Selector = I->selector()};
  if (I->Op == Call && !P[I->function()].InSystemHeader)
    return {.Field = Inner.Selector || Inner.Function ? FieldId() : Inner.Field,
            .Function = I->function()};
  return is_contained({Copy, Upcast, Erase, Cast, DynamicCast, Load, LoadField,
                       Member, FieldAddress, Element, Offset, Call},
                      I->Op)
             ? Inner
             : Holder();
}

} // namespace fjcheck
