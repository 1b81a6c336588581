//===- Folders.h - The source files in a folder -----------------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_FOLDERS_H
#define FJCHECK_RUNNER_FOLDERS_H

#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"
#include <string>
#include <vector>

namespace fjcheck {

/// By its extension; a header is none.
bool isCxxSource(llvm::StringRef Path);

/// The files in and below \p Folder that a compiler takes, in any language, in
/// the order of their names. Hidden folders and CMake's own are left out.
llvm::Expected<std::vector<std::string>> sourcesIn(llvm::StringRef Folder);

} // namespace fjcheck

#endif // FJCHECK_RUNNER_FOLDERS_H
