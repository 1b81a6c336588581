//===- Memory.cpp - Loads, stores and addresses ---------------------------===//

#include "Lower/Body/Emitter.h"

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

RegId Emitter::load(const LValue &From) {
  if (U.isAggregate(From.Type) || From.Type->isFunctionType())
    return address(From);
  ValueType Type = U.valueType(From.Type);
  if (From.Where == Kind::Value || (From.Where == Kind::Unknown && From.Base))
    return From.Base;
  if (Type.Kind == Sort::None)
    return {};
  SourceScope Where(*this, From.Source);
  bool IsVolatileNumber =
      From.Type.isVolatileQualified() && Type.Kind == Sort::Int;
  if (IsVolatileNumber && From.Where != Kind::Variable)
    return opaque(Type, "volatile", IsInput);
  RegId Value = loadPlain(From, Type);
  // A local is no device register, but a signal handler may have its address.
  if (IsVolatileNumber) {
    RegId Read = newRegister();
    assign(Read, Type, Value);
    ifThen(opaque(ValueType::boolean(), "volatile", Seldom),
           [&] { assign(Read, Type, opaque(Type, "volatile")); });
    return Read;
  }
  if (From.Type.isVolatileQualified())
    return derived(Type, "volatile", Value);
  return From.Reason && From.Where != Kind::Unknown
             ? derived(Type, From.Reason, Value)
             : Value;
}

RegId Emitter::loadPlain(const LValue &From, ValueType Type) {
  switch (From.Where) {
  case Kind::Variable:
    return readVariable(From.Base);
  case Kind::Field:
    return compute(Opcode::LoadField, Type, operands(From), From.Field);
  case Kind::Address:
    return compute(Opcode::Load, Type, From.Base);
  default:
    return opaque(Type, From.Reason ? From.Reason : "array");
  }
}

void Emitter::store(const LValue &To, RegId Value, bool Initializes) {
  ValueType Type = U.valueType(To.Type);
  if (Type.Kind == Sort::None)
    return;
  if (!Value)
    Value = opaque(Type, "untracked number");
  if (To.BitWidth && To.BitWidth < Type.Bits)
    Value = compute(Opcode::Convert,
                    ValueType::integer(To.BitWidth, Type.Signed), Value);
  SourceScope Where(*this, Initializes ? nullptr : To.Source);
  if ((To.Type.isVolatileQualified() || To.Reason) && Type.Kind != Sort::Int)
    escape(Value);
  if (To.Where == Kind::Variable)
    writeVariable(To.Base, Value, Initializes);
  else if (To.Where == Kind::Field)
    perform(Opcode::StoreField, operands(To, Value), To.Field);
  else if (To.Where == Kind::Address)
    perform(Opcode::Store, {To.Base, Value}).Type = Type;
  else if (To.Where == Kind::Unknown)
    // A store that has no place may have gone to any.
    perform(Opcode::Store, {address(To), Value}).Type = Type;
  else if (Type.Kind != Sort::Int)
    escape(Value);
}

RegId Emitter::wholeArray(const LValue &L, bool ReadOnly) {
  if (L.Where != Kind::Field)
    return L.Where == Kind::Array ? L.Base : RegId();
  return compute(Opcode::Member, ValueType::pointer(), operands(L), L.Field, 0,
                 ReadOnly || L.Type.isConstant(U.Context) ? fjcheck::ReadOnly
                                                          : 0);
}

RegId Emitter::address(const LValue &L, bool ReadOnly) {
  ValueType Type = U.pointerTo(L.Type, /*NonNull=*/true);
  if (L.Where == Kind::Address)
    return L.Base ? L.Base : opaque(Type, "untracked number");
  if (L.Where == Kind::Unknown)
    return opaque(Type, L.Reason);
  if (L.Where == Kind::Variable)
    return variableAddress(L.Base);
  if (L.Where == Kind::Value) {
    LValue Copy = allocate(L.Type);
    store(Copy, L.Base, /*Initializes=*/true);
    return address(Copy);
  }
  SourceScope Where(*this, L.Source);
  if (L.Type->isArrayType())
    return elementAddress(wholeArray(L, ReadOnly), constant(0), L.Type);
  return compute(U.isAggregate(L.Type) ? Opcode::Member : Opcode::FieldAddress,
                 Type, operands(L), L.Field, 0,
                 ReadOnly || L.Type.isConstQualified() ? fjcheck::ReadOnly : 0);
}

