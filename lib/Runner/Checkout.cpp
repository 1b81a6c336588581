//===- Checkout.cpp - Where a project lies on this machine ----------------===//

#include "Runner/Checkout.h"
#include "Driver/SourceFiles.h"
#include "Runner/Commands.h"
#include "Support/Files.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace fjcheck {

/// A mark is this and the digit of a root. Twice, it stands for itself.
static constexpr char Mark = '\1';

/// The deepest folder that holds the sources which are not generated.
static std::string commonSourceFolder(const std::string &Build,
                                      const Commands &Inputs) {
  std::vector<std::string> Folders;
  for (const Command &C : concat<const Command>(Inputs.Compile, Inputs.Context))
    if (!liesIn(C.File, Build))
      Folders.emplace_back(sys::path::parent_path(C.File));
  return Folders.empty() ? Build : commonFolder(Folders).str();
}

/// It should stay the same as files come and go.
static std::string topOfProject(const std::string &Build, StringRef Sources) {
  if (sys::fs::exists(inFolder(Build, "CMakeCache.txt")))
    return outOfBuild(Build);
  StringRef Parent = sys::path::parent_path(Build);
  bool HoldsBoth = Sources != Build && Parent != "/" && liesIn(Sources, Parent);
  return (HoldsBoth ? Parent : Sources).str();
}

static StringRef topOfRepository(StringRef Sources) {
  for (StringRef Above : foldersFrom(Sources))
    if (sys::fs::exists(inFolder(Above, ".git")) ||
        sys::fs::exists(inFolder(Above, ".hg")))
      return Above;
  return {};
}

Checkout::Checkout(const Commands &Inputs) {
  std::string Build = normalPath(Inputs.Folder.empty() ? "." : Inputs.Folder);
  std::string Sources = commonSourceFolder(Build, Inputs);
  std::string Project = topOfProject(Build, Sources);
  StringRef Repository = topOfRepository(Sources);
  Roots = {Build, Project, Repository.empty() ? Project : Repository.str()};
  Roots.push_back(commonFolder(Roots).str());
  for (std::string &Root : Roots)
    Root.resize(StringRef(Root).rtrim('/').size());
}

static bool isInName(char C) {
  return isAlnum(C) || !isASCII(C) || StringRef("_-+.~@").contains(C);
}

/// Whether a path in \p Text starts with \p Root, at \p At. A flag such as `-I`
/// may come before it, but no folder.
static bool startsPath(StringRef Text, size_t At, StringRef Root) {
  StringRef Rest = Text.drop_front(At);
  if (Root.empty() || !Rest.consume_front(Root) ||
      (!Rest.empty() && isInName(Rest.front())))
    return false;
  size_t Start = At;
  while (Start && isInName(Text[Start - 1]))
    --Start;
  return Start == At ||
         (Text[Start] == '-' && (!Start || Text[Start - 1] != '/'));
}

std::string Checkout::portable(StringRef Text) const {
  if (!Text.contains('/') && !Text.contains(Mark))
    return Text.str();
  std::string Result;
  Result.reserve(Text.size());
  for (size_t At = 0; At != Text.size();) {
    const std::string *Longest = nullptr;
    if (Text[At] == '/')
      for (const std::string &Root : Roots)
        if ((!Longest || Root.size() > Longest->size()) &&
            startsPath(Text, At, Root))
          Longest = &Root;
    if (Longest) {
      Result += {Mark, static_cast<char>('0' + (Longest - Roots.begin()))};
      At += Longest->size();
    } else {
      Result.append(Text[At] == Mark ? 2 : 1, Text[At]);
      ++At;
    }
  }
  return Result;
}

std::string Checkout::local(StringRef Text) const {
  std::string Result;
  for (size_t At = 0; (At = Text.find(Mark)) < Text.size() - !Text.empty();
       Text = Text.drop_front(At + 2)) {
    Result += Text.take_front(At);
    size_t Root = Text[At + 1] - '0';
    Result += Root < Roots.size() ? StringRef(Roots[Root]) : Text.substr(At, 1);
  }
  return Result += Text;
}

std::string Checkout::rootsIn(StringRef Text) const {
  std::string Found;
  // Most often the last root starts the others, and one search will do.
  if (Roots.empty() || !Text.contains(Roots.back()))
    return Found;
  for (StringRef Root : Roots)
    for (size_t At = 0;
         !Root.empty() && (At = Text.find(Root, At)) != StringRef::npos; ++At)
      if (startsPath(Text, At, Root)) {
        Found += Root;
        break;
      }
  return Found;
}

} // namespace fjcheck
