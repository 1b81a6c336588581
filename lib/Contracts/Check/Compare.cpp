//===- Compare.cpp - Whether two contracts fit ----------------------------===//
//
// Each kind of call that one side makes is solved against the other side's
// arrows: some conjunct of each requirement must accept its arguments, and the
// provisions that do must give the result that it needs.
//
//===----------------------------------------------------------------------===//

#include "Contracts/Check/Compare.h"
#include "Contracts/Check/Scope.h"
#include "Contracts/Check/Subclasses.h"
#include "Types/Printer.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck {
namespace {

class Comparer {
public:
  Comparer(const Contract &Client, const Contract &Library)
      : Result{Library.Path}, Classes(Client, Library) {}

  /// Holds what \p Caller uses against what \p Callee defines. If \p IsNeeded,
  /// nothing else could define it.
  void checkCalls(const Contract &Caller, const Contract &Callee,
                  bool IsNeeded);

  ContractAnswer Result;

private:
  bool isSubtype(TypeRef A, TypeRef B) {
    return Subtyping(Types, Classes).instantiates(A, B) == Answer::Yes;
  }
  /// The types of the arguments in one kind of call. Any more are `omega`.
  using Call = SmallVector<TypeRef, 4>;
  TypeRef argument(const Call &Made, size_t Position) {
    return Position < Made.size() ? Made[Position] : Types.omega();
  }

  bool excludes(TypeRef Case, TypeRef Wanted);
  Agreement satisfies(TypeRef Given, TypeRef Wanted);
  std::vector<Call> callsOf(const ContractEntry &Use);
  Agreement accepts(TypeRef Forms, const Call &Made);
  void checkRequirement(const ContractEntry &Def, const Clause &Line,
                        const Call &Made, bool IsCertain);
  TypeRef resultOf(const ContractEntry &Def, const Call &Made);
  void note(Agreement Found, const ContractEntry &Def, StringRef Verb,
            StringRef Given, TypeRef Wanted);
  void checkCall(const ContractEntry &Use, const ContractEntry &Def,
                 bool IsCertain);

  TypeContext Types;
  ListedHierarchy Classes;
};

} // namespace

/// Whether \p Case, which is no union, names what cannot be a \p Wanted.
bool Comparer::excludes(TypeRef Case, TypeRef Wanted) {
  if (Wanted->is(TypeKind::Join))
    return all_of(Wanted->operands(),
                  [&](TypeRef One) { return excludes(Case, One); });
  auto Clash = [&](TypeRef Has, TypeRef Needs) {
    if (Has->is(TypeKind::Field) && Has->hasShapeOf(Needs))
      return satisfies(Has->result(), Needs->result()) == Agreement::Rejected;
    if (Needs->is(TypeKind::Join))
      return excludes(Has, Needs);
    if (Needs->is(TypeKind::Integer))
      return Has->is(TypeKind::Integer) && Has != Needs;
    return Needs->is(TypeKind::Subclass) && !isSubtype(Has, Needs) &&
           (Has->is(TypeKind::Class) ||
            (Has->is(TypeKind::Subclass) && !isSubtype(Needs, Has)));
  };
  return any_of(conjuncts(Case), [&](TypeRef Has) {
    return any_of(conjuncts(Wanted),
                  [&](TypeRef Needs) { return Clash(Has, Needs); });
  });
}

/// Rejected if some case of \p Given cannot be a \p Wanted.
Agreement Comparer::satisfies(TypeRef Given, TypeRef Wanted) {
  if (Given->is(TypeKind::Null) || isSubtype(Given, Wanted))
    return Agreement::Accepted;
  return any_of(disjuncts(Given),
                [&](TypeRef Case) { return excludes(Case, Wanted); })
             ? Agreement::Rejected
             : Agreement::Residual;
}

