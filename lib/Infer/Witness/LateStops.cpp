//===- LateStops.cpp - Pure virtual calls from the background -------------===//

#include "Infer/Witness/LateStops.h"
#include "Core/Constructs.h"
#include "Infer/Executor/Provenance.h"
#include "Support/Wording.h"

using namespace llvm;

namespace fjcheck {

using Functions = Vicinity::Functions;

/// The calls that a library makes later, by the function that asks for them.
static MapVector<FunctionId, SmallVector<const Instr *, 1>>
findDeferredCalls(const World &W) {
  MapVector<FunctionId, SmallVector<const Instr *, 1>> Found;
  for (FunctionId F : W.P.Functions.ids())
    for (const Block &B : W.P[F].Blocks)
      if (B.End.Kind == ExitKind::Branch && !B.Instrs.empty() &&
          B.Instrs.back().Op == Opcode::Opaque &&
          W.P.str(B.Instrs.back().string()) == DeferredCall)
        for (const Instr &I : W.P[F].Blocks[B.End.Targets.front().Index].Instrs)
          if (isCall(I.Op))
            Found[F].push_back(&I);
  return Found;
}

static bool callsOut(const World &W, FunctionId F) {
  return W.U[F].CallsLibrary || any_of(W.U[F].Calls, [&](const Instr *Call) {
           return Call->Op == Opcode::Call && !W.P[Call->function()].hasBody();
         });
}

namespace {
/// One abstract class, and one start of work in the background that calls it.
class Background {
public:
  Background(Evidence &Has, ClassId Base, FunctionId Destructor,
             FunctionId Starter, const Functions &Running)
      : Has(Has), W(Has.W), P(W.P), Base(Base), Destructor(Destructor),
        Starter(Starter), Running(Running) {}

  /// The function by which only the base's destructor stops the calls that
  /// \p Sender makes, if that is so.
  FunctionId findLateStop(FunctionId Sender);
  /// A class whose own destructors leave the work running.
  ClassId findCareless() const;
  bool isAwaited(const Instr &Start) const;

private:
  bool isKin(FunctionId F, ClassId Of) const {
    return P[F].Owner &&
           (W.H.derives(Of, P[F].Owner) || W.H.derives(P[F].Owner, Of));
  }
  Functions ownCallees(FunctionId F) const;
  bool isHandle(FieldId F) const;
  SmallVector<FieldId> handlesIn(FunctionId F) const;
  Functions joiners() const;
  bool onlyDestructorsCall(const Functions &Stoppers, ClassId Of) const;
  FunctionId findRemoval(const Functions &InDestructor,
                         FunctionId Sender) const;

