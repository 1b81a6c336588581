//===- Regions.h - Sets of argument lists -----------------------*- C++ -*-===//
//
// An arrow of a typing is an environment, and may relate its variables in ways
// that no type can. A region keeps just what the type language can say: a set
// of values for each argument, and for some of the fields below it.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_VIEWS_REGIONS_H
#define FJCHECK_INFER_VIEWS_REGIONS_H

#include "Infer/Views/Spelling.h"
#include <map>

namespace fjcheck::views {

/// An argument, or what some fields lead to from it when the call is made.
struct Path {
  unsigned Argument = 0;
  std::vector<FieldId> Fields;

  Path owner() const { return {Argument, {Fields.begin(), Fields.end() - 1}}; }
  /// An owner comes before its fields.
  friend auto operator<=>(const Path &, const Path &) = default;
};

/// The regions of one function all have the same paths, and take their targets
/// from the same set. So two targets in them overlap only if they are equal.
using Region = std::map<Path, Values>;

Values common(typing::Lattice &L, Values A, Values B);
Values without(typing::Lattice &L, Values A, Values B);

/// None if it is empty.
std::optional<Region> common(typing::Lattice &L, Region A, const Region &B);
/// Disjoint regions.
std::vector<Region> without(typing::Lattice &L, Region A, const Region &B);
/// Makes \p Part a part of \p Whole, with all of its paths.
void complete(typing::Lattice &L, Region &Part, const Region &Whole);
/// Unites the regions that differ in just one path.
void coalesce(typing::Lattice &L, std::vector<Region> &Regions);
/// Puts them in the order in which their classes are declared.
void sortByClass(typing::Lattice &L, std::vector<Region> &Regions);

} // namespace fjcheck::views

#endif // FJCHECK_INFER_VIEWS_REGIONS_H
