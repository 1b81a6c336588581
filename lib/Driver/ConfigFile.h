//===- ConfigFile.h - Reading a .fjcheck file -------------------*- C++ -*-===//

#ifndef FJCHECK_DRIVER_CONFIGFILE_H
#define FJCHECK_DRIVER_CONFIGFILE_H

#include "Driver/Options.h"

namespace fjcheck {

/// Sets the options that the file at \p Path names. Its paths start at its
/// folder.
llvm::Error applyConfigFile(Options &To, llvm::StringRef Path);

} // namespace fjcheck

#endif // FJCHECK_DRIVER_CONFIGFILE_H
