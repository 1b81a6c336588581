//===- Hierarchy.cpp - Inheritance, dispatch and sets of classes ----------===//

#include "Infer/Program/Hierarchy.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace fjcheck {

template <typename T> static void sortUnique(std::vector<T> &Values) {
  sort(Values);
  Values.erase(llvm::unique(Values), Values.end());
}

void print(const Program &P, ClassSet Classes, raw_ostream &OS) {
  if (!Classes.size())
    OS << (Classes ? "none" : "any");
  interleave(Classes, [&](ClassId C) { OS << P.name(C); }, [&] { OS << '|'; });
}

Hierarchy::Hierarchy(const Program &P)
    : P(P), Layouts(P.Classes.size()), Subclasses(P.Classes.size()),
      Fronts(P.Classes.size()), Implementations(P.Selectors.size()),
      Descendants(P.Classes.size()), Singletons(P.Classes.size()) {
  for (ClassId C : P.Classes.ids()) {
    for (const Class::Base &B : P[C].Bases)
      Subclasses[B.Class.Index].push_back(C);
    for (const Class::Method &M : P[C].Methods)
      Implementations[M.Selector.Index].push_back(M.Function);
  }
  for (FunctionId F : P.Functions.ids())
    if (P[F].Hook)
      Implementations[P[F].Hook.Index].push_back(F);
}

const Hierarchy::Layout &Hierarchy::layout(ClassId C) {
  Layout &L = Layouts[C.Index];
  if (std::exchange(L.Started, true))
    return L;
  std::vector<ClassId> Subobjects{C};
  for (const Class::Base &B : P[C].Bases) {
    const Layout &Base = layout(B.Class);
    append_range(L.Virtual, Base.Virtual);
    append_range(L.Repeated, Base.Repeated);
    append_range(L.Hidden, B.Hidden ? Base.Ancestors : Base.Hidden);
    if (B.Virtual)
      L.Virtual.push_back(B.Class);
    else
      append_range(Subobjects, Base.Inline);
  }
  sortUnique(L.Virtual);
  sortUnique(L.Hidden);
  L.Inline = Subobjects;
  sortUnique(L.Inline);
  for (ClassId V : L.Virtual)
    append_range(Subobjects, layout(V).Inline);
  sort(Subobjects);
  for (ClassId S : Subobjects)
    (!L.Ancestors.empty() && L.Ancestors.back() == S ? L.Repeated : L.Ancestors)
        .push_back(S);
  sortUnique(L.Repeated);
  return L;
}

ClassSet Hierarchy::descendants(ClassId C) {
  ClassSet &Result = Descendants[C.Index];
  if (Result)
    return Result;
  SetVector<ClassId, std::vector<ClassId>> Found;
  Found.insert(C);
  for (size_t I = 0; I != Found.size(); ++I)
    for (ClassId Sub : Subclasses[Found[I].Index])
      Found.insert(Sub);
  return Result = set(Found.takeVector());
}

bool Hierarchy::allDerive(ClassSet Classes, ClassId Super) {
  return Classes &&
         all_of(Classes, [&](ClassId C) { return derives(C, Super); });
}

bool Hierarchy::mayRepeat(ClassSet Classes, ClassId Base) {
  if (ClassId C = Classes.single())
    return repeats(C, Base);
  auto [It, IsNew] = MayRepeat.try_emplace({Classes.identity(), Base});
  if (IsNew)
    It->second = any_of(Classes ? Classes : descendants(Base),
                        [&](ClassId C) { return repeats(C, Base); });
  return It->second;
}

std::optional<int64_t> Hierarchy::inlineOffset(ClassId C, ClassId Base) {
  int64_t Offset = 0;
  while (C != Base) {
    auto Next = find_if(P[C].Bases, [&](const Class::Base &B) {
      return !B.Virtual && binary_search(layout(B.Class).Inline, Base);
    });
    if (Next == P[C].Bases.end())
      return std::nullopt;
    Offset += Next->Offset;
    C = Next->Class;
  }
  return Offset;
}

