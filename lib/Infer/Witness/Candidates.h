//===- Candidates.h - Where a fault could have a witness --------*- C++ -*-===//
//
// Cheap tests that spare the running of functions in which nothing can be
// found.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_WITNESS_CANDIDATES_H
#define FJCHECK_INFER_WITNESS_CANDIDATES_H

#include "Infer/Typings/Facts.h"

namespace fjcheck {

/// The functions that make an object which the typings let fail at \p Cast.
std::vector<FunctionId> makersOfWrongObjects(Facts &Known, Place Cast);

/// The wrong classes that the typings let get to \p Cast, where no caller keeps
/// them away.
ClassSet failingClasses(Facts &Known, Place Cast);

/// Whether a creation or a guard could show that \p At, a site of \p F, fails.
bool mayBeAccused(World &W, FunctionId F, const Instr &At);

/// The constructors and destructors that may show their object to a site or
/// send it a pure virtual function.
std::vector<FunctionId> findLifetimeCandidates(World &W);

/// The functions that cannot return without a call that may lead back to them.
std::vector<FunctionId> findRecursionCandidates(World &W);

/// The functions that use a member pointer, a function pointer or an array
/// which may have been converted to a base's type.
std::vector<FunctionId> findVarianceCandidates(World &W);

/// Whether the way in which the typings fail at \p Site leaves room for a
/// witness.
bool mayHaveWitness(Facts &Known, Place Site);

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_CANDIDATES_H
