//===- Typings.h - The typings of functions and classes ---------*- C++ -*-===//
//
// These are what inference finds and what the checker is given.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_RULES_TYPINGS_H
#define FJCHECK_INFER_RULES_TYPINGS_H

#include "Infer/Domain/Environment.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/MapVector.h"

namespace fjcheck::typing {

/// One member of the record types of all objects.
struct Column {
  enum Kind : uint8_t {
    Field,
    /// What an integer field holds while its object is half-built.
    InterimField,
    /// What a selector returns; by stage, for a half-built object.
    Answer,
    InterimAnswer,
    /// The elements of the array with this general target.
    Elements,
    /// The values of a dependence, by key.
    Keyed,
  };
  Kind Is = Field;
  uint32_t Index = 0;

  uint64_t key() const { return uint64_t{Is} << 32 | Index; }
  static Column of(uint64_t Key) {
    return {static_cast<Kind>(Key >> 32), static_cast<uint32_t>(Key)};
  }
};

/// A class's typing is the union of the record types of its targets. This keeps
/// all of them, by column.
class ClassTypings {
public:
  struct Cell {
    /// What is stored through the target; the same, or through a narrower one.
    Type Own, All;
  };
  struct Contents {
    /// UnknownTarget has the cell of any owner, and of a global.
    llvm::DenseMap<TargetId, Cell> Cells;
    /// Keys cut across the tree of owners, so numbered targets are kept apart.
    llvm::MapVector<TargetId, Type> Numbered;
    /// Unseen code may write it, and read what it holds.
    bool IsExposed = false;

    // These remember lookups.
    llvm::DenseMap<TargetsId, Type> Unions;
    llvm::DenseMap<TargetId, Type> Overlaps;

    void forgetLookups() {
      Unions.clear();
      Overlaps.clear();
    }
  };

  explicit ClassTypings(Lattice &L) : L(L) {}

  Type lookup(Column C, TargetId Owner);
  Type lookup(Column C, TargetsId Owners);
  bool isExposed(Column C) const;
  /// Whether each object of \p Owner may hold any \p Stored.
  bool allows(Column C, TargetId Owner, Type Stored);
  void add(Column C, TargetId Owner, Type Stored);
  /// Whether to add to \p Owner may change what one of \p Readers has.
  bool mayAffect(Column C, TargetId Owner, TargetsId Readers);

  /// By Column::key.
  llvm::DenseMap<uint64_t, Contents> Columns;

private:
  TargetId row(TargetId Owner, Column C) const;
  TargetId above(TargetId Row) const;
  Type inherited(const Contents &In, TargetId Row);
  Type overlapping(Contents &In, TargetId Row);

  Lattice &L;
};

/// A store whose target and value depend on the arguments. Each call makes it,
/// with the types that it has for them.
struct Write {
  /// A Field, a Content or a Keyed, as in a Fact.
  Fact::Kind Is = Fact::Field;
  uint32_t Ref = 0;
  /// The owner is half-built.
  bool IsInterim = false;
  /// Its subjects are the owner and the value.
  Environment When;

  bool goesWhere(const Write &Other) const {
    return Is == Other.Is && Ref == Other.Ref && IsInterim == Other.IsInterim;
  }
};

/// Arguments that a function does not accept, as a cast may fail with them.
struct Hazard {
  Place Site;
  /// Its subject is the operand.
  Environment When;
};

/// What callers know of a function: an intersection of arrows.
struct Arrows {
  /// One for each way to return. The subject is the result, if there is one.
  Environments Returns;
  std::vector<Write> Writes;
  std::vector<Hazard> Hazards;
  /// The parameters that it may store or hand on while they are half-built.
  uint32_t Keeps = 0;
};

/// A place in a body: before an instruction of a block, or before its exit.
struct Point {
  BlockId Block;
  uint32_t Index = 0;
  friend auto operator<=>(Point, Point) = default;
};

struct FunctionTyping {
  bool IsCalled = false;
  /// It is also typed for a call by unseen code.
  bool IsEntry = false;
  /// All that any call passes. The arrows are for such arguments only.
  llvm::SmallVector<Variable, 2> Parameters;
  /// The stages of the half-built objects that it may come upon in memory.
  TargetsId InView = NoTargets;
  Arrows Gives;
  /// Kept only for the checker: the environments wherever paths meet.
  std::map<Point, Environments> Meetings;
};

struct ProgramTyping {
  ProgramTyping(const Program &P, Hierarchy &H)
      : Types(H), Classes(Types), Functions(P.Functions.size()) {}

  FunctionTyping &operator[](FunctionId F) { return Functions[F.Index]; }

  Lattice Types;
  ClassTypings Classes;
  std::vector<FunctionTyping> Functions;
  /// The stages that are in view while a library runs; while any unseen code
  /// does.
  TargetsId InViewOfLibrary = NoTargets, InViewOfUnseen = NoTargets;
  /// Every other site holds.
  llvm::DenseSet<const Instr *> Unproved;
};

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_TYPINGS_H
