//===- Cache.h - Earlier results, by content --------------------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_CACHE_H
#define FJCHECK_RUNNER_CACHE_H

#include "Driver/PathSet.h"
#include "Runner/Dependencies.h"

namespace fjcheck {

/// An entry is valid while the disk gives the answers that it was made from.
/// Entries are written whole, and a damaged one is a miss, so runs may share a
/// cache or be killed. Keys and dependencies are made portable here; payloads
/// are the caller's to make so.
class Cache {
public:
  /// With no folder, or one that cannot be written, nothing is kept.
  Cache(std::string Folder, const Checkout &Here);

  bool isOn() const { return !Folder.empty(); }
  /// From now on, results are made with \p Texts in place of those files,
  /// which are known by their real paths.
  void pretend(const std::map<std::string, std::string> &Texts);

  std::optional<std::string> lookup(llvm::StringRef Key);
  void store(llvm::StringRef Key, const Dependencies &Read,
             llvm::StringRef Payload) const;
  /// Keeps \p Bytes under their digest, which it returns.
  std::string keep(llvm::StringRef Bytes) const;
  std::optional<std::string> fetch(llvm::StringRef Digest) const;
  /// Of a file's contents. The disk is asked only once.
  uint64_t hashOf(llvm::StringRef Path);

  /// Removes the entries that were used longest ago, until the rest fit.
  void prune(uint64_t MaxBytes) const;

private:
  std::string nameOf(const llvm::Twine &Key) const;
  std::optional<std::string> readEntry(llvm::StringRef Name) const;
  void writeEntry(llvm::StringRef Name, llvm::StringRef Bytes) const;
  /// Misses also if \p IsSpoilt holds of a file that the entry was made from.
  std::optional<std::string>
  read(const llvm::Twine &Key,
       llvm::function_ref<bool(llvm::StringRef)> IsSpoilt);
  uint64_t answer(llvm::StringRef Question);

  std::string Folder;
  const Checkout &Here;
  /// Tells this build of fjcheck from others.
  std::string Build;
  llvm::StringMap<uint64_t> Answers;
  PathSet Replaced;
  /// Ends the keys of the entries that are made with those files replaced.
  std::string Pretence;
};

} // namespace fjcheck

#endif // FJCHECK_RUNNER_CACHE_H
