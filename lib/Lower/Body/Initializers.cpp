//===- Initializers.cpp - Building values in place ------------------------===//

#include "Lower/Library/Models/Expansion.h"
#include "Lower/Library/Models/UserCode.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace fjcheck::lowering {

/// A table of numbers longer than this is not followed entry by entry.
static constexpr size_t LongTable = 64;

void Emitter::buildInSteps(
    llvm::function_ref<void(llvm::function_ref<void(std::function<void()>)>)>
        Build) {
  ValueType Bool = ValueType::boolean();
  RegId Unfinished;
  Build([&](std::function<void()> Destroy) {
    if (!Exceptions)
      return;
    if (!Unfinished)
      assign(Unfinished = newRegister(), Bool, constant(1, Bool));
    pushCleanup(Cleanup::Kind::OnThrow,
                [this, Unfinished, Destroy = std::move(Destroy)] {
                  ifThen(Unfinished, Destroy);
                });
  });
  if (Unfinished)
    assign(Unfinished, Bool, constant(0, Bool));
}

void Emitter::initializeFully(const LValue &Dest, const Expr *Init) {
  CleanupId Outer = pendingCleanups();
  LastEvaluated = Init->IgnoreImplicit();
  initialize(Dest, Init);
  leaveFullExpression(Outer);
}

void Emitter::initializeWith(const LValue &Dest, const Expr *Init,
                             ArrayRef<ParmVarDecl *> Params,
                             ArrayRef<LValue> Args) {
  for (auto [Param, Arg] : llvm::zip(Params, Args))
    Locals[Param] = Arg;
  {
    llvm::SaveAndRestore AtTheCall(IsInLibraryCode, true);
    initialize(Dest, Init);
  }
  for (const ParmVarDecl *Param : Params)
    Locals.erase(Param);
}

void Emitter::initialize(const LValue &Dest, const Expr *Init, Part Of) {
  if (Dest.Type->isReferenceType())
    return store(
        Dest,
        address(emit(Init), Dest.Type.getNonReferenceType().isConstQualified()),
        /*Initializes=*/true);
  // What fills an array may have the type of the array, not of an element.
  if (!U.isAggregate(Dest.Type) && Init->getType()->isArrayType()) {
    if (const auto *Construct = dyn_cast<CXXConstructExpr>(Init))
      return emitConstruct(Dest, Construct, Of);
    return zeroFill(Dest);
  }
  if (!U.isAggregate(Dest.Type))
    return store(Dest, value(Init), /*Initializes=*/true);
  while (const Expr *Inner = wrappedExpr(Init))
    Init = Inner;
  SourceScope Where(*this, isa<ImplicitValueInitExpr>(Init) ? nullptr : Init);
  if (Dest.Type->isArrayType())
    return initializeArray(
        Dest, U.Context.getAsArrayType(Dest.Type)->getElementType(),
        elementCount(Dest.Type), Init);
  initializeAggregate(pinned(Dest), Init, Of);
}

void Emitter::initializeAggregate(const LValue &Dest, const Expr *Init,
                                  Part Of) {
  if (const auto *Construct = dyn_cast<CXXConstructExpr>(Init))
    return emitConstruct(Dest, Construct, Of);
  if (const auto *Inherited = dyn_cast<CXXInheritedCtorInitExpr>(Init))
    return emitInheritedConstruct(Dest, Inherited);
  if (const auto *List = dyn_cast<InitListExpr>(Init))
    return initializeFields(Dest, List->inits(),
                            List->getInitializedFieldInUnion(), Of);
  if (const auto *List = dyn_cast<CXXParenListInitExpr>(Init))
    return initializeFields(Dest, List->getInitExprs(),
                            List->getInitializedFieldInUnion(), Of);
  if (const auto *List = dyn_cast<CXXStdInitializerListExpr>(Init))
    return initializeList(Dest, List);
  if (const auto *Lambda = dyn_cast<LambdaExpr>(Init))
    return initializeClosure(Dest, Lambda);
  if (isa<ImplicitValueInitExpr, CXXScalarValueInitExpr>(Init))
    return create(Dest, Of, [&] { zeroFill(Dest); });
  if (Init->isGLValue())
    return copy(Dest, emit(Init), Special::CopyConstruct, Of);
  if (const auto *Choice = dyn_cast<AbstractConditionalOperator>(Init))
    return emitArms(Choice,
                    [&](const Expr *Arm) { initialize(Dest, Arm, Of); });
  if (const auto *Comma = dyn_cast<BinaryOperator>(Init);
      Comma && Comma->isCommaOp()) {
    discard(Comma->getLHS());
    return initialize(Dest, Comma->getRHS(), Of);
  }
  if (const auto *Literal = dyn_cast<CompoundLiteralExpr>(Init))
    return initialize(Dest, Literal->getInitializer(), Of);
  if (const auto *Call = dyn_cast<CallExpr>(Init);
      Call && Of == Part::Complete) {
    emitCall(Call, Dest);
  } else if (const auto *Block = dyn_cast<StmtExpr>(Init)) {
    emitStmtExpr(Block, Dest);
  } else if (isa<CallExpr, OpaqueValueExpr>(Init)) {
    copy(Dest, isa<CallExpr>(Init) ? emit(Init) : dispatch(Init),
         Special::CopyConstruct, Of);
  } else {
    emitUnsupported(Init, "unmodelled expression");
    createUnknown(Dest, "unmodelled expression");
  }
}

