//===- KnownFunctions.h - Library code that does less -----------*- C++ -*-===//
//
// A library function that is neither lowered nor modelled may do anything. The
// exceptions are those that the compiler's attributes vouch for, and the rows
// of one table.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_LOWER_LIBRARY_KNOWNFUNCTIONS_H
#define FJCHECK_LOWER_LIBRARY_KNOWNFUNCTIONS_H

#include "Lower/Body/CallInfo.h"
#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

/// What is known of a call. Unless it may do Anything, it keeps no pointer and
/// runs none of the user's code.
struct Behaviour {
  enum Effect : uint8_t {
    Reads,
    /// It writes through the operands that are not `const`.
    Writes,
    /// The same, and what it writes are inputs of the program.
    Scans,
    Anything,
  };
  enum Outcome : uint8_t {
    Unknown,
    Input,     ///< An input of the program.
    Natural,   ///< An input that is not negative.
    Character, ///< An input that is an `unsigned char`, or EOF.
    Parsed,    ///< An input if the first operand is one.
    Unstable,  ///< An address whose contents any other call may change.
  };

  Effect Does = Anything;
  Outcome Gives = Unknown;
  /// It reads or writes a stream, whose buffer may be the user's.
  bool UsesStream = false;
  /// It only reads through its variable arguments.
  bool SparesVariadics = false;
};

Behaviour behaviourOf(Unit &U, const CallInfo &Call);

/// Whether a T holds no pointer to anything but what it owns.
bool isSelfContained(Unit &U, QualType T);

/// Whether \p T is a stream of C or of C++, or leads to one.
bool isAnyStream(QualType T);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_LIBRARY_KNOWNFUNCTIONS_H
