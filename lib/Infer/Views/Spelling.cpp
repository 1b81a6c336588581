//===- Spelling.cpp - Sets of values as types -----------------------------===//

#include "Infer/Views/Spelling.h"
#include "Infer/Program/Atom.h"

using namespace llvm;

namespace fjcheck::views {

using typing::Target;
using typing::TargetId;
using typing::TargetsId;

static StringRef fullName(const Program &P, ClassId C) {
  return P.str(P[C].QualifiedName ? P[C].QualifiedName : P[C].Name);
}

TypeRef Speller::exactly(ClassId C) { return Types.exactly(fullName(P, C)); }

TypeRef Speller::subclassOf(ClassId C) {
  return Types.subclassOf(fullName(P, C));
}

TypeRef Speller::declared(ValueType Declared) {
  if (Declared.Kind == Sort::Int)
    return Types.primitive(Declared.Bits == 1 ? "bool" : "int");
  if (Declared.Kind != Sort::Object || !Declared.Class)
    return Types.omega();
  return Types.join({subclassOf(Declared.Class),
                     Declared.NonNull ? Types.never() : Types.null()});
}

bool Speller::areObjects(TargetsId Targets) const {
  return all_of(L[Targets],
                [&](TargetId T) { return L[T].Is == Target::Object; });
}

TypeRef Speller::constants(const IntSet &Members, ValueType Declared) {
  if (!Members.hasAtMost(FewMembers) ||
      (Declared.Bits == 1 && Members == IntSet(0, 1)))
    return declared(Declared);
  SmallVector<TypeRef> Each;
  for (int64_t N : Members.members()) {
    std::optional<uint32_t> Text = decode(Atom::Text, N);
    if (std::optional<World::Literal> At =
            Text ? W.literal(*Text) : std::nullopt)
      Each.push_back(Types.text(At->rest()));
    else if (Declared.Kind != Sort::Int)
      Each.push_back(N == 0 ? Types.null() : Types.omega());
    else if (N < 0 && !Declared.Signed)
      return declared(Declared);
    else
      Each.push_back(Types.integer(N));
  }
  return Types.join(Each);
}

/// Whether the user would know \p C as the name of a family of classes.
static bool isFamilyName(const Class &C) { return !C.InSystemHeader || C.Loc; }

TypeRef Speller::classes(TargetsId Objects, ClassId Declared) {
  std::vector<ClassId> Each;
  for (TargetId T : L[Objects])
    Each.push_back(L[T].Class);
  ClassSet Members = W.H.set(std::move(Each));
  auto IsCovered = [&](ClassId Base) {
    ClassSet Below = W.instances(Base);
    return Below && W.H.meet(Members, Below) == Below;
  };
  SmallVector<TypeRef> Parts;
  for (ClassId C : Members) {
    ClassId Widest;
    size_t Size = 1;
    for (ClassId Base : W.H.ancestors(C))
      if (size_t Own = W.instances(Base).size();
          (Own > Size || (Own == Size && Widest && Base == Declared)) &&
          (!Declared || W.H.derives(Base, Declared)) && isFamilyName(P[Base]) &&
          IsCovered(Base)) {
        Widest = Base;
        Size = Own;
      }
    Parts.push_back(Widest ? subclassOf(Widest) : exactly(C));
  }
  return Types.join(Parts);
}

ClassId Speller::familyOf(TargetsId Objects) {
  ClassId C = L[Objects].size() == 1 ? L[L[Objects].front()].Class : ClassId();
  return C && All.Tracked.instances(C) == Objects ? C : ClassId();
}

TypeRef Speller::atLeast(Values Held, ValueType Declared) {
  bool IsObject = Declared.Kind == Sort::Object;
  if (Declared.Kind == Sort::None || !areObjects(Held.Targets) ||
      (Declared.Kind == Sort::Int && Held.Targets != typing::NoTargets) ||
      (IsObject && !L.includes(typing::OnlyZero, Held.Ints)))
    return declared(Declared);
  TypeRef Classes = classes(Held.Targets, Declared.Class);
  if (disjuncts(Classes).size() > FewMembers)
    return declared(Declared);
  return Types.join({Classes, IsObject && Declared.NonNull
                                  ? Types.never()
                                  : constants(L[Held.Ints], Declared)});
}

TypeRef Speller::parameter(Values Passed, ValueType Declared) {
  if (Passed.Targets == typing::NoTargets)
    return atLeast(Passed, Declared);
  Declared.NonNull = true;
  if (Declared.Kind <= Sort::Int || !areObjects(Passed.Targets) ||
      !L.includes(typing::OnlyZero, Passed.Ints) ||
      (Declared.Class &&
       Passed.Targets == All.Tracked.instances(Declared.Class)))
    return declared(Declared);
  ClassId Family = familyOf(Passed.Targets);
  return Family ? subclassOf(Family) : classes(Passed.Targets, Declared.Class);
}

Values Speller::held(FieldId F, TargetId Owners) {
  ValueType Declared = P[F].Type;
  Values Stored =
      All.Typing.Classes.lookup({typing::Column::Field, F.Index}, Owners);
  if (!All.Tracked.tracks(F) || Stored.isEmpty())
    return All.Tracked.declared(Declared);
  // Storage may start as zeros.
  return Declared.Kind == Sort::Int ? Stored : L.join(Stored, typing::NullType);
}

} // namespace fjcheck::views
