//===- Keys.cpp - The fields whose type depends on a key ------------------===//

#include "Infer/Rules/Keys.h"
#include "Core/Definitions.h"
#include "Infer/Rules/Tracking.h"

using namespace llvm;

namespace fjcheck::typing {

/// A class with more pairs of a key and a value than this is no record.
static constexpr size_t MaxPairs = 12;

void Keys::add(Dependence New) {
  DependenceId D = All.add(New);
  for (FieldId F : {New.Key, New.Value})
    if (F)
      ByField[F].push_back(D);
}

void Keys::findFixedKey(const Tracking &Tracked, const Class &C,
                        ArrayRef<FieldId> KeyFields, bool HasValues) {
  const Program &P = W.P;
  if (KeyFields.size() != 1)
    return;
  FieldId Key = KeyFields.front();
  if (!P[Key].Const || W.U[Key].Rebuilt || Tracked.tracks(Key))
    return;
  bool HasParts = false;
  // The user's own records may be overwritten as bytes, key and all.
  for (FieldId F : C.InSystemHeader ? ArrayRef(C.Fields) : ArrayRef<FieldId>())
    if (ClassId Part = P[F].Type.Class;
        P[F].Holds != Field::Shape::Scalar &&
        (Tracked.tracks(F) || (Part && Tracked.tellsApart(Part)))) {
      PartKeys[F] = Key;
      HasParts = true;
    }
  if (HasParts || HasValues)
    Fixed.insert(Key);
}

void Keys::find(const Tracking &Tracked, function_ref<bool(FieldId)> MayBeKey) {
  const Program &P = W.P;
  auto MayBeValue = [&](FieldId F) {
    ValueType Type = P[F].Type;
    return Tracked.tracks(F) && Type.Kind > Sort::Int &&
           (!Type.Class || Tracked.isCastFrom(Type.Class));
  };
  for (FieldId F : P.Fields.ids())
    if (P[F].Holds == Field::Shape::Array && MayBeValue(F))
      add({{}, F});
  SetVector<FunctionId> Writers;
  for (const Class &C : P.Classes) {
    auto KeyFields = to_vector(make_filter_range(C.Fields, MayBeKey));
    auto Values = to_vector(make_filter_range(C.Fields, [&](FieldId F) {
      return P[F].Holds == Field::Shape::Scalar && MayBeValue(F) &&
             !W.U[F].AddressTaken;
    }));
    // The integers of a library's model only count.
    if (C.InSystemHeader && !C.Loc)
      erase_if(KeyFields, [&](FieldId F) { return !W.U[F].Invoked; });
    if (KeyFields.size() * Values.size() > MaxPairs)
      continue;
    findFixedKey(Tracked, C, KeyFields, !Values.empty());
    for (FieldId Key : KeyFields)
      for (FieldId Value : Values) {
        if (W.U[Key].Invoked && W.U[Value].Invoked)
          continue;
        add({Key, Value});
        for (Place Store :
             concat<const Place>(W.U[Value].Stores, W.U[Value].StoresToThis))
          Writers.insert(Store.Function);
      }
  }
  for (FunctionId F : Writers)
    findFollowed(F);
  copy_if(P.Functions.ids(), std::back_inserter(Ambient),
          [&](FunctionId F) { return P[F].Ambient; });
}

void Keys::findFollowed(FunctionId F) {
  Definitions Defs(W.P[F]);
  // Two parameters or new objects are hardly ever the same.
  auto ObjectOf = [&](const Instr &Store) {
    RegId Object = Defs.source(Store.arg(0));
    const Instr *Made = Defs.of(Object);
    bool IsPlain =
        Made ? Made->Op == Opcode::Alloc : Object && !Defs.isAssigned(Object);
    return IsPlain ? Object : RegId();
  };
  DenseMap<FieldId, SmallVector<RegId, 2>> Later;
  for (BlockId B : reverse(W.graph(F).order()))
    for (const Instr &I : reverse(W.P[F].Blocks[B.Index].Instrs)) {
      if (I.Op != Opcode::StoreField || of(I.field()).empty())
        continue;
      RegId Object = ObjectOf(I);
      for (DependenceId D : of(I.field())) {
        FieldId Other = All[D].Key == I.field() ? All[D].Value : All[D].Key;
        if (!isFixed(Other) && any_of(Later[Other], [&](RegId Next) {
              return !Next || !Object || Next == Object;
            }))
          Followed.insert({&I, D});
      }
      if (!is_contained(Later[I.field()], Object))
        Later[I.field()].push_back(Object);
    }
}

bool Keys::maySee(CallGraph::Node Callee, DependenceId D) {
  const Effects &Does = W.Calls.effects(Callee);
  if (Does.CallsUnseen || Does.CallsLibrary)
    return true;
  return any_of(std::array{All[D].Key, All[D].Value}, [&](FieldId F) {
    auto [It, IsNew] = Accessors.try_emplace(F);
    if (IsNew) {
      const FieldUses &Use = W.U[F];
      auto Direct = to_vector(Use.Readers);
      for (Place Store : concat<const Place>(Use.Stores, Use.StoresToThis))
        Direct.push_back(Store.Function);
      It->second = W.Calls.reaching(Direct);
    }
    return It->second.test(Callee);
  });
}

bool Keys::isWatched(DependenceId D) {
  return any_of(Ambient,
                [&](FunctionId F) { return maySee(CallGraph::node(F), D); });
}

} // namespace fjcheck::typing
