//===- Constructs.h - Opaque values that the engine knows -------*- C++ -*-===//
//
// These are the strings of Opaque instructions. No proof rests on them, but the
// search for a witness sees through them.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CORE_CONSTRUCTS_H
#define FJCHECK_CORE_CONSTRUCTS_H

#include "llvm/ADT/StringRef.h"

namespace fjcheck {

/// The operand, as an integer if it is a pointer and as a pointer if not.
inline constexpr llvm::StringLiteral RoundTrip = "integer round trip";

/// The characters of the string that the operand points to.
inline constexpr llvm::StringLiteral StringContents = "contents of a string";

/// Whether a library makes the call that this guards. In truth it does so
/// later, and perhaps on another thread.
inline constexpr llvm::StringLiteral DeferredCall = "deferred call";

} // namespace fjcheck

#endif // FJCHECK_CORE_CONSTRUCTS_H
