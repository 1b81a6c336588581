//===- LatticeTest.cpp - The laws of types and environments ---------------===//

#include "Core/Text/Parser.h"
#include "Infer/Domain/Join.h"
#include "gtest/gtest.h"
#include <random>

using namespace llvm;

namespace fjcheck::typing {
namespace {

constexpr unsigned Rounds = 2000;
constexpr StringRef Classes = R"(core 1
class @Root
class @Left bases=[{class=@Root}]
class @Right bases=[{class=@Root}]
class @Leaf bases=[{class=@Left}]
class @Both bases=[{class=@Left}, {class=@Right}]
class @Apart
)";

class Laws : public testing::Test {
protected:
  /// A complete object, told apart by its class and where it is allocated.
  using Instance = std::pair<ClassId, const Instr *>;

  Laws() {
    Targets.push_back(UnknownTarget);
    for (ClassId C : P.Classes.ids()) {
      Targets.push_back(L.objects(C));
      Targets.push_back(L.target({Target::Subclass, C}));
      for (const Instr &Site : Sites) {
        Targets.push_back(
            L.target({.Is = Target::Object, .Class = C, .Site = &Site}));
        Instances.emplace_back(C, &Site);
      }
    }
  }

  bool has(Type Is, Instance Object) {
    return any_of(L[Is.Targets], [&](TargetId Id) {
      const Target &T = L[Id];
      if (T.Is == Target::Object)
        return T.Class == Object.first && (!T.Site || T.Site == Object.second);
      return T.Is == Target::Unknown || H.derives(Object.first, T.Class);
    });
  }

  TargetsId someTargets() {
    SmallVector<TargetId> Chosen(Random() % 4);
    for (TargetId &T : Chosen)
      T = Targets[Random() % Targets.size()];
    return Random() % 16 ? L.set(Chosen) : AllTargets;
  }
  Type someType() {
    IntSet Values;
    for (unsigned Count = Random() % 3; Count; --Count)
      Values = Values | IntSet(static_cast<int64_t>(Random() % 4));
    return {L.ints(Random() % 4 ? Values : ~Values), someTargets()};
  }
  Variable someVariable() {
    return {.Is = someType(),
            .Stages = Random() % 4 ? NoTargets : someTargets(),
            .Parameters = static_cast<uint32_t>(Random() % 4),
            .Flags = static_cast<uint8_t>(Random() % 64)};
  }
  Fact someFact(size_t Variables) {
    auto Any = [&] { return VarId(Random() % Variables); };
    bool IsBinary = Random() % 4 == 0;
    return {.Is = IsBinary ? Fact::Binary : Fact::Field,
            .Flags = static_cast<uint8_t>(Random() % 128 &
                                          ~(IsBinary ? 0 : Fact::Equates)),
            .Ref = static_cast<uint32_t>(Random() % 2),
            .Of = IsBinary || Random() % 4 ? Any() : VarId(),
            .With = IsBinary ? Any() : VarId(),
            .Result = Any(),
            .Anyway = someType()};
  }
  Environment someEnvironment() {
    Environment E;
    for (unsigned Count = 1 + Random() % 5; Count; --Count)
      E.add(someVariable());
    for (uint32_t Register : seq(4U))
      if (Random() % 8)
        E.Registers[Register] = VarId(Random() % E.Variables.size());
    for (unsigned Count = Random() % 6; Count; --Count)
      E.Facts.push_back(someFact(E.Variables.size()));
    for (unsigned Count = Random() % 5; Count; --Count)
      E.noteWritten(&Writers[Random() % Writers.size()]);
    return E;
  }
  /// Environments that meet in a program have most of their facts in common.
  Environment variantOf(Environment E) {
    for (Variable &V : E.Variables)
      if (Random() % 2)
        V = someVariable();
    for (Fact &F : E.Facts)
      if (Random() % 4 == 0)
        F = someFact(E.Variables.size());
    E.Registers[Random() % 4] = VarId(Random() % E.Variables.size());
    return E;
  }

