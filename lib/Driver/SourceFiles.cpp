//===- SourceFiles.cpp - Sources, headers and their folders ---------------===//

#include "Driver/SourceFiles.h"
#include "Support/Files.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace fjcheck {

bool hasSourceExtension(StringRef Path) {
  static constexpr StringLiteral Extensions[] = {
      ".c",   ".c++",  ".c++m", ".cc",  ".ccm", ".cp", ".cpp", ".cppm",
      ".cxx", ".cxxm", ".ii",   ".ino", ".ixx", ".mm", ".mpp"};
  return is_contained(Extensions, sys::path::extension(Path).lower());
}

std::vector<std::string> unityMembers(StringRef Path) {
  // To read a pipe would take its text from the compiler.
  if (!sys::fs::is_regular_file(Path))
    return {};
  ErrorOr<std::unique_ptr<MemoryBuffer>> Text = MemoryBuffer::getFile(Path);
  if (!Text)
    return {};
  std::vector<std::string> Members;
  for (StringRef Line : split((*Text)->getBuffer(), '\n')) {
    Line = Line.trim();
    if (Line.consume_front("#include")) {
      StringRef Name = Line.ltrim(" \t\"<").take_until(
          [](char C) { return C == '"' || C == '>'; });
      std::string Member = inFolder(sys::path::parent_path(Path), Name);
      if (hasSourceExtension(Member) && sys::fs::is_regular_file(Member))
        Members.push_back(normalPath(Member));
    } else if (!Line.empty() && !StringRef("#/*").contains(Line.front())) {
      return {};
    }
  }
  return Members;
}

std::string normalPath(StringRef Path) {
  SmallString<256> Result(Path);
  if (sys::fs::make_absolute(Result))
    return Path.str();
  sys::path::remove_dots(Result, /*remove_dot_dot=*/true);
  return std::string(Result);
}

SmallVector<StringRef> foldersFrom(StringRef Folder) {
  SmallVector<StringRef> Folders;
  for (; !Folder.empty(); Folder = sys::path::parent_path(Folder))
    Folders.push_back(Folder);
  return Folders;
}

bool liesIn(StringRef Path, StringRef Folder) {
  return Path.consume_front(Folder.rtrim('/')) &&
         (Path.empty() || Path.starts_with("/"));
}

StringRef commonFolder(ArrayRef<std::string> Folders) {
  StringRef Common = Folders.front();
  for (StringRef Folder : Folders)
    while (!Common.empty() && !liesIn(Folder, Common))
      Common = sys::path::parent_path(Common);
  return Common;
}

std::string outOfBuild(const std::string &Folder) {
  for (StringRef Above : foldersFrom(Folder))
    if (auto Cache = MemoryBuffer::getFile(inFolder(Above, "CMakeCache.txt"))) {
      StringRef Home = (*Cache)
                           ->getBuffer()
                           .split("\nCMAKE_HOME_DIRECTORY:INTERNAL=")
                           .second;
      if (!Home.empty())
        return normalPath(Home.split('\n').first.rtrim());
    }
  return Folder;
}

std::string pathFrom(StringRef Folder, StringRef Path) {
  std::string Up;
  for (StringRef Above : foldersFrom(Folder)) {
    if (liesIn(Path, Above))
      return Up + Path.drop_front(Above.size()).ltrim('/').str();
    Up += "../";
  }
  return Path.str();
}

} // namespace fjcheck
