//===- CallRules.cpp - The rules for calls --------------------------------===//

#include "Infer/Executor/Frame.h"

using namespace llvm;

namespace fjcheck {

/// The class at which a Call or a Send takes its first argument.
static ClassId receiverOf(const Program &P, const Instr &Call) {
  if (Call.Op == Opcode::Send)
    return P[Call.selector()].Owner;
  ArrayRef<Parameter> Params = P[Call.function()].Params;
  return Params.empty() ? ClassId() : Params.front().Type.Class;
}

void Executor::runCall(State S, const Instr &I, States &Forks) {
  SmallVector<Value, 4> Args;
  for (RegId Arg : I.Args)
    Args.push_back(read(S, Arg));
  const Function *Named = I.Op == Opcode::Call ? &W.P[I.function()] : nullptr;
  if (Named && Named->hasThis() && !Args.empty() && Args[0].isNull() &&
      Args[0].Route)
    Args[0] = dereference(S, Args[0], I);

  // A destructor leaves behind the class that the object had.
  const Function *Like = Named;
  if (ArrayRef<FunctionId> All;
      I.Op == Opcode::Send &&
      !(All = W.H.implementations(I.selector())).empty())
    Like = &W.P[All.front()];
  std::optional<ClassType> Destroyed;
  if (Like && Like->What == Function::Kind::Destructor && !Args.empty() &&
      Args[0].isPointer())
    Destroyed = S[Args[0].Obj].Type;

  // A dead register would be copied at each of the callee's branches. A
  // destructor's operand is read again below.
  size_t Next =
      &I - Top->Body.Blocks[Top->Current.Index].Instrs.data() + !Destroyed;

  S.Registers.eraseFrom(Top->Base, [&](uint32_t R) {
    return !Top->Graph.mayBeRead(RegId(R - Top->Base), Next);
  });

  Value InFlight = S.Exception;
  Outcomes Out;
  if (I.Flags & Perhaps)
    callPerhaps(std::move(S), I, Args, Out);
  else if (Named)
    call(std::move(S), &I, I.function(), Args, Out);
  else if (I.Op == Opcode::Send)
    send(std::move(S), I, I.selector(), Args, Out);
  else
    invoke(std::move(S), I, Args, Out);
  if (!Named)
    merge(Out.Returned);

  for (State &After : Out.Returned) {
    if (Value This = Destroyed ? read(After, I.arg(0)) : Value();
        This.isPointer())
      After.edit(This.Obj).Type = *Destroyed;
    // A destructor may have caught an exception of its own on the way out.
    if (InFlight.Is != Value::Undefined && !After.Exception.sameAs(InFlight))
      After.Exception = {};
    Value Result = std::exchange(After.Result, Value());
    if (I.Dest)
      write(After, I.Dest,
            Result.Is == Value::Undefined ? opaque(After, I, I.Type) : Result);
    Forks.push_back(std::move(After));
  }
  for (State &After : Out.Thrown)
    raise(std::move(After));
}

void Executor::callPerhaps(State S, const Instr &At, ArrayRef<Value> Args,
                           Outcomes &Out) {
  if (Args.empty() || Args[0].isNull())
    return Out.Returned.push_back(std::move(S));
  CallGraph::Node Callee = W.Calls.node(At);
  Effects Does = W.Calls.effects(Callee);
  SmallVector<FunctionId, 4> Targets = W.Calls.targets(Callee);
  if (ClassSet Classes =
          Args[0].isPointer() ? S[Args[0].Obj].Type.Classes : ClassSet();
      Classes && At.Op == Opcode::Send) {
    erase_if(Targets, [&](FunctionId F) {
      return W.P[F].Owner && none_of(Classes, [&](ClassId C) {
               return W.P[F].Hook
                          ? W.H.derives(C, W.P[F].Owner)
                          : is_contained(W.H.overriders(C, At.selector()), F);
             });
    });
    Does = {.CallsUnseen = Does.CallsUnseen && !W.Closed};
    for (FunctionId Target : Targets)
      Does.add(W.Calls.effects(CallGraph::node(Target)));
  }
  for (FunctionId Target : Targets)
    miss(Target);
  Does.Throws = false;
  if (Does.writesNothing())
    return Out.Returned.push_back(std::move(S));
  havocCall(std::move(S), &At, Callee, Does, {}, Args, {}, Out);
}

void Executor::miss(FunctionId F) {
  if (wants(F))
    Missed.insert({Past.firstCallee(context()), F});
}

/// A pointer to a function may have been cast to a type that takes more.
void Executor::checkArguments(State &S, const Instr &At, const Function &Callee,
                              ArrayRef<Value> Args) {
  for (auto [Param, Arg] :
       drop_begin(zip(Callee.Params, Args), Callee.hasThis() && !Args.empty()))
    if (ClassId Needed = Param.Type.Class;
        Needed && Arg.isPointer() && S[Arg.Obj].Type.Created &&
        !S[Arg.Obj].Miscast && !W.H.allDerive(S[Arg.Obj].Type.Classes, Needed))
      Arrivals[arrive(S, At, Arg)].UsedClass = Needed;
}

void Executor::call(State S, const Instr *At, FunctionId F,
                    ArrayRef<Value> Args, Outcomes &Out) {
  const Function &Callee = W.P[F];
  Value This = Callee.hasThis() && !Args.empty() ? Args[0] : Value();
  if (At && Callee.What == Function::Kind::Method && !Callee.Implicit)
    request(S, This, Callee.Owner, Callee.Name, *At);

  if (At && At->Op == Opcode::Invoke)
    checkArguments(S, *At, Callee, Args);

  if (!(At && repeats(S, *At, F, Args)) && shouldInline(S, F, Args)) {
    SmallVector<Value, 4> Passed;
    for (auto [I, Arg] : llvm::enumerate(Args))
      Passed.push_back(traced(S, Arg, At, F, I));
    size_t First = Out.Returned.size();
    runBody(std::move(S), F, At, Passed, Out);
    for (State &After : drop_begin(Out.Returned, First))
      After.Result = traced(After, After.Result, At, F);
    return;
  }
  miss(F);
  if (Callee.What == Function::Kind::Constructor && This.isPointer())
    Mem.forget(S, This.Obj);
  Effects Does = W.Calls.effects(CallGraph::node(F));
  Does.Throws &= !Callee.NoThrow;
  size_t First = Out.Returned.size();
  Answer Gives = applyArrows(S, F, Args);
  havocCall(std::move(S), At, CallGraph::node(F), Does,
            {.Is = Origin::Result, .At = At, .Index = F.Index, .In = context()},
            Args, Gives, Out);
  if (size_t Slot = Callee.hasThis();
      Callee.ResultInPlace && Slot < Args.size() && Args[Slot].isPointer()) {
    Mem.forget(Out.Returned[First], Args[Slot].Obj);
    Out.Returned[First].Result = Args[Slot];
  }
}

void Executor::send(State S, const Instr &At, SelectorId Selector,
                    MutableArrayRef<Value> Args, Outcomes &Out) {
  if (Args.empty())
    return;
  Args[0] = dereference(S, Args[0], At);
  ObjId Receiver = Args[0].Obj;
  request(S, Args[0], W.P[Selector].Owner, W.P[Selector].Name, At);
  const Dispatch &D = W.dispatch(S[Receiver].Type.Classes, Selector);
  bool IsCertain = D.Cases.size() == 1 && !D.Incomplete;
  if (IsCertain && W.P[D.Cases.front().first].Pure) {
    Arrival &A = Arrivals[arrive(S, At, Args[0])];
    A.Use = &At;
    A.UsedMember = W.P[Selector].Name;
  }
  if (IsCertain)
    return call(std::move(S), &At, D.Cases.front().first, Args, Out);

  bool Separate = shouldSeparate(D, Selector, At);
  const Location *Guard = At.Dest ? &At.Loc : nullptr;
  ChoiceId Before = S.Path;
  std::vector<ClassId> Rest;
  bool HasForked = false;
  for (auto [Target, Classes] : D.Cases) {
    if (!Separate && !wants(Target)) {
      append_range(Rest, Classes);
      continue;
    }
    HasForked = true;
    State Part = S;
    Part.Path = Paths.fork(Before, Question::Class, context());
    narrow(W.H, Part.edit(Receiver).Type, Classes, {}, Guard);
    call(std::move(Part), &At, Target, Args, Out);
  }
  if (Rest.empty() && !D.Incomplete)
    return;
  if (HasForked)
    S.Path = Paths.fork(Before, Question::Class, context());
  if (D.Incomplete)
    for (FunctionId Target : W.H.implementations(Selector))
      if (D.Cases.empty())
        miss(Target);
  if (HasForked && !D.Incomplete)
    narrow(W.H, S.edit(Receiver).Type, W.H.set(std::move(Rest)), {}, Guard);
  Effects Unseen{.CallsUnseen = true, .Throws = true};
  havocCall(std::move(S), &At, W.Calls.node(Selector),
            D.Cases.empty() && !D.Does.CallsLibrary ? Unseen : D.Does,
            {.Is = D.Incomplete ? Origin::Opaque : Origin::Result,
             .At = &At,
             .In = context()},
            Args, {}, Out);
}

void Executor::invoke(State S, const Instr &At, MutableArrayRef<Value> Args,
                      Outcomes &Out) {
  constexpr uint64_t FewTargets = 16;
  auto Go = [&](int64_t Target, State &&Part) {
    SmallVector<Value, 4> Passed(Args.drop_front());
    if (std::optional<uint32_t> F = decode(Atom::Function, Target);
        F && *F < W.P.Functions.size())
      return call(std::move(Part), &At, FunctionId(*F), Passed, Out);
    if (std::optional<uint32_t> Sel = decode(Atom::Selector, Target);
        Sel && *Sel < W.P.Selectors.size())
      return send(std::move(Part), At, SelectorId(*Sel), Passed, Out);
    CallGraph::Node Any = W.Calls.node(At);
    for (FunctionId F : W.Calls.targets(Any))
      miss(F);
    havocCall(std::move(Part), &At, Any, W.Calls.effects(Any),
              {.Is = Origin::Opaque, .At = &At, .In = context()}, Passed, {},
              Out);
  };
  if (!enumerate(S, Args[0], FewTargets, &At.Loc, Go))
    Go(0, std::move(S));
}

void Executor::handOver(State &S, ArrayRef<Value> Args) {
  for (Value Arg : Args)
    Mem.escape(S, Arg);
  Mem.escapeGlobals(S);
}

void Executor::runUnseen(State &S, const Instr &I) {
  SmallVector<Value, 4> Args;
  for (RegId Arg : I.Args)
    Args.push_back(read(S, Arg));
  Effects Does{.CallsUnseen = I.Imm != LibraryOnly, .CallsLibrary = true};
  handOver(S, Args);
  Mem.havoc(S, Does);
  write(S, I.Dest, runOpaque(S, I));
}

Value Executor::unknownResult(State &S, ValueType Type, const Origin &From,
                              ObjId About, const Answer &Gives) {
  if (IntSet Range =
          Type.Kind == Sort::Int ? IntSet::of(Type) & Gives.Integers : IntSet();
      !Range.empty() && Range != IntSet::of(Type))
    return Symbols.trace(Symbols.unknown(Range, About), Past.Origins.add(From));
  Value V = Mem.unknown(S, Type, From, About);
  if (Type.Kind != Sort::Object || S[V.Obj].Type.HalfBuilt)
    return V;
  ClassType &Own = S.edit(V.Obj).Type;
  if (ClassSet Both = W.H.meet(Own.Classes, Gives.Classes);
      Own.Classes && !Both.isEmpty())
    Own.Classes = Both;
  return V;
}

void Executor::havocCall(State S, const Instr *At, CallGraph::Node Callee,
                         const Effects &Does, Origin From, ArrayRef<Value> Args,
                         const Answer &Gives, Outcomes &Out) {
  ValueType Type = At && At->Dest ? At->Type : ValueType();
  if (Type.Kind != Sort::None)
    From.From = sourceOf(S, Args);
  ObjId About;
  SmallVector<ObjId, 2> Lent;
  for (Value Arg : reverse(Args)) {
    About = Arg.isPointer() ? Arg.Obj : About;
    if (Arg.isPointer() && !S[Arg.Obj].Revealed && Does.writesNothing() &&
        Type.Kind <= Sort::Int)
      Lent.push_back(Arg.Obj);
    // It may be the storage for the result, which constructors fill unnoticed.
    if (At && At->Op != Opcode::Call && !At->Dest && Arg.isPointer() &&
        !Arg.Field && !S[Arg.Obj].Life && !S[Arg.Obj].Frozen &&
        Mem.isGlobal(S.root(Arg.Obj)))
      Mem.forget(S, Arg.Obj);
  }
  handOver(S, Args);
  for (ObjId O : Lent)
    if (S[O].Revealed)
      S.edit(O).Revealed = false;
  Mem.havoc(S, Does);
  if (Does.Throws) {
    S.Done.write(/*MayBePointer=*/true);
    throwUnknown(S, At, Out.Thrown);
  }

  // A getter gives the same answer until something is written.
  bool IsGetter = At && (At->Op == Opcode::Call || At->Op == Opcode::Send) &&
                  Args.size() == 1 && About && !Args[0].Field && !Args[0].Sym &&
                  !Args[0].N && Does.isRepeatable() &&
                  !(receiverOf(W.P, *At) &&
                    W.H.mayRepeat(S[About].Type.Classes, receiverOf(W.P, *At)));
  Slot Latest{Slot::Answer, Callee};
  if (const Cell *Known = IsGetter ? S[About].find(Latest) : nullptr)
    S.Result = Known->Held;
  else if (Type.Kind == Sort::Int && From.Is == Origin::Result &&
           At->Op == Opcode::Send)
    S.Result =
        Symbols.tag(S, About, {TagKey::Method, At->Ref}, IntSet::of(Type));
  else if (Type.Kind != Sort::None)
    S.Result = unknownResult(S, Type, From, About, Gives);
  if (Type.Kind != Sort::None && About && Does.HasOpaque)
    Symbols.blame(S.Result.truth(), true);
  if (IsGetter && Type.Kind != Sort::None)
    S.edit(About).put(Latest, S.Result);
  Out.Returned.push_back(std::move(S));
}

bool Executor::isHandlerOfInterest(const Frame &F) {
  BlockId Handler = F.Body.Blocks[F.Current.Index].Handler;
  if (!Handler)
    return false;
  auto [It, IsNew] = HandlerOfInterest.try_emplace(
      {&F.Body.Blocks[Handler.Index], Past.firstCallee(F.Context)}, true);
  if (!IsNew)
    return It->second;
  auto Matters = [&](const Instr &I) {
    if (isCall(I.Op))
      return any_of(W.Calls.targets(W.Calls.node(I)), [&](FunctionId Target) {
        return Asked.Wants && Asked.Wants(Target, Past.firstCallee(F.Context));
      });
    return refKind(I.Op) == RefKind::Site;
  };
  SmallSetVector<BlockId, 16> Region;
  Region.insert(Handler);
  for (size_t I = 0; I != Region.size(); ++I) {
    const Block &B = F.Body.Blocks[Region[I].Index];
    if (B.End.Kind == ExitKind::Return || any_of(B.Instrs, Matters))
      return true;
    for (BlockId Next : successors(B))
      Region.insert(Next);
  }
  return It->second = false;
}

/// Cleanups that hold no site and then throw on can affect no verdict.
void Executor::throwUnknown(const State &S, const Instr *At, States &Thrown) {
  if (Asked.Turns)
    return;
  for (const Frame *F = Top; F; F = F->Body.NoThrow ? nullptr : F->Caller)
    if (isHandlerOfInterest(*F)) {
      Thrown.push_back(S);
      State &Raised = Thrown.back();
      Raised.Path = Paths.speculate(S.Path);
      Raised.Exception =
          Mem.unknown(Raised, {.Kind = Sort::Pointer, .NonNull = true},
                      {.Is = Origin::Opaque, .At = At, .In = context()});
      return;
    }
}

} // namespace fjcheck
