//===- Nodes.cpp - list, and the sets and maps ----------------------------===//
//
// Integer and string keys under the default order are kept sorted. With other
// keys, and in hash tables, any item may come first.
//
//===----------------------------------------------------------------------===//

#include "Lower/Models/Ring.h"
#include "clang/AST/DeclTemplate.h"

using namespace clang;

namespace fjcheck::lowering {

namespace {

class NodeModel {
public:
  NodeModel(Expansion &E, const LibraryType &Type, QualType Item)
      : E(E), Out(E.Out), Type(Type), Item(Item), Nodes(Out, Item),
        IsMulti(nameOf(Type.Instance).contains("multi")) {
    auto HasArgument = [&](StringRef Name) {
      return llvm::any_of(Type.Instance->getTemplateArgs().asArray(),
                          [&](const TemplateArgument &Arg) {
                            return isStandard(Arg.getAsType(), Name);
                          });
    };
    IsText = libraryType(E.U, Type.Element).Is == Model::String;
    bool IsNumber = Type.Element->isIntegralOrEnumerationType();
    IsExact = (IsText || IsNumber || Type.Element->isPointerType()) &&
              (HasArgument("less") || HasArgument("equal_to"));
    IsSorted =
        Type.Is == Model::List || ((IsText || IsNumber) && HasArgument("less"));
  }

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
  RegId compareKeys(BinaryOp Op, const LValue &A, const LValue &B);
  RegId find(RegId Head, const LValue &Key);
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
  Expanded insert();
  Expanded erase();

  Expansion &E;
  Emitter &Out;
  const LibraryType &Type;
  QualType Item;
  Ring Nodes;
  bool IsMulti, IsText, IsExact, IsSorted;
};

} // namespace

RegId NodeModel::compareKeys(BinaryOp Op, const LValue &A, const LValue &B) {
  if (!IsExact) {
    E.U.exposeCallees(E.Call.Callee);
    return Out.opaque(ValueType::boolean(), "comparison of keys");
  }
  RegId Left = Out.load(A);
  RegId Right = Out.load(B);
  if (IsText)
    return E.test(Op, Out.binary(BinaryOp::Compare, SizeType, Left, Right),
                  Out.constant(0));
  return E.test(Op == BinaryOp::Lt &&
                        Type.Element->isUnsignedIntegerOrEnumerationType()
                    ? BinaryOp::ULt
                    : Op,
                Left, Right);
}

RegId NodeModel::find(RegId Head, const LValue &Key) {
  return Nodes.walk(Head, [&](RegId Node) {
    return compareKeys(BinaryOp::Eq, keyOf(Node), Key);
  });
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
  bool Searches = IsSorted && Type.Is != Model::List;
  Nodes.insert(Head, New,
               Searches ? Nodes.walk(Head,
                                     [&](RegId Node) {
                                       return compareKeys(BinaryOp::Lt,
                                                          keyOf(New),
                                                          keyOf(Node));
                                     })
                        : Head);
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
  if (!E.Call.Result)
    return E.result(Node);
  const LValue &Pair = *E.Call.Result;
  Out.create(Pair, Part::Complete, [&] {
    Out.store(Out.member(Pair, fieldsOf(Pair.Type)[0]), Node);
    Out.store(Out.member(Pair, fieldsOf(Pair.Type)[1]),
              E.test(BinaryOp::Eq, Node, New));
  });
  return Pair;
}

Expanded NodeModel::assign() {
  ArrayRef<LValue> Args = E.Args;
  bool IsListed = !Args.empty() && isStandard(Args[0].Type, "initializer_list");
  bool IsSame = Args.size() == 1 && E.U.Context.hasSameUnqualifiedType(
                                        Args[0].Type, E.Call.This->Type);
  if (!Args.empty() && !IsListed && !IsSame)
    return std::nullopt;
  RegId Head = Nodes.newHead();
  auto Copy = [&](const LValue &From) {
    return newNode(
        [&](const LValue &To) { E.buildFrom(To, From, /*Move=*/false); });
  };
  if (IsListed) {
    E.forEachListed(Args[0],
                    [&](const LValue &From) { add(Head, Copy(From)); });
  } else if (IsSame && E.isMovable(0)) {
    RegId Empty = std::exchange(Head, Out.load(Args[0]));
    if (Args[0].Where != LValue::Kind::Value)
      Out.store(Args[0], Empty);
  } else if (IsSame) {
    Nodes.walk(Out.load(Args[0]), [&](RegId Node) {
      Nodes.insert(Head, Copy(Nodes.item(Node)), Head);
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
  if (!IsSorted && !E.is({"end", "cend"}))
    Nodes.shuffle(Head);
  RegId Position =
      E.is({"end", "cend", "rbegin", "crbegin"}) ? Head : Nodes.next(Head);
  return E.Call.Result ? E.reversed(Position) : E.result(Position);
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
    Out.ifThen(
        differ(Found, Head), [] {},
        [&] {
          Out.exit(ExitKind::Throw,
                   Out.opaque(ValueType::pointer(), "library exception"));
        });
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
  if (E.Call.Result && !isStandard(E.resultType(), "pair"))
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
  IsExact |= Type.Is == Model::List && Type.Element->isScalarType();
  if (!(E.is("erase", 1) || E.is("remove", 1)) || !isKey(0))
    return std::nullopt;
  RegId Head = head();
  RegId Before = Nodes.size(Head);
  Nodes.walk(Head, [&](RegId Node) {
    Out.ifThen(compareKeys(BinaryOp::Eq, keyOf(Node), E.Args[0]),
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
  for (auto Family : {&NodeModel::observe, &NodeModel::lookUp,
                      &NodeModel::insert, &NodeModel::erase})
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
