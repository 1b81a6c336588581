//===- Parser.h - Reads Core's text form ------------------------*- C++ -*-===//

#ifndef FJCHECK_CORE_TEXT_PARSER_H
#define FJCHECK_CORE_TEXT_PARSER_H

#include "Core/Program.h"
#include "llvm/Support/Error.h"

namespace fjcheck {

/// Reads what `print` writes, and verifies it. Fails with a SyntaxError. An
/// entity with neither key nor name takes both from its label, and the number
/// of registers may be left out.
llvm::Expected<Program> parseCore(llvm::StringRef Text);

} // namespace fjcheck

#endif // FJCHECK_CORE_TEXT_PARSER_H
