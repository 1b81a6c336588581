//===- Sites.cpp - Listing the casts --------------------------------------===//

#include "Lower/Body/Sites.h"
#include "Core/Constructs.h"
#include "Lower/Body/Casts.h"
#include "Lower/Decls/Classes.h"
#include "Lower/Decls/Types.h"
#include "Lower/Decls/Worklist.h"
#include "Lower/Library/Helpers.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/Expansion.h"
#include "clang/AST/RecordLayout.h"
#include "clang/AST/TypeLoc.h"

using namespace clang;

namespace fjcheck::lowering {

static Location targetSpelling(Unit &U, const Expr *E) {
  const auto *Cast = dyn_cast<ExplicitCastExpr>(E);
  if (!Cast || !Cast->getTypeInfoAsWritten())
    return {};
  TypeLoc Written =
      Cast->getTypeInfoAsWritten()->getTypeLoc().getUnqualifiedLoc();
  if (!Written.getAs<PointerTypeLoc>() && !Written.getAs<ReferenceTypeLoc>())
    return {};
  TypeLoc Class = Written.getNextTypeLoc().getUnqualifiedLoc();
  SourceRange Range = Class.getSourceRange();
  if (Range.getBegin().isMacroID() || Range.getEnd().isMacroID() ||
      Class.getType()->getAs<SubstTemplateTypeParmType>())
    return {};
  return U.Locations.locate(Range.getBegin(), Range);
}

/// Whether \p E is the user's, and is in the user's function.
static bool isUsersCast(const Emitter &Out, const Expr *E) {
  return E && !Out.F.InSystemHeader &&
         !isInSystemHeader(Out.U, E->getBeginLoc());
}

SiteId addSite(Emitter &Out, Site::Kind What, QualType From, QualType To,
               const Expr *E) {
  bool MayMoveToCaller = E && What == Site::Kind::Downcast &&
                         Out.F.InSystemHeader &&
                         mayBeHelper(Out.U, Out.Definition);
  if (!MayMoveToCaller && !isUsersCast(Out, E))
    return {};
  if (const CXXRecordDecl *Base = From->getAsCXXRecordDecl())
    noteNeeded(Out.U, Base);
  Out.F.Sites.push_back(
      {.What = What,
       .From = objectClass(Out.U, From),
       .To = objectClass(Out.U, To),
       .Loc = Out.U.Locations.locate(E->getBeginLoc(), E->getSourceRange()),
       .TargetLoc = targetSpelling(Out.U, E),
       .MacroLocs = Out.U.Locations.macroSpellings(E->getSourceRange())});
  return SiteId(Out.F.Sites.size() - 1);
}

/// Lists \p E as a cast to \p Target of a value of which nothing is known.
static Site &addUndecided(Emitter &Out, ClassId Base, ClassId Target,
                          const Expr *E, StringRef Reason, RegId Source = {}) {
  QualType Void = Out.U.Context.VoidTy;
  SiteId Id = addSite(Out, Site::Kind::Downcast, Void, Void, E);
  Site &New = Out.F.Sites[Id.Index];
  New.From = Base;
  New.To = Target;
  Out.compute(Opcode::Cast, ValueType::object(Target),
              Out.derived(Base ? ValueType::object(Base) : ValueType::pointer(),
                          Reason, Source),
              Id);
  return New;
}

/// An undecided cast is never a fault, so only a report needs it.
static bool wantsUndecided(const Emitter &Out, const Expr *E) {
  return !Out.U.IsLazy && isUsersCast(Out, E);
}

void addUndecidedSite(Emitter &Out, QualType From, QualType To,
                      const Expr *Spelling, const char *Reason) {
  if (!To->isRecordType() || !wantsUndecided(Out, Spelling))
    return;
  const CXXRecordDecl *Base = From->getAsCXXRecordDecl();
  ClassId Source = Base ? classOf(Out.U, Base) : ClassId();
  addUndecided(Out, Source, classOf(Out.U, To->getAsCXXRecordDecl()), Spelling,
               Reason);
}

std::string spellingOf(const Unit &U, QualType T) {
  PrintingPolicy Policy = U.Context.getPrintingPolicy();
  Policy.SuppressScope = true;
  Policy.AnonymousTagLocations = false;
  return T.getCanonicalType().getUnqualifiedType().getAsString(Policy);
}

static void setOperand(Unit &U, Site &Where, Site::Source Operand, QualType T) {
  Where.Operand = Operand;
  Where.Label = U.P.intern(spellingOf(U, T));
}

/// The class \p T, unless it has no members: a pointer to that is a mere
/// handle.
static const CXXRecordDecl *claimedClass(QualType T) {
  const CXXRecordDecl *Record = T.isNull() ? nullptr : T->getAsCXXRecordDecl();
  Record = Record ? Record->getDefinition() : nullptr;
  return Record && (!Record->isEmpty() || Record->getNumBases() ||
                    llvm::any_of(Record->methods(),
                                 [](const CXXMethodDecl *M) {
                                   return M->isUserProvided();
                                 }))
             ? Record
             : nullptr;
}

/// Whether a \p Whole starts with a base, a member or an element that \p Is.
static bool hasAtItsAddress(QualType Whole,
                            llvm::function_ref<bool(QualType)> Is) {
  if (Is(Whole))
    return true;
  if (const ArrayType *Array = Whole->getAsArrayTypeUnsafe())
    return hasAtItsAddress(Array->getElementType(), Is);
  const CXXRecordDecl *Record = Whole->getAsCXXRecordDecl();
  Record = Record ? Record->getDefinition() : nullptr;
  if (!Record || Record->isInvalidDecl())
    return false;
  const ASTRecordLayout &Layout =
      Record->getASTContext().getASTRecordLayout(Record);
  return llvm::any_of(Record->fields(),
                      [&](const FieldDecl *F) {
                        return Layout.getFieldOffset(F->getFieldIndex()) == 0 &&
                               hasAtItsAddress(F->getType(), Is);
                      }) ||
         llvm::any_of(Record->bases(), [&](const CXXBaseSpecifier &B) {
           return !B.isVirtual() &&
                  Layout.getBaseClassOffset(B.getType()->getAsCXXRecordDecl())
                      .isZero() &&
                  hasAtItsAddress(B.getType(), Is);
         });
}

static bool isBuffer(QualType T) { return T->isArrayType() && holdsBytes(T); }

/// Whether \p E is written as an address in a buffer, or in new bytes.
static bool isInBuffer(const Expr *E) {
  E = E->IgnoreParenCasts();
  if (const auto *Sum = dyn_cast<BinaryOperator>(E); Sum && Sum->isAdditiveOp())
    return isInBuffer(Sum->getLHS());
  if (const auto *Item = dyn_cast<ArraySubscriptExpr>(E))
    return isBuffer(Item->getType()) ||
           (holdsBytes(Item->getType()) && isInBuffer(Item->getBase()));
  if (const auto *Address = dyn_cast<UnaryOperator>(E))
    return Address->getOpcode() == UO_AddrOf &&
           isInBuffer(Address->getSubExpr());
  if (const auto *New = dyn_cast<CXXNewExpr>(E))
    return holdsBytes(New->getAllocatedType());
  return isBuffer(E->getType());
}

/// Such a class may keep other objects beside its own.
static bool allocatesItself(const CXXRecordDecl *Record) {
  DeclarationName Name =
      Record->getASTContext().DeclarationNames.getCXXOperatorName(OO_New);
  return !Record->lookup(Name).empty() ||
         !Record->forallBases([&](const CXXRecordDecl *Base) {
           return Base->lookup(Name).empty();
         });
}

bool isSteppedBackFrom(Emitter &Out, const Expr *E) {
  const Stmt *User = Out.parentOf(E);
  while (isa_and_nonnull<ParenExpr>(User))
    User = Out.parentOf(User);
  const auto *Difference = dyn_cast_or_null<BinaryOperator>(User);
  return Difference && Difference->getOpcode() == BO_Sub &&
         Difference->getType()->isPointerType();
}

/// Whether to take a \p From for a \p To can only be a mistake. Code views
/// plain data through other classes on purpose, as with `sockaddr`.
static bool isNoOverlay(Unit &U, const CXXRecordDecl *From,
                        const CXXRecordDecl *To) {
  auto TemplateOf = [](const CXXRecordDecl *Record) {
    return Record->getTemplateInstantiationPattern();
  };
  // Two instances of a template are for the check of variance.
  if (TemplateOf(From) && TemplateOf(From) == TemplateOf(To))
    return false;
  bool AreSiblings = !From->forallBases([&](const CXXRecordDecl *Base) {
    return Base->isEmpty() || !To->isDerivedFrom(Base);
  });
  bool Overruns = !From->isEmpty() && !allocatesItself(From) &&
                  !isInSystemHeader(U, To) &&
                  U.Context.getASTRecordLayout(To).getSize() >
                      U.Context.getASTRecordLayout(From).getSize();
  return AreSiblings || Overruns || From->isDerivedFrom(To) ||
         (From->isDynamicClass() && To->isDynamicClass());
}

RegId listReinterpretation(Emitter &Out, RegId Pointer, QualType From,
                           QualType To, const Expr *E) {
  Unit &U = Out.U;
  const CXXRecordDecl *Target = claimedClass(To);
  if (!Target || !isUsersCast(Out, E) || hasAtItsAddress(From, [&](QualType T) {
        return U.Context.hasSameUnqualifiedType(T, To);
      }))
    return {};
  const auto *Cast = dyn_cast<CastExpr>(E);
  const CXXRecordDecl *Source = From->getAsCXXRecordDecl();
  bool IsStorage = Source && Source->hasDefinition() && Source->isTrivial() &&
                   hasAtItsAddress(From, isBuffer);
  if (IsStorage || (Cast && isInBuffer(Cast->getSubExpr())))
    return {};
  Site::Source Operand =
      Source ? Site::Source::OtherClass : Site::Source::Address;
  bool IsJudged =
      objectClass(U, To) && !isSteppedBackFrom(Out, E) &&
      (Source ? objectClass(U, From) && Source->hasDefinition() &&
                    isNoOverlay(U, Source->getDefinition(), Target)
              : representationOf(U, From) == Representation::Scalar &&
                    !holdsBytes(From));
  if (!IsJudged) {
    if (wantsUndecided(Out, E))
      setOperand(
          U,
          addUndecided(Out, {}, classOf(U, Target), E, "reinterpreted pointer"),
          Operand, From);
    return {};
  }
  if (Source)
    noteNeeded(U, Source);
  SiteId Id = addSite(Out, Site::Kind::Downcast, U.Context.VoidTy, To, E);
  setOperand(U, Out.F.Sites[Id.Index], Operand, From);
  RegId Result = Out.compute(Opcode::Cast, pointerTo(U, To),
                             eraseClass(Out, Pointer, From), Id);
  return Source ? Result : RegId();
}

void listIntegerCast(Emitter &Out, const CastExpr *E, RegId Integer) {
  const CXXRecordDecl *Target = claimedClass(E->getType()->getPointeeType());
  if (Target && wantsUndecided(Out, E))
    setOperand(
        Out.U,
        addUndecided(Out, {}, classOf(Out.U, Target), E, RoundTrip, Integer),
        Site::Source::Integer, E->getSubExpr()->getType());
}

} // namespace fjcheck::lowering
