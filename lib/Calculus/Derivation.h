//===- Derivation.h - Proofs in the intersection system ---------*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_DERIVATION_H
#define FJCHECK_CALCULUS_DERIVATION_H

#include "Calculus/ClassTable.h"
#include <memory>

namespace fjcheck::fj {

/// The first eight are the system's. The others type what it leaves out, and
/// occur only for terms with casts or primitives.
enum class Rule : uint8_t {
  Var,
  Omega,
  Join,
  Fld,
  Invk,
  Obj,
  NewF,
  NewM,
  Cast,
  Const,
  Op,
  If
};

struct Derivation;
using DerivationRef = std::shared_ptr<const Derivation>;

/// Π ⊢ Subject : Type. The environment is left out, since the root's and the
/// rules determine it.
struct Derivation {
  Rule By;
  TermRef Subject;
  TypeRef Type;
  /// For Join, the members. For NewM, the body and then the object at the type
  /// of `this`. For the others, one for each operand of the subject.
  llvm::SmallVector<DerivationRef, 2> Premises;
};

DerivationRef derive(Rule By, TermRef Subject, TypeRef Type,
                     llvm::ArrayRef<DerivationRef> Premises = {});
/// Rule ω, the only member, or rule JOIN, as the count of \p Members needs.
DerivationRef deriveAll(TypeContext &Types, TermRef Subject,
                        llvm::ArrayRef<DerivationRef> Members);

/// The environment in which the NEWM step \p D types the body of \p M.
Environment bodyEnvironment(const Derivation &D, const MethodDefinition &M);

/// How freely rule ω is used, from the most to the least.
enum class Strength : uint8_t {
  Any,
  OmegaSafe, ///< Only on whole arguments of calls, and branches not taken.
  Strong,    ///< Never.
};
Strength strengthOf(const Derivation &D);

/// 0 for a simple type, odd for an intersection and even for a strict type.
unsigned rankOf(TypeRef T);
/// The greatest rank of a type in \p D.
unsigned rankOf(const Derivation &D);

/// Writes \p D as an indented tree, with conclusions above their premises.
void print(llvm::raw_ostream &OS, const ClassTable &Classes,
           const Derivation &D);

/// The class or primitive that \p T says its values have, or else empty.
llvm::StringRef classNamedBy(TypeRef T);
/// The constant that is the only value of \p T, or null.
TermRef constantOf(TermContext &Terms, TypeRef T);
/// The type of which \p Constant is the only value.
TypeRef typeOfConstant(TypeContext &Types, TermRef Constant);
/// The least type of the operator \p Op on operands of the strict types \p A
/// and \p B, or null if it may be stuck.
TypeRef typeOfOperation(Context &Ctx, llvm::StringRef Op, TypeRef A, TypeRef B);
/// \p T is \p Least, or a primitive type that includes it.
bool widens(Context &Ctx, TypeRef Least, TypeRef T);

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_DERIVATION_H
