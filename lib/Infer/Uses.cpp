//===- Uses.cpp - Where each entity is used -------------------------------===//

#include "Infer/Uses.h"
#include "Infer/ByteWrites.h"
#include "Infer/Definitions.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;

namespace fjcheck {

std::vector<FieldId> fieldsWithin(const Program &P, Hierarchy &H, ClassId C) {
  std::vector<FieldId> Result;
  SetVector<ClassId> Parts;
  Parts.insert(H.ancestors(C).begin(), H.ancestors(C).end());
  for (size_t I = 0; I != Parts.size(); ++I)
    for (FieldId F : P[Parts[I]].Fields) {
      Result.push_back(F);
      if (ClassId Inner = P[F].Type.Class;
          Inner && P[F].Holds != Field::Shape::Scalar)
        for (ClassId Base : H.ancestors(Inner))
          Parts.insert(Base);
    }
  return Result;
}

/// Records the uses in one function.
class Uses::Scanner {
public:
  Scanner(Uses &U, const Program &P, Hierarchy &H, FunctionId Id)
      : U(U), P(P), H(H), Id(Id), F(P[Id]), Own(U.Functions[Id.Index]),
        Defs(F) {}

  void run() {
    for (const Block &B : F.Blocks) {
      for (const Instr &I : B.Instrs)
        scan(I);
      Own.Size += B.Instrs.size() + 1;
      Own.Throws |= B.End.Kind == ExitKind::Throw;
      Own.HasOpaque |=
          !B.End.Value &&
          (B.End.Targets.size() > 1 ||
           (B.End.Kind == ExitKind::Return && F.Result.Kind != Sort::None));
    }
    for (const auto &[Object, C] : Creations)
      recordCreation(C);
  }

private:
  struct Creation {
    ClassId Class;
    SmallVector<FunctionId, 1> Constructors;
    SmallVector<const Instr *, 1> Builts;
    unsigned Begins = 0;
  };

  bool isHalfBuiltThis(RegId R) const {
    return (F.What == Function::Kind::Constructor ||
            F.What == Function::Kind::Destructor) &&
           Defs.source(R) == RegId(0);
  }

  bool isComputed(RegId R) const {
    const Instr *I = Defs.of(Defs.source(R));
    if (I && I->Op == Opcode::Convert)
      I = Defs.of(Defs.source(I->arg(0)));
    return I && I->Op == Opcode::Binary &&
           static_cast<BinaryOp>(I->Imm) <= BinaryOp::Rem;
  }

  void noteWrite(FieldId Id) {
    U.Fields[Id.Index].Mutated |= P[Id].Initializer != this->Id;
  }

  void noteMemberPointer(ClassId Owner) {
    U.NamesDerivedMembers |= Owner && !P[Owner].Bases.empty();
  }

  void scanStore(const Instr &I) {
    FieldUses &Field = U.Fields[I.Ref];
    noteWrite(I.field());
    Field.Computed |= isComputed(I.Args.back());
    RegId Target = P[I.field()].Owner ? I.arg(0) : RegId();
    bool ToThis = isHalfBuiltThis(Target);
    (ToThis ? Field.StoresToThis : Field.Stores).push_back({Id, &I});
    // Nobody can have read the fields of a new object.
    const Instr *Base = Defs.of(Defs.source(Target));
    bool IsNew = (ToThis && F.What == Function::Kind::Constructor) ||
                 (Base && Base->Op == Opcode::Alloc);
    if (!IsNew)
      Own.Writes.push_back(I.field());
  }

  void scanIndirectStore(const Instr &I) {
    const Instr *Base = Defs.of(Defs.source(I.arg(0)));
    if (Base && Base->Op == Opcode::Alloc)
      return;
    Own.WritesInts |= I.Type.Kind == Sort::Int || I.Op == Opcode::Fill;
    Own.WritesPointers |= I.Type.Kind != Sort::Int || I.Op == Opcode::Fill;
  }

  void scanCall(const Instr &I) {
    const Function &Callee = P[I.function()];
    if (Callee.What == Function::Kind::Constructor)
      if (auto *It = Creations.find(Defs.source(I.arg(0)));
          It != Creations.end() && It->second.Class == Callee.Owner)
        It->second.Constructors.push_back(I.function());
    if (Callee.hasBody() || Callee.Pure)
      return;
    U.CallsUnseenCode |= !Callee.InLibrary;
    for (const Parameter &Param : Callee.Params) {
      U.HandsOutPointers |= Param.Type.Kind > Sort::Int;
      if (Param.Type.Class)
        U.Classes[Param.Type.Class.Index].HandedOut = true;
    }
  }

  void scanPlace(const Instr &I) {
    if (!I.classRef())
      return;
    U.Erased.insert(I.classRef());
    append_range(Own.Writes, fieldsWithin(P, H, I.classRef()));
    Own.Places = true;
    Own.Replaces |= I.Imm != 0;
    if (I.Imm)
      for (ClassId Base : H.ancestors(I.classRef()))
        U.Classes[Base.Index].Replaced = true;
  }

  void noteMaker(ClassId C) {
    auto &Makers = U.Classes[C.Index].Makers;
    if (Makers.empty() || Makers.back() != Id)
      Makers.push_back(Id);
  }

  void scanElement(const Instr &I) {
    ClassId C = I.Type.Class;
    if (!C)
      return;
    U.Classes[C.Index].InArray = true;
    noteMaker(C);
    if (I.Op == Opcode::Offset && H.descendants(C).size() > 1 &&
        !is_contained(Own.StepsOver, C))
      Own.StepsOver.push_back(C);
  }

