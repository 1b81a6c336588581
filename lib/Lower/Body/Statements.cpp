//===- Statements.cpp - Statements ----------------------------------------===//

#include "Lower/Body/Emitter.h"
#include "clang/AST/Attr.h"
#include "clang/Basic/Stack.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace fjcheck::lowering {

void Emitter::emitStmt(const Stmt *S) {
  if (S)
    runWithSufficientStackSpace([] {}, [&] { dispatchStmt(S); });
}

void Emitter::emitScoped(const Stmt *S) {
  CleanupId Outer = pendingCleanups();
  emitStmt(S);
  leaveScope(Outer);
}

void Emitter::dispatchStmt(const Stmt *S) {
  if (const auto *E = dyn_cast<Expr>(S)) {
    CleanupId Outer = pendingCleanups();
    LastEvaluated = E->IgnoreImplicit();
    discard(E);
    return leaveFullExpression(Outer);
  }
  SourceScope Where(*this, S);
  CleanupId Outer = pendingCleanups();
  switch (S->getStmtClass()) {
  case Stmt::NullStmtClass:
    return;
  case Stmt::DeclStmtClass:
    for (const Decl *D : cast<DeclStmt>(S)->decls())
      emitDecl(D);
    return;
  case Stmt::AttributedStmtClass:
    return emitStmt(cast<AttributedStmt>(S)->getSubStmt());
  case Stmt::CaseStmtClass:
  case Stmt::DefaultStmtClass:
    for (; isa<SwitchCase>(S); S = cast<SwitchCase>(S)->getSubStmt())
      enter(Cases.lookup(cast<SwitchCase>(S)));
    return emitStmt(S);
  case Stmt::LabelStmtClass: {
    JumpTarget &Target = labelTarget(cast<LabelStmt>(S)->getDecl());
    Target.Pending = Outer;
    enter(Target.Block);
    return emitStmt(cast<LabelStmt>(S)->getSubStmt());
  }
  case Stmt::GotoStmtClass:
    return jumpOutLater(labelTarget(cast<GotoStmt>(S)->getLabel()));
  case Stmt::IndirectGotoStmtClass:
    discard(cast<IndirectGotoStmt>(S)->getTarget());
    jumpToAnyLabel();
    exit(ExitKind::Halt);
    return;
  case Stmt::BreakStmtClass:
    return jumpOut(Break);
  case Stmt::ContinueStmtClass:
    return jumpOut(Continue);
  case Stmt::ReturnStmtClass:
    return emitReturn(cast<ReturnStmt>(S));
  case Stmt::GCCAsmStmtClass:
  case Stmt::MSAsmStmtClass:
    return emitAsm(cast<AsmStmt>(S));
  case Stmt::CXXTryStmtClass:
    return emitTry(cast<CXXTryStmt>(S),
                   [&] { emitStmt(cast<CXXTryStmt>(S)->getTryBlock()); });
  case Stmt::CoroutineBodyStmtClass:
    return emitCoroutine(cast<CoroutineBodyStmt>(S));
  case Stmt::CoreturnStmtClass:
    if (const Expr *Operand = cast<CoreturnStmt>(S)->getOperand();
        Operand && Operand->getType()->isVoidType())
      emitStmt(Operand);
    emitStmt(cast<CoreturnStmt>(S)->getPromiseCall());
    return returnOut(opaque(F.Result, "coroutine"));
  case Stmt::CompoundStmtClass:
    for (const Stmt *Inner : S->children())
      emitStmt(Inner);
    break;
  case Stmt::IfStmtClass:
    emitIf(cast<IfStmt>(S));
    break;
  case Stmt::SwitchStmtClass:
    emitSwitch(cast<SwitchStmt>(S));
    break;
  case Stmt::DoStmtClass:
    emitDo(cast<DoStmt>(S));
    break;
  case Stmt::WhileStmtClass: {
    const auto *While = cast<WhileStmt>(S);
    emitLoop(While->getConditionVariableDeclStmt(), While->getCond(), nullptr,
             While->getBody(), nullptr);
    break;
  }
  case Stmt::ForStmtClass: {
    const auto *For = cast<ForStmt>(S);
    emitStmt(For->getInit());
    emitLoop(For->getConditionVariableDeclStmt(), For->getCond(), nullptr,
             For->getBody(), For->getInc());
    break;
  }
  case Stmt::CXXForRangeStmtClass:
    emitRangeFor(cast<CXXForRangeStmt>(S));
    break;
  default:
    emitUnknownStmt(S);
  }
  leaveScope(Outer);
}

