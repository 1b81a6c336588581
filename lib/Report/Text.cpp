//===- Text.cpp - Reading and writing the user's files --------------------===//

#include "Report/Text.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace fjcheck {

std::string toUTF8(StringRef Text) {
  if (json::isUTF8(Text))
    return Text.str();
  std::string Result;
  for (unsigned char Byte : Text) {
    if (Byte >= 0x80)
      Result += static_cast<char>(0xC0 | Byte >> 6);
    Result += static_cast<char>(Byte < 0x80 ? Byte : 0x80 | (Byte & 0x3F));
  }
  return Result;
}

Expected<std::string> readText(StringRef Path) {
  ErrorOr<std::unique_ptr<MemoryBuffer>> Buffer = MemoryBuffer::getFile(Path);
  if (!Buffer)
    return createStringError("cannot read '" + Path +
                             "': " + Buffer.getError().message());
  StringRef Bytes = (*Buffer)->getBuffer();
  std::string Text;
  if (ArrayRef Wide(Bytes.data(), Bytes.size()); hasUTF16ByteOrderMark(Wide)) {
    if (!convertUTF16ToUTF8String(Wide, Text))
      return createStringError("'" + Path + "' starts as UTF-16, but is not");
  } else if (Bytes.contains('\0')) {
    return createStringError("'" + Path +
                             "' is not text, or is UTF-16 without a byte-order "
                             "mark; save it as UTF-8");
  } else {
    Bytes.consume_front("\xEF\xBB\xBF");
    Text = toUTF8(Bytes);
  }
  if (!is_contained(Text, '\n'))
    std::replace(Text.begin(), Text.end(), '\r', '\n');
  erase(Text, '\r');
  return Text;
}

std::string displayPath(StringRef Path) {
  SmallString<256> Here;
  if (!sys::fs::current_path(Here) && Here != "/")
    Path.consume_front((Here + "/").str());
  return Path.str();
}

std::string inFolder(StringRef Folder, StringRef Path) {
  return Folder.empty() || sys::path::is_absolute(Path)
             ? Path.str()
             : (Folder + "/" + Path).str();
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
