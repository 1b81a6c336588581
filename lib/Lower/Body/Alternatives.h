//===- Alternatives.h - Claims about what is held ---------------*- C++ -*-===//
//
// Which alternative an `any`, a `variant` or a tagged union holds is told by a
// marker: an object whose class stands for that alternative. So to ask is a
// test of a class, and to take an alternative out is a downcast.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_LOWER_BODY_ALTERNATIVES_H
#define FJCHECK_LOWER_BODY_ALTERNATIVES_H

#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

/// The base of the markers of \p Holder. It is sealed.
ClassId markerBase(Unit &U, const llvm::Twine &Name, QualType Holder,
                   const llvm::Twine &Part = "");
/// A contract knows it as "\p FullName as" its base, by default with its \p
/// Name.
ClassId markerClass(Unit &U, ClassId Base, const llvm::Twine &Key,
                    const llvm::Twine &Name, llvm::StringRef FullName = "");

RegId newMarker(Emitter &Out, ClassId Alternative);
/// Any marker of \p Class, for where the model is not exact.
RegId someMarker(Emitter &Out, ClassId Class, llvm::StringRef Reason);
/// \p Marker if it is an \p Alternative, or else null.
RegId testMarker(Emitter &Out, RegId Marker, ClassId Alternative);

/// Lists \p E as the claim that \p Marker is an \p Alternative.
void claimAlternative(Emitter &Out, RegId Marker, ClassId Alternative,
                      const Expr *E, uint8_t Flags = 0);
/// The same, for an \p E that throws the standard class \p Exception if it is
/// wrong. Returns the marker, as an \p Alternative.
RegId takeOrThrow(Emitter &Out, RegId Marker, ClassId Alternative,
                  const Expr *E, llvm::StringRef Exception);
/// For the call \p E, which gives null unless \p Holder, a pointer, leads to an
/// \p Alternative. \p MarkerOf is given the holder, and \p AddressIn the
/// marker.
RegId takeOrNull(Emitter &Out, RegId Holder, ClassId Alternative, const Expr *E,
                 llvm::function_ref<RegId()> MarkerOf,
                 llvm::function_ref<RegId(RegId)> AddressIn);
/// To use the result of such a call is a claim.
void noteDereference(Emitter &Out, const Expr *Pointer);

/// Whether \p Callee takes an alternative out of an `any` or a `variant`.
bool takesAlternative(const FunctionDecl *Callee);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_ALTERNATIVES_H
