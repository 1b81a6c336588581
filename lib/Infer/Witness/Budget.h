//===- Budget.h - How a search shares out its steps -------------*- C++ -*-===//
//
// Each site has an account, from which it pays for the runs of its callers.
// Some runs get a grant on top of that.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_WITNESS_BUDGET_H
#define FJCHECK_INFER_WITNESS_BUDGET_H

#include "Infer/Program/World.h"

namespace fjcheck {

class SearchBudget {
public:
  /// A site, or a function that is run for its own sake.
  using Payer = const void *;
  enum class Grant : uint8_t {
    None,
    Holder,  ///< The first run of the function that holds a site, or that of a
             ///< large program.
    Creator, ///< A run that has a wrong object at hand.
    Whole,   ///< The run of a program that it can see all of.
  };

  explicit SearchBudget(const World &W) : W(W) {}

  /// A candidate is less likely to be at fault than a site, and gets less.
  void addCandidate(Payer P);
  bool canPay(Payer P) const { return balance(P) != 0; }
  /// Whether \p P may be left open for that many more callers. A site that can
  /// pay for no more runs still goes a short way, since `main` has a grant.
  bool handOn(Payer P, size_t Callers);
  /// Creator the first time, and then None.
  Grant asCreator(FunctionId F) {
    return Creators.insert(F).second ? Grant::Creator : Grant::None;
  }

  /// The most steps that a run of \p F may take.
  uint64_t limit(FunctionId F, llvm::ArrayRef<Payer> Payers, Grant Extra) const;
  void charge(llvm::ArrayRef<Payer> Payers, uint64_t Steps);

private:
  struct Account {
    uint64_t Spent = 0;
    /// The callers that it has gone to since it was spent.
    size_t Overdraft = 0;
  };
  uint64_t balance(Payer P) const;

  const World &W;
  llvm::DenseMap<Payer, Account> Accounts;
  llvm::DenseSet<FunctionId> Creators;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_BUDGET_H
