//===- Configuration.cpp - Which options apply to which file --------------===//

#include "Driver/Configuration.h"
#include "Driver/ConfigFile.h"
#include "Driver/SourceFiles.h"
#include "Support/Files.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace fjcheck {

/// The folder of each source that \p Inputs stand for, once.
static std::vector<std::string> foldersOf(ArrayRef<std::string> Inputs) {
  std::set<std::string> Folders;
  for (StringRef Input : Inputs) {
    std::vector<std::string> Paths = hasSourceExtension(Input)
                                         ? unityMembers(Input)
                                         : std::vector<std::string>();
    if (Paths.empty())
      Paths.push_back(normalPath(Input));
    for (StringRef Path : Paths)
      Folders.emplace(
          sys::fs::is_directory(Path) ? Path : sys::path::parent_path(Path));
  }
  return {Folders.begin(), Folders.end()};
}

Configuration::Configuration(std::vector<Setting> Settings, Tool From,
                             Options Defaults)
    : Settings(std::move(Settings)), From(From), Defaults(std::move(Defaults)) {
  for (const Setting &S : this->Settings)
    if (S.Name == "config-file" && S.Value)
      GivenFile = S.Value->empty() ? "" : normalPath(*S.Value);
}

std::string Configuration::fileIn(StringRef Folder) {
  auto [It, IsNew] = Exists.try_emplace(inFolder(Folder, ".fjcheck"));
  if (IsNew)
    It->second = sys::fs::is_regular_file(It->first);
  return It->second ? It->first : "";
}

std::string Configuration::nearestFile(StringRef Folder) {
  for (StringRef Above : foldersFrom(Folder))
    if (std::string Path = fileIn(Above); !Path.empty())
      return Path;
  return {};
}

std::string Configuration::projectFile(ArrayRef<std::string> Folders) {
  std::vector<std::string> Here{normalPath(".")};
  for (ArrayRef<std::string> Start : {Folders, ArrayRef(Here)}) {
    if (Start.empty())
      continue;
    if (std::string Path = nearestFile(commonFolder(Start)); !Path.empty())
      return Path;
    SmallVector<std::string> Homes(map_range(Start, outOfBuild));
    if (std::string Path = nearestFile(commonFolder(Homes)); !Path.empty())
      return Path;
  }
  return {};
}

Expected<const Options *> Configuration::load(const std::string &Path) {
  if (auto Known = Loaded.find(Path); Known != Loaded.end())
    return &Known->second;
  Options Result = Defaults;
  if (Error E = Path.empty() ? Error::success() : applyConfigFile(Result, Path))
    return std::move(E);
  if (Result.Infer.WholeProgram && none_of(Settings, [](const Setting &S) {
        return S.Name == "whole-program";
      }))
    Result.WholeProject = sys::path::parent_path(Path);
  for (const Setting &S : Settings)
    if (Error E = apply(Result, S, From, ""))
      return std::move(E);
  return &Loaded.emplace(Path, std::move(Result)).first->second;
}

Expected<Options> Configuration::optionsFor(ArrayRef<std::string> Inputs) {
  std::vector<std::string> Folders = foldersOf(Inputs);
  Expected<const Options *> Found =
      load(GivenFile.empty() ? projectFile(Folders) : GivenFile);
  if (!Found)
    return Found.takeError();
  Options Result = **Found;
  if (Result.WholeProject.empty())
    return Result;
  if (!GivenFile.empty()) {
    // Such a file may lie anywhere, so its folder does not bound the project.
    Folders.push_back(normalPath("."));
    Result.WholeProject = commonFolder(Folders);
  } else if (!Folders.empty() && none_of(Folders, [&](StringRef Folder) {
               return liesIn(Folder, Result.WholeProject);
             })) {
    // The claim is about other files than these.
    Result.Infer.WholeProgram = false;
    Result.WholeProject.clear();
  }
  return Result;
}

Expected<std::vector<const Options *>> Configuration::above(StringRef File) {
  std::vector<const Options *> Found;
  if (!GivenFile.empty())
    return Found;
  std::string Normal = normalPath(File);
  for (StringRef Folder : foldersFrom(sys::path::parent_path(Normal)))
    if (std::string Path = fileIn(Folder); !Path.empty())
      if (Error E = load(Path).moveInto(Found.emplace_back()))
        return std::move(E);
  return Found;
}

void Configuration::addMainFile(StringRef File) {
  MainFiles.insert(normalPath(File));
}

bool Configuration::isHeader(StringRef File) const {
  return !hasSourceExtension(File) && !MainFiles.contains(normalPath(File));
}

std::set<std::string> Configuration::baselines() const {
  std::set<std::string> Paths;
  for (const Options &O : make_second_range(Loaded))
    if (!O.Baseline.empty())
      Paths.insert(O.Baseline);
  return Paths;
}

std::set<std::string> Configuration::dependencies() const {
  std::set<std::string> Paths = baselines();
  for (const std::string &Path : make_first_range(Exists))
    Paths.insert(Path);
  if (!GivenFile.empty())
    Paths.insert(GivenFile);
  for (const Options &O : make_second_range(Loaded))
    Paths.insert(O.Contracts.begin(), O.Contracts.end());
  return Paths;
}

} // namespace fjcheck