LValue Emitter::allocate(QualType T, bool OnHeap, StringId Name) {
  if (!U.isAggregate(T) && !OnHeap)
    return {Kind::Variable, T, newVariable(U.valueType(T), Name)};
  bool IsArray = T->isArrayType();
  ClassId Class = IsArray ? ClassId() : U.objectClass(T);
  RegId Storage =
      compute(Opcode::Alloc,
              IsArray ? ValueType::pointer() : U.pointerTo(T, /*NonNull=*/true),
              {}, Class, 0, OnHeap ? 0 : OnStack);
  return {IsArray ? Kind::Array : Kind::Address, T, Storage};
}

LValue Emitter::field(RegId Object, FieldId Id, QualType T) {
  return {Kind::Field, T, Object, Id};
}

/// A scalar of \p Union may be stored over the tag of an object in it.
void Emitter::overlay(const CXXRecordDecl *Union) {
  for (const FieldDecl *Other : Union->fields())
    if (const CXXRecordDecl *Record = Other->getType()->getAsCXXRecordDecl();
        Record && Record->getNumBases() && !U.isInLibrary(Record))
      clobber(opaque(U.pointerTo(Other->getType()), "union member"),
              U.classOf(Record));
}

LValue Emitter::member(const LValue &Object, const FieldDecl *Member) {
  QualType T = Member->getType();
  if (Object.Type.isConstQualified() && !Member->isMutable() &&
      !T->isReferenceType())
    T.addConst();
  const auto *Owner = cast<CXXRecordDecl>(Member->getParent());
  if (Owner->isUnion() && !T.isConstQualified() && !U.objectClass(T))
    overlay(Owner);
  if (U.isSealedLibraryClass(Owner))
    return LValue::unknown(T, "inside of a library class");
  if (U.representation(Object.Type) != Representation::Object) {
    expose(Object, !Object.Type.isConstQualified());
    return LValue::unknown(T, "inside of a library class");
  }
  if (U.representation(U.Context.getBaseElementType(T)) ==
      Representation::Untracked)
    return LValue::unknown(T, "untracked number");
  if (T->isIntegralOrEnumerationType())
    U.need(Member->getParent());
  LValue Result = field(address(Object), U.fieldOf(Member), T);
  if (Member->isBitField())
    Result.BitWidth = bitWidth(Member);
  Result.Reason = Owner->isUnion() ? "union member" : Object.Reason;
  // An object in a union may also be reached through another member.
  if (Owner->isUnion() && U.representation(T) == Representation::Object) {
    RegId Inner = address(Result);
    escape(Inner);
    Result.Where = Kind::Address;
    Result.Base =
        derived(U.pointerTo(T, /*NonNull=*/true), "union member", Inner);
  }
  return Result;
}

LValue Emitter::global(const VarDecl *Var) {
  if (U.representation(U.Context.getBaseElementType(Var->getType())) ==
          Representation::Untracked &&
      isStaticallyInitialized(Var))
    return LValue::unknown(Var->getType(), "untracked number");
  return field({}, U.globalOf(Var), Var->getType());
}

LValue Emitter::referent(const LValue &L) {
  return L.Type->isReferenceType()
             ? LValue::at(load(L), L.Type.getNonReferenceType())
             : L;
}

RegId Emitter::elementAddress(RegId Array, RegId Index, QualType Element) {
  ValueType Type = U.pointerTo(Element, /*NonNull=*/true);
  if (U.representation(U.Context.getBaseElementType(Element)) !=
      Representation::Container)
    return compute(Opcode::Element, Type, {Array, Index});
  escape(Array);
  return derived(Type, "array of containers", Array);
}

