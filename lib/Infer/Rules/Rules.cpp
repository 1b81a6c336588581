//===- Rules.cpp - The rule for each instruction --------------------------===//

#include "Infer/Rules/Rules.h"
#include "Infer/Program/Atom.h"
#include "Infer/Rules/Arrows.h"
#include "Infer/Rules/CallSites.h"
#include "Infer/Rules/Casts.h"
#include "Infer/Rules/Dispatch.h"
#include "Infer/Rules/Lifetimes.h"
#include "Infer/Rules/Narrowing.h"
#include "Infer/Rules/Operations.h"
#include "Infer/Rules/Parts.h"
#include "Infer/Rules/Reads.h"
#include "Infer/Rules/Records.h"
#include "Infer/Rules/Updates.h"
#include "Infer/Rules/Values.h"
#include "Infer/Rules/Writes.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;

namespace fjcheck::typing {

/// Whether parameter \p Index is storage that \p F is there to fill.
static bool isToBeBuilt(const Function &F, size_t Index) {
  return (F.What == Function::Kind::Constructor && Index == 0) ||
         (F.ResultInPlace && Index == size_t{F.hasThis()});
}

Environment entryEnvironment(Context &C) {
  const Function &F = C.P[C.Function];
  Environment E;
  for (auto [Index, Param] : enumerate(C.Parameters)) {
    VarId V = E.Registers[Index] = E.add(Param);
    E[V].Parameters = parameterBit(Index);
    E[V].Flags |= isToBeBuilt(F, Index) ? 0 : Variable::FromEntry;
  }
  for (uint32_t Index : seq(C.NumArguments))
    assign(C, E, RegId(Index), VarId(Index));
  if (F.What == Function::Kind::Constructor && C.NumArguments) {
    become(C, E, VarId(0), F.Owner);
    startRecords(C, E, VarId(0), F.Owner);
  }
  return E;
}

void dropDeadRegisters(Context &C, Environment &E, Point At) {
  const FlowGraph &Graph = C.W.graph(C.Function);
  E.Registers.eraseFrom(C.NumArguments, [&](uint32_t Key) {
    RegId R(Key - C.NumArguments);
    if (Key >= C.FirstUpdate)
      return false;
    return At.Index ? !Graph.mayBeRead(R, At.Index)
                    : !Graph.isLiveIn(At.Block, R);
  });
}

static VarId constant(Context &C, Environment &E, int64_t N) {
  return E.add({C.L.constant(N)});
}

/// A string that is made of a literal is that literal.
static VarId concatenate(Context &C, Environment &E, VarId A, VarId B) {
  constexpr uint64_t MaxTexts = 512;
  auto AllTexts = [&](VarId V, function_ref<bool(World::Literal)> Holds) {
    const IntSet &Atoms = C.L[E[V].Is.Ints];
    return E[V].Is.Targets == NoTargets && Atoms.hasAtMost(MaxTexts) &&
           all_of(Atoms.members(), [&](int64_t N) {
             std::optional<uint32_t> Index = decode(Atom::Text, N);
             auto Text = Index ? C.W.literal(*Index) : std::nullopt;
             return Text && Holds(*Text);
           });
  };
  if (AllTexts(A, [](World::Literal Text) { return Text.Whole.empty(); }) &&
      AllTexts(B, [](World::Literal Text) {
        return !Text.Offset && !Text.Whole.contains('\0');
      }))
    return B;
  return E.add({{AllInts}});
}

static bool areKnownEqual(const Environment &E, VarId A, VarId B) {
  return any_of(E.Facts, [&](const Fact &F) {
    return F.Flags & Fact::Equates &&
           std::minmax(F.Of, F.With) == std::minmax(A, B);
  });
}

static VarId binary(Context &C, Environment &E, Operation Of, VarId A,
                    VarId B) {
  if (!isComparison(Of.Op)) {
    letOut(C, E, A);
    letOut(C, E, B);
  }
  if (Of.Result.Kind != Sort::Int)
    return E.add({UnknownType});
  if (Of.Op == BinaryOp::Concat)
    return concatenate(C, E, A, B);
  if (isEquality(Of.Op) && areKnownEqual(E, A, B))
    return constant(C, E, Of.Op == BinaryOp::Eq);
  VarId Result =
      ask(C, E, {.Is = Fact::Binary, .Ref = Of.pack(), .Of = A, .With = B});
  // As a fact, this can be joined with an equality of two variables.
  if (Result && A == B && isEquality(Of.Op) &&
      !assume(C, E, Result, C.L.constant(Of.Op == BinaryOp::Eq)))
    return {};
  return Result;
}

static VarId convert(Context &C, Environment &E, VarId V, ValueType To) {
  Type Is = E[V].Is;
  if (Is.Targets == NoTargets &&
      C.L.includes(C.Tracked.declared(To).Ints, Is.Ints))
    return V;
  bool IsTest = To.Bits == 1 && !To.Signed && Is.Targets != NoTargets;
  return binary(C, E, {IsTest ? BinaryOp::Ne : BinaryOp::Add, To}, V,
                constant(C, E, 0));
}

static VarId offset(Context &C, Environment &E, const Instr &I) {
  VarId From = read(C, E, I.arg(0));
  VarId By = read(C, E, I.arg(1));
  ClassId Class = I.Type.Kind == Sort::Object ? I.Type.Class : ClassId();
  // An iterator must keep a link to its array, if that is one of several.
  bool IsOneOfSeveral =
      C.L[E[From].Is.Targets].size() > 1 && isTable(C, E, From);
  if (E[By].Is == NullType &&
      (I.Op == Opcode::Offset || (!Class && !IsOneOfSeveral)))
    return From;
  letOut(C, E, By);
  keep(C, E, From);
  // Where the index matters, a step from an element is one from the start.
  if (const Fact *First = elementOfTable(C, E, From, Class)) {
    VarId Row = First->With;
    From = First->Of;
    By = binary(C, E, {BinaryOp::Add, ValueType::integer(64, true)}, Row, By);
  }
  if (!By || (isTable(C, E, From) && !workOutIndex(C, E, By)))
    return {};
  return ask(C, E,
             {.Is = Fact::Element, .Ref = Class.Index, .Of = From, .With = By});
}

static VarId opaque(Context &C, Environment &E, const Instr &I,
                    Successors &Next) {
  for (RegId Arg : I.Args)
    letOut(C, E, read(C, E, Arg));
  if (I.Flags & MayThrow)
    Next.raise(E);
  VarId V = fresh(C, E, C.Tracked.declared(I.Type));
  // It may be a view of an object that changes under another name.
  if (I.Type.Kind == Sort::Object && !I.Args.empty() && !(I.Flags & Promised))
    E[V].Flags |= Variable::Overlaid;
  return promised(C, E, I, V);
}

static VarId place(Context &C, Environment &E, const Instr &I) {
  static const Effects OfPlacement{.Places = true};
  VarId Storage = read(C, E, I.arg(0));
  if (!I.classRef())
    return Storage;
  letOut(C, E, Storage);
  forget(C, E, OfPlacement);
  forget(C, E, C.Tracked.constructionOf(I.classRef()));
  // A pointer to the storage's last object now points to this one.
  bool MayHaveNames =
      C.W.U[I.classRef()].NamedEarly || C.W.U[I.classRef()].Reused ||
      any_of(C.L[E[Storage].Is.Targets], [&](TargetId T) {
        return C.L[T].Is != Target::Unknown && C.L.mayDerive(T, I.classRef());
      });
  // An element that is built in its place keeps its name.
  TargetsId Targets = E[Storage].Is.Targets;
  if (!areAllOf(C.L, Targets, I.classRef()) || mayBeAtom(E[Storage].Is))
    Targets = C.L.only(C.Tracked.complete(I.classRef()));
  return E.add(
      {.Is = {NoInts, Targets},
       .Flags = static_cast<uint8_t>(MayHaveNames ? 0 : Variable::Hidden)});
}

static Fact fieldAccess(Context &C, Environment &E, const Instr &I,
                        Fact::Kind Is) {
  return {.Is = Is,
          .Ref = I.Ref,
          .Of = C.P[I.field()].Owner ? read(C, E, I.arg(0)) : VarId()};
}

static VarId member(Context &C, Environment &E, const Instr &I) {
  Fact Access = fieldAccess(C, E, I, Fact::Member);
  if (C.W.U[I.field()].LeadsToOwner)
    keep(C, E, Access.Of);
  if (FieldId Key = C.Tracked.Keyed.keyOfPart(I.field()))
    Access.With =
        ask(C, E, {.Is = Fact::Field, .Ref = Key.Index, .Of = Access.Of});
  return ask(C, E, Access);
}

static void fill(Context &C, Environment &E, const Instr &I) {
  static const Effects OfFill{.WritesInts = true, .WritesPointers = true};
  VarId Array = read(C, E, I.arg(0));
  keep(C, E, Array);
  // With no value, the elements must not be read.
  if (VarId Value = I.arg(1) ? read(C, E, I.arg(1)) : VarId()) {
    keep(C, E, Value);
    Fact Access{.Is = Fact::Content,
                .Ref = pack(ValueType::pointer()),
                .Of = Array,
                .Result = Value};
    claimStore(C, E, Access, /*IsInterim=*/false);
    claimElement(C, E, Access);
  }
  forget(C, E, OfFill);
}

static void clobber(Context &C, Environment &E, VarId V) {
  static const Effects OfBytes{.WritesBytes = true};
  letOut(C, E, V);
  forget(C, E, OfBytes);
  E[V].Flags |= Variable::Overlaid;
  for (Fact &F : E.Facts)
    if (!F.isPure() && F.Of == V)
      F.Flags &= ~Fact::Current;
}

/// The result of \p I, which has one; none if it has no value so far.
static VarId evaluate(Context &C, Environment &E, const Instr &I,
                      Successors &Next) {
  using enum Opcode;
  auto Arg = [&](size_t Index) { return read(C, E, I.arg(Index)); };
  switch (I.Op) {
  case Const:
    return constant(C, E, I.Imm);
  case Null:
    return E.add({NullType});
  case Text:
    return constant(C, E,
                    encode(Atom::Text, C.W.internText(C.P.str(I.string()))));
  case FunctionRef:
    return constant(C, E, encode(Atom::Function, I.Ref));
  case SelectorRef:
    return constant(C, E, encode(Atom::Selector, I.Ref));
  case FieldRef:
    return constant(C, E, encode(Atom::Field, I.Ref));
  case ClassRef:
    return constant(C, E, I.Ref);
  case Copy:
    return promised(C, E, I, Arg(0));
  case Upcast:
    return asObject(C, E, Arg(0), I.classRef());
  case Convert:
    return convert(C, E, Arg(0), I.Type);
  case Binary: {
    VarId Left = Arg(0);
    return binary(C, E, {static_cast<BinaryOp>(I.Imm), I.Type}, Left, Arg(1));
  }
  case Length:
  case Distance:
    return E.add({{AllInts}});
  case Caught:
    return E.add({UnknownType});
  case Unseen:
    typeUnseen(C, E, I);
    [[fallthrough]];
  case Opaque:
    return opaque(C, E, I, Next);
  case Select:
    letOut(C, E, Arg(0));
    return fresh(C, E,
                 C.Tracked.declared(I.Type.Kind == Sort::Object
                                        ? I.Type
                                        : ValueType::pointer()));
  case Alloc:
    return allocate(C, E, I.classRef(), &I);
  case Opcode::Place:
    return place(C, E, I);
  case LoadField:
    if (C.Tracked.Numbers.counterOf(I.field()))
      return ask(C, E, {.Is = Fact::Serial, .Ref = I.Ref});
    return ask(C, E, fieldAccess(C, E, I, Fact::Field));
  case Member:
  case FieldAddress:
    return member(C, E, I);
  case Load:
    return ask(C, E, {.Is = Fact::Content, .Ref = pack(I.Type), .Of = Arg(0)});
  case Element:
  case Offset:
    return offset(C, E, I);
  case Erase:
    return typeErase(C, E, I);
  case Cast:
    return typeCast(C, E, I);
  case ClassOf:
    return ask(C, E, {.Is = Fact::Class, .Of = Arg(0)});
  default:
    llvm_unreachable("the instruction has no result");
  }
}

bool step(Context &C, Environment &E, const Instr &I, Successors &Next) {
  using enum Opcode;
  auto Arg = [&](size_t Index) { return read(C, E, I.arg(Index)); };
  C.At = &I;
  endVisibleUpdates(C, E, I, Next.HasHandler);
  switch (I.Op) {
  case Begin:
    if (I.classRef())
      begin(C, E, Arg(0), I.classRef());
    return true;
  case Become:
    become(C, E, Arg(0), I.classRef());
    return true;
  case Built:
    finish(C, E, Arg(0));
    return true;
  case StoreField:
  case Store: {
    Fact Access =
        I.Op == Store
            ? Fact{.Is = Fact::Content, .Ref = pack(I.Type), .Of = Arg(0)}
            : fieldAccess(C, E, I, Fact::Field);
    Access.Result = read(C, E, I.Args.back());
    store(C, E, Access);
    return true;
  }
  case Fill:
    fill(C, E, I);
    return true;
  case Escape:
    letOut(C, E, Arg(0));
    return true;
  case Clobber:
    clobber(C, E, Arg(0));
    return true;
  case Fault:
    C.Claims.fails({C.Function, &I}, &I, {});
    return true;
  case AssertFailed:
    return true;
  case DynamicCast:
    typeDynamicCast(C, std::move(E), I, Next);
    return false;
  case Call:
  case Send:
  case Invoke:
    typeCall(C, std::move(E), I, Next);
    return false;
  default:
    break;
  }
  VarId Result = evaluate(C, E, I, Next);
  if (Result)
    assign(C, E, I.Dest, Result);
  return bool(Result);
}

static void typeReturn(Context &C, Environment &E, RegId Value) {
  const Function &F = C.P[C.Function];
  if (F.Result.Kind == Sort::None) {
    if (Value)
      letOut(C, E, read(C, E, Value));
    return C.Claims.returns(arrow(C, std::move(E), {}));
  }
  VarId Result =
      Value ? read(C, E, Value) : E.add({C.Tracked.declared(F.Result)});
  if (Result.Index >= C.NumArguments || !isToBeBuilt(F, Result.Index))
    keep(C, E, Result);
  // Only an argument is followed further after a cast of it has failed.
  if (Type Is = E[Result].Is;
      F.Result.Class && !(E[Result].Flags & Variable::FromEntry))
    if (Type Right = conform(C, Is, F.Result);
        Right.Targets != NoTargets && !C.L.includes(Right.Targets, Is.Targets))
      Result = fresh(C, E, Right);
  // A call with several targets takes its result from no arrow.
  if (C.Tracked.isVirtual(C.Function) || C.W.U[C.Function].AddressTaken)
    expose(C, E[Result].Is.Targets);
  claimAnswer(C, E, Result);
  C.Claims.returns(arrow(C, std::move(E), Result));
}

static void typeSwitch(Context &C, const Environment &E, VarId V,
                       const Exit &End,
                       function_ref<void(BlockId, Environment &&)> Go) {
  for (const SwitchArm &Arm : armsOf(End)) {
    Type Matching{C.L.ints(Arm.Values), AllTargets};
    if (C.L.meet(E[V].Is, Matching).isEmpty())
      continue;
    if (Environment Part = E; assume(C, Part, V, Matching, Arm.Label))
      Go(Arm.Target, std::move(Part));
  }
}

void leave(Context &C, Environment E, const Exit &End, Successors &Next,
           function_ref<void(BlockId, Environment &&)> Go) {
  C.At = nullptr;
  switch (End.Kind) {
  case ExitKind::Jump:
    return Go(End.Targets[0], std::move(E));
  case ExitKind::Branch: {
    VarId Condition = read(C, E, End.Value);
    if (Environment True = E; assume(C, True, Condition, NonNullType, &End.Loc))
      Go(End.Targets[0], std::move(True));
    if (assume(C, E, Condition, NullType, &End.Loc))
      Go(End.Targets[1], std::move(E));
    return;
  }
  case ExitKind::Switch: {
    VarId V = read(C, E, End.Value);
    return typeSwitch(C, E, V, End, Go);
  }
  case ExitKind::Return:
    endAllUpdates(C, E, /*Throws=*/false);
    return typeReturn(C, E, End.Value);
  case ExitKind::Throw:
    if (End.Value)
      letOut(C, E, read(C, E, End.Value));
    if (!Next.HasHandler)
      endAllUpdates(C, E, /*Throws=*/true);
    return Next.raise(E);
  case ExitKind::Halt:
    return;
  }
}

} // namespace fjcheck::typing
