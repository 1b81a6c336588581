//===- Applier.cpp - Types a term by applying arrows ----------------------===//

#include "Calculus/ToCore/Applier.h"
#include "Calculus/Derivation.h"
#include "Calculus/Printer.h"
#include "Calculus/Reduction.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace fjcheck::fj {

/// The steps in which a method must be typed on unknowns.
static constexpr uint64_t StepsForArrow = 256;

TermRef Applier::unknown() {
  return Ctx.Terms.variable(
      Ctx.Terms.save("$" + std::to_string(NumUnknowns++)));
}

TermRef Applier::given(TypeRef T) {
  if (TermRef Constant = constantOf(Ctx.Terms, T))
    return Constant;
  TermRef &Value = ValuesGiven[T];
  if (!Value)
    Given[Value = unknown()] = T;
  return Value;
}

bool Applier::isSubtype(TypeRef A, TypeRef B) {
  return Subtyping(Ctx.Types, Ctx.Classes).isSubtype(A, B) == Answer::Yes;
}

TermRef Applier::giveUp(TermRef Redex) {
  std::string Use =
      Redex->Is == Form::If ? "a condition" : "'" + Redex->Name.str() + "'";
  Stopped = Decision::undecided("too little is known of a variable for " + Use);
  return nullptr;
}

TermRef Applier::askGiven(TermRef Request, TypeRef T) {
  TypeKind Kind =
      Request->Is == Form::Field ? TypeKind::Field : TypeKind::Method;
  SmallVector<TypeRef, 4> Results;
  for (SmallVector<TypeRef, 4> Parts{T}; !Parts.empty();) {
    TypeRef Part = Ctx.Types.unfold(Parts.pop_back_val());
    if (Part->is(TypeKind::Meet))
      append_range(Parts, Part->operands());
    else if (Part->is(Kind) && Part->name() == Request->Name &&
             std::ranges::equal(Request->arguments(), Part->params(),
                                [&](TermRef Value, TypeRef Param) {
                                  return has(Value, Param);
                                }))
      Results.push_back(Part->result());
  }
  return Results.empty() ? giveUp(Request) : given(Ctx.Types.meet(Results));
}

TermRef Applier::ask(TermRef Written) {
  TermRef Request = Written->Plain;
  if (TypeRef T = typeGiven(Request->receiver()))
    return askGiven(Request, T);
  if (!Left.spend(Demands.size()))
    return nullptr;
  for (const Demand &Old : Demands)
    if (Old.Request == Request)
      return Old.Answer;
  Demands.push_back({Request->receiver(), Request, unknown(), Written});
  return Demands.back().Answer;
}

/// \p Redex is an operator on an unknown.
TermRef Applier::operate(TermRef Redex) {
  SmallVector<TypeRef, 2> Operands;
  for (TermRef Value : Redex->Operands) {
    if (Value->Is == Form::New)
      return giveUp(Redex);
    TypeRef T = Value->isConstant() ? typeOfConstant(Ctx.Types, Value)
                                    : typeGiven(Value);
    if (!T)
      Demands.push_back({Value});
    Operands.push_back(T ? T : Ctx.Types.primitive("int"));
  }
  TypeRef Result = typeOfOperation(Ctx, Redex->Name, Operands[0], Operands[1]);
  return Result ? given(Result) : giveUp(Redex);
}

static Substitution bindingsFor(const MethodDefinition &M, TermRef Receiver,
                                ArrayRef<TermRef> Arguments) {
  Substitution Bound{{"this", Receiver}};
  for (auto [Param, Argument] : zip_equal(M.Params, Arguments))
    Bound[Param.Name.Text] = Argument;
  return Bound;
}

const Applier::OpenArrow *Applier::openArrowOf(StringRef Class,
                                               const MethodDefinition &M) {
  auto [It, IsNew] = OpenArrows.try_emplace({Class, &M});
  OpenArrow &Arrow = It->second;
  if (!IsNew)
    return Arrow.Result ? &Arrow : nullptr;
  size_t NumFields = Ctx.Classes.fields(Class).size();
  while (Arrow.Inputs.size() != NumFields + M.Params.size())
    Arrow.Inputs.push_back(unknown());
  ArrayRef<TermRef> Inputs = Arrow.Inputs;
  // The term that is being typed has no part in this.
  SaveAndRestore OwnFuel(Left, Fuel(StepsForArrow));
  SaveAndRestore OwnDemands(Demands, {});
  SaveAndRestore OwnDecision(Stopped);
  SaveAndRestore OwnFault(Stuck);
  TermRef This = Ctx.Terms.make(Form::New, Class, Inputs.take_front(NumFields));
  TermRef Result =
      evaluate(M.Body, bindingsFor(M, This, Inputs.drop_front(NumFields)));
  // An `int` for an answer would lose the constants that a call passes.
  if (!Result || any_of(Demands, [](const Demand &D) { return !D.Request; }))
    return nullptr;
  Arrow.Demands = Demands;
  Arrow.Result = Result;
  return &Arrow;
}

