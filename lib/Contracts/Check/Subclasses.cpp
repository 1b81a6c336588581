//===- Subclasses.cpp - The part of a contract that is about classes ------===//

#include "Contracts/Check/Subclasses.h"
#include "Contracts/Check/StandIns.h"
#include "Types/Printer.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringSet.h"

using namespace llvm;

namespace fjcheck {

static void addOnce(ContractEntry &E, Clause New) {
  auto Twin = find_if(E.Clauses, [&](const Clause &Old) {
    return Old.What == New.What && Old.Text == New.Text;
  });
  if (Twin == E.Clauses.end())
    E.Clauses.push_back(std::move(New));
  else
    Twin->Cast = std::min(Twin->Cast, New.Cast);
}

ContractEntry &ClassDescriber::entry(ClassId C) {
  std::string Name = Names.spelling(C);
  return Entries.try_emplace(Name, ContractEntry::Class, Name).first->second;
}

SmallVector<TagKey> ClassDescriber::tagsOf(ClassId C) const {
  SmallVector<TagKey> Keys;
  for (ClassId Base : Names.H.ancestors(C)) {
    for (FieldId F : P[Base].Fields)
      Keys.push_back({TagKey::Field, F.Index});
    for (const Class::Method &M : P[Base].Methods)
      if (const Function &F = P[M.Function]; P[M.Selector].Owner == Base &&
                                             F.Result.Kind == Sort::Int &&
                                             F.Params.size() == 1)
        Keys.push_back({TagKey::Method, M.Selector.Index});
  }
  return Keys;
}

TypeRef ClassDescriber::tagType(TagKey Key, ClassSet Classes) {
  constexpr unsigned FewValues = 256;
  TagTable *Table = Closed.W.tagTable(Key);
  if (!Table || !Classes.size() || Table->valuesOf(Classes).empty() ||
      !Table->valuesOf(Classes).hasAtMost(FewValues))
    return nullptr;
  SmallVector<TypeRef> Values;
  for (int64_t N : Table->valuesOf(Classes).members())
    Values.push_back(Names.Types.integer(N));
  TypeRef Any = Names.Types.join(Values);
  return Key.Is == TagKey::Field
             ? Names.Types.field(P.name(FieldId(Key.Index)), Any)
             : Names.Types.method(P.name(SelectorId(Key.Index)), {}, Any);
}

void ClassDescriber::describe(ClassId C) {
  ContractEntry &E = entry(C);
  for (const Class::Base &B : P[C].Bases)
    addOnce(E, {Clause::Extends,
                toString(Names.Types.exactly(Names.spelling(B.Class)))});
  if (!Closed.W.isCreatable(C))
    return addOnce(E, {Clause::Abstract});
  for (TagKey Key : tagsOf(C)) {
    // A client takes a tag's function for one that does nothing else.
    if (Key.Is == TagKey::Method &&
        any_of(Closed.H.overriders(C, SelectorId(Key.Index)),
               [&](FunctionId F) {
                 return !Closed.W.Calls.effects(CallGraph::node(F))
                             .writesNothing();
               }))
      continue;
    if (TypeRef Tag = tagType(Key, Closed.H.only(C)))
      addOnce(E, {Clause::Tags, toString(Tag)});
  }
}

ClassDescriber::ClassDescriber(TypedProgram &Closed, Scope &Names)
    : Closed(Closed), P(Closed.P), Names(Names) {
  for (ClassId C : P.Classes.ids())
    if (P[C].Defined && !P[C].InSystemHeader &&
        (!P[C].Bases.empty() || Closed.H.descendants(C).size() > 1))
      describe(C);
  // The library has judged the inline functions of its headers for itself.
  for (FieldId F : P.Fields.ids()) {
    ClassId Owner = P[F].Owner;
    if (!Owner || P[Owner].InSystemHeader || P[Owner].Link == Linkage::Internal)
      continue;
    if (any_of(Closed.U[F].Stores,
               [&](Place Store) {
                 const Function &Writer = P[Store.Function];
                 return Writer.Owner != Owner &&
                        Writer.Loc.File != P[Owner].Loc.File;
               }) ||
        (P[F].Public && (Closed.U[F].AddressTaken || Closed.U[F].Clobbered)))
      addOnce(entry(Owner),
              {Clause::Writes, toString(Names.Types.text(P.name(F)))});
  }
}

/// The tags that \p Root reads, itself or through a few calls.
static std::set<TagKey> tagsRead(const Program &P, FunctionId Root) {
  constexpr size_t FewFunctions = 64;
  std::set<TagKey> Keys;
  SetVector<FunctionId> Reached;
  Reached.insert(Root);
  for (size_t N = 0; N != std::min(Reached.size(), FewFunctions); ++N)
    for (const Block &B : P[Reached[N]].Blocks)
      for (const Instr &I : B.Instrs)
        if (I.Op == Opcode::Call)
          Reached.insert(I.function());
        else if (I.Op == Opcode::LoadField || I.Op == Opcode::Send)
          Keys.insert(
              {I.Op == Opcode::Send ? TagKey::Method : TagKey::Field, I.Ref});
  return Keys;
}

void ClassDescriber::addStrangers(Program &Copy, ArrayRef<ClassId> Bases) {
  size_t First = Copy.Classes.size();
  for (ClassId Base : Bases)
    Copy.Classes.add(
        {.Bases = {{Base}}, .Defined = true, .Constructible = true});
  Hierarchy H(Copy);
  for (auto [I, Base] : enumerate(Bases)) {
    TagValues Tags;
    for (TagKey Key : tagsOf(Base))
      if (TagTable *Table = Closed.W.tagTable(Key)) {
        ValueType Type = Key.Is == TagKey::Field
                             ? P[FieldId(Key.Index)].Type
                             : P[Names.rootOf(SelectorId(Key.Index))].Result;
        IntSet Unused =
            IntSet::of(Type) & ~Table->valuesOf(Closed.W.instances(Base));
        Tags[Key] = Unused.empty() ? IntSet(0) : Unused;
      }
    defineUnseenClass(Copy, H, ClassId(First + I), Tags);
  }
}

void ClassDescriber::protect(const Site &Cast, const Judgement &J,
                             bool BearsStrangers) {
  Hierarchy &H = Closed.H;
  ClassId From = Cast.From ? Cast.From : Cast.To;
  auto Reserve = [&](TypeRef Tags) {
    addOnce(entry(From),
            {Clause::Reserves,
             toString(Names.Types.arrow(Tags, Names.subclassOf(Cast.To))),
             positionOf(P, Cast.Loc)});
  };
  ClassSet All = Closed.W.instances(From);
  ClassSet Right = All ? H.meet(All, H.descendants(Cast.To)) : H.none();
  if (Cast.From && All && Right == All && !J.Guard)
    return Reserve(Names.Types.omega());

  // Of the tags that are read here and could tell, the guard is taken to test
  // the one with most values. With a choice, that is no more than likely.
  std::set<TagKey> Read = tagsRead(P, J.Function);
  SmallVector<std::pair<size_t, TypeRef>, 1> Telling;
  for (TagKey Key :
       Cast.From &&J.Guard ? tagsOf(From) : SmallVector<TagKey>()) {
    TypeRef Tag = Read.contains(Key) ? tagType(Key, Right) : nullptr;
    TagTable *Table = Closed.W.tagTable(Key);
    if (TypeRef Any = Tag ? tagType(Key, All) : nullptr;
        Any && all_of(All, [&](ClassId C) {
          return Right.contains(C) ||
                 !Table->valuesOf(C).intersects(Table->valuesOf(Right));
        }))
      Telling.emplace_back(disjuncts(Any->result()).size(), Tag);
  }
  if (!Telling.empty())
    Reserve(max_element(Telling, less_first())->second);
  if (Telling.size() != 1 || !BearsStrangers)
    seal(Cast);
}

void ClassDescriber::seal(const Site &Cast, ClassId Base) {
  if (!Base)
    Base = Cast.From ? Cast.From : Cast.To;
  TypeRef Reason =
      Names.Types.text("a cast to '" + P.name(Cast.To).str() +
                       "' rests on the subclasses and stores seen");
  addOnce(entry(Base),
          {Clause::Sealed, toString(Reason), positionOf(P, Cast.Loc)});
}

std::vector<ContractEntry> ClassDescriber::take() && {
  auto All = make_second_range(Entries);
  return {All.begin(), All.end()};
}

void ListedHierarchy::add(const Contract &C) {
  TypeContext Types;
  for (const ContractEntry &E : C.all(ContractEntry::Class))
    if (auto [It, IsNew] = Bases.try_emplace(E.Name); IsNew)
      for (const Clause &Base : E.all(Clause::Extends))
        It->second.push_back(typeOf(Types, Base)->name().str());
}

bool ListedHierarchy::derivesFrom(StringRef Derived, StringRef Base) const {
  SmallSetVector<StringRef, 8> Reached;
  Reached.insert(Derived);
  for (size_t I = 0; I != Reached.size(); ++I)
    if (auto It = Bases.find(Reached[I]); It != Bases.end())
      Reached.insert(It->second.begin(), It->second.end());
  return Derived != Base && Reached.contains(Base);
}

/// Whether a class's tags keep clear of the values in \p Reserved.
static Agreement avoids(TypeContext &Types, const ContractEntry &Class,
                        TypeRef Reserved) {
  if (!Reserved->hasResult())
    return Agreement::Rejected;
  for (const Clause &Line : Class.all(Clause::Tags))
    for (TypeRef Tag : conjuncts(typeOf(Types, Line)))
      if (Tag->hasShapeOf(Reserved))
        return any_of(disjuncts(Tag->result()),
                      [&](TypeRef N) {
                        return is_contained(disjuncts(Reserved->result()), N);
                      })
                   ? Agreement::Rejected
                   : Agreement::Accepted;
  return Agreement::Residual;
}

std::vector<ClassFault> checkSubclasses(const Contract &Client,
                                        const Contract &Library) {
  TypeContext Types;
  ListedHierarchy Classes;
  Classes.add(Library);
  Classes.add(Client);
  StringSet<> Known;
  for (const ContractEntry &E : Library.all(ContractEntry::Class))
    Known.insert(E.Name);

  std::vector<ClassFault> Faults;
  auto Check = [&](const ContractEntry &Own, StringRef Base,
                   const Clause &Rule) {
    std::string Name = "'" + Own.Name.substr(0, Own.Name.rfind('@')) + "'";
    auto Fault = [&](Agreement Result, const Twine &Message) {
      if (Result != Agreement::Accepted)
        Faults.push_back({Result, Own.Name, Message.str(), Rule.Cast});
    };
    TypeRef T = typeOf(Types, Rule);
    if (Known.contains(Own.Name)) {
      if (Own.has(Clause::Writes))
        Fault(Agreement::Residual, "the client writes to fields of " + Name +
                                       ", on which a cast may rest");
    } else if (Own.has(Clause::Abstract) ||
               !Classes.derivesFrom(Own.Name, Base)) {
      return;
    } else if (Rule.What == Clause::Sealed) {
      Fault(Agreement::Residual, Name + " is new, and " + T->name());
    } else if (!Classes.derivesFrom(Own.Name, T->result()->name())) {
      TypeRef Tag = T->params().front();
      Agreement Result = avoids(Types, Own, Tag);
      Fault(Result,
            Name + " is not a '" + T->result()->name() +
                "', but the contract takes every '" + Base + "'" +
                (Tag->hasResult() ? " with '" + toString(Tag) + "'" : "") +
                " for one" +
                (Result == Agreement::Residual ? ", and its tag is not known"
                                               : ""));
    }
  };
  for (const ContractEntry &Base : Library.all(ContractEntry::Class))
    for (const Clause &Rule : Base.Clauses)
      if (Rule.What == Clause::Reserves || Rule.What == Clause::Sealed)
        for (const ContractEntry &Own : Client.all(ContractEntry::Class))
          Check(Own, Base.Name, Rule);
  return Faults;
}

} // namespace fjcheck
