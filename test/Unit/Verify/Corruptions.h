//===- Corruptions.h - Ways to make a typing claim too much -----*- C++ -*-===//

#ifndef FJCHECK_TEST_UNIT_VERIFY_CORRUPTIONS_H
#define FJCHECK_TEST_UNIT_VERIFY_CORRUPTIONS_H

#include "Infer/Rules/Typings.h"
#include <functional>

namespace fjcheck::typing {

/// Makes one change to a typing; a second call undoes it.
using Corruption = std::function<void()>;

/// Every way to drop one thing from \p Typing, by what is dropped.
std::map<llvm::StringRef, std::vector<Corruption>>
corruptionsOf(ProgramTyping &Typing);

} // namespace fjcheck::typing

#endif // FJCHECK_TEST_UNIT_VERIFY_CORRUPTIONS_H
