//===- Lifetime.cpp - Creating, copying and destroying --------------------===//

#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Calls.h"
#include "Lower/Body/Casts.h"
#include "Lower/Body/Expressions.h"
#include "Lower/Body/Initializers.h"
#include "Lower/Body/Memory.h"
#include "Lower/Body/TaggedUnions.h"
#include "Lower/Decls/Classes.h"
#include "Lower/Decls/Functions.h"
#include "Lower/Decls/Types.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Library/Exposure.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/Expansion.h"
#include "Lower/Library/Models/Library.h"
#include "Lower/Library/Models/Models.h"
#include "Lower/Library/Models/UserCode.h"
#include "Lower/Library/Models/Variants.h"

using namespace clang;

namespace fjcheck::lowering {

void createObject(Emitter &Out, const LValue &Dest, Part Of, Action Build) {
  ClassId Class =
      Of == Part::Complete ? objectClass(Out.U, Dest.Type) : ClassId();
  RegId Object = Class ? addressOf(Out, Dest) : RegId();
  if (Class)
    Out.perform(Opcode::Begin, Object, Class);
  Build();
  if (Class)
    Out.perform(Opcode::Built, Object);
}

LValue pinned(Emitter &Out, const LValue &L) {
  QualType T = L.Type.getUnqualifiedType();
  LValue Bare{L.Where, T, L.Base, L.Field, L.BitWidth, L.Reason};
  Bare.Union = L.Union;
  if (representationOf(Out.U, T) != Representation::Object)
    return Bare;
  return LValue::at(addressOf(Out, Bare), T);
}

void constructObject(Emitter &Out, const CallInfo &Asked, bool ZeroFirst) {
  CallInfo Call = Asked;
  Call.This = pinned(Out, *Asked.This);
  const auto *Constructor = cast<CXXConstructorDecl>(Call.Callee);
  bool IsObject =
      representationOf(Out.U, Call.This->Type) == Representation::Object;
  if (Constructor->isTrivial() && Constructor->isCopyOrMoveConstructor() &&
      representationOf(Out.U, Call.This->Type) != Representation::Container)
    return copyObject(Out, *Call.This, Call.Args.front(),
                      Special::CopyConstruct, Call.Of);
  createObject(Out, *Call.This, Call.Of, [&] {
    if (ZeroFirst)
      zeroFill(Out, *Call.This, Call.Of);
    if (!Constructor->isTrivial() || !IsObject)
      callFunction(Out, Call);
    else if (!ZeroFirst)
      noteUnset(Out, *Call.This);
  });
}

static void
forEachElement(Emitter &Out, const LValue &Array,
               llvm::function_ref<void(const LValue &, RegId)> Visit) {
  QualType Element = Out.U.Context.getAsArrayType(Array.Type)->getElementType();
  Out.forRange(0, elementCount(Out, Array.Type), [&](RegId Index) {
    Visit(elementAt(Out, Array, Index, Element), Index);
  });
}

/// Builds \p Dest by a default constructor that cannot be named.
static void constructUnseen(Emitter &Out, const LValue &Dest) {
  constexpr const char *Reason = "default constructor";
  createUnknown(Out, Dest, Reason);
  if (!carriesUserCode(Out.U, Dest.Type) ||
      (libraryType(Out.U, Dest.Type) && isPlain(Out.U, Dest.Type)))
    return;
  for (const CXXConstructorDecl *Candidate :
       defaultConstructorInstances(Dest.Type->getAsCXXRecordDecl()))
    exposeCallees(Out.U, Candidate);
  Out.callUnseen(Reason);
}

void defaultConstruct(Emitter &Out, const LValue &Dest, Part Of) {
  const CXXRecordDecl *Record =
      Dest.Type->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (!Record || Record->hasTrivialDefaultConstructor())
    return createObject(Out, Dest, Dest.Type->isArrayType() ? Part::Base : Of,
                        [] {});
  if (Dest.Type->isArrayType())
    return forEachElement(Out, Dest, [&](const LValue &Element, RegId) {
      defaultConstruct(Out, Element);
    });
  if (libraryType(Out.U, Record).Is == Model::Variant)
    return createObject(Out, Dest, Of, [&] { defaultVariant(Out, Dest); });
  CallInfo Call{
      .Callee = declaredDefaultConstructor(Record), .This = Dest, .Of = Of};
  if (!Call.Callee && (!Record->needsImplicitDefaultConstructor() ||
                       !objectClass(Out.U, Dest.Type)))
    return constructUnseen(Out, Dest);
  if (!Call.Callee) {
    LValue Object = pinned(Out, Dest);
    return createObject(Out, Object, Of, [&] {
      Out.perform(Opcode::Call, Object.Base,
                  specialOf(Out.U, Record, Special::DefaultConstruct, Of));
    });
  }
  for (const ParmVarDecl *Param : Call.Callee->parameters())
    Call.Args.push_back(
        Param->hasUninstantiatedDefaultArg() ||
                Param->hasUnparsedDefaultArg() || !Param->hasDefaultArg()
            ? LValue::unknown(Param->getType().getNonReferenceType(),
                              "default argument")
            : emitArgument(Out, Param->getDefaultArg()));
  constructObject(Out, Call);
}

void valueInitialize(Emitter &Out, const LValue &Dest) {
  const CXXRecordDecl *Record = Dest.Type->getAsCXXRecordDecl();
  const CXXConstructorDecl *Declared =
      Record ? declaredDefaultConstructor(Record) : nullptr;
  if (Declared && Declared->getNumParams() == 0)
    constructObject(Out, {.Callee = Declared, .This = Dest},
                    /*ZeroFirst=*/!Declared->isUserProvided() &&
                        !libraryType(Out.U, Record));
  else if (Record && Record->hasTrivialDefaultConstructor())
    createObject(Out, Dest, Part::Complete, [&] { zeroFill(Out, Dest); });
  else if (Record)
    defaultConstruct(Out, Dest);
  else
    zeroFill(Out, Dest);
}

RegId elementCount(Emitter &Out, QualType Array) {
  const ConstantArrayType *Sized = Out.U.Context.getAsConstantArrayType(Array);
  return Sized ? Out.constant(
                     static_cast<int64_t>(Sized->getSize().getZExtValue()))
               : Out.opaque(ValueType::integer(64, true),
                            "variable-length array");
}

void fillArray(Emitter &Out, const LValue &Array, RegId Value) {
  if (!Value || Array.Where == LValue::Kind::Unknown)
    return;
  if (RegId Whole = wholeArray(Out, Array, /*ReadOnly=*/false))
    Out.perform(Opcode::Fill, {Whole, Value});
  else
    forEachElement(Out, Array, [&](const LValue &Element, RegId) {
      Element.Type->isArrayType() ? fillArray(Out, Element, Value)
                                  : storeTo(Out, Element, Value);
    });
}

/// The way from an object to one of its bases or members.
using PartPath = llvm::function_ref<LValue(const LValue &)>;

/// Gives \p Visit each base and member with cells, and how it is a part.
/// Gives \p VisitUnion each tagged union as well.
static void
forEachPart(Emitter &Out, const LValue &Object, Part Of,
            llvm::function_ref<void(PartPath, Part)> Visit,
            llvm::function_ref<void(const FieldDecl *)> VisitUnion) {
  assert(representationOf(Out.U, Object.Type) == Representation::Object &&
         "a modelled class has no parts");
  const CXXRecordDecl *Record = Object.Type->getAsCXXRecordDecl();
  if (libraryType(Out.U, Record))
    return;
  for (const CXXBaseSpecifier &Base : Record->bases())
    if (hasCells(Out.U, Base.getType()) &&
        (Of != Part::Base || !Base.isVirtual()))
      Visit(
          [&](const LValue &Whole) {
            return baseOf(Out, Whole, Base.getType());
          },
          Of);
  for (const FieldDecl *Member : Record->fields()) {
    if (hasCells(Out.U, Member->getType()))
      Visit([&](const LValue &Whole) { return memberOf(Out, Whole, Member); },
            Part::Complete);
    if (isTaggedUnion(Member))
      VisitUnion(Member);
  }
}

void copyMembers(Emitter &Out, const LValue &Dest, const LValue &From,
                 Special As) {
  if (!hasCells(Out.U, Dest.Type))
    return;
  if (Dest.Where != LValue::Kind::Address ||
      representationOf(Out.U, Dest.Type) != Representation::Object ||
      libraryType(Out.U, Dest.Type))
    return copyObject(Out, Dest, From, As);
  forEachPart(
      Out, Dest, Part::Complete,
      [&](PartPath PartOf, Part) {
        LValue To = PartOf(Dest);
        copyMembers(Out, To, PartOf(From), As);
      },
      [&](const FieldDecl *Holder) { copyActive(Out, Dest, From, Holder); });
}

void copyObject(Emitter &Out, const LValue &Dest, const LValue &From,
                Special As, Part Of) {
  Representation Held = representationOf(Out.U, Dest.Type);
  if (Held <= Representation::Scalar)
    return storeTo(Out, Dest, loadFrom(Out, From),
                   As == Special::CopyConstruct);
  if (Held == Representation::Container)
    return modelCopy(Out, Dest, From);
  if (Held == Representation::Array) {
    if (hasCells(Out.U, Dest.Type))
      forEachElement(Out, Dest, [&](const LValue &Element, RegId Index) {
        copyObject(Out, Element, elementAt(Out, From, Index, Element.Type), As);
      });
    return;
  }
  // A container may be of a class that is not complete yet.
  if (!Dest.Type->getAsCXXRecordDecl()->hasDefinition()) {
    expose(Out, From, /*Writable=*/false);
    return expose(Out, Dest, /*Writable=*/true);
  }
  LValue Object = pinned(Out, Dest);
  RegId Source = hasCells(Out.U, Dest.Type)
                     ? addressOf(Out, From, /*ReadOnly=*/true)
                     : RegId();
  createObject(Out, Object, As == Special::Assign ? Part::Base : Of, [&] {
    if (Source)
      Out.perform(Opcode::Call, {Object.Base, Source},
                  specialOf(Out.U, Dest.Type->getAsCXXRecordDecl(), As));
  });
}

void zeroFill(Emitter &Out, const LValue &Dest, Part Of) {
  Representation Held = representationOf(Out.U, Dest.Type);
  if (!hasCells(Out.U, Dest.Type) || Held == Representation::Container ||
      Dest.Where == LValue::Kind::Unknown)
    return;
  if (Held == Representation::Scalar)
    return storeTo(Out, Dest, Out.zero(valueTypeOf(Out.U, Dest.Type)),
                   /*Initializes=*/true);
  if (Held == Representation::Object) {
    LValue Object = pinned(Out, Dest);
    return forEachPart(
        Out, Object, Of,
        [&](PartPath PartOf, Part Inner) {
          zeroFill(Out, PartOf(Object), Inner);
        },
        [&](const FieldDecl *Holder) {
          noteActive(Out, Object, Holder,
                     *Holder->getType()->getAsCXXRecordDecl()->field_begin());
        });
  }
  if (QualType Leaf = Out.U.Context.getBaseElementType(Dest.Type);
      !isAggregate(Out.U, Leaf))
    return fillArray(Out, Dest, Out.zero(valueTypeOf(Out.U, Leaf)));
  forEachElement(Out, Dest,
                 [&](const LValue &Element, RegId) { zeroFill(Out, Element); });
}

void createUnknown(Emitter &Out, const LValue &Dest, StringRef Reason) {
  if (!isAggregate(Out.U, Dest.Type))
    return storeTo(Out, Dest, Out.opaque(valueTypeOf(Out.U, Dest.Type), Reason),
                   /*Initializes=*/true);
  LValue Object = pinned(Out, Dest);
  createObject(Out, Object,
               Dest.Type->isArrayType() ? Part::Base : Part::Complete,
               [&] { expose(Out, Object, /*Writable=*/true); });
}

/// For a destructor that nothing made Clang declare.
static void destroyParts(Emitter &Out, const LValue &Object) {
  const CXXRecordDecl *Record = Object.Type->getAsCXXRecordDecl();
  if (Record->isUnion())
    return;
  auto Members = llvm::to_vector(Record->fields());
  for (const FieldDecl *Member : llvm::reverse(Members))
    destroyObject(Out, memberOf(Out, Object, Member));
  for (const CXXBaseSpecifier &Base : llvm::reverse(Record->bases()))
    destroyObject(Out, baseOf(Out, Object, Base.getType()), Part::Base);
}

void destroyObject(Emitter &Out, const LValue &Object, Part Of) {
  if (!Object.Type.isDestructedType())
    return;
  if (Object.Type->isArrayType())
    return destroyElements(
        Out, Object, elementCount(Out, Object.Type),
        Out.U.Context.getAsArrayType(Object.Type)->getElementType());
  const CXXRecordDecl *Record = Object.Type->getAsCXXRecordDecl();
  if (!Record || modelDestroy(Out, Object))
    return;
  if (Record->getDestructor())
    callFunction(Out, {.Callee = Record->getDestructor(),
                       .This = pinned(Out, Object),
                       .Of = Of});
  else
    destroyParts(Out, pinned(Out, Object));
}

/// Runs \p Destroy on a \p T, and \p Rest as well if its destructor throws.
static void destroyAndGoOn(Emitter &Out, QualType T, Action Destroy,
                           std::function<void()> Rest) {
  const CXXRecordDecl *Record =
      T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (Record && Record->getDestructor() && !isNoThrow(Record->getDestructor()))
    onThrow(Out, std::move(Rest), Destroy);
  else
    Destroy();
}

/// Gives \p Visit each index below \p Count, and its element, from the last.
static void
forEachBackwards(Emitter &Out, const LValue &Array, RegId Count,
                 QualType Element,
                 llvm::function_ref<void(const LValue &, RegId)> Visit) {
  Out.forRange(0, Count, [&](RegId Done) {
    RegId Last = Out.binary(BinaryOp::Sub, SizeType, Count, Out.constant(1));
    RegId Index = Out.binary(BinaryOp::Sub, SizeType, Last, Done);
    Visit(elementAt(Out, Array, Index, Element), Index);
  });
}

void destroyElements(Emitter &Out, const LValue &Array, RegId Count,
                     QualType Element) {
  forEachBackwards(
      Out, Array, Count, Element, [&](const LValue &Item, RegId Index) {
        // A second exception ends the program.
        auto DestroyRest = [=, &Out] {
          forEachBackwards(
              Out, Array, Index, Element,
              [&](const LValue &Left, RegId) { destroyObject(Out, Left); });
        };
        destroyAndGoOn(
            Out, Element, [&] { destroyObject(Out, Item); }, DestroyRest);
      });
}

void destroyLater(Emitter &Out, const LValue &Object, Cleanup::Kind When,
                  Part Of) {
  if (needsDestroying(Out.U, Object.Type))
    Out.pushCleanup(When, [=, &Out, At = Out.Position] {
      SourceScope Where(Out, nullptr);
      Out.Position = At;
      destroyObject(Out, Object, Of);
    });
}

void perhapsDestroyLater(Emitter &Out, RegId Value, QualType T,
                         Cleanup::Kind When) {
  Out.pushCleanup(When, [&Out, Value, T] {
    Out.perhaps(Opcode::Call, Value, destroyerOf(Out.U, T));
  });
}

void destroyDynamic(Emitter &Out, const LValue &Object) {
  const CXXRecordDecl *Record = Object.Type->getAsCXXRecordDecl();
  if (!Record || !Record->hasDefinition())
    return;
  const CXXDestructorDecl *Destructor = Record->getDestructor();
  if (!Destructor || !Destructor->isVirtual())
    return destroyObject(Out, Object);
  auto Deallocate = [&Out, Address = addressOf(Out, Object)] {
    runHook(Out, Hook::Deallocation, Address);
  };
  destroyAndGoOn(
      Out, Object.Type,
      [&] {
        callFunction(Out,
                     {.Callee = Destructor, .This = Object, .Virtual = true});
      },
      Deallocate);
  Deallocate();
}

void callAllocator(Emitter &Out, const FunctionDecl *Operator,
                   ArrayRef<LValue> Args) {
  if (!Operator || isInSystemHeader(Out.U, Operator))
    return;
  CallInfo Call{.Callee = Operator};
  // The size, the alignment or the address comes before the arguments written.
  for (const ParmVarDecl *Param : Operator->parameters().drop_back(
           std::min(Args.size(), Operator->param_size())))
    Call.Args.push_back(
        Param->getType()->isVoidPointerType()
            ? LValue::value(Out.compute(Opcode::Opaque,
                                        valueTypeOf(Out.U, Param->getType()),
                                        {}, Out.P.intern("raw storage"),
                                        Unrelated),
                            Param->getType())
            : LValue::unknown(Param->getType().getNonReferenceType(),
                              "raw storage"));
  llvm::append_range(Call.Args, Args);
  callFunction(Out, Call);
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

static LValue emitPlacement(Emitter &Out, const CXXNewExpr *E) {
  QualType T = E->getAllocatedType();
  const Expr *Place = beforeErasure(E->getPlacementArg(0));
  RegId Storage = emitValue(Out, Place);
  ClassId Class = objectClass(Out.U, T);
  QualType Old = Place->getType()->getPointeeType();
  bool IsSame = !Old.isNull() && Out.U.Context.hasSameUnqualifiedType(Old, T);
  RegId Placed;
  if (Class)
    Placed = Out.compute(
        Opcode::Place, pointerTo(Out.U, T, /*NonNull=*/true),
        IsSame || Old.isNull() ? Storage : eraseClass(Out, Storage, Old), Class,
        !Old.isNull() && objectClass(Out.U, Old) && !IsSame);
  // Of an array, that only ends what was there before.
  if (Class && !E->isArray())
    return LValue::at(Placed, T);
  return LValue::at(IsSame || Old.isNull() || Old->isVoidType()
                        ? Storage
                        : pun(Out, Storage, Old, T),
                    T);
}

/// Calls the `operator new` of \p E, whose placement arguments are \p Args.
static LValue emitAllocation(Emitter &Out, const CXXNewExpr *E,
                             ArrayRef<LValue> Args) {
  QualType T = E->getAllocatedType();
  const FunctionDecl *Operator = E->getOperatorNew();
  bool IsUsers = Operator && !isInSystemHeader(Out.U, Operator);
  callAllocator(Out, Operator, Args);
  if (!Operator || (!IsUsers && !isNoThrow(Operator)))
    Out.opaque({}, "lack of memory", MayThrow);
  LValue Made =
      allocateStorage(Out,
                      E->isArray() ? Out.U.Context.getIncompleteArrayType(
                                         T, ArraySizeModifier::Normal, 0)
                                   : T,
                      /*OnHeap=*/true);
  if (!IsUsers || Operator->isReplaceableGlobalAllocationFunction())
    return Made;

  // The user's operator may give the storage of any object.
  RegId Shown = Args.size() == 1 && Args[0].Type->isVoidPointerType()
                    ? Args[0].Base
                    : RegId();
  for (const LValue &Arg : Args)
    expose(Out, Arg, /*Writable=*/false);
  RegId Storage = Out.compute(Opcode::Opaque, ValueType::pointer(),
                              Shown ? ArrayRef(Shown) : ArrayRef<RegId>(),
                              Out.P.intern("raw storage"), Unrelated);
  ClassId Class = objectClass(Out.U, T);
  if (Class)
    Storage = Out.compute(Opcode::Place, pointerTo(Out.U, T, /*NonNull=*/true),
                          Storage, Class);
  if (!Class || !E->isArray())
    Made.Base = Storage;
  return Made;
}

LValue emitNew(Emitter &Out, const CXXNewExpr *E) {
  RegId Count = E->isArray() && E->getArraySize()
                    ? emitValue(Out, *E->getArraySize())
                    : RegId();
  SmallVector<LValue> Args;
  if (!isPlainPlacement(E))
    for (const Expr *Arg : E->placement_arguments())
      Args.push_back(emitArgument(Out, Arg));
  LValue Made = isPlainPlacement(E) ? emitPlacement(Out, E)
                                    : emitAllocation(Out, E, Args);
  auto Build = [&] {
    buildInSteps(Out, [&](auto OnThrow) {
      if (const FunctionDecl *Undo = E->getOperatorDelete();
          Undo && !isInSystemHeader(Out.U, Undo) && !isPlainPlacement(E))
        OnThrow([=, &Out] { callAllocator(Out, Undo, Args); });
      if (E->isArray() && E->getInitializer())
        initializeArray(Out, Made, E->getAllocatedType(), Count,
                        E->getInitializer());
      else if (E->getInitializer())
        initialize(Out, Made, E->getInitializer());
    });
    noteConstruction(Out, E);
    return addressOf(Out, Made);
  };
  if (!E->shouldNullCheckAllocation())
    return LValue::value(Build(), E->getType());
  ValueType Type = valueTypeOf(Out.U, E->getType());
  RegId Result = Out.newRegister();
  Out.ifThen(
      Out.opaque(ValueType::boolean(), "lack of memory", Seldom),
      [&] { Out.assign(Result, Type, Out.zero(Type)); },
      [&] { Out.assign(Result, Type, Build()); });
  return LValue::value(Result, E->getType());
}

/// The user's `operator delete` may keep the address, as a free list does.
static void callDeallocator(Emitter &Out, const CXXDeleteExpr *E,
                            RegId Pointer) {
  const FunctionDecl *Operator = E->getOperatorDelete();
  if (Operator && !isInSystemHeader(Out.U, Operator))
    Out.escape(Pointer);
  callAllocator(Out, Operator, {});
}

void emitDelete(Emitter &Out, const CXXDeleteExpr *E) {
  RegId Pointer = emitValue(Out, E->getArgument());
  QualType T = E->getDestroyedType();
  const CXXRecordDecl *Record =
      T.isNull() ? nullptr
                 : T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (!Record || !Record->hasDefinition())
    return callDeallocator(Out, E, Pointer);
  bool Dispatches = !E->isArrayForm() && Record->getDestructor() &&
                    Record->getDestructor()->isVirtual();
  auto Destroy = [&] {
    if (!E->isArrayForm())
      destroyDynamic(Out, LValue::at(Pointer, T));
    else if (T.isDestructedType())
      destroyElements(
          Out, LValue::at(Pointer, T),
          Out.opaque(ValueType::integer(62, false), "length of an array"), T);
  };
  Out.ifThen(Pointer, [&] {
    if (const FunctionDecl *Operator = E->getOperatorDelete();
        Operator && Operator->isDestroyingOperatorDelete()) {
      // The operator runs the destructor, if it cares to. A subclass may have
      // an ordinary one.
      Out.escape(Pointer);
      if (Dispatches)
        Out.ifThen(Out.opaque(ValueType::boolean(), "destroying delete"),
                   Destroy, [&] { runHook(Out, Hook::Deallocation, Pointer); });
    } else if (Dispatches) {
      Destroy();
    } else {
      destroyAndGoOn(Out, T, Destroy,
                     [=, &Out] { callDeallocator(Out, E, Pointer); });
    }
    // Stepping once shows whether the array is of a derived class.
    if (E->isArrayForm())
      Out.escape(offsetBy(Out, Pointer, Out.constant(1), T));
    if (!Dispatches)
      callDeallocator(Out, E, Pointer);
  });
}

} // namespace fjcheck::lowering
