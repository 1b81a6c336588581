//===- Operators.cpp - Built-in operators ---------------------------------===//

#include "Lower/Body/Operators.h"
#include "Lower/Body/Casts.h"
#include "Lower/Body/Comparisons.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Body/Expressions.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Body/TaggedUnions.h"
#include "Lower/Decls/Classes.h"
#include "Lower/Decls/Functions.h"
#include "Lower/Decls/Hooks.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/Models/Library.h"

using namespace clang;

namespace fjcheck::lowering {

static bool hasTemporaries(const Expr *E) { return isa<ExprWithCleanups>(E); }

void branchOn(Emitter &Out, const Expr *Condition, BlockId IfTrue,
              BlockId IfFalse) {
  Condition = Condition->IgnoreParens();
  SourceScope Where(Out, Condition);
  if (const auto *Not = dyn_cast<UnaryOperator>(Condition);
      Not && Not->getOpcode() == UO_LNot)
    return branchOn(Out, Not->getSubExpr(), IfFalse,
                    IfTrue); // NOLINT(readability-suspicious-call-argument)
  if (const auto *Cast = dyn_cast<ImplicitCastExpr>(Condition);
      Cast && (Cast->getCastKind() == CK_PointerToBoolean ||
               Cast->getCastKind() == CK_IntegralToBoolean))
    return branchOn(Out, Cast->getSubExpr(), IfTrue, IfFalse);
  const auto *Logical = dyn_cast<BinaryOperator>(Condition);
  if (!Logical || !Logical->isLogicalOp()) {
    CleanupId Outer = Out.pendingCleanups();
    RegId Truth = emitValue(Out, Condition);
    if (hasTemporaries(Condition))
      Out.leaveFullExpression(Outer);
    return Out.branch(Truth, IfTrue, IfFalse);
  }
  // A long chain is nested to the left, and would exhaust the stack.
  SmallVector<const Expr *> Operands;
  for (const BinaryOperator *Link = Logical;
       Link && Link->getOpcode() == Logical->getOpcode();
       Link = dyn_cast<BinaryOperator>(Condition)) {
    Operands.push_back(Link->getRHS());
    Condition = Link->getLHS()->IgnoreParens();
  }
  Out.conditionally([&] {
    for (const Expr *Next : llvm::reverse(Operands)) {
      BlockId More = Out.newBlock();
      bool IsAnd = Logical->getOpcode() == BO_LAnd;
      branchOn(Out, std::exchange(Condition, Next), IsAnd ? More : IfTrue,
               IsAnd ? IfFalse : More);
      Out.enter(More);
    }
    branchOn(Out, Condition, IfTrue, IfFalse);
  });
}

static LValue emitLogical(Emitter &Out, const Expr *E) {
  ValueType Type = valueTypeOf(Out.U, E->getType());
  if (Type.Kind != Sort::Int)
    return emitUnsupported(Out, E, "vector value");
  RegId Truth = Out.newRegister();
  BlockId IfTrue = Out.newBlock(), IfFalse = Out.newBlock(),
          Done = Out.newBlock();
  branchOn(Out, E, IfTrue, IfFalse);
  for (BlockId Side : {IfTrue, IfFalse}) {
    Out.enter(Side);
    Out.assign(Truth, Type, Out.constant(Side == IfTrue, Type));
    Out.jump(Done);
  }
  Out.enter(Done);
  return LValue::value(Truth, E->getType());
}

void emitArms(Emitter &Out, const AbstractConditionalOperator *E,
              llvm::function_ref<void(const Expr *)> EmitArm) {
  if (const auto *Elvis = dyn_cast<BinaryConditionalOperator>(E))
    bindOpaqueValue(Out, Elvis->getOpaqueValue());
  BlockId IfTrue = Out.newBlock(), IfFalse = Out.newBlock(),
          Done = Out.newBlock();
  Out.conditionally([&] {
    branchOn(Out, E->getCond(), IfTrue, IfFalse);
    for (auto [Side, Arm] : {std::pair(IfTrue, E->getTrueExpr()),
                             std::pair(IfFalse, E->getFalseExpr())}) {
      Out.enter(Side);
      if (Arm->getType()->isVoidType())
        emitDiscarded(Out, Arm);
      else
        EmitArm(Arm);
      Out.jump(Done);
    }
  });
  Out.enter(Done);
}

LValue emitConditional(Emitter &Out, const AbstractConditionalOperator *E,
                       bool AsValue) {
  QualType T = E->getType();
  ValueType Type =
      AsValue ? valueTypeOf(Out.U, T) : pointerTo(Out.U, T, /*NonNull=*/true);
  RegId Chosen = Type.Kind == Sort::None ? RegId() : Out.newRegister();
  bool MayBeBitField = false;
  emitArms(Out, E, [&](const Expr *Arm) {
    MayBeBitField |= Arm->refersToBitField();
    RegId Value =
        AsValue ? readValue(Out, Arm) : addressOf(Out, emitExpr(Out, Arm));
    Out.assign(Chosen, Type,
               Value ? Value : Out.opaque(Type, "untracked number"));
  });
  if (AsValue)
    return LValue::value(Chosen, T);
  LValue Either = LValue::at(Chosen, T);
  Either.BitWidth = MayBeBitField ? LValue::AnyWidth : 0;
  return Either;
}

static LValue emitAddressOf(Emitter &Out, const UnaryOperator *E) {
  QualType T = E->getType();
  // A `type_info` is held as a number, so it has no address of its own.
  if (isStandard(E->getSubExpr()->getType(), "type_info")) {
    RegId Copy = addressOf(Out, emitExpr(Out, E->getSubExpr()));
    Out.escape(Copy);
    return LValue::value(
        Out.derived(
            pointerTo(Out.U, E->getSubExpr()->getType(), /*NonNull=*/true),
            "address of a type_info", Copy),
        T);
  }
  if (!T->isMemberPointerType())
    return LValue::value(addressOf(Out, emitExpr(Out, E->getSubExpr())), T);
  const ValueDecl *Member =
      cast<DeclRefExpr>(E->getSubExpr()->IgnoreParens())->getDecl();
  ValueType Type = ValueType::pointer();
  // No model stands for a call through the pointer.
  if (const auto *Owner = cast<CXXRecordDecl>(Member->getDeclContext());
      libraryType(Out.U, Owner).Is == Model::Variant)
    expose(Out, LValue::unknown(typeOf(Owner), "pointer to a member"),
           /*Writable=*/true);
  if (const auto *Method = dyn_cast<CXXMethodDecl>(Member))
    return LValue::value(Method->isVirtual()
                             ? Out.compute(Opcode::SelectorRef, Type, {},
                                           selectorOf(Out.U, Method))
                             : Out.compute(Opcode::FunctionRef, Type, {},
                                           functionOf(Out.U, Method)),
                         T);
  const auto *Data = dyn_cast<FieldDecl>(Member);
  if (const auto *Chain = dyn_cast<IndirectFieldDecl>(Member))
    for (const NamedDecl *Link : Chain->chain())
      loseActive(Out.U, cast<FieldDecl>(Link));
  else if (Data)
    loseActive(Out.U, Data);
  // The member of an anonymous union or structure is some way down.
  if (const auto *Chain = dyn_cast<IndirectFieldDecl>(Member);
      Chain && hasCells(Out.U, Chain->getType()))
    return LValue::value(
        Out.derived(Type, "pointer to a member",
                    Out.compute(Opcode::FieldRef, Type, {},
                                fieldOf(Out.U, Chain->getAnonField()))),
        T);
  if (!Data || (!hasCells(Out.U, Data->getType()) &&
                !objectClass(Out.U, Data->getType())))
    return unknownResult(Out, T, /*IsReference=*/false, "pointer to a member");
  RegId Ref = Out.compute(Opcode::FieldRef, Type, {}, fieldOf(Out.U, Data));
  // The members of a union compare equal, and a tagged one is not followed.
  return LValue::value(Data->getParent()->isUnion() || isTaggedUnion(Data)
                           ? Out.derived(Type, "pointer to a member", Ref)
                           : Ref,
                       T);
}

static LValue emitIncrement(Emitter &Out, const UnaryOperator *E) {
  LValue Target = emitExpr(Out, E->getSubExpr());
  RegId Old = loadFrom(Out, Target);
  ValueType Type = valueTypeOf(Out.U, Target.Type);
  if (Type.Kind == Sort::None)
    return Target;
  RegId By = Out.constant(E->isIncrementOp() ? 1 : -1);
  storeTo(Out, Target,
          Type.Kind == Sort::Int
              ? Out.binary(BinaryOp::Add, Type, Old, By)
              : offsetBy(Out, Old, By, Target.Type->getPointeeType()));
  return E->isPrefix() ? Target : LValue::value(Old, E->getType());
}

LValue emitUnary(Emitter &Out, const UnaryOperator *E) {
  QualType T = E->getType();
  if (E->isIncrementDecrementOp())
    return emitIncrement(Out, E);
  if (E->getOpcode() == UO_AddrOf)
    return emitAddressOf(Out, E);
  if (E->getOpcode() == UO_Deref)
    return LValue::at(emitObject(Out, E->getSubExpr(), /*IsArrow=*/true).Base,
                      T);
  ValueType Type = valueTypeOf(Out.U, T);
  if (E->isGLValue())
    return emitUnsupported(Out, E, "complex number");
  RegId Operand = emitValue(Out, E->getSubExpr());
  if (Type.Kind == Sort::None)
    return LValue::value({}, T);
  std::optional<int64_t> Known = Out.constantIn(Operand);
  switch (E->getOpcode()) {
  case UO_Plus:
    return LValue::value(Operand, T);
  case UO_LNot:
    return LValue::value(
        Out.binary(BinaryOp::Eq, Type, Operand, Out.constant(0)), T);
  case UO_Not:
    return LValue::value(
        Out.binary(BinaryOp::Xor, Type, Operand, Out.constant(-1)), T);
  case UO_Minus:
    return LValue::value(
        Known > 0 && Type.Signed
            ? Out.constant(-*Known, Type)
            : Out.binary(BinaryOp::Sub, Type, Out.constant(0), Operand),
        T);
  default:
    return unknownResult(Out, T, /*IsReference=*/false, "complex number");
  }
}

RegId compareValues(Emitter &Out, BinaryOperatorKind Op, RegId A, RegId B,
                    QualType T) {
  ValueType Type = valueTypeOf(Out.U, T);
  bool IsWide = Type.Kind == Sort::Int && Type.Bits == 64 && !Type.Signed;
  if (Op == BO_GT || Op == BO_GE)
    std::swap(A, B);
  BinaryOp Test = Op == BO_EQ ? BinaryOp::Eq : BinaryOp::Ne;
  if (Op == BO_LT || Op == BO_GT)
    Test = IsWide ? BinaryOp::ULt : BinaryOp::Lt;
  else if (Op == BO_LE || Op == BO_GE)
    Test = IsWide ? BinaryOp::ULe : BinaryOp::Le;
  return Out.binary(Test, ValueType::boolean(), A, B);
}

static RegId arithmetic(Emitter &Out, BinaryOperatorKind Op, const LValue &A,
                        const LValue &B, QualType Result) {
  ValueType Type = valueTypeOf(Out.U, Result);
  ValueType Long = ValueType::integer(64, true);
  if (Type.Kind == Sort::None)
    return {};
  if (A.Type->isPointerType() && B.Type->isPointerType())
    return A.Base && B.Base && flatSize(Out.U, A.Type->getPointeeType()) == 1
               ? Out.compute(Opcode::Distance, Long, {A.Base, B.Base})
               : Out.opaque(Type, "pointer arithmetic");
  if (B.Type->isPointerType())
    return offsetBy(Out, B.Base, A.Base, B.Type->getPointeeType());
  if (A.Type->isPointerType())
    return offsetBy(
        Out, A.Base,
        Op == BO_Sub ? Out.binary(BinaryOp::Sub, Long, Out.constant(0), B.Base)
                     : B.Base,
        A.Type->getPointeeType());
  static constexpr std::pair<BinaryOperatorKind, BinaryOp> Operators[] = {
      {BO_Add, BinaryOp::Add}, {BO_Sub, BinaryOp::Sub}, {BO_Mul, BinaryOp::Mul},
      {BO_Div, BinaryOp::Div}, {BO_Rem, BinaryOp::Rem}, {BO_And, BinaryOp::And},
      {BO_Or, BinaryOp::Or},   {BO_Xor, BinaryOp::Xor}, {BO_Shl, BinaryOp::Shl},
      {BO_Shr, BinaryOp::Shr}};
  return Out.binary(
      llvm::find_if(Operators, [&](auto Entry) { return Entry.first == Op; })
          ->second,
      Type, A.Base, B.Base);
}

/// Whether \p E is a number so small that, as an address, it is no object's.
static bool isLowAddress(const ASTContext &Context, const Expr *E) {
  constexpr uint64_t PageSize = 4096;
  const Expr *Number = E->IgnoreParenCasts();
  if (!E->getType()->isPointerType() || !Number->getType()->isIntegerType())
    return false;
  std::optional<llvm::APSInt> Value = Number->getIntegerConstantExpr(Context);
  return Value && Value->ult(PageSize);
}

LValue emitBinary(Emitter &Out, const BinaryOperator *E) {
  QualType T = E->getType();
  if (E->isLogicalOp())
    return emitLogical(Out, E);
  if (E->getOpcode() == BO_Comma) {
    emitDiscarded(Out, E->getLHS());
    return emitExpr(Out, E->getRHS());
  }
  if (E->isPtrMemOp()) {
    RegId Object = addressOf(
        Out, emitObject(Out, E->getLHS(), E->getOpcode() == BO_PtrMemI));
    RegId Member = emitValue(Out, E->getRHS());
    return LValue::at(Out.compute(Opcode::Select,
                                  pointerTo(Out.U, T, /*NonNull=*/true),
                                  {Object, Member}),
                      T);
  }
  if (E->getOpcode() == BO_Assign) {
    LValue From = isAggregate(Out.U, T)
                      ? emitExpr(Out, E->getRHS())
                      : LValue::value(emitValue(Out, E->getRHS()), T);
    LValue Target = emitExpr(Out, E->getLHS());
    copyObject(Out, Target, From, Special::Assign);
    return Target;
  }
  LValue A = LValue::value(emitValue(Out, E->getLHS()), E->getLHS()->getType());
  LValue B = LValue::value(emitValue(Out, E->getRHS()), E->getRHS()->getType());
  if (!E->isComparisonOp())
    return LValue::value(arithmetic(Out, E->getOpcode(), A, B, T), T);
  // Such a test turns away stray pointers, and says nothing of a class.
  if ((E->getOpcode() == BO_LT || E->getOpcode() == BO_LE) &&
      isLowAddress(Out.U.Context, E->getRHS()))
    return LValue::value(
        Out.opaque(ValueType::boolean(), "test for a low address", Seldom), T);
  if (!T->isIntegerType())
    return LValue::value({}, T);
  RegId Result = compareValues(Out, E->getOpcode(), A.Base, B.Base, A.Type);
  if (mayCompareStale(Out, E))
    markComparison(Out, Result, A.Type);
  return LValue::value(Result, T);
}

LValue emitCompoundAssign(Emitter &Out, const CompoundAssignOperator *E) {
  LValue B = LValue::value(emitValue(Out, E->getRHS()), E->getRHS()->getType());
  LValue Target = emitExpr(Out, E->getLHS());
  QualType Wide = E->getComputationLHSType();
  LValue A = LValue::value(
      convertScalar(Out, loadFrom(Out, Target), Target.Type, Wide), Wide);
  RegId Computed = arithmetic(
      Out, BinaryOperator::getOpForCompoundAssignment(E->getOpcode()), A, B,
      E->getComputationResultType());
  storeTo(
      Out, Target,
      convertScalar(Out, Computed, E->getComputationResultType(), Target.Type));
  return Target;
}

} // namespace fjcheck::lowering
