//===- Containers.h - The stores into an array field ------------*- C++ -*-===//

#ifndef FJCHECK_INFER_PROGRAM_CONTAINERS_H
#define FJCHECK_INFER_PROGRAM_CONTAINERS_H

#include "Infer/Program/Uses.h"

namespace fjcheck {

/// Every Store and Fill that may set an element of the array field \p F, unless
/// a writable pointer into it leaves the function that took it.
std::optional<std::vector<Place>> elementStores(const Program &P, const Uses &U,
                                                FieldId F);

} // namespace fjcheck

#endif // FJCHECK_INFER_PROGRAM_CONTAINERS_H
