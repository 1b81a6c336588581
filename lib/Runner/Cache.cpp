//===- Cache.cpp - Earlier results, by content ----------------------------===//
//
// An entry is a file that holds a checksum and some bytes. The checksum covers
// the file's name too, so an entry is void under any other. A file's time says
// when it was last used, and matters only to pruning.
//
//===----------------------------------------------------------------------===//

#include "Runner/Cache.h"
#include "Support/Archive.h"
#include "Support/Files.h"
#include "clang/Basic/Version.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Endian.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/xxhash.h"
#include <fcntl.h>
#include <sys/stat.h>

using namespace llvm;

namespace fjcheck {

/// The folder may hold the user's files too, which pruning must spare.
static constexpr StringLiteral EntryPrefix = "fjcheck-entry-";

/// Questions, each a portable path and a Probe, with their answers.
using Questions = std::vector<std::pair<std::string, uint64_t>>;

static std::string digestOf(StringRef Bytes) {
  XXH128_hash_t Hash = xxh3_128bits(arrayRefFromStringRef(Bytes));
  return utohexstr(Hash.high64, /*LowerCase=*/true, /*Width=*/16) +
         utohexstr(Hash.low64, /*LowerCase=*/true, /*Width=*/16);
}

static uint64_t checksum(StringRef Name, StringRef Bytes) {
  return xxh3_64bits(Name) ^ xxh3_64bits(Bytes);
}

Cache::Cache(std::string Folder, const Checkout &Here)
    : Folder(std::move(Folder)), Here(Here) {
  uint64_t Self = isOn() ? probe("/proc/self/exe", Probe::Contents, {}) : 0;
  if (!Self || sys::fs::create_directories(this->Folder))
    this->Folder.clear();
  Build = utohexstr(Self) + clang::getClangFullVersion();
}

std::string Cache::nameOf(const Twine &Key) const {
  return digestOf(Build + '\n' + Here.portable(Key.str()));
}

std::optional<std::string> Cache::readEntry(StringRef Name) const {
  std::string Path = (Folder + "/" + EntryPrefix + Name).str();
  if (!isOn() || !sys::fs::is_regular_file(Path))
    return std::nullopt;
  // It is not mapped, as that would crash if someone cut it short.
  ErrorOr<std::unique_ptr<MemoryBuffer>> File = MemoryBuffer::getFile(
      Path, /*IsText=*/false, /*RequiresNullTerminator=*/true,
      /*IsVolatile=*/true);
  StringRef Bytes = File ? (*File)->getBuffer() : "";
  StringRef Rest = Bytes.substr(sizeof(uint64_t));
  if (Bytes.size() < sizeof(uint64_t) ||
      support::endian::read64le(Bytes.data()) != checksum(Name, Rest))
    return std::nullopt;
  utimensat(AT_FDCWD, Path.c_str(), nullptr, 0);
  return Rest.str();
}

void Cache::writeEntry(StringRef Name, StringRef Bytes) const {
  if (!isOn())
    return;
  consumeError(writeToOutput(
      (Folder + "/" + EntryPrefix + Name).str(), [&](raw_ostream &OS) {
        std::array<char, sizeof(uint64_t)> Sum{};
        support::endian::write64le(Sum.data(), checksum(Name, Bytes));
        OS.write(Sum.data(), Sum.size()) << Bytes;
        return Error::success();
      }));
}

uint64_t Cache::answer(StringRef Question) {
  auto [It, IsNew] = Answers.try_emplace(Question);
  if (IsNew)
    It->second = probe(Here.local(Question.drop_back()),
                       static_cast<Probe>(Question.back()), Here);
  return It->second;
}

uint64_t Cache::hashOf(StringRef Path) {
  return isOn()
             ? answer(Here.portable(Path) + static_cast<char>(Probe::Contents))
             : 0;
}

void Cache::pretend(const std::map<std::string, std::string> &Texts) {
  for (const auto &[Path, Text] : Texts) {
    Replaced.insert(Path);
    Pretence += '\n' + Path + '\n' + digestOf(Text);
  }
}

std::optional<std::string> Cache::lookup(StringRef Key) {
  auto Never = [](StringRef) { return false; };
  if (Pretence.empty())
    return read(Key, Never);
  // What read none of the replaced files is the same either way.
  std::optional<std::string> Payload = read(
      Key, [&](StringRef Path) { return Replaced.contains(Here.local(Path)); });
  return Payload ? Payload : read(Key + Pretence, Never);
}

std::optional<std::string> Cache::read(const Twine &Key,
                                       function_ref<bool(StringRef)> IsSpoilt) {
  std::optional<std::string> Bytes = readEntry(nameOf(Key));
  if (!Bytes)
    return std::nullopt;
  std::string Payload;
  Questions Asked;
  Archive Reader(*Bytes);
  Reader(Asked, Payload);
  if (!Reader.isExhausted() || any_of(Asked, [&](const auto &Entry) {
        StringRef Question = Entry.first;
        return Question.empty() || answer(Question) != Entry.second ||
               IsSpoilt(Question.drop_back());
      }))
    return std::nullopt;
  return Payload;
}

void Cache::store(StringRef Key, const Dependencies &Read,
                  StringRef Payload) const {
  Questions Asked;
  for (const auto &[Question, Answer] : Read)
    Asked.emplace_back(Here.portable(Question.first) +
                           static_cast<char>(Question.second),
                       Answer);
  std::string Copy = Payload.str();
  Archive Entry;
  Entry(Asked, Copy);
  writeEntry(nameOf(Key + Pretence), Entry.takeBytes());
}

std::string Cache::keep(StringRef Bytes) const {
  std::string Digest = digestOf(Bytes);
  writeEntry(Digest, Bytes);
  return Digest;
}

std::optional<std::string> Cache::fetch(StringRef Digest) const {
  return readEntry(Digest);
}

void Cache::prune(uint64_t MaxBytes) const {
  // What a killed run left half written is among them.
  std::vector<std::tuple<sys::TimePoint<>, std::string, uint64_t>> Entries;
  uint64_t Total = 0;
  std::error_code Failure;
  for (sys::fs::directory_iterator It(Folder, Failure), End;
       !Failure && It != End; It.increment(Failure))
    if (sys::path::filename(It->path()).starts_with(EntryPrefix))
      if (ErrorOr<sys::fs::basic_file_status> Status = It->status()) {
        Entries.emplace_back(Status->getLastModificationTime(), It->path(),
                             Status->getSize());
        Total += Status->getSize();
      }
  sort(Entries);
  for (const auto &[Used, Path, Size] : Entries)
    if (Total > MaxBytes && !sys::fs::remove(Path))
      Total -= Size;
}

} // namespace fjcheck
