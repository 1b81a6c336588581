//===- Synthesis.h - Entities that no declaration stands for ----*- C++ -*-===//

#ifndef FJCHECK_LOWER_DECLS_SYNTHESIS_H
#define FJCHECK_LOWER_DECLS_SYNTHESIS_H

#include "Lower/Decls/Unit.h"

namespace fjcheck::lowering {

ClassId synthesizeClass(Unit &U, const llvm::Twine &Key, Class Prototype);

/// Also lists the field in its owner, if it has one.
FieldId synthesizeField(Unit &U, const llvm::Twine &Key, Field Prototype);

/// \p Write runs later, and the function returns where it leaves off.
FunctionId synthesizeFunction(Unit &U, const llvm::Twine &Key,
                              Function Prototype, BodyWriter Write);

void writeBody(Unit &U, FunctionId Id, const BodyWriter &Write);

/// A function that takes one scalar, and exists for its effects alone.
FunctionId effectsOf(Unit &U, const llvm::Twine &Name, QualType For,
                     ValueType Param, BodyWriter Write);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_DECLS_SYNTHESIS_H
