//===- Keys.h - The fields whose type depends on a key ----------*- C++ -*-===//
//
// A record type may tie a pointer to an integer or a function beside it, as in
// `<signal: 0, data: Door> | <signal: 1, data: Window>`. In the same way an
// array's index is the key of its element.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_RULES_KEYS_H
#define FJCHECK_INFER_RULES_KEYS_H

#include "Infer/Program/World.h"

namespace fjcheck::typing {

class Tracking;

struct Dependence {
  /// None if Value is an array.
  FieldId Key;
  FieldId Value;
};
using DependenceId = Id<Dependence>;

class Keys {
public:
  explicit Keys(World &W) : W(W) {}

  /// \p MayBeKey says which fields hold constants that only seen stores set.
  void find(const Tracking &Tracked,
            llvm::function_ref<bool(FieldId)> MayBeKey);

  const Dependence &operator[](DependenceId D) const { return All[D]; }
  /// Those that \p F is the key or the value of.
  llvm::ArrayRef<DependenceId> of(FieldId F) const {
    auto It = ByField.find(F);
    return It == ByField.end() ? llvm::ArrayRef<DependenceId>() : It->second;
  }
  /// Whether \p F is a key that never changes, as in an entry of a map.
  bool isFixed(FieldId F) const { return Fixed.contains(F); }
  /// The fixed key beside the member array or object \p F, if there is one.
  FieldId keyOfPart(FieldId F) const { return PartKeys.lookup(F); }

  /// Whether a store of the other field of \p D may follow \p Store in its
  /// function.
  bool isFollowed(const Instr &Store, DependenceId D) const {
    return Followed.contains({&Store, D});
  }
  /// Whether \p Callee may read or write a field of \p D.
  bool maySee(CallGraph::Node Callee, DependenceId D);
  /// Whether something that may run at any time does.
  bool isWatched(DependenceId D);

private:
  void add(Dependence New);
  void findFixedKey(const Tracking &Tracked, const Class &C,
                    llvm::ArrayRef<FieldId> KeyFields, bool HasValues);
  void findFollowed(FunctionId F);

  World &W;
  Table<Dependence> All;
  llvm::DenseMap<FieldId, llvm::SmallVector<DependenceId, 2>> ByField;
  llvm::DenseSet<FieldId> Fixed;
  llvm::DenseMap<FieldId, FieldId> PartKeys;
  llvm::DenseSet<std::pair<const Instr *, DependenceId>> Followed;
  /// For a field, the nodes that lead to an access of it.
  llvm::DenseMap<FieldId, llvm::BitVector> Accessors;
  llvm::SmallVector<FunctionId, 0> Ambient;
};

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_KEYS_H
