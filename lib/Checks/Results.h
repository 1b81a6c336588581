//===- Results.h - Findings and verdicts, free of any program ---*- C++ -*-===//

#ifndef FJCHECK_CHECKS_RESULTS_H
#define FJCHECK_CHECKS_RESULTS_H

#include "Contracts/Format/Contract.h"
#include "Infer/Program/Judgement.h"
#include "Remedies/Remedy.h"
#include "llvm/Support/Error.h"
#include <map>

namespace fjcheck {

/// A Location with its file's name.
struct Span {
  std::string File;
  Location::Point Caret, Begin, End;

  Span() = default;
  Span(const Program &P, const Location &Loc)
      : File(P.str(Loc.File)), Caret(Loc.Caret), Begin(Loc.Begin),
        End(Loc.End) {}
  explicit operator bool() const { return !File.empty(); }
  friend auto operator<=>(const Span &, const Span &) = default;
};

struct Note {
  Span Where;
  std::string Text;
};

struct Finding {
  std::string Check;
  Span Where;
  std::string Message;
  /// What baselines know it by, if that is not Message.
  std::string BaselineText;
  std::vector<Note> Notes;
  /// The function that holds it.
  std::string Function;
  /// Other places where a comment silences it: macros, and the cast it follows.
  std::vector<Span> SilencedAt;
  /// For a message not understood, the bad cast that leads to it.
  Span BadCast;
  /// A test of the class that belongs before the cast.
  Span LateTest;
  /// A fix: the text to put in place of Where.
  Note Fix;
  bool IsError = false;
  /// A review leaves it out, once it has used up its entry in a baseline.
  bool IsOutOfScope = false;
};

/// Why a cast that is not proved is worth reading.
struct SuspectRecord {
  /// The wrong class; empty if the cast is no suspect.
  std::string Class;
  Suspicion::Grounds Evidence = Suspicion::Flows;
  uint8_t GuardedShare = 0;
  std::string Reason;
  std::vector<Note> Path;

  explicit operator bool() const { return !Class.empty(); }
  /// Less for stronger evidence. A short path is less likely to be an accident.
  auto weakness() const {
    return std::tuple(Class.empty(), Evidence, -GuardedShare, Path.size());
  }
};

struct CastRecord {
  Span Where;
  std::string From, To;
  /// Such as "base-to-derived"; docs/reports.md lists them.
  std::string Kind;
  Verdict Result = Verdict::Safe;
  Cause Why = Cause::Proved;
  /// A `safe` rests on the typings, and not just on a search of its paths.
  bool IsByTyping = false;
  /// For Cause::Unmodelled, the construct's name.
  std::string Construct;
  std::string Reason, Function;
  /// The store, call or construct that spoils the proof.
  Note Spoiler;
  std::vector<std::string> Admitted;
  Span Guard;
  std::vector<Note> Path;
  SuspectRecord Suspect;
  /// What its proof takes on trust.
  std::vector<std::string> Trusts;
  /// What would prove it, and where that leaves a doubt.
  Remedy Paste;
  std::vector<Note> Doubts;
  /// For --explain: the typing of Function, an arrow a line.
  std::vector<std::string> Arrows;

  llvm::StringRef evidence() const { return IsByTyping ? "typing" : "search"; }
  llvm::StringRef remedy() const {
    if (Paste.Words.empty())
      return textOf(Why).Remedy;
    return Paste.Words;
  }
  llvm::StringRef causeWords() const {
    if (Construct.empty())
      return textOf(Why).Words;
    return Construct;
  }
};

/// How the code fares against one contract.
struct ContractRecord {
  Agreement Result = Agreement::Accepted;
  std::vector<std::string> Reasons;
};

/// Something that could not be analysed, so that findings may be missing.
struct FailureRecord {
  /// Empty if no one file is to blame.
  std::string File;
  std::string Message;
  /// What the compiler said.
  std::string Details;
};

struct Results {
  std::vector<Finding> Findings;
  std::vector<CastRecord> Casts;
  /// The bases of each class in a hierarchy with casts.
  std::map<std::string, std::vector<std::string>> Bases;
  /// The steps spent on each function.
  std::map<std::string, uint64_t> Costs;

  /// By the path of the contract.
  std::map<std::string, ContractRecord> Contracts;
  std::vector<FailureRecord> Failures;
  /// What the linker has to say, each text with its severity.
  std::vector<Note> Remarks;

  void append(Results Other);
  /// Says that each proof rests on \p Assumption.
  void trust(llvm::StringRef Assumption);
  /// Sorts by place. Keeps one finding of a check at a place, and the worst
  /// verdict on a cast.
  void normalize();
  /// The casts that are suspects, with the strongest evidence first.
  std::vector<const CastRecord *> suspects() const;
};

llvm::StringRef verdictName(Verdict V);

} // namespace fjcheck

#endif // FJCHECK_CHECKS_RESULTS_H
