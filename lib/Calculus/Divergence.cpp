//===- Divergence.cpp - Witnesses that reduction never ends ---------------===//

#include "Calculus/Divergence.h"
#include "Calculus/Printer.h"
#include "Calculus/Reduction.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace fjcheck::fj {
namespace {

/// Head reduction that also normalises the operands of each call where that is
/// cheap. Otherwise δδ would never repeat: its argument only grows.
class LoopFinder {
public:
  explicit LoopFinder(Context &Ctx) : Ctx(Ctx) {}

  TermRef Loop = nullptr;

  /// Null if the search stops.
  TermRef head(TermRef E) {
    size_t Outer = Pending.size();
    while (E && Steps.spend()) {
      for (size_t I = 0; E && I < E->needed().size(); ++I) {
        TermRef Operand = head(E->Operands[I]);
        E = Operand ? Ctx.Terms.withOperand(E, I, Operand) : nullptr;
      }
      if (!E || !E->isRedex())
        break;
      if (E->Is == Form::Call) {
        E = simplifyOperands(E);
        if (!Pending.insert(E->Plain)) {
          Loop = E;
          return nullptr;
        }
      }
      E = contract(Ctx, E);
    }
    while (Pending.size() > Outer)
      Pending.pop_back();
    return Steps.isSpent() ? nullptr : E;
  }

  bool normalise(TermRef E) {
    if (E->Data)
      return true;
    E = head(E);
    return E && all_of(E->Operands,
                       [&](TermRef Operand) { return normalise(Operand); });
  }

private:
  TermRef simplifyOperands(TermRef Call) {
    constexpr uint64_t Cheap = 50;
    for (auto [I, Operand] : enumerate(Call->Operands)) {
      Reducer Attempt(Ctx, Cheap);
      TermRef Simpler = Attempt.normalOrder(Operand);
      if (!Attempt.stopped())
        Call = Ctx.Terms.withOperand(Call, I, Simpler);
    }
    return Call;
  }

  Context &Ctx;
  Fuel Steps{2000};
  /// The calls whose head normal forms are being sought.
  SetVector<TermRef> Pending;
};

} // namespace

TermRef findHeadLoop(Context &Ctx, TermRef E) {
  LoopFinder Finder(Ctx);
  Finder.head(E);
  return Finder.Loop;
}

TermRef findNormalLoop(Context &Ctx, TermRef E) {
  LoopFinder Finder(Ctx);
  Finder.normalise(E);
  return Finder.Loop;
}

std::string explainLoop(TermRef Call) {
  return quote(Call) + " has no head normal form: it needs its own result";
}

} // namespace fjcheck::fj
