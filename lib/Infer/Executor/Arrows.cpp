//===- Arrows.cpp - Typings at the calls that are not inlined -------------===//

#include "Infer/Executor/Frame.h"
#include "Infer/Typings/Facts.h"

using namespace llvm;

namespace fjcheck {

/// Any class, for a type that sets no condition.
static ClassSet classesIn(Facts &Known, typing::Type T) {
  return T.Targets == typing::AllTargets ? ClassSet()
                                         : Known.classesOf(T.Targets);
}

/// Whether \p Arg may have the type that an arrow \p Needs.
static bool mayMeet(Facts &Known, const State &S, Value Arg,
                    typing::Type Needs) {
  if (Arg.isConstant())
    return Needs.Targets != typing::NoTargets ||
           Known.solution().All.Typing.Types[Needs.Ints].contains(Arg.N);
  if (!Arg.isPointer() || Arg.Field || Arg.NonNull || Arg.View)
    return true;
  // A typing knows such an object by another class.
  const Object &Obj = S[Arg.Obj];
  return Obj.isHalfBuilt() || Obj.Type.HalfBuilt || Obj.Miscast ||
         Needs.Targets == typing::NoTargets ||
         !Known.W.H.meet(Obj.Type.Classes, classesIn(Known, Needs)).isEmpty();
}

Executor::Answer Executor::applyArrows(const State &S, FunctionId F,
                                       ArrayRef<Value> Args) {
  if (!Asked.Typings || !W.isFinal(F) || Args.size() != W.P[F].Params.size())
    return {};
  Facts &Known = *Asked.Typings;
  typing::ProgramTyping &Typing = Known.solution().All.Typing;
  typing::Type Result;
  for (const typing::Environment &Arrow : Typing[F].Gives.Returns) {
    if (!all_of(seq(Args.size()), [&](size_t I) {
          typing::VarId Param = Arrow.held(I);
          return !Param || mayMeet(Known, S, Args[I], Arrow[Param].Is);
        }))
      continue;
    typing::VarId Subject = Arrow.held(Args.size());
    if (!Subject || Arrow[Subject].Stages != typing::NoTargets ||
        Arrow[Subject].Is.Targets == typing::AllTargets)
      return {};
    Result = Typing.Types.join(Result, Arrow[Subject].Is);
  }
  // The run may have come here with arguments that no call passes.
  if (Result.isEmpty())
    return {};
  if (Result.Targets == typing::NoTargets)
    return {.Integers = Typing.Types[Result.Ints]};
  bool MayBeAtom =
      Result.Ints != typing::NoInts && Result.Ints != typing::OnlyZero;
  return {.Classes = MayBeAtom ? ClassSet() : classesIn(Known, Result)};
}

} // namespace fjcheck