/// Its parts may run any number of times, on any values of the locals.
void Emitter::emitUnknownStmt(const Stmt *S) {
  forgetLocals();
  for (const Stmt *Inner : S->children()) {
    const auto *Captured = dyn_cast_or_null<CapturedStmt>(Inner);
    emitScoped(Captured ? Captured->getCapturedStmt() : Inner);
  }
  if (const auto *Captured = dyn_cast<CapturedStmt>(S))
    emitScoped(Captured->getCapturedStmt());
  forgetLocals();
}

void Emitter::forgetLocals() {
  for (auto &[Decl, Storage] : Locals)
    expose(Storage, !Storage.Type->isReferenceType() &&
                        !Storage.Type.isConstQualified() &&
                        !U.isAggregate(Storage.Type));
  callUnseen("unmodelled control flow");
}

void Emitter::emitDecl(const Decl *D) {
  const auto *Var = dyn_cast<VarDecl>(D);
  if (!Var) {
    if (isa<CXXRecordDecl>(D))
      forEachUserDecl(D, [&](const Decl *Inner) { U.require(Inner); });
    else if (const auto *Alias = dyn_cast<TypedefNameDecl>(D))
      emitBounds(Alias->getUnderlyingType());
    return;
  }
  emitBounds(Var->getType());
  SourceScope Where(*this, Var->getLocation());
  if (Var->isStaticLocal())
    emitStaticLocal(Var);
  else if (!Var->hasExternalStorage())
    emitLocal(Var);
  if (const auto *Decomposed = dyn_cast<DecompositionDecl>(Var))
    for (const BindingDecl *Binding : Decomposed->bindings())
      if (const VarDecl *Holder = Binding->getHoldingVar())
        emitDecl(Holder);
}

/// Evaluates the bounds of the variable-length arrays that \p T spells out.
void Emitter::emitBounds(QualType T) {
  while (!T.isNull() && T->isVariablyModifiedType()) {
    const Type *Spelled = T.IgnoreParens().getTypePtr();
    if (const auto *Variable = dyn_cast<VariableArrayType>(Spelled))
      emitStmt(Variable->getSizeExpr());
    if (const auto *Array = dyn_cast<ArrayType>(Spelled))
      T = Array->getElementType();
    else
      T = isa<PointerType, ReferenceType>(Spelled) ? Spelled->getPointeeType()
                                                   : QualType();
  }
}

void Emitter::emitLocal(const VarDecl *Var) {
  bool IsResult = Result && Var->isNRVOVariable();
  // The variables that Clang makes up have reserved names, and are no use in a
  // note.
  StringId Name = Var->getIdentifier() && !Var->isImplicit()
                      ? P.intern(Var->getName())
                      : StringId();
  LValue Storage = IsResult ? LValue::at(Result->Base, Var->getType())
                            : allocate(Var->getType(), /*OnHeap=*/false, Name);
  Locals[Var] = Storage;
  if (Var->getInit())
    initializeFully(Storage, Var->getInit());
  destroyLater(Storage, IsResult ? Cleanup::Kind::UnlessReturned
                                 : Cleanup::Kind::Always);
  if (const auto *Hook = Var->getAttr<CleanupAttr>())
    pushCleanup(Cleanup::Kind::Always, [=, this] {
      call({.Callee = Hook->getFunctionDecl(),
            .Args = {LValue::value(address(Storage),
                                   U.Context.getPointerType(Storage.Type))}});
    });
}

void Emitter::emitStaticLocal(const VarDecl *Var) {
  U.globalOf(Var);
  if (isStaticallyInitialized(Var))
    return;
  LValue Guard = field({}, U.guardOf(Var), U.Context.BoolTy);
  ifThen(
      load(Guard), [] {},
      [&] {
        emitDynamicInit(Var);
        store(Guard, constant(1, ValueType::boolean()));
      });
}

