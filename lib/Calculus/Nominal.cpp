//===- Nominal.cpp - The type system of Featherweight Java ----------------===//

#include "Calculus/Nominal.h"
#include "Calculus/Printer.h"
#include "Calculus/Reduction.h"
#include "Support/SyntaxError.h"

using namespace llvm;

namespace fjcheck::fj {
namespace {

/// Only the first fault is kept; after it, every type is `Object`.
class Checker {
public:
  explicit Checker(const ClassTable &Classes) : Classes(Classes) {}

  std::map<StringRef, StringRef> Variables;

  Error takeError() const {
    return Fault ? make_error<SyntaxError>(Fault->first, Fault->second)
                 : Error::success();
  }

  StringRef type(TermRef E) {
    switch (E->Is) {
    case Form::Variable: // x:C ∈ Π ⇒ x : C
      return Variables.contains(E->Name)
                 ? Variables[E->Name]
                 : fail(E->Offset, quote(E) + " has no type");
    case Form::New: // ei : FT(D,fi) for all i ⇒ new D(ē) : D
      for (auto [Operand, Field] : zip(E->Operands, Classes.fields(E->Name)))
        require(Operand, Field->Type.Text, E->Offset);
      return E->Name;
    case Form::Field:
      return typeField(E);
    case Form::Call:
      return typeCall(E);
    case Form::Cast: // e : C, D <: C ⇒ (D) e : D, and C may be Object by SUB
      type(E->receiver());
      return E->Name;
    case Form::Operator:
      return typeOperator(E);
    case Form::If: {
      require(E->receiver(), "bool", E->Offset);
      StringRef Then = type(E->Operands[1]);
      return commonSuperclass(Then, type(E->Operands[2]));
    }
    case Form::Bottom:
      return fail(E->Offset, "⊥ has no type");
    default:
      return classOf(E);
    }
  }

  void checkMethod(const ClassDefinition &C, const MethodDefinition &M) {
    auto SameType = [](const Declaration &A, const Declaration &B) {
      return A.Type.Text == B.Type.Text;
    };
    const MethodDefinition *Old = Classes.method(C.Super.Text, M.Name.Text);
    if (Old && !(Classes.isSubclass(M.Type.Text, Old->Type.Text) &&
                 std::equal(M.Params.begin(), M.Params.end(),
                            Old->Params.begin(), SameType)))
      fail(M.Name.Offset,
           "'" + M.Name.Text +
               "' changes the type of the method that it overrides");
    Variables = {{"this", C.Name.Text}};
    for (const Declaration &Param : M.Params)
      Variables[Param.Name.Text] = Param.Type.Text;
    require(M.Body, M.Type.Text, M.Name.Offset);
  }

private:
  StringRef fail(uint32_t Offset, const Twine &Message) {
    if (!Fault)
      Fault = {Offset, Message.str()};
    return "Object";
  }

  /// SUB: e : D, D <: C ⇒ e : C
  void require(TermRef E, StringRef Class, uint32_t Around) {
    StringRef Has = type(E);
    if (!Classes.isSubclass(Has, Class))
      fail(E->Offset == Term::Nowhere ? Around : E->Offset,
           quote(E) + " has the type '" + Has + "', not '" + Class + "'");
  }

  /// FLD: e : D ⇒ e.f : FT(D,f)
  StringRef typeField(TermRef E) {
    StringRef Class = type(E->receiver());
    if (std::optional<size_t> I = Classes.fieldIndex(Class, E->Name))
      return Classes.fields(Class)[*I]->Type.Text;
    return fail(E->Offset, "'" + Class + "' has no field '" + E->Name + "'");
  }

  /// INVK: e : E, MT(E,m) = (C1…Cn)→D, ei : Ci ⇒ e.m(ē) : D
  StringRef typeCall(TermRef E) {
    StringRef Class = type(E->receiver());
    const MethodDefinition *M = Classes.method(Class, E->Name);
    if (!M || M->Params.size() != E->arguments().size())
      return fail(E->Offset, "'" + Class + "' has no method '" + E->Name +
                                 "' of " + Twine(E->arguments().size()) +
                                 " argument(s)");
    for (auto [Argument, Param] : zip(E->arguments(), M->Params))
      require(Argument, Param.Type.Text, E->Offset);
    return M->Type.Text;
  }

  StringRef typeOperator(TermRef E) {
    bool IsEquality = E->Name == "==" || E->Name == "!=";
    StringRef Left = type(E->Operands[0]);
    if (IsEquality ? !isPrimitiveName(Left) : Left != "int")
      return fail(E->Offset,
                  "'" + E->Name + "' does not apply to '" + Left + "'");
    require(E->Operands[1], Left, E->Offset);
    return StringRef("+-*/%").contains(E->Name) ? "int" : "bool";
  }

  StringRef commonSuperclass(StringRef A, StringRef B) const {
    while (!Classes.isSubclass(B, A))
      A = Classes.find(A) ? Classes.find(A)->Super.Text : "Object";
    return A;
  }

  const ClassTable &Classes;
  std::optional<std::pair<uint32_t, std::string>> Fault;
};

} // namespace

Error checkNominal(const ClassTable &Classes) {
  Checker Check(Classes);
  for (const ClassDefinition &C : Classes.definitions())
    for (const MethodDefinition &M : C.Methods)
      Check.checkMethod(C, M);
  return Check.takeError();
}

Expected<StringRef> inferNominal(const ClassTable &Classes,
                                 const Environment &Env, TermRef E) {
  Checker Check(Classes);
  for (auto [Name, Type] : Env)
    Check.Variables[Name] = Type->name();
  StringRef Class = Check.type(E);
  if (Error Fault = Check.takeError())
    return Fault;
  return Class;
}

} // namespace fjcheck::fj
