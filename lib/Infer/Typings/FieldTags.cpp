//===- FieldTags.cpp - The values that a field has in each class ----------===//

#include "Infer/Typings/FieldTags.h"
#include "Infer/Rules/Typer.h"

using namespace llvm;

namespace fjcheck {

using Writes = std::vector<FieldWrite>;

/// The most typings that are spent on the callers and creators for one field.
static constexpr unsigned MaxTypings = 100;

static FieldWrite describe(Typer &T, const State &S, ObjId Target, FieldId F,
                           Value V) {
  FieldWrite Write{.Target = S[Target].Type.Classes,
                   .Values = T.Symbols.range(S, V)};
  if (Write.Values.single() || V.Is != Value::Variable)
    return Write;
  const Symbol *Sym = &T.Symbols[V.Sym];
  int64_t Keep = -1;
  int64_t Set = 0;
  while (Sym->isExpression() && Sym->Left.Sym && Sym->Right.isConstant() &&
         (Sym->Op == BinaryOp::And || Sym->Op == BinaryOp::Or)) {
    if (Sym->Op == BinaryOp::Or)
      Set |= Sym->Right.N & Keep;
    else
      Keep &= Sym->Right.N;
    Sym = &T.Symbols[Sym->Left.Sym];
  }
  const Object *Source =
      Sym->Tag == TagKey{TagKey::Field, F.Index} ? S.find(Sym->About) : nullptr;
  if (!Source || !Source->Type.Classes || Source->Life != Sym->Life ||
      (Source->Type.HalfBuilt && Sym->About != Target))
    return Write;
  return {.Target = Write.Target,
          .Source = Source->Type.Classes,
          .FromItself = Sym->About == Target,
          .Keep = Keep,
          .Set = Set};
}

Constructions::Summary Constructions::summarise(FunctionId Constructor) {
  ClassId Owner = W.P[Constructor].Owner;
  if (!W.isFinal(Constructor) || W.P[Constructor].Params.empty())
    return {.IsPartial = true};
  // If a call makes us forget a field, it still holds something that was
  // stored.
  DenseMap<FieldId, Writes> Stored;
  auto Watch = [&](Typer &T, State &S, const Instr &I) {
    if (I.Op != Opcode::StoreField || !W.P[I.field()].Owner ||
        W.P[I.field()].Type.Kind != Sort::Int)
      return;
    if (Value Base = T.read(S, I.arg(0));
        Base.isPointer() && T.Mem.mayAlias(S, Base.Obj, T.Parameters[0].Obj))
      Stored[I.field()].push_back(
          describe(T, S, Base.Obj, I.field(), T.read(S, I.arg(1))));
  };
  auto IsBase = [&](FunctionId F, FunctionId) {
    return W.P[F].What == Function::Kind::Constructor &&
           W.H.derives(Owner, W.P[F].Owner);
  };
  Typer T(W, {.Root = Constructor, .Wants = IsBase, .Watch = Watch});
  if (T.GaveUp)
    return {.IsPartial = true};

  Summary Found{.IsPartial = !T.Missed.empty()};
  for (const State &S : T.Returned) {
    ObjId This = S.Registers.find(0)->Obj;
    for (auto &[F, All] : Stored) {
      Result &Into = Found.Fields[F];
      if (const Cell *Last = S[This].find(Slot::of(F))) {
        Into.Writes.push_back(describe(T, S, This, F, Last->Held));
        continue;
      }
      Into.MayLeaveUnset = true;
      append_range(Into.Writes, All);
      if (Found.IsPartial)
        Into.Writes.push_back({.Values = IntSet::all()});
    }
  }
  return Found;
}

Constructions::Result Constructions::lookup(FunctionId Constructor, FieldId F) {
  auto It = Summaries.find(Constructor);
  if (It == Summaries.end())
    It = Summaries.emplace(Constructor, summarise(Constructor)).first;
  if (auto Known = It->second.Fields.find(F); Known != It->second.Fields.end())
    return Known->second;
  if (It->second.IsPartial)
    return {{{.Values = IntSet::all()}}};
  return {.MayLeaveUnset = true};
}

namespace {

class FieldSolver {
public:
  FieldSolver(World &W, Constructions &Built, FieldId F)
      : W(W), Built(Built), F(F), Classes(W.instances(W.P[F].Owner)) {}

  DenseMap<ClassId, IntSet> run();

private:
  /// A function, and callers of it from the nearest on.
  using CallChain = SmallVector<FunctionId, 4>;
  /// What one typing saw each instruction write.
  struct Sightings {
    DenseMap<const Instr *, Writes> Of;
    DenseSet<const Instr *> Lost;
    bool IsComplete = false;
  };

