//===- Reservations.cpp - The tags that guards rest on --------------------===//

#include "Contracts/Export/Reservations.h"
#include "Contracts/Check/Tags.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace fjcheck {

/// The tags that \p Root reads, itself or through a few calls.
static std::set<TagKey> tagsRead(const Program &P, FunctionId Root) {
  constexpr size_t FewFunctions = 64;
  std::set<TagKey> Keys;
  SetVector<FunctionId> Reached;
  Reached.insert(Root);
  for (size_t N = 0; N != std::min(Reached.size(), FewFunctions); ++N)
    for (const Block &B : P[Reached[N]].Blocks)
      for (const Instr &I : B.Instrs)
        if (I.Op == Opcode::Call)
          Reached.insert(I.function());
        else if (I.Op == Opcode::LoadField || I.Op == Opcode::Send)
          Keys.insert(
              {I.Op == Opcode::Send ? TagKey::Method : TagKey::Field, I.Ref});
  return Keys;
}

/// Of the tags that \p Holder reads and that tell \p Right from the rest of
/// \p All, the one with most values.
static std::optional<TagKey> guardingTag(Scope &Names, World &W,
                                         FunctionId Holder, ClassId From,
                                         ClassSet Right) {
  std::set<TagKey> Read = tagsRead(W.P, Holder);
  ClassSet All = W.instances(From);
  std::optional<TagKey> Best;
  size_t MostValues = 0;
  for (TagKey Key : possibleTags(Names, From)) {
    if (!Read.contains(Key) || !tagType(Names, W, Key, Right) ||
        !tagType(Names, W, Key, All))
      continue;
    TagTable &Table = *W.tagTable(Key);
    if (size_t Values = Table.valuesOf(All).members().size();
        Values > MostValues && tellsApart(Table, Right, All)) {
      Best = Key;
      MostValues = Values;
    }
  }
  return Best;
}

std::vector<Reservation> reserveTags(Draft &Out, const JudgedLibrary &Library) {
  Scope &Names = Out.Names;
  World &W = Library.typings().W;
  std::vector<Reservation> Made;
  for (const Judgement &J : Library.doubted()) {
    const Site &Cast = Library.site(J);
    ClassSet All = Cast.From ? W.instances(Cast.From) : ClassSet();
    if (!All || !isProved(J))
      continue;
    ClassSet Right = W.H.meet(All, W.H.descendants(Cast.To));
    Reservation New{Cast.From, Cast.To};
    if (J.Guard)
      New.Key = guardingTag(Names, W, J.Function, Cast.From, Right);
    if (New.Key)
      New.Values = W.tagTable(*New.Key)->valuesOf(Right);
    else if (J.Guard || Right != All)
      continue;
    TypeRef Tags =
        New.Key ? tagType(Names, W, *New.Key, Right) : Names.Types.omega();
    Out.add(Out.entry(Cast.From), Clause::Reserves,
            Names.Types.arrow(Tags, Names.subclassOf(Cast.To)), Cast.Loc);
    Made.push_back(std::move(New));
  }
  return Made;
}

} // namespace fjcheck
