//===- StandIns.cpp - Code that stands in for a library's -----------------===//

#include "Contracts/Check/StandIns.h"
#include "Contracts/Check/UnseenClasses.h"
#include "Core/Builder.h"

using namespace llvm;

namespace fjcheck {

void importClasses(Program &P, const Contract &Library) {
  Scope Names(P);
  StringMap<ClassId> Known;
  for (ClassId C : P.Classes.ids())
    Known[Names.spelling(C)] = C;
  for (bool Grew = true; std::exchange(Grew, false);)
    for (const ContractEntry &E : Library.all(ContractEntry::Class)) {
      ClassId &C = Known[E.Name];
      if (C && P[C].Defined)
        continue;
      std::vector<Class::Base> Bases;
      for (const Clause &Line : E.all(Clause::Extends))
        if (ClassId Base = Known.lookup(typeOf(Names.Types, Line)->name());
            Base && P[Base].Defined)
          Bases.push_back({Base});
      if (Bases.empty())
        continue;
      if (!C)
        C = P.Classes.add({});
      Class &Def = P[C];
      StringRef Name = StringRef(E.Name).split('@').first;
      Def.QualifiedName = P.intern(E.Name);
      Def.Name = P.intern(Name.contains('<') || !Name.contains("::")
                              ? Name
                              : Name.rsplit("::").second);
      Def.Key = {};
      Def.Bases = std::move(Bases);
      Def.Abstract = E.has(Clause::Abstract);
      Def.Constructible = !Def.Abstract;
      Def.Defined = Grew = true;
    }
}

static IntSet valuesIn(TypeRef T) {
  IntSet Values;
  for (TypeRef N : disjuncts(T))
    Values = Values |
             (N->is(TypeKind::Integer) ? IntSet(N->value()) : IntSet::all());
  return Values.empty() ? IntSet::all() : Values;
}

static TagValues tagsOf(Scope &Names, ClassId C, const ContractEntry &E) {
  const Program &P = Names.P;
  TagValues Tags;
  for (const Clause &Line : E.all(Clause::Tags))
    for (TypeRef Tag : conjuncts(typeOf(Names.Types, Line))) {
      if (FieldId F = Names.fieldIn(Tag, C))
        Tags[{TagKey::Field, F.Index}] = valuesIn(Tag->result());
      for (ClassId Base : Names.H.ancestors(C))
        for (const Class::Method &M : P[Base].Methods)
          if (Tag->is(TypeKind::Method) && P.name(M.Selector) == Tag->name() &&
              P[M.Function].Params.size() == 1)
            Tags[{TagKey::Method, M.Selector.Index}] = valuesIn(Tag->result());
    }
  return Tags;
}

/// The constructor does we know not what, and then what \p Arrow says.
static void defineConstructor(Program &P, Scope &Names, FunctionId Id,
                              TypeRef Arrow) {
  Function &F = P[Id];
  FunctionId Rest = P.Functions.add(F);
  P[Rest].Declared = {};
  F.Implicit = true;
  Builder B(F);
  SmallVector<RegId> Args;
  for (size_t I = 0; I != F.Params.size(); ++I)
    Args.emplace_back(I);
  B.emit(Opcode::Call, Args, Rest);
  for (TypeRef Member : conjuncts(Arrow->result())) {
    FieldId Target = Names.fieldIn(Member, F.Owner);
    if (!Target || P[Target].Holds != Field::Shape::Scalar)
      continue;
    TypeRef Value = Member->result();
    ValueType Type = P[Target].Type;
    size_t Source = find(Arrow->params(), Value) - Arrow->params().begin();
    if (Value->is(TypeKind::Integer))
      B.emit(Opcode::StoreField, {Args[0], B.constant(Type, Value->value())},
             Target)
          .Type = Type;
    else if (Value->is(TypeKind::Variable) && Source < Args.size())
      B.emit(Opcode::StoreField, {Args[0], Args[Source]}, Target).Type = Type;
  }
  B.ret();
}

static void defineFunction(Program &P, Scope &Names, FunctionId Id,
                           const Clause &Line) {
  Function &F = P[Id];
  TypeRef Arrow = typeOf(Names.Types, Line);
  if (F.hasBody() || Arrow->params().size() != F.Params.size())
    return;
  if (Line.What == Clause::Initializes && F.What == Function::Kind::Constructor)
    defineConstructor(P, Names, Id, Arrow);
  else if (Arrow->result()->is(TypeKind::Integer) && F.Params.size() == 1 &&
           !Names.selectorsOf(Id).empty())
    returnOneOf(F, valuesIn(Arrow->result()));
}

void importBodies(Program &P, Scope &Names, const Contract &Library) {
  for (const ContractEntry &E : Library.all(ContractEntry::Class))
    if (ClassId C = Names.findClass(E.Name);
        C && !P[C].Key && P[C].Constructors.empty()) {
      TagValues Tags = tagsOf(Names, C, E);
      addUnseenOverriders(P, Names.H, C, Tags);
      addUnseenConstructor(P, C, Tags);
    }
  for (const ContractEntry &E : Library.all(ContractEntry::Function))
    for (const Clause &Line : E.Clauses)
      if (Line.What == Clause::Initializes || Line.What == Clause::Provides)
        for (FunctionId F : Names.findFunctions(E.Name))
          defineFunction(P, Names, F, Line);
}

} // namespace fjcheck
