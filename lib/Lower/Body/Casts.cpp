//===- Casts.cpp - Conversions --------------------------------------------===//

#include "Lower/Body/Emitter.h"
#include "Lower/Decls/Variance.h"
#include "clang/AST/Attr.h"
#include "clang/AST/CXXInheritance.h"
#include "clang/AST/RecordLayout.h"
#include "clang/AST/TypeLoc.h"

using namespace clang;

namespace fjcheck::lowering {

static constexpr const char *Punned = "reinterpreted pointer";
static constexpr const char *RoundTrip = "integer round trip";

bool mayBeSite(const Stmt *S) {
  if (const auto *Call = dyn_cast<CallExpr>(S))
    return Call->getDirectCallee() &&
           Call->getDirectCallee()->getIdentifier() &&
           (Call->getDirectCallee()->getName().ends_with("_pointer_cast") ||
            Call->getDirectCallee()->getName() == "bit_cast");
  const auto *Cast = dyn_cast<ExplicitCastExpr>(S);
  if (!Cast || !llvm::is_contained({CK_BaseToDerived, CK_Dynamic, CK_BitCast,
                                    CK_LValueBitCast, CK_LValueToRValueBitCast},
                                   Cast->getCastKind()))
    return false;
  QualType To =
      Cast->isGLValue() ? Cast->getType() : Cast->getType()->getPointeeType();
  return !To.isNull() &&
         (To->isRecordType() ||
          (To->isPointerType() && To->getPointeeType()->isRecordType()));
}

RegId Emitter::convert(RegId Value, QualType From, QualType To) {
  ValueType Source = U.valueType(From);
  ValueType Target = U.valueType(To);
  if (!Value || Target.Kind == Sort::None)
    return opaque(Target, "untracked number");
  const auto *Enum = To->getAs<EnumType>();
  QualType Underlying = Enum ? Enum->getDecl()->getIntegerType() : To;
  if (!Underlying.isNull() && Underlying->isBooleanType() &&
      !From->isBooleanType())
    return binary(BinaryOp::Ne, Target, Value, zero(Source));
  bool Fits = Source.Signed == Target.Signed
                  ? Source.Bits <= Target.Bits
                  : !Source.Signed && Source.Bits < Target.Bits;
  if (Target.Kind != Sort::Int || Fits || Target.Bits == 64)
    return Value;
  if (std::optional<int64_t> Known = constantIn(Value);
      Known >= 0 && Known < 128 && Target.Bits >= 8)
    return Value;
  return compute(Opcode::Convert, Target, Value);
}

RegId Emitter::upcast(RegId Pointer, QualType From, QualType To) {
  return address(base(LValue::at(Pointer, From), To));
}

RegId Emitter::erase(RegId Pointer, QualType From) {
  ClassId Class = U.objectClass(From);
  return Class && Pointer
             ? compute(Opcode::Erase, U.pointerTo(U.Context.VoidTy), Pointer,
                       Class)
             : Pointer;
}

static Location targetSpelling(Unit &U, const Expr *E) {
  const auto *Cast = dyn_cast<ExplicitCastExpr>(E);
  if (!Cast || !Cast->getTypeInfoAsWritten())
    return {};
  TypeLoc Written =
      Cast->getTypeInfoAsWritten()->getTypeLoc().getUnqualifiedLoc();
  if (!Written.getAs<PointerTypeLoc>() && !Written.getAs<ReferenceTypeLoc>())
    return {};
  TypeLoc Class = Written.getNextTypeLoc().getUnqualifiedLoc();
  SourceRange Range = Class.getSourceRange();
  if (Range.getBegin().isMacroID() || Range.getEnd().isMacroID() ||
      Class.getType()->getAs<SubstTemplateTypeParmType>())
    return {};
  return U.Locations.locate(Range.getBegin(), Range);
}

SiteId Emitter::addSite(Site::Kind What, QualType From, QualType To,
                        const Expr *E) {
  if (!E || F.InLibrary || U.isInSystemHeader(E->getBeginLoc()))
    return {};
  if (const CXXRecordDecl *Base = From->getAsCXXRecordDecl())
    U.need(Base);
  F.Sites.push_back(
      {.What = What,
       .From = U.objectClass(From),
       .To = U.objectClass(To),
       .Loc = U.Locations.locate(E->getBeginLoc(), E->getSourceRange()),
       .TargetLoc = targetSpelling(U, E),
       .MacroLocs = U.Locations.macroSpellings(E->getSourceRange())});
  return SiteId(F.Sites.size() - 1);
}

RegId Emitter::downcast(RegId Pointer, QualType From, QualType To,
                        const Expr *Spelling, Opcode Op) {
  if (!U.objectClass(To) || (!From->isVoidType() && !U.objectClass(From))) {
    // The derived object holds a modelled base as a field, with no way back.
    static constexpr const char *Reason = "class derived from a library class";
    clobber(Pointer);
    if (SiteId Id = U.objectClass(To) && Op == Opcode::Cast
                        ? addSite(Site::Kind::Downcast, From, To, Spelling)
                        : SiteId()) {
      ClassId Base = F.Sites.back().From =
          U.classOf(From->getAsCXXRecordDecl());
      compute(Op, U.pointerTo(To), opaque(ValueType::object(Base), Reason), Id);
    }
    return derived(U.pointerTo(To), Reason, Pointer);
  }
  SiteId Id = addSite(Op == Opcode::Cast ? Site::Kind::Downcast
                                         : Site::Kind::DynamicCast,
                      From, To, Spelling);
  return compute(Op, U.pointerTo(To),
                 Pointer ? Pointer : opaque(U.pointerTo(From), Punned), Id);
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
  if (Allocates || llvm::any_of(Call->arguments(), [&](const Expr *Arg) {
        return mentionsSizeOf(Context, Arg, T);
      }))
    return RawStorage::Allocated;
  return std::nullopt;
}

/// An object comes to life in raw storage if no constructor has to run.
RegId Emitter::rawStorage(RegId Pointer, QualType To, RawStorage Held) {
  const CXXRecordDecl *Record =
      To->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (!Record->hasDefinition() || !Record->hasTrivialDefaultConstructor())
    Held = Record->hasDefinition() && Record->isTriviallyCopyable() &&
                   Held != RawStorage::Indeterminate
               ? RawStorage::CopiedBuffer
               : RawStorage::MakesNothing;
  return compute(Opcode::Cast, U.pointerTo(To), Pointer, {},
                 static_cast<int64_t>(Held));
}

RegId Emitter::pun(RegId Pointer, QualType From, QualType To) {
  if (To.isConstQualified() || (!U.hasCells(From) && !U.objectClass(From)))
    escape(Pointer, U.objectClass(From));
  else
    clobber(Pointer, U.objectClass(To) ? ClassId() : U.objectClass(From));
  return derived(U.pointerTo(To), Punned, erase(Pointer, From));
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

RegId Emitter::reinterpret(RegId Pointer, QualType From, QualType To,
                           const Expr *E, const Expr *Operand) {
  auto IsBytes = [&](QualType T) {
    return holdsBytes(T) ||
           (!T->isVoidType() && !U.objectClass(T) && !U.hasCells(T));
  };
  if (!Pointer || U.Context.hasSameUnqualifiedType(From, To) ||
      From->isFunctionType() || To->isFunctionType())
    return Pointer;
  if (std::optional<VarianceBreach> Breach = findVarianceBreach(From, To))
    if (SiteId Id = addSite(Site::Kind::Variance, From, To, E)) {
      F.Sites.back().Label = P.intern(Breach->Message + "\n" + Breach->Why);
      F.Sites.back().Origin = U.isInSystemHeader(Breach->Member)
                                  ? Location()
                                  : U.Locations.locate(Breach->Member);
      perform(Opcode::Fault, {}, Id);
    }
  if (To->isVoidType()) {
    if (!U.objectClass(From) && !IsBytes(From) && !To.isConstQualified())
      clobber(Pointer);
    return erase(Pointer, From);
  }
  if (!U.objectClass(To))
    return From->isVoidType() || (IsBytes(From) && IsBytes(To))
               ? Pointer
               : pun(Pointer, From, To);
  if (From->isVoidType()) {
    if (std::optional<RawStorage> Held = allocation(U.Context, Operand, To))
      return rawStorage(Pointer, To, *Held);
    QualType Erased = beforeErasure(Operand)->getType();
    return Erased->isPointerType() && IsBytes(Erased->getPointeeType())
               ? rawStorage(Pointer, To, RawStorage::Buffer)
               : downcast(Pointer, From, To, E);
  }
  // A detour by way of `char *` is a cast from the class before it.
  if (QualType Before =
          Operand->IgnoreParenCasts()->getType()->getPointeeType();
      IsBytes(From) && !Before.isNull() && U.objectClass(Before) &&
      baseOffset(To->getAsCXXRecordDecl(), Before->getAsCXXRecordDecl()))
    return downcast(derived(U.pointerTo(Before), Punned, Pointer), Before, To,
                    E);
  if (IsBytes(From))
    return rawStorage(Pointer, To, RawStorage::Buffer);
  if (baseOffset(From->getAsCXXRecordDecl(), To->getAsCXXRecordDecl()) == 0)
    return upcast(Pointer, From, To);
  std::optional<int64_t> Offset =
      baseOffset(To->getAsCXXRecordDecl(), From->getAsCXXRecordDecl());
  if (!Offset)
    return pun(Pointer, From, To);
  size_t Before = F.Sites.size();
  RegId Derived = downcast(Pointer, From, To, E);
  if (F.Sites.size() != Before)
    F.Sites.back().Misaligned = *Offset != 0;
  return Derived;
}

RegId Emitter::castPointer(const CastExpr *E, RegId Pointer) {
  const Expr *Operand = E->getSubExpr();
  bool IsReference = E->isGLValue();
  QualType From =
      IsReference ? Operand->getType() : Operand->getType()->getPointeeType();
  QualType To = IsReference ? E->getType() : E->getType()->getPointeeType();
  if (From.isNull() || To.isNull())
    return {};
  if (isa<ExplicitCastExpr>(E) && !F.InLibrary)
    U.LoweredCasts.insert({E->getBeginLoc(), E->getEndLoc()});
  if (E->getCastKind() == CK_BaseToDerived)
    return downcast(Pointer, From, To, E);
  if (E->getCastKind() != CK_Dynamic)
    return reinterpret(Pointer, From, To, E, Operand);
  if (To->isVoidType()) {
    escape(Pointer);
    return derived(U.pointerTo(To), "dynamic_cast to 'void *'",
                   erase(Pointer, From));
  }
  Pointer = downcast(Pointer, From, To, IsReference ? nullptr : E,
                     Opcode::DynamicCast);
  if (IsReference)
    ifThen(Pointer, [] {}, [&] { throwFromLibrary(); });
  return Pointer;
}

LValue Emitter::emitPointerCast(const CastExpr *E) {
  const Expr *Operand = E->getSubExpr();
  if (E->isGLValue())
    return LValue::at(castPointer(E, address(emit(Operand))), E->getType());
  if (!E->getType()->isPointerType() || !Operand->getType()->isPointerType())
    return emitUnsupported(E, E->getCastKind() == CK_BitCast ? "vector value"
                                                             : "bit cast");
  return LValue::value(castPointer(E, value(Operand)), E->getType());
}

LValue Emitter::emitUpcast(const CastExpr *E) {
  bool IsPointer = E->getType()->isPointerType();
  LValue Object = emitObject(E->getSubExpr(), IsPointer);
  for (const CXXBaseSpecifier *Step : E->path())
    Object = base(Object, Step->getType());
  return IsPointer ? LValue::value(address(Object), E->getType()) : Object;
}

RegId Emitter::read(const Expr *E) {
  const Expr *Bare = E->IgnoreParens();
  if (const auto *Choice = dyn_cast<ConditionalOperator>(Bare);
      Choice && Choice->isGLValue())
    return emitConditional(Choice, /*AsValue=*/true).Base;
  const auto *Name = dyn_cast<DeclRefExpr>(Bare);
  const auto *Var = Name ? dyn_cast<VarDecl>(Name->getDecl()) : nullptr;
  if (Var && Var->getType().isConstQualified() && !isa<ParmVarDecl>(Var) &&
      Var->getType()->isIntegralOrEnumerationType() &&
      Var->isUsableInConstantExpressions(U.Context))
    if (Expr::EvalResult Known; Name->EvaluateAsInt(Known, U.Context))
      return integer(Known.Val.getInt(), Var->getType()).Base;
  if (isa<CallExpr>(Bare))
    OnlyRead.insert(Bare);
  return value(E);
}

LValue Emitter::emitCast(const CastExpr *E) {
  const Expr *Operand = E->getSubExpr();
  QualType T = E->getType();
  switch (E->getCastKind()) {
  case CK_LValueToRValue:
    return LValue::value(read(Operand), T);
  case CK_NoOp: {
    LValue Same = emit(Operand);
    if (E->isGLValue() && U.representation(T) != Representation::Object &&
        T->isRecordType())
      Same.Type = Same.Type.getUnqualifiedType().withCVRQualifiers(
          T.getCVRQualifiers());
    else
      Same.Type = T;
    return Same;
  }
  case CK_ArrayToPointerDecay:
  case CK_FunctionToPointerDecay:
    return LValue::value(address(emit(Operand)), T);
  case CK_DerivedToBase:
  case CK_UncheckedDerivedToBase:
    return emitUpcast(E);
  case CK_BaseToDerived:
  case CK_Dynamic:
  case CK_BitCast:
  case CK_LValueBitCast:
  case CK_LValueToRValueBitCast:
    return emitPointerCast(E);
  case CK_NullToPointer:
  case CK_NullToMemberPointer:
  case CK_ToVoid:
    discard(Operand);
    return LValue::value(zero(U.valueType(T)), T);
  case CK_BaseToDerivedMemberPointer:
  case CK_DerivedToBaseMemberPointer:
  case CK_ReinterpretMemberPointer:
  case CK_AddressSpaceConversion:
    return LValue::value(value(Operand), T);
  case CK_IntegralCast:
  case CK_IntegralToBoolean:
  case CK_PointerToBoolean:
  case CK_MemberPointerToBoolean:
    return LValue::value(convert(value(Operand), Operand->getType(), T), T);
  case CK_PointerToIntegral: {
    RegId Pointer = value(Operand);
    escape(Pointer);
    if (Operand->getType()->isPointerType())
      Pointer = erase(Pointer, Operand->getType()->getPointeeType());
    return LValue::value(derived(U.valueType(T), RoundTrip, Pointer), T);
  }
  case CK_IntegralToPointer:
    return LValue::value(derived(U.valueType(T), RoundTrip, value(Operand)), T);
  default:
    expose(emit(Operand), /*Writable=*/false);
    return unknownResult(T, E->isGLValue(), "untracked number");
  }
}

} // namespace fjcheck::lowering
