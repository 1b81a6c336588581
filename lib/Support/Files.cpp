//===- Files.cpp - Reading and writing the user's files -------------------===//

#include "Support/Files.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace fjcheck {

std::string displayPath(StringRef Path) {
  SmallString<256> Here;
  if (!sys::fs::current_path(Here) && Here != "/")
    Path.consume_front((Here + "/").str());
  return Path.str();
}

std::string inFolder(StringRef Folder, StringRef Path) {
  return Folder.empty() || sys::path::is_absolute(Path)
             ? Path.str()
             : (Folder.rtrim('/') + "/" + Path).str();
}

Error checkWritable(StringRef Path) {
  if (Path == "-" || Path == "/dev/null")
    return Error::success();
  if (sys::fs::is_directory(Path))
    return createStringError("cannot write '" + Path + "': it is a folder");
  Expected<sys::fs::TempFile> Probe =
      sys::fs::TempFile::create(Path + ".%%%%%%");
  if (!Probe)
    return createStringError("cannot write '" + Path +
                             "': " + toString(Probe.takeError()));
  return Probe->discard();
}

Error writeFile(StringRef Path, function_ref<void(raw_ostream &)> Write) {
  // Renaming over a device or a pipe would replace it.
  if (sys::fs::file_status Old;
      !sys::fs::status(Path, Old) && sys::fs::is_other(Old)) {
    std::error_code Failure;
    raw_fd_ostream OS(Path, Failure);
    if (!Failure) {
      Write(OS);
      OS.close();
      Failure = OS.error();
      OS.clear_error();
    }
    return Failure ? createFileError(Path, Failure) : Error::success();
  }
  return writeToOutput(Path, [&](raw_ostream &OS) {
    Write(OS);
    return Error::success();
  });
}

ArrayRef<StringRef> Sources::lines(StringRef Path) {
  auto [It, IsNew] = Files.try_emplace(Path);
  File &F = It->second;
  if (!IsNew)
    return F.Lines;
  if (ErrorOr<std::unique_ptr<MemoryBuffer>> Buffer =
          MemoryBuffer::getFile(Path)) {
    F.Buffer = std::move(*Buffer);
    StringRef Text = F.Buffer->getBuffer();
    Text.split(F.Lines, Text.contains('\n') ? '\n' : '\r');
    for (StringRef &Line : F.Lines)
      Line.consume_back("\r");
  }
  return F.Lines;
}

StringRef Sources::line(StringRef Path, unsigned Number) {
  ArrayRef<StringRef> All = lines(Path);
  return Number >= 1 && Number <= All.size() ? All[Number - 1] : StringRef();
}

} // namespace fjcheck
