//===- Any.cpp - The model of std::any ------------------------------------===//

#include "Lower/Library/Models/Any.h"
#include "Lower/Body/Alternatives.h"
#include "Lower/Body/Calls.h"
#include "Lower/Body/Expressions.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Body/Sites.h"
#include "Lower/Decls/Hooks.h"
#include "Lower/Decls/Names.h"
#include "Lower/Decls/Synthesis.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/Exposure.h"
#include "Lower/Library/Models/Closures.h"
#include "Lower/Library/Models/UserCode.h"

using namespace clang;

namespace fjcheck::lowering {

namespace {
/// The virtual functions of a box, in the order of their base's methods.
enum BoxMethod : uint8_t { CopyBox, DestroyBox };
} // namespace

static FunctionId defineBoxMethod(Unit &U, ClassId Owner, ClassId Base,
                                  BoxMethod Which, BodyWriter Write) {
  Function F = methodPrototype(U, Which == CopyBox ? "copy" : "destroy", Owner);
  F.NoThrow = Which == DestroyBox;
  if (Which == CopyBox)
    F.Result = ValueType::object(Base, /*NonNull=*/true);
  return synthesizeFunction(U, U.P.str(U.P[Owner].Key) + "." + U.P.str(F.Name),
                            F, std::move(Write));
}

ClassId anyClass(Unit &U, const CXXRecordDecl *Any) {
  ClassId Base = markerBase(U, "any", typeOf(Any));
  if (!U.P[Base].Methods.empty())
    return Base;
  U.P[Base].Final = false;
  U.P[Base].Loc = U.Locations.locate(Any->getLocation());
  for (BoxMethod Which : {CopyBox, DestroyBox}) {
    FunctionId Default =
        defineBoxMethod(U, Base, Base, Which, [Which](Emitter &Out) {
          Out.returnOut(Which == CopyBox ? RegId(0) : RegId());
        });
    Selector New;
    static_cast<Entity &>(New) = U.P[Default];
    New.Owner = Base;
    U.P[Base].Methods.push_back({U.P.Selectors.add(New), Default});
  }
  return Base;
}

static SelectorId boxSelector(const Unit &U, ClassId Base, BoxMethod Which) {
  return U.P[Base].Methods[Which].Selector;
}

static FieldId typeField(Unit &U, ClassId Base) {
  return modelField(U, Base, "type", {.Type = SizeType});
}

namespace {
/// The class of the boxes that hold one type, which is void for no value.
struct Box {
  Box(Expansion &E, ClassId Base, QualType Held);

  LValue value(Emitter &Out, RegId Object) const {
    return fieldAt(Out, Object, Value, Held);
  }
  RegId create(Emitter &Out,
               llvm::function_ref<void(const LValue &)> Build = nullptr) const;

