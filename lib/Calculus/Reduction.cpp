//===- Reduction.cpp - The reference semantics ----------------------------===//

#include "Calculus/Reduction.h"
#include "Calculus/Printer.h"

using namespace llvm;

namespace fjcheck::fj {

StringRef classOf(TermRef Value) {
  if (Value->Is == Form::New)
    return Value->Name;
  if (Value->Is == Form::Text)
    return "string";
  return Value->Is == Form::Boolean ? "bool" : "int";
}

/// Integers have 64 bits, and wrap.
static TermRef calculate(TermContext &Terms, StringRef Op, int64_t A,
                         int64_t B) {
  auto X = static_cast<uint64_t>(A), Y = static_cast<uint64_t>(B);
  auto Wrap = [&](uint64_t N) {
    return Terms.integer(static_cast<int64_t>(N));
  };
  switch (Op.front()) {
  case '+':
    return Wrap(X + Y);
  case '-':
    return Wrap(X - Y);
  case '*':
    return Wrap(X * Y);
  case '/':
    return B == 0 ? nullptr : Wrap(B == -1 ? -X : A / B);
  case '%':
    return B == 0 ? nullptr : Wrap(B == -1 ? 0 : A % B);
  case '<':
    return Terms.boolean(Op == "<" ? A < B : A <= B);
  default:
    return Terms.boolean(Op == ">" ? A > B : A >= B);
  }
}

static TermRef operate(TermContext &Terms, StringRef Op, TermRef A, TermRef B) {
  if ((Op == "==" || Op == "!=") && A->isConstant() && B->isConstant()) {
    bool Same = A->isNumber() == B->isNumber() && A->Value == B->Value &&
                A->Name == B->Name;
    return Terms.boolean(Same == (Op == "=="));
  }
  return A->isNumber() && B->isNumber()
             ? calculate(Terms, Op, A->Value, B->Value)
             : nullptr;
}

TermRef contract(Context &Ctx, TermRef Redex) {
  TermRef Object = Redex->receiver();
  switch (Redex->Is) {
  case Form::Field: { // new C(ē).fi → ei
    std::optional<size_t> I =
        Ctx.Classes.fieldIndex(classOf(Object), Redex->Name);
    return I ? Object->Operands[*I] : nullptr;
  }
  case Form::Call: { // new C(ē).m(ā) → b[new C(ē)/this, ā/x̄]
    const MethodDefinition *M =
        Ctx.Classes.method(classOf(Object), Redex->Name);
    if (!M || M->Params.size() != Redex->arguments().size())
      return nullptr;
    Substitution Values{{"this", Object}};
    for (auto [Param, Argument] : zip(M->Params, Redex->arguments()))
      Values[Param.Name.Text] = Argument;
    return Ctx.Terms.substitute(M->Body, Values);
  }
  case Form::Cast: // (C) new D(ē) → new D(ē) if D <: C
    return Ctx.Classes.isSubclass(classOf(Object), Redex->Name) ? Object
                                                                : nullptr;
  case Form::If:
    return Object->isNumber() ? Redex->Operands[Object->Value ? 1 : 2]
                              : nullptr;
  default:
    return operate(Ctx.Terms, Redex->Name, Object, Redex->Operands[1]);
  }
}

std::string explainStuck(TermRef Redex) {
  std::string Class = "'" + classOf(Redex->receiver()).str() + "'";
  std::string Name = "'" + Redex->Name.str() + "'";
  switch (Redex->Is) {
  case Form::Field:
    return "message not understood: " + Class + " has no field " + Name;
  case Form::Call:
    return "message not understood: " + Class + " has no method " + Name +
           " of " + std::to_string(Redex->arguments().size()) + " argument(s)";
  case Form::Cast:
    return "bad cast: " + Class + " is not a " + Name;
  case Form::If:
    return "bad condition: " + Class + " is not a 'bool'";
  default:
    if (Redex->Operands[0]->isNumber() && Redex->Operands[1]->isNumber())
      return "division by zero";
    return "bad operands: " + Class + " " + Redex->Name.str() + " '" +
           classOf(Redex->Operands[1]).str() + "'";
  }
}

TermRef Reducer::step(TermRef Redex) {
  TermRef Next = contract(Ctx, Redex);
  if (!Next) {
    Stuck = Redex;
    return Redex;
  }
  if (!Steps.spend(Around.size() + Next->Depth > MaxDepth ? UINT64_MAX : 1))
    return Redex;
  if (Trace) {
    TermRef Whole = Next;
    for (auto [Parent, Index] : reverse(Around))
      Whole = Ctx.Terms.withOperand(Parent, Index, Whole);
    Trace(Whole);
  }
  return Next;
}

TermRef Reducer::inOperands(TermRef E, size_t Count, Strategy Reduce) {
  for (size_t I = 0; I < Count && !stopped(); ++I) {
    Around.emplace_back(E, I);
    TermRef Operand = (this->*Reduce)(E->Operands[I]);
    Around.pop_back();
    E = Ctx.Terms.withOperand(E, I, Operand);
  }
  return E;
}

TermRef Reducer::head(TermRef E) {
  while (true) {
    E = inOperands(E, E->needed().size(), &Reducer::head);
    if (stopped() || !E->isRedex())
      return E;
    E = step(E);
  }
}

TermRef Reducer::normalOrder(TermRef E) {
  if (E->Data || Normal.contains(E))
    return E;
  E = head(E);
  E = inOperands(E, E->Operands.size(), &Reducer::normalOrder);
  if (!stopped())
    Normal.insert(E);
  return E;
}

TermRef Reducer::eager(TermRef E) {
  while (!E->Data && !Normal.contains(E)) {
    E = inOperands(E, E->Is == Form::If ? 1 : E->Operands.size(),
                   &Reducer::eager);
    if (stopped())
      break;
    if (E->isRedex())
      E = step(E);
    else if (E->Is == Form::If) // Its condition is a variable's.
      return E;
    else
      Normal.insert(E);
  }
  return E;
}

} // namespace fjcheck::fj