TermRef Applier::solve(const OpenArrow &Arrow, TermRef Call) {
  Substitution Bound;
  for (auto [Input, Value] :
       zip_equal(Arrow.Inputs, concat<const TermRef>(Call->receiver()->Operands,
                                                     Call->arguments())))
    Bound[Input->Name] = Value;
  for (const Demand &D : Arrow.Demands) {
    TermRef Answer = evaluate(D.Written, Bound);
    if (!Answer)
      return nullptr;
    Bound[D.Answer->Name] = Answer;
  }
  return evaluate(Arrow.Result, Bound);
}

/// The receiver has the method.
TermRef Applier::send(TermRef Call) {
  StringRef Class = classOf(Call->receiver());
  const MethodDefinition &M = *Ctx.Classes.method(Class, Call->Name);
  TermRef Exact = Arrows.resultOf(Class, M);
  if (const OpenArrow *Arrow = Exact ? nullptr : openArrowOf(Class, M))
    return solve(*Arrow, Call);
  return evaluate(Exact ? Exact : M.Body,
                  bindingsFor(M, Call->receiver(), Call->arguments()));
}

/// The operands that \p Redex needs are values.
TermRef Applier::apply(TermRef Redex) {
  if (!all_of(Redex->needed(), [](TermRef V) { return V->isValue(); })) {
    if (Redex->Is == Form::Field || Redex->Is == Form::Call)
      return ask(Redex);
    if (Redex->Is == Form::Operator)
      return operate(Redex);
    return Redex->Is == Form::Cast &&
                   has(Redex->receiver(), Ctx.Types.subclassOf(Redex->Name))
               ? Redex->receiver()
               : giveUp(Redex);
  }
  if (Redex->Is == Form::Call) {
    const MethodDefinition *M =
        Ctx.Classes.method(classOf(Redex->receiver()), Redex->Name);
    if (M && M->Params.size() == Redex->arguments().size())
      return send(Redex);
  } else if (TermRef Result = contract(Ctx, Redex)) {
    return Result;
  }
  Stuck = Redex;
  Stopped = Decision::no(explainStuck(Redex));
  return nullptr;
}

TermRef Applier::evaluate(TermRef E, const Substitution &Bound) {
  SaveAndRestore Nested(Depth, Depth + 1);
  if (Depth > MaxDepth / 4 || !Left.spend())
    return nullptr;
  if (E->Is == Form::Variable) {
    auto It = Bound.find(E->Name);
    return It == Bound.end() ? E->Plain : It->second;
  }
  if (E->Is == Form::Bottom)
    return given(Ctx.Types.omega());
  SmallVector<TermRef, 4> Operands(E->Operands);
  for (TermRef &Operand :
       MutableArrayRef(Operands).take_front(E->Is == Form::If ? 1 : SIZE_MAX)) {
    Operand = evaluate(Operand, Bound);
    if (!Operand)
      return nullptr;
  }
  TermRef Redex = Ctx.Terms.rebuild(E, Operands);
  if (Redex->isValue())
    return Redex->Plain;
  TermRef Result = apply(Redex);
  return Result && E->Is == Form::If ? evaluate(Result, Bound) : Result;
}

TermRef Applier::valueOf(TermRef E, const Substitution &Bound, uint64_t Steps) {
  Left = Fuel(Steps);
  Stopped = Decision::undecided();
  return evaluate(E, Bound);
}

bool Applier::hasMember(TermRef Value, TypeRef Member) {
  SmallVector<TermRef, 4> Operands{Value};
  for (TypeRef Param : Member->params())
    Operands.push_back(given(Param));
  TermRef Result = apply(
      Ctx.Terms.make(Member->is(TypeKind::Field) ? Form::Field : Form::Call,
                     Member->name(), Operands));
  return Result && has(Result, Member->result());
}

bool Applier::has(TermRef Value, TypeRef T) {
  SaveAndRestore Nested(Depth, Depth + 1);
  if (Depth > MaxDepth / 4 || !Left.spend())
    return false;
  if (!Value->isValue()) {
    TypeRef Known = typeGiven(Value);
    return isSubtype(Known ? Known : Ctx.Types.omega(), T);
  }
  auto Has = [&](TypeRef Part) { return has(Value, Part); };
  switch (T->kind()) {
  case TypeKind::Meet:
    return all_of(T->operands(), Has);
  case TypeKind::Join:
    return any_of(T->operands(), Has);
  case TypeKind::Later:
    return Has(T->body());
  case TypeKind::Field:
  case TypeKind::Method:
    return hasMember(Value, T);
  case TypeKind::Mu: {
    if (!Assumed.insert({Value, T}).second)
      return true;
    bool Holds = Has(Ctx.Types.unfold(T));
    Assumed.erase({Value, T});
    return Holds;
  }
  default:
    return isSubtype(Value->isConstant() ? typeOfConstant(Ctx.Types, Value)
                                         : Ctx.Types.exactly(Value->Name),
                     T);
  }
}

bool Applier::has(TermRef Value, TypeRef T, uint64_t Steps) {
  Left = Fuel(Steps);
  return has(Value, T);
}

} // namespace fjcheck::fj
