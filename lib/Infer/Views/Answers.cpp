//===- Answers.cpp - What a result says of the arguments ------------------===//

#include "Infer/Views/Answers.h"
#include "Infer/Rules/Arrows.h"
#include "Infer/Rules/Narrowing.h"

using namespace llvm;

namespace fjcheck::views {

using typing::Column;
using typing::Environment;
using typing::TargetId;
using typing::TargetsId;
using typing::Variable;
using typing::VarId;

namespace {
/// The typings are complete, so they allow all that applying an arrow claims.
class Onlooker final : public typing::Ledger {
public:
  void stores(Column, TargetId, Values) override {}
  void exposes(Column) override {}
  void calls(FunctionId, ArrayRef<Variable>, TargetsId) override {}
  void callsUnseen(bool, TargetsId) override {}
  void shows(TargetsId) override {}
  void keeps(uint32_t) override {}
  void returns(Environment) override {}
  bool defers(typing::Write) override { return false; }
  bool defers(typing::Hazard) override { return false; }
  void fails(Place, const Instr *, const Variable &) override {}
};
} // namespace

std::vector<ArgumentsFor> splitByResult(typing::Universe &All, FunctionId F,
                                        const Environment &Arrow) {
  if (All.W.P[F].Result.Kind != Sort::Int)
    return {};
  Onlooker Claims;
  typing::Context C(All, Claims, {}, All.Typing[F].InView);
  Environment E;
  SmallVector<VarId> Arguments;
  for (const Variable &Param : All.Typing[F].Parameters)
    Arguments.push_back(E.add(Param));
  typing::Application Use(C, Arrow, Arguments);
  if (!Use.match(E, nullptr) || !Use.conclude(E) || !Use.subject(0))
    return {};
  VarId Result = Use.subject(0);
  const IntSet &Each = C.L[E[Result].Is.Ints];
  if (E[Result].Is.Targets != typing::NoTargets || !Each.hasAtMost(FewMembers))
    return {};
  std::vector<ArgumentsFor> Parts;
  for (int64_t N : Each.members())
    if (Environment Part = E; assume(C, Part, Result, C.L.constant(N))) {
      Parts.push_back({C.L.constant(N)});
      for (VarId Argument : Arguments)
        Parts.back().Arguments.push_back(Part[Argument].Is);
    }
  return Parts;
}

} // namespace fjcheck::views
