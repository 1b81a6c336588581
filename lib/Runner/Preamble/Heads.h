//===- Heads.h - Which headers a file comes to first ------------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_PREAMBLE_HEADS_H
#define FJCHECK_RUNNER_PREAMBLE_HEADS_H

#include "Runner/Preamble/Header.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/StringMap.h"
#include <vector>

namespace clang {
class CompilerInvocation;
} // namespace clang

namespace fjcheck {

/// Reads the directives before the first code in each file, once, and evaluates
/// none of them. So its answers are cheap, and may be wrong.
class HeadScanner {
public:
  struct File {
    Header As;
    std::string Path;
    bool IsSystem = false, IsRead = false;
    bool IsGuarded = false, HasCode = false;
    /// What its head includes, and whether only under a condition.
    std::vector<std::pair<File *, bool>> Includes;
  };
  struct Candidate {
    const File *Header = nullptr;
    /// It is standard, and stands at an unknown place or inside another such.
    bool IsLoose = false;
  };

  explicit HeadScanner(const clang::CompilerInvocation &Invocation);

  /// The headers that the file at \p Path is sure to include, in the order in
  /// which they end. The user's are listed only until other code comes between.
  std::vector<Candidate> candidatesOf(llvm::StringRef Path);

  /// A guess at how many tokens \p F adds to a parse.
  size_t tokensIn(const File &F);

private:
  struct Folder {
    std::string Path;
    bool IsSystem = false, IsForQuotes = false;
  };
  struct Walk;

  File &fileAt(llvm::StringRef Path, Header As, bool IsSystem);
  File *find(llvm::StringRef Name, bool IsAngled, const File &From);
  void read(File &F);
  void visit(File &F, bool IsInOrder, Walk &So);

  const clang::CompilerInvocation &Invocation;
  std::vector<Folder> SearchPath;
  llvm::StringMap<File> Files;
  llvm::StringMap<File *> ByName;
  llvm::DenseMap<const File *, size_t> Tokens;
};

} // namespace fjcheck

#endif // FJCHECK_RUNNER_PREAMBLE_HEADS_H
