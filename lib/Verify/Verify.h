//===- Verify.h - Checks the typings that inference found -------*- C++ -*-===//
//
// One pass over each body, with no search, no widening and no budget. It shares
// with inference the rule for a single instruction and the test of inclusion.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_VERIFY_VERIFY_H
#define FJCHECK_VERIFY_VERIFY_H

#include "Infer/Rules/Context.h"
#include "llvm/Support/Error.h"

namespace fjcheck {

/// Succeeds only if each body has its arrows given those of its callees, each
/// store keeps the class typings, and each site that is not listed as unproved
/// holds. The typings must have their Meetings.
llvm::Error verifyTypings(typing::Universe &All);

} // namespace fjcheck

#endif // FJCHECK_VERIFY_VERIFY_H
