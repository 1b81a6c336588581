//===- Bodies.cpp - The start and the end of each kind of body ------------===//

#include "Lower/Body/Bodies.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Body/Exceptions.h"
#include "Lower/Body/Initializers.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Body/Statements.h"
#include "Lower/Body/TaggedUnions.h"
#include "Lower/Decls/Functions.h"
#include "Lower/Decls/Globals.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/Models/UserCode.h"
#include "Lower/Library/Models/Variants.h"
#include "clang/AST/Attr.h"
#include "clang/AST/DeclTemplate.h"

using namespace clang;

namespace fjcheck::lowering {

static void bindParameters(Emitter &Out, const FunctionDecl *Definition) {
  size_t Next = Out.F.hasThis();
  if (Out.F.ResultInPlace)
    Out.Result = LValue::at(RegId(Next++), Definition->getReturnType());
  for (const ParmVarDecl *Param : Definition->parameters()) {
    RegId Passed(Next++);
    QualType T = Param->getType();
    LValue Storage =
        isAggregate(Out.U, T)
            ? LValue::at(Passed, T)
            : LValue{LValue::Kind::Variable, T, Out.parameterVariable(Passed)};
    Out.Parameters.push_back(Storage);
    Out.Locals[Param] = Storage;
    emitBounds(Out, Param->getOriginalType());
    if (isAggregate(Out.U, T))
      continue;
    // An inheriting constructor hands on the very parameters that it is given.
    if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(Definition);
        !Constructor || !Constructor->isInheritingConstructor())
      destroyLater(Out, Storage);
    else if (needsDestroying(Out.U, T))
      perhapsDestroyLater(Out, Passed, T, Cleanup::Kind::Always);
  }
}

static void bindCaptures(Emitter &Out, const CXXMethodDecl *CallOperator) {
  const CXXRecordDecl *Closure = CallOperator->getParent();
  if (CallOperator->isStatic() || Closure->field_empty())
    return;
  LValue Object = Out.Self ? LValue::at(Out.Self, typeOf(Closure))
                           : referentOf(Out, Out.Parameters.front());
  llvm::DenseMap<const ValueDecl *, FieldDecl *> Captures;
  FieldDecl *This = nullptr;
  Closure->getCaptureFields(Captures, This);
  for (const LambdaCapture &Capture : Closure->captures())
    if (Capture.capturesVariable())
      Out.Locals[Capture.getCapturedVar()] =
          memberOf(Out, Object, Captures[Capture.getCapturedVar()]);
  if (This)
    Out.Self = This->getType()->isPointerType()
                   ? loadFrom(Out, memberOf(Out, Object, This))
                   : addressOf(Out, memberOf(Out, Object, This));
}

/// The function that a lambda without captures converts to.
static void emitLambdaInvoker(Emitter &Out, const CXXMethodDecl *Invoker) {
  const FunctionDecl *Operator = Invoker->getParent()->getLambdaCallOperator();
  if (FunctionTemplateDecl *Template =
          Operator->getDescribedFunctionTemplate()) {
    void *Unused = nullptr;
    Operator = Template->findSpecialization(
        Invoker->getTemplateSpecializationArgs()->asArray(), Unused);
  }
  if (!Operator)
    return Out.callUnseen("generic lambda");
  SmallVector<RegId> Args;
  if (cast<CXXMethodDecl>(Operator)->isImplicitObjectMemberFunction())
    Args.push_back(allocateStorage(Out, typeOf(Invoker->getParent())).Base);
  for (size_t I = 0; I != Out.F.Params.size(); ++I)
    Args.emplace_back(I);
  Out.dropCleanups({});
  Out.returnOut(Out.compute(Opcode::Call, Out.F.Result, Args,
                            functionOf(Out.U, Operator)));
}

