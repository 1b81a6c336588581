//===- Disjuncts.h - Which environments are kept apart ----------*- C++ -*-===//

#ifndef FJCHECK_INFER_TYPINGS_DISJUNCTS_H
#define FJCHECK_INFER_TYPINGS_DISJUNCTS_H

#include "Infer/Rules/Context.h"

namespace fjcheck::typing {

/// What is worth a disjunct of its own.
enum class Interest : uint8_t {
  Classes, ///< That one variable tells the class of another.
  Values,  ///< Also that an argument tells a value.
};

/// Widens \p Into, which has at most \p Limit members, to include \p New. Gives
/// the index of the member that changed, if one did.
std::optional<size_t> addDisjunct(Lattice &L, Environments &Into,
                                  const Environment &New, size_t Limit,
                                  Interest In);

/// Joins \p New into \p Old, both conditions of a function's typing, if that
/// loses nothing that callers could use.
bool absorb(Context &C, Environment &Old, const Environment &New);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_TYPINGS_DISJUNCTS_H
