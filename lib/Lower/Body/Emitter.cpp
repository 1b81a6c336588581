//===- Emitter.cpp - The state of the body being lowered ------------------===//

#include "Lower/Body/Emitter.h"
#include "Lower/Decls/Walk.h"

using namespace clang;

namespace fjcheck::lowering {

Emitter::Emitter(Unit &U, Function &F) : CodeBuilder(U.P, F), U(U) {
  Exceptions = U.Context.getLangOpts().CXXExceptions;
  if (F.hasThis())
    Self = RegId(0);
}

SourceScope::SourceScope(Emitter &Out, const Stmt *S)
    : Out(Out), Saved(Out.Position) {
  if (S && !Out.IsInLibraryCode && !isa<CXXDefaultArgExpr>(S))
    Out.Position = {S, {}, {}};
}

SourceScope::SourceScope(Emitter &Out, SourceLocation Token)
    : Out(Out), Saved(Out.Position) {
  if (Token.isValid() && !Out.IsInLibraryCode)
    Out.Position = {nullptr, Token, {}};
}

void Emitter::findParents(const Stmt *Root) {
  if (Root && Parents.try_emplace(Root).second)
    walk(Root, [&](const Stmt *Parent) {
      for (const Stmt *Child : Parent->children())
        Parents[Child] = Parent;
      return true;
    });
}

const Stmt *Emitter::parentOf(const Stmt *S) {
  // Few functions ask, so nothing is gone through until one does.
  if (Definition)
    findParents(Definition->getBody());
  if (const auto *Constructor =
          dyn_cast_or_null<CXXConstructorDecl>(Definition))
    for (const CXXCtorInitializer *Init : Constructor->inits())
      findParents(Init->getInit());
  findParents(Initializer);
  return Parents.lookup(S);
}

Location Emitter::here() {
  if (Position.Known || F.InSystemHeader)
    return Position.Known;
  if (!Position.Code)
    return Position.Known = U.Locations.locate(Position.Token);
  const auto *E = dyn_cast<Expr>(Position.Code);
  return Position.Known = U.Locations.locate(
             E ? E->getExprLoc() : Position.Code->getBeginLoc(),
             E ? E->getSourceRange() : Position.Code->getBeginLoc());
}

} // namespace fjcheck::lowering
