//===- Translate.cpp - FJ¢ as a Core program ------------------------------===//

#include "Calculus/ToCore/Translate.h"
#include "Calculus/Nominal.h"
#include "Core/Builder.h"
#include "llvm/ADT/StringSwitch.h"

using namespace llvm;

namespace fjcheck::fj {
namespace {

/// A field, or a method of some arity, whichever classes have it.
struct Member {
  ClassId Owner;
  FieldId AsField;
  SelectorId AsMethod;
};

const ValueType Integer = ValueType::integer(64, /*Signed=*/true);

/// The classes and members of the Core program.
class Declarations {
public:
  Declarations(const ClassTable &Source, Translation &Out, bool IsLibrary,
               bool IsTyped)
      : Source(Source), Out(Out), P(Out.Core), IsLibrary(IsLibrary),
        IsTyped(IsTyped) {
    addClass("Object", {});
    Box = field(BoxedValue);
    P[Box.AsField].Type = Integer;
    addClass("int", Box.Owner);
    addClass("string", Box.Owner);
    for (const ClassDefinition &C : Source.definitions())
      P[addClass(C.Name.Text, {})].InSystemHeader = false;
    for (const ClassDefinition &C : Source.definitions())
      declareMembers(C);
  }

  const ClassTable &Source;
  Translation &Out;
  Program &P;
  const bool IsLibrary;
  /// Declared types are trusted, so that only casts can fail.
  const bool IsTyped;
  Member Box;

  ClassId classNamed(StringRef Name) const {
    return Out.Classes.lookup(Name == "bool" ? "int" : Name);
  }
  ValueType object(StringRef Name = "Object") const {
    return ValueType::object(classNamed(Name), /*NonNull=*/true);
  }

  Location locate(TermRef E) {
    Out.Terms.push_back(E);
    Location::Point At{static_cast<uint32_t>(Out.Terms.size()), 1};
    return {P.intern("<terms>"), At, At, At};
  }

  Member field(StringRef Name) {
    Member &M = Members[("<" + Name + ">").str()];
    if (M.Owner)
      return M;
    M.Owner = addInterface(("<" + Name + ">").str());
    Field F{entity(Name, "field " + Name), M.Owner};
    F.Const = true;
    F.Type = object();
    M.AsField = P.Fields.add(F);
    P[M.Owner].Fields.push_back(M.AsField);
    return M;
  }

  Member method(StringRef Name, size_t Arity) {
    std::string Key = ("<" + Name + "/" + Twine(Arity) + ">").str();
    Member &M = Members[Key];
    if (!M.Owner) {
      M.Owner = addInterface(Key);
      M.AsMethod = P.Selectors.add({entity(Name, Key), M.Owner});
    }
    return M;
  }

  Entity entity(StringRef Name, const Twine &Key) {
    return {P.intern(Key.str()),
            P.intern(Name),
            {},
            IsLibrary ? Linkage::Strong : Linkage::Internal};
  }

private:
  ClassId addClass(StringRef Name, ClassId Base) {
    Class C{entity(Name, Name), P.intern(Name)};
    C.Defined = C.InSystemHeader = true;
    C.Constructible = IsLibrary;
    ClassId Id = Out.Classes[Name] = P.Classes.add(C);
    if (Base)
      inherit(Id, Base);
    return Id;
  }

  ClassId addInterface(StringRef Name) {
    ClassId Id = addClass(Name, classNamed("Object"));
    P[Id].Abstract = true;
    P[Id].Constructible = false;
    return Id;
  }

  void inherit(ClassId Derived, ClassId Base) {
    P[Derived].Bases.push_back({Base, /*Virtual=*/true});
  }

  ValueType declared(Word Type) const {
    return IsTyped ? object(Type.Text) : object();
  }