  ClassId Base, Class;
  FieldId Value;
  QualType Held;
};
} // namespace

RegId Box::create(Emitter &Out,
                  llvm::function_ref<void(const LValue &)> Build) const {
  if (Held->isRecordType())
    mayAllocate(Out);
  RegId New = Out.compute(
      Opcode::Alloc, ValueType::object(Class, /*NonNull=*/true), {}, Class);
  Out.perform(Opcode::Begin, New, Class);
  Out.perform(Opcode::StoreField, {New, typeIdOf(Out, Held)},
              typeField(Out.U, Base));
  if (Build)
    Build(value(Out, New));
  Out.perform(Opcode::Built, New);
  return New;
}

static void defineBox(Expansion &E, const Box &B) {
  Unit &U = E.U;
  bool IsPlain = isPlain(U, B.Held);
  auto Override = [&](BoxMethod Which, BodyWriter Write) {
    FunctionId Method =
        defineBoxMethod(U, B.Class, B.Base, Which, std::move(Write));
    U.P[B.Class].Methods.push_back({boxSelector(U, B.Base, Which), Method});
  };
  Override(CopyBox, [=, Callee = E.Call.Callee](Emitter &Out) {
    CallInfo Call{.Callee = Callee};
    Expansion Copying(Out, Call);
    LValue From = B.value(Out, RegId(0));
    From.Type.addConst();
    Out.returnOut(B.create(Out, [&](const LValue &To) {
      IsPlain ? Copying.buildFrom(To, From, /*Move=*/false)
              : Copying.buildUnknown(To, From);
    }));
  });
  // The library may also move a value whenever it moves the `any`.
  auto RunUnseen = [](Emitter &Out) { Out.callUnseen("standard library"); };
  if (!IsPlain) {
    Override(DestroyBox, RunUnseen);
    addToHook(U, Hook::Closure, B.Class, RunUnseen);
  } else if (needsDestroying(U, B.Held)) {
    Override(DestroyBox,
             [B](Emitter &Out) { destroyObject(Out, B.value(Out, RegId(0))); });
  }
}

Box::Box(Expansion &E, ClassId Base, QualType T)
    : Base(Base),
      Held(E.U.Context.getSignatureParameterType(T.getNonReferenceType())
               .getCanonicalType()
               .getUnqualifiedType()) {
  Unit &U = E.U;
  Class = markerClass(U, Base, mangle(U, Held),
                      Held->isVoidType() ? "nothing" : spellingOf(U, Held),
                      Held.getAsString(U.Context.getPrintingPolicy()));
  if (Held->isVoidType())
    return;
  U.P[Class].Link = linkageOf(Held);
  Field Prototype = fieldHolding(U, Held);
  Prototype.Behind = classesBehind(U, Held);
  Value = modelField(U, Class, "value", Prototype);
  if (U.P[Class].Methods.empty())
    defineBox(E, *this);
}

static ClassId boxBaseOf(Unit &U, QualType Any) {
  return anyClass(U, Any.getNonReferenceType()->getAsCXXRecordDecl());
}

static QualType firstTypeArgument(const Expansion &E) {
  return E.Call.Callee->getTemplateSpecializationArgs()->get(0).getAsType();
}

static RegId emptyBox(Expansion &E, ClassId Base) {
  return Box(E, Base, E.U.Context.VoidTy).create(E.Out);
}

/// A box of a \p T that is built from the arguments from \p First on.
static RegId filledBox(Expansion &E, const Box &B, size_t First) {
  return B.create(E.Out, [&](const LValue &To) {
    isPlain(E.U, B.Held)
        ? E.buildFromArguments(To, First)
        : E.buildUnknown(To, ArrayRef(E.Args).drop_front(First));
  });
}

static void destroyBox(Emitter &Out, ClassId Base, RegId Old) {
  Out.perhaps(Opcode::Send, Old, boxSelector(Out.U, Base, DestroyBox));
}

void destroyAny(Emitter &Out, const LValue &Object) {
  destroyBox(Out, boxBaseOf(Out.U, Object.Type), loadFrom(Out, Object));
}

void forgetBoxes(Emitter &Out, QualType Any) {
  ClassId Base = boxBaseOf(Out.U, Any);
  Out.clobber(someMarker(Out, Base, "contents of an any"), Base);
}

/// The box that the arguments of a constructor, `=` or `reset` give.
static RegId givenBox(Expansion &E, ClassId Base) {
  Emitter &Out = E.Out;
  if (E.Args.empty())
    return emptyBox(E, Base);
  const LValue &From = E.Args[0];
  if (E.Name == "new" && isStandard(From.Type, "in_place_type_t"))
    return filledBox(E, Box(E, Base, firstTypeArgument(E)), 1);
  if (E.Call.Callee->getPrimaryTemplate())
    return filledBox(E, Box(E, Base, E.parameter(0)), 0);
  RegId Source = loadFrom(Out, From);
  if (!E.isMovable(0))
    return Out.compute(Opcode::Send, ValueType::object(Base), Source,
                       boxSelector(E.U, Base, CopyBox));
  runHook(Out, Hook::Closure, Source);
  if (From.Where != LValue::Kind::Value)
    storeTo(Out, From, emptyBox(E, Base));
  return Source;
}

Expanded expandAny(Expansion &E) {
  if (!E.Call.This)
    return std::nullopt;
  Emitter &Out = E.Out;
  const LValue &This = *E.Call.This;
  ClassId Base = boxBaseOf(E.U, This.Type);
  auto Replace = [&](RegId New) {
    RegId Old = loadFrom(Out, This);
    storeTo(Out, This, New);
    destroyBox(Out, Base, Old);
  };
  if (E.is({"new"})) {
    storeTo(Out, This, givenBox(E, Base), /*Initializes=*/true);
    return E.nothing();
  }
  if (E.is({"operator=", "reset"})) {
    Replace(givenBox(E, Base));
    return E.is({"reset"}) ? E.nothing() : E.self();
  }
  if (E.is({"emplace"})) {
    Box B(E, Base, firstTypeArgument(E));
    // An exception leaves it empty.
    bool MayThrow =
        B.Held->isRecordType() || llvm::any_of(E.Args, [](const LValue &Arg) {
          return Arg.Type->isRecordType();
        });
    if (MayThrow)
      Replace(emptyBox(E, Base));
    RegId New = filledBox(E, B, 0);
    Replace(New);
    return B.value(Out, New);
  }
  if (E.is("swap", 1)) {
    E.noteMoves(This.Type);
    E.swapScalars(This, E.Args[0]);
    return E.nothing();
  }
  if (E.is({"has_value"}))
    return E.result(E.test(BinaryOp::Eq,
                           testMarker(Out, loadFrom(Out, This),
                                      Box(E, Base, E.U.Context.VoidTy).Class),
                           Out.zero(ValueType::pointer())));
  if (!E.is({"type"}))
    return std::nullopt;
  RegId Held = loadFrom(Out, This);
  Out.Offers[E.Call.Source] = {Held, Base};
  return E.result(
      Out.compute(Opcode::LoadField, SizeType, Held, typeField(E.U, Base)));
}

static Expanded expandAnyCast(Expansion &E) {
  Emitter &Out = E.Out;
  QualType Param = E.parameter(0);
  QualType Any = Param->getPointeeType();
  QualType Wanted = firstTypeArgument(E).getNonReferenceType();
  // No box holds one of these, since a value decays when it is put in.
  if (Wanted->isArrayType() || Wanted->isFunctionType() ||
      Wanted->isIncompleteType())
    return std::nullopt;
  Box B(E, boxBaseOf(E.U, Any), Wanted);
  auto ValueIn = [&](RegId Object) {
    LValue Value = B.value(Out, Object);
    Value.Type = B.Held.withCVRQualifiers(Any.getCVRQualifiers() |
                                          Wanted.getCVRQualifiers());
    return Value;
  };
  if (Param->isPointerType()) {
    if (!E.Call.Source)
      return std::nullopt;
    RegId Pointer = loadFrom(Out, E.Args[0]);
    return E.result(takeOrNull(
        Out, Pointer, B.Class, E.Call.Source,
        [&] { return loadFrom(Out, LValue::at(Pointer, Any)); },
        [&](RegId Object) { return addressOf(Out, ValueIn(Object)); }));
  }
  LValue Value = ValueIn(takeOrThrow(Out, loadFrom(Out, E.Args[0]), B.Class,
                                     E.Call.Source, "bad_any_cast"));
  if (E.Call.Callee->getReturnType()->isReferenceType())
    return Value;
  LValue Result = E.Call.Result ? *E.Call.Result : allocateStorage(Out, B.Held);
  E.buildFrom(Result, Value, E.isMovable(0));
  return E.Call.Result ? Result : E.result(loadFrom(Out, Result));
}

/// `a.type() == typeid(T)` tests the class of a box, though the box be unknown.
static Expanded expandTypeTest(Expansion &E) {
  const auto *Test = dyn_cast_or_null<CXXOperatorCallExpr>(E.Call.Source);
  for (unsigned Side = 0; Test && Side != 2; ++Side) {
    auto [Held, Base] =
        E.Out.Offers.lookup(Test->getArg(Side)->IgnoreParenImpCasts());
    const auto *Id =
        dyn_cast<CXXTypeidExpr>(Test->getArg(1 - Side)->IgnoreParenImpCasts());
    if (!Held || !Id || Id->isPotentiallyEvaluated())
      continue;
    QualType T = Id->isTypeOperand() ? Id->getTypeOperand(E.U.Context)
                                     : Id->getExprOperand()->getType();
    if (T->isArrayType() || T->isFunctionType())
      continue;
    return E.result(E.test(E.is({"operator=="}) ? BinaryOp::Ne : BinaryOp::Eq,
                           testMarker(E.Out, Held, Box(E, Base, T).Class),
                           E.Out.zero(ValueType::pointer())));
  }
  return std::nullopt;
}

Expanded expandAnyAccess(Expansion &E) {
  if (E.is({"any_cast"}) && takesAlternative(E.Call.Callee))
    return expandAnyCast(E);
  if (E.is({"make_any"}))
    return E.result(filledBox(
        E, Box(E, boxBaseOf(E.U, E.resultType()), firstTypeArgument(E)), 0));
  return E.is({"operator==", "operator!="}) ? expandTypeTest(E) : std::nullopt;
}

} // namespace fjcheck::lowering
