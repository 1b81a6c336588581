//===- Casts.cpp - Conversions --------------------------------------------===//

#include "Lower/Body/Casts.h"
#include "Core/Constructs.h"
#include "Lower/Body/Alternatives.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Body/Expressions.h"
#include "Lower/Body/Memory.h"
#include "Lower/Body/Operators.h"
#include "Lower/Body/Sites.h"
#include "Lower/Body/TaggedUnions.h"
#include "Lower/Decls/Types.h"
#include "Lower/Decls/Variance.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Library/LibraryReach.h"
#include "clang/AST/Attr.h"
#include "clang/AST/CXXInheritance.h"
#include "clang/AST/RecordLayout.h"

using namespace clang;

namespace fjcheck::lowering {

static constexpr const char *Punned = "reinterpreted pointer";

bool mayBeSite(const Stmt *S) {
  if (const auto *Member = dyn_cast<MemberExpr>(S))
    return isa<FieldDecl>(Member->getMemberDecl()) &&
           isTaggedUnion(cast<FieldDecl>(Member->getMemberDecl()));
  if (const auto *Call = dyn_cast<CallExpr>(S))
    return Call->getDirectCallee() &&
           Call->getDirectCallee()->getIdentifier() &&
           (Call->getDirectCallee()->getName().ends_with("_pointer_cast") ||
            Call->getDirectCallee()->getName() == "bit_cast" ||
            takesAlternative(Call->getDirectCallee()));
  const auto *Cast = dyn_cast<ExplicitCastExpr>(S);
  if (!Cast || !llvm::is_contained({CK_BaseToDerived, CK_Dynamic, CK_BitCast,
                                    CK_LValueBitCast, CK_LValueToRValueBitCast,
                                    CK_IntegralToPointer},
                                   Cast->getCastKind()))
    return false;
  QualType To =
      Cast->isGLValue() ? Cast->getType() : Cast->getType()->getPointeeType();
  return !To.isNull() &&
         (To->isRecordType() ||
          (To->isPointerType() && To->getPointeeType()->isRecordType()));
}

RegId convertScalar(Emitter &Out, RegId Value, QualType From, QualType To) {
  ValueType Source = valueTypeOf(Out.U, From);
  ValueType Target = valueTypeOf(Out.U, To);
  if (!Value || Target.Kind == Sort::None)
    return Out.opaque(Target, "untracked number");
  const auto *Enum = To->getAs<EnumType>();
  QualType Underlying = Enum ? Enum->getDecl()->getIntegerType() : To;
  if (!Underlying.isNull() && Underlying->isBooleanType() &&
      !From->isBooleanType())
    return Out.binary(BinaryOp::Ne, Target, Value, Out.zero(Source));
  bool Fits = Source.Signed == Target.Signed
                  ? Source.Bits <= Target.Bits
                  : !Source.Signed && Source.Bits < Target.Bits;
  if (Target.Kind != Sort::Int || Fits || Target.Bits == 64)
    return Value;
  if (std::optional<int64_t> Known = Out.constantIn(Value);
      Known >= 0 && Known < 128 && Target.Bits >= 8)
    return Value;
  return Out.compute(Opcode::Convert, Target, Value);
}

RegId upcast(Emitter &Out, RegId Pointer, QualType From, QualType To) {
  return addressOf(Out, baseOf(Out, LValue::at(Pointer, From), To));
}

RegId eraseClass(Emitter &Out, RegId Pointer, QualType From) {
  ClassId Class = objectClass(Out.U, From);
  return Class && Pointer ? Out.compute(Opcode::Erase,
                                        pointerTo(Out.U, Out.U.Context.VoidTy),
                                        Pointer, Class)
                          : Pointer;
}

RegId downcast(Emitter &Out, RegId Pointer, QualType From, QualType To,
               const Expr *Spelling, Opcode Op) {
  if (!objectClass(Out.U, To) ||
      (!From->isVoidType() && !objectClass(Out.U, From))) {
    // The derived object holds a modelled base as a field, with no way back.
    static constexpr const char *Reason = "class derived from a library class";
    Out.clobber(Pointer);
    if (Op == Opcode::Cast)
      addUndecidedSite(Out, From, To, Spelling, Reason);
    return Out.derived(pointerTo(Out.U, To), Reason, Pointer);
  }
  SiteId Id = addSite(
      Out, Op == Opcode::Cast ? Site::Kind::Downcast : Site::Kind::DynamicCast,
      From, To, Spelling);
  return Out.compute(
      Op, pointerTo(Out.U, To),
      Pointer ? Pointer : Out.opaque(pointerTo(Out.U, From), Punned), Id);
}

/// Whether \p Size is computed from the size of a \p T.
static bool mentionsSizeOf(ASTContext &Context, const Expr *Size, QualType T) {
  return Size->getType()->isIntegerType() && !walk(Size, [&](const Stmt *S) {
           const auto *Trait = dyn_cast<UnaryExprOrTypeTraitExpr>(S);
           return !Trait || Trait->getKind() != UETT_SizeOf ||
                  !Context.hasSameUnqualifiedType(
                      Context.getBaseElementType(
                          Trait->getTypeOfArgument().getNonReferenceType()),
                      Context.getBaseElementType(T));
         });
}

/// What the storage holds, if \p E allocates some for a \p T.
static std::optional<RawStorage> allocation(ASTContext &Context, const Expr *E,
                                            QualType T) {
  const auto *Call =
      dyn_cast<CallExpr>(beforeErasure(E)->IgnoreParenImpCasts());
  if (!Call)
    return std::nullopt;
  const FunctionDecl *Callee = Call->getDirectCallee();
  unsigned Id = Callee ? Callee->getBuiltinID() : 0;
  if (llvm::is_contained({Builtin::BImalloc, Builtin::BIalloca,
                          Builtin::BI__builtin_alloca,
                          Builtin::BI__builtin_operator_new},
                         Id) ||
      (Callee && Callee->isReplaceableGlobalAllocationFunction()))
    return RawStorage::Indeterminate;
  bool Allocates =
      Callee &&
      (Callee->hasAttr<RestrictAttr>() || Callee->hasAttr<AllocSizeAttr>() ||
       Callee->getOverloadedOperator() == OO_New ||
       Callee->getOverloadedOperator() == OO_Array_New ||
       Id == Builtin::BIcalloc || Id == Builtin::BIrealloc);
  if (!Allocates && llvm::none_of(Call->arguments(), [&](const Expr *Arg) {
        return mentionsSizeOf(Context, Arg, T);
      }))
    return std::nullopt;
  // Like `realloc`, it may start with the bytes of some other thing.
  bool MayCopy = llvm::any_of(Call->arguments(), [&](const Expr *Arg) {
    QualType From = beforeErasure(Arg)->getType()->getPointeeType();
    return Arg->getType()->isVoidPointerType() && !From.isNull() &&
           !Context.hasSameUnqualifiedType(From, T);
  });
  return MayCopy ? RawStorage::Buffer : RawStorage::Allocated;
}

/// An object comes to life in raw storage if no constructor has to run.
static RegId rawStorage(Emitter &Out, RegId Pointer, QualType To,
                        RawStorage Held) {
  const CXXRecordDecl *Record =
      To->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (!Record->hasDefinition() || !Record->hasTrivialDefaultConstructor())
    Held = Record->hasDefinition() && Record->isTriviallyCopyable() &&
                   Held != RawStorage::Indeterminate
               ? RawStorage::CopiedBuffer
               : RawStorage::MakesNothing;
  return Out.compute(Opcode::Cast, pointerTo(Out.U, To), Pointer, {},
                     static_cast<int64_t>(Held));
}

RegId pun(Emitter &Out, RegId Pointer, QualType From, QualType To) {
  if (To.isConstQualified() ||
      (!hasCells(Out.U, From) && !objectClass(Out.U, From)))
    Out.escape(Pointer, objectClass(Out.U, From));
  else
    Out.clobber(Pointer,
                objectClass(Out.U, To) ? ClassId() : objectClass(Out.U, From));
  return Out.derived(pointerTo(Out.U, To), Punned,
                     eraseClass(Out, Pointer, From));
}

/// Where the one base \p Base lies in a \p Derived, if it has it.
static std::optional<int64_t> baseOffset(const CXXRecordDecl *Derived,
                                         const CXXRecordDecl *Base) {
  CXXBasePaths Paths;
  if (!Derived || !Base || !Derived->hasDefinition() ||
      !Derived->isDerivedFrom(Base, Paths))
    return std::nullopt;
  ASTContext &Context = Derived->getASTContext();
  CharUnits Offset;
  for (const CXXBasePathElement &Step : Paths.front()) {
    const CXXRecordDecl *Next = Step.Base->getType()->getAsCXXRecordDecl();
    Offset = Step.Base->isVirtual()
                 ? Context.getASTRecordLayout(Derived).getVBaseClassOffset(Next)
                 : Offset + Context.getASTRecordLayout(Step.Class)
                                .getBaseClassOffset(Next);
  }
  return Offset.getQuantity();
}

RegId reinterpret(Emitter &Out, RegId Pointer, QualType From, QualType To,
                  const Expr *E, const Expr *Operand) {
  auto IsBytes = [&](QualType T) {
    return holdsBytes(T) ||
           (!T->isVoidType() && !objectClass(Out.U, T) && !hasCells(Out.U, T));
  };
  auto IsErasedBytes = [&] {
    QualType Erased = beforeErasure(Operand)->getType();
    return Erased->isPointerType() && IsBytes(Erased->getPointeeType());
  };
  if (!Pointer || Out.U.Context.hasSameUnqualifiedType(From, To) ||
      From->isFunctionType() || To->isFunctionType())
    return Pointer;
  if (std::optional<VarianceBreach> Breach = findVarianceBreach(From, To))
    if (SiteId Id = addSite(Out, Site::Kind::Variance, From, To, E)) {
      Out.F.Sites.back().Label =
          Out.P.intern(Breach->Message + "\n" + Breach->Why);
      Out.F.Sites.back().Origin = isInSystemHeader(Out.U, Breach->Member)
                                      ? Location()
                                      : Out.U.Locations.locate(Breach->Member);
      Out.perform(Opcode::Fault, {}, Id);
    }
  if (Operand && !To.isConstQualified() &&
      (holdsBytes(To) || (To->isVoidType() && !objectClass(Out.U, From))))
    if (const FieldDecl *Member = addressedMember(Operand, /*OrArray=*/false);
        Member && startsItsOwner(Member))
      clobberOwner(Out, Pointer, cast<CXXRecordDecl>(Member->getParent()));
  if (To->isVoidType()) {
    if (!objectClass(Out.U, From) && !IsBytes(From) && !To.isConstQualified())
      Out.clobber(Pointer);
    return eraseClass(Out, Pointer, From);
  }
  auto List = [&](QualType Written) {
    return allocation(Out.U.Context, Operand->IgnoreParenCasts(), To)
               ? RegId()
               : listReinterpretation(Out, Pointer, Written, To, E);
  };
  if (!objectClass(Out.U, To) && !From->isVoidType()) {
    if (To->isRecordType())
      List(From);
    return IsBytes(From) && IsBytes(To) ? Pointer : pun(Out, Pointer, From, To);
  }
  if (!objectClass(Out.U, To)) {
    if (!hasCells(Out.U, To) || allocation(Out.U.Context, Operand, To))
      return Pointer;
    if (!IsErasedBytes())
      addUndecidedSite(Out, From, To, E, "inside of a library class");
    // The cells behind a `void *` may be of any other width.
    Out.escape(Pointer);
    return Out.derived(pointerTo(Out.U, To), Punned, Pointer);
  }
  if (From->isVoidType()) {
    if (std::optional<RawStorage> Held = allocation(Out.U.Context, Operand, To))
      return rawStorage(Out, Pointer, To, *Held);
    if (!IsErasedBytes() && isSteppedBackFrom(Out, E)) {
      addUndecidedSite(Out, From, To, E, "pointer arithmetic");
      Out.escape(Pointer);
      return Out.derived(pointerTo(Out.U, To), "pointer arithmetic", Pointer);
    }
    if (!IsErasedBytes())
      return downcast(Out, Pointer, From, To, E);
    List(beforeErasure(Operand)->getType()->getPointeeType());
    return rawStorage(Out, Pointer, To, RawStorage::Buffer);
  }
  // A detour by way of `char *` is a cast from the class before it.
  if (QualType Before =
          Operand->IgnoreParenCasts()->getType()->getPointeeType();
      IsBytes(From) && !Before.isNull() && objectClass(Out.U, Before) &&
      baseOffset(To->getAsCXXRecordDecl(), Before->getAsCXXRecordDecl()))
    return downcast(Out, Out.derived(pointerTo(Out.U, Before), Punned, Pointer),
                    Before, To, E);
  if (IsBytes(From)) {
    List(From);
    return rawStorage(Out, Pointer, To, RawStorage::Buffer);
  }
  if (baseOffset(From->getAsCXXRecordDecl(), To->getAsCXXRecordDecl()) == 0)
    return upcast(Out, Pointer, From, To);
  std::optional<int64_t> Offset =
      baseOffset(To->getAsCXXRecordDecl(), From->getAsCXXRecordDecl());
  if (!Offset) {
    RegId Judged = List(From);
    RegId View = pun(Out, Pointer, From, To);
    return Judged ? Judged : View;
  }
  size_t Before = Out.F.Sites.size();
  RegId Derived = downcast(Out, Pointer, From, To, E);
  if (Out.F.Sites.size() != Before)
    Out.F.Sites.back().Misaligned = *Offset != 0;
  return Derived;
}

RegId castPointer(Emitter &Out, const CastExpr *E, RegId Pointer) {
  const Expr *Operand = E->getSubExpr();
  bool IsReference = E->isGLValue();
  QualType From =
      IsReference ? Operand->getType() : Operand->getType()->getPointeeType();
  QualType To = IsReference ? E->getType() : E->getType()->getPointeeType();
  if (isa<ExplicitCastExpr>(E) && !Out.F.InSystemHeader)
    Out.U.LoweredCasts.insert({E->getBeginLoc(), E->getEndLoc()});
  if (E->getCastKind() == CK_IntegralToPointer) {
    listIntegerCast(Out, E, Pointer);
    return Out.derived(valueTypeOf(Out.U, E->getType()), RoundTrip, Pointer);
  }
  if (From.isNull() || To.isNull())
    return {};
  if (E->getCastKind() == CK_BaseToDerived)
    return downcast(Out, Pointer, From, To, E);
  if (E->getCastKind() != CK_Dynamic)
    return reinterpret(Out, Pointer, From, To, E, Operand);
  if (To->isVoidType()) {
    Out.escape(Pointer);
    return Out.derived(pointerTo(Out.U, To), "dynamic_cast to 'void *'",
                       eraseClass(Out, Pointer, From));
  }
  Pointer = downcast(Out, Pointer, From, To, IsReference ? nullptr : E,
                     Opcode::DynamicCast);
  if (IsReference)
    Out.ifThen(Pointer, [] {}, [&] { Out.throwFromLibrary(); });
  return Pointer;
}

static LValue emitPointerCast(Emitter &Out, const CastExpr *E) {
  const Expr *Operand = E->getSubExpr();
  if (E->isGLValue())
    return LValue::at(
        castPointer(Out, E, addressOf(Out, emitExpr(Out, Operand))),
        E->getType());
  if (!E->getType()->isPointerType() || !Operand->getType()->isPointerType())
    return emitUnsupported(
        Out, E, E->getCastKind() == CK_BitCast ? "vector value" : "bit cast");
  return LValue::value(castPointer(Out, E, emitValue(Out, Operand)),
                       E->getType());
}

static LValue emitUpcast(Emitter &Out, const CastExpr *E) {
  bool IsPointer = E->getType()->isPointerType();
  LValue Object = emitObject(Out, E->getSubExpr(), IsPointer);
  for (const CXXBaseSpecifier *Step : E->path())
    Object = baseOf(Out, Object, Step->getType());
  return IsPointer ? LValue::value(addressOf(Out, Object), E->getType())
                   : Object;
}

RegId readValue(Emitter &Out, const Expr *E) {
  const Expr *Bare = E->IgnoreParens();
  if (const auto *Choice = dyn_cast<ConditionalOperator>(Bare);
      Choice && Choice->isGLValue())
    return emitConditional(Out, Choice, /*AsValue=*/true).Base;
  const auto *Name = dyn_cast<DeclRefExpr>(Bare);
  const auto *Var = Name ? dyn_cast<VarDecl>(Name->getDecl()) : nullptr;
  if (Var && Var->getType().isConstQualified() && !isa<ParmVarDecl>(Var) &&
      Var->getType()->isIntegralOrEnumerationType() &&
      Var->isUsableInConstantExpressions(Out.U.Context))
    if (Expr::EvalResult Known; Name->EvaluateAsInt(Known, Out.U.Context))
      return integerValue(Out, Known.Val.getInt(), Var->getType()).Base;
  if (isa<CallExpr>(Bare))
    Out.OnlyRead.insert(Bare);
  return emitValue(Out, E);
}

LValue emitCast(Emitter &Out, const CastExpr *E) {
  const Expr *Operand = E->getSubExpr();
  QualType T = E->getType();
  switch (E->getCastKind()) {
  case CK_LValueToRValue:
    return LValue::value(readValue(Out, Operand), T);
  case CK_NoOp: {
    LValue Same = emitExpr(Out, Operand);
    if (E->isGLValue() &&
        representationOf(Out.U, T) != Representation::Object &&
        T->isRecordType())
      Same.Type = Same.Type.getUnqualifiedType().withCVRQualifiers(
          T.getCVRQualifiers());
    else
      Same.Type = T;
    return Same;
  }
  case CK_ArrayToPointerDecay:
  case CK_FunctionToPointerDecay:
    return LValue::value(addressOf(Out, emitExpr(Out, Operand)), T);
  case CK_DerivedToBase:
  case CK_UncheckedDerivedToBase:
    return emitUpcast(Out, E);
  case CK_BaseToDerived:
  case CK_Dynamic:
  case CK_BitCast:
  case CK_LValueBitCast:
  case CK_LValueToRValueBitCast:
    return emitPointerCast(Out, E);
  case CK_NullToPointer:
  case CK_NullToMemberPointer:
  case CK_ToVoid:
    emitDiscarded(Out, Operand);
    return LValue::value(Out.zero(valueTypeOf(Out.U, T)), T);
  case CK_BaseToDerivedMemberPointer:
  case CK_DerivedToBaseMemberPointer:
  case CK_ReinterpretMemberPointer:
  case CK_AddressSpaceConversion:
    return LValue::value(emitValue(Out, Operand), T);
  case CK_IntegralCast:
  case CK_IntegralToBoolean:
  case CK_PointerToBoolean:
  case CK_MemberPointerToBoolean:
    return LValue::value(
        convertScalar(Out, emitValue(Out, Operand), Operand->getType(), T), T);
  case CK_PointerToIntegral: {
    RegId Pointer = emitValue(Out, Operand);
    Out.escape(Pointer);
    if (Operand->getType()->isPointerType())
      Pointer = eraseClass(Out, Pointer, Operand->getType()->getPointeeType());
    return LValue::value(Out.derived(valueTypeOf(Out.U, T), RoundTrip, Pointer),
                         T);
  }
  case CK_IntegralToPointer:
    return LValue::value(castPointer(Out, E, emitValue(Out, Operand)), T);
  default:
    expose(Out, emitExpr(Out, Operand), /*Writable=*/false);
    return unknownResult(Out, T, E->isGLValue(), "untracked number");
  }
}

} // namespace fjcheck::lowering
