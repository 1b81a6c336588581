//===- HalfBuilt.cpp - Objects that are seen under construction -----------===//

#include "Infer/Program/HalfBuilt.h"

using namespace llvm;

namespace fjcheck {

ClassSet HalfBuiltStates::seenBy(Hierarchy &H, FunctionId F) {
  if (Everywhere)
    return Everywhere;
  auto [It, IsNew] = Seen.try_emplace(F);
  if (IsNew) {
    std::vector<ClassId> Classes;
    for (const auto &[Stage, Functions] :
         concat<std::pair<ClassId, BitVector>>(Viewers, Below))
      if (F.Index < Functions.size() && Functions.test(F.Index))
        Classes.push_back(Stage);
    It->second = H.set(std::move(Classes));
  }
  return It->second;
}

HalfBuiltStates::Contents HalfBuiltStates::contents(ClassId Stage,
                                                    FieldId F) const {
  auto It = Known.find({Stage, F});
  // What the survey never saw anyone read, only its constructor's typing may.
  if (It == Known.end())
    return {IntSet::all()};
  Contents Result = It->second;
  if (Result.AsIfFinished)
    Result.Values = Result.Values | Leftovers.lookup(F);
  return Result;
}

} // namespace fjcheck
