//===- Statements.cpp - Statements ----------------------------------------===//

#include "Lower/Body/Statements.h"
#include "Lower/Body/Bodies.h"
#include "Lower/Body/Calls.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Body/Exceptions.h"
#include "Lower/Body/Expressions.h"
#include "Lower/Body/Initializers.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Body/Operators.h"
#include "Lower/Decls/Globals.h"
#include "Lower/Decls/Types.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Decls/Worklist.h"
#include "Lower/Library/Builtins.h"
#include "Lower/Library/Exposure.h"
#include "Lower/Library/Models/UserCode.h"
#include "clang/AST/Attr.h"
#include "clang/Basic/Stack.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace fjcheck::lowering {

static void emitStaticLocal(Emitter &Out, const VarDecl *Var) {
  globalOf(Out.U, Var);
  if (isStaticallyInitialized(Var))
    return;
  LValue Guard = fieldAt(Out, {}, guardOf(Out.U, Var), Out.U.Context.BoolTy);
  Out.ifThen(
      loadFrom(Out, Guard), [] {},
      [&] {
        emitDynamicInit(Out, Var);
        storeTo(Out, Guard, Out.constant(1, ValueType::boolean()));
      });
}

/// Whether \p Var is the function's result itself, with no copy in between.
static bool isElided(const VarDecl *Var) {
  return Var && Var->isNRVOVariable() &&
         Var->getASTContext().getLangOpts().ElideConstructors;
}

static void emitLocal(Emitter &Out, const VarDecl *Var) {
  bool IsResult = isElided(Var);
  // The variables that Clang makes up have reserved names, and are no use in a
  // note.
  StringId Name = Var->getIdentifier() && !Var->isImplicit()
                      ? Out.P.intern(Var->getName())
                      : StringId();
  LValue Storage =
      IsResult && Out.Result
          ? LValue::at(Out.Result->Base, Var->getType())
          : allocateStorage(Out, Var->getType(), /*OnHeap=*/false, Name);
  Out.Locals[Var] = Storage;
  if (Var->getInit())
    initializeFully(Out, Storage, Var->getInit());
  destroyLater(Out, Storage,
               IsResult ? Cleanup::Kind::UnlessReturned
                        : Cleanup::Kind::Always);
  if (const auto *Hook = Var->getAttr<CleanupAttr>())
    Out.pushCleanup(Cleanup::Kind::Always, [=, &Out] {
      callFunction(Out, {.Callee = Hook->getFunctionDecl(),
                         .Args = {LValue::value(
                             addressOf(Out, Storage),
                             Out.U.Context.getPointerType(Storage.Type))}});
    });
}

static void emitDecl(Emitter &Out, const Decl *D) {
  const auto *Var = dyn_cast<VarDecl>(D);
  if (!Var) {
    if (isa<CXXRecordDecl>(D))
      forEachUserDecl(D, [&](const Decl *Inner) { lowerDecl(Out.U, Inner); });
    else if (const auto *Alias = dyn_cast<TypedefNameDecl>(D))
      emitBounds(Out, Alias->getUnderlyingType());
    return;
  }
  emitBounds(Out, Var->getType());
  SourceScope Where(Out, Var->getLocation());
  if (Var->isStaticLocal())
    emitStaticLocal(Out, Var);
  else if (!Var->hasExternalStorage())
    emitLocal(Out, Var);
  if (const auto *Decomposed = dyn_cast<DecompositionDecl>(Var))
    for (const BindingDecl *Binding : Decomposed->bindings())
      if (const VarDecl *Holder = Binding->getHoldingVar())
        emitDecl(Out, Holder);
}

static JumpTarget &labelTarget(Emitter &Out, const LabelDecl *Label) {
  JumpTarget &Target = Out.Labels[Label];
  if (!Target.Block)
    Target = Out.newTarget();
  return Target;
}

