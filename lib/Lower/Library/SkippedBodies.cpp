//===- SkippedBodies.cpp - What need not be parsed ------------------------===//

#include "Lower/Decls/Unit.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Lower.h"
#include "clang/Basic/SourceManager.h"

using namespace clang;

namespace fjcheck {

/// Whether \p Path is a standard header that has little to do with classes.
static bool isAboutScalars(StringRef Path) {
  static constexpr StringRef Topics[] = {
      "atomic_base", "bitset",  "bvector", "char",   "chrono", "codecvt",
      "complex",     "fs_",     "ios",     "locale", "math",   "random",
      "regex",       "specfun", "stream",  "string", "tr1/",   "valarray"};
  if (Path.ends_with("intrin.h"))
    return true;
  StringRef Header = Path.rsplit("/c++/").second;
  return llvm::any_of(Topics,
                      [&](StringRef Topic) { return Header.contains(Topic); });
}

bool SkippedBodies::shouldSkip(const Decl *D) {
  const SourceManager &Sources = D->getASTContext().getSourceManager();
  SourceLocation Loc = Sources.getExpansionLoc(D->getLocation());
  auto [It, IsNew] = IsSkipped.try_emplace(Sources.getFileID(Loc));
  if (IsNew)
    It->second = lowering::isInSystemHeader(Sources, Loc) &&
                 isAboutScalars(Sources.getFilename(Loc));
  const FunctionDecl *F = D->getAsFunction();
  if (!F || !It->second)
    return false;
  // Strings are often made of the user's views and iterators.
  if (F->getDescribedFunctionTemplate() && isa<CXXMethodDecl>(F) &&
      Sources.getFilename(Loc).contains("basic_string."))
    return false;
  if (!F->isTemplated())
    Functions.push_back(F);
  return true;
}

void SkippedBodies::noteTopLevel(const Decl *D) {
  if (const auto *F = dyn_cast<FunctionDecl>(D);
      F && F->hasSkippedBody() && F->isTemplateInstantiation())
    Functions.push_back(F);
}

bool SkippedBodies::areMissed(ASTContext &Context) const {
  Program Scratch;
  lowering::Unit U(Context, Scratch, /*IsLazy=*/true);
  return llvm::any_of(Functions, [&](const FunctionDecl *F) {
    return F->hasSkippedBody() &&
           (F->isUsed() || F->isTemplateInstantiation()) &&
           treatmentOf(U, F) != lowering::Treatment::Closed;
  });
}

} // namespace fjcheck