void Emitter::initializeArray(const LValue &Dest, QualType Element, RegId Count,
                              const Expr *Init) {
  while (const Expr *Inner = wrappedExpr(Init))
    Init = Inner;
  if (const auto *List = dyn_cast<InitListExpr>(Init);
      List && !List->isStringLiteralInit())
    return initializeElements(Dest, Element, Count, List->inits(),
                              List->getArrayFiller());
  if (const auto *List = dyn_cast<CXXParenListInitExpr>(Init))
    return initializeElements(Dest, Element, Count, List->getInitExprs(),
                              List->getArrayFiller());
  if (const auto *Loop = dyn_cast<ArrayInitLoopExpr>(Init)) {
    bindOpaqueValue(Loop->getCommonExpr());
    if (U.hasCells(Element) || !Element.isTriviallyCopyableType(U.Context))
      forRange(0, Count, [&](RegId Index) {
        llvm::SaveAndRestore Current(ArrayIndex, Index);
        initialize(element(Dest, Index, Element), Loop->getSubExpr());
      });
    return;
  }
  const auto *Construct = dyn_cast<CXXConstructExpr>(Init);
  if (Construct && Construct->getConstructor()->isTrivial() &&
      !Construct->requiresZeroInitialization() &&
      !Construct->getConstructor()->getParent()->getNumBases())
    return;
  if (Construct || isa<ImplicitValueInitExpr>(Init))
    return initializeElements(Dest, Element, Count, {}, Init);
  fill(Dest, opaque(U.valueType(U.Context.getBaseElementType(Element)),
                    "string literal"));
}

void Emitter::initializeElements(const LValue &Dest, QualType Element,
                                 RegId Count, ArrayRef<Expr *> Inits,
                                 const Expr *Filler) {
  QualType Leaf = U.Context.getBaseElementType(Element);
  if (Leaf->isArithmeticType() &&
      Inits.size() * U.flatSize(Element).value_or(1) > LongTable &&
      F.What == Function::Kind::GlobalInit)
    return fill(Dest, opaque(U.valueType(Leaf), "long table"));
  bool IsZeroed = Filler && isa<ImplicitValueInitExpr>(Filler) &&
                  !U.isAggregate(Leaf) && Dest.Where != LValue::Kind::Address;
  if (IsZeroed)
    fill(Dest, zero(U.valueType(Leaf)));
  buildInSteps([&](auto OnThrow) {
    RegId Built;
    auto Build = [&](RegId Index, const Expr *Init) {
      if (Built)
        assign(Built, SizeType, Index);
      initialize(element(Dest, Index, Element), Init);
    };
    if (needsDestroying(U, Leaf)) {
      assign(Built = newRegister(), SizeType, constant(0));
      OnThrow([=, this] { destroyElements(address(Dest), Built, Element); });
    }
    for (auto [Index, Init] : llvm::enumerate(Inits))
      Build(constant(static_cast<int64_t>(Index)), Init);
    if (Filler && !IsZeroed &&
        (U.hasCells(Leaf) || !Leaf.isTrivialType(U.Context)))
      forRange(static_cast<int64_t>(Inits.size()), Count,
               [&](RegId Index) { Build(Index, Filler); });
  });
}

