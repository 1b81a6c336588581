//===- CodeBuilder.cpp - Writing the body of a function -------------------===//

#include "Lower/Body/CodeBuilder.h"
#include "llvm/Support/SaveAndRestore.h"

namespace fjcheck::lowering {

/// Loops of at most this many turns are written out.
static constexpr int64_t MaxUnrolled = 4;

/// Marks the Copy instructions that read and write variables, in Instr::Imm.
enum VariableAccess : uint8_t { ReadsVariable = 1, WritesVariable };

/// Locations are costly, so only what a diagnostic may point at gets one.
static bool needsLocation(Opcode Op) {
  using enum Opcode;
  switch (Op) {
  case Const:
  case Text:
  case Null:
  case ClassRef:
  case Copy:
  case Convert:
  case Binary:
  case Length:
  case Alloc:
  case Built:
  case Element:
  case Offset:
  case Distance:
  case Upcast:
    return false;
  default:
    return true;
  }
}

CodeBuilder::CodeBuilder(Program &P, Function &F) : P(P), F(F) {
  F.NumRegisters = F.Params.size();
  Current = newBlock();
}

void CodeBuilder::finish() {
  while (!Postponed.empty()) {
    std::function<void()> Fill = std::move(Postponed.back());
    Postponed.pop_back();
    Current = {};
    Fill();
  }
  placeVariables();
  simplify(F);
}

//===----------------------------------------------------------------------===//
// Instructions
//===----------------------------------------------------------------------===//

Instr &CodeBuilder::perform(Opcode Op, llvm::ArrayRef<RegId> Args, AnyId Ref) {
  if (Op == Opcode::Send || Op == Opcode::Invoke ||
      (Op == Opcode::Call && !P[FunctionId(Ref.Index)].NoThrow))
    routeExceptions();
  Instr &I = current().Instrs.emplace_back();
  I.Op = Op;
  I.Ref = Ref.Index;
  I.Args.assign(Args.begin(), Args.end());
  if (needsLocation(Op))
    I.Loc = here();
  return I;
}

RegId CodeBuilder::compute(Opcode Op, ValueType Type,
                           llvm::ArrayRef<RegId> Args, AnyId Ref, int64_t Imm,
                           uint8_t Flags) {
  if (Flags & MayThrow)
    routeExceptions();
  Instr &I = perform(Op, Args, Ref);
  I.Type = Type;
  I.Imm = Imm;
  I.Flags = Flags;
  if (Type.Kind != Sort::None)
    I.Dest = newRegister();
  return I.Dest;
}

void CodeBuilder::assign(RegId Dest, ValueType Type, RegId Value) {
  if (Type.Kind == Sort::None)
    return;
  Instr &I = perform(Opcode::Copy, Value);
  I.Type = Type;
  I.Dest = Dest;
}

RegId CodeBuilder::constant(int64_t Value, ValueType Type, StringId Name) {
  if (Type.Kind == Sort::None)
    return {};
  RegId R = compute(Opcode::Const, Type, {}, Name, Value);
  Constants[R] = Value;
  return R;
}

RegId CodeBuilder::zero(ValueType Type) {
  if (Type.Kind == Sort::Int || Type.Kind == Sort::None)
    return constant(0, Type);
  Type.NonNull = false;
  return compute(Opcode::Null, Type);
}

RegId CodeBuilder::binary(BinaryOp Op, ValueType Type, RegId A, RegId B) {
  if (!A || !B)
    return opaque(Type, "untracked number");
  return compute(Opcode::Binary, Type, {A, B}, {}, static_cast<int64_t>(Op));
}

RegId CodeBuilder::opaque(ValueType Type, llvm::StringRef Reason,
                          uint8_t Flags) {
  if (!Exceptions)
    Flags &= ~MayThrow;
  if (Type.Kind == Sort::None && !(Flags & MayThrow))
    return {};
  return compute(Opcode::Opaque, Type, {}, P.intern(Reason), 0, Flags);
}

std::optional<int64_t> CodeBuilder::constantIn(RegId R) const {
  auto It = Constants.find(R);
  return It == Constants.end() ? std::nullopt : std::optional(It->second);
}

void CodeBuilder::escape(RegId Pointer, ClassId Pointee) {
  if (Pointer)
    perform(Opcode::Escape, Pointer, Pointee);
}

void CodeBuilder::clobber(RegId Pointer, ClassId Pointee) {
  if (Pointer)
    perform(Opcode::Clobber, Pointer, Pointee);
}

void CodeBuilder::perhaps(Opcode Op, RegId Object, AnyId Callee) {
  current().Instrs.push_back(
      {.Op = Op, .Flags = Perhaps, .Ref = Callee.Index, .Args = {Object}});
}

void CodeBuilder::callUnseen(llvm::StringRef Reason) {
  compute(Opcode::Unseen, {}, {}, P.intern(Reason), 0,
          Exceptions ? MayThrow : 0);
}

void CodeBuilder::callLibraryCode(llvm::StringRef Reason) {
  compute(Opcode::Unseen, {}, {}, P.intern(Reason), LibraryOnly,
          Exceptions ? MayThrow : 0);
}

RegId CodeBuilder::derived(ValueType Type, llvm::StringRef Reason, RegId From) {
  return From && Type.Kind != Sort::None
             ? compute(Opcode::Opaque, Type, From, P.intern(Reason), Unrelated)
             : opaque(Type, Reason);
}

//===----------------------------------------------------------------------===//
// Control flow
//===----------------------------------------------------------------------===//

Block &CodeBuilder::current() {
  if (!Current)
    enter(newBlock());
  return F.Blocks[Current.Index];
}

BlockId CodeBuilder::newBlock() {
  F.Blocks.emplace_back();
  return BlockId(F.Blocks.size() - 1);
}

void CodeBuilder::enter(BlockId B) {
  jump(B);
  Current = B;
  CurrentMayThrow = false;
}

BlockId CodeBuilder::exit(ExitKind Kind, RegId Value) {
  if (Kind == ExitKind::Throw)
    routeExceptions();
  Exit &End = current().End;
  End.Kind = Kind;
  End.Value = Value;
  if (Kind != ExitKind::Jump && (Kind != ExitKind::Return || Value))
    End.Loc = here();
  return std::exchange(Current, {});
}

void CodeBuilder::jump(BlockId To) {
  if (Current)
    F.Blocks[exit(ExitKind::Jump).Index].End.Targets = {To};
}

void CodeBuilder::branch(RegId Condition, BlockId IfTrue, BlockId IfFalse) {
  if (std::optional<int64_t> Known = constantIn(Condition))
    return jump(*Known ? IfTrue : IfFalse);
  if (!Condition)
    Condition = opaque(ValueType::boolean(), "untracked number");
  BlockId From = exit(ExitKind::Branch, Condition);
  F.Blocks[From.Index].End.Targets = {IfTrue, IfFalse};
}

void CodeBuilder::throwFromLibrary() {
  exit(ExitKind::Throw, compute(Opcode::Opaque, ValueType::pointer(), {},
                                P.intern("library exception"), 0, MayThrow));
}

void CodeBuilder::ifThen(RegId Condition, Action Then, Action Else) {
  BlockId IfTrue = newBlock(), IfFalse = newBlock(), Done = newBlock();
  conditionally([&] {
    branch(Condition, IfTrue, IfFalse);
    enter(IfTrue);
    Then();
    jump(Done);
    enter(IfFalse);
    if (Else)
      Else();
  });
  enter(Done);
}

void CodeBuilder::forRange(int64_t From, RegId To,
                           llvm::function_ref<void(RegId)> Body) {
  auto Turn = [&](RegId Index) {
    CleanupId Outer = Pending;
    llvm::SaveAndRestore Unconditional(BeforeConditional, BlockId());
    Body(Index);
    leaveScope(Outer);
  };
  if (auto End = constantIn(To); End && *End - From <= MaxUnrolled) {
    for (int64_t I = From; I < *End; ++I)
      Turn(constant(I));
    return;
  }
  ValueType Type = ValueType::integer(64, true);
  RegId Index = newRegister();
  assign(Index, Type, constant(From));
  BlockId Test = newBlock(), Next = newBlock(), Done = newBlock();
  enter(Test);
  branch(binary(BinaryOp::Lt, ValueType::boolean(), Index, To), Next, Done);
  enter(Next);
  Turn(Index);
  assign(Index, Type, binary(BinaryOp::Add, Type, Index, constant(1)));
  jump(Test);
  enter(Done);
}

//===----------------------------------------------------------------------===//
// Variables
//===----------------------------------------------------------------------===//

RegId CodeBuilder::newVariable(ValueType Type, StringId Name) {
  RegId Var = newRegister();
  Variables[Var] = {Type, Name};
  VariableOrder.push_back(Var);
  return Var;
}

RegId CodeBuilder::parameterVariable(RegId Param) {
  const Parameter &Declared = F.Params[Param.Index];
  RegId Var = newVariable(Declared.Type, Declared.Name);
  Variables[Var].Param = Param;
  return Var;
}

RegId CodeBuilder::readVariable(RegId Var) {
  ValueType Type = Variables[Var].Type;
  if (Type.Kind == Sort::None)
    return {};
  return compute(Opcode::Copy, Type, Var, {}, ReadsVariable);
}

void CodeBuilder::writeVariable(RegId Var, RegId Value, bool Initializes) {
  Variable &V = Variables[Var];
  if (V.Type.Kind == Sort::None)
    return;
  V.Assigned |= !Initializes;
  Instr &I = perform(Opcode::Copy, Value);
  I.Type = V.Type;
  I.Dest = Var;
  I.Imm = WritesVariable;
  if (V.Name && V.Type.Kind != Sort::Int) {
    I.Ref = V.Name.Index;
    I.Loc = here();
  }
}

RegId CodeBuilder::variableAddress(RegId Var) {
  Variables[Var].InMemory = true;
  return Var;
}

void CodeBuilder::placeVariables() {
  std::vector<RegId> Renamed(F.NumRegisters);
  std::vector<Instr> Prologue;
  for (RegId Var : VariableOrder) {
    const Variable &V = Variables[Var];
    if (!V.InMemory) {
      Renamed[Var.Index] = V.Param;
      continue;
    }
    Prologue.push_back({.Op = Opcode::Alloc,
                        .Flags = OnStack,
                        .Type = ValueType::pointer(),
                        .Dest = Var,
                        .Imm = V.Type.Kind <= Sort::Int ? HoldsNoPointers : 0});
    if (V.Param && V.Type.Kind != Sort::None)
      Prologue.push_back(
          {.Op = Opcode::Store, .Type = V.Type, .Args = {Var, V.Param}});
  }

  auto Place = [&](Instr &I) {
    bool Reads = std::exchange(I.Imm, 0) == ReadsVariable;
    RegId Var = Reads ? I.Args[0] : I.Dest;
    const Variable &V = Variables[Var];
    if (V.InMemory && Reads) {
      I.Op = Opcode::Load;
    } else if (V.InMemory) {
      I = {.Op = Opcode::Store,
           .Type = I.Type,
           .Args = {Var, I.Args[0]},
           .Loc = I.Loc};
    } else if (Reads && !V.Assigned) {
      // It never changes, so its users need no copy; simplify() drops this one.
      Renamed[I.Dest.Index] = V.Param ? V.Param : Var;
      I.Dest = {};
    }
  };
  for (Block &B : F.Blocks)
    for (Instr &I : B.Instrs)
      if (I.Op == Opcode::Copy && I.Imm)
        Place(I);

  auto Rename = [&](RegId &R) {
    if (R && Renamed[R.Index])
      R = Renamed[R.Index];
  };
  for (Block &B : F.Blocks) {
    for (Instr &I : B.Instrs) {
      Rename(I.Dest);
      llvm::for_each(I.Args, Rename);
    }
    Rename(B.End.Value);
  }
  std::vector<Instr> &Entry = F.Blocks.front().Instrs;
  Entry.insert(Entry.begin(), Prologue.begin(), Prologue.end());
}

} // namespace fjcheck::lowering
