//===- Rewrite.cpp - Claims at each call, load and store ------------------===//

#include "Contracts/Check/Claims.h"
#include "Support/Wording.h"
#include "Types/Printer.h"

using namespace llvm;

namespace fjcheck {

static constexpr ValueType FormNumber{Sort::Int, 32, true};

ArrayRef<const Claim *> Claims::claimsOn(const Instr &I) const {
  auto In = [](const auto &Index, auto Target) -> ArrayRef<const Claim *> {
    auto It = Index.find(Target);
    return It == Index.end() ? ArrayRef<const Claim *>() : It->second;
  };
  switch (refKind(I.Op)) {
  case RefKind::Field:
    return In(ByField, I.field());
  case RefKind::Function:
    return In(ByFunction, I.function());
  case RefKind::Selector:
    return In(BySelector, I.selector());
  default:
    return {};
  }
}

void Claims::rewrite(FunctionId Id) {
  Function &F = P[Id];
  for (size_t Index = 0, Count = F.Blocks.size(); Index != Count; ++Index) {
    if (all_of(F.Blocks[Index].Instrs,
               [&](const Instr &I) { return claimsOn(I).empty(); }))
      continue;
    Block Old = std::exchange(F.Blocks[Index], {});
    size_t FirstNew = F.Blocks.size();
    Builder B(F);
    B.moveTo(BlockId(Index));
    for (const Instr &I : Old.Instrs) {
      ArrayRef<const Claim *> Own = claimsOn(I);
      B.Loc = I.Loc;
      if (!Own.empty() && (I.Op == Opcode::Call || I.Op == Opcode::Send)) {
        rewriteCall(Id, B, I);
        continue;
      }
      B.emit(I.Op) = I;
      for (const Claim *C : Own)
        rewriteAccess(Id, B, I, *C);
    }
    F.Blocks[B.block().Index].End = Old.End;
    F.Blocks[Index].Handler = Old.Handler;
    for (Block &New : drop_begin(F.Blocks, FirstNew))
      New.Handler = Old.Handler;
  }
}

void Claims::rewriteAccess(FunctionId In, Builder &B, const Instr &I,
                           const Claim &C) {
  TypeCode Code = code(In, B);
  if (I.Op == Opcode::LoadField) {
    Current = {.What = Obligation::Promise, .Of = &C};
    // Only the class lasts: the object's own fields may be set from anywhere.
    if (I.Dest)
      Code.narrow({I.Dest, P[C.Field].Type}, C.Type, TypeCode::MaxDepth);
    return;
  }
  Current = {.What = C.Field ? Obligation::Store : Obligation::Call, .Of = &C};
  if (I.Op == Opcode::StoreField)
    Code.demand({I.Args.back(), P[C.Field].Type}, C.Type);
  else if (C.Field ? !(I.Flags & ReadOnly) : C.Uses & Claim::ChecksCalls)
    // What is stored or passed through this address is not checked.
    Code.refuse(Code.anything(ValueType::pointer(), "an address that is taken"),
                C.Type);
}

/// Goes to \p No unless \p C is the nearest claim for the receiver's class.
void Claims::testReceiver(Builder &B, const Instr &Send, const Claim &C,
                          BlockId No) {
  auto Test = [&](ClassId Class, bool Wanted) {
    BlockId Next = B.newBlock();
    RegId Is =
        B.value(Opcode::DynamicCast, ValueType::object(Class), Send.arg(0));
    B.branch(Is, Wanted ? Next : No, Wanted ? No : Next);
    B.moveTo(Next);
  };
  if (ClassId Owner = P[C.Function].Owner; Owner != P[Send.selector()].Owner)
    Test(Owner, true);
  auto Overriders = Names.overridersOf(C.Function);
  for (FunctionId F : drop_begin(Overriders))
    if (none_of(ByFunction.lookup(F), [&](const Claim *Other) {
          return Other->IsInherited && Other->Group == C.Group;
        }))
      Test(P[F].Owner, false);
}

Claims::Models Claims::findModels(FunctionId In, Builder &B, const Instr &Call,
                                  const Claim &C) {
  Models Found;
  if (!C.IsGeneric)
    return Found;
  Current = {.What = Obligation::Argument, .Of = &C};
  const Function &Callee = P[C.Function];
  for (const Bearer &Of : bearersIn(Names, Callee, C.Type)) {
    TypeCode Code = code(In, B, Found);
    TypeCode::Operand Arg{Call.arg(Of.Parameter),
                          Callee.Params[Of.Parameter].Type};
    ValueType Type = ValueType::object(Of.Bound);
    RegId Model;
    if (Arg.Reg)
      Model = Of.Callback ? Code.resultOf(Arg, callbackOf(Names, C, Of), Type)
                          : Code.follow(Arg, Of.Path, Type);
    Found.push_back({Model, Type});
  }
  return Found;
}

/// Checks the arguments, and gives the number of the first form that takes
/// them, or -1.
RegId Claims::chooseForm(TypeCode Code, Builder &B, const Instr &Call,
                         const Claim &C) {
  const std::vector<ClaimForm> &Own = forms(C);
  const std::vector<Parameter> &Params = P[C.Function].Params;
  auto ForEachArgument = [&](const ClaimForm &Form, auto Visit) {
    for (auto [Arg, Param, T] : zip(Call.Args, Params, Form.Params))
      if (Arg)
        Visit(TypeCode::Operand{Arg, Param.Type}, T);
  };
  BlockId Done = B.newBlock();
  RegId Chosen = B.constant(FormNumber, -1), Culprit = B.newRegister();
  if (Call.Op == Opcode::Send)
    testReceiver(B, Call, C, Done);
  if (RegId Arg = C.When ? Call.arg(C.When->Parameter) : RegId())
    testAmong(B, Arg, C.When->Values, Done);
  bool Checks = C.Uses & Claim::ChecksCalls;
  Current = {.What = Obligation::Argument, .Of = &C};
  if (Checks && Own.size() == 1) {
    ForEachArgument(Own.front(),
                    [&](auto Arg, TypeRef T) { Code.demand(Arg, T); });
    Checks = false;
  }
  if (Checks)
    B.assign(Culprit, ValueType::pointer(),
             Code.anything(ValueType::pointer(), "an untested value"));
  // A callback that owes no result has no say in that of the only form.
  auto IsMet = [&](TypeRef T) {
    return Own.size() == 1 && T->is(TypeKind::Arrow) &&
           T->result()->is(TypeKind::Omega);
  };
  if (Checks || (C.Uses & Claim::Promises && Call.Dest))
    for (auto [Number, Form] : enumerate(Own)) {
      BlockId Next = B.newBlock();
      // The culprit is an argument of a form that the constants have chosen.
      for (bool IsConstant : {true, false})
        ForEachArgument(Form, [&](auto Arg, TypeRef T) {
          if (IsConstant == (Arg.Type.Kind == Sort::Int) && !IsMet(T))
            Code.test(Arg, T, Next, IsConstant ? RegId() : Culprit);
        });
      B.assign(Chosen, FormNumber, B.constant(FormNumber, Number));
      B.jump(Done);
      B.moveTo(Next);
    }
  Current.What = Obligation::Call;
  if (Checks)
    Code.refuse(Culprit, C.Type);
  B.jump(Done);
  B.moveTo(Done);
  return Chosen;
}

void Claims::promiseResult(TypeCode Code, Builder &B, const Instr &Call,
                           const Claim &C, RegId Chosen) {
  Current = {.What = Obligation::Promise, .Of = &C};
  TypeCode::Operand Real{B.value(Opcode::Copy, Call.Type, Call.Dest), Call.Type,
                         P[C.Function].ResultInPlace};
  // A witness starts in the library, if the contract says where.
  if (C.Kind == Site::Kind::Contract && C.Origin)
    B.Loc = C.Origin;
  BlockId Done = B.newBlock();
  for (auto [Number, Form] : enumerate(forms(C))) {
    BlockId Taken = B.newBlock(), Next = B.newBlock();
    B.branch(B.binary(BinaryOp::Eq, ValueType::boolean(), Chosen,
                      B.constant(FormNumber, Number)),
             Taken, Next);
    B.moveTo(Taken);
    std::string Returned = C.IsGeneric && Form.Result->hasVariables()
                               ? "the class of its argument"
                               : inQuotes(toString(Form.Result));
    Code.promise(Call.Dest, Real, Form.Promised,
                 P.intern("by its " + C.source().str() + ", " + C.subject(P) +
                          " returns " + Returned + " here"));
    B.jump(Done);
    B.moveTo(Next);
  }
  B.jump(Done);
  B.moveTo(Done);
}

/// The call stays, for its effects and for the casts that it reaches.
void Claims::rewriteCall(FunctionId In, Builder &B, const Instr &Call) {
  ArrayRef<const Claim *> Own = claimsOn(Call);
  SmallVector<Models, 1> Bound;
  SmallVector<RegId, 1> Chosen;
  for (const Claim *C : Own) {
    Bound.push_back(findModels(In, B, Call, *C));
    Chosen.push_back(chooseForm(code(In, B, Bound.back()), B, Call, *C));
  }
  B.emit(Call.Op) = Call;
  bool IsSent = Call.Op == Opcode::Send;
  for (auto [C, Its, Number] : zip_equal(Own, Bound, Chosen)) {
    // A body that is called directly has arrows that say more than a promise,
    // unless it calls back.
    if (!IsSent && P[Call.function()].hasBody() &&
        none_of(forms(*C).front().Params,
                [](TypeRef T) { return T->is(TypeKind::Arrow); }))
      Its.clear();
    if (C->Uses & Claim::Promises && Call.Dest &&
        (IsSent || !isForVirtualCalls(*C)))
      promiseResult(code(In, B, Its), B, Call, *C, Number);
  }
}

} // namespace fjcheck
