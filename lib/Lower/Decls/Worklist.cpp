//===- Worklist.cpp - What is lowered, and when ---------------------------===//

#include "Lower/Decls/Worklist.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Decls/Classes.h"
#include "Lower/Decls/Functions.h"
#include "Lower/Decls/Globals.h"
#include "Lower/Decls/Synthesis.h"
#include "Lower/Decls/Walk.h"
#include "clang/AST/Attr.h"

using namespace clang;

namespace fjcheck::lowering {

/// Notes that \p Callee runs at some point among the static initialisers.
static void runBeforeMain(Unit &U, const FunctionDecl *Callee) {
  Function New;
  static_cast<Entity &>(New) = U.P[functionOf(U, Callee)];
  New.What = Function::Kind::StaticInit;
  New.CalledByLibrary = true;
  synthesizeFunction(U, U.P.str(New.Key) + ".startup", New, [](Emitter &) {});
}

/// The loader calls what `.init_array` lists, and code may walk any section.
static void listInSection(Unit &U, const VarDecl *Var) {
  walk(Var->getInit(), [&](const Stmt *S) {
    const auto *Name = dyn_cast<DeclRefExpr>(S);
    const auto *Listed =
        Name ? dyn_cast<FunctionDecl>(Name->getDecl()) : nullptr;
    if (const auto *Lambda = dyn_cast<LambdaExpr>(S))
      Listed = Lambda->getCallOperator();
    if (Listed && !Listed->isTemplated()) {
      U.P[functionOf(U, Listed)].CalledByLibrary = true;
      runBeforeMain(U, Listed);
    }
    return true;
  });
}

void lowerDecl(Unit &U, const Decl *D) {
  if (const auto *Function = dyn_cast<FunctionDecl>(D)) {
    functionOf(U, Function);
    if (Function->hasAttr<ConstructorAttr>())
      runBeforeMain(U, Function);
    // Another unit's derived class may call the variant for bases.
    if (isa<CXXConstructorDecl, CXXDestructorDecl>(Function) &&
        !Function->isInlined() &&
        cast<CXXMethodDecl>(Function)->getParent()->getNumVBases())
      U.P[functionOf(U, Function, Part::Base)].Implicit = true;
  } else if (const auto *Record = dyn_cast<CXXRecordDecl>(D)) {
    if (!U.IsLazy && (Record->getNumBases() || Record->isPolymorphic()))
      classOf(U, Record);
    else
      for (const CXXBaseSpecifier &Base : Record->bases())
        whenNeeded(U, Base.getType()->getAsCXXRecordDecl(), [=, &U] {
          classOf(U, Record);
          noteNeeded(U, Record);
        });
  } else if (const auto *Var = cast<VarDecl>(D);
             Var->isExternallyVisible() || !Var->getType().isConstQualified() ||
             !Var->getType()->isArithmeticType() ||
             !isStaticallyInitialized(Var)) {
    globalOf(U, Var);
    if (Var->hasAttr<SectionAttr>())
      listInSection(U, Var);
  }
}

void whenNeeded(Unit &U, const Decl *D, std::function<void()> Work) {
  if (!U.IsLazy || U.Needed.contains(D->getCanonicalDecl()))
    Work();
  else
    U.Waiting[D->getCanonicalDecl()].push_back(std::move(Work));
}

void noteNeeded(Unit &U, const Decl *D) {
  if (U.IsLazy && U.Needed.insert(D->getCanonicalDecl()).second)
    llvm::append_range(U.Queue,
                       std::exchange(U.Waiting[D->getCanonicalDecl()], {}));
}

void finishUnit(Unit &U) {
  for (; !U.Queue.empty(); U.Queue.pop_front())
    U.Queue.front()();
  // A template that is instantiated as a base is a mixin, unless it is created.
  for (const Class &C : U.P.Classes)
    for (const Class::Base &B : C.Bases)
      if (U.Instances.contains(B.Class)) {
        U.P[B.Class].Constructible = false;
        U.P[B.Class].Constructors.clear();
      }
  for (auto [Id, Target] : U.Aliases)
    defineAlias(U, Id, Target);
}

} // namespace fjcheck::lowering