RegId Emitter::scale(RegId Count, QualType Element) {
  std::optional<int64_t> Size = U.flatSize(Element);
  ValueType Type = ValueType::integer(64, true);
  if (!Size || !Count)
    return opaque(Type, "variable-length array");
  return *Size == 1 ? Count
                    : binary(BinaryOp::Mul, Type, Count, constant(*Size));
}

LValue Emitter::element(const LValue &Array, RegId Index, QualType Element) {
  if (Array.Where == Kind::Unknown)
    return LValue::unknown(Element, Array.Reason);
  RegId Whole = wholeArray(Array, /*ReadOnly=*/false);
  LValue Result =
      LValue::at(Whole ? elementAddress(Whole, scale(Index, Element), Element)
                       : offset(address(Array), Index, Element),
                 Element);
  Result.Reason = Array.Reason;
  return Result;
}

RegId Emitter::offset(RegId Pointer, RegId Count, QualType Pointee) {
  ValueType Type = U.pointerTo(Pointee);
  if (Pointee->isVoidType() || !Pointer ||
      U.representation(U.Context.getBaseElementType(Pointee)) ==
          Representation::Container) {
    escape(Pointer);
    return derived(Type, "pointer arithmetic", Pointer);
  }
  RegId By = scale(Count, Pointee);
  Location Loc = Type.Class ? here() : Location();
  Instr &I = perform(Opcode::Offset, {Pointer, By});
  I.Type = Type;
  I.Loc = Loc;
  return I.Dest = newRegister();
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

LValue Emitter::base(const LValue &Object, QualType Base) {
  LValue Result = Object;
  const CXXRecordDecl *Target = Base->getAsCXXRecordDecl();
  while (Result.Where != Kind::Unknown &&
         U.representation(Result.Type) == Representation::Object) {
    const CXXRecordDecl *Record = Result.Type->getAsCXXRecordDecl();
    const CXXBaseSpecifier *Step =
        declaresSameEntity(Record, Target) || !Record->hasDefinition()
            ? nullptr
            : stepTowards(Record, Target);
    if (!Step)
      break;
    QualType Next =
        Step->getType().withCVRQualifiers(Object.Type.getCVRQualifiers());
    RegId Pointer = address(Result);
    Result = U.objectClass(Next)
                 ? LValue::at(compute(Opcode::Upcast, U.pointerTo(Next),
                                      Pointer, U.classOf(Record)),
                              Next)
                 : field(Pointer, U.fieldOfBase(Record, Next), Next);
  }
  Result.Reason = Object.Reason;
  // A model's bases are the same value, or else part of its inside.
  if (U.representation(Result.Type) == U.representation(Base)) {
    if (U.representation(Base) == Representation::Object)
      Result.Type = Base.withCVRQualifiers(Object.Type.getCVRQualifiers());
    return Result;
  }
  expose(Result, !Result.Type.isConstQualified());
  return LValue::unknown(Base, "inside of a library class");
}

void Emitter::expose(const LValue &L, bool Writable) {
  if (L.Type->isFunctionType())
    return escape(L.Base);
  // An object with no cells may be the base or the owner of one that has some.
  if (!U.hasCells(L.Type))
    return escape(
        U.objectClass(L.Type) &&
                !U.isInLibrary(
                    L.Type->getBaseElementTypeUnsafe()->getAsCXXRecordDecl())
            ? address(L, !Writable)
            : RegId());
  if (U.isAggregate(L.Type)) {
    RegId Pointer = address(L, !Writable);
    return Writable ? clobber(Pointer, U.objectClass(L.Type))
                    : escape(Pointer, U.objectClass(L.Type));
  }
  ValueType Type = U.valueType(L.Type);
  if (Type.Kind != Sort::Int)
    escape(load(L));
  if (Writable && L.Where != Kind::Value)
    store(L, opaque(Type, "value written by library code"));
}

} // namespace fjcheck::lowering
