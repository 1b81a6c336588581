//===- OracleTest.cpp - The engine against the reference semantics --------===//

#include "Calculus/Reduction.h"
#include "Calculus/ToCore/Engine.h"
#include "RandomProgram.h"
#include "gtest/gtest.h"
#include <cstdlib>

using namespace fjcheck;
using namespace fjcheck::fj;

namespace {

struct Tally {
  unsigned Stuck = 0, Reported = 0, Finished = 0, Proved = 0;

  void add(RandomProgram &P) {
    Reducer Reduce(P, 2000);
    Reduce.eager(P.Main);
    Verdict Worst = Verdict::Safe, WhereStuck = Verdict::Safe;
    for (const TermVerdict &V : judge(toCore(P.Classes, P.Main), {})) {
      Worst = std::max(Worst, V.NeverReturns ? Verdict::Safe : V.Result);
      if (Reduce.stuck() && !V.NeverReturns &&
          V.At->Offset == Reduce.stuck()->Offset)
        WhereStuck = V.Result;
    }
    if (Reduce.stuck()) {
      EXPECT_NE(WhereStuck, Verdict::Safe)
          << explainStuck(Reduce.stuck()) << '\n'
          << P.Text;
      ++Stuck;
      Reported += WhereStuck == Verdict::Unsafe;
    } else if (!Reduce.outOfFuel()) {
      EXPECT_NE(Worst, Verdict::Unsafe) << "a false warning in\n" << P.Text;
      ++Finished;
      Proved += Worst == Verdict::Safe;
    }
  }
};

TEST(Oracle, AgreesWithTheEngine) {
  const char *Asked = std::getenv("FJCHECK_ORACLE_PROGRAMS");
  unsigned Programs = 1000;
  ASSERT_FALSE(Asked && llvm::StringRef(Asked).getAsInteger(10, Programs));
  Tally T;
  runOnLargeStack([&] {
    for (unsigned Seed = 0; Seed < Programs; ++Seed) {
      RandomProgram P(Seed, /*WithCasts=*/true);
      T.add(P);
    }
  });
  llvm::outs() << T.Reported << " of " << T.Stuck
               << " stuck programs reported; " << T.Proved << " of "
               << T.Finished << " that finish proved safe\n";
  EXPECT_GT(std::min(T.Stuck, T.Finished), Programs / 10);
  EXPECT_GE(100 * T.Reported, 95 * T.Stuck);
  EXPECT_GE(100 * T.Proved, 95 * T.Finished);
}

} // namespace
