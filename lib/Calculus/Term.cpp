//===- Term.cpp - The expressions of FJ¢ ----------------------------------===//

#include "Calculus/Term.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace fjcheck::fj {

ArrayRef<TermRef> Term::needed() const {
  if (Is == Form::New || Operands.empty())
    return {};
  return Is == Form::Operator ? Operands : Operands.take_front();
}

bool Term::isRedex() const {
  return !needed().empty() &&
         all_of(needed(), [](TermRef E) { return E->isValue(); });
}

void Term::Profile(FoldingSetNodeID &ID) const {
  ID.AddInteger(static_cast<unsigned>(Is));
  ID.AddString(Name);
  ID.AddInteger(Value);
  ID.AddInteger(Offset);
  for (TermRef E : Operands)
    ID.AddPointer(E);
}

TermRef TermContext::make(Form Is, StringRef Name, ArrayRef<TermRef> Operands,
                          uint32_t Offset, int64_t Value) {
  Term Key{{}, Is, Name, Value, Operands, Offset};
  FoldingSetNodeID ID;
  Key.Profile(ID);
  void *Position = nullptr;
  if (Term *Known = Interned.FindNodeOrInsertPos(ID, Position))
    return Known;

  auto *E = new (Arena) Term(Key);
  E->Name = Name.copy(Arena);
  E->Operands = Operands.copy(Arena);
  E->Closed = Is != Form::Variable;
  E->Data = E->isValue();
  Interned.InsertNode(E, Position);
  SmallVector<TermRef, 4> Plain;
  for (TermRef Operand : Operands) {
    E->Depth = std::max(E->Depth, Operand->Depth + 1);
    E->Closed &= Operand->Closed;
    E->Data &= Operand->Data;
    Plain.push_back(Operand->Plain);
  }
  E->Plain = make(Is, Name, Plain, Term::Nowhere, Value);
  return E;
}

TermRef TermContext::rebuild(TermRef E, ArrayRef<TermRef> Operands) {
  return Operands == E->Operands
             ? E
             : make(E->Is, E->Name, Operands, E->Offset, E->Value);
}

TermRef TermContext::withOperand(TermRef E, size_t Index, TermRef Operand) {
  SmallVector<TermRef, 4> Operands(E->Operands);
  Operands[Index] = Operand;
  return rebuild(E, Operands);
}

TermRef TermContext::substitute(TermRef E, const Substitution &Values) {
  if (E->Closed)
    return E;
  if (E->Is == Form::Variable) {
    auto It = Values.find(E->Name);
    return It == Values.end() ? E : It->second;
  }
  SmallVector<TermRef, 4> Operands;
  for (TermRef Operand : E->Operands)
    Operands.push_back(substitute(Operand, Values));
  return rebuild(E, Operands);
}

TermRef findSubterm(TermRef E, function_ref<bool(TermRef)> Test) {
  if (Test(E))
    return E;
  for (TermRef Operand : E->Operands)
    if (TermRef Found = findSubterm(Operand, Test))
      return Found;
  return nullptr;
}

} // namespace fjcheck::fj
