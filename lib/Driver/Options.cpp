//===- Options.cpp - The one table of options -----------------------------===//

#include "Driver/Options.h"
#include "Checks/Check.h"
#include "Driver/Installation.h"
#include "Report/Suppression.h"
#include "Support/Files.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/Regex.h"
#include "llvm/Support/YAMLParser.h"
#include <variant>

using namespace llvm;

namespace fjcheck {

namespace {
struct Option {
  StringLiteral Name;
  /// What its value is called in the help; that also says how it is checked.
  StringLiteral Kind;
  uint8_t Tools;
  std::variant<bool *, unsigned *, std::string *, std::vector<std::string> *>
      Target;
  StringLiteral Help;
};
} // namespace

static std::vector<Option> table(Options &O) {
  constexpr uint8_t All = Runner | Plugin | ConfigFile;
  constexpr uint8_t Both = Runner | Plugin;
  Budgets &B = O.Infer.Budget;
  return {
      {"checks", "GLOBS", All, &O.Checks, "Turn checks on, or with '-' off"},
      {"warnings-as-errors", "GLOBS", All, &O.WarningsAsErrors,
       "Make these checks' findings errors"},
      {"whole-program", "", All, &O.Infer.WholeProgram,
       "No classes or writes exist beyond those seen"},
      {"header-filter", "REGEX", All, &O.HeaderFilter,
       "Show findings only in these headers"},
      {"exclude-header-filter", "REGEX", All, &O.ExcludeHeaderFilter,
       "Hide findings in these headers"},
      {"contract", "FILE", All, &O.Contracts,
       "Use a .fjci file's contracts and signatures"},
      {"baseline", "FILE", All, &O.Baseline,
       "Hide the findings that FILE lists"},
      {"config-file", "FILE", Both, &O.ConfigPath,
       "Read FILE instead of any .fjcheck"},
      {"exclude", "PATH", All, &O.Excluded,
       "Report nothing in this file or folder"},
      {"only", "PATH", Runner, &O.Only, "Report only on this file or folder"},
      {"line-filter", "JSON", Runner, &O.LineFilter,
       "Report only on these lines, as in clang-tidy"},
      {"diff", "REV", Runner, &O.DiffBase,
       "Report only on what changed since a Git revision"},
      {"ratchet", "FILE", Runner, &O.Ratchet,
       "Fail if a cast that FILE has as safe no longer is"},
      {"write-baseline", "FILE", Both, &O.WriteBaseline,
       "List today's findings in FILE"},
      {"report", "FILE", Both, &O.Report, "Write every cast's verdict as JSON"},
      {"sarif", "FILE", Both, &O.Sarif, "Write the findings as SARIF 2.1.0"},
      {"html", "FILE", Both, &O.Html, "Write a self-contained page"},
      {"code-quality", "FILE", Both, &O.CodeQuality,
       "Write the findings for GitLab's Code Quality"},
      {"stdout", "", Runner | ConfigFile, &O.ToStdout,
       "Print the findings on standard output"},
      {"explain", "FILE:LINE", Runner, &O.Explain,
       "Say why the casts on a line have their verdicts"},
      {"fix", "", Runner, &O.Fix, "Apply the fixes that compile"},
      {"export-fixes", "FILE", Runner, &O.ExportFixes,
       "Write those fixes for clang-apply-replacements"},
      {"embed", "", Plugin | ConfigFile, &O.Embed,
       "Store the unit in the object file"},
      {"p", "BUILD", Runner, &O.Database, "Read BUILD/compile_commands.json"},
      {"j", "N", Runner, &O.Jobs, "Files parsed at once (default: all cores)"},
      {"extra-arg", "FLAG", Runner | ConfigFile, &O.ExtraArgs,
       "Add a flag to each compile command"},
      {"extra-arg-before", "FLAG", Runner | ConfigFile, &O.ExtraArgsBefore,
       "Add a flag before those of each compile command"},
      {"timeout", "SECONDS", Runner | ConfigFile, &O.Timeout,
       "Give up on one file or program after this"},
      {"cache-dir", "DIR", Runner | ConfigFile, &O.CacheDir,
       "Keep units here (default: BUILD/.fjcheck-cache)"},
      {"cache-size", "SIZE", Runner | ConfigFile, &O.CacheSize,
       "Prune the cache to this, as in 500M (default: 1G)"},
      {"no-cache", "", Runner | ConfigFile, &O.NoCache,
       "Neither read nor write the cache"},
      {"no-preamble", "", Runner | ConfigFile, &O.NoPreamble,
       "Parse the headers anew for each file"},
      {"wrap", "SYMBOL", Runner, &O.Wrapped,
       "Link as with the linker's --wrap"},
      {"defsym", "NEW=OLD", Runner, &O.Aliases,
       "Link as with the linker's --defsym"},
      {"whole-archive", "ARCHIVE", Runner, &O.WholeArchives,
       "link: take every member, as the linker's flag does"},
      {"undefined", "SYMBOL", Runner, &O.Undefined,
       "link: take the archive member that defines this"},
      {"l", "NAME", Runner, &O.Libraries, "link: add the library libNAME"},
      {"L", "DIR", Runner, &O.LibraryPaths, "link: look for libraries here"},
      {"o", "FILE", Runner, &O.Output,
       "contract: write here, not to standard output"},
      {"check", "", Runner, &O.CheckContract,
       "contract: check CLIENT against LIBRARY"},
      {"max-steps", "N", All, &B.Steps,
       "Budget: instructions typed for one function"},
      {"max-nesting", "N", All, &B.Nesting,
       "Budget: calls typed inside one another"},
      {"max-conjuncts", "N", All, &B.Disjuncts,
       "Budget: typings kept apart at one point"},
      {"max-unfoldings", "N", All, &B.Unfoldings,
       "Budget: turns of a loop or a recursion"},
      {"max-callers", "N", All, &B.Callers,
       "Budget: levels of callers asked about a cast"},
      {"max-type-depth", "N", All, &B.TypeDepth,
       "Budget: depth of printed and exported types"},
      {"verify", "", All, &O.Infer.Verify,
       "Check the typings, and fail if one is rejected"},
      {"emit-fj", "", Both, &O.EmitFJ, "Print the lowered program"},
      {"print-types", "", Both, &O.PrintTypes,
       "Print the inferred type of each class and function"},
      {"stats", "", Both, &O.Stats, "Name the costliest functions"},
      {"quiet", "", Runner | ConfigFile, &O.Quiet, "Leave out the summary"},
      {"list-checks", "", Runner, &O.ListChecks,
       "List the checks, and whether each is on"},
      {"dump-config", "", Runner, &O.DumpConfig,
       "Print the options in force as a .fjcheck file"},
      {"print-path", "PART", Runner, &O.PrintPath,
       "Locate 'plugin', 'tidy-plugin', 'include' or 'cmake'"},
      {"help", "", Runner, &O.Help, "Print this"},
      {"version", "", Runner, &O.Version, "Print the version"},
  };
}

template <typename Range>
static std::string suggestion(StringRef Wrong, Range &&Candidates) {
  StringRef Best;
  unsigned Least = std::max<unsigned>(3, Wrong.size() / 3);
  for (const auto &Candidate : Candidates)
    if (unsigned Distance =
            Candidate.Name.ends_with(("-" + Wrong).str())
                ? 1
                : Wrong.edit_distance_insensitive(Candidate.Name);
        Distance < Least && Candidate.Name.size() > 1) {
      Least = Distance;
      Best = Candidate.Name;
    }
  return Best.empty() ? "" : ("; did you mean '" + Best + "'?").str();
}

bool isOption(StringRef Name) {
  Options Unused;
  return any_of(table(Unused), [&](const Option &O) { return O.Name == Name; });
}

bool takesValue(StringRef Name) {
  Options Unused;
  return any_of(table(Unused), [&](const Option &O) {
    return O.Name == Name && !O.Kind.empty();
  });
}

std::optional<uint64_t> parseSize(StringRef Text) {
  double Size = 0;
  StringRef Number =
      Text.take_while([](char C) { return isDigit(C) || C == '.'; });
  std::string Unit = Text.drop_front(Number.size()).ltrim().upper();
  if (Number.empty() || Number.getAsDouble(Size))
    return std::nullopt;
  if (Unit.empty() || Unit == "B")
    return std::min(Size, 0x1p63);
  for (char Prefix : StringRef("KMGT")) {
    Size *= 1024;
    if (Unit.front() == Prefix && is_contained({"", "B", "IB"}, Unit.substr(1)))
      return std::min(Size, 0x1p63);
  }
  return std::nullopt;
}

static Error checkValue(const Option &O, StringRef Value) {
  if (std::string Why;
      O.Kind == "REGEX" && !Value.empty() && !Regex(Value).isValid(Why))
    return createStringError("'" + Value +
                             "' is not a regular expression: " + Why);
  if (O.Kind == "NEW=OLD" && !Value.contains('='))
    return createStringError("option '" + O.Name + "' takes NEW=OLD, not '" +
                             Value + "'");
  if (O.Kind == "SIZE" && !parseSize(Value))
    return createStringError("option '" + O.Name +
                             "' takes a size such as 500M or 2G, not '" +
                             Value + "'");
  if (O.Kind == "PART" && installedPath(Value).empty())
    return createStringError("option '" + O.Name +
                             "' takes plugin, tidy-plugin, include or cmake, "
                             "not '" +
                             Value + "'");
  SmallVector<StringRef> Globs;
  SplitString(O.Kind == "GLOBS" ? Value : "", Globs, ", \t\n");
  for (StringRef Glob : Globs) {
    Glob.consume_front("-");
    if (none_of(allChecks(), [&](const Check &C) {
          return isSelected(Glob, C.Name, false);
        }))
      return createStringError("unknown check '" + Glob + "'" +
                               suggestion(Glob, allChecks()));
  }
  return Error::success();
}

static Error assign(const Option &O, std::string Value) {
  if (bool *const *Flag = std::get_if<bool *>(&O.Target)) {
    std::optional<bool> Truth = yaml::parseBool(Value);
    if (!Truth)
      return createStringError("option '" + O.Name +
                               "' takes true or false, not '" + Value + "'");
    **Flag = *Truth;
  } else if (unsigned *const *Number = std::get_if<unsigned *>(&O.Target)) {
    if (StringRef(Value).getAsInteger(10, **Number))
      return createStringError("option '" + O.Name +
                               "' takes a whole number, not '" + Value + "'");
  } else if (std::string *const *Text = std::get_if<std::string *>(&O.Target)) {
    **Text =
        O.Kind == "GLOBS" && !(*Text)->empty() ? **Text + "," + Value : Value;
  } else {
    std::get<std::vector<std::string> *>(O.Target)->push_back(std::move(Value));
  }
  return Error::success();
}

Error apply(Options &To, const Setting &S, Tool From, StringRef Folder) {
  std::vector<Option> All = table(To);
  auto O =
      find_if(All, [&](const Option &Each) { return Each.Name == S.Name; });
  if (O == All.end())
    return createStringError("unknown option '" + S.Name + "'" +
                             suggestion(S.Name, All));
  // What a file may say, any tool may be told, though it has no use for it.
  if (!(O->Tools & (From | ConfigFile)))
    return createStringError("option '" + S.Name +
                             "' is for the command line of 'fjcheck'");
  if (!S.Value && !O->Kind.empty() &&
      (O->Name != "warnings-as-errors" || From == ConfigFile))
    return createStringError("option '" + S.Name +
                             "' needs a value: " + O->Kind);
  SmallString<128> Value(S.Value.value_or(O->Kind.empty() ? "true" : "*"));
  if (is_contained({"FILE", "DIR", "PATH"}, O->Kind) && !Value.empty())
    Value = inFolder(Folder, Value);
  if (Error E = checkValue(*O, Value))
    return E;
  return assign(*O, std::string(Value));
}

void printOptionHelp(raw_ostream &OS) {
  Options Defaults;
  for (const Option &O : table(Defaults)) {
    if (!(O.Tools & Runner))
      continue;
    std::string Spelling =
        (O.Name.size() == 1
             ? "-" + O.Name + " " + O.Kind
             : "--" + O.Name + (O.Kind.empty() ? "" : "=") + O.Kind)
            .str();
    OS << "  " << left_justify(Spelling, 30) << O.Help;
    if (unsigned *const *Number = std::get_if<unsigned *>(&O.Target);
        Number && **Number)
      OS << " (" << **Number << ')';
    OS << '\n';
  }
}

void dumpConfig(Options Current, raw_ostream &OS) {
  auto Quoted = [](const std::string &Text) {
    return '"' + yaml::escape(Text, /*EscapePrintable=*/false) + '"';
  };
  OS << "version: 1\n";
  for (const Option &O : table(Current)) {
    if (!(O.Tools & ConfigFile))
      continue;
    OS << O.Name << ": ";
    std::visit(
        makeVisitor([&](const bool *Flag) { OS << toStringRef(*Flag); },
                    [&](const unsigned *Number) { OS << *Number; },
                    [&](const std::string *Text) { OS << Quoted(*Text); },
                    [&](const std::vector<std::string> *List) {
                      OS << '[' << join(map_range(*List, Quoted), ", ") << ']';
                    }),
        O.Target);
    OS << '\n';
  }
}

} // namespace fjcheck
