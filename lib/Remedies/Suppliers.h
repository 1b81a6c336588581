//===- Suppliers.h - The code that supplies a cast's operand ----*- C++ -*-===//
//
// A signature tells the engine nothing that it can infer. So it proves a cast
// only at the edges of what is followed: the parameter of an entry point, the
// result of a function without a body, a field that is written as bytes.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_REMEDIES_SUPPLIERS_H
#define FJCHECK_REMEDIES_SUPPLIERS_H

#include "Infer/Program/Judgement.h"
#include "Remedies/Inflows.h"

namespace fjcheck {

struct Supply {
  /// What signatures would have to say. None if no true ones would help.
  std::vector<Requirement> Needed;
  /// The stores and bodies that they leave in doubt, or else what rules
  /// signatures out.
  std::vector<Step> Doubts;
};

/// Follows the operand of \p Cast back to where it comes from.
Supply traceSupply(TypedProgram &Typed, Inflows &Flows, Place Cast);

} // namespace fjcheck

#endif // FJCHECK_REMEDIES_SUPPLIERS_H
