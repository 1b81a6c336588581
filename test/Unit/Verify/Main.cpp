//===- Main.cpp - Shows that the checker can fail -------------------------===//
//
// Infers the typings of some programs in Core's text form, and corrupts them at
// random. The checker must reject whatever a run shows to be false, and no run
// may contradict the typings as they were inferred.
//
//===----------------------------------------------------------------------===//

#include "Core/Text/Parser.h"
#include "Corruptions.h"
#include "Infer/Typings/Facts.h"
#include "Oracle.h"
#include "Verify/Verify.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/MemoryBuffer.h"
#include <random>

using namespace llvm;
using namespace fjcheck;
using concrete::Trace;
using concrete::Value;

static cl::list<std::string> Files(cl::Positional, cl::OneOrMore,
                                   cl::desc("FILE.fj..."));
static cl::opt<unsigned> Each("each", cl::init(25),
                              cl::desc("Corruptions of each program"));

static constexpr unsigned RunsOfMain = 8;
static constexpr unsigned CallsAfterMain = 24;

namespace {
struct Tally {
  unsigned Made = 0, False = 0, Rejected = 0, Missed = 0;

  void count(bool IsFalse, bool IsRejected) {
    ++Made;
    False += IsFalse;
    Rejected += IsRejected;
    Missed += IsFalse && !IsRejected;
  }
  void print(StringRef Name) const {
    outs() << formatv(
        "{0}: {1} corruptions, {2} shown false, {3} rejected, {4} "
        "accepted and harmless, {5} accepted and false\n",
        Name, Made, False, Rejected, Made - Rejected - Missed, Missed);
  }
};
} // namespace

/// An arrow is for all the arguments that its function is passed, in any
/// combination. This calls a function with one that \p Main may not have tried.
static Trace recombine(const Program &P, const Trace &Main,
                       std::minstd_rand &Random) {
  std::map<FunctionId, std::vector<const concrete::Activation *>> Calls;
  for (const concrete::Activation &Call : Main.Activations)
    if (P[Call.Function].What == Function::Kind::Free)
      Calls[Call.Function].push_back(&Call);
  const auto &[F, Seen] = *std::next(Calls.begin(), Random() % Calls.size());
  SmallVector<Value, 4> Arguments;
  for (size_t Index : seq(P[F].Params.size()))
    Arguments.push_back(Seen[Random() % Seen.size()]->Arguments[Index]);
  return concrete::run(P, Main, F, Arguments);
}

static std::vector<Trace> runsOf(const Program &P, std::minstd_rand &Random) {
  FunctionId Main;
  for (FunctionId F : P.Functions.ids())
    if (P[F].What == Function::Kind::Main)
      Main = F;
  std::vector<Trace> Runs;
  for (int64_t Argc = 1; Argc <= RunsOfMain; ++Argc) {
    Trace Whole = concrete::run(P, {}, Main, {Value{Argc}, Value()});
    for (unsigned N = 0; N != CallsAfterMain && Whole.HasReturned; ++N)
      Runs.push_back(recombine(P, Whole, Random));
    Runs.push_back(std::move(Whole));
  }
  return Runs;
}

static std::string refutation(typing::Universe &All, ArrayRef<Trace> Runs) {
  for (const Trace &Run : Runs)
    if (std::string How = concrete::refutation(All, Run); !How.empty())
      return How;
  return "";
}

/// Takes the kinds of corruption in turn, and makes no corruption twice.
static Error corrupt(const Program &P, std::minstd_rand &Random,
                     function_ref<void(StringRef, StringRef, bool)> Report) {
  Hierarchy H(P);
  Uses U(P, H);
  InferOptions Options{.WholeProgram = true,
                       .TypesEverything = Random() % 2 != 0,
                       .Verify = true};
  Facts Known(P, H, U, Options, /*Closed=*/true);
  typing::Universe &All = Known.solution().All;
  if (Error Rejection = verifyTypings(All))
    return Rejection;
  std::vector<Trace> Runs = runsOf(P, Random);
  if (std::string How = refutation(All, Runs); !How.empty())
    return createStringError("the inferred typings are false: " + How);

  auto Left = typing::corruptionsOf(All.Typing);
  for (unsigned Made = 0; Made != Each && !Left.empty();) {
    for (auto &[Kind, Ways] : Left) {
      if (Made == Each)
        break;
      ++Made;
      std::swap(Ways[Random() % Ways.size()], Ways.back());
      Ways.back()();
      Report(Kind, refutation(All, Runs), errorToBool(verifyTypings(All)));
      Ways.back()();
      Ways.pop_back();
    }
    std::erase_if(Left, [](const auto &Kind) { return Kind.second.empty(); });
  }
  // Else a rejection might have been owed to an earlier corruption.
  return verifyTypings(All);
}

int main(int Argc, char **Argv) {
  cl::ParseCommandLineOptions(Argc, Argv);
  std::minstd_rand Random(1);
  std::map<StringRef, Tally> ByKind;
  Tally Total;
  for (const std::string &File : Files) {
    ExitOnError Check(File + ": ");
    auto Text = Check(errorOrToExpected(MemoryBuffer::getFile(File)));
    Check(corrupt(Check(parseCore(Text->getBuffer())), Random,
                  [&](StringRef Kind, StringRef How, bool IsRejected) {
                    ByKind[Kind].count(!How.empty(), IsRejected);
                    Total.count(!How.empty(), IsRejected);
                    if (!How.empty() && !IsRejected)
                      errs() << File << ": accepted with one " << Kind
                             << " less, but " << How << '\n';
                  }));
  }
  for (const auto &[Kind, Counts] : ByKind)
    Counts.print(Kind);
  Total.print("all");
  return Total.Missed != 0;
}
