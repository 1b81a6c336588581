//===- Unit.cpp - The state of the translation unit being lowered ---------===//

#include "Lower/Decls/Unit.h"
#include "clang/AST/Mangle.h"

using namespace clang;

namespace fjcheck::lowering {

Unit::Unit(ASTContext &Context, Program &P, bool IsLazy)
    : Context(Context), P(P),
      Locations(P, Context.getSourceManager(), Context.getLangOpts()),
      Mangler(ItaniumMangleContext::create(Context, Context.getDiagnostics())),
      IsLazy(IsLazy) {}

Unit::~Unit() = default;

} // namespace fjcheck::lowering
