//===- Jobs.cpp - Work that is done in workers, or remembered -------------===//

#include "Runner/Jobs.h"
#include "Checks/Serialize.h"
#include "Core/Binary/Binary.h"
#include "Runner/Preamble/Batch.h"
#include "Runner/Worker.h"
#include "Runner/Workers.h"
#include "Support/Files.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;

namespace fjcheck {

static void members(Archive &A, Outcome &O) {
  A(O.Payload, O.Printed, O.Failure, O.Errors, O.Digest);
}

static std::string cacheFolder(const Options &O, const Commands &Inputs) {
  if (O.NoCache)
    return {};
  if (!O.CacheDir.empty())
    return absolutePath(O.CacheDir);
  return Inputs.Folder.empty() ? "" : Inputs.Folder + "/.fjcheck-cache";
}

JobRunner::JobRunner(const Options &O, const Commands &Inputs,
                     std::map<std::string, std::string> Overrides)
    : O(O), Files{std::move(Overrides), Checkout(Inputs)},
      Earlier(cacheFolder(O, Inputs), Files.Here) {
  reserveHeap();
  Earlier.pretend(Files.Overrides);
}

JobRunner::~JobRunner() {
  if (Earlier.isOn())
    Earlier.prune(*parseSize(O.CacheSize));
}

uint64_t spellingOf(StringRef Verdicts) {
  Results R = cantFail(deserialize(Verdicts));
  Sources Files;
  std::string Text;
  for (const CastRecord &Cast : R.Casts) {
    const Span &At = Cast.Where;
    for (uint32_t N = At.Begin.Line; N && N <= At.End.Line; ++N) {
      StringRef Line = Files.line(At.File, N);
      Text += Line.slice(N == At.Begin.Line ? At.Begin.Column - 1 : 0,
                         N == At.End.Line ? At.End.Column - 1 : Line.size())
                  .trim();
      Text += '\n';
    }
  }
  return xxh3_64bits(Text);
}

/// A job that parses depends on the whole of its text in any case.
static uint64_t spellingFor(const Job &J, const Outcome &Made) {
  return J.Gives == Job::Verdicts && !J.Source ? spellingOf(Made.Payload) : 0;
}

static std::string rewriteTexts(StringRef Payload, Job::Form Form,
                                function_ref<std::string(StringRef)> Rewrite) {
  if (Form == Job::Words)
    return Payload.str();
  if (Form == Job::Unit)
    return rewriteStrings(Payload, Rewrite);
  return serialize(cantFail(deserialize(Payload, {.Text = Rewrite})));
}

std::optional<std::string> JobRunner::fetch(StringRef Digest,
                                            Job::Form Form) const {
  std::optional<std::string> Payload = Earlier.fetch(Digest);
  if (!Payload)
    return std::nullopt;
  return rewriteTexts(*Payload, Form,
                      [&](StringRef Text) { return Files.Here.local(Text); });
}

std::optional<Outcome> JobRunner::recall(const Job &J) {
  std::optional<std::string> Bytes =
      J.Key.empty() ? std::nullopt : Earlier.lookup(J.Key);
  if (!Bytes)
    return std::nullopt;
  Outcome Made;
  auto Local = [&](StringRef Text) { return Files.Here.local(Text); };
  Archive(*Bytes, {.Text = Local})(Made.Printed, Made.Errors, Made.Digest,
                                   Made.Spelling);
  std::optional<std::string> Payload = fetch(Made.Digest, J.Gives);
  if (!Payload)
    return std::nullopt;
  Made.Payload = std::move(*Payload);
  return Made;
}

void JobRunner::remember(const Job &J, Outcome &Made) const {
  if (!Earlier.isOn() || J.Key.empty() || !Made.Failure.empty())
    return;
  auto Portable = [&](StringRef Text) { return Files.Here.portable(Text); };
  Made.Digest = Earlier.keep(rewriteTexts(Made.Payload, J.Gives, Portable));
  if (!Made.MayBeCached)
    return;
  std::string Printed = Portable(Made.Printed), Errors = Portable(Made.Errors);
  uint64_t Spelling = spellingFor(J, Made);
  Earlier.store(J.Key, Made.Read, pack(Printed, Errors, Made.Digest, Spelling));
}

/// One call of `run`.
class JobRunner::Round {
public:
  Round(JobRunner &Owner, ArrayRef<Job> Jobs)
      : Owner(Owner), Jobs(Jobs), Outcomes(Jobs.size()),
        Limits{Owner.O.Jobs, Owner.O.Timeout} {}

