//===- ProgramFuzzer.cpp - Fuzzes the parser and printer of FJ¢ -----------===//

#include "Calculus/Parser.h"
#include "Calculus/Printer.h"

using namespace fjcheck::fj;

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name for it.
extern "C" int LLVMFuzzerTestOneInput(const char *Data, size_t Size) {
  Context Ctx;
  std::optional<TermRef> Main =
      llvm::expectedToOptional(parseProgram(Ctx, {Data, Size}));
  if (!Main || !*Main || (*Main)->Depth > 200) // Parentheses add nesting.
    return 0;
  std::optional<TermRef> Again =
      llvm::expectedToOptional(parseExpression(Ctx, toString(*Main)));
  if (!Again || (*Again)->Plain != (*Main)->Plain)
    llvm::report_fatal_error("the printed term does not read back");
  return 0;
}
