//===- Library.h - A library, judged under assumptions ----------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_EXPORT_LIBRARY_H
#define FJCHECK_CONTRACTS_EXPORT_LIBRARY_H

#include "Contracts/Check/Claims.h"
#include "Contracts/Export/Assumptions.h"

namespace fjcheck {

/// Whether \p F has an entry in its program's contract.
bool isExported(const Scope &Names, FunctionId F);

/// Adds a function by which a client may store anything in \p Fields, and in
/// the cells that they lead to.
void addUnseenWriter(Program &P, llvm::ArrayRef<FieldId> Fields);

/// A copy of the program, judged with its signatures and some assumptions. A
/// client may set its globals.
class JudgedLibrary {
public:
  JudgedLibrary(Scope &Names, llvm::ArrayRef<Assumption> Assumed,
                const InferOptions &Options);

  const Site &site(const Judgement &J) const {
    return *siteOf(P, J.Function, *J.At);
  }
  /// The user's casts that depend on other code, or are not proved at all.
  auto doubted() const {
    return llvm::make_filter_range(
        Found.Judgements, [this](const Judgement &J) {
          return J.At->Op == Opcode::Cast && J.Result != Verdict::Safe &&
                 !Imposed.obligationOf(J) && !P[J.Function].InSystemHeader;
        });
  }
  /// The typings among the classes and stores seen.
  TypedProgram &typings() const { return *Imposed.typings(); }

  Program P;
  Claims Imposed;
  Inference Found;
};

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_EXPORT_LIBRARY_H
