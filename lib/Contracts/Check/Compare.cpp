//===- Compare.cpp - Whether two contracts fit ----------------------------===//

#include "Contracts/Check/Subclasses.h"
#include "Types/Printer.h"

using namespace llvm;

namespace fjcheck {
namespace {

class Comparer {
public:
  Comparer(const Contract &Client, const Contract &Library) {
    Classes.add(Library);
    Classes.add(Client);
    Result.Path = Library.Path;
  }

  /// Holds what \p Caller uses against what \p Callee defines. If \p IsNeeded,
  /// nothing else could define it.
  void checkCalls(const Contract &Caller, const Contract &Callee,
                  bool IsNeeded);

  ContractAnswer Result;

private:
  bool isSubtype(TypeRef A, TypeRef B) {
    return Subtyping(Types, Classes).instantiates(A, B) == Answer::Yes;
  }
  Agreement satisfies(TypeRef Given, TypeRef Wanted);
  void checkCall(const ContractEntry &Use, const ContractEntry &Def,
                 bool IsCertain);

  TypeContext Types;
  ListedHierarchy Classes;
};

} // namespace

/// Rejected if a case of \p Given names a class that cannot be a \p Wanted.
Agreement Comparer::satisfies(TypeRef Given, TypeRef Wanted) {
  if (isSubtype(Given, Wanted))
    return Agreement::Accepted;
  auto Excludes = [&](TypeRef Has, TypeRef Needs) {
    if (Has->is(TypeKind::Field) && Has->hasShapeOf(Needs))
      return satisfies(Has->result(), Needs->result()) == Agreement::Rejected;
    return Needs->is(TypeKind::Subclass) && !isSubtype(Has, Needs) &&
           (Has->is(TypeKind::Class) ||
            (Has->is(TypeKind::Subclass) && !isSubtype(Needs, Has)));
  };
  for (TypeRef Case : disjuncts(Given))
    for (TypeRef Has : conjuncts(Case))
      if (any_of(conjuncts(Wanted),
                 [&](TypeRef Needs) { return Excludes(Has, Needs); }))
        return Agreement::Rejected;
  return Agreement::Residual;
}

void Comparer::checkCall(const ContractEntry &Use, const ContractEntry &Def,
                         bool IsCertain) {
  auto Passed = [&](size_t Position) {
    SmallVector<TypeRef> Parts;
    for (const Clause &Line : Use.all(Clause::Passes))
      if (ArrayRef<TypeRef> Params = typeOf(Types, Line)->params();
          Position < Params.size())
        Parts.push_back(Params[Position]);
    return Types.meet(Parts);
  };
  auto Check = [&](TypeRef Given, TypeRef Wanted, StringRef Verb,
                   bool MayReject) {
    Agreement Found = satisfies(Given, Wanted);
    if (Found != Agreement::Accepted)
      Result.note(MayReject ? Found : Agreement::Residual,
                  "'" + Def.Name + "' " + Verb + " '" + toString(Given) +
                      "' where '" + toString(Wanted) + "' is needed");
  };
  // A contract does not say which integers are passed.
  for (const Clause &Line : Def.all(Clause::Requires))
    for (auto [Position, Wanted] : enumerate(typeOf(Types, Line)->params()))
      Check(Passed(Position), Wanted, "gets", IsCertain && !Line.When);
  for (const Clause &Line : Def.all(Clause::Residual))
    Result.note(Agreement::Residual,
                "'" + Def.Name + "' reaches a cast that no clause covers: " +
                    typeOf(Types, Line)->name());

  SmallVector<TypeRef> Results;
  for (const Clause &Line : Def.all(Clause::Provides)) {
    TypeRef Arrow = typeOf(Types, Line), Returned = Arrow->result();
    bool Applies = true;
    for (auto [Position, Param] : enumerate(Arrow->params()))
      if (!Param->is(TypeKind::Variable))
        Applies &= isSubtype(Passed(Position), Param);
      else if (Param == Arrow->result())
        Returned = Passed(Position);
    if (Applies && !Returned->hasVariables())
      Results.push_back(Returned);
  }
  for (const Clause &Line : Use.all(Clause::Needs))
    Check(Types.meet(Results), typeOf(Types, Line)->result(), "returns", true);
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
