//===- Toolchain.h - What the compiler links in by itself -------*- C++ -*-===//

#ifndef FJCHECK_LINK_OBJECT_TOOLCHAIN_H
#define FJCHECK_LINK_OBJECT_TOOLCHAIN_H

#include "llvm/ADT/StringRef.h"

namespace fjcheck {

/// Start-up code, thunks, and the C++ and sanitizer runtimes. They have the
/// reserved names.
bool isToolchainSymbol(llvm::StringRef Symbol);
/// A function that shows that one of the runtimes is linked statically.
bool marksStaticRuntime(llvm::StringRef Symbol);
/// Likewise for a runtime that has many unreserved names: libc or a sanitizer.
bool marksStaticCRuntime(llvm::StringRef Symbol);
/// By the name in an `STT_FILE` symbol.
bool isToolchainSource(llvm::StringRef File);
/// By what follows `_GLOBAL__sub_I_`.
bool isRuntimeInitializer(llvm::StringRef File);
/// By the name in a `DT_NEEDED` entry, or that of an archive.
bool isToolchainLibrary(llvm::StringRef Library);
/// Such a library or a start-up object, where the system keeps them.
bool isToolchainFile(llvm::StringRef Path);

} // namespace fjcheck

#endif // FJCHECK_LINK_OBJECT_TOOLCHAIN_H
