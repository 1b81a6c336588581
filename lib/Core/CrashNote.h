//===- CrashNote.h - Names a function in a crash trace ----------*- C++ -*-===//

#ifndef FJCHECK_CORE_CRASHNOTE_H
#define FJCHECK_CORE_CRASHNOTE_H

#include "Core/Program.h"
#include "llvm/Support/PrettyStackTrace.h"
#include "llvm/Support/raw_ostream.h"

namespace fjcheck {

class CrashNote : public llvm::PrettyStackTraceEntry {
public:
  CrashNote(const Program &P, FunctionId F) : P(P), F(F) {}
  void print(llvm::raw_ostream &OS) const override {
    OS << "fjcheck: while analysing '" << P.qualifiedName(F) << "'\n";
  }

private:
  const Program &P;
  FunctionId F;
};

} // namespace fjcheck

#endif // FJCHECK_CORE_CRASHNOTE_H
