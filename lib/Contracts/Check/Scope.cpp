//===- Scope.cpp - The names that a written type may use ------------------===//

#include "Contracts/Check/Scope.h"
#include "Types/Parser.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace fjcheck {

/// Files \p Entity under `a::b::c`, `b::c` and `c`.
template <typename T>
static void addSuffixes(StringMap<SmallVector<T, 1>> &Index, StringRef Name,
                        T Entity) {
  while (!Name.empty()) {
    if (auto &Known = Index[Name]; Known.empty() || Known.back() != Entity)
      Known.push_back(Entity);
    size_t End = Name.find("::");
    if (End > Name.find('<'))
      return;
    Name = Name.split("::").second;
  }
}

Scope::Scope(const Program &P) : P(P), H(P), NumFunctions(P.Functions.size()) {
  for (ClassId C : P.Classes.ids()) {
    addSuffixes(Classes, P.str(P[C].QualifiedName), C);
    addSuffixes(Classes, P.name(C), C);
    addSuffixes(Classes, spelling(C), C);
  }
}

std::string Scope::spelling(ClassId C) const {
  const Class &Def = P[C];
  StringRef Name = P.str(Def.QualifiedName ? Def.QualifiedName : Def.Name);
  if (Def.Link != Linkage::Internal)
    return Name.str();
  return (Name + "@" + sys::path::filename(P.str(Def.Loc.File))).str();
}

std::string Scope::spelling(FunctionId F) const {
  // The linker appends to the keys of what it keeps apart.
  StringRef Key = P.str(P[F].Key);
  return demangle(Key.take_until([](char C) { return C == '@' || C == '#'; }));
}

ClassId Scope::findClass(StringRef Name, const Entity *Near) const {
  auto It = Classes.find(Name);
  if (It == Classes.end())
    return {};
  std::string Context = Near ? demangle(P.str(Near->Key)) : "";
  auto Nearness = [&](ClassId C) {
    StringRef Outer = P.str(P[C].QualifiedName);
    Outer.consume_back(Name);
    return std::tuple(Near && P[C].Link == Linkage::Internal &&
                          P[C].Loc.File == Near->Loc.File,
                      StringRef(Context).starts_with(Outer) ? Outer.size() + 1
                                                            : 0,
                      spelling(C) == Name, !P[C].InSystemHeader, P[C].Defined);
  };
  if (It->second.size() == 1)
    return It->second.front();
  return *max_element(It->second, [&](ClassId A, ClassId B) {
    return Nearness(A) < Nearness(B);
  });
}

ClassId Scope::classOf(TypeRef T) const {
  ClassId Narrowest;
  for (TypeRef Part : conjuncts(T))
    if (Part->is(TypeKind::Class) || Part->is(TypeKind::Subclass))
      if (ClassId C = findClass(Part->name());
          C && (!Narrowest || H.derives(C, Narrowest)))
        Narrowest = C;
  return Narrowest;
}

FieldId Scope::findField(ClassId C, StringRef Name) const {
  if (!C)
    return {};
  auto Among = [&](ArrayRef<ClassId> Owners) {
    SmallVector<FieldId, 1> Found;
    for (ClassId Owner : Owners)
      copy_if(P[Owner].Fields, std::back_inserter(Found),
              [&](FieldId F) { return P.name(F) == Name; });
    return Found;
  };
  SmallVector<FieldId, 1> Found = Among(H.ancestors(C));
  // A field hides those of the bases.
  if (!Found.empty())
    return *max_element(Found, [&](FieldId A, FieldId B) {
      return H.ancestors(P[A].Owner).size() < H.ancestors(P[B].Owner).size();
    });
  Found = Among(H.descendants(C).members());
  return Found.size() == 1 ? Found.front() : FieldId();
}

FieldId Scope::findField(StringRef Name) const {
  auto [Owner, Member] = Name.rsplit("::");
  if (ClassId C = findClass(Owner); C && !Member.empty())
    if (FieldId F = findField(C, Member); F && P[F].Owner == C)
      return F;
  for (FieldId F : P.Fields.ids())
    if (!P[F].Owner && (P.name(F) == Name || demangle(P.str(P[F].Key)) == Name))
      return F;
  return {};
}

ArrayRef<FunctionId> Scope::findFunctions(StringRef Name) {
  if (Functions.empty())
    for (size_t I = 0; I != NumFunctions; ++I) {
      FunctionId F(I);
      std::string Full = spelling(F);
      Functions[Full].push_back(F);
      StringRef Bare = StringRef(Full).split('(').first;
      if (P[F].InSystemHeader && P[F].hasBody())
        continue;
      addSuffixes(Functions, Bare, F);
      addSuffixes(Functions, P.qualifiedName(F), F);
    }
  auto It = Functions.find(Name);
  return It == Functions.end() ? ArrayRef<FunctionId>() : It->second;
}

TypeRef Scope::mapClasses(TypeRef T, function_ref<TypeRef(TypeRef)> Map) {
  if (T->is(TypeKind::Class) || T->is(TypeKind::Subclass))
    return Map(T);
  if (T->operands().empty())
    return T;
  return Types.rebuild(T, map_to_vector(T->operands(), [&](TypeRef Part) {
                         return mapClasses(Part, Map);
                       }));
}

SmallVector<FunctionId, 1> Scope::functionsNamedBy(const Instr &I) const {
  if (refKind(I.Op) == RefKind::Function)
    return {I.function()};
  if (refKind(I.Op) == RefKind::Selector)
    return to_vector<1>(H.implementations(I.selector()));
  return {};
}

SmallVector<SelectorId, 1> Scope::selectorsOf(FunctionId F) const {
  SmallVector<SelectorId, 1> Result;
  if (ClassId Owner = P[F].Owner)
    for (const Class::Method &M : P[Owner].Methods)
      if (M.Function == F)
        Result.push_back(M.Selector);
  return Result;
}

FunctionId Scope::rootOf(SelectorId S) const {
  for (FunctionId F : H.implementations(S))
    if (P[F].Owner == P[S].Owner)
      return F;
  return {};
}

SmallVector<FunctionId> Scope::overridersOf(FunctionId F) const {
  SmallVector<FunctionId> Result{F};
  for (SelectorId S : selectorsOf(F))
    for (FunctionId G : H.implementations(S))
      if (P[G].Owner && H.derives(P[G].Owner, P[F].Owner) &&
          !is_contained(Result, G))
        Result.push_back(G);
  return Result;
}

bool Scope::derivesFrom(StringRef Derived, StringRef Base) const {
  ClassId Sub = findClass(Derived), Super = findClass(Base);
  return Sub && Super && H.derives(Sub, Super);
}

Position positionOf(const Program &P, Location Loc) {
  return {P.str(Loc.File).str(), Loc.Caret.Line, Loc.Caret.Column};
}

Location locationOf(Program &P, const Position &At) {
  Location::Point Caret{At.Line, At.Column};
  return At.File.empty() ? Location()
                         : Location{P.intern(At.File), Caret, Caret, Caret};
}

TypeRef typeOf(TypeContext &Types, const Clause &C) {
  return cantFail(parseType(Types, C.Text));
}

SmallVector<unsigned> writtenParameters(const Function &F) {
  SmallVector<unsigned> Result;
  for (unsigned I = 0; I != F.Params.size(); ++I)
    if (!F.ResultInPlace || I != unsigned{F.hasThis()})
      Result.push_back(I);
  return Result;
}

} // namespace fjcheck
