//===- Jobs.h - Work that is done in workers, or remembered -----*- C++ -*-===//

#ifndef FJCHECK_RUNNER_JOBS_H
#define FJCHECK_RUNNER_JOBS_H

#include "Runner/Cache.h"
#include "Runner/Parse.h"

namespace fjcheck {

struct Outcome {
  std::string Payload, Printed;
  /// Why it failed, if it did, and the diagnostics that go before that.
  std::string Failure, Errors;
  /// What the cache knows the payload by, in any checkout.
  std::string Digest;
  /// Of verdicts from the cache: what `spellingOf` gave when they were made.
  uint64_t Spelling = 0;
  Dependencies Read;
  bool MayBeCached = true;
};

struct Job {
  enum Form : uint8_t { Words, Unit, Verdicts };

  std::string Name;
  /// All that it depends on, apart from the disk. If empty, it is not cached.
  std::string Key;
  Form Gives = Words;
  /// It either does this,
  std::function<Outcome()> Work;
  /// or parses a file and makes something of that.
  const Command *Source = nullptr;
  Purpose For = Purpose::Storing;
  std::function<Outcome(Parsed)> Finish;
  /// The user did not ask for it, so its failure is not an error.
  bool IsOptional = false;
};

/// A hash of today's text at the casts in \p Verdicts. Remedies quote that, and
/// no unit holds it.
uint64_t spellingOf(llvm::StringRef Verdicts);

class JobRunner {
public:
  /// \p Overrides holds text to use in place of files.
  JobRunner(const Options &O, const Commands &Inputs,
            std::map<std::string, std::string> Overrides);
  JobRunner(const JobRunner &) = delete;
  /// Prunes the cache.
  ~JobRunner();

  std::vector<Outcome> run(llvm::ArrayRef<Job> Jobs);

  /// What the cache has for \p J, however its casts are spelled now.
  std::optional<Outcome> recall(const Job &J);
  /// Sets the outcome's digest.
  void remember(const Job &J, Outcome &Made) const;
  /// The payload that has \p Digest, if the cache has it still.
  std::optional<std::string> fetch(llvm::StringRef Digest,
                                   Job::Form Form) const;

  Cache &cache() { return Earlier; }
  const Disk &disk() const { return Files; }

private:
  class Round;

  const Options &O;
  const Disk Files;
  Cache Earlier;
};

} // namespace fjcheck

#endif // FJCHECK_RUNNER_JOBS_H
