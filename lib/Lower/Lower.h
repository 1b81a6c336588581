//===- Lower.h - From Clang's AST to Core -----------------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_LOWER_H
#define FJCHECK_LOWER_LOWER_H

#include "Core/Program.h"

namespace clang {
class ASTContext;
} // namespace clang

namespace fjcheck {

struct LowerOptions {
  /// Lower the unit even if it has nothing to judge, since it will be linked,
  /// stored or printed.
  bool Everything = false;
};

/// Lowers a C++ unit that has no errors. Every function outside system headers
/// is lowered, and library code only where they reach it. The AST is left as it
/// is, so the compiler's output does not change.
Program lower(clang::ASTContext &Context, const LowerOptions &Options);

} // namespace fjcheck

#endif // FJCHECK_LOWER_LOWER_H
