//===- Cause.cpp - What decided a verdict ---------------------------------===//

#include "Infer/Program/Cause.h"

namespace fjcheck {

const CauseText &textOf(Cause C) {
  static constexpr CauseText Table[] = {
#define CAUSE(Name, Words, Explanation, Remedy) {Words, Explanation, Remedy},
#include "Infer/Program/Causes.def"
  };
  return Table[static_cast<size_t>(C)];
}

} // namespace fjcheck
