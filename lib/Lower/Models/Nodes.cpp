//===- Nodes.cpp - list, and the sets and maps ----------------------------===//
//
// Keys are kept sorted if they are integers or strings, or if the user's code
// orders them. With other keys, and in hash tables, any item may come first.
//
//===----------------------------------------------------------------------===//

#include "Lower/Models/Algorithms.h"
#include "Lower/Models/Keys.h"
#include "Lower/Models/Ring.h"
#include "clang/AST/DeclTemplate.h"

using namespace clang;

namespace fjcheck::lowering {

namespace {

class NodeModel {
public:
  NodeModel(Expansion &E, const LibraryType &Type, QualType Item)
      : E(E), Out(E.Out), Type(Type), Item(Item), Nodes(Out, Item),
        Order(E, Type), IsMulti(nameOf(Type.Instance).contains("multi")) {}

  Expanded expand();

private:
  RegId head() { return Out.load(*E.Call.This); }
  bool isKey(size_t Index) const {
    return Index < E.Args.size() &&
           E.U.Context.hasSameUnqualifiedType(E.Args[Index].Type, Type.Element);
  }
  LValue part(const LValue &Pair, unsigned Index) {
    return Out.referent(Out.member(Pair, fieldsOf(Item)[Index]));
  }
  LValue keyOf(RegId Node) {
    return Type.Is == Model::Map ? part(Nodes.item(Node), 0) : Nodes.item(Node);
  }
  RegId find(RegId Head, const LValue &Key);
  RegId lowerBound(RegId Head, const LValue &Key);
  RegId upperBound(RegId Head, const LValue &Key);
  RegId copyOf(const LValue &From);
  LValue resultPair(RegId First, RegId Second);
  RegId differ(RegId A, RegId B) { return E.test(BinaryOp::Ne, A, B); }
  RegId newNode(llvm::function_ref<void(const LValue &)> Build);
  RegId newEntry(size_t Key);
  void link(RegId Head, RegId New);
  /// Links \p New unless its key is there; gives the node with that key.
  RegId add(RegId Head, RegId New);
  LValue inserted(RegId Node, RegId New);

  Expanded assign();
  Expanded observe();
  Expanded lookUp();
  Expanded bound();
  Expanded insertAll();
  Expanded splice();
  Expanded insert();
  Expanded erase();

