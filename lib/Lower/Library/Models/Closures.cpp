//===- Closures.cpp - std::function ---------------------------------------===//
//
// It points to a closure, whose class overrides one virtual function for each
// type of callable. Copies share the closure only if that is a bare pointer.
//
//===----------------------------------------------------------------------===//

#include "Lower/Library/Models/Closures.h"
#include "Lower/Body/Calls.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Decls/Hooks.h"
#include "Lower/Decls/Names.h"
#include "Lower/Decls/Synthesis.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/Exposure.h"
#include "Lower/Library/Models/Expansion.h"
#include "Lower/Library/Models/UserCode.h"

using namespace clang;

namespace fjcheck::lowering {

static constexpr const char *UnseenReason = "target of a std::function";

ClassId callableClass(Unit &U, QualType Signature) {
  ClassId Id = modelClass(U, "function", Signature);
  U.P[Id].Abstract = true;
  return Id;
}

Function methodPrototype(Unit &U, StringRef Name, ClassId Owner) {
  Function F;
  F.Name = U.P.intern(Name);
  F.Link = U.P[Owner].Link;
  F.InSystemHeader = F.Implicit = true;
  F.What = Function::Kind::Method;
  F.Owner = Owner;
  F.Params.push_back(
      {U.P.intern("this"), ValueType::object(Owner, /*NonNull=*/true)});
  return F;
}

static Function callPrototype(Unit &U, const FunctionProtoType *Signature,
                              ClassId Owner) {
  Function F = methodPrototype(U, "operator()", Owner);
  F.Result = valueTypeOf(U, Signature->getReturnType());
  F.ResultInPlace = isAggregate(U, Signature->getReturnType());
  if (F.ResultInPlace)
    F.Params.push_back({{}, F.Result});
  for (QualType Param : Signature->param_types())
    F.Params.push_back({{}, valueTypeOf(U, Param)});
  return F;
}

static Function copyPrototype(Unit &U, QualType Signature, ClassId Owner) {
  Function F = methodPrototype(U, "copy", Owner);
  F.Result = ValueType::object(callableClass(U, Signature), /*NonNull=*/true);
  return F;
}

namespace {
/// The virtual functions of a closure.
struct ClosureSelectors {
  SelectorId Call, Copy;
};
} // namespace

static ClosureSelectors selectorsFor(Unit &U, QualType Signature) {
  ClassId Owner = callableClass(U, Signature);
  auto Declare = [&](FunctionId Method) {
    Selector New;
    static_cast<Entity &>(New) = U.P[Method];
    New.Owner = Owner;
    U.P[Owner].Methods.push_back({U.P.Selectors.add(New), Method});
  };
  if (U.P[Owner].Methods.empty()) {
    StringRef Key = U.P.str(U.P[Owner].Key);
    Function Pure =
        callPrototype(U, Signature->castAs<FunctionProtoType>(), Owner);
    Pure.Key = U.P.intern((Key + ".call").str());
    Pure.Pure = true;
    Pure.NumRegisters = Pure.Params.size();
    Declare(U.P.Functions.add(std::move(Pure)));
    Declare(synthesizeFunction(U, Key + ".copy",
                               copyPrototype(U, Signature, Owner),
                               [](Emitter &Out) { Out.returnOut(RegId(0)); }));
  }
  return {U.P[Owner].Methods[0].Selector, U.P[Owner].Methods[1].Selector};
}

/// The library's `invoke<R>(callable, arguments...)`, which converts both ways.
static const FunctionDecl *findInvoker(const FunctionDecl *Constructor,
                                       unsigned Arity) {
  return findReached(Constructor, [&](const FunctionDecl *F) {
    return (nameOf(F) == "__invoke_r" || nameOf(F) == "__call") &&
           F->getNumParams() == Arity + 1;
  });
}

static void writeUnseenCall(Emitter &Out) {
  for (auto [Index, Param] : llvm::enumerate(Out.F.Params))
    if (Param.Type.Kind > Sort::Int)
      Out.escape(RegId(Index));
  Out.callUnseen(UnseenReason);
  Out.returnOut(Out.F.ResultInPlace ? RegId(1)
                                    : Out.opaque(Out.F.Result, UnseenReason));
}

static void writeCall(Emitter &Out, const FunctionDecl *Invoker,
                      const FunctionProtoType *Signature, FieldId Target,
                      QualType Callable) {
  if (!Invoker)
    return writeUnseenCall(Out);
  CallInfo Call{.Callee = Invoker,
                .Args = {fieldAt(Out, RegId(0), Target, Callable)}};
  uint32_t Next = 1;
  QualType Returned = Signature->getReturnType();
  if (Out.F.ResultInPlace)
    Call.Result = LValue::at(RegId(Next++), Returned);
  for (QualType Param : Signature->param_types()) {
    RegId Passed(Next++);
    bool IsScalar = !Param->isReferenceType() && !isAggregate(Out.U, Param);
    Call.Args.push_back(IsScalar
                            ? allocateStorage(Out, Param)
                            : LValue::at(Passed, Param.getNonReferenceType()));
    if (IsScalar) {
      storeTo(Out, Call.Args.back(), Passed, /*Initializes=*/true);
      destroyLater(Out, Call.Args.back());
    }
  }
  LValue Result = callFunction(Out, Call);
  if (Returned->isVoidType())
    return Out.returnOut({});
  Out.returnOut(Returned->isReferenceType() || Call.Result
                    ? addressOf(Out, Result)
                    : loadFrom(Out, Result));
}

namespace {
/// The class of the closures that hold one type of callable.
struct Closure {
  ClassId Class;
  FieldId Target;
  QualType Callable;

