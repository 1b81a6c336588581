//===- Folders.cpp - The source files in a folder -------------------------===//

#include "Runner/Folders.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include <set>

using namespace llvm;

namespace fjcheck {

bool isCxxSource(StringRef Path) {
  return is_contained(
      {".cpp", ".cc", ".cxx", ".c++", ".cp", ".C", ".CPP", ".cppm"},
      sys::path::extension(Path));
}

static bool isOtherSource(StringRef Path) {
  return is_contained({".c", ".m", ".mm", ".cu", ".hip", ".s", ".S"},
                      sys::path::extension(Path));
}

static Error collectSources(StringRef Folder,
                            std::set<sys::fs::UniqueID> &Visited,
                            std::vector<std::string> &Sources) {
  std::vector<std::string> Entries;
  std::error_code Failure;
  for (sys::fs::directory_iterator It(Folder, Failure), End;
       !Failure && It != End; It.increment(Failure))
    Entries.push_back(It->path());
  if (Failure)
    return createStringError("cannot read '" + Folder +
                             "': " + Failure.message());
  sort(Entries);
  for (std::string &Path : Entries) {
    StringRef Name = sys::path::filename(Path);
    if (Name.starts_with(".") || Name == "CMakeFiles")
      continue;
    sys::fs::file_status Status;
    bool Exists = !sys::fs::status(Path, Status);
    bool IsFolder = sys::fs::is_directory(Status);
    if (!IsFolder && !isCxxSource(Path) && !isOtherSource(Path))
      continue;
    // Links may lead to one place twice, or in a circle.
    if (Exists && !Visited.insert(Status.getUniqueID()).second)
      continue;
    if (!IsFolder)
      Sources.push_back(std::move(Path));
    else if (Error E = collectSources(Path, Visited, Sources))
      return E;
  }
  return Error::success();
}

Expected<std::vector<std::string>> sourcesIn(StringRef Folder) {
  std::set<sys::fs::UniqueID> Visited;
  if (sys::fs::UniqueID Root; !sys::fs::getUniqueID(Folder, Root))
    Visited.insert(Root);
  std::vector<std::string> Sources;
  if (Error E = collectSources(Folder, Visited, Sources))
    return std::move(E);
  return Sources;
}

} // namespace fjcheck
