//===- IntSet.cpp - Sets of integers --------------------------------------===//

#include "Infer/Program/IntSet.h"
#include "llvm/Support/MathExtras.h"

using namespace llvm;

namespace fjcheck {

IntSet::IntSet(int64_t Low, int64_t High) {
  if (Low <= High)
    Parts.emplace_back(Low, High);
}

IntSet IntSet::of(ValueType Type) {
  if (Type.Kind != Sort::Int || Type.Bits == 0 || Type.Bits >= 64)
    return all();
  if (Type.Signed)
    return {minIntN(Type.Bits), maxIntN(Type.Bits)};
  return {0, static_cast<int64_t>(maxUIntN(Type.Bits))};
}

IntSet IntSet::of(SmallVectorImpl<Interval> &Unordered) {
  sort(Unordered);
  IntSet Result;
  for (auto [Low, High] : Unordered) {
    if (!Result.empty() && (Low <= Result.max() || Low - 1 == Result.max()))
      Result.Parts.back().second = std::max(Result.max(), High);
    else
      Result.Parts.emplace_back(Low, High);
  }
  return Result;
}

bool IntSet::hasAtMost(uint64_t Count) const {
  for (auto [Low, High] : Parts) {
    uint64_t Width = static_cast<uint64_t>(High) - static_cast<uint64_t>(Low);
    if (Width >= Count)
      return false;
    Count -= Width + 1;
  }
  return true;
}

/// The first of \p Parts that reaches as far as \p N, if one does.
static const IntSet::Interval *reaching(ArrayRef<IntSet::Interval> Parts,
                                        int64_t N) {
  const auto *It =
      partition_point(Parts, [N](IntSet::Interval I) { return I.second < N; });
  return It == Parts.end() ? nullptr : It;
}

bool IntSet::contains(int64_t N) const {
  const Interval *Own = reaching(Parts, N);
  return Own && Own->first <= N;
}

bool IntSet::includes(const IntSet &Other) const {
  return all_of(Other.Parts, [&](Interval I) {
    const Interval *Own = reaching(Parts, I.second);
    return Own && Own->first <= I.first;
  });
}

bool IntSet::intersects(const IntSet &Other) const {
  return any_of(Other.Parts, [&](Interval I) {
    const Interval *Own = reaching(Parts, I.first);
    return Own && Own->first <= I.second;
  });
}

SmallVector<int64_t, 8> IntSet::members() const {
  SmallVector<int64_t, 8> Result;
  for (auto [Low, High] : Parts) {
    for (int64_t N = Low; N != High; ++N)
      Result.push_back(N);
    Result.push_back(High);
  }
  return Result;
}

IntSet IntSet::operator&(const IntSet &Other) const {
  IntSet Result;
  const auto *A = Parts.begin();
  const auto *B = Other.Parts.begin();
  while (A != Parts.end() && B != Other.Parts.end()) {
    int64_t Low = std::max(A->first, B->first);
    int64_t High = std::min(A->second, B->second);
    if (Low <= High)
      Result.Parts.emplace_back(Low, High);
    ++(A->second < B->second ? A : B);
  }
  return Result;
}

IntSet IntSet::operator|(const IntSet &Other) const {
  SmallVector<Interval, 8> Both(Parts.begin(), Parts.end());
  append_range(Both, Other.Parts);
  return of(Both);
}

IntSet IntSet::operator~() const {
  IntSet Result;
  int64_t Next = INT64_MIN;
  for (auto [Low, High] : Parts) {
    if (Low > Next)
      Result.Parts.emplace_back(Next, Low - 1);
    if (High == INT64_MAX)
      return Result;
    Next = High + 1;
  }
  Result.Parts.emplace_back(Next, INT64_MAX);
  return Result;
}

raw_ostream &operator<<(raw_ostream &OS, const IntSet &Values) {
  if (Values.empty() || Values == IntSet::all())
    return OS << (Values.empty() ? "none" : "any");
  interleave(
      Values.intervals(),
      [&](IntSet::Interval Part) {
        if (OS << Part.first; Part.second != Part.first)
          OS << ".." << Part.second;
      },
      [&] { OS << '|'; });
  return OS;
}

int64_t wrap(int64_t N, ValueType Type) {
  if (Type.Kind != Sort::Int || Type.Bits == 0 || Type.Bits >= 64)
    return N;
  auto Bits = static_cast<uint64_t>(N);
  return Type.Signed ? SignExtend64(Bits, Type.Bits)
                     : static_cast<int64_t>(Bits & maxUIntN(Type.Bits));
}

std::optional<int64_t> evaluate(BinaryOp Op, int64_t A, int64_t B,
                                ValueType Type) {
  auto UA = static_cast<uint64_t>(A);
  auto UB = static_cast<uint64_t>(B);
  auto Wrap = [&](auto N) { return wrap(static_cast<int64_t>(N), Type); };
  bool BadDivision = B == 0 || (A == INT64_MIN && B == -1);
  using enum BinaryOp;
  switch (Op) {
  case Add:
    return Wrap(UA + UB);
  case Sub:
    return Wrap(UA - UB);
  case Mul:
    return Wrap(UA * UB);
  case And:
    return Wrap(UA & UB);
  case Or:
    return Wrap(UA | UB);
  case Xor:
    return Wrap(UA ^ UB);
  case Div:
    if (BadDivision)
      break;
    return Type.Signed ? Wrap(A / B) : Wrap(UA / UB);
  case Rem:
    if (BadDivision)
      break;
    return Type.Signed ? Wrap(A % B) : Wrap(UA % UB);
  case Shl:
    if (UB >= 64)
      break;
    return Wrap(UA << UB);
  case Shr:
    if (UB >= 64)
      break;
    return Type.Signed ? Wrap(A >> UB) : Wrap(UA >> UB);
  case Eq:
    return A == B;
  case Ne:
    return A != B;
  case Lt:
    return A < B;
  case Le:
    return A <= B;
  case ULt:
    return UA < UB;
  case ULe:
    return UA <= UB;
  case Concat:
  case Compare:
    break;
  }
  return std::nullopt;
}

IntSet solveComparison(BinaryOp Op, bool Truth, bool ForLeft,
                       const IntSet &Other) {
  using enum BinaryOp;
  if (Other.empty())
    return {};
  if (Op == Eq || Op == Ne) {
    if (Truth == (Op == Eq))
      return Other;
    return Other.single() ? ~Other : IntSet::all();
  }
  bool Below = ForLeft == Truth;
  bool Strict = Truth == (Op == Lt || Op == ULt);
  bool Unsigned = Op == ULt || Op == ULe;
  // As unsigned numbers, the negative ones lie above all the others.
  if (Unsigned && Other.min() < 0)
    return Below || !Strict ? IntSet::all() : ~IntSet(0);
  int64_t Bound = Below ? Other.max() : Other.min();
  IntSet Result = Below ? IntSet(Unsigned ? 0 : INT64_MIN, Bound)
                        : IntSet(Bound, INT64_MAX);
  if (Unsigned && !Below)
    Result = Result | IntSet(INT64_MIN, -1);
  return Strict ? Result & ~IntSet(Bound) : Result;
}

static IntSet evaluateEach(BinaryOp Op, const IntSet &A, const IntSet &B,
                           ValueType Type) {
  SmallVector<IntSet::Interval, 16> Results;
  for (int64_t Right : B.members())
    for (int64_t Left : A.members()) {
      std::optional<int64_t> N = evaluate(Op, Left, Right, Type);
      if (!N)
        return IntSet::of(Type);
      Results.emplace_back(*N, *N);
    }
  return IntSet::of(Results);
}

/// A conversion keeps the gaps in a set, as when an enumeration becomes `int`.
static IntSet wrapAll(const IntSet &Values, ValueType Type) {
  IntSet Limits = IntSet::of(Type), Result;
  uint64_t Span = static_cast<uint64_t>(Limits.max()) - Limits.min();
  for (auto [Low, High] : Values.intervals()) {
    if (static_cast<uint64_t>(High) - Low >= Span)
      return Limits;
    int64_t First = wrap(Low, Type), Last = wrap(High, Type);
    Result = Result | (First <= Last ? IntSet(First, Last)
                                     : IntSet(First, Limits.max()) |
                                           IntSet(Limits.min(), Last));
  }
  return Result;
}

static IntSet evaluateBounds(BinaryOp Op, const IntSet &A, const IntSet &B,
                             ValueType Type) {
  int64_t Low = 0;
  int64_t High = 0;
  using enum BinaryOp;
  if (Op == Add && !AddOverflow(A.min(), B.min(), Low) &&
      !AddOverflow(A.max(), B.max(), High))
    return {Low, High};
  if (Op == Sub && !SubOverflow(A.min(), B.max(), Low) &&
      !SubOverflow(A.max(), B.min(), High))
    return {Low, High};
  if (Op == And && (A.min() >= 0 || B.min() >= 0))
    return {0, B.min() >= 0 ? B.max() : A.max()};
  if (Op == Rem && B.min() > 0)
    return {A.min() >= 0 || !Type.Signed ? 0 : 1 - B.max(), B.max() - 1};
  if ((Op == Div || Op == Shr) && A.min() >= 0 && B.min() >= 0)
    return {0, A.max()};
  return IntSet::all();
}

IntSet evaluate(BinaryOp Op, const IntSet &A, const IntSet &B, ValueType Type) {
  if (A.empty() || B.empty())
    return {};
  if (Op == BinaryOp::Eq)
    return {A.single() && A == B ? 1 : 0, A.intersects(B) ? 1 : 0};
  if (Op == BinaryOp::Lt)
    return {A.max() < B.min() ? 1 : 0, A.min() < B.max() ? 1 : 0};
  if (isComparison(Op))
    return {A.intersects(solveComparison(Op, false, true, B)) ? 0 : 1,
            A.intersects(solveComparison(Op, true, true, B)) ? 1 : 0};
  if ((A.hasAtMost(256) && B.single()) || (A.single() && B.hasAtMost(256)) ||
      (A.hasAtMost(8) && B.hasAtMost(8)))
    return evaluateEach(Op, A, B, Type);
  if (Op == BinaryOp::Add && B.single() == 0 && Type.Bits > 1)
    return wrapAll(A, Type);
  IntSet Limits = IntSet::of(Type);
  IntSet Result = evaluateBounds(Op, A, B, Type);
  return Limits.includes(Result) ? Result : Limits;
}

} // namespace fjcheck
