//===- IntSet.h - Sets of integers ------------------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_PROGRAM_INTSET_H
#define FJCHECK_INFER_PROGRAM_INTSET_H

#include "Core/Instr.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/raw_ostream.h"
#include <optional>

namespace fjcheck {

/// The type of an integer: a union of constants, kept as closed intervals.
class IntSet {
public:
  using Interval = std::pair<int64_t, int64_t>;

  IntSet() = default;
  explicit IntSet(int64_t N) : Parts{{N, N}} {}
  IntSet(int64_t Low, int64_t High);
  static IntSet all() { return {INT64_MIN, INT64_MAX}; }
  static IntSet of(ValueType Type);
  static IntSet of(llvm::SmallVectorImpl<Interval> &Unordered);

  bool empty() const { return Parts.empty(); }
  int64_t min() const { return Parts.front().first; }
  int64_t max() const { return Parts.back().second; }
  std::optional<int64_t> single() const {
    return !empty() && min() == max() ? std::optional(min()) : std::nullopt;
  }
  bool hasAtMost(uint64_t Count) const;
  bool contains(int64_t N) const;
  bool includes(const IntSet &Other) const;
  bool intersects(const IntSet &Other) const;
  llvm::ArrayRef<Interval> intervals() const { return Parts; }
  /// Every member; the caller has checked that there are few.
  llvm::SmallVector<int64_t, 8> members() const;

  IntSet operator&(const IntSet &Other) const;
  IntSet operator|(const IntSet &Other) const;
  IntSet operator~() const;
  friend bool operator==(const IntSet &, const IntSet &) = default;

private:
  llvm::SmallVector<Interval, 2> Parts;
};

llvm::raw_ostream &operator<<(llvm::raw_ostream &OS, const IntSet &Values);

/// \p N as a value of \p Type.
int64_t wrap(int64_t N, ValueType Type);

/// `A op B` as a value of \p Type, unless it is undefined or is about texts.
std::optional<int64_t> evaluate(BinaryOp Op, int64_t A, int64_t B,
                                ValueType Type);

/// A superset of the results of `A op B`.
IntSet evaluate(BinaryOp Op, const IntSet &A, const IntSet &B, ValueType Type);

inline bool isComparison(BinaryOp Op) {
  return Op >= BinaryOp::Eq && Op <= BinaryOp::ULe;
}

/// A superset of the values that one operand of a comparison may have, if the
/// comparison gives \p Truth and the other operand is in \p Other.
IntSet solveComparison(BinaryOp Op, bool Truth, bool ForLeft,
                       const IntSet &Other);

} // namespace fjcheck

#endif // FJCHECK_INFER_PROGRAM_INTSET_H
