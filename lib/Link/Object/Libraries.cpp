//===- Libraries.cpp - Finds a library as `-l` does -----------------------===//

#include "Link/Object/Libraries.h"
#include "Link/Object/Toolchain.h"
#include "Support/Files.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Program.h"
#include "llvm/TargetParser/Host.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace fjcheck {

static std::vector<std::string> systemFolders() {
  std::vector<std::string> Folders;
  std::string Listed = sys::Process::GetEnv("LIBRARY_PATH").value_or("");
  for (StringRef Folder : split(Listed, sys::EnvPathSeparator))
    if (!Folder.empty())
      Folders.push_back(Folder.str());
  Triple Host(sys::getProcessTriple());
  Folders.push_back(
      ("/usr/lib/" + Host.getArchName() + "-" + Host.getOSAndEnvironmentName())
          .str());
  Folders.insert(Folders.end(),
                 {"/usr/lib64", "/usr/lib", "/lib", "/usr/local/lib"});
  return Folders;
}

Expected<std::string> findLibrary(StringRef Name,
                                  ArrayRef<std::string> Folders) {
  SmallVector<std::string, 2> Files;
  if (Name.starts_with(":"))
    Files = {Name.drop_front().str()};
  else
    Files = {("lib" + Name + ".so").str(), ("lib" + Name + ".a").str()};
  std::vector<std::string> All = Folders.vec();
  append_range(All, systemFolders());
  for (StringRef Folder : All)
    for (StringRef File : Files)
      if (std::string Path = inFolder(Folder, File); sys::fs::exists(Path))
        return isToolchainFile(Path) ? "" : Path;
  // The compiler has folders of its own.
  if (isToolchainLibrary(Files.front()))
    return "";
  return createStringError("cannot find '-l" + Name +
                           "'; name its folder with -L");
}

} // namespace fjcheck
