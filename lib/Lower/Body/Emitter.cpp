//===- Emitter.cpp - The state of the body being lowered ------------------===//

#include "Lower/Body/Emitter.h"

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
