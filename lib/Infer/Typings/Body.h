//===- Body.h - The fixed point over one body -------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_TYPINGS_BODY_H
#define FJCHECK_INFER_TYPINGS_BODY_H

#include "Infer/Rules/Context.h"

namespace fjcheck::typing {

struct TypedBody {
  /// The environments wherever paths meet.
  std::map<Point, Environments> Meetings;
  uint64_t Steps = 0;
};

/// Applies the rules to the body of the context's function until no environment
/// grows. All else that it finds goes to the context's ledger.
TypedBody typeBody(Context &C);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_TYPINGS_BODY_H
