//===- LinkerArguments.cpp - A linker's arguments as ours -----------------===//

#include "Runner/LinkerArguments.h"
#include "Driver/Options.h"
#include "Link/Object/Toolchain.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace llvm;

namespace fjcheck {

/// Takes what is for the linker out of a compiler's `-Wl,` and `-Xlinker`.
static SmallVector<StringRef> unwrapLinkerFlags(ArrayRef<std::string> All) {
  SmallVector<StringRef> Result;
  for (StringRef Argument : All)
    if (Argument.consume_front("-Wl,"))
      Argument.split(Result, ',', /*MaxSplit=*/-1, /*KeepEmpty=*/false);
    else if (Argument != "-Xlinker")
      Result.push_back(Argument);
  return Result;
}

/// Our name for a linker's option that has a value, if we have the option.
static StringRef counterpartOf(StringRef Name) {
  return StringSwitch<StringRef>(Name)
      .Case("l", "l")
      .Case("library", "l")
      .Case("L", "L")
      .Case("library-path", "L")
      .Case("wrap", "wrap")
      .Case("defsym", "defsym")
      .Default(is_contained({"u", "undefined", "require-defined", "e", "entry",
                             "init", "fini"},
                            Name)
                   ? "undefined"
                   : "");
}

static bool isPlacement(StringRef Name) {
  return is_contained({"Ttext", "Tdata", "Tbss", "Ttext-segment",
                       "Trodata-segment", "Tldata-segment"},
                      Name);
}

/// Whether an option that we have no use for is followed by its value.
static bool hasIgnoredValue(StringRef Name) {
  return isPlacement(Name) || is_contained({"o",
                                            "output",
                                            "h",
                                            "soname",
                                            "m",
                                            "z",
                                            "R",
                                            "rpath",
                                            "rpath-link",
                                            "Map",
                                            "dynamic-linker",
                                            "dynamic-list",
                                            "version-script",
                                            "dependency-file",
                                            "exclude-libs",
                                            "hash-style",
                                            "plugin",
                                            "plugin-opt",
                                            "mllvm",
                                            "target",
                                            "sysroot",
                                            "isysroot",
                                            "isystem",
                                            "include",
                                            "B",
                                            "D",
                                            "I"},
                                           Name);
}

Expected<std::vector<std::string>>
translateLinkerArguments(ArrayRef<std::string> Given) {
  SmallVector<StringRef> Arguments = unwrapLinkerFlags(Given);
  std::vector<std::string> Result;
  bool IsStatic = is_contained(Given, "-static");
  bool IsWhole = false;
  SmallVector<std::pair<bool, bool>> Pushed;
  auto SetWhole = [&](bool Now) {
    IsWhole = Now;
    Result.emplace_back(Now ? "--whole-archive" : "--no-whole-archive");
  };
  for (size_t I = 0; I != Arguments.size(); ++I) {
    StringRef Argument = Arguments[I];
    if (!Argument.starts_with("-")) {
      if (!isToolchainFile(Argument))
        Result.push_back(Argument.str());
      continue;
    }
    auto [Name, Value] = Argument.ltrim('-').split('=');
    bool IsLong = Argument.starts_with("--");
    if (!IsLong && (Name.starts_with("l") || Name.starts_with("L"))) {
      Name = Name.take_front();
      Value = Argument.drop_front(2);
    }
    // `-Ttext` and its like only place sections.
    if (!IsLong && Name.starts_with("T") && !isPlacement(Name)) {
      Name = "script";
      Value = Argument.drop_front(2);
    }
    StringRef Ours = counterpartOf(Name);
    if (Ours.empty() && !IsLong && Name.starts_with("u") &&
        !Argument.contains('=')) {
      Ours = "undefined";
      Value = Name.drop_front();
    }
    bool IsOwn = IsLong && isOption(Name) && Name != "whole-archive";
    if (Value.empty() &&
        (!Ours.empty() || hasIgnoredValue(Name) || Name == "script" ||
         (IsOwn && takesValue(Name) && Name != "warnings-as-errors"))) {
      if (++I == Arguments.size())
        return createStringError("'" + Argument + "' needs a value");
      Value = Arguments[I];
    }

    if (Ours == "l" && IsStatic && !Value.starts_with(":")) {
      Result.push_back(("-l:lib" + Value + ".a").str());
    } else if (Name == "script") {
      Result.push_back(Value.str());
    } else if (!Ours.empty() || IsOwn) {
      Result.push_back(
          ("--" + (IsOwn ? Name : Ours) + (Value.empty() ? "" : "=") + Value)
              .str());
    } else if (Name == "whole-archive" || Name == "no-whole-archive") {
      SetWhole(Name == "whole-archive");
    } else if (is_contained({"Bstatic", "dn", "non_shared"}, Name)) {
      IsStatic = true;
    } else if (is_contained({"Bdynamic", "dy", "call_shared"}, Name)) {
      IsStatic = false;
    } else if (Name == "push-state") {
      Pushed.emplace_back(IsStatic, IsWhole);
    } else if (Name == "pop-state" && !Pushed.empty()) {
      IsStatic = Pushed.back().first;
      SetWhole(Pushed.pop_back_val().second);
    }
  }
  return Result;
}

} // namespace fjcheck
