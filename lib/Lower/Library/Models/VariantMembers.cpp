//===- VariantMembers.cpp - A variant's members ---------------------------===//

#include "Lower/Body/Alternatives.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Decls/Functions.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/UserCode.h"
#include "Lower/Library/Models/Variants.h"

using namespace clang;

namespace fjcheck::lowering {

static constexpr const char *ChangingVariant = "variant that is changing";

namespace {

/// How a new alternative takes the place of the old.
enum class Replacement : uint8_t {
  AtOnce,      ///< It is built in place, which cannot fail or be seen.
  InPlace,     ///< It is built in place, so there is no value meanwhile.
  ByTemporary, ///< It is built first, and moved in.
  Either,      ///< By one of the last two; we cannot tell which.
};

class VariantModel {
public:
  VariantModel(Expansion &E, const LValue &Object)
      : E(E), Out(E.Out), Self(Out, Object) {}

  Expanded expand();
  /// Constructs or assigns from the variant \p From.
  void copy(const LValue &From, bool IsNew, bool Move);

private:
  using Builder = llvm::function_ref<void(const LValue &)>;

  std::optional<size_t> convertedAlternative() const;
  bool buildsAtOnce(QualType T, QualType From, bool Move) const;
  Replacement byAssignment(QualType T, QualType From, bool Move) const;
  Replacement byEmplace(QualType T) const;
  void replace(size_t Index, Replacement How, Builder Build);
  void assign(size_t Index, const LValue &From, bool Move, Builder Build);
  Expanded construct();
  LValue copyOutOfLine();
  LValue index();
  Expanded swap();

