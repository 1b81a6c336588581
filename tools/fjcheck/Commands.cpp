//===- Commands.cpp - What to compile, and how ----------------------------===//

#include "Commands.h"
#include "Report/Text.h"
#include "clang/Tooling/ArgumentsAdjusters.h"
#include "clang/Tooling/JSONCompilationDatabase.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/VirtualFileSystem.h"
#include <set>

using namespace llvm;

namespace fjcheck {

using namespace clang::tooling;

static constexpr StringLiteral DatabaseName = "compile_commands.json";

std::string absolutePath(StringRef Path, StringRef Folder) {
  SmallString<256> Result(inFolder(Folder, Path));
  if (sys::fs::make_absolute(Result))
    return Path.str();
  // Through a symbolic link, `..` is not the folder that the text suggests.
  SmallString<256> Short(Result);
  sys::path::remove_dots(Short, /*remove_dot_dot=*/true);
  return std::string(
      !sys::fs::exists(Result) || sys::fs::equivalent(Short, Result) ? Short
                                                                     : Result);
}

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
  return inferTargetAndDriverMode(
      expandResponseFiles(std::move(Database), vfs::getRealFileSystem()));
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

/// Why a database's entry is not one to analyse, or nothing.
static StringRef reasonToSkip(const Command &C) {
  StringRef Language;
  for (size_t I = 1; I < C.Arguments.size(); ++I)
    if (StringRef Arg = C.Arguments[I]; Arg.consume_front("-x"))
      Language = Arg.empty() && I + 1 < C.Arguments.size()
                     ? StringRef(C.Arguments[I + 1])
                     : Arg;
  if (Language.ends_with("-header"))
    return "it builds a precompiled header";
  StringRef Extension = sys::path::extension(C.File);
  if (Language.starts_with("c++"))
    return {};
  if (Language == "c" || Extension == ".c")
    return "it is C, not C++";
  if (!Language.empty() || is_contained({".s", ".S", ".asm", ".m", ".f", ".f90",
                                         ".F90", ".rc", ".cu", ".swift"},
                                        Extension))
    return "it is not C++";
  return {};
}

static void add(Commands &To, Command C, const Options &O) {
  std::string Name = "'" + displayPath(C.File) + "'";
  if (StringRef Why = reasonToSkip(C); !Why.empty())
    return To.Skipped.push_back("skipped " + Name + ": " + Why.str());
  if (!sys::fs::is_regular_file(C.File))
    return To.Failed.push_back(
        sys::fs::exists(C.File)
            ? "cannot read " + Name + ": it is not a file"
            : "cannot read " + Name + ": no such file" +
                  (C.IsFromDatabase ? "; if it is generated, build first"
                                    : ""));
  C.Arguments = getInsertArgumentAdjuster(
      O.ExtraArgs, ArgumentInsertPosition::END)(C.Arguments, C.File);
  To.Compile.push_back(std::move(C));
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

static void addEntries(Commands &To, std::vector<CompileCommand> Entries,
                       const Options &O,
                       std::set<std::vector<std::string>> &Seen) {
  ArgumentsAdjuster Strip = combineAdjusters(
      getClangStripOutputAdjuster(), getClangStripDependencyFileAdjuster());
  for (const CompileCommand &Entry : Entries) {
    Command C{absolutePath(Entry.Filename, Entry.Directory), Entry.Directory,
              Strip(Entry.CommandLine, Entry.Filename),
              /*IsFromDatabase=*/true};
    // A program holds a file once; alone, a file is judged under each set of
    // flags.
    std::vector<std::string> Identity =
        O.Infer.WholeProgram ? std::vector<std::string>() : C.Arguments;
    SmallString<256> Real;
    Identity.push_back(sys::fs::real_path(C.File, Real) ? C.File
                                                        : std::string(Real));
    if (C.Arguments.size() < 2)
      To.Failed.push_back("the command for '" + displayPath(C.File) +
                          "' is empty");
    else if (Seen.insert(Identity).second)
      add(To, std::move(C), O);
  }
}

Expected<Commands>
findCommands(ArrayRef<std::string> Files,
             const std::optional<std::vector<std::string>> &Flags,
             const Options &O) {
  Commands Result;
  if (Files.empty() && O.Database.empty())
    return createStringError("no input files; see 'fjcheck --help'");
  std::string Path = Flags && O.Database.empty() ? "" : findDatabase(Files, O);
  Options WithFlags = O;
  if (Flags)
    append_range(WithFlags.ExtraArgs, *Flags);
  auto AddAlone = [&](StringRef File) {
    std::vector<std::string> Arguments{"clang++"};
    append_range(Arguments, WithFlags.ExtraArgs);
    Arguments.push_back(File.str());
    add(Result, {absolutePath(File), absolutePath("."), std::move(Arguments)},
        Options());
  };
  if (Path.empty()) {
    for_each(Files, AddAlone);
    return Result;
  }

  Expected<std::unique_ptr<CompilationDatabase>> Database = loadDatabase(Path);
  if (!Database)
    return Database.takeError();
  if (!O.Database.empty())
    Result.Folder = sys::path::parent_path(absolutePath(Path));
  std::set<std::vector<std::string>> Seen;
  std::vector<CompileCommand> All = (*Database)->getAllCompileCommands();
  locatePrefixHeaders(All);
  if (Files.empty())
    addEntries(Result, All, WithFlags, Seen);
  for (const std::string &File : Files) {
    std::vector<CompileCommand> Entries;
    copy_if(All, std::back_inserter(Entries), [&](const CompileCommand &Entry) {
      return sys::fs::equivalent(inFolder(Entry.Directory, Entry.Filename),
                                 File);
    });
    if (!Entries.empty())
      addEntries(Result, std::move(Entries), WithFlags, Seen);
    else if (O.Database.empty() || !sys::fs::exists(File))
      AddAlone(File);
    else
      Result.Failed.push_back("'" + File + "' is not in '" + Path + "'");
  }
  return Result;
}

} // namespace fjcheck
