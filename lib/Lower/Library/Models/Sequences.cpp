//===- Sequences.cpp - vector and deque -----------------------------------===//
//
// The array lies in the container itself, so that the flows into a member
// vector are those into one field. It keeps its place when the real container
// would reallocate, and cannot follow a move or a swap as the real one does.
//
//===----------------------------------------------------------------------===//

#include "Lower/Body/Comparisons.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Decls/Functions.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/Models/Algorithms.h"
#include "Lower/Library/Models/Models.h"
#include "Lower/Library/Models/Sequence.h"

using namespace clang;

namespace fjcheck::lowering {

namespace {

class SequenceModel {
public:
  SequenceModel(Expansion &E, const LibraryType &Type)
      : E(E), Out(E.Out), Type(Type),
        Element(Type.Element.getUnqualifiedType()) {}

  Expanded expand();

private:
  using Filler = std::function<void(Sequence &)>;

  Sequence self() { return {Out, *E.Call.This, Type, E.isConst()}; }
  Sequence spare();
  bool isQuietCopy(QualType From) const;
  bool buildsQuietly(size_t First) const;
  RegId mayBeLent(Sequence &S, const LValue &Object);
  void lend(Sequence &S);
  void reallocate(Sequence &S, RegId Moved);
  void onFailureForget(Sequence &S, Action Change);

  /// What fills a container that is constructed or assigned, if that is
  /// modelled. \p IsQuiet says whether to do so runs no user code.
  Filler contents(bool &IsQuiet);
  Expanded assign();
  LValue move();
  LValue swap();
  Expanded observe();
  LValue data(Sequence &S);
  LValue push();
  Expanded insert();
  Expanded erase();
  Expanded resize();
  Expanded change();

