//===- Infer.h - The engine's entry point -----------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_INFER_H
#define FJCHECK_INFER_INFER_H

#include "Infer/Program/Judgement.h"
#include "Infer/Program/Options.h"

namespace fjcheck {

struct TypedProgram;

/// Judges every site of \p P. The result points into \p P.
Inference infer(const Program &P, const InferOptions &Options);
/// The same for a caller that keeps the typings, which are of a closed world.
Inference infer(TypedProgram &Typed);

} // namespace fjcheck

#endif // FJCHECK_INFER_INFER_H
