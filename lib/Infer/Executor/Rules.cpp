//===- Rules.cpp - One case an instruction --------------------------------===//

#include "Core/Constructs.h"
#include "Infer/Executor/Frame.h"

using namespace llvm;

namespace fjcheck {

bool Executor::step(State &S, const Instr &I, States &Forks) {
  using enum Opcode;
  if ((I.Op == LoadField || I.Op == Load || isCall(I.Op)) &&
      !W.ambientEffects().writesNothing()) {
    Mem.escapeGlobals(S);
    Mem.havoc(S, W.ambientEffects());
  }
  if (Asked.ClientRegisters &&
      (I.Op == Binary || I.Op == Element || I.Op == Offset))
    noteSelection(S, I);
  if (std::optional<Value> Reading =
          Asked.Turns ? runReading(S, I) : std::nullopt) {
    write(S, I.Dest, *Reading);
    return true;
  }
  switch (I.Op) {
  case Const:
  case Text:
  case Null:
  case FunctionRef:
  case SelectorRef:
  case FieldRef:
  case ClassRef:
  case Copy:
  case Convert:
  case Binary:
  case Length:
  case Distance:
  case ClassOf:
  case Caught:
    write(S, I.Dest, runScalar(S, I));
    return true;
  case Opaque:
    if (I.Flags & Seldom && !Asked.Turns) {
      State &Rare = Forks.emplace_back(S);
      Rare.Path = Paths.speculate(S.Path);
      write(Rare, I.Dest, Value::constant(1));
    }
    write(S, I.Dest, I.Flags & Seldom ? Value::constant(0) : runOpaque(S, I));
    return true;
  case Alloc:
  case Opcode::Place:
  case Begin:
  case Become:
  case Built:
    runLifetime(S, I);
    return true;
  case LoadField:
  case StoreField:
  case Member:
  case FieldAddress:
    runField(S, I);
    return true;
  case Select:
    runSelect(S, I, Forks);
    return false;
  case Load:
  case Store:
    return runAccess(S, I, Forks);
  case Element:
  case Offset:
    return runOffset(S, I, Forks);
  case Fill: {
    ObjId Array = dereference(S, read(S, I.arg(0)), I).Obj;
    Mem.fill(S, Array, I.arg(1) ? read(S, I.arg(1)) : Value());
    return true;
  }
  case Upcast:
  case Erase:
    write(S, I.Dest, runUpcast(S, I));
    return true;
  case Cast:
    write(S, I.Dest, runCast(S, I));
    return true;
  case DynamicCast:
    runDynamicCast(std::move(S), I, Forks);
    return false;
  case Fault:
    runFault(S, I);
    return true;
  case Call:
  case Send:
  case Invoke:
    runCall(std::move(S), I, Forks);
    return false;
  case Unseen:
    runUnseen(S, I);
    return true;
  case Escape:
    Mem.escape(S, read(S, I.arg(0)));
    return true;
  case Clobber:
    Mem.clobber(S, read(S, I.arg(0)));
    return true;
  case AssertFailed:
    runFailedAssertion(S);
    return true;
  }
  llvm_unreachable("covered switch");
}

Value Executor::opaque(State &S, const Instr &I, ValueType Type) {
  return Mem.unknown(S, Type,
                     {.Is = Origin::Opaque, .At = &I, .In = context()});
}

Value Executor::traced(const State &S, Value V, const Instr *At,
                       FunctionId Callee, std::optional<unsigned> Parameter) {
  if (At && At->Loc && V.isPointer() && !V.Field && S[V.Obj].Type.Created)
    V.Route = Past.Traces.add({V.Route, At, context(), Callee, Parameter});
  return V;
}

/// Whether the text or the stream \p Source comes from outside the program.
bool Executor::isInput(const State &S, Value Source) const {
  if (!Source.isPointer())
    return Source.Sym && Symbols[Source.Sym].IsFree;
  const Object &Obj = S[Source.Obj];
  const Origin &From = Past[Obj.Type.From];
  ObjId Root = S.root(Source.Obj);
  if (Mem.isGlobal(Root) && W.P[FieldId(Root.Index)].InSystemHeader)
    return true;
  if (From.Is == Origin::Parameter)
    return W.isOpenEntry(Asked.Root) && W.callers(Asked.Root).empty();
  if (From.Is == Origin::Opaque)
    return From.At && From.At->Op == Opcode::Opaque && From.At->Flags & IsInput;
  return Mem.isCommandLine(Obj.Type.From) ||
         any_of(Obj.Cells, [&](const Cell &C) {
           return C.Held.Is == Value::Variable && Symbols[C.Held.Sym].IsFree;
         });
}

/// A proof could not rest on this, as the integer may be changed unnoticed.
std::optional<Value> Executor::throughInteger(State &S, const Instr &I) {
  if (!Asked.Turns || I.Args.empty() || W.P.str(I.string()) != RoundTrip)
    return std::nullopt;
  Value V = read(S, I.arg(0));
  if (!V.isPointer())
    return V.isNull() ? std::optional(V) : std::nullopt;
  if (I.Type.Kind != Sort::Object)
    return I.Type.Kind == Sort::Pointer || I.Type.Bits == 64 ? std::optional(V)
                                                             : std::nullopt;
  if (V.Field || !W.H.allDerive(S[V.Obj].Type.Classes, I.Type.Class))
    return std::nullopt;
  V.View = {};
  return V;
}

Value Executor::runOpaque(State &S, const Instr &I) {
  if (std::optional<Value> Same = throughInteger(S, I))
    return *Same;
  if (I.Flags & MayThrow) {
    States Thrown;
    throwUnknown(S, &I, Thrown);
    for (State &Raised : Thrown)
      raise(std::move(Raised));
  }
  if (!I.Dest)
    return {};
  if (I.Flags & IsInput && I.Type.Kind == Sort::Int) {
    Value Source = I.Args.empty() ? Value() : read(S, I.arg(0));
    // A second reading of one text is no new input, unlike one of a stream.
    bool IsStream = Source.isPointer() && S[Source.Obj].Type.Bound;
    if (I.Args.empty() ||
        (isInput(S, Source) &&
         (IsStream ||
          Readers.try_emplace({Source.Obj, Source.Sym}, &I).first->second ==
              &I)))
      return Symbols.input(IntSet::of(I.Type));
    return Symbols.blame(Symbols.unknown(IntSet::of(I.Type)), true);
  }
  ObjId About;
  for (RegId Arg : I.Args)
    if (Value V = read(S, Arg); !About)
      About = V.isPointer() ? V.Obj : (V.Sym ? Symbols[V.Sym].About : ObjId());
  Value V = Mem.unknown(
      S, I.Type, {.Is = Origin::Opaque, .At = &I, .In = context()}, About);
  // It may be a view of an object that changes under another name.
  if (I.Type.Kind == Sort::Object && !I.Args.empty() && !(I.Flags & Promised))
    S.edit(V.Obj).Clobbered = true;
  return promised(S, I, V);
}

/// An argument of the program is one input, however often it is read.
Value Executor::commandLineText(State &S, ObjId Chars, const Instr &I) {
  if (const Cell *Known = S[Chars].find(Slot::text()))
    return Known->Held;
  bool IsFirstView =
      S[Chars].Cells.empty() &&
      Readers.try_emplace({Chars, SymId()}, &I).first->second == &I;
  Value Text = IsFirstView
                   ? Symbols.input(IntSet::all())
                   : Symbols.blame(Symbols.unknown(IntSet::all()), true);
  S.edit(Chars).put(Slot::text(), Text);
  return Text;
}

Value Executor::promised(State &S, const Instr &I, Value V) {
  ClassId C = I.Type.Class;
  if (!(I.Flags & Promised) || !C || !V.isPointer() || V.Field)
    return V;
  // An Opaque's operand is the argument whose class a type variable stands for.
  if (Value Model =
          I.Op == Opcode::Opaque && I.arg(0) ? read(S, I.arg(0)) : Value();
      Model.isPointer() && !Model.Field) {
    ClassType Given = S[Model.Obj].Type;
    ClassSet Below = Given.Classes ? W.H.none() : ClassSet();
    for (ClassId Own : Given.Classes)
      Below = W.H.join(Below, W.instances(Own));
    if (ClassSet Both = W.H.meet(S[V.Obj].Type.Classes, Below); !Both.isEmpty())
      S.edit(V.Obj).Type.Classes = Both;
    if (ClassId Own = Given.Classes.single(); Own && W.H.derives(Own, C))
      C = Own;
  }
  ClassType &Type = S.edit(V.Obj).Type;
  ClassSet Allowed = I.Flags & Exact ? W.H.only(C) : W.H.descendants(C);
  ClassSet Kept = Type.Classes || I.Flags & Exact
                      ? W.H.meet(Type.Classes, Allowed)
                      : W.instances(C);
  if (Kept.isEmpty())
    return V;
  Type.Classes = Kept;
  if (!Type.Bound || !W.H.derives(Type.Bound, C))
    Type.Bound = C;
  return V;
}

Value Executor::runScalar(State &S, const Instr &I) {
  using enum Opcode;
  switch (I.Op) {
  case Const:
    return Value::constant(I.Imm);
  case Null:
    return Value::constant(0);
  case Text:
    return Symbols.text(W.P.str(I.string()));
  case FunctionRef:
    return Value::constant(encode(Atom::Function, I.Ref));
  case SelectorRef:
    return Value::constant(encode(Atom::Selector, I.Ref));
  case FieldRef:
    return Value::constant(encode(Atom::Field, I.Ref));
  case ClassRef:
    return Value::constant(I.Ref);
  case Caught:
    if (S.Exception.Is == Value::Undefined)
      S.Exception = opaque(S, I, ValueType::pointer());
    return S.Exception;
  default:
    break;
  }
  Value A = read(S, I.arg(0));
  switch (I.Op) {
  case Copy:
    return I.string() ? traced(S, A, &I) : promised(S, I, A);
  case Convert:
    return Symbols.convert(S, A, I.Type);
  case Length:
    return Symbols.length(S, A);
  case ClassOf:
    return Symbols.tag(S, dereference(S, A, I).Obj, {TagKey::Class, 0},
                       IntSet(0, INT32_MAX));
  default:
    break;
  }
  Value B = read(S, I.arg(1));
  if (I.Op == Distance) {
    auto [Array, From] = position(S, A);
    auto [Other, To] = position(S, B);
    if (A.isNull() && B.isNull())
      return A;
    if (Value Gap = Value::constant(A.N - B.N);
        Symbols.textOf(A) && Symbols.textOf(B) && Symbols.advance(B, Gap))
      return Gap;
    return Array && Array == Other
               ? Symbols.binary(S, BinaryOp::Sub, From, To,
                                ValueType::integer(64, true))
               : Symbols.unknown(IntSet::all());
  }
  auto Op = static_cast<BinaryOp>(I.Imm);
  if (Op == BinaryOp::Concat && Symbols.textOf(A) == "" && B.isPointer() &&
      B.index().isNull() && Mem.isCommandLine(S[B.Obj].Type.From))
    return commandLineText(S, B.Obj, I);
  if (isComparison(Op) && (A.isPointer() || B.isPointer()))
    return compare(S, Op, A, B);
  return Symbols.binary(S, Op, A, B, I.Type);
}

Value Executor::compare(State &S, BinaryOp Op, Value A, Value B) {
  auto Test = [&](Value X, Value Y) {
    return Symbols.binary(S, Op, X, Y, ValueType::boolean());
  };
  bool IsEquality = Op == BinaryOp::Eq || Op == BinaryOp::Ne;
  Value HasA = Symbols.simplify(S, A.truth());
  Value HasB = Symbols.simplify(S, B.truth());
  if (IsEquality && (HasA.isNull() || HasB.isNull()))
    return Test(HasA, HasB);
  if (!A.isPointer() || !B.isPointer())
    return Symbols.unknown({0, 1}, A.isPointer() ? A.Obj : B.Obj);

  auto [Array, First] = position(S, A);
  auto [Other, Second] = position(S, B);
  bool BothPresent = HasA.isConstant() && HasB.isConstant();
  bool IsAmbiguous = A.View != B.View || A.Field != B.Field;
  if (A.sameAs(B) || (BothPresent && !IsAmbiguous && A.Obj == B.Obj && !Array))
    return Test(Value::constant(0), Value::constant(0));
  if (BothPresent && !IsAmbiguous && Array && Array == Other)
    return Test(First, Second);
  // An object shares its address with its first part, which only `void *`
  // shows.
  bool MayOverlap = Mem.mayAlias(S, A.Obj, B.Obj) ||
                    ((A.View || B.View || A.Field || B.Field) &&
                     Mem.mayAlias(S, S.root(A.Obj), S.root(B.Obj)));
  // The end of an array may be the start of anything.
  MayOverlap |= (Array && !First.isNull()) || (Other && !Second.isNull());
  if (IsEquality && !MayOverlap && (HasA.isConstant() || HasB.isConstant()))
    return Value::constant(Op == BinaryOp::Ne);
  if (!IsEquality || A.Field || B.Field || A.Sym || B.Sym || A.N || B.N ||
      !BothPresent || IsAmbiguous)
    return Symbols.unknown({0, 1});
  auto [Low, High] = std::minmax(A.Obj.Index, B.Obj.Index);
  return Test(Symbols.relation(1U << 9, Low, High, {0, 1}), Value::constant(1));
}

} // namespace fjcheck
