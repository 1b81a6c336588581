//===- Expressions.cpp - Names, literals and temporaries ------------------===//

#include "Lower/Body/Emitter.h"
#include "Lower/Library/Models/Library.h"
#include "clang/Basic/Stack.h"

using namespace clang;

namespace fjcheck::lowering {

using Kind = LValue::Kind;

LValue Emitter::emit(const Expr *E) {
  while (const Expr *Inner = wrappedExpr(E)) {
    if (const auto *Constant = dyn_cast<ConstantExpr>(E);
        Constant && E->isPRValue() &&
        Constant->getResultAPValueKind() == APValue::Int)
      return integer(Constant->getResultAsAPSInt(), E->getType());
    // `<` on a modelled iterator need not go by way of `<=>`.
    if (const auto *Rewritten = dyn_cast<CXXRewrittenBinaryOperator>(E))
      if (auto Form = Rewritten->getDecomposedForm();
          libraryType(U, Form.LHS->getType()).Is == Model::Cursor &&
          BinaryOperator::isRelationalOp(Form.Opcode)) {
        RegId Left = value(Form.LHS);
        return LValue::value(
            compare(Form.Opcode, Left, value(Form.RHS), Form.LHS->getType()),
            E->getType());
      }
    E = Inner;
  }
  SourceScope Where(*this, E);
  LValue L;
  runWithSufficientStackSpace([] {},
                              [&] {
                                L = E->isPRValue() &&
                                            U.isAggregate(E->getType())
                                        ? emitTemporary(E, SD_FullExpression)
                                        : dispatch(E);
                              });
  return L;
}

RegId Emitter::value(const Expr *E) { return load(emit(E)); }

void Emitter::discard(const Expr *E) {
  LValue L = emit(E);
  if (L.Where == Kind::Value && E->isPRValue() && L.Base)
    destroyLater(L);
}

LValue Emitter::integer(const llvm::APSInt &Value, QualType T) {
  return LValue::value(
      constant(static_cast<int64_t>(Value.extOrTrunc(64).getZExtValue()),
               U.valueType(T)),
      T);
}

LValue Emitter::dispatch(const Expr *E) {
  QualType T = E->getType();
  if (const auto *Cast = dyn_cast<CastExpr>(E))
    return emitCast(Cast);
  if (const auto *Call = dyn_cast<CallExpr>(E))
    return emitCall(Call, std::nullopt);
  switch (E->getStmtClass()) {
  case Stmt::DeclRefExprClass:
    return emitDeclRef(cast<DeclRefExpr>(E)->getDecl(), E);
  case Stmt::MemberExprClass:
    return emitMember(cast<MemberExpr>(E));
  case Stmt::CXXThisExprClass:
    return LValue::value(Self ? Self : opaque(U.valueType(T), "'this'"), T);
  case Stmt::ArraySubscriptExprClass:
    return emitSubscript(cast<ArraySubscriptExpr>(E));
  case Stmt::UnaryOperatorClass:
    return emitUnary(cast<UnaryOperator>(E));
  case Stmt::BinaryOperatorClass:
    return emitBinary(cast<BinaryOperator>(E));
  case Stmt::CompoundAssignOperatorClass:
    return emitCompoundAssign(cast<CompoundAssignOperator>(E));
  case Stmt::ConditionalOperatorClass:
  case Stmt::BinaryConditionalOperatorClass:
    return emitConditional(cast<AbstractConditionalOperator>(E),
                           E->isPRValue());
  case Stmt::IntegerLiteralClass:
    return integer(llvm::APSInt(cast<IntegerLiteral>(E)->getValue(),
                                T->isUnsignedIntegerType()),
                   T);
  case Stmt::FloatingLiteralClass:
  case Stmt::ImaginaryLiteralClass:
    return LValue::value({}, T);
  case Stmt::CXXNullPtrLiteralExprClass:
  case Stmt::GNUNullExprClass:
  case Stmt::CXXScalarValueInitExprClass:
  case Stmt::ImplicitValueInitExprClass:
    return LValue::value(zero(U.valueType(T)), T);
  case Stmt::CharacterLiteralClass:
  case Stmt::CXXBoolLiteralExprClass:
  case Stmt::UnaryExprOrTypeTraitExprClass:
  case Stmt::TypeTraitExprClass:
  case Stmt::ArrayTypeTraitExprClass:
  case Stmt::ExpressionTraitExprClass:
  case Stmt::CXXNoexceptExprClass:
  case Stmt::SizeOfPackExprClass:
  case Stmt::OffsetOfExprClass:
  case Stmt::ConceptSpecializationExprClass:
  case Stmt::RequiresExprClass:
  case Stmt::PredefinedExprClass:
    return emitFolded(E);
  case Stmt::SourceLocExprClass:
    // In a default argument or initializer, it is the place of each use.
    return unknownResult(T, /*IsReference=*/false, "source location");
  case Stmt::StringLiteralClass: {
    const auto *Literal = cast<clang::StringLiteral>(E);
    if (Literal->getCharByteWidth() != 1 || Literal->getString().contains('\0'))
      return LValue::unknown(T, "string literal");
    return LValue::at(compute(Opcode::Text, ValueType::pointer(), {},
                              P.intern(Literal->getString())),
                      T);
  }
  case Stmt::MaterializeTemporaryExprClass: {
    const auto *Temporary = cast<MaterializeTemporaryExpr>(E);
    return emitTemporary(Temporary->getSubExpr(),
                         Temporary->getStorageDuration());
  }
  case Stmt::CompoundLiteralExprClass:
    return emitTemporary(cast<CompoundLiteralExpr>(E)->getInitializer(),
                         SD_Automatic);
  case Stmt::InitListExprClass:
    return cast<InitListExpr>(E)->getNumInits() == 1
               ? emit(cast<InitListExpr>(E)->getInit(0))
           : cast<InitListExpr>(E)->getNumInits()
               ? emitUnsupported(E, "vector value")
               : LValue::value(zero(U.valueType(T)), T);
  case Stmt::CXXConstructExprClass:
  case Stmt::CXXTemporaryObjectExprClass: {
    LValue Scalar = allocate(T.getUnqualifiedType());
    emitConstruct(Scalar, cast<CXXConstructExpr>(E), Part::Complete);
    return LValue::value(load(Scalar), T);
  }
  case Stmt::CXXNewExprClass:
    return emitNew(cast<CXXNewExpr>(E));
  case Stmt::CXXDeleteExprClass:
    emitDelete(cast<CXXDeleteExpr>(E));
    return LValue::value({}, T);
  case Stmt::CXXThrowExprClass:
    emitThrow(cast<CXXThrowExpr>(E));
    return LValue::value({}, T);
  case Stmt::CXXTypeidExprClass:
    return emitTypeid(cast<CXXTypeidExpr>(E));
  case Stmt::StmtExprClass:
    return emitStmtExpr(cast<StmtExpr>(E), std::nullopt);
  case Stmt::ArrayInitIndexExprClass:
    return LValue::value(ArrayIndex, T);
  case Stmt::OpaqueValueExprClass:
    if (auto It = OpaqueValues.find(cast<OpaqueValueExpr>(E));
        It != OpaqueValues.end())
      return It->second;
    return unknownResult(T, E->isGLValue(), "unmodelled expression");
  case Stmt::CoawaitExprClass:
  case Stmt::CoyieldExprClass:
    expose(emit(cast<CoroutineSuspendExpr>(E)->getCommonExpr()),
           /*Writable=*/false);
    U.exposeCallees(E);
    callUnseen("coroutine");
    return unknownResult(T, E->isGLValue(), "coroutine");
  case Stmt::VAArgExprClass:
    return emitUnsupported(E, "variable arguments");
  case Stmt::AtomicExprClass: {
    LValue Result = emitUnsupported(E, "atomic operation");
    // What other threads have written may show from here on.
    callLibraryCode("atomic operation");
    return Result;
  }
  default:
    return emitUnsupported(E, "unmodelled expression");
  }
}

LValue Emitter::emitFolded(const Expr *E) {
  if (const auto *Size = dyn_cast<UnaryExprOrTypeTraitExpr>(E);
      Size && Size->getKind() == UETT_SizeOf &&
      Size->getTypeOfArgument()->isVariableArrayType())
    Size->isArgumentType() ? emitBounds(Size->getArgumentType())
                           : discard(Size->getArgumentExpr());
  Expr::EvalResult Folded;
  if (E->isPRValue() && E->getType()->isIntegralOrEnumerationType() &&
      E->EvaluateAsInt(Folded, U.Context))
    return integer(Folded.Val.getInt(), E->getType());
  return unknownResult(E->getType(), E->isGLValue(), "compile-time value");
}

LValue Emitter::unknownResult(QualType T, bool IsReference,
                              const char *Reason) {
  if (IsReference || U.isAggregate(T))
    return LValue::at(opaque(U.pointerTo(T, /*NonNull=*/true), Reason), T);
  return LValue::value(opaque(U.valueType(T), Reason), T);
}

LValue Emitter::emitUnsupported(const Expr *E, const char *Reason) {
  for (const Stmt *Child : E->children()) {
    const auto *Operand = dyn_cast_or_null<Expr>(Child);
    if (!Operand)
      continue;
    LValue L = emit(Operand);
    expose(L, Operand->isGLValue() && !L.Type.isConstQualified());
    if (QualType Pointee = L.Type->getPointeeType();
        L.Type->isPointerType() && !Pointee.isConstQualified() &&
        !isa<VAArgExpr>(E))
      clobber(load(L), U.objectClass(Pointee));
  }
  return unknownResult(E->getType(), E->isGLValue(), Reason);
}

LValue Emitter::emitDeclRef(const ValueDecl *D, const Expr *E) {
  if (const auto *Var = dyn_cast<VarDecl>(D))
    return emitVariable(Var, E);
  if (const auto *Enumerator = dyn_cast<EnumConstantDecl>(D))
    return integer(Enumerator->getInitVal(), E->getType());
  if (const auto *Function = dyn_cast<FunctionDecl>(D)) {
    RegId Address = compute(Opcode::FunctionRef, ValueType::pointer(), {},
                            U.functionOf(Function));
    if (U.treatment(Function) != Treatment::Body)
      U.exposeCallees(Function);
    // A weak function that nothing defines has no address.
    if (Function->isWeak() && !Function->isDefined())
      Address = derived(ValueType::pointer(), "weak symbol", Address);
    return LValue::at(Address, E->getType());
  }
  if (const auto *Captured = Locals.find(D); Captured != Locals.end())
    return referent(Captured->second);
  if (const auto *Binding = dyn_cast<BindingDecl>(D);
      Binding && Binding->getBinding())
    return emit(Binding->getBinding());
  return LValue::unknown(E->getType(), "unmodelled name");
}

LValue Emitter::emitVariable(const VarDecl *Var, const Expr *E) {
  if (Var->getTLSKind() == VarDecl::TLS_Dynamic && !Var->isStaticLocal() &&
      !(Var->getDefinition() && isStaticallyInitialized(Var->getDefinition())))
    callLibraryCode("thread-local initializer");
  if (Var->hasGlobalStorage() && Var->isWeak() && !Var->getDefinition() &&
      !Var->getType()->isReferenceType()) {
    RegId Address = address(global(Var));
    escape(Address);
    return LValue::at(
        derived(U.pointerTo(Var->getType()), "weak symbol", Address),
        Var->getType());
  }
  if (Var->hasGlobalStorage())
    return referent(global(Var));
  if (const auto *Local = Locals.find(Var); Local != Locals.end())
    return referent(Local->second);
  // A constant of an enclosing function needs no capture.
  if (Var->getType()->isReferenceType() && Var->getInit() &&
      Var->isUsableInConstantExpressions(U.Context))
    return emit(Var->getInit());
  return LValue::unknown(E->getType(), "constant of an enclosing function");
}

LValue Emitter::emitObject(const Expr *E, bool IsArrow) {
  return IsArrow ? LValue::at(value(E), E->getType()->getPointeeType())
                 : emit(E);
}

LValue Emitter::emitMember(const MemberExpr *E) {
  const auto *Member = dyn_cast<FieldDecl>(E->getMemberDecl());
  if (!Member) {
    discard(E->getBase());
    return emitDeclRef(E->getMemberDecl(), E);
  }
  LValue L = member(emitObject(E->getBase(), E->isArrow()), Member);
  L.Source = E;
  return referent(L);
}

LValue Emitter::emitSubscript(const ArraySubscriptExpr *E) {
  const Expr *Base = E->getBase();
  if (!Base->getType()->isPointerType())
    return emitUnsupported(E, "vector value");
  // In `i[a]` the index comes first.
  RegId Early = Base == E->getRHS() ? value(E->getIdx()) : RegId();
  auto Index = [&] { return Base == E->getRHS() ? Early : value(E->getIdx()); };
  const auto *Decay = dyn_cast<ImplicitCastExpr>(Base);
  if (Decay && Decay->getCastKind() == CK_ArrayToPointerDecay) {
    LValue Array = emit(Decay->getSubExpr());
    return element(Array, Index(), E->getType());
  }
  RegId Pointer = value(Base);
  return LValue::at(offset(Pointer, Index(), E->getType()), E->getType());
}

LValue Emitter::emitTemporary(const Expr *Init, StorageDuration Duration) {
  LValue Storage = allocate(Init->getType().getUnqualifiedType(),
                            /*OnHeap=*/Duration > SD_Automatic);
  initialize(Storage, Init);
  if (Duration <= SD_Automatic)
    destroyLater(Storage, Duration == SD_Automatic ? Cleanup::Kind::Extended
                                                   : Cleanup::Kind::Always);
  else
    U.exposeDestructor(Storage.Type);
  return Storage;
}

LValue Emitter::emitTypeid(const CXXTypeidExpr *E) {
  ValueType Type = U.valueType(E->getType());
  if (E->isPotentiallyEvaluated()) {
    RegId Object = address(emit(E->getExprOperand()), /*ReadOnly=*/true);
    if (E->hasNullCheck())
      ifThen(Object, [] {}, [&] { throwFromLibrary(); });
    return LValue::value(compute(Opcode::ClassOf, Type, Object), E->getType());
  }
  QualType Named = E->isTypeOperand() ? E->getTypeOperand(U.Context)
                                      : E->getExprOperand()->getType();
  if (ClassId Class = Named->isArrayType() ? ClassId() : U.objectClass(Named))
    return LValue::value(compute(Opcode::ClassRef, Type, {}, Class),
                         E->getType());
  return LValue::value(compute(Opcode::Text, Type, {},
                               P.intern(U.mangle(Named.getUnqualifiedType()))),
                       E->getType());
}

LValue Emitter::emitStmtExpr(const StmtExpr *E, const Storage &Dest) {
  CleanupId Outer = pendingCleanups();
  LValue Value = LValue::value({}, E->getType());
  for (const Stmt *S : E->getSubStmt()->body()) {
    const auto *Last =
        S == E->getSubStmt()->body_back() && !E->getType()->isVoidType()
            ? dyn_cast<Expr>(S)
            : nullptr;
    if (!Last)
      emitStmt(S);
    else if (Dest)
      initialize(*Dest, Last);
    else
      Value.Base = value(Last);
  }
  leaveScope(Outer);
  return Value;
}

void Emitter::bindOpaqueValue(const OpaqueValueExpr *E) {
  LValue Bound = emit(E->getSourceExpr());
  OpaqueValues[E] = Bound;
}

} // namespace fjcheck::lowering
