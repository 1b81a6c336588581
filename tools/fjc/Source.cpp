//===- Source.cpp - Texts, and messages that point into them --------------===//

#include "Source.h"
#include "Types/SyntaxError.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/MemoryBuffer.h"

using namespace llvm;

namespace fjc {

void reportError(const Twine &Message) {
  errs() << "fjc: error: " << Message << '\n';
}

static std::string fromLatin1(StringRef Bytes) {
  std::vector<UTF16> Units(Bytes.bytes_begin(), Bytes.bytes_end());
  std::string Text;
  convertUTF16ToUTF8String(Units, Text);
  return Text;
}

std::optional<Source> Source::read(StringRef Path) {
  ErrorOr<std::unique_ptr<MemoryBuffer>> File =
      MemoryBuffer::getFileOrSTDIN(Path);
  if (!File) {
    reportError("cannot read '" + Path + "': " + File.getError().message());
    return std::nullopt;
  }
  StringRef Bytes = (*File)->getBuffer();
  Source Result{Path == "-" ? "<stdin>" : Path.str()};
  if (ArrayRef<char> All(Bytes.data(), Bytes.size());
      hasUTF16ByteOrderMark(All)) {
    if (Bytes.size() % 2 == 0 && convertUTF16ToUTF8String(All, Result.Text))
      return Result;
    reportError("'" + Path + "' starts as UTF-16, but is not");
    return std::nullopt;
  }
  Bytes.consume_front("\xEF\xBB\xBF");
  const UTF8 *Begin = Bytes.bytes_begin();
  Result.Text = isLegalUTF8String(&Begin, Bytes.bytes_end())
                    ? Bytes.str()
                    : fromLatin1(Bytes);
  return Result;
}

static StringRef lineUpTo(StringRef Text, size_t Offset) {
  StringRef Before = Text.take_front(Offset);
  return Before.substr(Before.find_last_of("\r\n") + 1);
}

static bool continuesCharacter(char Byte) { return (Byte & 0xC0) == 0x80; }

std::string Source::position(size_t Offset) const {
  StringRef Before = StringRef(Text).take_front(Offset);
  size_t Line =
      1 + Before.count('\n') + Before.count('\r') - Before.count("\r\n");
  return Name + ":" + utostr(Line) + ":" +
         utostr(lineUpTo(Text, Offset).size() + 1);
}

void Source::report(size_t Offset, StringRef Severity,
                    const Twine &Message) const {
  constexpr size_t Context = 100; // Bytes of a long line, on each side.
  StringRef Before =
      lineUpTo(Text, Offset).take_back(Context).drop_while(continuesCharacter);
  StringRef Rest = StringRef(Text).substr(Offset).take_until(
      [](char C) { return C == '\r' || C == '\n'; });
  StringRef After = Rest.take_front(
      Context + Rest.substr(Context).take_while(continuesCharacter).size());
  std::string Line = (Before + After).str();
  std::replace_if(
      Line.begin(), Line.end(),
      [](char C) { return isASCII(C) && !isPrint(C); }, ' ');
  outs().flush();
  errs() << position(Offset) << ": " << Severity << ": " << Message << '\n'
         << Line << '\n';
  errs().indent(Before.size() - count_if(Before, continuesCharacter)) << "^\n";
}

void Source::report(Error Fault, size_t Base) const {
  handleAllErrors(
      std::move(Fault),
      [&](const fjcheck::SyntaxError &E) {
        report(E.offset() - Base, "error", E.message());
      },
      [&](const ErrorInfoBase &E) { reportError(Name + ": " + E.message()); });
}

} // namespace fjc
