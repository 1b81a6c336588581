//===- Variants.cpp - The layout of a variant -----------------------------===//

#include "Lower/Library/Models/Variants.h"
#include "Lower/Body/Alternatives.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Body/Sites.h"
#include "Lower/Decls/Classes.h"
#include "Lower/Decls/Names.h"
#include "Lower/Decls/Synthesis.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/Models/UserCode.h"

using namespace clang;

namespace fjcheck::lowering {

SmallVector<QualType> alternativeTypes(const LibraryType &Variant) {
  SmallVector<QualType> Types;
  for (const TemplateArgument &Arg :
       Variant.Instance->getTemplateArgs()[0].pack_elements())
    Types.push_back(Arg.getAsType());
  return Types;
}

bool isSafeToPutIn(Unit &U, const LibraryType &Variant, QualType T) {
  constexpr int64_t LargestTemporary = 256;
  if (isLibcxx(Variant.Instance) || T.isConstQualified() ||
      T->isIncompleteType())
    return false;
  LibraryType Type = libraryType(U, T);
  if (T.isTriviallyCopyableType(U.Context))
    return U.Context.getTypeSizeInChars(T).getQuantity() <= LargestTemporary;
  return (Type.isSmartPointer() ||
          llvm::is_contained(
              {Model::String, Model::Vector, Model::Function, Model::Any},
              Type.Is)) &&
         !hasOwnAllocator(U, Type);
}

/// Whether an exception can leave a \p Variant with no alternative.
static bool mayBeValueless(Unit &U, const LibraryType &Variant) {
  return llvm::any_of(alternativeTypes(Variant), [&](QualType T) {
    const CXXRecordDecl *Record = T->getAsCXXRecordDecl();
    // The temporary is put in by an assignment of the whole variant.
    return !isSafeToPutIn(U, Variant, T) ||
           (Record && !libraryType(U, Record) &&
            (T->getAs<RecordType>()->hasConstFields() ||
             llvm::any_of(Record->fields(),
                          [](const FieldDecl *F) {
                            return F->getType()->isReferenceType();
                          }) ||
             llvm::any_of(Record->methods(), [](const CXXMethodDecl *M) {
               return M->isDeleted() &&
                      !(isa<CXXConstructorDecl>(M) && M->param_empty());
             })));
  });
}

const AlternativeSet &alternativesOfVariant(Unit &U,
                                            const LibraryType &Variant) {
  AlternativeSet &Set = U.Alternatives[Variant.Instance->getCanonicalDecl()];
  if (Set.Base)
    return Set;
  QualType Self = typeOf(Variant.Instance);
  ClassId Class = classOf(U, Variant.Instance);
  Set.Base = markerBase(U, spellingOf(U, Self), Self);
  U.P[Set.Base].QualifiedName =
      U.P.intern("alternative of " + U.P.str(U.P[Class].QualifiedName).str());
  Set.Held =
      modelField(U, Class, "alternative",
                 {.Type = ValueType::object(Set.Base, /*NonNull=*/true)});
  SmallVector<QualType> Types = alternativeTypes(Variant);
  for (auto [Index, T] : llvm::enumerate(Types)) {
    std::string Number = std::to_string(Index);
    Set.Markers.push_back(markerClass(
        U, Set.Base, Number,
        spellingOf(U, T) + (llvm::count(Types, T) > 1 ? " #" + Number : "")));
    Field Value = fieldHolding(U, T);
    Value.Behind = classesBehind(U, T);
    Set.Values.push_back(modelField(U, Class, "_" + Number, Value));
  }
  if (mayBeValueless(U, Variant))
    Set.Nothing = markerClass(U, Set.Base, "valueless", "valueless");
  return Set;
}

QualType variantIn(Unit &U, QualType T) {
  const CXXRecordDecl *Record = T.getNonReferenceType()->getAsCXXRecordDecl();
  if (libraryType(U, Record).Is == Model::Variant)
    return typeOf(Record);
  if (Record && Record->hasDefinition())
    for (const CXXBaseSpecifier &Base : Record->bases())
      if (QualType Found = variantIn(U, Base.getType()); !Found.isNull())
        return Found;
  return {};
}

static LValue pinnedVariant(Emitter &Out, const LValue &Object) {
  LValue Base = baseOf(Out, Object, variantIn(Out.U, Object.Type));
  return LValue::at(addressOf(Out, Base), Base.Type);
}

Variant::Variant(Emitter &Out, const LValue &Whole)
    : Out(Out), Object(pinnedVariant(Out, Whole)),
      Type(libraryType(Out.U, Object.Type)), Types(alternativeTypes(Type)),
      Set(alternativesOfVariant(Out.U, Type)) {}

RegId Variant::held() {
  return Out.compute(Opcode::LoadField, Out.P[Set.Held].Type, Object.Base,
                     Set.Held);
}

void Variant::hold(RegId Marker) {
  Out.perform(Opcode::StoreField, {Object.Base, Marker}, Set.Held);
}

LValue Variant::at(size_t Index) {
  return fieldAt(
      Out, Object.Base, Set.Values[Index],
      Types[Index].withCVRQualifiers(Object.Type.getCVRQualifiers()));
}

LValue Variant::fresh(size_t Index) {
  return fieldAt(Out, Object.Base, Set.Values[Index],
                 Types[Index].getUnqualifiedType());
}

LValue Variant::storage(size_t Index) {
  LValue Member = fresh(Index);
  QualType T = Member.Type;
  ClassId Class = objectClass(Out.U, T);
  return Class ? LValue::at(Out.compute(Opcode::Place,
                                        ValueType::object(Class, true),
                                        addressOf(Out, Member), Class),
                            T)
               : Member;
}

void Variant::dispatch(RegId Marker, llvm::function_ref<void(size_t)> Case,
                       Action Rest,
                       llvm::function_ref<bool(QualType)> Matters) {
  BlockId Done = Out.newBlock();
  for (size_t Index = 0; Index != Types.size(); ++Index)
    if (!Matters || Matters(Types[Index]))
      Out.ifThen(testMarker(Out, Marker, Set.Markers[Index]), [&] {
        Case(Index);
        Out.jump(Done);
      });
  if (Rest)
    Out.conditionally(Rest);
  Out.enter(Done);
}

void callForVariant(Emitter &Out, StringRef Name, ArrayRef<LValue> Operands,
                    bool NoThrow, BodyWriter Write) {
  QualType T = Operands.front().Type.getUnqualifiedType();
  Function New;
  New.Name = Out.P.intern(Name);
  New.Link = linkageOf(T);
  New.InSystemHeader = New.Implicit = true;
  New.NoThrow = NoThrow;

  New.Params.assign(Operands.size(), {{}, valueTypeOf(Out.U, T)});
  SmallVector<RegId, 2> Args;
  for (const LValue &Operand : Operands)
    Args.push_back(addressOf(Out, Operand));
  Out.perform(Opcode::Call, Args,
              synthesizeFunction(Out.U,
                                 "fjcheck." + Name + "." + mangle(Out.U, T),
                                 New, std::move(Write)));
}

void defaultVariant(Emitter &Out, const LValue &Dest) {
  Variant New(Out, Dest);
  valueInitialize(Out, New.fresh(0));
  New.hold(newMarker(Out, New.Set.Markers[0]));
}

void copyVariant(Emitter &Out, const LValue &Dest, const LValue &From,
                 Special As) {
  Variant Target(Out, Dest), Source(Out, From);
  RegId Marker = Source.held();
  Source.dispatch(
      Marker,
      [&](size_t Index) {
        copyObject(Out, Target.fresh(Index), Source.at(Index), As);
      },
      nullptr, [&](QualType T) { return hasCells(Out.U, T); });
  Target.hold(Marker);
}

void destroyVariant(Emitter &Out, const LValue &Object) {
  if (!needsDestroying(Out.U, Object.Type))
    return;
  QualType T = Object.Type.getUnqualifiedType();
  callForVariant(Out, "~variant", Object, /*NoThrow=*/true, [T](Emitter &Out) {
    Variant Self(Out, LValue::at(RegId(0), T));
    Self.dispatch(
        Self.held(), [&](size_t Index) { destroyObject(Out, Self.at(Index)); },
        nullptr, [&](QualType Held) { return needsDestroying(Out.U, Held); });
  });
}

std::optional<size_t> namedAlternative(const Expansion &E, const Variant &V) {
  const TemplateArgumentList *Args =
      E.Call.Callee->getTemplateSpecializationArgs();
  if (!Args || !Args->size())
    return std::nullopt;
  const TemplateArgument &First = Args->get(0);
  if (First.getKind() == TemplateArgument::Integral)
    return First.getAsIntegral().getZExtValue();
  for (auto [Index, T] : llvm::enumerate(V.Types))
    if (First.getKind() == TemplateArgument::Type &&
        E.U.Context.hasSameType(T, First.getAsType()))
      return Index;
  return std::nullopt;
}

} // namespace fjcheck::lowering