  Expansion &E;
  Emitter &Out;
  const LibraryType &Type;
  QualType Item;
  Ring Nodes;
  Keys Order;
  bool IsMulti;
};

} // namespace

RegId NodeModel::find(RegId Head, const LValue &Key) {
  return Nodes.walk(Head,
                    [&](RegId Node) { return Order.equal(keyOf(Node), Key); });
}

RegId NodeModel::lowerBound(RegId Head, const LValue &Key) {
  return Nodes.walk(Head, [&](RegId Node) {
    return E.test(BinaryOp::Eq, Order.less(keyOf(Node), Key), Out.constant(0));
  });
}

RegId NodeModel::upperBound(RegId Head, const LValue &Key) {
  return Nodes.walk(Head,
                    [&](RegId Node) { return Order.less(Key, keyOf(Node)); });
}

RegId NodeModel::copyOf(const LValue &From) {
  return newNode(
      [&](const LValue &To) { E.buildFrom(To, From, /*Move=*/false); });
}

LValue NodeModel::resultPair(RegId First, RegId Second) {
  const LValue &Pair = *E.Call.Result;
  Out.create(Pair, Part::Complete, [&] {
    Out.store(Out.member(Pair, fieldsOf(Pair.Type)[0]), First);
    Out.store(Out.member(Pair, fieldsOf(Pair.Type)[1]), Second);
  });
  return Pair;
}

RegId NodeModel::newNode(llvm::function_ref<void(const LValue &)> Build) {
  RegId New = Nodes.newNode();
  Build(Nodes.item(New));
  return New;
}

/// A node of a map, from a key and the arguments that follow it.
RegId NodeModel::newEntry(size_t Key) {
  return newNode([&](const LValue &Pair) {
    Out.create(Pair, Part::Complete, [&] {
      E.buildFrom(part(Pair, 0), E.Args[Key], /*Move=*/false);
      E.buildFromArguments(part(Pair, 1), Key + 1);
    });
  });
}

void NodeModel::link(RegId Head, RegId New) {
  Nodes.insert(Head, New,
               Order.areSorted() ? upperBound(Head, keyOf(New)) : Head);
}

RegId NodeModel::add(RegId Head, RegId New) {
  if (IsMulti || Type.Is == Model::List) {
    link(Head, New);
    return New;
  }
  RegId Found = find(Head, keyOf(New));
  Out.ifThen(
      differ(Found, Head), [&] { Nodes.destroyItem(New); },
      [&] {
        link(Head, New);
        Out.assign(Found, ValueType::pointer(), New);
      });
  return Found;
}

LValue NodeModel::inserted(RegId Node, RegId New) {
  return E.Call.Result ? resultPair(Node, E.test(BinaryOp::Eq, Node, New))
                       : E.result(Node);
}

Expanded NodeModel::assign() {
  ArrayRef<LValue> Args = E.Args;
  // The functors may follow.
  std::optional<Items> Listed = Items::of(E, Args.take_front(1));
  if (!Listed)
    Listed = Items::of(E, Args.take_front(2));
  bool IsSame = Args.size() == 1 && E.U.Context.hasSameUnqualifiedType(
                                        Args[0].Type, E.Call.This->Type);
  if (!Args.empty() && !Listed && !IsSame)
    return std::nullopt;
  RegId Head = Nodes.newHead();
  if (Listed) {
    Listed->forEach([&](const LValue &From) { add(Head, copyOf(From)); });
  } else if (IsSame && E.isMovable(0)) {
    RegId Empty = std::exchange(Head, Out.load(Args[0]));
    if (Args[0].Where != LValue::Kind::Value)
      Out.store(Args[0], Empty);
  } else if (IsSame) {
    Nodes.walk(Out.load(Args[0]), [&](RegId Node) {
      Nodes.insert(Head, copyOf(Nodes.item(Node)), Head);
      return RegId();
    });
  }
  if (E.Name != "new")
    destroyNodes(Out, *E.Call.This);
  Out.store(*E.Call.This, Head, /*Initializes=*/E.Name == "new");
  return E.self();
}

Expanded NodeModel::observe() {
  if (E.is({"reserve", "rehash"}))
    return E.nothing();
  if (!E.Args.empty() ||
      !E.is({"size", "empty", "front", "back", "begin", "cbegin", "end", "cend",
             "rbegin", "crbegin", "rend", "crend"}))
    return std::nullopt;
  RegId Head = head();
  if (E.is({"size"}))
    return E.result(Nodes.size(Head));
  if (E.is({"empty"}))
    return E.result(E.test(BinaryOp::Eq, Nodes.size(Head), Out.constant(0)));
  if (E.is({"front", "back"}))
    return Nodes.item(E.Name == "front" ? Nodes.next(Head)
                                        : Nodes.previous(Head));
  if (Type.Is != Model::List && !Order.areSorted() && !E.is({"end", "cend"}))
    Nodes.shuffle(Head);
  RegId Position =
      E.is({"end", "cend", "rbegin", "crbegin"}) ? Head : Nodes.next(Head);
  return E.Call.Result ? E.reversed(Position) : E.result(Position);
}

Expanded NodeModel::bound() {
  if (!E.is({"lower_bound", "upper_bound", "equal_range"}) || !isKey(0) ||
      !Order.areSorted())
    return std::nullopt;
  RegId Head = head();
  if (E.is({"upper_bound"}))
    return E.result(upperBound(Head, E.Args[0]));
  RegId First = lowerBound(Head, E.Args[0]);
  return E.Call.Result ? resultPair(First, upperBound(Head, E.Args[0]))
                       : E.result(First);
}

Expanded NodeModel::lookUp() {
  if (!E.is({"find", "count", "contains", "at", "operator[]", "try_emplace",
             "insert_or_assign"}) ||
      !isKey(0))
    return std::nullopt;
  if (IsMulti && !E.is({"contains"}))
    return std::nullopt;
  RegId Head = head();
  RegId Found = find(Head, E.Args[0]);
  if (E.is({"find"}))
    return E.result(Found);
  if (E.is({"count", "contains"}))
    return E.result(differ(Found, Head));
  if (E.is({"at"})) {
    Out.ifThen(differ(Found, Head), [] {}, [&] { Out.throwFromLibrary(); });
    return part(Nodes.item(Found), 1);
  }
  RegId New = Out.newRegister();
  Out.assign(New, ValueType::pointer(), Head);
  Out.ifThen(
      differ(Found, Head),
      [&] {
        if (!E.is({"insert_or_assign"}))
          return;
        Out.destroy(part(Nodes.item(Found), 1));
        E.buildFromArguments(part(Nodes.item(Found), 1), 1);
      },
      [&] {
        Out.assign(New, ValueType::pointer(), newEntry(0));
        link(Head, New);
        Out.assign(Found, ValueType::pointer(), New);
      });
  return E.is({"operator[]"}) ? part(Nodes.item(Found), 1)
                              : inserted(Found, New);
}

Expanded NodeModel::insert() {
  bool IsPositioned =
      !E.Args.empty() &&
      libraryType(E.U, E.parameter(0)).Is == Model::NodeCursor &&
      !E.parameter(0)->isReferenceType();
  bool IsOne = E.Args.size() == 1U + IsPositioned &&
               !E.resultType()->isVoidType() &&
               !isStandard(E.Args.back().Type, "initializer_list");
  if (!E.is({"push_back", "push_front", "emplace_back", "emplace_front",
             "emplace", "emplace_hint"}) &&
      !(E.is({"insert"}) && IsOne))
    return std::nullopt;
  // A hint decides the order of equal keys.
  if ((IsMulti && IsPositioned) ||
      (E.Call.Result && !isStandard(E.resultType(), "pair")))
    return std::nullopt;
  RegId Head = head();
  bool IsEntry = Type.Is == Model::Map && E.Args.size() == 2U + IsPositioned;
  RegId New = IsEntry ? newEntry(IsPositioned) : newNode([&](const LValue &To) {
    E.buildFromArguments(To, IsPositioned);
  });
  if (Type.Is != Model::List)
    return inserted(add(Head, New), New);
  Nodes.insert(
      Head, New,
      IsPositioned
          ? Out.load(E.Args[0])
          : (StringRef(E.Name).ends_with("front") ? Nodes.next(Head) : Head));
  if (IsPositioned)
    return E.result(New);
  return E.resultType()->isVoidType() ? E.nothing() : Nodes.item(New);
}

Expanded NodeModel::insertAll() {
  std::optional<Items> From = E.is({"insert"}) && Type.Is != Model::List
                                  ? Items::of(E, E.Args)
                                  : std::nullopt;
  if (!From || !E.resultType()->isVoidType())
    return std::nullopt;
  RegId Head = head();
  From->forEach([&](const LValue &Source) { add(Head, copyOf(Source)); });
  return E.nothing();
}

Expanded NodeModel::splice() {
  if (!E.is({"splice"}))
    return std::nullopt;
  RegId Head = head();
  RegId Before = Out.load(E.Args[0]);
  RegId Other = Out.load(E.Args[1]);
  RegId First = E.Args.size() == 2 ? Nodes.next(Other) : Out.load(E.Args[2]);
  RegId Last = E.Args.size() == 2 ? Other
                                  : (E.Args.size() == 3 ? Nodes.next(First)
                                                        : Out.load(E.Args[3]));
  Nodes.walk(First, Last, [&](RegId Node) {
    Out.ifThen(differ(Node, Before), [&] {
      Nodes.detach(Other, Node);
      Nodes.insert(Head, Node, Before);
    });
    return RegId();
  });
  return E.nothing();
}

Expanded NodeModel::erase() {
  if (E.is({"clear"})) {
    destroyNodes(Out, *E.Call.This);
    Nodes.clear(head());
    return E.nothing();
  }
  if (E.is({"pop_front", "pop_back"})) {
    RegId Head = head();
    Nodes.remove(Head, E.Name == "pop_front" ? Nodes.next(Head)
                                             : Nodes.previous(Head));
    return E.nothing();
  }
  if (E.is("erase", 1) &&
      libraryType(E.U, E.Args[0].Type).Is == Model::NodeCursor && !isKey(0)) {
    RegId Old = Out.load(E.Args[0]);
    RegId Following = Nodes.next(Old);
    Nodes.remove(head(), Old);
    return E.result(Following);
  }
  const CXXMethodDecl *Predicate =
      E.is("remove_if", 1) ? callOperatorFor(E.U, E.Args[0].Type, Item, 1)
                           : nullptr;
  if (!Predicate && (!(E.is("erase", 1) || E.is("remove", 1)) || !isKey(0)))
    return std::nullopt;
  RegId Head = head();
  RegId Before = Nodes.size(Head);
  Nodes.walk(Head, [&](RegId Node) {
    Out.ifThen(Predicate
                   ? applyFunctor(Out, Predicate, E.Args[0], Nodes.item(Node))
                   : Order.equal(keyOf(Node), E.Args[0]),
               [&] { Nodes.remove(Head, Node); });
    return RegId();
  });
  return E.result(
      Out.binary(BinaryOp::Sub, SizeType, Before, Nodes.size(Head)));
}

Expanded NodeModel::expand() {
  if (E.is("swap", 1)) {
    E.swapScalars(*E.Call.This, E.Args[0]);
    return E.nothing();
  }
  if (E.is({"new", "operator="}))
    if (Expanded Result = assign())
      return Result;
  for (auto Family :
       {&NodeModel::observe, &NodeModel::lookUp, &NodeModel::bound,
        &NodeModel::insertAll, &NodeModel::insert, &NodeModel::splice,
        &NodeModel::erase})
    if (Expanded Result = (this->*Family)())
      return Result;
  if (!E.isConst())
    Nodes.clobber(E.Name == "new" ? Nodes.newHead() : head());
  return std::nullopt;
}

Expanded expandNodes(Expansion &E, const LibraryType &Type) {
  QualType Item =
      E.Call.This ? memberType(E.Call.This->Type, "value_type") : QualType();
  return Item.isNull() ? std::nullopt : NodeModel(E, Type, Item).expand();
}

void destroyNodes(Emitter &Out, const LValue &Object) {
  QualType Item = memberType(Object.Type, "value_type");
  if (Item.isNull())
    return;
  if (Ring Nodes(Out, Item); Nodes.needsDestroying())
    Nodes.walk(Out.load(Object), [&](RegId Node) {
      Nodes.destroyItem(Node);
      return RegId();
    });
}

} // namespace fjcheck::lowering
