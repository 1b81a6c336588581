//===- Lifetime.cpp - Creating, copying and destroying --------------------===//

#include "Lower/Library/Models/Library.h"
#include "Lower/Library/Models/Models.h"
#include "Lower/Library/Models/UserCode.h"

using namespace clang;

namespace fjcheck::lowering {

void Emitter::create(const LValue &Dest, Part Of, Action Build) {
  ClassId Class = Of == Part::Complete ? U.objectClass(Dest.Type) : ClassId();
  RegId Object = Class ? address(Dest) : RegId();
  if (Class)
    perform(Opcode::Begin, Object, Class);
  Build();
  if (Class)
    perform(Opcode::Built, Object);
}

LValue Emitter::pinned(const LValue &L) {
  QualType T = L.Type.getUnqualifiedType();
  if (U.representation(T) != Representation::Object)
    return {L.Where, T, L.Base, L.Field, L.BitWidth, L.Reason};
  return LValue::at(address({L.Where, T, L.Base, L.Field, 0, L.Reason}), T);
}

void Emitter::construct(const CallInfo &Asked, bool ZeroFirst) {
  CallInfo Call = Asked;
  Call.This = pinned(*Asked.This);
  const auto *Constructor = cast<CXXConstructorDecl>(Call.Callee);
  bool IsObject = U.representation(Call.This->Type) == Representation::Object;
  if (Constructor->isTrivial() && Constructor->isCopyOrMoveConstructor() &&
      U.representation(Call.This->Type) != Representation::Container)
    return copy(*Call.This, Call.Args.front(), Special::CopyConstruct, Call.Of);
  create(*Call.This, Call.Of, [&] {
    if (ZeroFirst)
      zeroFill(*Call.This);
    if (!Constructor->isTrivial() || !IsObject)
      call(Call);
  });
}

void Emitter::defaultConstruct(const LValue &Dest, Part Of) {
  const CXXRecordDecl *Record =
      Dest.Type->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (!Record || Record->hasTrivialDefaultConstructor())
    return create(Dest, Dest.Type->isArrayType() ? Part::Base : Of, [] {});
  if (Dest.Type->isArrayType())
    return forEachElement(
        Dest, [&](const LValue &Element, RegId) { defaultConstruct(Element); });
  CallInfo Call{
      .Callee = declaredDefaultConstructor(Record), .This = Dest, .Of = Of};
  if (!Call.Callee &&
      (!Record->needsImplicitDefaultConstructor() || !U.objectClass(Dest.Type)))
    return createUnknown(Dest, "default constructor");
  if (!Call.Callee) {
    LValue Object = pinned(Dest);
    return create(Object, Of, [&] {
      perform(Opcode::Call, Object.Base,
              U.specialOf(Record, Special::DefaultConstruct, Of));
    });
  }
  for (const ParmVarDecl *Param : Call.Callee->parameters())
    Call.Args.push_back(
        Param->hasUninstantiatedDefaultArg() ||
                Param->hasUnparsedDefaultArg() || !Param->hasDefaultArg()
            ? LValue::unknown(Param->getType().getNonReferenceType(),
                              "default argument")
            : emitArgument(Param->getDefaultArg()));
  construct(Call);
}

RegId Emitter::elementCount(QualType Array) {
  const ConstantArrayType *Sized = U.Context.getAsConstantArrayType(Array);
  return Sized ? constant(static_cast<int64_t>(Sized->getSize().getZExtValue()))
               : opaque(ValueType::integer(64, true), "variable-length array");
}

void Emitter::forEachElement(
    const LValue &Array,
    llvm::function_ref<void(const LValue &, RegId)> Visit) {
  QualType Element = U.Context.getAsArrayType(Array.Type)->getElementType();
  forRange(0, elementCount(Array.Type),
           [&](RegId Index) { Visit(element(Array, Index, Element), Index); });
}

void Emitter::fill(const LValue &Array, RegId Value) {
  if (!Value || Array.Where == LValue::Kind::Unknown)
    return;
  if (RegId Whole = wholeArray(Array, /*ReadOnly=*/false))
    perform(Opcode::Fill, {Whole, Value});
  else
    forEachElement(Array, [&](const LValue &Element, RegId) {
      Element.Type->isArrayType() ? fill(Element, Value)
                                  : store(Element, Value);
    });
}

void Emitter::forEachPart(
    const LValue &Object,
    llvm::function_ref<void(llvm::function_ref<LValue(const LValue &)>)>
        Visit) {
  const CXXRecordDecl *Record = Object.Type->getAsCXXRecordDecl();
  for (const CXXBaseSpecifier &Base : Record->bases())
    if (U.hasCells(Base.getType()))
      Visit([&](const LValue &Whole) { return base(Whole, Base.getType()); });
  for (const FieldDecl *Member : Record->fields())
    if (U.hasCells(Member->getType()))
      Visit([&](const LValue &Whole) { return member(Whole, Member); });
}

void Emitter::copyMembers(const LValue &Dest, const LValue &From, Special As) {
  if (!U.hasCells(Dest.Type))
    return;
  forEachPart(Dest, [&](llvm::function_ref<LValue(const LValue &)> PartOf) {
    LValue To = PartOf(Dest);
    // A model stands for its bases too, and has no members.
    bool IsBase = To.Where == LValue::Kind::Address &&
                  U.representation(To.Type) == Representation::Object;
    if (IsBase)
      copyMembers(To, PartOf(From), As);
    else
      copy(To, PartOf(From), As);
  });
}

void Emitter::copy(const LValue &Dest, const LValue &From, Special As,
                   Part Of) {
  Representation Held = U.representation(Dest.Type);
  if (Held <= Representation::Scalar)
    return store(Dest, load(From), As == Special::CopyConstruct);
  if (Held == Representation::Container)
    return modelCopy(*this, Dest, From);
  if (Held == Representation::Array) {
    if (U.hasCells(Dest.Type))
      forEachElement(Dest, [&](const LValue &Element, RegId Index) {
        copy(Element, element(From, Index, Element.Type), As);
      });
    return;
  }
  // A container may be of a class that is not complete yet.
  if (!Dest.Type->getAsCXXRecordDecl()->hasDefinition()) {
    expose(From, /*Writable=*/false);
    return expose(Dest, /*Writable=*/true);
  }
  LValue Object = pinned(Dest);
  RegId Source =
      U.hasCells(Dest.Type) ? address(From, /*ReadOnly=*/true) : RegId();
  create(Object, As == Special::Assign ? Part::Base : Of, [&] {
    if (Source)
      perform(Opcode::Call, {Object.Base, Source},
              U.specialOf(Dest.Type->getAsCXXRecordDecl(), As));
  });
}

void Emitter::zeroFill(const LValue &Dest) {
  Representation Held = U.representation(Dest.Type);
  if (!U.hasCells(Dest.Type) || Held == Representation::Container ||
      Dest.Where == LValue::Kind::Unknown)
    return;
  if (Held == Representation::Scalar)
    return store(Dest, zero(U.valueType(Dest.Type)), /*Initializes=*/true);
  if (Held == Representation::Object) {
    LValue Object = pinned(Dest);
    return forEachPart(Object,
                       [&](llvm::function_ref<LValue(const LValue &)> PartOf) {
                         zeroFill(PartOf(Object));
                       });
  }
  if (QualType Leaf = U.Context.getBaseElementType(Dest.Type);
      !U.isAggregate(Leaf))
    return fill(Dest, zero(U.valueType(Leaf)));
  forEachElement(Dest,
                 [&](const LValue &Element, RegId) { zeroFill(Element); });
}

void Emitter::createUnknown(const LValue &Dest, StringRef Reason) {
  if (!U.isAggregate(Dest.Type))
    return store(Dest, opaque(U.valueType(Dest.Type), Reason),
                 /*Initializes=*/true);
  LValue Object = pinned(Dest);
  create(Object, Dest.Type->isArrayType() ? Part::Base : Part::Complete,
         [&] { expose(Object, /*Writable=*/true); });
}

void Emitter::destroy(const LValue &Object, Part Of) {
  if (!Object.Type.isDestructedType())
    return;
  if (Object.Type->isArrayType())
    return destroyElements(
        address(Object), elementCount(Object.Type),
        U.Context.getAsArrayType(Object.Type)->getElementType());
  const CXXRecordDecl *Record = Object.Type->getAsCXXRecordDecl();
  if (!Record || modelDestroy(*this, Object))
    return;
  if (Record->getDestructor())
    call({.Callee = Record->getDestructor(), .This = pinned(Object), .Of = Of});
  else
    destroyParts(pinned(Object));
}

void Emitter::destroyElements(RegId First, RegId Count, QualType Element) {
  ValueType Long = ValueType::integer(64, true);
  forRange(0, Count, [&](RegId Done) {
    RegId Last = binary(BinaryOp::Sub, Long, Count, constant(1));
    destroy(LValue::at(
        offset(First, binary(BinaryOp::Sub, Long, Last, Done), Element),
        Element));
  });
}

/// For a destructor that nothing made Clang declare.
void Emitter::destroyParts(const LValue &Object) {
  const CXXRecordDecl *Record = Object.Type->getAsCXXRecordDecl();
  if (Record->isUnion())
    return;
  for (const FieldDecl *Member :
       llvm::reverse(llvm::to_vector(Record->fields())))
    destroy(member(Object, Member));
  for (const CXXBaseSpecifier &Base : llvm::reverse(Record->bases()))
    destroy(base(Object, Base.getType()), Part::Base);
}

void Emitter::destroyLater(const LValue &Object, Cleanup::Kind When, Part Of) {
  if (needsDestroying(U, Object.Type))
    pushCleanup(When, [=, this, At = Position] {
      SourceScope Where(*this, nullptr);
      Position = At;
      destroy(Object, Of);
    });
}

void Emitter::destroyDynamic(const LValue &Object) {
  const CXXRecordDecl *Record = Object.Type->getAsCXXRecordDecl();
  if (!Record || !Record->hasDefinition())
    return;
  const CXXDestructorDecl *Destructor = Record->getDestructor();
  if (!Destructor || !Destructor->isVirtual())
    return destroy(Object);
  call({.Callee = Destructor, .This = Object, .Virtual = true});
  runHook(Hook::Deallocation, address(Object));
}

void Emitter::callAllocator(const FunctionDecl *Operator,
                            ArrayRef<LValue> Args) {
  if (!Operator || U.isInLibrary(Operator))
    return;
  CallInfo Call{.Callee = Operator};
  // The size, the alignment or the address comes before the arguments written.
  for (const ParmVarDecl *Param : Operator->parameters().drop_back(
           std::min(Args.size(), Operator->param_size())))
    Call.Args.push_back(
        Param->getType()->isVoidPointerType()
            ? LValue::value(compute(Opcode::Opaque,
                                    U.valueType(Param->getType()), {},
                                    P.intern("raw storage"), Unrelated),
                            Param->getType())
            : LValue::unknown(Param->getType().getNonReferenceType(),
                              "raw storage"));
  llvm::append_range(Call.Args, Args);
  call(Call);
}

/// Whether the `operator new` of \p E does nothing but return its argument.
static bool isPlainPlacement(const CXXNewExpr *E) {
  const FunctionDecl *Operator = E->getOperatorNew();
  if (!Operator || E->getNumPlacementArgs() != 1 ||
      Operator->getNumParams() != 2 ||
      !Operator->getParamDecl(1)->getType()->isVoidPointerType())
    return false;
  if (!isa<CXXMethodDecl>(Operator) &&
      Operator->isReservedGlobalPlacementOperator())
    return true;
  const auto *Body = dyn_cast_or_null<CompoundStmt>(Operator->getBody());
  const auto *Return = Body && Body->size() == 1
                           ? dyn_cast<ReturnStmt>(Body->body_front())
                           : nullptr;
  return Return && Return->getRetValue() &&
         isa_and_nonnull<ParmVarDecl>(
             Return->getRetValue()->getReferencedDeclOfCallee());
}

LValue Emitter::emitPlacement(const CXXNewExpr *E) {
  QualType T = E->getAllocatedType();
  const Expr *Place = beforeErasure(E->getPlacementArg(0));
  RegId Storage = value(Place);
  ClassId Class = U.objectClass(T);
  QualType Old = Place->getType()->getPointeeType();
  bool IsSame = !Old.isNull() && U.Context.hasSameUnqualifiedType(Old, T);
  if (E->isArray() || !Class)
    return LValue::at(IsSame || Old.isNull() || Old->isVoidType()
                          ? Storage
                          : pun(Storage, Old, T),
                      T);
  return LValue::at(
      compute(Opcode::Place, U.pointerTo(T, /*NonNull=*/true),
              IsSame || Old.isNull() ? Storage : erase(Storage, Old), Class,
              !Old.isNull() && U.objectClass(Old) && !IsSame),
      T);
}

LValue Emitter::emitNew(const CXXNewExpr *E) {
  if (!E->shouldNullCheckAllocation())
    return LValue::value(emitCreation(E), E->getType());
  ValueType Type = U.valueType(E->getType());
  RegId Made = newRegister();
  ifThen(
      opaque(ValueType::boolean(), "lack of memory", Seldom),
      [&] { assign(Made, Type, zero(Type)); },
      [&] { assign(Made, Type, emitCreation(E)); });
  return LValue::value(Made, E->getType());
}

RegId Emitter::emitCreation(const CXXNewExpr *E) {
  QualType T = E->getAllocatedType();
  RegId Count =
      E->isArray() && E->getArraySize() ? value(*E->getArraySize()) : RegId();
  const FunctionDecl *Operator = E->getOperatorNew();
  LValue Made;
  SmallVector<LValue> Args;
  if (isPlainPlacement(E)) {
    Made = emitPlacement(E);
  } else {
    for (const Expr *Arg : E->placement_arguments())
      Args.push_back(emitArgument(Arg));
    callAllocator(Operator, Args);
    if (!Operator || (U.isInLibrary(Operator) && !isNoThrow(Operator)))
      opaque({}, "lack of memory", MayThrow);
    Made = allocate(E->isArray() ? U.Context.getIncompleteArrayType(
                                       T, ArraySizeModifier::Normal, 0)
                                 : T,
                    /*OnHeap=*/true);
    // The user's operator may give the storage of any object.
    if (ClassId Class = E->isArray() ? ClassId() : U.objectClass(T);
        Class && Operator && !U.isInLibrary(Operator) &&
        !Operator->isReplaceableGlobalAllocationFunction()) {
      RegId Shown = Args.size() == 1 && Args[0].Type->isVoidPointerType()
                        ? Args[0].Base
                        : RegId();
      for (const LValue &Arg : Args)
        expose(Arg, /*Writable=*/false);
      Made.Base = compute(Opcode::Place, U.pointerTo(T, /*NonNull=*/true),
                          compute(Opcode::Opaque, ValueType::pointer(),
                                  Shown ? ArrayRef(Shown) : ArrayRef<RegId>(),
                                  P.intern("raw storage"), Unrelated),
                          Class);
    }
  }
  buildInSteps([&](auto OnThrow) {
    if (const FunctionDecl *Undo = E->getOperatorDelete();
        Undo && !U.isInLibrary(Undo) && !isPlainPlacement(E))
      OnThrow([=, this] { callAllocator(Undo, Args); });
    if (E->isArray() && E->getInitializer())
      initializeArray(Made, T, Count, E->getInitializer());
    else if (E->getInitializer())
      initialize(Made, E->getInitializer());
  });
  return address(Made);
}

void Emitter::emitDelete(const CXXDeleteExpr *E) {
  RegId Pointer = value(E->getArgument());
  QualType T = E->getDestroyedType();
  const CXXRecordDecl *Record =
      T.isNull() ? nullptr
                 : T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (!Record || !Record->hasDefinition())
    return callAllocator(E->getOperatorDelete(), {});
  bool Dispatches = !E->isArrayForm() && Record->getDestructor() &&
                    Record->getDestructor()->isVirtual();
  ifThen(Pointer, [&] {
    if (const FunctionDecl *Operator = E->getOperatorDelete();
        !Dispatches && Operator && Operator->isDestroyingOperatorDelete()) {
      // The operator runs the destructor, if it cares to.
      escape(Pointer);
    } else if (!E->isArrayForm()) {
      destroyDynamic(LValue::at(Pointer, T));
    } else if (T.isDestructedType()) {
      destroyElements(
          Pointer, opaque(ValueType::integer(62, false), "length of an array"),
          T);
    }
    // Stepping once shows whether the array is of a derived class.
    if (E->isArrayForm())
      escape(offset(Pointer, constant(1), T));
    if (!Dispatches)
      callAllocator(E->getOperatorDelete(), {});
  });
}

} // namespace fjcheck::lowering
