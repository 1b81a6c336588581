//===- Initializers.cpp - Building values in place ------------------------===//

#include "Lower/Body/Initializers.h"
#include "Lower/Body/Bodies.h"
#include "Lower/Body/Calls.h"
#include "Lower/Body/Expressions.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Body/Operators.h"
#include "Lower/Body/TaggedUnions.h"
#include "Lower/Decls/Types.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Decls/Worklist.h"
#include "Lower/Library/Models/Expansion.h"
#include "Lower/Library/Models/UserCode.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace fjcheck::lowering {

/// A table of numbers longer than this is not followed entry by entry.
static constexpr size_t LongTable = 64;

void buildInSteps(
    Emitter &Out,
    llvm::function_ref<void(llvm::function_ref<void(std::function<void()>)>)>
        Build) {
  ValueType Bool = ValueType::boolean();
  RegId Unfinished;
  Build([&](std::function<void()> Destroy) {
    if (!Out.Exceptions)
      return;
    if (!Unfinished)
      Out.assign(Unfinished = Out.newRegister(), Bool, Out.constant(1, Bool));
    Out.pushCleanup(Cleanup::Kind::OnThrow,
                    [&Out, Unfinished, Destroy = std::move(Destroy)] {
                      Out.ifThen(Unfinished, Destroy);
                    });
  });
  if (Unfinished)
    Out.assign(Unfinished, Bool, Out.constant(0, Bool));
}

void initializeFully(Emitter &Out, const LValue &Dest, const Expr *Init) {
  CleanupId Outer = Out.pendingCleanups();
  // A scalar is stored after its value is computed, and a destructor may see
  // it.
  bool IsLocal = Dest.Where == LValue::Kind::Variable;
  Out.LastEvaluated = IsLocal || isAggregate(Out.U, Dest.Type)
                          ? Init->IgnoreImplicit()
                          : nullptr;
  Out.Initializer = Init;
  llvm::SaveAndRestore Target(Out.Initialized, IsLocal ? Dest.Base : RegId());
  initialize(Out, Dest, Init);
  Out.leaveFullExpression(Outer);
}

void initializeWith(Emitter &Out, const LValue &Dest, const Expr *Init,
                    ArrayRef<ParmVarDecl *> Params, ArrayRef<LValue> Args) {
  for (auto [Param, Arg] : llvm::zip(Params, Args))
    Out.Locals[Param] = Arg;
  {
    llvm::SaveAndRestore AtTheCall(Out.IsInLibraryCode, true);
    initialize(Out, Dest, Init);
  }
  for (const ParmVarDecl *Param : Params)
    Out.Locals.erase(Param);
}

static void emitInheritedConstruct(Emitter &Out, const LValue &Dest,
                                   const CXXInheritedCtorInitExpr *E) {
  CallInfo Call{.Callee = E->getConstructor(), .This = Dest, .Of = Part::Base};
  for (const LValue &Parameter : Out.Parameters)
    Call.Args.push_back(
        Parameter.Type->isReferenceType() || isAggregate(Out.U, Parameter.Type)
            ? referentOf(Out, Parameter)
            : LValue::value(loadFrom(Out, Parameter), Parameter.Type));
  constructObject(Out, Call);
}

static void initializeMember(Emitter &Out, const LValue &Object,
                             const FieldDecl *Member, const Expr *Init) {
  // In a default member initializer, `this` is the object being built.
  llvm::SaveAndRestore This(
      Out.Self, isa<CXXDefaultInitExpr>(Init) ? Object.Base : Out.Self);
  if (isa<NoInitExpr>(Init))
    return;
  initialize(Out, memberOf(Out, Object, Member), Init);
  noteInitialized(Out, Object, Member, Init);
}

static void initializeFields(Emitter &Out, const LValue &Dest,
                             ArrayRef<Expr *> Inits,
                             const FieldDecl *UnionMember, Part Of) {
  const CXXRecordDecl *Record = Dest.Type->getAsCXXRecordDecl();
  createObject(Out, Dest, Of, [&] {
    if (Record->isUnion()) {
      if (UnionMember && !Inits.empty())
        initializeMember(Out, Dest, UnionMember, Inits.front());
      return;
    }
    buildInSteps(Out, [&](auto OnThrow) {
      auto Next = [&] {
        return std::exchange(Inits, Inits.drop_front()).front();
      };
      auto Finish = [&](QualType T, std::function<void()> Destroy) {
        if (!Inits.empty() && needsDestroying(Out.U, T))
          OnThrow(std::move(Destroy));
      };
      for (const CXXBaseSpecifier &Base : Record->bases())
        if (QualType T = Base.getType(); !Inits.empty()) {
          initialize(Out, baseOf(Out, Dest, T), Next(), Part::Base);
          Finish(T, [=, &Out] {
            destroyObject(Out, baseOf(Out, Dest, T), Part::Base);
          });
        }
      if (Record->getNumBases())
        become(Out, Dest);
      for (const FieldDecl *Member : Record->fields())
        if (!Member->isUnnamedBitField() && !Inits.empty()) {
          initializeMember(Out, Dest, Member, Next());
          Finish(Member->getType(), [=, &Out] {
            destroyObject(Out, memberOf(Out, Dest, Member));
          });
        }
    });
  });
}

