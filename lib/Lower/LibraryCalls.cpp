//===- LibraryCalls.cpp - Built-ins, and functions without a model --------===//

#include "Lower/Models/Expansion.h"
#include "clang/AST/Attr.h"
#include "clang/Basic/Builtins.h"

using namespace clang;

namespace fjcheck::lowering {

static constexpr const char *FromLibrary = "library call";

static bool isNamed(const FunctionDecl *Callee,
                    std::initializer_list<StringRef> Names) {
  StringRef Name = nameOf(Callee);
  Name.consume_front("__builtin_");
  return llvm::is_contained(Names, Name);
}

static bool isSizeOf(ASTContext &Context, const Expr *Size, QualType T) {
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

/// By way of a spare array, since the two may overlap.
void Emitter::moveElements(const LValue &To, const LValue &From, RegId Bytes) {
  QualType T = To.Type.getUnqualifiedType();
  RegId Count = binary(BinaryOp::Div, SizeType, Bytes,
                       constant(U.Context.getTypeSizeInChars(T).getQuantity()));
  RegId Spare = compute(Opcode::Alloc, ValueType::pointer());
  for (auto [Target, Source] :
       {std::pair(Spare, From.Base), std::pair(To.Base, Spare)})
    forRange(0, Count, [&, Target = Target, Source = Source](RegId N) {
      store(LValue::at(offset(Target, N, T), T),
            load(LValue::at(offset(Source, N, T), T)));
    });
}

RegId Emitter::emitStringOrder(const CallExpr *E) {
  ValueType Type = U.valueType(E->getType());
  RegId Left = textAt(*this, value(E->getArg(0)));
  RegId Right = textAt(*this, value(E->getArg(1)));
  RegId Order = newRegister();
  ifThen(
      binary(BinaryOp::Eq, ValueType::boolean(), Left, Right),
      [&] { assign(Order, Type, constant(0)); },
      [&] {
        assign(Order, Type,
               binary(BinaryOp::Or, Type,
                      binary(BinaryOp::Compare, Type, Left, Right),
                      constant(1)));
      });
  return Order;
}

/// `memcpy`, `memmove` or `memset`, by the type that its target had.
RegId Emitter::emitMemoryCall(const CallExpr *E, bool IsCopy) {
  const Expr *To = beforeErasure(E->getArg(0));
  const Expr *From = beforeErasure(E->getArg(1));
  auto Pointee = [&](const Expr *Pointer) {
    return Pointer->getType()->isPointerType()
               ? Pointer->getType()->getPointeeType()
               : U.Context.VoidTy;
  };
  LValue Target = LValue::at(value(To), Pointee(To));
  LValue Source = LValue::at(value(From), Pointee(From));
  RegId Bytes = value(E->getArg(2));
  bool IsWhole = !Target.Type->isVoidType() &&
                 isSizeOf(U.Context, E->getArg(2), Target.Type) &&
                 Target.Type.isTriviallyCopyableType(U.Context);
  if (IsWhole && IsCopy &&
      U.Context.hasSameUnqualifiedType(Target.Type, Source.Type)) {
    copy(Target, Source, Special::Assign);
  } else if (IsCopy && Target.Type->isPointerType() && Target.Base &&
             Source.Base &&
             U.Context.hasSameUnqualifiedType(Target.Type, Source.Type) &&
             isMultipleOfSize(U.Context, E->getArg(2), Target.Type)) {
    moveElements(Target, Source, Bytes);
  } else if (IsWhole && !IsCopy && constantIn(Source.Base) == 0) {
    zeroFill(Target);
  } else {
    if (IsCopy)
      escape(Source.Base);
    scribble(Target.Base, Target.Type, /*IsArray=*/true);
  }
  return erase(Target.Base, Target.Type);
}

std::optional<LValue> Emitter::emitBuiltin(const CallExpr *E) {
  const FunctionDecl *Callee = E->getDirectCallee();
  if (!Callee || !Callee->getIdentifier() || isa<CXXMethodDecl>(Callee) ||
      !(U.isInLibrary(Callee) || Callee->isExternC()))
    return std::nullopt;
  QualType T = E->getType();
  auto DiscardArguments = [&] {
    for (const Expr *Arg : E->arguments())
      discard(beforeErasure(Arg));
  };
  if (isNamed(Callee, {"__assert_fail", "__assert_perror_fail", "__assert",
                       "__assert_rtn", "__assert_func", "_wassert"})) {
    perform(Opcode::AssertFailed);
    return LValue::value({}, T);
  }
  if (!U.isInLibrary(Callee))
    return std::nullopt;
  if (isNamed(Callee, {"expect", "expect_with_probability", "unpredictable",
                       "assume_aligned"}))
    return LValue::value(value(E->getArg(0)), T);
  if (isNamed(Callee, {"assume", "__assume"}))
    return LValue::value({}, T);
  if (isNamed(Callee, {"constant_p", "is_constant_evaluated"}))
    return LValue::value(zero(U.valueType(T)), T);
  if (isNamed(Callee, {"addressof"}) && E->getNumArgs() == 1)
    return LValue::value(address(emit(E->getArg(0))), T);
  if (isNamed(Callee, {"launder"})) {
    // Only a pointer made from the storage just now is sure to be current.
    const auto *Cast = dyn_cast<CastExpr>(E->getArg(0)->IgnoreParenImpCasts());
    RegId Pointer = value(E->getArg(0));
    if (Cast && Cast->getCastKind() == CK_BitCast)
      return LValue::value(Pointer, T);
    escape(Pointer);
    return unknownResult(T, /*IsReference=*/false, "std::launder");
  }
  if (isNamed(Callee, {"memcpy", "memmove", "memset"}) && E->getNumArgs() == 3)
    return LValue::value(emitMemoryCall(E, !isNamed(Callee, {"memset"})), T);
  if (isNamed(Callee, {"strcmp"}) && E->getNumArgs() == 2)
    return LValue::value(emitStringOrder(E), T);
  if (isNamed(Callee, {"free", "operator_delete", "prefetch"})) {
    DiscardArguments();
    return LValue::value({}, T);
  }
  if (isNamed(Callee, {"malloc", "alloca", "aligned_alloc", "operator_new"})) {
    DiscardArguments();
    RegId Storage = newRegister();
    assign(Storage, ValueType::pointer(),
           compute(Opcode::Alloc, ValueType::pointer()));
    if (isNamed(Callee, {"malloc", "aligned_alloc"}))
      ifThen(opaque(ValueType::boolean(), "lack of memory", Seldom), [&] {
        assign(Storage, ValueType::pointer(), zero(ValueType::pointer()));
      });
    return LValue::value(Storage, T);
  }
  if (Callee->hasAttr<ReturnsTwiceAttr>()) {
    DiscardArguments();
    forgetLocals();
    return unknownResult(T, /*IsReference=*/false, "setjmp");
  }
  return std::nullopt;
}

void Emitter::scribble(RegId Pointer, QualType Pointee, bool IsArray,
                       uint8_t Flags) {
  Pointee = U.Context.getBaseElementType(Pointee);
  if (!Pointer || Pointee->isFunctionType() ||
      (!Pointee->isVoidType() && !U.hasCells(Pointee)))
    return;
  if (U.representation(Pointee) != Representation::Scalar)
    return clobber(Pointer, U.objectClass(Pointee));
  LValue Cell = LValue::at(
      IsArray
          ? offset(Pointer, opaque(ValueType::integer(64, true), FromLibrary),
                   Pointee)
          : Pointer,
      Pointee);
  store(Cell,
        opaque(U.valueType(Pointee), "value written by library code", Flags));
}

void Emitter::passToLibrary(const LValue &Arg, QualType Param, bool Scans) {
  QualType Pointee = Param->getPointeeType();
  bool Writes = (Param->isPointerType() || Param->isReferenceType()) &&
                !Pointee.isConstQualified();
  if (Param->isPointerType() && Writes) {
    scribble(load(Arg), Pointee, !Scans, Scans ? IsInput : 0);
  } else if (Writes && Scans && U.valueType(Arg.Type).Kind == Sort::Int) {
    store(Arg, opaque(U.valueType(Arg.Type), FromLibrary, IsInput));
  } else if (Writes) {
    expose(Arg, /*Writable=*/true);
  } else if (Param->isPointerType() && Pointee->isVoidType()) {
    escape(load(Arg));
  }
}

LValue Emitter::callInert(const CallInfo &Call) {
  const FunctionDecl *Callee = Call.Callee;
  const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
  bool Scans = isNamed(Callee, {"scanf", "sscanf", "fscanf", "getline"}) ||
               Callee->getOverloadedOperator() == OO_GreaterGreater;
  if (Call.This && !Method->isConst() && !isa<CXXDestructorDecl>(Method))
    expose(*Call.This, /*Writable=*/true);
  for (auto [Index, Arg] : llvm::enumerate(Call.Args)) {
    bool IsDeclared = Index < Callee->getNumParams();
    // Of the variadic functions, `printf` and its kin only read.
    if (IsDeclared || !nameOf(Callee).contains("printf"))
      passToLibrary(
          Arg, IsDeclared ? Callee->getParamDecl(Index)->getType() : Arg.Type,
          Scans);
  }
  if ((Call.This && isStream(Call.This->Type)) ||
      (!Call.Args.empty() && isStream(Call.Args.front().Type)))
    runHook(Hook::Stream);
  if (!isNoThrow(Callee) && !Callee->isExternC() && !Callee->getBuiltinID())
    opaque({}, "library exception", MayThrow);
  QualType Returned = Callee->getReturnType();
  if (Call.Result) {
    createUnknown(*Call.Result, FromLibrary);
    return *Call.Result;
  }
  if (isNamed(Callee, {"rand", "random", "getchar", "getc", "fgetc", "time",
                       "clock", "atoi", "atol", "strtol", "stoi"}) &&
      Returned->isIntegerType()) {
    SmallVector<RegId, 1> Parsed;
    if (isNamed(Callee, {"atoi", "atol", "strtol", "stoi"}))
      Parsed.push_back(load(Call.Args.front()));
    return LValue::value(compute(Opcode::Opaque, U.valueType(Returned), Parsed,
                                 P.intern(FromLibrary), 0, IsInput),
                         Returned);
  }
  // A pointer that comes back may point into what went in.
  if (Returned->isPointerType() || Returned->isReferenceType() ||
      libraryType(U, Returned).Is == Model::Cursor) {
    if (Call.This)
      expose(*Call.This, /*Writable=*/false);
    for (const LValue &Arg : Call.Args)
      expose(Arg, /*Writable=*/false);
  }
  return unknownResult(Returned.getNonReferenceType(),
                       Returned->isReferenceType(), FromLibrary);
}

LValue Emitter::callLibrary(const CallInfo &Call) {
  const FunctionDecl *Callee = Call.Callee;
  bool IsVariadic = Call.Args.size() > Callee->getNumParams() &&
                    !nameOf(Callee).contains("printf");
  if (U.treatment(Callee) == Treatment::Inert &&
      !(IsVariadic && llvm::any_of(Call.Args, [&](const LValue &Arg) {
          return U.carriesUserCode(Arg.Type);
        })))
    return callInert(Call);
  U.exposeCallees(Callee);
  callWithCookie(Call);
  callThreadBody(Call);
  // The engine forgets what the call may reach, but not what any store told it.
  if (Call.This && !cast<CXXMethodDecl>(Callee)->isConst() &&
      !isa<CXXDestructorDecl>(Callee))
    expose(*Call.This, /*Writable=*/true);
  for (auto [Index, Arg] : llvm::enumerate(Call.Args))
    if (QualType Param = Index < Callee->getNumParams()
                             ? Callee->getParamDecl(Index)->getType()
                             : Arg.Type;
        (Param->isPointerType() || Param->isReferenceType()) &&
        !U.objectClass(Param->getPointeeType()) && !Param->isVoidPointerType())
      passToLibrary(Arg, Param, /*Scans=*/false);
  LValue Value = transfer(Opcode::Call, U.functionOf(Callee, Call.Of), {},
                          Callee->getType()->castAs<FunctionProtoType>(), Call);
  if (Call.Result)
    createUnknown(*Call.Result, FromLibrary);
  return Value;
}

} // namespace fjcheck::lowering
