//===- CrashNote.h - Names a function in a crash trace ----------*- C++ -*-===//

#ifndef FJCHECK_SUPPORT_CRASHNOTE_H
#define FJCHECK_SUPPORT_CRASHNOTE_H

#include "llvm/Support/PrettyStackTrace.h"
#include "llvm/Support/raw_ostream.h"

namespace fjcheck {

/// \p Describe gives the name, and runs only after a crash.
template <typename Fn> class CrashNote : public llvm::PrettyStackTraceEntry {
public:
  explicit CrashNote(Fn Describe) : Describe(Describe) {}
  void print(llvm::raw_ostream &OS) const override {
    OS << "fjcheck: while analysing '" << Describe() << "'\n";
  }

private:
  Fn Describe;
};

} // namespace fjcheck

#endif // FJCHECK_SUPPORT_CRASHNOTE_H
