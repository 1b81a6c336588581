//===- ClassTests.cpp - How a hierarchy tells its classes apart -----------===//

#include "Remedies/ClassTests.h"
#include "Contracts/Check/Tags.h"
#include "Infer/Views/Answers.h"
#include "Infer/Views/Classes.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck {

/// The most constants that a guard compares a tag with, one by one.
static constexpr uint64_t MaxComparisons = 4;
/// How many getters may hand a tag on.
static constexpr unsigned MaxForwarding = 8;

ClassTests::ClassTests(TypedProgram &Typed, Scope &Names, Inflows &Flows)
    : Typed(Typed), Names(Names), Flows(Flows), P(Typed.P), W(Typed.W) {
  for (FunctionId F : P.Functions.ids())
    if (P[F].Owner)
      Members[P[F].Owner].push_back(F);
}

SmallVector<FunctionId> ClassTests::membersOf(ClassId C) const {
  SmallVector<FunctionId> All;
  for (ClassId Base : views::nearestFirst(W.H, C))
    if (auto It = Members.find(Base); It != Members.end())
      append_range(All, It->second);
  return All;
}

/// Whether the arrows of \p Predicate cover \p Tested, and among those give
/// true for a \p To and for nothing else.
bool ClassTests::selects(FunctionId Predicate, ClassId To, ClassSet Tested) {
  const Function &F = P[Predicate];
  if (!F.Public || F.Params.size() != 1 || F.Result != ValueType::boolean() ||
      !Typed[Predicate].IsCalled ||
      !W.Calls.effects(CallGraph::node(Predicate)).writesNothing())
    return false;
  ClassSet Covered = W.H.none();
  for (const typing::Environment &Arrow : Typed[Predicate].Gives.Returns)
    for (const views::ArgumentsFor &Part :
         views::splitByResult(Typed.solution().All, Predicate, Arrow)) {
      ClassSet Classes = Typed.Known.classesOf(Part.Arguments.front().Targets);
      bool Answer = Typed.lattice().single(Part.Result) != 0;
      if (!Classes || any_of(Classes, [&](ClassId C) {
            return Tested.contains(C) && W.H.derives(C, To) != Answer;
          }))
        return false;
      Covered = W.H.join(Covered, Classes);
    }
  return !Covered.isEmpty() && W.H.meet(Covered, Tested) == Tested;
}

bool ClassTests::hasClassOf(ClassId To, ClassSet Tested) {
  for (FunctionId F : membersOf(To))
    if (P.name(F) == "classof" && !P[F].hasThis())
      return P[F].Params.size() == 1 && !P[F].Params.front().Type.NonNull &&
             selects(F, To, Tested);
  return false;
}

std::optional<ClassTest> ClassTests::byPredicate(const Site &Where,
                                                 ClassSet Tested) {
  for (FunctionId F : membersOf(Where.From))
    if (P[F].What == Function::Kind::Method && Names.selectorsOf(F).empty() &&
        !P.name(F).starts_with("operator") && selects(F, Where.To, Tested))
      return ClassTest{ClassTest::Member, (P.name(F) + "()").str()};
  return std::nullopt;
}

bool ClassTests::isTelling(TagKey Key, ClassId To, const Candidates &Classes) {
  TagTable *Table = W.tagTable(Key);
  if (!Table || !tellsApart(*Table, Classes.Right, Classes.All) ||
      !isPure(W, Key, Classes.All))
    return false;
  return all_of(Classes.Stages, [&](ClassId Stage) {
    return W.H.derives(Stage, To) ||
           !W.tagTable(Key, Classes.Stages)
                ->valuesOf(Stage)
                .intersects(Table->valuesOf(Classes.Right));
  });
}

/// Whether all that \p Id does is to return \p Key of its receiver.
bool ClassTests::isGetter(FunctionId Id, TagKey Key, unsigned Depth) const {
  const Function &F = P[Id];
  if (F.What != Function::Kind::Method || F.Params.size() != 1 ||
      F.Blocks.size() != 1 || F.Blocks.front().End.Kind != ExitKind::Return ||
      Depth == MaxForwarding ||
      !W.Calls.effects(CallGraph::node(Id)).writesNothing())
    return false;
  Definitions Defs(F);
  const Instr *Read = Defs.of(Defs.source(F.Blocks.front().End.Value));
  if (!Read || Defs.source(Read->arg(0)) != RegId(0))
    return false;
  if (Read->Op == Opcode::Call)
    return isGetter(Read->function(), Key, Depth + 1);
  return Read->Ref == Key.Index &&
         Read->Op ==
             (Key.Is == TagKey::Field ? Opcode::LoadField : Opcode::Send);
}

