//===- Callbacks.cpp - The calls that a library is sure to make -----------===//
//
// A function that is handed to unseen code is an entry point, so nothing about
// its casts is proved. One call with the real arguments can still show a fault.
//
//===----------------------------------------------------------------------===//

#include "Lower/Library/Callbacks.h"
#include "Core/Constructs.h"
#include "Lower/Body/Calls.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Decls/Synthesis.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/Models/Expansion.h"
#include "Lower/Library/Models/Library.h"

using namespace clang;

namespace fjcheck::lowering {

/// The index of the only one of \p Types that \p Matches.
static std::optional<size_t> only(ArrayRef<QualType> Types,
                                  bool (Type::*Matches)() const) {
  auto Test = [&](QualType T) { return (T.getTypePtr()->*Matches)(); };
  if (llvm::count_if(Types, Test) != 1)
    return std::nullopt;
  return llvm::find_if(Types, Test) - Types.begin();
}

/// Whether the library makes a call. That is not the callback's guard.
static RegId libraryChoice(Emitter &Out) {
  return Out.compute(Opcode::Opaque, ValueType::boolean(), {},
                     Out.P.intern(DeferredCall), External);
}

/// A C function that takes one callback and one `void *` hands the second to
/// the first, if that takes one `void *`.
void callWithCookie(Emitter &Out, const CallInfo &Call) {
  ArrayRef<QualType> Params =
      Call.Callee->getType()->castAs<FunctionProtoType>()->getParamTypes();
  std::optional<size_t> Target = only(Params, &Type::isFunctionPointerType);
  std::optional<size_t> Cookie = only(Params, &Type::isVoidPointerType);
  if (!Call.Callee->isExternC() || !Target || !Cookie)
    return;
  const auto *Callback =
      Params[*Target]->getPointeeType()->getAs<FunctionProtoType>();
  if (!Callback || Callback->getNumParams() != 1 ||
      !Callback->getParamType(0)->isVoidPointerType())
    return;
  Out.ifThen(libraryChoice(Out), [&] {
    callThrough(Out, loadFrom(Out, Call.Args[*Target]), Callback,
                {.Args = {Call.Args[*Cookie]}});
  });
}

/// The library does nothing with a thread's argument but pass it on. So the two
/// are left in a record, and the library is given a function that reads that.
CallInfo withoutCookie(Emitter &Out, const CallInfo &Call) {
  Unit &U = Out.U;
  if (!Call.Callee->isExternC() || nameOf(Call.Callee) != "pthread_create" ||
      Call.Args.size() != 4)
    return Call;
  LValue Body = Call.Args[2];
  LValue Cookie = Call.Args[3];
  ValueType Address = valueTypeOf(U, Cookie.Type);
  ClassId Record = modelClass(U, "thread", Cookie.Type);
  FieldId Runs = modelField(U, Record, "body", {.Type = ValueType::pointer()});
  FieldId Gets = modelField(U, Record, "argument", {.Type = Address});

  Function Prototype;
  Prototype.Name = U.P.intern("thread");
  Prototype.Link = Linkage::Inline;
  Prototype.InSystemHeader = Prototype.Implicit = true;
  Field Global{.Type = ValueType::object(Record)};
  static_cast<Entity &>(Global) = Prototype;
  FieldId Started = synthesizeField(U, "fjcheck.thread.started", Global);
  Function Init = Prototype;
  Init.What = Function::Kind::GlobalInit;
  U.P[Started].Initializer = synthesizeFunction(
      U, "fjcheck.thread.started.constant", Init, [=](Emitter &Out) {
        Out.perform(Opcode::StoreField, Out.zero(Global.Type), Started);
      });
  Prototype.Params.push_back({{}, Address});
  FunctionId Start = synthesizeFunction(
      U, "fjcheck.thread.start", Prototype, [=](Emitter &Out) {
        RegId Thread = Out.compute(Opcode::LoadField, Global.Type, {}, Started);
        RegId Target =
            Out.compute(Opcode::LoadField, ValueType::pointer(), Thread, Runs);
        RegId Argument = Out.compute(Opcode::LoadField, Address, Thread, Gets);
        Out.escape(Out.compute(Opcode::Invoke, Address, {Target, Argument}));
      });

  RegId Target = loadFrom(Out, Body);
  RegId Argument = loadFrom(Out, Cookie);
  RegId Thread = Out.compute(
      Opcode::Alloc, ValueType::object(Record, /*NonNull=*/true), {}, Record);
  Out.perform(Opcode::Begin, Thread, Record);
  Out.perform(Opcode::StoreField, {Thread, Target}, Runs);
  Out.perform(Opcode::StoreField, {Thread, Argument}, Gets);
  Out.perform(Opcode::Built, Thread);
  Out.perform(Opcode::StoreField, Thread, Started);
  CallInfo Result = Call;
  Result.Args[2] = LValue::value(
      Out.compute(Opcode::FunctionRef, ValueType::pointer(), {}, Start),
      Body.Type);
  Result.Args[3] = LValue::value(Out.zero(Address), Cookie.Type);
  return Result;
}

/// A new-handler may run at any allocation.
void noteNewHandler(Emitter &Out, const CallInfo &Call) {
  const auto *Source = dyn_cast_or_null<CallExpr>(Call.Source);
  if (!Source || nameOf(Call.Callee) != "set_new_handler" ||
      !isStandard(Call.Callee) ||
      Source->getArg(0)->isNullPointerConstant(
          Out.U.Context, Expr::NPC_ValueDependentIsNotNull))
    return;
  const auto *Handler = dyn_cast_or_null<FunctionDecl>(
      Source->getArg(0)->getReferencedDeclOfCallee());
  Function New;
  New.Name = Out.P.intern("new-handler");
  New.Link = Linkage::Internal;
  New.InSystemHeader = New.Implicit = New.CalledByLibrary = New.Ambient = true;
  synthesizeFunction(Out.U,
                     "fjcheck.new-handler." + Twine(Out.P.Functions.size()),
                     New, [Handler](Emitter &Out) {
                       if (Handler)
                         callFunction(Out, {.Callee = Handler});
                       else
                         Out.callLibraryCode("standard library");
                     });
}

void callThreadBody(Emitter &Out, const CallInfo &Call) {
  const auto *Constructor = dyn_cast<CXXConstructorDecl>(Call.Callee);
  const NamedDecl *Starter = Call.Callee;
  if (Constructor)
    Starter = Constructor->getParent();
  if (!isStandard(Starter) ||
      !llvm::is_contained({"thread", "jthread", "async"}, nameOf(Starter)))
    return;
  ArrayRef<LValue> Args = ArrayRef(Call.Args).drop_while(
      [](const LValue &Arg) { return Arg.Type->isEnumeralType(); });
  const FunctionDecl *Invoker =
      findReached(Call.Callee, [&](const FunctionDecl *F) {
        return nameOf(F) == "__invoke" && F->getNumParams() == Args.size();
      });
  if (!Invoker)
    return;
  // The thread works on copies, which only a scalar or plain bytes can be here.
  CallInfo Body{.Callee = Invoker};
  for (auto [Param, Arg] : llvm::zip(Invoker->parameters(), Args)) {
    QualType T = Param->getType().getNonReferenceType();
    if (!Arg.Type->isFunctionType() &&
        (!Out.U.Context.hasSameUnqualifiedType(T, Arg.Type) ||
         (isAggregate(Out.U, T) && !T.isTriviallyCopyableType(Out.U.Context))))
      return;
    Body.Args.push_back(allocateStorage(Out, T.getUnqualifiedType()));
    copyObject(Out, Body.Args.back(), Arg, Special::CopyConstruct);
  }
  Out.ifThen(libraryChoice(Out), [&] { callFunction(Out, Body); });
}

} // namespace fjcheck::lowering
