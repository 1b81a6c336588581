//===- Tags.h - What an integer says of the class ---------------*- C++ -*-===//

#ifndef FJCHECK_INFER_TYPINGS_TAGS_H
#define FJCHECK_INFER_TYPINGS_TAGS_H

#include "Infer/Program/TagTable.h"
#include <array>
#include <memory>

namespace fjcheck {

class World;

class Constructions;

class Tags final : public TagOracle {
public:
  explicit Tags(World &W);
  ~Tags();

  TagTable *lookup(TagKey Key, ClassSet Stages) override;

private:
  using Values = llvm::DenseMap<ClassId, IntSet>;
  TagTable *ofFinished(TagKey Key);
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

#endif // FJCHECK_INFER_TYPINGS_TAGS_H
