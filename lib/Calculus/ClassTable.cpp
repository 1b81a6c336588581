//===- ClassTable.cpp - Look-up and well-formedness -----------------------===//

#include "Calculus/ClassTable.h"
#include "Calculus/Fuel.h"
#include "Support/SyntaxError.h"
#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/ADT/StringSet.h"

using namespace llvm;

namespace fjcheck::fj {

bool isPrimitiveName(StringRef Name) {
  return is_contained({"int", "bool", "string"}, Name);
}

const ClassDefinition *ClassTable::find(StringRef C) const {
  auto It = Index.find(C);
  return It == Index.end() ? nullptr : &Definitions[It->second];
}

std::vector<const Declaration *> ClassTable::fields(StringRef C) const {
  std::vector<const Declaration *> All;
  for (const ClassDefinition *D = find(C); D; D = super(D))
    append_range(All, make_pointer_range(reverse(D->Fields)));
  std::reverse(All.begin(), All.end());
  return All;
}

std::optional<size_t> ClassTable::fieldIndex(StringRef C, StringRef F) const {
  for (auto [I, Field] : enumerate(fields(C)))
    if (Field->Name.Text == F)
      return I;
  return std::nullopt;
}

const MethodDefinition *ClassTable::method(StringRef C, StringRef M) const {
  for (const ClassDefinition *D = find(C); D; D = super(D))
    for (const MethodDefinition &Method : D->Methods)
      if (Method.Name.Text == M)
        return &Method;
  return nullptr;
}

std::vector<const MethodDefinition *> ClassTable::methods(StringRef C) const {
  std::vector<const MethodDefinition *> All;
  for (const ClassDefinition *D = find(C); D; D = super(D))
    for (const MethodDefinition &M : D->Methods)
      if (method(C, M.Name.Text) == &M)
        All.push_back(&M);
  return All;
}

bool ClassTable::derivesFrom(StringRef C, StringRef D) const {
  for (const ClassDefinition *Each = find(C); Each; Each = super(Each))
    if (Each->Super.Text == D)
      return true;
  return D == "Object" && C != D;
}

static Error fault(Word At, const Twine &Before, const Twine &After = "") {
  return make_error<SyntaxError>(At.Offset,
                                 Before + "'" + At.Text + "'" + After);
}

Error ClassTable::verifyType(Word Type) const {
  if (isClass(Type.Text) || isPrimitiveName(Type.Text))
    return Error::success();
  return fault(Type, "unknown class ");
}

Error ClassTable::verifyAncestry(const ClassDefinition &C) const {
  if (!isClass(C.Super.Text))
    return fault(C.Super, "unknown class ");
  SmallPtrSet<const ClassDefinition *, 8> Seen;
  for (const ClassDefinition *D = &C; D; D = super(D)) {
    if (!Seen.insert(D).second)
      return fault(D->Name, "class ", " inherits from itself");
    if (Seen.size() > MaxNesting)
      return fault(C.Name, "class ",
                   " has more than " + Twine(MaxNesting) + " ancestors");
  }
  return Error::success();
}

Error ClassTable::verifyMembers(const ClassDefinition &C) const {
  StringSet<> Names;
  for (const Declaration *F : fields(C.Name.Text)) {
    if (!Names.insert(F->Name.Text).second ||
        (is_contained(make_pointer_range(C.Fields), F) &&
         method(C.Super.Text, F->Name.Text)))
      return fault(F->Name, "duplicate member ");
    if (Error E = verifyType(F->Type))
      return E;
  }
  for (const MethodDefinition &M : C.Methods) {
    if (!Names.insert(M.Name.Text).second)
      return fault(M.Name, "duplicate member ");
    const MethodDefinition *Old = method(C.Super.Text, M.Name.Text);
    if (Old && Old->Params.size() != M.Params.size())
      return fault(M.Name, "",
                   " has " + Twine(M.Params.size()) +
                       " parameter(s), but overrides a method with " +
                       Twine(Old->Params.size()));
    if (Error E = verifyMethod(M))
      return E;
  }
  return Error::success();
}

Error ClassTable::verifyMethod(const MethodDefinition &M) const {
  if (Error E = verifyType(M.Type))
    return E;
  StringSet<> Bound{"this"};
  for (const Declaration &Param : M.Params) {
    if (Error E = verifyType(Param.Type))
      return E;
    if (!Bound.insert(Param.Name.Text).second)
      return fault(Param.Name, "duplicate parameter ");
  }
  if (TermRef X = findSubterm(M.Body, [&](TermRef E) {
        return E->Is == Form::Variable && !Bound.contains(E->Name);
      }))
    return fault({X->Name, X->Offset}, "unbound variable ");
  return verify(M.Body);
}

Error ClassTable::verify(TermRef E) const {
  Word Class{E->Name, E->Offset};
  if ((E->Is == Form::New || E->Is == Form::Cast) && !isClass(E->Name))
    return fault(Class, "unknown class ");
  if (E->Is == Form::New)
    if (size_t Count = fields(E->Name).size(); Count != E->Operands.size())
      return fault(Class, "class ",
                   " has " + Twine(Count) + " field(s), but is given " +
                       Twine(E->Operands.size()));
  for (TermRef Operand : E->Operands)
    if (Error Fault = verify(Operand))
      return Fault;
  return Error::success();
}

Error ClassTable::define(std::vector<ClassDefinition> Classes) {
  for (ClassDefinition &C : Classes) {
    if (isClass(C.Name.Text) || isPrimitiveName(C.Name.Text))
      return fault(C.Name, "class ", " is already defined");
    Index[C.Name.Text] = Definitions.size();
    Definitions.push_back(std::move(C));
  }
  for (const ClassDefinition &C : Definitions)
    if (Error E = verifyAncestry(C))
      return E;
  for (const ClassDefinition &C : Definitions)
    if (Error E = verifyMembers(C))
      return E;
  return Error::success();
}

} // namespace fjcheck::fj
