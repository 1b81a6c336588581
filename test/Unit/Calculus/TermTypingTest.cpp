//===- TermTypingTest.cpp - What fjc infer prints is derivable ------------===//

#include "Calculus/ToCore/TermTyping.h"
#include "Calculus/Printer.h"
#include "Calculus/Search.h"
#include "Calculus/ToCore/Applier.h"
#include "RandomProgram.h"
#include "gtest/gtest.h"

using namespace fjcheck;
using namespace fjcheck::fj;

namespace {

constexpr uint64_t TypingSteps = 5000;

/// \p T with each `mu` unfolded \p Times, and then left out.
TypeRef finite(TypeContext &Types, TypeRef T, unsigned Times) {
  if (T->is(TypeKind::Mu))
    return Times ? finite(Types, Types.unfold(T), Times - 1) : Types.omega();
  llvm::SmallVector<TypeRef, 4> Operands;
  for (TypeRef Operand : T->operands())
    Operands.push_back(finite(Types, Operand, Times));
  return Types.rebuild(T, Operands);
}

struct Derivability {
  unsigned Derived = 0, Undecided = 0, Recursive = 0, Open = 0;

  void add(RandomProgram &P, TermRef E) {
    TermTyping Found = typeTerm(P, {}, E, nullptr, {}, TypingSteps);
    if (!Found.isYes())
      return;
    for (auto &Entry : Found.Env)
      Entry.second = toIntersectionType(P.Types, Entry.second);
    Found.Methods.push_back(Found.Data);
    for (TypeRef T : Found.Methods) {
      TypeRef Goal = toIntersectionType(P.Types, finite(P.Types, T, 2));
      ASSERT_TRUE(Goal) << abridge(T);
      Typability Check =
          checkIntersection(P, Found.Env, E, Goal, 20 * TypingSteps);
      EXPECT_NE(Check.Result, Answer::No)
          << toString(E) << " : " << abridge(T) << '\n'
          << Check.Reason << '\n'
          << P.Text;
      ++(Check.isYes() ? Derived : Undecided);
      Recursive += T->is(TypeKind::Mu);
      Open += !Found.Env.empty();
    }
  }
};

TEST(TermTyping, IsDerivable) {
  constexpr unsigned Programs = 200;
  Derivability Tally;
  runOnLargeStack([&] {
    for (unsigned Seed = 0; Seed < Programs && !HasFailure(); ++Seed) {
      RandomProgram P(Seed, /*WithCasts=*/false);
      Tally.add(P, P.Main);
      size_t Last = P.Main->Operands.size() - 1;
      Tally.add(P, P.Terms.withOperand(P.Main, Last, P.Terms.variable("x")));
    }
  });
  llvm::outs() << Tally.Derived << " types derived, " << Tally.Undecided
               << " undecided; " << Tally.Recursive << " recursive, "
               << Tally.Open << " of open terms\n";
  EXPECT_GT(Tally.Derived, 20 * Tally.Undecided);
  EXPECT_GT(std::min(Tally.Recursive, Tally.Open), Programs / 10);
}

TEST(TermTyping, ComesFromTheEnginesArrows) {
  unsigned Methods = 0, Exact = 0, TypedOnce = 0;
  for (unsigned Seed = 0; Seed < 50; ++Seed) {
    RandomProgram P(Seed, /*WithCasts=*/false);
    MethodArrows Arrows(P, {});
    Applier Values(P, Arrows);
    for (const ClassDefinition &C : P.Classes.definitions())
      for (const MethodDefinition *M : P.Classes.methods(C.Name.Text)) {
        ++Methods;
        Exact += Arrows.resultOf(C.Name.Text, *M) != nullptr;
        TypedOnce += Values.hasArrow(C.Name.Text, *M);
      }
  }
  llvm::outs() << Exact << " of " << Methods
               << " methods have exact arrows, and " << TypedOnce
               << " are typed once\n";
  EXPECT_GT(2 * Exact, Methods);
  EXPECT_GT(TypedOnce, Exact);
}

} // namespace
