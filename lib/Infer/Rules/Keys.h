//===- Keys.h - The fields whose type depends on a key ----------*- C++ -*-===//
//
// A record type may tie a pointer to an integer beside it, as in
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
  /// \p MayBeKey says which integer fields only seen stores set.
  void find(World &W, const Tracking &Tracked,
            llvm::function_ref<bool(FieldId)> MayBeKey);

  const Dependence &operator[](DependenceId D) const { return All[D]; }
  /// Those that \p F is the key or the value of.
  llvm::ArrayRef<DependenceId> of(FieldId F) const {
    auto It = ByField.find(F);
    return It == ByField.end() ? llvm::ArrayRef<DependenceId>() : It->second;
  }
  /// Two stores may break \p D between them, if nothing can see the object
  /// meanwhile. These give the other store of such a pair.
  const Instr *closer(const Instr &First, DependenceId D) const {
    return Closers.lookup({&First, D});
  }
  const Instr *opener(const Instr &Second, DependenceId D) const {
    return Openers.lookup({&Second, D});
  }

private:
  void add(Dependence New);
  void pairStores(const World &W, const Block &B);

  Table<Dependence> All;
  llvm::DenseMap<FieldId, llvm::SmallVector<DependenceId, 2>> ByField;
  llvm::DenseMap<std::pair<const Instr *, DependenceId>, const Instr *> Closers,
      Openers;
};

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_KEYS_H
