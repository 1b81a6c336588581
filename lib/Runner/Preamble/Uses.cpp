//===- Uses.cpp - The declarations that some code relies on ---------------===//

#include "Runner/Preamble/Uses.h"
#include "clang/AST/DeclFriend.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/AST/ExprCXX.h"

using namespace clang;

namespace fjcheck {
namespace {

class UseFinder {
public:
  explicit UseFinder(llvm::function_ref<void(const Decl *)> Visit)
      : Visit(Visit) {}

  void search(const Decl *D);

private:
  void search(const Stmt *Root);
  void noteUsesBy(const Stmt *S);
  void needWhole(QualType T) {
    const CXXRecordDecl *Record =
        T.isNull() ? nullptr
                   : T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
    if (!Record || !Record->hasDefinition())
      return;
    const CXXRecordDecl *Pattern = Record->getTemplateInstantiationPattern();
    Visit(Pattern ? Pattern : Record->getDefinition());
  }

  llvm::function_ref<void(const Decl *)> Visit;
};

} // namespace

void UseFinder::noteUsesBy(const Stmt *S) {
  if (const auto *Name = dyn_cast<DeclRefExpr>(S)) {
    Visit(Name->getFoundDecl()->getCanonicalDecl());
  } else if (const auto *Member = dyn_cast<MemberExpr>(S)) {
    Visit(Member->getMemberDecl()->getDeclContext()->isRecord()
              ? cast<Decl>(Member->getMemberDecl()->getDeclContext())
              : Member->getMemberDecl());
  } else if (const auto *Cast = dyn_cast<CastExpr>(S)) {
    // Between classes that are not defined, `(T *)p` only reinterprets.
    if (!Cast->path_empty())
      for (QualType T : {Cast->getType(), Cast->getSubExpr()->getType()})
        needWhole(T->isPointerType() ? T->getPointeeType() : T);
  } else if (const auto *Construct = dyn_cast<CXXConstructExpr>(S)) {
    needWhole(Construct->getType());
  } else if (const auto *Delete = dyn_cast<CXXDeleteExpr>(S)) {
    needWhole(Delete->getDestroyedType());
  } else if (const auto *Call = dyn_cast<UnresolvedLookupExpr>(S)) {
    // The library's operators and templates are overloaded for the classes of
    // their own headers. What matters is the like of `abs(double)`.
    if (Call->getName().isIdentifier())
      for (const NamedDecl *Found : Call->decls())
        if (const auto *F = dyn_cast<FunctionDecl>(Found->getUnderlyingDecl());
            F && llvm::none_of(F->parameters(), [](const ParmVarDecl *P) {
              return P->getType().getNonReferenceType()->isRecordType();
            }))
          Visit(Found->getCanonicalDecl());
  }
}

void UseFinder::search(const Stmt *Root) {
  for (SmallVector<const Stmt *, 32> Work{Root}; !Work.empty();) {
    const Stmt *S = Work.pop_back_val();
    if (const auto *Locals = dyn_cast_or_null<DeclStmt>(S)) {
      for (const Decl *D : Locals->decls())
        search(D);
    } else if (S) {
      noteUsesBy(S);
      llvm::copy(S->children(), std::back_inserter(Work));
    }
  }
}

void UseFinder::search(const Decl *D) {
  if (!D || D->isImplicit())
    return;
  if (!isa<NamespaceDecl>(D) && D->getPreviousDecl())
    Visit(D->getCanonicalDecl());
  if (const auto *Template = dyn_cast<TemplateDecl>(D)) {
    search(Template->getTemplatedDecl());
  } else if (const auto *Friend = dyn_cast<FriendDecl>(D)) {
    search(Friend->getFriendDecl());
  } else if (const auto *Using = dyn_cast<UsingDecl>(D)) {
    for (const UsingShadowDecl *Shadow : Using->shadows())
      if (!isa<FunctionTemplateDecl, TypeDecl, ClassTemplateDecl>(
              Shadow->getTargetDecl()))
        Visit(Shadow->getTargetDecl()->getCanonicalDecl());
  } else if (const auto *Function = dyn_cast<FunctionDecl>(D)) {
    for (const ParmVarDecl *Param : Function->parameters())
      if (!Param->hasUnparsedDefaultArg() &&
          !Param->hasUninstantiatedDefaultArg())
        search(Param->getInit());
    if (!Function->doesThisDeclarationHaveABody())
      return;
    search(Function->getBody());
    if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(D))
      for (const CXXCtorInitializer *Init : Constructor->inits())
        search(Init->getInit());
  } else if (const auto *Var = dyn_cast<VarDecl>(D)) {
    search(Var->getInit());
  } else if (const auto *Member = dyn_cast<FieldDecl>(D)) {
    needWhole(Member->getType());
    search(Member->getInClassInitializer());
  } else if (const auto *Constant = dyn_cast<EnumConstantDecl>(D)) {
    search(Constant->getInitExpr());
  } else if (const auto *Scope = dyn_cast<DeclContext>(D)) {
    if (const auto *Record = dyn_cast<CXXRecordDecl>(D);
        Record && Record->isThisDeclarationADefinition())
      for (const CXXBaseSpecifier &Base : Record->bases())
        needWhole(Base.getType());
    for (const Decl *Inner : Scope->decls())
      search(Inner);
  }
}

void forEachUse(const Decl *D, llvm::function_ref<void(const Decl *)> Visit) {
  UseFinder(Visit).search(D);
}

} // namespace fjcheck
