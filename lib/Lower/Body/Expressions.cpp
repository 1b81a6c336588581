//===- Expressions.cpp - Names, literals and temporaries ------------------===//

#include "Lower/Body/Expressions.h"
#include "Lower/Body/Alternatives.h"
#include "Lower/Body/Calls.h"
#include "Lower/Body/Casts.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Body/Exceptions.h"
#include "Lower/Body/Initializers.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Body/Operators.h"
#include "Lower/Body/Statements.h"
#include "Lower/Body/TaggedUnions.h"
#include "Lower/Decls/Functions.h"
#include "Lower/Decls/Globals.h"
#include "Lower/Decls/Names.h"
#include "Lower/Decls/Types.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Library/Exposure.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/Library.h"
#include "clang/Basic/Stack.h"

using namespace clang;

namespace fjcheck::lowering {

using Kind = LValue::Kind;

static LValue emitTemporary(Emitter &Out, const Expr *Init,
                            StorageDuration Duration) {
  LValue Storage = allocateStorage(Out, Init->getType().getUnqualifiedType(),
                                   /*OnHeap=*/Duration > SD_Automatic);
  initialize(Out, Storage, Init);
  if (Duration <= SD_Automatic)
    destroyLater(Out, Storage,
                 Duration == SD_Automatic ? Cleanup::Kind::Extended
                                          : Cleanup::Kind::Always);
  else
    exposeDestructor(Out.U, Storage.Type);
  return Storage;
}

LValue emitExpr(Emitter &Out, const Expr *E) {
  while (const Expr *Inner = wrappedExpr(E)) {
    if (const auto *Constant = dyn_cast<ConstantExpr>(E);
        Constant && E->isPRValue() &&
        Constant->getResultAPValueKind() == APValue::Int)
      return integerValue(Out, Constant->getResultAsAPSInt(), E->getType());
    // `<` on a modelled iterator need not go by way of `<=>`.
    if (const auto *Rewritten = dyn_cast<CXXRewrittenBinaryOperator>(E))
      if (auto Form = Rewritten->getDecomposedForm();
          libraryType(Out.U, Form.LHS->getType()).Is == Model::Cursor &&
          BinaryOperator::isRelationalOp(Form.Opcode)) {
        RegId Left = emitValue(Out, Form.LHS);
        return LValue::value(compareValues(Out, Form.Opcode, Left,
                                           emitValue(Out, Form.RHS),
                                           Form.LHS->getType()),
                             E->getType());
      }
    E = Inner;
  }
  SourceScope Where(Out, E);
  LValue L;
  runWithSufficientStackSpace(
      [] {},
      [&] {
        L = E->isPRValue() && isAggregate(Out.U, E->getType())
                ? emitTemporary(Out, E, SD_FullExpression)
                : dispatchExpr(Out, E);
      });
  return L;
}

RegId emitValue(Emitter &Out, const Expr *E) {
  return loadFrom(Out, emitExpr(Out, E));
}

void emitDiscarded(Emitter &Out, const Expr *E) {
  LValue L = emitExpr(Out, E);
  if (L.Where == Kind::Value && E->isPRValue() && L.Base)
    destroyLater(Out, L);
}

/// It lets a remedy name the value of a tag.
static StringId enumeratorName(Emitter &Out, const llvm::APSInt &Value,
                               QualType T) {
  if (Out.U.IsLazy || !T->isEnumeralType() || Out.F.InSystemHeader)
    return {};
  const auto *Enum = cast<EnumDecl>(T->getAsTagDecl());
  if (Enum->getAccess() == AS_private || Enum->getAccess() == AS_protected ||
      isInSystemHeader(Out.U, Enum))
    return {};
  for (const EnumConstantDecl *Enumerator : Enum->enumerators()) {
    if (!llvm::APSInt::isSameValue(Enumerator->getInitVal(), Value))
      continue;
    PrintingPolicy Policy = Out.U.Context.getPrintingPolicy();
    Policy.SuppressUnwrittenScope = true;
    std::string Name;
    llvm::raw_string_ostream OS(Name);
    Enumerator->printQualifiedName(OS, Policy);
    return Out.P.intern(Name);
  }
  return {};
}

LValue integerValue(Emitter &Out, const llvm::APSInt &Value, QualType T) {
  return LValue::value(
      Out.constant(static_cast<int64_t>(Value.extOrTrunc(64).getZExtValue()),
                   valueTypeOf(Out.U, T), enumeratorName(Out, Value, T)),
      T);
}

static LValue emitVariable(Emitter &Out, const VarDecl *Var, const Expr *E) {
  if (Var->getTLSKind() == VarDecl::TLS_Dynamic && !Var->isStaticLocal() &&
      !(Var->getDefinition() && isStaticallyInitialized(Var->getDefinition())))
    Out.callLibraryCode("thread-local initializer");
  if (Var->hasGlobalStorage() && Var->isWeak() && !Var->getDefinition() &&
      !Var->getType()->isReferenceType()) {
    RegId Address = addressOf(Out, globalAt(Out, Var));
    Out.escape(Address);
    return LValue::at(
        Out.derived(pointerTo(Out.U, Var->getType()), "weak symbol", Address),
        Var->getType());
  }
  if (Var->hasGlobalStorage()) {
    LValue Global = referentOf(Out, globalAt(Out, Var));
    // Even the functions that are known to do little may set `timezone`.
    if (isInSystemHeader(Out.U, Var) && Var->getType()->isIntegerType() &&
        !Var->getType().isConstQualified())
      Global.Reason = "variable of a library";
    return Global;
  }
  if (const auto *Local = Out.Locals.find(Var); Local != Out.Locals.end())
    return referentOf(Out, Local->second);
  // A constant of an enclosing function needs no capture.
  if (Var->getType()->isReferenceType() && Var->getInit() &&
      Var->isUsableInConstantExpressions(Out.U.Context))
    return emitExpr(Out, Var->getInit());
  return LValue::unknown(E->getType(), "constant of an enclosing function");
}

static LValue emitDeclRef(Emitter &Out, const ValueDecl *D, const Expr *E) {
  if (const auto *Var = dyn_cast<VarDecl>(D))
    return emitVariable(Out, Var, E);
  if (const auto *Enumerator = dyn_cast<EnumConstantDecl>(D))
    return integerValue(Out, Enumerator->getInitVal(), E->getType());
  if (const auto *Function = dyn_cast<FunctionDecl>(D)) {
    RegId Address = Out.compute(Opcode::FunctionRef, ValueType::pointer(), {},
                                functionOf(Out.U, aliased(Out.U, Function)));
    if (treatmentOf(Out.U, Function) != Treatment::Body)
      exposeCallees(Out.U, Function);
    // A weak function that nothing defines has no address.
    if (Function->isWeak() && !Function->isDefined())
      Address = Out.derived(ValueType::pointer(), "weak symbol", Address);
    return LValue::at(Address, E->getType());
  }
  if (const auto *Captured = Out.Locals.find(D); Captured != Out.Locals.end())
    return referentOf(Out, Captured->second);
  if (const auto *Binding = dyn_cast<BindingDecl>(D);
      Binding && Binding->getBinding())
    return emitExpr(Out, Binding->getBinding());
  return LValue::unknown(E->getType(), "unmodelled name");
}

static LValue emitMember(Emitter &Out, const MemberExpr *E) {
  const auto *Member = dyn_cast<FieldDecl>(E->getMemberDecl());
  if (!Member) {
    emitDiscarded(Out, E->getBase());
    return emitDeclRef(Out, E->getMemberDecl(), E);
  }
  LValue Object = emitObject(Out, E->getBase(), E->isArrow());
  if (isTaggedUnion(Member)) {
    Object.Base = placeOf(Out, Object);
    Object.Where = Kind::Address;
    useTaggedUnion(Out, E, Object);
  }
  LValue L = memberOf(Out, Object, Member);
  L.Source = E;
  return referentOf(Out, L);
}

static LValue emitSubscript(Emitter &Out, const ArraySubscriptExpr *E) {
  const Expr *Base = E->getBase();
  if (!Base->getType()->isPointerType())
    return emitUnsupported(Out, E, "vector value");
  // In `i[a]` the index comes first.
  RegId Early = Base == E->getRHS() ? emitValue(Out, E->getIdx()) : RegId();
  auto Index = [&] {
    return Base == E->getRHS() ? Early : emitValue(Out, E->getIdx());
  };
  const auto *Decay = dyn_cast<ImplicitCastExpr>(Base);
  if (Decay && Decay->getCastKind() == CK_ArrayToPointerDecay) {
    LValue Array = emitExpr(Out, Decay->getSubExpr());
    return elementAt(Out, Array, Index(), E->getType());
  }
  RegId Pointer = emitValue(Out, Base);
  return LValue::at(offsetBy(Out, Pointer, Index(), E->getType()),
                    E->getType());
}

static LValue emitFolded(Emitter &Out, const Expr *E) {
  if (const auto *Size = dyn_cast<UnaryExprOrTypeTraitExpr>(E);
      Size && Size->getKind() == UETT_SizeOf &&
      Size->getTypeOfArgument()->isVariableArrayType())
    Size->isArgumentType() ? emitBounds(Out, Size->getArgumentType())
                           : emitDiscarded(Out, Size->getArgumentExpr());
  Expr::EvalResult Folded;
  if (E->isPRValue() && E->getType()->isIntegralOrEnumerationType() &&
      E->EvaluateAsInt(Folded, Out.U.Context))
    return integerValue(Out, Folded.Val.getInt(), E->getType());
  if (const auto *Offset = dyn_cast<OffsetOfExpr>(E))
    for (unsigned I = 0; I != Offset->getNumExpressions(); ++I)
      emitDiscarded(Out, Offset->getIndexExpr(I));
  return unknownResult(Out, E->getType(), E->isGLValue(), "compile-time value");
}

RegId typeIdOf(Emitter &Out, QualType T) {
  ValueType Type = ValueType::integer(64, true);
  if (ClassId Class = T->isArrayType() ? ClassId() : objectClass(Out.U, T))
    return Out.compute(Opcode::ClassRef, Type, {}, Class);
  return Out.compute(Opcode::Text, Type, {},
                     Out.P.intern(mangle(Out.U, T.getUnqualifiedType())));
}

static LValue emitTypeid(Emitter &Out, const CXXTypeidExpr *E) {
  ValueType Type = valueTypeOf(Out.U, E->getType());
  if (E->isPotentiallyEvaluated()) {
    RegId Object =
        addressOf(Out, emitExpr(Out, E->getExprOperand()), /*ReadOnly=*/true);
    if (E->hasNullCheck())
      Out.ifThen(Object, [] {}, [&] { Out.throwFromLibrary(); });
    return LValue::value(Out.compute(Opcode::ClassOf, Type, Object),
                         E->getType());
  }
  return LValue::value(typeIdOf(Out, E->isTypeOperand()
                                         ? E->getTypeOperand(Out.U.Context)
                                         : E->getExprOperand()->getType()),
                       E->getType());
}

static LValue emitNextArgument(Emitter &Out, const Expr *E) {
  constexpr const char *Reason = "variable arguments";
  QualType T = E->getType();
  LValue Next = emitUnsupported(Out, E, Reason);
  if (!mayHoldAddress(Out.U, T))
    return Next;
  RegId Address = Out.opaque(pointerTo(Out.U, Out.U.Context.VoidTy), Reason);
  return LValue::value(Out.derived(valueTypeOf(Out.U, T), Reason, Address), T);
}

LValue dispatchExpr(Emitter &Out, const Expr *E) {
  QualType T = E->getType();
  if (const auto *Cast = dyn_cast<CastExpr>(E))
    return emitCast(Out, Cast);
  if (const auto *Call = dyn_cast<CallExpr>(E))
    return emitCall(Out, Call, std::nullopt);
  switch (E->getStmtClass()) {
  case Stmt::DeclRefExprClass:
    return emitDeclRef(Out, cast<DeclRefExpr>(E)->getDecl(), E);
  case Stmt::MemberExprClass:
    return emitMember(Out, cast<MemberExpr>(E));
  case Stmt::CXXThisExprClass:
    return LValue::value(
        Out.Self ? Out.Self : Out.opaque(valueTypeOf(Out.U, T), "'this'"), T);
  case Stmt::ArraySubscriptExprClass:
    return emitSubscript(Out, cast<ArraySubscriptExpr>(E));
  case Stmt::UnaryOperatorClass:
    return emitUnary(Out, cast<UnaryOperator>(E));
  case Stmt::BinaryOperatorClass:
    return emitBinary(Out, cast<BinaryOperator>(E));
  case Stmt::CompoundAssignOperatorClass:
    return emitCompoundAssign(Out, cast<CompoundAssignOperator>(E));
  case Stmt::ConditionalOperatorClass:
  case Stmt::BinaryConditionalOperatorClass:
    return emitConditional(Out, cast<AbstractConditionalOperator>(E),
                           E->isPRValue());
  case Stmt::IntegerLiteralClass:
    return integerValue(Out,
                        llvm::APSInt(cast<IntegerLiteral>(E)->getValue(),
                                     T->isUnsignedIntegerType()),
                        T);
  case Stmt::FloatingLiteralClass:
  case Stmt::ImaginaryLiteralClass:
    return LValue::value({}, T);
  case Stmt::CXXNullPtrLiteralExprClass:
  case Stmt::GNUNullExprClass:
  case Stmt::CXXScalarValueInitExprClass:
  case Stmt::ImplicitValueInitExprClass:
    return LValue::value(Out.zero(valueTypeOf(Out.U, T)), T);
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
    return emitFolded(Out, E);
  case Stmt::SourceLocExprClass:
    // In a default argument or initializer, it is the place of each use.
    return unknownResult(Out, T, /*IsReference=*/false, "source location");
  case Stmt::StringLiteralClass: {
    const auto *Literal = cast<clang::StringLiteral>(E);
    if (Literal->getCharByteWidth() != 1 || Literal->getString().contains('\0'))
      return LValue::unknown(T, "string literal");
    return LValue::at(Out.compute(Opcode::Text, ValueType::pointer(), {},
                                  Out.P.intern(Literal->getString())),
                      T);
  }
  case Stmt::MaterializeTemporaryExprClass: {
    const auto *Temporary = cast<MaterializeTemporaryExpr>(E);
    return emitTemporary(Out, Temporary->getSubExpr(),
                         Temporary->getStorageDuration());
  }
  case Stmt::CompoundLiteralExprClass:
    return emitTemporary(Out, cast<CompoundLiteralExpr>(E)->getInitializer(),
                         SD_Automatic);
  case Stmt::InitListExprClass:
    return cast<InitListExpr>(E)->getNumInits() == 1
               ? emitExpr(Out, cast<InitListExpr>(E)->getInit(0))
           : cast<InitListExpr>(E)->getNumInits()
               ? emitUnsupported(Out, E, "vector value")
               : LValue::value(Out.zero(valueTypeOf(Out.U, T)), T);
  case Stmt::CXXConstructExprClass:
  case Stmt::CXXTemporaryObjectExprClass: {
    LValue Scalar = allocateStorage(Out, T.getUnqualifiedType());
    emitConstruct(Out, Scalar, cast<CXXConstructExpr>(E), Part::Complete);
    return LValue::value(loadFrom(Out, Scalar), T);
  }
  case Stmt::CXXNewExprClass:
    return emitNew(Out, cast<CXXNewExpr>(E));
  case Stmt::CXXDeleteExprClass:
    emitDelete(Out, cast<CXXDeleteExpr>(E));
    return LValue::value({}, T);
  case Stmt::CXXThrowExprClass:
    emitThrow(Out, cast<CXXThrowExpr>(E));
    return LValue::value({}, T);
  case Stmt::CXXTypeidExprClass:
    return emitTypeid(Out, cast<CXXTypeidExpr>(E));
  case Stmt::StmtExprClass:
    return emitStmtExpr(Out, cast<StmtExpr>(E), std::nullopt);
  case Stmt::ArrayInitIndexExprClass:
    return LValue::value(Out.ArrayIndex, T);
  case Stmt::OpaqueValueExprClass:
    if (auto It = Out.OpaqueValues.find(cast<OpaqueValueExpr>(E));
        It != Out.OpaqueValues.end())
      return It->second;
    return unknownResult(Out, T, E->isGLValue(), "unmodelled expression");
  case Stmt::CoawaitExprClass:
  case Stmt::CoyieldExprClass:
    expose(Out, emitExpr(Out, cast<CoroutineSuspendExpr>(E)->getCommonExpr()),
           /*Writable=*/false);
    exposeCallees(Out.U, E);
    Out.callUnseen("coroutine");
    // It may be destroyed instead of resumed.
    Out.ifThen(Out.opaque(ValueType::boolean(), "coroutine"), [&] {
      Out.unwind();
      Out.exit(ExitKind::Return, Out.opaque(Out.F.Result, "coroutine"));
    });
    return unknownResult(Out, T, E->isGLValue(), "coroutine");
  case Stmt::VAArgExprClass:
    return emitNextArgument(Out, E);
  case Stmt::AtomicExprClass: {
    LValue Result = emitUnsupported(Out, E, "atomic operation");
    // What other threads have written may show from here on.
    Out.callLibraryCode("atomic operation");
    return Result;
  }
  default:
    return emitUnsupported(Out, E, "unmodelled expression");
  }
}

LValue unknownResult(Emitter &Out, QualType T, bool IsReference,
                     const char *Reason) {
  if (IsReference || isAggregate(Out.U, T))
    return LValue::at(Out.opaque(pointerTo(Out.U, T, /*NonNull=*/true), Reason),
                      T);
  return LValue::value(Out.opaque(valueTypeOf(Out.U, T), Reason), T);
}

LValue emitUnsupported(Emitter &Out, const Expr *E, const char *Reason) {
  for (const Stmt *Child : E->children()) {
    const auto *Operand = dyn_cast_or_null<Expr>(Child);
    if (!Operand)
      continue;
    LValue L = emitExpr(Out, Operand);
    expose(Out, L, Operand->isGLValue() && !L.Type.isConstQualified());
    if (QualType Pointee = L.Type->getPointeeType();
        L.Type->isPointerType() && !Pointee.isConstQualified() &&
        !isa<VAArgExpr>(E))
      Out.clobber(loadFrom(Out, L), objectClass(Out.U, Pointee));
  }
  return unknownResult(Out, E->getType(), E->isGLValue(), Reason);
}

LValue emitObject(Emitter &Out, const Expr *E, bool IsArrow) {
  if (!IsArrow)
    return emitExpr(Out, E);
  RegId Pointer = emitValue(Out, E);
  noteDereference(Out, E);
  return LValue::at(Pointer, E->getType()->getPointeeType());
}

LValue emitStmtExpr(Emitter &Out, const StmtExpr *E,
                    const std::optional<LValue> &Dest) {
  CleanupId Outer = Out.pendingCleanups();
  LValue Value = LValue::value({}, E->getType());
  for (const Stmt *S : E->getSubStmt()->body()) {
    const auto *Last =
        S == E->getSubStmt()->body_back() && !E->getType()->isVoidType()
            ? dyn_cast<Expr>(S)
            : nullptr;
    if (!Last)
      emitStmt(Out, S);
    else if (Dest)
      initialize(Out, *Dest, Last);
    else
      Value.Base = emitValue(Out, Last);
  }
  Out.leaveScope(Outer);
  return Value;
}

void bindOpaqueValue(Emitter &Out, const OpaqueValueExpr *E) {
  LValue Bound = emitExpr(Out, E->getSourceExpr());
  Out.OpaqueValues[E] = Bound;
}

} // namespace fjcheck::lowering
