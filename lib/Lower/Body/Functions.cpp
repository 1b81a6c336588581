//===- Functions.cpp - Functions, and the start and end of their bodies ---===//

#include "Lower/Body/Emitter.h"
#include "clang/AST/Attr.h"
#include "clang/AST/DeclTemplate.h"

using namespace clang;

namespace fjcheck::lowering {

bool isNoThrow(const FunctionDecl *Callee) {
  const auto *Type = Callee->getType()->getAs<FunctionProtoType>();
  if (!Callee->getASTContext().getLangOpts().CXXExceptions ||
      Callee->hasAttr<NoThrowAttr>())
    return true;
  if (!Type || isUnresolvedExceptionSpec(Type->getExceptionSpecType()))
    return isa<CXXDestructorDecl>(Callee);
  return Type->isNothrow();
}

static const CXXMethodDecl *asInstanceMethod(const FunctionDecl *Callee) {
  const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
  return Method && Method->isImplicitObjectMemberFunction() ? Method : nullptr;
}

static Function::Kind kindOf(const FunctionDecl *Callee) {
  if (isa<CXXConstructorDecl>(Callee))
    return Function::Kind::Constructor;
  if (isa<CXXDestructorDecl>(Callee))
    return Function::Kind::Destructor;
  if (asInstanceMethod(Callee))
    return Function::Kind::Method;
  return Callee->isMain() ? Function::Kind::Main : Function::Kind::Free;
}

void Unit::listParameters(Function &F, const FunctionDecl *Callee) {
  if (const CXXMethodDecl *Method = asInstanceMethod(Callee))
    F.Params.push_back({P.intern("this"), pointerTo(typeOf(Method->getParent()),
                                                    /*NonNull=*/true)});
  F.Result = valueType(Callee->getReturnType());
  F.ResultInPlace = isAggregate(Callee->getReturnType());
  if (F.ResultInPlace)
    F.Params.push_back({{}, F.Result});
  for (const ParmVarDecl *Param : Callee->parameters())
    F.Params.push_back(
        {Param->getIdentifier() ? P.intern(Param->getName()) : StringId(),
         valueType(Param->getType()),
         Callee->isDefined() && !F.InLibrary ? classesBehind(Param->getType())
                                             : std::vector<ClassId>()});
  F.NumRegisters = F.Params.size();
}

FunctionId Unit::functionOf(const FunctionDecl *Callee, Part Of) {
  const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
  if (Of == Part::Delegated ||
      !isa<CXXConstructorDecl, CXXDestructorDecl>(Callee) ||
      !Method->getParent()->getNumVBases())
    Of = Part::Complete;
  std::pair Key(Callee->getCanonicalDecl(), static_cast<unsigned>(Of));
  if (FunctionId Known = Functions.lookup(Key))
    return Known;
  const FunctionDecl *Definition = Callee->getDefinition();
  const FunctionDecl *Best =
      Definition ? Definition : Callee->getMostRecentDecl();
  FunctionId Id = Functions[Key] = P.Functions.add({});
  Function &F = P[Id];
  describe(F, Best);
  F.Key = P.intern(mangle(Best, Of));
  FunctionsByKey.try_emplace(F.Key, Id);
  F.What = kindOf(Best);
  F.Owner = Method ? classOf(Method->getParent()) : ClassId();
  F.Pure = Callee->getCanonicalDecl()->isPureVirtual() &&
           !isa<CXXDestructorDecl>(Callee);
  F.NoThrow = isNoThrow(Best);
  F.Public = Best->getAccess() == AS_public || Best->getAccess() == AS_none;
  F.Implicit =
      Best->isImplicit() || (Best->isDefaulted() && !Best->isUserProvided());
  // The user may define what a library declares, and so calls.
  bool IsAskedFor = Definition && !F.InLibrary && !F.Implicit &&
                    Best->getTemplatedKind() == FunctionDecl::TK_NonTemplate &&
                    isInSystemHeader(Callee->getCanonicalDecl()->getLocation());
  F.Ambient = Definition && !F.InLibrary &&
              Best->isReplaceableGlobalAllocationFunction();
  F.CalledByLibrary = IsAskedFor || F.Ambient || Best->hasAttr<UsedAttr>() ||
                      Best->hasAttr<ConstructorAttr>() ||
                      Best->hasAttr<DestructorAttr>();
  F.AtExit = Best->hasAttr<DestructorAttr>() && !IsAskedFor &&
             !Best->hasAttr<UsedAttr>() && !Best->hasAttr<ConstructorAttr>();
  F.Declared = signatureOf(Best);
  listParameters(F, Best);
  if (const auto *Destructor = dyn_cast<CXXDestructorDecl>(Best))
    addDeallocator(Destructor);
  if (const auto *Alias = Best->getAttr<AliasAttr>())
    Aliases.emplace_back(Id, Alias->getAliasee());
  else if ((Best->doesThisDeclarationHaveABody() || F.Implicit) &&
           !Best->isDeleted() && treatment(Best) == Treatment::Body)
    Queue.emplace_back([=, this] {
      writeBody(Id, [&](Emitter &Out) { Out.emitFunction(Best, Of); });
    });
  return Id;
}

/// A virtual destructor picks the `operator delete` of its own class.
void Unit::addDeallocator(const CXXDestructorDecl *Destructor) {
  const FunctionDecl *Operator = Destructor->getOperatorDelete();
  if (!Destructor->isVirtual() || !isa_and_nonnull<CXXMethodDecl>(Operator) ||
      isInLibrary(Operator))
    return;
  // The root that declares or inherits it stands for the classes below.
  const CXXRecordDecl *Owner = cast<CXXMethodDecl>(Operator)->getParent();
  addToHook(Hook::Deallocation, classOf(Owner),
            [Operator](Emitter &Out) { Out.callAllocator(Operator, {}); });
}

FunctionId Unit::destroyerOf(QualType T) {
  T = T.getUnqualifiedType();
  Function New;
  New.Name = P.intern("destructor");
  New.Link = T->getLinkage() == clang::Linkage::External ? Linkage::Inline
                                                         : Linkage::Internal;
  New.InLibrary = New.Implicit = New.NoThrow = true;
  New.Params.push_back({{}, valueType(T)});
  return synthesizeFunction(
      "fjcheck.destroy." + mangle(T), New,
      [T](Emitter &Out) { Out.destroy(LValue::value(RegId(0), T)); });
}

void Unit::defineAlias(FunctionId Id, StringRef Target) {
  if (FunctionId Callee = FunctionsByKey.lookup(P.intern(Target)))
    writeBody(Id, [&](Emitter &Out) {
      SmallVector<RegId> Args;
      for (size_t I = 0; I != Out.F.Params.size(); ++I)
        Args.emplace_back(I);
      Out.returnOut(Out.compute(Opcode::Call, Out.F.Result, Args, Callee));
    });
}

FunctionId Unit::specialOf(const CXXRecordDecl *Record, Special Which,
                           Part Of) {
  if (Of == Part::Delegated || !Record->getNumVBases())
    Of = Part::Complete;
  unsigned Variant =
      static_cast<unsigned>(Which) * 2 + static_cast<unsigned>(Of);
  if (FunctionId Known = Specials.lookup({Record, Variant}))
    return Known;
  Function New;
  New.Owner = classOf(Record);
  static_cast<Entity &>(New) = P[New.Owner];
  New.What = Which == Special::Assign ? Function::Kind::Method
                                      : Function::Kind::Constructor;
  if (Which == Special::Assign)
    New.Name = P.intern("operator=");
  New.Implicit = true;
  New.NoThrow = Which != Special::DefaultConstruct;
  New.Params.assign(Which == Special::DefaultConstruct ? 1 : 2,
                    {{}, ValueType::object(New.Owner, /*NonNull=*/true)});
  FunctionId Id = synthesizeFunction(
      P.str(New.Key) + ".special" + llvm::Twine(Variant), New,
      [=](Emitter &Out) { Out.emitSpecial(Record, Which, Of); });
  return Specials[{Record, Variant}] = Id;
}

Emitter::Emitter(Unit &U, Function &F) : CodeBuilder(U.P, F), U(U) {
  Exceptions = U.Context.getLangOpts().CXXExceptions;
  if (F.hasThis())
    Self = RegId(0);
}

Emitter::SourceScope::SourceScope(Emitter &Out, const Stmt *S)
    : Out(Out), Saved(Out.Position) {
  if (S && !Out.IsInLibraryCode && !isa<CXXDefaultArgExpr>(S))
    Out.Position = {S, {}, {}};
}

Emitter::SourceScope::SourceScope(Emitter &Out, SourceLocation Token)
    : Out(Out), Saved(Out.Position) {
  if (Token.isValid() && !Out.IsInLibraryCode)
    Out.Position = {nullptr, Token, {}};
}

Location Emitter::here() {
  if (Position.Known || F.InLibrary)
    return Position.Known;
  if (!Position.Code)
    return Position.Known = U.Locations.locate(Position.Token);
  const auto *E = dyn_cast<Expr>(Position.Code);
  return Position.Known = U.Locations.locate(
             E ? E->getExprLoc() : Position.Code->getBeginLoc(),
             E ? E->getSourceRange() : Position.Code->getBeginLoc());
}

void Emitter::bindParameters(const FunctionDecl *Definition) {
  size_t Next = F.hasThis();
  if (F.ResultInPlace)
    Result = LValue::at(RegId(Next++), Definition->getReturnType());
  for (const ParmVarDecl *Param : Definition->parameters()) {
    RegId Passed(Next++);
    QualType T = Param->getType();
    LValue Storage = U.isAggregate(T) ? LValue::at(Passed, T)
                                      : LValue{LValue::Kind::Variable, T,
                                               parameterVariable(Passed)};
    Parameters.push_back(Storage);
    Locals[Param] = Storage;
    emitBounds(Param->getOriginalType());
    if (!U.isAggregate(T))
      destroyLater(Storage);
  }
}

void Emitter::bindCaptures(const CXXMethodDecl *CallOperator) {
  const CXXRecordDecl *Closure = CallOperator->getParent();
  if (CallOperator->isStatic() || Closure->field_empty())
    return;
  LValue Object =
      Self ? LValue::at(Self, typeOf(Closure)) : referent(Parameters.front());
  llvm::DenseMap<const ValueDecl *, FieldDecl *> Captures;
  FieldDecl *This = nullptr;
  Closure->getCaptureFields(Captures, This);
  for (const LambdaCapture &Capture : Closure->captures())
    if (Capture.capturesVariable())
      Locals[Capture.getCapturedVar()] =
          member(Object, Captures[Capture.getCapturedVar()]);
  if (This)
    Self = This->getType()->isPointerType() ? load(member(Object, This))
                                            : address(member(Object, This));
}

void Emitter::emitFunction(const FunctionDecl *Definition, Part Of) {
  SourceScope Where(*this, Definition->getLocation());
  this->Definition = Definition;
  bindParameters(Definition);
  const auto *Method = dyn_cast<CXXMethodDecl>(Definition);
  if (Method && Method->isLambdaStaticInvoker())
    return emitLambdaInvoker(Method);
  if (Method && Method->getParent()->isLambda() &&
      Method->getOverloadedOperator() == OO_Call)
    bindCaptures(Method);
  if (const auto *Try = dyn_cast_or_null<CXXTryStmt>(Definition->getBody()))
    emitTry(
        Try, [&] { emitBody(Definition, Try->getTryBlock(), Of); },
        isa<CXXConstructorDecl, CXXDestructorDecl>(Definition));
  else
    emitBody(Definition, Definition->getBody(), Of);
}

void Emitter::emitBody(const FunctionDecl *Definition, const Stmt *Body,
                       Part Of) {
  const auto *Constructor = dyn_cast<CXXConstructorDecl>(Definition);
  const auto *Method = dyn_cast<CXXMethodDecl>(Definition);
  if (Constructor && !Body && Constructor->isDefaultConstructor()) {
    emitSpecial(Constructor->getParent(), Special::DefaultConstruct, Of);
  } else if (Constructor && Body && !Constructor->isTrivial()) {
    emitInitializers(Constructor, Of);
  } else if (isa<CXXDestructorDecl>(Definition)) {
    become(LValue::at(Self, typeOf(Method->getParent())));
    pushSubobjectCleanups(Method->getParent(), Of);
  } else if (Method &&
             (Constructor || ((Method->isCopyAssignmentOperator() ||
                               Method->isMoveAssignmentOperator()) &&
                              (!Body || Method->isTrivial()))) &&
             !Parameters.empty()) {
    copyMembers(LValue::at(Self, typeOf(Method->getParent())),
                referent(Parameters.front()),
                Constructor ? Special::CopyConstruct : Special::Assign);
    return returnOut(Constructor ? RegId() : Self);
  }
  if (Body)
    emitStmt(Body);
}

void Emitter::become(const LValue &Object) {

  if (ClassId Class = U.objectClass(Object.Type))
    perform(Opcode::Become, Object.Base, Class);
}

void Emitter::emitInitializers(const CXXConstructorDecl *Constructor, Part Of) {
  LValue Object = LValue::at(Self, typeOf(Constructor->getParent()));
  bool HasBecome = false;
  for (const CXXCtorInitializer *Init : Constructor->inits()) {
    if (Init->isBaseInitializer() && Init->isBaseVirtual() && Of == Part::Base)
      continue;
    if (Init->isAnyMemberInitializer() && !std::exchange(HasBecome, true))
      become(Object);
    SourceScope Where(*this, Init->getSourceLocation());
    CleanupId Outer = pendingCleanups();
    LValue Built = Object;
    if (Init->isDelegatingInitializer()) {
      initialize(Object, Init->getInit(),
                 Of == Part::Base ? Part::Base : Part::Delegated);
    } else if (Init->isBaseInitializer()) {
      initialize(Built = base(Object, QualType(Init->getBaseClass(), 0)),
                 Init->getInit(), Part::Base);
    } else {
      if (const IndirectFieldDecl *Chain = Init->getIndirectMember())
        for (const NamedDecl *Link : Chain->chain().drop_back())
          Built = member(Built, cast<FieldDecl>(Link));
      initialize(Built = member(Built, Init->getAnyMember()), Init->getInit());
    }
    leaveFullExpression(Outer);
    bool IsBase = Init->isBaseInitializer() ||
                  (Init->isDelegatingInitializer() && Of == Part::Base);
    if (!F.NoThrow)
      destroyLater(Built, Cleanup::Kind::OnThrow,
                   IsBase ? Part::Base : Part::Complete);
  }
  if (!HasBecome)
    become(Object);
}

void Emitter::pushSubobjectCleanups(const CXXRecordDecl *Record, Part Of) {
  LValue Object = LValue::at(Self, typeOf(Record));
  if (Record->isUnion())
    return;
  if (Of != Part::Base)
    for (const CXXBaseSpecifier &Base : Record->vbases())
      destroyLater(base(Object, Base.getType()), Cleanup::Kind::Always,
                   Part::Base);
  for (const CXXBaseSpecifier &Base : Record->bases())
    if (!Base.isVirtual() && Base.getType().isDestructedType())
      destroyLater(base(Object, Base.getType()), Cleanup::Kind::Always,
                   Part::Base);
  for (const FieldDecl *Member : Record->fields())
    if (Member->getType().isDestructedType() &&
        !Member->isAnonymousStructOrUnion())
      destroyLater(member(Object, Member));
}

void Emitter::emitSpecial(const CXXRecordDecl *Record, Special Which, Part Of) {
  LValue Object = LValue::at(Self, typeOf(Record));
  if (Which != Special::DefaultConstruct)
    return copyMembers(Object, LValue::at(RegId(1), Object.Type), Which);
  if (U.representation(Object.Type) != Representation::Object)
    return createUnknown(Object, "inside of a library class");
  if (Of != Part::Base)
    for (const CXXBaseSpecifier &Base : Record->vbases())
      defaultConstruct(base(Object, Base.getType()), Part::Base);
  for (const CXXBaseSpecifier &Base : Record->bases())
    if (!Base.isVirtual())
      defaultConstruct(base(Object, Base.getType()), Part::Base);
  become(Object);
  for (const FieldDecl *Member : Record->fields()) {
    if (Member->getInClassInitializer())
      initializeFully(member(Object, Member), Member->getInClassInitializer());
    else if (Member->hasInClassInitializer())
      createUnknown(member(Object, Member), "uninstantiated initializer");
    else if (!Record->isUnion())
      defaultConstruct(member(Object, Member));
  }
}

/// The function that a lambda without captures converts to.
void Emitter::emitLambdaInvoker(const CXXMethodDecl *Invoker) {
  const FunctionDecl *Operator = Invoker->getParent()->getLambdaCallOperator();
  if (FunctionTemplateDecl *Template =
          Operator->getDescribedFunctionTemplate()) {
    void *Unused = nullptr;
    Operator = Template->findSpecialization(
        Invoker->getTemplateSpecializationArgs()->asArray(), Unused);
  }
  if (!Operator)
    return callUnseen("generic lambda");
  SmallVector<RegId> Args;
  if (asInstanceMethod(Operator))
    Args.push_back(allocate(typeOf(Invoker->getParent())).Base);
  for (size_t I = 0; I != F.Params.size(); ++I)
    Args.emplace_back(I);
  dropCleanups({});
  returnOut(compute(Opcode::Call, F.Result, Args, U.functionOf(Operator)));
}

void Emitter::emitConstantInit(const VarDecl *Var) {
  SourceScope Where(*this, Var->getLocation());
  if (!Var->getInit() || !isStaticallyInitialized(Var) ||
      isa<CXXConstructExpr>(Var->getInit()))
    zeroFill(global(Var));
  if (Var->getInit() && isStaticallyInitialized(Var))
    emitDynamicInit(Var);
}

void Emitter::emitDynamicInit(const VarDecl *Var) {
  SourceScope Where(*this, Var->getLocation());
  CleanupId Outer = pendingCleanups();
  initializeFully(global(Var), Var->getInit());
  // What a global reference is bound to lives as long as the program.
  dropCleanups(Outer);
}

} // namespace fjcheck::lowering