static void initializeList(Emitter &Out, const LValue &Dest,
                           const CXXStdInitializerListExpr *E) {
  LValue Array = emitExpr(Out, E->getSubExpr());
  createObject(Out, Dest, Part::Complete, [&] {
    for (const FieldDecl *Member : Dest.Type->getAsCXXRecordDecl()->fields())
      storeTo(Out, memberOf(Out, Dest, Member),
              Member->getFieldIndex() == 0 ? addressOf(Out, Array)
                                           : elementCount(Out, Array.Type),
              /*Initializes=*/true);
  });
}

static void initializeClosure(Emitter &Out, const LValue &Dest,
                              const LambdaExpr *E) {
  forEachUserDecl(E->getLambdaClass(),
                  [&](const Decl *D) { lowerDecl(Out.U, D); });
  createObject(Out, Dest, Part::Complete, [&] {
    buildInSteps(Out, [&](auto OnThrow) {
      for (auto [Member, Init] :
           llvm::zip(E->getLambdaClass()->fields(), E->capture_inits())) {
        if (!Init)
          continue;
        initialize(Out, memberOf(Out, Dest, Member), Init);
        if (needsDestroying(Out.U, Member->getType()))
          OnThrow([=, &Out, Built = Member] {
            destroyObject(Out, memberOf(Out, Dest, Built));
          });
      }
    });
  });
}

static void initializeAggregate(Emitter &Out, const LValue &Dest,
                                const Expr *Init, Part Of) {
  if (const auto *Construct = dyn_cast<CXXConstructExpr>(Init))
    return emitConstruct(Out, Dest, Construct, Of);
  if (const auto *Inherited = dyn_cast<CXXInheritedCtorInitExpr>(Init))
    return emitInheritedConstruct(Out, Dest, Inherited);
  if (const auto *List = dyn_cast<InitListExpr>(Init))
    return initializeFields(Out, Dest, List->inits(),
                            List->getInitializedFieldInUnion(), Of);
  if (const auto *List = dyn_cast<CXXParenListInitExpr>(Init))
    return initializeFields(Out, Dest, List->getInitExprs(),
                            List->getInitializedFieldInUnion(), Of);
  if (const auto *List = dyn_cast<CXXStdInitializerListExpr>(Init))
    return initializeList(Out, Dest, List);
  if (const auto *Lambda = dyn_cast<LambdaExpr>(Init))
    return initializeClosure(Out, Dest, Lambda);
  if (isa<ImplicitValueInitExpr, CXXScalarValueInitExpr>(Init))
    return createObject(Out, Dest, Of, [&] { zeroFill(Out, Dest, Of); });
  if (Init->isGLValue())
    return copyObject(Out, Dest, emitExpr(Out, Init), Special::CopyConstruct,
                      Of);
  if (const auto *Choice = dyn_cast<AbstractConditionalOperator>(Init))
    return emitArms(Out, Choice,
                    [&](const Expr *Arm) { initialize(Out, Dest, Arm, Of); });
  if (const auto *Comma = dyn_cast<BinaryOperator>(Init);
      Comma && Comma->isCommaOp()) {
    emitDiscarded(Out, Comma->getLHS());
    return initialize(Out, Dest, Comma->getRHS(), Of);
  }
  if (const auto *Literal = dyn_cast<CompoundLiteralExpr>(Init))
    return initialize(Out, Dest, Literal->getInitializer(), Of);
  if (const auto *Call = dyn_cast<CallExpr>(Init);
      Call && Of == Part::Complete) {
    emitCall(Out, Call, Dest);
  } else if (const auto *Block = dyn_cast<StmtExpr>(Init)) {
    emitStmtExpr(Out, Block, Dest);
  } else if (isa<CallExpr, OpaqueValueExpr>(Init)) {
    copyObject(Out, Dest,
               isa<CallExpr>(Init) ? emitExpr(Out, Init)
                                   : dispatchExpr(Out, Init),
               Special::CopyConstruct, Of);
  } else {
    emitUnsupported(Out, Init, "unmodelled expression");
    createUnknown(Out, Dest, "unmodelled expression");
  }
}

void initialize(Emitter &Out, const LValue &Dest, const Expr *Init, Part Of) {
  if (Dest.Type->isReferenceType())
    return storeTo(
        Out, Dest,
        addressOf(Out, emitExpr(Out, Init),
                  Dest.Type.getNonReferenceType().isConstQualified()),
        /*Initializes=*/true);
  // What fills an array may have the type of the array, not of an element.
  if (!isAggregate(Out.U, Dest.Type) && Init->getType()->isArrayType()) {
    if (const auto *Construct = dyn_cast<CXXConstructExpr>(Init))
      return emitConstruct(Out, Dest, Construct, Of);
    return zeroFill(Out, Dest);
  }
  if (!isAggregate(Out.U, Dest.Type))
    return storeTo(Out, Dest, emitValue(Out, Init), /*Initializes=*/true);
  while (const Expr *Inner = wrappedExpr(Init))
    Init = Inner;
  SourceScope Where(Out, isa<ImplicitValueInitExpr>(Init) ? nullptr : Init);
  if (Dest.Type->isArrayType())
    return initializeArray(
        Out, Dest, Out.U.Context.getAsArrayType(Dest.Type)->getElementType(),
        elementCount(Out, Dest.Type), Init);
  initializeAggregate(Out, pinned(Out, Dest), Init, Of);
}

