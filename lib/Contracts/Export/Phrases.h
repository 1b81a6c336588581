//===- Phrases.h - The types that clauses are made of -----------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_EXPORT_PHRASES_H
#define FJCHECK_CONTRACTS_EXPORT_PHRASES_H

#include "Contracts/Check/Tags.h"
#include "Infer/Typings/TypedProgram.h"

namespace fjcheck {

/// The arrow for \p F, given a type for each of its parameters, written or not.
TypeRef arrowFor(Scope &Names, FunctionId F, llvm::ArrayRef<TypeRef> Params,
                 TypeRef Result);
/// The same, where only one parameter or none is more than `omega`.
TypeRef arrowFor(Scope &Names, FunctionId F, TypeRef Result,
                 std::optional<unsigned> Position = {},
                 TypeRef Param = nullptr);

/// The objects from which \p Path leads to a \p Last.
TypeRef alongPath(Scope &Names, llvm::ArrayRef<FieldId> Path, TypeRef Last);

/// The classes of a value of type \p Is, which may be half-built at one of
/// \p Stages. It is `never` for null, and `omega` if they are not known.
TypeRef classesOf(Scope &Names, TypedProgram &Typed, typing::Type Is,
                  typing::TargetsId Stages, ValueType Declared);

/// A supertype of the union \p T with few cases; `omega` if it would say no
/// more than \p Declared does.
TypeRef concise(Scope &Names, TypeRef T, ValueType Declared);

/// Whether only null could be both an \p A and a \p B, or a part of them.
bool contradict(Scope &Names, TypeRef A, TypeRef B);

/// Whether an object that is declared so could be a \p C. If not, a cast to it
/// reuses the storage, which is no business of other code.
bool mayBe(const Scope &Names, ValueType Declared, ClassId C);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_EXPORT_PHRASES_H