std::optional<int64_t> Hierarchy::offset(ClassId C, ClassId Base) {
  if (repeats(C, Base))
    return std::nullopt;
  if (std::optional<int64_t> Offset = inlineOffset(C, Base))
    return Offset;
  // Core gives the place of a virtual base only where it is a direct one.
  for (const Class::Base &B : P[C].Bases)
    if (std::optional<int64_t> Rest;
        B.Virtual && (Rest = inlineOffset(B.Class, Base)))
      return B.Offset + *Rest;
  return std::nullopt;
}

ArrayRef<ClassId> Hierarchy::front(ClassId C) {
  std::vector<ClassId> &Known = Fronts[C.Index];
  if (!Known.empty())
    return Known;
  SetVector<ClassId, std::vector<ClassId>> Front;
  Front.insert(C);
  for (size_t I = 0; I != Front.size(); ++I) {
    const Class &Outer = P[Front[I]];
    for (const Class::Base &B : Outer.Bases)
      if (B.Offset == 0)
        Front.insert(B.Class);
    if (const Field *First =
            Outer.Fields.empty() ? nullptr : &P[Outer.Fields.front()];
        First && First->Holds != Field::Shape::Scalar && First->Type.Class)
      Front.insert(First->Type.Class);
  }
  return Known = Front.takeVector();
}

bool Hierarchy::startsWith(ClassId C, ClassId Part) {
  return C != Part && any_of(front(C), [&](ClassId Inner) {
           return Inner == Part || P[Inner].Storage;
         });
}

ArrayRef<FunctionId> Hierarchy::overriders(ClassId C, SelectorId S) {
  if (auto It = Overriders.find({C, S}); It != Overriders.end())
    return It->second;
  std::vector<FunctionId> Found;
  for (const Class::Method &M : P[C].Methods)
    if (M.Selector == S)
      Found.push_back(M.Function);
  if (Found.empty()) {
    for (const Class::Base &B : P[C].Bases)
      append_range(Found, overriders(B.Class, S));
    sortUnique(Found);
    // Across a virtual base, the more derived function dominates.
    std::vector<FunctionId> All = Found;
    erase_if(Found, [&](FunctionId F) {
      ClassId Owner = P[F].Owner;
      return Owner && !repeats(C, Owner) && any_of(All, [&](FunctionId G) {
               return P[G].Owner && P[G].Owner != Owner &&
                      derives(P[G].Owner, Owner);
             });
    });
  }
  return Overriders[{C, S}] = std::move(Found);
}

ClassSet Hierarchy::set(std::vector<ClassId> Members) {
  sortUnique(Members);
  return ClassSet(&*Sets.insert(std::move(Members)).first);
}

ClassSet Hierarchy::all() {
  if (!All)
    All = set({P.Classes.ids().begin(), P.Classes.ids().end()});
  return All;
}

ClassSet Hierarchy::only(ClassId C) {
  ClassSet &Result = Singletons[C.Index];
  if (!Result)
    Result = set({C});
  return Result;
}

ClassSet Hierarchy::filter(ClassSet Classes, function_ref<bool(ClassId)> Keep) {
  std::vector<ClassId> Kept;
  copy_if(Classes, std::back_inserter(Kept), Keep);
  return Kept.size() == Classes.size() ? Classes : set(std::move(Kept));
}

ClassSet Hierarchy::join(ClassSet A, ClassSet B) {
  if (A == B || !A || B.isEmpty())
    return A;
  if (!B || A.isEmpty())
    return B;
  std::vector<ClassId> Both;
  std::set_union(A.begin(), A.end(), B.begin(), B.end(),
                 std::back_inserter(Both));
  return Both.size() == A.size() ? A : set(std::move(Both));
}

ClassSet Hierarchy::meet(ClassSet A, ClassSet B) {
  if (A == B || !B)
    return A;
  if (!A)
    return B;
  if (A.size() > B.size())
    std::swap(A, B);
  return filter(A, [&](ClassId C) { return B.contains(C); });
}

} // namespace fjcheck
