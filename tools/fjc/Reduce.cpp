//===- Reduce.cpp - fjc run and fjc approx --------------------------------===//

#include "Calculus/Approximant.h"
#include "Calculus/Divergence.h"
#include "Calculus/Printer.h"
#include "Calculus/Reduction.h"
#include "Commands.h"
#include "Options.h"

using namespace llvm;
using namespace fjcheck::fj;

namespace fjc {

Status run(Input &In) {
  if (!In.requireExpression())
    return Status::BadInput;
  Reducer Reduce(In.Ctx, options::Fuel);
  if (options::Trace) {
    outs() << toString(In.Main) << '\n';
    Reduce.Trace = [](TermRef E) { outs() << "-> " << toString(E) << '\n'; };
  }
  TermRef Result =
      options::Eager ? Reduce.eager(In.Main) : Reduce.normalOrder(In.Main);
  if (TermRef Stuck = Reduce.stuck()) {
    outs() << "stuck: " << toString(Result) << '\n';
    In.report(Stuck->Offset, "error", explainStuck(Stuck));
    return Status::No;
  }
  if (Reduce.outOfFuel()) {
    Status Answer =
        announce(Decision::undecided("out of fuel at " + quote(Result)));
    if (TermRef Loop = findNormalLoop(In.Ctx, In.Main))
      In.report(Loop->Offset, "note", explainLoop(Loop));
    return Answer;
  }
  if (!options::Trace)
    outs() << toString(Result) << '\n';
  return Status::Yes;
}

Status approx(Input &In) {
  if (!In.requireExpression())
    return Status::BadInput;
  unsigned Deepest = options::Depth.getNumOccurrences() ? options::Depth : 5;
  TermRef Last = nullptr;
  for (unsigned Depth = 0; Depth <= Deepest; ++Depth) {
    auto [A, Exact] = approximate(In.Ctx, In.Main, Depth, options::Fuel);
    if (A != Last)
      outs() << toString(A) << '\n';
    if (!Exact)
      return announce(
          Decision::undecided("out of fuel at depth " + std::to_string(Depth)));
    if (std::exchange(Last, A) == A)
      break;
  }
  return Status::Yes;
}

} // namespace fjc
