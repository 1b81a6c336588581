//===- Calls.cpp - Calls --------------------------------------------------===//

#include "Lower/Body/Calls.h"
#include "Lower/Body/Expressions.h"
#include "Lower/Body/Initializers.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Body/TaggedUnions.h"
#include "Lower/Decls/Classes.h"
#include "Lower/Decls/Functions.h"
#include "Lower/Decls/Hooks.h"
#include "Lower/Decls/Types.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Library/Builtins.h"
#include "Lower/Library/LibraryCalls.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/Models.h"
#include "Lower/Library/Models/UserCode.h"
#include "clang/Basic/TargetInfo.h"

using namespace clang;

namespace fjcheck::lowering {

/// Whether the ABI has the callee destroy a parameter of the aggregate \p T.
static bool isDestroyedByCallee(Unit &U, QualType T) {
  const CXXRecordDecl *Record = T->getAsCXXRecordDecl();
  return Record && Record->hasDefinition() &&
         Record->getDefinition()->isParamDestroyedInCallee() &&
         needsDestroying(U, T);
}

/// Whether the user's code may learn the address of what \p E builds.
static bool mayShowAddress(Unit &U, const Expr *E) {
  return !walk(E, [&](const Stmt *S) {
    const auto *Construct = dyn_cast<CXXConstructExpr>(S);
    return Construct ? Construct->getConstructor()->isTrivial() ||
                           !carriesUserCode(U, Construct->getType())
                     : !isa<CXXDefaultInitExpr>(S);
  });
}

/// The parameter for the temporary \p Built, of a class that the ABI may copy.
static LValue passByCopy(Emitter &Out, const LValue &Built) {
  ASTContext &Context = Out.U.Context;
  LValue Copy = allocateStorage(Out, Built.Type);
  copyObject(Out, Copy, Built, Special::CopyConstruct);
  if (Context.getTargetInfo().getTriple().isX86())
    return Copy;
  // Other targets pass a large object by its address.
  ValueType Type = valueTypeOf(Out.U, Built.Type);
  RegId Either = Out.newRegister();
  Out.ifThen(
      Out.opaque(ValueType::boolean(), "copy of an argument"),
      [&] { Out.assign(Either, Type, Copy.Base); },
      [&] { Out.assign(Either, Type, Built.Base); });
  return LValue::at(Either, Built.Type);
}

static LValue emitAggregateArgument(Emitter &Out, const Expr *E) {
  QualType T = E->getType().getUnqualifiedType();
  const CXXRecordDecl *Record = T->getAsCXXRecordDecl();
  bool IsCopied = Record && Record->hasDefinition() &&
                  Record->getDefinition()->canPassInRegisters() &&
                  mayShowAddress(Out.U, E);
  bool IsGivenAway = isDestroyedByCallee(Out.U, T);
  if (!IsCopied && !IsGivenAway)
    return emitExpr(Out, E);
  LValue Passed = allocateStorage(Out, T);
  initialize(Out, Passed, E);
  if (IsCopied)
    Passed = passByCopy(Out, Passed);
  if (IsGivenAway)
    perhapsDestroyLater(Out, Passed.Base, T, Cleanup::Kind::OnThrow);
  return Passed;
}

LValue emitArgument(Emitter &Out, const Expr *E) {
  if (E->isGLValue())
    return emitExpr(Out, E);
  if (isAggregate(Out.U, E->getType()))
    return emitAggregateArgument(Out, E);
  RegId Value = emitValue(Out, E);
  // Until the callee has it, a later argument may throw.
  if (Value && needsDestroying(Out.U, E->getType())) {
    perhapsDestroyLater(Out, Value, E->getType(), Cleanup::Kind::OnThrow);
    Out.Owners[Value] = Out.pendingCleanups();
  }
  return LValue::value(Value, E->getType());
}

/// The callee destroys a smart pointer that it gets by value, but really the
/// caller does, at the end of the full-expression. So what that changes is not
/// known from the call until then, unless nothing comes in between.
static void destroyOwnerLate(Emitter &Out, const CallInfo &Call,
                             const LValue &Arg) {
  CleanupId Own = Out.Owners.lookup(Arg.Base);
  if (Own && Call.Source && Call.Source == Out.LastEvaluated &&
      Call.Source->isPRValue() && !Out.hasCleanupsSince(Own) &&
      !(Out.Initialized && Out.isInMemory(Out.Initialized)))
    return;
  Out.perhaps(Opcode::Call, Arg.Base, destroyerOf(Out.U, Arg.Type));
  if (Own)
    Out.runAlways(Own);
  else
    perhapsDestroyLater(Out, Arg.Base, Arg.Type, Cleanup::Kind::Always);
}

static void destroyArguments(Emitter &Out, const CallInfo &Call,
                             const FunctionProtoType *Type) {
  // The later ones are destroyed first.
  for (size_t Index = Call.Args.size(); Index--;) {
    const LValue &Arg = Call.Args[Index];
    if (!Arg.Base || (Index < Type->getNumParams() &&
                      Type->getParamType(Index)->isReferenceType()))
      continue;
    if (Arg.Where == LValue::Kind::Value && needsDestroying(Out.U, Arg.Type))
      destroyOwnerLate(Out, Call, Arg);
    else if (isAggregate(Out.U, Arg.Type) &&
             isDestroyedByCallee(Out.U, Arg.Type))
      Out.perhaps(Opcode::Call, addressOf(Out, Arg),
                  destroyerOf(Out.U, Arg.Type));
  }
}

static const FunctionProtoType *prototypeOf(QualType Callee) {
  QualType Pointee = Callee->getPointeeType();
  return (Pointee.isNull() ? Callee : Pointee)->getAs<FunctionProtoType>();
}

LValue emitCall(Emitter &Out, const CallExpr *E,
                const std::optional<LValue> &Dest) {
  if (std::optional<LValue> Builtin = Dest ? std::nullopt : emitBuiltin(Out, E))
    return *Builtin;
  const Expr *Callee = E->getCallee()->IgnoreParens();
  if (const auto *Pseudo = dyn_cast<CXXPseudoDestructorExpr>(Callee)) {
    emitDiscarded(Out, Pseudo->getBase());
    return LValue::value({}, E->getType());
  }
  CallInfo Call{.Callee = E->getDirectCallee(), .Source = E, .Result = Dest};
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Call.Callee);
  bool HasObject = Method && Method->isImplicitObjectMemberFunction();
  ArrayRef<const Expr *> Args(E->getArgs(), E->getNumArgs());
  const FunctionProtoType *Type = nullptr;
  RegId Target;
  if (const auto *Member = dyn_cast<MemberExpr>(Callee->IgnoreImpCasts());
      Member && Method) {
    LValue Object = emitObject(Out, Member->getBase(), Member->isArrow());
    if (HasObject)
      Call.This = Object;
    Call.Virtual = Method->isVirtual() && !Member->hasQualifier();
  } else if (const auto *Bound = dyn_cast<BinaryOperator>(Callee);
             Bound && Bound->isPtrMemOp() && isa<CXXMemberCallExpr>(E)) {
    Call.This =
        emitObject(Out, Bound->getLHS(), Bound->getOpcode() == BO_PtrMemI);
    Target = emitValue(Out, Bound->getRHS());
    Type = prototypeOf(Bound->getRHS()->getType());
  } else if (!Call.Callee || !isa<DeclRefExpr>(Callee->IgnoreParenImpCasts())) {
    Target = emitValue(Out, Callee);
    Type = prototypeOf(Callee->getType());
  }
  // The right side of an assignment is evaluated first, and the object last.
  bool TakesFirst = Method && isa<CXXOperatorCallExpr>(E) &&
                    !Method->isExplicitObjectMemberFunction();
  bool IsAssignment = isa<CXXOperatorCallExpr>(E) &&
                      cast<CXXOperatorCallExpr>(E)->isAssignmentOp();
  auto EmitObject = [&] {
    LValue Object = emitExpr(Out, Args.front());
    if (HasObject)
      Call.This = Object;
    Call.Virtual = Method->isVirtual();
  };
  if (TakesFirst && !IsAssignment)
    EmitObject();
  for (const Expr *Arg : Args.drop_front(TakesFirst || IsAssignment))
    Call.Args.push_back(emitArgument(Out, Arg));
  if (IsAssignment && TakesFirst)
    EmitObject();
  else if (IsAssignment)
    Call.Args.insert(Call.Args.begin(), emitArgument(Out, Args.front()));
  if (Type)
    return callThrough(Out, Target, Type, Call);
  if (Call.Callee) {
    LValue Value = callFunction(Out, Call);
    noteConstruction(Out, E);
    return Value;
  }
  Out.callUnseen("unmodelled call");
  return unknownResult(Out, E->getType(), E->isGLValue(), "unmodelled call");
}

