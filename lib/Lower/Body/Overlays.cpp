//===- Overlays.cpp - Union members that share bytes ----------------------===//

#include "Lower/Body/Overlays.h"
#include "Lower/Body/TaggedUnions.h"
#include "Lower/Decls/Classes.h"
#include "Lower/Decls/Names.h"
#include "Lower/Decls/Synthesis.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/Expansion.h"

using namespace clang;

namespace fjcheck::lowering {

static bool hasRivalMembers(const CXXRecordDecl *Union) {
  return llvm::count_if(Union->fields(), std::not_fn(isPlaceholder)) > 1;
}

const CXXRecordDecl *unionAround(Unit &U, const LValue &Object) {
  const CXXRecordDecl *Record = Object.Type->getAsCXXRecordDecl();
  bool IsOverlay = Record && Record->isUnion() && hasCells(U, Object.Type) &&
                   !llvm::hasSingleElement(Record->fields());
  return !IsOverlay || (Object.Union && hasRivalMembers(Object.Union))
             ? Object.Union
             : Record;
}

/// What a store of an untracked number to \p Union is taken to write.
static FieldId bytesOf(Unit &U, const CXXRecordDecl *Union) {
  return modelField(U, classOf(U, Union), "(bytes)", {.Type = SizeType});
}

static void collectCells(Unit &U, QualType T, std::vector<FieldId> &Cells) {
  const CXXRecordDecl *Record = T->getAsCXXRecordDecl();
  if (!objectClass(U, T) || !Record->hasDefinition() || !hasCells(U, T) ||
      libraryType(U, Record))
    return;
  for (const CXXBaseSpecifier &Base : Record->bases())
    collectCells(U, Base.getType(), Cells);
  for (const FieldDecl *Member : Record->fields()) {
    QualType Leaf = U.Context.getBaseElementType(Member->getType());
    if (objectClass(U, Leaf))
      collectCells(U, Leaf, Cells);
    else if (hasCells(U, Leaf))
      Cells.push_back(fieldOf(U, Member));
    if (isTaggedUnion(Member))
      Cells.push_back(alternativesOfUnion(U, Member).Held);
  }
}

void distrustFields(Unit &U, const Twine &Key, const CXXRecordDecl *Owner,
                    std::function<std::vector<FieldId>()> Fields) {
  // It matters that the stores exist, not when they run.
  Function New;
  New.Name = U.P.intern(InUnion);
  New.Link = linkageOf(typeOf(Owner));
  New.InSystemHeader = New.Implicit = New.CalledByLibrary = New.AtExit = true;
  synthesizeFunction(
      U, "fjcheck.overlaid." + Key, New,
      [Fields = std::move(Fields)](Emitter &Out) {
        for (FieldId F : Fields())
          Out.clobber(Out.compute(
              Opcode::FieldAddress, ValueType::pointer(),
              Out.opaque(ValueType::object(Out.P[F].Owner, /*NonNull=*/true),
                         InUnion),
              F));
      });
}

void distrustMembers(Unit &U, const CXXRecordDecl *Union) {
  distrustFields(U, U.P.str(U.P[classOf(U, Union)].Key), Union, [&U, Union] {
    std::vector<FieldId> Cells{bytesOf(U, Union)};
    collectCells(U, typeOf(Union), Cells);
    return Cells;
  });
}

RegId viewOf(Emitter &Out, const LValue &Part, RegId Address) {
  if (!hasRivalMembers(Part.Union))
    return Address;
  distrustMembers(Out.U, Part.Union);
  // The address of an object in a union is opaque from the start.
  if (objectClass(Out.U, Part.Type) && !Part.Type->isArrayType())
    return Address;
  Out.escape(Address);
  return Out.derived(pointerTo(Out.U, Part.Type, /*NonNull=*/true), InUnion,
                     Address);
}

void noteOverlaidStore(Emitter &Out, const LValue &Part) {
  Unit &U = Out.U;
  // A placeholder that is assigned to turns out to be a rival. And code that is
  // not seen may hold a view of an object whose tag picks its class.
  auto IsInHierarchy = [&](const FieldDecl *Member) {
    const CXXRecordDecl *Record = Member->getType()->getAsCXXRecordDecl();
    return Record && Record->getNumBases() && !isInSystemHeader(U, Record);
  };
  if (Part.Source &&
      (hasRivalMembers(Part.Union)
           ? llvm::any_of(Part.Union->fields(), IsInHierarchy)
           : Part.Field && U.P[Part.Field].Owner == classOf(U, Part.Union) &&
                 holdsBytes(Part.Type)))
    distrustMembers(U, Part.Union);
  if (representationOf(U, Part.Type) == Representation::Untracked)
    Out.perform(Opcode::StoreField,
                {Out.opaque(pointerTo(U, typeOf(Part.Union), /*NonNull=*/true),
                            InUnion),
                 Out.opaque(SizeType, InUnion)},
                bytesOf(U, Part.Union));
}

} // namespace fjcheck::lowering
