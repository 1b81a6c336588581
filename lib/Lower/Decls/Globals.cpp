//===- Globals.cpp - Global variables and their initialisers --------------===//

#include "Lower/Decls/Globals.h"
#include "Lower/Body/Bodies.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Decls/Names.h"
#include "Lower/Decls/Synthesis.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/Models/Library.h"
#include "Lower/Library/Models/UserCode.h"
#include "clang/AST/Attr.h"
#include "clang/Basic/SourceManager.h"

using namespace clang;

namespace fjcheck::lowering {

bool isStaticallyInitialized(const VarDecl *Var) {
  return !Var->getInit() || Var->hasConstantInitialization() ||
         Var->getInit()->isConstantInitializer(
             Var->getASTContext(), Var->getType()->isReferenceType());
}

static FunctionId helperOf(Unit &U, FieldId Global, StringRef Suffix,
                           Function::Kind What, BodyWriter Write) {
  Function New;
  static_cast<Entity &>(New) = U.P[Global];
  New.What = What;
  New.Implicit = What == Function::Kind::Free;
  return synthesizeFunction(U, U.P.str(U.P[Global].Key) + Suffix,
                            std::move(New), std::move(Write));
}

static void defineGlobal(Unit &U, FieldId Id, const VarDecl *Var) {
  U.P[Id].Initializer =
      helperOf(U, Id, ".constant", Function::Kind::GlobalInit,
               [Var](Emitter &Out) { emitConstantInit(Out, Var); });
  if (!isStaticallyInitialized(Var) && !Var->isStaticLocal()) {
    // Each thread initialises its own variables, when it first uses one.
    bool IsPerThread = Var->getTLSKind() != VarDecl::TLS_None;
    Function &Init = U.P[helperOf(
        U, Id, ".dynamic",
        IsPerThread ? Function::Kind::Free : Function::Kind::StaticInit,
        [Var](Emitter &Out) { emitDynamicInit(Out, Var); })];
    Init.CalledByLibrary = IsPerThread || Var->hasAttr<InitPriorityAttr>();
    Init.Sequence =
        isTemplateInstantiation(Var->getTemplateSpecializationKind())
            ? Init.Key
            : U.Locations.mainFileName();
  }
  if (needsDestroying(U, Var->getType())) {
    Function &Exit =
        U.P[helperOf(U, Id, ".exit", Function::Kind::Free, [Var](Emitter &Out) {
          destroyObject(Out, globalAt(Out, Var));
        })];
    Exit.CalledByLibrary = true;
    Exit.AtExit = Var->getTLSKind() == VarDecl::TLS_None;
  }
}

FieldId globalOf(Unit &U, const VarDecl *Var) {
  Var = aliased(U, Var);
  if (FieldId Known = U.Fields.lookup(Var->getCanonicalDecl()))
    return Known;
  const VarDecl *Definition = Var->getDefinition();
  if (!Definition && Var->getType().isConstQualified())
    Var->getAnyInitializer(Definition);
  const VarDecl *Best = Definition ? Definition : Var->getMostRecentDecl();
  Field New = fieldHolding(U, Best->getType());
  describeEntity(U, New, Best);
  New.Const = (Best->getType().isConstant(U.Context) ||
               Best->getType()->isReferenceType()) &&
              Definition && isStaticallyInitialized(Definition);
  New.Public = true;
  New.PerThread = Best->getTLSKind() != VarDecl::TLS_None;
  std::string Key = mangle(U, Best);
  if (New.Link == Linkage::Internal && Best->isStaticLocal())
    Key += "." + std::to_string(U.P.Fields.size());
  FieldId Id = U.Fields[Var->getCanonicalDecl()] = synthesizeField(U, Key, New);
  if (Definition && (!New.InSystemHeader || New.Const))
    defineGlobal(U, Id, Definition);
  return Id;
}

FieldId guardOf(Unit &U, const VarDecl *Var) {
  Field New = U.P[globalOf(U, Var)];
  New.Holds = Field::Shape::Scalar;
  New.Type = ValueType::boolean();
  FieldId Id = synthesizeField(U, U.P.str(New.Key) + ".guard", New);
  U.P[Id].Initializer = helperOf(U, Id, ".constant", Function::Kind::GlobalInit,
                                 [Id, Bool = U.Context.BoolTy](Emitter &Out) {
                                   zeroFill(Out, fieldAt(Out, {}, Id, Bool));
                                 });
  return Id;
}

} // namespace fjcheck::lowering