/// Returns the member, which may lie in anonymous unions and structures.
static LValue emitMemberInitializer(Emitter &Out, const LValue &Object,
                                    const CXXCtorInitializer *Init) {
  SmallVector<const FieldDecl *, 2> Chain;
  if (const IndirectFieldDecl *Indirect = Init->getIndirectMember())
    for (const NamedDecl *Link : Indirect->chain().drop_back())
      Chain.push_back(cast<FieldDecl>(Link));
  Chain.push_back(Init->getAnyMember());
  SmallVector<LValue, 3> Parts{Object};
  for (const FieldDecl *Link : Chain)
    Parts.push_back(memberOf(Out, Parts.back(), Link));
  initialize(Out, Parts.back(), Init->getInit());
  size_t Last = Chain.size() - 1;
  noteInitialized(Out, Parts[Last], Chain[Last], Init->getInit());
  for (size_t I = 0; I != Last; ++I)
    noteActive(Out, Parts[I], Chain[I], Chain[I + 1], Init->getInit());
  return Parts.back();
}

static void emitInitializers(Emitter &Out,
                             const CXXConstructorDecl *Constructor, Part Of) {
  LValue Object = LValue::at(Out.Self, typeOf(Constructor->getParent()));
  bool HasBecome = false;
  noteUnset(Out, Object, Constructor);
  for (const CXXCtorInitializer *Init : Constructor->inits()) {
    if (Init->isBaseInitializer() && Init->isBaseVirtual() && Of == Part::Base)
      continue;
    if (Init->isAnyMemberInitializer() && !std::exchange(HasBecome, true))
      become(Out, Object);
    SourceScope Where(Out, Init->getSourceLocation());
    CleanupId Outer = Out.pendingCleanups();
    LValue Built = Object;
    if (Init->isDelegatingInitializer()) {
      initialize(Out, Object, Init->getInit(),
                 Of == Part::Base ? Part::Base : Part::Delegated);
    } else if (Init->isBaseInitializer()) {
      initialize(Out,
                 Built = baseOf(Out, Object, QualType(Init->getBaseClass(), 0)),
                 Init->getInit(), Part::Base);
    } else {
      Built = emitMemberInitializer(Out, Object, Init);
    }
    Out.leaveFullExpression(Outer);
    bool IsBase = Init->isBaseInitializer() ||
                  (Init->isDelegatingInitializer() && Of == Part::Base);
    if (!Out.F.NoThrow)
      destroyLater(Out, Built, Cleanup::Kind::OnThrow,
                   IsBase ? Part::Base : Part::Complete);
  }
  if (!HasBecome)
    become(Out, Object);
}

static void pushSubobjectCleanups(Emitter &Out, const CXXRecordDecl *Record,
                                  Part Of) {
  LValue Object = LValue::at(Out.Self, typeOf(Record));
  if (Record->isUnion())
    return;
  if (Of != Part::Base)
    for (const CXXBaseSpecifier &Base : Record->vbases())
      destroyLater(Out, baseOf(Out, Object, Base.getType()),
                   Cleanup::Kind::Always, Part::Base);
  for (const CXXBaseSpecifier &Base : Record->bases())
    if (!Base.isVirtual() && Base.getType().isDestructedType())
      destroyLater(Out, baseOf(Out, Object, Base.getType()),
                   Cleanup::Kind::Always, Part::Base);
  for (const FieldDecl *Member : Record->fields())
    if (Member->getType().isDestructedType() &&
        !(Member->isAnonymousStructOrUnion() &&
          Member->getType()->isUnionType()))
      destroyLater(Out, memberOf(Out, Object, Member));
}

static void emitBody(Emitter &Out, const FunctionDecl *Definition,
                     const Stmt *Body, Part Of) {
  const auto *Constructor = dyn_cast<CXXConstructorDecl>(Definition);
  const auto *Method = dyn_cast<CXXMethodDecl>(Definition);
  if (Constructor && !Body && Constructor->isDefaultConstructor()) {
    emitSpecial(Out, Constructor->getParent(), Special::DefaultConstruct, Of);
  } else if (Constructor && Body && !Constructor->isTrivial()) {
    emitInitializers(Out, Constructor, Of);
    emitStmt(Out, Body);
    return noteStillUnset(
        Out, LValue::at(Out.Self, typeOf(Constructor->getParent())),
        Constructor);
  } else if (isa<CXXDestructorDecl>(Definition)) {
    become(Out, LValue::at(Out.Self, typeOf(Method->getParent())));
    pushSubobjectCleanups(Out, Method->getParent(), Of);
  } else if (Method &&
             (Constructor || ((Method->isCopyAssignmentOperator() ||
                               Method->isMoveAssignmentOperator()) &&
                              (!Body || Method->isTrivial()))) &&
             !Out.Parameters.empty()) {
    copyMembers(Out, LValue::at(Out.Self, typeOf(Method->getParent())),
                referentOf(Out, Out.Parameters.front()),
                Constructor ? Special::CopyConstruct : Special::Assign);
    return Out.returnOut(Constructor ? RegId() : Out.Self);
  }
  if (Body)
    emitStmt(Out, Body);
}

