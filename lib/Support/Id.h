//===- Id.h - Typed indices and the tables they index -----------*- C++ -*-===//

#ifndef FJCHECK_SUPPORT_ID_H
#define FJCHECK_SUPPORT_ID_H

#include "llvm/ADT/DenseMapInfo.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/iterator.h"
#include "llvm/Support/Allocator.h"
#include <compare>
#include <cstdint>
#include <vector>

namespace fjcheck {

/// A 32-bit index into a table of \p T. The default value names nothing.
template <typename T> struct Id {
  static constexpr uint32_t None = ~0U;
  uint32_t Index = None;

  constexpr Id() = default;
  constexpr explicit Id(size_t Index) : Index(static_cast<uint32_t>(Index)) {}
  constexpr explicit operator bool() const { return Index != None; }
  friend constexpr auto operator<=>(Id, Id) = default;
  // NOLINTNEXTLINE(readability-identifier-naming): LLVM's name for it.
  friend llvm::hash_code hash_value(Id I) { return I.Index; }
};

/// Values of \p T by id. Adding a value never moves the others.
template <typename T> class Table {
public:
  Table() = default;
  Table(const Table &Other) {
    for (const T &Value : Other)
      add(Value);
  }
  Table(Table &&) = default;
  Table &operator=(Table Other) {
    std::swap(Storage, Other.Storage);
    std::swap(Values, Other.Values);
    return *this;
  }
  ~Table() {
    for (T *Value : Values)
      std::destroy_at(Value);
  }

  Id<T> add(T Value) {
    Values.push_back(new (Storage.Allocate<T>()) T(std::move(Value)));
    return Id<T>(Values.size() - 1);
  }
  T &operator[](Id<T> I) { return *Values[I.Index]; }
  const T &operator[](Id<T> I) const { return *Values[I.Index]; }
  size_t size() const { return Values.size(); }
  bool empty() const { return Values.empty(); }

  auto ids() const {
    return llvm::map_range(llvm::seq<size_t>(0, size()),
                           [](size_t I) { return Id<T>(I); });
  }
  auto begin() { return Iterator<T>(Values.data()); }
  auto end() { return begin() + size(); }
  auto begin() const { return Iterator<const T>(Values.data()); }
  auto end() const { return begin() + size(); }

private:
  template <typename U> using Iterator = llvm::pointee_iterator<T *const *, U>;

  llvm::BumpPtrAllocator Storage;
  std::vector<T *> Values;
};

} // namespace fjcheck

template <typename T> struct llvm::DenseMapInfo<fjcheck::Id<T>> {
  using Key = fjcheck::Id<T>;
  static Key getEmptyKey() { return Key(Key::None - 1); }
  static Key getTombstoneKey() { return Key(Key::None - 2); }
  static unsigned getHashValue(Key I) { return I.Index * 37U; }
  static bool isEqual(Key A, Key B) { return A == B; }
};

#endif // FJCHECK_SUPPORT_ID_H
