//===- TaggedUnions.cpp - The active member of a union --------------------===//

#include "Lower/Body/TaggedUnions.h"
#include "Lower/Body/Alternatives.h"
#include "Lower/Body/Memory.h"
#include "Lower/Body/Overlays.h"
#include "Lower/Body/Puns.h"
#include "Lower/Body/UnionUse.h"
#include "Lower/Decls/Classes.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/Expansion.h"

using namespace clang;

namespace fjcheck::lowering {

bool isPlaceholder(const FieldDecl *Member) {
  const CXXRecordDecl *Record = Member->getType()->getAsCXXRecordDecl();
  return Record ? Record->isEmpty() : Member->getType()->isCharType();
}

/// The first member of its union that has the type of \p Member.
static const FieldDecl *firstTwin(const FieldDecl *Member) {
  return *llvm::find_if(Member->getParent()->fields(), [&](const FieldDecl *F) {
    return Member->getASTContext().hasSameUnqualifiedType(F->getType(),
                                                          Member->getType());
  });
}

/// Whether \p Owner or a base has a field that may be a tag.
static bool hasTag(const CXXRecordDecl *Owner, bool OnlyEnumerations) {
  return llvm::any_of(Owner->fields(),
                      [&](const FieldDecl *F) {
                        return F->getType()->isEnumeralType() ||
                               (!OnlyEnumerations &&
                                F->getType()->isIntegerType() &&
                                F->getIdentifier());
                      }) ||
         llvm::any_of(Owner->bases(), [&](const CXXBaseSpecifier &Base) {
           return hasTag(Base.getType()->getAsCXXRecordDecl(),
                         OnlyEnumerations);
         });
}

bool isTaggedUnion(const FieldDecl *Holder) {
  const CXXRecordDecl *Union = Holder->getType()->getAsCXXRecordDecl();
  const RecordDecl *Owner = Holder->getParent();
  if (!Union || !Union->isUnion() || Owner->isUnion() || Owner->isLambda() ||
      Owner->isDependentContext() ||
      isInSystemHeader(Holder->getASTContext().getSourceManager(),
                       Holder->getLocation()))
    return false;
  SmallVector<const FieldDecl *> Members;
  for (const FieldDecl *F : Union->fields())
    if (firstTwin(F) == F && !isPlaceholder(F) && !isRawView(F->getType()))
      Members.push_back(F);
  // An integer beside a union of numbers is seldom its tag.
  return Members.size() > 1 &&
         hasTag(cast<CXXRecordDecl>(Owner),
                llvm::all_of(Members, [](const FieldDecl *F) {
                  return isNumeric(F->getType());
                }));
}

/// An anonymous structure goes by its first member, and twins by all their
/// names.
static std::string nameOfMember(const FieldDecl *Member) {
  const CXXRecordDecl *Record = Member->getType()->getAsCXXRecordDecl();
  if (Member->isAnonymousStructOrUnion() && !Record->field_empty())
    return nameOfMember(*Record->field_begin());
  std::string Name = Member->getName().str();
  for (const FieldDecl *Twin : Member->getParent()->fields())
    if (Twin != Member && firstTwin(Twin) == Member)
      Name += ("/" + Twin->getName()).str();
  return Name;
}

const AlternativeSet &alternativesOfUnion(Unit &U, const FieldDecl *Holder) {
  AlternativeSet &Set = U.Alternatives[Holder];
  if (Set.Base)
    return Set;
  const auto *Owner = cast<CXXRecordDecl>(Holder->getParent());
  ClassId Class = classOf(U, Owner);
  std::string Part = "." + std::to_string(Holder->getFieldIndex());
  Set.Base = markerBase(U, "union in " + U.P.name(Class), typeOf(Owner), Part);
  Set.Nothing = markerClass(U, Set.Base, "nothing", "nothing");
  Set.Held = modelField(U, Class, Part, {.Type = ValueType::object(Set.Base)});
  U.P[Set.Held].Name = U.P.intern("active member of " + nameOfMember(Holder));
  U.P[Set.Base].QualifiedName =
      U.P.intern(U.P.name(Set.Held).str() + " in " +
                 U.P.str(U.P[Class].QualifiedName).str());
  U.P[Set.Held].Public = Holder->getAccess() == AS_public;

  auto Members = Holder->getType()->getAsCXXRecordDecl()->fields();
  for (const FieldDecl *Member : Members)
    Set.Markers.push_back(markerClass(U, Set.Base,
                                      Twine(firstTwin(Member)->getFieldIndex()),
                                      nameOfMember(Member)));
  // For the check: a marker has a field for each that may be read as it.
  for (auto [Read, Marker] : llvm::zip(Members, Set.Markers)) {
    auto Tolerate = [&, Marker = Marker](ClassId Other) {
      modelField(U, Marker, U.P.name(Other),
                 {.Type = ValueType::object(Other)});
    };
    // Plain data is copied whether it has been set or not.
    if (Read->getType().isTriviallyCopyableType(U.Context))
      Tolerate(Set.Nothing);
    for (auto [Stored, Other] : llvm::zip(Members, Set.Markers))
      if (Marker != Other && mayBePun(Read, Stored))
        Tolerate(Other);
  }
  return Set;
}

static RegId loadActive(Emitter &Out, RegId Owner, const FieldDecl *Holder) {
  const AlternativeSet &Set = alternativesOfUnion(Out.U, Holder);
  return Out.compute(Opcode::LoadField, ValueType::object(Set.Base), Owner,
                     Set.Held);
}

static void storeActive(Emitter &Out, RegId Owner, const FieldDecl *Holder,
                        RegId Marker) {
  const AlternativeSet &Set = alternativesOfUnion(Out.U, Holder);
  Out.perform(Opcode::StoreField,
              {Owner, Marker ? Marker : someMarker(Out, Set.Base, InUnion)},
              Set.Held);
}

static ClassId markerOfMember(Unit &U, const FieldDecl *Holder,
                              const FieldDecl *Member) {
  return alternativesOfUnion(U, Holder).Markers[Member->getFieldIndex()];
}

static void activate(Emitter &Out, RegId Owner, const FieldDecl *Holder,
                     const FieldDecl *Member) {
  storeActive(Out, Owner, Holder,
              newMarker(Out, markerOfMember(Out.U, Holder, Member)));
}

/// The marker of \p Source, which has just been evaluated as a value for the
/// union \p Holder, if that can be told.
static RegId markerOfValue(Emitter &Out, const FieldDecl *Holder,
                           const Expr *Source) {
  Source = Source->IgnoreImplicit()->IgnoreParenCasts();
  if (const auto *Call = dyn_cast<CallExpr>(Source);
      Call && Call->isCallToStdMove())
    return markerOfValue(Out, Holder, Call->getArg(0));
  if (const auto *Copy = dyn_cast<CXXConstructExpr>(Source);
      Copy && Copy->getConstructor()->isTrivial() && Copy->getNumArgs() == 1)
    return markerOfValue(Out, Holder, Copy->getArg(0));
  if (const auto *Other = dyn_cast<MemberExpr>(Source);
      Other && Other->getMemberDecl() == Holder && Out.UnionOwners.count(Other))
    return loadActive(Out, Out.UnionOwners[Other], Holder);
  const FieldDecl *Member = nullptr;
  if (const auto *List = dyn_cast<InitListExpr>(Source))
    Member = List->getInitializedFieldInUnion();
  return Member ? newMarker(Out, markerOfMember(Out.U, Holder, Member))
                : RegId();
}

static void useMember(Emitter &Out, const MemberExpr *E, RegId Owner,
                      const FieldDecl *Holder, UnionUse Use) {
  const auto *Member = cast<FieldDecl>(E->getMemberDecl());
  ClassId Wanted = markerOfMember(Out.U, Holder, Member);
  SourceScope Where(Out, E);
  if (Use.Is == UnionUse::Write) {
    activate(Out, Owner, Holder, Member);
  } else if (Use.Is == UnionUse::Construct) {
    Out.AfterConstruction[Use.By] = [=, &Out] {
      activate(Out, Owner, Holder, Member);
    };
  } else if (Use.Is == UnionUse::Read) {
    claimAlternative(Out, loadActive(Out, Owner, Holder), Wanted, E);
  } else if (Use.Is == UnionUse::Bind) {
    // It is right if the member is active, and may be if it is not.
    RegId Active = testMarker(Out, loadActive(Out, Owner, Holder), Wanted);
    ClassId Base = alternativesOfUnion(Out.U, Holder).Base;
    Out.ifThen(
        Active, [] {},
        [&] {
          Out.assign(Active, ValueType::object(Base),
                     someMarker(Out, Base, "reference to a union member"));
        });
    claimAlternative(Out, Active, Wanted, E);
  }
}

void useTaggedUnion(Emitter &Out, const MemberExpr *E, RegId Owner) {
  const auto *Holder = cast<FieldDecl>(E->getMemberDecl());
  Out.UnionOwners[E] = Owner;
  const Stmt *Parent = Out.parentOf(E);
  while (isa_and_nonnull<ParenExpr>(Parent))
    Parent = Out.parentOf(Parent);
  const auto *Inner = dyn_cast_or_null<MemberExpr>(Parent);
  UnionUse Use = useOf(Out, E);
  if (Inner && isa<FieldDecl>(Inner->getMemberDecl())) {
    Use = useOf(Out, Inner);
    useMember(Out, Inner, Owner, Holder, Use);
  } else if (Use.Is == UnionUse::Write) {
    const auto *Call = dyn_cast<CXXOperatorCallExpr>(Use.By);
    storeActive(Out, Owner, Holder,
                Call ? markerOfValue(Out, Holder, Call->getArg(1)) : RegId());
  } else if (!E->getType().isConstQualified() && Use.Is != UnionUse::None) {
    // Of all that may be done with the whole union, only a copy leaves it be.
    while (isa_and_nonnull<CastExpr, ParenExpr>(Parent) ||
           (isa_and_nonnull<CallExpr>(Parent) &&
            cast<CallExpr>(Parent)->isCallToStdMove()))
      Parent = Out.parentOf(Parent);
    const FunctionDecl *User = nullptr;
    if (const auto *Copy = dyn_cast_or_null<CXXConstructExpr>(Parent))
      User = Copy->getConstructor();
    else if (const auto *Call = dyn_cast_or_null<CallExpr>(Parent))
      User = Call->getDirectCallee();
    Use.Is = User && User->isTrivial() ? UnionUse::None : UnionUse::Lend;
  }
  if (Use.Is < UnionUse::Bind)
    return;
  Out.clobber(Out.compute(Opcode::FieldAddress, ValueType::pointer(), Owner,
                          alternativesOfUnion(Out.U, Holder).Held));
  // The code that is given the union stores to its members' own cells.

  distrustMembers(Out.U, Holder->getType()->getAsCXXRecordDecl());
}

void noteConstruction(Emitter &Out, const Expr *E) {
  if (auto It = Out.AfterConstruction.find(E);
      It != Out.AfterConstruction.end())
    It->second();
}

/// Whether \p Init, or the default if there is none, is a trivial one for the
/// union \p Holder, and \p Zeroes it or not.
static bool isTrivialDefault(const FieldDecl *Holder, const Expr *Init,
                             bool Zeroes) {
  const auto *Construct = dyn_cast_or_null<CXXConstructExpr>(Init);
  return Holder->getType()
             ->getAsCXXRecordDecl()
             ->hasTrivialDefaultConstructor() &&
         (Construct ? !Construct->getNumArgs() &&
                          Construct->requiresZeroInitialization() == Zeroes
                    : (Zeroes ? isa_and_nonnull<ImplicitValueInitExpr>(Init)
                              : !Init));
}

void noteInitialized(Emitter &Out, const LValue &Object,
                     const FieldDecl *Member, const Expr *Init) {
  if (!isTaggedUnion(Member) ||
      isTrivialDefault(Member, Init, /*Zeroes=*/false))
    return;
  RegId Owner = placeOf(Out, Object);
  if (isTrivialDefault(Member, Init, /*Zeroes=*/true))
    return activate(Out, Owner, Member,
                    *Member->getType()->getAsCXXRecordDecl()->field_begin());
  storeActive(Out, Owner, Member,
              Init ? markerOfValue(Out, Member, Init) : RegId());
}

void noteUnset(Emitter &Out, const LValue &Object,
               const CXXConstructorDecl *Constructor) {
  // One that is not written may follow a zeroing, which has set a member.
  if (Constructor && (!Constructor->isUserProvided() ||
                      Constructor->isDelegatingConstructor()))
    return;
  for (const FieldDecl *Holder : Object.Type->getAsCXXRecordDecl()->fields()) {
    auto Sets = [&](const CXXCtorInitializer *Init) {
      const IndirectFieldDecl *Chain = Init->getIndirectMember();
      return Chain ? llvm::is_contained(Chain->chain(), Holder)
                   : Init->getMember() == Holder &&
                         !isTrivialDefault(Holder, Init->getInit(),
                                           /*Zeroes=*/false);
    };
    if (isTaggedUnion(Holder) &&
        !(Constructor && llvm::any_of(Constructor->inits(), Sets)))
      storeActive(Out, placeOf(Out, Object), Holder,
                  newMarker(Out, alternativesOfUnion(Out.U, Holder).Nothing));
  }
}

void noteActive(Emitter &Out, const LValue &Object, const FieldDecl *Holder,
                const FieldDecl *Active) {
  if (isTaggedUnion(Holder))
    activate(Out, placeOf(Out, Object), Holder, Active);
}

void copyActive(Emitter &Out, const LValue &Dest, const LValue &From,
                const FieldDecl *Holder) {
  RegId Marker = loadActive(Out, placeOf(Out, From), Holder);
  storeActive(Out, placeOf(Out, Dest), Holder, Marker);
}

void loseActive(Unit &U, const FieldDecl *Holder) {
  if (!isTaggedUnion(Holder))
    return;
  FieldId Held = alternativesOfUnion(U, Holder).Held;
  distrustFields(U, U.P.str(U.P[Held].Key),
                 cast<CXXRecordDecl>(Holder->getParent()),
                 [Held] { return std::vector{Held}; });
}

} // namespace fjcheck::lowering
