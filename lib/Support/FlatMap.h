//===- FlatMap.h - A sorted vector as a map ---------------------*- C++ -*-===//

#ifndef FJCHECK_SUPPORT_FLATMAP_H
#define FJCHECK_SUPPORT_FLATMAP_H

#include "llvm/ADT/STLExtras.h"
#include <vector>

namespace fjcheck {

/// For the parts of a State, which are small and are copied at every branch.
template <typename K, typename V> class FlatMap {
public:
  using Entry = std::pair<K, V>;

  FlatMap() = default;
  explicit FlatMap(std::vector<Entry> Unordered)
      : Entries(std::move(Unordered)) {
    llvm::sort(Entries, llvm::less_first());
  }
  /// A copy is made to be changed, so it has room for that.
  FlatMap(const FlatMap &Other) {
    constexpr size_t Room = 4;
    if (Other.Entries.empty())
      return;
    Entries.reserve(Other.size() + Room);
    Entries = Other.Entries;
  }
  FlatMap(FlatMap &&) = default;
  FlatMap &operator=(const FlatMap &) = default;
  FlatMap &operator=(FlatMap &&) = default;
  ~FlatMap() = default;

  /// The number of keys below \p Key. Unlike std::lower_bound, this search has
  /// no branch to mispredict.
  size_t rank(K Key) const {
    if (Entries.empty())
      return 0;
    size_t First = 0;
    for (size_t Count = size(); Count > 1; Count -= Count / 2)
      First += Entries[First + Count / 2].first < Key ? Count / 2 : 0;
    return First + (Entries[First].first < Key);
  }
  const V &atRank(size_t Rank) const { return Entries[Rank].second; }
  const V *find(K Key) const {
    size_t I = rank(Key);
    return I != size() && Entries[I].first == Key ? &Entries[I].second
                                                  : nullptr;
  }
  V &operator[](K Key) {
    if (Entries.empty() || Entries.back().first < Key)
      return Entries.emplace_back(Key, V()).second;
    auto It = Entries.begin() + rank(Key);
    return (It->first == Key ? It : Entries.insert(It, {Key, V()}))->second;
  }
  /// Erases the entries from \p First on whose keys \p Drop accepts.
  template <typename Fn> void eraseFrom(K First, Fn Drop) {
    Entries.erase(std::remove_if(Entries.begin() + rank(First), Entries.end(),
                                 [&](const Entry &E) { return Drop(E.first); }),
                  Entries.end());
  }
  void reserve(size_t Count) { Entries.reserve(Count); }
  size_t size() const { return Entries.size(); }
  auto begin() const { return Entries.begin(); }
  auto end() const { return Entries.end(); }

private:
  std::vector<Entry> Entries;
};

} // namespace fjcheck

#endif // FJCHECK_SUPPORT_FLATMAP_H
