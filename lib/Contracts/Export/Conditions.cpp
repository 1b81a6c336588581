//===- Conditions.cpp - The arguments that lead to a cast -----------------===//

#include "Contracts/Export/Conditions.h"
#include "Core/Definitions.h"

using namespace llvm;

namespace fjcheck {

namespace {
/// Follows the tests of one parameter through its function.
class ParameterTests {
public:
  ParameterTests(const Function &F, unsigned Parameter)
      : F(F), Defs(F), Subject(Parameter) {}

  bool isSubject(RegId R) const;
  /// The values with which each block may be entered.
  std::vector<IntSet> valuesByBlock() const;

private:
  std::optional<int64_t> constantIn(RegId R) const;
  /// The values with which \p Condition may come out as \p Truth.
  IntSet valuesWhere(RegId Condition, bool Truth) const;
  IntSet valuesOnEdge(const Exit &End, size_t Edge) const;

  const Function &F;
  Definitions Defs;
  RegId Subject;
};
} // namespace

bool ParameterTests::isSubject(RegId R) const {
  R = Defs.source(R);
  if (const Instr *I = Defs.of(R);
      I && I->Op == Opcode::Convert &&
      I->Type.Bits >= F.Params[Subject.Index].Type.Bits)
    R = Defs.source(I->arg(0));
  return R == Subject && !Defs.isAssigned(R);
}

std::optional<int64_t> ParameterTests::constantIn(RegId R) const {
  const Instr *I = Defs.of(Defs.source(R));
  return I && I->Op == Opcode::Const ? std::optional(I->Imm) : std::nullopt;
}

IntSet ParameterTests::valuesWhere(RegId Condition, bool Truth) const {
  if (isSubject(Condition))
    return Truth ? ~IntSet(0) : IntSet(0);
  const Instr *Test = Defs.of(Defs.source(Condition));
  if (!Test || Test->Op != Opcode::Binary ||
      !isComparison(static_cast<BinaryOp>(Test->Imm)))
    return IntSet::all();
  for (size_t Side : {0, 1})
    if (std::optional<int64_t> Other = constantIn(Test->arg(1 - Side));
        Other && isSubject(Test->arg(Side)))
      return solveComparison(static_cast<BinaryOp>(Test->Imm), Truth,
                             /*ForLeft=*/Side == 0, IntSet(*Other));
  return IntSet::all();
}

IntSet ParameterTests::valuesOnEdge(const Exit &End, size_t Edge) const {
  if (End.Kind == ExitKind::Branch)
    return valuesWhere(End.Value, Edge == 0);
  if (End.Kind != ExitKind::Switch || !isSubject(End.Value))
    return IntSet::all();
  if (Edge < End.Cases.size())
    return {End.Cases[Edge].first, End.Cases[Edge].second};
  SmallVector<IntSet::Interval> Cases(End.Cases.begin(), End.Cases.end());
  return ~IntSet::of(Cases);
}

std::vector<IntSet> ParameterTests::valuesByBlock() const {
  std::vector<IntSet> Entered(F.Blocks.size());
  SmallVector<BlockId> Pending;
  auto Enter = [&](BlockId To, const IntSet &Values) {
    if (To && !Entered[To.Index].includes(Values)) {
      Entered[To.Index] = Entered[To.Index] | Values;
      Pending.push_back(To);
    }
  };
  Enter(BlockId(0), IntSet::all());
  while (!Pending.empty()) {
    const Block &B = F.Blocks[Pending.back().Index];
    IntSet Values = Entered[Pending.pop_back_val().Index];
    Enter(B.Handler, Values);
    for (auto [Edge, To] : enumerate(B.End.Targets))
      Enter(To, Values & valuesOnEdge(B.End, Edge));
  }
  return Entered;
}

IntSet CastConditions::valuesOf(FunctionId Id, unsigned Parameter) {
  const Function &F = P[Id];
  // A recursive call may pass any value.
  auto [Answer, IsNew] = Known.try_emplace({Id, Parameter}, IntSet::all());
  if (!IsNew || !F.hasBody() || Parameter >= F.Params.size() ||
      F.Params[Parameter].Type.Kind != Sort::Int)
    return Answer->second;

  ParameterTests Tests(F, Parameter);
  auto ValuesAt = [&](const Instr &I) {
    if (I.Op == Opcode::Cast && Id == Holder && I.site() == Cast)
      return IntSet::all();
    if (!is_contained({Opcode::Call, Opcode::Send, Opcode::Invoke}, I.Op) ||
        !Reaching.test(Calls.node(I)))
      return IntSet();
    IntSet Values = IntSet::all();
    for (auto [Position, Arg] : enumerate(I.Args))
      if (I.Op == Opcode::Call && Tests.isSubject(Arg))
        Values = Values & valuesOf(I.function(), Position);
    return Values;
  };
  IntSet Values;
  std::vector<IntSet> Entered = Tests.valuesByBlock();
  for (auto [B, InBlock] : zip_equal(F.Blocks, Entered))
    for (const Instr &I : B.Instrs)
      Values = Values | (InBlock & ValuesAt(I));
  // With no way in sight, the cast is reached after the call has returned.
  return Answer->second = Values.empty() ? IntSet::all() : Values;
}

} // namespace fjcheck
