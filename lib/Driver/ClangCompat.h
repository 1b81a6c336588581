//===- ClangCompat.h - What differs between versions of Clang ---*- C++ -*-===//

#ifndef FJCHECK_DRIVER_CLANGCOMPAT_H
#define FJCHECK_DRIVER_CLANGCOMPAT_H

#include "clang/AST/ASTContext.h"
#include "clang/AST/Expr.h"
#include "clang/Basic/Version.h"
#include "llvm/Support/VirtualFileSystem.h"
#if CLANG_VERSION_MAJOR >= 22
#include "clang/Driver/CreateInvocationFromArgs.h"
#endif

namespace fjcheck::compat {

/// Diagnostic options, owned as this Clang wants them to be.
struct DiagnosticSettings {
#if CLANG_VERSION_MAJOR >= 22
  std::unique_ptr<clang::DiagnosticOptions> Options =
      std::make_unique<clang::DiagnosticOptions>();
  clang::DiagnosticOptions &pass() const { return *Options; }
#else
  llvm::IntrusiveRefCntPtr<clang::DiagnosticOptions> Options =
      llvm::makeIntrusiveRefCnt<clang::DiagnosticOptions>();
  clang::DiagnosticOptions *pass() const { return Options.get(); }
#endif
};

/// A template, so that those who make no compiler need not include its header.
template <typename Instance, typename Invocation>
std::unique_ptr<Instance> createCompiler(std::shared_ptr<Invocation> Command,
                                         clang::DiagnosticConsumer &Printer) {
#if CLANG_VERSION_MAJOR >= 22
  auto Compiler = std::make_unique<Instance>(std::move(Command));
  Compiler->createVirtualFileSystem();
#else
  auto Compiler = std::make_unique<Instance>();
  Compiler->setInvocation(std::move(Command));
#endif
  Compiler->createDiagnostics(&Printer, /*ShouldOwnClient=*/false);
  return Compiler;
}

inline clang::Decl *fileScopeAssembly(clang::ASTContext &Context,
                                      llvm::StringRef Text) {
  auto *Literal = clang::StringLiteral::Create(
      Context, Text, clang::StringLiteralKind::Ordinary, /*Pascal=*/false,
      Context.getStringLiteralArrayType(Context.CharTy, Text.size()),
      clang::SourceLocation());
  return clang::FileScopeAsmDecl::Create(
      Context, Context.getTranslationUnitDecl(), Literal, {}, {});
}

} // namespace fjcheck::compat

#endif // FJCHECK_DRIVER_CLANGCOMPAT_H
