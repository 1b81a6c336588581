//===- Ring.cpp - The nodes of a list, a set or a map ---------------------===//

#include "Lower/Library/Models/Ring.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Decls/Synthesis.h"
#include "Lower/Decls/Walk.h"

using namespace clang;

namespace fjcheck::lowering {

static constexpr const char *OrderReason = "order of a container";

/// A longer ring has too many orders to try them all.
static constexpr int64_t MaxSettled = 4;

bool isScrambled(Unit &U, QualType T) {
  StringRef Name = nameOf(T->getAsCXXRecordDecl());
  if (Name.contains_insensitive("list"))
    return false;
  if (Name.contains("unordered") || Name.contains("hash") ||
      Name.starts_with("_Node"))
    return true;
  // An iterator knows the items, but neither the keys nor the comparison.
  QualType Key = memberType(T, "value_type");
  if (Key.isNull())
    return true;
  if (isStandard(Key, "pair"))
    Key = cast<ClassTemplateSpecializationDecl>(Key->getAsCXXRecordDecl())
              ->getTemplateArgs()[0]
              .getAsType();
  LibraryType Type = libraryType(U, Key);
  return Key->isPointerType() || Type.isSmartPointer() ||
         Type.Is == Model::TypeInfo;
}

void Ring::destroyAll(RegId Head, bool InOrder) {
  if (needsDestroying(Out.U, Item))
    walk(Head, [&](RegId Old) {
      InOrder ? destroyObject(Out, item(Old))
              : destroyInAnyOrder(Out, item(Old));
      return RegId();
    });
}

void Ring::destroyAndClear(RegId Head, bool InOrder) {
  hideSize(Head);
  if (InOrder && needsDestroying(Out.U, Item)) {
    RegId First = next(Head);
    Out.ifThen(Out.opaque(ValueType::boolean(), OrderReason),
               [&] { join(Head, Head); });
    walk(First, Head, [&](RegId Old) {
      destroyItem(Old);
      return RegId();
    });
  } else {
    destroyAll(Head, /*InOrder=*/false);
  }
  clear(Head);
}

void Ring::unsettle(RegId Head, RegId Added) {
  store(Added, link("head"), Head);
  store(Head, counter("settled"), Out.constant(0));
}

/// Puts each node in turn at any place among those before it.
void Ring::shuffle(RegId Head) {
  ValueType Bool = ValueType::boolean();
  walk(Head, [&](RegId Moving) {
    RegId Place = walk(next(Head), Moving,
                       [&](RegId) { return Out.opaque(Bool, OrderReason); });
    Out.ifThen(Out.binary(BinaryOp::Ne, Bool, Place, Moving), [&] {
      unlink(Moving);
      splice(Moving, Place);
    });
    return RegId();
  });
  store(Head, counter("settled"), Out.constant(1));
}

RegId Ring::settle(RegId Head) {
  // A function of its own is typed only where the ring is worth it.
  Function New;
  New.Name = Out.P.intern("shuffle");
  New.Link = Out.P[Node].Link;
  New.InSystemHeader = New.Implicit = New.NoThrow = true;
  New.Params.push_back({{}, {.Kind = Sort::Pointer, .NonNull = true}});
  FunctionId Shuffle = synthesizeFunction(
      Out.U, Out.P.str(Out.P[Node].Key) + ".shuffle", New,
      [Item = Item](Emitter &Out) {
        Ring Nodes(Out, Item);
        RegId Head(0);
        Out.ifThen(
            Nodes.load(Head, Nodes.counter("settled")), [] {},
            [&] {
              Out.ifThen(Out.binary(BinaryOp::Le, ValueType::boolean(),
                                    Nodes.size(Head), Out.constant(MaxSettled)),
                         [&] { Nodes.shuffle(Head); });
            });
      });
  Out.perform(Opcode::Call, Head, Shuffle);
  return step(Head, /*IsScrambled=*/true);
}

RegId Ring::step(RegId From, bool IsScrambled, bool Backwards) {
  auto Linked = [&] { return Backwards ? previous(From) : next(From); };
  if (!IsScrambled)
    return Linked();
  RegId To = Out.newRegister();
  Out.ifThen(
      load(load(From, link("head")), counter("settled")),
      [&] { Out.assign(To, ValueType::pointer(), Linked()); },
      [&] { Out.assign(To, ValueType::pointer(), anyNode(From)); });
  return To;
}

RegId Ring::anyNode(RegId Member) {
  Out.escape(Member);
  return Out.opaque({.Kind = Sort::Pointer, .NonNull = true}, OrderReason);
}

void Ring::forget(RegId Member) { Out.clobber(anyNode(Member), Node); }

void Ring::mingle(RegId Head, RegId Other) {
  Out.escape(Other);
  destroyAll(Head, /*InOrder=*/false);
  scramble(Head);
}

void Ring::scramble(RegId Head) {
  store(Head, link("next"), anyNode(Head));
  store(Head, link("previous"), anyNode(Head));
  store(Head, counter("size"), Out.opaque(SizeType, OrderReason));
  for (FieldId Link : {link("next"), link("previous")})
    store(anyNode(Head), Link, anyNode(Head));
}

} // namespace fjcheck::lowering
