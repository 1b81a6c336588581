//===- Lexer.cpp - The tokens of a .fj file -------------------------------===//

#include "Calculus/Lexer.h"
#include "Types/Spelling.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace llvm;

namespace fjcheck::fj {

unsigned precedence(StringRef Symbol) {
  return StringSwitch<unsigned>(Symbol)
      .Case("||", 1)
      .Case("&&", 2)
      .Case("==", 3)
      .Case("!=", 3)
      .Case("<", 4)
      .Case("<=", 4)
      .Case(">", 4)
      .Case(">=", 4)
      .Case("+", 5)
      .Case("-", 5)
      .Case("*", 6)
      .Case("/", 6)
      .Case("%", 6)
      .Default(0);
}

/// Stops at a comment that never ends.
static StringRef skipBlanks(StringRef Rest) {
  while (true) {
    Rest = Rest.ltrim();
    if (Rest.starts_with("//"))
      Rest = Rest.substr(Rest.find_first_of("\r\n"));
    else if (size_t End =
                 Rest.starts_with("/*") ? Rest.find("*/", 2) : StringRef::npos;
             End != StringRef::npos)
      Rest = Rest.drop_front(End + 2);
    else
      return Rest;
  }
}

static Token lexQuoted(StringRef &Rest) {
  char Quote = Rest.front();
  std::string Text;
  for (size_t I = 1; I < Rest.size() && Rest[I] != '\n'; ++I) {
    uint8_t Byte = Rest[I];
    if (Rest[I] == Quote) {
      Rest = Rest.drop_front(I + 1);
      if (Quote == '`' && (Text.empty() || Text == "this"))
        return {Token::Kind::Error, "this is not a possible name"};
      return {Quote == '`' ? Token::Kind::Name : Token::Kind::Text, Text};
    }
    if (Byte == '\\' && I + 2 < Rest.size() &&
        tryGetHexFromNibbles(Rest[I + 1], Rest[I + 2], Byte))
      I += 2;
    else if (Byte == '\\' && I + 1 < Rest.size())
      Byte = Rest[++I] == 'n' ? '\n' : Rest[I];
    Text += static_cast<char>(Byte);
  }
  return {Token::Kind::Error, std::string("missing the closing ") + Quote};
}

static Token lexAt(StringRef &Rest) {
  auto Take = [&](Token::Kind Is, size_t Length) {
    Token Taken{Is, Rest.take_front(Length).str()};
    Rest = Rest.drop_front(Length);
    return Taken;
  };
  if (Rest.empty())
    return {};
  if (Rest.starts_with("/*"))
    return {Token::Kind::Error, "the comment never ends"};
  if (Rest.front() == '"' || Rest.front() == '`')
    return lexQuoted(Rest);
  if (isDigit(Rest.front()))
    return Take(Token::Kind::Number, Rest.take_while(isDigit).size());
  if (size_t Length = spelling::identifier(Rest)) {
    bool IsKeyword = is_contained({"class", "extends", "new", "return", "this",
                                   "if", "else", "true", "false"},
                                  Rest.take_front(Length));
    return Take(IsKeyword ? Token::Kind::Keyword : Token::Kind::Name, Length);
  }
  for (StringRef Symbol : {"||", "&&", "==", "!=", "<=", ">=", "⊥"})
    if (Rest.starts_with(Symbol))
      return Take(Token::Kind::Symbol, Symbol.size());
  if (StringRef("{}().,;?:!<>+-*/%").contains(Rest.front()))
    return Take(Token::Kind::Symbol, 1);
  return {Token::Kind::Error,
          Rest.front() ? "unexpected character"
                       : "unexpected NUL byte; save the file as UTF-8"};
}

Token lex(StringRef Source, size_t &Offset) {
  StringRef Rest = skipBlanks(Source.substr(Offset));
  // The end is shown where the text stops, not on a blank line after it.
  size_t Begin = Rest.empty() ? std::min(Offset, Source.size())
                              : Source.size() - Rest.size();
  Token Next = lexAt(Rest);
  Next.Offset = Begin;
  Offset = Source.size() - Rest.size();
  return Next;
}

} // namespace fjcheck::fj
