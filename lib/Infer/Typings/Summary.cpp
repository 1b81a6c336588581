//===- Summary.cpp - Gathers the arrows of a function ---------------------===//

#include "Infer/Typings/Summary.h"
#include "Infer/Rules/Arrows.h"
#include "Infer/Typings/Disjuncts.h"

using namespace llvm;

namespace fjcheck::typing {

/// The most stores that one function leaves to its callers; the most ways to
/// one cast that it does.
static constexpr size_t MaxWrites = 16;
static constexpr size_t MaxWaysToCast = 4;

void addReturn(Context &C, Arrows &Into, const Environment &Arrow) {
  const Function &F = C.P[C.Function];
  bool GivesValues =
      F.What == Function::Kind::Constructor ||
      (F.Result.Kind == Sort::Int &&
       C.W.Calls.effects(CallGraph::node(C.Function)).writesNothing());
  addDisjunct(C.L, Into.Returns, Arrow, C.W.Options.Budget.Disjuncts,
              GivesValues ? Interest::Values : Interest::Classes);
}

bool addWrite(Context &C, Arrows &Into, Write Store) {
  for (Write &Old : Into.Writes)
    if (Old.goesWhere(Store) && absorb(C, Old.When, Store.When))
      return true;
  if (Into.Writes.size() == MaxWrites)
    return false;
  Into.Writes.push_back(std::move(Store));
  return true;
}

bool addHazard(Context &C, Arrows &Into, Hazard Cast) {
  size_t Ways = 0;
  for (Hazard &Old : Into.Hazards) {
    if (Old.Site.At != Cast.Site.At)
      continue;
    if (absorb(C, Old.When, Cast.When))
      return true;
    ++Ways;
  }
  if (Ways == MaxWaysToCast ||
      Into.Hazards.size() >= C.W.Options.Budget.Callers)
    return false;
  Into.Hazards.push_back(std::move(Cast));
  return true;
}

static void abstract(Type &Is, Type Anyway) {
  if (Is.Ints == Anyway.Ints)
    Is.Ints = AllInts;
  if (Is.Targets == Anyway.Targets)
    Is.Targets = AllTargets;
}

static void abstract(Context &C, Environment &Arrow) {
  // Which variables are constants is decided before any is made general.
  SmallVector<std::pair<VarId, Type>> Given;
  forEachEntryFact(C.L, Arrow, C.NumArguments, [&](const Fact &F) {
    if (F.Is != Fact::Query)
      Given.emplace_back(F.Result, F.Anyway);
    return true;
  });
  for (auto [V, Anyway] : Given)
    if (V.Index >= C.NumArguments &&
        count_if(Arrow.Facts, [V = V](const Fact &F) {
          return F.Result == V && F.Is == Fact::Query;
        }) == 0)
      abstract(Arrow[V].Is, Anyway);
  for (auto [V, Param] : zip(Arrow.Variables, C.Parameters)) {
    abstract(V.Is, Param.Is);
    if (C.L.includes(V.Stages, Param.Stages))
      V.Stages = AllTargets;
  }
}

Arrows mostGeneral(Context &C, Arrows Found) {
  for (Environment &Arrow : Found.Returns)
    abstract(C, Arrow);
  for (Write &Store : Found.Writes)
    abstract(C, Store.When);
  for (Hazard &Cast : Found.Hazards)
    abstract(C, Cast.When);
  return Found;
}

bool areEquivalent(Lattice &L, const Arrows &A, const Arrows &B) {
  auto Same = [&](const Environment &X, const Environment &Y) {
    return includes(L, X, Y) && includes(L, Y, X);
  };
  return A.Keeps == B.Keeps && std::ranges::equal(A.Returns, B.Returns, Same) &&
         std::ranges::equal(A.Writes, B.Writes,
                            [&](const Write &X, const Write &Y) {
                              return X.goesWhere(Y) && Same(X.When, Y.When);
                            }) &&
         std::ranges::equal(
             A.Hazards, B.Hazards, [&](const Hazard &X, const Hazard &Y) {
               return X.Site.At == Y.Site.At && Same(X.When, Y.When);
             });
}

} // namespace fjcheck::typing
