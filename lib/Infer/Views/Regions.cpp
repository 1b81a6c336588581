//===- Regions.cpp - Sets of argument lists -------------------------------===//

#include "Infer/Views/Regions.h"

using namespace llvm;

namespace fjcheck::views {

using typing::Lattice;

Values without(Lattice &L, Values A, Values B) {
  return {L.meet(A.Ints, L.ints(~L[B.Ints])),
          L.filter(A.Targets, [&](typing::TargetId T) {
            return !binary_search(L[B.Targets], T);
          })};
}

Values common(Lattice &L, Values A, Values B) {
  return without(L, A, without(L, A, B));
}

std::optional<Region> common(Lattice &L, Region A, const Region &B) {
  for (auto &[Where, Own] : A) {
    Own = common(L, Own, B.at(Where));
    if (Own.isEmpty())
      return std::nullopt;
  }
  return A;
}

std::vector<Region> without(Lattice &L, Region A, const Region &B) {
  if (!common(L, A, B))
    return {A};
  std::vector<Region> Parts;
  for (auto &[Where, Own] : A) {
    if (Values Outside = without(L, Own, B.at(Where)); !Outside.isEmpty())
      Parts.emplace_back(A)[Where] = Outside;
    Own = common(L, Own, B.at(Where));
  }
  return Parts;
}

void complete(Lattice &L, Region &Part, const Region &Whole) {
  for (const auto &[Where, Any] : Whole) {
    Values &Own = Part.try_emplace(Where, Any).first->second;
    Own = {L.meet(Any.Ints, Own.Ints),
           L.filter(Any.Targets, [&](typing::TargetId T) {
             return L.meet(L.only(T), Own.Targets) != typing::NoTargets;
           })};
  }
}

static bool unite(Lattice &L, Region &Into, const Region &Other) {
  if (common(L, Into, Other) == Other)
    return true;
  if (count_if(Into, [&](const auto &Entry) {
        return Entry.second != Other.at(Entry.first);
      }) > 1)
    return false;
  for (auto &[Where, Own] : Into)
    Own = L.join(Own, Other.at(Where));
  return true;
}

void coalesce(Lattice &L, std::vector<Region> &Regions) {
  for (size_t Before = 0; Before != Regions.size();) {
    Before = Regions.size();
    for (Region &Next : std::exchange(Regions, {}))
      if (none_of(Regions, [&](Region &Old) { return unite(L, Old, Next); }))
        Regions.push_back(std::move(Next));
  }
}

void sortByClass(Lattice &L, std::vector<Region> &Regions) {
  auto FirstClasses = [&](const Region &Part) {
    std::vector<ClassId> Firsts;
    for (Values Own : make_second_range(Part)) {
      ClassId &First = Firsts.emplace_back();
      for (typing::TargetId T : L[Own.Targets])
        First = std::min(First, L[T].Class);
    }
    return Firsts;
  };
  sort(Regions, [&](const Region &A, const Region &B) {
    return FirstClasses(A) < FirstClasses(B);
  });
}

} // namespace fjcheck::views
