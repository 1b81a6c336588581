//===- Printer.h - Writes FJ¢ -----------------------------------*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_PRINTER_H
#define FJCHECK_CALCULUS_PRINTER_H

#include "Calculus/ClassTable.h"
#include <string>

namespace fjcheck::fj {

/// \p E as the parser reads it. Terms share subterms and may be vast, so the
/// text ends in `...` once it passes \p Limit bytes.
std::string toString(TermRef E, size_t Limit = 1000000);
/// \p E in quotes, short enough for a message.
std::string quote(TermRef E);
/// \p T in quotes, or a few words if it is vast.
std::string quote(TypeRef T);
/// \p T, or a few words if it is vast.
std::string abridge(TypeRef T);

/// A whole .fj file. \p Main may be null.
std::string toString(llvm::ArrayRef<ClassDefinition> Classes, TermRef Main);

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_PRINTER_H
