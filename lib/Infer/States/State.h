//===- State.h - The executor's state at one point --------------*- C++ -*-===//
//
// An object's type is the union of its Classes, intersected with `<f: T>` for
// each of its cells. A cell that is not listed has its declared type. Cells may
// form cycles, which is how recursive types are kept finite.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_STATES_STATE_H
#define FJCHECK_INFER_STATES_STATE_H

#include "Infer/Program/Hierarchy.h"
#include "Infer/Program/IntSet.h"
#include "Infer/States/Value.h"
#include "Support/FlatMap.h"
#include "llvm/ADT/IntrusiveRefCntPtr.h"

namespace fjcheck {

/// A place in an object.
struct Slot {
  enum Kind : uint8_t {
    Field,
    Index,
    VariableIndex,
    Rest,     ///< Covers every element that has no Index cell.
    Resident, ///< The object placed at an index of raw storage.
    Answer,   ///< The last result of a selector that writes nothing.
  };
  Kind Is = Field;
  int64_t Key = 0;

  static Slot of(FieldId F) { return {Field, F.Index}; }
  static Slot at(Value I) {
    return I.isConstant() ? Slot{Index, I.N} : Slot{VariableIndex, I.Sym.Index};
  }
  /// The characters of an argument of the program, taken as one text.
  static Slot text() { return {Answer, -1}; }
  static Slot rest() { return {Rest, 0}; }
  FieldId field() const { return Is == Field ? FieldId(Key) : FieldId(); }
  bool isElement() const {
    return Is == Index || Is == VariableIndex || Is == Rest;
  }
  friend auto operator<=>(Slot, Slot) = default;
};

struct Cell {
  Slot Where;
  /// Held points to an object that lies inside this one.
  bool IsPart = false;
  Value Held;
};

/// What is known of an object's class.
struct ClassType {
  ClassSet Classes;
  /// It derives from this, whatever classes exist.
  ClassId Bound;
  /// If a guard has narrowed Classes: the last one, what they were before the
  /// first, and the classes that are certain to pass them all.
  const Location *Guard = nullptr;
  ClassSet Unguarded, Sure;
  /// If set, those of Classes that it may have for being half-built.
  ClassSet HalfBuilt;
  /// A condition that we do not understand has looked at the object.
  bool Doubted = false;
  /// The same, at the object in whose field it was found.
  bool OwnerDoubted = false;
  /// Each of Classes comes from a creation site that we saw.
  bool Created = false;
  /// The constructor or destructor that is running on it.
  FunctionId Stage;
  OriginId From;

  friend bool operator==(const ClassType &, const ClassType &) = default;
};

struct Object {
  ClassType Type;
  /// Sorted by slot.
  llvm::SmallVector<Cell, 2> Cells;
  ObjId Parent;
  Slot InParent;
  /// It is neither another Fresh object nor any that was Born before it.
  bool Fresh = false;
  /// Pointers that we do not follow may lead to it.
  bool Escaped = false;
  /// Such a pointer may be to the object itself, not just to a part of it.
  bool Revealed = false;
  /// Between Begin and Built.
  bool Unfinished = false;
  /// Its bytes may change at any time, so it keeps no scalar cells.
  bool Clobbered = false;
  /// It has been seen as `void *`, so a pointer to a scalar may point into it.
  bool Erased = false;
  /// Part of a constant global.
  bool Frozen = false;
  uint32_t Born = 0;
  /// Counts the changes of its class, which end what its tags said.
  uint32_t Life = 0;
  /// The latest arrival at a cast that it may have failed.
  std::optional<uint32_t> Miscast;

  const Cell *find(Slot Where) const;
  void put(Slot Where, Value V, bool IsPart = false);
  bool isHalfBuilt() const { return Unfinished || Type.Stage; }
};

struct CountedObject : Object, llvm::RefCountedBase<CountedObject> {};
using ObjectRef = llvm::IntrusiveRefCntPtr<CountedObject>;

/// The object of \p Held, once it is shared with no other state.
Object &unshare(ObjectRef &Held);

/// Counts what a path has done. That tells a call which never returns.
struct Progress {
  uint32_t Tests = 0, TestsAtFork = 0, Writes = 0, PointerWrites = 0;
  /// The times that a client's argument has served as an index or a key.
  uint32_t Selections = 0;
  uint32_t FailedAssertions = 0;

  void write(bool MayBePointer) {
    ++Writes;
    PointerWrites += MayBePointer;
  }
};

struct State {
  /// The registers of every call in progress, each frame after its caller's.
  FlatMap<uint32_t, Value> Registers;
  /// Objects are shared between states until one changes them. The first ids
  /// are those of the globals' fields, each held by an object of its own.
  FlatMap<ObjId, ObjectRef> Heap;
  /// What the conditions passed say of the variables.
  FlatMap<SymId, IntSet> Ranges;
  /// The result being returned, and the exception in flight.
  Value Result, Exception;
  ChoiceId Path;
  Progress Done;
  /// Some object of the heap may have a Stage.
  bool MayHaveStages = false;

  const Object *find(ObjId O) const {
    const auto *Found = Heap.find(O);
    return Found ? Found->get() : nullptr;
  }
  const Object &operator[](ObjId O) const {
    assert(find(O) && "a pointer leads out of the heap");
    return *Heap.atRank(Heap.rank(O));
  }
  Object &edit(ObjId O) { return unshare(Heap[O]); }
  ObjId root(ObjId O) const;
};

using States = std::vector<State>;

/// Narrows \p T by a guard that \p Kept may pass and \p Sure must.
void narrow(Hierarchy &H, ClassType &T, ClassSet Kept, ClassSet Sure,
            const Location *Guard);

} // namespace fjcheck

#endif // FJCHECK_INFER_STATES_STATE_H
