//===- TypesTest.cpp - The type language, on random input -----------------===//

#include "Types/Parser.h"
#include "Types/Printer.h"
#include "Types/Subtyping.h"
#include "gtest/gtest.h"
#include <random>

using namespace fjcheck;

namespace {

struct RandomTypes : testing::Test, TypeContext {
  std::mt19937 Random{1};
  ClassHierarchy Flat;

  TypeRef any(unsigned Depth) {
    TypeRef Leaves[] = {omega(),           null(),       exactly("X"),
                        subclassOf("a b"), integer(-3),  text("\"\n"),
                        variable("a"),     variable("b")};
    if (Depth == 0)
      return Leaves[Random() % std::size(Leaves)];
    TypeRef A = any(Depth - 1), B = any(Random() % Depth);
    TypeRef Forms[] = {meet({A, B}),
                       join({A, B}),
                       arrow(A, B),
                       field("f", A),
                       method("m", {A, B}, B),
                       later(A),
                       mu(variable("b"), arrow(A, B))};
    return Forms[Random() % std::size(Forms)];
  }

  /// Flannery's encoding. Literal 2j is variable j, and 2j+1 its negation.
  std::pair<TypeRef, TypeRef>
  encode(unsigned Variables, llvm::ArrayRef<std::vector<unsigned>> Clauses) {
    TypeRef A = exactly("A"), T = exactly("T"), F = exactly("F"),
            Left = nullptr, Right = T;
    for (const std::vector<unsigned> &Clause : Clauses) {
      TypeRef Rho = omega();
      for (unsigned Literal : Clause)
        Rho = meet({Rho, nthVariable(Literal)});
      Right = Left ? arrow(arrow(T, A), Right) : Right;
      Left = Left ? arrow(arrow(Rho, A), Left) : Rho;
    }
    TypeRef Choices = omega();
    for (unsigned J = 0; J < Variables; ++J) {
      TypeRef X = nthVariable(2 * J), Y = nthVariable(2 * J + 1);
      Choices = meet(
          {Choices,
           arrow(meet({arrow(X, arrow(Y, A)), arrow(Y, arrow(X, A))}), A)});
    }
    return {arrow(Choices, Left),
            arrow(arrow(arrow(T, arrow(F, A)), A), Right)};
  }
};

TEST_F(RandomTypes, PrintThenParseIsTheIdentity) {
  for (unsigned I = 0; I < 2000; ++I) {
    TypeRef T = any(4);
    ASSERT_EQ(llvm::expectedToOptional(parseType(*this, toString(T))), T)
        << toString(T);
  }
}

TEST_F(RandomTypes, InstantiationExtendsSubtyping) {
  for (unsigned I = 0; I < 2000; ++I) {
    Subtyping Order(*this, Flat);
    TypeRef A = any(2), B = any(2),
            Instance = substitute(A, [&](TypeRef) { return B; });
    EXPECT_NE(Order.instantiates(A, Instance), Answer::No)
        << toString(A) << " << " << toString(Instance);
    EXPECT_EQ(Subtyping(*this, Flat).isSubtype(meet({A, B}), join({A, B})),
              Answer::Yes);
    ASSERT_FALSE(HasFailure());
  }
}

TEST_F(RandomTypes, InstantiationDecidesSatisfiability) {
  constexpr unsigned Formulas = 500;
  unsigned Satisfiable = 0;
  for (unsigned I = 0; I < Formulas; ++I) {
    unsigned Variables = 1 + Random() % 4;
    std::vector<std::vector<unsigned>> Clauses(1 + Random() % 8);
    for (std::vector<unsigned> &Clause : Clauses)
      for (unsigned Left = 1 + Random() % 3; Left; --Left)
        Clause.push_back(Random() % (2 * Variables));
    bool Holds = false;
    for (unsigned Bits = 0; Bits < 1U << Variables; ++Bits)
      Holds |= llvm::all_of(Clauses, [&](const auto &Clause) {
        return llvm::any_of(
            Clause, [&](unsigned L) { return (Bits >> L / 2 & 1) != L % 2; });
      });
    auto [A, B] = encode(Variables, Clauses);
    ASSERT_EQ(Subtyping(*this, Flat).instantiates(A, B),
              Holds ? Answer::Yes : Answer::No)
        << toString(A);
    Satisfiable += Holds;
  }
  EXPECT_GT(std::min(Satisfiable, Formulas - Satisfiable), Formulas / 10);
}

} // namespace
