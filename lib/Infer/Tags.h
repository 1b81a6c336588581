//===- Tags.h - What an integer says of the class ---------------*- C++ -*-===//

#ifndef FJCHECK_INFER_TAGS_H
#define FJCHECK_INFER_TAGS_H

#include "Infer/History.h"
#include "Infer/IntSet.h"
#include <array>
#include <map>
#include <memory>

namespace fjcheck {

class World;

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

private:
  llvm::DenseMap<ClassId, IntSet> Values;
  std::map<const void *, IntSet> Unions;
  /// The classes with just one value by that value, and those with more.
  std::multimap<int64_t, ClassId> ByValue;
  std::map<const void *, std::vector<ClassId>> Indefinite;
  IntSet Anything = IntSet::all();
};

class Constructions;

class Tags {
public:
  explicit Tags(World &W);
  ~Tags();

  /// Null if \p Key tells no two classes apart, or is being worked out.
  TagTable *lookup(TagKey Key);
  /// The same for objects that may be half-built, and only of \p Stages so far.
  TagTable *lookup(TagKey Key, ClassSet Stages);

private:
  using Values = llvm::DenseMap<ClassId, IntSet>;
  bool isCandidate(TagKey Key);
  Values ofMethod(SelectorId S);
  IntSet resultIn(ClassId C, SelectorId S, bool IsHalfBuilt);

  World &W;
  /// By the kind and the index of a key, from the time that it is asked for.
  std::array<std::vector<std::optional<std::unique_ptr<TagTable>>>, 3> Tables;
  std::map<std::pair<TagKey, const void *>, std::unique_ptr<TagTable>> Widened;
  std::unique_ptr<Constructions> Built;
  /// The classes above and below those that some cast starts from.
  std::vector<bool> NearCast;
  unsigned Depth = 0;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_TAGS_H
