//===- Operations.cpp - Arithmetic and comparison on types ----------------===//

#include "Infer/Rules/Operations.h"
#include "Infer/Program/Atom.h"
#include "Infer/Rules/Values.h"

using namespace llvm;

namespace fjcheck::typing {

/// The most values that are tried one by one.
static constexpr uint64_t MaxTried = 512;

uint32_t pack(ValueType Type) {
  uint32_t Rest = Type.Kind == Sort::Int ? Type.Bits * 2 + Type.Signed
                                         : Type.Class.Index + 1;
  return Rest << 4 | static_cast<uint32_t>(Type.To) << 2 |
         static_cast<uint32_t>(Type.Kind);
}

ValueType unpack(uint32_t Ref) {
  auto Kind = static_cast<Sort>(Ref & 3);
  if (Kind == Sort::Int)
    return ValueType::integer(Ref >> 5, Ref >> 4 & 1);
  return {.Kind = Kind,
          .Class = ClassId((Ref >> 4) - 1),
          .To = static_cast<Pointee>(Ref >> 2 & 3)};
}

uint32_t Operation::pack() const {
  return typing::pack(Result) << 5 | static_cast<uint32_t>(Op);
}

Operation Operation::unpack(uint32_t Ref) {
  return {static_cast<BinaryOp>(Ref & 31), typing::unpack(Ref >> 5)};
}

static std::optional<int64_t> apply(const World &W, Operation Of, int64_t A,
                                    int64_t B) {
  if (Of.Op != BinaryOp::Compare)
    return evaluate(Of.Op, A, B, Of.Result);
  auto TextOf = [&](int64_t N) {
    std::optional<uint32_t> Index = decode(Atom::Text, N);
    return Index ? W.literal(*Index) : std::nullopt;
  };
  std::optional<World::Literal> Left = TextOf(A);
  std::optional<World::Literal> Right = TextOf(B);
  if (!Left || !Right)
    return std::nullopt;
  return Left->rest().compare(Right->rest());
}

/// Whether \p T has addresses, whose order is not known.
static bool hasAddresses(const Lattice &L, Type T) {
  const IntSet &Values = L[T.Ints];
  return T.Targets != NoTargets ||
         (!Values.empty() && Values.max() >= encode(Atom::Text, 0) &&
          Values.max() <= encode(Atom::Field, ~0U));
}

bool hasFewValues(const Lattice &L, Type T) {
  return !hasAddresses(L, T) && L[T.Ints].hasAtMost(MaxTried);
}

/// Whether \p T is the address of one global.
static bool isGlobal(const Context &C, TargetId Id) {
  const Target &T = C.L[Id];
  return (T.Is == Target::Address || T.Is == Target::Object) && T.Field &&
         !C.P[T.Field].Owner;
}

/// What a value of type \p Own must be to equal one of \p Other, or to differ.
static Type solveEquality(Context &C, Type Own, Type Other, bool AreEqual) {
  Lattice &L = C.L;
  // Each thread may have a global at another address, so only this follows.
  if (ArrayRef<TargetId> Globals = L[Other.Targets];
      AreEqual && Other.Targets != NoTargets && !mayBeAtom(Other) &&
      all_of(Globals, [&](TargetId T) { return isGlobal(C, T); }))
    return {Other.Ints == NoInts ? L.meet(Own.Ints, NotZero) : Own.Ints,
            L.filter(Own.Targets, [&](TargetId T) {
              // An object may start where another global ends, or contain it.
              return !isGlobal(C, T) || any_of(Globals, [&](TargetId Global) {
                return T == Global || L[T].Class != L[Global].Class;
              });
            })};
  if (Other.Targets != NoTargets)
    return Own;
  if (AreEqual)
    return {L.meet(Own.Ints, Other.Ints),
            Other.Ints == OnlyZero || Own.Targets == NoTargets
                ? NoTargets
                : L.meet(Own.Targets, OnlyUnknown)};
  return L.single(Other)
             ? Type{L.meet(Own.Ints, L.ints(~L[Other.Ints])), Own.Targets}
             : Own;
}

Type resultOf(Context &C, Operation Of, Type A, Type B, bool IsExact) {
  Lattice &L = C.L;
  bool HasPointer = hasAddresses(L, A) || hasAddresses(L, B);
  if (isEquality(Of.Op)) {
    auto May = [&](bool AreEqual) {
      return !solveEquality(C, A, B, AreEqual).isEmpty() &&
             !solveEquality(C, B, A, AreEqual).isEmpty();
    };
    bool MayHold = May(Of.Op == BinaryOp::Eq);
    bool MayFail = May(Of.Op != BinaryOp::Eq);
    return {L.ints(IntSet(MayFail ? 0 : 1, MayHold ? 1 : 0))};
  }
  if (Of.Op == BinaryOp::Compare) {
    std::optional<int64_t> X = L.single(A);
    std::optional<int64_t> Y = L.single(B);
    std::optional<int64_t> Order =
        X && Y ? apply(C.W, Of, *X, *Y) : std::nullopt;
    return Order ? L.constant(*Order) : Type{L.ints({-1, 1})};
  }
  if (isComparison(Of.Op))
    return {L.ints(HasPointer
                       ? IntSet(0, 1)
                       : evaluate(Of.Op, L[A.Ints], L[B.Ints], Of.Result))};
  if (Of.Op == BinaryOp::Concat)
    return {AllInts};
  // This one range gives another, so it cannot grow round a loop.
  if (auto [Size, Step] = L.single(A) ? std::pair(B, A) : std::pair(A, B);
      Of.Op <= BinaryOp::Sub && !HasPointer && L.single(Step) &&
      L[Size.Ints] == IntSet(0, INT32_MAX))
    return {L.ints(evaluate(Of.Op, L[A.Ints], L[B.Ints], Of.Result))};
  // Bits can be combined in only so many ways.
  bool IsBounded = (Of.Op >= BinaryOp::And && Of.Op <= BinaryOp::Xor) ||
                   Of.Op == BinaryOp::Shr ||
                   (Of.Op == BinaryOp::Add && B == NullType);
  if (HasPointer || !(IsBounded || (IsExact && L.single(A) && L.single(B))) ||
      !L[A.Ints].hasAtMost(MaxTried) || !L[B.Ints].hasAtMost(MaxTried))
    return C.Tracked.declared(Of.Result);
  return {L.ints(evaluate(Of.Op, L[A.Ints], L[B.Ints], Of.Result))};
}

Type workOut(Context &C, const Environment &E, VarId V,
             function_ref<bool(VarId)> MayUse, unsigned Depth) {
  Type Own = E[V].Is;
  auto It = find_if(E.Facts, [&](const Fact &F) {
    return F.Is == Fact::Binary && F.Result == V && F.Flags & Fact::Linked;
  });
  if (!Depth || C.L.single(Own) || It == E.Facts.end())
    return Own;
  Operation Of = Operation::unpack(It->Ref);
  if (Of.Op > BinaryOp::Shr)
    return Own;
  auto Operand = [&](VarId Part) -> std::optional<Type> {
    Type Is = workOut(C, E, Part, MayUse, Depth - 1);
    if (hasFewValues(C.L, Is) &&
        (Is != E[Part].Is || C.L.single(Is) || MayUse(Part)))
      return Is;
    return std::nullopt;
  };
  std::optional<Type> Right = Operand(It->With);
  std::optional<Type> Left = Right ? Operand(It->Of) : std::nullopt;
  if (!Left)
    return Own;
  return C.L.meet(Own, Type{C.L.ints(evaluate(Of.Op, C.L[Left->Ints],
                                              C.L[Right->Ints], Of.Result))});
}

/// A superset of the integers that convert to one of \p Values in \p To.
static IntSet beforeWrapping(const IntSet &Values, ValueType To) {
  if (To.Bits <= 1 || To.Bits > 32)
    return IntSet::all();
  IntSet Range = IntSet::of(To);
  IntSet Converted = Values & Range;
  int64_t Period = int64_t{1} << To.Bits;
  SmallVector<IntSet::Interval> Sources;
  for (int64_t Shift : {-Period, int64_t{0}, Period})
    for (auto [Low, High] : Converted.intervals())
      Sources.emplace_back(Low + Shift, High + Shift);
  return IntSet::of(Sources) |
         ~IntSet(Range.min() - Period, Range.max() + Period);
}

Type operandOf(Context &C, Operation Of, Type Own, Type Other, bool IsLeft,
               Type Result) {
  Lattice &L = C.L;
  std::optional<int64_t> Truth = L.single(Result);
  if (isEquality(Of.Op))
    return Truth ? solveEquality(C, Own, Other,
                                 (*Truth != 0) == (Of.Op == BinaryOp::Eq))
                 : Own;
  std::optional<int64_t> Fixed = L.single(Other);
  // An index may be a row plus a column.
  if (!Fixed && Of.Op == BinaryOp::Add && hasFewValues(L, Own) &&
      hasFewValues(L, Other)) {
    SmallVector<IntSet::Interval> Kept;
    for (int64_t N : L[Own.Ints].members())
      if (evaluate(Of.Op, IntSet(N), L[Other.Ints], Of.Result)
              .intersects(L[Result.Ints]))
        Kept.emplace_back(N, N);
    return {L.ints(IntSet::of(Kept))};
  }
  // Against anything but a constant, a bound could creep round a loop.
  if (!Fixed || Own.Targets != NoTargets || Of.Op == BinaryOp::Concat ||
      (Of.Op != BinaryOp::Compare &&
       (hasAddresses(L, Own) || hasAddresses(L, Other))))
    return Own;
  if (isComparison(Of.Op))
    return Truth ? Type{L.ints(solveComparison(Of.Op, *Truth != 0, IsLeft,
                                               IntSet(*Fixed)))}
                 : Own;
  if (!L[Own.Ints].hasAtMost(MaxTried))
    return IsLeft && Of.Op == BinaryOp::Add && *Fixed == 0
               ? Type{L.ints(beforeWrapping(L[Result.Ints], Of.Result))}
               : Own;
  SmallVector<IntSet::Interval> Kept;
  for (int64_t N : L[Own.Ints].members())
    if (std::optional<int64_t> Gives =
            apply(C.W, Of, IsLeft ? N : *Fixed, IsLeft ? *Fixed : N);
        !Gives || L[Result.Ints].contains(*Gives))
      Kept.emplace_back(N, N);
  return {L.ints(IntSet::of(Kept))};
}

} // namespace fjcheck::typing
