//===- Source.cpp - Texts, and messages that point into them --------------===//

#include "Source.h"
#include "Support/SyntaxError.h"
#include "Support/TextFile.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjc {

void reportError(const Twine &Message) {
  errs() << "fjc: error: " << Message << '\n';
}

std::optional<Source> Source::read(StringRef Path) {
  Expected<std::string> Text = fjcheck::readText(Path);
  if (Text)
    return Source{Path == "-" ? "<stdin>" : Path.str(), std::move(*Text)};
  reportError(toString(Text.takeError()));
  return std::nullopt;
}

static StringRef lineUpTo(StringRef Text, size_t Offset) {
  StringRef Before = Text.take_front(Offset);
  return Before.substr(Before.rfind('\n') + 1);
}

static bool continuesCharacter(char Byte) { return (Byte & 0xC0) == 0x80; }

std::string Source::position(size_t Offset) const {
  StringRef Before = StringRef(Text).take_front(Offset);
  size_t Line = 1 + Before.count('\n');
  return Name + ":" + utostr(Line) + ":" +
         utostr(lineUpTo(Text, Offset).size() + 1);
}

void Source::report(size_t Offset, StringRef Severity,
                    const Twine &Message) const {
  constexpr size_t Context = 100; // Bytes of a long line, on each side.
  StringRef Before =
      lineUpTo(Text, Offset).take_back(Context).drop_while(continuesCharacter);
  StringRef Rest = StringRef(Text).substr(Offset).take_until(
      [](char C) { return C == '\n'; });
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
