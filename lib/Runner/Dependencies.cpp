//===- Dependencies.cpp - What a parse learnt of the disk -----------------===//

#include "Runner/Dependencies.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;

namespace fjcheck {

uint64_t probe(const std::string &Path, Probe What) {
  sys::fs::file_status Status;
  if (sys::fs::status(Path, Status))
    return 0;
  auto Hash = static_cast<uint64_t>(Status.type());
  if (What == Probe::Contents && sys::fs::is_regular_file(Status))
    if (ErrorOr<std::unique_ptr<MemoryBuffer>> Buffer =
            MemoryBuffer::getFile(Path))
      Hash += xxh3_64bits((*Buffer)->getBuffer());
  std::error_code Failure;
  if (What == Probe::Listing)
    for (sys::fs::directory_iterator It(Path, Failure), End;
         !Failure && It != End; It.increment(Failure))
      Hash += xxh3_64bits(It->path());
  return Hash;
}

namespace {
class Recorder : public vfs::ProxyFileSystem {
public:
  explicit Recorder(Dependencies &Asked)
      : ProxyFileSystem(vfs::getRealFileSystem()), Asked(Asked) {}

  ErrorOr<vfs::Status> status(const Twine &Path) override {
    note(Path, Probe::Existence);
    return ProxyFileSystem::status(Path);
  }
  bool exists(const Twine &Path) override {
    note(Path, Probe::Existence);
    return ProxyFileSystem::exists(Path);
  }
  ErrorOr<std::unique_ptr<vfs::File>>
  openFileForRead(const Twine &Path) override {
    note(Path, Probe::Contents);
    return ProxyFileSystem::openFileForRead(Path);
  }
  vfs::directory_iterator dir_begin(const Twine &Path,
                                    std::error_code &Failure) override {
    note(Path, Probe::Listing);
    return ProxyFileSystem::dir_begin(Path, Failure);
  }

private:
  /// It comes before the compiler's own look, so a change between is a miss.
  void note(const Twine &Path, Probe What) {
    SmallString<256> Absolute;
    Path.toVector(Absolute);
    if (makeAbsolute(Absolute))
      return;
    auto [It, IsNew] = Asked.try_emplace({std::string(Absolute), What});
    if (IsNew)
      It->second = probe(It->first.first, What);
  }

  Dependencies &Asked;
};
} // namespace

IntrusiveRefCntPtr<vfs::FileSystem> recordingFileSystem(Dependencies &Asked) {
  return makeIntrusiveRefCnt<Recorder>(Asked);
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
