//===- Corruptions.cpp - Ways to make a typing claim too much -------------===//

#include "Corruptions.h"

using namespace llvm;

namespace fjcheck::typing {

namespace {
class Collector {
public:
  explicit Collector(Lattice &L) : L(L) {}

  void addFunction(FunctionTyping &Its);
  void addColumn(ClassTypings::Contents &In);

  template <typename T> void replace(StringRef Kind, T &Old, T New) {
    Found[Kind].push_back(
        [&Old, New = std::move(New)]() mutable { std::swap(Old, New); });
  }

  std::map<StringRef, std::vector<Corruption>> Found;

private:
  template <typename T> void dropEach(StringRef Kind, std::vector<T> &All) {
    for (size_t Index : seq(All.size())) {
      std::vector<T> Rest = All;
      Rest.erase(Rest.begin() + Index);
      replace(Kind, All, std::move(Rest));
    }
  }
  void dropEach(StringRef Kind, TargetsId &All) {
    if (All != AllTargets)
      for (TargetId Dropped : L[All])
        replace(Kind, All, without(All, Dropped));
  }
  TargetsId without(TargetsId All, TargetId Dropped) {
    return L.filter(All, [&](TargetId T) { return T != Dropped; });
  }

  Lattice &L;
};
} // namespace

void Collector::addFunction(FunctionTyping &Its) {
  for (Variable &Param : Its.Parameters) {
    dropEach("class of a parameter", Param.Is.Targets);
    dropEach("stage of a parameter", Param.Stages);
  }
  for (Environment &Arrow : Its.Gives.Returns)
    if (VarId Result = Arrow.held(Its.Parameters.size()))
      dropEach("class of a result", Arrow[Result].Is.Targets);
  for (Environments &Disjuncts : make_second_range(Its.Meetings))
    for (Environment &E : Disjuncts)
      for (Variable &V : E.Variables)
        dropEach("class at a meeting", V.Is.Targets);
  dropEach("arrow", Its.Gives.Returns);
  dropEach("write", Its.Gives.Writes);
  dropEach("hazard", Its.Gives.Hazards);
  dropEach("stage in view", Its.InView);
}

void Collector::addColumn(ClassTypings::Contents &In) {
  if (In.IsExposed)
    replace("exposure", In.IsExposed, false);
  for (ClassTypings::Cell &Held : make_second_range(In.Cells)) {
    for (TargetId Dropped : L[Held.Own.Targets]) {
      ClassTypings::Cell Rest = Held;
      for (Type *Is : {&Rest.Own, &Rest.All})
        Is->Targets = without(Is->Targets, Dropped);
      replace("class of a cell", Held, Rest);
    }
    if (L.single(Held.Own))
      replace("constant of a cell", Held, {});
  }
}

std::map<StringRef, std::vector<Corruption>>
corruptionsOf(ProgramTyping &Typing) {
  Collector All(Typing.Types);
  for (FunctionTyping &Its : Typing.Functions)
    All.addFunction(Its);
  for (ClassTypings::Contents &In : make_second_range(Typing.Classes.Columns))
    All.addColumn(In);
  // The order of addresses would differ from run to run.
  auto Sites = to_vector(Typing.Unproved);
  sort(Sites, [](const Instr *A, const Instr *B) { return A->Loc < B->Loc; });
  for (const Instr *Site : Sites) {
    DenseSet<const Instr *> Rest = Typing.Unproved;
    Rest.erase(Site);
    All.replace("unproved site", Typing.Unproved, std::move(Rest));
  }
  return std::move(All.Found);
}

} // namespace fjcheck::typing