  Expansion &E;
  Emitter &Out;
  const LibraryType &Type;
  QualType Element;
};

} // namespace

Sequence SequenceModel::spare() {
  Sequence Spare(
      Out, allocateStorage(Out, E.Call.This->Type.getUnqualifiedType()), Type);
  Spare.initialize();
  return Spare;
}

bool SequenceModel::isQuietCopy(QualType From) const {
  return E.buildsQuietly(Element, From);
}

/// Whether the arguments from \p First on make an element with no user code.
bool SequenceModel::buildsQuietly(size_t First) const {
  if (E.Args.size() != First)
    return E.Args.size() == First + 1 && isQuietCopy(E.Args[First].Type);
  return !isAggregate(E.U, Element) || Element.isTrivialType(E.U.Context);
}

/// Whether \p Object is a variable, temporary or parameter of this function,
/// and so no member of anything.
static bool isOwnStorage(const Function &F, const LValue &Object) {
  if (Object.Where != LValue::Kind::Address || !Object.Base)
    return false;
  if (Object.Base.Index < F.Params.size())
    return !F.Implicit &&
           Object.Base.Index >= size_t{F.hasThis()} + F.ResultInPlace;
  return llvm::any_of(llvm::reverse(F.Blocks), [&](const Block &B) {
    return llvm::any_of(B.Instrs, [&](const Instr &I) {
      return I.Dest == Object.Base && I.Op == Opcode::Alloc;
    });
  });
}

/// A member counts as lent anyway, so that its getters need write nothing.
void SequenceModel::lend(Sequence &S) {
  if (E.Call.This->Where != LValue::Kind::Field)
    S.setLent(true);
}

RegId SequenceModel::mayBeLent(Sequence &S, const LValue &Object) {
  RegId HasAny = E.test(BinaryOp::Ne, S.size(), Out.constant(0));
  return isOwnStorage(Out.F, Object) && isRelocatable(E.U, Element)
             ? E.both(HasAny, E.test(BinaryOp::Ne, S.isLent(), Out.constant(0)))
             : HasAny;
}

/// A vector that outgrows its storage makes \p Moved elements again from the
/// old ones. When, and by which constructor, is the library's affair.
void SequenceModel::reallocate(Sequence &S, RegId Moved) {
  if (Type.Is != Model::Vector)
    return;
  E.noteMoves(Element);
  if (isPlainToBuild(E.U, Element))
    return;
  Out.ifThen(Moved, [&] {
    const auto *Record = Element->getAs<RecordType>();
    if (Record && Record->hasConstFields())
      Out.clobber(S.array());
    Out.escape(S.array());
    E.runUnseen();
    S.setLast(Moved);
  });
}

/// Only a vector of bare bytes has allocated all it needs before it changes.
void SequenceModel::onFailureForget(Sequence &S, Action Change) {
  if (Type.Is == Model::Vector && Element.isTriviallyCopyableType(E.U.Context))
    return Change();
  onThrow(Out, [&Out = Out, Array = S.array()] { Out.clobber(Array); }, Change);
}

SequenceModel::Filler SequenceModel::contents(bool &IsQuiet) {
  ArrayRef<LValue> Args = E.Args;
  auto AppendCopy = [this](Sequence &S, const LValue &Item) {
    S.append([&](const LValue &To) { E.buildFrom(To, Item, /*Move=*/false); });
  };
  IsQuiet = true;
  if (Args.empty())
    return [](Sequence &) {};
  if (Args.size() == 1 && E.isSame(Args[0].Type, E.Call.This->Type)) {
    IsQuiet = isQuietCopy(Element);
    return [=, this](Sequence &S) {
      Sequence From(Out, Args[0], Type, /*ReadOnly=*/true);
      From.forEach([&](const LValue &Item) { AppendCopy(S, Item); });
    };
  }
  if (std::optional<Items> From = Items::of(E, Args)) {
    IsQuiet = isQuietCopy(From->type());
    return [=](Sequence &S) {
      From->forEach([&](const LValue &Item) { AppendCopy(S, Item); });
    };
  }
  if (!Args[0].Type->isIntegerType())
    return nullptr;
  IsQuiet = buildsQuietly(1);
  return [=, this](Sequence &S) {
    RegId Count = loadFrom(Out, Args[0]);
    E.limitSize(Count);
    Out.forRange(0, Count, [&](RegId) {
      S.append([&](const LValue &To) { E.buildFromArguments(To, 1); });
    });
  };
}

Expanded SequenceModel::assign() {
  bool IsQuiet = false;
  Filler Fill = contents(IsQuiet);
  // An assignment assigns some elements and constructs others.
  if (!Fill || (E.Name != "new" && !(IsQuiet && isPlain(E.U, Element))))
    return std::nullopt;
  Sequence S = self();
  if (E.Name == "new") {
    S.initialize();
    S.setLent(!IsQuiet);
    if (!isNoThrow(E.Call.Callee))
      mayAllocate(Out);
    onThrow(
        Out, [S]() mutable { S.destroyInAnyOrder(S.first(), S.last()); },
        [&] { Fill(S); });
    return E.nothing();
  }
  // The source may be the container itself, or one of its elements.
  Sequence Spare = spare();
  onFailureForget(S, [&] {
    mayAllocate(Out);
    Fill(Spare);
  });
  S.destroyInAnyOrder(S.first(), S.last());
  S.setLast(S.first());
  Spare.moveAllTo(S);
  return E.Name == "assign" ? E.nothing() : E.self();
}

LValue SequenceModel::move() {
  Sequence S = self();
  Sequence From(Out, E.Args[0], Type);
  RegId IsLost = mayBeLent(From, E.Args[0]);
  if (!isNoThrow(E.Call.Callee))
    mayAllocate(Out);
  if (E.Name == "new") {
    S.initialize();
    S.setLent(false);
  } else {
    IsLost = E.either(IsLost, E.test(BinaryOp::Eq, S.array(), From.array()));
    S.destroyInAnyOrder(S.first(), S.last());
    S.setLast(S.first());
  }
  Out.ifThen(
      IsLost,
      [&] {
        Out.clobber(From.array());
        Out.clobber(S.array());
      },
      [&] { From.moveAllTo(S); });
  return E.self();
}

LValue SequenceModel::swap() {
  Sequence S = self();
  Sequence Other(Out, E.Args[0], Type);
  RegId IsLost = mayBeLent(S, *E.Call.This);
  IsLost = E.either(IsLost, mayBeLent(Other, E.Args[0]));
  Out.ifThen(
      E.either(IsLost, E.test(BinaryOp::Eq, S.array(), Other.array())),
      [&] {
        Out.clobber(S.array());
        Out.clobber(Other.array());
      },
      [&] {
        Sequence Spare = spare();
        S.moveAllTo(Spare);
        Other.moveAllTo(S);
        Spare.moveAllTo(Other);
      });
  return E.nothing();
}

/// An empty vector may have no storage at all.
LValue SequenceModel::data(Sequence &S) {
  ValueType Pointer = pointerTo(E.U, Element);
  RegId Result = Out.newRegister();
  Out.assign(Result, Pointer, S.pointer(S.first()));
  Out.ifThen(E.both(E.test(BinaryOp::Eq, S.size(), Out.constant(0)),
                    E.choice("capacity of a container")),
             [&] { Out.assign(Result, Pointer, Out.zero(Pointer)); });
  return E.result(Result);
}

Expanded SequenceModel::observe() {
  if (E.is({"capacity", "max_size"}))
    return E.unknownResult("capacity of a container");
  if (E.is({"size"}))
    return E.result(self().size());
  if (E.is({"empty"}))
    return E.result(E.test(BinaryOp::Eq, self().size(), Out.constant(0)));
  bool GivesElement = E.is({"operator[]", "at", "front", "back"});
  // A plain pointer cannot step from one box to the next.
  if (!GivesElement &&
      !E.is({"begin", "cbegin", "end", "cend", "rbegin", "crbegin", "rend",
             "crend"}) &&
      !(E.is({"data"}) && !ElementLayout(E.U, Element).isBoxed()))
    return std::nullopt;
  Sequence S = self();
  if (!GivesElement || !Out.OnlyRead.contains(E.Call.Source))
    lend(S);
  if (E.is({"data"}))
    return data(S);
  if (!GivesElement) {
    RegId Position = S.pointer(
        E.is({"end", "cend", "rbegin", "crbegin"}) ? S.last() : S.first());
    return E.Call.Result ? E.reversed(Position) : E.result(Position);
  }
  if (E.is({"at"}))
    E.throwUnless(E.test(BinaryOp::ULt, loadFrom(Out, E.Args[0]), S.size()));
  LValue Item = E.is({"front"})  ? S.at(S.first())
                : E.is({"back"}) ? S.at(S.plus(S.last(), -1))
                                 : S.nth(loadFrom(Out, E.Args[0]));
  Item.Type = E.resultType();
  return Item;
}

LValue SequenceModel::push() {
  Sequence S = self();
  bool GivesElement = !E.resultType()->isVoidType();
  // A constructor may keep its `this`.
  if (GivesElement || !buildsQuietly(0))
    lend(S);
  mayAllocate(Out);
  auto Build = [&](const LValue &To) { E.buildFromArguments(To); };
  LValue Item = StringRef(E.Name).ends_with("front")
                    ? S.prepend(Build)
                    : S.append([&](const LValue &To) {
                        RegId Before = S.last();
                        Build(To);
                        reallocate(S, Before);
                      });
  return GivesElement ? Item : E.nothing();
}

Expanded SequenceModel::insert() {
  std::optional<Items> From = E.is({"insert"})
                                  ? Items::of(E, ArrayRef(E.Args).drop_front())
                                  : std::nullopt;
  if (!isRelocatable(E.U, Element) ||
      !(From ? isQuietCopy(From->type()) : buildsQuietly(1)))
    return std::nullopt;
  Sequence S = self();
  lend(S);
  E.noteMoves(Element);
  RegId First = S.indexOf(loadFrom(Out, E.Args[0]));
  RegId Following = S.minus(S.last(), First);
  // To insert into a deque, other than at an end, ends every reference; at its
  // front it ends none, and so moves nothing.
  RegId AtFront = Type.Is == Model::Deque
                      ? E.both(E.test(BinaryOp::Eq, First, S.first()),
                               E.test(BinaryOp::Ne, Following, Out.constant(0)))
                      : Out.constant(0);
  Sequence Added = spare();
  onFailureForget(S, [&] {
    mayAllocate(Out);
    if (!From)
      return void(
          Added.append([&](const LValue &To) { E.buildFromArguments(To, 1); }));
    From->forEach([&](const LValue &Source) {
      Added.append(
          [&](const LValue &To) { E.buildFrom(To, Source, /*Move=*/false); });
    });
  });
  RegId Count = Added.size();
  RegId Start = Out.newRegister();
  Out.ifThen(
      AtFront,
      [&] {
        Out.assign(Start, SizeType, S.minus(First, Count));
        S.setFirst(Start);
      },
      [&] {
        Out.assign(Start, SizeType, First);
        RegId Back = S.plus(S.last(), -1);
        S.setLast(S.plus(S.last(), Count));
        Out.ifThen(Count, [&] {
          Out.forRange(0, Following, [&](RegId N) {
            RegId Old = S.minus(Back, N);
            copyObject(Out, S.storage(S.plus(Old, Count)), S.at(Old),
                       Special::CopyConstruct);
          });
        });
      });
  Out.forRange(0, Count, [&](RegId N) {
    copyObject(Out, S.storage(S.plus(Start, N)), Added.nth(N),
               Special::CopyConstruct);
  });
  return E.result(S.pointer(Start));
}

Expanded SequenceModel::erase() {
  if (!isRelocatable(E.U, Element))
    return std::nullopt;
  Sequence S = self();
  lend(S);
  E.noteMoves(Element);
  RegId From = S.indexOf(loadFrom(Out, E.Args[0]));
  RegId To = E.Args.size() == 2 ? S.indexOf(loadFrom(Out, E.Args[1]))
                                : S.plus(From, 1);
  // The library assigns over the elements, so their code finds the rest half
  // moved.
  S.destroyInAnyOrder(From, To);
  RegId Next = Out.newRegister();
  Out.assign(Next, SizeType, From);
  auto Close = [&] {
    RegId Following = S.minus(S.last(), To);
    Out.forRange(0, Following, [&](RegId N) {
      copyObject(Out, S.storage(S.plus(From, N)), S.at(S.plus(To, N)),
                 Special::CopyConstruct);
    });
    S.setLast(S.plus(From, Following));
  };
  auto Remove = [&] {
    if (Type.Is != Model::Deque)
      return Close();
    Out.ifThen(
        E.test(BinaryOp::Eq, From, S.first()),
        [&] {
          S.setFirst(To);
          Out.assign(Next, SizeType, To);
        },
        Close);
  };
  Out.ifThen(E.Args.size() == 2 ? E.test(BinaryOp::Ne, From, To)
                                : Out.constant(1),
             Remove);
  return E.result(S.pointer(Next));
}

Expanded SequenceModel::resize() {
  if (!isPlain(E.U, Element))
    return std::nullopt;
  Sequence S = self();
  RegId Size = loadFrom(Out, E.Args[0]);
  E.limitSize(Size);
  mayAllocate(Out);
  E.noteMoves(Element);
  if (!buildsQuietly(1))
    lend(S);
  RegId Old = S.last();
  RegId New = S.plus(S.first(), Size);
  S.whileDestroying([&](RegId End) { S.destroyRange(New, End); });
  auto Build = [&](const LValue &To) {
    if (buildsQuietly(1))
      return E.buildFromArguments(To, 1);
    RegId Built = S.last();
    S.hideSize();
    onThrow(
        Out, [S, Built]() mutable { S.setLast(Built); },
        [&] { E.buildFromArguments(To, 1); });
  };
  onThrow(
      Out,
      [S, Old]() mutable {
        S.destroyInAnyOrder(Old, S.last());
        S.setLast(Old);
      },
      [&] {
        Out.forRange(0, S.minus(New, Old), [&](RegId) { S.append(Build); });
      });
  S.setLast(New);
  return E.nothing();
}

Expanded SequenceModel::change() {
  if (E.is({"new", "operator="}) && E.Args.size() == 1 && E.isMovable(0) &&
      E.isSame(E.Args[0].Type, E.Call.This->Type))
    return move();
  if (E.is({"new", "operator=", "assign"}))
    return assign();
  if (E.is({"push_back", "emplace_back", "push_front", "emplace_front"}))
    return push();
  if (E.is({"emplace", "insert"}))
    return insert();
  if (E.is({"erase"}))
    return erase();
  if (E.is({"resize"}))
    return resize();
  if (E.is("swap", 1))
    return swap();
  if (!E.is({"pop_back", "pop_front", "clear", "reserve", "shrink_to_fit"}) ||
      (Type.Is == Model::Deque && E.is({"shrink_to_fit"}) &&
       !isPlain(E.U, Element)))
    return std::nullopt;
  Sequence S = self();
  if (E.is({"clear"})) {
    S.clear();
  } else if (E.is({"pop_front"})) {
    RegId First = S.first();
    S.whileDestroying([&](RegId) { S.destroyAt(First); });
    S.setFirst(S.plus(First, 1));
  } else if (E.is({"pop_back"})) {
    RegId Last = S.plus(S.last(), -1);
    S.whileDestroying([&](RegId) { S.destroyAt(Last); });
    S.setLast(Last);
  } else {
    if (!E.Args.empty())
      E.limitSize(loadFrom(Out, E.Args[0]));
    mayAllocate(Out);
    reallocate(S, S.last());
  }
  return E.nothing();
}

Expanded SequenceModel::expand() {
  noteMovable(E.U, Element);
  bool HasOwnAllocator = hasOwnAllocator(E.U, Type);
  QualType Pointer = memberType(E.Call.This->Type, "pointer");
  if (!HasOwnAllocator || (!Pointer.isNull() && Pointer->isPointerType()))
    if (Expanded Result = observe())
      return Result;
  if (HasOwnAllocator)
    E.runUnseen();
  else if (Expanded Result = change())
    return Result;
  if (E.isConst()) {
    Sequence S = self();
    lend(S);
  }
  return std::nullopt;
}

Expanded expandSequence(Expansion &E, const LibraryType &Type) {
  if (Type.Is == Model::Optional)
    return expandOptional(E, Type);
  return E.Call.This ? SequenceModel(E, Type).expand() : std::nullopt;
}

void modelCopy(Emitter &Out, const LValue &Dest, const LValue &From) {
  LibraryType Type = libraryType(Out.U, Dest.Type);
  Sequence Source(Out, From, Type, /*ReadOnly=*/true);
  Sequence Target(Out, Dest, Type);
  RegId First = Source.first();
  RegId Last = Source.last();
  Out.forRange(0, Source.size(), [&](RegId N) {
    copyObject(Out, Target.storage(Source.plus(First, N)), Source.nth(N),
               Special::CopyConstruct);
  });
  if (Type.Is == Model::Deque)
    Target.setFirst(First);
  Target.setLast(Last);
}

void destroySequence(Emitter &Out, const LValue &Object,
                     const LibraryType &Type) {
  if (!needsDestroying(Out.U, Type.Element))
    return;
  Sequence S(Out, Object, Type);
  S.destroyRange(S.first(), S.last());
}

} // namespace fjcheck::lowering
