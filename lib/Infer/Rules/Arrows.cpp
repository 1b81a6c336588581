//===- Arrows.cpp - Making an arrow, and applying one ---------------------===//

#include "Infer/Rules/Arrows.h"
#include "Infer/Domain/Join.h"
#include "Infer/Rules/Narrowing.h"
#include "Infer/Rules/Operations.h"
#include "Infer/Rules/Reads.h"
#include "Infer/Rules/Values.h"

using namespace llvm;

namespace fjcheck::typing {

Environment arrow(Context &C, Environment E, ArrayRef<VarId> Subjects) {
  E.Registers.eraseFrom(C.NumArguments, [](uint32_t) { return true; });
  for (auto [Index, V] : enumerate(Subjects))
    if (V)
      E.Registers[C.NumArguments + Index] = V;
  E.Written.clear();
  // What an object said at one of its stages here, it need not say to a caller.
  if (any_of(E.Variables,
             [](const Variable &V) { return V.Flags & Variable::Owned; }))
    for (Fact &F : E.Facts) {
      if (F.asksObject())
        F.Flags &= Fact::AtEntry | Fact::Fragile;
      else if (F.Is == Fact::Field && F.Of &&
               (E[F.Of].Flags & Variable::Owned || E[F.Of].Stages != NoTargets))
        F.Flags &= ~Fact::Linked;
    }
  // A caller has its own view of what is half-built. It learns only what a
  // guard says of an argument that the function leaves at its stage.
  for (auto [Index, V] : enumerate(E.Variables)) {
    if (Index >= C.NumArguments || !(V.Flags & Variable::FromEntry) ||
        V.Flags & Variable::Owned)
      V.Stages = AllTargets;
    V.Flags &= Variable::Overlaid | Variable::FromEntry | Variable::Created;
    V.Parameters = 0;
  }
  return compact(C.L, E);
}

Environment condition(Context &C, Environment E, ArrayRef<VarId> Subjects) {
  for (Fact &F : E.Facts)
    if (!F.isPure())
      F.Flags &= ~Fact::Current;
  return arrow(C, std::move(E), Subjects);
}

Environment sources(Context &C, const Environment &E,
                    ArrayRef<VarId> Subjects) {
  SmallBitVector Leads(E.Variables.size());
  for (VarId V : Subjects)
    if (V)
      E.derives(V, [&](VarId Source) {
        Leads.set(Source.Index);
        return false;
      });
  Environment Part = E;
  erase_if(Part.Facts, [&](const Fact &F) { return !Leads[F.Result.Index]; });
  return condition(C, std::move(Part), Subjects);
}

bool forEachEntryFact(const Lattice &L, const Environment &Arrow,
                      size_t NumArguments,
                      function_ref<bool(const Fact &)> Visit) {
  if (Arrow.Facts.empty())
    return true;
  SmallBitVector Known(Arrow.Variables.size());
  for (auto [Index, V] : enumerate(Arrow.Variables))
    Known[Index] = L.single(V.Is).has_value();
  SmallVector<const Fact *, 16> Left;
  for (const Fact &F : Arrow.Facts)
    if (F.isPure() || F.Flags & Fact::AtEntry) {
      Known.reset(F.Result.Index);
      Left.push_back(&F);
    }
  Known.set(0, NumArguments);
  for (size_t Before = 0; Before != Left.size();) {
    Before = Left.size();
    for (const Fact *&F : Left) {
      if ((F->Of && !Known[F->Of.Index]) || (F->With && !Known[F->With.Index]))
        continue;
      if (!Visit(*F))
        return false;
      Known.set(std::exchange(F, nullptr)->Result.Index);
    }
    erase(Left, nullptr);
  }
  return true;
}

/// \p F in the caller's variables, but for its result.
Fact Application::translate(Environment &E, Fact F) {
  for (VarId *V : {&F.Of, &F.With}) {
    if (*V && !Bound[V->Index])
      Bound[V->Index] = E.add({Arrow[*V].Is});
    *V = *V ? Bound[V->Index] : VarId();
  }
  return F;
}

bool Application::match(Environment &E, const Location *Guard) {
  for (auto [Index, Argument] : enumerate(Arguments)) {
    const Variable &Needed = Arrow.Variables[Index];
    Bound[Index] = Argument;
    if (!assume(C, E, Argument, Needed.Is, Guard) ||
        !assumeStages(C, E, Argument, Needed.Stages))
      return false;
  }
  return forEachEntryFact(C.L, Arrow, Arguments.size(), [&](const Fact &F) {
    WasAsked.set(&F - Arrow.Facts.data());
    Type Needed = Arrow[F.Result].Is;
    VarId Answer =
        ask(C, E, translate(E, F), F.Is == Fact::Query ? Needed : Type());
    if (!Answer || !assume(C, E, Answer, Needed, Guard))
      return false;
    VarId &Earlier = Bound[F.Result.Index];
    if (!Earlier)
      Earlier = Answer;
    if (Earlier == Answer)
      return true;
    if (E[Answer].Is.Targets != NoTargets)
      return assume(C, E, Earlier, E[Answer].Is, Guard);
    VarId AreEqual =
        ask(C, E,
            {.Is = Fact::Binary,
             .Ref = Operation{BinaryOp::Eq, ValueType::boolean()}.pack(),
             .Of = Answer,
             .With = Earlier});
    return AreEqual && assume(C, E, AreEqual, NonNullType, Guard);
  });
}

bool Application::conclude(Environment &E) {
  for (auto [V, Own] : zip_equal(Arrow.Variables, Bound)) {
    if (Own)
      continue;
    assert(V.Is.Targets != AllTargets &&
           "an arrow gives what it does not know");
    Own = fresh(C, E, V.Is);
    E[Own].Flags = V.Flags & ~Variable::FromEntry;
    E[Own].Guard = V.Guard;
  }
  SmallVector<VarId> Linked;
  for (auto [Index, Theirs] : enumerate(Arrow.Facts)) {
    Fact F = translate(E, Theirs);
    F.Result = Bound[Theirs.Result.Index];
    F.Flags &= ~(Fact::AtEntry | Fact::Untied);
    if (WasAsked[Index]) {
      F.Flags &= ~Fact::Linked;
      F.Anyway = {};
    } else if (F.Flags & Fact::Linked) {
      Linked.push_back(F.Result);
    }
    if (!F.isPure() && F.Flags & Fact::Current) {
      Fact Direct = resolve(C, E, F);
      remember(C, E, Direct);
    } else if (!WasAsked[Index]) {
      E.Facts.push_back(F);
    }
  }
  return propagate(C, E, Linked);
}

} // namespace fjcheck::typing
