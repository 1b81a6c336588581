//===- Environment.cpp - Type variables and their facts -------------------===//

#include "Infer/Domain/Environment.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/SmallBitVector.h"

using namespace llvm;

namespace fjcheck::typing {

/// The most writers that an environment tells apart.
static constexpr size_t MaxWriters = 6;

void Environment::noteWritten(const Effects *Does) {
  if (is_contained(Written, nullptr) || is_contained(Written, Does))
    return;
  if (!Does || Written.size() == MaxWriters)
    Written = {nullptr};
  else
    Written.insert(lower_bound(Written, Does, std::less<>()), Does);
}

bool Environment::derives(VarId V, function_ref<bool(VarId)> IsSource) const {
  SmallSetVector<VarId, 8> Reached;
  Reached.insert(V);
  for (size_t I = 0; I != Reached.size(); ++I) {
    if (IsSource(Reached[I]))
      return true;
    for (const Fact &F : Facts)
      if (F.Result == Reached[I] && F.Flags & (Fact::Linked | Fact::AtEntry))
        for (VarId Operand : {F.Of, F.With})
          if (Operand)
            Reached.insert(Operand);
  }
  return false;
}

Variable join(Lattice &L, const Variable &A, const Variable &B) {
  return {.Is = L.join(A.Is, B.Is),
          .Stages = L.join(A.Stages, B.Stages),
          .Parameters = A.Parameters | B.Parameters,
          .Flags = static_cast<uint8_t>(
              (A.Flags & B.Flags) | ((A.Flags | B.Flags) & ~Variable::Certain)),
          .Guard = A.Guard ? A.Guard : B.Guard};
}

bool includes(Lattice &L, const Variable &Wide, const Variable &Narrow) {
  Variable Both = join(L, Wide, Narrow);
  return Both.Is == Wide.Is && Both.Stages == Wide.Stages &&
         Both.Parameters == Wide.Parameters && Both.Flags == Wide.Flags;
}

namespace {
/// Maps the variables of one environment to those of a narrower one.
class Simulation {
public:
  Simulation(Lattice &L, const Environment &Wide, const Environment &Narrow)
      : L(L), Wide(Wide), Narrow(Narrow), Image(Wide.Variables.size()) {}

  bool exists() {
    // A register that is not set may not be read, so it has every type.
    for (auto [Register, V] : Narrow.Registers)
      if (VarId Own = Wide.held(Register); !Own || !bind(Own, V))
        return false;
    // The registers' variables are bound by no fact.
    BoundBy.assign(Image.size(), Wide.Facts.size());
    SmallBitVector Culprits(Wide.Facts.size() + 1);
    return matchFrom(0, Culprits);
  }

private:
  bool bind(VarId From, VarId To) {
    if (!From || !To || Image[From.Index])
      return bool(From) == bool(To) && (!From || Image[From.Index] == To);
    if (!includes(L, Wide[From], Narrow[To]))
      return false;
    if (Narrow[To].Flags & Variable::Hidden && any_of(Bound, [&](VarId Other) {
          return Image[Other.Index] == To &&
                 (Wide[From].Flags | Wide[Other].Flags) & Variable::Hidden;
        }))
      return false;
    Image[From.Index] = To;
    Bound.push_back(From);
    return true;
  }

  /// A join lists a fact after one of its variables, so few facts can match. On
  /// failure, only another match for one of \p Culprits may help.
  bool matchFrom(size_t Index, SmallBitVector &Culprits) {
    if (Index == Wide.Facts.size())
      return true;
    const Fact &Needed = Wide.Facts[Index];
    size_t Before = Bound.size();
    auto Undo = [&] {
      while (Bound.size() != Before)
        Image[Bound.pop_back_val().Index] = {};
    };
    std::optional<SmallBitVector> Gathered;
    for (const Fact &F : Narrow.Facts) {
      if (!F.asksAs(Needed) || Needed.Flags & ~F.Flags & Fact::Certain ||
          F.Flags & ~Needed.Flags & ~Fact::Certain)
        continue;
      if (!bind(Needed.Of, F.Of) || !bind(Needed.Result, F.Result) ||
          !bind(Needed.With, F.With)) {
        Undo();
        continue;
      }
      for (VarId V : drop_begin(Bound, Before))
        BoundBy[V.Index] = Index;
      if (matchFrom(Index + 1, Culprits))
        return true;
      Undo();
      if (!Culprits.test(Index))
        return false;
      Gathered = Gathered ? *Gathered | Culprits : Culprits;
    }
    if (Gathered)
      Culprits = *Gathered;
    else
      Culprits.reset();
    for (VarId V : {Needed.Of, Needed.With, Needed.Result})
      if (V && Image[V.Index])
        Culprits.set(BoundBy[V.Index]);
    return false;
  }

  Lattice &L;
  const Environment &Wide, &Narrow;
  SmallVector<VarId, 32> Image, Bound;
  /// The fact whose match gave each variable its image.
  SmallVector<uint32_t, 32> BoundBy;
};
} // namespace

bool includes(Lattice &L, const Environment &Wide, const Environment &Narrow) {
  return (is_contained(Wide.Written, nullptr) ||
          all_of(Narrow.Written,
                 [&](const Effects *Does) {
                   return is_contained(Wide.Written, Does);
                 })) &&
         Simulation(L, Wide, Narrow).exists();
}

} // namespace fjcheck::typing