/// A call has the arguments of one conjunct of each `passes` clause.
std::vector<Comparer::Call> Comparer::callsOf(const ContractEntry &Use) {
  constexpr size_t MaxCalls = 64;
  std::vector<Call> Calls(1);
  for (const Clause &Line : Use.all(Clause::Passes)) {
    SmallVector<TypeRef, 4> Arrows = conjuncts(typeOf(Types, Line));
    // To know less of the calls is sound.
    if (Calls.size() * Arrows.size() > MaxCalls)
      continue;
    for (const Call &General : std::exchange(Calls, {}))
      for (TypeRef Arrow : Arrows) {
        Call &Made = Calls.emplace_back();
        for (auto [Position, Param] : enumerate(Arrow->params()))
          Made.push_back(Types.meet({argument(General, Position), Param}));
      }
  }
  return Calls;
}

/// Which case of one argument goes with which of another is not known, so an
/// intersection rejects only what each conjunct rejects in every case.
Agreement Comparer::accepts(TypeRef Forms, const Call &Made) {
  Agreement Best = Agreement::Rejected;
  for (TypeRef Form : Forms->operands()) {
    Agreement Worst = Agreement::Accepted;
    for (auto [Position, Wanted] : enumerate(Form->params())) {
      TypeRef Given = argument(Made, Position);
      if (satisfies(Given, Wanted) == Agreement::Accepted)
        continue;
      bool IsOut = all_of(disjuncts(Given), [&, Wanted = Wanted](TypeRef Case) {
        return excludes(Case, Wanted);
      });
      Worst =
          std::max(Worst, IsOut ? Agreement::Rejected : Agreement::Residual);
    }
    Best = std::min(Best, Worst);
  }
  return Best;
}

void Comparer::note(Agreement Found, const ContractEntry &Def, StringRef Verb,
                    StringRef Given, TypeRef Wanted) {
  if (Found != Agreement::Accepted)
    Result.note(Found, "'" + Def.Name + "' " + Verb + " '" + Given +
                           "' where '" + toString(Wanted) + "' is needed");
}

static bool mayMeet(TypeRef Given, const CallCondition &When, bool Outcome) {
  return any_of(disjuncts(Given), [&](TypeRef N) {
    return !N->is(TypeKind::Integer) ||
           any_of(When.Values, [&](std::pair<int64_t, int64_t> Range) {
             return Range.first <= N->value() && N->value() <= Range.second;
           }) == (Outcome != When.IsNegated);
  });
}

void Comparer::checkRequirement(const ContractEntry &Def, const Clause &Line,
                                const Call &Made, bool IsCertain) {
  if (Line.When) {
    TypeRef Chooser = argument(Made, Line.When->Argument);
    if (!mayMeet(Chooser, *Line.When, /*Outcome=*/true))
      return;
    IsCertain &= !mayMeet(Chooser, *Line.When, /*Outcome=*/false);
  }
  Agreement Worst = IsCertain ? Agreement::Rejected : Agreement::Residual;
  TypeRef Wanted = typeOf(Types, Line);
  if (Wanted->is(TypeKind::Arrow)) {
    for (auto [Position, Param] : enumerate(Wanted->params())) {
      TypeRef Given = argument(Made, Position);
      note(std::min(satisfies(Given, Param), Worst), Def, "gets",
           toString(Given), Param);
    }
    return;
  }
  SmallVector<std::string> Given;
  for (size_t Position : seq(Wanted->operands().front()->params().size()))
    Given.push_back(toString(argument(Made, Position)));
  note(std::min(accepts(Wanted, Made), Worst), Def, "gets",
       "(" + join(Given, ", ") + ")", Wanted);
}

