//===- TypeFuzzer.cpp - Fuzzes the parser and printer of types ------------===//

#include "Types/Parser.h"
#include "Types/Printer.h"

using namespace fjcheck;

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name for it.
extern "C" int LLVMFuzzerTestOneInput(const char *Data, size_t Size) {
  TypeContext Types;
  std::optional<TypeRef> T =
      llvm::expectedToOptional(parseType(Types, {Data, Size}));
  // Printing adds parentheses, which may pass the limit on nesting.
  if (T && Size < MaxTypeNesting / 2 &&
      llvm::expectedToOptional(parseType(Types, toString(*T))) != T)
    llvm::report_fatal_error("the printed type does not read back");
  return 0;
}
