//===- Phrases.cpp - The types that clauses are made of -------------------===//

#include "Contracts/Export/Phrases.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace llvm;

namespace fjcheck {

/// A longer union gives way to the base that its classes share.
static constexpr size_t MaxCasesInUnion = 8;

TypeRef arrowFor(Scope &Names, FunctionId F, ArrayRef<TypeRef> Params,
                 TypeRef Result) {
  return Names.Types.arrow(map_to_vector(writtenParameters(Names.P[F]),
                                         [&](unsigned I) { return Params[I]; }),
                           Result);
}

TypeRef arrowFor(Scope &Names, FunctionId F, TypeRef Result,
                 std::optional<unsigned> Position, TypeRef Param) {
  SmallVector<TypeRef> Params(Names.P[F].Params.size(), Names.Types.omega());
  if (Position)
    Params[*Position] = Param;
  return arrowFor(Names, F, Params, Result);
}

TypeRef alongPath(Scope &Names, ArrayRef<FieldId> Path, TypeRef Last) {
  for (FieldId F : reverse(Path))
    Last = Names.Types.field(Names.P.name(F), Last);
  return Last;
}

TypeRef classesOf(Scope &Names, TypedProgram &Typed, typing::Type Is,
                  typing::TargetsId Stages, ValueType Declared) {
  using typing::Target;
  TypeContext &Types = Names.Types;
  typing::Lattice &L = Typed.lattice();
  if (!L.includes(typing::OnlyZero, Is.Ints))
    return Types.omega();
  SmallVector<TypeRef> Cases;
  for (typing::TargetId Id : L[L.join(Is.Targets, Stages)]) {
    const Target &T = L[Id];
    if (T.Is != Target::Object && T.Is != Target::Subclass)
      return Types.omega();
    // A `void *` outlives its object, and then points to the next one there.
    if (Declared.Class ? !Names.H.derives(T.Class, Declared.Class)
                       : T.isVague() || Typed.U[T.Class].Reused)
      return Types.omega();
    Cases.push_back(T.isVague() ? Names.subclassOf(T.Class)
                                : Names.exactly(T.Class));
  }
  return Types.join(Cases);
}

/// The narrowest class from which all of \p Cases derive, if there is one.
static ClassId commonBase(Scope &Names, ArrayRef<TypeRef> Cases) {
  auto Classes =
      map_to_vector(Cases, [&](TypeRef T) { return Names.classOf(T); });
  ClassId Narrowest;
  if (is_contained(Classes, ClassId()))
    return Narrowest;
  for (ClassId Base : Names.H.ancestors(Classes.front()))
    if (all_of(Classes, [&](ClassId C) { return Names.H.derives(C, Base); }) &&
        (!Narrowest || Names.H.derives(Base, Narrowest)))
      Narrowest = Base;
  return Narrowest;
}

TypeRef concise(Scope &Names, TypeRef T, ValueType Declared) {
  TypeContext &Types = Names.Types;
  if (SmallVector<TypeRef, 4> Cases = disjuncts(T);
      Cases.size() > MaxCasesInUnion) {
    // The address of a base need not be that of its object.
    ClassId Base = Declared.Class ? commonBase(Names, Cases) : ClassId();
    T = Base && Names.H.derives(Base, Declared.Class) ? Names.subclassOf(Base)
                                                      : Types.omega();
  }
  bool SaysNothing = Declared.Class && any_of(disjuncts(T), [&](TypeRef Case) {
                       return Case == Names.subclassOf(Declared.Class) ||
                              (Case->is(TypeKind::Class) &&
                               Names.H.descendants(Declared.Class).size() == 1);
                     });
  return SaysNothing ? Types.omega() : T;
}

bool contradict(Scope &Names, TypeRef A, TypeRef B) {
  if (B->is(TypeKind::Join))
    std::swap(A, B);
  if (A->is(TypeKind::Join))
    return all_of(A->operands(), [&](TypeRef One) {
      return all_of(disjuncts(B), [&](TypeRef Other) {
        return contradict(Names, One, Other);
      });
    });
  if (A->is(TypeKind::Subclass) && B->is(TypeKind::Subclass)) {
    ClassId One = Names.classOf(A);
    ClassId Other = Names.classOf(B);
    return One && Other && !mayBe(Names, ValueType::object(One), Other);
  }
  return A->hasShapeOf(B) &&
         any_of(zip(A->operands(), B->operands()), [&](auto Parts) {
           return contradict(Names, std::get<0>(Parts), std::get<1>(Parts));
         });
}

bool mayBe(const Scope &Names, ValueType Declared, ClassId C) {
  return !Declared.Class || any_of(Names.H.descendants(C), [&](ClassId Sub) {
    return Names.H.derives(Sub, Declared.Class);
  });
}

} // namespace fjcheck
