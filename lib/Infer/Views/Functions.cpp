//===- Functions.cpp - The types of functions -----------------------------===//

#include "Infer/Views/Functions.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;

namespace fjcheck::views {

using typing::Environment;
using typing::Fact;
using typing::VarId;

namespace {
/// A variable of an outcome's arrow; with none, a value that is not known.
using Source = std::pair<const Outcome *, VarId>;

/// Writes the arrow for the calls in one region.
class ArrowWriter {
public:
  /// With \p Self, that is all that the arrow may say of the receiver.
  ArrowWriter(Speller &Words, const Behaviour &Does, const Region &Domain,
              TypeRef Self = nullptr)
      : Words(Words), P(Words.P), L(Words.L), Types(Words.Types), Does(Does),
        Domain(Domain), Self(Self) {
    for (const Outcome &Way : Does.Outcomes)
      if (common(L, Domain, Way.When))
        Ways.push_back(&Way);
  }

  /// Until finish(), a variable is named after its path, so that the arrows of
  /// one function can be compared.
  ArrowType effects();
  ArrowType finish();

private:
  TypeRef variableAt(const Path &Where);
  bool canName(const Path &Where);
  Values valuesOf(Source From, ValueType Declared);
  TypeRef created(Source From, ValueType Declared);
  TypeRef unionOf(ArrayRef<Source> Sources, ValueType Declared);
  void addWrites(ArrowType &Arrow);
  TypeRef needed(const Path &Where);

