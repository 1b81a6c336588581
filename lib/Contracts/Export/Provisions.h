//===- Provisions.h - What a function's arrows give -------------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_EXPORT_PROVISIONS_H
#define FJCHECK_CONTRACTS_EXPORT_PROVISIONS_H

#include "Contracts/Export/Phrases.h"

namespace fjcheck {

/// The arrows that say more of the result of \p F than its declaration does.
/// \p Open is typed in an open world, so they hold whatever clients do.
llvm::SmallVector<TypeRef> providedBy(Scope &Names, TypedProgram &Open,
                                      FunctionId F);

/// What the constructor \p F leaves for good in its fields, or null.
TypeRef initializedBy(Scope &Names, TypedProgram &Open, FunctionId F);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_EXPORT_PROVISIONS_H
