//===- ByteWrites.h - Objects written through other types -------*- C++ -*-===//

#ifndef FJCHECK_INFER_BYTEWRITES_H
#define FJCHECK_INFER_BYTEWRITES_H

#include "Infer/Hierarchy.h"

namespace fjcheck {

/// The fields of the objects whose addresses, as `void *` or as integers, get
/// to a store or a Clobber. Addresses are followed through registers, fields,
/// arguments and results, without regard to order.
std::vector<FieldId> fieldsWrittenAsBytes(const Program &P, Hierarchy &H);

} // namespace fjcheck

#endif // FJCHECK_INFER_BYTEWRITES_H
