//===- ClassRules.cpp - The rules for casts and class tests ---------------===//

#include "Infer/Executor/Frame.h"

using namespace llvm;

namespace fjcheck {

size_t Executor::arrive(State &S, const Instr &I, Value Operand) {
  Arrival A{.At = &I,
            .In = context(),
            .Path = S.Path,
            .Operand = Operand,
            .Done = S.Done};
  if (Operand.isPointer())
    A.Type = S[Operand.Obj].Type;
  A.MayBeNull = Symbols.range(S, Operand.truth()).contains(0);
  Arrivals.push_back(std::move(A));
  return Arrivals.size() - 1;
}

Value Executor::runUpcast(State &S, const Instr &I) {
  Value V = read(S, I.arg(0));
  if (!V.isPointer())
    return V;
  ClassSet Classes = S[V.Obj].Type.Classes;
  if (I.Op == Opcode::Erase) {
    V.View = I.classRef();
    S.edit(V.Obj).Erased = true;
  } else if (I.Type.Class && W.H.mayRepeat(Classes, I.Type.Class) &&
             !W.H.mayRepeat(Classes, I.classRef())) {
    V.View = I.classRef();
  }
  return V;
}

Value Executor::runCast(State &S, const Instr &I) {
  Value V = read(S, I.arg(0));
  if (Symbols.simplify(S, V.truth()).isNull())
    return V.isPointer() ? Value::constant(0) : V;
  const Site *Where = I.site() ? &Top->Body.Sites[I.Ref] : nullptr;
  ClassId To = Where ? Where->To : I.Type.Class;
  if (!V.isPointer())
    V = opaque(S, I,
               Where && Where->From ? ValueType::object(Where->From)
                                    : ValueType::pointer());
  if (const Cell *Resident =
          V.Field || V.Sym ? nullptr : S[V.Obj].find({Slot::Resident, V.N})) {
    V = Resident->Held;
    V.View = S[V.Obj].Type.Bound;
  }
  const ClassType Type = S[V.Obj].Type;
  bool Holds = To && ((Type.Bound && W.H.derives(Type.Bound, To)) ||
                      W.H.allDerive(Type.Classes, To));
  bool IsErased = Where ? !Where->From && Where->What == Site::Kind::Downcast
                        : To && (!Type.Bound || V.View);
  if (Where) {
    Value Operand = V;
    if (V.Field)
      Operand = opaque(S, I, ValueType::pointer());
    size_t Index = arrive(S, I, Operand);
    if ((!Holds || (IsErased && V.View != To)) && !V.Field)
      S.edit(V.Obj).Miscast = Index;
  }
  if (!IsErased) {
    if (V.View && To && !W.H.mayRepeat(Type.Classes, To))
      V.View = {};
    return V;
  }
  // A `void *` of another class may be the address of a part, or of the whole.
  bool IsSameObject =
      !V.Field && (Holds || (Type.Created && !S[V.Obj].Parent &&
                             none_of(Type.Classes, [&](ClassId C) {
                               return W.H.startsWith(C, To);
                             })));
  V.View = {};
  if (IsSameObject)
    return V;
  Mem.escape(S, V);
  Value Typed = opaque(S, I, ValueType::object(To, /*NonNull=*/true));
  Typed.NonNull = V.NonNull;
  return Typed;
}

void Executor::runDynamicCast(State S, const Instr &I, States &Forks) {
  ClassId To = I.Type.Class;
  Value V = read(S, I.arg(0));
  if (Symbols.simplify(S, V.truth()).isNull()) {
    write(S, I.Dest, Value::constant(0));
    return Forks.push_back(std::move(S));
  }
  if (!V.isPointer())
    V = opaque(S, I, ValueType::pointer());
  ++S.Done.Tests;
  const ClassType Type = S[V.Obj].Type;
  bool Holds = Type.Bound && W.H.derives(Type.Bound, To);
  ClassSet Passing = Type.Classes;
  ClassSet Failing = Type.Classes;
  if (Type.Classes && !Holds) {
    Passing = W.H.meet(Type.Classes, W.H.descendants(To));
    Failing = W.H.filter(Type.Classes,
                         [&](ClassId C) { return !Passing.contains(C); });
  }
  bool MayPass = Holds || (Type.Classes ? !Passing.isEmpty()
                                        : bool(Type.Bound) || !S[V.Obj].Fresh);
  // To pass over a disjunct is sound, so no unseen class need fit a second one.
  if (I.Flags & Promised && !Type.Classes && Type.Bound)
    MayPass &=
        !W.H.meet(W.H.descendants(Type.Bound), W.H.descendants(To)).isEmpty();
  if (const Origin &From = Past[Type.From];
      From.Is == Origin::Opaque && From.At && From.At->Op == Opcode::Opaque &&
      From.At->Flags & MayThrow)
    MayPass &= W.P[To].InSystemHeader || W.libraryEffects().Throws || !W.Closed;
  // An ambiguous target fails too, and so may a base that is not public.
  ClassId From = I.site() ? Top->Body.Sites[I.Ref].From : Type.Bound;
  bool IsAmbiguous =
      W.H.mayRepeat(Passing, To) || any_of(Passing, [&](ClassId C) {
        return W.H.hides(C, To) || W.H.hides(C, From);
      });
  bool MayFail = IsAmbiguous || (!Holds && !Failing.isEmpty());
  ChoiceId Before = S.Path;
  auto Take = [&](State Part, ClassSet Classes) {
    if (MayPass && MayFail)
      Part.Path = Paths.fork(Before, Question::Class, context());
    if (!IsAmbiguous)
      narrow(W.H, Part.edit(V.Obj).Type, Classes, {}, &I.Loc);
    return Part;
  };
  // A null that passes stays null, and the class of no object is no matter.
  if (MayPass) {
    State Part = Take(S, Passing);
    if (!Holds) {
      ClassType &Narrowed = Part.edit(V.Obj).Type;
      Narrowed.Bound = To;
      if (!Narrowed.Classes) {
        Narrowed.Classes = W.instances(To);
        Mem.admitHalfBuilt(Part, Narrowed);
        Narrowed.Guard = &I.Loc;
      }
    }
    if (I.site())
      arrive(Part, I, V);
    if (MayFail && !Type.Created)
      noteNaming(Part, V.Obj, I.Loc);
    Value Result = V;
    Result.View = {};
    write(Part, I.Dest, Result);
    Forks.push_back(std::move(Part));
  }
  if (MayFail) {
    State Part = Take(std::move(S), Failing);
    Value Null = Value::constant(0);
    if (I.site()) {
      size_t Index = arrive(Part, I, V);
      // Only the class as it was before the test can show that the test fails.
      Arrivals[Index].Type = Type;
      Null.Route = Past.Traces.add({.Arrival = Index});
    }
    write(Part, I.Dest, Null);
    Forks.push_back(std::move(Part));
  }
}

void Executor::runFault(State &S, const Instr &I) {
  // Null has no class, so a dispatch owes it no case.
  if (Top->Body.Sites[I.Ref].What == Site::Kind::Dispatch &&
      any_of(I.Args, [&](RegId Arg) {
        return Symbols.simplify(S, read(S, Arg).truth()).isNull();
      }))
    return;
  size_t Index = arrive(S, I, I.Args.empty() ? Value() : read(S, I.arg(0)));
  for (RegId Arg : I.Args) {
    Value V = read(S, Arg);
    Arrivals[Index].Culprits.push_back(V.isPointer() ? S[V.Obj].Type
                                                     : ClassType());
  }
}

/// An assertion proves nothing, so the run goes on. But what it rules out is a
/// breach of contract by someone else, and no witness against a cast.
void Executor::runFailedAssertion(State &S) {
  ++S.Done.FailedAssertions;
  Paths.condemn(S.Path);
  const Choice &Last = Paths[S.Path];
  if (Last.Tested && S.Done.Tests == S.Done.TestsAtFork) {
    Paths.dismiss(S.Path);
    S.Path = Paths.speculate(S.Path);
  }
  for (const auto &[O, Obj] : S.Heap)
    if (Obj->Type.Guard)
      S.edit(O).Type.Sure = W.H.none();
}

void Executor::request(State &S, Value O, ClassId Owner, StringId Member,
                       const Instr &I) {
  if (!O.isPointer() || !Owner)
    return;
  const Object &Obj = S[O.Obj];
  bool ByPointer = I.Op == Opcode::Invoke || I.Op == Opcode::Select;
  if ((!Obj.Miscast && !ByPointer) || W.H.allDerive(Obj.Type.Classes, Owner))
    return;
  Arrival &A =
      Arrivals[Obj.Miscast && !ByPointer ? *Obj.Miscast : arrive(S, I, O)];
  if (A.Use)
    return;
  A.Use = &I;
  A.UsedMember = Member;
  A.UsedClass = Owner;
}

} // namespace fjcheck
