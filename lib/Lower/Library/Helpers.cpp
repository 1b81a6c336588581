//===- Helpers.cpp - Templates that may cast for their callers ------------===//

#include "Lower/Library/Helpers.h"
#include "Lower/Body/Alternatives.h"
#include "Lower/Body/Casts.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/Library.h"

using namespace clang;

namespace fjcheck::lowering {

static bool hasHelperSignature(const FunctionDecl *Callee) {
  if (Callee->param_empty() && !Callee->getPrimaryTemplate())
    return false;
  QualType Result = Callee->getReturnType();
  return isa<CXXConstructorDecl>(Callee) || Result->isRecordType() ||
         Result->getPointeeCXXRecordDecl();
}

/// An alternative may be of any type.
static bool returnsAlternative(Unit &U, const FunctionDecl *Callee) {
  return Callee->getPrimaryTemplate() &&
         !Callee->getReturnType()->isVoidType() &&
         !isInSystemHeader(U, Callee) &&
         !walk(Callee->getBody(), [](const Stmt *S) {
           return !isa<CallExpr>(S) ||
                  !takesAlternative(cast<CallExpr>(S)->getDirectCallee());
         });
}

bool mayBeHelper(Unit &U, const FunctionDecl *Callee) {
  Callee = Callee ? Callee->getDefinition() : nullptr;
  if (!Callee || !Callee->isTemplateInstantiation())
    return false;

  auto [It, IsNew] = U.MayBeHelper.try_emplace(Callee, false);
  if (!IsNew)
    return It->second;
  bool Casts = hasHelperSignature(Callee)
                   ? !isStandard(Callee) && holdsSite(U, Callee)
                   : returnsAlternative(U, Callee);
  return U.MayBeHelper[Callee] = Casts;
}

bool holdsSite(Unit &U, const Decl *D) {
  auto Holds = [&](const Stmt *Code) {
    return !walk(Code, [&](const Stmt *S) {
      const FunctionDecl *Callee = nullptr;
      if (const auto *Call = dyn_cast<CallExpr>(S))
        Callee = Call->getDirectCallee();
      else if (const auto *Construct = dyn_cast<CXXConstructExpr>(S))
        Callee = Construct->getConstructor();
      return !mayBeSite(S) && !mayBeHelper(U, Callee);
    });
  };
  if (const auto *Var = dyn_cast<VarDecl>(D))
    return Holds(Var->getInit());
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(D))
    if (llvm::any_of(Constructor->inits(), [&](const CXXCtorInitializer *Init) {
          return Holds(Init->getInit());
        }))
      return true;
  return isa<FunctionDecl>(D) && Holds(D->getBody());
}

} // namespace fjcheck::lowering
