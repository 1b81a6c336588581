//===- Runner.cpp - The fjcheck command -----------------------------------===//

#include "Runner/Runner.h"
#include "Checks/Check.h"
#include "Driver/Diagnostics.h"
#include "Driver/Installation.h"
#include "Driver/Pipeline.h"
#include "Link/Interface.h"
#include "Report/Formats.h"
#include "Report/Suppression.h"
#include "Runner/CommandLine.h"
#include "Runner/ContractCommand.h"
#include "Runner/Fixes.h"
#include "Runner/Folders.h"
#include "Runner/Ratchet.h"
#include "Runner/Review.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;

namespace fjcheck {

enum ExitStatus : uint8_t {
  Analysed = 0,
  FoundErrors = 1,
  BadInput = 2,
  Undecided = 3
};

static constexpr StringLiteral Usage =
    R"(fjcheck gives each downcast in C++ a verdict, and reports the unsafe ones.

usage: fjcheck [OPTIONS] FILE|FOLDER... [-- FLAGS]
       fjcheck [OPTIONS] -p BUILD [FILE|FOLDER...]
       fjcheck link [OPTIONS] OBJECT|ARCHIVE|BINARY|-lNAME|@FILE...
       fjcheck contract [-o FILE] FILE... [-- FLAGS] | -p BUILD
       fjcheck contract --check CLIENT LIBRARY

Exit status: 0 if the analysis ran, 1 if a finding was made an error, 2 if some
input could not be analysed. `contract --check` gives 0 for accepted, 1 for
rejected and 3 for residual.

options:
)";

/// Answers the options that ask about fjcheck itself.
static bool answerQuery(const Options &O) {
  if (O.Help) {
    outs() << Usage;
    printOptionHelp(outs());
  } else if (O.Version) {
    outs() << "fjcheck " FJCHECK_VERSION " (Clang " LLVM_VERSION_STRING ")\n";
  } else if (O.ListChecks) {
    for (const Check &C : allChecks())
      outs() << left_justify(C.Name, 32)
             << (isSelected(O.Checks, C.Name, C.IsOnByDefault) ? "on   "
                                                               : "off  ")
             << C.Summary << '\n';
  } else if (O.DumpConfig) {
    dumpConfig(O, outs());
  } else if (!O.PrintPath.empty()) {
    outs() << installedPath(O.PrintPath) << '\n';
  } else {
    return false;
  }
  return true;
}

static Expected<std::pair<std::string, unsigned>> parsePlace(StringRef Text) {
  auto [File, Line] = Text.rsplit(':');
  unsigned Number = 0;
  if (Line.getAsInteger(10, Number))
    return createStringError("option 'explain' takes FILE:LINE, not '" + Text +
                             "'");
  // A column may follow, as in a diagnostic.
  if (auto [Shorter, Before] = File.rsplit(':');
      !Before.getAsInteger(10, Number))
    File = Shorter;
  return std::pair(File.str(), Number);
}

static void explain(Session &Run, const std::string &File, unsigned Line) {
  bool HasCast = false;
  for (const CastRecord &Cast : Run.Found.Casts)
    if (Cast.Where.Caret.Line == Line &&
        (sys::fs::equivalent(Cast.Where.File, File) ||
         StringRef(Cast.Where.File).ends_with("/" + File))) {
      writeExplanation(Cast, Run.Files, outs());
      HasCast = true;
    }
  if (!HasCast)
    Run.fail("there is no downcast at " + File + ":" + Twine(Line));
}

/// Silence about a file that was asked about would look like approval.
static void noteUnbuilt(const Session &Run) {
  PathSet Built;
  for (const Command &C :
       concat<const Command>(Run.Inputs.Compile, Run.Inputs.Context))
    Built.insert(C.File);
  for (const FailureRecord &Failure : Run.Inputs.Failed)
    Built.insert(Failure.File);
  std::vector<std::string> Unbuilt;
  for (const std::string &Path : Run.Global.Only)
    if (isCxxSource(Path) && !isWildcard(Path) && !Built.contains(Path))
      Unbuilt.push_back(Path);
  if (!Unbuilt.empty())
    WithColor::note(errs(), "fjcheck")
        << "this build has no command for " << quoteSome(Unbuilt) << '\n';
}

/// Returns the results from before the change, if one is under review.
static std::optional<Results> judgeSources(Session &Run, const Review &Asked) {
  if (!Run.Global.Infer.WholeProgram && !Asked.isPartial()) {
    Run.judgeEach();
    return std::nullopt;
  }
  noteUnbuilt(Run);
  Run.judgeWhole();
  if (!Asked.Diff)
    return std::nullopt;
  Results Former = Run.judgeBefore(*Asked.Diff);
  if (!Former.Failures.empty() && !Run.hasFailed())
    WithColor::note(errs(), "fjcheck")
        << "at '" << Run.Global.DiffBase << "', "
        << Former.Failures.front().Message
        << "; old findings may be taken for new\n";
  return Former;
}

