//===- Uses.cpp - Where each entity is used -------------------------------===//

#include "Infer/Program/Uses.h"
#include "Core/Definitions.h"
#include "Infer/Program/Addresses.h"
#include "Support/Debug.h"
#include "llvm/ADT/MapVector.h"

#define DEBUG_TYPE "fjcheck-writes"

using namespace llvm;

namespace fjcheck {

/// The class of the objects that lie in \p F, and are not just pointed to.
static ClassId classWithin(const Field &F) {
  bool HoldsObjects = F.Holds == Field::Shape::Object ||
                      (F.Holds == Field::Shape::Array && F.Type.NonNull);
  return HoldsObjects ? F.Type.Class : ClassId();
}

bool isImmutableIn(const Program &P, Hierarchy &H, FieldId F, ClassId C) {
  return P[F].Const && P[C].NeedsConstructor && H.derives(C, P[F].Owner);
}

std::vector<FieldId> fieldsWithin(const Program &P, Hierarchy &H, ClassId C) {
  std::vector<FieldId> Result;
  SetVector<ClassId> Parts;
  Parts.insert(H.ancestors(C).begin(), H.ancestors(C).end());
  for (size_t I = 0; I != Parts.size(); ++I)
    for (FieldId F : P[Parts[I]].Fields) {
      Result.push_back(F);
      if (ClassId Inner = classWithin(P[F]))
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
    using enum Opcode;
    Own.OnlyForwards =
        F.Blocks.size() == 1 && F.What <= Function::Kind::Method &&
        !Own.Calls.empty() &&
        all_of(F.Blocks.front().Instrs, [](const Instr &I) {
          return is_contained({Copy, Upcast, Const, Convert, Binary, Call},
                              I.Op);
        });
    for (const auto &[Object, C] : Creations)
      recordCreation(C);
    for (const Instr *Cast : RawCasts)
      recordRawStorage(*Cast);
    if (F.CalledByLibrary)
      for (const Parameter &Param : F.Params)
        share(Param.Type.Class);
  }

private:
  struct Creation {
    ClassId Class;
    unsigned Begins = 0, Constructions = 0;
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
    U.Fields[Id.Index].Mutated |= P[Id].Owner
                                      ? F.What != Function::Kind::GlobalInit
                                      : P[Id].Initializer != this->Id;
  }

  void noteReader(FieldId Read) {
    auto &Readers = U.Fields[Read.Index].Readers;
    if (Readers.empty() || Readers.back() != Id)
      Readers.push_back(Id);
  }

  void noteEscape(ClassId C) {
    share(C);
    if (C)
      U.Classes[C.Index].Escapes = true;
  }

  void share(ClassId C) {
    if (C)
      U.Shared.insert(C);
  }

  /// The object that \p R points to or into.
  RegId wholeOf(RegId R) const {
    using enum Opcode;
    const Instr *I = Defs.of(R = Defs.source(R));
    return I && I->arg(0) &&
                   is_contained({Member, FieldAddress, Element, Erase}, I->Op)
               ? wholeOf(I->arg(0))
               : R;
  }

  /// Whether \p R is a global, or a part of one.
  bool isInGlobal(RegId R) const {
    const Instr *I = Defs.of(Defs.source(R));
    if (!I ||
        !is_contained({Opcode::Member, Opcode::Element, Opcode::Offset}, I->Op))
      return false;
    return I->Args.empty() || isInGlobal(I->arg(0));
  }

  void noteMemberPointer(ClassId Owner) {
    U.NamesDerivedMembers |= Owner && !P[Owner].Bases.empty();
  }

  void scanStore(const Instr &I) {
    FieldUses &Field = U.Fields[I.Ref];
    noteWrite(I.field());
    RegId Target = P[I.field()].Owner ? I.arg(0) : RegId();
    bool ToThis = isHalfBuiltThis(Target);
    Field.Computed |= !ToThis && isComputed(I.Args.back());
    (ToThis ? Field.StoresToThis : Field.Stores).push_back({Id, &I});
    // Nobody can have read the fields of a new object.
    const Instr *Base = Defs.of(Defs.source(Target));
    bool IsNew = (ToThis && F.What == Function::Kind::Constructor) ||
                 (Base && Base->Op == Opcode::Alloc);
    if (!IsNew)
      Own.Writes.push_back(I.field());
  }

  void scanIndirectStore(const Instr &I) {
    if (I.Op == Opcode::Store && I.Type.Kind > Sort::Int &&
        !is_contained(Own.StoredPointers, I.Type))
      Own.StoredPointers.push_back(I.Type);
    const Instr *Base = Defs.of(Defs.source(I.arg(0)));
    if (Base && Base->Op == Opcode::Alloc)
      return;
    Own.WritesInts |= I.Type.Kind == Sort::Int || I.Op == Opcode::Fill;
    Own.WritesPointers |=
        I.Type.Kind != Sort::Int || I.Op == Opcode::Fill || I.Type.Bits == 8;
  }

  void scanConstruction(const Instr &I) {
    ClassId Owner = P[I.function()].Owner;
    if (any_of(drop_begin(I.Args, !I.Args.empty()), [&](RegId Arg) {
          return Arg && wholeOf(Arg) == wholeOf(I.arg(0));
        }))
      U.noteNamedEarly(H, Owner);
    auto *It = Creations.find(Defs.source(I.arg(0)));
    if (It != Creations.end() && It->second.Class == Owner)
      ++It->second.Constructions;
  }

  void scanCall(const Instr &I) {
    const Function &Callee = P[I.function()];
    if (Callee.What == Function::Kind::Constructor)
      scanConstruction(I);
    if (Callee.hasBody() || Callee.Pure)
      return;
    U.CallsUnseenCode |= !Callee.InSystemHeader;
    if (Callee.InSystemHeader)
      share(Callee.Result.Class);
    for (const Parameter &Param : Callee.Params) {
      U.HandsOutPointers |=
          !Callee.InSystemHeader && Param.Type.Kind > Sort::Int;
      if (Param.Type.Class)
        U.Classes[Param.Type.Class.Index].HandedOut = true;
    }
  }

  void scanPlace(const Instr &I) {
    if (!I.classRef())
      return;
    U.Erased.insert(I.classRef());
    PlacedIn.insert(Defs.source(I.arg(0)));
    for (FieldId Member : fieldsWithin(P, H, I.classRef())) {
      Own.Writes.push_back(Member);
      U.Fields[Member.Index].Rebuilt = true;
    }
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
    // An element needs no Begin if no constructor has to run.
    U.Classes[C.Index].Created |= I.Op == Opcode::Element && !P[C].Abstract;
    noteMaker(C);
    if (I.Op == Opcode::Offset && H.descendants(C).size() > 1 &&
        !is_contained(Own.StepsOver, C))
      Own.StepsOver.push_back(C);
  }

  void scan(const Instr &I) {
    using enum Opcode;
    switch (I.Op) {
    case LoadField:
      return noteReader(I.field());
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
      U.Fields[I.Ref].PointedTo = true;
      [[fallthrough]];
    case FieldAddress:
      noteReader(I.field());
      U.Fields[I.Ref].AddressRead = true;
      // Whether an address is written through is for followAddresses to say.
      if (I.Flags & ReadOnly ||
          (I.Op == FieldAddress && I.Type.Kind == Sort::Pointer))
        return;
      U.Fields[I.Ref].AddressTaken = true;
      return noteWrite(I.field());
    case Clobber:
      Own.WritesBytes = true;
      noteEscape(I.classRef());
      LLVM_DEBUG(if (I.classRef()) dbgs()
                 << P.name(I.classRef()) << ": clobbered in "
                 << P.qualifiedName(Id) << '\n');
      if (I.classRef())
        for (Sort Kind : {Sort::Int, Sort::Pointer})
          U.noteOverwritten(P, H, I.classRef(), Kind);
      if (const Instr *Address = Defs.of(Defs.source(I.arg(0)));
          Address && Address->Op == FieldAddress)
        U.Fields[Address->Ref].Clobbered = U.Fields[Address->Ref].Mutated =
            true;
      return;
    case Escape:
      return noteEscape(I.classRef());
    case Alloc:
      if (I.classRef())
        ++U.Classes[I.Ref].Allocations;
      Own.HasOpaque |= !(I.Flags & OnStack);
      return;
    case Unseen:
      (I.Imm == LibraryOnly ? Own.CallsLibrary : Own.CallsUnseen) = true;
      share(I.Type.Class);
      Own.HasOpaque = true;
      Own.Throws |= (I.Flags & MayThrow) != 0;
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
        if (const Instr *Global = Defs.of(Defs.source(I.arg(0)));
            Global && Global->Op == Member && Global->Args.empty() &&
            F.What != Function::Kind::GlobalInit)
          U.Fields[Global->Ref].Begun = true;
        // A global has cells before its constructor runs.
        if (isInGlobal(I.arg(0)))
          append_range(Own.Writes, fieldsWithin(P, H, I.classRef()));
      }
      return;
    case Offset:
    case Element:
      return scanElement(I);
    case Erase:
      if (I.classRef())
        U.Erased.insert(I.classRef());
      return;
    case Become:
      U.Classes[I.Ref].IsStage = Own.ChangesClass = true;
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
      return Own.Calls.push_back(&I);
    case Invoke:
      if (const Instr *Load = Defs.of(Defs.source(I.arg(0)));
          Load && Load->Op == LoadField)
        U.Fields[Load->Ref].Invoked = true;
      return Own.Calls.push_back(&I);
    case Cast:
      if (I.Imm && I.Type.Class)
        RawCasts.push_back(&I);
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

  void recordRawStorage(const Instr &Cast) {
    if (Cast.Imm != static_cast<int64_t>(RawStorage::CopiedBuffer))
      U.noteRawObject(Cast.Type.Class);
    if (any_of(PlacedIn, [&](RegId R) { return Defs.of(R) == &Cast; }))
      U.BuiltAnew.insert(&Cast);
  }

  void recordCreation(const Creation &C) {
    ClassUses &Class = U.Classes[C.Class.Index];
    Class.Created = true;
    noteMaker(C.Class);
    Class.CreatedWithoutConstructor |= C.Constructions < C.Begins;
  }

  Uses &U;
  const Program &P;
  Hierarchy &H;
  FunctionId Id;
  const Function &F;
  FunctionUses &Own;
  Definitions Defs;
  MapVector<RegId, Creation> Creations;
  SmallVector<const Instr *> RawCasts;
  SmallDenseSet<RegId> PlacedIn;
};

/// A write through a pointer to a base, or to the header that a plain structure
/// starts with, may go on into the rest of the object.
void Uses::noteOverwritten(const Program &P, Hierarchy &H, ClassId C,
                           Sort Kind) {
  for (ClassId Whole : H.descendants(C)) {
    if (!Overwritten.insert({Whole, Kind}).second)
      continue;
    for (ClassId Outer : Headed.lookup(Whole))
      noteOverwritten(P, H, Outer, Kind);
    Classes[Whole.Index].LosesTags |= Kind == Sort::Int;
    for (FieldId F : fieldsWithin(P, H, Whole)) {
      Fields[F.Index].Clobbered |=
          !isImmutableIn(P, H, F, Whole) &&
          (P[F].Type.Kind == Sort::Int) == (Kind == Sort::Int);
      if (ClassId Part = classWithin(P[F]))
        Classes[Part.Index].LosesTags |= Kind == Sort::Int;
    }
  }
}

/// A library knows the fields of its own classes, and follows them.
BitVector Uses::findFieldsInLibraryHands(const Program &P, Hierarchy &H) {
  BitVector Result(P.Fields.size());
  for (FieldId F : P.Fields.ids())
    if (!P[F].Owner && P[F].InSystemHeader && !P[F].Initializer) {
      Result.set(F.Index);
      if (P[F].Type.Class)
        Shared.insert(P[F].Type.Class);
    }
  for (size_t I = 0; I != Shared.size(); ++I)
    for (ClassId C : H.ancestors(Shared[I]))
      if (P[C].InSystemHeader && P[C].Loc)
        for (FieldId F : P[C].Fields) {
          Result.set(F.Index);
          if (P[F].Type.Class)
            Shared.insert(P[F].Type.Class);
        }
  for (unsigned F : Result.set_bits())
    Fields[F].InLibraryHands = true;
  return Result;
}

void Uses::noteAddressFates(const Program &P, Hierarchy &H) {
  AddressFates Fates = followAddresses(P, H, findFieldsInLibraryHands(P, H));
  for (auto [C, Kind] : Fates.Overwritten)
    noteOverwritten(P, H, C, Kind);
  for (auto [Cast, Kind] : Fates.Forged)
    if (ClassId C = Cast->Type.Class; C && !BuiltAnew.contains(Cast)) {
      LLVM_DEBUG(dbgs() << P.name(C) << ": may be made of bytes\n");
      noteRawObject(C);
      noteOverwritten(P, H, C, Kind);
    }
  for (ClassId C : Fates.Reused)
    for (ClassId Whole : H.descendants(C))
      Classes[Whole.Index].Reused = true;
  for (FieldId F : Fates.Lent)
    Fields[F.Index].Lent = true;
  for (FieldId F : Fates.Written)
    Fields[F.Index].AddressTaken = Fields[F.Index].Mutated = true;
  for (FunctionId F : Fates.Leaked) {
    Functions[F.Index].Leaked = true;
    for (const Parameter &Param : P[F].Params)
      if (Param.Type.Class)
        Shared.insert(Param.Type.Class);
  }
  // What a callback is given is the library's too.
  if (!Fates.Leaked.empty())
    findFieldsInLibraryHands(P, H);
}

void Uses::noteNamedEarly(Hierarchy &H, ClassId C) {
  for (ClassId Base : H.ancestors(C))
    Classes[Base.Index].NamedEarly = true;
}

/// The members of an object that needs no constructor get no Begin.
void Uses::noteMembersCreated(const Program &P, Hierarchy &H) {
  for (ClassId C : P.Classes.ids()) {
    if (!Classes[C.Index].Created && !P[C].Constructible)
      continue;
    for (FieldId F : fieldsWithin(P, H, C))
      if (ClassId Part = classWithin(P[F]);
          Part && !P[F].InSystemHeader && !P[Part].Constructible)
        Classes[Part.Index].Created = true;
  }
}

/// Arithmetic may lead to an object from any member, and a `void *` from the
/// first.
void Uses::noteOwnersRecovered(const Program &P, Hierarchy &H) {
  DenseSet<std::pair<ClassId, unsigned>> Seen;
  for (auto [F, Cast] : Casts) {
    const Site *Where = siteOf(P, F, *Cast);
    ClassId To = Cast->Type.Class;
    if (!To || Cast->Imm || (Where && Where->From))
      continue;
    bool FromFirst = Where && Where->Operand != Site::Source::Integer &&
                     Where->Operand != Site::Source::Address;
    if (!Seen.insert({To, FromFirst}).second)
      continue;
    for (ClassId C : H.ancestors(To))
      if (!FromFirst || (P[C].Bases.empty() && P[C].Methods.empty()))
        for (FieldId Member :
             ArrayRef(P[C].Fields)
                 .take_front(FromFirst ? 1 : P[C].Fields.size()))
          Fields[Member.Index].LeadsToOwner = true;
  }
}

Uses::Uses(const Program &P, Hierarchy &H)
    : Fields(P.Fields.size()), Classes(P.Classes.size()),
      Functions(P.Functions.size()) {
  for (const Field &F : P.Fields) {
    ClassId Part = classWithin(F);
    if (!Part || F.InSystemHeader)
      continue;
    noteNamedEarly(H, Part);
    if (const Class *Outer = F.Owner ? &P[F.Owner] : nullptr;
        Outer && !Outer->Fields.empty() && &P[Outer->Fields.front()] == &F &&
        Outer->Bases.empty() && Outer->Methods.empty() &&
        !P[Part].InSystemHeader)
      Headed[Part].push_back(F.Owner);
  }
  for (FunctionId F : P.Functions.ids())
    Scanner(*this, P, H, F).run();
  noteAddressFates(P, H);
  noteOwnersRecovered(P, H);
  noteMembersCreated(P, H);
}

} // namespace fjcheck

#undef DEBUG_TYPE