void Emitter::emitIf(const IfStmt *S) {
  emitStmt(S->getInit());
  emitStmt(S->getConditionVariableDeclStmt());
  BlockId Then = newBlock(), Else = newBlock(), Done = newBlock();
  if (!S->isConsteval())
    branchOn(S->getCond(), Then, Else);
  else if (RegId Test = isConstantEvaluated(ValueType::boolean());
           S->isNegatedConsteval())
    branch(Test, Else, Then);
  else
    branch(Test, Then, Else);
  enter(Then);
  emitScoped(S->getThen());
  jump(Done);
  enter(Else);
  emitScoped(S->getElse());
  enter(Done);
}

void Emitter::emitLoop(const Stmt *ConditionVar, const Expr *Condition,
                       const Stmt *LoopVar, const Stmt *Body,
                       const Expr *Step) {
  JumpTarget Done = newTarget();
  BlockId Head = newBlock(), Inside = newBlock(), Leaving = newBlock();
  enter(Head);
  emitStmt(ConditionVar);
  if (Condition) {
    branchOn(Condition, Inside, Leaving);
    enter(Leaving);
    jumpOut(Done);
  }
  enter(Inside);
  JumpTarget Next = newTarget();
  {
    llvm::SaveAndRestore Breaks(Break, Done), Continues(Continue, Next);
    emitStmt(LoopVar);
    emitStmt(Body);
    leaveScope(Next.Pending);
  }
  enter(Next.Block);
  emitStmt(Step);
  leaveScope(Done.Pending);
  jump(Head);
  enter(Done.Block);
}

void Emitter::emitRangeFor(const CXXForRangeStmt *S) {
  QualType Item = S->getLoopVariable()->getType();
  emitStmt(S->getInit());
  emitStmt(S->getRangeStmt());
  for (const DeclStmt *Bound : {S->getBeginStmt(), S->getEndStmt()}) {
    if (!Item->isReferenceType() ||
        Item.getNonReferenceType().isConstQualified())
      OnlyRead.insert(
          cast<VarDecl>(Bound->getSingleDecl())->getInit()->IgnoreImplicit());
    emitStmt(Bound);
  }
  emitLoop(nullptr, S->getCond(), S->getLoopVarStmt(), S->getBody(),
           S->getInc());
}

void Emitter::emitDo(const DoStmt *S) {
  llvm::SaveAndRestore Breaks(Break, newTarget()),
      Continues(Continue, newTarget());
  BlockId Head = newBlock();
  enter(Head);
  emitScoped(S->getBody());
  enter(Continue.Block);
  branchOn(S->getCond(), Head, Break.Block);
  enter(Break.Block);
}

void Emitter::emitSwitch(const SwitchStmt *S) {
  emitStmt(S->getInit());
  emitStmt(S->getConditionVariableDeclStmt());
  CleanupId Outer = pendingCleanups();
  RegId Tested = value(S->getCond());
  leaveFullExpression(Outer);
  llvm::SaveAndRestore Breaks(Break, newTarget());
  SourceScope Where(*this, S->getCond());
  BlockId From =
      exit(ExitKind::Switch,
           Tested ? Tested
                  : opaque(ValueType::integer(64, true), "untracked number"));
  BlockId Default = Break.Block;
  SmallVector<const SwitchCase *> Labels;
  for (const SwitchCase *Label = S->getSwitchCaseList(); Label;
       Label = Label->getNextSwitchCase())
    Labels.push_back(Label);
  auto Bound = [&](const Expr *E) {
    llvm::APSInt N = E->EvaluateKnownConstInt(U.Context).extOrTrunc(64);
    return static_cast<int64_t>(N.getZExtValue());
  };
  for (const SwitchCase *Label : llvm::reverse(Labels)) {
    BlockId Target = Cases[Label] = newBlock();
    const auto *Case = dyn_cast<CaseStmt>(Label);
    if (!Case) {
      Default = Target;
      continue;
    }
    int64_t Low = Bound(Case->getLHS());
    int64_t High = Case->getRHS() ? Bound(Case->getRHS()) : Low;
    auto Add = [&](int64_t First, int64_t Last) {
      F.Blocks[From.Index].End.Cases.emplace_back(First, Last);
      F.Blocks[From.Index].End.Targets.push_back(Target);
    };
    bool IsUnsigned =
        S->getCond()->getType()->isUnsignedIntegerOrEnumerationType();
    // The upper half of the widest unsigned type is held as negative.
    if (IsUnsigned && Low >= 0 && High < 0) {
      Add(Low, INT64_MAX);
      Add(INT64_MIN, High);
    } else if (Low <= High && !(IsUnsigned && Low < 0 && High >= 0)) {
      Add(Low, High);
    }
  }
  F.Blocks[From.Index].End.Targets.push_back(Default);
  emitScoped(S->getBody());
  enter(Break.Block);
}

