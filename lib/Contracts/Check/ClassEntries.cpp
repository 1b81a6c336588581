//===- ClassEntries.cpp - What a program does to classes ------------------===//

#include "Contracts/Check/ClassEntries.h"
#include "Contracts/Check/Subclasses.h"
#include "Contracts/Check/Tags.h"

using namespace llvm;

namespace fjcheck {

static void describeClass(Draft &Out, World &Closed, ClassId C) {
  Scope &Names = Out.Names;
  ContractEntry &E = Out.entry(C);
  for (const Class::Base &B : Names.P[C].Bases)
    Out.add(E, Clause::Extends, Names.exactly(B.Class));
  if (!Closed.isCreatable(C)) {
    if (!E.has(Clause::Abstract))
      E.Clauses.push_back({Clause::Abstract});
    return;
  }
  // A client takes a tag's function for one that does nothing else.
  ClassSet Own = Closed.H.only(C);
  for (TagKey Key : possibleTags(Names, C))
    if (isPure(Closed, Key, Own))
      Out.add(E, Clause::Tags, tagType(Names, Closed, Key, Own));
}

void describeClasses(Draft &Out, World &Closed) {
  const Program &P = Out.Names.P;
  for (ClassId C : P.Classes.ids())
    if (P[C].Defined && !P[C].InSystemHeader &&
        (!P[C].Bases.empty() || Closed.H.descendants(C).size() > 1))
      describeClass(Out, Closed, C);
}

/// Whether a cast can be of what \p F holds.
static bool holdsOperands(const Scope &Names, const Field &F) {
  ClassId C = F.Type.Class;
  if (!C)
    return F.Type.To == Pointee::Void;
  return F.Holds != Field::Shape::Object && !Names.P[C].InSystemHeader &&
         Names.H.descendants(C).size() > 1;
}

/// No proof rests on a floating-point number, and an object's fields are listed
/// under its own class.
bool areWritesListed(const Scope &Names, FieldId Id) {
  const Field &F = Names.P[Id];
  if (!F.Owner || Names.P[F.Owner].Link == Linkage::Internal)
    return false;
  if (Names.P[F.Owner].InSystemHeader)
    return holdsOperands(Names, F);
  if (F.Holds == Field::Shape::Array)
    return F.Type.Kind > Sort::Int && !F.Type.NonNull;
  return F.Holds == Field::Shape::Scalar && F.Type.Kind != Sort::None;
}

/// Whether \p I, which names \p F, may set it or the cells that it leads to.
/// Any pointer may be null anyway.
static bool mayWrite(const Definitions &Defs, const Instr &I, const Field &F) {
  if (I.Op == Opcode::StoreField) {
    const Instr *Value = Defs.of(Defs.source(I.Args.back()));
    return !Value || Value->Op != Opcode::Null;
  }
  if (I.Op == Opcode::LoadField)
    return F.Type.Kind == Sort::Pointer && F.Type.To == Pointee::Other;
  return !(I.Flags & ReadOnly);
}

/// Whoever defines a class has judged its members and the inline functions of
/// its header, but not each instance of a template.
static bool comesWithClass(const Scope &Names, FunctionId Id, const Field &F) {
  const Function &Writer = Names.P[Id];
  const Class &Owner = Names.P[F.Owner];
  if (Owner.InSystemHeader ||
      (Writer.Owner != F.Owner && Writer.Loc.File != Owner.Loc.File))
    return false;
  return Writer.Implicit || !holdsOperands(Names, F) ||
         !StringRef(Names.spelling(Id)).split('(').first.contains('<');
}

void describeWrites(Draft &Out, const Uses &U) {
  Scope &Names = Out.Names;
  const Program &P = Names.P;
  BitVector Written(P.Fields.size());
  for (FieldId F : P.Fields.ids())
    Written[F.Index] = P[F].Public && U[F].Clobbered;
  // The integers that a subclass sets in its own constructor are its tags.
  auto IsTag = [&](const Instr &I) {
    return P[I.field()].Type.Kind == Sort::Int &&
           any_of(U[I.field()].StoresToThis,
                  [&](Place Store) { return Store.At == &I; });
  };
  for (FunctionId F : P.Functions.ids()) {
    Definitions Defs(P[F]);
    for (const Block &B : P[F].Blocks)
      for (const Instr &I : B.Instrs)
        if (refKind(I.Op) == RefKind::Field && !Written.test(I.Ref) &&
            areWritesListed(Names, I.field()) &&
            mayWrite(Defs, I, P[I.field()]) && !IsTag(I) &&
            !comesWithClass(Names, F, P[I.field()]))
          Written.set(I.Ref);
  }
  for (unsigned Index : Written.set_bits())
    if (FieldId F(Index); areWritesListed(Names, F))
      Out.addText(Out.entry(P[F].Owner), Clause::Writes,
                  P[P[F].Owner].InSystemHeader ? StringRef(AnyContents)
                                               : P.name(F));
}

} // namespace fjcheck
