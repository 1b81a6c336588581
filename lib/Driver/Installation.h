//===- Installation.h - Where the parts of fjcheck are ----------*- C++ -*-===//

#ifndef FJCHECK_DRIVER_INSTALLATION_H
#define FJCHECK_DRIVER_INSTALLATION_H

#include "llvm/ADT/StringRef.h"
#include <string>

namespace fjcheck {

/// The path of \p Part, a value of `print-path`, in the installation or build
/// folder of the running program. Empty if there is no such part.
std::string installedPath(llvm::StringRef Part);

} // namespace fjcheck

#endif // FJCHECK_DRIVER_INSTALLATION_H
