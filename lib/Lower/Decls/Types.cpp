//===- Types.cpp - How Core holds each C++ type ---------------------------===//

#include "Lower/Decls/Types.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Decls/Classes.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/ElementLayout.h"
#include "Lower/Library/Models/Models.h"

using namespace clang;

namespace fjcheck::lowering {

std::optional<TypeModel> modelOf(Unit &U, const CXXRecordDecl *Record) {
  Record = Record->getCanonicalDecl();
  if (auto It = U.Models.find(Record); It != U.Models.end())
    return It->second;
  std::optional<TypeModel> Model = modelType(U, Record);
  return U.Models[Record] = Model;
}

/// These questions are asked of nearly every expression.
template <typename Map, typename Fn>
static auto remembered(Map &Answers, QualType T, Fn Find) {
  const Type *Canonical = T.getCanonicalType().getTypePtr();
  if (auto It = Answers.find(Canonical); It != Answers.end())
    return It->second;
  auto Answer = Find();
  return Answers[Canonical] = Answer;
}

static Representation findRepresentation(Unit &U, QualType T) {
  const Type *Canonical = T.getCanonicalType().getTypePtr();
  if (Canonical->isPointerType() || Canonical->isReferenceType() ||
      Canonical->isMemberPointerType() || Canonical->isNullPtrType())
    return Representation::Scalar;
  if (Canonical->isIntegralOrEnumerationType())
    return U.Context.getIntWidth(T) <= 64 ? Representation::Scalar
                                          : Representation::Untracked;
  if (Canonical->isArrayType())
    return Representation::Array;
  const CXXRecordDecl *Record = Canonical->getAsCXXRecordDecl();
  if (!Record)
    return Representation::Untracked;
  std::optional<TypeModel> Model = modelOf(U, Record);
  return Model ? Model->As : Representation::Object;
}

Representation representationOf(Unit &U, QualType T) {
  return remembered(U.Representations, T,
                    [&] { return findRepresentation(U, T); });
}

static ValueType findValueType(Unit &U, QualType T) {
  Representation As = representationOf(U, T);
  if (As != Representation::Scalar)
    return As == Representation::Untracked ? ValueType()
                                           : pointerTo(U, T, /*NonNull=*/true);
  if (T->isIntegralOrEnumerationType())
    return ValueType::integer(U.Context.getIntWidth(T),
                              T->isSignedIntegerOrEnumerationType());
  if (T->isPointerType() || T->isReferenceType())
    return pointerTo(U, T->getPointeeType(), T->isReferenceType());
  const CXXRecordDecl *Record = T->getAsCXXRecordDecl();
  return Record ? modelOf(U, Record)->Type : ValueType::pointer();
}

ValueType valueTypeOf(Unit &U, QualType T) {
  return remembered(U.ValueTypes, T, [&] { return findValueType(U, T); });
}

ValueType pointerTo(Unit &U, QualType Pointee, bool NonNull) {
  ClassId Class = objectClass(U, Pointee);
  return {.Kind = Class ? Sort::Object : Sort::Pointer,
          .NonNull = NonNull,
          .Class = Class,
          .To = Pointee->isVoidType() ? fjcheck::Pointee::Void
                : holdsBytes(Pointee) ? fjcheck::Pointee::Bytes
                                      : fjcheck::Pointee::Other};
}

ClassId objectClass(Unit &U, QualType T) {
  const CXXRecordDecl *Record =
      T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  return Record && !modelOf(U, Record) ? classOf(U, Record) : ClassId();
}

std::vector<ClassId> classesBehind(Unit &U, QualType T) {
  std::vector<ClassId> Found;
  if (U.IsLazy)
    return Found;
  for (SmallVector<QualType> Work{T}; !Work.empty();) {
    QualType Next = U.Context.getBaseElementType(Work.pop_back_val());
    LibraryType Type = libraryType(U, Next->getAsCXXRecordDecl());
    if (Next->isPointerType() || Next->isReferenceType()) {
      Work.push_back(Next->getPointeeType());
    } else if (Type.hasNodes() || Type.Is == Model::NodeCursor) {
      if (QualType Item = memberType(Next, "value_type"); !Item.isNull()) {
        Found.push_back(modelClass(U, "node", Item));
        Work.push_back(Item);
      }
    } else if (Type && !Type.Element.isNull()) {
      if (ElementLayout Layout(U, Type.Element); Layout.isBoxed())
        Found.push_back(Layout.objectClass());
      Work.push_back(Type.Element);
    } else if (ClassId Class = objectClass(U, Next)) {
      Found.push_back(Class);
    }
  }
  llvm::erase(Found, valueTypeOf(U, T).Class);
  return Found;
}

std::optional<int64_t> flatSize(const Unit &U, QualType T) {
  if (const ConstantArrayType *Array = U.Context.getAsConstantArrayType(T))
    return static_cast<int64_t>(U.Context.getConstantArrayElementCount(Array));
  return T->isArrayType() ? std::nullopt : std::optional<int64_t>(1);
}

bool hasCells(Unit &U, QualType T) {
  T = U.Context.getBaseElementType(T);
  if (Representation As = representationOf(U, T); As != Representation::Object)
    return As != Representation::Untracked;
  const CXXRecordDecl *Record = T->getAsCXXRecordDecl()->getDefinition();
  if (!Record)
    return true;
  if (auto It = U.HasCells.find(Record); It != U.HasCells.end())
    return It->second;
  if (libraryType(U, Record).Is == Model::Variant)
    return true;
  bool Found = !isSealedLibraryClass(U, Record) &&
               (llvm::any_of(Record->fields(),
                             [&](const FieldDecl *F) {
                               return hasCells(U, F->getType());
                             }) ||
                llvm::any_of(Record->bases(), [&](const CXXBaseSpecifier &B) {
                  return hasCells(U, B.getType());
                }));
  return U.HasCells[Record] = Found;
}

int64_t limitOf(QualType T) {
  const auto *Enum = dyn_cast_or_null<EnumDecl>(T->getAsTagDecl());
  constexpr unsigned MaxBits = 8;
  if (!Enum || !Enum->isCompleteDefinition() || Enum->isFixed() ||
      Enum->getNumNegativeBits() || Enum->getNumPositiveBits() > MaxBits)
    return 0;
  return (int64_t{1} << Enum->getNumPositiveBits()) - 1;
}

QualType boxedElement(Unit &U, QualType T) {
  const ArrayType *Array = U.Context.getAsArrayType(T);
  return Array && representationOf(U, Array->getElementType()) ==
                      Representation::Container
             ? Array->getElementType().getUnqualifiedType()
             : QualType();
}

Field fieldHolding(Unit &U, QualType T) {
  Field F;
  Representation As = representationOf(U, T);
  F.Const = As == Representation::Scalar &&
            (T.isConstQualified() || T->isReferenceType());
  if (As == Representation::Container) {
    F.Holds = Field::Shape::Array;
    F.Type = modelOf(U, T->getAsCXXRecordDecl())->Type;
    return F;
  }
  if (As > Representation::Scalar)
    F.Holds = As == Representation::Array ? Field::Shape::Array
                                          : Field::Shape::Object;
  QualType Boxed = boxedElement(U, T);
  F.Type = Boxed.isNull() ? valueTypeOf(U, U.Context.getBaseElementType(T))
                          : ElementLayout(U, Boxed).heldType();
  return F;
}

bool isAggregate(Unit &U, QualType T) {
  return representationOf(U, T) > Representation::Scalar;
}

bool holdsBytes(QualType T) {
  const Type *Element = T->getBaseElementTypeUnsafe();
  return Element->isCharType() || Element->isStdByteType();
}

} // namespace fjcheck::lowering
