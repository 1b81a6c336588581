//===- Explain.h - Reasons and notes, in the user's names -------*- C++ -*-===//

#ifndef FJCHECK_INFER_WITNESS_EXPLAIN_H
#define FJCHECK_INFER_WITNESS_EXPLAIN_H

#include "Infer/Executor/Provenance.h"

namespace fjcheck {

/// The way of the operand of \p A, a \p C, from its creation.
std::vector<Step> route(const Executor &T, const Arrival &A, ClassId C);

/// Adds the calls that lead to \p In, unless \p Path shows them already.
void addCalls(const Executor &T, ContextId In, std::vector<Step> &Path);

/// Whether an object is a parameter of the root or, unless \p Directly, is
/// reached from one or from a global.
bool comesFromCaller(const Executor &T, OriginId O, bool Directly);

/// Whether an explicit type is all that is known of an object.
bool isPromised(const Executor &T, OriginId O);

std::string proof(World &W, const Arrival &A, ClassId To);
std::string accusation(const Program &P, const Witness &Example, ClassId To);

/// The verdict, Required or Unknown, on an operand that is not proved to be a
/// \p To. It may have failed an earlier cast, or be wrong for no certain
/// reason.
Judgement doubt(const Executor &T, const Arrival &A, ClassId To,
                bool FailedBefore, bool IsWrong);

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_EXPLAIN_H
