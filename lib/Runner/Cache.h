//===- Cache.h - Earlier results, by content --------------------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_CACHE_H
#define FJCHECK_RUNNER_CACHE_H

#include "Driver/PathSet.h"
#include "Runner/Dependencies.h"

namespace fjcheck {

/// An entry is valid while the disk gives the answers that it was made from.
/// Entries are written whole, and a damaged one is a miss, so runs may share a
/// cache or be killed.
class Cache {
public:
  /// With no folder, or one that cannot be written, nothing is kept.
  explicit Cache(std::string Folder);

  /// From now on, results are made with \p Texts in place of those files,
  /// which are known by their real paths.
  void pretend(const std::map<std::string, std::string> &Texts);

  std::optional<std::string> lookup(llvm::StringRef Key);
  void store(llvm::StringRef Key, Dependencies Read, std::string Payload) const;
  /// As `probe`, but asks the disk only once.
  uint64_t hashOf(const std::string &Path, Probe What = Probe::Contents);

private:
  std::string pathOf(llvm::StringRef Key) const;
  /// Misses also if \p IsSpoilt holds of a file that the entry was made from.
  std::optional<std::string>
  read(llvm::StringRef Key, llvm::function_ref<bool(llvm::StringRef)> IsSpoilt);

  std::string Folder;
  /// Tells this build of fjcheck from others.
  std::string Build;
  Dependencies Hashes;
  PathSet Replaced;
  /// Ends the keys of the entries that are made with those files replaced.
  std::string Pretence;
};

} // namespace fjcheck

#endif // FJCHECK_RUNNER_CACHE_H
