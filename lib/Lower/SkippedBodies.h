//===- SkippedBodies.h - What need not be parsed ----------------*- C++ -*-===//
//
// Much of a parse goes to the standard library's code for numbers, texts and
// streams, which Lower does not look into unless it is given the user's types.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_LOWER_SKIPPEDBODIES_H
#define FJCHECK_LOWER_SKIPPEDBODIES_H

#include "clang/Basic/SourceLocation.h"
#include "llvm/ADT/DenseMap.h"
#include <vector>

namespace clang {
class ASTContext;
class Decl;
class FunctionDecl;
} // namespace clang

namespace fjcheck {

/// Guesses which bodies the parser may skip, and then checks the guesses.
class SkippedBodies {
public:
  bool shouldSkip(const clang::Decl *D);
  /// Clang hands each instance of a function template over as a top-level one.
  void noteTopLevel(const clang::Decl *D);
  /// Whether the unit would lower differently with a body that was skipped.
  bool areMissed(clang::ASTContext &Context) const;

private:
  llvm::DenseMap<clang::FileID, bool> IsSkipped;
  std::vector<const clang::FunctionDecl *> Functions;
};

} // namespace fjcheck

#endif // FJCHECK_LOWER_SKIPPEDBODIES_H
