//===- TermTyping.cpp - The typing of an expression -----------------------===//

#include "Calculus/ToCore/TermTyping.h"
#include "Calculus/Derivation.h"
#include "Calculus/ToCore/Applier.h"

using namespace llvm;

namespace fjcheck::fj {

/// The calls in a chain; the chains of more than one call that are shown.
static constexpr size_t MaxCalls = 4;
static constexpr size_t MaxLongChains = 32;
/// A method that takes longer to type is left out.
static constexpr uint64_t StepsForMethod = 2000;
/// Values share parts, so that a type may be far larger than its value.
static constexpr unsigned MaxObjects = 4096;

namespace {
/// Writes values as types.
class ValueSpeller {
public:
  ValueSpeller(Context &Ctx, Applier &Values, unsigned Depth)
      : Ctx(Ctx), Types(Ctx.Types), Values(Values), MaxLevel(Depth) {}

  /// The type that \p Value has.
  TypeRef typeOf(TermRef Value, unsigned Level = 0);
  /// The type that the unknown \p Value must have. It is its own variable too
  /// if typeOf has met it.
  TypeRef demanded(TermRef Value);
  /// Runs \p Write until each variable is known, and names them in order.
  void settle(function_ref<SmallVector<TypeRef *>()> Write);
  /// From now on, an unknown of which nothing was said has no variable.
  void closeEnvironment() {
    for (const Applier::Demand &D : Values.Demands)
      if (!Mentioned.contains(D.Of))
        Nameless.insert(D.Of);
  }

private:
  Context &Ctx;
  TypeContext &Types;
  Applier &Values;
  unsigned MaxLevel, Objects = 0;
  DenseSet<TermRef> Mentioned, Nameless;
  DenseMap<TypeRef, TypeRef> Names;
};

/// Finds the method types of a value, by calling it with unknowns.
class ChainFinder {
public:
  ChainFinder(Context &Ctx, Applier &Values, const ValueSpeller &Outer)
      : Ctx(Ctx), Values(Values), Outer(Outer) {}

  void explore(TermRef Receiver);
  std::vector<TypeRef> Found;

private:
  bool asksOnlyOfArguments(size_t FirstDemand);
  TypeRef spell(TermRef Result);

