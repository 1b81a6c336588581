//===- Nodes.cpp - list, and the sets and maps ----------------------------===//
//
// Each is a pointer to the head of a ring. A tree's ring is kept sorted, unless
// its keys are addresses; then, as in a hash table, the order is not known.
//
//===----------------------------------------------------------------------===//

#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Decls/Functions.h"
#include "Lower/Library/Models/Algorithms.h"
#include "Lower/Library/Models/Keys.h"
#include "Lower/Library/Models/Ring.h"
#include "clang/AST/DeclTemplate.h"

using namespace clang;

namespace fjcheck::lowering {

namespace {

class NodeModel {
public:
  NodeModel(Expansion &E, const LibraryType &Type, QualType Item)
      : E(E), Out(E.Out), Type(Type), Item(Item), Nodes(Out, Item),
        Order(E, Type), IsMulti(nameOf(Type.Instance).contains("multi")),
        IsList(Type.Is == Model::List),
        IsScrambled(isScrambled(E.U, E.Call.This->Type)) {}

  Expanded expand();

private:
  RegId head() { return loadFrom(Out, *E.Call.This); }
  bool isKey(size_t Index) const {
    return Index < E.Args.size() &&
           E.U.Context.hasSameUnqualifiedType(E.Args[Index].Type, Type.Element);
  }
  /// For a reference, the reference itself.
  LValue storageOf(const LValue &Pair, unsigned Index) {
    return memberOf(Out, Pair, fieldsOf(Item)[Index]);
  }
  LValue part(const LValue &Pair, unsigned Index) {
    return referentOf(Out, storageOf(Pair, Index));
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
  RegId newHead();
  RegId newNode(llvm::function_ref<void(const LValue &)> Build);
  RegId newEntry(size_t Key);
  void link(RegId Head, RegId New);
  void linkBefore(RegId Head, RegId New, RegId Before);
  std::optional<LValue> keyAmong(size_t First);
  /// Links \p New unless its key is there; gives the node with that key.
  RegId add(RegId Head, RegId New);
  LValue inserted(RegId Node, RegId New);

  LValue move();
  Expanded assign();
  Expanded observe();
  Expanded lookUp();
  Expanded bound();
  Expanded lookUpVaguely();
  Expanded insertAll();
  Expanded splice();
  Expanded insert();
  Expanded erase();
  Expanded removeAll();

  Expansion &E;
  Emitter &Out;
  const LibraryType &Type;
  QualType Item;
  Ring Nodes;
  Keys Order;
  bool IsMulti, IsList, IsScrambled;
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
  createObject(Out, Pair, Part::Complete, [&] {
    storeTo(Out, memberOf(Out, Pair, fieldsOf(Pair.Type)[0]), First);
    storeTo(Out, memberOf(Out, Pair, fieldsOf(Pair.Type)[1]), Second);
  });
  return Pair;
}

RegId NodeModel::newHead() {
  RegId Head = Nodes.newHead();
  if (IsScrambled)
    Nodes.unsettle(Head, Head);
  return Head;
}

RegId NodeModel::newNode(llvm::function_ref<void(const LValue &)> Build) {
  mayAllocate(Out);
  RegId New = Nodes.newNode();
  Build(Nodes.item(New));
  return New;
}

/// A node of a map, from a key and the arguments that follow it.
RegId NodeModel::newEntry(size_t Key) {
  return newNode([&](const LValue &Pair) {
    createObject(Out, Pair, Part::Complete, [&] {
      LValue First = storageOf(Pair, 0);
      E.buildFrom(First, E.Args[Key], E.isMovable(Key));
      CleanupId Outer = Out.pendingCleanups();
      destroyLater(Out, First, Cleanup::Kind::OnThrow);
      E.buildFromArguments(storageOf(Pair, 1), Key + 1);
      Out.leaveScope(Outer);
    });
  });
}

void NodeModel::linkBefore(RegId Head, RegId New, RegId Before) {
  Nodes.insert(Head, New, Before);
  if (IsScrambled)
    Nodes.unsettle(Head, New);
}

void NodeModel::link(RegId Head, RegId New) {
  // A hash table may grow, or a comparison throw, once the node is built.
  if (!IsList)
    onThrow(
        Out, [Nodes = Nodes, New]() mutable { Nodes.destroyItem(New); },
        [&] {
          LValue Key = keyOf(New);
          Order.search(Head, &Key);
          if (IsScrambled)
            mayAllocate(Out);
        });
  linkBefore(Head, New,
             Order.areSorted() ? upperBound(Head, keyOf(New)) : Head);
}

RegId NodeModel::add(RegId Head, RegId New) {
  if (IsMulti || IsList) {
    link(Head, New);
    return New;
  }
  RegId Found = find(Head, keyOf(New));
  Out.ifThen(
      differ(Found, Head),
      [&] {
        Nodes.destroyItem(New);
        LValue Key = keyOf(New);
        Order.search(Head, &Key);
      },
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

LValue NodeModel::move() {
  bool IsNew = E.Name == "new";
  RegId Taken = loadFrom(Out, E.Args[0]);
  RegId Old = IsNew ? RegId() : head();
  if (E.Args[0].Where != LValue::Kind::Value)
    storeTo(Out, E.Args[0], newHead());
  storeTo(Out, *E.Call.This, Taken, /*Initializes=*/IsNew);
  if (!IsNew) {
    Nodes.destroyAll(Old, /*InOrder=*/false);
    // What is moved to itself may be emptied.
    Out.ifThen(E.test(BinaryOp::Eq, Old, Taken), [&] {
      Out.ifThen(E.choice("container that was moved from"),
                 [&] { Nodes.clear(Old); });
    });
  }
  return E.self();
}

Expanded NodeModel::assign() {
  ArrayRef<LValue> Args = E.Args;
  bool IsNew = E.Name == "new";
  bool IsSame = Args.size() == 1 && E.isSame(Args[0].Type, E.Call.This->Type);
  if (IsSame && E.isMovable(0))
    return move();
  std::optional<Items> Listed = Items::of(E, Args);
  // A number of buckets, and functors without state, may follow.
  auto IsPolicy = [&](QualType T) {
    return T->isIntegerType() ||
           (T->isRecordType() && T->getAsCXXRecordDecl()->isEmpty() &&
            llvm::any_of(Type.Instance->getTemplateArgs().asArray(),
                         [&](const TemplateArgument &Arg) {
                           return E.isSame(Arg.getAsType(), T);
                         }));
  };
  while (!IsList && !Listed && !Args.empty() && IsPolicy(Args.back().Type)) {
    Args = Args.drop_back();
    Listed = Items::of(E, Args);
  }
  if (!Args.empty() && !Listed && !IsSame)
    return std::nullopt;
  // Only a new list is sure to copy each item once, and in order.
  if (!Args.empty() && !(IsNew && IsList) &&
      !(isPlain(E.U, Item) &&
        E.buildsQuietly(Item, Listed ? Listed->type() : Item)))
    return std::nullopt;
  RegId Old = IsNew ? RegId() : head();
  RegId Head = newHead();
  auto Fill = [&] {
    if (!isNoThrow(E.Call.Callee))
      mayAllocate(Out);
    if (Listed)
      Listed->forEach([&](const LValue &From) { add(Head, copyOf(From)); });
    else if (IsSame)
      Nodes.walk(loadFrom(Out, Args[0]), [&](RegId Node) {
        linkBefore(Head, copyOf(Nodes.item(Node)), Head);
        return RegId();
      });
  };
  if (IsNew) {
    onThrow(
        Out,
        [Nodes = Nodes, Head]() mutable {
          Nodes.destroyAll(Head, /*InOrder=*/false);
        },
        Fill);
    storeTo(Out, *E.Call.This, Head, /*Initializes=*/true);
    return E.self();
  }
  // The head stays, as end() does. An exception leaves old and new items mixed.
  Out.ifThen(
      IsSame ? differ(Old, loadFrom(Out, Args[0])) : Out.constant(1), [&] {
        onThrow(
            Out,
            [Nodes = Nodes, Old, Head]() mutable { Nodes.mingle(Old, Head); },
            Fill);
        Nodes.destroyAll(Old, /*InOrder=*/false);
        Nodes.clear(Old);
        Nodes.walk(Head, [&](RegId Node) {
          linkBefore(Old, Node, Old);
          return RegId();
        });
      });
  return E.self();
}

Expanded NodeModel::observe() {
  if (E.is({"reserve", "rehash"})) {
    RegId Head = head();
    E.limitSize(loadFrom(Out, E.Args[0]));
    mayAllocate(Out);
    Order.search(Head, nullptr);
    Nodes.unsettle(Head, Head);
    return E.nothing();
  }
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
  RegId Position = Head;
  if (!E.is({"end", "cend"}))
    if (RegId First = IsScrambled ? Nodes.settle(Head) : Nodes.next(Head);
        !E.is({"rbegin", "crbegin"}))
      Position = First;
  return E.Call.Result ? E.reversed(Position) : E.result(Position);
}

Expanded NodeModel::bound() {
  if (!E.is({"lower_bound", "upper_bound", "equal_range"}) || !isKey(0) ||
      !Order.areSorted())
    return std::nullopt;
  RegId Head = head();
  Order.search(Head, &E.Args[0]);
  if (E.is({"upper_bound"}))
    return E.result(upperBound(Head, E.Args[0]));
  RegId First = lowerBound(Head, E.Args[0]);
  return E.Call.Result ? resultPair(First, upperBound(Head, E.Args[0]))
                       : E.result(First);
}

/// A search that changes nothing, and whose answer we do not know.
Expanded NodeModel::lookUpVaguely() {
  if (!E.is({"find", "count", "contains", "lower_bound", "upper_bound",
             "equal_range"}) ||
      E.Args.size() != 1 ||
      (E.Call.Result && !isStandard(E.resultType(), "pair")))
    return std::nullopt;
  RegId Head = head();
  Order.search(Head, &E.Args[0]);
  // A key of another type may have operators of its own.
  if (!isKey(0) && reachesUserCode(E.U, E.Call.Callee)) {
    Out.escape(Head);
    expose(Out, E.Args[0], /*Writable=*/false);
    E.runUnseen();
  }
  if (E.is({"count", "contains"}))
    return E.unknownResult("comparison of keys");
  RegId First = Nodes.anyNode(Head);
  return E.Call.Result ? resultPair(First, Nodes.anyNode(Head))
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
  Order.search(Head, &E.Args[0]);
  RegId Found = find(Head, E.Args[0]);
  if (E.is({"find"}))
    return E.result(Found);
  if (E.is({"count", "contains"}))
    return E.result(differ(Found, Head));
  if (E.is({"at"})) {
    E.throwUnless(differ(Found, Head));
    return part(Nodes.item(Found), 1);
  }
  RegId New = Out.newRegister();
  Out.assign(New, ValueType::pointer(), Head);
  Out.ifThen(
      differ(Found, Head),
      [&] {
        if (E.is({"insert_or_assign"}))
          E.assignFrom(part(Nodes.item(Found), 1), E.Args[1], E.isMovable(1));
      },
      [&] {
        Out.assign(New, ValueType::pointer(), newEntry(0));
        link(Head, New);
        Out.assign(Found, ValueType::pointer(), New);
      });
  return E.is({"operator[]"}) ? part(Nodes.item(Found), 1)
                              : inserted(Found, New);
}

/// The key of the item that the arguments from \p First on would make, if it is
/// there to see.
std::optional<LValue> NodeModel::keyAmong(size_t First) {
  size_t Count = E.Args.size() - First;
  if (isKey(First) && Count == (Type.Is == Model::Map ? 2 : 1))
    return E.Args[First];
  if (Type.Is != Model::Map || Count != 1 ||
      !isStandard(E.Args[First].Type, "pair"))
    return std::nullopt;
  const FieldDecl *Key = fieldsOf(E.Args[First].Type)[0];
  if (!E.isSame(Key->getType().getNonReferenceType(), Type.Element))
    return std::nullopt;
  return referentOf(Out, memberOf(Out, E.Args[First], Key));
}

Expanded NodeModel::insert() {
  bool IsPositioned =
      !E.Args.empty() &&
      libraryType(E.U, E.parameter(0)).Is == Model::NodeCursor &&
      !E.parameter(0)->isReferenceType();
  bool IsOne = E.Args.size() == 1U + IsPositioned &&
               !E.resultType()->isVoidType() &&
               !isStandard(E.Args.back().Type, "initializer_list") &&
               !nameOf(E.Args.back().Type->getAsCXXRecordDecl())
                    .contains_insensitive("node_handle");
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
  auto Build = [&] {
    return IsEntry ? newEntry(IsPositioned) : newNode([&](const LValue &To) {
      E.buildFromArguments(To, IsPositioned);
    });
  };
  if (std::optional<LValue> Key =
          IsList || IsMulti ? std::nullopt : keyAmong(IsPositioned)) {
    Order.search(Head, &*Key);
    RegId Found = find(Head, *Key);
    RegId New = Out.newRegister();
    Out.assign(New, ValueType::pointer(), Head);
    Out.ifThen(
        differ(Found, Head),
        [&] {
          // The library may build the item before it finds the key taken.
          Out.ifThen(E.choice("insertion of a key that is there"),
                     [&] { Nodes.destroyItem(Build()); });
        },
        [&] {
          Out.assign(New, ValueType::pointer(), Build());
          link(Head, New);
          Out.assign(Found, ValueType::pointer(), New);
        });
    return inserted(Found, New);
  }
  RegId New = Build();
  if (!IsList)
    return inserted(add(Head, New), New);
  Nodes.insert(
      Head, New,
      IsPositioned
          ? loadFrom(Out, E.Args[0])
          : (StringRef(E.Name).ends_with("front") ? Nodes.next(Head) : Head));
  if (IsPositioned)
    return E.result(New);
  return E.resultType()->isVoidType() ? E.nothing() : Nodes.item(New);
}

Expanded NodeModel::insertAll() {
  std::optional<Items> From = E.is({"insert"}) && Type.Is != Model::List
                                  ? Items::of(E, E.Args)
                                  : std::nullopt;
  if (!From || !E.resultType()->isVoidType() ||
      !E.buildsQuietly(Item, From->type()))
    return std::nullopt;
  RegId Head = head();
  From->forEach([&](const LValue &Source) { add(Head, copyOf(Source)); });
  return E.nothing();
}

Expanded NodeModel::splice() {
  if (!E.is({"splice"}))
    return std::nullopt;
  RegId Head = head();
  RegId Before = loadFrom(Out, E.Args[0]);
  RegId Other = loadFrom(Out, E.Args[1]);
  RegId First =
      E.Args.size() == 2 ? Nodes.next(Other) : loadFrom(Out, E.Args[2]);
  RegId Last =
      E.Args.size() == 2
          ? Other
          : (E.Args.size() == 3 ? Nodes.next(First) : loadFrom(Out, E.Args[3]));
  // The nodes may move to just before Last, where the walk would meet them
  // again.
  RegId Final = Nodes.previous(Last);
  Nodes.walk(First, Last, [&](RegId Node) {
    Out.ifThen(differ(Node, Before), [&] {
      Nodes.detach(Other, Node);
      Nodes.insert(Head, Node, Before);
    });
    return E.test(BinaryOp::Eq, Node, Final);
  });
  return E.nothing();
}

Expanded NodeModel::erase() {
  bool IsAtCursor = E.is("erase", 1) && !isKey(0) &&
                    libraryType(E.U, E.Args[0].Type).Is == Model::NodeCursor;
  bool IsByKey = E.is("erase", 1) && isKey(0) && !IsList && !IsMulti;
  if (!IsAtCursor && !IsByKey && !E.is({"clear", "pop_front", "pop_back"}))
    return std::nullopt;
  RegId Head = head();
  if (E.is({"clear"})) {
    Nodes.destroyAndClear(Head, /*InOrder=*/IsList);
    return E.nothing();
  }
  if (IsByKey) {
    Order.search(Head, &E.Args[0]);
    RegId Found = find(Head, E.Args[0]);
    RegId IsThere = differ(Found, Head);
    Out.ifThen(IsThere, [&] { Nodes.remove(Head, Found); });
    return E.result(IsThere);
  }
  if (!IsAtCursor) {
    Nodes.remove(Head, E.Name == "pop_front" ? Nodes.next(Head)
                                             : Nodes.previous(Head));
    return E.nothing();
  }
  // A hash table may hash the key again, to find its bucket.
  if (IsScrambled)
    Order.search(Head, nullptr);
  RegId Old = loadFrom(Out, E.Args[0]);
  RegId Following = Nodes.step(Old, IsScrambled);
  Nodes.remove(Head, Old);
  return E.result(Following);
}

/// Removes each item that has a key, or that meets a predicate.
Expanded NodeModel::removeAll() {
  const CXXMethodDecl *Predicate =
      E.is("remove_if", 1) ? callOperatorFor(E.U, E.Args[0].Type, Item, 1)
                           : nullptr;
  if (!Predicate && (!(E.is("erase", 1) || E.is("remove", 1)) || !isKey(0)))
    return std::nullopt;
  RegId Head = head();
  if (!Predicate)
    Order.search(Head, &E.Args[0]);
  // An item may be destroyed at once, or when all have been tested.
  RegId Removed = Nodes.newHead();
  auto Destroy = [Nodes = Nodes, Removed]() mutable {
    Nodes.destroyAll(Removed, /*InOrder=*/false);
  };
  onThrow(Out, Destroy, [&] {
    Nodes.walk(Head, [&](RegId Node) {
      Out.ifThen(Predicate
                     ? applyFunctor(Out, Predicate, E.Args[0], Nodes.item(Node))
                     : Order.equal(keyOf(Node), E.Args[0]),
                 [&] {
                   Nodes.detach(Head, Node);
                   Nodes.insert(Removed, Node, Removed);
                   destroyInAnyOrder(Out, Nodes.item(Node));
                 });
      return RegId();
    });
  });
  Destroy();
  return E.result(Nodes.size(Removed));
}

Expanded NodeModel::expand() {
  if (!hasPlainPolicies(E.U, Type)) {
    // Allocators and functors have no part in these.
    if (E.is({"size", "empty", "front", "back"}) ||
        (!E.Call.Result && E.is({"end", "cend"})))
      return observe();
    E.runUnseen();
    return std::nullopt;
  }
  if (E.is("swap", 1)) {
    E.swapScalars(*E.Call.This, E.Args[0]);
    return E.nothing();
  }
  if (E.is({"new", "operator="}))
    return assign();
  for (auto Family :
       {&NodeModel::observe, &NodeModel::lookUp, &NodeModel::bound,
        &NodeModel::lookUpVaguely, &NodeModel::insertAll, &NodeModel::insert,
        &NodeModel::splice, &NodeModel::erase, &NodeModel::removeAll})
    if (Expanded Result = (this->*Family)())
      return Result;
  return std::nullopt;
}

Expanded expandNodes(Expansion &E, const LibraryType &Type) {
  QualType Item =
      E.Call.This ? memberType(E.Call.This->Type, "value_type") : QualType();
  return Item.isNull() ? std::nullopt : NodeModel(E, Type, Item).expand();
}

void forgetNodes(Expansion &E) {
  auto Forget = [&](const LValue &Operand, bool IsConst, bool IsBuilt) {
    LibraryType Type = libraryType(E.U, Operand.Type);
    if (!Type.hasNodes() && Type.Is != Model::NodeCursor)
      return;
    QualType Item = memberType(Operand.Type, "value_type");
    RegId Member = IsBuilt ? loadFrom(E.Out, Operand) : RegId();
    E.Out.escape(Member);
    if (!Item.isNull() &&
        (Type.hasNodes() ? !IsConst : !nameOf(Type.Instance).contains("const")))
      Ring(E.Out, Item).forget(Member);
  };
  if (E.Call.This)
    Forget(*E.Call.This, E.isConst(), E.Name != "new");
  for (auto [Index, Arg] : llvm::enumerate(E.Args))
    Forget(Arg, E.parameter(Index).getNonReferenceType().isConstQualified(),
           /*IsBuilt=*/true);
}

void destroyNodes(Emitter &Out, const LValue &Object, const LibraryType &Type) {
  QualType Item = memberType(Object.Type, "value_type");
  if (!Item.isNull() && needsDestroying(Out.U, Item))
    Ring(Out, Item).destroyAll(loadFrom(Out, Object),
                               /*InOrder=*/Type.Is == Model::List);
}

} // namespace fjcheck::lowering
