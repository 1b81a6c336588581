//===- Memory.cpp - Loads, stores and addresses ---------------------------===//

#include "Lower/Body/Memory.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Body/Overlays.h"
#include "Lower/Decls/Classes.h"
#include "Lower/Decls/Globals.h"
#include "Lower/Decls/Types.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Decls/Worklist.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/ElementLayout.h"
#include "Lower/Library/Models/Library.h"

using namespace clang;

namespace fjcheck::lowering {

using Kind = LValue::Kind;

static SmallVector<RegId, 2> operands(const LValue &Field,
                                      ArrayRef<RegId> More = {}) {
  SmallVector<RegId, 2> Args;
  if (Field.Base)
    Args.push_back(Field.Base);
  llvm::append_range(Args, More);
  return Args;
}

static RegId loadPlain(Emitter &Out, const LValue &From, ValueType Type) {
  switch (From.Where) {
  case Kind::Variable:
    return Out.readVariable(From.Base);
  case Kind::Field:
    return Out.compute(Opcode::LoadField, Type, operands(From), From.Field);
  case Kind::Address:
    return Out.compute(Opcode::Load, Type, From.Base);
  default:
    return Out.opaque(Type, From.Reason ? From.Reason : "array");
  }
}

RegId loadFrom(Emitter &Out, const LValue &From) {
  if (isAggregate(Out.U, From.Type) || From.Type->isFunctionType())
    return addressOf(Out, From);
  ValueType Type = valueTypeOf(Out.U, From.Type);
  if (From.Where == Kind::Value || (From.Where == Kind::Unknown && From.Base))
    return From.Base;
  if (Type.Kind == Sort::None)
    return {};
  SourceScope Where(Out, From.Source);
  bool IsVolatileNumber =
      From.Type.isVolatileQualified() && Type.Kind == Sort::Int;
  if (IsVolatileNumber && From.Where != Kind::Variable)
    return Out.opaque(Type, "volatile", IsInput);
  RegId Value = loadPlain(Out, From, Type);
  // A local is no device register, but a signal handler may have its address.
  if (IsVolatileNumber) {
    RegId Read = Out.newRegister();
    Out.assign(Read, Type, Value);
    Out.ifThen(Out.opaque(ValueType::boolean(), "volatile", Seldom),
               [&] { Out.assign(Read, Type, Out.opaque(Type, "volatile")); });
    return Read;
  }
  if (From.Type.isVolatileQualified())
    return Out.derived(Type, "volatile", Value);
  return From.Reason && From.Where != Kind::Unknown
             ? Out.derived(Type, From.Reason, Value)
             : Value;
}

void storeTo(Emitter &Out, const LValue &To, RegId Value, bool Initializes) {
  ValueType Type = valueTypeOf(Out.U, To.Type);
  if (To.Union)
    noteOverlaidStore(Out, To);
  if (Type.Kind == Sort::None)
    return;
  if (!Value || To.BitWidth == LValue::AnyWidth)
    Value = Out.opaque(Type, "untracked number");
  if (To.BitWidth && To.BitWidth < Type.Bits)
    Value = Out.compute(Opcode::Convert,
                        ValueType::integer(To.BitWidth, Type.Signed), Value);
  SourceScope Where(Out, Initializes ? nullptr : To.Source);
  if ((To.Type.isVolatileQualified() || To.Reason) && Type.Kind != Sort::Int)
    Out.escape(Value);
  if (To.Where == Kind::Variable)
    Out.writeVariable(To.Base, Value, Initializes);
  else if (To.Where == Kind::Field)
    Out.perform(Opcode::StoreField, operands(To, Value), To.Field);
  else if (To.Where == Kind::Address)
    Out.perform(Opcode::Store, {To.Base, Value}).Type = Type;
  else if (To.Where == Kind::Unknown)
    // A store that has no place may have gone to any.
    Out.perform(Opcode::Store, {addressOf(Out, To), Value}).Type = Type;
  else if (Type.Kind != Sort::Int)
    Out.escape(Value);
}

RegId wholeArray(Emitter &Out, const LValue &L, bool ReadOnly) {
  if (L.Where != Kind::Field)
    return L.Where == Kind::Array ? L.Base : RegId();
  return Out.compute(
      Opcode::Member, ValueType::pointer(), operands(L), L.Field, 0,
      ReadOnly || L.Type.isConstant(Out.U.Context) ? fjcheck::ReadOnly : 0);
}

static RegId elementAddress(Emitter &Out, RegId Array, QualType ArrayType,
                            RegId Index, QualType Element) {
  if (QualType Boxed = boxedElement(Out.U, ArrayType); !Boxed.isNull()) {
    ElementLayout Layout(Out.U, Boxed);
    RegId Box = Out.compute(
        Opcode::Element, Layout.pointerType(/*NonNull=*/true), {Array, Index});
    return addressOf(Out, Layout.at(Out, Box));
  }
  ValueType Type = pointerTo(Out.U, Element, /*NonNull=*/true);
  if (representationOf(Out.U, Out.U.Context.getBaseElementType(Element)) !=
      Representation::Container)
    return Out.compute(Opcode::Element, Type, {Array, Index});
  Out.escape(Array);
  return Out.derived(Type, "table of containers", Array);
}

RegId addressOf(Emitter &Out, const LValue &L, bool ReadOnly) {
  RegId Address = placeOf(Out, L, ReadOnly);
  return L.Union ? viewOf(Out, L, Address) : Address;
}

RegId placeOf(Emitter &Out, const LValue &L, bool ReadOnly) {
  ValueType Type = pointerTo(Out.U, L.Type, /*NonNull=*/true);
  if (L.Where == Kind::Address)
    return L.Base ? L.Base : Out.opaque(Type, "untracked number");
  if (L.Where == Kind::Unknown && L.Whole) {
    Out.escape(L.Whole);
    return Out.derived(Type, L.Reason, L.Whole);
  }
  if (L.Where == Kind::Unknown)
    return Out.opaque(Type, L.Reason);
  if (L.Where == Kind::Variable)
    return Out.variableAddress(L.Base);
  if (L.Where == Kind::Value) {
    LValue Copy = allocateStorage(Out, L.Type);
    storeTo(Out, Copy, L.Base, /*Initializes=*/true);
    return addressOf(Out, Copy);
  }
  SourceScope Where(Out, L.Source);
  if (L.Type->isArrayType())
    return elementAddress(Out, wholeArray(Out, L, ReadOnly), L.Type,
                          Out.constant(0), L.Type);
  return Out.compute(
      isAggregate(Out.U, L.Type) ? Opcode::Member : Opcode::FieldAddress, Type,
      operands(L), L.Field, 0,
      ReadOnly || L.Type.isConstQualified() ? fjcheck::ReadOnly : 0);
}

LValue allocateStorage(Emitter &Out, QualType T, bool OnHeap, StringId Name) {
  if (!isAggregate(Out.U, T) && !OnHeap)
    return {Kind::Variable, T, Out.newVariable(valueTypeOf(Out.U, T), Name)};
  bool IsArray = T->isArrayType();
  ClassId Class = IsArray ? ClassId() : objectClass(Out.U, T);
  const Type *Item = T->getBaseElementTypeUnsafe();
  bool IsPlain = Item->isArithmeticType() || Item->isEnumeralType() ||
                 (IsArray && objectClass(Out.U, T));
  RegId Storage = Out.compute(
      Opcode::Alloc,
      IsArray ? ValueType::pointer() : pointerTo(Out.U, T, /*NonNull=*/true),
      {}, Class, IsPlain ? HoldsNoPointers : 0, OnHeap ? 0 : OnStack);
  return {IsArray ? Kind::Array : Kind::Address, T, Storage};
}

LValue fieldAt(Emitter &Out, RegId Object, FieldId Id, QualType T) {
  return {Kind::Field, T, Object, Id};
}

LValue memberOf(Emitter &Out, const LValue &Object, const FieldDecl *Member) {
  QualType T = Member->getType();
  if (Object.Type.isConstQualified() && !Member->isMutable() &&
      !T->isReferenceType())
    T.addConst();
  const auto *Owner = cast<CXXRecordDecl>(Member->getParent());
  bool IsVariant = libraryType(Out.U, Owner).Is == Model::Variant;
  if (!IsVariant && isSealedLibraryClass(Out.U, Owner))
    return LValue::unknown(T, "inside of a library class");
  if (IsVariant ||
      representationOf(Out.U, Object.Type) != Representation::Object) {
    expose(Out, Object, !Object.Type.isConstQualified());
    return LValue::unknown(T, "inside of a library class");
  }
  if (representationOf(Out.U, Out.U.Context.getBaseElementType(T)) ==
      Representation::Untracked) {
    LValue Number = LValue::unknown(T, "untracked number");
    if (startsItsOwner(Member) && hasCells(Out.U, Object.Type))
      Number.Whole = placeOf(Out, Object);
    Number.Union = unionAround(Out.U, Object);
    return Number;
  }
  if (T->isIntegralOrEnumerationType())
    noteNeeded(Out.U, Member->getParent());
  LValue Result = fieldAt(Out, placeOf(Out, Object), fieldOf(Out.U, Member), T);
  if (Member->isBitField())
    Result.BitWidth = bitWidth(Member);
  Result.Reason = Owner->isUnion() ? InUnion : Object.Reason;
  Result.Union = unionAround(Out.U, Object);
  // A pointer into an array outlives a store to another member.
  if (Owner->isUnion() && T->isArrayType() && !T.isConstant(Out.U.Context) &&
      holdsBytes(T))
    Out.clobber(placeOf(Out, Result));
  // An object in a union may also be reached through another member.
  if (Owner->isUnion() &&
      representationOf(Out.U, T) == Representation::Object) {
    RegId Inner = placeOf(Out, Result);
    Out.escape(Inner, objectClass(Out.U, T));
    Result.Where = Kind::Address;
    Result.Base =
        Out.derived(pointerTo(Out.U, T, /*NonNull=*/true), InUnion, Inner);
  }
  return Result;
}

LValue globalAt(Emitter &Out, const VarDecl *Var) {
  if (representationOf(Out.U,
                       Out.U.Context.getBaseElementType(Var->getType())) ==
          Representation::Untracked &&
      isStaticallyInitialized(Var))
    return LValue::unknown(Var->getType(), "untracked number");
  return fieldAt(Out, {}, globalOf(Out.U, Var), Var->getType());
}

LValue referentOf(Emitter &Out, const LValue &L) {
  return L.Type->isReferenceType()
             ? LValue::at(loadFrom(Out, L), L.Type.getNonReferenceType())
             : L;
}

/// \p Count of \p Element, in the elements of a flattened array.
static RegId scaleCount(Emitter &Out, RegId Count, QualType Element) {
  std::optional<int64_t> Size = flatSize(Out.U, Element);
  ValueType Type = ValueType::integer(64, true);
  if (!Size || !Count)
    return Out.opaque(Type, "variable-length array");
  return *Size == 1
             ? Count
             : Out.binary(BinaryOp::Mul, Type, Count, Out.constant(*Size));
}

LValue elementAt(Emitter &Out, const LValue &Array, RegId Index,
                 QualType Element) {
  if (Array.Where == Kind::Unknown)
    return {.Where = Kind::Unknown,
            .Type = Element,
            .Reason = Array.Reason,
            .Whole = Array.Whole,
            .Union = Array.Union};
  RegId Whole = wholeArray(Out, Array, /*ReadOnly=*/false);
  LValue Result = LValue::at(
      Whole ? elementAddress(Out, Whole, Array.Type,
                             scaleCount(Out, Index, Element), Element)
            : offsetBy(Out, placeOf(Out, Array), Index, Element),
      Element);
  Result.Reason = Array.Reason;
  Result.Union = Array.Union;
  return Result;
}

RegId offsetBy(Emitter &Out, RegId Pointer, RegId Count, QualType Pointee) {
  ValueType Type = pointerTo(Out.U, Pointee);
  if (Pointee->isVoidType() || !Pointer ||
      representationOf(Out.U, Out.U.Context.getBaseElementType(Pointee)) ==
          Representation::Container) {
    Out.escape(Pointer);
    return Out.derived(Type, "pointer arithmetic", Pointer);
  }
  RegId By = scaleCount(Out, Count, Pointee);
  Location Loc = Type.Class ? Out.here() : Location();
  Instr &I = Out.perform(Opcode::Offset, {Pointer, By});
  I.Type = Type;
  I.Loc = Loc;
  return I.Dest = Out.newRegister();
}

/// The direct base of \p Record that leads to \p Target, a virtual one if any
/// is.
static const CXXBaseSpecifier *stepTowards(const CXXRecordDecl *Record,
                                           const CXXRecordDecl *Target) {
  const CXXBaseSpecifier *Found = nullptr;
  for (const CXXBaseSpecifier &Base : Record->bases()) {
    const CXXRecordDecl *Decl = Base.getType()->getAsCXXRecordDecl();
    if (declaresSameEntity(Decl, Target))
      return &Base;
    if (!Found && (Record->getNumBases() == 1 || Decl->isDerivedFrom(Target)))
      Found = &Base;
  }
  return Found;
}

LValue baseOf(Emitter &Out, const LValue &Object, QualType Base) {
  LValue Result = Object;
  const CXXRecordDecl *Target = Base->getAsCXXRecordDecl();
  while (Result.Where != Kind::Unknown &&
         representationOf(Out.U, Result.Type) == Representation::Object) {
    const CXXRecordDecl *Record = Result.Type->getAsCXXRecordDecl();
    const CXXBaseSpecifier *Step =
        declaresSameEntity(Record, Target) || !Record->hasDefinition()
            ? nullptr
            : stepTowards(Record, Target);
    if (!Step)
      break;
    if (libraryType(Out.U, Record).Is == Model::Variant) {
      expose(Out, Result, !Result.Type.isConstQualified());
      return LValue::unknown(Base, "inside of a library class");
    }
    QualType Next =
        Step->getType().withCVRQualifiers(Object.Type.getCVRQualifiers());
    RegId Pointer = placeOf(Out, Result);
    Result =
        objectClass(Out.U, Next)
            ? LValue::at(Out.compute(Opcode::Upcast, pointerTo(Out.U, Next),
                                     Pointer, classOf(Out.U, Record)),
                         Next)
            : fieldAt(Out, Pointer, fieldOfBase(Out.U, Record, Next), Next);
  }
  Result.Reason = Object.Reason;
  Result.Union = Object.Union;
  // A model's bases are the same value, or else part of its inside.
  if (representationOf(Out.U, Result.Type) == representationOf(Out.U, Base)) {
    if (representationOf(Out.U, Base) == Representation::Object)
      Result.Type = Base.withCVRQualifiers(Object.Type.getCVRQualifiers());
    return Result;
  }
  expose(Out, Result, !Result.Type.isConstQualified());
  return LValue::unknown(Base, "inside of a library class");
}

void clobberOwner(Emitter &Out, RegId Member, const CXXRecordDecl *Owner) {
  Out.escape(Member);
  Out.clobber(Out.opaque(pointerTo(Out.U, typeOf(Owner)), "overrun member"),
              objectClass(Out.U, typeOf(Owner)));
}

void expose(Emitter &Out, const LValue &L, bool Writable) {
  if (L.Type->isFunctionType())
    return Out.escape(L.Base);
  // An object with no cells may be the base or the owner of one that has some.
  if (!hasCells(Out.U, L.Type))
    return Out.escape(
        objectClass(Out.U, L.Type) &&
                !isInSystemHeader(
                    Out.U,
                    L.Type->getBaseElementTypeUnsafe()->getAsCXXRecordDecl())
            ? addressOf(Out, L, !Writable)
            : RegId());
  if (isAggregate(Out.U, L.Type)) {
    RegId Pointer = addressOf(Out, L, !Writable);
    return Writable ? Out.clobber(Pointer, objectClass(Out.U, L.Type))
                    : Out.escape(Pointer, objectClass(Out.U, L.Type));
  }
  ValueType Type = valueTypeOf(Out.U, L.Type);
  if (Type.Kind != Sort::Int)
    Out.escape(loadFrom(Out, L));
  if (Writable && L.Where != Kind::Value)
    storeTo(Out, L, Out.opaque(Type, "value written by library code"));
}

void lend(Emitter &Out, const LValue &L) {
  // To expose an aggregate already gives its address away.
  if (L.Where != Kind::Value && !L.Type->isFunctionType() &&
      representationOf(Out.U, L.Type) == Representation::Scalar)
    Out.escape(addressOf(Out, L, L.Type.isConstQualified()));
}

bool mayHoldAddress(const Unit &U, QualType T) {
  return T->isIntegerType() &&
         U.Context.getTypeSize(T) == U.Context.getTypeSize(U.Context.VoidPtrTy);
}

RegId addressWithin(Emitter &Out, const LValue &L) {
  RegId Number = mayHoldAddress(Out.U, L.Type) ? loadFrom(Out, L) : RegId();
  return Number && !Out.constantIn(Number)
             ? Out.derived(pointerTo(Out.U, Out.U.Context.VoidTy),
                           "integer round trip", Number)
             : RegId();
}

} // namespace fjcheck::lowering
