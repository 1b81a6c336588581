//===- SignatureText.h - Requirements, as signatures to paste ---*- C++ -*-===//

#ifndef FJCHECK_REMEDIES_SIGNATURETEXT_H
#define FJCHECK_REMEDIES_SIGNATURETEXT_H

#include "Contracts/Check/Scope.h"
#include "Infer/Program/Judgement.h"
#include "Remedies/Remedy.h"

namespace fjcheck {

/// Gives \p Out one signature for each function and field that \p Needed names.
void writeSignatures(Scope &Names, llvm::ArrayRef<Requirement> Needed,
                     Remedy &Out);

} // namespace fjcheck

#endif // FJCHECK_REMEDIES_SIGNATURETEXT_H
