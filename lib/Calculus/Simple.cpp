//===- Simple.cpp - Simple types and the PTS algorithm --------------------===//

#include "Calculus/Simple.h"
#include "Calculus/Reduction.h"
#include "llvm/Support/SaveAndRestore.h"
#include <set>

using namespace llvm;

namespace fjcheck::fj {
namespace {

/// Robinson's unification. Only the variables that it made can be assigned.
class Unifier {
public:
  explicit Unifier(TypeContext &Types) : Types(&Types) {}

  TypeRef fresh() {
    TypeRef New = Types->variable("?" + std::to_string(Values.size()));
    Values[New] = nullptr;
    return New;
  }

  Typing renameApart(Typing T) {
    return rename(std::move(T), [&](unsigned) { return fresh(); });
  }

  /// Applies the unifier, and names variables in order so that repeats show.
  Typing finish(Typing T) {
    T.Type = apply(T.Type);
    for (auto &Entry : T.Env)
      Entry.second = apply(Entry.second);
    return rename(std::move(T),
                  [&](unsigned N) { return Types->nthVariable(N); });
  }

  bool unify(TypeRef A, TypeRef B) {
    A = apply(A);
    B = apply(B);
    if (A == B)
      return true;
    if (Values.contains(A) || Values.contains(B))
      return Values.contains(A) ? assign(A, B) : assign(B, A);
    return A->hasResult() && A->hasShapeOf(B) &&
           all_of(zip(A->operands(), B->operands()), [&](auto Pair) {
             return unify(std::get<0>(Pair), std::get<1>(Pair));
           });
  }

  /// Adds \p More to \p Env, unifying the types of shared subjects.
  bool merge(Environment &Env, const Environment &More) {
    return all_of(More, [&](const auto &Entry) {
      return unify(Env.insert(Entry).first->second, Entry.second);
    });
  }

private:
  Typing rename(Typing T, function_ref<TypeRef(unsigned)> Make) {
    DenseMap<TypeRef, TypeRef> Names;
    auto Rename = [&](TypeRef Variable) {
      auto [It, IsNew] = Names.try_emplace(Variable);
      return IsNew ? It->second = Make(Names.size() - 1) : It->second;
    };
    for (auto &Entry : T.Env)
      Entry.second = Types->substitute(Entry.second, Rename);
    T.Type = Types->substitute(T.Type, Rename);
    return T;
  }

  TypeRef apply(TypeRef T) {
    return Types->substitute(T, [&](TypeRef Variable) {
      TypeRef Value = Values.lookup(Variable);
      return Value ? apply(Value) : Variable;
    });
  }

  bool assign(TypeRef Variable, TypeRef T) {
    bool Occurs = false;
    Types->substitute(T, [&](TypeRef Each) {
      Occurs |= Each == Variable;
      return Each;
    });
    if (!Occurs)
      Values[Variable] = T;
    return !Occurs;
  }

  TypeContext *Types;
  DenseMap<TypeRef, TypeRef> Values;
};

/// One typing of each operand so far, renamed apart and merged.
struct Combination {
  Unifier U;
  Environment Env;
  SmallVector<TypeRef, 4> Operands;
};

class PrincipalTypings {
public:
  PrincipalTypings(Context &Ctx, uint64_t Steps) : Ctx(Ctx), Steps(Steps) {}

  Context &Ctx;
  Fuel Steps;
  TermRef Unsupported = nullptr;
  /// A class that was met inside its own bodies.
  StringRef Recursive;

  /// PTS(E), where `this` has the class that was unfolded last.
  const std::vector<Typing> &infer(TermRef E) {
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
    std::vector<Typing> &All;
    std::set<std::pair<Environment, TypeRef>> Seen;
  };

  void add(Combination &C, TypeRef T) {
    Typing New = C.U.finish({C.Env, T});
    if (Results->Seen.emplace(New.Env, New.Type).second)
      Results->All.push_back(std::move(New));
  }

  /// Fields are subjects too, under names that no variable has.
  StringRef subjectOf(const Declaration &Field) {
    return Ctx.Types.text(("this." + Field.Name.Text).str())->name();
  }

  void inferByForm(TermRef E) {
    Combination Empty{Unifier(Ctx.Types)};
    if (E->isConstant())
      add(Empty, Ctx.Types.primitive(classOf(E)));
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
    for (const Typing &T : infer(Operands.front())) {
      if (!Steps.spend())
        return;
      Combination Next = SoFar;
      Typing Apart = Next.U.renameApart(T);
      Next.Operands.push_back(Apart.Type);
      if (Next.U.merge(Next.Env, Apart.Env))
        combine(Operands.drop_front(), Next, Use);
    }
  }

