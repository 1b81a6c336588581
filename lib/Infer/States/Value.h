//===- Value.h - The type of one scalar -------------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_STATES_VALUE_H
#define FJCHECK_INFER_STATES_VALUE_H

#include "Core/Instr.h"
#include "Infer/Program/Atom.h"
#include <optional>

namespace fjcheck {

struct Choice;
struct Context;
struct Object;
struct Origin;
struct Symbol;
struct Trace;

using ChoiceId = Id<Choice>;
using ContextId = Id<Context>;
using ObjId = Id<Object>;
using OriginId = Id<Origin>;
using SymId = Id<Symbol>;
using TraceId = Id<Trace>;

/// A constant, an integer variable, or a pointer into the heap of a State. Null
/// is the constant 0. A variable may also stand for a pointer we lost track of.
struct Value {
  enum Kind : uint8_t { Undefined, Constant, Variable, Pointer };

  Kind Is = Undefined;
  /// The variable, or a pointer's element index when that is not N.
  SymId Sym;
  int64_t N = 0;
  ObjId Obj;
  /// A pointer to this scalar field of Obj.
  FieldId Field;
  /// A boolean variable, if the pointer may be null.
  SymId NonNull;
  /// The class that a `void *` was made from, or that leads to a repeated base.
  ClassId View;
  /// How the value got here.
  TraceId Route;

  static Value constant(int64_t N) { return {Constant, {}, N}; }
  static Value variable(SymId S) { return {Variable, S}; }
  static Value pointer(ObjId O) { return {Pointer, {}, 0, O}; }

  bool isPointer() const { return Is == Pointer; }
  bool isConstant() const { return Is == Constant; }
  bool isNull() const { return Is == Constant && N == 0; }
  /// A pointer's element index.
  Value index() const { return Sym ? variable(Sym) : constant(N); }
  /// The integer that a condition tests against zero.
  Value truth() const {
    if (!isPointer())
      return *this;
    return NonNull ? variable(NonNull) : constant(1);
  }
  bool sameAs(const Value &V) const {
    return Is == V.Is && Sym == V.Sym && N == V.N && Obj == V.Obj &&
           Field == V.Field && NonNull == V.NonNull && View == V.View;
  }
};

} // namespace fjcheck

#endif // FJCHECK_INFER_STATES_VALUE_H
