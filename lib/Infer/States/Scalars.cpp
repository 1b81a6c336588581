//===- Scalars.cpp - Integer variables, and narrowing by conditions -------===//

#include "Infer/States/Scalars.h"
#include "Infer/Program/World.h"

using namespace llvm;

namespace fjcheck {

/// Deeper expressions keep only their range.
static constexpr unsigned MaxExpressionDepth = 8;
/// The most values that are tried one by one.
static constexpr uint64_t FewValues = 256;

SymId Scalars::add(Symbol S) {
  if (!S.isExpression())
    S.Root = SymId(Symbols.size());
  return Symbols.add(std::move(S));
}

Value Scalars::unknown(const IntSet &Range, ObjId About) {
  if (std::optional<int64_t> N = Range.single())
    return Value::constant(*N);
  return Value::variable(add({.Declared = Range, .About = About}));
}

Value Scalars::input(const IntSet &Range) {
  return Value::variable(add({.Declared = Range, .IsFree = true}));
}

SymId Scalars::presence() {
  return add({.Declared = {0, 1}, .IsPresence = true});
}

Value Scalars::tag(const State &S, ObjId O, TagKey Key, const IntSet &Range) {
  const Object &Obj = S[O];
  Value V = trace(unknown(Range, O), Obj.Type.From);
  if (V.Sym &&
      (Key.Is == TagKey::Class || (!Obj.isHalfBuilt() && !Obj.Clobbered)))
    tie(V.Sym, O, Obj.Life, Key);
  return V;
}

void Scalars::tie(SymId Sym, ObjId O, uint32_t Life, TagKey Key) {
  Symbols[Sym].About = O;
  Symbols[Sym].Life = Life;
  Symbols[Sym].Tag = Key;
}

Value Scalars::relation(unsigned Question, int64_t A, int64_t B,
                        const IntSet &Range) {
  SymId &Sym = Known[{Question | 1U << 30, A, B}];
  if (!Sym)
    Sym = add({.Declared = Range, .IsRelation = true});
  return Value::variable(Sym);
}

static int64_t operandKey(Value V) {
  return V.isConstant() ? V.N : V.Sym.Index;
}

Value Scalars::reading(uint64_t Operation, ArrayRef<Value> Operands,
                       const IntSet &Range) {
  std::vector<int64_t> Key{static_cast<int64_t>(Operation)};
  SymId Input;
  for (Value V : Operands) {
    append_range(Key, std::array<int64_t, 2>{V.isConstant(), operandKey(V)});
    if (SymId Root = V.Sym ? Symbols[V.Sym].Root : SymId(); Root && !Input)
      Input = Symbols[Root].Reads ? Symbols[Root].Reads : Root;
  }
  // The rest of a text is free of its start.
  if (Operation == static_cast<uint64_t>(Opcode::Offset))
    Input = {};
  SymId &Sym = Readings[Key];
  if (!Sym)
    Sym = add({.Declared = Range,
               .IsFree = true,
               .IsRelation = true,
               .Reads = Input});
  return Value::variable(Sym);
}

static unsigned operationKey(BinaryOp Op, Value A, Value B) {
  return static_cast<unsigned>(Op) << 2 | unsigned{A.isConstant()} << 1 |
         unsigned{B.isConstant()};
}

Value Scalars::text(StringRef Text) {
  return Value::constant(encode(Atom::Text, W.internText(Text)));
}

static std::optional<World::Literal> literalAt(const World &W, Value V) {
  std::optional<uint32_t> Index = decode(Atom::Text, V.N);
  return V.isConstant() && Index ? W.literal(*Index) : std::nullopt;
}

std::optional<StringRef> Scalars::textOf(Value V) const {
  std::optional<World::Literal> At = literalAt(W, V);
  return At ? std::optional(At->rest()) : std::nullopt;
}

std::optional<Value> Scalars::advance(Value Text, Value By) const {
  std::optional<World::Literal> At = literalAt(W, Text);
  if (!At || !By.isConstant() || By.N < -static_cast<int64_t>(At->Offset) ||
      By.N > static_cast<int64_t>(At->rest().size()))
    return std::nullopt;
  return Value::constant(Text.N + By.N);
}

bool Scalars::isWholeText(const State &S, Value V) {
  IntSet Range = range(S, V);
  return Range.hasAtMost(FewValues) && all_of(Range.members(), [&](int64_t N) {
           std::optional<World::Literal> At = literalAt(W, Value::constant(N));
           return At && At->Offset == 0;
         });
}

Value Scalars::length(const State &S, Value Text) {
  Text = simplify(S, Text);
  if (std::optional<StringRef> Chars = textOf(Text))
    return Value::constant(static_cast<int64_t>(Chars->size()));
  IntSet Lengths(0, INT64_MAX);
  if (Text.Is != Value::Variable)
    return unknown(Lengths);
  return blame(relation(1U << 8, Text.Sym.Index, 0, Lengths),
               isUnmodelled(Text));
}

Value Scalars::textOperation(const State &S, BinaryOp Op, Value A, Value B) {
  constexpr size_t LongText = 256;
  std::optional<StringRef> Left = textOf(A);
  std::optional<StringRef> Right = textOf(B);
  if (Op == BinaryOp::Compare) {
    if (Left && Right)
      return Value::constant(Left->compare(*Right));
    if (A.isPointer() || B.isPointer())
      return unknown({-1, 1});
    return A.sameAs(B) ? Value::constant(0)
                       : relation(operationKey(Op, A, B), operandKey(A),
                                  operandKey(B), {-1, 1});
  }
  // A string keeps its identity, and a pointer to characters does not.
  if (Right && Right->empty() && !A.isPointer())
    return A;
  if (Left && Left->empty() && isWholeText(S, B))
    return B;
  if (Left && Right && Left->size() + Right->size() < LongText)
    return text((*Left + *Right).str());
  Value Joined = unknown(IntSet::all());
  int64_t Shortest =
      std::max(range(S, length(S, A)).min(), range(S, length(S, B)).min());
  relation(1U << 8, Joined.Sym.Index, 0, {Shortest, INT64_MAX});
  return Joined;
}

Value Scalars::expression(BinaryOp Op, Value A, Value B, ValueType Type) {
  unsigned Key = operationKey(Op, A, B) << 9 | unsigned{Type.Bits} << 1 |
                 unsigned{Type.Signed};
  SymId &Sym = Known[{Key, operandKey(A), operandKey(B)}];
  if (Sym)
    return Value::variable(Sym);
  Symbol New{.Declared = isComparison(Op) ? IntSet(0, 1) : IntSet::of(Type),
             .IsFree = true,
             .Op = Op,
             .Left = A,
             .Right = B,
             .Type = Type};
  for (Value Operand : {A, B}) {
    if (Operand.isConstant())
      continue;
    const Symbol &Part = Symbols[Operand.Sym];
    New.Root = !New.Depth || New.Root == Part.Root ? Part.Root : SymId();
    New.Depth = std::max(New.Depth, Part.Depth + 1);
    New.IsFree &= Part.IsFree;
    New.IsUnmodelled |= Part.IsUnmodelled;
  }
  return Value::variable(Sym = add(std::move(New)));
}

Value Scalars::binary(const State &S, BinaryOp Op, Value A, Value B,
                      ValueType Type) {
  A = simplify(S, A);
  B = simplify(S, B);
  if (Op == BinaryOp::Concat || Op == BinaryOp::Compare)
    return blame(textOperation(S, Op, A, B),
                 isUnmodelled(A) || isUnmodelled(B));
  if (A.isPointer() || B.isPointer())
    return unknown(IntSet::of(Type));
  if (A.isConstant() && B.isConstant()) {
    // The linker orders functions, and may put one literal at the end of
    // another.
    bool IsOrder = isComparison(Op) && Op > BinaryOp::Ne;
    if (A.N != B.N &&
        ((IsOrder && decode(Atom::Function, A.N)) ||
         (isComparison(Op) && textOf(A) && textOf(A) == textOf(B))))
      return blame(unknown({0, 1}), true);
    std::optional<int64_t> N = fjcheck::evaluate(Op, A.N, B.N, Type);
    return N ? Value::constant(*N) : unknown(IntSet::of(Type));
  }
  if (isComparison(Op) && A.sameAs(B))
    return Value::constant(*fjcheck::evaluate(Op, 0, 0, Type));
  // One spelling for a test and its negation lets each narrow the other.
  if (Op == BinaryOp::Ne)
    return binary(S, BinaryOp::Eq, binary(S, BinaryOp::Eq, A, B, Type),
                  Value::constant(0), Type);
  if (Op == BinaryOp::Eq &&
      (A.isConstant() || (!B.isConstant() && B.Sym < A.Sym)))
    std::swap(A, B);
  Value Result =
      expression(Op, A, B, isComparison(Op) ? ValueType::boolean() : Type);
  return Symbols[Result.Sym].Depth > MaxExpressionDepth
             ? blame(unknown(range(S, Result)), isUnmodelled(Result))
             : Result;
}

Value Scalars::convert(const State &S, Value V, ValueType Type) {
  if (Type.Bits == 1 && !Type.Signed && V.isPointer())
    return V.truth();
  if (V.isPointer())
    return unknown(IntSet::of(Type));
  if (V.isConstant())
    return Value::constant(wrap(V.N, Type));
  IntSet Limits = IntSet::of(Type);
  if (Limits.includes(Symbols[V.Sym].Declared) || Limits.includes(range(S, V)))
    return V;
  return binary(S, BinaryOp::Add, V, Value::constant(0), Type);
}

TagTable *Scalars::table(const State &S, const Symbol &Sym) {
  const Object *Obj = Sym.Tag ? S.find(Sym.About) : nullptr;
  if (!Obj || Obj->Life != Sym.Life || !Obj->Type.Classes)
    return nullptr;
  return W.tagTable(*Sym.Tag, Obj->Type.HalfBuilt);
}

IntSet Scalars::range(const State &S, Value V) {
  if (V.isConstant())
    return IntSet(V.N);
  if (V.Is != Value::Variable)
    return IntSet::all();
  const Symbol &Sym = Symbols[V.Sym];
  const IntSet *Narrowed = S.Ranges.find(V.Sym);
  const IntSet &Own = Narrowed ? *Narrowed : Sym.Declared;
  if (Own.single())
    return Own;
  if (Sym.isExpression())
    return Own & fjcheck::evaluate(Sym.Op, range(S, Sym.Left),
                                   range(S, Sym.Right), Sym.Type);
  TagTable *Table = table(S, Sym);
  return Table ? Own & Table->valuesOf(S[Sym.About].Type.Classes) : Own;
}

Value Scalars::simplify(const State &S, Value V) {
  if (V.Is == Value::Undefined)
    return unknown(IntSet::all());
  if (V.Is == Value::Variable)
    if (std::optional<int64_t> N = range(S, V).single())
      return Value::constant(*N);
  return V;
}

bool Scalars::assume(State &S, Value V, const IntSet &Allowed,
                     const Location *Guard) {
  IntSet Before = range(S, V);
  IntSet After = Before & Allowed;
  if (After.empty() || After == Before || V.Is != Value::Variable)
    return !After.empty();
  S.Ranges[V.Sym] = After;
  const Symbol &Sym = Symbols[V.Sym];
  if (Sym.Root && !narrowClasses(S, V.Sym, After, Guard))
    return false;
  if (Sym.isExpression())
    return narrowOperands(S, Sym, After, Guard);
  if (Sym.About && S.find(Sym.About) && !table(S, Sym))
    S.edit(Sym.About).Type.Doubted = true;
  return true;
}

bool Scalars::narrowClasses(State &S, SymId Sym, const IntSet &Allowed,
                            const Location *Guard) {
  const Symbol &Root = Symbols[Symbols[Sym].Root];
  TagTable *Table = table(S, Root);
  if (!Table) {
    // Only `typeid` can pick one class out of all that may exist.
    const Object *Obj = Root.Tag && Root.Tag->Is == TagKey::Class
                            ? S.find(Root.About)
                            : nullptr;
    if (Obj && Obj->Life == Root.Life && Sym == Root.Root && Allowed.single() &&
        Allowed.min() >= 0 &&
        Allowed.min() < static_cast<int64_t>(W.P.Classes.size()))
      narrow(W.H, S.edit(Root.About).Type, W.H.only(ClassId(Allowed.min())), {},
             Guard);
    return true;
  }
  std::vector<ClassId> Kept, Sure;
  auto Passes = [&](int64_t N) {
    std::optional<int64_t> Result =
        evaluate(Value::variable(Sym), [N](SymId) { return N; });
    return !Result || Allowed.contains(*Result);
  };
  ClassSet Classes = S[Root.About].Type.Classes;
  bool IsTag = Sym == Root.Root;
  for (ClassId C : IsTag ? Table->candidates(W.H, Classes, Allowed) : Classes) {
    const IntSet &Values = Table->valuesOf(C);
    bool Some = true;
    bool All = false;
    if (IsTag) {
      Some = Values.intersects(Allowed);
      All = Allowed.includes(Values);
    } else if (Values.hasAtMost(FewValues)) {
      Some = any_of(Values.members(), Passes);
      All = all_of(Values.members(), Passes);
    }
    if (Some)
      Kept.push_back(C);
    if (Some && All)
      Sure.push_back(C);
  }
  if (Kept.empty())
    return false;
  narrow(W.H, S.edit(Root.About).Type, W.H.set(std::move(Kept)),
         W.H.set(std::move(Sure)), Guard);
  return true;
}

bool Scalars::narrowOperands(State &S, const Symbol &Sym, const IntSet &Allowed,
                             const Location *Guard) {
  if (isComparison(Sym.Op)) {
    bool Truth = Allowed.min() != 0;
    return assume(S, Sym.Left,
                  solveComparison(Sym.Op, Truth, true, range(S, Sym.Right)),
                  Guard) &&
           assume(S, Sym.Right,
                  solveComparison(Sym.Op, Truth, false, range(S, Sym.Left)),
                  Guard);
  }
  for (bool ForLeft : {true, false}) {
    Value Operand = ForLeft ? Sym.Left : Sym.Right;
    IntSet Values = range(S, Operand);
    std::optional<int64_t> Other =
        range(S, ForLeft ? Sym.Right : Sym.Left).single();
    if (Operand.isConstant())
      continue;
    if (!Other || !Values.hasAtMost(FewValues)) {
      visit(Operand.Sym, [&](Value V) {
        if (ObjId About = V.Sym ? Symbols[V.Sym].About : ObjId();
            About && S.find(About) && !(Sym.Root && table(S, Symbols[V.Sym])))
          S.edit(About).Type.Doubted = true;
      });
      continue;
    }
    SmallVector<IntSet::Interval> Kept;
    for (int64_t N : Values.members()) {
      std::optional<int64_t> Result = fjcheck::evaluate(
          Sym.Op, ForLeft ? N : *Other, ForLeft ? *Other : N, Sym.Type);
      if (!Result || Allowed.contains(*Result))
        Kept.emplace_back(N, N);
    }
    if (!assume(S, Operand, IntSet::of(Kept), Guard))
      return false;
  }
  return true;
}

void Scalars::visit(SymId S, function_ref<void(Value)> Visit) const {
  Visit(Value::variable(S));
  if (!Symbols[S].isExpression())
    return;
  for (Value Operand : {Symbols[S].Left, Symbols[S].Right}) {
    if (Operand.isConstant())
      Visit(Operand);
    else
      visit(Operand.Sym, Visit);
  }
}

std::optional<int64_t>
Scalars::evaluate(Value V, function_ref<int64_t(SymId)> Lookup) const {
  if (V.isConstant())
    return V.N;
  const Symbol &Sym = Symbols[V.Sym];
  if (!Sym.isExpression())
    return Lookup(V.Sym);
  std::optional<int64_t> Left = evaluate(Sym.Left, Lookup);
  std::optional<int64_t> Right = evaluate(Sym.Right, Lookup);
  return Left && Right ? fjcheck::evaluate(Sym.Op, *Left, *Right, Sym.Type)
                       : std::nullopt;
}

} // namespace fjcheck
