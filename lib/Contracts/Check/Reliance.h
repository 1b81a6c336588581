//===- Reliance.h - Which verdicts rest on which promises -------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_RELIANCE_H
#define FJCHECK_CONTRACTS_CHECK_RELIANCE_H

#include "Contracts/Check/Claims.h"

namespace fjcheck {

/// Adds to each of \p All the promises that it takes on trust. \p NameOf is
/// empty for a group that needs none, as all that could break it is checked.
void nameTrusted(Claims &Imposed, llvm::MutableArrayRef<Judgement> All,
                 const InferOptions &Options,
                 llvm::function_ref<std::string(unsigned Group)> NameOf);

/// Where a withdrawn promise would have proved one of \p All, points its doubt
/// at the store or the body for which the promise was withdrawn.
void blameLapses(const Program &P, Claims &Imposed,
                 llvm::MutableArrayRef<Judgement> All,
                 const InferOptions &Options);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_RELIANCE_H
