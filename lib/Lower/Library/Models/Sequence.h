//===- Sequence.h - The array of a vector, deque or optional ----*- C++ -*-===//

#ifndef FJCHECK_LOWER_LIBRARY_MODELS_SEQUENCE_H
#define FJCHECK_LOWER_LIBRARY_MODELS_SEQUENCE_H

#include "Lower/Body/Initializers.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Library/Models/ElementLayout.h"
#include "Lower/Library/Models/UserCode.h"

namespace fjcheck::lowering {

/// Code for an array with the index of its end. A deque has that of its start
/// too.
class Sequence {
public:
  using Builder = llvm::function_ref<void(const LValue &)>;

  Sequence(Emitter &Out, const LValue &Object, const LibraryType &Type,
           bool ReadOnly = false)
      : Out(Out), Element(Type.Element.getUnqualifiedType()),
        Layout(Out.U, Element), IsDeque(Type.Is == Model::Deque),
        EndsBackwards(Type.Is == Model::Vector && isLibcxx(Type.Instance)),
        Array(addressOf(Out, Object, ReadOnly)),
        Bounds(modelClass(Out.U, "sequence", Element)) {}

  RegId array() const { return Array; }
  RegId first() { return IsDeque ? load("first") : Out.constant(0); }
  RegId last() { return load("last"); }
  void setFirst(RegId Index) { store("first", Index); }
  void setLast(RegId Index) { store("last", Index); }
  RegId size() { return IsDeque ? minus(last(), first()) : last(); }
  /// Whether a pointer to an element may have been kept.
  RegId isLent() { return load("lent"); }
  void setLent(bool Lent) { store("lent", Out.constant(Lent)); }

  RegId plus(RegId Index, RegId Count) {
    return Out.binary(BinaryOp::Add, SizeType, Index, Count);
  }
  RegId plus(RegId Index, int64_t Count) {
    return plus(Index, Out.constant(Count));
  }
  RegId minus(RegId Index, RegId Count) {
    return Out.binary(BinaryOp::Sub, SizeType, Index, Count);
  }

  RegId pointer(RegId Index) {
    return Out.compute(Opcode::Element, Layout.pointerType(/*NonNull=*/true),
                       {Array, Index});
  }
  LValue at(RegId Index) { return Layout.at(Out, pointer(Index)); }
  LValue nth(RegId N) { return at(IsDeque ? plus(first(), N) : N); }
  RegId indexOf(RegId Pointer) {
    return Out.compute(Opcode::Distance, SizeType,
                       {Pointer, pointer(Out.constant(0))});
  }

  void initialize() {
    // A deque starts far from 0, so that no index is negative.
    RegId Start = Out.constant(IsDeque ? int64_t{1} << 32 : 0);
    if (IsDeque)
      setFirst(Start);
    setLast(Start);
    if (!Layout.objectClass())
      Out.perform(Opcode::Fill, {Array, RegId()});
  }

  /// The bound moves last, since \p Build may throw.
  LValue append(Builder Build) {
    RegId Index = last();
    LValue Item = storage(Index);
    Build(Item);
    setLast(plus(Index, 1));
    return Item;
  }
  LValue prepend(Builder Build) {
    RegId Index = plus(first(), -1);
    LValue Item = storage(Index);
    Build(Item);
    setFirst(Index);
    return Item;
  }

  LValue storage(RegId Index) {
    ClassId Class = Layout.objectClass();
    if (!Class)
      return at(Index);
    RegId Object =
        Out.compute(Opcode::Place, Layout.pointerType(/*NonNull=*/true),
                    pointer(Index), Class);
    if (Layout.isBoxed()) {
      Out.perform(Opcode::Begin, Object, Class);
      Out.perform(Opcode::Built, Object);
    }
    return Layout.at(Out, Object);
  }

  void forEach(Builder Visit) {
    Out.forRange(0, size(), [&](RegId N) { Visit(nth(N)); });
  }

  /// Moves the cells of every element to the end of \p To.
  void moveAllTo(Sequence &To) {
    forEach([&](const LValue &Item) {
      To.append([&](const LValue &Place) {
        copyObject(Out, Place, Item, Special::CopyConstruct);
      });
    });
    setLast(first());
  }

  void destroyAt(RegId Index) {
    if (needsDestroying(Out.U, Element))
      destroyObject(Out, at(Index));
  }
  void destroyInAnyOrder(RegId From, RegId To) {
    if (needsDestroying(Out.U, Element))
      Out.forRange(0, minus(To, From), [&](RegId N) {
        lowering::destroyInAnyOrder(Out, at(plus(From, N)));
      });
  }
  /// An element's code may find the bounds as they were, or as they will be.
  void hideSize() { setLast(Out.opaque(SizeType, ChangingSize)); }
  /// Runs \p Destroy, which is given the end, with the size hidden.
  void whileDestroying(llvm::function_ref<void(RegId)> Destroy) {
    if (!needsDestroying(Out.U, Element))
      return;
    RegId End = last();
    hideSize();
    Destroy(End);
    setLast(End);
  }
  /// Destroys the elements of [From, To). A deque goes block by block.
  void destroyRange(RegId From, RegId To) {
    if (IsDeque)
      return destroyInAnyOrder(From, To);
    Out.forRange(0, minus(To, From), [&](RegId N) {
      destroyAt(EndsBackwards ? minus(plus(To, -1), N) : plus(From, N));
    });
  }
  void clear() {
    whileDestroying([&](RegId End) { destroyRange(first(), End); });
    setLast(first());
  }

private:
  FieldId bound(llvm::StringRef Name) {
    return modelField(Out.U, Bounds, Name, {.Type = SizeType});
  }
  RegId load(llvm::StringRef Name) {
    return Out.compute(Opcode::LoadField, SizeType, Array, bound(Name));
  }
  void store(llvm::StringRef Name, RegId Value) {
    Out.perform(Opcode::StoreField, {Array, Value}, bound(Name));
  }

  Emitter &Out;
  QualType Element;
  ElementLayout Layout;
  bool IsDeque, EndsBackwards;
  RegId Array;
  ClassId Bounds;
};

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_LIBRARY_MODELS_SEQUENCE_H
