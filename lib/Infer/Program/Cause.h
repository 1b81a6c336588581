//===- Cause.h - What decided a verdict -------------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_PROGRAM_CAUSE_H
#define FJCHECK_INFER_PROGRAM_CAUSE_H

#include "llvm/ADT/StringRef.h"
#include <cstdint>

namespace fjcheck {

enum class Cause : uint8_t {
#define CAUSE(Name, Words, Explanation, Remedy) Name,
#include "Infer/Program/Causes.def"
};

struct CauseText {
  /// The value of `cause` in a report, which scripts rely on.
  llvm::StringLiteral Words;
  llvm::StringLiteral Explanation;
  /// What to do next; empty if the verdict is `safe` or `unsafe`.
  llvm::StringLiteral Remedy;
};

const CauseText &textOf(Cause C);

} // namespace fjcheck

#endif // FJCHECK_INFER_PROGRAM_CAUSE_H
