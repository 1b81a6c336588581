//===- Operators.cpp - Built-in operators ---------------------------------===//

#include "Lower/Body/Emitter.h"
#include "Lower/Library/Models/Library.h"

using namespace clang;

namespace fjcheck::lowering {

static bool hasTemporaries(const Expr *E) { return isa<ExprWithCleanups>(E); }

void Emitter::branchOn(const Expr *Condition, BlockId IfTrue, BlockId IfFalse) {
  Condition = Condition->IgnoreParens();
  SourceScope Where(*this, Condition);
  if (const auto *Not = dyn_cast<UnaryOperator>(Condition);
      Not && Not->getOpcode() == UO_LNot)
    return branchOn(Not->getSubExpr(), IfFalse,
                    IfTrue); // NOLINT(readability-suspicious-call-argument)
  if (const auto *Cast = dyn_cast<ImplicitCastExpr>(Condition);
      Cast && (Cast->getCastKind() == CK_PointerToBoolean ||
               Cast->getCastKind() == CK_IntegralToBoolean))
    return branchOn(Cast->getSubExpr(), IfTrue, IfFalse);
  const auto *Logical = dyn_cast<BinaryOperator>(Condition);
  if (!Logical || !Logical->isLogicalOp()) {
    CleanupId Outer = pendingCleanups();
    RegId Truth = value(Condition);
    if (hasTemporaries(Condition))
      leaveFullExpression(Outer);
    return branch(Truth, IfTrue, IfFalse);
  }
  // A long chain is nested to the left, and would exhaust the stack.
  SmallVector<const Expr *> Operands;
  for (const BinaryOperator *Link = Logical;
       Link && Link->getOpcode() == Logical->getOpcode();
       Link = dyn_cast<BinaryOperator>(Condition)) {
    Operands.push_back(Link->getRHS());
    Condition = Link->getLHS()->IgnoreParens();
  }
  conditionally([&] {
    for (const Expr *Next : llvm::reverse(Operands)) {
      BlockId More = newBlock();
      bool IsAnd = Logical->getOpcode() == BO_LAnd;
      branchOn(std::exchange(Condition, Next), IsAnd ? More : IfTrue,
               IsAnd ? IfFalse : More);
      enter(More);
    }
    branchOn(Condition, IfTrue, IfFalse);
  });
}

LValue Emitter::emitLogical(const Expr *E) {
  ValueType Type = U.valueType(E->getType());
  if (Type.Kind != Sort::Int)
    return emitUnsupported(E, "vector value");
  RegId Truth = newRegister();
  BlockId IfTrue = newBlock(), IfFalse = newBlock(), Done = newBlock();
  branchOn(E, IfTrue, IfFalse);
  for (BlockId Side : {IfTrue, IfFalse}) {
    enter(Side);
    assign(Truth, Type, constant(Side == IfTrue, Type));
    jump(Done);
  }
  enter(Done);
  return LValue::value(Truth, E->getType());
}

void Emitter::emitArms(const AbstractConditionalOperator *E,
                       llvm::function_ref<void(const Expr *)> EmitArm) {
  if (const auto *Elvis = dyn_cast<BinaryConditionalOperator>(E))
    bindOpaqueValue(Elvis->getOpaqueValue());
  BlockId IfTrue = newBlock(), IfFalse = newBlock(), Done = newBlock();
  conditionally([&] {
    branchOn(E->getCond(), IfTrue, IfFalse);
    for (auto [Side, Arm] : {std::pair(IfTrue, E->getTrueExpr()),
                             std::pair(IfFalse, E->getFalseExpr())}) {
      enter(Side);
      if (Arm->getType()->isVoidType())
        discard(Arm);
      else
        EmitArm(Arm);
      jump(Done);
    }
  });
  enter(Done);
}

LValue Emitter::emitConditional(const AbstractConditionalOperator *E,
                                bool AsValue) {
  QualType T = E->getType();
  ValueType Type = AsValue ? U.valueType(T) : U.pointerTo(T, /*NonNull=*/true);
  RegId Chosen = Type.Kind == Sort::None ? RegId() : newRegister();
  emitArms(E, [&](const Expr *Arm) {
    RegId Value = AsValue ? read(Arm) : address(emit(Arm));
    assign(Chosen, Type, Value ? Value : opaque(Type, "untracked number"));
  });
  return AsValue ? LValue::value(Chosen, T) : LValue::at(Chosen, T);
}

LValue Emitter::emitAddressOf(const UnaryOperator *E) {
  QualType T = E->getType();
  // A `type_info` is held as a number, so it has no address of its own.
  if (isStandard(E->getSubExpr()->getType(), "type_info")) {
    RegId Copy = address(emit(E->getSubExpr()));
    escape(Copy);
    return LValue::value(
        derived(U.pointerTo(E->getSubExpr()->getType(), /*NonNull=*/true),
                "address of a type_info", Copy),
        T);
  }
  if (!T->isMemberPointerType())
    return LValue::value(address(emit(E->getSubExpr())), T);
  const ValueDecl *Member =
      cast<DeclRefExpr>(E->getSubExpr()->IgnoreParens())->getDecl();
  ValueType Type = ValueType::pointer();
  if (const auto *Method = dyn_cast<CXXMethodDecl>(Member))
    return LValue::value(
        Method->isVirtual()
            ? compute(Opcode::SelectorRef, Type, {}, U.selectorOf(Method))
            : compute(Opcode::FunctionRef, Type, {}, U.functionOf(Method)),
        T);
  const auto *Data = dyn_cast<FieldDecl>(Member);
  // The member of an anonymous union or structure is some way down.
  if (const auto *Chain = dyn_cast<IndirectFieldDecl>(Member);
      Chain && U.hasCells(Chain->getType()))
    return LValue::value(derived(Type, "pointer to a member",
                                 compute(Opcode::FieldRef, Type, {},
                                         U.fieldOf(Chain->getAnonField()))),
                         T);
  if (!Data ||
      (!U.hasCells(Data->getType()) && !U.objectClass(Data->getType())))
    return unknownResult(T, /*IsReference=*/false, "pointer to a member");
  return LValue::value(compute(Opcode::FieldRef, Type, {}, U.fieldOf(Data)), T);
}

LValue Emitter::emitIncrement(const UnaryOperator *E) {
  LValue Target = emit(E->getSubExpr());
  RegId Old = load(Target);
  ValueType Type = U.valueType(Target.Type);
  if (Type.Kind == Sort::None)
    return Target;
  RegId By = constant(E->isIncrementOp() ? 1 : -1);
  store(Target, Type.Kind == Sort::Int
                    ? binary(BinaryOp::Add, Type, Old, By)
                    : offset(Old, By, Target.Type->getPointeeType()));
  return E->isPrefix() ? Target : LValue::value(Old, E->getType());
}

LValue Emitter::emitUnary(const UnaryOperator *E) {
  QualType T = E->getType();
  if (E->isIncrementDecrementOp())
    return emitIncrement(E);
  if (E->getOpcode() == UO_AddrOf)
    return emitAddressOf(E);
  if (E->getOpcode() == UO_Deref)
    return LValue::at(value(E->getSubExpr()), T);
  ValueType Type = U.valueType(T);
  if (E->isGLValue())
    return emitUnsupported(E, "complex number");
  RegId Operand = value(E->getSubExpr());
  if (Type.Kind == Sort::None)
    return LValue::value({}, T);
  std::optional<int64_t> Known = constantIn(Operand);
  switch (E->getOpcode()) {
  case UO_Plus:
    return LValue::value(Operand, T);
  case UO_LNot:
    return LValue::value(binary(BinaryOp::Eq, Type, Operand, constant(0)), T);
  case UO_Not:
    return LValue::value(binary(BinaryOp::Xor, Type, Operand, constant(-1)), T);
  case UO_Minus:
    return LValue::value(
        Known > 0 && Type.Signed
            ? constant(-*Known, Type)
            : binary(BinaryOp::Sub, Type, constant(0), Operand),
        T);
  default:
    return unknownResult(T, /*IsReference=*/false, "complex number");
  }
}

RegId Emitter::compare(BinaryOperatorKind Op, RegId A, RegId B, QualType T) {
  ValueType Type = U.valueType(T);
  bool IsWide = Type.Kind == Sort::Int && Type.Bits == 64 && !Type.Signed;
  if (Op == BO_GT || Op == BO_GE)
    std::swap(A, B);
  BinaryOp Test = Op == BO_EQ ? BinaryOp::Eq : BinaryOp::Ne;
  if (Op == BO_LT || Op == BO_GT)
    Test = IsWide ? BinaryOp::ULt : BinaryOp::Lt;
  else if (Op == BO_LE || Op == BO_GE)
    Test = IsWide ? BinaryOp::ULe : BinaryOp::Le;
  return binary(Test, ValueType::boolean(), A, B);
}

RegId Emitter::arithmetic(BinaryOperatorKind Op, const LValue &A,
                          const LValue &B, QualType Result) {
  ValueType Type = U.valueType(Result);
  ValueType Long = ValueType::integer(64, true);
  if (Type.Kind == Sort::None)
    return {};
  if (A.Type->isPointerType() && B.Type->isPointerType())
    return A.Base && B.Base && U.flatSize(A.Type->getPointeeType()) == 1
               ? compute(Opcode::Distance, Long, {A.Base, B.Base})
               : opaque(Type, "pointer arithmetic");
  if (B.Type->isPointerType())
    return offset(B.Base, A.Base, B.Type->getPointeeType());
  if (A.Type->isPointerType())
    return offset(A.Base,
                  Op == BO_Sub
                      ? binary(BinaryOp::Sub, Long, constant(0), B.Base)
                      : B.Base,
                  A.Type->getPointeeType());
  static constexpr std::pair<BinaryOperatorKind, BinaryOp> Operators[] = {
      {BO_Add, BinaryOp::Add}, {BO_Sub, BinaryOp::Sub}, {BO_Mul, BinaryOp::Mul},
      {BO_Div, BinaryOp::Div}, {BO_Rem, BinaryOp::Rem}, {BO_And, BinaryOp::And},
      {BO_Or, BinaryOp::Or},   {BO_Xor, BinaryOp::Xor}, {BO_Shl, BinaryOp::Shl},
      {BO_Shr, BinaryOp::Shr}};
  return binary(
      llvm::find_if(Operators, [&](auto Entry) { return Entry.first == Op; })
          ->second,
      Type, A.Base, B.Base);
}

LValue Emitter::emitBinary(const BinaryOperator *E) {
  QualType T = E->getType();
  if (E->isLogicalOp())
    return emitLogical(E);
  if (E->getOpcode() == BO_Comma) {
    discard(E->getLHS());
    return emit(E->getRHS());
  }
  if (E->isPtrMemOp()) {
    RegId Object =
        address(emitObject(E->getLHS(), E->getOpcode() == BO_PtrMemI));
    RegId Member = value(E->getRHS());
    return LValue::at(compute(Opcode::Select, U.pointerTo(T, /*NonNull=*/true),
                              {Object, Member}),
                      T);
  }
  if (E->getOpcode() == BO_Assign) {
    LValue From = U.isAggregate(T) ? emit(E->getRHS())
                                   : LValue::value(value(E->getRHS()), T);
    LValue Target = emit(E->getLHS());
    copy(Target, From, Special::Assign);
    return Target;
  }
  LValue A = LValue::value(value(E->getLHS()), E->getLHS()->getType());
  LValue B = LValue::value(value(E->getRHS()), E->getRHS()->getType());
  if (!E->isComparisonOp())
    return LValue::value(arithmetic(E->getOpcode(), A, B, T), T);
  return LValue::value(T->isIntegerType()
                           ? compare(E->getOpcode(), A.Base, B.Base, A.Type)
                           : RegId(),
                       T);
}

LValue Emitter::emitCompoundAssign(const CompoundAssignOperator *E) {
  LValue B = LValue::value(value(E->getRHS()), E->getRHS()->getType());
  LValue Target = emit(E->getLHS());
  QualType Wide = E->getComputationLHSType();
  LValue A = LValue::value(convert(load(Target), Target.Type, Wide), Wide);
  RegId Computed =
      arithmetic(BinaryOperator::getOpForCompoundAssignment(E->getOpcode()), A,
                 B, E->getComputationResultType());
  store(Target, convert(Computed, E->getComputationResultType(), Target.Type));
  return Target;
}

} // namespace fjcheck::lowering
