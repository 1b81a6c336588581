//===- Uses.h - The declarations that some code relies on -------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_PREAMBLE_USES_H
#define FJCHECK_RUNNER_PREAMBLE_USES_H

#include "llvm/ADT/STLFunctionalExtras.h"

namespace clang {
class Decl;
} // namespace clang

namespace fjcheck {

/// Calls \p Visit on what \p D would mean something else without: what it
/// names or declares again, the classes that it needs whole, and the functions
/// that a call in a template may come to.
void forEachUse(const clang::Decl *D,
                llvm::function_ref<void(const clang::Decl *)> Visit);

} // namespace fjcheck

#endif // FJCHECK_RUNNER_PREAMBLE_USES_H
