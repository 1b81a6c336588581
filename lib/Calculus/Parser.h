//===- Parser.h - Reads FJ¢ -------------------------------------*- C++ -*-===//
//
// Every failure is a SyntaxError. Offsets count from the start of the source,
// plus a base that lets a caller tell several sources apart.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CALCULUS_PARSER_H
#define FJCHECK_CALCULUS_PARSER_H

#include "Calculus/ClassTable.h"

namespace fjcheck::fj {

/// The version of the .fj format, which a file may state as `fj 1;`.
constexpr unsigned FormatVersion = 1;

/// Defines the classes of \p Source in \p Ctx, and returns its expression, or
/// null if it has none. The expression may have free variables.
llvm::Expected<TermRef> parseProgram(Context &Ctx, llvm::StringRef Source);

/// Parses a well-formed expression over the classes of \p Ctx.
llvm::Expected<TermRef> parseExpression(Context &Ctx, llvm::StringRef Source,
                                        uint32_t Base = 0);

/// Parses `x: T, y: U`. A variable with no type has `omega`.
llvm::Expected<Environment> parseEnvironment(Context &Ctx,
                                             llvm::StringRef Source);

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_PARSER_H
