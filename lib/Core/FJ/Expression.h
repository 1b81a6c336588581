//===- Expression.h - Recovers a body's expression --------------*- C++ -*-===//

#ifndef FJCHECK_CORE_FJ_EXPRESSION_H
#define FJCHECK_CORE_FJ_EXPRESSION_H

#include "Core/Program.h"
#include "llvm/ADT/DenseMap.h"
#include <optional>
#include <set>

namespace fjcheck {

/// What things are called in plain FJ¢. What has no name cannot be said in it.
struct PlainNames {
  llvm::DenseMap<ClassId, std::string> Classes;
  /// All of a class's fields, the inherited first.
  llvm::DenseMap<ClassId, std::vector<FieldId>> Layouts;
  llvm::DenseMap<FieldId, std::string> Fields;
  llvm::DenseMap<SelectorId, std::string> Selectors;
  /// Those that a plain call reaches, whatever the receiver's class.
  llvm::DenseMap<FunctionId, std::string> Functions;
  /// The sizes of the tuples that stand for runs of statements.
  std::set<size_t> Sequences;

  /// Free functions are its methods, and tuples are named after it.
  static constexpr llvm::StringLiteral Global = "$Global",
                                       Sequence = "$Sequence";
};

/// The expression that \p F returns, in which its parameters are \p Params.
/// Locals are replaced by their values and constructors by `new`.
std::optional<std::string>
recoverExpression(const Program &P, PlainNames &Names, const Function &F,
                  llvm::ArrayRef<std::string> Params);

/// Whether \p F is a destructor that only calls others like it.
bool isIdleDestructor(const Program &P, const Function &F);

} // namespace fjcheck

#endif // FJCHECK_CORE_FJ_EXPRESSION_H
