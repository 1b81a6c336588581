//===- Demands.cpp - What is asked of one function ------------------------===//

#include "Contracts/Export/Demands.h"

using namespace llvm;

namespace fjcheck {

bool Demands::add(TypeRef Arrow, Location Cast, ArrayRef<IntSet> Values) {
  auto [It, IsNews] = Arrows.insert({Arrow, {Cast, Values.vec()}});
  for (auto [Old, More] : zip_equal(It->second.Values, Values)) {
    IsNews |= !Old.includes(More);
    Old = Old | More;
  }
  return IsNews;
}

std::optional<unsigned> Demands::chooser() const {
  std::optional<unsigned> Best;
  size_t Most = 0;
  for (unsigned I = 0; I != Arrows.front().second.Values.size(); ++I) {
    size_t Restricted = count_if(Arrows, [&](const auto &Entry) {
      return Entry.second.Values[I] != IntSet::all();
    });
    if (Restricted > Most) {
      Most = Restricted;
      Best = I;
    }
  }
  return Best;
}

/// Whether only null could be both an \p A and a \p B, or a part of them.
static bool contradict(Scope &Names, TypeRef A, TypeRef B) {
  if (A->is(TypeKind::Subclass) && B->is(TypeKind::Subclass)) {
    ClassId One = Names.classOf(A), Other = Names.classOf(B);
    return One && Other &&
           Names.H.meet(Names.H.descendants(One), Names.H.descendants(Other))
               .isEmpty();
  }
  return A->hasShapeOf(B) &&
         any_of(zip(A->operands(), B->operands()), [&](auto Parts) {
           return contradict(Names, std::get<0>(Parts), std::get<1>(Parts));
         });
}

std::vector<Demands::Demand> Demands::separately(Scope &Names) const {
  std::optional<unsigned> Chooser = chooser();
  std::vector<Demand> All, Result;
  for (const auto &[Arrow, From] : Arrows) {
    Demand &New = All.emplace_back(Demand{Arrow, std::nullopt, From.Cast});
    if (Chooser && From.Values[*Chooser] != IntSet::all())
      New.When = {*Chooser, From.Values[*Chooser]};
  }
  for (const Demand &A : All)
    if (none_of(All, [&](const Demand &B) {
          return &A != &B &&
                 (!A.When || !B.When ||
                  A.When->Values.intersects(B.When->Values)) &&
                 contradict(Names, A.Arrow, B.Arrow);
        }))
      Result.push_back(A);
  return Result;
}

std::vector<Demands::Demand> Demands::byKindOfCall(Scope &Names) const {
  std::vector<Demand> Each = separately(Names);
  if (Each.empty())
    return {};
  std::vector<IntSet> Kinds{IntSet::all()};
  for (const Demand &D : Each)
    if (D.When)
      for (const IntSet &Kind : std::exchange(Kinds, {}))
        for (IntSet Part : {Kind & D.When->Values, Kind & ~D.When->Values})
          if (!Part.empty())
            Kinds.push_back(std::move(Part));

  std::vector<Demand> Result;
  for (const IntSet &Kind : Kinds) {
    SmallVector<TypeRef> Parts(Each.front().Arrow->operands().size(),
                               Names.Types.omega());
    for (const Demand &D : Each)
      if (!D.When || D.When->Values.intersects(Kind))
        for (auto [Part, More] : zip(Parts, D.Arrow->operands()))
          Part = Names.Types.meet({Part, More});
    Demand &New = Result.emplace_back(
        Demand{Names.Types.arrow(ArrayRef(Parts).drop_back(), Parts.back())});
    if (Kinds.size() > 1)
      New.When = {*chooser(), Kind};
  }
  return Result;
}

CallCondition conditionFor(const Function &F, const CallFilter &When) {
  SmallVector<unsigned> Written = writtenParameters(F);
  CallCondition Result;
  Result.Argument = find(Written, When.Parameter) - Written.begin();
  Result.IsNegated =
      When.Values.contains(INT64_MIN) && When.Values.contains(INT64_MAX);
  Result.Values =
      (Result.IsNegated ? ~When.Values : When.Values).intervals().vec();
  return Result;
}

} // namespace fjcheck
