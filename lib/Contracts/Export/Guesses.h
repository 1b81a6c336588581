//===- Guesses.h - Types that a contract might state ------------*- C++ -*-===//
//
// Except for what a constructor stores, these are only guesses: a contract
// states those that are then proved in an open world.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CONTRACTS_EXPORT_GUESSES_H
#define FJCHECK_CONTRACTS_EXPORT_GUESSES_H

#include "Contracts/Check/Subclasses.h"
#include "Infer/Witness/Typing.h"

namespace fjcheck {

/// `(omega, ..) -> Result` for \p F, with \p Param as the type of one
/// parameter.
TypeRef arrowFor(Scope &Names, FunctionId F, TypeRef Result,
                 std::optional<unsigned> Position = {},
                 TypeRef Param = nullptr);

/// The arrow that says \p R.
TypeRef arrowFor(Scope &Names, const Requirement &R);

/// Whether an object of the declared class could meet \p R. If not, the cast
/// reuses its storage, which is no business of the caller's.
bool canBeMet(const Scope &Names, const Requirement &R);

/// For each kind of call of \p F, some arrows to try, the sharpest first.
std::vector<llvm::SmallVector<TypeRef, 2>>
guessResults(Scope &Names, Typings &Engine, FunctionId F);

/// What \p Cast needs of the virtual function whose result it takes, if it
/// does.
std::optional<Requirement> guessFromCast(const Scope &Names, const Function &F,
                                         const Instr &Cast);

/// What \p F requires of the callbacks among its parameters, and where.
llvm::SmallVector<std::pair<TypeRef, Location>, 1> guessCallbacks(Scope &Names,
                                                                  FunctionId F);

/// What the constructor \p F is certain to leave in its fields, or null.
TypeRef initializedBy(Scope &Names, const ClosedFacts &Facts, FunctionId F);

/// The constant that the virtual function \p F does nothing but return, or
/// null.
TypeRef constantOf(Scope &Names, FunctionId F);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_EXPORT_GUESSES_H
