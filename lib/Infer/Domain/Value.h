//===- Value.h - The type of one scalar -------------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_DOMAIN_VALUE_H
#define FJCHECK_INFER_DOMAIN_VALUE_H

#include "Core/Instr.h"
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

/// Texts, functions and members are integer constants, each kind in a range of
/// its own. So their unions, and tests on them, need no rules of their own.
enum class Atom : uint8_t { Text, Function, Selector, Field };

inline int64_t encode(Atom Kind, uint32_t Index) {
  return (int64_t{0x7A5C3E00} + static_cast<int64_t>(Kind)) << 32 | Index;
}

inline std::optional<uint32_t> decode(Atom Kind, int64_t N) {
  auto Index = static_cast<uint32_t>(N);
  return encode(Kind, Index) == N ? std::optional(Index) : std::nullopt;
}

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

#endif // FJCHECK_INFER_DOMAIN_VALUE_H
