//===- Verifier.h - Whether a program is well formed ------------*- C++ -*-===//

#ifndef FJCHECK_CORE_VERIFIER_H
#define FJCHECK_CORE_VERIFIER_H

#include "Core/Program.h"
#include "llvm/Support/Error.h"

namespace fjcheck {

/// Checks what the later phases take for granted: every id, register and block
/// exists, each instruction has its operands, and no class contains itself.
llvm::Error verify(const Program &P);

/// The part of `verify` that linking well-formed units can break.
llvm::Error verifyClassNesting(const Program &P);

} // namespace fjcheck

#endif // FJCHECK_CORE_VERIFIER_H