  Context &Ctx;
  Applier &Values;
  const ValueSpeller &Outer;
  /// Each is sent to the result of the one before.
  SmallVector<TermRef, MaxCalls> Calls;
  /// Their arguments, and the answers that those gave.
  DenseSet<TermRef> Own;
  size_t LongChains = 0;
};
} // namespace

TypeRef ValueSpeller::typeOf(TermRef Value, unsigned Level) {
  if (Value->isConstant())
    return typeOfConstant(Types, Value);
  if (TypeRef Given = Values.typeGiven(Value))
    return Given;
  if (Nameless.contains(Value))
    return Types.omega();
  if (Value->Is == Form::Variable) {
    Mentioned.insert(Value);
    return Types.variable(Value->Name);
  }
  SmallVector<TypeRef, 4> Parts{Types.exactly(Value->Name)};
  if (Level < MaxLevel && ++Objects <= MaxObjects)
    for (auto [Field, Held] :
         zip_equal(Ctx.Classes.fields(Value->Name), Value->Operands))
      if (TypeRef T = typeOf(Held, Level + 1); !T->is(TypeKind::Omega))
        Parts.push_back(Types.field(Field->Name.Text, T));
  return Types.meet(Parts);
}

TypeRef ValueSpeller::demanded(TermRef Value) {
  SmallVector<TypeRef, 4> Parts;
  for (const Applier::Demand &D : Values.Demands) {
    if (D.Of != Value)
      continue;
    if (!D.Request) {
      Parts.push_back(Types.primitive("int"));
      continue;
    }
    SmallVector<TypeRef, 4> Params;
    for (TermRef Argument : D.Request->arguments())
      Params.push_back(typeOf(Argument));
    Parts.push_back(
        D.Request->Is == Form::Field
            ? Types.field(D.Request->Name, demanded(D.Answer))
            : Types.method(D.Request->Name, Params, demanded(D.Answer)));
  }
  if (Parts.empty() || Mentioned.contains(Value))
    Parts.push_back(typeOf(Value));
  return Types.meet(Parts);
}

void ValueSpeller::settle(function_ref<SmallVector<TypeRef *>()> Write) {
  Objects = 0;
  Write();
  Objects = 0;
  // The variables of the types that were given keep their names.
  auto IsUnknown = [](TypeRef V) { return V->name().starts_with("$"); };
  SmallVector<TypeRef *> Written = Write();
  for (TypeRef *T : Written)
    Types.substitute(*T, [&](TypeRef V) {
      if (!IsUnknown(V))
        Names[V] = V;
      return V;
    });
  unsigned Next = 0;
  for (TypeRef *T : Written)
    *T = Types.substitute(*T, [&](TypeRef V) {
      while (!Names.contains(V))
        if (TypeRef Name = Types.nthVariable(Next++);
            !is_contained(make_second_range(Names), Name))
          Names[V] = Name;
      return Names[V];
    });
}

/// Or else the chain would need more of the free variables than the term does.
bool ChainFinder::asksOnlyOfArguments(size_t FirstDemand) {
  for (const Applier::Demand &D : drop_begin(Values.Demands, FirstDemand)) {
    if (!Own.contains(D.Of))
      return false;
    Own.insert(D.Answer);
  }
  return true;
}

/// A chain that comes back to one of its receivers can go round again.
TypeRef ChainFinder::spell(TermRef Result) {
  TypeContext &Types = Ctx.Types;
  TypeRef Self = Types.variable("$self");
  bool IsCycle =
      any_of(Calls, [&](TermRef Call) { return Call->receiver() == Result; });
  ValueSpeller Words = Outer;
  TypeRef T = nullptr;
  Words.settle([&] {
    T = Types.meet({Words.typeOf(Result), IsCycle ? Self : Types.omega()});
    for (TermRef Call : reverse(Calls)) {
      SmallVector<TypeRef, 4> Params;
      for (TermRef Argument : Call->arguments())
        Params.push_back(Words.demanded(Argument));
      T = Types.method(Call->Name, Params, T);
      if (Call->receiver() == Result)
        T = Types.mu(Self, T);
    }
    return SmallVector<TypeRef *>{&T};
  });
  return T;
}

void ChainFinder::explore(TermRef Receiver) {
  // As in the Σ variant, a class is not unfolded inside itself.
  if (Receiver->Is != Form::New || Calls.size() == MaxCalls ||
      any_of(Calls, [&](TermRef Call) {
        return Call->receiver()->Name == Receiver->Name;
      }))
    return;
  for (const MethodDefinition *M : Ctx.Classes.methods(Receiver->Name)) {
    if (!Calls.empty() && ++LongChains > MaxLongChains)
      return;
    SmallVector<TermRef, 4> Operands{Ctx.Terms.variable("this")};
    while (Operands.size() <= M->Params.size())
      Own.insert(Operands.emplace_back(Values.unknown()));
    TermRef Call = Ctx.Terms.make(Form::Call, M->Name.Text, Operands);
    size_t Before = Values.Demands.size();
    if (TermRef Result =
            Values.valueOf(Call, {{"this", Receiver}}, StepsForMethod);
        Result && asksOnlyOfArguments(Before) &&
        Values.typeGiven(Result) != Ctx.Types.omega()) {
      Calls.push_back(Ctx.Terms.withOperand(Call, 0, Receiver));
      Found.push_back(spell(Result));
      explore(Result);
      Calls.pop_back();
    }
    Values.Demands.resize(Before);
  }
}

TermTyping typeTerm(Context &Ctx, const Environment &Env, TermRef E,
                    TypeRef Goal, const InferOptions &Options, uint64_t Steps) {
  MethodArrows Arrows(Ctx, Options);
  Applier Values(Ctx, Arrows);
  Substitution Free;
  findSubterm(E, [&](TermRef Part) {
    if (Part->Is == Form::Variable && !Free.contains(Part->Name)) {
      auto It = Env.find(Part->Name);
      Free[Part->Name] =
          It == Env.end() ? Values.unknown() : Values.given(It->second);
    }
    return false;
  });
  TermRef Value = Values.valueOf(E, Free, Steps);
  if (!Value)
    return {Values.Stopped, Values.Stuck};

  TermTyping Result;
  ValueSpeller Words(Ctx, Values, Options.Budget.TypeDepth);
  Words.settle([&] {
    SmallVector<TypeRef *> Written;
    for (auto [Name, Its] : Free)
      Written.push_back(&(Result.Env[Name] = Words.demanded(Its)));
    Written.push_back(&(Result.Data = Words.typeOf(Value)));
    return Written;
  });
  if (Goal) {
    Result.HasGoal = Values.has(Value, Goal, Steps);
    return Result;
  }
  Words.closeEnvironment();
  ChainFinder Chains(Ctx, Values, Words);
  Chains.explore(Value);
  Result.Methods = std::move(Chains.Found);
  return Result;
}

} // namespace fjcheck::fj
