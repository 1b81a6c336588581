//===- Files.h - Links what the real linker would ---------------*- C++ -*-===//

#ifndef FJCHECK_LINK_OBJECT_FILES_H
#define FJCHECK_LINK_OBJECT_FILES_H

#include "Link/Link.h"

namespace fjcheck {

/// Links objects, archives, shared libraries, executables and bare units as the
/// real linker would. Each executable makes a program of its own, with the
/// other files. An error names its file.
llvm::Error linkFiles(llvm::ArrayRef<std::string> Paths,
                      const LinkOptions &Options,
                      llvm::function_ref<void(LinkedProgram)> Consume);

} // namespace fjcheck

#endif // FJCHECK_LINK_OBJECT_FILES_H
