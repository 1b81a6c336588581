//===- Interpreter.cpp - Runs Core, and records what happens --------------===//

#include "Interpreter.h"
#include "Infer/Program/IntSet.h"
#include "llvm/Support/ErrorHandling.h"

using namespace llvm;

namespace fjcheck::concrete {

/// A run is cut off after this many events.
static constexpr size_t MaxEvents = 5000;

std::optional<Value> Trace::held(Value Address, Time When) const {
  auto It = Cells.find(Address);
  return It == Cells.end() ? std::nullopt : It->second.at(When);
}

bool isSubclass(const Program &P, ClassId Sub, ClassId Super) {
  return Sub == Super || any_of(P[Sub].Bases, [&](const Class::Base &Base) {
           return isSubclass(P, Base.Class, Super);
         });
}

static FunctionId overrider(const Program &P, ClassId C, SelectorId S) {
  for (const Class::Method &Own : P[C].Methods)
    if (Own.Selector == S)
      return Own.Function;
  return overrider(P, P[C].Bases.front().Class, S);
}

namespace {
/// Each function that gives no value has stopped the run.
class Interpreter {
public:
  Interpreter(const Program &P, Trace &T) : P(P), T(T) {}

  std::optional<Value> call(FunctionId F, ArrayRef<Value> Arguments);

private:
  std::optional<Value> execute(ActivationId In, const Instr &I);
  std::optional<Value> binary(const Instr &I, Value A, Value B) const;
  std::optional<Value> load(ActivationId In, Value Address);
  std::optional<Value> store(ActivationId In, Value Address, Value Stored);
  std::optional<Value> send(ActivationId In, const Instr &I,
                            ArrayRef<Value> Arguments);
  Value create(Object New);
  Value array(Value Member);
  Value setStage(Value Of, ClassId Stage);

  ClassId classOf(Value V) const {
    ClassId Stage = T.stage(V.To, T.end());
    return Stage ? Stage : T[V.To].Class;
  }
  Value read(ActivationId In, RegId R) const {
    return R ? T[In].Registers[R.Index].at(T.end()).value_or(Value()) : Value();
  }
  void write(ActivationId In, RegId R, Value V) {
    T.Activations[In.Index].Registers[R.Index].set(T.end(), V);
  }

