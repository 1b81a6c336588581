//===- Builtins.cpp - The functions of C that are lowered exactly ---------===//

#include "Lower/Library/Builtins.h"
#include "Lower/Body/Casts.h"
#include "Lower/Body/Expressions.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Body/Statements.h"
#include "Lower/Decls/Types.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Library/LibraryCalls.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/Expansion.h"
#include "Lower/Library/Sorting.h"
#include "clang/AST/Attr.h"
#include "clang/Basic/Builtins.h"

using namespace clang;

namespace fjcheck::lowering {

static bool isNamed(const FunctionDecl *Callee,
                    std::initializer_list<StringRef> Names) {
  StringRef Name = nameOf(Callee);
  Name.consume_front("__builtin_");
  return llvm::is_contained(Names, Name);
}

bool isSizeOf(ASTContext &Context, const Expr *Size, QualType T) {
  Expr::EvalResult Known;
  return !T->isIncompleteType() && T->isConstantSizeType() &&
         Size->EvaluateAsInt(Known, Context) &&
         Known.Val.getInt() == Context.getTypeSizeInChars(T).getQuantity();
}

/// Whether \p Size is a number times the size of a \p T.
static bool isMultipleOfSize(ASTContext &Context, const Expr *Size,
                             QualType T) {
  const auto *Product = dyn_cast<BinaryOperator>(Size->IgnoreParenCasts());
  return Product && Product->getOpcode() == BO_Mul &&
         (isSizeOf(Context, Product->getLHS(), T) ||
          isSizeOf(Context, Product->getRHS(), T));
}

/// Stores \p Value, the \p Nth of a run of scalars that starts at \p To.
static void storeInRun(Emitter &Out, const LValue &To, RegId N, RegId Value) {
  ValueType Type = valueTypeOf(Out.U, To.Type);
  Instr &Store =
      Out.perform(Opcode::Store, {offsetBy(Out, To.Base, N, To.Type), Value});
  Store.Type = Type;
  Store.Imm = Bytewise;
}

/// Writes \p Size bytes of any value at \p To.
static void overwrite(Emitter &Out, const LValue &To, const Expr *Size) {
  constexpr const char *Reason = "value written by library code";
  ASTContext &Context = Out.U.Context;
  if (!To.Base || isSizeOf(Context, Size, To.Type))
    return scribble(Out, To.Base, To.Type);
  if (!To.Type->isRecordType() &&
      representationOf(Out.U, To.Type) == Representation::Scalar) {
    RegId N = Out.opaque(SizeType, "library call");
    return storeInRun(Out, To, N,
                      Out.opaque(valueTypeOf(Out.U, To.Type), Reason));
  }
  // A class without cells may be the base of one that has some.
  const CXXRecordDecl *Record = To.Type->getAsCXXRecordDecl();
  if (Record && !hasCells(Out.U, To.Type) &&
      (Record->isEmpty() || !isMultipleOfSize(Context, Size, To.Type)))
    return Out.clobber(To.Base, objectClass(Out.U, To.Type));
  scribble(Out, To.Base, To.Type);
}

/// By way of a spare array, since the two may overlap.
static void moveElements(Emitter &Out, const LValue &To, const LValue &From,
                         RegId Bytes) {
  QualType T = To.Type.getUnqualifiedType();
  RegId Count = Out.binary(
      BinaryOp::Div, SizeType, Bytes,
      Out.constant(Out.U.Context.getTypeSizeInChars(T).getQuantity()));
  RegId Spare = Out.compute(Opcode::Alloc, ValueType::pointer());
  auto At = [&](RegId First, RegId N) {
    return LValue::at(offsetBy(Out, First, N, T), T);
  };
  Out.forRange(0, Count, [&](RegId N) {
    RegId Value = loadFrom(Out, At(From.Base, N));
    storeTo(Out, At(Spare, N), Value);
  });
  Out.forRange(0, Count, [&](RegId N) {
    storeInRun(Out, To, N, loadFrom(Out, At(Spare, N)));
  });
}

static RegId emitStringOrder(Emitter &Out, const CallExpr *E) {
  ValueType Type = valueTypeOf(Out.U, E->getType());
  RegId Left = textAt(Out, emitValue(Out, E->getArg(0)));
  RegId Right = textAt(Out, emitValue(Out, E->getArg(1)));
  RegId Order = Out.newRegister();
  // Only the sign of the result is specified.
  auto Differ = [&] {
    RegId Size = Out.opaque(ValueType::integer(31, /*Signed=*/false), "strcmp");
    Out.ifThen(
        Out.binary(BinaryOp::Lt, ValueType::boolean(),
                   Out.binary(BinaryOp::Compare, Type, Left, Right),
                   Out.constant(0)),
        [&] {
          Out.assign(
              Order, Type,
              Out.binary(BinaryOp::Sub, SizeType, Out.constant(-1), Size));
        },
        [&] {
          Out.assign(
              Order, Type,
              Out.binary(BinaryOp::Add, SizeType, Size, Out.constant(1)));
        });
  };
  Out.ifThen(
      Out.binary(BinaryOp::Eq, ValueType::boolean(), Left, Right),
      [&] { Out.assign(Order, Type, Out.constant(0)); }, Differ);
  return Order;
}

/// The product of the sizes that \p Call is given, if they are constant.
static std::optional<uint64_t> bytesOf(ASTContext &Context,
                                       const CallExpr *Call) {
  uint64_t Bytes = 1;
  for (const Expr *Arg : Call->arguments()) {
    Expr::EvalResult Known;
    if (!Context.hasSameUnqualifiedType(Arg->getType(), Context.getSizeType()))
      continue;
    if (!Arg->EvaluateAsInt(Known, Context))
      return std::nullopt;
    Bytes *= Known.Val.getInt().getZExtValue();
  }
  return Bytes;
}

bool clobberOverrun(Emitter &Out, const CallExpr *Call, unsigned Index,
                    RegId Pointer) {
  const FieldDecl *Field =
      addressedMember(Call->getArg(Index), /*OrArray=*/true);
  if (!Field || Field->getType()->isIncompleteType())
    return false;
  // A length that is computed is for the array to hold, unless that is a mere
  // marker or stands for its whole structure.
  auto Size = static_cast<uint64_t>(
      Out.U.Context.getTypeSizeInChars(Field->getType()).getQuantity());
  std::optional<uint64_t> Bytes = bytesOf(Out.U.Context, Call);
  if (Bytes ? *Bytes <= Size
            : Field->getType()->isArrayType() && Size && !startsItsOwner(Field))
    return false;
  clobberOwner(Out, Pointer, cast<CXXRecordDecl>(Field->getParent()));
  return true;
}

/// Whether zero bytes are the zero value of a \p T. A null pointer to a data
/// member has others, and a model has no bytes.
static bool isZeroAsBytes(QualType T) {
  const Type *Element = T->getBaseElementTypeUnsafe();
  const CXXRecordDecl *Record = Element->getAsCXXRecordDecl();
  if (!Record)
    return !Element->isMemberDataPointerType();
  if (isStandard(typeOf(Record), "variant") ||
      isStandard(typeOf(Record), "optional"))
    return false;
  return llvm::all_of(Record->bases(),
                      [](const CXXBaseSpecifier &B) {
                        return isZeroAsBytes(B.getType());
                      }) &&
         llvm::all_of(Record->fields(), [](const FieldDecl *F) {
           return isZeroAsBytes(F->getType());
         });
}

/// `memcpy`, `memmove` or `memset`, by the type that its target had.
static RegId emitMemoryCall(Emitter &Out, const CallExpr *E, bool IsCopy) {
  const Expr *To = beforeErasure(E->getArg(0));
  const Expr *From = beforeErasure(E->getArg(1));
  auto Pointee = [&](const Expr *Pointer) {
    return Pointer->getType()->isPointerType()
               ? Pointer->getType()->getPointeeType()
               : Out.U.Context.VoidTy;
  };
  LValue Target = LValue::at(emitValue(Out, To), Pointee(To));
  LValue Source = LValue::at(emitValue(Out, From), Pointee(From));
  RegId Bytes = emitValue(Out, E->getArg(2));
  bool IsWhole = !Target.Type->isVoidType() &&
                 isSizeOf(Out.U.Context, E->getArg(2), Target.Type) &&
                 Target.Type.isTriviallyCopyableType(Out.U.Context);
  bool Overruns = clobberOverrun(Out, E, 0, Target.Base);
  if (IsWhole && IsCopy &&
      Out.U.Context.hasSameUnqualifiedType(Target.Type, Source.Type)) {
    copyObject(Out, Target, Source, Special::Assign);
  } else if (!Overruns && IsCopy && Target.Type->isPointerType() &&
             Target.Base && Source.Base &&
             Out.U.Context.hasSameUnqualifiedType(Target.Type, Source.Type) &&
             isMultipleOfSize(Out.U.Context, E->getArg(2), Target.Type)) {
    moveElements(Out, Target, Source, Bytes);
  } else if (IsWhole && !IsCopy && Out.constantIn(Source.Base) == 0 &&
             isZeroAsBytes(Target.Type)) {
    zeroFill(Out, Target);
  } else {
    if (IsCopy)
      Out.escape(Source.Base, objectClass(Out.U, Source.Type));
    overwrite(Out, Target, E->getArg(2));
  }
  return eraseClass(Out, Target.Base, Target.Type);
}

/// `realloc` of an array of pointers, which may stay, move or fail.
static RegId emitRealloc(Emitter &Out, const Expr *Array, const Expr *Size) {
  QualType Element = Array->getType()->getPointeeType();
  RegId Old = emitValue(Out, Array);
  RegId Bytes = emitValue(Out, Size);
  RegId Result = Out.newRegister();
  RegId New = Out.compute(Opcode::Alloc, ValueType::pointer());
  Out.assign(Result, ValueType::pointer(), New);
  Out.ifThen(Old, [&] {
    Out.ifThen(
        Out.opaque(ValueType::boolean(), "realloc"),
        [&] { Out.assign(Result, ValueType::pointer(), Old); },
        [&] {
          moveElements(Out, LValue::at(New, Element), LValue::at(Old, Element),
                       Bytes);
        });
  });
  Out.ifThen(Out.opaque(ValueType::boolean(), "lack of memory", Seldom), [&] {
    Out.assign(Result, ValueType::pointer(), Out.zero(ValueType::pointer()));
  });
  return Result;
}

/// A library gives the same results either way; the user's code need not.
RegId isConstantEvaluated(Emitter &Out, ValueType Type) {
  return Out.F.InSystemHeader || Out.IsInLibraryCode
             ? Out.zero(Type)
             : Out.opaque(Type, "constant evaluation");
}

std::optional<LValue> emitBuiltin(Emitter &Out, const CallExpr *E) {
  const FunctionDecl *Callee = E->getDirectCallee();
  if (!Callee || !Callee->getIdentifier() || isa<CXXMethodDecl>(Callee) ||
      !(isInSystemHeader(Out.U, Callee) || Callee->isExternC()))
    return std::nullopt;
  QualType T = E->getType();
  auto DiscardArguments = [&] {
    for (const Expr *Arg : E->arguments())
      emitDiscarded(Out, beforeErasure(Arg));
  };
  if (isNamed(Callee, {"__assert_fail", "__assert_perror_fail", "__assert",
                       "__assert_rtn", "__assert_func", "_wassert"})) {
    Out.perform(Opcode::AssertFailed);
    return LValue::value({}, T);
  }
  if (!isInSystemHeader(Out.U, Callee))
    return std::nullopt;
  // Another library's function may have one of these names.
  if (!Callee->getBuiltinID() && !Callee->isExternC() && !isStandard(Callee))
    return std::nullopt;
  if (isNamed(Callee, {"expect", "expect_with_probability", "unpredictable",
                       "assume_aligned"})) {
    RegId Value = emitValue(Out, E->getArg(0));
    for (const Expr *Hint : llvm::drop_begin(E->arguments()))
      emitDiscarded(Out, Hint);
    return LValue::value(Value, T);
  }
  if (isNamed(Callee, {"assume", "__assume"}))
    return LValue::value({}, T);
  if (isNamed(Callee, {"constant_p", "is_constant_evaluated"}))
    return LValue::value(isConstantEvaluated(Out, valueTypeOf(Out.U, T)), T);
  if (isNamed(Callee, {"addressof"}) && E->getNumArgs() == 1)
    return LValue::value(addressOf(Out, emitExpr(Out, E->getArg(0))), T);
  if (isNamed(Callee, {"bit_cast"}) && T->isPointerType() &&
      E->getArg(0)->getType()->isPointerType())
    return LValue::value(reinterpret(Out, emitValue(Out, E->getArg(0)),
                                     E->getArg(0)->getType()->getPointeeType(),
                                     T->getPointeeType(), E, E->getArg(0)),
                         T);
  if (isNamed(Callee, {"launder"})) {
    // Only a pointer made from the storage just now is sure to be current.
    const auto *Cast = dyn_cast<CastExpr>(E->getArg(0)->IgnoreParenImpCasts());
    RegId Pointer = emitValue(Out, E->getArg(0));
    if (Cast && Cast->getCastKind() == CK_BitCast)
      return LValue::value(Pointer, T);
    Out.escape(Pointer);
    return unknownResult(Out, T, /*IsReference=*/false, "std::launder");
  }
  if (isNamed(Callee, {"memcpy", "memmove", "memset"}) && E->getNumArgs() == 3)
    return LValue::value(emitMemoryCall(Out, E, !isNamed(Callee, {"memset"})),
                         T);
  if (isNamed(Callee, {"realloc"}) && E->getNumArgs() == 2)
    if (const Expr *Array = beforeErasure(E->getArg(0));
        Array->getType()->isPointerType() &&
        Array->getType()->getPointeeType()->isPointerType())
      return LValue::value(emitRealloc(Out, Array, E->getArg(1)), T);
  if (isNamed(Callee, {"strcmp"}) && E->getNumArgs() == 2)
    return LValue::value(emitStringOrder(Out, E), T);
  if (isNamed(Callee, {"free", "operator_delete", "prefetch"})) {
    DiscardArguments();
    return LValue::value({}, T);
  }
  if (isNamed(Callee, {"malloc", "alloca", "aligned_alloc", "operator_new"})) {
    DiscardArguments();
    if (isNamed(Callee, {"operator_new"}))
      Out.opaque({}, "lack of memory", MayThrow);
    RegId Storage = Out.newRegister();
    Out.assign(Storage, ValueType::pointer(),
               Out.compute(Opcode::Alloc, ValueType::pointer()));
    if (isNamed(Callee, {"malloc", "aligned_alloc"}))
      Out.ifThen(Out.opaque(ValueType::boolean(), "lack of memory", Seldom),
                 [&] {
                   Out.assign(Storage, ValueType::pointer(),
                              Out.zero(ValueType::pointer()));
                 });
    return LValue::value(Storage, T);
  }
  if (Callee->hasAttr<ReturnsTwiceAttr>()) {
    DiscardArguments();
    forgetLocals(Out);
    return unknownResult(Out, T, /*IsReference=*/false, "setjmp");
  }
  return emitSorting(Out, E);
}

} // namespace fjcheck::lowering
