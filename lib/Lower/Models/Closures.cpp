//===- Closures.cpp - std::function ---------------------------------------===//
//
// It points to a closure, whose class overrides one virtual function for each
// type of callable. Copies share the closure.
//
//===----------------------------------------------------------------------===//

#include "Lower/Models/Closures.h"
#include "Lower/Models/Expansion.h"

using namespace clang;

namespace fjcheck::lowering {

ClassId callableClass(Unit &U, QualType Signature) {
  ClassId Id = modelClass(U, "function", Signature);
  U.P[Id].Abstract = true;
  return Id;
}

/// The prototype of the function that a closure is called by.
static Function callPrototype(Unit &U, const FunctionProtoType *Signature,
                              ClassId Owner) {
  Function F;
  F.Name = U.P.intern("operator()");
  F.Link = U.P[Owner].Link;
  F.InLibrary = F.Implicit = true;
  F.What = Function::Kind::Method;
  F.Owner = Owner;
  F.Result = U.valueType(Signature->getReturnType());
  F.ResultInPlace = U.isAggregate(Signature->getReturnType());
  F.Params.push_back(
      {U.P.intern("this"), ValueType::object(Owner, /*NonNull=*/true)});
  if (F.ResultInPlace)
    F.Params.push_back({{}, F.Result});
  for (QualType Param : Signature->param_types())
    F.Params.push_back({{}, U.valueType(Param)});
  return F;
}

static SelectorId callSelector(Unit &U, QualType Signature) {
  ClassId Owner = callableClass(U, Signature);
  if (!U.P[Owner].Methods.empty())
    return U.P[Owner].Methods.front().Selector;
  Selector Call;
  Call.Key = U.P.intern((U.P.str(U.P[Owner].Key) + ".call").str());
  Call.Name = U.P.intern("operator()");
  Call.Link = U.P[Owner].Link;
  Call.InLibrary = true;
  Call.Owner = Owner;
  Function Pure =
      callPrototype(U, Signature->castAs<FunctionProtoType>(), Owner);
  Pure.Key = Call.Key;
  Pure.Pure = true;
  Pure.NumRegisters = Pure.Params.size();
  U.P[Owner].Methods.push_back(
      {U.P.Selectors.add(Call), U.P.Functions.add(std::move(Pure))});
  return U.P[Owner].Methods.front().Selector;
}

/// The library's `invoke<R>(callable, arguments...)`, which converts both ways.
static const FunctionDecl *findInvoker(const FunctionDecl *Constructor,
                                       unsigned Arity) {
  auto IsInvoker = [&](const FunctionDecl *F) {
    return (nameOf(F) == "__invoke_r" || nameOf(F) == "__call") &&
           F->getNumParams() == Arity + 1;
  };
  // libc++ gets there from a virtual function, which nothing names.
  const FunctionDecl *Found = nullptr;
  const FunctionDecl *Direct =
      findReached(Constructor, [&](const FunctionDecl *F) {
        if (const auto *Holder = dyn_cast<CXXConstructorDecl>(F))
          for (const CXXMethodDecl *Method : Holder->getParent()->methods())
            if (Method->isVirtual() &&
                Method->getOverloadedOperator() == OO_Call && !Found)
              Found = findReached(Method, IsInvoker);
        return Found || IsInvoker(F);
      });
  return Found ? Found : Direct;
}

static void writeCall(Emitter &Out, const FunctionDecl *Invoker,
                      const FunctionProtoType *Signature, FieldId Target,
                      QualType Callable) {
  CallInfo Call{.Callee = Invoker,
                .Args = {Out.field(RegId(0), Target, Callable)}};
  uint32_t Next = 1;
  QualType Returned = Signature->getReturnType();
  if (Out.F.ResultInPlace)
    Call.Result = LValue::at(RegId(Next++), Returned);
  for (QualType Param : Signature->param_types()) {
    RegId Passed(Next++);
    bool IsScalar = !Param->isReferenceType() && !Out.U.isAggregate(Param);
    Call.Args.push_back(IsScalar
                            ? Out.allocate(Param)
                            : LValue::at(Passed, Param.getNonReferenceType()));
    if (IsScalar)
      Out.store(Call.Args.back(), Passed, /*Initializes=*/true);
  }
  LValue Result = Out.call(Call);
  if (!Returned->isVoidType())
    Out.returnOut(Returned->isReferenceType() || Call.Result
                      ? Out.address(Result)
                      : Out.load(Result));
}

static std::optional<RegId> newClosure(Expansion &E, QualType Signature) {
  Unit &U = E.U;
  const auto *Prototype = Signature->castAs<FunctionProtoType>();
  const FunctionDecl *Invoker =
      findInvoker(E.Call.Callee, Prototype->getNumParams());
  if (!Invoker)
    return std::nullopt;
  QualType Callable = Invoker->getParamDecl(0)->getType().getNonReferenceType();
  ClassId Closure = modelClass(U, ("closure." + U.mangle(Signature)), Callable);
  FieldId Target = modelField(U, Closure, "target", U.fieldHolding(Callable));
  if (U.P[Closure].Bases.empty()) {
    U.P[Closure].Bases.push_back({callableClass(U, Signature)});
    SelectorId Selector = callSelector(U, Signature);
    FunctionId Call = U.synthesizeFunction(
        U.P.str(U.P[Closure].Key) + ".call",
        callPrototype(U, Prototype, Closure), [=](Emitter &Out) {
          writeCall(Out, Invoker, Prototype, Target, Callable);
        });
    U.P[Closure].Methods.push_back({Selector, Call});
  }
  Emitter &Out = E.Out;
  ValueType Type = ValueType::object(Closure, /*NonNull=*/true);
  RegId New = Out.compute(Opcode::Alloc, Type, {}, Closure);
  Out.perform(Opcode::Begin, New, Closure);
  const LValue &From = E.Args[0];
  if (From.Type->isFunctionType())
    Out.store(Out.field(New, Target, Callable), Out.address(From));
  else
    E.buildFrom(Out.field(New, Target, Callable), From, E.isMovable(0));
  // Copies share the closure, so state that a call can change is not followed.
  if (const CXXRecordDecl *Record = Callable->getAsCXXRecordDecl();
      Record && llvm::any_of(Record->decls(), [](const Decl *D) {
        const auto *Method =
            dyn_cast_or_null<CXXMethodDecl>(D->getAsFunction());
        return Method && Method->getOverloadedOperator() == OO_Call &&
               !Method->isConst();
      }))
    Out.expose(Out.field(New, Target, Callable), /*Writable=*/true);
  Out.perform(Opcode::Built, New);
  return New;
}

static LValue expandInvocation(Expansion &E, QualType Signature) {
  Emitter &Out = E.Out;
  SmallVector<RegId, 4> Args{Out.load(*E.Call.This)};
  Out.ifThen(
      Args[0], [] {},
      [&] {
        Out.exit(ExitKind::Throw,
                 Out.opaque(ValueType::pointer(), "library exception"));
      });
  if (E.Call.Result)
    Args.push_back(Out.address(*E.Call.Result));
  for (auto [Index, Arg] : llvm::enumerate(E.Args)) {
    QualType Param = E.parameter(Index);
    bool ByAddress = Param->isReferenceType() || E.U.isAggregate(Param);
    Args.push_back(
        ByAddress
            ? Out.address(Arg, Param.getNonReferenceType().isConstQualified())
            : Out.load(Arg));
  }
  QualType Returned = E.Call.Callee->getReturnType();
  RegId Result = Out.compute(Opcode::Send, E.U.valueType(Returned), Args,
                             callSelector(E.U, Signature));
  if (E.Call.Result)
    return *E.Call.Result;
  return Returned->isReferenceType() ? LValue::at(Result, E.resultType())
                                     : E.result(Result);
}

Expanded expandFunction(Expansion &E, const LibraryType &Type) {
  Emitter &Out = E.Out;
  auto Null = [&] { return Out.zero(ValueType::pointer()); };
  if (!E.Call.This)
    return E.compare(Out.load(E.Args[E.Args[0].Type->isNullPtrType()]), Null());
  const LValue &This = *E.Call.This;
  if (E.is({"operator()"}))
    return expandInvocation(E, Type.Element);
  if (E.is("bool", 0))
    return E.result(E.test(BinaryOp::Ne, Out.load(This), Null()));
  if (E.is("swap", 1)) {
    E.swapScalars(This, E.Args[0]);
    return E.nothing();
  }
  if (!E.is({"new", "operator="}) || E.Args.size() > 1)
    return std::nullopt;
  std::optional<RegId> Closure;
  if (E.Args.empty() || E.Args[0].Type->isNullPtrType()) {
    Closure = Null();
  } else if (E.U.Context.hasSameUnqualifiedType(E.Args[0].Type, This.Type)) {
    Closure = Out.load(E.Args[0]);
    if (E.isMovable(0))
      E.empty(E.Args[0]);
  } else if (!(Closure = newClosure(E, Type.Element))) {
    return std::nullopt;
  }
  Out.store(This, *Closure, /*Initializes=*/E.Name == "new");
  return E.self();
}

} // namespace fjcheck::lowering
