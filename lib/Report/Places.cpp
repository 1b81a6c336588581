//===- Places.cpp - Places as readers count them --------------------------===//

#include "Report/Places.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"

using namespace llvm;

namespace fjcheck {

static constexpr StringLiteral ByteOrderMark = "\xEF\xBB\xBF";

std::string readableLine(Sources &Files, StringRef Path, unsigned Number) {
  StringRef Line = Files.line(Path, Number);
  Line.consume_front(ByteOrderMark);
  return toUTF8(Line);
}

static Location::Point inCharacters(Location::Point At, StringRef Path,
                                    Sources &Files) {
  StringRef Line = Files.line(Path, At.Line);
  StringRef Before = Line.take_front(At.Column ? At.Column - 1 : 0);
  if (Before.consume_front(ByteOrderMark))
    At.Column -= ByteOrderMark.size();
  // In any other encoding, each byte is read as a character.
  if (json::isUTF8(Line))
    At.Column -= count_if(Before, [](char C) { return (C & 0xC0) == 0x80; });
  return At;
}

std::string codeAt(const Span &Where, Sources &Files) {
  std::string Line = readableLine(Files, Where.File, Where.Caret.Line);
  SmallVector<StringRef> Words;
  SplitString(Line, Words);
  return join(Words, " ");
}

Region::Region(const Span &Where, Sources &Files) {
  Location::Point First = Where.Begin.Line ? Where.Begin : Where.Caret;
  Begin = inCharacters(First, Where.File, Files);
  End = inCharacters(std::max(First, Where.End), Where.File, Files);
}

} // namespace fjcheck
