//===- Plan.cpp - Which files share which headers -------------------------===//

#include "Runner/Frontend.h"
#include "Runner/Preamble/Batch.h"
#include "Runner/Preamble/Heads.h"
#include "Support/Archive.h"
#include "clang/Frontend/CompilerInvocation.h"
#include "clang/Lex/PreprocessorOptions.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace fjcheck {

/// With fewer files, a batch saves less than it costs to set up.
static constexpr size_t MinBatch = 4;

static void members(Archive &A, Header &H) {
  A(H.Name, H.IsPath, H.IsStandard, H.Tokens);
}
static void members(Archive &A, BatchFile &F) { A(F.Job, F.Path, F.Preamble); }

namespace {
using Scanned = const HeadScanner::File *;

struct Planned {
  BatchFile File;
  /// The candidates that are not in its preamble yet.
  std::vector<HeadScanner::Candidate> Left;

  /// Calls \p Visit on each header that could come next: any standard one, and
  /// another only if nothing stands before it.
  void forEachChoice(function_ref<void(Scanned)> Visit) const {
    bool IsFirst = true;
    for (auto [Next, IsLoose] : Left) {
      if (IsFirst || Next->As.IsStandard)
        Visit(Next);
      IsFirst &= IsLoose;
    }
  }
  bool mayTake(Scanned Next) const {
    bool May = false;
    forEachChoice([&](Scanned Each) { May |= Each == Next; });
    return May;
  }
  void take(Scanned Next, size_t Tokens) {
    File.Preamble.emplace_back(Next->As).Tokens = Tokens;
    DenseSet<Scanned> Brought{Next};
    for (SmallVector<Scanned> Work{Next}; !Work.empty();)
      for (auto [Inner, IsConditional] : Work.pop_back_val()->Includes)
        if (!IsConditional && Brought.insert(Inner).second)
          Work.push_back(Inner);
    erase_if(Left, [&](auto C) { return Brought.contains(C.Header); });
  }
};
} // namespace

/// The header that is the most worth adding to some of \p Files, if two of them
/// could share one. What all can share comes first, as it parts none.
static Scanned bestChoice(ArrayRef<Planned> Files, HeadScanner &Scanner) {
  MapVector<Scanned, size_t> Takers;
  for (const Planned &P : Files)
    P.forEachChoice([&](Scanned Next) { ++Takers[Next]; });
  Scanned Best = nullptr;
  size_t Most = 0;
  for (auto [Next, Count] : Takers) {
    if (Count > 1 && Count == Files.size())
      return Next;
    if (size_t Saved = Count > 1 ? (Count - 1) * Scanner.tokensIn(*Next) : 0;
        Saved > Most)
      std::tie(Best, Most) = std::pair(Next, Saved);
  }
  return Best;
}

/// Lengthens the preambles of \p Files, which are equal, and sorts them so.
/// Returns how many tokens that saves.
static size_t grow(MutableArrayRef<Planned> Files, HeadScanner &Scanner) {
  size_t Saved = 0;
  for (size_t All = Files.size(); Scanned Next = bestChoice(Files, Scanner);) {
    auto MayTake = [&](const Planned &P) { return P.mayTake(Next); };
    MutableArrayRef Takers(Files.begin(), partition(Files, MayTake));
    size_t Depth = Files.front().File.Preamble.size();
    size_t Tokens = Scanner.tokensIn(*Next);
    for (Planned &P : Takers)
      P.take(Next, Tokens);
    size_t Gain = (Takers.size() - 1) * Tokens;
    if (Takers.size() == All) {
      Saved += Gain;
      continue;
    }
    // The others part from these, which takes a fork.
    Gain += grow(Takers, Scanner);
    if (Gain > ForkCost)
      Saved += Gain - ForkCost;
    else
      for (Planned &P : Takers)
        P.File.Preamble.resize(Depth);
    Files = Files.drop_front(Takers.size());
  }
  return Saved;
}

static size_t tokensIn(const BatchFile &File) {
  size_t Tokens = 0;
  for (const Header &H : File.Preamble)
    Tokens += H.Tokens;
  return Tokens;
}

