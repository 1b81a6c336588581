//===- CoreTextFuzzer.cpp - Fuzzes the parser of Core's text --------------===//

#include "Core/Text/Parser.h"
#include "Core/Text/Printer.h"

using namespace fjcheck;

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name for it.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *Data, size_t Size) {
  llvm::Expected<Program> P =
      parseCore({reinterpret_cast<const char *>(Data), Size});
  if (!P) {
    llvm::consumeError(P.takeError());
    return 0;
  }
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  print(*P, OS);
  if (llvm::Error E = parseCore(Text).takeError())
    llvm::report_fatal_error(std::move(E));
  return 0;
}
