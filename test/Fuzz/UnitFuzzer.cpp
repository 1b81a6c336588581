//===- UnitFuzzer.cpp - Fuzzes the reader of units ------------------------===//

#include "Core/Binary/Binary.h"
#include "Infer/Infer.h"

using namespace fjcheck;

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name for it.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *Data, size_t Size) {
  llvm::StringRef Bytes(reinterpret_cast<const char *>(Data), Size);
  llvm::consumeError(splitUnits(Bytes).takeError());
  // A good checksum lets the input past the header, and on to the engine.
  llvm::Expected<Program> P = readUnit(frameUnit(Bytes));
  if (P)
    infer(*P, {.Budget = {.Steps = 2000}});
  else
    llvm::consumeError(P.takeError());
  return 0;
}
