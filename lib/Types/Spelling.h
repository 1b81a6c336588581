//===- Spelling.h - The words of the type language --------------*- C++ -*-===//
//
// Each function gives the length in bytes of what starts the text, or else 0.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_TYPES_SPELLING_H
#define FJCHECK_TYPES_SPELLING_H

#include "llvm/ADT/StringRef.h"

namespace fjcheck::spelling {

/// Letters, digits, `_`, `$` and the characters beyond ASCII that are not
/// symbols of the language. It does not start with a digit.
size_t identifier(llvm::StringRef Text);
/// `α`, `φ1` or `σ'`: a type variable that needs no quote.
size_t greekVariable(llvm::StringRef Text);
/// A class that needs no backquotes, such as `ns::Map<int, ns::Key>::Node`.
size_t className(llvm::StringRef Text);

} // namespace fjcheck::spelling

#endif // FJCHECK_TYPES_SPELLING_H