  const Program &P;
  Trace &T;
};
} // namespace

Value Interpreter::create(Object New) {
  T.Objects.push_back(std::move(New));
  return {.To = ObjectId(T.Objects.size() - 1)};
}

/// A member array is made when it is first named.
Value Interpreter::array(Value Member) {
  if (!T.Cells.contains(Member))
    T.Cells[Member].set(0, create({.Field = Member.Field}));
  return *T.held(Member, T.end());
}

Value Interpreter::setStage(Value Of, ClassId Stage) {
  T.Objects[Of.To.Index].Stage.set(T.end(), Stage);
  return Of;
}

std::optional<Value> Interpreter::binary(const Instr &I, Value A,
                                         Value B) const {
  auto Op = static_cast<BinaryOp>(I.Imm);
  if (Op == BinaryOp::Eq || Op == BinaryOp::Ne)
    return Value{(A == B) == (Op == BinaryOp::Eq)};
  std::optional<int64_t> N = evaluate(Op, A.N, B.N, I.Type);
  return N ? std::optional(Value{*N}) : std::nullopt;
}

std::optional<Value> Interpreter::load(ActivationId In, Value Address) {
  std::optional<Value> Held = T.held(Address, T.end());
  // Nothing is promised of what has never been stored.
  if (!Held)
    return Address.To ? std::optional(Value()) : std::nullopt;
  T.Events.push_back({Event::Load, In, *Held, Address});
  return Held;
}

std::optional<Value> Interpreter::store(ActivationId In, Value Address,
                                        Value Stored) {
  if (!Address.To)
    return std::nullopt;
  T.Events.push_back({Event::Store, In, Stored, Address});
  T.Cells[Address].set(T.end(), Stored);
  return Stored;
}

std::optional<Value> Interpreter::send(ActivationId In, const Instr &I,
                                       ArrayRef<Value> Arguments) {
  if (!Arguments[0].To)
    return std::nullopt;
  std::optional<Value> Result =
      call(overrider(P, classOf(Arguments[0]), I.selector()), Arguments);
  if (Result && I.Dest)
    T.Events.push_back({Event::Answer, In, *Result, Arguments[0], &I});
  return Result;
}

std::optional<Value> Interpreter::execute(ActivationId In, const Instr &I) {
  SmallVector<Value, 4> Args;
  for (RegId Arg : I.Args)
    Args.push_back(read(In, Arg));
  auto Address = [&] {
    return Value{.To = P[I.field()].Owner ? Args[0].To : Trace::Globals,
                 .Field = I.field()};
  };
  switch (I.Op) {
  case Opcode::Const:
    return Value{I.Imm};
  // An array is filled only with nulls, which is how an empty cell reads.
  case Opcode::Fill:
  case Opcode::Null:
    return Value();
  case Opcode::Copy:
  case Opcode::Upcast:
    return Args[0];
  case Opcode::Convert:
    return Value{Args[0].To ? 1 : wrap(Args[0].N, I.Type)};
  case Opcode::Binary:
    return binary(I, Args[0], Args[1]);
  case Opcode::Alloc:
    return create({.Class = I.classRef(), .Site = &I});
  case Opcode::Begin:
  case Opcode::Become:
    return setStage(Args[0], I.classRef());
  case Opcode::Built:
    return setStage(Args[0], {});
  case Opcode::LoadField:
    return load(In, Address());
  case Opcode::StoreField:
    return store(In, Address(), Args.back());
  case Opcode::Member:
    return array(Address());
  case Opcode::FieldAddress:
    return Address();
  case Opcode::Element:
    return Value{Args[0].N + Args[1].N, Args[0].To};
  case Opcode::Load:
    return load(In, Args[0]);
  case Opcode::Store:
    return store(In, Args[0], Args[1]);
  case Opcode::Cast:
    if (!Args[0].To || isSubclass(P, classOf(Args[0]), I.Type.Class))
      return Args[0];
    T.Events.push_back({Event::FailedCast, In, Args[0], {}, &I});
    return std::nullopt;
  case Opcode::DynamicCast:
    return Args[0].To && isSubclass(P, classOf(Args[0]), I.Type.Class)
               ? Args[0]
               : Value();
  case Opcode::Call:
    return call(I.function(), Args);
  case Opcode::Send:
    return send(In, I, Args);
  case Opcode::Opaque:
    // With no result it is an allocation that might throw, and here does not.
    if (!I.Dest)
      return Value();
    [[fallthrough]];
  default:
    report_fatal_error("the interpreter does not cover line " +
                       Twine(I.Loc.Caret.Line));
  }
}

static BlockId successor(const Exit &End, Value Tested) {
  if (End.Kind == ExitKind::Branch)
    return End.Targets[Tested == Value()];
  for (auto [Case, Target] : zip(End.Cases, End.Targets))
    if (Case.first <= Tested.N && Tested.N <= Case.second)
      return Target;
  return End.Targets.empty() ? BlockId() : End.Targets.back();
}

std::optional<Value> Interpreter::call(FunctionId Id,
                                       ArrayRef<Value> Arguments) {
  const Function &F = P[Id];
  if (!F.hasBody())
    report_fatal_error("the interpreter needs the body of " + P.name(Id));
  ActivationId In(T.Activations.size());
  T.Activations.push_back({Id, T.end(), to_vector<4>(Arguments),
                           std::vector<History<Value>>(F.NumRegisters)});
  for (auto [Index, Argument] : enumerate(Arguments))
    write(In, RegId(Index), Argument);
  T.Events.push_back({Event::Enter, In});
  for (BlockId At(0); At && T.Events.size() < MaxEvents;) {
    const Block &B = F.Blocks[At.Index];
    for (uint32_t Index = 0;; ++Index) {
      T.Events.push_back(
          {.Is = Event::Reach, .In = In, .Block = At, .Index = Index});
      if (Index == B.Instrs.size())
        break;
      std::optional<Value> Result = execute(In, B.Instrs[Index]);
      if (!Result)
        return std::nullopt;
      if (RegId Dest = B.Instrs[Index].Dest)
        write(In, Dest, *Result);
    }
    Value Operand = read(In, B.End.Value);
    if (B.End.Kind == ExitKind::Return) {
      T.Events.push_back({Event::Return, In, Operand});
      return Operand;
    }
    At = successor(B.End, Operand);
  }
  return std::nullopt;
}

Trace run(const Program &P, const Trace &Before, FunctionId F,
          ArrayRef<Value> Arguments) {
  Trace T{
      .Objects = Before.Objects, .Cells = Before.Cells, .Start = Before.end()};
  T.HasReturned = Interpreter(P, T).call(F, Arguments).has_value();
  return T;
}

} // namespace fjcheck::concrete
