//===- ByteWrites.h - Objects written through other types -------*- C++ -*-===//

#ifndef FJCHECK_INFER_BYTEWRITES_H
#define FJCHECK_INFER_BYTEWRITES_H

#include "Infer/Hierarchy.h"

namespace fjcheck {

/// The classes whose addresses, as `void *` or as integers, get to a Clobber or
/// to a store; each with the sort, Int or Pointer, that may be written.
/// Addresses are followed through registers, fields, arguments and results,
/// without regard to order.
std::vector<std::pair<ClassId, Sort>> findByteWrites(const Program &P,
                                                     const Hierarchy &H);

} // namespace fjcheck

#endif // FJCHECK_INFER_BYTEWRITES_H
