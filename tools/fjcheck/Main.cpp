//===- Main.cpp - The fjcheck runner --------------------------------------===//

#include "Runner/Runner.h"
#include "llvm/Support/InitLLVM.h"
#include "llvm/Support/PrettyStackTrace.h"

int main(int Argc, const char **Argv) {
  llvm::InitLLVM Init(Argc, Argv);
  llvm::setBugReportMsg(
      "fjcheck crashed; please report it with the trace below.\n");
  return fjcheck::runCommandLine({Argv + 1, Argv + Argc});
}
