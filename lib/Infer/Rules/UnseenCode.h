//===- UnseenCode.h - What unseen code may do -------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_RULES_UNSEENCODE_H
#define FJCHECK_INFER_RULES_UNSEENCODE_H

#include "Infer/Rules/Context.h"

namespace fjcheck::typing {

/// Whether the typings must allow a call of \p F with any arguments.
bool isStart(const World &W, FunctionId F);

/// Types such a call.
void typeEntry(Universe &All, Ledger &Claims, FunctionId F);

/// Types the tags and answers that no seen instruction gives an object.
void typeUnseenStores(Universe &All, Ledger &Claims);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_UNSEENCODE_H
