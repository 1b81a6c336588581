//===- Dependencies.cpp - What a parse learnt of the disk -----------------===//

#include "Runner/Dependencies.h"
#include "Driver/PathSet.h"
#include "Driver/SourceFiles.h"
#include "Support/Files.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;

namespace fjcheck {

static uint64_t hashKind(sys::fs::file_type Kind) {
  return static_cast<uint64_t>(Kind);
}

static uint64_t hashContents(StringRef Path, StringRef Text,
                             const Checkout &Here) {
  // A file that spells a path of this checkout means that one, wherever it is.
  std::string Ties = Here.rootsIn(Text);
  // A unit knows the file by where such a path leads, which may be outside.
  if (Path.contains("/../") && Here.portable(Path) != Path)
    Ties += Here.portable(normalPath(Path) + '\n' + realPath(Path));
  return xxh3_64bits(Text) + xxh3_64bits(Ties);
}

uint64_t probe(const std::string &Path, Probe What, const Checkout &Here) {
  sys::fs::file_status Status;
  if (sys::fs::status(Path, Status))
    return 0;
  if (What == Probe::Contents && sys::fs::is_regular_file(Status))
    if (ErrorOr<std::unique_ptr<MemoryBuffer>> Buffer =
            MemoryBuffer::getFile(Path))
      return hashContents(Path, (*Buffer)->getBuffer(), Here);
  uint64_t Hash = hashKind(Status.type());
  std::error_code Failure;
  if (What == Probe::Listing)
    for (sys::fs::directory_iterator It(Path, Failure), End;
         !Failure && It != End; It.increment(Failure))
      Hash += xxh3_64bits(sys::path::filename(It->path()));
  return Hash;
}

namespace {
/// Notes the very bytes that the compiler gets, so an edit during a run cannot
/// put a result under the wrong text.
class RecordedFile : public vfs::File {
public:
  RecordedFile(std::unique_ptr<vfs::File> Real, std::string Path,
               Dependencies &Asked, const Checkout &Here)
      : Real(std::move(Real)), Path(std::move(Path)), Asked(Asked), Here(Here) {
  }

  ErrorOr<vfs::Status> status() override { return Real->status(); }
  ErrorOr<std::string> getName() override { return Real->getName(); }
  std::error_code close() override { return Real->close(); }
  ErrorOr<std::unique_ptr<MemoryBuffer>> getBuffer(const Twine &Name,
                                                   int64_t Size,
                                                   bool EndsInNull,
                                                   bool IsVolatile) override {
    auto Buffer = Real->getBuffer(Name, Size, EndsInNull, IsVolatile);
    Asked.try_emplace({Path, Probe::Contents},
                      Buffer ? hashContents(Path, (*Buffer)->getBuffer(), Here)
                             : 0);
    Asked.erase({Path, Probe::Existence});
    return Buffer;
  }

private:
  std::unique_ptr<vfs::File> Real;
  std::string Path;
  Dependencies &Asked;
  const Checkout &Here;
};

class Recorder : public vfs::ProxyFileSystem {
public:
  Recorder(Dependencies &Asked, const Checkout &Here)
      : ProxyFileSystem(vfs::getRealFileSystem()), Asked(Asked), Here(Here) {
    if (sys::fs::current_path(Folder))
      Folder.clear();
  }

  ErrorOr<vfs::Status> status(const Twine &Path) override {
    return noteStatus(Path, ProxyFileSystem::status(Path));
  }
  bool exists(const Twine &Path) override { return bool(status(Path)); }
  ErrorOr<std::unique_ptr<vfs::File>>
  openFileForRead(const Twine &Path) override {
    auto File = ProxyFileSystem::openFileForRead(Path);
    if (File) {
      noteStatus(Path, (*File)->status());
      return std::make_unique<RecordedFile>(std::move(*File), absolute(Path),
                                            Asked, Here);
    }
    if (File.getError() == std::errc::no_such_file_or_directory)
      noteStatus(Path, File.getError());
    else
      note(Path, Probe::Contents);
    return File;
  }
  vfs::directory_iterator dir_begin(const Twine &Path,
                                    std::error_code &Failure) override {
    note(Path, Probe::Listing);
    return ProxyFileSystem::dir_begin(Path, Failure);
  }

private:
  std::string absolute(const Twine &Path) const {
    return inFolder(Folder, Path.str());
  }
  ErrorOr<vfs::Status> noteStatus(const Twine &Path,
                                  ErrorOr<vfs::Status> Status) {
    Asked.try_emplace({absolute(Path), Probe::Existence},
                      Status ? hashKind(Status->getType()) : 0);
    return Status;
  }
  void note(const Twine &Path, Probe What) {
    auto [It, IsNew] = Asked.try_emplace({absolute(Path), What});
    if (IsNew)
      It->second = probe(It->first.first, What, Here);
  }

  Dependencies &Asked;
  const Checkout &Here;
  SmallString<256> Folder;
};
} // namespace

IntrusiveRefCntPtr<vfs::FileSystem> recordingFileSystem(Dependencies &Asked,
                                                        const Checkout &Here) {
  return makeIntrusiveRefCnt<Recorder>(Asked, Here);
}

std::string compilerEnvironment() {
  std::string Text;
  for (StringRef Name :
       {"CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "OBJC_INCLUDE_PATH",
        "INCLUDE", "EXTERNAL_INCLUDE", "CL", "_CL_", "SDKROOT",
        "SOURCE_DATE_EPOCH", "CLANG_NO_DEFAULT_CONFIG"})
    if (std::optional<std::string> Value = sys::Process::GetEnv(Name))
      Text += (Name + "=" + *Value + "\n").str();
  return Text;
}

} // namespace fjcheck
