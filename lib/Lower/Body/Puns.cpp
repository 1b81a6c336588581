//===- Puns.cpp - Union members read as each other ------------------------===//
//
// These tests only withhold warnings. No proof rests on them.
//
//===----------------------------------------------------------------------===//

#include "Lower/Body/Puns.h"
#include "Lower/Decls/Types.h"
#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclCXX.h"

using namespace clang;

namespace fjcheck::lowering {

static bool holdsOnlyNumbers(QualType T) {
  const Type *Leaf = T->getBaseElementTypeUnsafe();
  const CXXRecordDecl *Record = Leaf->getAsCXXRecordDecl();
  if (!Record)
    return Leaf->isArithmeticType() || Leaf->isEnumeralType() ||
           Leaf->isVectorType();
  return !Record->isDynamicClass() && !Record->getNumBases() &&
         llvm::all_of(Record->fields(), [](const FieldDecl *F) {
           return holdsOnlyNumbers(F->getType());
         });
}

bool isNumeric(QualType T) {
  const CXXRecordDecl *Record =
      T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  return holdsOnlyNumbers(T) &&
         (!Record || Record->isUnion() || Record->isAnonymousStructOrUnion());
}

bool isRawView(QualType T) {
  for (const auto *Alias = T->getAs<TypedefType>(); Alias;
       Alias = Alias->desugar()->getAs<TypedefType>())
    if (Alias->getDecl()->getName().ends_with("intptr_t"))
      return true;
  return T->isArrayType() && holdsBytes(T);
}

/// The field that a C structure starts with.
static const FieldDecl *firstField(QualType T) {
  const CXXRecordDecl *Record = T->getAsCXXRecordDecl();
  return Record && Record->hasDefinition() && Record->isStandardLayout() &&
                 !Record->field_empty()
             ? *Record->field_begin()
             : nullptr;
}

/// Whether an \p Inner is what an \p Outer starts with, or is a base of it.
static bool isHeaderOf(QualType Inner, QualType Outer) {
  const CXXRecordDecl *Head = Inner->getAsCXXRecordDecl();
  const CXXRecordDecl *Whole = Outer->getAsCXXRecordDecl();
  if (!Head || !Whole)
    return false;
  const FieldDecl *First = firstField(Outer);
  return !Whole->hasDefinition() || declaresSameEntity(Head, Whole) ||
         Whole->isDerivedFrom(Head) ||
         (First && isHeaderOf(Inner, First->getType()));
}

/// Whether \p A, or what it starts with, has the name and type of \p B.
static bool startsLike(const FieldDecl *A, const FieldDecl *B) {
  return A && B &&
         ((A->getIdentifier() == B->getIdentifier() &&
           A->getASTContext().hasSameUnqualifiedType(A->getType(),
                                                     B->getType())) ||
          startsLike(firstField(A->getType()), B));
}

static bool shareHeader(QualType A, QualType B) {
  return isHeaderOf(A, B) || startsLike(firstField(A), firstField(B));
}

static bool maySeeThrough(const FieldDecl *Viewer, const FieldDecl *Viewed) {
  QualType A = Viewer->getType(), B = Viewed->getType();
  ASTContext &Context = Viewer->getASTContext();
  if (isRawView(A) || shareHeader(A, B) || startsLike(Viewed, Viewer))
    return true;
  if (isNumeric(A))
    return isNumeric(B) || (holdsOnlyNumbers(B) &&
                            (A->isArrayType() ||
                             Context.getTypeSize(A) == Context.getTypeSize(B)));
  if (!A->isPointerType() || B->isRecordType())
    return false;
  return A->isVoidPointerType() ||
         (B->isPointerType() &&
          (A->getPointeeCXXRecordDecl()
               ? shareHeader(A->getPointeeType(), B->getPointeeType())
               : !B->getPointeeCXXRecordDecl()));
}

bool mayBePun(const FieldDecl *A, const FieldDecl *B) {
  return maySeeThrough(A, B) || maySeeThrough(B, A);
}

} // namespace fjcheck::lowering
