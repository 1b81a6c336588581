//===- Guards.h - A test of a class, as C++ ---------------------*- C++ -*-===//

#ifndef FJCHECK_REMEDIES_GUARDS_H
#define FJCHECK_REMEDIES_GUARDS_H

#include "Remedies/CastText.h"
#include "Remedies/ClassTests.h"
#include "Remedies/Remedy.h"

namespace fjcheck {

/// What is known of a cast's operand, besides its text.
struct OperandTraits {
  bool MayBeNull = true;
  /// To read it twice may give two values, as far as the engine can tell.
  bool IsFickle = false;
};

/// The guard that applies \p Test to the operand of a cast to \p Class, which
/// is \p Written so if that is known.
GuardText writeGuard(const ClassTest &Test,
                     const std::optional<CastText> &Written,
                     llvm::StringRef Class, OperandTraits Operand);

/// The guard under which an `any` or a `variant` has what \p Written takes out.
GuardText writeAlternativeGuard(CastText Written);

} // namespace fjcheck

#endif // FJCHECK_REMEDIES_GUARDS_H
