//===- Standalone.h - Clang's compiler, outside Clang -----------*- C++ -*-===//

#ifndef FJCHECK_DRIVER_STANDALONE_H
#define FJCHECK_DRIVER_STANDALONE_H

#include "Lower/ClangCompat.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/TextDiagnosticPrinter.h"
#include "clang/Frontend/Utils.h"

namespace fjcheck {

/// An engine that prints to a stream, and the compiler that reports to it.
class StandaloneDiagnostics {
public:
  StandaloneDiagnostics(llvm::raw_ostream &OS, bool Colour)
      : Printer(OS, Settings.pass()),
        Engine(*(Owned = llvm::makeIntrusiveRefCnt<clang::DiagnosticsEngine>(
                     llvm::makeIntrusiveRefCnt<clang::DiagnosticIDs>(),
                     Settings.pass(), &Printer, /*ShouldOwnClient=*/false))) {
    Settings.Options->ShowColors = Colour;
  }

  /// Null if no compile can be made of \p Arguments.
  std::shared_ptr<clang::CompilerInvocation>
  createInvocation(llvm::ArrayRef<const char *> Arguments) {
    clang::CreateInvocationOptions Options;
    Options.Diags = Owned;
    Options.RecoverOnError = true;
    return clang::createInvocation(Arguments, Options);
  }

  std::unique_ptr<clang::CompilerInstance>
  createCompiler(std::shared_ptr<clang::CompilerInvocation> Invocation) {
    return compat::createCompiler<clang::CompilerInstance>(
        std::move(Invocation), Printer);
  }

private:
  compat::DiagnosticSettings Settings;
  llvm::IntrusiveRefCntPtr<clang::DiagnosticsEngine> Owned;

public:
  clang::TextDiagnosticPrinter Printer;
  clang::DiagnosticsEngine &Engine;
};

} // namespace fjcheck

#endif // FJCHECK_DRIVER_STANDALONE_H
