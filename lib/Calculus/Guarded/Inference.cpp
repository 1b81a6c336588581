//===- Inference.cpp - The system FJ•μ ------------------------------------===//
//
// As PTS, but a recursive use of a class records the class type that it needs,
// as an entry of Σ, which the class must then provide one step earlier.
//
//===----------------------------------------------------------------------===//

#include "Calculus/Guarded/Inference.h"
#include "Calculus/Guarded/Unifier.h"
#include "Calculus/Reduction.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/SaveAndRestore.h"
#include <set>

using namespace llvm;

namespace fjcheck::fj {
namespace {

/// Σ and Γ share a map, under keys that no variable has.
std::string subjectOf(const Declaration &Field) {
  return "this." + Field.Name.Text.str();
}
std::string subjectOf(StringRef Class) { return "new " + Class.str(); }

/// One typing of each operand so far, renamed apart and merged.
struct Combination {
  GuardedUnifier U;
  GuardedTyping Merged;
  std::vector<GuardedTyping> Operands;

  std::vector<Canonical> operandTypes() const {
    std::vector<Canonical> Types;
    for (const GuardedTyping &T : Operands)
      Types.push_back(T.Type);
    return Types;
  }
};

class Inference {
public:
  Inference(Context &Ctx, uint64_t Steps) : Ctx(Ctx), Budget{Fuel(Steps)} {}

  Context &Ctx;
  UnifierBudget Budget;
  TermRef Unsupported = nullptr;

  /// `this` has the class that was unfolded last.
  const std::vector<GuardedTyping> &infer(TermRef E) {
    auto [It, IsNew] = Known.try_emplace({E, Unfolding});
    if (IsNew) {
      Found New{It->second};
      SaveAndRestore Collect(Results, &New);
      inferByForm(E);
    }
    return It->second;
  }

private:
  struct Found {
    std::vector<GuardedTyping> &All;
    StringSet<> Seen;
  };

  void add(Combination &C, Canonical Type) {
    GuardedTyping New = C.U.finish({C.Merged.Env, std::move(Type)});
    if (!Budget.Steps.isSpent() && Results->Seen.insert(toString(New)).second)
      Results->All.push_back(std::move(New));
  }

  Canonical field(StringRef Name, Canonical T) {
    return Canonical::arrow(Ctx.Types.field(Name, Ctx.Types.omega()),
                            {std::move(T)});
  }
  Canonical method(StringRef Name, std::vector<Canonical> Params,
                   Canonical Result) {
    Params.push_back(std::move(Result));
    return Canonical::arrow(Ctx.Types.method(Name, {}, Ctx.Types.omega()),
                            std::move(Params));
  }
  /// δ = (σ1,…,σn)→τ
  Canonical classType(std::vector<Canonical> Fields, Canonical Object) {
    Fields.push_back(std::move(Object));
    return Canonical::arrow(Ctx.Types.arrow({}, Ctx.Types.omega()),
                            std::move(Fields));
  }

  void inferByForm(TermRef E) {
    Combination Empty{GuardedUnifier(Budget)};
    if (E->isConstant())
      add(Empty, Canonical::atom(Ctx.Types.primitive(classOf(E))));
    else if (E->Is == Form::Variable)
      inferVariable(E, Empty);
    else if (E->Is == Form::Field || E->Is == Form::Call)
      combine(E->Operands, Empty,
              [&](Combination &C) { inferSelection(E, C); });
    else if (E->Is == Form::New)
      combine(E->Operands, Empty, [&](Combination &C) { inferNew(E, C); });
    else
      Unsupported = E;
  }

  void combine(ArrayRef<TermRef> Operands, Combination &SoFar,
               function_ref<void(Combination &)> Use) {
    if (Operands.empty())
      return Use(SoFar);
    for (const GuardedTyping &T : infer(Operands.front())) {
      if (!Budget.Steps.spend())
        return;
      Combination Next = SoFar;
      Next.Operands.push_back(Next.U.renameApart(T));
      combine(Operands.drop_front(), Next, Use);
    }
  }

  static bool mergeOperands(Combination &C) {
    return all_of(C.Operands, [&](const GuardedTyping &T) {
      return C.U.merge(C.Merged, T);
    });
  }

  /// VAR, SELF-FLD, SELF-METH
  void inferVariable(TermRef E, Combination &C) {
    Canonical Phi = C.U.freshVariable();
    if (E->Name != "this" || Unfolding.empty()) {
      C.Merged.Env = {{E->Name.str(), Phi}};
      return add(C, Phi);
    }
    StringRef Class = Unfolding.back();
    add(C, Canonical::atom(Ctx.Types.exactly(Class)));
    for (const Declaration *Field : Ctx.Classes.fields(Class)) {
      C.Merged.Env = {{subjectOf(*Field), Phi}};
      add(C, field(Field->Name.Text, Phi));
    }
    // `this` is new C(this.f1, …, this.fn).
    C.Merged.Env.clear();
    std::vector<Canonical> Fields;
    for (const Declaration *Field : Ctx.Classes.fields(Class))
      Fields.push_back(C.Merged.Env[subjectOf(*Field)] = C.U.freshVariable());
    C.Merged.Env[subjectOf(Class)] = classType(Fields, Phi);
    add(C, Phi);
  }

