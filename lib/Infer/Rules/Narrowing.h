//===- Narrowing.h - What a fact says of its variables ----------*- C++ -*-===//
//
// A tag is a variable that is linked to the object it was read from. Narrowing
// the tag leaves the record types that allow its value, and those narrow the
// object's other fields in turn.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_RULES_NARROWING_H
#define FJCHECK_INFER_RULES_NARROWING_H

#include "Infer/Rules/Context.h"

namespace fjcheck::typing {

/// What the class typings say of the result of the Linked fact \p F.
Type observe(Context &C, const Environment &E, const Fact &F);

/// Narrows \p E to where \p V is also a \p To; false if that is nowhere.
[[nodiscard]] bool assume(Context &C, Environment &E, VarId V, Type To,
                          const Location *Guard = nullptr);
/// The same for the stages of \p V.
[[nodiscard]] bool assumeStages(Context &C, Environment &E, VarId V,
                                TargetsId Stages);
/// Draws what follows from the facts that mention \p Changed.
[[nodiscard]] bool propagate(Context &C, Environment &E,
                             llvm::ArrayRef<VarId> Changed);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_NARROWING_H