  void declareMembers(const ClassDefinition &C) {
    ClassId Self = classNamed(C.Name.Text);
    P[Self].Loc = locate(nullptr);
    inherit(Self, classNamed(C.Super.Text));
    for (const Declaration &F : C.Fields) {
      bool IsFirst = !Members.contains(("<" + F.Name.Text + ">").str());
      Member M = field(F.Name.Text);
      inherit(Self, M.Owner);
      ValueType &Type = P[M.AsField].Type;
      Type = IsFirst || Type == declared(F.Type) ? declared(F.Type) : object();
    }
    for (const MethodDefinition &Method : C.Methods) {
      Member M = method(Method.Name.Text, Method.Params.size());
      if (!Source.method(C.Super.Text, Method.Name.Text))
        inherit(Self, M.Owner);
      Function F{entity(Method.Name.Text, C.Name.Text + "." + Method.Name.Text),
                 Function::Kind::Method, Self};
      F.Params.push_back({P.intern("this"), object(C.Name.Text)});
      for (const Declaration &Param : Method.Params)
        F.Params.push_back({P.intern(Param.Name.Text), declared(Param.Type)});
      F.Result = declared(Method.Type);
      F.NoThrow = true;
      F.Implicit = !IsLibrary;
      FunctionId Id = Out.Methods[&Method] = P.Functions.add(std::move(F));
      P[Self].Methods.push_back({M.AsMethod, Id});
    }
  }

  StringMap<Member> Members;
};

/// Evaluates operands first, from left to right.
class BodyEmbedder {
public:
  BodyEmbedder(Declarations &D, FunctionId F) : D(D), F(D.P[F]), B(D.P[F]) {}

  void run(TermRef Body) {
    F.Loc = D.locate(Body);
    B.ret(toCore(Body));
  }

  /// The function makes a \p Class of its parameters.
  void construct(StringRef Class) {
    SmallVector<RegId, 4> Values;
    for (size_t Index : seq(F.Params.size()))
      Values.emplace_back(Index);
    B.ret(create(Class, Values));
  }

private:
  RegId toCore(TermRef E) {
    SmallVector<RegId, 4> Operands;
    for (TermRef Operand : E->Is == Form::If ? E->needed() : E->Operands)
      Operands.push_back(toCore(Operand));
    B.Loc = D.locate(E);
    switch (E->Is) {
    case Form::Variable:
      return RegId(find_if(F.Params,
                           [&](const Parameter &P) {
                             return D.P.str(P.Name) == E->Name;
                           }) -
                   F.Params.begin());
    case Form::New:
      return create(E->Name, Operands);
    case Form::Field:
      return load(Operands[0], D.field(E->Name));
    case Form::Call: {
      Member M = D.method(E->Name, E->arguments().size());
      Operands[0] = require(Operands[0], M.Owner, E->Name);
      return B.value(Opcode::Send, D.object(), Operands, M.AsMethod);
    }
    case Form::Cast:
      return cast(Operands[0],
                  {Site::Kind::Downcast, {}, D.classNamed(E->Name)});
    case Form::Integer:
    case Form::Boolean:
      return box("int", B.constant(Integer, E->Value));
    case Form::Text:
      return box("string",
                 B.value(Opcode::Text, Integer, {}, D.P.intern(E->Name)));
    case Form::Operator:
      return box("int", operate(E->Name, Operands[0], Operands[1]));
    case Form::If:
      return choose(Operands[0], E);
    case Form::Bottom:
      return B.value(Opcode::Opaque, D.object(), {}, D.P.intern("⊥"));
    }
    llvm_unreachable("unknown form");
  }

  RegId create(StringRef Class, ArrayRef<FieldId> Fields,
               ArrayRef<RegId> Values) {
    ClassId C = D.classNamed(Class);
    RegId Object = B.value(Opcode::Alloc, D.object(Class), {}, C);
    B.emit(Opcode::Begin, Object, C);
    for (auto [Field, Value] : zip(Fields, Values))
      B.emit(Opcode::StoreField, {Object, Value}, Field).Type = D.P[Field].Type;
    B.emit(Opcode::Built, Object, C);
    return Object;
  }

  RegId create(StringRef Class, ArrayRef<RegId> Values) {
    SmallVector<FieldId, 4> Fields;
    for (const Declaration *Field : D.Source.fields(Class))
      Fields.push_back(D.field(Field->Name.Text).AsField);
    return create(Class, Fields, Values);
  }

  RegId cast(RegId Object, Site Where) {
    Where.From = D.classNamed("Object");
    Where.Loc = B.Loc;
    bool IsChecked = !D.IsTyped || Where.What == Site::Kind::Downcast;
    return B.value(Opcode::Cast, ValueType::object(Where.To, /*NonNull=*/true),
                   Object, IsChecked ? B.newSite(Where) : SiteId());
  }