  Speller &Words;
  const Program &P;
  typing::Lattice &L;
  TypeContext &Types;
  const Behaviour &Does;
  const Region &Domain;
  TypeRef Self;
  SmallVector<const Outcome *> Ways;
  /// The variables that the result or the writes mention, with their names.
  DenseMap<TypeRef, TypeRef> Names;
  /// The created objects whose fields are being spelled.
  SmallVector<VarId> Enclosing;
};
} // namespace

TypeRef ArrowWriter::variableAt(const Path &Where) {
  return Types.variable(
      std::to_string(std::distance(Domain.begin(), Domain.find(Where))));
}

/// To name a field is to say that the argument has it.
bool ArrowWriter::canName(const Path &Where) {
  if (Where.Fields.empty())
    return true;
  return !(Self && Where.Argument == 0) && canName(Where.owner()) &&
         all_of(L[Domain.at(Where.owner()).Targets], [&](typing::TargetId T) {
           return L[T].Class &&
                  Words.W.H.derives(L[T].Class, P[Where.Fields.back()].Owner);
         });
}

Values ArrowWriter::valuesOf(Source From, ValueType Declared) {
  auto [Way, V] = From;
  Values Any = Words.All.Tracked.declared(Declared);
  if (!V)
    return Any;
  if (Way->Result && V == Way->Arrow->held(P[Way->Body].Params.size()))
    return *Way->Result;
  if (auto It = Way->Paths.find(V); It != Way->Paths.end())
    return common(L, Domain.at(It->second), Way->When.at(It->second));
  Values Is = (*Way->Arrow)[V].Is;
  if (Is.Targets != typing::AllTargets)
    return Is;
  // It is whatever was there at the entry.
  for (const Fact &F : Way->Arrow->Facts)
    if (F.Is == Fact::Field && F.Result == V && !F.Of)
      Any = Words.held(FieldId(F.Ref), typing::UnknownTarget);
  return L.meet(Any, Is);
}

/// The record type of an object that the call makes, or null for other values.
TypeRef ArrowWriter::created(Source From, ValueType Declared) {
  auto [Way, V] = From;
  if (!V || !((*Way->Arrow)[V].Flags & typing::Variable::Created))
    return nullptr;
  Values Is = (*Way->Arrow)[V].Is;
  if (Is.Ints != typing::NoInts || !Words.areObjects(Is.Targets) ||
      Enclosing.size() >= Words.W.Options.Budget.TypeDepth)
    return nullptr;
  TypeRef Itself = Types.variable("new" + std::to_string(V.Index));
  if (is_contained(Enclosing, V))
    return Itself;
  SmallVector<TypeRef> Parts;
  Enclosing.push_back(V);
  for (const Fact &F : Way->Arrow->Facts) {
    if (F.Is != Fact::Field || F.Of != V || !(F.Flags & Fact::Current))
      continue;
    const Field &Decl = P[FieldId(F.Ref)];
    if (TypeRef Held = unionOf(Source(Way, F.Result), Decl.Type);
        Held != Words.declared(Decl.Type))
      Parts.push_back(Types.field(P.str(Decl.Name), Held));
  }
  Enclosing.pop_back();
  if (Parts.empty())
    return nullptr;
  Parts.push_back(Words.atLeast(Is, Declared));
  return Types.mu(Itself, Types.meet(Parts));
}

TypeRef ArrowWriter::unionOf(ArrayRef<Source> Sources, ValueType Declared) {
  if (Declared.Kind == Sort::None)
    return Sources.empty() ? Types.never() : Types.omega();
  SmallVector<TypeRef> Parts;
  Values Plain;
  Values Every;
  for (Source From : Sources) {
    Values Own = valuesOf(From, Declared);
    Every = L.join(Every, Own);
    const auto &Paths = From.first->Paths;
    auto It = From.second ? Paths.find(From.second) : Paths.end();
    if (It != Paths.end() && !L.single(Own) && canName(It->second))
      Parts.push_back(
          Self && It->second.Argument == 0 ? Self : variableAt(It->second));
    else if (TypeRef Record = created(From, Declared))
      Parts.push_back(Record);
    else
      Plain = L.join(Plain, Own);
  }
  TypeRef Rest = Words.atLeast(Plain, Declared);
  if (Rest == Words.declared(Declared) ||
      disjuncts(Types.join(Parts)).size() > FewMembers)
    return Words.atLeast(Every, Declared);
  Parts.push_back(Rest);
  return Types.join(Parts);
}

/// A field of an argument is listed if each way to return says what it holds.
void ArrowWriter::addWrites(ArrowType &Arrow) {
  std::map<std::pair<unsigned, FieldId>, SmallVector<Source>> Stores;
  for (const Outcome *Way : Ways) {
    if (!Way->Arrow)
      return;
    const Function &Body = P[Way->Body];
    const Effects &May = Words.W.Calls.effects(CallGraph::node(Way->Body));
    for (const Fact &F : Way->Arrow->Facts) {
      if (F.Is != Fact::Field || !F.Of || !Domain.contains({F.Of.Index}) ||
          (F.Flags & (Fact::Current | Fact::AtEntry)) != Fact::Current ||
          !(May.Fields.test(F.Ref) || Body.What == Function::Kind::Constructor))
        continue;
      SmallVector<Source> &Left = Stores[{F.Of.Index, FieldId(F.Ref)}];
      if (Left.empty() || Left.back().first != Way)
        Left.emplace_back(Way, F.Result);
    }
  }
  for (const auto &[Where, Left] : Stores) {
    ValueType Declared = P[Where.second].Type;
    if (TypeRef Held = unionOf(Left, Declared);
        Left.size() == Ways.size() && Held != Words.declared(Declared))
      Arrow.Writes.push_back({Where.first, Where.second, Held});
  }
}

ArrowType ArrowWriter::effects() {
  const Function &F = P[Does.Function];
  SmallVector<Source> Results;
  for (const Outcome *Way : Ways)
    Results.emplace_back(Way, Way->Arrow ? Way->Arrow->held(F.Params.size())
                                         : VarId());
  ArrowType Arrow{.Result = unionOf(Results, F.Result)};
  if (!Self)
    addWrites(Arrow);
  return Arrow;
}

/// What the arrow asks at \p Where beyond the declaration; `omega` if nothing.
TypeRef ArrowWriter::needed(const Path &Where) {
  SmallVector<TypeRef> Parts;
  if (TypeRef Name = Names.lookup(variableAt(Where)))
    Parts.push_back(Name);
  ValueType Declared = Does.declared(P, Where);
  Values Own = Domain.at(Where);
  if (!L.includes(Own, Words.All.Tracked.declared(Declared)))
    Parts.push_back(Words.parameter(Own, Declared));
  for (const Path &Below : make_first_range(Domain))
    if (!Below.Fields.empty() && Below.owner() == Where)
      if (TypeRef Inner = needed(Below); !Inner->is(TypeKind::Omega))
        Parts.push_back(Types.field(P.name(Below.Fields.back()), Inner));
  return Types.meet(Parts);
}

ArrowType ArrowWriter::finish() {
  ArrowType Arrow = effects();
  SmallVector<TypeRef *> Given{&Arrow.Result};
  for (ArrowType::Write &Store : Arrow.Writes)
    Given.push_back(&Store.Held);
  DenseSet<TypeRef> Mentioned;
  for (TypeRef *T : Given)
    Types.substitute(*T, [&](TypeRef V) { return *Mentioned.insert(V).first; });
  for (const Path &Where : make_first_range(Domain))
    if (Mentioned.contains(variableAt(Where)))
      Names.try_emplace(variableAt(Where), Types.nthVariable(Names.size()));
  for (TypeRef *T : Given)
    *T = Types.substitute(*T, [&](TypeRef V) { return Names.at(V); });

  for (const auto &[Where, Own] : Domain) {
    if (!Where.Fields.empty())
      continue;
    TypeRef Asked = needed(Where);
    Arrow.Params.push_back(Asked->is(TypeKind::Omega)
                               ? Words.parameter(Own, Does.declared(P, Where))
                               : Asked);
  }
  return Arrow;
}

/// The parts of \p Accepted whose calls give less than the rest of it may.
static std::vector<Region> sharperParts(Speller &Words, const Behaviour &Does,
                                        const Region &Accepted) {
  TypeRef General = ArrowWriter(Words, Does, Accepted).effects().Result;
  MapVector<TypeRef, std::vector<Region>> ByResult;
  for (const Outcome &Way : Does.Outcomes) {
    std::optional<Region> Part = common(Words.L, Accepted, Way.When);
    if (!Part)
      continue;
    // A test of a pointer's class lets null go every way.
    for (auto &[Where, Own] : *Part)
      if (Own.Targets != typing::NoTargets && Own != Accepted.at(Where))
        Own.Ints = typing::NoInts;
    if (TypeRef Result = ArrowWriter(Words, Does, *Part).effects().Result;
        Result != General && spellable(Words, Does, *Part) == Part)
      ByResult[Result].push_back(std::move(*Part));
  }
  std::vector<Region> All;
  for (std::vector<Region> &Parts : make_second_range(ByResult)) {
    coalesce(Words.L, Parts);
    for (const Region &Part : Parts)
      if (std::optional<Region> Said = spellable(Words, Does, Part))
        All.push_back(std::move(*Said));
  }
  sortByClass(Words.L, All);
  return All;
}

FunctionType functionType(Speller &Words, const Behaviour &Does) {
  std::vector<Region> Domains = Does.Accepted;
  for (const Region &Accepted : Does.Accepted)
    append_range(Domains, sharperParts(Words, Does, Accepted));
  FunctionType Result{.IsTotal = Does.Accepted.front() == Does.Whole,
                      .MayFail = Does.MayFail};
  for (const Region &Domain : Domains)
    if (ArrowType Arrow = ArrowWriter(Words, Does, Domain).finish();
        !is_contained(Result.Arrows, Arrow))
      Result.Arrows.push_back(std::move(Arrow));
  return Result;
}

TypeRef methodType(Speller &Words, const Behaviour &Does, TypeRef Self) {
  SmallVector<TypeRef> Parts;
  for (const Region &Domain : Does.Accepted) {
    if (any_of(Domain, [&](const auto &Entry) {
          return Entry.first.Argument == 0 &&
                 Entry.second != Does.Whole.at(Entry.first);
        }))
      continue;
    ArrowType Arrow = ArrowWriter(Words, Does, Domain, Self).finish();
    Parts.push_back(Words.Types.method(Words.P.name(Does.Function),
                                       ArrayRef(Arrow.Params).drop_front(),
                                       Arrow.Result));
  }
  return Words.Types.meet(Parts);
}

} // namespace fjcheck::views
