//===- Disjuncts.cpp - Which environments are kept apart ------------------===//

#include "Infer/Typings/Disjuncts.h"
#include "Infer/Domain/Join.h"
#include "Infer/Rules/Values.h"

using namespace llvm;

namespace fjcheck::typing {

std::optional<size_t> addDisjunct(Lattice &L, Environments &Into,
                                  const Environment &New, size_t Limit,
                                  Interest In) {
  if (any_of(Into,
             [&](const Environment &Old) { return includes(L, Old, New); }))
    return std::nullopt;
  std::optional<Union> Nearest;
  size_t Position = 0;
  for (auto [Index, Old] : enumerate(Into)) {
    Union Both = join(L, Old, New);
    if (!Both.LosesClass && !(Both.LosesValue && In == Interest::Values)) {
      Old = std::move(Both.Joined);
      return Index;
    }
    if (!Nearest || Both.Distinctions <= Nearest->Distinctions) {
      Nearest = std::move(Both);
      Position = Index;
    }
  }
  if (Nearest && Into.size() >= Limit) {
    Into[Position] = std::move(Nearest->Joined);
    return Position;
  }
  Into.push_back(compact(L, New));
  return Into.size() - 1;
}

bool absorb(Context &C, Environment &Old, const Environment &New) {
  Lattice &L = C.L;
  if (includes(L, Old, New))
    return true;
  Union Both = join(L, Old, New);
  if (Both.LosesClass || Both.LosesValue)
    return false;
  for (auto [Register, V] : Both.Joined.Registers)
    for (const Environment *Side : {&std::as_const(Old), &New})
      if (VarId Own = Side->held(Register);
          Own && dependsOnArgument(C, *Side, Own) &&
          !dependsOnArgument(C, Both.Joined, V))
        return false;
  Old = std::move(Both.Joined);
  return true;
}

} // namespace fjcheck::typing
