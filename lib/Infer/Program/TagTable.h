//===- TagTable.h - What a tag says of the class ----------------*- C++ -*-===//

#ifndef FJCHECK_INFER_PROGRAM_TAGTABLE_H
#define FJCHECK_INFER_PROGRAM_TAGTABLE_H

#include "Infer/Program/Hierarchy.h"
#include "Infer/Program/IntSet.h"
#include <map>

namespace fjcheck {

/// An integer that can be asked of an object.
struct TagKey {
  enum Kind : uint8_t { Field, Method, Class };
  Kind Is;
  /// Of the field or the selector.
  uint32_t Index;
  friend auto operator<=>(TagKey, TagKey) = default;
};

/// The values that a tag may have in a finished object of each class.
class TagTable {
public:
  explicit TagTable(llvm::DenseMap<ClassId, IntSet> Values);

  const llvm::DenseMap<ClassId, IntSet> &values() const { return Values; }
  const IntSet &valuesOf(ClassId C) const;
  const IntSet &valuesOf(ClassSet Classes);
  /// A part of \p Classes that has all those whose tag may be in \p Allowed.
  ClassSet candidates(Hierarchy &H, ClassSet Classes, const IntSet &Allowed);
  void dump(const Program &P) const;

private:
  llvm::DenseMap<ClassId, IntSet> Values;
  std::map<const void *, IntSet> Unions;
  /// The classes with just one value by that value, and those with more.
  std::multimap<int64_t, ClassId> ByValue;
  std::map<const void *, std::vector<ClassId>> Indefinite;
  IntSet Anything = IntSet::all();
};

/// What the executor asks of the typings, which a later layer has.
class TagOracle {
public:
  /// Null if \p Key tells no two classes apart. The objects may be half-built,
  /// and only of \p Stages so far.
  virtual TagTable *lookup(TagKey Key, ClassSet Stages) = 0;
  /// The classes that the half-built objects have which \p F may see.
  virtual ClassSet stagesSeenBy(FunctionId F) = 0;

protected:
  ~TagOracle() = default;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_PROGRAM_TAGTABLE_H
