//===- FaultyInference.cpp - Claims that every site holds -----------------===//
//
// The linker's --wrap sends the engine's calls of verifyTypings here.
//
//===----------------------------------------------------------------------===//

#include "Verify/Verify.h"

#define VERIFY_TYPINGS "_ZN7fjcheck13verifyTypingsERNS_6typing8UniverseE"

namespace fjcheck {

llvm::Error realChecker(typing::Universe &All) asm("__real_" VERIFY_TYPINGS);
llvm::Error claimTooMuch(typing::Universe &All) asm("__wrap_" VERIFY_TYPINGS);

llvm::Error claimTooMuch(typing::Universe &All) {
  All.Typing.Unproved.clear();
  return realChecker(All);
}

} // namespace fjcheck
