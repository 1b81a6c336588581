//===- Names.cpp - Keys, names, linkage and signatures --------------------===//

#include "Lower/Decls/Names.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Library/Helpers.h"
#include "Lower/Library/LibraryReach.h"
#include "clang/AST/Attr.h"
#include "clang/AST/Mangle.h"

using namespace clang;

namespace fjcheck::lowering {

std::string mangle(Unit &U, QualType T) {
  std::string Name;
  llvm::raw_string_ostream OS(Name);
  U.Mangler->mangleCXXRTTIName(T.getCanonicalType(), OS);
  return Name;
}

std::string mangle(Unit &U, const NamedDecl *D, Part Of) {
  // A cast helper is known by its key to be a template.
  if (const auto *Function = dyn_cast<FunctionDecl>(D);
      U.IsLazy && Function && !mayBeHelper(U, Function))
    return {};
  if (!U.Mangler->shouldMangleDeclName(D))
    return D->getNameAsString();
  GlobalDecl Global;
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(D))
    Global =
        GlobalDecl(Constructor, Of == Part::Base ? Ctor_Base : Ctor_Complete);
  else if (const auto *Destructor = dyn_cast<CXXDestructorDecl>(D))
    Global =
        GlobalDecl(Destructor, Of == Part::Base ? Dtor_Base : Dtor_Complete);
  else
    Global = GlobalDecl(D);
  std::string Name;
  llvm::raw_string_ostream OS(Name);
  U.Mangler->mangleName(Global, OS);
  // An assembler label comes with a marker.
  return StringRef(Name).ltrim('\01').str();
}

void describeEntity(Unit &U, Entity &E, const NamedDecl *D) {
  E.Name = D->getIdentifier() ? U.P.intern(D->getName())
                              : U.P.intern(D->getNameAsString());
  E.InSystemHeader = isInSystemHeader(U, D);
  if (!E.InSystemHeader || isa<CXXRecordDecl>(D))
    E.Loc = U.Locations.locate(D->getLocation());
  const auto *Function = dyn_cast<FunctionDecl>(D);
  const auto *Var = dyn_cast<VarDecl>(D);
  if (Var && Var->isStaticLocal())
    Function = dyn_cast_or_null<FunctionDecl>(Var->getParentFunctionOrMethod());
  bool IsVisible = isa<FieldDecl>(D)
                       ? cast<FieldDecl>(D)->getParent()->isExternallyVisible()
                       : (Function ? Function : D)->isExternallyVisible();
  bool IsShared =
      Function
          ? Function->isInlined() || Function->isTemplateInstantiation()
          : !Var || Var->isInline() ||
                isTemplateInstantiation(Var->getTemplateSpecializationKind());
  if (!IsVisible || (Var && Function && !IsShared))
    E.Link = Linkage::Internal;
  else if (D->getMostRecentDecl()->hasAttr<WeakAttr>())
    E.Link = Linkage::Weak;
  else
    E.Link = IsShared ? Linkage::Inline : Linkage::Strong;
}

Signature signatureOf(Unit &U, const Decl *D) {
  for (const Decl *Each : D->redecls())
    for (const auto *Note : Each->specific_attrs<SwiftAttrAttr>())
      if (StringRef Text = Note->getAttribute(); Text.consume_front("fjcheck:"))
        return {U.P.intern(Text),
                U.Locations.firstStringAfter(Note->getLocation())};
  return {};
}

Linkage linkageOf(QualType For) {
  return For->getLinkage() == clang::Linkage::External ? Linkage::Inline
                                                       : Linkage::Internal;
}

const ValueDecl *aliasedDecl(Unit &U, const ValueDecl *D) {
  const auto *Alias = D->getMostRecentDecl()->getAttr<AliasAttr>();
  const ValueDecl *Target = D;
  if (!Alias || D->isWeak())
    return Target;
  forEachUserDecl(U.Context.getTranslationUnitDecl(), [&](const Decl *Each) {
    if (Each->getKind() == D->getKind() &&
        mangle(U, cast<ValueDecl>(Each)) == Alias->getAliasee())
      Target = cast<ValueDecl>(Each);
  });
  return Target == D ? D : aliasedDecl(U, Target);
}

} // namespace fjcheck::lowering
