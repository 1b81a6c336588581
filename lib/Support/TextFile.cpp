//===- TextFile.cpp - Text, however a person saved it ---------------------===//

#include "Support/TextFile.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/MemoryBuffer.h"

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

Expected<std::string> decodeText(StringRef Bytes, StringRef Path) {
  std::string Text;
  if (ArrayRef Wide(Bytes.data(), Bytes.size()); hasUTF16ByteOrderMark(Wide)) {
    // The conversion needs aligned input.
    if (Bytes.size() % 2 || !convertUTF16ToUTF8String(Wide.vec(), Text))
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

Expected<std::string> readText(StringRef Path) {
  ErrorOr<std::unique_ptr<MemoryBuffer>> Buffer =
      MemoryBuffer::getFileOrSTDIN(Path);
  if (!Buffer)
    return createStringError("cannot read '" + Path +
                             "': " + Buffer.getError().message());
  return decodeText((*Buffer)->getBuffer(), Path);
}

} // namespace fjcheck
