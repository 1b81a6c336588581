//===- Lambda.h - Guarded types for λ-terms ---------------------*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_GUARDED_LAMBDA_H
#define FJCHECK_CALCULUS_GUARDED_LAMBDA_H

#include "Calculus/Guarded/Unifier.h"
#include "llvm/Support/Error.h"

namespace fjcheck::fj {

/// M ::= x | λx.M | M N
struct LambdaTerm {
  /// The variable, or the one bound; empty for an application.
  std::string Name;
  std::vector<LambdaTerm> Parts;
};

/// Parses `\x y. x (y y)` or `λxy.x(yy)`: a variable is one letter, then any
/// digits. Fails with a SyntaxError.
llvm::Expected<LambdaTerm> parseLambda(llvm::StringRef Text);

/// Type(M), or nothing if the algorithm fails.
std::optional<GuardedTyping>
inferLambda(TypeContext &Types, const LambdaTerm &M, UnifierBudget &Budget);

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_GUARDED_LAMBDA_H
