//===- StandIns.h - Code that stands in for a library's ---------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_STANDINS_H
#define FJCHECK_CONTRACTS_CHECK_STANDINS_H

#include "Contracts/Check/Scope.h"

namespace fjcheck {

/// Adds the classes of \p Library that derive from those of \p P.
void importClasses(Program &P, const Contract &Library);

/// Gives bodies to the constructors and constant virtual functions of
/// \p Library that \p P only declares, and tags to the classes it imported.
void importBodies(Program &P, Scope &Names, const Contract &Library);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_STANDINS_H
