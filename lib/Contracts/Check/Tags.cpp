//===- Tags.cpp - The tags of a hierarchy, as types -----------------------===//

#include "Contracts/Check/Tags.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace llvm;

namespace fjcheck {

static constexpr uint64_t MaxTagValues = 256;

SmallVector<TagKey> possibleTags(const Scope &Names, ClassId C) {
  const Program &P = Names.P;
  SmallVector<TagKey> Keys;
  for (ClassId Base : Names.H.ancestors(C)) {
    for (FieldId F : P[Base].Fields)
      if (P[F].Holds == Field::Shape::Scalar && P[F].Type.Kind == Sort::Int)
        Keys.push_back({TagKey::Field, F.Index});
    for (const Class::Method &M : P[Base].Methods)
      if (const Function &F = P[M.Function]; P[M.Selector].Owner == Base &&
                                             F.Result.Kind == Sort::Int &&
                                             F.Params.size() == 1)
        Keys.push_back({TagKey::Method, M.Selector.Index});
  }
  return Keys;
}

ValueType declaredType(const Scope &Names, TagKey Key) {
  const Program &P = Names.P;
  if (Key.Is == TagKey::Field)
    return P[FieldId(Key.Index)].Type;
  return P[Names.H.implementations(SelectorId(Key.Index)).front()].Result;
}

TypeRef unionOf(TypeContext &Types, const IntSet &Values) {
  return Types.join(map_to_vector(Values.members(),
                                  [&](int64_t N) { return Types.integer(N); }));
}

TypeRef tagType(Scope &Names, World &W, TagKey Key, ClassSet Classes) {
  TagTable *Table = W.tagTable(Key);
  if (!Table || !Classes.size())
    return nullptr;
  const IntSet &Values = Table->valuesOf(Classes);
  if (Values.empty() || !Values.hasAtMost(MaxTagValues))
    return nullptr;
  TypeRef Any = unionOf(Names.Types, Values);
  return Key.Is == TagKey::Field
             ? Names.Types.field(W.P.name(FieldId(Key.Index)), Any)
             : Names.Types.method(W.P.name(SelectorId(Key.Index)), {}, Any);
}

bool tellsApart(TagTable &Table, ClassSet Right, ClassSet All) {
  const IntSet &Values = Table.valuesOf(Right);
  return all_of(All, [&](ClassId C) {
    return Right.contains(C) || !Table.valuesOf(C).intersects(Values);
  });
}

bool isPure(World &W, TagKey Key, ClassSet Classes) {
  return Key.Is != TagKey::Method ||
         W.dispatch(Classes, SelectorId(Key.Index)).Does.writesNothing();
}

} // namespace fjcheck
