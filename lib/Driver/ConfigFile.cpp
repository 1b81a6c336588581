//===- ConfigFile.cpp - Reading a .fjcheck file ---------------------------===//

#include "Driver/ConfigFile.h"
#include "Support/Files.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/SourceMgr.h"
#include "llvm/Support/YAMLParser.h"

using namespace llvm;

namespace fjcheck {

static Error applyEntry(Options &To, yaml::KeyValueNode &Entry,
                        StringRef Folder) {
  auto Scalar = [](yaml::Node *N) -> std::optional<std::string> {
    SmallString<64> Storage;
    if (auto *Plain = dyn_cast_or_null<yaml::ScalarNode>(N))
      return Plain->getValue(Storage).str();
    if (auto *Block = dyn_cast_or_null<yaml::BlockScalarNode>(N))
      return Block->getValue().trim().str();
    return std::nullopt;
  };
  // clang-tidy's spelling, `WarningsAsErrors`, is as good as ours.
  std::string Name =
      convertToSnakeFromCamelCase(Scalar(Entry.getKey()).value_or(""));
  std::replace(Name.begin(), Name.end(), '_', '-');
  if (Name == "version") {
    std::string Version = Scalar(Entry.getValue()).value_or("");
    return Version == "1" ? Error::success()
                          : createStringError("version '" + Version +
                                              "' needs a newer fjcheck");
  }
  auto *List = dyn_cast_or_null<yaml::SequenceNode>(Entry.getValue());
  if (!List)
    return apply(To, {Name, Scalar(Entry.getValue())}, ConfigFile, Folder);
  Error All = Error::success();
  for (yaml::Node &Item : *List)
    All = joinErrors(std::move(All),
                     apply(To, {Name, Scalar(&Item)}, ConfigFile, Folder));
  return All;
}

/// A comment in Shift-JIS or Windows-1252, read as Latin-1, holds control
/// characters that YAML forbids.
static void replaceControls(std::string &Text) {
  for (size_t At = 0; (At = Text.find('\xC2', At)) != std::string::npos; ++At)
    if (static_cast<unsigned char>(Text[At + 1]) < 0xA0)
      Text.replace(At, 2, "\uFFFD");
}

Error applyConfigFile(Options &To, StringRef Path) {
  Expected<std::string> Text = readText(Path);
  if (!Text)
    return Text.takeError();
  replaceControls(*Text);
  SourceMgr Manager;
  SMDiagnostic Syntax;
  Manager.setDiagHandler(
      [](const SMDiagnostic &D, void *Out) {
        *static_cast<SMDiagnostic *>(Out) = D;
      },
      &Syntax);
  yaml::Stream Stream(*Text, Manager);
  yaml::Node *Root = Stream.begin()->getRoot();
  std::string Failure;
  if (auto *Map = dyn_cast_or_null<yaml::MappingNode>(Root)) {
    for (yaml::KeyValueNode &Entry : *Map)
      if (std::string Why =
              toString(applyEntry(To, Entry, sys::path::parent_path(Path)));
          Failure.empty() && !Why.empty() && Entry.getKey())
        Failure = std::to_string(Manager.FindLineNumber(
                      Entry.getKey()->getSourceRange().Start)) +
                  ": " + Why;
  } else if (!isa_and_nonnull<yaml::NullNode>(Root)) {
    Failure = "1: expected lines of the form 'option: value'";
  }
  if (Stream.failed())
    Failure = (Twine(Syntax.getLineNo()) + ": not YAML: " + Syntax.getMessage())
                  .str();
  return Failure.empty() ? Error::success()
                         : createStringError(displayPath(Path) + ":" + Failure);
}

} // namespace fjcheck
