//===- Libraries.h - Finds a library as `-l` does ---------------*- C++ -*-===//

#ifndef FJCHECK_LINK_OBJECT_LIBRARIES_H
#define FJCHECK_LINK_OBJECT_LIBRARIES_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"
#include <string>

namespace fjcheck {

/// The file that `-lName` stands for, in \p Folders or else in the system's.
/// Empty for a runtime that comes with the compiler.
llvm::Expected<std::string> findLibrary(llvm::StringRef Name,
                                        llvm::ArrayRef<std::string> Folders);

} // namespace fjcheck

#endif // FJCHECK_LINK_OBJECT_LIBRARIES_H
