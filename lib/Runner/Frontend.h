//===- Frontend.h - Clang's front end, as the runner uses it ----*- C++ -*-===//

#ifndef FJCHECK_RUNNER_FRONTEND_H
#define FJCHECK_RUNNER_FRONTEND_H

#include "Runner/Parse.h"
#include "clang/AST/ASTConsumer.h"

namespace clang {
class CompilerInvocation;
class FrontendAction;
} // namespace clang

namespace fjcheck {

/// Leaves a unit in \p Result if the file compiles, and no body that matters
/// was skipped.
class LowerConsumer : public clang::ASTConsumer {
public:
  LowerConsumer(Parsed &Result, Purpose For) : Result(Result), For(For) {}

  bool shouldSkipFunctionBody(clang::Decl *D) override;
  bool HandleTopLevelDecl(clang::DeclGroupRef Group) override;
  void HandleTranslationUnit(clang::ASTContext &Context) override;

protected:
  Parsed &Result;
  Purpose For;

private:
  SkippedBodies Skipped;
};

/// Just what it takes to parse the file of \p C; null if the command is faulty.
/// Changes the working directory.
std::shared_ptr<clang::CompilerInvocation>
invocationFor(const Command &C, const Disk &From, Parsed &Result);

/// Whether it reads a precompiled header or a module, whose sources are not
/// known.
bool isOpaque(const clang::CompilerInvocation &Invocation);

/// Runs \p Action on the file, and returns whether it met no error.
bool execute(const Command &C, const Disk &From, clang::FrontendAction &Action,
             llvm::function_ref<void(clang::CompilerInvocation &)> Adjust,
             Parsed &Result);

} // namespace fjcheck

#endif // FJCHECK_RUNNER_FRONTEND_H