  Expansion &E;
  Emitter &Out;
  Variant Self;
};

} // namespace

/// Whether to copy a \p T, or to \p Move it, cannot throw, if that is known.
static std::optional<bool> isSureToBuild(Unit &U, QualType T, bool Move) {
  const CXXRecordDecl *Record = T->getAsCXXRecordDecl();
  if (Record && hasRivalCopy(Record))
    return std::nullopt;
  if (!Record || T.isTriviallyCopyableType(U.Context))
    return true;
  const CXXConstructorDecl *Best = nullptr;
  for (const CXXConstructorDecl *Constructor : Record->ctors())
    if (!Constructor->isDeleted() &&
        !Constructor->isIneligibleOrNotSelected() &&
        (Constructor->isMoveConstructor()
             ? Move && !T.isConstQualified()
             : Constructor->isCopyConstructor() && !Best))
      Best = Constructor;
  const auto *Type =
      Best ? Best->getType()->getAs<FunctionProtoType>() : nullptr;
  if (!Type || isUnresolvedExceptionSpec(Type->getExceptionSpecType()))
    return std::nullopt;
  return Type->isNothrow();
}

bool VariantModel::buildsAtOnce(QualType T, QualType From, bool Move) const {
  return E.isSame(T, From)
             ? isPlain(E.U, T) && isSureToBuild(E.U, T, Move) == true
             : !T->isRecordType() && !From->isRecordType();
}

/// The standard says: by a temporary if that may throw and its move cannot.
Replacement VariantModel::byAssignment(QualType T, QualType From,
                                       bool Move) const {
  Move &= !From.isConstQualified();
  if (buildsAtOnce(T, From, Move))
    return Replacement::AtOnce;
  std::optional<bool> Moves = isSureToBuild(E.U, T, /*Move=*/true);
  std::optional<bool> Builds =
      E.isSame(T, From) ? isSureToBuild(E.U, T, Move) : std::nullopt;
  if (Moves == false || Builds == true)
    return Replacement::InPlace;
  return Moves && (Builds || E.buildsQuietly(T, From))
             ? Replacement::ByTemporary
             : Replacement::Either;
}

Replacement VariantModel::byEmplace(QualType T) const {
  bool HasOne = E.Args.size() == 1;
  if (HasOne
          ? buildsAtOnce(T, E.Args[0].Type,
                         E.isMovable(0) && !E.Args[0].Type.isConstQualified())
          : E.Args.empty() && T.isTrivialType(E.U.Context))
    return Replacement::AtOnce;
  if (!isSafeToPutIn(E.U, Self.Type, T))
    return Replacement::InPlace;
  return !Self.Set.Nothing && (!needsDestroying(E.U, Self.Object.Type) ||
                               (HasOne && E.buildsQuietly(T, E.Args[0].Type)))
             ? Replacement::ByTemporary
             : Replacement::Either;
}

void VariantModel::replace(size_t Index, Replacement How, Builder Build) {
  QualType T = Self.Types[Index].getUnqualifiedType();
  if (How == Replacement::Either)
    return Out.ifThen(
        E.choice(ChangingVariant),
        [&] { replace(Index, Replacement::InPlace, Build); },
        [&] { replace(Index, Replacement::ByTemporary, Build); });
  if (How == Replacement::ByTemporary) {
    CleanupId Outer = Out.pendingCleanups();
    LValue Temporary = allocateStorage(Out, T);
    Build(Temporary);
    destroyLater(Out, Temporary);
    replace(Index, isPlain(E.U, T) ? Replacement::AtOnce : Replacement::InPlace,
            [&](const LValue &To) { E.buildFrom(To, Temporary, true); });
    return Out.leaveScope(Outer);
  }
  destroyVariant(Out, Self.Object);
  // It is no witness, since few programs mean to go on after that exception.
  if (How == Replacement::InPlace && Self.Set.Nothing)
    Self.hold(someMarker(Out, Self.Set.Nothing, ChangingVariant));
  Build(Self.storage(Index));
  Self.hold(newMarker(Out, Self.Set.Markers[Index]));
}

void VariantModel::assign(size_t Index, const LValue &From, bool Move,
                          Builder Build) {
  QualType T = Self.Types[Index];
  Replacement How = byAssignment(T, From.Type, Move);
  // To build one of these anew is as good as to assign it.
  if (How == Replacement::AtOnce && !T->isRecordType())
    return replace(Index, How, Build);
  Out.ifThen(
      testMarker(Out, Self.held(), Self.Set.Markers[Index]),
      [&] { E.assignFrom(Self.at(Index), From, Move); },
      [&] { replace(Index, How, Build); });
}

void VariantModel::copy(const LValue &From, bool IsNew, bool Move) {
  Variant Other(Out, From);
  RegId Marker = Other.held();
  Other.dispatch(
      Marker,
      [&](size_t Index) {
        LValue Value = Other.at(Index);
        auto Build = [&](const LValue &To) { E.buildFrom(To, Value, Move); };
        IsNew ? Build(Self.fresh(Index)) : assign(Index, Value, Move, Build);
      },
      [&] {
        if (IsNew)
          return;
        destroyVariant(Out, Self.Object);
        Self.hold(Marker);
      });
  // An assignment has run the user's code, which may have had the last word.
  if (IsNew)
    Self.hold(Marker);
}

LValue VariantModel::copyOutOfLine() {
  bool IsNew = E.Name == "new", Move = E.isMovable(0);
  QualType T = Self.Object.Type.getUnqualifiedType();
  const FunctionDecl *Callee = E.Call.Callee;
  callForVariant(
      Out, std::string(Move ? "move" : "copy") + (IsNew ? "" : "-assign"),
      {Self.Object, E.Args[0]}, isNoThrow(Callee), [=](Emitter &Out) {
        CallInfo Call{.Callee = Callee};
        Expansion Copying(Out, Call);
        VariantModel(Copying, LValue::at(RegId(0), T))
            .copy(LValue::at(RegId(1), Move ? T : T.withConst()), IsNew, Move);
      });
  return E.self();
}

/// The alternative that the library has chosen for the one argument.
std::optional<size_t> VariantModel::convertedAlternative() const {
  const QualType *Chosen = Self.Types.end();
  // It is a template argument, or else `emplace` is called for it.
  auto NamesIt = [&](const FunctionDecl *F) {
    const TemplateArgumentList *Args = F->getTemplateSpecializationArgs();
    if (!Args || F->getDeclContext() != E.Call.Callee->getDeclContext())
      return false;
    if (nameOf(F) == "emplace")
      Chosen = llvm::find(
          Self.Types,
          F->getReturnType().getNonReferenceType().getCanonicalType());
    else
      for (const TemplateArgument &Arg : Args->asArray().drop_front())
        if (Arg.getKind() == TemplateArgument::Type &&
            Chosen == Self.Types.end())
          Chosen = llvm::find(Self.Types, Arg.getAsType());
    return Chosen != Self.Types.end();
  };
  if (!NamesIt(E.Call.Callee) && !findReached(E.Call.Callee, NamesIt))
    return std::nullopt;
  return Chosen - Self.Types.begin();
}

Expanded VariantModel::construct() {
  bool IsInPlace =
      !E.Args.empty() && (isStandard(E.Args[0].Type, "in_place_type_t") ||
                          isStandard(E.Args[0].Type, "in_place_index_t"));
  std::optional<size_t> Index = E.Args.empty() ? 0
                                : IsInPlace    ? namedAlternative(E, Self)
                                               : convertedAlternative();
  if (!Index)
    return std::nullopt;
  E.buildFromArguments(Self.fresh(*Index), IsInPlace);
  Self.hold(newMarker(Out, Self.Set.Markers[*Index]));
  return E.nothing();
}

LValue VariantModel::index() {
  ValueType Type = valueTypeOf(E.U, E.resultType());
  RegId Index = Out.newRegister();
  Self.dispatch(
      Self.held(),
      [&](size_t Held) {
        Out.assign(Index, Type, Out.constant(static_cast<int64_t>(Held), Type));
      },
      [&] {
        Out.assign(Index, Type,
                   Out.compute(Opcode::Convert, Type, Out.constant(-1)));
      });
  return E.result(Index);
}

Expanded VariantModel::swap() {
  QualType T = Self.Object.Type.getUnqualifiedType();
  if (!isRelocatable(E.U, T))
    return std::nullopt;
  Variant Other(Out, E.Args[0]);
  E.noteMoves(T);
  // Two of one alternative are swapped by whichever `swap` their namespace has.
  Self.dispatch(
      Self.held(),
      [&](size_t Index) {
        Out.ifThen(testMarker(Out, Other.held(), Self.Set.Markers[Index]), [&] {
          expose(Out, Self.at(Index), /*Writable=*/true);
          expose(Out, Other.at(Index), /*Writable=*/true);
          E.runUnseen();
        });
      },
      nullptr,
      [&](QualType Held) {
        return carriesUserCode(E.U, Held) || Held->isEnumeralType();
      });
  LValue Spare = allocateStorage(Out, T);
  copyObject(Out, Spare, Self.Object, Special::CopyConstruct);
  copyObject(Out, Self.Object, Other.Object, Special::Assign);
  copyObject(Out, Other.Object, Spare, Special::Assign);
  return E.nothing();
}

Expanded VariantModel::expand() {
  auto Build = [&](const LValue &To) { E.buildFromArguments(To); };
  if (E.is({"new", "operator="}) && E.Args.size() == 1 &&
      !E.Call.Callee->getPrimaryTemplate())
    return copyOutOfLine();
  if (E.is({"new"}))
    return construct();
  if (E.is({"index"}))
    return index();
  if (E.is("swap", 1))
    return swap();
  if (E.is({"valueless_by_exception"}))
    return E.result(Self.Set.Nothing
                        ? E.test(BinaryOp::Ne,
                                 testMarker(Out, Self.held(), Self.Set.Nothing),
                                 Out.zero(ValueType::pointer()))
                        : Out.constant(0, ValueType::boolean()));
  if (std::optional<size_t> Index =
          E.is({"emplace"}) ? namedAlternative(E, Self) : std::nullopt) {
    replace(*Index, byEmplace(Self.Types[*Index]), Build);
    return Self.at(*Index);
  }
  if (std::optional<size_t> Index =
          E.is("operator=", 1) ? convertedAlternative() : std::nullopt) {
    assign(*Index, E.Args[0], E.isMovable(0), Build);
    return E.self();
  }
  return std::nullopt;
}

Expanded expandVariant(Expansion &E) {
  return VariantModel(E, *E.Call.This).expand();
}

} // namespace fjcheck::lowering