/// How any code can ask a \p From for \p Key; empty if it cannot.
std::string ClassTests::accessTo(TagKey Key, ClassId From) const {
  auto Call = [&](FunctionId F) { return (P.name(F) + "()").str(); };
  if (FunctionId Root = Key.Is == TagKey::Method
                            ? Names.rootOf(SelectorId(Key.Index))
                            : FunctionId();
      Root && P[Root].Public)
    return Call(Root);
  for (FunctionId F : membersOf(From))
    if (P[F].Public && Names.selectorsOf(F).empty() && isGetter(F, Key))
      return Call(F);
  FieldId F(Key.Index);
  return Key.Is == TagKey::Field && P[F].Public ? P.name(F).str() : "";
}

std::optional<ClassTest> ClassTests::byTag(TagKey Key, ClassId From,
                                           ClassSet Right) {
  TagTable &Table = *W.tagTable(Key);
  const IntSet &Values = Table.valuesOf(Right);
  ClassTest Test{ClassTest::Member, accessTo(Key, From)};
  if (Test.Asked.empty() || Values.empty())
    return std::nullopt;
  if (declaredType(Names, Key).Bits == 1) {
    Test.IsNegated = Values.single() == 0;
    return Test;
  }
  // The values between two of the class's may be those of no class at all.
  IntSet Span(Values.min(), Values.max());
  Test.IsRange = !Values.hasAtMost(MaxComparisons);
  if (Test.IsRange && any_of(W.instances(From), [&](ClassId C) {
        return !Right.contains(C) && Table.valuesOf(C).intersects(Span);
      }))
    return std::nullopt;
  SmallVector<int64_t, 8> Compared{Span.min(), Span.max()};
  if (!Test.IsRange)
    Compared = Values.members();
  auto [Written, IsNew] = Constants.try_emplace(Key);
  if (IsNew)
    Written->second = findTagNames(Typed, Flows, Key);
  const TagNames &Known = Written->second;
  Test.NeedsConversion =
      any_of(Compared, [&](int64_t N) { return !Known.contains(N); });
  for (int64_t N : Compared)
    Test.Values.push_back(Test.NeedsConversion ? std::to_string(N)
                                               : Known.at(N));
  return Test;
}

/// Other members may tell the classes apart by chance. The tag that is meant to
/// has named values, and has the most.
std::optional<ClassTest> ClassTests::byBestTag(const Site &Where,
                                               const Candidates &Classes) {
  std::optional<ClassTest> Best;
  std::tuple<bool, bool, size_t> BestMerit;
  for (TagKey Key : possibleTags(Names, Where.From)) {
    std::optional<ClassTest> Test = isTelling(Key, Where.To, Classes)
                                        ? byTag(Key, Where.From, Classes.Right)
                                        : std::nullopt;
    if (!Test)
      continue;
    std::set<int64_t> Distinct;
    for (ClassId C : Classes.All)
      if (std::optional<int64_t> N = W.tagTable(Key)->valuesOf(C).single())
        Distinct.insert(*N);
    bool IsNamed = none_of(Test->Values, [](StringRef Value) {
      return isDigit(Value.front()) || Value.front() == '-';
    });
    if (std::tuple Merit(IsNamed, !Test->IsNegated, Distinct.size());
        !Best || Merit > BestMerit) {
      Best = std::move(Test);
      BestMerit = Merit;
    }
  }
  return Best;
}

std::optional<ClassTest> ClassTests::find(Place Cast, bool IsGeneric) {
  const Site &Where = *siteOf(P, Cast.Function, *Cast.At);
  // No test of the object says which of two equal bases a pointer is to.
  if (!Where.From || Where.Misaligned ||
      W.H.mayRepeat(W.H.descendants(Where.To), Where.From))
    return std::nullopt;
  Candidates Classes{.All = W.instances(Where.From),
                     .Stages = Typed.Known.classesOf(
                         Typed.solution().Operands.lookup(Cast.At).Stages)};
  Classes.Right = W.H.meet(Classes.All, W.H.descendants(Where.To));
  if (Classes.All && !Classes.Right.isEmpty()) {
    ClassSet Tested = W.H.meet(Classes.All, Typed.Known.arriving(*Cast.At));
    bool AreFinished = W.H.allDerive(Classes.Stages, Where.To);
    if (AreFinished && hasClassOf(Where.To, Tested))
      return ClassTest{ClassTest::ClassOf};
    std::optional<ClassTest> Own;
    if (!IsGeneric && AreFinished)
      Own = byPredicate(Where, Classes.All);
    if (!IsGeneric && !Own)
      Own = byBestTag(Where, Classes);
    if (Own)
      return Own;
  }
  bool IsPolymorphic = any_of(W.H.ancestors(Where.From), [&](ClassId Base) {
    return !P[Base].Methods.empty();
  });
  if (IsPolymorphic && !W.H.hides(Where.To, Where.From))
    return ClassTest{ClassTest::DynamicCast};
  return std::nullopt;
}

} // namespace fjcheck
