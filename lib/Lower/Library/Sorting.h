//===- Sorting.h - qsort and bsearch ----------------------------*- C++ -*-===//

#ifndef FJCHECK_LIBRARY_SORTING_H
#define FJCHECK_LIBRARY_SORTING_H

#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

/// Lowers \p E if it sorts or searches an array whose type is in sight. The
/// comparison is then given elements of that array and nothing else.
std::optional<LValue> emitSorting(Emitter &Out, const clang::CallExpr *E);

} // namespace fjcheck::lowering

#endif // FJCHECK_LIBRARY_SORTING_H
