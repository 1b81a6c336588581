//===- Nominal.h - The type system of Featherweight Java --------*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_NOMINAL_H
#define FJCHECK_CALCULUS_NOMINAL_H

#include "Calculus/ClassTable.h"

namespace fjcheck::fj {

/// Checks that every body has its declared type. A failure is a SyntaxError at
/// the term at fault.
llvm::Error checkNominal(const ClassTable &Classes);

/// The least class or primitive that \p E has. The types of \p Env are classes
/// and primitives.
llvm::Expected<llvm::StringRef> inferNominal(const ClassTable &Classes,
                                             const Environment &Env, TermRef E);

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_NOMINAL_H
