//===- Dump.h - States as text, and their invariants ------------*- C++ -*-===//

#ifndef FJCHECK_INFER_STATES_DUMP_H
#define FJCHECK_INFER_STATES_DUMP_H

#include "Infer/States/Scalars.h"

namespace fjcheck {

/// Prints the registers and the heap of \p S, an object a line.
void print(const Program &P, Scalars &Symbols, const State &S,
           llvm::raw_ostream &OS);
LLVM_DUMP_METHOD void dump(const Program &P, Scalars &Symbols, const State &S);

/// Whether no pointer leads out of the heap, the cells are in order,
/// and all that an escaped object leads to has escaped too.
bool isWellFormed(const State &S);

} // namespace fjcheck

#endif // FJCHECK_INFER_STATES_DUMP_H
