//===- IntSetTest.cpp - Sets of integers, against enumeration -------------===//

#include "Infer/Program/IntSet.h"
#include "gtest/gtest.h"
#include <random>

using namespace fjcheck;

static IntSet randomSet(std::minstd_rand &Random, ValueType Type) {
  IntSet Set;
  for (unsigned Parts = 1 + Random() % 2; Parts; --Parts) {
    int64_t Low = static_cast<int64_t>(Random() % 300) - 150;
    Set = Set | IntSet(Low, Low + static_cast<int64_t>(Random() % 24));
  }
  Set = Set & IntSet::of(Type);
  return Set.empty() ? IntSet(1) : Set;
}

TEST(IntSet, OperationsMatchMembership) {
  std::minstd_rand Random(1);
  for (unsigned Round = 0; Round != 200; ++Round) {
    IntSet A = randomSet(Random, {});
    IntSet B = randomSet(Random, {});
    for (int64_t N = -160; N != 180; ++N) {
      ASSERT_EQ((A | B).contains(N), A.contains(N) || B.contains(N));
      ASSERT_EQ((A & B).contains(N), A.contains(N) && B.contains(N));
      ASSERT_NE((~A).contains(N), A.contains(N));
    }
  }
  EXPECT_TRUE((~IntSet::all()).empty());
  EXPECT_FALSE(IntSet::all().hasAtMost(UINT64_MAX));
}

TEST(IntSet, ConversionIsExact) {
  std::minstd_rand Random(3);
  for (int64_t Round = 0; Round != 200; ++Round) {
    ValueType Type = ValueType::integer(9, Round % 2);
    IntSet Values = randomSet(Random, {}) | IntSet(Round * 5, Round * 7 + 256);
    IntSet Expected;
    for (int64_t N : Values.members())
      Expected = Expected | IntSet(wrap(N, Type));
    ASSERT_TRUE(evaluate(BinaryOp::Add, Values, IntSet(0), Type) == Expected)
        << "round " << Round;
  }
}

TEST(IntSet, ArithmeticAndSolvingLoseNoValue) {
  std::minstd_rand Random(2);
  for (unsigned Round = 0; Round != 2000; ++Round) {
    ValueType Type = ValueType::integer(Random() % 2 ? 8 : 64, Random() % 2);
    auto Op = static_cast<BinaryOp>(Random() %
                                    static_cast<unsigned>(BinaryOp::Concat));
    IntSet A = randomSet(Random, Type);
    IntSet B = randomSet(Random, Type);
    IntSet Results = evaluate(Op, A, B, Type);
    for (int64_t Left : A.members())
      for (int64_t Right : B.members()) {
        std::optional<int64_t> N = evaluate(Op, Left, Right, Type);
        ASSERT_TRUE(!N || Results.contains(*N)) << "round " << Round;
        if (N && isComparison(Op)) {
          ASSERT_TRUE(solveComparison(Op, *N != 0, true, B).contains(Left));
          ASSERT_TRUE(solveComparison(Op, *N != 0, false, A).contains(Right));
        }
      }
  }
}
