//===- Tests.cpp - What a run notes of the tests it passes ----------------===//

#include "Infer/Executor/Frame.h"

using namespace llvm;

namespace fjcheck {

/// Whether \p V is a truth or a masked flag, rather than a number.
static bool isFlag(const Scalars &Symbols, Value V) {
  const Symbol &Sym = Symbols[V.Sym];
  return IntSet(0, 1).includes(Sym.Declared) ||
         (Sym.isExpression() && Sym.Op == BinaryOp::And);
}

/// Whether \p Condition, by having this \p Truth, says what something is.
static bool affirms(const Scalars &Symbols, Value Condition, bool Truth) {
  const Symbol &Sym = Symbols[Condition.Sym];
  if (!Sym.isExpression() || !isComparison(Sym.Op))
    return Truth && isFlag(Symbols, Condition);
  if (Sym.Op != BinaryOp::Eq || !Sym.Right.isConstant())
    return false;
  return Sym.Right.isNull() && isFlag(Symbols, Sym.Left)
             ? affirms(Symbols, Sym.Left, !Truth)
             : Truth;
}

ObjId Executor::taggedBy(const State &S, Value V) const {
  SymId Root = V.Is == Value::Variable ? Symbols[V.Sym].Root : SymId();
  const Object *Obj =
      Root && Symbols[Root].Tag ? S.find(Symbols[Root].About) : nullptr;
  return Obj && Obj->Type.Classes && !Obj->Type.Created ? Symbols[Root].About
                                                        : ObjId();
}

void Executor::noteNaming(const State &S, ObjId O, const Location &Test) {
  if (S[O].Type.Guard && S[O].Type.Classes && !Asked.Turns)
    Namings.push_back(
        {S.Path, context(), S[O].Type.From, S[O].Type.Classes, &Test});
}

void Executor::noteBranch(const State &S, Value Condition, bool Truth,
                          const Location &Test) {
  if (ObjId O = taggedBy(S, Condition); O && affirms(Symbols, Condition, Truth))
    noteNaming(S, O, Test);
}

/// Labels in a row share their target, but each names its own classes.
void Executor::noteLabels(const State &S, Value Tested, const Exit &End,
                          BlockId Target, const Location &Test) {
  ObjId O = Asked.Turns || Target == End.Targets.back() ? ObjId()
                                                        : taggedBy(S, Tested);
  if (!O || !S[O].Type.Guard)
    return;
  for (auto [Case, To] : zip(End.Cases, End.Targets)) {
    if (To != Target)
      continue;
    if (State Part = S;
        Symbols.assume(Part, Tested, {Case.first, Case.second}, &Test))
      noteNaming(Part, O, Test);
  }
}

void Executor::noteAfterthought(const State &Before, Value Tested,
                                ArrayRef<Branch> Parts, const Location *Test) {
  ObjId O = taggedBy(Before, Tested);
  if (!O || !Before[O].Miscast || !Test)
    return;
  const Arrival &Cast = Arrivals[*Before[O].Miscast];
  // The test may lie in a predicate that the function with the cast calls.
  bool IsPredicate = Top->Body.Result == ValueType::boolean() &&
                     W.Calls.effects(CallGraph::node(Top->Id)).isRepeatable();
  if (Cast.In != context()) {
    if (!IsPredicate || !context() || Cast.In != Past[context()].Caller)
      return;
    Test = &Past[context()].Call->Loc;
  }
  // A helper that is the cast has its own tests.
  const Site &Where = *siteOf(W.P, Past.function(Cast.In), *Cast.At);
  if (Test->File != Where.Loc.File || Test->End <= Where.Loc.End)
    return;
  ClassSet Targets = W.H.descendants(Where.To);
  auto RightIn = [&](const Branch &Part) {
    return W.H.meet(Part.second[O].Type.Classes, Targets);
  };
  // A test that tells right classes apart has a last case only for safety.
  ClassSet Right = W.H.meet(Cast.Type.Classes, Targets);
  if (Right.isEmpty() ||
      none_of(Parts, [&](const Branch &B) { return RightIn(B) == Right; }))
    return;
  for (const Branch &Part : Parts)
    if (RightIn(Part).isEmpty())
      Afterthoughts.push_back({*Before[O].Miscast, Part.second.Path,
                               Part.second[O].Type.Classes, Test});
}

/// Whether \p I, of the block \p B, takes \p Operand straight from memory.
static bool readsStored(const Block &B, const Instr &I, RegId Operand) {
  for (const Instr &Earlier : reverse(ArrayRef(B.Instrs.data(), &I)))
    if (Earlier.Dest == Operand) {
      if (Earlier.Op != Opcode::Copy)
        return Earlier.Op == Opcode::Load || Earlier.Op == Opcode::LoadField;
      Operand = Earlier.arg(0);
    }
  return false;
}

void Executor::noteSelection(State &S, const Instr &I) {
  auto IsArgument = [&](Value V) {
    return V.Is == Value::Variable && Symbols[V.Sym].IsFree &&
           Symbols[V.Sym].Root && Symbols[V.Sym].Root >= FirstArgument;
  };
  Value A = read(S, I.arg(0));
  Value B = read(S, I.arg(1));
  const Block &Here = Top->Body.Blocks[Top->Current.Index];
  auto LooksUp = [&](Value Key, Value Other, RegId From) {
    return IsArgument(Key) && !IsArgument(Other) &&
           (!Other.isConstant() || readsStored(Here, I, From));
  };
  auto Op = static_cast<BinaryOp>(I.Imm);
  if (I.Op == Opcode::Binary
          ? (isComparison(Op) || Op == BinaryOp::Compare) &&
                (LooksUp(A, B, I.arg(1)) || LooksUp(B, A, I.arg(0)))
          : IsArgument(B) && A.isPointer() && S[A.Obj].Fresh &&
                !S[A.Obj].Frozen)
    ++S.Done.Selections;
}

OriginId Executor::sourceOf(const State &S, ArrayRef<Value> Args) {
  OriginId All;
  auto Add = [&](OriginId O) {
    O = O ? O : Past.Origins.add({.Is = Origin::Opaque});
    All = All ? Past.merge(All, O) : O;
  };
  for (Value Arg : Args)
    if (Arg.isPointer())
      Add(S[Arg.Obj].Type.From);
    else if (Arg.Sym)
      Symbols.visit(Arg.Sym, [&](Value Part) {
        if (Part.Sym && !Symbols[Part.Sym].isExpression() &&
            !Symbols[Part.Sym].IsFree)
          Add(Symbols[Part.Sym].Source);
      });
  return All;
}

} // namespace fjcheck
