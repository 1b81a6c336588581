//===- UnionUse.cpp - What code does with a union's member ----------------===//

#include "Lower/Body/UnionUse.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Library/Models/Library.h"

using namespace clang;

namespace fjcheck::lowering {

static bool callsStandard(const Stmt *S,
                          std::initializer_list<StringRef> Names) {
  const auto *Call = dyn_cast_or_null<CallExpr>(S);
  const FunctionDecl *Callee = Call ? Call->getDirectCallee() : nullptr;
  return llvm::is_contained(Names, nameOf(Callee)) && isStandard(Callee);
}

/// The glvalue that is \p Part, or a part of it, and is written around it.
static const Expr *widened(Emitter &Out, const Expr *Part) {
  const auto *Parent = dyn_cast_or_null<Expr>(Out.parentOf(Part));
  if (!Parent)
    return nullptr;
  if (const auto *Member = dyn_cast<MemberExpr>(Parent))
    return isa<FieldDecl>(Member->getMemberDecl()) ? Member : nullptr;
  const auto *Cast = dyn_cast<CastExpr>(Parent);
  if (Cast && Cast->getCastKind() == CK_ArrayToPointerDecay) {
    const auto *User = dyn_cast_or_null<Expr>(Out.parentOf(Cast));
    const auto *Unary = dyn_cast_or_null<UnaryOperator>(User);
    const auto *Member = dyn_cast_or_null<MemberExpr>(User);
    return isa_and_nonnull<ArraySubscriptExpr>(User) ||
                   (Unary && Unary->getOpcode() == UO_Deref) ||
                   (Member && isa<FieldDecl>(Member->getMemberDecl()))
               ? User
               : nullptr;
  }
  bool IsSame = Cast ? llvm::is_contained({CK_NoOp, CK_DerivedToBase,
                                           CK_UncheckedDerivedToBase},
                                          Cast->getCastKind())
                     : isa<ParenExpr, ConditionalOperator>(Parent);
  return IsSame && Parent->isGLValue() ? Parent : nullptr;
}

/// Whether \p Wider may be another place, or may look at a union on the way.
static bool isRoundabout(const Expr *Wider) {
  const auto *Subscript = dyn_cast<ArraySubscriptExpr>(Wider);
  if (!Subscript)
    return isa<ConditionalOperator>(Wider);
  return !walk(Subscript->getIdx(), [](const Stmt *S) {
    const auto *Access = dyn_cast<MemberExpr>(S);
    const auto *Field =
        Access ? dyn_cast<FieldDecl>(Access->getMemberDecl()) : nullptr;
    return !isa<CallExpr, CXXConstructExpr>(S) &&
           !(Field && Field->getParent()->isUnion());
  });
}

static UnionUse useOfAddress(Emitter &Out, const Expr *Address) {
  ASTContext &Context = Out.U.Context;
  QualType Own =
      Context.getBaseElementType(Address->getType()->getPointeeType());
  auto Builds = [&](const Expr *By) -> UnionUse {
    QualType Built =
        Context.getBaseElementType(By->getType()->getPointeeType());
    if (Context.hasSameUnqualifiedType(Own, Built))
      return {UnionUse::Construct, By};
    return {UnionUse::Lend};
  };
  const Stmt *User = Out.parentOf(Address);
  while (isa_and_nonnull<CastExpr, ParenExpr>(User) &&
         cast<Expr>(User)->getType()->isPointerType())
    User = Out.parentOf(Address = cast<Expr>(User));
  const auto *New = dyn_cast_or_null<CXXNewExpr>(User);
  if ((New && New->getNumPlacementArgs() == 1 &&
       New->getPlacementArg(0) == Address) ||
      (callsStandard(User, {"construct_at"}) &&
       cast<CallExpr>(User)->getArg(0) == Address))
    return Builds(cast<Expr>(User));
  if (callsStandard(User, {"destroy_at"}))
    return {UnionUse::Read};
  return {Address->getType()->getPointeeType().isConstQualified()
              ? UnionUse::None
              : UnionUse::Lend};
}

/// The member function that \p User calls on \p Object, if it does.
static const CXXMethodDecl *methodCalledOn(const Expr *Object,
                                           const Stmt *User) {
  if (const auto *Member = dyn_cast_or_null<MemberExpr>(User))
    return dyn_cast<CXXMethodDecl>(Member->getMemberDecl());
  const auto *Call = dyn_cast_or_null<CXXOperatorCallExpr>(User);
  return Call && Call->getArg(0) == Object
             ? dyn_cast_or_null<CXXMethodDecl>(Call->getDirectCallee())
             : nullptr;
}

/// A function of one statement that names a reference once does with the
/// argument just what that statement does.
static UnionUse useAsArgument(Emitter &Out, const Expr *E,
                              const CallExpr *Call) {
  const FunctionDecl *Callee = Call->getDirectCallee();
  Callee = Callee && !isa<CXXOperatorCallExpr>(Call) ? Callee->getDefinition()
                                                     : nullptr;
  const auto *Body =
      Callee ? dyn_cast_or_null<CompoundStmt>(Callee->getBody()) : nullptr;
  auto Index = static_cast<unsigned>(llvm::find(Call->arguments(), E) -
                                     Call->arg_begin());
  if (!Body || Body->size() != 1 || !isa<Expr>(Body->body_front()) ||
      (isa<CXXMethodDecl>(Callee) &&
       cast<CXXMethodDecl>(Callee)->isVirtual()) ||
      Index >= Callee->getNumParams())
    return {UnionUse::Bind};
  SmallVector<const Expr *, 1> Names;
  walk(Body, [&](const Stmt *S) {
    if (const auto *Name = dyn_cast<DeclRefExpr>(S);
        Name && Name->getDecl() == Callee->getParamDecl(Index))
      Names.push_back(Name);
    return true;
  });
  Out.findParents(Body);
  const Expr *Statement = cast<Expr>(Body->body_front())->IgnoreImplicit();
  UnionUse Use = Names.size() == 1
                     ? useOf(Out, Names.front(), /*FollowsCalls=*/false)
                     : UnionUse{UnionUse::Bind};
  const auto *Full = dyn_cast<ExprWithCleanups>(Body->body_front());
  if (Use.activates() && Use.By == Statement &&
      !(Full && Full->cleanupsHaveSideEffects()))
    return {UnionUse::Construct, Call};
  const auto *Request = dyn_cast<CallExpr>(Statement);
  bool Destroys =
      Request &&
      (isa_and_nonnull<CXXDestructorDecl>(Request->getDirectCallee()) ||
       isa<CXXPseudoDestructorExpr>(Request->getCallee()));
  return {Use.Is == UnionUse::Read && Destroys ? UnionUse::Read
                                               : UnionUse::Bind};
}

/// How \p E is used, which nothing around it widens.
static UnionUse useOfWidest(Emitter &Out, const Expr *E, bool IsPlainData,
                            bool FollowsCalls) {
  const Stmt *User = Out.parentOf(E);

  if (const auto *Cast = dyn_cast_or_null<CastExpr>(User)) {
    if (Cast->getCastKind() == CK_LValueToRValue)
      return {UnionUse::Read};
    if (Cast->getCastKind() == CK_ToVoid)
      return {UnionUse::None};
    if (Cast->getCastKind() == CK_ArrayToPointerDecay)
      return useOfAddress(Out, Cast);
  }
  if (const auto *Unary = dyn_cast_or_null<UnaryOperator>(User))
    return Unary->getOpcode() == UO_AddrOf ? useOfAddress(Out, Unary)
                                           : UnionUse{UnionUse::Read};
  if (callsStandard(User, {"addressof"}))
    return useOfAddress(Out, cast<Expr>(User));

  const CXXMethodDecl *Method = methodCalledOn(E, User);
  const auto *Binary = dyn_cast_or_null<BinaryOperator>(User);
  if (Binary ? Binary->getOpcode() == BO_Assign && Binary->getLHS() == E
             : Method && Method->isTrivial() &&
                   Method->getOverloadedOperator() == OO_Equal)
    return {IsPlainData ? UnionUse::Write : UnionUse::Read, cast<Expr>(User)};
  bool NeedsObject =
      E->getType().isConstQualified() || E->isXValue() ||
      callsStandard(User, {"move", "as_const"}) ||
      isa_and_nonnull<CompoundAssignOperator, CXXPseudoDestructorExpr>(User) ||
      isa_and_nonnull<CXXDestructorDecl>(Method) ||
      (!IsPlainData && (Method || isa_and_nonnull<ReturnStmt>(User)));
  if (NeedsObject)
    return {UnionUse::Read};
  const auto *Call = FollowsCalls ? dyn_cast_or_null<CallExpr>(User) : nullptr;
  return Call ? useAsArgument(Out, E, Call) : UnionUse{UnionUse::Bind};
}

UnionUse useOf(Emitter &Out, const Expr *E, bool FollowsCalls) {
  // Plain data comes to life when it is written; an object needs a constructor.
  bool IsPlainData = E->getType().isTriviallyCopyableType(Out.U.Context);
  bool IsDirect = true;
  while (const Expr *Wider = widened(Out, E)) {
    IsDirect &= !isRoundabout(Wider);
    E = Wider;
  }
  UnionUse Use = useOfWidest(Out, E, IsPlainData, FollowsCalls);
  // A call of `operator=` by its name evaluates the value last.
  return Use.activates() && (!IsDirect || isa<MemberExpr>(Use.By))
             ? UnionUse{UnionUse::Bind}
             : Use;
}

bool isKept(Emitter &Out, const Expr *Result) {
  const Stmt *User = Out.parentOf(Result);
  while (isa_and_nonnull<FullExpr, ParenExpr>(User))
    User = Out.parentOf(User);
  if (const auto *Cast = dyn_cast_or_null<CastExpr>(User))
    return Cast->getCastKind() != CK_ToVoid &&
           Cast->getCastKind() != CK_LValueToRValue;
  if (const auto *Comma = dyn_cast_or_null<BinaryOperator>(User);
      Comma && Comma->isCommaOp())
    return Comma->getLHS()->IgnoreParens() != Result && isKept(Out, Comma);
  return !Result->getType()->isVoidType() &&
         isa_and_nonnull<Expr, ReturnStmt, DeclStmt>(User);
}

} // namespace fjcheck::lowering
