//===- Rewrite.cpp - Claims at each call, load and store ------------------===//

#include "Contracts/Check/Claims.h"
#include "Types/Printer.h"

using namespace llvm;

namespace fjcheck {

static constexpr ValueType CaseNumber{Sort::Int, 32, true};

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

/// Checks the arguments, and gives the number of the first case that takes
/// them, or -1.
RegId Claims::chooseCase(FunctionId In, Builder &B, const Instr &Call,
                         const Claim &C) {
  TypeCode Code = code(In, B);
  const std::vector<Case> &Cases = casesOf(C);
  const std::vector<Parameter> &Params = P[C.Function].Params;
  auto ForEachArgument = [&](const Case &Conjunct, auto Visit) {
    for (auto [Arg, Param, T] : zip(Call.Args, Params, Conjunct.Params))
      if (Current.Parameter = &Param - Params.data(); Arg)
        Visit(TypeCode::Operand{Arg, Param.Type}, T);
  };
  BlockId Done = B.newBlock();
  RegId Chosen = B.constant(CaseNumber, -1), Culprit = B.newRegister();
  if (Call.Op == Opcode::Send)
    testReceiver(B, Call, C, Done);
  if (RegId Arg = C.When ? Call.arg(C.When->Parameter) : RegId())
    Code.test(Arg, C.When->Values, Done);
  bool Checks = C.Uses & Claim::ChecksCalls;
  Current = {.What = Obligation::Argument, .Of = &C};
  if (Checks && Cases.size() == 1) {
    ForEachArgument(Cases.front(),
                    [&](auto Arg, TypeRef T) { Code.demand(Arg, T); });
    Checks = false;
  }
  if (Checks)
    B.assign(Culprit, ValueType::pointer(),
             Code.anything(ValueType::pointer(), "an untested value"));
  if (Checks || (C.Uses & Claim::Promises && Call.Dest))
    for (auto [Number, Conjunct] : enumerate(Cases)) {
      BlockId Next = B.newBlock();
      // The culprit is an argument of a case that the constants have chosen.
      for (bool IsConstant : {true, false})
        ForEachArgument(Conjunct, [&](auto Arg, TypeRef T) {
          if (IsConstant == (Arg.Type.Kind == Sort::Int))
            Code.test(Arg, T, Next, IsConstant ? RegId() : Culprit);
        });
      B.assign(Chosen, CaseNumber, B.constant(CaseNumber, Number));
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

void Claims::promiseResult(FunctionId In, Builder &B, const Instr &Call,
                           const Claim &C, RegId Chosen,
                           ArrayRef<RegId> Models) {
  Current = {.What = Obligation::Promise, .Of = &C};
  TypeCode::Operand Real{B.value(Opcode::Copy, Call.Type, Call.Dest), Call.Type,
                         P[C.Function].ResultInPlace};
  // A witness starts in the library, if the contract says where.
  if (C.Kind == Site::Kind::Contract && C.Origin)
    B.Loc = C.Origin;
  BlockId Done = B.newBlock();
  for (auto [Number, Conjunct] : enumerate(casesOf(C))) {
    BlockId Taken = B.newBlock(), Next = B.newBlock();
    B.branch(B.binary(BinaryOp::Eq, ValueType::boolean(), Chosen,
                      B.constant(CaseNumber, Number)),
             Taken, Next);
    B.moveTo(Taken);
    std::string Returned = C.IsGeneric && Conjunct.Result->hasVariables()
                               ? "the class of its argument"
                               : "'" + toString(Conjunct.Result) + "'";
    TypeCode Code = code(In, B);
    Code.bind(Models);
    Code.promise(
        Call.Dest, Real, Conjunct.Promised,
        P.intern("by its " +
                 std::string(C.Kind == Site::Kind::Contract ? "contract"
                                                            : "signature") +
                 ", '" + P.qualifiedName(C.Function) + "' returns " + Returned +
                 " here"));
    B.jump(Done);
    B.moveTo(Next);
  }
  B.jump(Done);
  B.moveTo(Done);
}

/// The call stays, for its effects and for the casts that it reaches.
void Claims::rewriteCall(FunctionId In, Builder &B, const Instr &Call) {
  ArrayRef<const Claim *> Own = claimsOn(Call);
  SmallVector<RegId, 2> Chosen;
  for (const Claim *C : Own)
    Chosen.push_back(chooseCase(In, B, Call, *C));
  // A body that is called directly has arrows that say more than a promise.
  SmallVector<RegId> Models;
  if (any_of(Own, [](const Claim *C) { return C->IsGeneric; }) &&
      (Call.Op == Opcode::Send || !P[Call.function()].hasBody()))
    for (auto [Arg, Param] : zip(Call.Args, P[Own.front()->Function].Params))
      Models.push_back(Arg && Param.Type.Class
                           ? B.value(Opcode::Copy, Param.Type, Arg)
                           : RegId());
  B.emit(Call.Op) = Call;
  for (auto [C, Number] : zip(Own, Chosen))
    if (C->Uses & Claim::Promises && Call.Dest &&
        (Call.Op == Opcode::Send || !isForVirtualCalls(*C)))
      promiseResult(In, B, Call, *C, Number,
                    C->IsGeneric ? ArrayRef(Models) : ArrayRef<RegId>());
}

} // namespace fjcheck
