//===- Requirements.cpp - What callers must pass --------------------------===//

#include "Contracts/Export/Requirements.h"
#include "Contracts/Check/TypeCode.h"
#include "Infer/Rules/Casts.h"
#include "Types/Printer.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/SmallPtrSet.h"

using namespace llvm;

namespace fjcheck {

using typing::Environment;
using typing::Fact;
using typing::Hazard;
using typing::TargetId;
using typing::VarId;

/// The most arrows in an intersection, and constants in one of their types.
static constexpr size_t MaxForms = 8;
static constexpr uint64_t MaxConstantsInForm = 4;
/// The most classes that a requirement lists besides that of the cast.
static constexpr size_t MaxSpared = 8;

static bool isCondition(const IntSet &Values) {
  return Values != IntSet::all();
}

static bool overlap(ArrayRef<IntSet> A, ArrayRef<IntSet> B) {
  return all_of(zip_equal(A, B), [](auto Both) {
    return std::get<0>(Both).intersects(std::get<1>(Both));
  });
}

/// The fact by which a caller can find \p V before the call, if a type can too.
static const Fact *readOf(const Program &P, const Environment &Arrow, VarId V) {
  auto It = find_if(Arrow.Facts, [&](const Fact &F) {
    return F.Result == V && F.Of &&
           ((F.Is == Fact::Field && F.Flags & Fact::AtEntry) ||
            (F.Is == Fact::Member &&
             P[FieldId(F.Ref)].Holds == Field::Shape::Object));
  });
  return It == Arrow.Facts.end() ? nullptr : &*It;
}

std::optional<Requirements::Operand>
Requirements::trace(const Environment &Arrow, VarId V) const {
  Operand Found;
  while (V.Index >= F.Params.size()) {
    const Fact *Read = readOf(Names.P, Arrow, V);
    if (!Read || Found.Path.size() == TypeCode::MaxDepth)
      return std::nullopt;
    Found.Path.insert(Found.Path.begin(), FieldId(Read->Ref));
    V = Read->Of;
  }
  Found.Parameter = V.Index;
  ClassId Owner = F.Params[V.Index].Type.Class;
  for (FieldId Member : Found.Path)
    if (Names.findField(std::exchange(Owner, Names.P[Member].Type.Class),
                        Names.P.name(Member)) != Member)
      return std::nullopt;
  if (!(Arrow[V].Flags & typing::Variable::FromEntry))
    return std::nullopt;
  return Found;
}

Requirements::Calls Requirements::callsOf(typing::Lattice &L,
                                          const Environment &Arrow) const {
  Calls When(F.Params.size(), IntSet::all());
  for (auto [Values, Param, V] : zip(When, F.Params, Arrow.Variables))
    if (Param.Type.Kind == Sort::Int && Param.Type.Bits &&
        !L[V.Is.Ints].includes(IntSet::of(Param.Type)))
      Values = L[V.Is.Ints];
  return When;
}

/// The wrong classes that the operand may have, and yet do not get to the cast.
std::optional<std::vector<ClassId>>
Requirements::sparedBy(TypedProgram &Closed, FunctionId Entry,
                       const Hazard &Cast) const {
  const Site &Where = *siteOf(Closed.P, Cast.Site.Function, *Cast.Site.At);
  VarId V = Cast.When.held(F.Params.size());
  ClassSet Failing = Closed.Known.classesOf(Cast.When[V].Is.Targets);
  ClassSet Given = Closed.Known.classesOf(
      V.Index < F.Params.size()
          ? Closed[Entry].Parameters[V.Index].Is.Targets
          : readOf(Closed.P, Cast.When, V)->Anyway.Targets);
  std::vector<ClassId> Spared;
  for (ClassId C : Given) {
    if (Failing.contains(C) || !Where.From ||
        !Closed.H.derives(C, Where.From) || Closed.H.derives(C, Where.To))
      continue;
    // A type cannot let a class in and keep its subclass out.
    if (!Closed.H.meet(Closed.H.descendants(C), Failing).isEmpty() ||
        Spared.size() == MaxSpared)
      return std::nullopt;
    Spared.push_back(C);
  }
  return Spared;
}

/// Whether the caller keeps the cast from being reached in a way that \p D does
/// not say. To require \p D of all calls would then accuse correct ones.
bool Requirements::hasOtherConditions(const Environment &Arrow,
                                      const Demand &D) const {
  VarId Subject = Arrow.held(F.Params.size());
  auto HasClassTested = [&](VarId V) {
    typing::TargetsId Needed = Arrow[V].Is.Targets;
    return V != Subject && Needed != typing::AllTargets &&
           Needed != typing::NoTargets;
  };
  auto IsTest = [&](const Fact &Asked) {
    if (Asked.isPure() || !(Asked.Flags & Fact::AtEntry) ||
        (Asked.Of == Subject && !D.Spared.empty()))
      return false;
    typing::Type Answer = Arrow[Asked.Result].Is;
    bool IsOfInteger = Asked.Anyway.Targets == typing::NoTargets &&
                       Answer.Ints != typing::AllInts;
    return Asked.Result != Subject &&
           (IsOfInteger ||
            (Asked.Is != Fact::Query && HasClassTested(Asked.Result))) &&
           Arrow.derives(Asked.Result, [&](VarId Source) {
             return Source.Index == D.Of.Parameter;
           });
  };
  return any_of(seq<uint32_t>(F.Params.size()),
                [&](uint32_t I) { return HasClassTested(VarId(I)); }) ||
         any_of(Arrow.Facts, IsTest);
}

void Requirements::add(TypedProgram &Closed, FunctionId Entry,
                       const Hazard &Cast) {
  const Site &Where = *siteOf(Closed.P, Cast.Site.Function, *Cast.Site.At);
  std::optional<Operand> Of = trace(Cast.When, Cast.When.held(F.Params.size()));
  if (!Of || !mayBe(Names,
                    Of->Path.empty() ? F.Params[Of->Parameter].Type
                                     : Names.P[Of->Path.back()].Type,
                    Where.To))
    return;
  std::optional<std::vector<ClassId>> Spared = sparedBy(Closed, Entry, Cast);
  if (!Spared)
    return;
  Demand New{*Of, Where.To, *Spared, callsOf(Closed.lattice(), Cast.When),
             Where.Loc};
  if (hasOtherConditions(Cast.When, New))
    return;
  for (Demand &Old : Demands)
    if (Old.Of == New.Of && Old.To == New.To && Old.When == New.When) {
      erase_if(Old.Spared,
               [&](ClassId C) { return !is_contained(New.Spared, C); });
      return;
    }
  Demands.push_back(std::move(New));
}

std::vector<Requirements::Calls> Requirements::split() const {
  std::vector<Calls> Parts{Calls(F.Params.size(), IntSet::all())};
  for (const Demand &D : Demands)
    for (auto [I, Values] : enumerate(D.When)) {
      if (!isCondition(Values))
        continue;
      for (const Calls &Whole : std::exchange(Parts, {}))
        for (const IntSet &Side : {Values, ~Values}) {
          Calls Part = Whole;
          Part[I] = Whole[I] & Side & IntSet::of(F.Params[I].Type);
          if (!Part[I].empty())
            Parts.push_back(std::move(Part));
        }
      if (Parts.size() > MaxForms)
        return {};
    }
  for (const Calls &Part : Parts)
    for (const IntSet &Values : Part)
      if (isCondition(Values) && !Values.hasAtMost(MaxConstantsInForm))
        return {};
  return Parts;
}

/// A `when` names one argument: that which most demands have a condition on.
void Requirements::keepOneCondition() {
  auto Conditions = [&](size_t I) {
    return count_if(Demands,
                    [&](const Demand &D) { return isCondition(D.When[I]); });
  };
  size_t Chooser = 0;
  for (size_t I : seq(F.Params.size()))
    if (Conditions(I) > Conditions(Chooser))
      Chooser = I;
  for (Demand &D : std::exchange(Demands, {})) {
    IntSet Values = std::move(D.When[Chooser]);
    D.When.assign(F.Params.size(), IntSet::all());
    auto Twin = find_if(
        Demands, [&](const Demand &Old) { return typeOf(Old) == typeOf(D); });
    if (Twin != Demands.end())
      Values = Values | Twin->When[Chooser];
    Demand &Kept = Twin == Demands.end() ? Demands.emplace_back(D) : *Twin;
    Kept.When[Chooser] = Values.includes(IntSet::of(F.Params[Chooser].Type))
                             ? IntSet::all()
                             : Values;
  }
}

void Requirements::settle() {
  auto HasChoice = [&] {
    SmallPtrSet<TypeRef, 4> Conditional;
    for (const Demand &D : Demands)
      if (any_of(D.When, isCondition))
        Conditional.insert(typeOf(D));
    return Conditional.size() > 1;
  };
  bool IsIntersection = HasChoice() && !split().empty();
  if (!IsIntersection)
    keepOneCondition();
  // Something that is not followed must be what chooses between these.
  std::vector<Demand> All = Demands;
  erase_if(Demands, [&](const Demand &A) {
    return any_of(All, [&](const Demand &B) {
      return overlap(A.When, B.When) && contradict(Names, typeOf(A), typeOf(B));
    });
  });
  if (IsIntersection && any_of(Demands, [](const Demand &D) {
        return any_of(D.When, isCondition);
      }))
    Forms = split();
}

bool Requirements::excludes(TypedProgram &Typed, const Hazard &Cast) const {
  const Site &Where = *siteOf(Typed.P, Cast.Site.Function, *Cast.Site.At);
  typing::Lattice &L = Typed.lattice();
  VarId Subject = Cast.When.held(F.Params.size());
  std::optional<Operand> Of = trace(Cast.When, Subject);
  auto Passes = [&](ClassId C) {
    // A `void *` outlives its object, and then points to the next one there.
    if (!Where.From)
      return C == Where.To && !Where.Misaligned &&
             none_of(Typed.H.descendants(C),
                     [&](ClassId Sub) { return Typed.U[Sub].Reused; });
    return all_of(L[Typed.tracked().instances(C)], [&](TargetId T) {
      return passes(Typed.solution().All, Where, T);
    });
  };
  auto IsHarmless = [&](ClassId C) {
    return Passes(C) ||
           L.meet(Cast.When[Subject].Is.Targets,
                  Typed.tracked().instances(C)) == typing::NoTargets;
  };

  // The calls that are left once the demands have been taken away, one by one.
  std::vector<Calls> Left{callsOf(L, Cast.When)};
  for (const Demand &D : Demands) {
    if (D.Of != Of || !Passes(D.To) || !all_of(D.Spared, IsHarmless))
      continue;
    for (Calls &Rest : std::exchange(Left, {}))
      for (auto [I, Values] : enumerate(D.When)) {
        IntSet Outside = Rest[I] & ~Values & IntSet::of(F.Params[I].Type);
        if (isCondition(Values) && !Outside.empty())
          Left.emplace_back(Rest)[I] = Outside;
        if ((Rest[I] = Rest[I] & Values).empty())
          break;
      }
  }
  return Left.empty();
}

TypeRef Requirements::typeOf(const Demand &D) const {
  SmallVector<TypeRef> Classes{Names.subclassOf(D.To)};
  for (ClassId C : D.Spared)
    Classes.push_back(Names.subclassOf(C));
  return arrowFor(Names, Id, Names.Types.omega(), D.Of.Parameter,
                  alongPath(Names, D.Of.Path, Names.Types.join(Classes)));
}

Clause Requirements::clauseFor(const Demand &D) const {
  Clause Line{Clause::Requires, toString(typeOf(D)),
              positionOf(Names.P, D.Cast)};
  for (auto [Place, I] : enumerate(writtenParameters(F))) {
    if (!isCondition(D.When[I]))
      continue;
    IntSet Others = IntSet::of(F.Params[I].Type) & ~D.When[I];
    bool IsNegated = Others.hasAtMost(MaxForms * MaxConstantsInForm) &&
                     !D.When[I].hasAtMost(MaxForms * MaxConstantsInForm);
    Line.When = {static_cast<unsigned>(Place),
                 (IsNegated ? Others : D.When[I]).intervals().vec(), IsNegated};
  }
  return Line;
}

Clause Requirements::intersection() const {
  TypeContext &Types = Names.Types;
  TypeRef Result = F.Result.Kind == Sort::Int && F.Result.Bits
                       ? Types.primitive(F.Result.Bits == 1 ? "bool" : "int")
                       : Types.omega();
  SmallVector<TypeRef> Arrows;
  std::set<Position> Casts;
  for (const Calls &Form : Forms) {
    SmallVector<TypeRef> Params;
    for (unsigned I : writtenParameters(F))
      Params.push_back(isCondition(Form[I]) ? unionOf(Types, Form[I])
                                            : Types.omega());
    for (const Demand &D : Demands) {
      if (none_of(D.When, isCondition) || !overlap(D.When, Form))
        continue;
      for (auto [Param, More] : zip_equal(Params, typeOf(D)->params()))
        Param = Types.meet({Param, More});
      Casts.insert(positionOf(Names.P, D.Cast));
    }
    Arrows.push_back(Types.arrow(Params, Result));
  }
  return {.What = Clause::Requires,
          .Text = toString(Types.meet(Arrows)),
          .Cast = *Casts.begin(),
          .OtherCasts = {std::next(Casts.begin()), Casts.end()}};
}

std::vector<Clause> Requirements::clauses() const {
  std::vector<Clause> Lines;
  for (const Demand &D : Demands)
    if (Forms.empty() || none_of(D.When, isCondition))
      Lines.push_back(clauseFor(D));
  if (!Forms.empty())
    Lines.push_back(intersection());
  return Lines;
}

} // namespace fjcheck