LValue callFunction(Emitter &Out, const CallInfo &Call) {
  const FunctionDecl *Callee = Call.Callee;
  const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
  bool InSystemHeader = isInSystemHeader(Out.U, Callee);
  if (Method && Method->isTrivial() && Call.This && !Call.Virtual &&
      representationOf(Out.U, Call.This->Type) != Representation::Container) {
    if (Call.Args.size() == 1)
      copyObject(Out, *Call.This, Call.Args.front(), Special::Assign);
    return *Call.This;
  }
  const auto *Type = Callee->getType()->castAs<FunctionProtoType>();
  LValue Value;
  if (std::optional<LValue> Modelled =
          InSystemHeader ? modelCall(Out, Call) : std::nullopt)
    Value = *Modelled;
  else if (Call.Virtual)
    Value =
        transfer(Out, Opcode::Send, selectorOf(Out.U, Method), {}, Type, Call);
  else if (treatmentOf(Out.U, Callee) == Treatment::Body)
    Value = transfer(Out, Opcode::Call, functionOf(Out.U, Callee, Call.Of), {},
                     Type, Call);
  else
    Value = callLibrary(Out, Call);
  destroyArguments(Out, Call, Type);
  if (Callee->isNoReturn() && !Call.Virtual)
    Out.exit(ExitKind::Halt);
  return Value;
}

