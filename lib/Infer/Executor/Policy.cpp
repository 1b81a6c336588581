//===- Policy.cpp - Which calls are worth following -----------------------===//
//
// These choices cost or save precision, never soundness.
//
//===----------------------------------------------------------------------===//

#include "Infer/Executor/Frame.h"

using namespace llvm;

namespace fjcheck {

/// The size, in instructions, of a getter, a predicate or a wrapper.
static constexpr unsigned SmallBody = 80;

/// The steps that a quick run has for calls which it may not need.
static constexpr unsigned SpareSteps = 400;

static bool isFresh(const State &S, Value V) {
  return V.isPointer() && S.find(V.Obj) && S[V.Obj].Fresh;
}

bool Executor::looksFinished(const State &S, const Object &O) {
  ClassId C = O.Type.Classes.single();
  if (!C || !W.isCreatable(C))
    return false;
  for (ClassId Base : W.H.ancestors(C))
    for (FieldId F : W.P[Base].Fields) {
      TagTable *Table = W.tagTable({TagKey::Field, F.Index});
      if (!Table)
        continue;
      const Cell *Held = O.find(Slot::of(F));
      if (Held ? !Table->valuesOf(C).includes(Symbols.range(S, Held->Held))
               : !O.Fresh && !Table->valuesOf(C).includes(
                                 Table->valuesOf(W.instances(C))))
        return false;
    }
  return true;
}

/// Recursion goes on while it walks objects or numbers that we know.
bool Executor::shouldUnfold(const State &S, FunctionId F,
                            ArrayRef<Value> Args) const {
  const Frame *Latest = nullptr;
  unsigned Count = 0;
  for (const Frame *Active = Top; Active; Active = Active->Caller)
    if (Active->Id == F && !Count++)
      Latest = Active;
  if (!Latest)
    return true;
  if (!Asked.Thorough && !wants(F))
    return false;
  bool IsCertain = S.Path == Latest->Path;
  bool Advances = any_of(zip(Args, Latest->Args), [&](auto Pair) {
    auto [Now, Before] = Pair;
    return !Now.sameAs(Before) &&
           (isFresh(S, Now) || (Now.isConstant() && IsCertain));
  });
  unsigned Limit = W.Options.Budget.Unfoldings;
  if (Advances && Asked.Thorough)
    return IsCertain || Count < Limit / 4;
  return Count < std::min(Limit, Asked.Thorough ? 4U : 2U);
}

/// A function that calls another twice would double the steps at each level.
bool Executor::isWornOut(const State &S, FunctionId F, ArrayRef<Value> Args) {
  hash_code Call = hash_value(F);
  for (Value Arg : Args)
    Call = hash_combine(Call, Arg.isConstant() ? Arg.N : 0,
                        Arg.isPointer() ? S[Arg.Obj].Type.Classes.identity()
                                        : nullptr);
  // The top bit is dropped as DenseMap reserves two keys.
  unsigned Times = ++TimesFollowed[uint64_t{Call} >> 1];
  bool IsPatient = isLong() && Steps <= StepLimit / 2;
  return Steps > StepLimit / 4 &&
         Times > (IsPatient ? W.Options.Budget.Unfoldings : 2);
}

bool Executor::shouldInline(const State &S, FunctionId F,
                            ArrayRef<Value> Args) {
  const Function &Callee = W.P[F];
  if (!W.isFinal(F) || Past.depth(context()) >= W.Options.Budget.Nesting ||
      Steps > StepLimit / 4 * 3 || !shouldUnfold(S, F, Args))
    return false;
  if (wants(F))
    return W.U[F].Calls.empty() || !isWornOut(S, F, Args);
  if (Steps > StepLimit / 2)
    return false;
  if (Asked.Thorough && !Asked.KeepsToRoot)
    return true;

  // Guards are made of these, so they are followed for as long as can be.
  if (W.U[F].Size <= SmallBody / 3 && Callee.Result.Kind != Sort::None &&
      W.Calls.effects(CallGraph::node(F)).writesNothing())
    return true;
  bool IsBuilding = Callee.What == Function::Kind::Constructor &&
                    !Args.empty() && Args[0].isPointer();
  if (IsBuilding &&
      (S[Args[0].Obj].Type.Stage || !S[Args[0].Obj].Parent ||
       S[Args[0].Obj].InParent.Is == Slot::Resident) &&
      !W.P[Callee.Owner].Bases.empty())
    return true;
  if (any_of(Args, [&](Value V) {
        return V.isPointer() && S[V.Obj].Type.Stage &&
               !looksFinished(S, S[V.Obj]);
      }))
    return true;
  return Steps <= SpareSteps + 2 * uint64_t{W.U[Asked.Root].Size} &&
         (W.U[F].Size <= SmallBody || (IsBuilding && !S[Args[0].Obj].Parent));
}

/// Whether to run a Send once for each function that it may go to.
bool Executor::shouldSeparate(const Dispatch &D, SelectorId Selector,
                              const Instr &At) {
  bool IsQuery = At.Dest && D.Does.writesNothing();
  if (IsQuery && At.Op == Opcode::Send && At.Type.Kind == Sort::Int)
    if (TagTable *Table = W.tagTable({TagKey::Method, Selector.Index});
        Table && all_of(D.Cases, [&](const auto &Case) {
          return all_of(Case.second, [&](ClassId C) {
            return Table->valuesOf(C).single().has_value();
          });
        }))
      return false;
  if (Steps > StepLimit / 2)
    return false;
  if (Asked.Thorough && D.Cases.size() <= 16)
    return true;
  // Pointers from several getters would be merged again, and lose their
  // identity.
  bool TellsClass = At.Type.Kind == Sort::Int ? At.Args.size() > 1
                                              : At.Type.Kind == Sort::Pointer;
  return IsQuery && D.Cases.size() <= (TellsClass ? 64U : 3U) &&
         all_of(D.Cases, [&](const auto &Case) {
           return W.U[Case.first].Size <= SmallBody / 2;
         });
}

bool Executor::repeats(const State &S, const Instr &At, FunctionId F,
                       ArrayRef<Value> Args) {
  for (const Frame *Active = Top; Active; Active = Active->Caller) {
    if (Active->Id != F)
      continue;
    bool IsUntested = S.Done.Tests == Active->Done.Tests &&
                      S.Done.PointerWrites == Active->Done.PointerWrites;
    auto IsSame = [&](auto Pair) {
      auto [Now, Before] = Pair;
      if (Now.isPointer() && Before.isPointer() && Now.Obj == Before.Obj)
        return IsUntested || (Now.Field == Before.Field &&
                              Now.index().sameAs(Before.index()));
      if (isFresh(S, Now) && isFresh(S, Before))
        return IsUntested &&
               S[Now.Obj].Type.Classes == S[Before.Obj].Type.Classes &&
               S[Now.Obj].Cells.empty() && S[Before.Obj].Cells.empty();
      return Now.sameAs(Before) ||
             (IsUntested && !Now.isPointer() && !Before.isPointer() &&
              At.Op != Opcode::Invoke);
    };
    if ((!IsUntested && S.Done.Writes != Active->Done.Writes) ||
        !all_of(zip(Args, Active->Args), IsSame))
      continue;
    bool HasReceiver = W.P[F].hasThis() && !Args.empty() && Args[0].isPointer();
    Repetitions.push_back(
        {&At, context(), F, S.Path, Active->Path,
         HasReceiver ? S[Args[0].Obj].Type.Classes : ClassSet()});
    // After a fork, one more turn may show that the repetition is certain.
    return S.Path == Active->Path;
  }
  return false;
}

} // namespace fjcheck
