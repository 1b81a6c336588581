//===- Join.cpp - The union of two environments ---------------------------===//

#include "Infer/States/Join.h"
#include "Infer/Program/World.h"
#include "Infer/States/Dump.h"
#include "llvm/ADT/DenseSet.h"

using namespace llvm;

namespace fjcheck {

namespace {

class Joiner {
public:
  Joiner(World &W, Memory &Mem, Scalars &Symbols, const State &A,
         const State &B, std::optional<SymId> WidenFrom)
      : W(W), Mem(Mem), Symbols(Symbols), Sides{&A, &B}, WidenFrom(WidenFrom) {
    Fates[0].resize(A.Heap.size());
    Fates[1].resize(B.Heap.size());
  }

  Joined run();

private:
  using Pair = std::array<ObjId, 2>;
  /// What becomes of an object of one side.
  struct Fate {
    /// The number of objects that are made from it, and the last of them.
    unsigned Partners = 0, Last = 0;
    /// A pointer led to it which is not kept; to it, not just to a field.
    bool Lost = false, Revealed = false;
  };
  /// An object of the result.
  struct Made {
    Pair From;
    /// Of those, in the heaps of their sides.
    std::array<unsigned, 2> Ranks{};
    ObjId To;
    /// The objects that were made from each of the two before this one.
    std::array<unsigned, 2> Previous{};
  };

  const ObjectRef &source(const Made &M, unsigned Side) const {
    return Sides[Side]->Heap.atRank(M.Ranks[Side]);
  }
  Fate fate(const Made &M, unsigned Side) const {
    return M.From[Side] ? Fates[Side][M.Ranks[Side]] : Fate();
  }
  ObjId madeFrom(Pair From, unsigned Side, size_t Rank) const;
  Value value(const Value &A, const Value &B);
  Value integer(const Value &A, const Value &B);
  Value pointer(const Value &A, const Value &B);
  Value oneSided(unsigned Side, Value Pointer);
  Value summary(const std::array<SmallVector<Value>, 2> &Values);
  IntSet unite(const IntSet &Old, const IntSet &New);
  ObjId object(ObjId A, ObjId B);
  ObjectRef build(const Made &M);
  ObjectRef copy(const Made &M);
  ObjectRef keep(const ObjectRef &Both);
  void joinRegisters();
  void keepRoots();
  void joinCells(Object &Out, const Object &A, const Object &B);
  void lose(unsigned Side, Value V);
  void loseContents(unsigned Side, const Cell &C);
  void settleAliases();
  void settleEscapes();
  void retieTags();
  void joinRanges();

  World &W;
  Memory &Mem;
  Scalars &Symbols;
  std::array<const State *, 2> Sides;
  std::optional<SymId> WidenFrom;