  RegId require(RegId Object, ClassId Class, StringRef Label) {
    return cast(
        Object,
        {.What = Site::Kind::Message, .To = Class, .Label = D.P.intern(Label)});
  }

  RegId load(RegId Object, Member M) {
    return B.value(Opcode::LoadField, D.P[M.AsField].Type,
                   require(Object, M.Owner, D.P.name(M.AsField)), M.AsField);
  }

  RegId box(StringRef Class, RegId Value) {
    return create(Class, D.Box.AsField, Value);
  }
  RegId unbox(RegId Object) {
    return B.value(Opcode::LoadField, Integer,
                   require(Object, D.classNamed("int"), BoxedValue),
                   D.Box.AsField);
  }

  RegId operate(StringRef Op, RegId Left, RegId Right) {
    ValueType Bool = ValueType::boolean();
    if (Op == "==" || Op == "!=") {
      RegId X = load(Left, D.Box), Y = load(Right, D.Box);
      RegId XClass = B.value(Opcode::ClassOf, Integer, Left),
            YClass = B.value(Opcode::ClassOf, Integer, Right);
      BinaryOp Test = Op == "==" ? BinaryOp::Eq : BinaryOp::Ne;
      RegId Values = B.binary(Test, Bool, X, Y);
      return B.binary(Op == "==" ? BinaryOp::And : BinaryOp::Or, Bool, Values,
                      B.binary(Test, Bool, XClass, YClass));
    }
    RegId X = unbox(Left), Y = unbox(Right);
    if (Op.starts_with(">"))
      std::swap(X, Y);
    BinaryOp Code = StringSwitch<BinaryOp>(Op)
                        .Case("+", BinaryOp::Add)
                        .Case("-", BinaryOp::Sub)
                        .Case("*", BinaryOp::Mul)
                        .Case("/", BinaryOp::Div)
                        .Case("%", BinaryOp::Rem)
                        .Case("<", BinaryOp::Lt)
                        .Case(">", BinaryOp::Lt)
                        .Default(BinaryOp::Le);
    return B.binary(Code, Code >= BinaryOp::Lt ? Bool : Integer, X, Y);
  }

  RegId choose(RegId Condition, TermRef E) {
    BlockId Branches[] = {B.newBlock(), B.newBlock()}, After = B.newBlock();
    RegId Result = B.newRegister();
    B.branch(unbox(Condition), Branches[0], Branches[1]);
    for (auto [Block, Branch] : zip(Branches, E->arguments())) {
      B.moveTo(Block);
      B.assign(Result, D.object(), toCore(Branch));
      B.jump(After);
    }
    B.moveTo(After);
    return Result;
  }

  Declarations &D;
  Function &F;
  Builder B;
};

} // namespace

static void embedMethods(Declarations &D) {
  for (const ClassDefinition &C : D.Source.definitions())
    for (const MethodDefinition &Method : C.Methods)
      BodyEmbedder(D, D.Out.Methods.at(&Method)).run(Method.Body);
}

Translation toUntypedCore(const ClassTable &Classes) {
  Translation Out;
  Declarations D(Classes, Out, /*IsLibrary=*/true, /*IsTyped=*/false);
  embedMethods(D);
  for (const ClassDefinition &C : Classes.definitions()) {
    Function Maker{D.entity(C.Name.Text, "new " + C.Name.Text)};
    Maker.Params.assign(Classes.fields(C.Name.Text).size(), {{}, D.object()});
    Maker.Result = D.object();
    BodyEmbedder(D, Out.Core.Functions.add(std::move(Maker)))
        .construct(C.Name.Text);
  }
  return Out;
}

Translation toCore(const ClassTable &Classes, TermRef Main) {
  Translation Out;
  Declarations D(Classes, Out, /*IsLibrary=*/!Main,
                 /*IsTyped=*/!Main && !errorToBool(checkNominal(Classes)));
  embedMethods(D);
  if (Main) {
    Out.Main = Out.Core.Functions.add(
        {D.entity("main", "main"), Function::Kind::Main});
    Out.Core[Out.Main].Result = D.object();
    BodyEmbedder(D, Out.Main).run(Main);
  }
  return Out;
}

} // namespace fjcheck::fj