  std::vector<Outcome> run() &&;

private:
  /// Runs \p Batches and then \p Singles, and gives the jobs that the batches
  /// leave undone.
  std::vector<size_t> work(ArrayRef<Batch> Batches,
                           std::vector<size_t> Singles);
  /// In a worker: these give the bytes to send back.
  std::string conclude(const Job &J, Outcome Made) const;
  std::string runAlone(const Job &J) const;
  std::string runTogether(const Batch &Files) const;
  void receive(size_t Index, Expected<std::string> Bytes);

  JobRunner &Owner;
  ArrayRef<Job> Jobs;
  std::vector<Outcome> Outcomes;
  const WorkerLimits Limits;
  size_t Finished = 0, Shared = 0;
  const bool ShowsProgress = errs().is_displayed() && Jobs.size() > 1;
};

std::string JobRunner::Round::conclude(const Job &J, Outcome Made) const {
  Owner.remember(J, Made);
  return pack(Made);
}

std::string JobRunner::Round::runAlone(const Job &J) const {
  return conclude(J, J.Source ? J.Finish(parse(*J.Source, J.For, Owner.Files))
                              : J.Work());
}

std::string JobRunner::Round::runTogether(const Batch &Files) const {
  std::vector<std::string> Each = parseBatch(
      Files, *Jobs[Files.front().Job].Source, Owner.Files, Limits.Seconds,
      [&](size_t I) { return Jobs[I].For; },
      [&](size_t I, Parsed P) {
        return conclude(Jobs[I], Jobs[I].Finish(std::move(P)));
      });
  return pack(Each);
}

void JobRunner::Round::receive(size_t Index, Expected<std::string> Bytes) {
  if (Bytes)
    unpack(*Bytes, Outcomes[Index]);
  else
    Outcomes[Index].Failure =
        Jobs[Index].Name + ": " + toString(Bytes.takeError());
  if (ShowsProgress)
    errs() << "\r\033[K[" << ++Finished << '/' << Jobs.size() << "] "
           << StringRef(Jobs[Index].Name).take_back(64);
}

std::vector<size_t> JobRunner::Round::work(ArrayRef<Batch> Batches,
                                           std::vector<size_t> Singles) {
  // A long job that began last would leave the other workers idle.
  std::vector<uint64_t> Sizes(Jobs.size());
  for (size_t I : Singles)
    if (Jobs[I].Source && sys::fs::file_size(Jobs[I].Source->File, Sizes[I]))
      Sizes[I] = 0;
  sort(Singles, [&](size_t A, size_t B) {
    return std::pair(Sizes[B], A) < std::pair(Sizes[A], B);
  });
  std::vector<size_t> Undone;
  runWorkers(
      Batches.size() + Singles.size(), Limits,
      [&](size_t N) {
        return N < Batches.size() ? runTogether(Batches[N])
                                  : runAlone(Jobs[Singles[N - Batches.size()]]);
      },
      [&](size_t N, Expected<std::string> Bytes) {
        if (N >= Batches.size())
          return receive(Singles[N - Batches.size()], std::move(Bytes));
        std::vector<std::string> Each(Batches[N].size());
        if (std::optional<std::string> All =
                expectedToOptional(std::move(Bytes)))
          unpack(*All, Each);
        for (auto [File, Own] : zip_equal(Batches[N], Each)) {
          Shared += !Own.empty();
          if (Own.empty())
            Undone.push_back(File.Job);
          else
            receive(File.Job, std::move(Own));
        }
      });
  return Undone;
}

std::vector<Outcome> JobRunner::Round::run() && {
  std::vector<size_t> Missing;
  std::vector<const Command *> ToParse(Jobs.size());
  for (auto [I, J] : enumerate(Jobs)) {
    if (std::optional<Outcome> Made = Owner.recall(J);
        Made && Made->Spelling == spellingFor(J, *Made)) {
      Outcomes[I] = std::move(*Made);
    } else {
      Missing.push_back(I);
      ToParse[I] = J.Source;
    }
  }
  size_t ToRun = Missing.size();
  Finished = Jobs.size() - ToRun;

  std::vector<Batch> Batches;
  if (!Owner.O.NoPreamble)
    Batches = planBatches(ToParse, Limits);
  for (const Batch &Files : Batches)
    for (const BatchFile &File : Files)
      erase(Missing, File.Job);
  work({}, work(Batches, std::move(Missing)));

  if (ShowsProgress)
    errs() << "\r\033[K";
  if (Owner.O.Stats)
    errs() << "fjcheck: " << ToRun << " of " << Jobs.size()
           << " jobs run, the rest from the cache\n";
  if (Owner.O.Stats && !Batches.empty())
    errs() << "fjcheck: " << Shared << " files parsed after a preamble\n";
  return std::move(Outcomes);
}

std::vector<Outcome> JobRunner::run(ArrayRef<Job> Jobs) {
  if (Jobs.empty())
    return {};
  return Round(*this, Jobs).run();
}

} // namespace fjcheck
