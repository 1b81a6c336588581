//===- Keys.cpp - The fields whose type depends on a key ------------------===//

#include "Infer/Rules/Keys.h"
#include "Infer/Rules/Tracking.h"

using namespace llvm;

namespace fjcheck::typing {

/// A class with more pairs of a key and a value than this is no record.
static constexpr size_t MaxPairs = 12;

void Keys::add(Dependence New) {
  DependenceId D = All.add(New);
  for (FieldId F : {New.Key, New.Value})
    if (F)
      ByField[F].push_back(D);
}

void Keys::find(World &W, const Tracking &Tracked,
                function_ref<bool(FieldId)> MayBeKey) {
  const Program &P = W.P;
  auto MayBeValue = [&](FieldId F) {
    ValueType Type = P[F].Type;
    return Tracked.tracks(F) && Type.Kind > Sort::Int &&
           (!Type.Class || Tracked.isCastFrom(Type.Class));
  };
  for (FieldId F : P.Fields.ids())
    if (P[F].Holds == Field::Shape::Array && MayBeValue(F))
      add({{}, F});
  SetVector<FunctionId> Writers;
  for (const Class &C : P.Classes) {
    auto KeyFields = to_vector(make_filter_range(C.Fields, MayBeKey));
    auto Values = to_vector(make_filter_range(C.Fields, [&](FieldId F) {
      return P[F].Holds == Field::Shape::Scalar && MayBeValue(F) &&
             !W.U[F].AddressTaken;
    }));
    if (KeyFields.size() * Values.size() > MaxPairs ||
        (C.InSystemHeader && !C.Loc))
      continue;
    for (FieldId Key : KeyFields)
      for (FieldId Value : Values) {
        add({Key, Value});
        for (Place Store :
             concat<const Place>(W.U[Value].Stores, W.U[Value].StoresToThis))
          Writers.insert(Store.Function);
      }
  }
  for (FunctionId F : Writers)
    for (const Block &B : P[F].Blocks)
      pairStores(W, B);
}

namespace {
/// Finds the pairs of stores in one block.
class StorePairs {
public:
  StorePairs(const World &W, ArrayRef<Instr> Block);

  /// The store of \p Other that follows \p First on the same object, if nothing
  /// can tell meanwhile that only one of the two has been made.
  const Instr *closerOf(const Instr &First, FieldId Other) const;

private:
  /// Operands with the same number hold the same value.
  ArrayRef<unsigned> numbers(const Instr &I) const {
    return Numbers[&I - Block.data()];
  }
  bool isUnderWraps(unsigned Object, const Instr &Until) const;

  const World &W;
  ArrayRef<Instr> Block;
  std::vector<SmallVector<unsigned, 2>> Numbers;
  DenseSet<unsigned> Allocated;
};
} // namespace

StorePairs::StorePairs(const World &W, ArrayRef<Instr> Block)
    : W(W), Block(Block) {
  DenseMap<RegId, unsigned> Held;
  unsigned Count = 0;
  for (const Instr &I : Block) {
    auto &Own = Numbers.emplace_back();
    for (RegId Arg : I.Args)
      Own.push_back(Held.try_emplace(Arg, ++Count).first->second);
    if (!I.Dest)
      continue;
    bool Copies = (I.Op == Opcode::Copy || I.Op == Opcode::Upcast) && I.arg(0);
    Held[I.Dest] = Copies ? Own.front() : ++Count;
    if (I.Op == Opcode::Alloc)
      Allocated.insert(Count);
  }
}

/// Whether \p Object is new, and has so far only been filled.
bool StorePairs::isUnderWraps(unsigned Object, const Instr &Until) const {
  return Allocated.contains(Object) &&
         all_of(make_range(Block.begin(), &Until), [&](const Instr &I) {
           bool Fills = I.Op == Opcode::Begin ||
                        (I.Op == Opcode::StoreField && I.Args.size() == 2);
           return !is_contained(numbers(I).drop_front(Fills), Object);
         });
}

const Instr *StorePairs::closerOf(const Instr &First, FieldId Other) const {
  using enum Opcode;
  unsigned Object = numbers(First).front();
  bool MayBeSeen = !W.ambientEffects().writesNothing();
  for (const Instr &I : make_range(&First + 1, Block.end())) {
    if (I.Op == StoreField && I.field() == Other &&
        numbers(I).front() == Object)
      return !MayBeSeen || isUnderWraps(Object, I) ? &I : nullptr;
    if ((I.Dest && I.Dest == First.Args.back()) ||
        (refKind(I.Op) == RefKind::Field && I.field() == First.field()))
      return nullptr;
    MayBeSeen |= isCall(I.Op) || I.Op == Unseen ||
                 (I.Op == Opaque && I.Flags & MayThrow) ||
                 (I.Op == Load && W.U[First.field()].AddressRead);
  }
  return nullptr;
}

void Keys::pairStores(const World &W, const Block &B) {
  std::optional<StorePairs> Pairs;
  for (const Instr &I : B.Instrs)
    for (DependenceId D : I.Op == Opcode::StoreField
                              ? of(I.field())
                              : ArrayRef<DependenceId>()) {
      if (!All[D].Key || opener(I, D))
        continue;
      if (!Pairs)
        Pairs.emplace(W, B.Instrs);
      if (const Instr *Second = Pairs->closerOf(
              I, I.field() == All[D].Key ? All[D].Value : All[D].Key)) {
        Closers[{&I, D}] = Second;
        Openers[{Second, D}] = &I;
      }
    }
}

} // namespace fjcheck::typing