  /// FLD, INVK
  void inferSelection(TermRef E, Combination &C) {
    Canonical Phi = C.U.freshVariable();
    const GuardedTyping &Receiver = C.Operands.front();
    std::vector<Canonical> Arguments;
    for (const GuardedTyping &T : drop_begin(C.Operands))
      Arguments.push_back(push(C.U.freshInsertion(), T.Type));
    bool IsCall = E->Is == Form::Call;
    if (!C.U.unify(Receiver.Type, IsCall ? method(E->Name, Arguments, Phi)
                                         : field(E->Name, Phi)) ||
        !mergeOperands(C))
      return;
    Prefix Delay =
        IsCall && !Receiver.Env.empty() ? C.U.freshInsertion() : Prefix();
    for (const auto &Entry : Receiver.Env)
      C.Merged.Env[Entry.first] = push(Delay, C.Merged.Env[Entry.first]);
    add(C, push(Delay, Phi));
  }

  /// INST-OBJ, INST-FLD, REC-METH
  void inferNew(TermRef E, Combination &C) {
    if (!mergeOperands(C))
      return;
    add(C, Canonical::atom(Ctx.Types.exactly(E->Name)));
    for (auto [Field, T] : zip(Ctx.Classes.fields(E->Name), C.Operands))
      add(C, field(Field->Name.Text, T.Type));
    if (is_contained(Unfolding, E->Name)) {
      Canonical Phi = C.U.freshVariable();
      if (C.U.merge(C.Merged,
                    {{{subjectOf(E->Name), classType(C.operandTypes(), Phi)}}}))
        add(C, Phi);
      return;
    }
    Unfolding.push_back(E->Name);
    for (const MethodDefinition *M : Ctx.Classes.methods(E->Name))
      for (const GuardedTyping &Body : infer(M->Body->Plain))
        if (Budget.Steps.spend())
          inferMethod(E->Name, *M, Body, C);
    Unfolding.pop_back();
  }

  /// INST-METH
  void inferMethod(StringRef Class, const MethodDefinition &M,
                   const GuardedTyping &Principal, Combination C) {
    GuardedTyping Body = C.U.renameApart(Principal);
    auto Discharge = [&](const std::string &Subject) {
      auto Entry = Body.Env.extract(Subject);
      return Entry ? Entry.mapped() : C.U.freshVariable();
    };
    std::vector<Canonical> Fields, Params;
    for (const Declaration *Field : Ctx.Classes.fields(Class))
      Fields.push_back(Discharge(subjectOf(*Field)));
    for (const Declaration &Param : M.Params)
      Params.push_back(Discharge(Param.Name.Text.str()));
    Canonical Rho = method(M.Name.Text, Params, Body.Type);

    // The guard: a body sees its own class only under •.
    if (auto Self = Body.Env.extract(subjectOf(Class));
        Self && !C.U.unify(delay(1, classType(Fields, Rho)), Self.mapped()))
      return;
    for (auto [Operand, Field] : zip(C.Operands, Fields))
      if (!C.U.unify(Operand.Type, Field))
        return;
    if (C.U.merge(C.Merged, Body)) // What it needs of the classes around it.
      add(C, Rho);
  }

  std::vector<StringRef> Unfolding;
  std::map<std::pair<TermRef, std::vector<StringRef>>,
           std::vector<GuardedTyping>>
      Known;
  Found *Results = nullptr;
};

} // namespace

Typings inferGuarded(Context &Ctx, TermRef E, uint64_t Steps) {
  Inference Work(Ctx, Steps);
  std::vector<Typing> All;
  std::set<std::pair<Environment, TypeRef>> Seen;
  for (const GuardedTyping &T : Work.infer(E->Plain)) {
    Typing Erased{{}, erase(Ctx.Types, T.Type)};
    for (const auto &[Name, Type] : T.Env)
      Erased.Env[Ctx.Terms.variable(Name)->Name] = erase(Ctx.Types, Type);
    if (Seen.emplace(Erased.Env, Erased.Type).second)
      All.push_back(Erased);
  }
  if (All.empty() && Work.Budget.GaveUp)
    return {Decision::undecided("unification was cut short")};
  return {conclude(!All.empty(), Work.Budget.Steps, Work.Unsupported), All};
}

bool hasGuardedInstance(Context &Ctx, const Environment &Env, TermRef E,
                        TypeRef Goal, uint64_t Steps) {
  Inference Work(Ctx, Steps);
  std::optional<Canonical> Wanted = toCanonical(Ctx.Types, Goal);
  return Wanted &&
         any_of(Work.infer(E->Plain), [&](const GuardedTyping &Principal) {
           GuardedUnifier U(Work.Budget);
           GuardedTyping T = U.renameApart(Principal);
           return U.unify(T.Type, *Wanted) &&
                  all_of(T.Env, [&](const auto &Entry) {
                    auto It = Env.find(Entry.first);
                    std::optional<Canonical> Given =
                        It == Env.end() ? std::nullopt
                                        : toCanonical(Ctx.Types, It->second);
                    return Given && U.unify(*Given, Entry.second);
                  });
         });
}

} // namespace fjcheck::fj
