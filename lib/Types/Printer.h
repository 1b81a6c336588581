//===- Printer.h - Writes the type language ---------------------*- C++ -*-===//

#ifndef FJCHECK_TYPES_PRINTER_H
#define FJCHECK_TYPES_PRINTER_H

#include "Types/Type.h"
#include "llvm/Support/raw_ostream.h"
#include <string>

namespace fjcheck {

/// Writes the closed type \p T so that parseType gives it back.
llvm::raw_ostream &operator<<(llvm::raw_ostream &OS, const Type &T);
std::string toString(TypeRef T);

} // namespace fjcheck

#endif // FJCHECK_TYPES_PRINTER_H