  /// VAR, SELF-OBJ, SELF-FLD
  void inferVariable(TermRef E, Combination &C) {
    TypeRef Alpha = C.U.fresh();
    if (E->Name != "this" || Unfolding.empty()) {
      C.Env = {{E->Name, Alpha}};
      return add(C, Alpha);
    }
    add(C, Ctx.Types.exactly(Unfolding.back()));
    for (const Declaration *Field : Ctx.Classes.fields(Unfolding.back())) {
      C.Env = {{subjectOf(*Field), Alpha}};
      add(C, Ctx.Types.field(Field->Name.Text, Alpha));
    }
  }

  /// FLD, INVK
  void inferSelection(TermRef E, Combination &C) {
    TypeRef Alpha = C.U.fresh();
    TypeRef Needed =
        E->Is == Form::Field
            ? Ctx.Types.field(E->Name, Alpha)
            : Ctx.Types.method(E->Name, ArrayRef(C.Operands).drop_front(),
                               Alpha);
    if (C.U.unify(C.Operands.front(), Needed))
      add(C, Alpha);
  }

  /// OBJ, NEWF
  void inferNew(TermRef E, Combination &C) {
    add(C, Ctx.Types.exactly(E->Name));
    for (auto [Field, T] : zip(Ctx.Classes.fields(E->Name), C.Operands))
      add(C, Ctx.Types.field(Field->Name.Text, T));
    if (is_contained(Unfolding, E->Name)) {
      Recursive = E->Name;
      return;
    }
    Unfolding.push_back(E->Name);
    for (const MethodDefinition *M : Ctx.Classes.methods(E->Name))
      for (const Typing &Body : infer(M->Body->Plain))
        if (Steps.spend())
          inferMethod(E->Name, *M, Body, C);
    Unfolding.pop_back();
  }

  /// NEWM
  void inferMethod(StringRef Class, const MethodDefinition &M,
                   const Typing &Principal, Combination C) {
    Typing Body = C.U.renameApart(Principal);
    auto TypeOf = [&](StringRef Subject) {
      return Body.Env.contains(Subject) ? Body.Env[Subject] : C.U.fresh();
    };
    for (auto [Field, T] : zip(Ctx.Classes.fields(Class), C.Operands))
      if (!C.U.unify(TypeOf(subjectOf(*Field)), T))
        return;
    SmallVector<TypeRef, 4> Params;
    for (const Declaration &Param : M.Params)
      Params.push_back(TypeOf(Param.Name.Text));
    add(C, Ctx.Types.method(M.Name.Text, Params, Body.Type));
  }

  /// Σ: the classes whose bodies are being typed.
  std::vector<StringRef> Unfolding;
  std::map<std::pair<TermRef, std::vector<StringRef>>, std::vector<Typing>>
      Known;
  Found *Results = nullptr;
};

} // namespace

static Typings infer(PrincipalTypings &PTS, TermRef E, Recursion Mode) {
  std::vector<Typing> All = PTS.infer(E->Plain);
  if (Mode == Recursion::Unfold && !PTS.Recursive.empty())
    return {Decision::undecided("PTS loops: the bodies of '" +
                                PTS.Recursive.str() + "' lead back to 'new " +
                                PTS.Recursive.str() + "'")};
  return {conclude(!All.empty(), PTS.Steps, PTS.Unsupported), All};
}

Typings inferSimple(Context &Ctx, TermRef E, Recursion Mode, uint64_t Steps) {
  PrincipalTypings PTS(Ctx, Steps);
  return infer(PTS, E, Mode);
}

Decision checkSimple(Context &Ctx, const Environment &Env, TermRef E,
                     TypeRef Goal, Recursion Mode, uint64_t Steps) {
  PrincipalTypings PTS(Ctx, Steps);
  Typings Found = infer(PTS, E, Mode);
  for (const Typing &Principal : Found.All) {
    Unifier U(Ctx.Types);
    Typing T = U.renameApart(Principal);
    Environment Merged = Env;
    if (U.unify(T.Type, Goal) && U.merge(Merged, T.Env) &&
        Merged.size() == Env.size())
      return {};
  }
  if (!Found.isYes())
    return Found;
  if (PTS.Unsupported)
    return conclude(false, PTS.Steps, PTS.Unsupported);
  return Decision::no("it is an instance of none of the " +
                      std::to_string(Found.All.size()) +
                      " principal typing(s)");
}

} // namespace fjcheck::fj
