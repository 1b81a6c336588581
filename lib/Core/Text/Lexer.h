//===- Lexer.h - The tokens of Core's text form -----------------*- C++ -*-===//

#ifndef FJCHECK_CORE_TEXT_LEXER_H
#define FJCHECK_CORE_TEXT_LEXER_H

#include "llvm/ADT/Twine.h"
#include "llvm/Support/Error.h"
#include <optional>

namespace fjcheck {

/// A cursor that keeps the first fault. After one it is at the end of the text,
/// so every loop over it stops.
class CoreLexer {
public:
  explicit CoreLexer(llvm::StringRef Text);

  /// The first character of the next token, or 0 at the end. A line's end is a
  /// token.
  char peek() const { return Rest.empty() ? '\0' : Rest.front(); }
  bool atEnd() const { return Rest.empty(); }
  bool atLineEnd() const { return atEnd() || peek() == '\n'; }
  size_t offset() const { return Size - Rest.size(); }

  bool accept(char C);
  void expect(char C);
  bool accept(llvm::StringRef Word);
  /// The next token if it is a word, or else nothing.
  llvm::StringRef peekWord() const;
  llvm::StringRef word();
  int64_t number(int64_t Min, int64_t Max);
  std::string string();
  /// `@word` or `@"text"`.
  std::string label();
  /// Expects the end of a line, and skips any blank lines after it.
  void endLine();
  void skipLine();

  void fail(const llvm::Twine &Message) { failAt(offset(), Message); }
  void failAt(size_t Offset, const llvm::Twine &Message);
  llvm::Error takeError();

private:
  void advance(size_t Count);

  llvm::StringRef Rest;
  size_t Size;
  std::optional<std::pair<size_t, std::string>> Fault;
};

} // namespace fjcheck

#endif // FJCHECK_CORE_TEXT_LEXER_H
