//===- Holders.h - The places that operands are read from -------*- C++ -*-===//

#ifndef FJCHECK_INFER_WITNESS_HOLDERS_H
#define FJCHECK_INFER_WITNESS_HOLDERS_H

#include "Infer/Program/World.h"

namespace fjcheck {

/// A field, a container in a field, a parameter or a getter. Casts of one
/// holder are expected to be alike.
struct Holder {
  FieldId Field;
  /// The getter, called on the Field if there is one; or the function of the
  /// Parameter.
  FunctionId Function;
  SelectorId Selector;
  RegId Parameter;

  explicit operator bool() const { return Field || Function || Selector; }
  /// Such as "field 'items'".
  std::string describe(const Program &P) const;
  friend auto operator<=>(const Holder &, const Holder &) = default;
};

/// Follows the registers of one function back.
class HolderFinder {
public:
  HolderFinder(const Program &P, FunctionId F);
  Holder of(RegId R) const;

private:
  Holder of(RegId R, unsigned Depth) const;

  const Program &P;
  FunctionId F;
  /// The first instruction that gives each register a pointer.
  std::vector<const Instr *> Setters;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_HOLDERS_H