static void jumpToAnyLabel(Emitter &Out) {
  walk(Out.Definition ? Out.Definition->getBody() : nullptr,
       [&](const Stmt *S) {
         if (const auto *Label = dyn_cast<LabelStmt>(S);
             Label && Label->getDecl()->getDeclContext() == Out.Definition)
           Out.ifThen(Out.opaque(ValueType::boolean(), "computed jump"), [&] {
             Out.jumpOutLater(labelTarget(Out, Label->getDecl()));
           });
         return true;
       });
}

static void emitReturn(Emitter &Out, const ReturnStmt *S) {
  const Expr *E = S->getRetValue();
  CleanupId Outer = Out.pendingCleanups();
  RegId Returned = Out.Result ? Out.Result->Base : RegId();
  Out.LastEvaluated = E ? E->IgnoreImplicit() : nullptr;
  if (E && Out.Result) {
    if (!isElided(S->getNRVOCandidate()))
      initialize(Out, *Out.Result, E);
  } else if (isElided(S->getNRVOCandidate())) {
    // The destructors of other locals may still change it.
    Out.runCleanupsForReturn();
    Out.exit(ExitKind::Return,
             loadFrom(Out, Out.Locals.lookup(S->getNRVOCandidate())));
    return;
  } else if (E && Out.Definition &&
             Out.Definition->getReturnType()->isReferenceType()) {
    Returned = addressOf(Out, emitExpr(Out, E),
                         Out.Definition->getReturnType()
                             .getNonReferenceType()
                             .isConstQualified());
  } else if (E) {
    Returned = emitValue(Out, E);
  }
  Out.leaveFullExpression(Outer);
  Out.returnOut(Out.F.Result.Kind == Sort::None ? RegId() : Returned);
}

static void emitAsm(Emitter &Out, const AsmStmt *S) {
  static constexpr const char *Reason = "inline assembly";
  for (const Expr *Input : S->inputs()) {
    LValue Operand = emitExpr(Out, Input);
    expose(Out, Operand, /*Writable=*/false);
    if (Input->getType()->isPointerType() &&
        !Input->getType()->getPointeeType().isConstQualified())
      Out.clobber(loadFrom(Out, Operand),
                  objectClass(Out.U, Input->getType()->getPointeeType()));
  }
  for (const Expr *Output : S->outputs()) {
    LValue Operand = emitExpr(Out, Output);
    expose(Out, Operand, isAggregate(Out.U, Operand.Type));
    if (!isAggregate(Out.U, Operand.Type))
      storeTo(Out, Operand,
              Out.opaque(valueTypeOf(Out.U, Operand.Type), Reason));
  }
  for (unsigned I = 0; I != S->getNumClobbers(); ++I)
    if (S->getClobber(I) == "memory")
      Out.callUnseen(Reason);
  if (const auto *GNU = dyn_cast<GCCAsmStmt>(S); GNU && GNU->isAsmGoto())
    jumpToAnyLabel(Out);
}

static void emitScoped(Emitter &Out, const Stmt *S) {
  CleanupId Outer = Out.pendingCleanups();
  emitStmt(Out, S);
  Out.leaveScope(Outer);
}

/// The body is lowered as if it ran at once, with unseen code at each
/// suspension.
static void emitCoroutine(Emitter &Out, const CoroutineBodyStmt *Body) {
  Out.F.CalledByLibrary = true;
  for (const LValue &Parameter : Out.Parameters)
    expose(Out, Parameter, /*Writable=*/false);
  // The promise and the awaiters are called where the source shows no call.
  for (const Stmt *Implicit : Body->childrenExclBody())
    exposeCallees(Out.U, Implicit);
  emitStmt(Out, Body->getPromiseDeclStmt());
  if (Out.Result)
    createUnknown(Out, *Out.Result, "coroutine");
  forgetLocals(Out);
  Out.ifThen(Out.opaque(ValueType::boolean(), "coroutine"),
             [&] { emitScoped(Out, Body->getBody()); });
  Out.callUnseen("coroutine");
  Out.returnOut(Out.Result ? Out.Result->Base
                           : Out.opaque(Out.F.Result, "coroutine"));
}

