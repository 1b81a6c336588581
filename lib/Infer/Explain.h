//===- Explain.h - Reasons and notes, in the user's names -------*- C++ -*-===//

#ifndef FJCHECK_INFER_EXPLAIN_H
#define FJCHECK_INFER_EXPLAIN_H

#include "Infer/Judgement.h"
#include "Infer/Typer.h"

namespace fjcheck {

/// \p Loc if the user wrote it, or else the call that leads there.
Location usersLocation(const Typer &T, Location Loc, ContextId In);

/// The way of the operand of \p A, a \p C, from its creation.
std::vector<Step> route(const Typer &T, const Arrival &A, ClassId C);

/// Adds the calls that lead to \p In, unless \p Path shows them already.
void addCalls(const Typer &T, ContextId In, std::vector<Step> &Path);

/// Whether an object is a parameter of the root or, unless \p Directly, is
/// reached from one or from a global.
bool comesFromCaller(const Typer &T, OriginId O, bool Directly);

/// Whether an explicit type is all that is known of an object.
bool isPromised(const Typer &T, OriginId O);

std::string proof(World &W, const Arrival &A, ClassId To);
std::string accusation(const Program &P, const Witness &Proof, ClassId To);

/// What unseen code would have to promise for \p O to be a \p To, if that can
/// be said.
std::optional<Requirement> requirement(const Typer &T, OriginId O, ClassId To);

/// The verdict, Required or Unknown, on an operand that is not proved to be a
/// \p To. It may have failed an earlier cast, or be wrong for no certain
/// reason.
Judgement doubt(const Typer &T, const Arrival &A, ClassId To, bool FailedBefore,
                bool IsWrong);

} // namespace fjcheck

#endif // FJCHECK_INFER_EXPLAIN_H
