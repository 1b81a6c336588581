//===- Facts.cpp - A program's typings, by class --------------------------===//

#include "Infer/Typings/Facts.h"

using namespace llvm;

namespace fjcheck {

using typing::Column;
using typing::TargetId;
using typing::TargetsId;

Facts::Facts(const Program &P, Hierarchy &H, const Uses &U,
             const InferOptions &Options, bool Closed)
    : W(P, H, U, Options, Closed) {
  W.Tags = this;
}

typing::Solution &Facts::solution() {
  if (!Found)
    Found = typing::solve(W);
  return *Found;
}

ClassSet Facts::classesOf(TargetsId Targets) {
  auto [It, IsNew] = Classes.try_emplace(Targets);
  if (!IsNew)
    return It->second;
  typing::Lattice &L = solution().All.Typing.Types;
  std::vector<ClassId> Members;
  for (TargetId Id : L[Targets]) {
    const typing::Target &T =
        L[Id].Is == typing::Target::Base ? L[L[Id].Owner] : L[Id];
    if (T.Is != typing::Target::Object)
      return {};
    Members.push_back(T.Class);
  }
  return It->second = W.H.set(std::move(Members));
}

ClassSet Facts::arriving(const Instr &Cast) {
  auto It = solution().Operands.find(&Cast);
  if (It == solution().Operands.end())
    return W.H.none();
  const typing::Variable &Operand = It->second;
  if (Operand.Is.Ints != typing::NoInts && Operand.Is.Ints != typing::OnlyZero)
    return {};
  return W.H.join(classesOf(Operand.Is.Targets), classesOf(Operand.Stages));
}

ClassSet Facts::stagesSeenBy(FunctionId F) {
  // A witness has its own half-built objects.
  if (W.Options.OnlyFaults)
    return W.H.none();
  typing::ProgramTyping &Typing = solution().All.Typing;
  TargetsId Stages = Typing[F].InView;
  for (const typing::Variable &Param : Typing[F].Parameters)
    Stages = Typing.Types.join(Stages, Param.Stages);
  return classesOf(Stages);
}

std::unique_ptr<TagTable> Facts::tabulate(TagKey Key, ClassSet Stages) {
  DenseMap<ClassId, IntSet> Values;
  if (Key.Is == TagKey::Class) {
    for (ClassId C : W.P.Classes.ids())
      Values[C] = IntSet(C.Index);
    return std::make_unique<TagTable>(std::move(Values));
  }
  bool IsField = Key.Is == TagKey::Field;
  ClassId Owner = IsField ? W.P[FieldId(Key.Index)].Owner
                          : W.P[SelectorId(Key.Index)].Owner;
  if (!Owner || W.instances(Owner).size() < 2)
    return nullptr;
  typing::Universe &All = solution().All;
  if (IsField ? !is_contained(All.Tracked.tags(Owner), FieldId(Key.Index))
              : !All.Tracked.tracks(SelectorId(Key.Index)))
    return nullptr;
  auto Held = [&](Column::Kind Is, ClassId C) {
    TargetId Objects = All.Tracked.complete(C);
    typing::Type T = All.Typing.Classes.lookup({Is, Key.Index}, Objects);
    return T.Targets == typing::NoTargets && Objects != typing::UnknownTarget
               ? All.Typing.Types[T.Ints]
               : IntSet::all();
  };
  for (ClassId C : W.instances(Owner))
    Values[C] = Held(IsField ? Column::Field : Column::Answer, C);
  // A flag that every class may set or clear is no tag.
  constexpr uint64_t FewValues = 16;
  const IntSet &OfFirst = Values[*W.instances(Owner).begin()];
  if (none_of(make_second_range(Values), [&](const IntSet &Own) {
        return Own.single() || (Own.hasAtMost(FewValues) && Own != OfFirst);
      }))
    return nullptr;
  for (ClassId Stage : Stages) {
    IntSet &Now = Values[Stage];
    if (!IsField)
      Now = Now | Held(Column::InterimAnswer, Stage);
    for (ClassId Whole : IsField ? W.H.descendants(Stage) : ClassSet())
      Now =
          Now | Held(Column::InterimField, Whole) | Held(Column::Field, Whole);
  }
  return std::make_unique<TagTable>(std::move(Values));
}

TagTable *Facts::lookup(TagKey Key, ClassSet Stages) {
  if (Key.Is == TagKey::Class)
    Stages = {};
  auto [It, IsNew] = Tables.try_emplace({Key.Is, Key.Index, Stages.identity()});
  if (IsNew)
    It->second = tabulate(Key, Stages);
  return It->second.get();
}

} // namespace fjcheck
