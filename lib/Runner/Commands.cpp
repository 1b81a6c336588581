//===- Commands.cpp - What to compile, and how ----------------------------===//

#include "Runner/Commands.h"
#include "Driver/PathSet.h"
#include "Driver/SourceFiles.h"
#include "Link/Interface.h"
#include "Runner/Folders.h"
#include "Support/Files.h"
#include "clang/Tooling/ArgumentsAdjusters.h"
#include "clang/Tooling/JSONCompilationDatabase.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/VirtualFileSystem.h"
#include <set>

using namespace llvm;

namespace fjcheck {

using namespace clang::tooling;

static constexpr StringLiteral DatabaseName = "compile_commands.json";
static constexpr StringLiteral FlagsName = "compile_flags.txt";

static Expected<std::unique_ptr<CompilationDatabase>>
loadDatabase(StringRef Path) {
  Expected<std::string> Text = readText(Path);
  if (!Text)
    return createStringError("no compilation database: " +
                             toString(Text.takeError()));
  // Clang's reader stops quietly where the text is cut short.
  if (Error E = json::parse(*Text).takeError())
    return createStringError("'" + Path +
                             "' is not valid JSON: " + toString(std::move(E)));
  std::string Why;
  std::unique_ptr<CompilationDatabase> Database =
      JSONCompilationDatabase::loadFromBuffer(*Text, Why,
                                              JSONCommandLineSyntax::Gnu);
  if (!Database)
    return createStringError("'" + Path +
                             "' is not a compilation database: " + Why);
  return expandResponseFiles(std::move(Database), vfs::getRealFileSystem());
}

/// The nearest file called \p Name in or above the folder of \p Start, if any.
static std::string findAbove(StringRef Start, StringRef Name) {
  std::string Absolute = absolutePath(Start);
  for (StringRef Folder = Absolute; !Folder.empty();
       Folder = sys::path::parent_path(Folder))
    if (std::string Path = inFolder(Folder, Name); sys::fs::exists(Path))
      return Path;
  return {};
}

/// The file that `-p` stands for.
static std::string databaseAt(StringRef Given) {
  if (sys::fs::is_regular_file(Given))
    return Given.str();
  std::string Database = inFolder(Given, DatabaseName);
  std::string Flags = inFolder(Given, FlagsName);
  return !sys::fs::exists(Database) && sys::fs::exists(Flags) ? Flags
                                                              : Database;
}

static StringRef reasonToSkip(const Command &C) {
  if (C.Language == Command::NoCode)
    return C.File.ends_with(".rc") ? "not C++" : "a precompiled header";
  if (C.Language == Command::CxxDialect)
    return "in a dialect of C++ that is not supported";
  return C.Language == Command::C ? "C, not C++" : "not C++";
}

/// Why \p C cannot be run, or nothing.
static std::string faultOf(const Command &C) {
  std::string Name = "'" + displayPath(C.File) + "'";
  if (C.Arguments.size() < 2)
    return "the command for " + Name + " is empty";
  if (!sys::fs::exists(C.File))
    return "cannot read " + Name + ": no such file" +
           (C.IsFromDatabase ? "; if it is generated, build first" : "");
  if (!sys::fs::is_regular_file(C.File))
    return "cannot read " + Name + ": it is not a file";
  // Without its flags the file would be another.
  for (StringRef Argument : C.Arguments)
    if (C.IsFromDatabase && Argument.consume_front("@"))
      return "cannot read the response file '" + Argument.str() + "' of " +
             Name + "; if it is generated, build first";
  return {};
}

/// Meson names a precompiled header by a bare name that only its `.gch` has.
static void locatePrefixHeaders(MutableArrayRef<CompileCommand> Entries) {
  StringMap<std::string> Headers;
  for (const CompileCommand &Entry : Entries)
    if (is_contained(Entry.CommandLine, "c++-header"))
      Headers[sys::path::filename(Entry.Filename)] =
          inFolder(Entry.Directory, Entry.Filename);
  for (CompileCommand &Entry : Entries)
    for (auto [Flag, Name] :
         zip(Entry.CommandLine,
             drop_begin(Entry.CommandLine, !Entry.CommandLine.empty())))
      if (Flag == "-include" && Headers.contains(Name))
        Name = Headers[Name];
}

namespace {
/// The flags that options add to a file's command.
struct ExtraFlags {
  CommandLineArguments Before, After;
};
} // namespace

/// One command for each file and set of flags.
static std::vector<Command>
commandsIn(const CompilationDatabase &Database,
           function_ref<ExtraFlags(const std::string &File)> ExtraFor) {
  std::vector<CompileCommand> Entries = Database.getAllCompileCommands();
  locatePrefixHeaders(Entries);
  ArgumentsAdjuster Strip = combineAdjusters(
      getClangStripOutputAdjuster(), getClangStripDependencyFileAdjuster());
  std::vector<Command> Result;
  std::set<std::tuple<std::string, std::string, std::vector<std::string>>> Seen;
  for (const CompileCommand &Entry : Entries) {
    Command Whole{absolutePath(Entry.Filename, Entry.Directory),
                  Entry.Directory,
                  {},
                  /*IsFromDatabase=*/true};
    if (Entry.CommandLine.size() < 2) {
      Result.push_back(std::move(Whole));
      continue;
    }
    ExtraFlags Extra = ExtraFor(Whole.File);
    Whole.Arguments =
        getInsertArgumentAdjuster(Extra.After, ArgumentInsertPosition::END)(
            Strip(Entry.CommandLine, Entry.Filename), Entry.Filename);
    for (Command &C : commandsOf(std::move(Whole), Extra.Before))
      if (Seen.emplace(C.File, C.Directory, C.Arguments).second)
        Result.push_back(std::move(C));
  }
  return Result;
}

/// A C++ source in or below \p Folder that is not among \p Files, if any.
static std::string sourceLeftOut(StringRef Folder,
                                 ArrayRef<std::string> Files) {
  std::error_code Failure;
  for (sys::fs::recursive_directory_iterator It(Folder, Failure, false), End;
       !Failure && It != End; It.increment(Failure)) {
    const std::string &Path = It->path();
    if ((isCxxSource(Path) ||
         is_contained({".cu", ".mm"}, sys::path::extension(Path))) &&
        none_of(Files, [&](const std::string &File) {
          return sys::fs::equivalent(File, Path);
        }))
      return displayPath(Path);
  }
  return {};
}

namespace {
/// Sorts the files of a run by what is to be done with them.
class CommandFinder {
public:
  CommandFinder(const std::optional<std::vector<std::string>> &Flags,
                const Options &O, Configuration &Config)
      : O(O), Config(Config), Flags(Flags), Excluded(O.Excluded) {}

