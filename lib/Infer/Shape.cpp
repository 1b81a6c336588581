//===- Shape.cpp - Which environments are alike ---------------------------===//

#include "Infer/Join.h"
#include "llvm/ADT/DenseSet.h"

using namespace llvm;

namespace fjcheck {

namespace {

/// Sums a hash of each fact that a join could lose. What is merely unknown adds
/// nothing, so having read a cell does not set a state apart.
class ShapeHasher {
public:
  ShapeHasher(const State &S, Likeness Level) : S(S), Level(Level) {}

  void add(uint64_t Path, Value Root) {
    for (SmallVector<std::pair<uint64_t, Value>> Work{{Path, Root}};
         !Work.empty();) {
      auto [At, V] = Work.pop_back_val();
      if (Level != Likeness::Classes)
        addInteger(At, V.truth());
      if (!V.isPointer() || Level == Likeness::Registers)
        continue;
      const Object &Obj = S[V.Obj];
      auto [First, IsNew] = FirstPath.try_emplace(V.Obj, At);
      if (Obj.Distinct)
        Sum += mix(mix(At, First->second), V.View.Index);
      if (!IsNew)
        continue;
      if (Obj.Type.Guard || Obj.Type.Created)
        for (ClassId C : Obj.Type.Classes)
          Sum += mix(At + 1, C.Index);
      if (Obj.Type.Guard && !Obj.Type.Classes)
        Sum += mix(At + 1, Obj.Type.Bound.Index);
      for (const Cell &C : Obj.Cells)
        Work.emplace_back(mix(mix(At, C.Where.Is), C.Where.Key), C.Held);
    }
  }

  uint64_t Sum = 0;

private:
  /// Fixed, unlike llvm::hash_combine, so that even a collision repeats.
  static uint64_t mix(uint64_t A, uint64_t B) {
    uint64_t X = (A ^ (A >> 29)) * 0xBF58476D1CE4E5B9 + B + 1;
    return (X ^ (X >> 32)) * 0x94D049BB133111EB;
  }

  void addInteger(uint64_t At, Value V) {
    const IntSet *Range = V.Sym ? S.Ranges.find(V.Sym) : nullptr;
    if (V.isConstant())
      Sum += mix(At + 2, V.N);
    else if (Range && Range->single())
      Sum += mix(At + 2, Range->min());
  }

  const State &S;
  Likeness Level;
  SmallDenseMap<ObjId, uint64_t, 16> FirstPath;
};

} // namespace

uint64_t shape(const Memory &Mem, const State &S, Likeness Level) {
  if (Level == Likeness::Nothing)
    return 0;
  ShapeHasher Hasher(S, Level);
  Hasher.add(0, S.Result);
  Hasher.add(4, S.Exception);
  for (const auto &[R, V] : S.Registers)
    Hasher.add((uint64_t{R} + 2) * 4, V);
  for (const auto &[O, Obj] : S.Heap)
    if (Mem.isGlobal(O) && !Obj->Frozen)
      Hasher.add((uint64_t{O.Index} + 1) << 36, Value::pointer(O));
  return Hasher.Sum;
}

} // namespace fjcheck
