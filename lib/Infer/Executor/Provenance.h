//===- Provenance.h - Where an object of a run came from --------*- C++ -*-===//

#ifndef FJCHECK_INFER_EXECUTOR_PROVENANCE_H
#define FJCHECK_INFER_EXECUTOR_PROVENANCE_H

#include "Infer/Executor/Executor.h"
#include "Infer/Program/Judgement.h"

namespace fjcheck {

/// Whether the user wrote \p F.
bool isUsers(const Program &P, FunctionId F);

/// \p Loc if the user wrote it, or else the call that leads there.
Location usersLocation(const Executor &T, Location Loc, ContextId In);

/// What unseen code would have to promise for \p O to be a \p To, if that can
/// be said.
std::optional<Requirement> requirement(const Executor &T, OriginId O,
                                       ClassId To);

} // namespace fjcheck

#endif // FJCHECK_INFER_EXECUTOR_PROVENANCE_H
