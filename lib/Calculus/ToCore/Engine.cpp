//===- Engine.cpp - The product's engine, on FJ¢ --------------------------===//

#include "Calculus/ToCore/Engine.h"
#include "Infer/Infer.h"
#include "Infer/Typings/TypedProgram.h"
#include "Infer/Views/Views.h"
#include "llvm/ADT/SetVector.h"
#include <map>

using namespace llvm;

namespace fjcheck::fj {

/// The engine's own words would name the classes that stand for members.
static std::string explainFault(const Program &P, const Witness &Example,
                                TermRef At) {
  std::string Class = "'" + P.name(Example.Classes.front()).str() + "'",
              Name = "'" + At->Name.str() + "'";
  switch (At->Is) {
  case Form::Cast:
    return "bad cast: " + Class + " is not a " + Name;
  case Form::Field:
    return "message not understood: " + Class + " has no field " + Name;
  case Form::Call:
    return "message not understood: " + Class + " has no method " + Name +
           " of " + std::to_string(At->arguments().size()) + " argument(s)";
  case Form::If:
    return "bad condition: " + Class + " is not a 'bool'";
  default:
    return "bad operands: " + Name + " does not apply to " + Class;
  }
}

static TermVerdict translate(const Translation &E, const Judgement &J) {
  TermVerdict V{E.termAt(J.At->Loc), J.Result,
                J.Kind == Judgement::NeverReturns, J.Reason};
  if (!J.Counterexample)
    return V;
  if (!V.NeverReturns && !J.Counterexample->Classes.empty())
    V.Reason = explainFault(E.Core, *J.Counterexample, V.At);
  for (const Step &S : J.Counterexample->Path)
    if (TermRef At = E.termAt(S.Loc))
      V.Notes.emplace_back(At, S.Text);
  return V;
}

/// The methods that a closed expression may come to: those for the messages
/// that it may send, in the classes that it may create.
static SetVector<FunctionId> methodsInUse(const Program &P, FunctionId Main) {
  Hierarchy H(P);
  SetVector<FunctionId> Used;
  SetVector<ClassId> Created;
  SetVector<SelectorId> Sent;
  Used.insert(Main);
  for (size_t Next = 0; Next != Used.size(); ++Next) {
    for (const Block &B : P[Used[Next]].Blocks)
      for (const Instr &I : B.Instrs)
        if (I.Op == Opcode::Begin)
          Created.insert(I.classRef());
        else if (I.Op == Opcode::Send)
          Sent.insert(I.selector());
        else if (I.Op == Opcode::Opaque)
          Created.insert(H.all().begin(), H.all().end());
    for (ClassId C : Created)
      for (SelectorId S : Sent)
        for (FunctionId Method : H.overriders(C, S))
          Used.insert(Method);
  }
  return Used;
}

/// The engine also finds faults in code that nothing calls. So such a method
/// gets an entry block that halts, and its casts are safe as dead code.
static void cutUnusedMethods(Program &P, FunctionId Main) {
  SetVector<FunctionId> Used = methodsInUse(P, Main);
  for (FunctionId F : P.Functions.ids())
    if (!Used.contains(F)) {
      std::vector<Block> &Blocks = P[F].Blocks;
      Blocks.push_back(std::exchange(Blocks.front(), {}));
    }
}

std::vector<TermVerdict> judge(const Translation &E, InferOptions Options) {
  Options.WholeProgram |= bool(E.Main);
  // An operator has a site for each operand; the worse stands for both.
  std::map<std::tuple<uint32_t, uint32_t, unsigned>, TermVerdict> ByTerm;
  Program Core = E.Core;
  if (E.Main)
    cutUnusedMethods(Core, E.Main);
  for (const Judgement &J : infer(Core, Options).Judgements) {
    // What follows a failed message is a second report of it.
    if (J.At->Op != Opcode::Cast && J.Kind != Judgement::NeverReturns)
      continue;
    TermVerdict V = translate(E, J);
    auto [It, IsNew] =
        ByTerm.insert({{V.At->Offset, J.At->Loc.Caret.Line, J.Kind}, V});
    if (!IsNew && V.Result > It->second.Result)
      It->second = std::move(V);
  }
  std::vector<TermVerdict> All;
  append_range(All, make_second_range(ByTerm));
  return All;
}

static TypeRef unbox(TypeContext &Types, TypeRef T) {
  SmallVector<TypeRef, 4> Operands;
  for (TypeRef Operand : T->operands()) {
    if (T->is(TypeKind::Meet) && Operand->is(TypeKind::Field) &&
        Operand->name() == BoxedValue)
      if (none_of(disjuncts(Operand->result()),
                  [](TypeRef Value) { return Value->is(TypeKind::Primitive); }))
        return Operand->result();
    if (!Operand->is(TypeKind::Field) || Operand->name() != BoxedValue)
      Operands.push_back(unbox(Types, Operand));
  }
  bool IsClass = T->is(TypeKind::Class) || T->is(TypeKind::Subclass);
  return IsClass && isPrimitiveName(T->name()) ? Types.primitive(T->name())
                                               : Types.rebuild(T, Operands);
}

TypeRef typeOfMain(TypeContext &Types, const Translation &E,
                   InferOptions Options) {
  Options.WholeProgram = true;
  TypedProgram Typed(E.Core, typingEverything(Options), /*Closed=*/true);
  TypeViews Views(Typed, Types);
  return unbox(Types, Views.ofFunction(E.Main).Arrows.front().Result);
}

} // namespace fjcheck::fj
