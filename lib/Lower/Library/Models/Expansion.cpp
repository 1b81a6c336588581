//===- Expansion.cpp - One library call, being replaced by its model ------===//

#include "Lower/Library/Models/Expansion.h"
#include "Lower/Body/Calls.h"
#include "Lower/Body/Casts.h"
#include "Lower/Body/Initializers.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Decls/Classes.h"
#include "Lower/Decls/Names.h"
#include "Lower/Decls/Synthesis.h"
#include "Lower/Decls/Types.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Library/Exposure.h"
#include "Lower/Library/KnownFunctions.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/Any.h"
#include "Lower/Library/Models/Ring.h"
#include "Lower/Library/Models/UserCode.h"
#include "Lower/Library/Models/Variants.h"
#include "clang/AST/DeclTemplate.h"

using namespace clang;

namespace fjcheck::lowering {

static constexpr const char *ElementReason =
    "element built by the standard library";

Expansion::Expansion(Emitter &Out, const CallInfo &Call)
    : Out(Out), U(Out.U), Call(Call), Name(nameOf(Call.Callee)),
      Args(Call.Args) {
  if (isa<CXXConstructorDecl>(Call.Callee))
    Name = "new";
  else if (isa<CXXConversionDecl>(Call.Callee))
    Name =
        Call.Callee->getReturnType()->isBooleanType() ? "bool" : "conversion";
  else if (OverloadedOperatorKind Op = Call.Callee->getOverloadedOperator())
    Name = std::string("operator") + getOperatorSpelling(Op);
  if (Name == "new" && !Args.empty() &&
      isStandard(Args.back().Type, "allocator"))
    Args.pop_back();
}

bool Expansion::isConst() const {
  const auto *Method = dyn_cast<CXXMethodDecl>(Call.Callee);
  return Method && Method->isConst();
}

QualType Expansion::parameter(size_t Index) const {
  return Index < Call.Callee->getNumParams()
             ? Call.Callee->getParamDecl(Index)->getType()
             : Args[Index].Type;
}

LValue Expansion::unknownResult(StringRef Reason) {
  return result(Out.opaque(valueTypeOf(U, resultType()), Reason));
}

Expanded Expansion::compare(RegId A, RegId B) {
  using enum BinaryOp;
  switch (Call.Callee->getOverloadedOperator()) {
  case OO_EqualEqual:
    return result(test(Eq, A, B));
  case OO_ExclaimEqual:
    return result(test(Ne, A, B));
  case OO_Less:
    return result(test(Lt, A, B));
  case OO_LessEqual:
    return result(test(Le, A, B));
  case OO_Greater:
    return result(test(Lt, B, A));
  case OO_GreaterEqual:
    return result(test(Le, B, A));
  default:
    return std::nullopt;
  }
}

void Expansion::limitSize(RegId Count) {
  constexpr uint64_t Vast = uint64_t{1} << 32;
  if (std::optional<int64_t> Known = Out.constantIn(Count);
      Known && static_cast<uint64_t>(*Known) > Vast)
    throwUnless(choice("lack of memory"));
}

void Expansion::empty(const LValue &From) {
  if (From.Where != LValue::Kind::Value)
    storeTo(Out, From, Out.zero(valueTypeOf(U, From.Type)));
}

void Expansion::swapScalars(const LValue &A, const LValue &B) {
  RegId First = loadFrom(Out, A);
  storeTo(Out, A, loadFrom(Out, B));
  storeTo(Out, B, First);
}

RegId Expansion::convertPointer(RegId Pointer, QualType From, QualType To) {
  if (isSame(From, To))
    return Pointer;
  if (!To->isVoidType())
    return From->isRecordType() ? upcast(Out, Pointer, From, To) : Pointer;
  if (!objectClass(U, From) && hasCells(U, From) && !To.isConstQualified())
    Out.clobber(Pointer);
  return eraseClass(Out, Pointer, From);
}

void Expansion::runUnseen() {
  exposeCallees(U, Call.Callee);
  Out.callUnseen("standard library");
  mayAlwaysThrow();
}

void Expansion::mayAlwaysThrow() {
  if (reachesThrow(U, Call.Callee))
    throwUnless(choice("exception from an element"));
}

void Expansion::forgetContents(QualType T) {
  if (libraryType(U, T).Is == Model::Any)
    return forgetBoxes(Out, T);
  const auto *Instance = dyn_cast_or_null<ClassTemplateSpecializationDecl>(
      T->getAsCXXRecordDecl());
  if (!Instance || !isStandard(Instance))
    return;
  LibraryType Type = libraryType(U, T);
  if (Type.Is == Model::Function)
    return admitUnseenTarget(*this, Type.Element);
  if (Type.Is == Model::SharedPtr && llvm::any_of(Args, [](const LValue &Arg) {
        return Arg.Type->isPointerType() || isStandard(Arg.Type, "unique_ptr");
      }))
    releaseUnseen(*this);
  if (QualType Item =
          Type.hasNodes() ? memberType(T, "value_type") : QualType();
      !Item.isNull()) {
    Ring(Out, Item).forget({});
    forgetContents(Item);
  } else if (Type.isSequence()) {
    forgetContents(Type.Element);
  } else if (Type.Is == Model::Variant) {
    for (QualType Alternative : alternativeTypes(Type))
      forgetContents(Alternative);
  } else if (!Type && Instance->hasDefinition()) {
    for (const CXXBaseSpecifier &Base : Instance->bases())
      forgetContents(Base.getType());
    for (const FieldDecl *Member : Instance->fields())
      forgetContents(U.Context.getBaseElementType(Member->getType()));
  }
}

/// Whether a \p T may bind a reference to what it is built or assigned from.
static bool mayBindSource(Unit &U, QualType T) {
  LibraryType Type = libraryType(U, T);
  return T->isReferenceType() ||
         (T->isRecordType() && !isSelfContained(U, T) &&
          (!Type || Type.isSequence() || Type.hasNodes() ||
           Type.Is == Model::Variant));
}

void Expansion::buildUnknown(const LValue &Dest, ArrayRef<LValue> From) {
  bool RunsUserCode = carriesUserCode(U, Dest.Type);
  for (const LValue &Arg : From) {
    // It may be moved from.
    const CXXRecordDecl *Record = Arg.Type->getAsCXXRecordDecl();
    expose(Out, Arg,
           Record && isStandard(Record) && !Arg.Type.isConstQualified());
    if (mayBindSource(U, Dest.Type))
      lend(Out, Arg);
    RunsUserCode |= carriesUserCode(U, Arg.Type);
  }
  if (RunsUserCode)
    runUnseen();
  if (Dest.Type->isRecordType())
    mayAllocate(Out);
  forgetContents(Dest.Type);
  createUnknown(Out, Dest, ElementReason);
}

bool Expansion::buildScalar(const LValue &Dest, const LValue &From, bool Move) {
  QualType To = Dest.Type;
  LibraryType Target = libraryType(U, To);
  LibraryType Source = libraryType(U, From.Type);
  bool IsPointer = To->isPointerType() || Target.isSmartPointer();
  QualType Pointee = Target ? Target.Element : To->getPointeeType();
  Move &= !From.Type.isConstQualified();
  RegId Value;
  if (To->isReferenceType()) {
    if (!isSame(To->getPointeeType(), From.Type))
      return false;
    Value = addressOf(Out, From, To->getPointeeType().isConstQualified());
  } else if (Target.Is == Model::String) {
    bool IsView = isStandard(To, "basic_string_view");
    if (hasOwnAllocator(U, Target) ||
        (IsView && !isSame(To, From.Type) && Source))
      return false;
    std::optional<RegId> Text = textOf(*this, From);
    if (!Text)
      return false;
    Value = *Text;
    if (!IsView)
      mayAllocate(Out);
    if (Move && isStandard(From.Type, "basic_string"))
      expose(Out, From, /*Writable=*/true);
  } else if (Target.Is == Model::TypeInfo && Source.Is == Model::TypeInfo) {
    Value = loadFrom(Out, From);
  } else if (To->isPointerType() &&
             (From.Type->isArrayType() || From.Type->isFunctionType()) &&
             isSame(Pointee,
                    From.Type->isArrayType()
                        ? U.Context.getAsArrayType(From.Type)->getElementType()
                        : From.Type)) {
    Value = addressOf(Out, From, Pointee.isConstQualified());
  } else if (IsPointer && From.Type->isNullPtrType()) {
    Value = Out.zero(valueTypeOf(U, To));
  } else if (IsPointer && From.Type->isPointerType()) {
    if (Target.Is == Model::SharedPtr)
      return false;
    Value = convertPointer(loadFrom(Out, From), From.Type->getPointeeType(),
                           Pointee);
  } else if (Target.isSmartPointer() && Source.isSmartPointer() &&
             (Source.Is != Model::WeakPtr || Target.Is == Model::WeakPtr)) {
    Value = loadFrom(Out, From);
    if (Source.Is == Model::UniquePtr && Target.Is == Model::SharedPtr) {
      mayAllocate(Out);
      share(*this, Value, Source.Element, /*IsAdopted=*/true);
    }
    if (Target.Is != Model::UniquePtr)
      shareAs(*this, Value, Source.Element, Pointee);
    Value = convertPointer(Value, Source.Element, Pointee);
    if (Move && (Target.Is != Model::WeakPtr || Source.Is == Model::WeakPtr))
      empty(From);
  } else if (To->isIntegralOrEnumerationType() &&
             From.Type->isIntegralOrEnumerationType()) {
    Value = convertScalar(Out, loadFrom(Out, From), From.Type, To);
  } else {
    return false;
  }
  storeTo(Out, Dest, Value, /*Initializes=*/true);
  return true;
}

bool Expansion::buildCopy(const LValue &Dest, const LValue &From, bool Move) {
  if (!U.Context.hasSameUnqualifiedType(Dest.Type, From.Type))
    return false;
  const CXXRecordDecl *Record = Dest.Type->getAsCXXRecordDecl();
  if (Record && hasRivalCopy(Record))
    return false;
  if (!Record || Dest.Type.isTriviallyCopyableType(U.Context)) {
    copyObject(Out, Dest, From, Special::CopyConstruct);
    return true;
  }
  const CXXConstructorDecl *Best = nullptr;
  for (const CXXConstructorDecl *Constructor : Record->ctors())
    if (!Constructor->isDeleted() &&
        !Constructor->isIneligibleOrNotSelected() &&
        (Constructor->isMoveConstructor()
             ? Move
             : Constructor->isCopyConstructor() && !Best))
      Best = Constructor;
  // One that nothing uses was never instantiated.
  if (!Best || Best->getNumParams() != 1 ||
      (!Best->isDefined() && !Best->isTrivial() &&
       (Best->isDefaulted() || Best->isTemplateInstantiation()) &&
       !libraryType(U, Record)))
    return false;
  constructObject(Out, {.Callee = Best, .This = Dest, .Args = {From}});
  return true;
}

void Expansion::buildFrom(const LValue &Dest, const LValue &From, bool Move) {
  if (!buildScalar(Dest, From, Move) &&
      !buildCopy(Dest, From, Move && !From.Type.isConstQualified()))
    buildUnknown(Dest, From);
}

bool Expansion::buildsQuietly(QualType To, QualType From) const {
  if (isSame(To, From))
    return isPlain(U, To);
  return !isAggregate(U, To) && !isAggregate(U, From) && isPlain(U, To) &&
         !llvm::is_contained({Model::Function, Model::Any},
                             libraryType(U, To).Is);
}

void Expansion::noteMoves(QualType Element) {
  // To move a std::function or a std::any may copy or move what it holds.
  if (holds(U, Element, Model::Function) || holds(U, Element, Model::Any))
    runHook(Out, Hook::Closure);
}

/// The one copy or move assignment of \p Record that applies, if we can call
/// it.
static const CXXMethodDecl *assignmentOf(Unit &U, const CXXRecordDecl *Record,
                                         bool Move) {
  const CXXMethodDecl *Best = nullptr;
  for (const CXXMethodDecl *Method : Record->methods())
    if (!Method->isDeleted() && !Method->isIneligibleOrNotSelected() &&
        !Method->isConst() &&
        (Method->isMoveAssignmentOperator()
             ? Move
             : Method->isCopyAssignmentOperator() && !Best))
      Best = Method;
  bool IsCallable =
      Best && !hasRivalCopy(Record) &&
      Best->getParamDecl(0)->getType()->isReferenceType() &&
      !isAggregate(U, Best->getReturnType()) &&
      (Best->isUsed() || Best->isTrivial() || libraryType(U, Record));
  return IsCallable ? Best : nullptr;
}

void Expansion::assignFrom(const LValue &Dest, const LValue &From, bool Move) {
  const CXXRecordDecl *Record = Dest.Type->getAsCXXRecordDecl();
  Move &= !From.Type.isConstQualified();
  if (const CXXMethodDecl *Assignment = Record && isSame(Dest.Type, From.Type)
                                            ? assignmentOf(U, Record, Move)
                                            : nullptr) {
    callFunction(Out, {.Callee = Assignment,
                       .This = Dest,
                       .Args = {From},
                       .Virtual = Assignment->isVirtual()});
  } else if (!isAggregate(U, Dest.Type)) {
    LValue Spare = allocateStorage(Out, Dest.Type.getUnqualifiedType());
    buildFrom(Spare, From, Move);
    swapScalars(Dest, Spare);
    destroyObject(Out, Spare);
  } else {
    expose(Out, Dest, /*Writable=*/true);
    expose(Out, From, !From.Type.isConstQualified());
    if (mayBindSource(U, Dest.Type))
      lend(Out, From);
    forgetContents(Dest.Type);
    runUnseen();
  }
}

void Expansion::buildAs(const LValue &Dest, const Expr *Code,
                        ArrayRef<ParmVarDecl *> Params, ArrayRef<LValue> From) {
  CleanupId Outer = Out.pendingCleanups();
  initializeWith(Out, Dest, Code, Params, From);
  Out.leaveFullExpression(Outer);
}

static bool isInPlaceTag(QualType T) {
  return isStandard(T, "in_place_t") || isStandard(T, "in_place_index_t");
}

/// How \p F initialises a \p T: by `new`, or as the member of a holder.
static const Expr *initializerIn(const FunctionDecl *F, QualType T) {
  ASTContext &Context = F->getASTContext();
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(F);
      Constructor && isInPlaceTag(F->getParamDecl(0)->getType()))
    for (const CXXCtorInitializer *Init : Constructor->inits())
      if (const FieldDecl *Member = Init->getAnyMember();
          Member && Context.hasSameUnqualifiedType(Member->getType(), T))
        return Init->getInit();
  const Expr *Found = nullptr;
  walk(F->getBody(), [&](const Stmt *S) {
    if (const auto *New = dyn_cast<CXXNewExpr>(S);
        New && Context.hasSameUnqualifiedType(New->getAllocatedType(), T))
      Found = New->getInitializer();
    return !Found;
  });
  return Found;
}

