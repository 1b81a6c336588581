//===- Lexer.h - The tokens of a .fj file -----------------------*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_LEXER_H
#define FJCHECK_CALCULUS_LEXER_H

#include "llvm/ADT/StringRef.h"
#include <string>

namespace fjcheck::fj {

struct Token {
  enum class Kind : uint8_t { End, Name, Keyword, Number, Text, Symbol, Error };

  Kind Is = Kind::End;
  /// Without quotes or escapes. For an Error, the message.
  std::string Text;
  uint32_t Offset = 0;

  /// It is the keyword or symbol \p Spelling.
  bool spells(llvm::StringRef Spelling) const {
    return (Is == Kind::Keyword || Is == Kind::Symbol) && Text == Spelling;
  }
};

/// Skips spaces and comments at \p Offset, and moves it past the next token.
Token lex(llvm::StringRef Source, size_t &Offset);

/// How tightly the binary operator \p Symbol binds, from 1; otherwise 0.
unsigned precedence(llvm::StringRef Symbol);

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_LEXER_H
