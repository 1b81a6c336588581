//===- Scalars.h - Integer variables, and narrowing -------------*- C++ -*-===//
//
// A tag is a variable that is tied to the class of the object it was read from.
// To narrow the one is to narrow the other, whether the tag is a field, a
// virtual function or the dynamic class itself.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_STATES_SCALARS_H
#define FJCHECK_INFER_STATES_SCALARS_H

#include "Infer/Program/TagTable.h"
#include "Infer/States/State.h"
#include <map>

namespace fjcheck {

class World;

struct Symbol {
  /// Its values before any condition.
  IntSet Declared;
  /// The program's inputs alone decide it.
  bool IsFree = false;
  /// What we do not model decides it, so it may be a guard in disguise.
  bool IsUnmodelled = false;
  /// It says whether a pointer is not null.
  bool IsPresence = false;
  /// The same question may be asked again, though no value holds the answer.
  bool IsRelation = false;
  /// The object that it was read from, or computed from by a call.
  ObjId About;
  /// For a reading, the input that it is computed from.
  SymId Reads;
  /// How it came into the run, unless a join made it.
  OriginId Source;
  /// Where in About it was read, and in which of its lives.
  std::optional<TagKey> Tag;
  uint32_t Life = 0;

  /// An expression is `Left Op Right` of type Type.
  unsigned Depth = 0;
  BinaryOp Op = BinaryOp::Add;
  Value Left, Right;
  ValueType Type;
  /// The only variable that it depends on, which may be itself.
  SymId Root;

  bool isExpression() const { return Depth != 0; }
};

class Scalars {
public:
  explicit Scalars(World &W) : W(W) {}

  const Symbol &operator[](SymId S) const { return Symbols[S]; }
  size_t size() const { return Symbols.size(); }

  /// A new variable, or the constant if there is only one.
  Value unknown(const IntSet &Range, ObjId About = {});
  Value input(const IntSet &Range);
  /// The input that stands for \p Operation on inputs and constants.
  Value reading(uint64_t Operation, llvm::ArrayRef<Value> Operands,
                const IntSet &Range);
  SymId presence();
  bool isUnmodelled(Value V) const {
    return V.Is == Value::Variable && Symbols[V.Sym].IsUnmodelled;
  }
  /// \p V, which is marked as unmodelled \p If it is.
  Value blame(Value V, bool If) {
    if (If && V.Is == Value::Variable)
      Symbols[V.Sym].IsUnmodelled = true;
    return V;
  }
  /// \p V, which is new and comes \p From there.
  Value trace(Value V, OriginId From) {
    if (V.Is == Value::Variable)
      Symbols[V.Sym].Source = From;
    return V;
  }
  /// The value of \p Key in the object \p O.
  Value tag(const State &S, ObjId O, TagKey Key, const IntSet &Range);
  void tie(SymId Sym, ObjId O, uint32_t Life, TagKey Key);
  /// One variable for every asking of the same question about two things.
  Value relation(unsigned Question, int64_t A, int64_t B, const IntSet &Range);

  Value text(llvm::StringRef Text);
  Value length(const State &S, Value Text);
  /// The characters from \p V on, if it points into a known text.
  std::optional<llvm::StringRef> textOf(Value V) const;
  /// The pointer \p By characters on, if that stays within a known text.
  std::optional<Value> advance(Value Text, Value By) const;
  Value binary(const State &S, BinaryOp Op, Value A, Value B, ValueType Type);
  Value convert(const State &S, Value V, ValueType Type);

  IntSet range(const State &S, Value V);
  /// \p V as a constant if \p S leaves it one value.
  Value simplify(const State &S, Value V);
  /// Narrows \p S to where \p V is in \p Allowed; false if that is nowhere.
  bool assume(State &S, Value V, const IntSet &Allowed, const Location *Guard);

  /// Visits \p S and the operands that it is built from.
  void visit(SymId S, llvm::function_ref<void(Value)> Visit) const;
  std::optional<int64_t>
  evaluate(Value V, llvm::function_ref<int64_t(SymId)> Lookup) const;

private:
  SymId add(Symbol S);
  Value expression(BinaryOp Op, Value A, Value B, ValueType Type);
  Value textOperation(const State &S, BinaryOp Op, Value A, Value B);
  bool isWholeText(const State &S, Value V);
  /// The tag table that speaks of \p Sym in \p S, if one does.
  TagTable *table(const State &S, const Symbol &Sym);
  bool narrowClasses(State &S, SymId Sym, const IntSet &Allowed,
                     const Location *Guard);
  bool narrowOperands(State &S, const Symbol &Sym, const IntSet &Allowed,
                      const Location *Guard);

  World &W;
  Table<Symbol> Symbols;
  llvm::DenseMap<std::tuple<unsigned, int64_t, int64_t>, SymId> Known;
  std::map<std::vector<int64_t>, SymId> Readings;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_STATES_SCALARS_H
