//===- Casts.h - Conversions ------------------------------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_BODY_CASTS_H
#define FJCHECK_LOWER_BODY_CASTS_H

#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

/// Converts between integer types, or from any scalar to bool.
RegId convertScalar(Emitter &Out, RegId Value, QualType From, QualType To);

/// Converts a pointer to \p From into a pointer to its base \p To.
RegId upcast(Emitter &Out, RegId Pointer, QualType From, QualType To);

/// Converts a pointer to \p From, a class or void, into one to the class
/// \p To, with a site at \p Spelling.
RegId downcast(Emitter &Out, RegId Pointer, QualType From, QualType To,
               const Expr *Spelling, Opcode Op = Opcode::Cast);

/// Applies \p E to \p Pointer, its operand or the address of that.
RegId castPointer(Emitter &Out, const clang::CastExpr *E, RegId Pointer);

/// Converts a pointer to \p From into a `void *`.
RegId eraseClass(Emitter &Out, RegId Pointer, QualType From);

LValue emitCast(Emitter &Out, const clang::CastExpr *E);
RegId reinterpret(Emitter &Out, RegId Pointer, QualType From, QualType To,
                  const Expr *E, const Expr *Operand);

/// The value of the glvalue \p E, without taking an address if that can be.
RegId readValue(Emitter &Out, const Expr *E);

RegId pun(Emitter &Out, RegId Pointer, QualType From, QualType To);

/// Whether \p S may give a site. Arithmetic conversions cannot.
bool mayBeSite(const Stmt *S);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_CASTS_H
