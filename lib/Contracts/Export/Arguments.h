//===- Arguments.h - What is passed to other code ---------------*- C++ -*-===//
//
// The typings keep what gets to each cast, but not what a function without a
// body is given. So a cast that cannot fail is put before each such call.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CONTRACTS_EXPORT_ARGUMENTS_H
#define FJCHECK_CONTRACTS_EXPORT_ARGUMENTS_H

#include "Contracts/Export/Phrases.h"

namespace fjcheck {

class ArgumentProbes {
public:
  /// Adds the casts to \p Copy, for each call that may go to one of \p Imports.
  ArgumentProbes(Program &Copy, Scope &Names,
                 llvm::ArrayRef<FunctionId> Imports);

  /// An arrow for each kind of call of \p Import, or null if they say nothing.
  /// \p Open is the copy, typed in an open world.
  TypeRef passedTo(FunctionId Import, TypedProgram &Open) const;

private:
  /// Either the cast that sees the argument, or its type.
  struct Argument {
    const Instr *Probe = nullptr;
    TypeRef Known = nullptr;
  };
  using Call = llvm::SmallVector<Argument, 4>;

  llvm::SmallVector<FunctionId, 1> importsNamedBy(const Instr &I) const;
  void probe(Function &F);
  /// Empty if no execution makes the call.
  llvm::SmallVector<TypeRef> typesOf(const Call &Made, const Function &Callee,
                                     TypedProgram &Open) const;

  Scope &Names;
  llvm::DenseMap<FunctionId, std::vector<Call>> Calls;
  /// The imports that may be called through a pointer.
  llvm::DenseSet<FunctionId> PointedTo;
};

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_EXPORT_ARGUMENTS_H
