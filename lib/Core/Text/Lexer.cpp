//===- Lexer.cpp - The tokens of Core's text form -------------------------===//

#include "Core/Text/Lexer.h"
#include "Support/SyntaxError.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck {

CoreLexer::CoreLexer(StringRef Text) : Rest(Text), Size(Text.size()) {
  Rest.consume_front("\xEF\xBB\xBF");
  advance(0);
  while (accept('\n'))
    ;
}

void CoreLexer::advance(size_t Count) {
  Rest = Rest.substr(Count).ltrim(" \t\r");
  if (Rest.starts_with("//"))
    Rest = Rest.substr(Rest.find('\n'));
}

bool CoreLexer::accept(char C) {
  if (peek() != C)
    return false;
  advance(1);
  return true;
}

void CoreLexer::expect(char C) {
  if (!accept(C))
    fail("expected '" + Twine(C) + "'");
}

bool CoreLexer::accept(StringRef Word) {
  if (peekWord() != Word)
    return false;
  advance(Word.size());
  return true;
}

StringRef CoreLexer::peekWord() const {
  if (!isAlpha(peek()) && peek() != '_')
    return {};
  return Rest.take_while(
      [](char C) { return isAlnum(C) || C == '_' || C == '.' || C == '-'; });
}

StringRef CoreLexer::word() {
  StringRef Word = peekWord();
  if (Word.empty())
    fail("expected a name");
  advance(Word.size());
  return Word;
}

int64_t CoreLexer::number(int64_t Min, int64_t Max) {
  StringRef After = Rest;
  int64_t N = 0;
  if (After.consumeInteger(10, N) || N < Min || N > Max) {
    fail(isDigit(peek()) || peek() == '-' ? "number out of range"
                                          : "expected a number");
    return 0;
  }
  advance(Rest.size() - After.size());
  return N;
}

std::string CoreLexer::string() {
  std::string Text;
  if (!Rest.consume_front("\""))
    fail("expected a string");
  while (!accept('"')) {
    if (atLineEnd()) {
      fail("unterminated string");
      break;
    }
    uint8_t Byte = peek();
    size_t Length = Byte != '\\' ? 1 : Rest.starts_with("\\\\") ? 2 : 3;
    if (Length == 3 && Rest.substr(1, 2).getAsInteger(16, Byte))
      fail("expected two hexadecimal digits after '\\'");
    Text += static_cast<char>(Byte);
    Rest = Rest.substr(Length);
  }
  return Text;
}

std::string CoreLexer::label() {
  expect('@');
  return peek() == '"' ? string() : word().str();
}

void CoreLexer::endLine() {
  if (!atLineEnd())
    fail("expected the end of the line");
  while (accept('\n'))
    ;
}

void CoreLexer::skipLine() {
  advance(Rest.find('\n'));
  endLine();
}

void CoreLexer::failAt(size_t Offset, const Twine &Message) {
  if (!Fault)
    Fault = {Offset, Message.str()};
  Rest = {};
}

Error CoreLexer::takeError() {
  if (!Fault)
    return Error::success();
  return make_error<SyntaxError>(Fault->first, Fault->second);
}

} // namespace fjcheck
