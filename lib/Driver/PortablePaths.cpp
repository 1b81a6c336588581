//===- PortablePaths.cpp - Paths in a unit that may be moved --------------===//

#include "Driver/PortablePaths.h"
#include "Core/Locations.h"
#include "Driver/SourceFiles.h"
#include "Support/Files.h"
#include "clang/Basic/LangOptions.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace fjcheck {

static void renameFiles(Program &P,
                        function_ref<std::string(StringRef)> Rename) {
  DenseMap<StringId, StringId> Renamed;
  auto Visit = [&](Location &Loc) {
    if (!Loc)
      return;
    auto [It, IsNew] = Renamed.try_emplace(Loc.File);
    if (IsNew)
      It->second = P.intern(Rename(P.str(Loc.File)));
    Loc.File = It->second;
  };
  forEachLocation(P, Visit);
}

/// The checkout or the outermost build that holds \p Folder, or else itself. A
/// build may run its compilers in many folders, but they agree on this one.
static std::string topOfBuild(StringRef Folder) {
  static constexpr StringLiteral Marks[] = {".git", ".hg", "CMakeCache.txt",
                                            "Makefile", "build.ninja"};
  StringRef Top = Folder;
  for (StringRef Above : foldersFrom(Folder)) {
    if (any_of(Marks, [&](StringRef Mark) {
          return sys::fs::exists(inFolder(Above, Mark));
        }))
      Top = Above;
    // In a submodule, which is only a part of a checkout, this is a file.
    if (sys::fs::is_directory(inFolder(Above, ".git")))
      break;
  }
  return Top.str();
}

/// Whether two absolute paths have more in common than the root.
static bool shareFolder(StringRef A, StringRef B) {
  return A.ltrim('/').split('/').first == B.ltrim('/').split('/').first;
}

PortableNames::PortableNames(const clang::LangOptions &Language,
                             StringRef MainFile)
    : Language(Language), MainFile(normalPath(MainFile)),
      Top(topOfBuild(normalPath("."))) {}

std::string PortableNames::nameOf(StringRef Path, bool IsSystemHeader) {
  SmallString<256> Mapped(Path);
  Language.remapPathPrefix(Mapped);
  // A map may give two files one name.
  if (Mapped != Path && Paths.try_emplace(Mapped, Path).first->second == Path)
    return std::string(Mapped);
  // CMake's precompiled header makes system headers of the project's.
  if (!sys::path::is_absolute(Path) ||
      (IsSystemHeader && !shareFolder(Path, Top) &&
       !shareFolder(Path, MainFile)))
    return Path.str();
  std::string Name = pathFrom(Top, Path);
  return Paths.try_emplace(Name, Path).first->second == Path ? Name
                                                             : Path.str();
}

void PortableNames::restore(Program &P) const {
  renameFiles(P, [&](StringRef Name) {
    auto It = Paths.find(Name);
    return It == Paths.end() ? Name.str() : It->second;
  });
}

/// Where a name in \p Input may start, likeliest first.
static std::vector<std::string> startingPoints(StringRef Input) {
  std::string Folder = sys::path::parent_path(normalPath(Input)).str();
  std::string Here = normalPath(".");
  std::vector<std::string> Starts{topOfBuild(Folder), topOfBuild(Here)};
  for (StringRef Start : {StringRef(Folder), StringRef(Here)})
    for (StringRef Above : foldersFrom(Start))
      Starts.push_back(Above.str());
  return Starts;
}

void findSources(Program &Unit, StringRef Input) {
  std::vector<std::string> Starts = startingPoints(Input);
  renameFiles(Unit, [&](StringRef Name) {
    if (sys::path::is_absolute(Name))
      return Name.str();
    // If the input has left its build folder, the way up from there is void.
    StringRef Rest = Name;
    do {
      for (StringRef Start : Starts)
        if (std::string Path = normalPath(inFolder(Start, Rest));
            sys::fs::is_regular_file(Path))
          return Path;
    } while (Rest.consume_front("../"));
    return Name.str();
  });
}

} // namespace fjcheck