/// Those of \p Files that may gain by a preamble, each with its own.
static Batch planGroup(Batch Files, const Command &C) {
  Parsed Unused;
  Disk Plain;
  std::shared_ptr<clang::CompilerInvocation> Invocation =
      invocationFor(C, Plain, Unused);
  // Microsoft's compiler looks for a header beside each of its includers.
  if (!Invocation || isOpaque(*Invocation) ||
      Invocation->getLangOpts().MSVCCompat ||
      Invocation->getFrontendOpts().Inputs.size() != 1 ||
      Invocation->getFrontendOpts().Inputs[0].isPreprocessed() ||
      Invocation->getFrontendOpts().Inputs[0].isHeader())
    return {};
  HeadScanner Scanner(*Invocation);
  std::vector<Planned> All;
  for (BatchFile &File : Files)
    All.push_back({File, Scanner.candidatesOf(File.Path)});
  grow(All, Scanner);
  for (auto [File, P] : zip_equal(Files, All))
    File = std::move(P.File);
  // What `-include` names comes before any preamble, and is shared too.
  if (Invocation->getPreprocessorOpts().Includes.empty())
    erase_if(Files,
             [](const BatchFile &F) { return tokensIn(F) < MinPreamble; });
  return Files;
}

/// The commands that differ only in their files.
static std::vector<Batch> groupsOf(ArrayRef<const Command *> Commands) {
  std::map<std::vector<std::string>, Batch> ByFlags;
  for (auto [Job, C] : enumerate(Commands)) {
    if (!C)
      continue;
    std::vector<std::string> Flags = C->Arguments;
    auto IsFile = [&, C = C](StringRef Argument) {
      return sys::path::filename(Argument) == sys::path::filename(C->File) &&
             absolutePath(Argument, C->Directory) == C->File;
    };
    if (count_if(Flags, IsFile) != 1)
      continue;
    std::string Path = std::exchange(*find_if(Flags, IsFile),
                                     sys::path::extension(C->File).str());
    Flags.push_back(C->Directory);
    Flags.push_back(toStringRef(C->IsFromDatabase).str());
    ByFlags[Flags].push_back({Job, std::move(Path)});
  }
  std::vector<Batch> Groups;
  for (Batch &Files : make_second_range(ByFlags))
    if (Files.size() >= MinBatch)
      Groups.push_back(std::move(Files));
  return Groups;
}

static size_t sharedLength(const BatchFile &A, const BatchFile &B) {
  return std::mismatch(A.Preamble.begin(), A.Preamble.end(), B.Preamble.begin(),
                       B.Preamble.end())
             .first -
         A.Preamble.begin();
}

/// How many of \p Files to put in one batch: up to \p Most, and so as to part
/// those that share the least.
static size_t batchLength(ArrayRef<BatchFile> Files, size_t Most) {
  if (Files.size() < Most + MinBatch / 2)
    return Files.size();
  size_t Best = Most;
  for (size_t Length = Most; Length >= std::max(MinBatch, Most / 2); --Length)
    if (sharedLength(Files[Length - 1], Files[Length]) <
        sharedLength(Files[Best - 1], Files[Best]))
      Best = Length;
  return Best;
}

/// Cuts each preamble down to what another of \p Files has too.
static Batch batchOf(ArrayRef<BatchFile> Files) {
  Batch Result = Files.vec();
  for (auto [I, File] : enumerate(Result))
    File.Preamble.resize(std::max(
        I ? sharedLength(Files[I - 1], Files[I]) : 0,
        I + 1 != Files.size() ? sharedLength(Files[I], Files[I + 1]) : 0));
  return Result;
}

std::vector<Batch> planBatches(ArrayRef<const Command *> Commands,
                               WorkerLimits Limits) {
  size_t Left = Commands.size() - count(Commands, nullptr);
  size_t Workers = Limits.workers();
  // With a worker for every other file, sharing would leave some idle.
  if (Left < 2 * Workers)
    return {};
  std::vector<Batch> Groups = groupsOf(Commands);
  runWorkers(
      Groups.size(), Limits,
      [&](size_t I) {
        Batch Files = planGroup(Groups[I], *Commands[Groups[I].front().Job]);
        return pack(Files);
      },
      [&](size_t I, Expected<std::string> Bytes) {
        Groups[I].clear();
        if (std::optional<std::string> Plan =
                expectedToOptional(std::move(Bytes)))
          unpack(*Plan, Groups[I]);
      });

  erase_if(Groups, [](const Batch &Files) { return Files.size() < MinBatch; });
  auto IsLonger = [](const Batch &A, const Batch &B) {
    return std::pair(B.size(), A.front().Job) <
           std::pair(A.size(), B.front().Job);
  };
  sort(Groups, IsLonger);
  // Each batch parses its headers anew, but the last must be short, so that the
  // workers end together.
  std::vector<Batch> Batches;
  for (ArrayRef<BatchFile> Files : Groups)
    while (!Files.empty()) {
      size_t Length =
          batchLength(Files, std::max(MinBatch, Left / (Workers * 3 / 2)));
      Batches.push_back(batchOf(Files.take_front(Length)));
      Files = Files.drop_front(Length);
      Left -= Length;
    }
  sort(Batches, IsLonger);
  return Batches;
}

} // namespace fjcheck
