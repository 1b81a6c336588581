//===- Bearers.cpp - What a type variable stands for ----------------------===//

#include "Contracts/Check/Bearers.h"

using namespace llvm;

namespace fjcheck {

/// Adds those in \p T, which is the type of the value \p At.
static void addBearers(const Scope &Names, TypeRef T, Bearer At,
                       SmallVectorImpl<Bearer> &Found) {
  if (!At.Bound)
    return;
  if (ClassId Written = Names.classOf(T))
    At.Bound = Written;
  for (TypeRef Part : conjuncts(T)) {
    if (Part->is(TypeKind::Variable)) {
      At.Variable = Part;
      if (!is_contained(Found, At))
        Found.push_back(At);
    } else if (FieldId F = Names.fieldIn(Part, At.Bound);
               F && !At.Callback && Names.P[F].Holds != Field::Shape::Array) {
      Bearer Below = At;
      Below.Path.push_back(F);
      Below.Bound = Names.P[F].Type.Class;
      addBearers(Names, Part->result(), Below, Found);
    }
  }
}

SmallVector<Bearer> bearersIn(const Scope &Names, const Function &F,
                              TypeRef Arrows) {
  SmallVector<Bearer> Found, OfCallbacks;
  for (TypeRef Arrow : conjuncts(Arrows))
    for (auto [Param, Position] : zip(Arrow->params(), writtenParameters(F))) {
      // Core has no type for a callback's result, but that for ours will do.
      if (Param->is(TypeKind::Arrow))
        addBearers(
            Names, Param->result(),
            {.Parameter = Position, .Callback = Param, .Bound = F.Result.Class},
            OfCallbacks);
      else
        addBearers(
            Names, Param,
            {.Parameter = Position, .Bound = F.Params[Position].Type.Class},
            Found);
    }
  append_range(Found, OfCallbacks);
  return Found;
}

} // namespace fjcheck
