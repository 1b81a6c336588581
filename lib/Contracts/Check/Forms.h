//===- Forms.h - The cases of a function's claim ----------------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_FORMS_H
#define FJCHECK_CONTRACTS_CHECK_FORMS_H

#include "Contracts/Check/Bearers.h"
#include "Contracts/Check/Claim.h"

namespace fjcheck {

/// A conjunct, or an instance of one, with a type for every parameter.
struct ClaimForm {
  llvm::SmallVector<TypeRef> Params;
  TypeRef Result;
  /// Null for a form that follows from the others.
  TypeRef Conjunct;
  /// The result, with those of the forms that cover this one.
  TypeRef Promised;
};

/// Narrower forms come first. In those of a generic claim, the nth variable has
/// the class of the nth of its `bearersIn`.
std::vector<ClaimForm> formsOf(Scope &Names, const Claim &C);

/// The type of the callback of \p Of in those forms.
TypeRef callbackOf(Scope &Names, const Claim &C, const Bearer &Of);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_FORMS_H
