//===- Addresses.h - Where addresses go that no type follows ----*- C++ -*-===//
//
// A store through a `void *`, an integer or a `const` pointer names no field,
// and a library's call of a function pointer names no function. To find what
// they may reach, addresses are followed without regard to order: through
// registers, fields, memory, arguments, results, and whatever lets them escape.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_PROGRAM_ADDRESSES_H
#define FJCHECK_INFER_PROGRAM_ADDRESSES_H

#include "Infer/Program/Hierarchy.h"
#include "llvm/ADT/BitVector.h"

namespace fjcheck {

struct AddressFates {
  /// The classes whose bytes may be written, each with the sort that may be:
  /// Int or Pointer.
  std::vector<std::pair<ClassId, Sort>> Overwritten;
  /// The casts that may make an object of bytes which were written there.
  std::vector<std::pair<const Instr *, Sort>> Forged;
  /// The fields that may be written through their addresses.
  std::vector<FieldId> Written;
  /// The classes in whose storage another object may be built.
  std::vector<ClassId> Reused;
  /// The fields that other units could write in one of these ways.
  std::vector<FieldId> Lent;
  /// The functions that may get into a library's hands.
  std::vector<FunctionId> Leaked;
};

/// \p InLibraryHands has the fields that a library may read and set.
AddressFates followAddresses(const Program &P, Hierarchy &H,
                             const llvm::BitVector &InLibraryHands);

} // namespace fjcheck

#endif // FJCHECK_INFER_PROGRAM_ADDRESSES_H
