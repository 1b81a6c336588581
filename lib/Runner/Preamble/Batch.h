//===- Batch.h - Files that share the parse of their headers ----*- C++ -*-===//
//
// Few files begin with the same lines, but many come to the same headers first.
// A file's preamble is a list of headers that are parsed ahead of it; their
// guards then make its own `#include`s of them void. The preambles of a batch
// form a tree. One parser walks it, and forks where they part, so each file
// ends with an ordinary AST and nothing is written to disk.
//
// The plan is a guess from the heads of the files. PreambleOrder decides if a
// file has the same meaning after its preamble, and one that has not, or fails
// in any way, is parsed alone.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_RUNNER_PREAMBLE_BATCH_H
#define FJCHECK_RUNNER_PREAMBLE_BATCH_H

#include "Runner/Parse.h"
#include "Runner/Preamble/Header.h"
#include "Runner/Workers.h"

namespace fjcheck {

/// A fork and its page faults take about as long as a parse of so many tokens.
constexpr size_t ForkCost = 30000;
/// With fewer tokens in its preamble, a file is parsed alone.
constexpr size_t MinPreamble = 2 * ForkCost;

struct BatchFile {
  /// Its index among the commands that were planned.
  size_t Job = 0;
  /// As its command spells it.
  std::string Path;
  std::vector<Header> Preamble;
};

/// Files with the same flags. Those whose preambles begin alike are adjacent.
using Batch = std::vector<BatchFile>;

/// Batches of those \p Commands that may gain by one, the longest first. A null
/// command is passed over.
std::vector<Batch> planBatches(llvm::ArrayRef<const Command *> Commands,
                               WorkerLimits Limits);

/// For each file, what \p Finish makes of its parse, in a process of its own;
/// or nothing if the file must be parsed alone. \p C is any file's command, and
/// \p Seconds limits each file.
std::vector<std::string>
parseBatch(const Batch &Files, const Command &C, const Disk &From,
           unsigned Seconds, llvm::function_ref<Purpose(size_t Job)> PurposeOf,
           llvm::function_ref<std::string(size_t Job, Parsed)> Finish);

} // namespace fjcheck

#endif // FJCHECK_RUNNER_PREAMBLE_BATCH_H
