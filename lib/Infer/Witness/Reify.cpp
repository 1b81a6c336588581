//===- Reify.cpp - From an environment's values to types ------------------===//

#include "Infer/Witness/Reify.h"

using namespace llvm;

namespace fjcheck {

/// The most members that a union is spelled out with.
static constexpr unsigned FewMembers = 8;

TypeRef integerType(TypeContext &Types, const World &W, const IntSet &Values,
                    ValueType Declared) {
  if (Declared.Bits == 1 && !Values.single())
    return Types.primitive("bool");
  if (!Values.hasAtMost(FewMembers))
    return Declared.Kind == Sort::Int ? Types.primitive("int") : Types.omega();
  SmallVector<TypeRef> Members;
  for (int64_t N : Values.members()) {
    std::optional<uint32_t> Text = decode(Atom::Text, N);
    if (std::optional<World::Literal> At =
            Text ? W.literal(*Text) : std::nullopt)
      Members.push_back(Types.text(At->rest()));
    else if (Declared.Kind > Sort::Int && N == 0)
      Members.push_back(Types.null());
    else
      Members.push_back(decode(Atom::Function, N) ? Types.omega()
                                                  : Types.integer(N));
  }
  return Types.join(Members);
}

TypeRef classType(TypeContext &Types, World &W, ClassSet Classes,
                  ClassId Bound) {
  auto Name = [&](ClassId C) {
    return W.P.str(W.P[C].QualifiedName ? W.P[C].QualifiedName : W.P[C].Name);
  };
  if (!Classes || Classes.size() > FewMembers)
    return Bound ? Types.subclassOf(Name(Bound)) : Types.omega();
  SmallVector<TypeRef> Members;
  for (ClassId C : Classes)
    Members.push_back(Types.exactly(Name(C)));
  return Types.join(Members);
}

namespace {
class Reifier {
public:
  Reifier(TypeContext &Types, Executor &T, const State &S)
      : Types(Types), T(T), S(S) {}

  TypeRef value(Value V, ValueType Declared) {
    if (V.Is == Value::Undefined || V.Field)
      return Types.omega();
    if (!V.isPointer())
      return integerType(Types, T.W, T.Symbols.range(S, V), Declared);
    IntSet Present = T.Symbols.range(S, V.truth());
    if (!Present.contains(1))
      return Types.null();
    TypeRef Type = object(V.Obj);
    return Present.contains(0) && S[V.Obj].Type.Created
               ? Types.join({Type, Types.null()})
               : Type;
  }

private:
  TypeRef object(ObjId O) {
    constexpr unsigned MaxObjects = 4096;
    const Object &Obj = S[O];
    bool IsKnown = Obj.Type.Created || Obj.Type.Guard;
    TypeRef Class = classType(
        Types, T.W, IsKnown ? Obj.Type.Classes : ClassSet(), Obj.Type.Bound);
    TypeRef Self = Types.variable("self" + std::to_string(O.Index));
    if (is_contained(Path, O))
      return Self;
    if (!Obj.Type.Created || Path.size() >= T.W.Options.Budget.TypeDepth ||
        ++Visited > MaxObjects)
      return Class;
    Path.push_back(O);
    SmallVector<TypeRef> Parts{Class};
    for (const Cell &C : Obj.Cells)
      if (FieldId F = C.Where.field())
        if (TypeRef Held = value(C.Held, T.W.P[F].Type);
            !Held->is(TypeKind::Omega))
          Parts.push_back(Types.field(T.W.P.name(F), Held));
    Path.pop_back();
    return Types.mu(Self, Types.meet(Parts));
  }

  TypeContext &Types;
  Executor &T;
  const State &S;
  SmallVector<ObjId> Path;
  unsigned Visited = 0;
};
} // namespace

TypeRef reify(TypeContext &Types, Executor &T, const State &S, Value V,
              ValueType Declared) {
  return Reifier(Types, T, S).value(V, Declared);
}

} // namespace fjcheck
