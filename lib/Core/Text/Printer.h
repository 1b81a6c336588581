//===- Printer.h - Core as text ---------------------------------*- C++ -*-===//

#ifndef FJCHECK_CORE_TEXT_PRINTER_H
#define FJCHECK_CORE_TEXT_PRINTER_H

#include "Core/Program.h"
#include "llvm/Support/raw_ostream.h"

namespace fjcheck {

constexpr unsigned CoreTextVersion = 2;

/// Prints all of \p P in the extended syntax, which `parseCore` reads back.
void print(const Program &P, llvm::raw_ostream &OS);

/// Prints one function to `dbgs()`.
LLVM_DUMP_METHOD void dump(const Program &P, FunctionId F);

} // namespace fjcheck

#endif // FJCHECK_CORE_TEXT_PRINTER_H
