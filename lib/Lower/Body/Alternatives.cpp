//===- Alternatives.cpp - Claims about what is held -----------------------===//

#include "Lower/Body/Alternatives.h"
#include "Lower/Body/Sites.h"
#include "Lower/Decls/Names.h"
#include "Lower/Decls/Synthesis.h"
#include "Lower/Decls/Types.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Library/Models/Library.h"

using namespace clang;

namespace fjcheck::lowering {

ClassId markerBase(Unit &U, const Twine &Name, QualType Holder,
                   const Twine &Part) {
  Class New;
  New.Name = New.QualifiedName = U.P.intern(Name.str());
  New.Link = linkageOf(Holder);
  New.InSystemHeader = New.Defined = New.Abstract = New.Final = true;
  return synthesizeClass(U, "fjcheck.marker." + mangle(U, Holder) + Part,
                         std::move(New));
}

ClassId markerClass(Unit &U, ClassId Base, const Twine &Key, const Twine &Name,
                    StringRef FullName) {
  Class New;
  New.Name = U.P.intern(Name.str());
  New.QualifiedName =
      U.P.intern(((FullName.empty() ? U.P.str(New.Name) : FullName) + " as " +
                  U.P.str(U.P[Base].QualifiedName))
                     .str());
  New.Link = U.P[Base].Link;
  New.Bases.push_back({Base});
  // Code without a model may put in any alternative.
  New.InSystemHeader = New.Defined = New.Final = New.Constructible = true;
  return synthesizeClass(U, U.P.str(U.P[Base].Key) + "." + Key, std::move(New));
}

RegId newMarker(Emitter &Out, ClassId Alternative) {
  RegId New = Out.compute(Opcode::Alloc,
                          ValueType::object(Alternative, /*NonNull=*/true), {},
                          Alternative);
  Out.perform(Opcode::Begin, New, Alternative);
  Out.perform(Opcode::Built, New);
  return New;
}

RegId someMarker(Emitter &Out, ClassId Class, StringRef Reason) {
  return Out.opaque(ValueType::object(Class, /*NonNull=*/true), Reason);
}

RegId testMarker(Emitter &Out, RegId Marker, ClassId Alternative) {
  return Out.compute(Opcode::DynamicCast, ValueType::object(Alternative),
                     Marker);
}

static SiteId addAlternativeSite(Emitter &Out, Site::Kind What,
                                 ClassId Alternative, const Expr *E) {
  QualType Void = Out.U.Context.VoidTy;
  SiteId Id =
      Out.F.InSystemHeader ? SiteId() : addSite(Out, What, Void, Void, E);
  if (Id) {
    Site &New = Out.F.Sites[Id.Index];
    New.From = Out.P[Alternative].Bases.front().Class;
    New.To = Alternative;
    New.Operand = Site::Source::Alternative;
  }
  return Id;
}

void claimAlternative(Emitter &Out, RegId Marker, ClassId Alternative,
                      const Expr *E, uint8_t Flags) {
  SourceScope Where(Out, E);
  if (SiteId Id = addAlternativeSite(Out, Site::Kind::Downcast, Alternative, E))
    Out.compute(Opcode::Cast, ValueType::object(Alternative), Marker, Id, 0,
                Flags);
}

/// Whether a handler of this function is sure to stop \p Exception.
static bool isHandledHere(const Emitter &Out, StringRef Exception) {
  auto IsRethrow = [&](const Stmt *S) {
    if (const auto *Call = dyn_cast<CallExpr>(S))
      return nameOf(Call->getDirectCallee()) == "rethrow_exception";
    const auto *Throw = dyn_cast<CXXThrowExpr>(S);
    if (!Throw || !Throw->getSubExpr())
      return Throw != nullptr;
    return isStandard(Throw->getSubExpr()->getType(), Exception);
  };
  for (const CXXTryStmt *Try : llvm::reverse(Out.Tries))
    for (unsigned I = 0; I != Try->getNumHandlers(); ++I) {
      const CXXCatchStmt *Handler = Try->getHandler(I);
      QualType T = Handler->getCaughtType();
      if (!T.isNull() && !isStandard(T, Exception) &&
          !isStandard(T, "exception") &&
          !(Exception == "bad_any_cast" && isStandard(T, "bad_cast")))
        continue;
      if (walk(Handler->getHandlerBlock(), std::not_fn(IsRethrow)))
        return true;
      break;
    }
  return false;
}

RegId takeOrThrow(Emitter &Out, RegId Marker, ClassId Alternative,
                  const Expr *E, StringRef Exception) {
  // With a handler at hand it is a test, like a `dynamic_cast` of a reference.
  bool IsTest = isHandledHere(Out, Exception);
  if (!IsTest)
    claimAlternative(Out, Marker, Alternative, E,
                     Out.Exceptions ? MayThrow : 0);
  RegId Taken = testMarker(Out, Marker, Alternative);
  Out.ifThen(Taken, [] {}, [&] { Out.throwFromLibrary(); });
  if (IsTest)
    claimAlternative(Out, Taken, Alternative, E);
  return Taken;
}

RegId takeOrNull(Emitter &Out, RegId Holder, ClassId Alternative, const Expr *E,
                 llvm::function_ref<RegId()> MarkerOf,
                 llvm::function_ref<RegId(RegId)> AddressIn) {
  ValueType Base = ValueType::object(Out.P[Alternative].Bases.front().Class);
  ValueType Type = valueTypeOf(Out.U, E->getType());
  RegId Marker = Out.newRegister(), Result = Out.newRegister();
  Out.assign(Marker, Base, Out.zero(Base));
  Out.ifThen(Holder, [&] { Out.assign(Marker, Base, MarkerOf()); });
  // The site of a test follows its null to a use in any other function.
  RegId Taken = Out.compute(
      Opcode::DynamicCast, ValueType::object(Alternative), Marker,
      addAlternativeSite(Out, Site::Kind::DynamicCast, Alternative, E));
  Out.ifThen(
      Taken, [&] { Out.assign(Result, Type, AddressIn(Taken)); },
      [&] { Out.assign(Result, Type, Taken); });
  Out.Offers[E] = {Marker, Alternative};
  return Result;
}

/// Whether the pointer \p Var keeps the value that it starts with.
static bool isOnlyRead(Emitter &Out, const VarDecl *Var) {
  return Out.Definition && walk(Out.Definition->getBody(), [&](const Stmt *S) {
           const auto *Name = dyn_cast<DeclRefExpr>(S);
           if (!Name || Name->getDecl() != Var)
             return true;
           const auto *Use = dyn_cast_or_null<CastExpr>(Out.parentOf(Name));
           return Var->getType().isConstQualified() ||
                  (Use && (Use->getCastKind() == CK_LValueToRValue ||
                           Use->getType().isConstQualified()));
         });
}

void noteDereference(Emitter &Out, const Expr *Pointer) {
  if (Out.Offers.empty())
    return;
  const Expr *Source = Pointer->IgnoreParenImpCasts();
  const auto *Name = dyn_cast<DeclRefExpr>(Source);
  const auto *Var = Name ? dyn_cast<VarDecl>(Name->getDecl()) : nullptr;
  if (Var && Var->hasLocalStorage() && Var->getInit())
    Source = Var->getInit()->IgnoreParenImpCasts();
  if (auto [Marker, Alternative] = Out.Offers.lookup(Source);
      Marker && (!Var || isOnlyRead(Out, Var)))
    claimAlternative(Out, Marker, Alternative, Source);
}

bool takesAlternative(const FunctionDecl *Callee) {
  if (!Callee || Callee->getNumParams() != 1 ||
      !llvm::is_contained({"get", "get_if", "any_cast"}, nameOf(Callee)) ||
      !isStandard(Callee))
    return false;
  QualType Holder = Callee->getParamDecl(0)->getType();
  if (Holder->isPointerType())
    Holder = Holder->getPointeeType();
  return isStandard(Holder, "variant") || isStandard(Holder, "any");
}

} // namespace fjcheck::lowering
