//===- Shape.cpp - Which environments are alike ---------------------------===//

#include "Infer/States/Join.h"

using namespace llvm;

namespace fjcheck {

namespace {

/// Sums a hash of each fact that a join could lose. What is merely unknown adds
/// nothing, so having read a cell does not set a state apart.
class ShapeHasher {
public:
  ShapeHasher(const State &S, Likeness Level)
      : S(S), Level(Level), FirstPath(S.Heap.size(), Unreached) {}

  void add(uint64_t Path, const Value &Root) {
    for (visit(Path, Root); !Work.empty();) {
      auto [At, V] = Work.pop_back_val();
      addPointer(At, *V);
    }
  }

  uint64_t Sum = 0;

private:
  /// Fixed, unlike llvm::hash_combine, so that even a collision repeats.
  static uint64_t mix(uint64_t A, uint64_t B) {
    uint64_t X = (A ^ (A >> 29)) * 0xBF58476D1CE4E5B9 + B + 1;
    return (X ^ (X >> 32)) * 0x94D049BB133111EB;
  }

  void visit(uint64_t At, const Value &V) {
    if (Level != Likeness::Classes)
      addTruth(At, V);
    if (V.isPointer() && Level != Likeness::Registers)
      Work.emplace_back(At, &V);
  }

  void addTruth(uint64_t At, const Value &V) {
    if (SymId Sym = V.isPointer() ? V.NonNull : V.Sym) {
      if (const IntSet *Range = S.Ranges.find(Sym); Range && Range->single())
        Sum += mix(At + 2, Range->min());
    } else if (V.Is != Value::Undefined) {
      Sum += mix(At + 2, V.isPointer() ? 1 : V.N);
    }
  }

  void addPointer(uint64_t At, const Value &V) {
    size_t Rank = S.Heap.rank(V.Obj);
    const Object &Obj = *S.Heap.atRank(Rank);
    bool IsNew = FirstPath[Rank] == Unreached;
    if (IsNew)
      FirstPath[Rank] = At;
    if (Obj.Fresh)
      Sum += mix(mix(At, FirstPath[Rank]), V.View.Index);
    if (!IsNew)
      return;
    if (Obj.Type.Guard || Obj.Type.Created)
      for (ClassId C : Obj.Type.Classes)
        Sum += mix(At + 1, C.Index);
    if (Obj.Type.Guard && !Obj.Type.Classes)
      Sum += mix(At + 1, Obj.Type.Bound.Index);
    for (const Cell &C : Obj.Cells)
      visit(mix(mix(At, C.Where.Is), C.Where.Key), C.Held);
  }

  static constexpr uint64_t Unreached = UINT64_MAX;

  const State &S;
  Likeness Level;
  /// By an object's rank in the heap.
  SmallVector<uint64_t, 64> FirstPath;
  SmallVector<std::pair<uint64_t, const Value *>, 32> Work;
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
  for (const auto &[O, Obj] : S.Heap) {
    if (!Mem.isGlobal(O))
      break;
    if (!Obj->Frozen)
      Hasher.add((uint64_t{O.Index} + 1) << 36, Value::pointer(O));
  }
  return Hasher.Sum;
}

} // namespace fjcheck
