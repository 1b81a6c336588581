//===- Ring.h - The nodes of a list, a set or a map -------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_LIBRARY_MODELS_RING_H
#define FJCHECK_LOWER_LIBRARY_MODELS_RING_H

#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Decls/Types.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Library/Models/Expansion.h"
#include "Lower/Library/Models/UserCode.h"

namespace fjcheck::lowering {

/// Whether the order in which \p T, a container of nodes or its iterator, goes
/// through the items is not known: they are hashed, or sorted by address.
bool isScrambled(Unit &U, QualType T);

/// Code for a doubly linked ring of nodes that hold \p Item. Its head holds no
/// item, and stands for the end.
class Ring {
public:
  Ring(Emitter &Out, QualType Item)
      : Out(Out), Item(Item.getUnqualifiedType()),
        Node(modelClass(Out.U, "node", Item)) {}

  RegId next(RegId From) { return load(From, link("next")); }
  RegId previous(RegId From) { return load(From, link("previous")); }
  RegId size(RegId Head) { return load(Head, counter("size")); }
  LValue item(RegId From) {
    return fieldAt(Out, From,
                   modelField(Out.U, Node, "item", fieldHolding(Out.U, Item)),
                   Item);
  }

  RegId newHead() {
    RegId Head = newNode();
    clear(Head);
    return Head;
  }
  RegId newNode() {
    RegId New = Out.compute(Opcode::Alloc, ValueType::pointer(), {}, Node);
    Out.perform(Opcode::Begin, New, Node);
    Out.perform(Opcode::Built, New);
    return New;
  }
  void clear(RegId Head) {
    join(Head, Head);
    store(Head, counter("size"), Out.constant(0));
  }
  void insert(RegId Head, RegId New, RegId Before) {
    splice(New, Before);
    count(Head, 1);
  }
  void detach(RegId Head, RegId Old) {
    unlink(Old);
    count(Head, -1);
  }
  void remove(RegId Head, RegId Old) {
    detach(Head, Old);
    if (!needsDestroying(Out.U, Item))
      return;
    RegId Size = size(Head);
    hideSize(Head);
    destroyItem(Old);
    store(Head, counter("size"), Size);
  }
  /// An item's destructor may find the size as it was, or as it will be.
  void hideSize(RegId Head) {
    if (needsDestroying(Out.U, Item))
      store(Head, counter("size"), Out.opaque(SizeType, ChangingSize));
  }
  void destroyItem(RegId Old) {
    if (needsDestroying(Out.U, Item))
      destroyObject(Out, item(Old));
  }
  void destroyAll(RegId Head, bool InOrder);
  /// Empties a ring. Its items may find themselves still in it, or not.
  void destroyAndClear(RegId Head, bool InOrder);

  /// The first node for which \p Stops holds, or else the head.
  RegId walk(RegId Head, llvm::function_ref<RegId(RegId)> Stops) {
    return walk(next(Head), Head, Stops);
  }
  RegId walk(RegId First, RegId Last, llvm::function_ref<RegId(RegId)> Stops) {
    RegId Cursor = Out.newRegister();
    BlockId Found = Out.newBlock();
    Out.assign(Cursor, ValueType::pointer(), First);
    whileLoop(
        Out,
        [&] {
          return Out.binary(BinaryOp::Ne, ValueType::boolean(), Cursor, Last);
        },
        [&] {
          RegId Following = next(Cursor);
          if (RegId Stop = Stops(Cursor))
            Out.ifThen(Stop, [&] { Out.jump(Found); });
          Out.assign(Cursor, ValueType::pointer(), Following);
        });
    Out.enter(Found);
    return Cursor;
  }

  /// \name Scrambled rings
  /// The links give the order of an iteration only while the ring is settled.
  /// @{
  /// \p Added, a node or the head, is of the ring \p Head, which is unsettled.
  void unsettle(RegId Head, RegId Added);
  /// Settles a short ring in any order, and gives the first node.
  RegId settle(RegId Head);
  /// The node that an iterator goes to from \p From.
  RegId step(RegId From, bool IsScrambled, bool Backwards = false);
  /// @}

  /// Any node of the ring of \p Member, or its head.
  RegId anyNode(RegId Member);
  /// Code that has no model may change the ring of \p Member in any way.
  void forget(RegId Member);
  /// The ring \p Head is left with any nodes.
  void scramble(RegId Head);
  /// The ring \p Head is left with any nodes, its own or those of \p Other.
  void mingle(RegId Head, RegId Other);

private:
  void shuffle(RegId Head);
  FieldId link(llvm::StringRef Name) {
    return modelField(Out.U, Node, Name,
                      {.Type = {.Kind = Sort::Pointer, .NonNull = true}});
  }
  FieldId counter(llvm::StringRef Name) {
    return modelField(Out.U, Node, Name, {.Type = SizeType});
  }
  RegId load(RegId From, FieldId F) {
    return Out.compute(Opcode::LoadField, Out.P[F].Type, From, F);
  }
  void store(RegId To, FieldId F, RegId Value) {
    Out.perform(Opcode::StoreField, {To, Value}, F);
  }
  void count(RegId Head, int64_t By) {
    store(Head, counter("size"),
          Out.binary(BinaryOp::Add, SizeType, size(Head), Out.constant(By)));
  }
  void join(RegId First, RegId Second) {
    store(First, link("next"), Second);
    store(Second, link("previous"), First);
  }
  void unlink(RegId Old) {
    RegId Before = previous(Old);
    join(Before, next(Old));
  }
  void splice(RegId New, RegId Before) {
    join(previous(Before), New);
    join(New, Before);
  }

  Emitter &Out;
  QualType Item;
  ClassId Node;
};

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_LIBRARY_MODELS_RING_H
