//===- SourceFiles.h - Sources, headers and their folders -------*- C++ -*-===//

#ifndef FJCHECK_DRIVER_SOURCEFILES_H
#define FJCHECK_DRIVER_SOURCEFILES_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringRef.h"
#include <string>
#include <vector>

namespace fjcheck {

/// Whether \p Path is named as a C++ source file is, not as a header.
bool hasSourceExtension(llvm::StringRef Path);

/// The source files that \p Path includes if it does nothing else, as in a
/// unity build. Otherwise none.
std::vector<std::string> unityMembers(llvm::StringRef Path);

/// \p Path, absolute and without `.` or `..`.
std::string normalPath(llvm::StringRef Path);

/// \p Folder and each folder above it, nearest first.
llvm::SmallVector<llvm::StringRef> foldersFrom(llvm::StringRef Folder);

/// Whether \p Path is \p Folder or lies below it. Both are normal.
bool liesIn(llvm::StringRef Path, llvm::StringRef Folder);

/// The deepest folder that holds all of \p Folders, which are normal.
llvm::StringRef commonFolder(llvm::ArrayRef<std::string> Folders);

/// The sources' top folder if \p Folder is in a CMake build, or else itself.
std::string outOfBuild(const std::string &Folder);

/// The way from \p Folder to \p Path. Both are normal.
std::string pathFrom(llvm::StringRef Folder, llvm::StringRef Path);

} // namespace fjcheck

#endif // FJCHECK_DRIVER_SOURCEFILES_H