  Expected<Commands> find(ArrayRef<std::string> Paths) &&;

private:
  ExtraFlags extraFor(const std::string &File);
  void add(Command C, bool IsNamed);
  /// For a file that no database lists.
  Error addAlone(StringRef File);
  /// Adds the commands for \p Path and what is below it, and returns whether
  /// there are any.
  bool addListed(StringRef Path);
  Error addFile(StringRef File);
  Error addFolder(StringRef Folder);

  const Options &O;
  Configuration &Config;
  const std::optional<std::vector<std::string>> &Flags;
  const PathSet Excluded;
  /// At most one is set: the database in use, or the flags that `-p` names.
  std::string Database, FlagsFile;
  std::vector<Command> Listed;
  /// For each, the files that it compiles: its own, and a unity file's members.
  std::vector<std::vector<std::string>> Compiled;
  BitVector Named;
  std::vector<std::string> Alone;
  /// By the reason.
  MapVector<StringRef, std::vector<std::string>> Skipped;
  Commands Result;
};
} // namespace

ExtraFlags CommandFinder::extraFor(const std::string &File) {
  // A faulty `.fjcheck` is reported where the file's findings are selected.
  Options Own = expectedToOptional(Config.optionsFor(File)).value_or(O);
  if (Flags)
    append_range(Own.ExtraArgs, *Flags);
  return {std::move(Own.ExtraArgsBefore), std::move(Own.ExtraArgs)};
}

void CommandFinder::add(Command C, bool IsNamed) {
  std::string Name = displayPath(C.File);
  C.IsExcluded = IsNamed && Excluded.contains(C.File);
  IsNamed &= !C.IsExcluded;
  if (C.Language != Command::Cxx) {
    if (IsNamed && !is_contained(Skipped[reasonToSkip(C)], Name))
      Skipped[reasonToSkip(C)].push_back(Name);
    if (C.Language == Command::CxxDialect)
      Result.Missing = Name;
    else if (C.Language != Command::NoCode)
      Result.Foreign.push_back(std::move(C));
  } else if (std::string Fault = faultOf(C); Fault.empty()) {
    (IsNamed ? Result.Compile : Result.Context).push_back(std::move(C));
  } else if (IsNamed) {
    Result.Failed.push_back({C.File, std::move(Fault)});
  } else {
    Result.Missing = Name;
  }
}

Error CommandFinder::addAlone(StringRef File) {
  Command C{absolutePath(File), absolutePath("."), {"clang++"}};
  if (is_contained(Alone, C.File))
    return Error::success();
  Alone.push_back(C.File);
  ExtraFlags Extra = extraFor(C.File);
  append_range(C.Arguments, Extra.Before);
  std::string Listing =
      Flags || !FlagsFile.empty() ? FlagsFile : findAbove(File, FlagsName);
  if (!Listing.empty()) {
    Expected<std::string> Text = readText(Listing);
    if (!Text)
      return Text.takeError();
    for (StringRef Line : split(*Text, '\n'))
      if (!Line.trim().empty())
        C.Arguments.push_back(Line.trim().str());
    C.Directory = sys::path::parent_path(absolutePath(Listing));
  }
  append_range(C.Arguments, Extra.After);
  C.Arguments.push_back(Listing.empty() ? File.str() : C.File);
  C.Language = languageOf(File, C.Arguments, SIZE_MAX);
  if (C.Language != Command::Cxx)
    C.Arguments.insert(C.Arguments.begin() + 1, "--driver-mode=gcc");
  add(std::move(C), /*IsNamed=*/true);
  return Error::success();
}

bool CommandFinder::addListed(StringRef Path) {
  PathSet Below(sys::fs::is_directory(Path) ? Path.str() : std::string());
  bool IsListed = false;
  for (auto [I, C] : enumerate(Listed)) {
    if (none_of(Compiled[I], [&](StringRef File) {
          return Below.contains(File) || sys::fs::equivalent(File, Path);
        }))
      continue;
    IsListed = true;
    if (!Named.test(I))
      add(C, /*IsNamed=*/true);
    Named.set(I);
  }
  return IsListed;
}

Error CommandFinder::addFile(StringRef File) {
  if (addListed(File))
    return Error::success();
  if (Database.empty() || O.Database.empty() || !sys::fs::exists(File))
    return addAlone(File);
  if (!Excluded.contains(File))
    Result.Failed.push_back(
        {File.str(), ("'" + File + "' is not in '" + Database + "'").str()});
  return Error::success();
}

Error CommandFinder::addFolder(StringRef Folder) {
  Expected<std::vector<std::string>> Sources = sourcesIn(Folder);
  if (!Sources)
    return Sources.takeError();
  if (addListed(Folder)) {
    StringSet<> Built;
    for (ArrayRef<std::string> Files : Compiled)
      for (StringRef File : Files)
        Built.insert(realPath(File));
    for (const std::string &File : *Sources)
      if (isCxxSource(File) && !Built.contains(realPath(File)) &&
          !Excluded.contains(File))
        Skipped["not in the compilation database"].push_back(
            displayPath(absolutePath(File)));
    return Error::success();
  }
  if (!Database.empty() && !O.Database.empty())
    return createStringError("no file of '" + Folder + "' is in '" + Database +
                             "'");
  if (none_of(*Sources, isCxxSource))
    return createStringError("there is no C++ source file in '" + Folder + "'");
  for (const std::string &File : *Sources)
    if (Error E = addAlone(File))
      return E;
  return Error::success();
}

Expected<Commands> CommandFinder::find(ArrayRef<std::string> Paths) && {
  if (!O.Database.empty()) {
    std::string Path = databaseAt(O.Database);
    Result.Folder = sys::path::parent_path(absolutePath(Path));
    (sys::path::filename(Path) == FlagsName ? FlagsFile : Database) = Path;
  } else if (!Flags && !Paths.empty()) {
    Database = findAbove(Paths.front(), DatabaseName);
  }
  if (Paths.empty() && Database.empty())
    return createStringError(
        FlagsFile.empty()
            ? "no input files; see 'fjcheck --help'"
            : "'" + FlagsFile + "' lists no files; name files or folders");
  if (!Database.empty()) {
    Expected<std::unique_ptr<CompilationDatabase>> Loaded =
        loadDatabase(Database);
    if (!Loaded)
      return Loaded.takeError();
    Listed = commandsIn(
        **Loaded, [&](const std::string &File) { return extraFor(File); });
    for (const Command &C : Listed)
      Compiled.emplace_back(unityMembers(C.File)).push_back(C.File);
    Named.resize(Listed.size());
  }

  for (const std::string &Path : Paths)
    if (Error E = sys::fs::is_directory(Path) ? addFolder(Path) : addFile(Path))
      return std::move(E);
  // A database that merely lies above the files is another program's.
  if (Paths.empty() || Named.any() || !O.WholeProject.empty())
    for (auto [I, C] : enumerate(Listed))
      if (!Named.test(I))
        add(std::move(C), /*IsNamed=*/Paths.empty());
  if (Database.empty() && !O.WholeProject.empty() && Result.Missing.empty())
    Result.Missing = sourceLeftOut(O.WholeProject, Alone);

  for (const auto &[Reason, Names] : Skipped)
    Result.Skipped.push_back(("skipped " + quoteSome(Names) + ": " +
                              (Names.size() == 1 ? "it" : "each") + " is " +
                              Reason)
                                 .str());
  return std::move(Result);
}

Expected<Commands>
findCommands(ArrayRef<std::string> Paths,
             const std::optional<std::vector<std::string>> &Flags,
             const Options &O, Configuration &Config) {
  return CommandFinder(Flags, O, Config).find(Paths);
}

} // namespace fjcheck
