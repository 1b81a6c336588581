//===- Approximant.cpp - Finite parts of a term's meaning -----------------===//

#include "Calculus/Approximant.h"
#include "Calculus/Divergence.h"
#include "Calculus/Reduction.h"

using namespace llvm;

namespace fjcheck::fj {

/// H ::= x | new C(ē) | H.f | H.m(ē), where no receiver is a `new`.
static bool isHeadNormal(TermRef E) {
  return E->Is != Form::Bottom && !E->isRedex() &&
         all_of(E->needed(), isHeadNormal);
}

TermRef directApproximant(TermContext &Terms, TermRef E) {
  if (E->Data)
    return E;
  if (!isHeadNormal(E))
    return Terms.bottom();
  SmallVector<TermRef, 4> Operands;
  for (TermRef Operand : E->Operands)
    Operands.push_back(directApproximant(Terms, Operand));
  return Terms.rebuild(E, Operands);
}

namespace {

struct Approximator {
  Context &Ctx;
  uint64_t Steps;
  bool Exact = true;
  DenseMap<std::pair<TermRef, unsigned>, TermRef> Done{};

  TermRef approximate(TermRef E, unsigned Depth) {
    if (TermRef Known = Done.lookup({E, Depth}))
      return Known;
    Reducer Reduce(Ctx, Steps);
    TermRef Head = Reduce.head(E);
    if (Reduce.outOfFuel() && Depth > 0 && !findHeadLoop(Ctx, E))
      Exact = false;
    bool Shown = isHeadNormal(Head) && (Depth > 0 || Head->isConstant());
    TermRef Result = Shown ? cut(Head, Depth) : Ctx.Terms.bottom();
    return Done[{E, Depth}] = Result;
  }

  TermRef cut(TermRef Head, unsigned Depth) {
    SmallVector<TermRef, 4> Operands;
    for (auto [I, Operand] : enumerate(Head->Operands))
      Operands.push_back(I < Head->needed().size()
                             ? cut(Operand, Depth)
                             : approximate(Operand, Depth - 1));
    return Ctx.Terms.rebuild(Head, Operands);
  }
};

} // namespace

Approximation approximate(Context &Ctx, TermRef E, unsigned Depth,
                          uint64_t Steps) {
  Approximator Work{Ctx, Steps};
  TermRef A = Depth ? Work.approximate(E, Depth) : Ctx.Terms.bottom();
  return {A->Plain, Work.Exact};
}

static bool sameRoot(TermRef A, TermRef B) {
  return A->Is == B->Is && A->Name == B->Name && A->Value == B->Value &&
         A->Operands.size() == B->Operands.size();
}

bool isBelow(TermRef A, TermRef B) {
  return A->Is == Form::Bottom || A->Plain == B->Plain ||
         (sameRoot(A, B) && std::equal(A->Operands.begin(), A->Operands.end(),
                                       B->Operands.begin(), isBelow));
}

TermRef join(TermContext &Terms, TermRef A, TermRef B) {
  if (A->Is == Form::Bottom || B->Is == Form::Bottom || A == B)
    return A->Is == Form::Bottom ? B : A;
  if (!sameRoot(A, B))
    return nullptr;
  SmallVector<TermRef, 4> Operands;
  for (auto [X, Y] : zip(A->Operands, B->Operands))
    Operands.push_back(join(Terms, X, Y));
  return is_contained(Operands, nullptr) ? nullptr : Terms.rebuild(A, Operands);
}

} // namespace fjcheck::fj
