//===- Facts.h - A program's typings, by class ------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_TYPINGS_FACTS_H
#define FJCHECK_INFER_TYPINGS_FACTS_H

#include "Infer/Typings/Solver.h"

namespace fjcheck {

/// Infers the typings of a program, and answers from them in terms of classes.
class Facts final : private TagOracle {
public:
  Facts(const Program &P, Hierarchy &H, const Uses &U,
        const InferOptions &Options, bool Closed);

  World W;
  /// Inferred when it is first asked for.
  typing::Solution &solution();

  bool isProved(const Instr &Site) {
    return !solution().Failures.contains(&Site);
  }
  /// Any class, if that of some target is not known.
  ClassSet classesOf(typing::TargetsId Targets);
  /// The classes, half-built or not, that may get to \p Cast.
  ClassSet arriving(const Instr &Cast);

private:
  TagTable *lookup(TagKey Key, ClassSet Stages) override;
  ClassSet stagesSeenBy(FunctionId F) override;
  std::unique_ptr<TagTable> tabulate(TagKey Key, ClassSet Stages);

  std::unique_ptr<typing::Solution> Found;
  llvm::DenseMap<std::tuple<unsigned, uint32_t, const void *>,
                 std::unique_ptr<TagTable>>
      Tables;
  llvm::DenseMap<typing::TargetsId, ClassSet> Classes;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_TYPINGS_FACTS_H
