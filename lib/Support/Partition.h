//===- Partition.h - Putting some items first -------------------*- C++ -*-===//

#ifndef FJCHECK_SUPPORT_PARTITION_H
#define FJCHECK_SUPPORT_PARTITION_H

#include <vector>

namespace fjcheck {

/// Puts the items that \p IsPreferred before the others, each in their order,
/// and counts them. libstdc++ 12's std::stable_partition uses a function that
/// it deprecates.
template <typename T, typename Predicate>
size_t putFirst(std::vector<T> &Items, Predicate IsPreferred) {
  std::vector<T> First, Rest;
  for (T &Item : Items)
    (IsPreferred(Item) ? First : Rest).push_back(std::move(Item));
  size_t Count = First.size();
  for (T &Item : Rest)
    First.push_back(std::move(Item));
  Items = std::move(First);
  return Count;
}

} // namespace fjcheck

#endif // FJCHECK_SUPPORT_PARTITION_H
