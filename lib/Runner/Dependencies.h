//===- Dependencies.h - What a parse learnt of the disk ---------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_DEPENDENCIES_H
#define FJCHECK_RUNNER_DEPENDENCIES_H

#include "Runner/Checkout.h"
#include "llvm/Support/VirtualFileSystem.h"
#include <map>

namespace fjcheck {

/// A question that the compiler asks about a path.
enum class Probe : uint8_t { Existence, Contents, Listing };

/// A hash of the answer to each question, by absolute path.
using Dependencies = std::map<std::pair<std::string, Probe>, uint64_t>;

/// A hash of today's answer; 0 if there is nothing at \p Path. It is the same
/// in another checkout, unless the answer leads back to this one.
uint64_t probe(const std::string &Path, Probe What, const Checkout &Here);

/// The real file system, with each question noted in \p Asked. A file that was
/// looked for in vain matters as much as one that was read.
llvm::IntrusiveRefCntPtr<llvm::vfs::FileSystem>
recordingFileSystem(Dependencies &Asked, const Checkout &Here);

/// The variables of the environment that change what Clang reads.
std::string compilerEnvironment();

} // namespace fjcheck

#endif // FJCHECK_RUNNER_DEPENDENCIES_H