void Expansion::buildFromArguments(const LValue &Dest, size_t First) {
  ArrayRef<LValue> From = ArrayRef(Args).drop_front(First);
  if (From.empty())
    return valueInitialize(Out, Dest);
  if (From.size() == 1 &&
      (buildScalar(Dest, From[0], isMovable(First)) ||
       buildCopy(Dest, From[0],
                 isMovable(First) && !From[0].Type.isConstQualified())))
    return;
  // The library's own `new (p) T(args...)` has the overload and the
  // conversions.
  const Expr *Init = nullptr;
  const FunctionDecl *Construct =
      findReached(Call.Callee, [&](const FunctionDecl *F) {
        size_t Count = F->getNumParams();
        if (!isStandard(F) || !F->getBody() ||
            (Count != From.size() && Count != From.size() + 1))
          return false;
        // The place, or a tag, may come first.
        if (QualType Extra = F->getParamDecl(0)->getType();
            Count != From.size() && !Extra->isPointerType() &&
            !isInPlaceTag(Extra))
          return false;
        // Another function may build from the same type, but as an rvalue.
        for (auto [Index, Param] :
             llvm::enumerate(F->parameters().take_back(From.size())))
          if (!U.Context.hasSameType(Param->getType(),
                                     parameter(First + Index)))
            return false;
        Init = initializerIn(F, Dest.Type);
        return Init != nullptr;
      });
  if (Construct)
    buildAs(Dest, Init, Construct->parameters().take_back(From.size()), From);
  else
    buildUnknown(Dest, From);
}

