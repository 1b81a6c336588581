//===- Reservations.h - The tags that guards rest on ------------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_EXPORT_RESERVATIONS_H
#define FJCHECK_CONTRACTS_EXPORT_RESERVATIONS_H

#include "Contracts/Check/Draft.h"
#include "Contracts/Export/Library.h"

namespace fjcheck {

/// A `reserves` clause: a From is a To, if it has one of Values for Key.
struct Reservation {
  ClassId From, To;
  /// With none, every From is a To.
  std::optional<TagKey> Key;
  IntSet Values;
};

/// Adds a clause for each cast that is proved by a tag, or because its operand
/// can have no other class.
std::vector<Reservation> reserveTags(Draft &Out, const JudgedLibrary &Library);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_EXPORT_RESERVATIONS_H