LValue callThrough(Emitter &Out, RegId Target, const FunctionProtoType *Type,
                   const CallInfo &Call) {
  LValue Value = transfer(
      Out, Opcode::Invoke, {},
      Target ? Target : Out.opaque(ValueType::pointer(), "unmodelled call"),
      Type, Call);
  destroyArguments(Out, Call, Type);
  return Value;
}

LValue transfer(Emitter &Out, Opcode Op, AnyId Ref, RegId Target,
                const FunctionProtoType *Type, const CallInfo &Call) {
  QualType Returned = Type->getReturnType();
  SmallVector<RegId, 6> Args;
  if (Target)
    Args.push_back(Target);
  if (Call.This)
    Args.push_back(
        addressOf(Out, *Call.This, Type->getMethodQuals().hasConst()));
  std::optional<LValue> InPlace = Call.Result;
  if (isAggregate(Out.U, Returned)) {
    if (!InPlace)
      InPlace = allocateStorage(Out, Returned);
    Args.push_back(addressOf(Out, *InPlace));
  }
  for (auto [Index, Arg] : llvm::enumerate(Call.Args)) {
    if (Index >= Type->getNumParams()) {
      expose(Out, Arg, /*Writable=*/false);
      Out.escape(addressWithin(Out, Arg));
      continue;
    }
    QualType Param = Type->getParamType(Index);
    Args.push_back(
        Param->isReferenceType()
            ? addressOf(Out, Arg,
                        Param.getNonReferenceType().isConstQualified())
            : loadFrom(Out, Arg));
  }
  RegId Value = Out.compute(
      Op, InPlace ? ValueType() : valueTypeOf(Out.U, Returned), Args, Ref);
  if (InPlace)
    return *InPlace;
  return Returned->isReferenceType()
             ? LValue::at(Value, Returned.getNonReferenceType())
             : LValue::value(Value, Returned);
}

void runHook(Emitter &Out, Hook Which, RegId Object) {
  Out.perhaps(Opcode::Send, Object ? Object : Out.constant(1),
              selectorOf(Out.U, Which));
}

} // namespace fjcheck::lowering
