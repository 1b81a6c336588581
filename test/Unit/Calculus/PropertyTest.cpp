//===- PropertyTest.cpp - The theorems, on random programs ----------------===//

#include "Calculus/Approximant.h"
#include "Calculus/DerivationReduction.h"
#include "Calculus/Guarded/Inference.h"
#include "Calculus/Parser.h"
#include "Calculus/Printer.h"
#include "Calculus/Reduction.h"
#include "Calculus/Search.h"
#include "Calculus/Simple.h"
#include "Calculus/Verifier.h"
#include "RandomProgram.h"
#include "gtest/gtest.h"

using namespace fjcheck;
using namespace fjcheck::fj;

namespace {

constexpr uint64_t Steps = 2000;

/// \p Property returns whether its premise held. That must be often.
void forPrograms(llvm::function_ref<bool(RandomProgram &)> Property) {
  constexpr unsigned Programs = 300;
  unsigned Tested = 0;
  runOnLargeStack([&] {
    for (unsigned Seed = 0; Seed < Programs && !testing::Test::HasFailure();
         ++Seed) {
      RandomProgram P(Seed, /*WithCasts=*/Seed % 3 == 0);
      SCOPED_TRACE(P.Text);
      Tested += Property(P);
    }
  });
  EXPECT_GT(Tested, Programs / 10);
}

Typability check(RandomProgram &P, TermRef E, TypeRef T = nullptr,
                 Strength Least = Strength::Any) {
  return checkIntersection(P, {}, E, T, 10 * Steps, Least);
}

/// The results of one step, at any redex.
std::vector<TermRef> reducts(Context &Ctx, TermRef E) {
  std::vector<TermRef> All;
  if (TermRef Next = E->isRedex() ? contract(Ctx, E) : nullptr)
    All.push_back(Next);
  for (size_t I = 0; I < E->Operands.size(); ++I)
    for (TermRef Operand : reducts(Ctx, E->Operands[I]))
      All.push_back(Ctx.Terms.withOperand(E, I, Operand));
  return All;
}

/// Each class, alone and as the type of a field.
std::vector<TypeRef> someTypes(RandomProgram &P) {
  std::vector<TypeRef> All;
  for (const ClassDefinition &C : P.Classes.definitions()) {
    All.push_back(P.Types.exactly(C.Name.Text));
    All.push_back(P.Types.field("f0", All.back()));
  }
  return All;
}

bool normalises(RandomProgram &P, TermRef (Reducer::*Strategy)(TermRef)) {
  Reducer Reduce(P, Steps);
  (Reduce.*Strategy)(P.Main);
  return !Reduce.stopped();
}

TEST(Property, DerivationsSurviveStrongerEnvironments) {
  forPrograms([](RandomProgram &P) {
    TermRef E = P.Terms.withOperand(P.Main, 0, P.Terms.variable("x"));
    DerivationRef Closed = check(P, P.Main).Proof;
    if (!Closed)
      return false;
    TypeRef T = Closed->Premises[0]->Type;
    DerivationRef Open =
        checkIntersection(P, {{"x", T}}, E, Closed->Type, 10 * Steps).Proof;
    EXPECT_TRUE(
        Open &&
        !findInvalidStep(P, {{"x", P.Types.meet({T, P.Types.variable("a")})}},
                         *Open));
    EXPECT_TRUE(Open &&
                findInvalidStep(P, {{"x", P.Types.variable("a")}}, *Open));
    return true;
  });
}

TEST(Property, ReductsHaveTheSameTypesAndApproximants) {
  forPrograms([](RandomProgram &P) {
    Approximation Before = approximate(P, P.Main, 2, Steps);
    if (!Before.Exact || !normalises(P, &Reducer::normalOrder))
      return false;
    for (TermRef Next : reducts(P, P.Main)) {
      EXPECT_EQ(approximate(P, Next, 2, Steps).Approximant, Before.Approximant);
      for (TypeRef T : someTypes(P))
        EXPECT_EQ(check(P, P.Main, T).Result, check(P, Next, T).Result);
    }
    return true;
  });
}

TEST(Property, ApproximantsGrowAndHaveJoins) {
  forPrograms([](RandomProgram &P) {
    TermRef E = Reducer(P, 50).head(P.Main);
    if (!E->isValue())
      return false;
    TermRef Whole = directApproximant(P.Terms, E);
    for (TermRef Next : reducts(P, E))
      EXPECT_TRUE(isBelow(Whole, Next));
    TermRef Sum = Whole;
    for (size_t I = 0; I < Whole->Operands.size(); ++I) {
      TermRef Part = P.Terms.withOperand(Whole, I, P.Terms.bottom());
      Sum = I ? join(P.Terms, Sum, Part) : Part;
      EXPECT_TRUE(Sum && isBelow(Part, Sum) && isBelow(Sum, E));
    }
    return Whole->Operands.size() > 1;
  });
}

TEST(Property, DerivationReductionEndsInAnApproximant) {
  forPrograms([](RandomProgram &P) {
    bool Tested = false;
    for (Strength Least :
         {Strength::Any, Strength::OmegaSafe, Strength::Strong}) {
      DerivationRef D =
          checkIntersection(P, {}, P.Main, nullptr, 200, Least).Proof;
      if (!D)
        continue;
      TypeRef T = D->Type;
      for (unsigned Left = Steps; DerivationRef Next = reduceDerivation(P, D);
           D = Next) {
        EXPECT_TRUE(Next->Type == T && !findInvalidStep(P, {}, *Next));
        EXPECT_GE(strengthOf(*Next), Least);
        EXPECT_GT(--Left, 0U);
        if (testing::Test::HasFailure())
          return false;
      }
      TermRef A = typedPart(P.Terms, *D);
      EXPECT_TRUE(
          isBelow(A, approximate(P, P.Main, A->Depth, Steps).Approximant));
      EXPECT_TRUE(check(P, A, T).isYes());
      Tested = true;
    }
    return Tested;
  });
}

TEST(Property, TermsHaveTheTypesOfTheirApproximants) {
  forPrograms([](RandomProgram &P) {
    auto [A, Exact] = approximate(P, P.Main, 2, Steps);
    if (!Exact)
      return false;
    for (TypeRef T : someTypes(P))
      EXPECT_EQ(checkIntersection(P, {}, P.Main, T, Steps).isYes(),
                check(P, A, T).isYes());
    return A->isValue();
  });
}

TEST(Property, TypableExactlyIfHeadNormalising) {
  forPrograms([](RandomProgram &P) {
    bool Typable = check(P, P.Main).isYes();
    EXPECT_EQ(Typable, normalises(P, &Reducer::head));
    return Typable;
  });
}

TEST(Property, OmegaSafeTermsNormalise) {
  forPrograms([](RandomProgram &P) {
    bool Typable = check(P, P.Main, nullptr, Strength::OmegaSafe).isYes();
    EXPECT_TRUE(!Typable || normalises(P, &Reducer::normalOrder));
    return Typable;
  });
}

/// In an orthogonal system, a term is strongly normalising exactly if its
/// innermost reduction ends, as long as no variable blocks a redex.
TEST(Property, StrongExactlyIfStronglyNormalising) {
  forPrograms([](RandomProgram &P) {
    bool Typable = check(P, P.Main, nullptr, Strength::Strong).isYes();
    EXPECT_EQ(Typable, normalises(P, &Reducer::eager));
    return Typable;
  });
}

TEST(Property, PrincipalTypingsAreDerivable) {
  forPrograms([](RandomProgram &P) {
    Typings Found = inferSimple(P, P.Main, Recursion::Cut, Steps);
    for (const Typing &T : Found.All)
      EXPECT_TRUE(check(P, P.Main, T.Type, Strength::Strong).isYes())
          << toString(T);
    return !Found.All.empty();
  });
}

TEST(Property, GuardedTypingsHaveHeadNormalForms) {
  forPrograms([](RandomProgram &P) {
    Typings Found = inferGuarded(P, P.Main, 10 * Steps);
    EXPECT_TRUE(Found.All.empty() || normalises(P, &Reducer::head))
        << toString(Found.All[0]);
    return !Found.All.empty();
  });
}

TEST(Property, PrintThenParseIsTheIdentity) {
  forPrograms([](RandomProgram &P) {
    std::string Text = toString(P.Classes.definitions(), P.Main);
    Context Again;
    TermRef Main = llvm::cantFail(parseProgram(Again, Text));
    EXPECT_EQ(toString(Again.Classes.definitions(), Main), Text);
    EXPECT_EQ(llvm::cantFail(parseExpression(P, toString(P.Main)))->Plain,
              P.Main->Plain);
    return true;
  });
}

} // namespace
