//===- Casts.cpp - Conversions --------------------------------------------===//

#include "Lower/Emitter.h"
#include "Lower/Variance.h"
#include "clang/AST/Attr.h"
#include "clang/AST/CXXInheritance.h"
#include "clang/AST/RecordLayout.h"
#include "clang/AST/TypeLoc.h"

using namespace clang;

namespace fjcheck::lowering {

static constexpr const char *Punned = "reinterpreted pointer";

RegId Emitter::convert(RegId Value, QualType From, QualType To) {
  ValueType Source = U.valueType(From);
  ValueType Target = U.valueType(To);
  if (!Value || Target.Kind == Sort::None)
    return opaque(Target, "untracked number");
  if (To->isBooleanType() && !From->isBooleanType())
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
             ? compute(Opcode::Erase, ValueType::pointer(), Pointer, Class)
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
    return opaque(U.pointerTo(To), Reason);
  }
  SiteId Id = addSite(Op == Opcode::Cast ? Site::Kind::Downcast
                                         : Site::Kind::DynamicCast,
                      From, To, Spelling);
  return compute(Op, U.pointerTo(To),
                 Pointer ? Pointer : opaque(U.pointerTo(From), Punned), Id);
}

static bool isAllocation(const Expr *E) {
  const auto *Call =
      dyn_cast<CallExpr>(beforeErasure(E)->IgnoreParenImpCasts());
  if (!Call)
    return false;
  const FunctionDecl *Callee = Call->getDirectCallee();
  if (Callee &&
      (Callee->hasAttr<RestrictAttr>() || Callee->hasAttr<AllocSizeAttr>() ||
       Callee->getOverloadedOperator() == OO_New ||
       Callee->getOverloadedOperator() == OO_Array_New ||
       llvm::is_contained({Builtin::BImalloc, Builtin::BIcalloc,
                           Builtin::BIrealloc, Builtin::BIalloca,
                           Builtin::BI__builtin_alloca},
                          Callee->getBuiltinID())))
    return true;
  return llvm::any_of(Call->arguments(), [](const Expr *Arg) {
    return !walk(
        Arg, [](const Stmt *S) { return !isa<UnaryExprOrTypeTraitExpr>(S); });
  });
}

RegId Emitter::rawStorage(RegId Pointer, QualType To) {
  const CXXRecordDecl *Record =
      To->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  bool MakesObjects =
      Record->hasDefinition() && Record->hasTrivialDefaultConstructor();
  return compute(Opcode::Cast, U.pointerTo(To), Pointer, {}, MakesObjects);
}

RegId Emitter::pun(RegId Pointer, QualType From, QualType To) {
  if (To.isConstQualified() || !U.hasCells(From))
    escape(Pointer);
  else
    clobber(Pointer, U.objectClass(To) ? ClassId() : U.objectClass(From));
  return opaque(U.pointerTo(To), Punned);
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
                           const CastExpr *E) {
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
  if (From->isVoidType())
    return isAllocation(E->getSubExpr()) ||
                   (beforeErasure(E->getSubExpr())
                        ->getType()
                        ->isPointerType() &&
                    IsBytes(beforeErasure(E->getSubExpr())
                                ->getType()
                                ->getPointeeType()))
               ? rawStorage(Pointer, To)
               : downcast(Pointer, From, To, E);
  if (IsBytes(From))
    return rawStorage(Pointer, To);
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

LValue Emitter::emitPointerCast(const CastExpr *E) {
  const Expr *Operand = E->getSubExpr();
  bool IsReference = E->isGLValue();
  if (!IsReference &&
      (!E->getType()->isPointerType() || !Operand->getType()->isPointerType()))
    return emitUnsupported(E, "vector value");
  QualType From =
      IsReference ? Operand->getType() : Operand->getType()->getPointeeType();
  QualType To = IsReference ? E->getType() : E->getType()->getPointeeType();
  RegId Pointer = IsReference ? address(emit(Operand)) : value(Operand);
  if (E->getCastKind() == CK_BaseToDerived) {
    Pointer = downcast(Pointer, From, To, E);
  } else if (E->getCastKind() != CK_Dynamic) {
    Pointer = reinterpret(Pointer, From, To, E);
  } else if (To->isVoidType()) {
    escape(Pointer);
    Pointer = opaque(ValueType::pointer(), "dynamic_cast to 'void *'");
  } else {
    Pointer = downcast(Pointer, From, To, IsReference ? nullptr : E,
                       Opcode::DynamicCast);
    if (IsReference)
      ifThen(Pointer, [] {}, [&] { throwFromLibrary(); });
  }
  return IsReference ? LValue::at(Pointer, To)
                     : LValue::value(Pointer, E->getType());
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

/// Its operand shows which objects a store through the result may reach.
static RegId roundTrip(Emitter &Out, RegId From, QualType To) {
  return Out.compute(Opcode::Opaque, Out.U.valueType(To), From,
                     Out.P.intern("integer round trip"));
}

LValue Emitter::emitCast(const CastExpr *E) {
  const Expr *Operand = E->getSubExpr();
  QualType T = E->getType();
  switch (E->getCastKind()) {
  case CK_LValueToRValue:
    return LValue::value(read(Operand), T);
  case CK_NoOp: {
    LValue Same = emit(Operand);
    QualType From = E->isGLValue() ? Same.Type : Same.Type->getPointeeType();
    QualType To = E->isGLValue() ? T : T->getPointeeType();
    // Its address was taken on the promise that nothing is written through it.
    if (isa<ExplicitCastExpr>(E) && !F.InLibrary && !From.isNull() &&
        !To.isNull() && From.isConstQualified() && !To.isConstQualified() &&
        !To->isAnyCharacterType() && !U.objectClass(To) && U.hasCells(To))
      perform(Opcode::Clobber,
              E->isGLValue() ? address(pinned(Same)) : load(Same))
          .Imm = 1;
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
    return LValue::value(roundTrip(*this, Pointer, T), T);
  }
  case CK_IntegralToPointer:
    return LValue::value(roundTrip(*this, value(Operand), T), T);
  default:
    expose(emit(Operand), /*Writable=*/false);
    return unknownResult(T, E->isGLValue(),
                         E->getCastKind() == CK_LValueToRValueBitCast
                             ? "bit cast"
                             : "untracked number");
  }
}

} // namespace fjcheck::lowering
