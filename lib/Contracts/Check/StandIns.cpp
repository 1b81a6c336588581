//===- StandIns.cpp - Code that stands in for a library's -----------------===//

#include "Contracts/Check/StandIns.h"
#include "Core/Builder.h"

using namespace llvm;

namespace fjcheck {

static RegId anyOf(Builder &B, ValueType Type, const IntSet &Values) {
  if (std::optional<int64_t> N = Values.single())
    return B.constant(Type, *N);
  RegId Value = B.value(Opcode::Opaque, Type);
  BlockId Fits = B.newBlock(), Never = B.newBlock();
  Exit &Choice = B.end(ExitKind::Switch, Value);
  append_range(Choice.Cases, Values.intervals());
  Choice.Targets.assign(Choice.Cases.size(), Fits);
  Choice.Targets.push_back(Never);
  B.moveTo(Fits);
  return Value;
}

static void returnOneOf(Function &F, const IntSet &Values) {
  F.Implicit = true;
  Builder B(F);
  B.ret(anyOf(B, F.Result, Values));
}

void defineUnseenClass(Program &P, Hierarchy &H, ClassId C,
                       const TagValues &Tags) {
  Class &Def = P[C];
  ValueType This = ValueType::object(C, /*NonNull=*/true);
  for (ClassId Base : H.ancestors(C))
    for (size_t I = 0; Base != C && I != P[Base].Methods.size(); ++I) {
      auto [Selector, Inherited] = P[Base].Methods[I];
      if (P[Selector].Owner != Base || P[Inherited].Params.empty())
        continue;
      Function Own{.What = P[Inherited].What,
                   .Owner = C,
                   .Params = P[Inherited].Params,
                   .Result = P[Inherited].Result,
                   .ResultInPlace = P[Inherited].ResultInPlace};
      Own.Name = P[Inherited].Name;
      Own.Params.front().Type = This;
      if (auto It = Tags.find({TagKey::Method, Selector.Index});
          It != Tags.end())
        returnOneOf(Own, It->second);
      Def.Methods.push_back({Selector, P.Functions.add(std::move(Own))});
    }

  Function Constructor{.What = Function::Kind::Constructor,
                       .Owner = C,
                       .Params = {{{}, This}},
                       .Implicit = true};
  Constructor.Name = Def.Name;
  Builder B(Constructor);
  for (const auto &[Key, Values] : Tags)
    if (FieldId F(Key.Index); Key.Is == TagKey::Field)
      B.emit(Opcode::StoreField, {RegId(0), anyOf(B, P[F].Type, Values)}, F)
          .Type = P[F].Type;
  B.ret();
  Def.Constructors.push_back(P.Functions.add(std::move(Constructor)));
}

void addUnseenWriter(Program &P) {
  Function Writer{.Implicit = true, .CalledByLibrary = true, .AtExit = true};
  Writer.Name = P.intern("a client");
  Writer.Link = Linkage::Internal;
  Builder B(Writer);
  for (FieldId F : P.Fields.ids()) {
    const Field &Global = P[F];
    if (Global.Owner || Global.Link == Linkage::Internal || Global.Const ||
        Global.InSystemHeader || Global.Holds != Field::Shape::Scalar ||
        Global.Type.Kind <= Sort::Int)
      continue;
    B.Loc = Global.Loc;
    RegId Any = B.value(Opcode::Opaque, Global.Type, {},
                        P.intern("a global that a client may set"));
    B.emit(Opcode::StoreField, Any, F).Type = Global.Type;
  }
  B.ret();
  P.Functions.add(std::move(Writer));
}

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
      Class &Def = P[C = C ? C : P.Classes.add({})];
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
      if (FieldId F = Tag->is(TypeKind::Field) ? Names.findField(C, Tag->name())
                                               : FieldId())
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
    FieldId Target = Member->is(TypeKind::Field)
                         ? Names.findField(F.Owner, Member->name())
                         : FieldId();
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
        C && !P[C].Key && P[C].Constructors.empty())
      defineUnseenClass(P, Names.H, C, tagsOf(Names, C, E));
  for (const ContractEntry &E : Library.all(ContractEntry::Function))
    for (const Clause &Line : E.Clauses)
      if (Line.What == Clause::Initializes || Line.What == Clause::Provides)
        for (FunctionId F : Names.findFunctions(E.Name))
          defineFunction(P, Names, F, Line);
}

} // namespace fjcheck
