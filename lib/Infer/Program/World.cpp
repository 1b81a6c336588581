//===- World.cpp - What holds of the whole program ------------------------===//

#include "Infer/Program/World.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;

namespace fjcheck {

/// In instructions.
static constexpr size_t SmallPrelude = 8000;
/// The most sequences of static initialisers whose orders are all run.
static constexpr size_t FewSequences = 3;

static bool mayExist(const Program &P, Hierarchy &H, const Uses &U, ClassId C,
                     bool WholeProgram) {
  if (U[C].Created || P[C].Constructible)
    return true;
  // A concrete leaf is there to be created, if only by a friend in another
  // unit.
  return !WholeProgram && !P[C].Abstract && P[C].Link != Linkage::Internal &&
         H.descendants(C).size() == 1;
}

World::World(const Program &P, Hierarchy &H, const Uses &U,
             const InferOptions &Options, bool Closed)
    : P(P), H(H), U(U), Options(Options), Closed(Closed),
      Calls(P, U, H,
            {.MayOverride =
                 [&](SelectorId S) {
                   ClassId Owner = P[S].Owner;
                   // Any unit may add to a hook.
                   if (!Owner)
                     return !Closed;
                   return (!Closed && P[Owner].Link != Linkage::Internal) ||
                          none_of(H.descendants(Owner), [&](ClassId C) {
                            return mayExist(P, H, U, C, Options.WholeProgram);
                          });
                 },
             .MayBePointedTo = !Options.WholeProgram,
             .MayReplaceWeak = !Closed}),
      Steps(P.Functions.size()), Graphs(P.Functions.size()),
      Entries(P.Functions.size()), Callbacks(P.Functions.size()) {
  findPrelude();
  findCallbacks();
  findEntries();
}

const FlowGraph &World::graph(FunctionId F) {
  std::unique_ptr<FlowGraph> &Graph = Graphs[F.Index];
  if (!Graph)
    Graph = std::make_unique<FlowGraph>(P[F]);
  return *Graph;
}

bool World::isSealed(ClassId C) const {
  // Of a library's hierarchy only the parts in use are lowered. Models have no
  // place.
  bool IsLibrarys = P[C].InSystemHeader && P[C].Loc;
  return (Closed && !IsLibrarys) || P[C].Final ||
         P[C].Link == Linkage::Internal;
}

bool World::isSealed(FieldId F) const {
  return Closed ||
         ((P[F].Owner ? P[P[F].Owner].Link : P[F].Link) == Linkage::Internal &&
          !U[F].Lent);
}

bool World::isConstant(FieldId Global) const {
  const Field &F = P[Global];
  return F.Initializer && (Closed || F.Link != Linkage::Weak) &&
         (F.Const || (!U[Global].Mutated && isSealed(Global)));
}

bool World::isCreatable(ClassId C) const {
  return mayExist(P, H, U, C, Options.WholeProgram);
}

ClassSet World::instances(ClassId C) {
  auto [It, IsNew] = Instances.try_emplace(C);
  // With no class in sight, the objects must be of classes out of sight.
  if (IsNew && isSealed(C) && P[C].Defined) {
    ClassSet Found = H.filter(H.descendants(C),
                              [&](ClassId Sub) { return isCreatable(Sub); });
    It->second = Found.isEmpty() ? ClassSet() : Found;
  }
  return It->second;
}

ClassSet World::stagesOf(ClassId C, ClassSet Stages) {
  auto [It, IsNew] = Staged.try_emplace({C, Stages.identity()});
  if (IsNew)
    It->second = H.meet(H.descendants(C), Stages);
  return It->second;
}

const Dispatch &World::dispatch(ClassSet Receivers, SelectorId S) {
  std::unique_ptr<Dispatch> &D = Dispatches[{Receivers.identity(), S}];
  if (D)
    return *D;
  D = std::make_unique<Dispatch>();
  D->Incomplete = !Receivers;
  MapVector<FunctionId, std::vector<ClassId>> Cases;
  for (ClassId C : Receivers) {
    D->Incomplete |= H.overriders(C, S).empty();
    for (FunctionId F : H.overriders(C, S))
      Cases[F].push_back(C);
  }
  // A half-built object is no receiver for a function that it lacks.
  if (any_of(Cases, [&](const auto &Case) { return !P[Case.first].Pure; }))
    Cases.remove_if([&](const auto &Case) { return P[Case.first].Pure; });
  for (auto &[F, Classes] : Cases) {
    D->Cases.emplace_back(F, H.set(std::move(Classes)));
    D->Does.add(Calls.effects(CallGraph::node(F)));
  }
  if (D->Incomplete)
    D->Does.add(Calls.effects(Calls.node(S)));
  return *D;
}

void World::findPrelude() {
  auto Mains =
      to_vector(make_filter_range(P.Functions.ids(), [&](FunctionId F) {
        return P[F].What == Function::Kind::Main && P[F].hasBody();
      }));
  HasMain = !Mains.empty();
  if (!Closed || Mains.size() != 1 || !Calls.callers(Mains.front()).empty())
    return;
  size_t Size = 0;
  for (FieldId Global : P.Fields.ids())
    if (FunctionId Init = P[Global].Initializer; Init && !isConstant(Global)) {
      Prelude.push_back(Init);
      Size += U[Init].Size + 16;
    }
  copy_if(P.Functions.ids(), std::back_inserter(Prelude), [&](FunctionId F) {
    return P[F].What == Function::Kind::StaticInit;
  });
  SmallDenseSet<StringId> Sequences;
  for (FunctionId F : Prelude)
    if (P[F].What == Function::Kind::StaticInit)
      Sequences.insert(P[F].Sequence ? P[F].Sequence : P[Mains.front()].Key);
  if (Size > SmallPrelude || Sequences.size() > FewSequences ||
      any_of(Prelude, [&](FunctionId F) { return P[F].CalledByLibrary; }))
    Prelude.clear();
  Main = Mains.front();
}

std::vector<std::vector<FunctionId>> World::preludeOrders() const {
  std::vector<FunctionId> Constant;
  std::map<StringId, std::vector<FunctionId>> BySequence;
  for (FunctionId F : Prelude)
    (P[F].What == Function::Kind::GlobalInit ? Constant
                                             : BySequence[P[F].Sequence])
        .push_back(F);
  std::vector<StringId> Order;
  append_range(Order, make_first_range(BySequence));
  std::vector<std::vector<FunctionId>> Orders;
  do {
    Orders.push_back(Constant);
    for (StringId Sequence : Order)
      append_range(Orders.back(), BySequence[Sequence]);
  } while (std::next_permutation(Order.begin(), Order.end()));
  return Orders;
}

std::vector<FunctionId> World::callers(FunctionId F) const {
  if (P[F].What == Function::Kind::StaticInit && !Prelude.empty())
    return {Main};
  return Calls.callers(F);
}

void World::findCallbacks() {
  for (SelectorId S : P.Selectors.ids())
    if (P[S].CalledByLibrary)
      for (FunctionId F : H.implementations(S))
        Callbacks.set(F.Index);
  for (FunctionId F : P.Functions.ids())
    if (U[F].Leaked || (P[F].CalledByLibrary && !P[F].AtExit &&
                        P[F].What != Function::Kind::StaticInit))
      Callbacks.set(F.Index);

  OfLibrary = {.WritesInts = true,
               .WritesPointers = true,
               .WritesBytes = true,
               .Places = true,
               .CallsUnseen = !Closed};
  for (FieldId F : P.Fields.ids())
    if (P[F].InSystemHeader && (P[F].Owner || !P[F].Const))
      OfLibrary.Fields.set(F.Index);
  for (unsigned F : Callbacks.set_bits()) {
    const Effects &Does = Calls.effects(F);
    OfLibrary.add(Does);
    if (P[FunctionId(F)].Ambient)
      Ambient.add(Does);
  }
  OfLibrary.CallsLibrary = false;
}

void World::findEntries() {
  for (ClassId Handed : P.Classes.ids())
    if (U[Handed].HandedOut)
      for (ClassId Base : H.ancestors(Handed))
        for (const Class::Method &M : P[Base].Methods)
          for (ClassId C : H.descendants(Handed))
            for (FunctionId F : H.overriders(C, M.Selector))
              Entries.set(F.Index);
  if (!Options.WholeProgram)
    for (SelectorId S : P.Selectors.ids())
      if (P[S].Owner && P[P[S].Owner].Link != Linkage::Internal)
        for (FunctionId F : H.implementations(S))
          Entries.set(F.Index);

  for (FunctionId Id : P.Functions.ids()) {
    const Function &F = P[Id];
    bool MayLeak =
        U[Id].AddressTaken && (!Options.WholeProgram || U.handsOutPointers());
    bool IsVisible = !Options.WholeProgram && F.Link != Linkage::Internal &&
                     !F.Implicit && !F.InSystemHeader;
    bool IsStart = F.What >= Function::Kind::Main && callers(Id).empty();
    if (MayLeak || IsVisible || IsStart)
      Entries.set(Id.Index);
    if (F.Guarded && (F.Implicit || !MayLeak))
      Entries.reset(Id.Index);
  }
  OpenEntries = Entries;
  for (FunctionId F : P.Functions.ids())
    if ((P[F].CalledByLibrary || isCallback(F)) &&
        !(P[F].Guarded && P[F].Implicit))
      Entries.set(F.Index);

  // What no entry leads to is not dead, but waits for a caller that we do not
  // see. Callers come first here; a cycle may be entered anywhere.
  BitVector Reached;
  for (unsigned F : Entries.set_bits())
    Calls.markReachable(F, Reached);
  for (FunctionId F : Prelude)
    Calls.markReachable(CallGraph::node(F), Reached);
  auto TopDown = to_vector(P.Functions.ids());
  auto Component = [&](FunctionId F) {
    return Calls.component(CallGraph::node(F));
  };
  sort(TopDown,
       [&](FunctionId A, FunctionId B) { return Component(A) > Component(B); });
  for (ArrayRef<FunctionId> Rest = TopDown; !Rest.empty();) {
    ArrayRef<FunctionId> Cycle = Rest.take_while(
        [&](FunctionId F) { return Component(F) == Component(Rest.front()); });
    Rest = Rest.drop_front(Cycle.size());
    for (FunctionId F : Cycle)
      if ((Reached.empty() || !Reached.test(F.Index)) && !P[F].Guarded &&
          ((!P[F].Implicit && !P[F].InSystemHeader) || U[F].AddressTaken)) {
        Entries.set(F.Index);
        OpenEntries.set(F.Index);
      }
    for (FunctionId F : Cycle)
      if (isEntry(F))
        Calls.markReachable(CallGraph::node(F), Reached);
  }
}

uint32_t World::internText(StringRef Text) {
  auto [It, IsNew] = TextIds.try_emplace(Text, endOfTexts());
  if (IsNew)
    Texts.emplace_back(It->second, It->first());
  return It->second;
}

std::optional<World::Literal> World::literal(uint32_t Index) const {
  if (Index >= endOfTexts())
    return std::nullopt;
  auto [Start, Text] = *std::prev(partition_point(
      Texts, [&](const auto &Entry) { return Entry.first <= Index; }));
  return Literal{Text, Index - Start};
}

} // namespace fjcheck
