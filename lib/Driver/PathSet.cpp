//===- PathSet.cpp - Files and folders, however spelled -------------------===//

#include "Driver/PathSet.h"
#include "Driver/SourceFiles.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace fjcheck {

std::string realPath(StringRef Path) {
  if (SmallString<256> Real; !sys::fs::real_path(Path, Real))
    return std::string(Real);
  // The file does not exist, but its folder may.
  std::string Absolute = normalPath(Path);
  StringRef Folder = sys::path::parent_path(Absolute);
  if (Folder.empty())
    return Absolute;
  SmallString<256> Result(realPath(Folder));
  sys::path::append(Result, sys::path::filename(Absolute));
  return std::string(Result);
}

bool isWildcard(StringRef Path) {
  return Path.find_first_of("*?") != StringRef::npos && !sys::fs::exists(Path);
}

PathSet::PathSet(ArrayRef<std::string> Paths) {
  for (StringRef Path : Paths)
    if (!Path.empty())
      insert(Path);
}

void PathSet::insert(StringRef Path) {
  Answers.clear();
  if (!isWildcard(Path)) {
    Members.insert(realPath(Path));
    return;
  }
  // A GlobPattern would read more than these two into the names of folders.
  std::string Pattern;
  for (char C : realPath(Path))
    Pattern += C == '*' ? ".*" : C == '?' ? "." : Regex::escape({&C, 1});
  Wildcards.emplace_back("^" + Pattern + "$");
}

bool PathSet::contains(StringRef File) const {
  if (File.empty() || (Members.empty() && Wildcards.empty()))
    return false;
  auto [Answer, IsNew] = Answers.try_emplace(File, false);
  if (!IsNew)
    return Answer->second;
  // A folder holds the links in it, wherever they lead.
  for (const std::string &Spelling : {realPath(File), normalPath(File)})
    for (StringRef Path = Spelling; !Path.empty();
         Path = sys::path::parent_path(Path))
      if (Members.contains(Path) ||
          any_of(Wildcards, [&](const Regex &R) { return R.match(Path); }))
        return Answer->second = true;
  return false;
}

} // namespace fjcheck
