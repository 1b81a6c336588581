//===- Options.h - The one table of options ---------------------*- C++ -*-===//
//
// The runner's `--name=value`, the plugin's `-fplugin-arg-fjcheck-name=value`
// and a `.fjcheck` file's `name: value` all set the same thing.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_DRIVER_OPTIONS_H
#define FJCHECK_DRIVER_OPTIONS_H

#include "Infer/Program/Options.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"
#include <optional>
#include <string>
#include <vector>

namespace fjcheck {

struct Options {
  InferOptions Infer;
  std::string Checks, WarningsAsErrors, HeaderFilter, ExcludeHeaderFilter,
      Baseline;
  std::vector<std::string> Contracts;
  std::string ConfigPath;
  std::string Report, Sarif, Html, CodeQuality, WriteBaseline;
  bool EmitFJ = false, PrintTypes = false, Stats = false, Embed = false;

  std::string Database, Explain, ExportFixes, CacheDir, Output;
  std::string LineFilter, DiffBase, Ratchet, PrintPath;
  std::vector<std::string> Only, Excluded, ExtraArgs, ExtraArgsBefore;
  std::vector<std::string> Wrapped, Aliases, WholeArchives, Libraries,
      LibraryPaths, Undefined;
  std::string CacheSize = "1G";
  unsigned Jobs = 0, Timeout = 600;
  bool Fix = false, NoCache = false, Quiet = false, CheckContract = false;
  bool ToStdout = false, NoPreamble = false;
  bool ListChecks = false, DumpConfig = false, Help = false, Version = false;

  /// The folder of the `.fjcheck` file that says `whole-program`, unless the
  /// command line says so too. The claim is about that project as a whole.
  std::string WholeProject;
};

/// An option as it was written.
struct Setting {
  std::string Name;
  std::optional<std::string> Value;
};

enum Tool : uint8_t { Runner = 1, Plugin = 2, ConfigFile = 4 };

bool isOption(llvm::StringRef Name);
/// Whether the option \p Name exists and needs a value.
bool takesValue(llvm::StringRef Name);

/// The bytes that a text such as `500M` or `1.5 GB` stands for.
std::optional<uint64_t> parseSize(llvm::StringRef Text);

/// Relative paths start at \p Folder.
llvm::Error apply(Options &To, const Setting &S, Tool From,
                  llvm::StringRef Folder);

void printOptionHelp(llvm::raw_ostream &OS);
/// Writes a `.fjcheck` file that gives these options.
void dumpConfig(Options Current, llvm::raw_ostream &OS);

} // namespace fjcheck

#endif // FJCHECK_DRIVER_OPTIONS_H