void Emitter::emitReturn(const ReturnStmt *S) {
  const Expr *E = S->getRetValue();
  CleanupId Outer = pendingCleanups();
  RegId Returned = Result ? Result->Base : RegId();
  LastEvaluated = E ? E->IgnoreImplicit() : nullptr;
  if (E && Result) {
    if (!S->getNRVOCandidate() || !S->getNRVOCandidate()->isNRVOVariable())
      initialize(*Result, E);
  } else if (E && Definition &&
             Definition->getReturnType()->isReferenceType()) {
    Returned = address(
        emit(E),
        Definition->getReturnType().getNonReferenceType().isConstQualified());
  } else if (E) {
    Returned = value(E);
  }
  leaveFullExpression(Outer);
  returnOut(F.Result.Kind == Sort::None ? RegId() : Returned);
}

JumpTarget &Emitter::labelTarget(const LabelDecl *Label) {
  JumpTarget &Target = Labels[Label];
  if (!Target.Block)
    Target = newTarget();
  return Target;
}

void Emitter::jumpToAnyLabel() {
  walk(Definition ? Definition->getBody() : nullptr, [&](const Stmt *S) {
    if (const auto *Label = dyn_cast<LabelStmt>(S);
        Label && Label->getDecl()->getDeclContext() == Definition)
      ifThen(opaque(ValueType::boolean(), "computed jump"),
             [&] { jumpOutLater(labelTarget(Label->getDecl())); });
    return true;
  });
}

void Emitter::emitAsm(const AsmStmt *S) {
  static constexpr const char *Reason = "inline assembly";
  for (const Expr *Input : S->inputs()) {
    LValue Operand = emit(Input);
    expose(Operand, /*Writable=*/false);
    if (Input->getType()->isPointerType() &&
        !Input->getType()->getPointeeType().isConstQualified())
      clobber(load(Operand), U.objectClass(Input->getType()->getPointeeType()));
  }
  for (const Expr *Output : S->outputs()) {
    LValue Operand = emit(Output);
    expose(Operand, U.isAggregate(Operand.Type));
    if (!U.isAggregate(Operand.Type))
      store(Operand, opaque(U.valueType(Operand.Type), Reason));
  }
  for (unsigned I = 0; I != S->getNumClobbers(); ++I)
    if (S->getClobber(I) == "memory")
      callUnseen(Reason);
  if (const auto *GNU = dyn_cast<GCCAsmStmt>(S); GNU && GNU->isAsmGoto())
    jumpToAnyLabel();
}

/// The body is lowered as if it ran at once, with unseen code at each
/// suspension.
void Emitter::emitCoroutine(const CoroutineBodyStmt *Body) {
  F.CalledByLibrary = true;
  for (const LValue &Parameter : Parameters)
    expose(Parameter, /*Writable=*/false);
  // The promise and the awaiters are called where the source shows no call.
  for (const Stmt *Implicit : Body->childrenExclBody())
    U.exposeCallees(Implicit);
  emitStmt(Body->getPromiseDeclStmt());
  if (Result)
    createUnknown(*Result, "coroutine");
  forgetLocals();
  ifThen(opaque(ValueType::boolean(), "coroutine"),
         [&] { emitScoped(Body->getBody()); });
  callUnseen("coroutine");
  returnOut(Result ? Result->Base : opaque(F.Result, "coroutine"));
}

} // namespace fjcheck::lowering
