//===- Comparisons.cpp - Comparisons of stale pointers --------------------===//

#include "Lower/Body/Comparisons.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/Models/Expansion.h"
#include "Lower/Library/Models/Variants.h"

using namespace clang;

namespace fjcheck::lowering {

/// All pointers count as one type, since their qualifiers may differ.
static QualType addressedType(Unit &U, QualType T) {
  T = U.Context.getBaseElementType(T).getCanonicalType().getUnqualifiedType();
  return T->isPointerType() ? U.Context.VoidPtrTy : T;
}

void noteMovable(Unit &U, QualType Element) {
  QualType T = addressedType(U, Element);
  if (T->isReferenceType() || !U.Movable.insert(T.getTypePtr()).second)
    return;
  modelField(U, modelClass(U, "address", T), "moves", {});
  noteMovable(U, U.Context.VoidTy);
  const CXXRecordDecl *Record = T->getAsCXXRecordDecl();
  if (LibraryType Type = libraryType(U, Record); Type.Is == Model::Optional) {
    noteMovable(U, Type.Element);
  } else if (Type.Is == Model::Variant) {
    for (QualType Alternative : alternativeTypes(Type))
      noteMovable(U, Alternative);
  } else if (!Type && Record && Record->hasDefinition()) {
    for (const CXXBaseSpecifier &Base : Record->bases())
      noteMovable(U, Base.getType());
    for (const FieldDecl *Member : Record->fields())
      noteMovable(U, Member->getType());
  }
}

static const VarDecl *namedVariable(const Expr *E) {
  const auto *Name = dyn_cast<DeclRefExpr>(E->IgnoreParenCasts());
  return Name ? dyn_cast<VarDecl>(Name->getDecl()) : nullptr;
}

/// The glvalue that the pointer \p E is written as an address in, if any.
static const Expr *addressedObject(const Expr *E) {
  E = E->IgnoreParenCasts();
  if (const auto *Sum = dyn_cast<BinaryOperator>(E); Sum && Sum->isAdditiveOp())
    return addressedObject(Sum->getLHS());
  if (const auto *Address = dyn_cast<UnaryOperator>(E);
      Address && Address->getOpcode() == UO_AddrOf)
    E = Address->getSubExpr()->IgnoreParenImpCasts();
  else if (!E->getType()->isArrayType())
    return nullptr;
  if (const auto *Item = dyn_cast<ArraySubscriptExpr>(E))
    return addressedObject(Item->getBase());
  while (isa<MemberExpr>(E) && !cast<MemberExpr>(E)->isArrow() &&
         !cast<MemberExpr>(E)->getMemberDecl()->getType()->isReferenceType())
    E = cast<MemberExpr>(E)->getBase()->IgnoreParenImpCasts();
  return E;
}

/// Whether \p E differs from any element's address, old or new.
static bool isOutsideContainers(ASTContext &Context, const Expr *E) {
  const Expr *Object = addressedObject(E);
  const VarDecl *Var = Object ? namedVariable(Object) : nullptr;
  return E->IgnoreParenCasts()->isNullPointerConstant(
             Context, Expr::NPC_ValueDependentIsNotNull) ||
         isa_and_nonnull<clang::StringLiteral>(Object) ||
         (Var && !Var->getType()->isReferenceType());
}

/// Whether \p E led to an object when its function was entered.
static bool isPassedObject(const Expr *E) {
  const Expr *Object = addressedObject(E);
  return Object ? isa_and_nonnull<ParmVarDecl>(namedVariable(Object))
                : isa<CXXThisExpr>(E->IgnoreParenCasts());
}

bool mayCompareStale(const Emitter &Out, const BinaryOperator *E) {
  std::array<const Expr *, 2> Operands{E->getLHS(), E->getRHS()};
  // The ends of a loop over a range, and of an algorithm's, must be valid.
  auto IsEndOfRange = [&](const Expr *Operand) {
    const VarDecl *Var = namedVariable(Operand);
    return Var && Var->getType()->isPointerType() &&
           (Var->isImplicit() || isStandard(Var));
  };
  return E->getLHS()->getType()->isPointerType() &&
         llvm::none_of(Operands,
                       [&](const Expr *Operand) {
                         return isOutsideContainers(Out.U.Context, Operand);
                       }) &&
         !llvm::all_of(Operands, isPassedObject) &&
         !llvm::all_of(Operands, IsEndOfRange);
}

void markComparison(Emitter &Out, RegId Result, QualType Operand) {
  if (!Operand->isPointerType() || Operand->isFunctionPointerType())
    return;
  ClassId Addresses = modelClass(
      Out.U, "address", addressedType(Out.U, Operand->getPointeeType()));
  if (Instr &Last = Out.F.Blocks[Out.currentBlock().Index].Instrs.back();
      Last.Dest == Result && Last.Op == Opcode::Binary)
    Last.Ref = Addresses.Index;
}

} // namespace fjcheck::lowering
