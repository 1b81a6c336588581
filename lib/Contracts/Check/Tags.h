//===- Tags.h - The tags of a hierarchy, as types ---------------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_TAGS_H
#define FJCHECK_CONTRACTS_CHECK_TAGS_H

#include "Contracts/Check/Scope.h"
#include "Infer/Program/World.h"

namespace fjcheck {

/// The integer fields of \p C, and the virtual functions that give an integer
/// and take nothing. The typings say which of them tell classes apart.
llvm::SmallVector<TagKey> possibleTags(const Scope &Names, ClassId C);

ValueType declaredType(const Scope &Names, TagKey Key);

/// The union of \p Values, of which there are few.
TypeRef unionOf(TypeContext &Types, const IntSet &Values);

/// What \p Key is in the objects of \p Classes; null unless it has few values.
TypeRef tagType(Scope &Names, World &W, TagKey Key, ClassSet Classes);

/// Whether no other of \p All has a value that one of \p Right has.
bool tellsApart(TagTable &Table, ClassSet Right, ClassSet All);

/// Whether asking an object of \p Classes for \p Key changes nothing.
bool isPure(World &W, TagKey Key, ClassSet Classes);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_TAGS_H