  Evidence &Has;
  World &W;
  const Program &P;
  ClassId Base;
  FunctionId Destructor, Starter;
  /// What runs in the background, on the way to the call.
  const Functions &Running;
};
} // namespace

/// \p F, and the methods of its own object that it calls.
Functions Background::ownCallees(FunctionId F) const {
  Functions Found;
  Found.insert(F);
  for (size_t I = 0; I != Found.size(); ++I)
    for (const Instr *Call : W.U[Found[I]].Calls)
      for (FunctionId Callee : W.Calls.targets(W.Calls.node(*Call)))
        if (Call->Op != Opcode::Invoke && isKin(Callee, P[F].Owner) &&
            (Call->Op == Opcode::Call ||
             P[Callee].What != Function::Kind::Destructor))
          Found.insert(Callee);
  return Found;
}

/// Whether \p F may name a thread or a registration. Flags and locks do not.
bool Background::isHandle(FieldId F) const {
  ClassId Class = P[F].Type.Class;
  if (Class &&
      is_contained({"thread", "jthread", "future", "shared_future"},
                   P.name(Class).take_until([](char C) { return C == '<'; })))
    return true;
  return P[F].Holds == Field::Shape::Scalar && P[F].Type.Bits != 1 &&
         P[F].Behind.empty() && (!Class || P[Class].InSystemHeader);
}

SmallVector<FieldId> Background::handlesIn(FunctionId F) const {
  SmallVector<FieldId> Found;
  for (const Block &B : P[F].Blocks)
    for (const Instr &I : B.Instrs)
      if (refKind(I.Op) == RefKind::Field && P[I.field()].Owner &&
          P[Starter].Owner &&
          W.H.derives(P[Starter].Owner, P[I.field()].Owner) &&
          isHandle(I.field()))
        Found.push_back(I.field());
  return Found;
}

/// The methods that hand a library what the starter keeps of the work.
Functions Background::joiners() const {
  SmallVector<FieldId> Handles = handlesIn(Starter);
  Functions Found;
  for (FunctionId F : P.Functions.ids())
    if (F != Starter && !Handles.empty() && isKin(F, P[Starter].Owner) &&
        P[F].What != Function::Kind::Constructor && callsOut(W, F) &&
        !Running.contains(F) && any_of(handlesIn(F), [&](FieldId Handle) {
          return is_contained(Handles, Handle);
        }))
      Found.insert(F);
  return Found;
}

/// To stop before starting again does not count.
bool Background::onlyDestructorsCall(const Functions &Stoppers,
                                     ClassId Of) const {
  Functions Above = Stoppers;
  for (size_t I = 0; I != Above.size(); ++I) {
    if (P[Above[I]].What == Function::Kind::Destructor || Above[I] == Starter)
      continue;
    for (FunctionId Caller : Has.Near.callers(Above[I])) {
      if (!isKin(Caller, Of) && !isKin(Caller, Base))
        return false;
      Above.insert(Caller);
    }
  }
  return true;
}

/// The call by which the destructor takes its object off another's list, or
/// destroys that other.
FunctionId Background::findRemoval(const Functions &InDestructor,
                                   FunctionId Sender) const {
  auto Dispatches = [&](ClassId C) {
    return C == P[Sender].Owner && !isKin(Sender, Base);
  };
  for (FunctionId F : InDestructor)
    for (const Instr *Call : W.U[F].Calls) {
      FunctionId Callee =
          Call->Op == Opcode::Call ? Call->function() : FunctionId();
      if (Callee && P[Callee].Owner &&
          (P[Callee].Owner == P[Starter].Owner ||
           Dispatches(P[Callee].Owner)) &&
          !W.Calls.effects(CallGraph::node(Callee)).writesNothing())
        return Callee;
    }
  return {};
}

/// Whether the starter uses its handle again once it has stored it.
bool Background::isAwaited(const Instr &Start) const {
  bool HasStarted = false;
  unsigned Uses = 0;
  for (const Block &B : P[Starter].Blocks)
    for (const Instr &I : B.Instrs) {
      HasStarted |= &I == &Start;
      Uses += HasStarted && refKind(I.Op) == RefKind::Field &&
              P[I.field()].Owner == Base && P[I.field()].Type.Class &&
              P[I.field()].Holds == Field::Shape::Object && isHandle(I.field());
    }
  return Uses > 1;
}

FunctionId Background::findLateStop(FunctionId Sender) {
  Functions InDestructor = ownCallees(Destructor);
  Functions Joiners = joiners();
  if (!onlyDestructorsCall(Joiners, P[Starter].Owner))
    return {};
  if (!isKin(Starter, Base)) {
    Functions Removal;
    if (FunctionId F = findRemoval(InDestructor, Sender))
      Removal.insert(F);
    return !Removal.empty() && onlyDestructorsCall(Removal, Base)
               ? Removal.front()
               : FunctionId();
  }
  // Any other joiner is there for the owner to call first.
  if (Joiners.empty() || !all_of(Joiners, [&](FunctionId F) {
        return InDestructor.contains(F) ||
               P[F].What == Function::Kind::Destructor;
      }))
    return {};
  auto Deepest = find_if(reverse(InDestructor),
                         [&](FunctionId F) { return Joiners.contains(F); });
  return Deepest == InDestructor.rend() ? FunctionId() : *Deepest;
}

ClassId Background::findCareless() const {
  // Whatever a destructor asks of the base may be what stops the work.
  auto Cares = [&](FunctionId Own) {
    return any_of(P[Own].Blocks, [&](const Block &B) {
      return any_of(B.Instrs, [&](const Instr &I) {
        if (I.Op == Opcode::Call)
          return P[I.function()].What != Function::Kind::Destructor &&
                 (isKin(I.function(), Base) ||
                  isKin(I.function(),
                        P[Starter].Owner ? P[Starter].Owner : Base));
        ClassId Owner = I.Op == Opcode::Send ? P[I.selector()].Owner
                        : refKind(I.Op) == RefKind::Field ? P[I.field()].Owner
                                                          : ClassId();
        return Owner && W.H.derives(Base, Owner);
      });
    });
  };
  SmallVector<ClassId> Careful;
  for (FunctionId F : P.Functions.ids())
    if (P[F].What == Function::Kind::Destructor && P[F].Owner &&
        P[F].Owner != Base && W.H.derives(P[F].Owner, Base) &&
        (!P[F].hasBody() || Cares(F)))
      Careful.push_back(P[F].Owner);
  // A library's clients may destroy anything.
  auto MayBeDestroyed = [&](ClassId C) {
    return !W.hasMain() || any_of(P.Functions.ids(), [&](FunctionId F) {
      return P[F].What == Function::Kind::Destructor && P[F].Owner == C &&
             !W.callers(F).empty();
    });
  };
  for (ClassId C : W.H.descendants(Base))
    if (C != Base && !P[C].Abstract && MayBeDestroyed(C) &&
        (W.U[C].Created || P[C].Constructible) &&
        none_of(Careful, [&](ClassId Own) { return W.H.derives(C, Own); }))
      return C;
  return {};
}

static Judgement lateStop(const Program &P, Place Send, ClassId Base,
                          ClassId Derived, const Instr &Start,
                          FunctionId Destructor, FunctionId Stop) {
  StringId Member = P[Send.At->selector()].Name;
  std::string How =
      Stop == Destructor ? "" : ", by " + inQuotes(P.qualifiedName(Stop));
  return {.Function = Send.Function,
          .At = Send.At,
          .Result = Verdict::Unsafe,
          .Why = Cause::MissingMember,
          .Reason = inQuotes(P.name(Base)) + " has no definition of " +
                    inQuotes(P.str(Member)),
          .Counterexample = Witness{
              .Classes = {Base},
              .Path = {{Start.Loc, "the call is made from a thread or a "
                                   "callback that starts here"},
                       {P[Derived].Loc,
                        inQuotes(P.name(Derived)) +
                            " does not stop that before it is destroyed"},
                       {P[Destructor].Loc, "it is stopped only here" + How +
                                               ", when the object is only " +
                                               withArticle(P.name(Base))}},
              .HalfBuilt = true,
              .UseLoc = Send.At->Loc,
              .UsedMember = Member}};
}

std::vector<Judgement> findLateStops(Evidence &Has) {
  World &W = Has.W;
  const Program &P = W.P;
  SmallVector<FunctionId> Destructors;
  copy_if(P.Functions.ids(), std::back_inserter(Destructors),
          [&](FunctionId F) {
            return P[F].What == Function::Kind::Destructor && P[F].Owner &&
                   P[P[F].Owner].Abstract && !P[F].InSystemHeader &&
                   !W.Calls.effects(CallGraph::node(F)).writesNothing();
          });
  if (Destructors.empty())
    return {};
  std::vector<Judgement> Found;
  DenseSet<const Instr *> Accused;
  for (const auto &[Starter, Starts] : findDeferredCalls(W)) {
    Has.Near.useTypings();
    for (const Instr *Start : Starts) {
      Functions Running;
      for (FunctionId Body : W.Calls.targets(W.Calls.node(*Start)))
        if (is_contained(Has.Near.callers(Body), Starter))
          Running.set_union(Has.Near.below(Body).Members);
      for (FunctionId Destructor : Destructors) {
        ClassId Base = P[Destructor].Owner;
        SmallVector<Place> Sends;
        for (FunctionId F : Running)
          for (const Instr *Call : W.U[F].Calls)
            if (Call->Op == Opcode::Send && Call->Loc && isUsers(P, F) &&
                any_of(W.H.overriders(Base, Call->selector()),
                       [&](FunctionId Own) {
                         return P[Own].Pure &&
                                P[Own].What == Function::Kind::Method;
                       }))
              Sends.push_back({F, Call});
        if (Sends.empty())
          continue;
        Background Work(Has, Base, Destructor, Starter, Running);
        ClassId Derived =
            Work.isAwaited(*Start) ? ClassId() : Work.findCareless();
        for (Place Send : Derived ? ArrayRef(Sends) : ArrayRef<Place>())
          if (FunctionId Stop = Work.findLateStop(Send.Function);
              Stop && Accused.insert(Send.At).second)
            Found.push_back(
                lateStop(P, Send, Base, Derived, *Start, Destructor, Stop));
      }
    }
  }
  return Found;
}

} // namespace fjcheck
