//===- Files.h - Reading and writing the user's files -----------*- C++ -*-===//

#ifndef FJCHECK_SUPPORT_FILES_H
#define FJCHECK_SUPPORT_FILES_H

#include "Support/TextFile.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/Error.h"
#include "llvm/Support/MemoryBuffer.h"

namespace fjcheck {

/// \p Path, relative to the working directory if it is below that.
std::string displayPath(llvm::StringRef Path);

/// \p Path, starting at \p Folder if it is relative.
std::string inFolder(llvm::StringRef Folder, llvm::StringRef Path);

/// Fails if \p Path cannot be written, without touching it. `-` is stdout.
llvm::Error checkWritable(llvm::StringRef Path);

/// Writes \p Path whole or not at all.
llvm::Error writeFile(llvm::StringRef Path,
                      llvm::function_ref<void(llvm::raw_ostream &)> Write);

/// The lines of source files, each file read once.
class Sources {
public:
  /// Without their line ends; none if the file cannot be read.
  llvm::ArrayRef<llvm::StringRef> lines(llvm::StringRef Path);
  /// Lines count from 1.
  llvm::StringRef line(llvm::StringRef Path, unsigned Number);

private:
  struct File {
    std::unique_ptr<llvm::MemoryBuffer> Buffer;
    llvm::SmallVector<llvm::StringRef, 0> Lines;
  };
  llvm::StringMap<File> Files;
};

} // namespace fjcheck

#endif // FJCHECK_SUPPORT_FILES_H