void Emitter::initializeFields(const LValue &Dest, ArrayRef<Expr *> Inits,
                               const FieldDecl *UnionMember, Part Of) {
  const CXXRecordDecl *Record = Dest.Type->getAsCXXRecordDecl();
  create(Dest, Of, [&] {
    if (Record->isUnion()) {
      if (UnionMember && !Inits.empty())
        initializeMember(Dest, UnionMember, Inits.front());
      return;
    }
    buildInSteps([&](auto OnThrow) {
      auto Next = [&] {
        return std::exchange(Inits, Inits.drop_front()).front();
      };
      auto Finish = [&](QualType T, std::function<void()> Destroy) {
        if (!Inits.empty() && needsDestroying(U, T))
          OnThrow(std::move(Destroy));
      };
      for (const CXXBaseSpecifier &Base : Record->bases())
        if (QualType T = Base.getType(); !Inits.empty()) {
          initialize(base(Dest, T), Next(), Part::Base);
          Finish(T, [=, this] { destroy(base(Dest, T), Part::Base); });
        }
      if (Record->getNumBases())
        become(Dest);
      for (const FieldDecl *Member : Record->fields())
        if (!Member->isUnnamedBitField() && !Inits.empty()) {
          initializeMember(Dest, Member, Next());
          Finish(Member->getType(),
                 [=, this] { destroy(member(Dest, Member)); });
        }
    });
  });
}

void Emitter::initializeMember(const LValue &Object, const FieldDecl *Member,
                               const Expr *Init) {
  // In a default member initializer, `this` is the object being built.
  llvm::SaveAndRestore This(Self,
                            isa<CXXDefaultInitExpr>(Init) ? Object.Base : Self);
  if (!isa<NoInitExpr>(Init))
    initialize(member(Object, Member), Init);
}

void Emitter::initializeClosure(const LValue &Dest, const LambdaExpr *E) {
  forEachUserDecl(E->getLambdaClass(), [&](const Decl *D) { U.require(D); });
  create(Dest, Part::Complete, [&] {
    buildInSteps([&](auto OnThrow) {
      for (auto [Member, Init] :
           llvm::zip(E->getLambdaClass()->fields(), E->capture_inits())) {
        if (!Init)
          continue;
        initialize(member(Dest, Member), Init);
        if (needsDestroying(U, Member->getType()))
          OnThrow([=, this, Built = Member] { destroy(member(Dest, Built)); });
      }
    });
  });
}

void Emitter::initializeList(const LValue &Dest,
                             const CXXStdInitializerListExpr *E) {
  LValue Array = emit(E->getSubExpr());
  create(Dest, Part::Complete, [&] {
    for (const FieldDecl *Member : Dest.Type->getAsCXXRecordDecl()->fields())
      store(member(Dest, Member),
            Member->getFieldIndex() == 0 ? address(Array)
                                         : elementCount(Array.Type),
            /*Initializes=*/true);
  });
}

void Emitter::emitConstruct(const LValue &Dest, const CXXConstructExpr *E,
                            Part Of) {
  if (const auto *Temporary =
          E->isElidable() && Of == Part::Complete
              ? dyn_cast<MaterializeTemporaryExpr>(
                    E->getArg(0)->IgnoreParenNoopCasts(U.Context))
              : nullptr)
    if (U.Context.hasSameUnqualifiedType(Temporary->getType(), Dest.Type))
      return initialize(Dest, Temporary->getSubExpr());
  CallInfo Call{
      .Callee = E->getConstructor(), .Source = E, .This = Dest, .Of = Of};
  for (const Expr *Arg : E->arguments())
    Call.Args.push_back(emitArgument(Arg));
  construct(Call, E->requiresZeroInitialization());
}

void Emitter::emitInheritedConstruct(const LValue &Dest,
                                     const CXXInheritedCtorInitExpr *E) {
  CallInfo Call{.Callee = E->getConstructor(), .This = Dest, .Of = Part::Base};
  for (const LValue &Parameter : Parameters)
    Call.Args.push_back(referent(Parameter));
  construct(Call);
}

} // namespace fjcheck::lowering
