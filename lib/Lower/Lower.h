//===- Lower.h - From Clang's AST to Core -----------------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_LOWER_H
#define FJCHECK_LOWER_LOWER_H

#include "Core/Program.h"

namespace clang {
class ASTContext;
} // namespace clang

namespace fjcheck {

/// What a unit is lowered for. Each needs more than the one before.
enum class Purpose : uint8_t {
  Faults,   ///< The main file, the functions with sites, and what they reach.
  Verdicts, ///< All of the user's code, if there is a site.
  Storing,  ///< All of it in any case: it will be linked, stored or printed.
};

/// Lowers a C++ unit that has no errors. Library code is lowered only where the
/// user's reaches it. The AST is left as it is, so the compiler's output does
/// not change.
Program lower(clang::ASTContext &Context, Purpose For);

} // namespace fjcheck

#endif // FJCHECK_LOWER_LOWER_H
