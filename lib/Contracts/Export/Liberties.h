//===- Liberties.h - What a client may do to classes ------------*- C++ -*-===//
//
// A contract accepts any subclass and any store that its class clauses do not
// speak of. So the library is typed together with a client that takes all those
// liberties, and each one that lets a cast fail is withdrawn by a `sealed`.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CONTRACTS_EXPORT_LIBERTIES_H
#define FJCHECK_CONTRACTS_EXPORT_LIBERTIES_H

#include "Contracts/Export/Failures.h"
#include "Contracts/Export/Reservations.h"

namespace fjcheck {

/// \p Out has all its other clauses. Fails if the checker rejects a typing.
llvm::Error sealClasses(Draft &Out, const JudgedLibrary &Library,
                        const FailureClauses &Covered,
                        llvm::ArrayRef<Reservation> Reserved);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_EXPORT_LIBERTIES_H
