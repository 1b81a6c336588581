//===- Memory.cpp - Objects, cells and aliasing ---------------------------===//

#include "Infer/States/Memory.h"
#include "Infer/Program/World.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace llvm;

namespace fjcheck {

Memory::Memory(World &W, Scalars &Symbols, History &Past)
    : W(W), Symbols(Symbols), Past(Past), NumGlobals(W.P.Fields.size()),
      NextId(NumGlobals) {}

ObjId Memory::allocate(State &S, ClassId C, const Origin &From) {
  ObjId O = freshId();
  Object &New = S.edit(O);
  New.Fresh = true;
  New.Born = O.Index;
  New.Type.From = Past.Origins.add(From);
  if (C) {
    New.Type.Classes = W.H.only(C);
    New.Type.Bound = C;
    New.Type.Created = true;
  } else {
    New.put(Slot::rest(), Value());
  }
  return O;
}

bool Memory::isUnmodelled(const Origin &From) const {
  return From.Is == Origin::Opaque && From.At &&
         (From.At->Op == Opcode::Unseen ||
          (From.At->Op == Opcode::Opaque && From.At->Imm != External &&
           !(From.At->Flags & (IsInput | Promised))));
}

void Memory::admitHalfBuilt(const State &S, ClassType &Type) {
  ClassSet Stages = W.stagesOf(Type.Bound, W.Tags->stagesSeenBy(Past.Root));
  if (S.MayHaveStages)
    for (const auto &[O, Obj] : S.Heap)
      if (Obj->Type.Stage && isInView(S, O))
        Stages = W.H.join(Stages, W.stagesOf(Type.Bound, Obj->Type.Classes));
  if (Stages.isEmpty())
    return;
  Type.HalfBuilt = Stages;
  Type.Classes = W.H.join(Type.Classes, Stages);
}

Value Memory::unknown(State &S, ValueType Type, const Origin &From,
                      ObjId About) {
  if (Type.Kind <= Sort::Int)
    return Symbols.blame(Symbols.trace(Symbols.unknown(IntSet::of(Type), About),
                                       Past.Origins.add(From)),
                         isUnmodelled(From));
  Value V = Value::pointer(freshId());
  ClassType Own{.From = Past.Origins.add(From)};
  if (Type.Kind == Sort::Object && Type.Class) {
    Own.Bound = Type.Class;
    Own.Classes = W.instances(Type.Class);
    admitHalfBuilt(S, Own);
  }
  Object &New = S.edit(V.Obj);
  New.Escaped = true;
  New.Born = V.Obj.Index;
  New.Type = Own;
  if (!Type.NonNull) {
    V.NonNull = Symbols.presence();
    Symbols.blame(V.truth(), isUnmodelled(From));
  }
  return V;
}

void Memory::advanceAliases(State &S, ObjId O, ClassId C) {
  if (!isInView(S, O))
    return;
  for (const auto &[Other, Obj] : S.Heap) {
    ClassSet Was = Obj->Type.HalfBuilt;
    if (!Was || none_of(Was, [&](ClassId Stage) {
          return S[Other].Type.Classes.contains(Stage) && W.H.derives(C, Stage);
        }))
      continue;
    Object &Alias = S.edit(Other);
    Alias.Type.Classes = W.H.join(Alias.Type.Classes, W.H.only(C));
    Alias.Type.HalfBuilt = W.H.join(Was, W.H.only(C));
    ++Alias.Life;
  }
}

void Memory::forgetAliases(State &S, ObjId O) {
  dropCells(S, [&](ObjId, const Object &, const Cell &C) {
    return C.Held.isPointer() && C.Held.Obj != O && S[C.Held.Obj].Type.Bound &&
           mayAlias(S, O, C.Held.Obj);
  });
}

void Memory::begin(State &S, ObjId O, ClassId C, const Origin &From) {
  forget(S, O);
  Object &Obj = S.edit(O);
  Obj.Type = {.Classes = W.H.only(C),
              .Bound = C,
              .Created = true,
              .From = Past.Origins.add(From)};
  Obj.Unfinished = true;
  Obj.Clobbered = false;
  Obj.Miscast.reset();
  ++Obj.Life;
  // Static storage starts as zeros, and any other as what must not be read.
  ObjId Root = S.root(O);
  const Origin &Storage = Past[S[Root].Type.From];
  // A constructor that is run on its own may find its virtual bases built.
  bool MayHaveBuiltBases = !From.At && W.H.hasVirtualBase(C);
  bool MayBeStatic = isGlobal(Root) || !S[Root].Fresh || !Storage.At;
  for (ClassId Base : W.H.ancestors(C))
    for (FieldId F : W.P[Base].Fields)
      if (W.P[F].Holds == Field::Shape::Array && !MayHaveBuiltBases)
        S.edit(part(S, O, Slot::of(F), {}, From.At))
            .put(Slot::rest(), MayBeStatic ? Value::constant(0) : Value());
}

bool Memory::mayAlias(const State &S, ObjId A, ObjId B) {
  if (A == B)
    return true;
  const Object &X = S[A];
  const Object &Y = S[B];
  if (!X.Escaped || !Y.Escaped || (X.Fresh && (Y.Fresh || Y.Born < X.Born)) ||
      (Y.Fresh && X.Born < Y.Born))
    return false;
  if (X.Parent && Y.Parent && X.InParent.field() && Y.InParent.field())
    return X.InParent == Y.InParent && mayAlias(S, X.Parent, Y.Parent);
  if (X.Parent && X.Parent == Y.Parent && X.InParent.Is == Slot::Index &&
      Y.InParent.Is == Slot::Index)
    return false;
  // The class of a half-built object is not the one its other names know.
  if (X.Type.Stage || Y.Type.Stage || X.Miscast || Y.Miscast)
    return true;
  return !W.H.meet(X.Type.Classes, Y.Type.Classes).isEmpty();
}

void Memory::dropCells(State &S, ObjId O,
                       function_ref<bool(const Cell &)> Drop) {
  auto Goes = [&](const Cell &C) { return !C.IsPart && Drop(C); };
  if (none_of(S[O].Cells, Goes))
    return;
  Object &Obj = S.edit(O);
  // Rest speaks for every element without a cell, so it goes with any of them.
  bool LosesElement = any_of(Obj.Cells, [&](const Cell &C) {
    return C.Where.Is == Slot::Index && Goes(C);
  });
  erase_if(Obj.Cells, [&](const Cell &C) {
    return Goes(C) || (LosesElement && C.Where.Is == Slot::Rest);
  });
}

void Memory::dropCells(
    State &S, function_ref<bool(ObjId, const Object &, const Cell &)> Drop) {
  for (const auto &Entry : S.Heap) {
    auto Goes = [&](const Cell &C) {
      const Object &Obj = *Entry.second;
      return !C.IsPart && (C.Where.Is == Slot::Answer ||
                           (!(Obj.Frozen && C.Where.isElement()) &&
                            Drop(Entry.first, Obj, C)));
    };
    if (Entry.second->Escaped && any_of(Entry.second->Cells, Goes))
      dropCells(S, Entry.first, Goes);
  }
}

bool Memory::isAddressable(const Cell &C, Sort Kind) const {
  FieldId F = C.Where.field();
  if (!F)
    return Kind != Sort::Int || !C.Held.isPointer();
  if (W.U[F].Clobbered)
    return true;
  return (W.U[F].AddressTaken || !W.isSealed(F)) && !W.P[F].Const &&
         (W.P[F].Type.Kind == Sort::Int) == (Kind == Sort::Int);
}

bool Memory::liesOverBytes(const Object &Obj, const Cell &C) const {
  ClassId Owner = C.Where.field() ? W.P[C.Where.field()].Owner : ClassId();
  return Owner && !Obj.Fresh && W.U[Owner].CreatedWithoutConstructor;
}

bool Memory::isAmbiguous(const Object &O, FieldId F) {
  ClassId Owner = W.P[F].Owner;
  if (!Owner)
    return false;
  if (const Origin &From = Past[O.Type.From];
      O.Type.Stage && From.Is == Origin::Created && From.Index != ClassId::None)
    return W.H.repeats(ClassId(From.Index), Owner);
  return W.H.mayRepeat(O.Type.Classes, Owner);
}

void Memory::put(State &S, ObjId O, Slot Where, Value V) {
  if (S[O].Escaped)
    escape(S, V);
  if (!S[O].Clobbered)
    S.edit(O).put(Where, V);
}

Value Memory::loadField(State &S, ObjId O, FieldId F, const Instr &At) {
  bool Ambiguous = isAmbiguous(S[O], F);
  if (const Cell *C = S[O].find(Slot::of(F)); C && !Ambiguous)
    return C->Held;
  const Field &Decl = W.P[F];
  Origin From{.Is = S[O].Clobbered ? Origin::Opaque : Origin::Field,
              .At = &At,
              .Index = F.Index,
              .From = S[O].Type.From};
  Value V =
      Decl.Type.Kind == Sort::Int && Decl.Owner
          ? Symbols.tag(S, O, {TagKey::Field, F.Index}, IntSet::of(Decl.Type))
          : unknown(S, Decl.Type, From, O);
  Symbols.blame(V.truth(),
                S[O].Clobbered || isUnmodelled(Past[S[O].Type.From]));
  if (V.isPointer() && S[O].Type.Doubted)
    S.edit(V.Obj).Type.OwnerDoubted = true;
  if (!Ambiguous)
    put(S, O, Slot::of(F), V);
  return V;
}

void Memory::storeField(State &S, ObjId O, FieldId F, Value V) {
  ClassId Owner = W.P[F].Owner;
  bool ViaPointers = W.U[F].AddressTaken || W.U[F].AddressRead ||
                     W.U[F].Clobbered || !W.isSealed(F) || S[O].Erased ||
                     (Owner && W.U.isErased(Owner));
  bool LiesInBuffers = Owner && W.U[Owner].CreatedWithoutConstructor;
  if (S[O].Escaped)
    dropCells(S, [&](ObjId Other, const Object &Obj, const Cell &C) {
      if (Other == O || C.Held.sameAs(V))
        return false;
      if (FieldId Own = C.Where.field(); Own && W.U[Own].Clobbered &&
                                         W.U[F].Clobbered &&
                                         W.P[Own].Owner != Owner)
        return true; // They may be members of one union.
      if (!C.Where.isElement())
        return C.Where == Slot::of(F) &&
               (isUntyped(Obj) || mayAlias(S, O, Other));
      // A number may be one of the field's bytes.
      return C.Held.isPointer() ? isUntyped(Obj) && ViaPointers
                                : isUntyped(Obj) || LiesInBuffers;
    });
  S.Done.write(W.P[F].Type.Kind != Sort::Int);
  if (!isAmbiguous(S[O], F))
    return put(S, O, Slot::of(F), V);
  escape(S, V);
  dropCells(S, O, [&](const Cell &C) { return C.Where == Slot::of(F); });
}

bool Memory::isCommandLine(OriginId O) const {
  while (Past[O].Is == Origin::Element)
    O = Past[O].From;
  return Past[O].Is == Origin::Input ||
         (Past[O].Is == Origin::Parameter &&
          W.P[Past.Root].What == Function::Kind::Main);
}

Value Memory::load(State &S, Value Address, const Instr &At) {
  ObjId O = Address.Obj;
  if (Address.Field)
    return loadField(S, O, Address.Field, At);
  if (S[O].Type.Bound) {
    escape(S, Address);
    return unknown(S, At.Type, {.Is = Origin::Opaque, .At = &At});
  }
  Value Index = Symbols.simplify(S, Address.index());
  if (const Cell *C = S[O].find(Slot::at(Index)); C && !C->IsPart)
    return C->Held;
  SmallVector<Value> Candidates;
  if (S[O].find(Slot::rest())) {
    IntSet Indices = Symbols.range(S, Index);
    for (const Cell &C : S[O].Cells)
      if (C.Where.Is == Slot::Rest ||
          (C.Where.Is == Slot::Index && Indices.contains(C.Where.Key)))
        Candidates.push_back(C.Held);
  }
  Value V = anyOf(S, Candidates);
  if (V.Is == Value::Undefined && At.Type.Kind == Sort::Int &&
      isCommandLine(S[O].Type.From) && !S[O].find(Slot::text()))
    V = Symbols.input(IntSet::of(At.Type));
  if (V.Is == Value::Undefined)
    V = unknown(S, At.Type,
                {.Is = S[O].Clobbered ? Origin::Opaque : Origin::Element,
                 .At = &At,
                 .From = S[O].Type.From});
  Symbols.blame(V.truth(),
                S[O].Clobbered || isUnmodelled(Past[S[O].Type.From]));
  if (!S[O].find(Slot::at(Index)))
    put(S, O, Slot::at(Index), V);
  return V;
}

void Memory::storeElement(State &S, ObjId Array, Value Index, Value V) {
  IntSet Indices = Symbols.range(S, Index);
  auto MayBeIt = [&](const Cell &C) {
    return C.Where.Is == Slot::VariableIndex ||
           (C.Where.Is == Slot::Index && Indices.contains(C.Where.Key));
  };
  SmallVector<Value> Covered{V};
  for (const Cell &C : S[Array].Cells)
    if (!C.IsPart && (C.Where.Is == Slot::Rest || MayBeIt(C)))
      Covered.push_back(C.Held);
  bool HasRest = S[Array].find(Slot::rest());
  erase_if(S.edit(Array).Cells,
           [&](const Cell &C) { return !C.IsPart && MayBeIt(C); });
  if (!Index.isConstant()) {
    Value Rest = anyOf(S, Covered);
    if (HasRest)
      put(S, Array, Slot::rest(), Rest);
  }
  put(S, Array, Slot::at(Index), V);
}

void Memory::store(State &S, Value Address, Value V, ValueType Type) {
  ObjId O = Address.Obj;
  if (Address.Field)
    return storeField(S, O, Address.Field, V);
  if (S[O].Type.Bound) {
    escape(S, V);
    return clobber(S, Address);
  }
  bool Untyped = isUntyped(S[O]);
  if (S[O].Escaped)
    dropCells(S, [&](ObjId Other, const Object &Obj, const Cell &C) {
      if (Type.Bits == 8 && liesOverBytes(Obj, C))
        return true;
      return Other != O && (Untyped || C.Where.isElement()) &&
             (Obj.Erased || isAddressable(C, Type.Kind) ||
              (Type.Bits == 8 && Untyped && isAddressable(C, Sort::Pointer))) &&
             mayAlias(S, O, Other);
    });
  S.Done.write(/*MayBePointer=*/true);
  storeElement(S, O, Symbols.simplify(S, Address.index()), V);
}

void Memory::fill(State &S, ObjId Array, Value V) {
  if (S[Array].Escaped)
    dropCells(S, [&](ObjId Other, const Object &Obj, const Cell &C) {
      return (C.Where.isElement() || liesOverBytes(Obj, C)) &&
             mayAlias(S, Array, Other);
    });
  S.Done.write(/*MayBePointer=*/true);
  dropCells(S, Array, [](const Cell &C) { return C.Where.isElement(); });
  if (!isUntyped(S[Array]))
    put(S, Array, Slot::rest(), anyOf(S, V));
}

ObjId Memory::part(State &S, ObjId O, Slot Where, ClassId C, const Instr *At) {
  if (const Cell *Found = S[O].find(Where); Found && Found->IsPart)
    return Found->Held.Obj;
  bool IsVague = Where.Is == Slot::VariableIndex ||
                 (Where.field() && isAmbiguous(S[O], Where.field()));
  if (IsVague)
    escape(S, Value::pointer(O));
  ObjId Part = freshId();
  Object &New = S.edit(Part);
  const Object &Whole = S[O];
  New.Fresh = Whole.Fresh && !IsVague;
  New.Escaped = Whole.Escaped;
  New.Clobbered = Whole.Clobbered;
  New.Born = Whole.Fresh && IsVague ? Part.Index : Whole.Born;
  New.Type = {.Classes = C ? W.H.only(C) : ClassSet(),
              .Bound = C,
              .Created = bool(C),
              .From = Past.Origins.add({.Is = Origin::Member,
                                        .At = At,
                                        .Index = Where.field().Index,
                                        .From = Whole.Type.From})};
  if (C && isUntyped(Whole) && Where.isElement()) {
    New.Type.Classes = W.instances(C);
    New.Type.Created = false;
  }
  // Its own constructor may still be running.
  if (ClassSet Seen = W.Tags->stagesSeenBy(Past.Root);
      C && !Whole.Fresh && !Seen.isEmpty() && Seen.contains(C))
    New.Type.HalfBuilt = W.H.only(C);
  if (IsVague && Where.field())
    return Part;
  New.Parent = O;
  New.InParent = Where;
  S.edit(O).put(Where, Value::pointer(Part), /*IsPart=*/true);
  return Part;
}

static void reveal(State &S, Value Pointer) {
  if (const Object &Obj = S[Pointer.Obj];
      !Pointer.Field && Obj.isHalfBuilt() && !Obj.Revealed)
    S.edit(Pointer.Obj).Revealed = true;
}

void Memory::escape(State &S, Value V) {
  if (!V.isPointer())
    return;
  if (const Object &Obj = S[V.Obj]; Obj.Escaped && !Obj.isHalfBuilt())
    return;
  reveal(S, V);
  escapeFrom(S, V.Obj);
}

/// Reveals what \p Obj points to, and gives all the objects next to it.
static void addNeighbours(State &S, ObjId O, SmallVectorImpl<ObjId> &Work) {
  // Revealing may replace the object, if it points to itself.
  const ObjectRef Obj = *S.Heap.find(O);
  if (Obj->Parent)
    Work.push_back(Obj->Parent);
  for (const Cell &C : Obj->Cells)
    if (C.Held.isPointer()) {
      if (!C.IsPart)
        reveal(S, C.Held);
      Work.push_back(C.Held.Obj);
    }
}

static void escapeAll(State &S, SmallVector<ObjId> Work) {
  while (!Work.empty())
    if (ObjId O = Work.pop_back_val(); !S[O].Escaped) {
      S.edit(O).Escaped = true;
      addNeighbours(S, O, Work);
    }
}

void Memory::escapeFrom(State &S, ObjId O) { escapeAll(S, {O}); }

void Memory::escapeContents(State &S, ObjId O) {
  SmallVector<ObjId> Work;
  addNeighbours(S, O, Work);
  escapeAll(S, std::move(Work));
}

void Memory::escapeGlobals(State &S) {
  for (const auto &[O, Obj] : S.Heap) {
    if (!isGlobal(O))
      break;
    escape(S, Value::pointer(O));
  }
}

void Memory::forget(State &S, ObjId O) {
  dropCells(S, O, [](const Cell &) { return true; });
  for (Cell C : SmallVector<Cell>(S[O].Cells.begin(), S[O].Cells.end()))
    forget(S, C.Held.Obj);
}

void Memory::forgetElements(State &S, ObjId Array) {
  dropCells(S, Array, [](const Cell &C) { return C.Where.isElement(); });
  S.edit(Array).Clobbered = true;
}

void Memory::clobber(State &S, Value V) {
  escape(S, V);
  Effects Bytes;
  Bytes.WritesBytes = !V.isConstant() && (!V.isPointer() || !S[V.Obj].Fresh);
  havoc(S, Bytes);
  S.Done.write(/*MayBePointer=*/true);
  if (!V.isPointer())
    return;
  ObjId Whole = S[V.Obj].InParent.isElement() ? S[V.Obj].Parent : V.Obj;
  // The bytes may go on past a header.
  while (!V.Field && S[Whole].Parent && S[Whole].InParent.field()) {
    ClassId Outer = W.P[S[Whole].InParent.field()].Owner;
    if (!Outer || !S[Whole].Type.Bound || !W.U[Outer].LosesTags)
      break;
    Whole = S[Whole].Parent;
  }
  SmallVector<ObjId> Work{Whole};
  while (!Work.empty()) {
    ObjId O = Work.pop_back_val();
    dropCells(S, [&](ObjId Other, const Object &, const Cell &C) {
      return (!V.Field || C.Where.isElement() ||
              C.Where == Slot::of(V.Field)) &&
             mayAlias(S, O, Other);
    });
    if (V.Field)
      return;
    S.edit(O).Clobbered = true;
    for (const Cell &C : S[O].Cells)
      if (C.IsPart)
        Work.push_back(C.Held.Obj);
  }
}

void Memory::forgetLongArrays(State &S) {
  constexpr size_t ManyCells = 32;
  for (const auto &[O, Obj] : S.Heap)
    if (!Obj->Fresh && Obj->Cells.size() > ManyCells)
      dropCells(S, O, [](const Cell &C) { return C.Where.isElement(); });
}

void Memory::evict(State &S, function_ref<bool(ObjId)> IsReused) {
  SmallVector<std::pair<ObjId, Cell>> Evicted;
  for (const auto &[O, Obj] : S.Heap)
    for (const Cell &C : Obj->Cells)
      if (C.Where.Is == Slot::Resident && IsReused(O))
        Evicted.emplace_back(O, C);
  for (const auto &[Storage, Resident] : Evicted) {
    escape(S, Resident.Held);
    erase_if(S.edit(Storage).Cells, [Where = Resident.Where](const Cell &C) {
      return C.Where == Where;
    });
    // What takes its place may answer to its name.
    Object &Old = S.edit(Resident.Held.Obj);
    Old.Parent = {};
    Old.Fresh = false;
  }
}

void Memory::forgetReplaced(State &S) {
  for (const auto &[O, Obj] : S.Heap)
    if (Obj->Escaped && !Obj->isHalfBuilt() &&
        any_of(Obj->Type.Classes, [&](ClassId C) {
          return any_of(W.H.ancestors(C),
                        [&](ClassId Base) { return W.U[Base].Replaced; });
        })) {
      Object &Changed = S.edit(O);
      ClassId Bound = Changed.Type.Bound;
      Changed.Type = {.From = Past.Origins.add({})};
      for (ClassId Base : Bound ? W.H.ancestors(Bound) : ArrayRef<ClassId>())
        if (W.P[Base].Bases.empty() && W.U[Base].Replaced) {
          Changed.Type.Bound = Base;
          Changed.Type.Classes = W.instances(Base);
        }
      ++Changed.Life;
    }
}

void Memory::forgetReused(State &S) {
  for (const auto &[O, Obj] : S.Heap)
    if (Obj->Escaped && Obj->Erased && Obj->Type.Created &&
        !Obj->isHalfBuilt() &&
        any_of(Obj->Type.Classes, [&](ClassId C) { return W.U[C].Reused; }))
      S.edit(O).Type.Created = false;
}

void Memory::havoc(State &S, const Effects &E) {
  if (E.writesNothing())
    return;
  S.Done.write(/*MayBePointer=*/true);
  if (E.CallsLibrary)
    havoc(S, W.libraryEffects());
  if (E.Places || E.CallsUnseen)
    evict(S, [&](ObjId Storage) { return S[Storage].Escaped; });
  if (E.Places)
    forgetReused(S);
  if (E.Replaces)
    forgetReplaced(S);
  // A call may write many fields, so this is worked out only if it matters.
  std::optional<bool> HasOverlay;
  auto WritesOverlay = [&] {
    if (!HasOverlay) {
      HasOverlay = false;
      for (unsigned F : E.Fields)
        *HasOverlay |= W.U[FieldId(F)].Clobbered;
    }
    return *HasOverlay;
  };
  bool WritesAddressed = false;
  for (const auto &[O, Obj] : S.Heap)
    if (isUntyped(*Obj) && !Obj->Cells.empty())
      WritesAddressed = !E.Fields.empty();
  dropCells(S, [&](ObjId, const Object &Obj, const Cell &C) {
    FieldId F = C.Where.field();
    // Unseen code may build another object in the place of one that is not
    // `const` as a whole.
    if (F && W.P[F].Const && !W.U[F].Clobbered && !Obj.isHalfBuilt() &&
        (Obj.Frozen || (!E.CallsUnseen && !E.Fields.test(F.Index))))
      return false;
    if (E.CallsUnseen ||
        (F ? E.Fields.test(F.Index) || (W.U[F].Clobbered && WritesOverlay())
           : WritesAddressed && isUntyped(Obj)))
      return true;
    if ((E.WritesBytes && (!F || Obj.Fresh)) ||
        (Obj.Erased && (E.WritesInts || E.WritesPointers)))
      return true;
    return ((E.WritesInts || E.WritesBytes) && isAddressable(C, Sort::Int)) ||
           ((E.WritesPointers || E.WritesBytes) &&
            isAddressable(C, Sort::Pointer));
  });
}

ClassType Memory::join(const ClassType &A, const ClassType &B) {
  Hierarchy &H = W.H;
  ClassType T;
  T.Classes = H.join(A.Classes, B.Classes);
  if (A.Bound && B.Bound) {
    for (ClassId C :
         A.Bound == B.Bound ? ArrayRef(A.Bound) : H.ancestors(A.Bound))
      if (H.derives(B.Bound, C) && (!T.Bound || H.derives(C, T.Bound)))
        T.Bound = C;
  }
  if (A.Sure || B.Sure)
    T.Sure = H.join(H.meet(A.Sure, A.Classes), H.meet(B.Sure, B.Classes));
  if (A.Guard || B.Guard) {
    T.Unguarded = H.join(A.Guard ? A.Unguarded : A.Classes,
                         B.Guard ? B.Unguarded : B.Classes);
    if (T.Unguarded != T.Classes)
      T.Guard = A.Guard ? A.Guard : B.Guard;
  }
  T.HalfBuilt = A.HalfBuilt && B.HalfBuilt ? H.join(A.HalfBuilt, B.HalfBuilt)
                : A.HalfBuilt              ? A.HalfBuilt
                                           : B.HalfBuilt;
  T.Doubted = A.Doubted || B.Doubted;
  T.OwnerDoubted = A.OwnerDoubted || B.OwnerDoubted;
  T.Created = A.Created && B.Created;
  T.Stage = A.Stage ? A.Stage : B.Stage;
  T.From = Past.merge(A.From, B.From);
  return T;
}

bool Memory::isAtStart(const State &S, Value Pointer) {
  ClassSet Classes = S[Pointer.Obj].Type.Classes;
  return !Pointer.Field &&
         (!Pointer.View || (Classes && all_of(Classes, [&](ClassId C) {
                              return W.H.offset(C, Pointer.View) == 0;
                            })));
}

Value Memory::anyOf(State &S, ArrayRef<Value> Values) {
  IntSet Integers;
  std::optional<ClassType> Type;
  Value Result;
  bool MayBeNull = false;
  bool Clobbered = false;
  bool HaveMixedViews = !all_equal(map_to_vector(
      make_filter_range(Values, [](Value V) { return V.isPointer(); }),
      [](Value V) { return V.View; }));
  for (Value V : Values) {
    escape(S, V);
    if (V.isPointer()) {
      const ClassType &Own = S[V.Obj].Type;
      // Flows would take a pointer into an object for one to its start.
      bool IsInside =
          V.Field ||
          (!V.index().isNull() && Past[Own.From].Is != Origin::Member) ||
          (HaveMixedViews && !isAtStart(S, V));
      ClassType Seen = IsInside ? ClassType{.From = Past.Origins.add({})} : Own;
      Result.View = !Type || Result.View == V.View ? V.View : ClassId();
      Result.Route = V.Route;
      Type = Type ? join(*Type, Seen) : Seen;
      MayBeNull |= bool(V.NonNull);
      Clobbered |= S[V.Obj].Clobbered;
    } else if (V.Is != Value::Undefined) {
      Integers = Integers | Symbols.range(S, V);
    }
  }
  if (!Type)
    return Integers.empty() ? Value() : Symbols.unknown(Integers);
  if (!IntSet(0).includes(Integers))
    return Symbols.unknown(IntSet::all());
  Result.Is = Value::Pointer;
  Result.Obj = freshId();
  if (MayBeNull || !Integers.empty())
    Result.NonNull = Symbols.presence();
  Object &New = S.edit(Result.Obj);
  New.Type = *Type;
  New.Clobbered = Clobbered;
  New.Escaped = true;
  New.Born = Result.Obj.Index;
  return Result;
}

} // namespace fjcheck
