//===- Claim.h - A type that an entity is said to have ----------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_CLAIM_H
#define FJCHECK_CONTRACTS_CHECK_CLAIM_H

#include "Contracts/Check/Scope.h"
#include "Infer/Program/IntSet.h"

namespace fjcheck {

/// The calls that pass one of Values for an integer parameter.
struct CallFilter {
  unsigned Parameter = 0;
  IntSet Values;
};

/// What a signature or a clause says of a function or a field.
struct Claim {
  enum Use : uint8_t {
    /// Some conjunct must accept each call.
    ChecksCalls = 1,
    /// The body must meet each conjunct, or each store the field's type.
    ChecksBody = 2,
    /// Callers see the conjunct's result, and loads the field's type.
    Promises = 4,
    /// Unseen callers keep to the conjuncts.
    Guards = 8,
    /// A witness may start from what a conjunct says of an argument.
    Accuses = 16,
    Everything = 31,
  };

  FunctionId Function;
  FieldId Field;
  /// For a function, arrows over its `writtenParameters`.
  TypeRef Type = nullptr;
  unsigned Uses = Everything;
  Site::Kind Kind = Site::Kind::Signature;
  /// Where the signature is written, or the cast that a contract is there for.
  Location Origin;
  /// The promises of a group are kept or withdrawn together.
  unsigned Group = 0;
  /// It only repeats the claim on a function that this one overrides.
  bool IsInherited = false;
  /// Its variables take their classes from each call's arguments. Otherwise
  /// they are replaced by each class in turn.
  bool IsGeneric = false;
  /// It says nothing of other calls.
  std::optional<CallFilter> When;
  /// The other casts that an intersection is there for.
  std::vector<Location> OtherOrigins;

  /// The name of its function or field, in quotes.
  std::string subject(const Program &P) const;
  llvm::StringRef source() const {
    return Kind == Site::Kind::Contract ? "contract" : "signature";
  }
};

unsigned firstFreeGroup(llvm::ArrayRef<Claim> All);

/// Appends \p Root, and a copy for each function that overrides its own.
void addWithOverriders(std::vector<Claim> &All, const Scope &Names,
                       const Claim &Root);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_CLAIM_H
