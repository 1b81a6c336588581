//===- Locations.h - All the places in a program ----------------*- C++ -*-===//

#ifndef FJCHECK_CORE_LOCATIONS_H
#define FJCHECK_CORE_LOCATIONS_H

#include "Core/Schema.h"

namespace fjcheck {

/// Calls \p Visit on every Location in \p Part, which it may change.
template <typename T>
void forEachLocation(T &Part, llvm::function_ref<void(Location &)> Visit) {
  if constexpr (std::is_same_v<T, Location>)
    Visit(Part);
  else if constexpr (std::is_same_v<T, Program>)
    forEachTable(Part, [&](auto, auto &Entities) {
      for (auto &Entity : Entities)
        forEachLocation(Entity, Visit);
    });
  else if constexpr (Record<T>)
    describe(Tag<T>(), [&](auto, auto M) { forEachLocation(Part.*M, Visit); });
  else if constexpr (Sequence<T>)
    for (auto &Item : Part)
      forEachLocation(Item, Visit);
}

} // namespace fjcheck

#endif // FJCHECK_CORE_LOCATIONS_H
