//===- CommandLine.cpp - The runner's arguments ---------------------------===//

#include "Runner/CommandLine.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck {

CommandLine splitCommandLine(ArrayRef<const char *> Arguments) {
  CommandLine Result;
  bool InWholeArchive = false;
  for (size_t I = 0; I != Arguments.size(); ++I) {
    StringRef Argument = Arguments[I];
    if (Argument == "--") {
      Result.Flags.emplace(Arguments.begin() + I + 1, Arguments.end());
      break;
    }
    if (!Argument.starts_with("-") || Argument == "-") {
      bool IsSubcommand = Result.Files.empty() && Result.Subcommand.empty() &&
                          (Argument == "link" || Argument == "contract");
      (IsSubcommand ? Result.Subcommand : Result.Files.emplace_back()) =
          Argument;
      if (InWholeArchive && !IsSubcommand)
        Result.Settings.push_back({"whole-archive", Argument.str()});
      continue;
    }
    // As for the linker, these apply to the files that follow.
    if (StringRef Name = Argument.ltrim('-');
        Name == "no-whole-archive" ||
        (Name == "whole-archive" && I + 1 != Arguments.size())) {
      InWholeArchive = Name == "whole-archive";
      continue;
    }
    auto [Name, Value] = Argument.ltrim('-').split('=');
    Setting &S = Result.Settings.emplace_back(
        Setting{Name == "h" ? "help" : Name.str(), std::nullopt});
    if (Argument.contains('='))
      S.Value = Value;
    else if (Name.size() > 1 && Name.front() == 'j' &&
             all_of(Name.drop_front(), isDigit))
      S = {"j", Name.drop_front().str()};
    else if (takesValue(Name) && Name != "warnings-as-errors" &&
             I + 1 != Arguments.size() && StringRef(Arguments[I + 1]) != "--")
      S.Value = Arguments[++I];
  }
  return Result;
}

} // namespace fjcheck