  bool looksLikeTag();
  void addConstructions(ClassId C);
  void add(ClassId C, Writes Found);
  /// What \p At writes when \p Chain.back() calls down to it, or when its
  /// callers do if that tells more.
  std::optional<Writes> observe(const Instr &At, const CallChain &Chain);
  /// One typing serves for all the stores, or all the Builts, of a function.
  const Sightings &watch(Opcode Op, const CallChain &Chain);
  bool apply(const FieldWrite &Write, ClassId C);

  World &W;
  Constructions &Built;
  FieldId F;
  ClassSet Classes;
  Writes All;
  DenseMap<ClassId, IntSet> Values;
  /// Classes in which what was stored before the constructor may last.
  DenseSet<ClassId> KeepsEarly;
  /// Classes that unseen code could give any tag, but no seen code does.
  DenseSet<ClassId> OnlyBases;
  std::map<std::pair<Opcode, CallChain>, Sightings> Watched;
  unsigned Spent = 0;
};

} // namespace

static bool areExact(const Writes &Found) {
  return all_of(Found, [](const FieldWrite &Write) { return Write.isExact(); });
}

/// What the store or the Built \p I of \p Writer writes, if that is known.
static std::optional<FieldWrite> written(Typer &T, State &S, const Instr &I,
                                         FunctionId Writer, FieldId F) {
  Value Base = T.read(S, I.arg(0));
  if (I.Op == Opcode::Built) {
    const Cell *Last =
        Base.isPointer() ? S[Base.Obj].find(Slot::of(F)) : nullptr;
    if (!Last)
      return std::nullopt;
    return describe(T, S, Base.Obj, F, Last->Held);
  }
  Value Stored = T.read(S, I.arg(1));
  if (!Base.isPointer())
    return FieldWrite{.Values = T.Symbols.range(S, Stored)};
  const Object &Target = S[Base.Obj];
  FieldWrite Write = describe(T, S, Base.Obj, F, Stored);
  Write.IsEarly =
      !Target.Type.Stage &&
      (Target.Unfinished || T.W.P[Writer].What == Function::Kind::GlobalInit);
  if (Target.Type.Stage)
    Write.Target = T.W.instances(Target.Type.Bound);
  for (ClassId Stage : Target.Type.HalfBuilt)
    if (Target.Type.Classes.contains(Stage))
      Write.Target = T.W.H.join(Write.Target, T.W.instances(Stage));
  return Write;
}

const FieldSolver::Sightings &FieldSolver::watch(Opcode Op,
                                                 const CallChain &Chain) {
  auto [It, IsNew] = Watched.try_emplace({Op, Chain});
  Sightings &Seen = It->second;
  if (!IsNew)
    return Seen;
  auto Watch = [&](Typer &T, State &S, const Instr &I) {
    if (I.Op != Op || (Op == Opcode::StoreField && I.field() != F) ||
        T.Past.function(T.context()) != Chain.front())
      return;
    if (std::optional<FieldWrite> Write = written(T, S, I, Chain.front(), F))
      Seen.Of[&I].push_back(std::move(*Write));
    else
      Seen.Lost.insert(&I);
  };
  auto Wants = [&](FunctionId G, FunctionId) {
    const Function &Callee = W.P[G];
    bool Builds = Op == Opcode::Built &&
                  Callee.What == Function::Kind::Constructor &&
                  Callee.hasBody() && W.H.derives(Callee.Owner, W.P[F].Owner);
    return Builds || is_contained(drop_end(Chain), G);
  };
  Typer T(W, {.Root = Chain.back(),
              .Frugal = !W.isSmall(),
              .Wants = Wants,
              .Watch = Watch});
  Seen.IsComplete = !T.GaveUp && T.Missed.empty();
  return Seen;
}

std::optional<Writes> FieldSolver::observe(const Instr &At,
                                           const CallChain &Chain) {
  constexpr unsigned MaxCallers = 3;
  ++Spent;
  const Sightings &Seen = watch(At.Op, Chain);
  if (!Seen.IsComplete || Seen.Lost.contains(&At))
    return std::nullopt;
  Writes Found = Seen.Of.lookup(&At);
  std::vector<FunctionId> Callers = W.callers(Chain.back());
  if (areExact(Found) || Chain.size() > MaxCallers || W.isEntry(Chain.back()) ||
      Spent + Callers.size() > MaxTypings)
    return Found;
  Writes Closer;
  for (FunctionId Caller : Callers) {
    CallChain Longer = Chain;
    Longer.push_back(Caller);
    std::optional<Writes> More =
        is_contained(Chain, Caller) ? std::nullopt : observe(At, Longer);
    if (!More)
      return Found;
    append_range(Closer, *More);
  }
  return Closer;
}

void FieldSolver::add(ClassId C, Writes Found) {
  for (FieldWrite &Write : Found) {
    Write.Target = W.H.only(C);
    All.push_back(std::move(Write));
  }
}

void FieldSolver::addConstructions(ClassId C) {
  const ClassUses &Use = W.U[C];
  if (Use.CreatedWithoutConstructor)
    KeepsEarly.insert(C);
  auto Lookup = [&](FunctionId Constructor) {
    Constructions::Result Found = Built.lookup(Constructor, F);
    if (Found.MayLeaveUnset)
      KeepsEarly.insert(C);
    for (FieldWrite &Write : Found.Writes)
      Write.Target = W.H.only(C);
    return Found.Writes;
  };
  SmallDenseSet<FunctionId> Done, Used;
  for (auto [Constructor, Creation] : Use.Constructions) {
    Used.insert(Constructor);
    if (Done.contains(Constructor))
      continue;
    Writes Found = Lookup(Constructor);
    std::optional<Writes> AtSite;
    if (!areExact(Found) && Creation.At && Spent < MaxTypings &&
        W.P[Constructor].hasBody())
      AtSite = observe(*Creation.At, {Creation.Function});
    if (!AtSite)
      Done.insert(Constructor);
    bool IsHopeless =
        any_of(AtSite.value_or(Found), [](const FieldWrite &Write) {
          return !Write.Values.hasAtMost(256);
        });
    if (IsHopeless)
      return add(C, {{.Values = IntSet::all()}});
    add(C, AtSite.value_or(Found));
  }
  for (FunctionId Constructor : W.P[C].Constructors) {
    if (Used.contains(Constructor))
      continue;
    Writes Found = Lookup(Constructor);
    if (areExact(Found) || !W.P[Constructor].hasBody() ||
        W.callers(Constructor).empty())
      add(C, std::move(Found));
    else
      OnlyBases.insert(C);
  }
}

bool FieldSolver::apply(const FieldWrite &Write, ClassId C) {
  if (Write.IsEarly && !KeepsEarly.contains(C))
    return false;
  IntSet New = Write.Values;
  for (ClassId Source : Write.FromItself ? W.H.only(C) : Write.Source)
    New = New | Values.lookup(Source);
  if (Write.Keep != -1 || Write.Set != 0) {
    ValueType Type = W.P[F].Type;
    New = evaluate(BinaryOp::Or,
                   evaluate(BinaryOp::And, New, IntSet(Write.Keep), Type),
                   IntSet(Write.Set), Type);
  }
  IntSet &Old = Values[C];
  if (Old.includes(New))
    return false;
  Old = Old | New;
  if (!Old.hasAtMost(256) && (Write.Source || Write.FromItself))
    Old = IntSet::all();
  return true;
}

/// In a large program, only a field that constructors set differently is worth
/// it.
bool FieldSolver::looksLikeTag() {
  if (W.U[F].Stores.size() > MaxTypings / 2)
    return false;
  std::optional<int64_t> First;
  auto Differs = [&](FunctionId Constructor) {
    return any_of(Built.lookup(Constructor, F).Writes,
                  [&](const FieldWrite &Write) {
                    std::optional<int64_t> N = Write.Values.single();
                    return N && std::exchange(First, N).value_or(*N) != *N;
                  });
  };
  return any_of(Classes, [&](ClassId C) {
    return any_of(W.P[C].Constructors, Differs) ||
           any_of(make_first_range(W.U[C].Constructions), Differs);
  });
}

DenseMap<ClassId, IntSet> FieldSolver::run() {
  if (!W.isSmall() && !looksLikeTag())
    return std::move(Values);
  for (Place Store : W.U[F].Stores) {
    std::optional<Writes> Found = observe(*Store.At, {Store.Function});
    if (!Found || any_of(*Found, [&](const FieldWrite &Write) {
          return !Write.Values.hasAtMost(256) &&
                 (!Write.Target || Write.Target == Classes);
        }))
      return DenseMap<ClassId, IntSet>();
    append_range(All, *Found);
  }
  for (ClassId C : Classes) {
    if (W.H.repeats(C, W.P[F].Owner) ||
        (W.U[F].Clobbered && any_of(W.H.ancestors(C), [&](ClassId Base) {
           return W.U[Base].LosesTags;
         })))
      Values[C] = IntSet::all();
    else
      addConstructions(C);
  }
  // A field that nothing sets holds whatever was in the memory.
  for (bool FillsUnset : {false, true}) {
    for (ClassId C : Classes)
      if (FillsUnset && Values[C].empty() && !OnlyBases.contains(C))
        Values[C] = IntSet::all();
    for (bool Changed = true; std::exchange(Changed, false);)
      for (const FieldWrite &Write : All)
        for (ClassId C : W.H.meet(Write.Target, Classes))
          Changed |= apply(Write, C);
  }
  return std::move(Values);
}

DenseMap<ClassId, IntSet> fieldValues(World &W, Constructions &Built,
                                      FieldId F) {
  return FieldSolver(W, Built, F).run();
}

} // namespace fjcheck
