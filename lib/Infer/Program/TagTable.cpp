//===- TagTable.cpp - What a tag says of the class ------------------------===//

#include "Infer/Program/TagTable.h"
#include "Support/Debug.h"

using namespace llvm;

namespace fjcheck {

TagTable::TagTable(DenseMap<ClassId, IntSet> Values)
    : Values(std::move(Values)) {
  for (const auto &[C, Set] : this->Values)
    if (std::optional<int64_t> N = Set.single())
      ByValue.emplace(*N, C);
}

const IntSet &TagTable::valuesOf(ClassId C) const {
  auto It = Values.find(C);
  return It == Values.end() ? Anything : It->second;
}

const IntSet &TagTable::valuesOf(ClassSet Classes) {
  if (ClassId C = Classes.single(); C || !Classes)
    return valuesOf(C);
  auto [It, IsNew] = Unions.try_emplace(Classes.identity());
  if (IsNew) {
    SmallVector<IntSet::Interval> All;
    for (ClassId C : Classes)
      append_range(All, valuesOf(C).intervals());
    It->second = IntSet::of(All);
  }
  return It->second;
}

LLVM_DUMP_METHOD void TagTable::dump(const Program &P) const {
  for (ClassId C : P.Classes.ids())
    if (Values.contains(C))
      dbgs() << "  " << P.name(C) << ": " << valuesOf(C) << '\n';
}

ClassSet TagTable::candidates(Hierarchy &H, ClassSet Classes,
                              const IntSet &Allowed) {
  // Without the index, a switch over N classes would take N * N steps.
  if (Classes.size() < 64 || !Allowed.hasAtMost(16))
    return Classes;
  auto [It, IsNew] = Indefinite.try_emplace(Classes.identity());
  if (IsNew)
    copy_if(Classes, std::back_inserter(It->second),
            [&](ClassId C) { return !valuesOf(C).single(); });
  std::vector<ClassId> Found = It->second;
  for (int64_t N : Allowed.members())
    for (const auto &[Value, C] : make_range(ByValue.equal_range(N)))
      if (Classes.contains(C))
        Found.push_back(C);
  return H.set(std::move(Found));
}

} // namespace fjcheck