static void emitIf(Emitter &Out, const IfStmt *S) {
  emitStmt(Out, S->getInit());
  emitStmt(Out, S->getConditionVariableDeclStmt());
  BlockId Then = Out.newBlock(), Else = Out.newBlock(), Done = Out.newBlock();
  if (!S->isConsteval())
    branchOn(Out, S->getCond(), Then, Else);
  else if (RegId Test = isConstantEvaluated(Out, ValueType::boolean());
           S->isNegatedConsteval())
    Out.branch(Test, Else, Then);
  else
    Out.branch(Test, Then, Else);
  Out.enter(Then);
  emitScoped(Out, S->getThen());
  Out.jump(Done);
  Out.enter(Else);
  emitScoped(Out, S->getElse());
  Out.enter(Done);
}

static Location locateRow(Unit &U, const SwitchCase *First) {
  const SwitchCase *Last = First;
  while (const auto *Next = dyn_cast<SwitchCase>(Last->getSubStmt()))
    Last = Next;
  return U.Locations.locate(First->getKeywordLoc(),
                            {First->getKeywordLoc(), Last->getColonLoc()});
}

static void emitSwitch(Emitter &Out, const SwitchStmt *S) {
  emitStmt(Out, S->getInit());
  emitStmt(Out, S->getConditionVariableDeclStmt());
  CleanupId Outer = Out.pendingCleanups();
  RegId Tested = emitValue(Out, S->getCond());
  Out.leaveFullExpression(Outer);
  llvm::SaveAndRestore Breaks(Out.Break, Out.newTarget());
  SourceScope Where(Out, S->getCond());
  BlockId From = Out.exit(
      ExitKind::Switch,
      Tested ? Tested
             : Out.opaque(ValueType::integer(64, true), "untracked number"));
  BlockId Default = Out.Break.Block;
  SmallVector<const SwitchCase *> Labels;
  for (const SwitchCase *Label = S->getSwitchCaseList(); Label;
       Label = Label->getNextSwitchCase())
    Labels.push_back(Label);
  // A number too wide to track may pick any case, so each gets its own value.
  int64_t Untracked = 0;
  auto Bound = [&](const Expr *E) {
    if (!Tested)
      return Untracked++;
    llvm::APSInt N = E->EvaluateKnownConstInt(Out.U.Context).extOrTrunc(64);
    return static_cast<int64_t>(N.getZExtValue());
  };
  // Labels in a row are shown as one.
  Location Row;
  const Stmt *NextInRow = nullptr;
  for (const SwitchCase *Label : llvm::reverse(Labels)) {
    if (Label != NextInRow && !Out.F.InSystemHeader && !Out.IsInLibraryCode)
      Row = locateRow(Out.U, Label);
    NextInRow = Label->getSubStmt();
    BlockId Target = Out.Cases[Label] = Out.newBlock();
    const auto *Case = dyn_cast<CaseStmt>(Label);
    if (!Case) {
      Default = Target;
      continue;
    }
    int64_t Low = Bound(Case->getLHS());
    int64_t High = Case->getRHS() ? Bound(Case->getRHS()) : Low;
    auto Add = [&](int64_t First, int64_t Last) {
      Exit &End = Out.F.Blocks[From.Index].End;
      End.Cases.emplace_back(First, Last);
      End.Targets.push_back(Target);
      if (Row)
        End.Labels.push_back(Row);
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
  Out.F.Blocks[From.Index].End.Targets.push_back(Default);
  emitScoped(Out, S->getBody());
  Out.enter(Out.Break.Block);
}

static void emitDo(Emitter &Out, const DoStmt *S) {
  llvm::SaveAndRestore Breaks(Out.Break, Out.newTarget()),
      Continues(Out.Continue, Out.newTarget());
  BlockId Head = Out.newBlock();
  Out.enter(Head);
  emitScoped(Out, S->getBody());
  Out.enter(Out.Continue.Block);
  branchOn(Out, S->getCond(), Head, Out.Break.Block);
  Out.enter(Out.Break.Block);
}

static void emitLoop(Emitter &Out, const Stmt *ConditionVar,
                     const Expr *Condition, const Stmt *LoopVar,
                     const Stmt *Body, const Expr *Step) {
  JumpTarget Done = Out.newTarget();
  BlockId Head = Out.newBlock(), Inside = Out.newBlock(),
          Leaving = Out.newBlock();
  Out.enter(Head);
  emitStmt(Out, ConditionVar);
  if (Condition) {
    branchOn(Out, Condition, Inside, Leaving);
    Out.enter(Leaving);
    Out.jumpOut(Done);
  }
  Out.enter(Inside);
  JumpTarget Next = Out.newTarget();
  {
    llvm::SaveAndRestore Breaks(Out.Break, Done), Continues(Out.Continue, Next);
    emitStmt(Out, LoopVar);
    emitStmt(Out, Body);
    Out.leaveScope(Next.Pending);
  }
  Out.enter(Next.Block);
  emitStmt(Out, Step);
  Out.leaveScope(Done.Pending);
  Out.jump(Head);
  Out.enter(Done.Block);
}

static void emitRangeFor(Emitter &Out, const CXXForRangeStmt *S) {
  emitStmt(Out, S->getInit());
  emitStmt(Out, S->getRangeStmt());
  for (const DeclStmt *Bound : {S->getBeginStmt(), S->getEndStmt()}) {
    if (onlyReadsItems(S))
      Out.OnlyRead.insert(
          cast<VarDecl>(Bound->getSingleDecl())->getInit()->IgnoreImplicit());
    emitStmt(Out, Bound);
  }
  emitLoop(Out, nullptr, S->getCond(), S->getLoopVarStmt(), S->getBody(),
           S->getInc());
}

/// Its parts may run any number of times, on any values of the locals.
static void emitUnknownStmt(Emitter &Out, const Stmt *S) {
  forgetLocals(Out);
  for (const Stmt *Inner : S->children()) {
    const auto *Captured = dyn_cast_or_null<CapturedStmt>(Inner);
    emitScoped(Out, Captured ? Captured->getCapturedStmt() : Inner);
  }
  if (const auto *Captured = dyn_cast<CapturedStmt>(S))
    emitScoped(Out, Captured->getCapturedStmt());
  forgetLocals(Out);
}

static void dispatchStmt(Emitter &Out, const Stmt *S) {
  if (const auto *E = dyn_cast<Expr>(S)) {
    CleanupId Outer = Out.pendingCleanups();
    Out.LastEvaluated = E->isPRValue() && needsDestroying(Out.U, E->getType())
                            ? nullptr
                            : E->IgnoreImplicit();
    emitDiscarded(Out, E);
    return Out.leaveFullExpression(Outer);
  }
  SourceScope Where(Out, S);
  CleanupId Outer = Out.pendingCleanups();
  switch (S->getStmtClass()) {
  case Stmt::NullStmtClass:
    return;
  case Stmt::DeclStmtClass:
    for (const Decl *D : cast<DeclStmt>(S)->decls())
      emitDecl(Out, D);
    return;
  case Stmt::AttributedStmtClass:
    return emitStmt(Out, cast<AttributedStmt>(S)->getSubStmt());
  case Stmt::CaseStmtClass:
  case Stmt::DefaultStmtClass:
    for (; isa<SwitchCase>(S); S = cast<SwitchCase>(S)->getSubStmt())
      Out.enter(Out.Cases.lookup(cast<SwitchCase>(S)));
    return emitStmt(Out, S);
  case Stmt::LabelStmtClass: {
    JumpTarget &Target = labelTarget(Out, cast<LabelStmt>(S)->getDecl());
    Target.Pending = Outer;
    Out.enter(Target.Block);
    return emitStmt(Out, cast<LabelStmt>(S)->getSubStmt());
  }
  case Stmt::GotoStmtClass:
    return Out.jumpOutLater(labelTarget(Out, cast<GotoStmt>(S)->getLabel()));
  case Stmt::IndirectGotoStmtClass:
    emitDiscarded(Out, cast<IndirectGotoStmt>(S)->getTarget());
    jumpToAnyLabel(Out);
    Out.exit(ExitKind::Halt);
    return;
  case Stmt::BreakStmtClass:
    return Out.jumpOut(Out.Break);
  case Stmt::ContinueStmtClass:
    return Out.jumpOut(Out.Continue);
  case Stmt::ReturnStmtClass:
    return emitReturn(Out, cast<ReturnStmt>(S));
  case Stmt::GCCAsmStmtClass:
  case Stmt::MSAsmStmtClass:
    return emitAsm(Out, cast<AsmStmt>(S));
  case Stmt::CXXTryStmtClass:
    return emitTry(Out, cast<CXXTryStmt>(S),
                   [&] { emitStmt(Out, cast<CXXTryStmt>(S)->getTryBlock()); });
  case Stmt::CoroutineBodyStmtClass:
    return emitCoroutine(Out, cast<CoroutineBodyStmt>(S));
  case Stmt::CoreturnStmtClass:
    if (const Expr *Operand = cast<CoreturnStmt>(S)->getOperand();
        Operand && Operand->getType()->isVoidType())
      emitStmt(Out, Operand);
    emitStmt(Out, cast<CoreturnStmt>(S)->getPromiseCall());
    return Out.returnOut(Out.opaque(Out.F.Result, "coroutine"));
  case Stmt::CompoundStmtClass:
    for (const Stmt *Inner : S->children())
      emitStmt(Out, Inner);
    break;
  case Stmt::IfStmtClass:
    emitIf(Out, cast<IfStmt>(S));
    break;
  case Stmt::SwitchStmtClass:
    emitSwitch(Out, cast<SwitchStmt>(S));
    break;
  case Stmt::DoStmtClass:
    emitDo(Out, cast<DoStmt>(S));
    break;
  case Stmt::WhileStmtClass: {
    const auto *While = cast<WhileStmt>(S);
    emitLoop(Out, While->getConditionVariableDeclStmt(), While->getCond(),
             nullptr, While->getBody(), nullptr);
    break;
  }
  case Stmt::ForStmtClass: {
    const auto *For = cast<ForStmt>(S);
    emitStmt(Out, For->getInit());
    emitLoop(Out, For->getConditionVariableDeclStmt(), For->getCond(), nullptr,
             For->getBody(), For->getInc());
    break;
  }
  case Stmt::CXXForRangeStmtClass:
    emitRangeFor(Out, cast<CXXForRangeStmt>(S));
    break;
  default:
    emitUnknownStmt(Out, S);
  }
  Out.leaveScope(Outer);
}

void emitStmt(Emitter &Out, const Stmt *S) {
  if (S)
    runWithSufficientStackSpace([] {}, [&] { dispatchStmt(Out, S); });
}

void forgetLocals(Emitter &Out) {
  Out.escape(Out.Self);
  if (Out.Result)
    Out.escape(Out.Result->Base);
  for (auto &[Decl, Storage] : Out.Locals)
    expose(Out, Storage,
           !Storage.Type->isReferenceType() &&
               !Storage.Type.isConstQualified() &&
               !isAggregate(Out.U, Storage.Type));
  Out.callUnseen("unmodelled control flow");
}

/// Evaluates the bounds of the variable-length arrays that \p T spells out.
void emitBounds(Emitter &Out, QualType T) {
  while (!T.isNull() && T->isVariablyModifiedType()) {
    const Type *Spelled = T.IgnoreParens().getTypePtr();
    if (const auto *Variable = dyn_cast<VariableArrayType>(Spelled))
      emitStmt(Out, Variable->getSizeExpr());
    if (const auto *Array = dyn_cast<ArrayType>(Spelled))
      T = Array->getElementType();
    else
      T = isa<PointerType, ReferenceType>(Spelled) ? Spelled->getPointeeType()
                                                   : QualType();
  }
}

} // namespace fjcheck::lowering
