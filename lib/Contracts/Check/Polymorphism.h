//===- Polymorphism.h - Claims with type variables --------------*- C++ -*-===//
//
// `('a) -> 'a` says that the result derives from every class that the argument
// does. A body's arrows can show this for all classes at once, and a call can
// take the class from its argument.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CONTRACTS_CHECK_POLYMORPHISM_H
#define FJCHECK_CONTRACTS_CHECK_POLYMORPHISM_H

#include "Contracts/Check/Claim.h"
#include "Infer/Program/Options.h"

namespace fjcheck {

/// Sets IsGeneric in those of \p All whose variables need no instances: each
/// body that must keep the claim is shown to by its arrows.
void markGeneric(const Program &P, Scope &Names,
                 llvm::MutableArrayRef<Claim> All, const InferOptions &Options);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_POLYMORPHISM_H
