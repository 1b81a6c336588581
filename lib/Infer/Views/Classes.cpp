//===- Classes.cpp - The types of classes ---------------------------------===//

#include "Infer/Views/Classes.h"
#include "Infer/Views/Functions.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringSet.h"

using namespace llvm;

namespace fjcheck::views {

using typing::TargetId;

SmallVector<ClassId> nearestFirst(Hierarchy &H, ClassId C) {
  SmallVector<ClassId> Classes(H.ancestors(C));
  sort(Classes, [&](ClassId A, ClassId B) {
    return std::pair(H.ancestors(A).size(), A) >
           std::pair(H.ancestors(B).size(), B);
  });
  return Classes;
}

/// The fields of \p C and its bases that no nearer one hides.
static SmallVector<FieldId> visibleFields(Speller &Words, ClassId C) {
  const Program &P = Words.P;
  SmallVector<FieldId> All;
  for (ClassId Base : Words.W.H.ancestors(C))
    append_range(All, P[Base].Fields);
  SmallVector<FieldId> Visible;
  copy_if(All, std::back_inserter(Visible), [&](FieldId F) {
    return !P.name(F).empty() && none_of(All, [&](FieldId Other) {
      return Other != F && P.name(Other) == P.name(F) &&
             !Words.W.H.derives(P[F].Owner, P[Other].Owner);
    });
  });
  return Visible;
}

static TypeRef fieldType(Speller &Words, FieldId F, TargetId Owners) {
  const Field &Decl = Words.P[F];
  if (Decl.Holds == Field::Shape::Array)
    return Words.Types.omega();
  if (Decl.Holds == Field::Shape::Object)
    return Words.exactly(Decl.Type.Class);
  Values Held = Words.held(F, Owners);
  return Held == Words.All.Tracked.declared(Decl.Type)
             ? Words.declared(Decl.Type)
             : Words.atLeast(Held, Decl.Type);
}

/// The record types that tie a pointer to its key, such as
/// `<signal: 0> & <data: Door> | <signal: 1> & <data: Window> | <data: null>`.
static TypeRef keyedRecords(Speller &Words, typing::DependenceId D) {
  TypeContext &Types = Words.Types;
  typing::Lattice &L = Words.L;
  const Program &P = Words.P;
  const typing::ClassTypings &Typings = Words.All.Typing.Classes;
  const typing::Dependence &Tied = Words.All.Tracked.Keyed[D];
  auto Rows = Typings.Columns.find(
      typing::Column{typing::Column::Keyed, D.Index}.key());
  if (Rows == Typings.Columns.end() ||
      Typings.isExposed({typing::Column::Field, Tied.Value.Index}))
    return Types.omega();
  auto Holding = [&](FieldId F, Values Held) {
    return Types.field(P.name(F), Words.atLeast(Held, P[F].Type));
  };
  Values OfAnyKey = typing::NullType;
  DenseMap<TypeRef, Values> KeysByValue;
  for (const auto &[Row, Cell] : Rows->second.Cells) {
    if (L[Row].Is != typing::Target::Key) {
      OfAnyKey = L.join(OfAnyKey, Cell.Own);
      continue;
    }
    Values &Keys =
        KeysByValue[Holding(Tied.Value, {L.meet(Cell.Own.Ints, typing::NotZero),
                                         Cell.Own.Targets})];
    Keys = L.join(Keys, Values{L[Row].Keys});
  }
  KeysByValue.erase(Holding(Tied.Value, {}));
  if (KeysByValue.size() < 2)
    return Types.omega();
  SmallVector<TypeRef> Records{Holding(Tied.Value, OfAnyKey)};
  for (const auto &[Value, Keys] : KeysByValue)
    Records.push_back(Types.meet({Holding(Tied.Key, Keys), Value}));
  return Types.join(Records);
}

/// \p T with \p Self for each \p Own.
static TypeRef folded(TypeContext &Types, TypeRef T, TypeRef Own,
                      TypeRef Self) {
  if (T == Own)
    return Self;
  SmallVector<TypeRef> Operands;
  for (TypeRef Operand : T->operands())
    Operands.push_back(folded(Types, Operand, Own, Self));
  return Types.rebuild(T, Operands);
}

TypeRef classType(Speller &Words, const BitVector &Failing, ClassId C,
                  ArrayRef<FunctionId> Methods) {
  TypeContext &Types = Words.Types;
  typing::Lattice &L = Words.L;
  typing::TargetsId Instances = Words.All.Tracked.instances(C);
  TypeRef Own = Words.subclassOf(C);
  TypeRef Self = Types.variable("self");

  SmallVector<TypeRef> Shared{Own};
  std::vector<SmallVector<TypeRef>> Records(L[Instances].size());
  auto AddMember = [&](function_ref<TypeRef(TargetId)> TypeFor) {
    SmallVector<TypeRef> Each;
    for (TargetId T : L[Instances])
      Each.push_back(folded(Types, TypeFor(T), Own, Self));
    if (all_equal(Each))
      Shared.push_back(Each.front());
    else
      for (auto [Record, Member] : zip_equal(Records, Each))
        Record.push_back(Member);
  };
  SmallVector<FieldId> Fields = visibleFields(Words, C);
  const typing::Keys &Keyed = Words.All.Tracked.Keyed;
  for (FieldId F : Fields) {
    AddMember([&](TargetId T) {
      return Types.field(Words.P.name(F), fieldType(Words, F, T));
    });
    for (typing::DependenceId D : Keyed.of(F))
      if (Keyed[D].Value == F && is_contained(Fields, Keyed[D].Key))
        Shared.push_back(folded(Types, keyedRecords(Words, D), Own, Self));
  }
  StringSet<> Named;
  for (FunctionId F : Methods) {
    if (!Named.insert(Words.P.name(F)).second)
      continue;
    auto TypeOn = [&](typing::TargetsId Receivers) {
      return methodType(Words, behaviourOf(Words, Failing, F, Receivers), Own);
    };
    if (Words.All.Tracked.isVirtual(F))
      AddMember([&](TargetId T) { return TypeOn(L.only(T)); });
    else
      Shared.push_back(folded(Types, TypeOn(Instances), Own, Self));
  }

  MapVector<TypeRef, SmallVector<TargetId>> ByRecord;
  for (auto [Record, T] : zip_equal(Records, L[Instances]))
    ByRecord[Types.meet(Record)].push_back(T);
  if (ByRecord.size() > 1 && Words.areObjects(Instances)) {
    SmallVector<TypeRef> Cases;
    for (auto &[Record, Objects] : ByRecord)
      Cases.push_back(Types.meet({Words.classes(L.set(Objects), C), Record}));
    Shared.push_back(Types.join(Cases));
  }
  return Types.mu(Self, Types.meet(Shared));
}

} // namespace fjcheck::views