/// Gives the ratchet's errors, and keeps \p O from writing over its evidence.
static std::vector<Finding> checkRatchet(const Ratchet &Proved, Session &Run,
                                         Options &O) {
  // For want of a file, any proof may be withdrawn.
  if (Run.hasFailed())
    return {};
  std::vector<Finding> Lost = Proved.lostProofs(Run.Found.Casts, Run.Files);
  if (!Lost.empty() && sys::fs::equivalent(O.Report, O.Ratchet)) {
    WithColor::note(errs(), "fjcheck")
        << "'" << O.Ratchet << "' is left as it is, since proofs were lost\n";
    O.Report.clear();
  }
  return Lost;
}

static Expected<ExitStatus> run(CommandLine Line) {
  Configuration Config(Line.Settings, Runner);
  Expected<Options> O = Config.optionsFor(Line.Files);
  if (!O)
    return O.takeError();
  if (answerQuery(*O))
    return Analysed;
  std::pair<std::string, unsigned> Explained;
  if (Error E = O->Explain.empty() ? Error::success()
                                   : parsePlace(O->Explain).moveInto(Explained))
    return std::move(E);
  if (Line.Files.empty() && O->Database.empty() && !O->Explain.empty()) {
    Line.Files.push_back(Explained.first);
    return run(std::move(Line));
  }

  if (Error E = resolveInputs(Line, *O))
    return std::move(E);
  if (Line.Subcommand == "contract") {
    Expected<Agreement> Answer = runContractCommand(Line, *O);
    if (!Answer)
      return Answer.takeError();
    if (*Answer == Agreement::Residual)
      return Undecided;
    return *Answer == Agreement::Accepted ? Analysed : FoundErrors;
  }

  bool IsLink = Line.Subcommand == "link";
  if (IsLink && Line.Files.empty())
    return createStringError("no files to link; see 'fjcheck --help'");
  Expected<Commands> Inputs =
      IsLink ? Commands() : findCommands(Line.Files, Line.Flags, *O, Config);
  if (!Inputs)
    return Inputs.takeError();
  // With only a database, the project's .fjcheck is found from its sources.
  if (Line.Files.empty() && !Inputs->Compile.empty()) {
    SmallVector<std::string> Files(
        map_range(Inputs->Compile, [](const Command &C) { return C.File; }));
    if (Error E = Config.optionsFor(Files).moveInto(*O))
      return std::move(E);
    if (Error E = findCommands({}, Line.Flags, *O, Config).moveInto(*Inputs))
      return std::move(E);
  }
  if (Error E = checkFiles(*O))
    return std::move(E);
  Expected<Review> Asked = Review::of(*O);
  if (!Asked)
    return Asked.takeError();
  std::optional<Ratchet> Proved;
  if (!O->Ratchet.empty())
    if (Error E = Ratchet::read(O->Ratchet).moveInto(Proved))
      return std::move(E);

  Session Run(*O, Line.Settings, std::move(*Inputs));
  std::optional<Results> Former;
  if (IsLink)
    Run.judgeLinked(Line.Files);
  else
    Former = judgeSources(Run, *Asked);
  outs().flush();
  Run.Found.normalize();
  std::vector<Finding> Lost;
  if (Proved)
    Lost = checkRatchet(*Proved, Run, *O);
  Asked->narrow(Run.Found, Former);
  if (Error E = publish(Run.Found, *O, Run.Config, Run.Files))
    Run.fail(toString(std::move(E)));
  if (!O->Explain.empty()) {
    explain(Run, Explained.first, Explained.second);
    return Run.hasFailed() ? BadInput : Analysed;
  }
  append_range(Run.Found.Findings, Lost);
  printFindings(Run.Found.Findings, O->ToStdout ? outs() : errs());
  outs().flush();
  if (Error E = handleFixes(Run))
    Run.fail(toString(std::move(E)));
  if (O->Stats)
    writeCosts(Run.Found, errs());
  if (!O->Quiet)
    writeSummary(Run.Found, errs());
  if (Run.hasFailed())
    return BadInput;
  return any_of(Run.Found.Findings, [](const Finding &F) { return F.IsError; })
             ? FoundErrors
             : Analysed;
}

int runCommandLine(ArrayRef<const char *> Arguments) {
  Expected<CommandLine> Line = splitCommandLine(Arguments);
  Expected<ExitStatus> Status = Line ? run(std::move(*Line)) : Line.takeError();
  if (Status)
    return *Status;
  WithColor::error(errs(), "fjcheck") << toString(Status.takeError()) << '\n';
  return BadInput;
}

} // namespace fjcheck
