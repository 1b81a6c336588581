//===- MemoryRules.cpp - The rules for memory and lifetime ----------------===//

#include "Infer/Executor/Frame.h"

using namespace llvm;

namespace fjcheck {

/// The most cases that an unknown index or member pointer is split into.
static constexpr uint64_t FewCases = 8;
static constexpr uint64_t TableCases = 16;

Value Executor::dereference(State &S, Value V, const Instr &I) {
  if (V.isPointer()) {
    if (!V.NonNull || Symbols.assume(S, V.truth(), IntSet(1), nullptr)) {
      V.NonNull = {};
      return V;
    }
    V = Value::constant(0);
  }
  if (V.isNull()) {
    if (V.Route && Past[V.Route].Arrival) {
      Arrival Used = Arrivals[*Past[V.Route].Arrival];
      Used.Use = &I;
      Used.Path = S.Path;
      if (refKind(I.Op) == RefKind::Field)
        Used.UsedMember = W.P[I.field()].Name;
      else if (I.Op == Opcode::Call || I.Op == Opcode::Send)
        Used.UsedMember = I.Op == Opcode::Call ? W.P[I.function()].Name
                                               : W.P[I.selector()].Name;
      Arrivals.push_back(std::move(Used));
    }
    // We go on, so that no later cast is safe only for following a crash.
    S.Path = Paths.speculate(S.Path);
  }
  ValueType Type = ValueType::pointer();
  Type.NonNull = true;
  return opaque(S, I, Type);
}

ObjId Executor::global(State &S, FieldId F) {
  ObjId Variable(F.Index);
  if (S.find(Variable))
    return Variable;
  FunctionId Init = W.P[F].Initializer;
  bool IsInitialising = Top->Id == Init && !Top->Caller && Asked.Root != Init;
  Object &New = S.edit(Variable);
  New.Fresh = true;
  New.Escaped = !IsInitialising;
  New.Type.From = Past.Origins.add({.Is = Origin::Created});
  if (Top->Id == Init || !W.isConstant(F) ||
      W.U[Init].Size > (Asked.Thorough ? 4000U : 200U) ||
      Past.depth(context()) >= W.Options.Budget.Nesting)
    return Variable;

  // While it is private, setting it up disturbs nothing else.
  New.Escaped = false;
  uint32_t Since = Mem.now();
  Outcomes Out;
  runBody(S, Init, nullptr, {}, Out);
  if (Out.Returned.size() == 1) {
    Out.Returned.front().Done = S.Done;
    S = std::move(Out.Returned.front());
  }
  Mem.escape(S, Value::pointer(Variable));
  freeze(S, Variable, Since);
  return Variable;
}

/// Keeps those of a global's first values that nothing can have changed. Its
/// initializer made the objects from \p Since on.
void Executor::freeze(State &S, ObjId Variable, uint32_t Since) {
  FieldId Global(Variable.Index);
  bool PointsToItself = false;
  SmallVector<ObjId> Temporaries;
  for (const auto &[O, Obj] : S.Heap) {
    if (O != Variable && O.Index < Since)
      continue;
    if (!Mem.isGlobal(S.root(O)))
      Temporaries.push_back(O);
    PointsToItself |= any_of(Obj->Cells, [&](const Cell &C) {
      return !C.IsPart && C.Held.isPointer() && S.root(C.Held.Obj) == Variable;
    });
  }
  // What a reference is bound to need not be constant.
  for (ObjId O : Temporaries)
    Mem.forget(S, O);

  SmallVector<std::pair<ObjId, bool>> Work{{Variable, W.P[Global].Const}};
  while (!Work.empty()) {
    auto [O, IsConst] = Work.pop_back_val();
    auto IsConstIn = [IsConst = IsConst, this](FieldId F) {
      return IsConst && !(F && W.P[F].Mutable);
    };
    auto Lasts = [&](FieldId F) {
      const FieldUses &Use = W.U[F];
      bool IsOnlyBuilt = W.P[F].Holds == Field::Shape::Scalar
                             ? all_of(Use.Stores,
                                      [&](Place Store) {
                                        return W.P[Store.Function].What ==
                                               Function::Kind::GlobalInit;
                                      })
                             : !Use.Mutated;
      return IsConstIn(F) ||
             (W.isSealed(F) && IsOnlyBuilt && !PointsToItself &&
              !Use.AddressTaken && !Use.Clobbered && !Use.Rebuilt);
    };
    Object &Part = S.edit(O);
    FieldId Array = Part.InParent.field();
    bool ElementsLast = IsConst || (Array && Lasts(Array));
    Part.Frozen = Part.Type.Bound || O == Variable ? IsConst || O == Variable
                                                   : ElementsLast;
    erase_if(Part.Cells, [&](const Cell &C) {
      FieldId F = C.Where.field();
      return !C.IsPart && !(F ? Lasts(F) : ElementsLast);
    });
    for (const Cell &C : Part.Cells)
      if (C.IsPart)
        Work.emplace_back(C.Held.Obj, IsConstIn(C.Where.field()));
  }
}

Value Executor::addressOf(State &S, ObjId O, FieldId F, const Instr &I) {
  const Field &Decl = W.P[F];
  if (Decl.Holds != Field::Shape::Scalar)
    return Value::pointer(Mem.part(
        S, O, Slot::of(F),
        Decl.Holds == Field::Shape::Object ? Decl.Type.Class : ClassId(), &I));
  Value Address = Value::pointer(O);
  Address.Field = F;
  return Address;
}

void Executor::runField(State &S, const Instr &I) {
  FieldId F = I.field();
  const Field &Decl = W.P[F];
  ObjId O;
  if (Decl.Owner) {
    Value Base = dereference(S, read(S, I.arg(0)), I);
    request(S, Base, Decl.Owner, Decl.Name, I);
    O = Base.Obj;
    if (W.U[F].LeadsToOwner &&
        (I.Op == Opcode::Member || I.Op == Opcode::FieldAddress))
      Mem.escape(S, Base);
  } else {
    O = global(S, F);
  }
  if (I.Op == Opcode::LoadField)
    write(S, I.Dest, Mem.loadField(S, O, F, I));
  else if (I.Op == Opcode::StoreField)
    Mem.storeField(S, O, F, traced(S, read(S, I.Args.back()), &I));
  else
    write(S, I.Dest, addressOf(S, O, F, I));
}

void Executor::runSelect(State &S, const Instr &I, States &Forks) {
  Value Base = dereference(S, read(S, I.arg(0)), I);
  auto Select = [&](int64_t Member, State &&Part) {
    std::optional<uint32_t> Index = decode(Atom::Field, Member);
    if (Index && *Index < W.P.Fields.size()) {
      FieldId F(*Index);
      request(Part, Base, W.P[F].Owner, W.P[F].Name, I);
      write(Part, I.Dest, addressOf(Part, Base.Obj, F, I));
    } else {
      Mem.escape(Part, Base);
      write(
          Part, I.Dest,
          opaque(Part, I,
                 I.Type.Kind == Sort::Object ? I.Type : ValueType::pointer()));
    }
    Forks.push_back(std::move(Part));
  };
  if (!enumerate(S, read(S, I.arg(1)), FewCases, nullptr, Select))
    Select(0, std::move(S));
}

/// A byte may be stored as one character type, and read as another.
Value Executor::asReadBy(const State &S, const Instr &Load, Value V) {
  bool Fits = Load.Type.Kind != Sort::Int || Load.Type.Bits != 8 ||
              V.isPointer() ||
              IntSet::of(Load.Type).includes(Symbols.range(S, V));
  return Fits ? V : Symbols.convert(S, V, Load.Type);
}

bool Executor::runAccess(State &S, const Instr &I, States &Forks) {
  if (std::optional<StringRef> Text = Symbols.textOf(read(S, I.arg(0)));
      Text && I.Op == Opcode::Load && I.Type.Bits == 8) {
    write(S, I.Dest,
          Value::constant(wrap(Text->empty() ? 0 : Text->front(), I.Type)));
    return true;
  }
  // A library writes through an optional argument only if it is given one.
  if (I.Op == Opcode::Store && explores() && read(S, I.arg(0)).isNull())
    return true;
  Value Address = dereference(S, read(S, I.arg(0)), I);
  auto Access = [&](State &Part) {
    if (I.Op == Opcode::Load)
      write(Part, I.Dest, asReadBy(Part, I, Mem.load(Part, Address, I)));
    else
      Mem.store(Part, Address, traced(Part, read(Part, I.arg(1)), &I), I.Type);
  };
  bool HoldsPointers = I.Type.Kind != Sort::Int || I.Op == Opcode::Load;
  bool IsTable = S[Address.Obj].Frozen;
  if ((Asked.Thorough || IsTable) && HoldsPointers && Address.Sym &&
      S[Address.Obj].Fresh &&
      Symbols.assume(S, Address.index(), {0, INT64_MAX}, nullptr) &&
      enumerate(S, Address.index(), IsTable ? TableCases : FewCases, &I.Loc,
                [&](int64_t, State &&Part) {
                  Access(Part);
                  Forks.push_back(std::move(Part));
                }))
    return false;
  Access(S);
  return true;
}

std::pair<ObjId, Value> Executor::position(const State &S, Value V) const {
  if (!V.isPointer() || V.Field)
    return {};
  const Object &Obj = S[V.Obj];
  if (!Obj.Type.Bound)
    return {V.Obj, V.index()};
  if (!Obj.Parent || !Obj.InParent.isElement())
    return {};
  int64_t Key = Obj.InParent.Key;
  return {Obj.Parent, Obj.InParent.Is == Slot::Index
                          ? Value::constant(Key)
                          : Value::variable(SymId(Key))};
}

bool Executor::runOffset(State &S, const Instr &I, States &Forks) {
  Value From = read(S, I.arg(0));
  Value By = Symbols.simplify(S, read(S, I.arg(1)));
  bool OfObjects = I.Type.Kind == Sort::Object;
  if ((By.isNull() && (I.Op == Opcode::Offset || !OfObjects)) ||
      (From.isNull() && explores())) {
    write(S, I.Dest, From);
    return true;
  }
  if (std::optional<Value> Later = Symbols.advance(From, By)) {
    write(S, I.Dest, *Later);
    return true;
  }
  if (OfObjects && I.Op == Opcode::Offset && From.isPointer() &&
      S[From.Obj].InParent.isElement() && S[From.Obj].Parent &&
      S[From.Obj].Type.Created && !S[From.Obj].Type.Stage &&
      S[From.Obj].Type.Bound != I.Type.Class) {
    Arrivals[arrive(S, I, From)].UsedClass = I.Type.Class;
    Mem.escape(S, From);
    write(S, I.Dest, opaque(S, I, I.Type));
    return true;
  }
  if (OfObjects && I.Op == Opcode::Offset && From.isPointer() &&
      !S[From.Obj].Parent && S[From.Obj].Type.Bound) {
    // The object turns out to be one of an array.
    ObjId Array = Mem.freshId();
    Object &Whole = S.edit(Array);
    Object &First = S.edit(From.Obj);
    Whole.Type.From = First.Type.From;
    Whole.Escaped = true;
    Whole.Born = Array.Index;
    Whole.put({Slot::Index, 0}, Value::pointer(From.Obj), /*IsPart=*/true);
    First.Parent = Array;
    First.InParent = {Slot::Index, 0};
    Mem.escape(S, From);
  }
  auto [Array, Index] =
      I.Op == Opcode::Element && From.isPointer() && !From.Field
          ? std::pair(From.Obj, From.index())
          : position(S, From);
  if (!Array || By.isPointer()) {
    Mem.escape(S, From);
    write(S, I.Dest, opaque(S, I, OfObjects ? I.Type : ValueType::pointer()));
    return true;
  }
  Index =
      Index.isNull()
          ? By
          : Symbols.simplify(S, Symbols.binary(S, BinaryOp::Add, Index, By,
                                               ValueType::integer(64, true)));
  auto Point = [&, Array = Array](State &Part, Value At) {
    Value V = Value::pointer(
        OfObjects ? Mem.part(Part, Array, Slot::at(At), I.Type.Class, &I)
                  : Array);
    if (!OfObjects) {
      V.Sym = At.Sym;
      V.N = At.N;
    }
    // Nothing may be added to null.
    V.NonNull = From.NonNull;
    write(Part, I.Dest, V);
  };
  bool IsTable = S[Array].Frozen;
  if (Index.Sym && S[Array].Fresh &&
      (IsTable || (OfObjects && Asked.Thorough)) &&
      enumerate(S, Index, IsTable ? TableCases : FewCases, &I.Loc,
                [&](int64_t N, State &&Part) {
                  Point(Part, Value::constant(N));
                  Forks.push_back(std::move(Part));
                }))
    return false;
  Point(S, Index);
  return true;
}

Value Executor::place(State &S, const Instr &I) {
  Value Storage = dereference(S, read(S, I.arg(0)), I);
  if (!I.classRef())
    return Storage;
  bool IsObject = !Storage.Field && S[Storage.Obj].Type.Bound;
  // Storage of which nothing is known may be that of any object.
  bool MayBeAny = isUntyped(S[Storage.Obj]);
  if (S[Storage.Obj].Escaped && (IsObject || MayBeAny)) {
    Effects Rewrites;
    for (FieldId F : fieldsWithin(W.P, W.H, I.classRef()))
      Rewrites.Fields.set(F.Index);
    Mem.havoc(S, Rewrites);
  }
  if (IsObject) {
    Storage.View = {};
    return Storage;
  }
  // Its bytes are now those of the new object.
  if (!Storage.Field)
    Mem.forgetElements(S, Storage.Obj);
  Slot Where{Slot::Resident, Storage.N};
  bool IsExact = !Storage.Sym && !Storage.Field;
  Mem.evict(S, [&](ObjId Other) {
    return Other == Storage.Obj ? !IsExact
                                : Mem.mayAlias(S, Storage.Obj, Other);
  });
  if (const Cell *Old = IsExact ? S[Storage.Obj].find(Where) : nullptr)
    return Old->Held;
  ObjId O = Mem.allocate(S, I.classRef(),
                         {.Is = Origin::Created,
                          .At = &I,
                          .Index = I.Ref,
                          .In = context(),
                          .When = S.Path});
  if (IsExact) {
    S.edit(Storage.Obj).put(Where, Value::pointer(O), /*IsPart=*/true);
    S.edit(O).Parent = Storage.Obj;
    S.edit(O).InParent = Where;
  }
  if (!IsExact || S[Storage.Obj].Escaped) {
    // A pointer to the storage's last object now points to this one.
    S.edit(O).Born = 0;
    Mem.escape(S, Value::pointer(O));
  }
  return Value::pointer(O);
}

void Executor::runLifetime(State &S, const Instr &I) {
  Origin Here{.Is = Origin::Created,
              .At = &I,
              .Index = I.Ref,
              .In = context(),
              .When = S.Path};
  if (I.Op == Opcode::Alloc)
    return write(S, I.Dest,
                 Value::pointer(Mem.allocate(S, I.classRef(), Here)));
  if (I.Op == Opcode::Place)
    return write(S, I.Dest, place(S, I));
  ObjId O = dereference(S, read(S, I.arg(0)), I).Obj;
  if (I.Op == Opcode::Begin && I.classRef())
    return Mem.begin(S, O, I.classRef(), Here);
  if (I.Op == Opcode::Become && Top->Body.What == Function::Kind::Destructor) {
    if (S[O].Escaped && S[O].Type.Classes != W.H.only(I.classRef()))
      Mem.forgetAliases(S, O);
  } else if (const Origin &From = Past[S[O].Type.From]; S[O].Type.Stage) {
    ClassId Next = I.Op == Opcode::Become       ? I.classRef()
                   : From.Is == Origin::Created ? ClassId(From.Index)
                                                : ClassId();
    if (Next)
      Mem.advanceAliases(S, O, Next);
  }
  Object &Obj = S.edit(O);
  if (I.Op == Opcode::Become) {
    S.MayHaveStages = true;
    if (!Obj.Type.Created)
      Obj.Type.From = Past.Origins.add(
          {.Is = Origin::Created, .In = context(), .When = S.Path});
    Obj.Type = {.Classes = W.H.only(I.classRef()),
                .Bound = I.classRef(),
                .Created = true,
                .Stage = Top->Id,
                .From = Obj.Type.From};
    // Whoever knew the finished object, or knows a global's name, still does.
    Obj.Revealed |= Obj.Escaped &&
                    (!Obj.Unfinished || !Obj.Fresh || Mem.isGlobal(S.root(O)));
    ++Obj.Life;
  } else if (I.Op == Opcode::Built) {
    Obj.Unfinished = false;
    Obj.Type.Stage = {};
    // A derived constructor that was not inlined has not said so itself.
    if (const Origin &From = Past[Obj.Type.From];
        From.Is == Origin::Created && From.Index != ClassId::None) {
      Obj.Type.Bound = ClassId(From.Index);
      Obj.Type.Classes = W.H.only(Obj.Type.Bound);
    }
  }
}

} // namespace fjcheck
