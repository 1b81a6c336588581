//===- Tags.cpp - What a field or a virtual function says of the class ----===//

#include "Infer/Typings/Tags.h"
#include "Infer/Rules/Typer.h"
#include "Infer/Typings/FieldTags.h"
#include "Support/Debug.h"
#include "llvm/Support/SaveAndRestore.h"

#define DEBUG_TYPE "fjcheck-tags"

using namespace llvm;

namespace fjcheck {

Tags::Tags(World &W)
    : W(W), Built(std::make_unique<Constructions>(W)),
      NearCast(W.P.Classes.size()) {
  Tables[TagKey::Field].resize(W.P.Fields.size());
  Tables[TagKey::Method].resize(W.P.Selectors.size());
  Tables[TagKey::Class].resize(1);
  std::vector<bool> Seen(W.P.Classes.size());
  for (FunctionId F : W.P.Functions.ids())
    for (const Site &Where : W.P[F].Sites)
      if (ClassId From = Where.From; From && !Seen[From.Index]) {
        Seen[From.Index] = true;
        for (ClassId Below : W.H.descendants(From))
          for (ClassId C : W.H.ancestors(Below))
            NearCast[C.Index] = true;
      }
}

Tags::~Tags() = default;

bool Tags::isCandidate(TagKey Key) {
  if (Key.Is == TagKey::Class)
    return true;
  ClassId Owner = Key.Is == TagKey::Field ? W.P[FieldId(Key.Index)].Owner
                                          : W.P[SelectorId(Key.Index)].Owner;
  if (!Owner || W.instances(Owner).size() < 2 ||
      (!NearCast[Owner.Index] && !W.isSmall()))
    return false;
  if (Key.Is == TagKey::Method)
    return true;
  FieldId F(Key.Index);
  const FieldUses &Use = W.U[F];
  return W.P[F].Holds == Field::Shape::Scalar &&
         W.P[F].Type.Kind == Sort::Int && W.isSealed(F) && !Use.AddressTaken &&
         !Use.InLibraryHands && !Use.Computed;
}

static std::optional<int64_t> constantResult(const Function &F) {
  if (F.Blocks.size() != 1 || F.Blocks[0].Instrs.size() != 1)
    return std::nullopt;
  const Instr &I = F.Blocks[0].Instrs[0];
  const Exit &End = F.Blocks[0].End;
  if (I.Op == Opcode::Const && End.Kind == ExitKind::Return &&
      End.Value == I.Dest)
    return I.Imm;
  return std::nullopt;
}

IntSet Tags::resultIn(ClassId C, SelectorId S, bool IsHalfBuilt) {
  constexpr unsigned LargestGetter = 120;
  ArrayRef<FunctionId> Targets = W.H.overriders(C, S);
  if (Targets.size() == 1 && IsHalfBuilt && W.P[Targets[0]].Pure)
    return {};
  if (Targets.size() != 1 || !W.isFinal(Targets[0]) ||
      W.U[Targets[0]].Size > LargestGetter)
    return IntSet::all();
  if (std::optional<int64_t> N = constantResult(W.P[Targets[0]]))
    return IntSet(*N);
  Typer Getter(W, {.Root = Targets[0],
                   .This = W.H.only(C),
                   .ThisIsHalfBuilt = IsHalfBuilt,
                   .Watch = [](Typer &, State &, const Instr &) {}});
  IntSet Results;
  for (const State &After : Getter.Returned)
    Results = Results | Getter.Symbols.range(After, After.Result);
  return Getter.GaveUp || Results.empty() ? IntSet::all() : Results;
}

Tags::Values Tags::ofMethod(SelectorId S) {
  Values Result;
  for (ClassId C : W.instances(W.P[S].Owner))
    if (IntSet Results = resultIn(C, S, /*IsHalfBuilt=*/false);
        Results != IntSet::all())
      Result[C] = Results;
  return Result;
}

TagTable *Tags::lookup(TagKey Key, ClassSet Stages) {
  TagTable *Finished = ofFinished(Key);
  if (!Finished || !Stages || Key.Is == TagKey::Class)
    return Finished;
  auto [It, IsNew] = Widened.try_emplace({Key, Stages.identity()});
  if (!IsNew)
    return It->second.get();
  Values All = Finished->values();
  for (ClassId Stage : Stages) {
    IntSet Now = W.isCreatable(Stage) ? Finished->valuesOf(Stage) : IntSet();
    if (Key.Is == TagKey::Method) {
      Now = Now | resultIn(Stage, SelectorId(Key.Index), /*IsHalfBuilt=*/true);
    } else {
      auto Held = W.HalfBuilt.contents(Stage, FieldId(Key.Index));
      Now = Now | Held.Values;
      if (Held.AsIfFinished)
        Now = Now | Finished->valuesOf(W.instances(Stage));
    }
    All[Stage] = Now;
  }
  return (It->second = std::make_unique<TagTable>(std::move(All))).get();
}

TagTable *Tags::ofFinished(TagKey Key) {
  constexpr unsigned MaxDepth = 3;
  auto &Known = Tables[Key.Is][Key.Index];
  if (Known)
    return Known->get();
  if (Depth == MaxDepth)
    return nullptr;
  std::unique_ptr<TagTable> &Table = Known.emplace();
  if (!isCandidate(Key))
    return nullptr;
  SaveAndRestore Nested(Depth, Depth + 1);
  Values Found;
  if (Key.Is == TagKey::Class)
    for (ClassId C : W.P.Classes.ids())
      Found[C] = IntSet(C.Index);
  else
    Found = Key.Is == TagKey::Field ? fieldValues(W, *Built, FieldId(Key.Index))
                                    : ofMethod(SelectorId(Key.Index));
  // A flag that every class may set or clear is no tag.
  if (any_of(Found, [&](const auto &Entry) {
        return Entry.second.single() || (Entry.second.hasAtMost(16) &&
                                         Entry.second != Found.begin()->second);
      }))
    Table = std::make_unique<TagTable>(std::move(Found));
  LLVM_DEBUG(if (Key.Is != TagKey::Class) {
    dbgs() << "tag "
           << (Key.Is == TagKey::Field ? W.P.name(FieldId(Key.Index))
                                       : W.P.name(SelectorId(Key.Index)))
           << (Table ? ":\n" : " tells no classes apart\n");
    if (Table)
      Table->dump(W.P);
  });
  return Table.get();
}

} // namespace fjcheck

#undef DEBUG_TYPE
