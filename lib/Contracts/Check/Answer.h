//===- Answer.h - How a client fares against a library ----------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_ANSWER_H
#define FJCHECK_CONTRACTS_CHECK_ANSWER_H

#include "Contracts/Format/Contract.h"
#include "llvm/ADT/Twine.h"

namespace fjcheck {

struct ContractAnswer {
  std::string Path;
  Agreement Result = Agreement::Accepted;
  /// Why it is not accepted.
  std::vector<std::string> Reasons;

  void note(Agreement Found, const llvm::Twine &Reason) {
    Result = std::max(Result, Found);
    if (std::string Text = Reason.str(); !llvm::is_contained(Reasons, Text))
      Reasons.push_back(std::move(Text));
  }
  /// The client calls \p Function, which has a `residual` clause.
  void noteResidual(llvm::StringRef Function, llvm::StringRef Reason) {
    note(Agreement::Residual,
         "'" + Function + "' reaches a cast that no clause covers: " + Reason);
  }
};

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_ANSWER_H
