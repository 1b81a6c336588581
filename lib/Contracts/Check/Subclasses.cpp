//===- Subclasses.cpp - A client's classes against a contract -------------===//

#include "Contracts/Check/Subclasses.h"
#include "Contracts/Check/Scope.h"
#include "Support/Wording.h"
#include "Types/Printer.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringSet.h"

using namespace llvm;

namespace fjcheck {

ListedHierarchy::ListedHierarchy(const Contract &Client,
                                 const Contract &Library) {
  TypeContext Types;
  for (const Contract *Side : {&Library, &Client})
    for (const ContractEntry &E : Side->all(ContractEntry::Class))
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

bool hasClassRules(const Contract &Library) {
  return any_of(Library.Entries, [](const ContractEntry &E) {
    return E.has(Clause::Reserves) || E.has(Clause::Sealed);
  });
}

/// Without the file that tells a local class from others.
static std::string shownName(const ContractEntry &Class) {
  return inQuotes(StringRef(Class.Name).rsplit('@').first);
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

/// Holds \p Own, a new subclass of \p Base, against the rules of that.
static void checkSubclass(const ListedHierarchy &Classes,
                          const ContractEntry &Own, const ContractEntry &Base,
                          std::vector<ClassFault> &Faults) {
  TypeContext Types;
  for (const Clause &Rule : Base.all(Clause::Reserves)) {
    TypeRef T = typeOf(Types, Rule);
    TypeRef Tag = T->params().front();
    Agreement Result = Classes.derivesFrom(Own.Name, T->result()->name())
                           ? Agreement::Accepted
                           : avoids(Types, Own, Tag);
    if (Result == Agreement::Accepted)
      continue;
    std::string Message =
        shownName(Own) + " is not a " + inQuotes(T->result()->name()) +
        ", but the contract takes every " + inQuotes(Base.Name) +
        (Tag->hasResult() ? " with " + inQuotes(toString(Tag)) : "") +
        " for one";
    if (Result == Agreement::Residual)
      Message += ", and its tag is not known";
    Faults.push_back({Result, Own.Name, std::move(Message), Rule.Cast});
  }
  for (const Clause &Rule : Base.all(Clause::Sealed))
    Faults.push_back(
        {Agreement::Residual, Own.Name,
         shownName(Own) + " is new, and " + typeOf(Types, Rule)->name().str(),
         Rule.Cast});
}

std::vector<ClassFault> checkSubclasses(const Contract &Client,
                                        const Contract &Library) {
  std::vector<ClassFault> Faults;
  if (!hasClassRules(Library))
    return Faults;
  ListedHierarchy Classes(Client, Library);
  StringSet<> Listed;
  TypeContext Types;
  auto IsMereUse = [&](const Clause &Line) {
    return Line.What == Clause::Writes &&
           typeOf(Types, Line)->name() == AnyContents;
  };
  for (const ContractEntry &E : Library.all(ContractEntry::Class))
    if (E.Clauses.empty() || !all_of(E.Clauses, IsMereUse))
      Listed.insert(E.Name);
  for (const ContractEntry &Own : Client.all(ContractEntry::Class)) {
    if (Listed.contains(Own.Name)) {
      if (Own.has(Clause::Writes))
        Faults.push_back({Agreement::Residual, Own.Name,
                          "the client writes to fields of " + shownName(Own) +
                              ", on which a cast may rest"});
    } else if (!Own.has(Clause::Abstract)) {
      for (const ContractEntry &Base : Library.all(ContractEntry::Class))
        if (Classes.derivesFrom(Own.Name, Base.Name))
          checkSubclass(Classes, Own, Base, Faults);
    }
  }
  return Faults;
}

} // namespace fjcheck
