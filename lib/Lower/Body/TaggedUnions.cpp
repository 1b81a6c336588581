//===- TaggedUnions.cpp - The active member of a union --------------------===//

#include "Lower/Body/TaggedUnions.h"
#include "Lower/Body/Alternatives.h"
#include "Lower/Body/Memory.h"
#include "Lower/Body/Overlays.h"
#include "Lower/Body/Puns.h"
#include "Lower/Body/UnionUse.h"
#include "Lower/Decls/Classes.h"
#include "Lower/Decls/Types.h"
#include "Lower/Decls/Walk.h"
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

/// The subclass of \p Marker for a member that has been set to zero.
static ClassId zeroMarker(Unit &U, ClassId Marker) {
  return markerClass(U, Marker, "zero", U.P.name(Marker), "zero");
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
  // For the check: a marker lists those that may be read as it on purpose.
  // Plain data is read whether it has been set, or only cleared, or neither.
  for (auto [Read, Marker] : llvm::zip(Members, Set.Markers)) {
    Field Puns;
    bool IsPlainData = Read->getType().isTriviallyCopyableType(U.Context);
    if (IsPlainData)
      Puns.Behind.push_back(Set.Nothing);
    for (auto [Stored, Other] : llvm::zip(Members, Set.Markers)) {
      bool IsPun = mayBePun(Read, Stored);
      if (IsPun)
        Puns.Behind.push_back(Other);
      if (IsPun || IsPlainData)
        Puns.Behind.push_back(zeroMarker(U, Other));
    }
    modelField(U, Marker, "puns", std::move(Puns));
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

/// Whether \p Value, or else a zeroing, leaves only zeros.
static bool isZero(ASTContext &Context, const Expr *Value) {
  if (const auto *List = dyn_cast_or_null<InitListExpr>(Value))
    return llvm::all_of(
        List->inits(), [&](const Expr *Part) { return isZero(Context, Part); });
  return !Value || isa<ImplicitValueInitExpr>(Value) ||
         Value->IgnoreParenCasts()->isNullPointerConstant(
             Context, Expr::NPC_ValueDependentIsNotNull);
}

/// Whether to copy \p Member is to copy its whole union.
static bool coversUnion(const FieldDecl *Member) {
  ASTContext &Context = Member->getASTContext();
  return Member->getType()->isScalarType() && !Member->isBitField() &&
         Context.getTypeSize(Member->getType()) ==
             Context.getTypeSize(
                 typeOf(cast<CXXRecordDecl>(Member->getParent())));
}

/// \p E, if it is \p Member of some union.
static const MemberExpr *asMember(const Expr *E, const FieldDecl *Member) {
  const auto *Access =
      E ? dyn_cast<MemberExpr>(E->IgnoreParenImpCasts()) : nullptr;
  return Access && Access->getMemberDecl() == Member ? Access : nullptr;
}

/// \p Marker, or for null, which zeroed memory has, a new \p Zero. A typing
/// would merge the path with null into the others, and lose their tags.
static RegId orZero(Emitter &Out, RegId Marker, ClassId Zero) {
  Out.ifThen(
      Marker, [] {},
      [&] {
        Out.assign(Marker, ValueType::object(Zero), newMarker(Out, Zero));
      });
  return Marker;
}

/// The marker for \p Member once it is set to \p Value, or zeroed if there is
/// none.
static RegId markerOfStore(Emitter &Out, const FieldDecl *Holder,
                           const FieldDecl *Member, const Expr *Value) {
  ClassId Marker = markerOfMember(Out.U, Holder, Member);
  if (const MemberExpr *Source = asMember(Value, Member);
      Source && coversUnion(Member))
    if (const auto *Union = asMember(Source->getBase(), Holder);
        Out.UnionOwners.count(Union))
      return orZero(Out, loadActive(Out, Out.UnionOwners[Union], Holder),
                    zeroMarker(Out.U, Marker));
  return newMarker(Out, isZero(Out.U.Context, Value) ? zeroMarker(Out.U, Marker)
                                                     : Marker);
}

static void activate(Emitter &Out, RegId Owner, const FieldDecl *Holder,
                     const FieldDecl *Member, const Expr *Value) {
  storeActive(Out, Owner, Holder, markerOfStore(Out, Holder, Member, Value));
}

/// Whether \p E is only read so as to copy its whole union.
static bool isCopiedBlindly(Emitter &Out, const MemberExpr *E) {
  const auto *Member = cast<FieldDecl>(E->getMemberDecl());
  if (!coversUnion(Member))
    return false;
  const auto *Assignment =
      dyn_cast_or_null<BinaryOperator>(Out.parentOf(Out.parentOf(E)));
  if (Assignment)
    return Assignment->getOpcode() == BO_Assign &&
           asMember(Assignment->getLHS(), Member);
  const auto *Constructor =
      dyn_cast_or_null<CXXConstructorDecl>(Out.Definition);
  return Constructor &&
         llvm::any_of(Constructor->inits(),
                      [&](const CXXCtorInitializer *Init) {
                        return Init->getAnyMember() == Member &&
                               asMember(Init->getInit(), Member) == E;
                      });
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
  const auto *List = dyn_cast<InitListExpr>(Source);
  const FieldDecl *Member = List ? List->getInitializedFieldInUnion() : nullptr;
  return Member
             ? markerOfStore(Out, Holder, Member,
                             List->getNumInits() ? List->getInit(0) : nullptr)
             : RegId();
}

/// Lists \p E, which is right if its member is active, and may be if it is not.
static void claimLeniently(Emitter &Out, const MemberExpr *E, RegId Active,
                           ClassId Wanted) {
  ClassId Base = Out.P[Wanted].Bases.front().Class;
  RegId Tested = testMarker(Out, Active, Wanted);
  Out.ifThen(
      Tested, [] {},
      [&] {
        Out.ifThen(Active, [&] {
          Out.assign(Tested, ValueType::object(Base),
                     someMarker(Out, Base, InUnion));
        });
      });
  claimAlternative(Out, Tested, Wanted, E);
}

/// Returns whether other code may write the member \p E.
static bool useMember(Emitter &Out, const MemberExpr *E, const LValue &Object,
                      const FieldDecl *Holder) {
  UnionUse Use = useOf(Out, E);
  const auto *Member = cast<FieldDecl>(E->getMemberDecl());
  ClassId Wanted = markerOfMember(Out.U, Holder, Member);
  RegId Owner = Object.Base;
  SourceScope Where(Out, E);
  if (Use.Is == UnionUse::Write) {
    const auto *Assignment = dyn_cast<BinaryOperator>(Use.By);
    activate(Out, Owner, Holder, Member,
             Assignment && asMember(Assignment->getLHS(), Member)
                 ? Assignment->getRHS()
                 : Use.By);
  } else if (Use.Is == UnionUse::Construct) {
    Out.AfterConstruction[Use.By] = [=, &Out] {
      activate(Out, Owner, Holder, Member, Use.By);
    };
  } else if (Object.Union) {
    // It is a parser's stack, or the like: the outer union decides.
  } else if (Use.Is == UnionUse::Bind ||
             (Use.Is == UnionUse::Read && isCopiedBlindly(Out, E))) {
    claimLeniently(Out, E, loadActive(Out, Owner, Holder), Wanted);
  } else if (Use.Is == UnionUse::Read) {
    claimAlternative(Out, loadActive(Out, Owner, Holder), Wanted, E);
  }
  return Use.Is >= UnionUse::Bind || (Use.activates() && isKept(Out, Use.By));
}

/// Whether \p E, a whole union, is only the source of a trivial copy.
static bool isOnlyCopied(Emitter &Out, const Expr *E) {
  const Stmt *User = Out.parentOf(E);
  while (
      isa_and_nonnull<ImplicitCastExpr, CXXStaticCastExpr, ParenExpr>(User) ||
      (isa_and_nonnull<CallExpr>(User) &&
       cast<CallExpr>(User)->isCallToStdMove()))
    User = Out.parentOf(E = cast<Expr>(User));
  if (const auto *Assignment = dyn_cast_or_null<CXXOperatorCallExpr>(User);
      Assignment && Assignment->getArg(0) == E)
    return false;
  if (const auto *Copy = dyn_cast_or_null<CXXConstructExpr>(User))
    return Copy->getConstructor()->isTrivial();
  const auto *Call = dyn_cast_or_null<CallExpr>(User);
  return Call && Call->getDirectCallee() &&
         Call->getDirectCallee()->isTrivial();
}

/// Returns whether other code gets at the union \p E.
static bool useWhole(Emitter &Out, const MemberExpr *E, RegId Owner) {
  const auto *Holder = cast<FieldDecl>(E->getMemberDecl());
  UnionUse Use = useOf(Out, E, /*FollowsCalls=*/false);
  if (Use.Is != UnionUse::Write)
    return !isOnlyCopied(Out, E);
  const auto *Call = dyn_cast<CallExpr>(Use.By);
  storeActive(Out, Owner, Holder,
              Call ? markerOfValue(Out, Holder, Call->getArg(1)) : RegId());
  // The result of the assignment is the union too.
  const Stmt *User = Out.parentOf(Use.By);
  return !Call || isa_and_nonnull<ReturnStmt, DeclStmt>(User) ||
         (isa_and_nonnull<Expr>(User) && !isa<FullExpr>(User) &&
          !isOnlyCopied(Out, Use.By));
}

void useTaggedUnion(Emitter &Out, const MemberExpr *E, const LValue &Object) {
  RegId Owner = Object.Base;
  const auto *Holder = cast<FieldDecl>(E->getMemberDecl());
  Out.UnionOwners[E] = Owner;
  const Stmt *Parent = Out.parentOf(E);
  while (isa_and_nonnull<ParenExpr>(Parent))
    Parent = Out.parentOf(Parent);
  const auto *Inner = dyn_cast_or_null<MemberExpr>(Parent);
  if (!(Inner && isa<FieldDecl>(Inner->getMemberDecl())
            ? useMember(Out, Inner, Object, Holder)
            : useWhole(Out, E, Owner)))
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
                    *Member->getType()->getAsCXXRecordDecl()->field_begin(),
                    nullptr);
  storeActive(Out, Owner, Member,
              Init ? markerOfValue(Out, Member, Init) : RegId());
}

/// Whether nothing can read the union \p Holder while \p Constructor runs, and
/// that leaves only at its end.
static bool isOnlyWrittenBy(Emitter &Out, const CXXConstructorDecl *Constructor,
                            const FieldDecl *Holder) {
  auto FieldOf = [&](const Stmt *Object) -> const MemberExpr * {
    const Stmt *User = Out.parentOf(Object);
    while (isa_and_nonnull<ImplicitCastExpr>(User))
      User = Out.parentOf(User);
    const auto *Access = dyn_cast_or_null<MemberExpr>(User);
    return Access && isa<FieldDecl>(Access->getMemberDecl()) ? Access : nullptr;
  };
  auto IsHarmless = [&](const Stmt *S) {
    if (const auto *Default = dyn_cast<CXXDefaultInitExpr>(S))
      return walk(Default->getExpr(),
                  [](const Stmt *Part) { return !isa<CXXThisExpr>(Part); });
    if (!isa<CXXThisExpr>(S))
      return !isa<ReturnStmt>(S);
    const MemberExpr *Field = FieldOf(S);
    if (!Field || Field->getMemberDecl() != Holder)
      return Field != nullptr;
    const MemberExpr *Member = FieldOf(Field);
    return Member && useOf(Out, Member).activates();
  };
  return walk(Constructor->getBody(), IsHarmless) &&
         llvm::all_of(Constructor->inits(),
                      [&](const CXXCtorInitializer *Init) {
                        return walk(Init->getInit(), IsHarmless);
                      });
}

/// The tagged unions of \p Object that \p Constructor has no initialiser for.
static SmallVector<const FieldDecl *>
unsetUnions(const LValue &Object, const CXXConstructorDecl *Constructor) {
  // One that is not written may follow a zeroing, which has set a member.
  if (Constructor && (!Constructor->isUserProvided() ||
                      Constructor->isDelegatingConstructor()))
    return {};
  SmallVector<const FieldDecl *> Unset;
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
      Unset.push_back(Holder);
  }
  return Unset;
}

