//===- Dump.h - Environments and typings, for debugging ---------*- C++ -*-===//

#ifndef FJCHECK_INFER_RULES_DUMP_H
#define FJCHECK_INFER_RULES_DUMP_H

#include "Infer/Rules/Context.h"

namespace fjcheck::typing {

LLVM_DUMP_METHOD void dump(Universe &All, const Environment &E);
/// The parameters and arrows of \p F, as the rules see them.
LLVM_DUMP_METHOD void dump(Universe &All, FunctionId F);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_DUMP_H
