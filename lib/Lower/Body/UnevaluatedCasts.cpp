//===- UnevaluatedCasts.cpp - The casts that no lowered body holds --------===//
//
// A cast that is left out of the report looks as good as a safe one. So the
// user's code is searched for those that lowering did not come to, such as in
// a constant expression or in a default argument that nothing uses.
//
//===----------------------------------------------------------------------===//

#include "Lower/Body/UnevaluatedCasts.h"
#include "Lower/Body/Casts.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Decls/Synthesis.h"
#include "Lower/Decls/Types.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Decls/Worklist.h"
#include "Lower/Library/LibraryReach.h"
#include "clang/AST/RecursiveASTVisitor.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace fjcheck::lowering {

namespace {
class CastFinder : public RecursiveASTVisitor<CastFinder> {
public:
  explicit CastFinder(Unit &U) : U(U) {}

  /// Each with whether it is sure not to run.
  std::vector<std::pair<const ExplicitCastExpr *, bool>> Found;

  // NOLINTBEGIN(readability-identifier-naming): the visitor fixes the names.
  bool shouldVisitTemplateInstantiations() const { return true; }

  bool TraverseDecl(Decl *D) {
    if (!D ||
        (!isa<TranslationUnitDecl>(D) && isInSystemHeader(U, D->getLocation())))
      return true;
    // A template leads to its instances; its own pattern is never run.
    if (D->isTemplated() && !isa<TemplateDecl, FriendDecl>(D))
      return true;
    // These are constant, or are lowered wherever they are used.
    llvm::SaveAndRestore Inside(
        IsIdle,
        IsIdle ||
            isa<ParmVarDecl, FieldDecl, StaticAssertDecl, EnumConstantDecl>(D));
    return RecursiveASTVisitor::TraverseDecl(D);
  }
  bool TraverseAttr(Attr *A) {
    llvm::SaveAndRestore Inside(IsIdle, true);
    return RecursiveASTVisitor::TraverseAttr(A);
  }

  bool dataTraverseStmtPre(Stmt *S) {
    return !Unevaluated.contains(S) && !onlyAsksAboutTypes(S);
  }
  bool VisitAttributedStmt(AttributedStmt *S) {
    return llvm::all_of(S->getAttrs(), [&](const Attr *A) {
      return TraverseAttr(const_cast<Attr *>(A));
    });
  }
  bool VisitDecltypeTypeLoc(DecltypeTypeLoc T) {
    Unevaluated.insert(T.getUnderlyingExpr());
    return true;
  }
  bool VisitTypeOfExprTypeLoc(TypeOfExprTypeLoc T) {
    Unevaluated.insert(T.getUnderlyingExpr());
    return true;
  }
  bool VisitConstantArrayTypeLoc(ConstantArrayTypeLoc T) {
    return markConstant(T.getSizeExpr());
  }
  bool VisitConstantExpr(ConstantExpr *E) { return markConstant(E); }

  bool VisitExplicitCastExpr(ExplicitCastExpr *E) {
    if (mayBeSite(E) && !E->isInstantiationDependent() &&
        !U.LoweredCasts.contains({E->getBeginLoc(), E->getEndLoc()}))
      Found.emplace_back(E, (IsIdle || Constant.contains(E)) &&
                                !U.CastsRunByLibrary.contains(E));
    return true;
  }
  // NOLINTEND(readability-identifier-naming)

private:
  static bool onlyAsksAboutTypes(const Stmt *S) {
    if (const auto *Id = dyn_cast<CXXTypeidExpr>(S))
      return !Id->isPotentiallyEvaluated();
    return isa<UnaryExprOrTypeTraitExpr, CXXNoexceptExpr, RequiresExpr>(S);
  }
  bool markConstant(const Expr *E) {
    return walk(E, [&](const Stmt *S) {
      if (mayBeSite(S))
        Constant.insert(S);
      return true;
    });
  }

  Unit &U;
  bool IsIdle = false;
  llvm::DenseSet<const Stmt *> Unevaluated, Constant;
};
} // namespace

void listUnevaluatedCasts(Unit &U) {
  CastFinder Finder(U);
  Finder.TraverseDecl(U.Context.getTranslationUnitDecl());
  if (Finder.Found.empty())
    return;
  Function New;
  New.Name = U.P.intern("(outside any function)");
  New.Link = Linkage::Internal;
  synthesizeFunction(U, "fjcheck.unevaluated", New, [&](Emitter &Out) {
    for (auto [E, IsIdle] : Finder.Found)
      Out.ifThen(Out.constant(!IsIdle), [&, E = E] {
        const Expr *Operand = E->getSubExpr();
        SourceScope Where(Out, E);
        castPointer(Out, E,
                    Out.opaque(valueTypeOf(U, Operand->getType()),
                               "code that is not lowered"));
      });
  });
  finishUnit(U);
}

} // namespace fjcheck::lowering
