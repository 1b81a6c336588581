//===- Session.h - One run of fjcheck ---------------------------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_SESSION_H
#define FJCHECK_RUNNER_SESSION_H

#include "Checks/Results.h"
#include "Driver/Configuration.h"
#include "Link/Link.h"
#include "Runner/Change.h"
#include "Runner/Jobs.h"
#include "Support/Files.h"

namespace fjcheck {

/// Gathers results from the inputs. A failed input gets one message on stderr,
/// and the others go on.
class Session {
public:
  /// With \p Undone, it silently judges the files as they were before that.
  Session(Options Global, std::vector<Setting> Settings, Commands Inputs,
          const Change *Undone = nullptr);

  /// Judges each file alone, under its own `.fjcheck`.
  void judgeEach();
  /// Links the files, and judges the programs that they make: as whole ones,
  /// if the options say that they are.
  void judgeWhole();
  /// Judges the units that are embedded in \p Paths.
  void judgeLinked(llvm::ArrayRef<std::string> Paths);
  /// All that `judgeWhole` finds with \p Made undone, silenced or not.
  Results judgeBefore(const Change &Made) const;
  /// The unit of each file that compiles.
  std::vector<StoredUnit> lowerAll();

  /// Prints \p Message, and keeps it for the reports.
  void fail(const llvm::Twine &Message, llvm::StringRef File = {},
            llvm::StringRef Details = {});
  bool hasFailed() const { return !Found.Failures.empty(); }
  LinkOptions linkOptions() const;

  const Options Global;
  const Commands Inputs;
  Configuration Config;
  Results Found;
  Sources Files;

private:
  using Linking =
      std::function<llvm::Error(llvm::function_ref<void(LinkedProgram)>)>;

  /// Runs \p Jobs, and prints what they have to say.
  std::vector<Outcome> run(llvm::ArrayRef<Job> Jobs);
  Job parseJob(const Command &C, const Options *JudgeWith);
  /// Adds the units of \p Files, and gives the name of one that does not
  /// compile, if any.
  std::string lower(llvm::ArrayRef<Command> Files, bool AreNamed,
                    std::vector<StoredUnit> &Units);
  /// Sets \p Missing to the name of a file that reaches into C++, if any.
  ForeignCode readForeign(std::string &Missing);
  Job linkJob(bool IsWhole, Linking Link) const;
  std::optional<Results> decode(const Outcome &Made);
  void accept(Results R, const Options &O);
  /// All that the results depend on, of \p O.
  std::string keyOf(const Options &O);

  JobRunner Runs;
  const Change *Undone;
  /// For errors and notes.
  llvm::raw_ostream &Log;
};

} // namespace fjcheck

#endif // FJCHECK_RUNNER_SESSION_H
