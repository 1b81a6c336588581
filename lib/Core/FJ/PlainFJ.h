//===- PlainFJ.h - Core as plain FJ, where it is ----------------*- C++ -*-===//

#ifndef FJCHECK_CORE_FJ_PLAINFJ_H
#define FJCHECK_CORE_FJ_PLAINFJ_H

#include "Core/Program.h"
#include "llvm/Support/raw_ostream.h"

namespace fjcheck {

/// Prints \p P as plain FJ¢ with casts if all of it can be said so: single
/// inheritance, fields that only constructors set, and bodies that are one
/// expression. Otherwise prints it in the extended syntax.
void emitFJ(const Program &P, llvm::raw_ostream &OS);

} // namespace fjcheck

#endif // FJCHECK_CORE_FJ_PLAINFJ_H
