//===- Cache.cpp - Earlier results, by content ----------------------------===//

#include "Cache.h"
#include "Checks/Archive.h"
#include "Report/Text.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Endian.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;

namespace fjcheck {

Cache::Cache(std::string Folder) : Folder(std::move(Folder)) {
  sys::fs::file_status Self;
  if (this->Folder.empty() || sys::fs::create_directories(this->Folder) ||
      sys::fs::status("/proc/self/exe", Self))
    this->Folder.clear();
  else
    Build = FJCHECK_VERSION " " + std::to_string(Self.getSize()) + " " +
            std::to_string(
                Self.getLastModificationTime().time_since_epoch().count());
}

std::string Cache::pathOf(StringRef Key) const {
  XXH128_hash_t Hash = xxh3_128bits(arrayRefFromStringRef(Key));
  return Folder + "/" + utohexstr(Hash.high64, /*LowerCase=*/true) +
         utohexstr(Hash.low64, /*LowerCase=*/true);
}

uint64_t Cache::hashOf(const std::string &Path) {
  auto [It, IsNew] = Hashes.try_emplace(Path);
  if (IsNew)
    if (ErrorOr<std::unique_ptr<MemoryBuffer>> Buffer =
            MemoryBuffer::getFile(Path))
      It->second = xxh3_64bits((*Buffer)->getBuffer());
  return It->second;
}

std::optional<std::string> Cache::lookup(StringRef Key) {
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
        return hashOf(Entry.first) != Entry.second;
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
  consumeError(writeFile(pathOf(Key), [&](raw_ostream &OS) {
    std::array<char, sizeof(uint64_t)> Sum{};
    support::endian::write64le(Sum.data(), xxh3_64bits(Bytes));
    OS.write(Sum.data(), Sum.size()) << Bytes;
  }));
}

} // namespace fjcheck
