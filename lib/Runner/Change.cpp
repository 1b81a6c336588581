//===- Change.cpp - What Git says has changed -----------------------------===//

#include "Runner/Change.h"
#include "Support/Files.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FileUtilities.h"
#include "llvm/Support/Program.h"
#include <array>

using namespace llvm;

namespace fjcheck {

/// What Git prints when it is run in \p Folder.
static Expected<std::string> askGit(StringRef Folder,
                                    ArrayRef<StringRef> Arguments) {
  ErrorOr<std::string> Git = sys::findProgramByName("git");
  if (!Git)
    return createStringError("'git' is not installed");
  std::array<SmallString<128>, 2> Outputs;
  std::array<FileRemover, 2> Removers;
  for (auto [Path, Remover] : zip(Outputs, Removers)) {
    if (std::error_code Failure =
            sys::fs::createTemporaryFile("fjcheck", "git", Path))
      return createStringError("cannot make a temporary file: " +
                               Failure.message());
    Remover.setFile(Path);
  }
  SmallVector<StringRef> Words{"git", "--literal-pathspecs", "-C", Folder};
  append_range(Words, Arguments);
  bool Failed =
      sys::ExecuteAndWait(*Git, Words, std::nullopt,
                          {StringRef(), Outputs[0].str(), Outputs[1].str()});
  ErrorOr<std::unique_ptr<MemoryBuffer>> Said =
      MemoryBuffer::getFile(Outputs[Failed]);
  if (!Said)
    return createFileError(Outputs[Failed], Said.getError());
  if (Failed)
    return createStringError("git: " + (*Said)->getBuffer().trim());
  return (*Said)->getBuffer().str();
}

static Expected<std::string> treeOf(StringRef Root, StringRef Revision) {
  if (std::optional<std::string> Tree = expectedToOptional(
          askGit(Root, {"rev-parse", "--verify", "--end-of-options",
                        (Revision + "^{tree}").str()})))
    return *Tree;
  // Before the first commit, all is new: this names the empty tree.
  if (Revision == "HEAD")
    return askGit(Root, {"hash-object", "-t", "tree", "--stdin"});
  return createStringError(
      "Git knows no such revision; a shallow clone may have to fetch it");
}

std::vector<Change::Hunk> Change::parseHunks(StringRef Patch) {
  // `START,COUNT`, where a count of 1 is left out.
  auto TakeRange = [](StringRef &Text) {
    unsigned Start = 0, Count = 1;
    Text.consumeInteger(10, Start);
    if (Text.consume_front(","))
      Text.consumeInteger(10, Count);
    return std::pair(Start, Count);
  };
  std::vector<Hunk> Result;
  for (StringRef Line : split(Patch, '\n')) {
    if (!Line.consume_front("@@ -"))
      continue;
    unsigned Removed = TakeRange(Line).second;
    Line.consume_front(" +");
    // An empty range is known by the line before it.
    auto [Start, Inserted] = TakeRange(Line);
    Result.push_back({Inserted ? Start : Start + 1, Inserted, Removed});
  }
  return Result;
}

Expected<Change> Change::since(StringRef Revision) {
  std::string Root, Tree, Tracked, Untracked;
  if (Error E = askGit(".", {"rev-parse", "--show-toplevel"}).moveInto(Root))
    return std::move(E);
  Root = StringRef(Root).rtrim('\n').str();
  if (Error E = treeOf(Root, Revision).moveInto(Tree))
    return std::move(E);
  Tree = StringRef(Tree).rtrim().str();
  if (Error E = askGit(Root, {"diff", "--name-status", "-z", "--no-renames",
                              "--ignore-submodules=untracked", Tree, "--"})
                    .moveInto(Tracked))
    return std::move(E);
  if (Error E =
          askGit(Root, {"ls-files", "-z", "--others", "--exclude-standard"})
              .moveInto(Untracked))
    return std::move(E);

  Change Result;
  for (StringRef Name : split(Untracked, '\0'))
    if (!Name.empty())
      Result.Added.insert(inFolder(Root, Name));
  for (StringRef Rest = Tracked; !Rest.empty();) {
    StringRef Status, Name;
    std::tie(Status, Rest) = Rest.split('\0');
    std::tie(Name, Rest) = Rest.split('\0');
    std::string Path = inFolder(Root, Name), Former, Patch;
    // A submodule or a link that has changed is taken to be all new.
    if ((Status != "M" && Status != "D") || sys::fs::is_symlink_file(Path) ||
        errorToBool(
            askGit(Root, {"cat-file", "blob", (Tree + ":" + Name).str()})
                .moveInto(Former))) {
      Result.Added.insert(Path);
      continue;
    }
    if (Error E = askGit(Root, {"diff", "--unified=0", "--inter-hunk-context=0",
                                "--text", "--no-color", "--no-ext-diff",
                                "--no-textconv", Tree, "--", Name})
                      .moveInto(Patch))
      return std::move(E);
    Result.Hunks[realPath(Path)] = parseHunks(Patch);
    Result.FormerTexts[realPath(Path)] = std::move(Former);
  }
  return Result;
}

ArrayRef<Change::Hunk> Change::hunksOf(StringRef File) const {
  auto It = Hunks.find(realPath(File));
  return It == Hunks.end() ? ArrayRef<Hunk>() : ArrayRef(It->second);
}

bool Change::touches(StringRef File, unsigned First, unsigned Last) const {
  return isAdded(File) || any_of(hunksOf(File), [&](const Hunk &H) {
           return H.First <= Last && First < H.First + std::max(H.Inserted, 1U);
         });
}

unsigned Change::formerLine(StringRef File, unsigned Line) const {
  unsigned Former = Line;
  for (const Hunk &H : hunksOf(File))
    if (H.First + H.Inserted <= Line)
      Former = Former + H.Removed - H.Inserted;
  return Former;
}

} // namespace fjcheck
