//===- Closures.h - What a std::function points to --------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_LIBRARY_MODELS_CLOSURES_H
#define FJCHECK_LOWER_LIBRARY_MODELS_CLOSURES_H

#include "Lower/Decls/Unit.h"

namespace fjcheck::lowering {

/// The base of the closures that a `std::function<Signature>` may hold.
ClassId callableClass(Unit &U, QualType Signature);

/// A member function, with no parameters yet, of a class that a model makes up.
Function methodPrototype(Unit &U, llvm::StringRef Name, ClassId Owner);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_LIBRARY_MODELS_CLOSURES_H
