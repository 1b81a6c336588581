//===- Dispatch.cpp - The overriders that a receiver selects --------------===//

#include "Infer/Rules/Dispatch.h"
#include "Infer/Rules/Values.h"
#include "Infer/Rules/Writes.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;

namespace fjcheck::typing {

namespace {
struct Selection {
  SmallVector<TargetId> Receivers, Stages;
};
} // namespace

/// The functions that a Send of \p S to \p T may go to.
static SmallVector<FunctionId> selected(Context &C, TargetId Id, SelectorId S) {
  const Target &T = C.L[Id];
  bool IsExact = T.Is == Target::Object;
  if (IsExact && C.P[S].Owner)
    return to_vector(C.W.H.overriders(T.Class, S));
  SmallVector<FunctionId> Result;
  copy_if(
      C.W.H.implementations(S), std::back_inserter(Result), [&](FunctionId F) {
        ClassId Owner = C.P[F].Owner;
        if (!Owner || T.Is == Target::Unknown || T.Is > Target::Object)
          return true;
        return IsExact ? C.W.H.derives(T.Class, Owner)
                       : !C.W.Closed || !C.W.H
                                             .meet(C.W.H.descendants(T.Class),
                                                   C.W.H.descendants(Owner))
                                             .isEmpty();
      });
  return Result;
}

const Overriders &overriders(Context &C, const Variable &Receiver,
                             SelectorId S) {
  Lattice &L = C.L;
  bool IsHook = !C.P[S].Owner;
  bool MayBeFinished = IsHook || !(Receiver.Flags & Variable::Unfinished);
  TargetsId Targets = Receiver.Is.Targets;
  std::unique_ptr<Overriders> &Known =
      C.All.Dispatches[{Targets, Receiver.Stages, S, MayBeFinished}];
  if (Known)
    return *Known;
  Known = std::make_unique<Overriders>();
  MapVector<FunctionId, Selection> ByCallee;
  std::vector<ClassId> Classes;
  bool IsVague = false;
  for (TargetId T : L[MayBeFinished ? Targets : NoTargets]) {
    bool IsExact = L[T].Is == Target::Object;
    IsVague |= !IsExact;
    if (IsExact && !IsHook && !C.W.H.overriders(L[T].Class, S).empty())
      Classes.push_back(L[T].Class);
    for (FunctionId F : selected(C, T, S)) {
      ByCallee[F].Receivers.push_back(T);
      if (IsHook || !IsExact)
        append_range(ByCallee[F].Stages, L[Receiver.Stages]);
    }
  }
  for (TargetId Stage : L[IsHook ? NoTargets : Receiver.Stages])
    for (FunctionId F : selected(C, Stage, S)) {
      Classes.push_back(L[Stage].Class);
      ByCallee[F].Stages.push_back(Stage);
      copy_if(L[Targets], std::back_inserter(ByCallee[F].Receivers),
              [&](TargetId T) { return L.mayDerive(T, L[Stage].Class); });
    }
  for (auto &[F, Its] : ByCallee)
    if (!C.P[F].Pure && !Its.Receivers.empty())
      Known->Cases.push_back({F, L.set(Its.Receivers), L.set(Its.Stages)});

  static const Effects Nothing;
  Known->Incomplete = IsHook ? !C.W.Closed : IsVague;
  if (IsHook && Known->Cases.size() <= 1 && !Known->Incomplete)
    Known->Does =
        Known->Cases.empty()
            ? &Nothing
            : &C.W.Calls.effects(CallGraph::node(Known->Cases[0].Callee));
  else if (IsHook || IsVague)
    Known->Does = &C.W.Calls.effects(C.W.Calls.node(S));
  else
    Known->Does = &C.W.dispatch(C.W.H.set(std::move(Classes)), S).Does;
  return *Known;
}

/// A literal is kept, as it may be the name of the class.
static Type asAnswer(Context &C, Type Given, ValueType Declared) {
  return Declared.To == Pointee::Bytes && C.L.single(Given)
             ? Given
             : generalise(C, Given, Declared);
}

void claimAnswer(Context &C, const Environment &E, VarId Result) {
  VarId This(0);
  for (SelectorId S : C.Tracked.answers(C.Function)) {
    ValueType Declared = C.P[C.W.H.implementations(S).front()].Result;
    auto Selects = [&](TargetId T) {
      return C.L[T].Is == Target::Object &&
             is_contained(C.W.H.overriders(C.L[T].Class, S), C.Function);
    };
    // A covariant result may be of more classes than the first overrider's.
    Declared.Class = C.P[C.Function].Result.Class;
    forEachOwner(C, E, This, Result, [&](TargetId T, Type Given) {
      for (ClassId Sub : C.L[T].isVague()
                             ? C.W.H.descendants(C.P[C.Function].Owner)
                             : ClassSet())
        if (Selects(C.L.objects(Sub)))
          C.Claims.stores({Column::Answer, S.Index}, C.L.objects(Sub),
                          asAnswer(C, Given, Declared));
      if (Selects(T))
        C.Claims.stores({Column::Answer, S.Index}, T,
                        asAnswer(C, Given, Declared));
    });
    for (TargetId Stage : C.L[E[This].Stages])
      if (Selects(Stage))
        C.Claims.stores({Column::InterimAnswer, S.Index}, Stage,
                        asAnswer(C, E[Result].Is, Declared));
  }
}

} // namespace fjcheck::typing
