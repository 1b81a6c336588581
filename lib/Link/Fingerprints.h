//===- Fingerprints.h - Whether two definitions are the same ----*- C++ -*-===//

#ifndef FJCHECK_LINK_FINGERPRINTS_H
#define FJCHECK_LINK_FINGERPRINTS_H

#include "Core/Schema.h"

namespace fjcheck {

/// Hashes of one unit's definitions that leave out ids and places, so that
/// other units give the same definition the same hash.
class Fingerprints {
public:
  explicit Fingerprints(const Program &Unit);

  /// Of a defined class: its bases, fields and virtual functions.
  uint64_t of(ClassId C);
  /// What every release's lowering agrees on: the user's bases and the virtual
  /// functions.
  uint64_t outline(ClassId C) const;
  uint64_t of(const Function &F) const;

private:
  template <typename T> struct KeyHashes : std::vector<uint64_t> {};
  template <typename T> uint64_t key(Id<T> Self) const;
  uint64_t of(ValueType Type) const;

  const Program &Unit;
  /// Each is made when it is first needed.
  mutable PerEntity<KeyHashes> Keys;
  std::vector<uint64_t> Classes;
};

} // namespace fjcheck

#endif // FJCHECK_LINK_FINGERPRINTS_H