  Program P = cantFail(parseCore(Classes));
  Hierarchy H{P};
  Lattice L{H};
  std::array<Instr, 2> Sites;
  std::array<Effects, 10> Writers;
  std::vector<TargetId> Targets;
  std::vector<Instance> Instances;
  std::minstd_rand Random{1};
};

TEST_F(Laws, JoinOfTypesIsALeastUpperBound) {
  for (unsigned Round : seq(Rounds)) {
    Type A = someType(), B = someType(), C = someType();
    Type Both = L.join(A, B);
    ASSERT_TRUE(L.join(A, A) == A && L.join(A, Type()) == A) << Round;
    ASSERT_TRUE(Both == L.join(B, A)) << Round;
    ASSERT_TRUE(L.join(Both, C) == L.join(A, L.join(B, C))) << Round;
    ASSERT_TRUE(L.includes(Both, A) && L.includes(Both, B)) << Round;
    ASSERT_EQ(L.includes(C, Both), L.includes(C, A) && L.includes(C, B))
        << Round;
    ASSERT_TRUE(L[Both.Ints] == (L[A.Ints] | L[B.Ints])) << Round;
    for (Instance Object : Instances)
      ASSERT_EQ(has(Both, Object), has(A, Object) || has(B, Object)) << Round;
  }
}

TEST_F(Laws, MeetOfTypesLosesNoCommonValue) {
  for (unsigned Round : seq(Rounds)) {
    Type A = someType(), B = someType();
    Type Common = L.meet(A, B);
    ASSERT_TRUE(L.meet(A, A) == A && L.meet(A, Type()).isEmpty()) << Round;
    ASSERT_TRUE(L.meet(A, Type{AllInts, AllTargets}) == A) << Round;
    ASSERT_EQ(Common.isEmpty(), L.meet(B, A).isEmpty()) << Round;
    ASSERT_TRUE(L[Common.Ints] == (L[A.Ints] & L[B.Ints])) << Round;
    for (Instance Object : Instances) {
      ASSERT_TRUE(has(Common, Object) || !has(A, Object) || !has(B, Object))
          << Round;
      ASSERT_TRUE(has(A, Object) || !has(Common, Object)) << Round;
    }
  }
}

TEST_F(Laws, JoinOfVariablesIsALeastUpperBound) {
  for (unsigned Round : seq(Rounds)) {
    Variable A = someVariable(), B = someVariable();
    Variable Both = join(L, A, B);
    ASSERT_TRUE(includes(L, Both, A) && includes(L, Both, B)) << Round;
    ASSERT_TRUE(includes(L, join(L, B, join(L, someVariable(), A)), Both))
        << Round;
  }
}

TEST_F(Laws, JoinOfEnvironmentsIncludesBoth) {
  size_t Facts = 0;
  unsigned Different = 0;
  for (unsigned Round : seq(Rounds)) {
    Environment A = someEnvironment();
    Environment B = Round % 4 ? variantOf(A) : someEnvironment();
    Environment Both = join(L, A, B).Joined;
    ASSERT_TRUE(includes(L, Both, A)) << Round;
    ASSERT_TRUE(includes(L, Both, B)) << Round;
    Facts += Both.Facts.size();
    Different += !includes(L, compact(L, A), B);
  }
  // The laws would also hold if a join kept nothing, or all were included.
  EXPECT_GT(Facts, Rounds / 2);
  EXPECT_GT(Different, Rounds / 2);
}

TEST_F(Laws, CompactIncludesItsOperand) {
  for (unsigned Round : seq(Rounds)) {
    Environment E = someEnvironment();
    Environment Compact = compact(L, E);
    ASSERT_TRUE(includes(L, Compact, E)) << Round;
    ASSERT_TRUE(includes(L, Compact, Compact)) << Round;
    for (auto [Register, V] : E.Registers)
      ASSERT_TRUE(Compact[Compact.held(Register)].Is == E[V].Is) << Round;
  }
}

} // namespace
} // namespace fjcheck::typing
