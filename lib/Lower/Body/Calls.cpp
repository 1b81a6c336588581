//===- Calls.cpp - Calls --------------------------------------------------===//

#include "Lower/Library/Models/Models.h"
#include "Lower/Library/Models/UserCode.h"

using namespace clang;

namespace fjcheck::lowering {

LValue Emitter::emitArgument(const Expr *E) {
  return E->isGLValue() || U.isAggregate(E->getType())
             ? emit(E)
             : LValue::value(value(E), E->getType());
}

static const FunctionProtoType *prototypeOf(QualType Callee) {
  QualType Pointee = Callee->getPointeeType();
  return (Pointee.isNull() ? Callee : Pointee)->getAs<FunctionProtoType>();
}

LValue Emitter::emitCall(const CallExpr *E, const Storage &Dest) {
  if (std::optional<LValue> Builtin = Dest ? std::nullopt : emitBuiltin(E))
    return *Builtin;
  const Expr *Callee = E->getCallee()->IgnoreParens();
  if (const auto *Pseudo = dyn_cast<CXXPseudoDestructorExpr>(Callee)) {
    discard(Pseudo->getBase());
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
    LValue Object = emitObject(Member->getBase(), Member->isArrow());
    if (HasObject)
      Call.This = Object;
    Call.Virtual = Method->isVirtual() && !Member->hasQualifier();
  } else if (const auto *Bound = dyn_cast<BinaryOperator>(Callee);
             Bound && Bound->isPtrMemOp() && isa<CXXMemberCallExpr>(E)) {
    Call.This = emitObject(Bound->getLHS(), Bound->getOpcode() == BO_PtrMemI);
    Target = value(Bound->getRHS());
    Type = prototypeOf(Bound->getRHS()->getType());
  } else if (!Call.Callee || !isa<DeclRefExpr>(Callee->IgnoreParenImpCasts())) {
    Target = value(Callee);
    Type = prototypeOf(Callee->getType());
  }
  // The right side of an assignment is evaluated first, and the object last.
  bool TakesFirst = Method && isa<CXXOperatorCallExpr>(E) &&
                    !Method->isExplicitObjectMemberFunction();
  bool IsAssignment =
      TakesFirst && cast<CXXOperatorCallExpr>(E)->isAssignmentOp();
  auto EmitObject = [&] {
    LValue Object = emit(Args.front());
    if (HasObject)
      Call.This = Object;
    Call.Virtual = Method->isVirtual();
  };
  if (TakesFirst && !IsAssignment)
    EmitObject();
  for (const Expr *Arg : Args.drop_front(TakesFirst))
    Call.Args.push_back(emitArgument(Arg));
  if (IsAssignment)
    EmitObject();
  if (Type)
    return invoke(Target, Type, Call);
  if (Call.Callee)
    return call(Call);
  callUnseen("unmodelled call");
  return unknownResult(E->getType(), E->isGLValue(), "unmodelled call");
}

LValue Emitter::call(const CallInfo &Call) {
  const FunctionDecl *Callee = Call.Callee;
  const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
  bool InLibrary = U.isInLibrary(Callee);
  if (Method && Method->isTrivial() && Call.This && !Call.Virtual &&
      U.representation(Call.This->Type) != Representation::Container) {
    if (Call.Args.size() == 1)
      copy(*Call.This, Call.Args.front(), Special::Assign);
    return *Call.This;
  }
  if (InLibrary)
    if (std::optional<LValue> Modelled = modelCall(*this, Call))
      return *Modelled;
  const auto *Type = Callee->getType()->castAs<FunctionProtoType>();
  LValue Value;
  if (Call.Virtual)
    Value = transfer(Opcode::Send, U.selectorOf(Method), {}, Type, Call);
  else if (U.treatment(Callee) == Treatment::Body)
    Value =
        transfer(Opcode::Call, U.functionOf(Callee, Call.Of), {}, Type, Call);
  else
    Value = callLibrary(Call);
  if (Callee->isNoReturn() && !Call.Virtual)
    exit(ExitKind::Halt);
  return Value;
}

LValue Emitter::invoke(RegId Target, const FunctionProtoType *Type,
                       const CallInfo &Call) {
  return transfer(Opcode::Invoke, {},
                  Target ? Target
                         : opaque(ValueType::pointer(), "unmodelled call"),
                  Type, Call);
}

/// The callee destroys a smart pointer that it gets by value, but really the
/// caller does, at the end of the full-expression. So what that changes is not
/// known from the call until then.
void Emitter::destroyArgumentsLate(const CallInfo &Call) {
  if (Call.Source && Call.Source == LastEvaluated)
    return;
  for (const LValue &Arg : Call.Args) {
    if (Arg.Where != LValue::Kind::Value || !Arg.Base ||
        !needsDestroying(U, Arg.Type))
      continue;
    auto Destroy = [this, Value = Arg.Base, Callee = U.destroyerOf(Arg.Type)] {
      perhaps(Opcode::Call, Value, Callee);
    };
    Destroy();
    pushCleanup(Cleanup::Kind::Always, Destroy);
  }
}

LValue Emitter::transfer(Opcode Op, AnyId Ref, RegId Target,
                         const FunctionProtoType *Type, const CallInfo &Call) {
  QualType Returned = Type->getReturnType();
  SmallVector<RegId, 6> Args;
  if (Target)
    Args.push_back(Target);
  if (Call.This)
    Args.push_back(address(*Call.This, Type->getMethodQuals().hasConst()));
  Storage InPlace = Call.Result;
  if (U.isAggregate(Returned)) {
    if (!InPlace)
      InPlace = allocate(Returned);
    Args.push_back(address(*InPlace));
  }
  for (auto [Index, Arg] : llvm::enumerate(Call.Args)) {
    if (Index >= Type->getNumParams()) {
      expose(Arg, /*Writable=*/false);
      continue;
    }
    QualType Param = Type->getParamType(Index);
    Args.push_back(
        Param->isReferenceType()
            ? address(Arg, Param.getNonReferenceType().isConstQualified())
            : load(Arg));
  }
  RegId Value =
      compute(Op, InPlace ? ValueType() : U.valueType(Returned), Args, Ref);
  destroyArgumentsLate(Call);
  if (InPlace)
    return *InPlace;
  return Returned->isReferenceType()
             ? LValue::at(Value, Returned.getNonReferenceType())
             : LValue::value(Value, Returned);
}

} // namespace fjcheck::lowering
