//===- Standalone.h - Clang's compiler, outside Clang -----------*- C++ -*-===//

#ifndef FJCHECK_DRIVER_STANDALONE_H
#define FJCHECK_DRIVER_STANDALONE_H

#include "Driver/ClangCompat.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/TextDiagnosticPrinter.h"
#include "clang/Frontend/Utils.h"

namespace fjcheck {

/// An engine that prints to a stream, and the compiler that reports to it.
class StandaloneDiagnostics {
public:
  using FileSystem = llvm::IntrusiveRefCntPtr<llvm::vfs::FileSystem>;

  StandaloneDiagnostics(llvm::raw_ostream &OS, bool Colour)
      : Printer(OS, Settings.pass()),
        Engine(*(Owned = llvm::makeIntrusiveRefCnt<clang::DiagnosticsEngine>(
                     llvm::makeIntrusiveRefCnt<clang::DiagnosticIDs>(),
                     Settings.pass(), &Printer, /*ShouldOwnClient=*/false))) {
    Settings.Options->ShowColors = Colour;
  }

  /// Null if no compile can be made of \p Arguments.
  std::shared_ptr<clang::CompilerInvocation>
  createInvocation(llvm::ArrayRef<const char *> Arguments, FileSystem Files) {
    clang::CreateInvocationOptions Options;
    Options.VFS = std::move(Files);
    Options.Diags = Owned;
    Options.RecoverOnError = true;
    return clang::createInvocation(Arguments, Options);
  }

  std::unique_ptr<clang::CompilerInstance>
  createCompiler(std::shared_ptr<clang::CompilerInvocation> Invocation,
                 FileSystem Files) {
    auto Compiler = compat::createCompiler<clang::CompilerInstance>(
        std::move(Invocation), Printer);
    Files = clang::createVFSFromCompilerInvocation(Compiler->getInvocation(),
                                                   Engine, std::move(Files));
#if CLANG_VERSION_MAJOR >= 22
    Compiler->setVirtualFileSystem(std::move(Files));
#else
    Compiler->createFileManager(std::move(Files));
#endif
    return Compiler;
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
