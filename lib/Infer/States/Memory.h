//===- Memory.h - Objects, cells and aliasing -------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_STATES_MEMORY_H
#define FJCHECK_INFER_STATES_MEMORY_H

#include "Infer/Program/CallGraph.h"
#include "Infer/States/History.h"
#include "Infer/States/Scalars.h"

namespace fjcheck {

/// The operations on the heap of a State. Objects that come from outside are
/// made when they are first read, with the most general type that they can
/// have.
class Memory {
public:
  Memory(World &W, Scalars &Symbols, History &Past);

  bool isGlobal(ObjId O) const { return O.Index < NumGlobals; }
  ObjId freshId() { return ObjId(NextId++); }
  uint32_t now() const { return NextId; }

  /// New storage for a \p C, or for an array.
  ObjId allocate(State &S, ClassId C, const Origin &From);
  /// Any value of \p Type. An integer is \p About that object.
  Value unknown(State &S, ValueType Type, const Origin &From, ObjId About = {});
  /// Whether code that was not given the half-built \p O may come upon it.
  bool isInView(const State &S, ObjId O) const {
    return S[O].Revealed || (S[O].Escaped && isGlobal(S.root(O)));
  }
  /// Lets \p Type stand for the half-built objects that are in view, too.
  void admitHalfBuilt(const State &S, ClassType &Type);
  /// Notes that the half-built \p O has moved on to a \p C, and so may have
  /// any object that was taken for it.
  void advanceAliases(State &S, ObjId O, ClassId C);
  /// Forgets the cells that may point to \p O by another name.
  void forgetAliases(State &S, ObjId O);
  /// Makes \p O a new, unfinished \p C.
  void begin(State &S, ObjId O, ClassId C, const Origin &From);

  Value loadField(State &S, ObjId O, FieldId F, const Instr &At);
  void storeField(State &S, ObjId O, FieldId F, Value V);
  /// Through a pointer to a scalar.
  Value load(State &S, Value Address, const Instr &At);
  void store(State &S, Value Address, Value V, ValueType Type);
  void fill(State &S, ObjId Array, Value V);
  /// The object inside \p O at \p Where, which is a \p C or else an array.
  ObjId part(State &S, ObjId O, Slot Where, ClassId C, const Instr *At);

  /// Gives up following who points to \p V and to all it leads to.
  void escape(State &S, Value V);
  /// The same, for what is only reached by way of \p O.
  void escapeFrom(State &S, ObjId O);
  /// The same, for what the escaped object \p O leads to.
  void escapeContents(State &S, ObjId O);
  void escapeGlobals(State &S);
  /// Keeps no element of \p Array from now on.
  void forgetElements(State &S, ObjId Array);
  void clobber(State &S, Value V);
  /// Forgets the cells that a call which is not inlined may write.
  void havoc(State &S, const Effects &E);
  /// Forgets the elements that were read from arrays which we do not own, where
  /// they are many.
  void forgetLongArrays(State &S);
  /// Forgets which objects lie in the raw storage that \p IsReused.
  void evict(State &S, llvm::function_ref<bool(ObjId)> IsReused);
  /// Forgets the scalars of \p O and of its parts.
  void forget(State &S, ObjId O);

  /// Whether it is an argument of the program, or a text that a client passes.
  bool isCommandLine(OriginId O) const;
  bool mayAlias(const State &S, ObjId A, ObjId B);
  /// Whether \p Pointer has the address of its whole object, whatever its View.
  bool isAtStart(const State &S, Value Pointer);
  /// A value that is any one of \p Values, which escape.
  Value anyOf(State &S, llvm::ArrayRef<Value> Values);
  /// The least type that includes both.
  ClassType join(const ClassType &A, const ClassType &B);

private:
  /// Removes the scalar cells that \p Drop accepts from the escaped objects.
  void
  dropCells(State &S,
            llvm::function_ref<bool(ObjId, const Object &, const Cell &)> Drop);
  void dropCells(State &S, ObjId O,
                 llvm::function_ref<bool(const Cell &)> Drop);
  /// Whether \p From is something that we do not model.
  bool isUnmodelled(const Origin &From) const;
  /// Whether a store of a \p Kind through an unknown pointer may change \p C.
  bool isAddressable(const Cell &C, Sort Kind) const;
  /// Whether \p C may be a field of a structure that was laid over a buffer.
  bool liesOverBytes(const Object &Obj, const Cell &C) const;
  /// Whether \p O has more than one field \p F, which we cannot tell apart.
  bool isAmbiguous(const Object &O, FieldId F);

  /// Forgets the class of each object that another may have replaced in place.
  void forgetReplaced(State &S);
  /// Forgets that the objects whose storage may have been reused were created.
  void forgetReused(State &S);
  void put(State &S, ObjId O, Slot Where, Value V);
  void storeElement(State &S, ObjId Array, Value Index, Value V);

  World &W;
  Scalars &Symbols;
  History &Past;
  uint32_t NumGlobals, NextId;
};

/// Whether \p O is just what some pointer points to, and so may overlap others.
inline bool isUntyped(const Object &O) {
  return !O.Fresh && !O.Parent && !O.Type.Bound && !O.Type.Classes;
}

} // namespace fjcheck

#endif // FJCHECK_INFER_STATES_MEMORY_H