  SymId FirstNew{Symbols.size()};
  State Out;
  bool Grew = false;
  SmallVector<Made, 64> Objects;
  /// The heap of the result, which starts in the order of Objects.
  std::vector<std::pair<ObjId, ObjectRef>> Heap;
  /// By rank in the heap.
  std::array<SmallVector<Fate, 64>, 2> Fates;
  SmallDenseMap<std::pair<SymId, SymId>, SymId, 16> VariableOf;
  SmallDenseSet<SymId> Replaced;
  /// Objects of the result that stand for several, with their types.
  std::vector<std::pair<ObjId, ClassType>> Summaries;
};

} // namespace

IntSet Joiner::unite(const IntSet &Old, const IntSet &New) {
  if (Old.includes(New))
    return Old;
  IntSet Both = Old | New;
  if (!WidenFrom || Old.empty() || (Both.hasAtMost(4) && Old.single()))
    return Both;
  return {Both.min() < Old.min() ? INT64_MIN : Old.min(),
          Both.max() > Old.max() ? INT64_MAX : Old.max()};
}

Value Joiner::integer(const Value &A, const Value &B) {
  if (A.sameAs(B))
    return A;
  bool BothVary = A.Sym && B.Sym;
  if (SymId Known = BothVary ? VariableOf.lookup({A.Sym, B.Sym}) : SymId())
    return Value::variable(Known);
  IntSet Old = Symbols.range(*Sides[0], A);
  IntSet Range = unite(Old, Symbols.range(*Sides[1], B));
  // Any other variable may be related to more than its range tells.
  bool WasGeneral = A.Sym && WidenFrom && A.Sym >= *WidenFrom &&
                    Replaced.insert(A.Sym).second;
  Grew |= Range != Old || (A.Sym && !WasGeneral) ||
          (A.Sym && Symbols[A.Sym].Tag &&
           (!B.Sym || Symbols[B.Sym].Tag != Symbols[A.Sym].Tag));
  Value V = Symbols.unknown(Range.empty() ? IntSet::all() : Range);
  Symbols.blame(V, Symbols.isUnmodelled(A) || Symbols.isUnmodelled(B));
  if (BothVary && V.Sym)
    VariableOf[{A.Sym, B.Sym}] = V.Sym;
  return V;
}

/// What is made from \p From, of which the one on \p Side has that \p Rank.
ObjId Joiner::madeFrom(Pair From, unsigned Side, size_t Rank) const {
  Fate Own = Fates[Side][Rank];
  for (unsigned I = Own.Last; Own.Partners--; I = Objects[I].Previous[Side])
    if (Objects[I].From == From)
      return Objects[I].To;
  return {};
}

ObjId Joiner::object(ObjId A, ObjId B) {
  Made M{{A, B}};
  unsigned First = A ? 0 : 1;
  M.Ranks[First] = Sides[First]->Heap.rank(M.From[First]);
  if (ObjId Known = madeFrom(M.From, First, M.Ranks[First]))
    return Known;
  if (A && B)
    M.Ranks[1] = Sides[1]->Heap.rank(B);
  M.To = A && B && A != B ? Mem.freshId() : M.From[First];
  for (unsigned Side : {0U, 1U})
    if (M.From[Side]) {
      Fate &Own = Fates[Side][M.Ranks[Side]];
      ++Own.Partners;
      M.Previous[Side] = std::exchange(Own.Last, Objects.size());
    }
  Objects.push_back(M);
  return M.To;
}

void Joiner::lose(unsigned Side, Value V) {
  if (!V.isPointer())
    return;
  const State &S = *Sides[Side];
  Fates[Side][S.Heap.rank(V.Obj)].Revealed |= !V.Field;
  for (SmallVector<ObjId> Work{V.Obj}; !Work.empty();) {
    size_t Rank = S.Heap.rank(Work.pop_back_val());
    const Object &Obj = *S.Heap.atRank(Rank);
    if (Obj.Escaped || std::exchange(Fates[Side][Rank].Lost, true))
      continue;
    if (Obj.Parent)
      Work.push_back(Obj.Parent);
    for (const Cell &C : Obj.Cells)
      if (C.Held.isPointer())
        Work.push_back(C.Held.Obj);
  }
}

void Joiner::loseContents(unsigned Side, const Cell &C) {
  if (!C.IsPart) {
    Grew |= Side == 0;
    return lose(Side, C.Held);
  }
  for (const Cell &Inner : (*Sides[Side])[C.Held.Obj].Cells)
    loseContents(Side, Inner);
}

/// A pointer on one side, where the other has null or nothing.
Value Joiner::oneSided(unsigned Side, Value Pointer) {
  const State &Own = *Sides[Side];
  const State &Other = *Sides[1 - Side];
  ObjId O = Pointer.Obj;
  ObjId Root = Own.root(O);
  if (Pointer.Sym)
    Pointer.Sym = Symbols.unknown(IntSet::all()).Sym;
  // A list that grows by a link in each turn of a loop must not grow here.
  bool MayExtend = !WidenFrom || Side == 0;
  if (MayExtend && Other.find(O)) {
    Pointer.Obj = object(O, O);
  } else if (MayExtend && !Other.find(Root) && !Mem.isGlobal(Root)) {
    Pointer.Obj = Side == 0 ? object(O, {}) : object({}, O);
  } else {
    std::array<SmallVector<Value>, 2> Values;
    Values[Side].push_back(Pointer);
    Grew |=
        Side == 0 && (Own[O].Parent || Own[O].Fresh || !Own[O].Cells.empty());
    return summary(Values);
  }
  return Pointer;
}

Value Joiner::pointer(const Value &A, const Value &B) {
  if (A.Field != B.Field ||
      (A.View != B.View &&
       !(Mem.isAtStart(*Sides[0], A) && Mem.isAtStart(*Sides[1], B)))) {
    Grew = true;
    lose(0, A);
    lose(1, B);
    return Symbols.unknown(IntSet::all());
  }
  Value V = A;
  V.Obj = object(A.Obj, B.Obj);
  Value Index = integer(A.index(), B.index());
  V.Sym = Index.Sym;
  V.N = Index.N;
  if (A.View != B.View) {
    Grew |= bool(A.View);
    V.View = {};
  }
  return V;
}

Value Joiner::value(const Value &A, const Value &B) {
  if (A.sameAs(B)) {
    if (A.isPointer())
      object(A.Obj, A.Obj);
    return A;
  }
  Grew |= A.Is == Value::Undefined;
  // Reading what is undefined is undefined, so the other side speaks for both.
  if (A.Is == Value::Undefined || B.Is == Value::Undefined) {
    unsigned Side = A.Is == Value::Undefined;
    Value V = Side ? B : A;
    return V.isPointer() ? oneSided(Side, V)
                         : Symbols.unknown(Symbols.range(*Sides[Side], V));
  }
  if (!A.isPointer() && !B.isPointer())
    return integer(A, B);
  Value V;
  if (A.isPointer() && B.isPointer()) {
    V = pointer(A, B);
  } else if (A.isNull() || B.isNull()) {
    V = A.isNull() ? oneSided(1, B) : oneSided(0, A);
    Grew |= A.isNull();
  } else {
    lose(0, A);
    lose(1, B);
    Grew |= A.isPointer() || Symbols.range(*Sides[0], A) != IntSet::all() ||
            !WidenFrom || A.Sym < *WidenFrom;
    return Symbols.unknown(IntSet::all());
  }
  if (V.isPointer()) {
    Value Truth = integer(A.truth(), B.truth());
    if (Truth.isNull())
      return Truth;
    V.NonNull = Truth.Sym;
  }
  return V;
}

/// Like Memory::anyOf, across the two sides.
Value Joiner::summary(const std::array<SmallVector<Value>, 2> &Values) {
  std::array<Value, 2> Each;
  std::array<State, 2> Scratch{*Sides[0], *Sides[1]};
  for (unsigned Side : {0U, 1U}) {
    for (Value V : Values[Side])
      lose(Side, V);
    Each[Side] = Mem.anyOf(Scratch[Side], Values[Side]);
  }
  if (Each[1].isPointer())
    Scratch[0].edit(Each[1].Obj) = Scratch[1][Each[1].Obj];
  Value V = Mem.anyOf(Scratch[0], Each);
  if (V.isPointer())
    Summaries.emplace_back(V.Obj, Scratch[0][V.Obj].Type);
  return V;
}

void Joiner::joinCells(Object &New, const Object &A, const Object &B) {
  const Cell *OldRest = A.find(Slot::rest());
  bool HasRest = OldRest && B.find(Slot::rest());
  std::array<SmallVector<Value>, 2> Rest;
  for (unsigned Side : {0U, 1U})
    for (const Cell &C : (Side ? B : A).Cells) {
      const Cell *Twin = (Side ? A : B).find(C.Where);
      bool Agree = Twin && Twin->IsPart == C.IsPart;
      if (HasRest && !C.IsPart &&
          (C.Where.Is == Slot::Rest || (C.Where.Is == Slot::Index && !Agree))) {
        Rest[Side].push_back(C.Held);
        Grew |= Side == 0 && C.Where.Is == Slot::Index;
      } else if (!Agree) {
        loseContents(Side, C);
      } else if (Side == 0) {
        New.Cells.push_back({C.Where, C.IsPart, value(C.Held, Twin->Held)});
      }
    }
  if (!HasRest)
    return;
  Value Old = OldRest->Held;
  if (Rest[0].size() + Rest[1].size() == 2 && Old.sameAs(Rest[1].front()))
    return New.put(Slot::rest(), value(Old, Old));
  Value Now = summary(Rest);
  if (Now.isPointer() && Old.isPointer()) {
    const ClassType &Was = (*Sides[0])[Old.Obj].Type;
    const ClassType &Is = Summaries.back().second;
    Grew |= Was.Classes != Is.Classes || Was.Bound != Is.Bound ||
            Old.View != Now.View || bool(Old.NonNull) != bool(Now.NonNull);
  } else if (Now.Is == Value::Variable) {
    IntSet Was = Old.Is == Value::Undefined || Old.isPointer()
                     ? IntSet()
                     : Symbols.range(*Sides[0], Old);
    IntSet Is = unite(Was, Symbols[Now.Sym].Declared);
    Grew |= Was != Is;
    Now = Symbols.unknown(Is);
  } else {
    Grew |= !Now.sameAs(Old);
  }
  New.put(Slot::rest(), Now);
}

/// An object that exists on one side only.
ObjectRef Joiner::copy(const Made &M) {
  unsigned Side = M.From[0] ? 0 : 1;
  ObjectRef Result = source(M, Side);
  Object &New = unshare(Result);
  if (New.Parent)
    New.Parent = oneSided(Side, Value::pointer(New.Parent)).Obj;
  for (Cell &C : New.Cells)
    if (C.Held.isPointer()) {
      SymId NonNull = C.Held.NonNull;
      C.Held = oneSided(Side, C.Held);
      C.Held.NonNull = NonNull;
    }
  return Result;
}

/// An object that neither side has changed since they parted.
ObjectRef Joiner::keep(const ObjectRef &Both) {
  if (Both->Parent)
    object(Both->Parent, Both->Parent);
  for (const Cell &C : Both->Cells)
    if (C.Held.isPointer())
      object(C.Held.Obj, C.Held.Obj);
  return Both;
}

ObjectRef Joiner::build(const Made &M) {
  if (!M.From[0] || !M.From[1])
    return copy(M);
  const Object &A = *source(M, 0);
  const Object &B = *source(M, 1);
  if (&A == &B && (A.Fresh || A.Revealed))
    return keep(source(M, 0));
  ObjectRef Result;
  Object &New = unshare(Result);
  New.Type = A.Type == B.Type ? A.Type : Mem.join(A.Type, B.Type);
  // A global is found by its id, so no other id may claim to be distinct from
  // it.
  New.Fresh =
      A.Fresh && B.Fresh &&
      (M.From[0] == M.From[1] || (!Mem.isGlobal(Sides[0]->root(M.From[0])) &&
                                  !Mem.isGlobal(Sides[1]->root(M.From[1]))));
  New.Escaped = A.Escaped || B.Escaped;
  New.Unfinished = A.Unfinished || B.Unfinished;
  New.Clobbered = A.Clobbered || B.Clobbered;
  New.Revealed = A.Revealed || B.Revealed || !New.Fresh;
  New.Erased = A.Erased || B.Erased;
  New.Frozen = A.Frozen && B.Frozen;
  New.Born = std::min(A.Born, B.Born);
  New.Life = std::max(A.Life, B.Life) + (A.Life != B.Life);
  New.Miscast = A.Miscast ? A.Miscast : B.Miscast;
  if (A.Parent && B.Parent && A.InParent == B.InParent) {
    New.Parent = object(A.Parent, B.Parent);
    New.InParent = A.InParent;
  } else if (A.Parent || B.Parent) {
    New.Fresh = false;
    Grew |= bool(A.Parent);
  }
  joinCells(New, A, B);
  Grew |= New.Type.Classes != A.Type.Classes ||
          New.Type.Bound != A.Type.Bound ||
          New.Type.HalfBuilt != A.Type.HalfBuilt ||
          New.isHalfBuilt() != A.isHalfBuilt() ||
          New.Clobbered != A.Clobbered || New.Frozen != A.Frozen;
  return Result;
}

/// An object that now has several names, or none, may be reached unnoticed.
void Joiner::settleAliases() {
  for (auto [M, Entry] : zip_equal(Objects, Heap)) {
    ObjectRef &New = Entry.second;
    bool Renamed = M.From[0] != M.From[1];
    Grew |= fate(M, 0).Partners > 1;
    if (Renamed && (fate(M, 0).Partners > 1 || fate(M, 1).Partners > 1))
      unshare(New).Fresh = false;
    if (New->Fresh)
      continue;
    uint32_t Born =
        Renamed ? Mem.now() : std::max(source(M, 0)->Born, source(M, 1)->Born);
    if (New->Born != Born)
      unshare(New).Born = Born;
    for (unsigned Side : {0U, 1U})
      if (M.From[Side])
        lose(Side, Value::pointer(M.From[Side]));
  }
  for (auto &[O, Type] : Summaries) {
    Object &New = unshare(Heap.emplace_back(O, nullptr).second);
    New.Type = Type;
    New.Escaped = true;
    New.Born = Mem.now();
  }
}

/// Completes the heap: all that a shared or lost object leads to is shared.
void Joiner::settleEscapes() {
  for (auto [M, Entry] : zip_first(Objects, Heap)) {
    ObjectRef &New = Entry.second;
    if (!New->Revealed && (fate(M, 0).Revealed || fate(M, 1).Revealed))
      unshare(New).Revealed = true;
    if (!New->Escaped && (!New->Fresh || fate(M, 0).Lost || fate(M, 1).Lost))
      unshare(New).Escaped = true;
  }
  Out.Heap = FlatMap(std::move(Heap));
  if (any_of(Out.Heap, [](const auto &Entry) {
        const Object &Obj = *Entry.second;
        return !Obj.Escaped || (Obj.isHalfBuilt() && !Obj.Revealed);
      }))
    for (const auto &[O, Obj] : Out.Heap)
      if (Obj->Escaped)
        Mem.escapeContents(Out, O);
  for (const Made &M : WidenFrom ? ArrayRef(Objects) : ArrayRef<Made>())
    if (M.From[0])
      Grew |= source(M, 0)->Escaped != Out[M.To].Escaped ||
              source(M, 0)->Fresh != Out[M.To].Fresh;
}

/// The same tag of two objects that became one is the tag of that one.
void Joiner::retieTags() {
  for (const auto &[From, To] : VariableOf) {
    const Symbol &A = Symbols[From.first];
    const Symbol &B = Symbols[From.second];
    ObjId O =
        A.Tag && A.Tag == B.Tag && Sides[0]->find(A.About) && B.About
            ? madeFrom({A.About, B.About}, 0, Sides[0]->Heap.rank(A.About))
            : ObjId();
    if (O && (*Sides[0])[A.About].Life == A.Life &&
        (*Sides[1])[B.About].Life == B.Life)
      Symbols.tie(To, O, Out[O].Life, *A.Tag);
    else
      Grew |= A.Tag.has_value();
  }
  // So is a new variable in its field, even if one side had a constant there.
  if (WidenFrom)
    return;
  for (const auto &[O, Held] : Out.Heap) {
    const Object &Obj = *Held;
    for (const Cell &C : Obj.Cells)
      if (FieldId F = C.Where.field();
          F && C.Held.Is == Value::Variable && C.Held.Sym >= FirstNew &&
          !Symbols[C.Held.Sym].Tag && W.P[F].Type.Kind == Sort::Int &&
          Obj.Type.Classes && !Obj.isHalfBuilt())
        Symbols.tie(C.Held.Sym, O, Obj.Life, {TagKey::Field, F.Index});
  }
}

/// What no value depends on any longer cannot be tested again, and is dropped.
void Joiner::joinRanges() {
  if (!Sides[0]->Ranges.size())
    return;
  SmallDenseSet<SymId, 128> Live;
  auto Keep = [&](const Value &V) {
    for (SymId Sym : {V.Sym, V.NonNull})
      if (Sym && Sym < FirstNew && Live.insert(Sym).second &&
          Symbols[Sym].isExpression())
        Symbols.visit(Sym, [&](Value Part) { Live.insert(Part.Sym); });
  };
  for (const auto &[R, V] : Out.Registers)
    Keep(V);
  Keep(Out.Result);
  for (const auto &[O, Obj] : Out.Heap)
    for (const Cell &C : Obj->Cells) {
      Keep(C.Held);
      if (C.Where.Is == Slot::VariableIndex)
        Keep(Value::variable(SymId(C.Where.Key)));
    }
  auto IsLive = [&](SymId Id, auto &&Self) -> bool {
    const Symbol &Sym = Symbols[Id];
    return Live.contains(Id) || Sym.IsRelation ||
           (Sym.isExpression() && (!Sym.Left.Sym || Self(Sym.Left.Sym, Self)) &&
            (!Sym.Right.Sym || Self(Sym.Right.Sym, Self)));
  };
  const State &B = *Sides[1];
  for (const auto &[Sym, Range] : Sides[0]->Ranges) {
    if (!IsLive(Sym, IsLive))
      continue;
    const IntSet *Narrowed = B.Ranges.find(Sym);
    IntSet Theirs = Narrowed && *Narrowed == Range
                        ? Range
                        : Symbols.range(B, Value::variable(Sym));
    if (Theirs == Range || Range.includes(Theirs)) {
      Out.Ranges[Sym] = Range;
      continue;
    }
    Grew = true;
    if (!WidenFrom && Narrowed)
      Out.Ranges[Sym] = Range | Theirs;
  }
}

void Joiner::joinRegisters() {
  const auto &Theirs = Sides[1]->Registers;
  Out.Registers.reserve(Theirs.size() + 4);
  auto Twin = Theirs.begin();
  size_t Twins = 0;
  for (const auto &[R, V] : Sides[0]->Registers) {
    while (Twin != Theirs.end() && Twin->first < R)
      ++Twin;
    bool HasTwin = Twin != Theirs.end() && Twin->first == R;
    Out.Registers[R] = HasTwin ? value(V, Twin->second) : value(V, Value());
    Twins += HasTwin;
  }
  if (Twins != Theirs.size())
    for (const auto &[R, V] : Theirs)
      if (!Sides[0]->Registers.find(R))
        Out.Registers[R] = value(Value(), V);
}

/// The objects that matter even if we hold no pointer to them.
void Joiner::keepRoots() {
  for (unsigned Side : {0U, 1U})
    for (const auto &[O, Obj] : Sides[Side]->Heap) {
      if (!Mem.isGlobal(O) && !(Obj->Type.Stage && Obj->Escaped))
        continue;
      if (Sides[1 - Side]->find(O)) {
        object(O, O);
      } else if (Mem.isGlobal(O)) {
        Grew |= Side == 0 && !W.isConstant(FieldId(O.Index));
        lose(Side, Value::pointer(O));
      }
    }
}

Joined Joiner::run() {
  const State &A = *Sides[0];
  const State &B = *Sides[1];
  joinRegisters();
  Out.Result = value(A.Result, B.Result);
  Out.Exception = value(A.Exception, B.Exception);
  keepRoots();
  Heap.reserve(A.Heap.size() + 4);
  while (Heap.size() != Objects.size()) {
    Made Next = Objects[Heap.size()];
    Heap.emplace_back(Next.To, build(Next));
  }
  settleAliases();
  settleEscapes();
  retieTags();
  joinRanges();
  Out.MayHaveStages = A.MayHaveStages || B.MayHaveStages;
  Out.Done = {std::max(A.Done.Tests, B.Done.Tests),
              0,
              std::max(A.Done.Writes, B.Done.Writes),
              std::max(A.Done.PointerWrites, B.Done.PointerWrites),
              std::max(A.Done.Selections, B.Done.Selections),
              std::max(A.Done.FailedAssertions, B.Done.FailedAssertions)};
  return {std::move(Out), Grew};
}

Joined join(World &W, Memory &Mem, Scalars &Symbols, const State &A,
            const State &B, std::optional<SymId> WidenFrom) {
  Joined Both = Joiner(W, Mem, Symbols, A, B, WidenFrom).run();
  assert(isWellFormed(Both.Result) && "a join has broken a state");
  return Both;
}

} // namespace fjcheck
