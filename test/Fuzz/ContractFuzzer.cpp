//===- ContractFuzzer.cpp - Fuzzes the reader of contracts ----------------===//

#include "Contracts/Check/Compare.h"

using namespace fjcheck;

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name for it.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *Data, size_t Size) {
  llvm::Expected<Contract> C =
      parseContract({reinterpret_cast<const char *>(Data), Size}, "fuzz.fjci");
  if (!C) {
    llvm::consumeError(C.takeError());
    return 0;
  }
  compareContracts(*C, *C);
  writeContract(*C, llvm::nulls());
  return 0;
}
