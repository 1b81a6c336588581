//===- Walk.cpp - Visiting declarations and statements --------------------===//

#include "Lower/Decls/Walk.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Library/LibraryReach.h"
#include "clang/AST/Attr.h"
#include "clang/AST/DeclFriend.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/Basic/SourceManager.h"

using namespace clang;

namespace fjcheck::lowering {

bool walk(const Stmt *Root, llvm::function_ref<bool(const Stmt *)> Visit) {
  for (SmallVector<const Stmt *, 32> Work{Root}; !Work.empty();) {
    const Stmt *S = Work.pop_back_val();
    if (!S)
      continue;
    if (!Visit(S))
      return false;
    if (const auto *Default = dyn_cast<CXXDefaultArgExpr>(S))
      Work.push_back(Default->getExpr());
    else if (const auto *Member = dyn_cast<CXXDefaultInitExpr>(S))
      Work.push_back(Member->getExpr());
    // Unlike append_range, this steps through the children only once.
    llvm::copy(S->children(), std::back_inserter(Work));
  }
  return true;
}

const Expr *wrappedExpr(const Expr *E) {
  switch (E->getStmtClass()) {
  case Stmt::ParenExprClass:
    return cast<ParenExpr>(E)->getSubExpr();
  case Stmt::ConstantExprClass:
  case Stmt::ExprWithCleanupsClass:
    return cast<FullExpr>(E)->getSubExpr();
  case Stmt::CXXBindTemporaryExprClass:
    return cast<CXXBindTemporaryExpr>(E)->getSubExpr();
  case Stmt::CXXDefaultArgExprClass:
    return cast<CXXDefaultArgExpr>(E)->getExpr();
  case Stmt::CXXDefaultInitExprClass:
    return cast<CXXDefaultInitExpr>(E)->getExpr();
  case Stmt::SubstNonTypeTemplateParmExprClass:
    return cast<SubstNonTypeTemplateParmExpr>(E)->getReplacement();
  case Stmt::CXXRewrittenBinaryOperatorClass:
    return cast<CXXRewrittenBinaryOperator>(E)->getSemanticForm();
  case Stmt::ChooseExprClass:
    return cast<ChooseExpr>(E)->getChosenSubExpr();
  case Stmt::GenericSelectionExprClass:
    return cast<GenericSelectionExpr>(E)->getResultExpr();
  case Stmt::PackIndexingExprClass:
    return cast<PackIndexingExpr>(E)->getSelectedExpr();
  case Stmt::UnaryOperatorClass:
    return cast<UnaryOperator>(E)->getOpcode() == UO_Extension
               ? cast<UnaryOperator>(E)->getSubExpr()
               : nullptr;
  case Stmt::InitListExprClass:
    return cast<InitListExpr>(E)->isSemanticForm() &&
                   cast<InitListExpr>(E)->isTransparent()
               ? cast<InitListExpr>(E)->getInit(0)
               : nullptr;
  default:
    break;
  }
  const auto *Cast = dyn_cast<CastExpr>(E);
  if (Cast &&
      (Cast->getCastKind() == CK_ConstructorConversion ||
       Cast->getCastKind() == CK_UserDefinedConversion ||
       (Cast->getCastKind() == CK_NoOp && Cast->isPRValue() &&
        Cast->getSubExpr()->isPRValue() && !Cast->getType()->isPointerType())))
    return Cast->getSubExpr();
  return nullptr;
}

bool onlyReadsItems(const CXXForRangeStmt *Loop) {
  QualType Item = Loop->getLoopVariable()->getType();
  // A class, such as std::reference_wrapper, may hold on to the item.
  return !Item.getNonReferenceType()->isRecordType() &&
         (!Item->isReferenceType() ||
          Item.getNonReferenceType().isConstQualified());
}

const Expr *beforeErasure(const Expr *E) {
  for (E = E->IgnoreParens(); E->getType()->isVoidPointerType();
       E = E->IgnoreParens()) {
    const auto *Cast = dyn_cast<CastExpr>(E);
    if (!Cast ||
        (Cast->getCastKind() != CK_BitCast && Cast->getCastKind() != CK_NoOp))
      break;
    E = Cast->getSubExpr();
  }
  return E;
}

const FieldDecl *addressedMember(const Expr *E, bool OrArray) {
  E = E->IgnoreParenCasts();
  if (const auto *Address = dyn_cast<UnaryOperator>(E);
      Address && Address->getOpcode() == UO_AddrOf)
    E = Address->getSubExpr()->IgnoreParens();
  else if (!OrArray || !E->getType()->isArrayType())
    return nullptr;
  const auto *Member = dyn_cast<MemberExpr>(E);
  return Member ? dyn_cast<FieldDecl>(Member->getMemberDecl()) : nullptr;
}

bool startsItsOwner(const FieldDecl *Member) {
  return Member->getFieldIndex() == 0 &&
         cast<CXXRecordDecl>(Member->getParent())->isStandardLayout();
}

template <typename Template>
static void forEachInstance(const Template *T,
                            llvm::function_ref<void(const Decl *)> Visit) {
  if (!T->isCanonicalDecl())
    return;
  for (auto *Instance : T->specializations()) {
    // One that is written out is met in its place, which orders initialisers.
    bool IsWritten = !isa<FunctionTemplateDecl>(T) &&
                     Instance->getTemplateSpecializationKind() ==
                         TSK_ExplicitSpecialization &&
                     Instance->getLexicalDeclContext()->containsDecl(Instance);
    if (!IsWritten)
      forEachUserDecl(Instance, Visit);
  }
}

/// Rules out most declarations, for less than it costs to find their files.
static bool mayDefine(const Decl *D) {
  if (const auto *Function = dyn_cast<FunctionDecl>(D))
    return (Function->isDefined() && !Function->isImplicit() &&
            !Function->isDeleted() && !Function->isTrivial()) ||
           Function->hasDefiningAttr() || Function->hasAttr<SwiftAttrAttr>();
  return isa<DeclContext, RedeclarableTemplateDecl, VarDecl, FriendDecl>(D);
}

void forEachUserDecl(const Decl *D,
                     llvm::function_ref<void(const Decl *)> Visit) {
  if (D->isInvalidDecl() || !mayDefine(D) ||
      (!isa<TranslationUnitDecl>(D) &&
       isInSystemHeader(D->getASTContext().getSourceManager(),
                        D->getLocation())))
    return;
  if (const auto *Template = dyn_cast<ClassTemplateDecl>(D))
    return forEachInstance(Template, Visit);
  if (const auto *Template = dyn_cast<FunctionTemplateDecl>(D))
    return forEachInstance(Template, Visit);
  if (const auto *Template = dyn_cast<VarTemplateDecl>(D))
    return forEachInstance(Template, Visit);
  if (const auto *Friend = dyn_cast<FriendDecl>(D);
      Friend && Friend->getFriendDecl())
    return forEachUserDecl(Friend->getFriendDecl(), Visit);
  if (D->isTemplated())
    return;
  if (isa<FunctionDecl>(D))
    return Visit(D);
  if (const auto *Var = dyn_cast<VarDecl>(D);
      Var && Var->hasGlobalStorage() && Var->isThisDeclarationADefinition())
    return Visit(D);
  if (const auto *Record = dyn_cast<CXXRecordDecl>(D)) {
    if (!Record->isThisDeclarationADefinition())
      return;
    Visit(D);
  }
  if (isa<TranslationUnitDecl, NamespaceDecl, LinkageSpecDecl, ExportDecl,
          CXXRecordDecl>(D))
    for (const Decl *Inner : cast<DeclContext>(D)->decls())
      forEachUserDecl(Inner, Visit);
}

} // namespace fjcheck::lowering
