//===- CommandLine.cpp - The runner's arguments ---------------------------===//

#include "Runner/CommandLine.h"
#include "Driver/PathSet.h"
#include "Link/Object/Libraries.h"
#include "Link/Object/Script.h"
#include "Link/Object/Toolchain.h"
#include "Runner/LinkerArguments.h"
#include "Support/Files.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/StringSaver.h"

using namespace llvm;

namespace fjcheck {

static bool isResponseFile(StringRef Argument) {
  return Argument.starts_with("@") && !sys::fs::exists(Argument);
}

/// Adds the words of \p Path to \p Words, with those of the files that it
/// names.
static Error readResponseFile(StringRef Path, std::vector<std::string> &Words,
                              unsigned Depth = 0) {
  constexpr unsigned MaxDepth = 32;
  if (Depth == MaxDepth)
    return createStringError("the response file '" + Path + "' names itself");
  Expected<std::string> Text = readText(Path);
  if (!Text)
    return Text.takeError();
  BumpPtrAllocator Memory;
  StringSaver Saver(Memory);
  SmallVector<const char *> Tokens;
  cl::TokenizeGNUCommandLine(*Text, Saver, Tokens);
  for (StringRef Word : Tokens) {
    if (Word.starts_with("-Wl,@"))
      Word.consume_front("-Wl,");
    if (!isResponseFile(Word))
      Words.push_back(Word.str());
    else if (Error E = readResponseFile(Word.drop_front(), Words, Depth + 1))
      return E;
  }
  return Error::success();
}

/// After `link`, a response file is one that was written for the linker.
static Expected<std::vector<std::string>>
expandResponseFiles(ArrayRef<const char *> Arguments) {
  std::vector<std::string> Result;
  for (StringRef Argument : Arguments) {
    if (!isResponseFile(Argument) || is_contained(Result, "--")) {
      Result.push_back(Argument.str());
      continue;
    }
    std::vector<std::string> Words;
    if (Error E = readResponseFile(Argument.drop_front(), Words))
      return std::move(E);
    if (is_contained(Result, "link"))
      if (Error E = translateLinkerArguments(Words).moveInto(Words))
        return std::move(E);
    append_range(Result, Words);
  }
  return Result;
}

/// Reads the option at the front of \p Arguments, and drops it and its value.
static Setting takeSetting(ArrayRef<std::string> &Arguments) {
  StringRef Argument = Arguments.front();
  Arguments = Arguments.drop_front();
  auto [Name, Value] = Argument.ltrim('-').split('=');
  if (Name.size() > 1 && !isOption(Name) &&
      (Argument.starts_with("-l") || Argument.starts_with("-L") ||
       (Name.front() == 'j' && all_of(Name.drop_front(), isDigit))))
    return {Name.take_front().str(), Argument.ltrim('-').drop_front().str()};
  Setting S{Name == "h" ? "help" : Name.str(), std::nullopt};
  if (Argument.contains('=')) {
    S.Value = Value;
  } else if (takesValue(Name) && Name != "warnings-as-errors" &&
             !Arguments.empty() && Arguments.front() != "--") {
    S.Value = Arguments.front();
    Arguments = Arguments.drop_front();
  }
  return S;
}

Expected<CommandLine> splitCommandLine(ArrayRef<const char *> Given) {
  Expected<std::vector<std::string>> Expanded = expandResponseFiles(Given);
  if (!Expanded)
    return Expanded.takeError();
  CommandLine Result;
  bool InWholeArchive = false;
  auto AddFile = [&](const std::string &File) {
    Result.Files.push_back(File);
    if (InWholeArchive)
      Result.Settings.push_back({"whole-archive", File});
  };
  for (ArrayRef<std::string> Rest = *Expanded; !Rest.empty();) {
    StringRef Argument = Rest.front(), Name = Argument.ltrim('-');
    if (Argument == "--") {
      Result.Flags = Rest.drop_front().vec();
      break;
    }
    if (!Argument.starts_with("-") || Argument == "-") {
      if (Result.Files.empty() && Result.Subcommand.empty() &&
          (Argument == "link" || Argument == "contract"))
        Result.Subcommand = Argument;
      else
        AddFile(Argument.str());
      Rest = Rest.drop_front();
    } else if (Name == "no-whole-archive" ||
               (Name == "whole-archive" && Rest.size() > 1)) {
      // As for the linker, these apply to the files that follow.
      InWholeArchive = Name == "whole-archive";
      Rest = Rest.drop_front();
    } else if (Setting S = Result.Settings.emplace_back(takeSetting(Rest));
               S.Name == "l" && S.Value) {
      AddFile("-l" + *S.Value);
    }
  }
  return Result;
}

namespace {
/// Turns names of libraries and linker scripts into the files that they mean.
class InputResolver {
public:
  explicit InputResolver(Options &O) : O(O) {}

  /// \p Script is the one that names it, if any.
  Error add(StringRef Name, bool IsWhole, StringRef Script = {});

  std::vector<std::string> Files;

private:
  Expected<std::string> locate(StringRef Name, StringRef Script) const;

  Options &O;
  StringSet<> Scripts;
};
} // namespace

/// Empty for what comes with the compiler.
Expected<std::string> InputResolver::locate(StringRef Name,
                                            StringRef Script) const {
  if (Name.consume_front("-l"))
    return findLibrary(Name, O.LibraryPaths);
  if (Script.empty())
    return Name.str();
  // GNU ld and lld look in these two places in opposite orders.
  std::string Beside = inFolder(sys::path::parent_path(Script), Name);
  bool IsHere = sys::fs::exists(Name), IsBeside = sys::fs::exists(Beside);
  if (IsHere && IsBeside && !sys::fs::equivalent(Name, Beside))
    return createStringError("'" + Script + "' names '" + Name +
                             "', which is both here and beside it; give the "
                             "linked executable instead");
  if (IsHere || IsBeside) {
    std::string Path = IsHere ? Name.str() : Beside;
    return isToolchainFile(Path) ? "" : Path;
  }
  if (std::optional<std::string> Path =
          expectedToOptional(findLibrary((":" + Name).str(), O.LibraryPaths)))
    return *Path;
  return createStringError("cannot find '" + Name + "', which '" + Script +
                           "' names");
}

Error InputResolver::add(StringRef Name, bool IsWhole, StringRef Script) {
  std::string Path;
  if (Error E = locate(Name, Script).moveInto(Path))
    return E;
  if (Path.empty())
    return Error::success();
  if (!isLinkerScript(Path)) {
    if (IsWhole)
      O.WholeArchives.push_back(Path);
    Files.push_back(std::move(Path));
    return Error::success();
  }
  if (isToolchainFile(Path) || !Scripts.insert(realPath(Path)).second)
    return Error::success();
  Expected<LinkerScript> Read = readLinkerScript(Path);
  if (!Read)
    return Read.takeError();
  append_range(O.LibraryPaths, Read->Folders);
  append_range(O.Undefined, Read->Undefined);
  for (const std::string &Input : Read->Inputs)
    if (Error E = add(Input, IsWhole, Path))
      return E;
  return Error::success();
}

Error resolveInputs(CommandLine &Line, Options &O) {
  if (Line.Subcommand.empty())
    return O.Libraries.empty() ? Error::success()
                               : createStringError("'-l" + O.Libraries.front() +
                                                   "' is for 'fjcheck link'");
  InputResolver Inputs(O);
  for (const std::string &Name : Line.Files)
    if (Error E = Inputs.add(Name, is_contained(O.WholeArchives, Name)))
      return E;
  Line.Files = std::move(Inputs.Files);
  return Error::success();
}

} // namespace fjcheck
