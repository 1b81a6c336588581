//===- Lower.h - From Clang's AST to Core -----------------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_LOWER_H
#define FJCHECK_LOWER_LOWER_H

#include "Core/Program.h"
#include "clang/Basic/SourceLocation.h"
#include "llvm/ADT/DenseMap.h"

namespace clang {
class ASTContext;
class Decl;
class FunctionDecl;
} // namespace clang

namespace fjcheck {

/// What a unit is lowered for. Each needs more than the one before.
enum class Purpose : uint8_t {
  Faults,   ///< The main file, the functions with sites, and what they reach.
  Verdicts, ///< All of the user's code, if there is a site.
  Storing,  ///< All of it in any case: it will be linked, stored or printed.
};

/// Gives the name by which a unit is to know the file at a path.
using FileNamer =
    llvm::function_ref<std::string(llvm::StringRef Path, bool IsSystemHeader)>;

/// Lowers a C++ unit that has no errors. Library code is lowered only where the
/// user's reaches it. The AST is left as it is, so the compiler's output does
/// not change. Without \p Name, files are known by their absolute paths.
Program lower(clang::ASTContext &Context, Purpose For, FileNamer Name = {});

/// Much of a parse goes to the standard library's code for numbers, texts and
/// streams, which is not lowered unless it is given the user's types. This
/// guesses which bodies the parser may skip, and then checks the guesses.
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

#endif // FJCHECK_LOWER_LOWER_H