  void scan(const Instr &I) {
    using enum Opcode;
    switch (I.Op) {
    case StoreField:
      return scanStore(I);
    case Store:
    case Fill:
      return scanIndirectStore(I);
    case Member:
      U.Fields[I.Ref].Members.push_back({Id, &I});
      if (I.Type.Class)
        noteMaker(I.Type.Class);
      if (!(I.Flags & ReadOnly))
        noteWrite(I.field());
      return;
    case FieldRef:
      noteMemberPointer(P[I.field()].Owner);
      [[fallthrough]];
    case FieldAddress:
      U.Fields[I.Ref].AddressRead = true;
      if (I.Flags & ReadOnly)
        return;
      U.Fields[I.Ref].AddressTaken = true;
      return noteWrite(I.field());
    case Clobber:
      Own.WritesBytes = true;
      U.CastsAwayConst |= I.Imm != 0;
      if (I.classRef())
        for (Sort Kind : {Sort::Int, Sort::Pointer})
          U.noteOverwritten(P, H, I.classRef(), Kind);
      if (const Instr *Address = Defs.of(Defs.source(I.arg(0)));
          Address && Address->Op == FieldAddress)
        U.Fields[Address->Ref].Clobbered = U.Fields[Address->Ref].Mutated =
            true;
      return;
    case Opaque:
      Own.HasOpaque = true;
      Own.Throws |= (I.Flags & MayThrow) != 0;
      return;
    case Copy:
    case Convert:
    case Binary:
      Own.HasOpaque |= is_contained(I.Args, RegId());
      return;
    case Opcode::Place:
      return scanPlace(I);
    case Begin:
      if (I.classRef()) {
        Creation &C = Creations[Defs.source(I.arg(0))];
        if (C.Class != I.classRef() && C.Class)
          recordCreation(std::exchange(C, {}));
        C.Class = I.classRef();
        ++C.Begins;
      }
      return;
    case Built:
      if (auto *It = Creations.find(Defs.source(I.arg(0)));
          It != Creations.end())
        It->second.Builts.push_back(&I);
      return;
    case Offset:
    case Element:
      return scanElement(I);
    case Erase:
      if (I.classRef())
        U.Erased.insert(I.classRef());
      return;
    case Become:
      U.Classes[I.Ref].IsStage = true;
      return;
    case Select:
      Own.Selects = true;
      return;
    case FunctionRef:
      for (const Parameter &Param : P[I.function()].Params)
        noteMemberPointer(Param.Type.Class);
      U.Functions[I.Ref].AddressTaken = true;
      return;
    case SelectorRef:
      noteMemberPointer(P[I.selector()].Owner);
      for (FunctionId Target : H.implementations(I.selector()))
        U.Functions[Target.Index].AddressTaken = true;
      return;
    case Call:
      scanCall(I);
      [[fallthrough]];
    case Send:
    case Invoke:
      return Own.Calls.push_back(&I);
    case Cast:
      if (I.Imm && I.Type.Class)
        U.Classes[I.Type.Class.Index].Created =
            U.Classes[I.Type.Class.Index].CreatedWithoutConstructor = true;
      U.Casts.push_back({Id, &I});
      [[fallthrough]];
    case DynamicCast:
    case Fault:
      if (I.site())
        Own.Sites.push_back(&I);
      return;
    default:
      return;
    }
  }

  void recordCreation(const Creation &C) {
    ClassUses &Class = U.Classes[C.Class.Index];
    Class.Created = true;
    noteMaker(C.Class);
    Class.CreatedWithoutConstructor |= C.Constructors.size() < C.Begins;
    for (FunctionId Constructor : C.Constructors) {
      if (C.Builts.empty())
        Class.Constructions.push_back({Constructor, {Id, nullptr}});
      for (const Instr *Built : C.Builts)
        Class.Constructions.push_back({Constructor, {Id, Built}});
    }
  }

  Uses &U;
  const Program &P;
  Hierarchy &H;
  FunctionId Id;
  const Function &F;
  FunctionUses &Own;
  Definitions Defs;
  MapVector<RegId, Creation> Creations;
};

void Uses::noteOverwritten(const Program &P, Hierarchy &H, ClassId C,
                           Sort Kind) {
  Classes[C.Index].LosesTags |= Kind == Sort::Int;
  for (FieldId F : fieldsWithin(P, H, C)) {
    Fields[F.Index].Clobbered |=
        (P[F].Type.Kind == Sort::Int) == (Kind == Sort::Int);
    if (ClassId Part = P[F].Type.Class;
        Part && P[F].Holds != Field::Shape::Scalar)
      Classes[Part.Index].LosesTags |= Kind == Sort::Int;
  }
}

Uses::Uses(const Program &P, Hierarchy &H)
    : Fields(P.Fields.size()), Classes(P.Classes.size()),
      Functions(P.Functions.size()) {
  for (FunctionId F : P.Functions.ids()) {
    Scanner(*this, P, H, F).run();
    Size += Functions[F.Index].Size;
  }
  if (!Casts.empty() && !Erased.empty())
    for (auto [C, Kind] : findByteWrites(P, H))
      noteOverwritten(P, H, C, Kind);
  if (CastsAwayConst)
    for (FieldUses &Field : Fields) {
      Field.AddressTaken |= Field.AddressRead;
      Field.Mutated |= Field.AddressRead;
    }
}

} // namespace fjcheck