/// A variable stands for the union of the arguments that it is written for.
TypeRef Comparer::resultOf(const ContractEntry &Def, const Call &Made) {
  SmallVector<TypeRef> Results;
  for (const Clause &Line : Def.all(Clause::Provides)) {
    TypeRef Arrow = typeOf(Types, Line);
    DenseMap<TypeRef, SmallVector<TypeRef, 1>> Bounds;
    bool Applies = true;
    for (auto [Position, Param] : enumerate(Arrow->params()))
      for (TypeRef Part : conjuncts(Param))
        if (Part->is(TypeKind::Variable))
          Bounds[Part].push_back(argument(Made, Position));
        else
          Applies &= isSubtype(argument(Made, Position), Part);
    TypeRef Returned = Types.substitute(Arrow->result(), [&](TypeRef Variable) {
      auto It = Bounds.find(Variable);
      return It == Bounds.end() ? Variable : Types.join(It->second);
    });
    if (Applies && !Returned->hasVariables())
      Results.push_back(Returned);
  }
  // A general result has cases that a sharper one rules out.
  SmallVector<TypeRef> Sharpest;
  for (TypeRef T : Results)
    if (none_of(Results, [&](TypeRef Other) {
          return isSubtype(Other, T) && !isSubtype(T, Other);
        }))
      Sharpest.push_back(T);
  return Types.meet(Sharpest);
}

void Comparer::checkCall(const ContractEntry &Use, const ContractEntry &Def,
                         bool IsCertain) {
  std::vector<Call> Calls = callsOf(Use);
  for (const Clause &Line : Def.all(Clause::Requires))
    for (const Call &Made : Calls)
      checkRequirement(Def, Line, Made, IsCertain);
  for (const Clause &Line : Def.all(Clause::Residual))
    Result.noteResidual(Def.Name, typeOf(Types, Line)->name());
  for (const Clause &Line : Use.all(Clause::Needs))
    for (const Call &Made : Calls) {
      TypeRef Given = resultOf(Def, Made);
      TypeRef Wanted = typeOf(Types, Line)->result();
      // It is not known which of the calls has its result cast.
      note(std::min(satisfies(Given, Wanted), Calls.size() == 1
                                                  ? Agreement::Rejected
                                                  : Agreement::Residual),
           Def, "returns", toString(Given), Wanted);
    }
}

void Comparer::checkCalls(const Contract &Caller, const Contract &Callee,
                          bool IsNeeded) {
  StringMap<const ContractEntry *> Defined;
  StringMap<SmallVector<const ContractEntry *>> Overriders;
  for (const ContractEntry &E : Callee.all(ContractEntry::Function)) {
    Defined[E.Name] = &E;
    for (const Clause &Line : E.all(Clause::Overrides))
      Overriders[typeOf(Types, Line)->name()].push_back(&E);
  }
  for (const ContractEntry &Use : Caller.all(ContractEntry::Uses)) {
    if (const ContractEntry *Def = Defined.lookup(Use.Name))
      checkCall(Use, *Def, /*IsCertain=*/true);
    else if (IsNeeded)
      Result.note(Agreement::Rejected,
                  "'" + Use.Name +
                      "' is used, but the library does not define it");
    else if (Use.has(Clause::Needs))
      Result.note(Agreement::Residual, "the library rests on '" + Use.Name +
                                           "', which neither defines");
  }
  for (const ContractEntry &Use : Caller.all(ContractEntry::Sends)) {
    SmallVector<const ContractEntry *> Targets = Overriders.lookup(Use.Name);
    if (const ContractEntry *Root = Defined.lookup(Use.Name))
      checkCall(Use, *Root, Targets.empty());
    for (const ContractEntry *Def : Targets)
      checkCall(Use, *Def, /*IsCertain=*/false);
  }
}

ContractAnswer compareContracts(const Contract &Client,
                                const Contract &Library) {
  Comparer Both(Client, Library);
  Both.checkCalls(Client, Library, /*IsNeeded=*/true);
  Both.checkCalls(Library, Client, /*IsNeeded=*/false);
  for (const ClassFault &Fault : checkSubclasses(Client, Library))
    Both.Result.note(Fault.Result, Fault.Message);
  for (const ClassFault &Fault : checkSubclasses(Library, Client))
    Both.Result.note(Fault.Result, Fault.Message);
  return std::move(Both.Result);
}

} // namespace fjcheck
