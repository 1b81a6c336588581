//===- TextFile.h - Text, however a person saved it -------------*- C++ -*-===//

#ifndef FJCHECK_SUPPORT_TEXTFILE_H
#define FJCHECK_SUPPORT_TEXTFILE_H

#include "llvm/Support/Error.h"

namespace fjcheck {

/// \p Text as UTF-8. If it is not that already, it is taken for Latin-1.
std::string toUTF8(llvm::StringRef Text);

/// \p Bytes without a byte-order mark or carriage returns, and in UTF-8 even if
/// they were UTF-16 or Latin-1. \p Path names them in an error.
llvm::Expected<std::string> decodeText(llvm::StringRef Bytes,
                                       llvm::StringRef Path);

/// The decoded text of a file. `-` is the standard input.
llvm::Expected<std::string> readText(llvm::StringRef Path);

} // namespace fjcheck

#endif // FJCHECK_SUPPORT_TEXTFILE_H
