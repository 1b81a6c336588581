//===- Atom.h - Constants that are not numbers ------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_PROGRAM_ATOM_H
#define FJCHECK_INFER_PROGRAM_ATOM_H

#include <cstdint>
#include <optional>

namespace fjcheck {

/// Texts, functions and members are integer constants, each kind in a range of
/// its own. So their unions, and tests on them, need no rules of their own.
enum class Atom : uint8_t { Text, Function, Selector, Field };

inline int64_t encode(Atom Kind, uint32_t Index) {
  return (int64_t{0x7A5C3E00} + static_cast<int64_t>(Kind)) << 32 | Index;
}

inline std::optional<uint32_t> decode(Atom Kind, int64_t N) {
  auto Index = static_cast<uint32_t>(N);
  return encode(Kind, Index) == N ? std::optional(Index) : std::nullopt;
}

} // namespace fjcheck

#endif // FJCHECK_INFER_PROGRAM_ATOM_H
