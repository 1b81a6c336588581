//===- Join.h - The union of two environments -------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_STATES_JOIN_H
#define FJCHECK_INFER_STATES_JOIN_H

#include "Infer/States/Memory.h"

namespace fjcheck {

struct Joined {
  State Result;
  /// When widening: Result is more general than the first operand.
  bool Grew = false;
};

/// The least environment that we can name which includes \p A and \p B: both
/// are walked together, and what they agree on is kept. Path is left to the
/// caller.
///
/// With \p WidenFrom, a range that grows jumps to its limit, so that repeated
/// joins end; the variables from that id on are those that such joins made.
Joined join(World &W, Memory &Mem, Scalars &Symbols, const State &A,
            const State &B, std::optional<SymId> WidenFrom = std::nullopt);

/// How much two environments must share to be joined.
enum class Likeness : uint8_t { Constants, Classes, Registers, Nothing };

/// Equal for environments that are alike.
uint64_t shape(const Memory &Mem, const State &S, Likeness Level);

} // namespace fjcheck

#endif // FJCHECK_INFER_STATES_JOIN_H