SmallVector<const FieldDecl *, 2> fieldsOf(QualType T) {
  return SmallVector<const FieldDecl *, 2>(T->getAsCXXRecordDecl()->fields());
}

LValue Expansion::reversed(RegId Position) {
  const LValue &Iterator = *Call.Result;
  createObject(Out, Iterator, Part::Complete, [&] {
    for (const FieldDecl *Member : fieldsOf(Iterator.Type))
      storeTo(Out, memberOf(Out, Iterator, Member), Position);
  });
  return Iterator;
}

void whileLoop(Emitter &Out, llvm::function_ref<RegId()> Condition,
               Action Body) {
  BlockId Head = Out.newBlock();
  BlockId Inside = Out.newBlock();
  BlockId After = Out.newBlock();
  Out.enter(Head);
  Out.branch(Condition(), Inside, After);
  Out.enter(Inside);
  Body();
  Out.jump(Head);
  Out.enter(After);
}

void onThrow(Emitter &Out, std::function<void()> Undo, Action Body) {
  CleanupId Outer = Out.pendingCleanups();
  Out.pushCleanup(Cleanup::Kind::OnThrow, std::move(Undo));
  Body();
  Out.leaveScope(Outer);
}

ClassId modelClass(Unit &U, StringRef Name, QualType For) {
  Class Prototype;
  Prototype.Name = Prototype.QualifiedName = U.P.intern(Name);
  Prototype.Link = linkageOf(For);
  Prototype.InSystemHeader = Prototype.Defined = true;
  return synthesizeClass(
      U, "fjcheck." + Name + "." + mangle(U, For.getUnqualifiedType()),
      std::move(Prototype));
}

FieldId modelField(Unit &U, ClassId Owner, StringRef Name, Field Prototype) {
  Prototype.Name = U.P.intern(Name);
  Prototype.Link = U.P[Owner].Link;
  Prototype.Owner = Owner;
  Prototype.InSystemHeader = Prototype.Public = true;
  Prototype.Const = false;
  return synthesizeField(U, U.P.str(U.P[Owner].Key) + "." + Name, Prototype);
}

} // namespace fjcheck::lowering
