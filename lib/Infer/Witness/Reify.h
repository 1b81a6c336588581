//===- Reify.h - From an environment's values to types ----------*- C++ -*-===//

#ifndef FJCHECK_INFER_WITNESS_REIFY_H
#define FJCHECK_INFER_WITNESS_REIFY_H

#include "Infer/Executor/Executor.h"
#include "Types/Type.h"

namespace fjcheck {

/// The type of an integer in \p Values that is declared as \p Declared.
TypeRef integerType(TypeContext &Types, const World &W, const IntSet &Values,
                    ValueType Declared);

/// \p Classes, which all derive from \p Bound if that is given.
TypeRef classType(TypeContext &Types, World &W, ClassSet Classes,
                  ClassId Bound);

/// The type of \p V in \p S. An object that was created has its fields too, and
/// one that leads back to itself is folded into a `mu`.
TypeRef reify(TypeContext &Types, Executor &T, const State &S, Value V,
              ValueType Declared);

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_REIFY_H
