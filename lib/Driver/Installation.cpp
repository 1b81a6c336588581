//===- Installation.cpp - Where the parts of fjcheck are ------------------===//

#include "Driver/Installation.h"
#include "Support/Files.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace fjcheck {

std::string installedPath(StringRef Part) {
  StringRef Path = StringSwitch<StringRef>(Part)
                       .Case("plugin", "lib/FJCheck.so")
                       .Case("tidy-plugin", "lib/FJCheckTidy.so")
                       .Case("include", "share/fjcheck/include")
                       .Case("cmake", "lib/cmake/FJCheck")
                       .Default("");
  if (Path.empty())
    return {};
  std::string Program = sys::fs::getMainExecutable(
      "fjcheck", reinterpret_cast<void *>(&installedPath));
  return inFolder(sys::path::parent_path(sys::path::parent_path(Program)),
                  Path);
}

} // namespace fjcheck
