//===- Cache.cpp - Earlier results, by content ----------------------------===//

#include "Runner/Cache.h"
#include "Support/Archive.h"
#include "Support/Files.h"
#include "clang/Basic/Version.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Endian.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;

namespace fjcheck {

Cache::Cache(std::string Folder) : Folder(std::move(Folder)) {
  uint64_t Self = this->Folder.empty() ? 0 : hashOf("/proc/self/exe");
  if (!Self || sys::fs::create_directories(this->Folder))
    this->Folder.clear();
  Build = utohexstr(Self) + clang::getClangFullVersion();
}

std::string Cache::pathOf(StringRef Key) const {
  XXH128_hash_t Hash = xxh3_128bits(arrayRefFromStringRef(Key));
  return Folder + "/" + utohexstr(Hash.high64, /*LowerCase=*/true) +
         utohexstr(Hash.low64, /*LowerCase=*/true);
}

uint64_t Cache::hashOf(const std::string &Path, Probe What) {
  auto [It, IsNew] = Hashes.try_emplace({Path, What});
  if (IsNew)
    It->second = probe(Path, What);
  return It->second;
}

void Cache::pretend(const std::map<std::string, std::string> &Texts) {
  for (const auto &[Path, Text] : Texts) {
    Replaced.insert(Path);
    Pretence += '\n' + Path + utohexstr(xxh3_64bits(Text));
  }
}

std::optional<std::string> Cache::lookup(StringRef Key) {
  // What read none of the replaced files is the same either way.
  std::optional<std::string> Payload =
      read(Key, [&](StringRef Path) { return Replaced.contains(Path); });
  if (Payload || Pretence.empty())
    return Payload;
  return read((Key + Pretence).str(), [](StringRef) { return false; });
}

std::optional<std::string> Cache::read(StringRef Key,
                                       function_ref<bool(StringRef)> IsSpoilt) {
  if (Folder.empty())
    return std::nullopt;
  ErrorOr<std::unique_ptr<MemoryBuffer>> File =
      MemoryBuffer::getFile(pathOf(Key));
  StringRef Bytes = File ? (*File)->getBuffer() : "";
  if (Bytes.size() < sizeof(uint64_t) ||
      support::endian::read64le(Bytes.data()) !=
          xxh3_64bits(Bytes.drop_front(sizeof(uint64_t))))
    return std::nullopt;
  std::string Writer, Payload;
  Dependencies Read;
  Archive Reader(Bytes.drop_front(sizeof(uint64_t)));
  Reader(Writer, Read, Payload);
  if (!Reader.isExhausted() || Writer != Build ||
      any_of(Read, [&](const auto &Entry) {
        const auto &[Path, What] = Entry.first;
        return hashOf(Path, What) != Entry.second || IsSpoilt(Path);
      }))
    return std::nullopt;
  return Payload;
}

void Cache::store(StringRef Key, Dependencies Read, std::string Payload) const {
  if (Folder.empty())
    return;
  std::string Writer = Build;
  Archive Entry;
  Entry(Writer, Read, Payload);
  std::string Bytes = Entry.takeBytes();
  consumeError(writeFile(pathOf((Key + Pretence).str()), [&](raw_ostream &OS) {
    std::array<char, sizeof(uint64_t)> Sum{};
    support::endian::write64le(Sum.data(), xxh3_64bits(Bytes));
    OS.write(Sum.data(), Sum.size()) << Bytes;
  }));
}

} // namespace fjcheck