void noteUnset(Emitter &Out, const LValue &Object,
               const CXXConstructorDecl *Constructor) {
  for (const FieldDecl *Holder : unsetUnions(Object, Constructor)) {
    const AlternativeSet &Set = alternativesOfUnion(Out.U, Holder);
    // A tag may be set before its member, and only null goes with any tag.
    storeActive(Out, placeOf(Out, Object), Holder,
                Constructor && isOnlyWrittenBy(Out, Constructor, Holder)
                    ? Out.zero(ValueType::object(Set.Base))
                    : newMarker(Out, Set.Nothing));
  }
}

void noteStillUnset(Emitter &Out, const LValue &Object,
                    const CXXConstructorDecl *Constructor) {
  for (const FieldDecl *Holder : unsetUnions(Object, Constructor)) {
    if (!isOnlyWrittenBy(Out, Constructor, Holder))
      continue;
    RegId Owner = placeOf(Out, Object);
    ClassId Nothing = alternativesOfUnion(Out.U, Holder).Nothing;
    Out.ifThen(
        loadActive(Out, Owner, Holder), [] {},
        [&] { storeActive(Out, Owner, Holder, newMarker(Out, Nothing)); });
  }
}

void noteActive(Emitter &Out, const LValue &Object, const FieldDecl *Holder,
                const FieldDecl *Active, const Expr *Init) {
  if (isTaggedUnion(Holder))
    activate(Out, placeOf(Out, Object), Holder, Active, Init);
}

void copyActive(Emitter &Out, const LValue &Dest, const LValue &From,
                const FieldDecl *Holder) {
  RegId Marker = loadActive(Out, placeOf(Out, From), Holder);
  storeActive(Out, placeOf(Out, Dest), Holder, Marker);
}

void loseActive(Unit &U, const FieldDecl *Holder) {
  if (!isTaggedUnion(Holder))
    return;
  distrustMembers(U, Holder->getType()->getAsCXXRecordDecl());
  FieldId Held = alternativesOfUnion(U, Holder).Held;
  distrustFields(U, U.P.str(U.P[Held].Key),
                 cast<CXXRecordDecl>(Holder->getParent()),
                 [Held] { return std::vector{Held}; });
}

} // namespace fjcheck::lowering
