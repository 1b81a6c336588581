//===- Lattice.h - The types of scalars -------------------------*- C++ -*-===//
//
// A type is a union of integer constants and of targets that a pointer may
// have. Null, texts and functions are constants. Both parts are interned, so
// that types are small and their joins are remembered.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_DOMAIN_LATTICE_H
#define FJCHECK_INFER_DOMAIN_LATTICE_H

#include "Infer/Program/Hierarchy.h"
#include "Infer/Program/IntSet.h"
#include "llvm/ADT/DenseMap.h"
#include <map>

namespace fjcheck::typing {

struct Target;
using TargetId = Id<Target>;
using IntsId = Id<IntSet>;

/// Some objects or cells that share a typing.
struct Target {
  enum Kind : uint8_t {
    Unknown,  ///< Any object, and any cell whose address was exposed.
    Subclass, ///< The objects of Class and of its subclasses, seen or not.
    /// The complete objects of Class. With a Site or a Field, only those that
    /// it allocates or holds; with an Owner, only that object's or array's.
    Object,
    Array,   ///< The array that Site allocates, or that Field is, for Owner.
    Address, ///< The scalar Field of Owner, or the global Field.
    Base,    ///< As `void *`: the Class in Owner, which lies at an offset.
    /// Only in a typing: what has one of the Keys; with a Field, the one that
    /// is its serial number.
    Key,
  };
  Kind Is = Unknown;
  ClassId Class;
  FieldId Field;
  TargetId Owner;
  const Instr *Site = nullptr;
  /// Of an Object or an Array: its index, or the key that stands beside it.
  IntsId Keys;

  /// Whether the class of what it points to is not known.
  bool isVague() const { return Is <= Subclass; }
  friend auto operator<=>(const Target &, const Target &) = default;
};

using TargetsId = Id<std::vector<TargetId>>;

inline constexpr TargetId UnknownTarget{0};
inline constexpr TargetsId NoTargets{0};
/// Only in an arrow, where it puts no condition on an argument.
inline constexpr TargetsId AllTargets{1};
inline constexpr TargetsId OnlyUnknown{2};
inline constexpr IntsId NoInts{0};
inline constexpr IntsId AllInts{1};
inline constexpr IntsId OnlyZero{2};
inline constexpr IntsId NotZero{3};

struct Type {
  IntsId Ints = NoInts;
  TargetsId Targets = NoTargets;

  bool isEmpty() const { return Ints == NoInts && Targets == NoTargets; }
  friend bool operator==(Type, Type) = default;
};

inline constexpr Type NullType{OnlyZero, NoTargets};
inline constexpr Type NonNullType{NotZero, AllTargets};
/// What unseen code may give.
inline constexpr Type UnknownType{AllInts, OnlyUnknown};

class Lattice {
public:
  explicit Lattice(Hierarchy &H);

  const Target &operator[](TargetId T) const { return Targets[T]; }
  llvm::ArrayRef<TargetId> operator[](TargetsId S) const { return Sets[S]; }
  const IntSet &operator[](IntsId S) const { return IntSets[S]; }

  TargetId target(const Target &T);
  TargetId objects(ClassId C) { return target({Target::Object, C}); }
  /// The target that stands for \p T and its like, if \p T is told apart from
  /// them by its site, owner or key.
  TargetId general(TargetId T) const { return General[T.Index]; }
  /// Whether \p T or one of its owners is told apart by a key.
  bool isNumbered(TargetId T) const {
    return T && Targets[T].Is != Target::Key &&
           (Targets[T].Keys || isNumbered(Targets[T].Owner));
  }
  /// Whether one object or cell may be in both.
  bool overlap(TargetId A, TargetId B);
  TargetsId set(llvm::SmallVectorImpl<TargetId> &Unordered);
  TargetsId only(TargetId T);
  TargetsId filter(TargetsId S, llvm::function_ref<bool(TargetId)> Keep);
  IntsId ints(const IntSet &Values);
  Type constant(int64_t N) { return {ints(IntSet(N))}; }
  /// The integer that is the only value of \p T, if one is.
  std::optional<int64_t> single(Type T) const {
    return T.Targets == NoTargets ? IntSets[T.Ints].single() : std::nullopt;
  }

  TargetsId join(TargetsId A, TargetsId B);
  IntsId join(IntsId A, IntsId B);
  Type join(Type A, Type B) {
    return {join(A.Ints, B.Ints), join(A.Targets, B.Targets)};
  }
  /// Has every value that is in both. Targets may overlap without being equal.
  TargetsId meet(TargetsId A, TargetsId B);
  IntsId meet(IntsId A, IntsId B);
  Type meet(Type A, Type B) {
    return {meet(A.Ints, B.Ints), meet(A.Targets, B.Targets)};
  }
  template <typename T> bool includes(T Wide, T Narrow) {
    return join(Wide, Narrow) == Wide;
  }

  /// Those of \p Stages, which are classes, that one of \p Objects goes through
  /// while it is built or destroyed. Nothing is proved of an Unknown target, so
  /// it needs none.
  TargetsId stagesOf(TargetsId Objects, TargetsId Stages);
  /// Whether \p T may be or contain a \p C.
  bool mayDerive(TargetId T, ClassId C);

private:
  template <typename T> using Memo = llvm::DenseMap<std::pair<T, T>, T>;
  TargetId widen(Target T);
  bool refines(TargetId Narrow, TargetId Wide);

  Hierarchy &H;
  Table<Target> Targets;
  std::vector<TargetId> General;
  std::map<Target, TargetId> TargetIds;
  std::vector<TargetId> ByClass;
  std::vector<TargetsId> Singletons;
  Table<std::vector<TargetId>> Sets;
  llvm::DenseMap<llvm::ArrayRef<TargetId>, TargetsId> SetIds;
  Table<IntSet> IntSets;
  llvm::DenseMap<llvm::ArrayRef<IntSet::Interval>, IntsId> IntSetIds;
  Memo<TargetsId> TargetJoins, TargetMeets, StageSets;
  Memo<IntsId> IntJoins, IntMeets;
};

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_DOMAIN_LATTICE_H
