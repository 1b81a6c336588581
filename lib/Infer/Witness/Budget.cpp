//===- Budget.cpp - How a search shares out its steps ---------------------===//

#include "Infer/Witness/Budget.h"

using namespace llvm;

namespace fjcheck {

/// The budget of steps is worth this many accounts.
static constexpr unsigned WholeWorth = 96;
/// What each Grant is worth.
static constexpr unsigned GrantWorth[] = {0, 3, 24, WholeWorth};
/// When only faults are wanted, the most that a run is worth.
static constexpr unsigned QuickWorth = 6;
static constexpr unsigned MaxOverdraft = 32;

static uint64_t stepsWorth(const World &W, unsigned Accounts) {
  return uint64_t{W.Options.Budget.Steps} * Accounts / WholeWorth;
}

uint64_t SearchBudget::balance(Payer P) const {
  uint64_t Opening = stepsWorth(W, 1);
  return Opening - std::min(Opening, Accounts.lookup(P).Spent);
}

void SearchBudget::addCandidate(Payer P) {
  Accounts[P].Spent = stepsWorth(W, 1) * 3 / 4;
}

bool SearchBudget::handOn(Payer P, size_t Callers) {
  return canPay(P) ||
         (W.hasMain() && (Accounts[P].Overdraft += Callers) <= MaxOverdraft);
}

uint64_t SearchBudget::limit(FunctionId F, ArrayRef<Payer> Payers,
                             Grant Extra) const {
  // A run may always cost a few times what its own body does.
  uint64_t Own = 8 * uint64_t{W.U[F].Size};
  uint64_t Steps = stepsWorth(W, GrantWorth[static_cast<size_t>(Extra)]);
  for (Payer P : Payers)
    Steps += balance(P);
  if (Extra == Grant::Holder)
    Steps += Own;
  if (W.Options.OnlyFaults && Extra != Grant::Whole)
    Steps = std::min(Steps, stepsWorth(W, QuickWorth));
  return std::min(Own + Steps, stepsWorth(W, WholeWorth));
}

void SearchBudget::charge(ArrayRef<Payer> Payers, uint64_t Steps) {
  for (Payer P : Payers)
    Accounts[P].Spent += divideCeil(Steps, Payers.size());
}

} // namespace fjcheck
