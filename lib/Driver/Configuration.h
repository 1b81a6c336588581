//===- Configuration.h - Which options apply to which file ------*- C++ -*-===//
//
// What is analysed together, a unit or a program, has one set of options. What
// is shown of it is up to the `.fjcheck` of the file that each finding is in.
// The command line overrides both.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_DRIVER_CONFIGURATION_H
#define FJCHECK_DRIVER_CONFIGURATION_H

#include "Driver/Options.h"
#include "llvm/ADT/StringSet.h"
#include <map>
#include <set>

namespace fjcheck {

class Configuration {
public:
  /// \p Settings are those of the command line. Relative paths in a later call
  /// start at the working directory of that time.
  Configuration(std::vector<Setting> Settings, Tool From,
                Options Defaults = {});

  /// The options for analysing \p Inputs together: those of the nearest
  /// `.fjcheck` above them all, or else of the project that they are built for.
  /// An input may be a folder. A unity file stands for its members.
  llvm::Expected<Options> optionsFor(llvm::ArrayRef<std::string> Inputs);

  /// The options of each `.fjcheck` above \p File, nearest first. The first
  /// rules the findings in it.
  llvm::Expected<std::vector<const Options *>> above(llvm::StringRef File);

  const std::vector<Setting> &settings() const { return Settings; }

  /// Says that \p File is compiled, so it is no header whatever its name.
  void addMainFile(llvm::StringRef File);
  bool isHeader(llvm::StringRef File) const;

  /// The baselines that the options given out so far name.
  std::set<std::string> baselines() const;
  /// Each file that those options name or came from, and each path at which a
  /// `.fjcheck` would have changed them.
  std::set<std::string> dependencies() const;

private:
  /// The path of the `.fjcheck` in \p Folder, if there is one.
  std::string fileIn(llvm::StringRef Folder);
  std::string nearestFile(llvm::StringRef Folder);
  std::string projectFile(llvm::ArrayRef<std::string> Folders);
  /// The defaults, changed by the file at \p Path if any, then by the settings.
  llvm::Expected<const Options *> load(const std::string &Path);

  std::vector<Setting> Settings;
  Tool From;
  Options Defaults;
  /// The value of `config-file`.
  std::string GivenFile;
  llvm::StringSet<> MainFiles;
  std::map<std::string, bool> Exists;
  std::map<std::string, Options> Loaded;
};

} // namespace fjcheck

#endif // FJCHECK_DRIVER_CONFIGURATION_H
