//===- Refusals.h - The arguments that a function accepts -------*- C++ -*-===//

#ifndef FJCHECK_INFER_VIEWS_REFUSALS_H
#define FJCHECK_INFER_VIEWS_REFUSALS_H

#include "Infer/Views/Behaviour.h"

namespace fjcheck::views {

/// Arguments with which the cast at Where may fail.
struct Refusal {
  Region When;
  const Site *Where;
  Path Operand;
};

/// Sets the regions that \p Does accepts: those that meet none of \p Refusals.
void findAccepted(Speller &Words, Behaviour &Does,
                  std::vector<Refusal> Refusals);

} // namespace fjcheck::views

#endif // FJCHECK_INFER_VIEWS_REFUSALS_H
