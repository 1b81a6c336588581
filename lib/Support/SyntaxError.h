//===- SyntaxError.h - A fault at a place in a text -------------*- C++ -*-===//

#ifndef FJCHECK_SUPPORT_SYNTAXERROR_H
#define FJCHECK_SUPPORT_SYNTAXERROR_H

#include "llvm/ADT/Twine.h"
#include "llvm/Support/Error.h"

namespace fjcheck {

/// What is wrong with a text, and at which byte of it.
class SyntaxError : public llvm::ErrorInfo<SyntaxError> {
public:
  static inline char ID = 0;

  SyntaxError(size_t Offset, const llvm::Twine &Message)
      : Offset(Offset), Message(Message.str()) {}

  size_t offset() const { return Offset; }
  void log(llvm::raw_ostream &OS) const override { OS << Message; }
  std::error_code convertToErrorCode() const override {
    return llvm::inconvertibleErrorCode();
  }

private:
  size_t Offset;
  std::string Message;
};

} // namespace fjcheck

#endif // FJCHECK_SUPPORT_SYNTAXERROR_H
