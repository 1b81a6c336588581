//===- Optionals.cpp - std::optional --------------------------------------===//
//
// A sequence of at most one element. The standard says just which of the
// element's operations each member runs.
//
//===----------------------------------------------------------------------===//

#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Library/Models/Sequence.h"

using namespace clang;

namespace fjcheck::lowering {

namespace {

class OptionalModel {
public:
  OptionalModel(Expansion &E, const LibraryType &Type)
      : E(E), Out(E.Out), Type(Type) {}

  Expanded expand();

private:
  Sequence self() { return {Out, *E.Call.This, Type, E.isConst()}; }
  LValue content(Sequence &S) { return S.at(Out.constant(0)); }
  LValue fill(Sequence &S, Sequence::Builder Build);
  void reset(Sequence &S);
  Expanded assign();
  Expanded observe();
  LValue valueOr();
  Expanded swap();

  Expansion &E;
  Emitter &Out;
  const LibraryType &Type;
};

} // namespace

LValue OptionalModel::fill(Sequence &S, Sequence::Builder Build) {
  LValue Item = S.storage(Out.constant(0));
  Build(Item);
  S.setLast(Out.constant(1));
  return Item;
}

void OptionalModel::reset(Sequence &S) {
  S.whileDestroying([&](RegId Size) {
    Out.ifThen(Size, [&] { destroyObject(Out, content(S)); });
  });
  S.setLast(Out.constant(0));
}

Expanded OptionalModel::assign() {
  bool IsNew = E.Name == "new";
  bool IsEmpty = E.Args.empty() || isStandard(E.Args[0].Type, "nullopt_t");
  bool IsCopy = !IsEmpty && isStandard(E.Args[0].Type, "optional");
  if (IsCopy && !E.isSame(E.Args[0].Type, E.Call.This->Type))
    return std::nullopt;
  Sequence S = self();
  if (IsNew)
    S.initialize();
  auto Set = [&](const LValue &From, Sequence::Builder Build) {
    if (IsNew)
      return void(fill(S, Build));
    Out.ifThen(
        S.size(), [&] { E.assignFrom(content(S), From, E.isMovable(0)); },
        [&] { fill(S, Build); });
  };
  auto Clear = [&] {
    if (!IsNew)
      reset(S);
  };
  if (IsEmpty) {
    Clear();
  } else if (IsCopy) {
    Sequence Other(Out, E.Args[0], Type, !E.isMovable(0));
    Out.ifThen(
        Other.size(),
        [&] {
          LValue From = content(Other);
          Set(From,
              [&](const LValue &To) { E.buildFrom(To, From, E.isMovable(0)); });
        },
        Clear);
  } else {
    Set(E.Args[0], [&](const LValue &To) {
      E.buildFromArguments(To, isStandard(E.Args[0].Type, "in_place_t"));
    });
  }
  return E.self();
}

Expanded OptionalModel::observe() {
  if (!E.is({"has_value", "bool", "value", "operator*", "operator->"}))
    return std::nullopt;
  Sequence S = self();
  if (E.is({"has_value", "bool"}))
    return E.result(E.test(BinaryOp::Ne, S.size(), Out.constant(0)));
  if (E.is({"value"}))
    E.throwUnless(S.size());
  LValue Item = content(S);
  if (E.is({"operator->"}))
    return E.result(addressOf(Out, Item));
  Item.Type = E.resultType();
  return Item;
}

LValue OptionalModel::valueOr() {
  Sequence S = self();
  LValue Result =
      E.Call.Result ? *E.Call.Result : allocateStorage(Out, E.resultType());
  Out.ifThen(
      S.size(), [&] { E.buildFrom(Result, content(S), /*Move=*/!E.isConst()); },
      [&] { E.buildFrom(Result, E.Args[0], E.isMovable(0)); });
  return E.Call.Result ? Result : E.result(loadFrom(Out, Result));
}

Expanded OptionalModel::swap() {
  // The elements are swapped by whichever `swap` their namespace has.
  if (!isRelocatable(E.U, Type.Element) || reachesUserCode(E.U, E.Call.Callee))
    return std::nullopt;
  E.noteMoves(Type.Element);
  Sequence S = self();
  Sequence Other(Out, E.Args[0], Type);
  Sequence Spare(Out, allocateStorage(Out, E.Args[0].Type), Type);
  Spare.initialize();
  Out.ifThen(E.test(BinaryOp::Ne, S.array(), Other.array()), [&] {
    S.moveAllTo(Spare);
    Other.moveAllTo(S);
    Spare.moveAllTo(Other);
  });
  return E.nothing();
}

Expanded OptionalModel::expand() {
  if (E.is({"new", "operator="}))
    return assign();
  if (E.is("value_or", 1))
    return valueOr();
  if (E.is("swap", 1))
    return swap();
  if (!E.is({"reset", "emplace"}))
    return observe();
  Sequence S = self();
  reset(S);
  if (E.is({"reset"}))
    return E.nothing();
  return fill(S, [&](const LValue &To) { E.buildFromArguments(To); });
}

Expanded expandOptional(Expansion &E, const LibraryType &Type) {
  return E.Call.This ? OptionalModel(E, Type).expand() : std::nullopt;
}

} // namespace fjcheck::lowering
