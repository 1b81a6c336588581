//===- World.h - What holds of the whole program ----------------*- C++ -*-===//

#ifndef FJCHECK_INFER_PROGRAM_WORLD_H
#define FJCHECK_INFER_PROGRAM_WORLD_H

#include "Infer/Program/CallGraph.h"
#include "Infer/Program/FlowGraph.h"
#include "Infer/Program/Options.h"
#include "Infer/Program/TagTable.h"
#include "llvm/ADT/StringMap.h"
#include <map>
#include <memory>

namespace fjcheck {

/// Where a Send goes, for one union of receiver classes.
struct Dispatch {
  std::vector<std::pair<FunctionId, ClassSet>> Cases;
  /// Some receiver is of an unseen class, or lacks the member.
  bool Incomplete = false;
  Effects Does;
};

/// The facts that every typing may use, under one assumption about unseen code.
class World {
public:
  /// If \p Closed, unseen code adds no classes and stores to no fields. It may
  /// still call any visible function, unless the options say otherwise.
  World(const Program &P, Hierarchy &H, const Uses &U,
        const InferOptions &Options, bool Closed);

  const Program &P;
  Hierarchy &H;
  const Uses &U;
  const InferOptions &Options;
  const bool Closed;
  const CallGraph Calls;

  TagOracle *Tags = nullptr;

  TagTable *tagTable(TagKey Key, ClassSet Stages = {}) {
    return Tags->lookup(Key, Stages);
  }
  const FlowGraph &graph(FunctionId F);

  /// Whether all the subclasses of \p C are seen.
  bool isSealed(ClassId C) const;
  /// Whether all the stores to \p F are seen.
  bool isSealed(FieldId F) const;
  bool isCreatable(ClassId C) const;
  /// The classes that a pointer to \p C may point to.
  ClassSet instances(ClassId C);
  /// Those of \p Stages that a pointer to \p C may point to.
  ClassSet stagesOf(ClassId C, ClassSet Stages);
  const Dispatch &dispatch(ClassSet Receivers, SelectorId S);

  /// Whether code that we do not see may call \p F with any arguments.
  bool isEntry(FunctionId F) const { return Entries.test(F.Index); }
  /// Whether a library may call it, before the program ends.
  bool isCallback(FunctionId F) const { return Callbacks.test(F.Index); }
  /// Whether it is an entry point for the user's code, not just for a library.
  bool isOpenEntry(FunctionId F) const { return OpenEntries.test(F.Index); }
  /// Whether \p F has a body, and no other may take its place.
  bool isFinal(FunctionId F) const {
    return P[F].hasBody() && (Closed || P[F].Link != Linkage::Weak);
  }
  /// What a library's code may do; what may happen at any time.
  const Effects &libraryEffects() const { return OfLibrary; }
  const Effects &ambientEffects() const { return Ambient; }
  /// The functions that, with unseen code, make all the calls of \p F.
  std::vector<FunctionId> callers(FunctionId F) const;
  bool hasMain() const { return HasMain; }
  /// What runs before `main`, if it is run from the start of the program.
  llvm::ArrayRef<FunctionId> prelude() const { return Prelude; }
  /// The orders in which the prelude may run.
  std::vector<std::vector<FunctionId>> preludeOrders() const;
  /// A global that always has the value its initializer gives it.
  bool isConstant(FieldId Global) const;

  /// A pointer into a text.
  struct Literal {
    llvm::StringRef Whole;
    size_t Offset = 0;
    llvm::StringRef rest() const { return Whole.drop_front(Offset); }
  };
  /// The number of the text's first character. The others follow it.
  uint32_t internText(llvm::StringRef Text);
  std::optional<Literal> literal(uint32_t Index) const;

  /// The steps spent so far on each function.
  std::vector<uint64_t> Steps;

private:
  uint32_t endOfTexts() const {
    return Texts.empty() ? 0
                         : Texts.back().first + Texts.back().second.size() + 1;
  }
  void findPrelude();
  void findCallbacks();
  void findEntries();

  std::vector<std::unique_ptr<FlowGraph>> Graphs;
  llvm::DenseMap<ClassId, ClassSet> Instances;
  llvm::DenseMap<std::pair<const void *, SelectorId>, std::unique_ptr<Dispatch>>
      Dispatches;
  llvm::DenseMap<std::pair<ClassId, const void *>, ClassSet> Staged;
  llvm::BitVector Entries, OpenEntries, Callbacks;
  Effects OfLibrary, Ambient;
  FunctionId Main;
  bool HasMain = false;
  std::vector<FunctionId> Prelude;
  llvm::StringMap<uint32_t> TextIds;
  std::vector<std::pair<uint32_t, llvm::StringRef>> Texts;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_PROGRAM_WORLD_H
