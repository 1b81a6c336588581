//===- Forms.cpp - The cases of a function's claim ------------------------===//

#include "Contracts/Check/Forms.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include <map>

using namespace llvm;

namespace fjcheck {

/// The most instances that a conjunct with variables is expanded to.
static constexpr size_t MaxInstances = 32;

/// A variable ranges over the classes of the values that it stands for.
static SmallVector<TypeRef> instancesOf(Scope &Names, const Function &F,
                                        TypeRef Arrow) {
  SmallVector<TypeRef> Instances{Arrow};
  for (const Bearer &Of : bearersIn(Names, F, Arrow)) {
    ArrayRef<ClassId> Range = Names.H.descendants(Of.Bound).members();
    if (Range.size() * Instances.size() > MaxInstances)
      Range = Of.Bound;
    for (TypeRef General : std::exchange(Instances, {}))
      for (ClassId C : Range) {
        TypeRef T = Names.Types.substitute(General, [&](TypeRef V) {
          return V == Of.Variable ? Names.subclassOf(C) : V;
        });
        if (!is_contained(Instances, T))
          Instances.push_back(T);
      }
  }
  return Instances;
}

/// \p Arrow with variables only where it gives a value: in its result, and in
/// what it passes to a callback.
static TypeRef genericForm(Scope &Names, const Claim &C, TypeRef Arrow) {
  TypeContext &Types = Names.Types;
  const Function &F = Names.P[C.Function];
  SmallVector<Bearer> All = bearersIn(Names, F, C.Type);
  SmallVector<Bearer> Own = bearersIn(Names, F, Arrow);
  auto Given = [&](TypeRef T) {
    return Types.substitute(T, [&](TypeRef Variable) {
      SmallVector<TypeRef, 2> Sources;
      for (const Bearer &Of : Own)
        if (Of.Variable == Variable)
          Sources.push_back(Types.nthVariable(find(All, Of) - All.begin()));
      return Types.join(Sources);
    });
  };
  auto Taken = [&](TypeRef T) {
    return Types.substitute(T, [&](TypeRef) { return Types.omega(); });
  };
  auto Params = map_to_vector(Arrow->params(), [&](TypeRef Param) {
    return Param->is(TypeKind::Arrow)
               ? Types.arrow(map_to_vector(Param->params(), Given),
                             Taken(Param->result()))
               : Taken(Param);
  });
  return Types.arrow(Params, Given(Arrow->result()));
}

TypeRef callbackOf(Scope &Names, const Claim &C, const Bearer &Of) {
  for (TypeRef Arrow : conjuncts(C.Type))
    for (auto [Written, Generic] :
         zip_equal(Arrow->params(), genericForm(Names, C, Arrow)->params()))
      if (Written == Of.Callback)
        return Generic;
  llvm_unreachable("the bearer is of another claim");
}

static std::vector<ClaimForm> writtenForms(Scope &Names, const Claim &C) {
  const Function &F = Names.P[C.Function];
  std::vector<ClaimForm> Forms;
  for (TypeRef Conjunct : conjuncts(C.Type))
    for (TypeRef Arrow :
         C.IsGeneric ? SmallVector<TypeRef>{genericForm(Names, C, Conjunct)}
                     : instancesOf(Names, F, Conjunct)) {
      Forms.push_back({{}, Arrow->result(), Conjunct});
      SmallVector<TypeRef> &Params = Forms.back().Params;
      Params.assign(F.Params.size(), Names.Types.omega());
      for (auto [Param, Position] : zip(Arrow->params(), writtenParameters(F)))
        if (ClassId Declared = F.Params[Position].Type.Class;
            !Declared || Param != Names.subclassOf(Declared))
          Params[Position] = Param;
    }
  return Forms;
}

/// Null has every class type, so it gets the results of them all.
static void addFormsOfNull(Scope &Names, std::vector<ClaimForm> &Forms) {
  for (size_t I = 0, Written = Forms.size(); I != Written; ++I)
    for (size_t Position = 0; Position != Forms[I].Params.size(); ++Position) {
      if (!Names.classOf(Forms[I].Params[Position]))
        continue;
      ClaimForm OfNull = Forms[I];
      OfNull.Conjunct = nullptr;
      OfNull.Params[Position] = Names.Types.null();
      if (none_of(Forms, [&](const ClaimForm &Old) {
            return Old.Params == OfNull.Params;
          }))
        Forms.push_back(OfNull);
    }
}

static bool covers(Scope &Names, const ClaimForm &Wide,
                   const ClaimForm &Narrow) {
  return all_of(zip(Narrow.Params, Wide.Params), [&](auto Pair) {
    auto [Sub, Super] = Pair;
    return (Sub->is(TypeKind::Null) && Names.classOf(Super)) ||
           Subtyping(Names.Types, Names).isSubtype(Sub, Super) == Answer::Yes;
  });
}

std::vector<ClaimForm> formsOf(Scope &Names, const Claim &C) {
  std::vector<ClaimForm> Forms = writtenForms(Names, C);
  if (Forms.size() > 1)
    addFormsOfNull(Names, Forms);
  std::multimap<size_t, ClaimForm, std::greater<>> ByWider;
  for (ClaimForm &Narrow : Forms) {
    SmallVector<TypeRef> Results;
    for (const ClaimForm &Wide : Forms)
      if (covers(Names, Wide, Narrow))
        Results.push_back(Wide.Result);
    Narrow.Promised = Names.Types.meet(Results);
    ByWider.emplace(Results.size(), Narrow);
  }
  auto Sorted = make_second_range(ByWider);
  return {Sorted.begin(), Sorted.end()};
}

} // namespace fjcheck
