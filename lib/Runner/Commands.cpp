//===- Commands.cpp - What to compile, and how ----------------------------===//

#include "Runner/Commands.h"
#include "Support/Files.h"
#include "clang/Tooling/ArgumentsAdjusters.h"
#include "clang/Tooling/JSONCompilationDatabase.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/VirtualFileSystem.h"
#include <set>

using namespace llvm;

namespace fjcheck {

using namespace clang::tooling;

static constexpr StringLiteral DatabaseName = "compile_commands.json";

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

static std::string findDatabase(ArrayRef<std::string> Files, const Options &O) {
  if (!O.Database.empty())
    return sys::fs::is_regular_file(O.Database)
               ? O.Database
               : (StringRef(O.Database).rtrim('/') + "/" + DatabaseName).str();
  std::string First = absolutePath(Files.front());
  for (StringRef Folder = sys::path::parent_path(First); !Folder.empty();
       Folder = sys::path::parent_path(Folder))
    if (std::string Path = (Folder.rtrim('/') + "/" + DatabaseName).str();
        sys::fs::exists(Path))
      return Path;
  return {};
}

static StringRef reasonToSkip(const Command &C) {
  if (C.Language == Command::NoCode)
    return C.File.ends_with(".rc") ? "it is not C++"
                                   : "it builds a precompiled header";
  if (C.Language == Command::CxxDialect)
    return "its dialect of C++ is not supported";
  return C.Language == Command::C ? "it is C, not C++" : "it is not C++";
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

static void add(Commands &To, Command C, bool IsNamed) {
  std::string Name = displayPath(C.File);
  if (C.Language != Command::Cxx) {
    if (IsNamed)
      To.Skipped.push_back("skipped '" + Name + "': " + reasonToSkip(C).str());
    if (C.Language == Command::CxxDialect)
      To.Missing = Name;
    else if (C.Language != Command::NoCode)
      To.Foreign.push_back(std::move(C));
  } else if (std::string Fault = faultOf(C); Fault.empty()) {
    (IsNamed ? To.Compile : To.Context).push_back(std::move(C));
  } else if (IsNamed) {
    To.Failed.push_back({C.File, std::move(Fault)});
  } else {
    To.Missing = Name;
  }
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

/// One command for each file and set of flags.
static std::vector<Command> commandsIn(const CompilationDatabase &Database,
                                       const CommandLineArguments &Extra) {
  std::vector<CompileCommand> Entries = Database.getAllCompileCommands();
  locatePrefixHeaders(Entries);
  ArgumentsAdjuster Adjust = combineAdjusters(
      combineAdjusters(getClangStripOutputAdjuster(),
                       getClangStripDependencyFileAdjuster()),
      getInsertArgumentAdjuster(Extra, ArgumentInsertPosition::END));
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
    Whole.Arguments = Adjust(Entry.CommandLine, Entry.Filename);
    for (Command &C : commandsOf(std::move(Whole)))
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
    if (is_contained(
            {".cpp", ".cc", ".cxx", ".c++", ".C", ".cppm", ".cu", ".mm"},
            sys::path::extension(Path)) &&
        none_of(Files, [&](const std::string &File) {
          return sys::fs::equivalent(File, Path);
        }))
      return displayPath(Path);
  }
  return {};
}

Expected<Commands>
findCommands(ArrayRef<std::string> Files,
             const std::optional<std::vector<std::string>> &Flags,
             const Options &O) {
  Commands Result;
  if (Files.empty() && O.Database.empty())
    return createStringError("no input files; see 'fjcheck --help'");
  std::string Path = Flags && O.Database.empty() ? "" : findDatabase(Files, O);
  CommandLineArguments Extra = O.ExtraArgs;
  if (Flags)
    append_range(Extra, *Flags);
  auto AddAlone = [&](StringRef File) {
    Command C{absolutePath(File), absolutePath("."), {"clang++"}};
    append_range(C.Arguments, Extra);
    C.Arguments.push_back(File.str());
    C.Language = languageOf(File, C.Arguments, SIZE_MAX);
    if (C.Language != Command::Cxx)
      C.Arguments.insert(C.Arguments.begin() + 1, "--driver-mode=gcc");
    add(Result, std::move(C), /*IsNamed=*/true);
  };
  if (Path.empty()) {
    if (!O.WholeProject.empty())
      Result.Missing = sourceLeftOut(O.WholeProject, Files);
    for_each(Files, AddAlone);
    return Result;
  }

  Expected<std::unique_ptr<CompilationDatabase>> Database = loadDatabase(Path);
  if (!Database)
    return Database.takeError();
  if (!O.Database.empty())
    Result.Folder = sys::path::parent_path(absolutePath(Path));
  std::vector<Command> All = commandsIn(**Database, Extra);
  BitVector Named(All.size());
  for (const std::string &File : Files) {
    bool IsListed = false;
    for (auto [I, C] : enumerate(All)) {
      if (!sys::fs::equivalent(C.File, File))
        continue;
      IsListed = true;
      if (!Named.test(I))
        add(Result, C, /*IsNamed=*/true);
      Named.set(I);
    }
    if (IsListed)
      continue;
    if (O.Database.empty() || !sys::fs::exists(File))
      AddAlone(File);
    else
      Result.Failed.push_back(
          {File, "'" + File + "' is not in '" + Path + "'"});
  }
  // A database that merely lies above the files is another program's.
  if (Files.empty() || Named.any() || !O.WholeProject.empty())
    for (auto [I, C] : enumerate(All))
      if (!Named.test(I))
        add(Result, std::move(C), /*IsNamed=*/Files.empty());
  return Result;
}

} // namespace fjcheck