void emitFunction(Emitter &Out, const FunctionDecl *Definition, Part Of) {
  SourceScope Where(Out, Definition->getLocation());
  Out.Definition = Definition;
  bindParameters(Out, Definition);
  const auto *Method = dyn_cast<CXXMethodDecl>(Definition);
  if (Method && Method->isLambdaStaticInvoker())
    return emitLambdaInvoker(Out, Method);
  if (Method && Method->getParent()->isLambda() &&
      Method->getOverloadedOperator() == OO_Call)
    bindCaptures(Out, Method);
  if (const auto *Try = dyn_cast_or_null<CXXTryStmt>(Definition->getBody()))
    emitTry(
        Out, Try, [&] { emitBody(Out, Definition, Try->getTryBlock(), Of); },
        isa<CXXConstructorDecl, CXXDestructorDecl>(Definition));
  else
    emitBody(Out, Definition, Definition->getBody(), Of);
}

void become(Emitter &Out, const LValue &Object) {
  if (ClassId Class = objectClass(Out.U, Object.Type))
    Out.perform(Opcode::Become, Object.Base, Class);
}

void emitSpecial(Emitter &Out, const CXXRecordDecl *Record, Special Which,
                 Part Of) {
  LValue Object = LValue::at(Out.Self, typeOf(Record));
  bool IsVariant = libraryType(Out.U, Record).Is == Model::Variant;
  if (Which != Special::DefaultConstruct)
    return (IsVariant ? copyVariant : copyMembers)(
        Out, Object, LValue::at(RegId(1), Object.Type), Which);
  if (IsVariant ||
      representationOf(Out.U, Object.Type) != Representation::Object)
    return createUnknown(Out, Object, "inside of a library class");
  if (Of != Part::Base)
    for (const CXXBaseSpecifier &Base : Record->vbases())
      defaultConstruct(Out, baseOf(Out, Object, Base.getType()), Part::Base);
  for (const CXXBaseSpecifier &Base : Record->bases())
    if (!Base.isVirtual())
      defaultConstruct(Out, baseOf(Out, Object, Base.getType()), Part::Base);
  become(Out, Object);
  for (const FieldDecl *Member : Record->fields()) {
    if (Member->getInClassInitializer())
      initializeFully(Out, memberOf(Out, Object, Member),
                      Member->getInClassInitializer());
    else if (Member->hasInClassInitializer())
      createUnknown(Out, memberOf(Out, Object, Member),
                    "uninstantiated initializer");
    else if (!Record->isUnion())
      defaultConstruct(Out, memberOf(Out, Object, Member));
    noteInitialized(Out, Object, Member, Member->getInClassInitializer());
  }
}

void emitConstantInit(Emitter &Out, const VarDecl *Var) {
  SourceScope Where(Out, Var->getLocation());
  if (!Var->getInit() || !isStaticallyInitialized(Var) ||
      isa<CXXConstructExpr>(Var->getInit()))
    zeroFill(Out, globalAt(Out, Var));
  if (Var->getInit() && isStaticallyInitialized(Var))
    emitDynamicInit(Out, Var);
}

void emitDynamicInit(Emitter &Out, const VarDecl *Var) {
  SourceScope Where(Out, Var->getLocation());
  CleanupId Outer = Out.pendingCleanups();
  initializeFully(Out, globalAt(Out, Var), Var->getInit());
  // What a global reference is bound to lives as long as the program.
  Out.dropCleanups(Outer);
}

} // namespace fjcheck::lowering