static void initializeElements(Emitter &Out, const LValue &Dest,
                               QualType Element, RegId Count,
                               ArrayRef<Expr *> Inits, const Expr *Filler) {
  QualType Leaf = Out.U.Context.getBaseElementType(Element);
  if (Leaf->isArithmeticType() &&
      Inits.size() * flatSize(Out.U, Element).value_or(1) > LongTable &&
      Out.F.What == Function::Kind::GlobalInit)
    return fillArray(Out, Dest,
                     Out.opaque(valueTypeOf(Out.U, Leaf), "long table"));
  bool IsZeroed = Filler && isa<ImplicitValueInitExpr>(Filler) &&
                  !isAggregate(Out.U, Leaf) &&
                  Dest.Where != LValue::Kind::Address;
  if (IsZeroed)
    fillArray(Out, Dest, Out.zero(valueTypeOf(Out.U, Leaf)));
  buildInSteps(Out, [&](auto OnThrow) {
    RegId Built;
    auto Build = [&](RegId Index, const Expr *Init) {
      if (Built)
        Out.assign(Built, SizeType, Index);
      llvm::SaveAndRestore Current(Out.ArrayIndex, Index);
      initialize(Out, elementAt(Out, Dest, Index, Element), Init);
    };
    if (needsDestroying(Out.U, Leaf)) {
      Out.assign(Built = Out.newRegister(), SizeType, Out.constant(0));
      OnThrow([=, &Out] { destroyElements(Out, Dest, Built, Element); });
    }
    for (auto [Index, Init] : llvm::enumerate(Inits))
      Build(Out.constant(static_cast<int64_t>(Index)), Init);
    if (Filler && !IsZeroed &&
        (hasCells(Out.U, Leaf) || !Leaf.isTrivialType(Out.U.Context)))
      Out.forRange(static_cast<int64_t>(Inits.size()), Count,
                   [&](RegId Index) { Build(Index, Filler); });
  });
}

void initializeArray(Emitter &Out, const LValue &Dest, QualType Element,
                     RegId Count, const Expr *Init) {
  while (const Expr *Inner = wrappedExpr(Init))
    Init = Inner;
  if (const auto *List = dyn_cast<InitListExpr>(Init);
      List && !List->isStringLiteralInit())
    return initializeElements(Out, Dest, Element, Count, List->inits(),
                              List->getArrayFiller());
  if (const auto *List = dyn_cast<CXXParenListInitExpr>(Init))
    return initializeElements(Out, Dest, Element, Count, List->getInitExprs(),
                              List->getArrayFiller());
  if (const auto *Loop = dyn_cast<ArrayInitLoopExpr>(Init)) {
    bindOpaqueValue(Out, Loop->getCommonExpr());
    if (hasCells(Out.U, Element) ||
        !Element.isTriviallyCopyableType(Out.U.Context))
      initializeElements(Out, Dest, Element, Count, {}, Loop->getSubExpr());
    return;
  }
  const auto *Construct = dyn_cast<CXXConstructExpr>(Init);
  if (Construct && Construct->getConstructor()->isTrivial() &&
      !Construct->requiresZeroInitialization() &&
      !Construct->getConstructor()->getParent()->getNumBases())
    return;
  if (Construct || isa<ImplicitValueInitExpr>(Init))
    return initializeElements(Out, Dest, Element, Count, {}, Init);
  fillArray(
      Out, Dest,
      Out.opaque(valueTypeOf(Out.U, Out.U.Context.getBaseElementType(Element)),
                 "string literal"));
}

void emitConstruct(Emitter &Out, const LValue &Dest, const CXXConstructExpr *E,
                   Part Of) {
  if (const auto *Temporary =
          E->isElidable() && Of == Part::Complete
              ? dyn_cast<MaterializeTemporaryExpr>(
                    E->getArg(0)->IgnoreParenNoopCasts(Out.U.Context))
              : nullptr)
    if (Out.U.Context.hasSameUnqualifiedType(Temporary->getType(), Dest.Type))
      return initialize(Out, Dest, Temporary->getSubExpr());
  CallInfo Call{
      .Callee = E->getConstructor(), .Source = E, .This = Dest, .Of = Of};
  for (const Expr *Arg : E->arguments())
    Call.Args.push_back(emitArgument(Out, Arg));
  constructObject(Out, Call, E->requiresZeroInitialization());
}

} // namespace fjcheck::lowering
