//===- Fuel.h - Limits on work that may not end -----------------*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_FUEL_H
#define FJCHECK_CALCULUS_FUEL_H

#include "Types/Subtyping.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include <string>

namespace fjcheck::fj {

/// Source text that nests deeper is refused.
constexpr unsigned MaxNesting = 1000;
/// A reduction or search that nests deeper gives up. Run it on a large stack.
constexpr unsigned MaxDepth = 100000;

/// Calls \p Work on a stack that has room for MaxDepth levels.
void runOnLargeStack(llvm::function_ref<void()> Work);

class Fuel {
public:
  explicit Fuel(uint64_t Steps) : Left(Steps) {}

  /// Pays for \p Steps, or returns false for good.
  bool spend(uint64_t Steps = 1) {
    Spent |= Steps > Left;
    Left = Spent ? 0 : Left - Steps;
    return !Spent;
  }
  bool isSpent() const { return Spent; }

private:
  uint64_t Left;
  bool Spent = false;
};

/// An answer, and the reason for any but Yes.
struct Decision {
  Answer Result = Answer::Yes;
  std::string Reason;

  static Decision no(std::string Reason) {
    return {Answer::No, std::move(Reason)};
  }
  static Decision undecided(std::string Reason = "out of fuel") {
    return {Answer::Undecided, std::move(Reason)};
  }
  bool isYes() const { return Result == Answer::Yes; }
};

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_FUEL_H
