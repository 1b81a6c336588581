//===- LinkerArguments.h - A linker's arguments as ours ---------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_LINKERARGUMENTS_H
#define FJCHECK_RUNNER_LINKERARGUMENTS_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Error.h"
#include <string>
#include <vector>

namespace fjcheck {

/// Reads the arguments of a linker, or of a compiler that links. Gives those
/// that decide what is linked, as `fjcheck link` spells them, and any options
/// of fjcheck's own.
llvm::Expected<std::vector<std::string>>
translateLinkerArguments(llvm::ArrayRef<std::string> Arguments);

} // namespace fjcheck

#endif // FJCHECK_RUNNER_LINKERARGUMENTS_H