  LValue target(Emitter &Out, RegId Object) const {
    return fieldAt(Out, Object, Target, Callable);
  }
  RegId create(Expansion &E, const LValue &From, bool Move) const {
    Emitter &Out = E.Out;
    if (Callable->isRecordType())
      mayAllocate(Out);
    RegId New = Out.compute(
        Opcode::Alloc, ValueType::object(Class, /*NonNull=*/true), {}, Class);
    Out.perform(Opcode::Begin, New, Class);
    if (From.Type->isFunctionType())
      storeTo(Out, target(Out, New), addressOf(Out, From));
    else if (isPlain(E.U, Callable))
      E.buildFrom(target(Out, New), From, Move);
    else
      E.buildUnknown(target(Out, New), From);
    Out.perform(Opcode::Built, New);
    return New;
  }
};
} // namespace

static void define(Expansion &E, Closure C, QualType Signature,
                   const FunctionDecl *Invoker) {
  Unit &U = E.U;
  const auto *Prototype = Signature->castAs<FunctionProtoType>();
  ClosureSelectors Selectors = selectorsFor(U, Signature);
  auto Override = [&](SelectorId Selector, const Function &F,
                      BodyWriter Write) {
    FunctionId Method =
        synthesizeFunction(U, U.P.str(U.P[C.Class].Key) + "." + U.P.str(F.Name),
                           F, std::move(Write));
    U.P[C.Class].Methods.push_back({Selector, Method});
  };
  U.P[C.Class].Bases.push_back({callableClass(U, Signature)});
  Override(Selectors.Call, callPrototype(U, Prototype, C.Class),
           [=](Emitter &Out) {
             writeCall(Out, Invoker, Prototype, C.Target, C.Callable);
           });
  if (!Invoker)
    Override(Selectors.Copy, copyPrototype(U, Signature, C.Class),
             [](Emitter &Out) {
               Out.callUnseen(UnseenReason);
               Out.returnOut(RegId(0));
             });
  else if (C.Callable->isRecordType())
    Override(Selectors.Copy, copyPrototype(U, Signature, C.Class),
             [C, Callee = E.Call.Callee](Emitter &Out) {
               CallInfo Call{.Callee = Callee};
               Expansion Copying(Out, Call);
               Out.returnOut(
                   C.create(Copying, C.target(Out, RegId(0)), /*Move=*/false));
             });
  // The library may also copy or move a target whenever it moves the function.
  if (!Invoker || !isPlain(U, C.Callable))
    addToHook(U, Hook::Closure, C.Class,
              [](Emitter &Out) { Out.callUnseen("standard library"); });
  else if (C.Callable.isDestructedType())
    addToHook(U, Hook::Closure, C.Class, [C](Emitter &Out) {
      destroyObject(Out, C.target(Out, RegId(0)));
    });
}

static Closure closureOf(Expansion &E, QualType Signature, QualType Callable,
                         const FunctionDecl *Invoker) {
  Unit &U = E.U;
  ClassId Class = modelClass(U, "closure." + mangle(U, Signature), Callable);
  Closure C{Class, modelField(U, Class, "target", fieldHolding(U, Callable)),
            Callable};
  if (U.P[Class].Bases.empty())
    define(E, C, Signature, Invoker);
  return C;
}

void admitUnseenTarget(Expansion &E, QualType Signature) {
  // One class stands for every target that we cannot find.
  QualType Anything = E.U.Context.VoidPtrTy;
  exposeCallees(E.U, E.Call.Callee);
  E.Out.escape(
      closureOf(E, Signature, Anything, nullptr)
          .create(E, LValue::unknown(Anything, UnseenReason), /*Move=*/false));
}

static RegId newClosure(Expansion &E, QualType Signature) {
  Unit &U = E.U;
  Emitter &Out = E.Out;
  const LValue &From = E.Args[0];
  const FunctionDecl *Invoker = findInvoker(
      E.Call.Callee, Signature->castAs<FunctionProtoType>()->getNumParams());
  if (!Invoker) {
    expose(Out, From, /*Writable=*/false);
    admitUnseenTarget(E, Signature);
    return Out.opaque(ValueType::object(callableClass(U, Signature)),
                      UnseenReason);
  }
  QualType Callable = Invoker->getParamDecl(0)->getType().getNonReferenceType();
  Closure C = closureOf(E, Signature, Callable, Invoker);
  if (From.Type->isFunctionType() ||
      (Callable->isRecordType() &&
       libraryType(U, Callable).Is != Model::Function))
    return C.create(E, From, E.isMovable(0));
  // A null pointer, or an empty function, makes an empty function.
  ValueType Type = ValueType::object(callableClass(U, Signature));
  RegId New = Out.newRegister();
  Out.ifThen(
      loadFrom(Out, From),
      [&] { Out.assign(New, Type, C.create(E, From, E.isMovable(0))); },
      [&] { Out.assign(New, Type, Out.zero(Type)); });
  return New;
}

static RegId copyClosure(Expansion &E, QualType Signature, RegId Original) {
  Emitter &Out = E.Out;
  ValueType Type = ValueType::object(callableClass(E.U, Signature));
  RegId Copy = Out.newRegister();
  Out.assign(Copy, Type, Original);
  Out.ifThen(Original, [&] {
    Out.assign(Copy, Type,
               Out.compute(Opcode::Send, Type, Original,
                           selectorsFor(E.U, Signature).Copy));
  });
  return Copy;
}

static void assignFunction(Expansion &E, const LibraryType &Type) {
  Emitter &Out = E.Out;
  const LValue &This = *E.Call.This;
  bool IsNull = E.Args.empty() || E.Args[0].Type->isNullPtrType();
  bool IsSame = !IsNull && E.isSame(E.Args[0].Type, This.Type);
  bool Moves = IsSame && E.isMovable(0);
  RegId New = IsNull   ? Out.zero(ValueType::pointer())
              : IsSame ? loadFrom(Out, E.Args[0])
                       : newClosure(E, Type.Element);
  if (Moves)
    E.empty(E.Args[0]);
  else if (IsSame)
    New = copyClosure(E, Type.Element, New);
  RegId Old = E.Name == "new" ? RegId() : loadFrom(Out, This);
  storeTo(Out, This, New, /*Initializes=*/!Old);
  if (Old)
    runHook(Out, Hook::Closure, Old);
  // libc++ copies a small target, and leaves it in the source too.
  if (Moves && isLibcxx(Type.Instance) &&
      E.Args[0].Where != LValue::Kind::Value)
    Out.ifThen(
        E.choice("function that was moved from"),
        [&] { storeTo(Out, E.Args[0], copyClosure(E, Type.Element, New)); },
        [&] { E.empty(E.Args[0]); });
}

static LValue expandInvocation(Expansion &E, QualType Signature) {
  Emitter &Out = E.Out;
  SmallVector<RegId, 4> Args{loadFrom(Out, *E.Call.This)};
  E.throwUnless(Args[0]);
  if (E.Call.Result)
    Args.push_back(addressOf(Out, *E.Call.Result));
  for (auto [Index, Arg] : llvm::enumerate(E.Args)) {
    QualType Param = E.parameter(Index);
    bool ByAddress = Param->isReferenceType() || isAggregate(E.U, Param);
    Args.push_back(
        ByAddress ? addressOf(Out, Arg,
                              Param.getNonReferenceType().isConstQualified())
                  : loadFrom(Out, Arg));
  }
  QualType Returned = E.Call.Callee->getReturnType();
  RegId Result = Out.compute(Opcode::Send, valueTypeOf(E.U, Returned), Args,
                             selectorsFor(E.U, Signature).Call);
  if (E.Call.Result)
    return *E.Call.Result;
  return Returned->isReferenceType() ? LValue::at(Result, E.resultType())
                                     : E.result(Result);
}

Expanded expandFunction(Expansion &E, const LibraryType &Type) {
  Emitter &Out = E.Out;
  auto Null = [&] { return Out.zero(ValueType::pointer()); };
  if (!E.Call.This) {
    bool IsNullFirst = E.Args[0].Type->isNullPtrType();
    if (!E.Args[!IsNullFirst].Type->isNullPtrType())
      return std::nullopt;
    return E.compare(loadFrom(Out, E.Args[IsNullFirst]), Null());
  }
  const LValue &This = *E.Call.This;
  if (E.is({"operator()"}))
    return expandInvocation(E, Type.Element);
  if (E.is("bool", 0))
    return E.result(E.test(BinaryOp::Ne, loadFrom(Out, This), Null()));
  if (E.is("swap", 1)) {
    E.noteMoves(This.Type);
    E.swapScalars(This, E.Args[0]);
    return E.nothing();
  }
  if (E.is({"target"}) && !E.isConst())
    Out.clobber(loadFrom(Out, This));
  if (!E.is({"new", "operator="}) || E.Args.size() > 1)
    return std::nullopt;
  assignFunction(E, Type);
  return E.self();
}

} // namespace fjcheck::lowering
