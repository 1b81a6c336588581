//===- Id.h - Typed indices and the tables they index -----------*- C++ -*-===//

#ifndef FJCHECK_CORE_ID_H
#define FJCHECK_CORE_ID_H

#include "llvm/ADT/DenseMapInfo.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"
#include <compare>
#include <cstdint>
#include <deque>

namespace fjcheck {

/// A 32-bit index into a table of \p T. The default value names nothing.
template <typename T> struct Id {
  static constexpr uint32_t None = ~0U;
  uint32_t Index = None;

  constexpr Id() = default;
  constexpr explicit Id(size_t Index) : Index(static_cast<uint32_t>(Index)) {}
  constexpr explicit operator bool() const { return Index != None; }
  friend constexpr auto operator<=>(Id, Id) = default;
};

/// Values of \p T by id. Adding a value never moves the others.
template <typename T> class Table {
public:
  Id<T> add(T Value) {
    Values.push_back(std::move(Value));
    return Id<T>(Values.size() - 1);
  }
  T &operator[](Id<T> I) { return Values[I.Index]; }
  const T &operator[](Id<T> I) const { return Values[I.Index]; }
  size_t size() const { return Values.size(); }
  bool empty() const { return Values.empty(); }

  auto ids() const {
    return llvm::map_range(llvm::seq<size_t>(0, size()),
                           [](size_t I) { return Id<T>(I); });
  }
  auto begin() { return Values.begin(); }
  auto end() { return Values.end(); }
  auto begin() const { return Values.begin(); }
  auto end() const { return Values.end(); }

private:
  std::deque<T> Values;
};

} // namespace fjcheck

template <typename T> struct llvm::DenseMapInfo<fjcheck::Id<T>> {
  using Key = fjcheck::Id<T>;
  static Key getEmptyKey() { return Key(Key::None - 1); }
  static Key getTombstoneKey() { return Key(Key::None - 2); }
  static unsigned getHashValue(Key I) { return I.Index * 37U; }
  static bool isEqual(Key A, Key B) { return A == B; }
};

#endif // FJCHECK_CORE_ID_H
