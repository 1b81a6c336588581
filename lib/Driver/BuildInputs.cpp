//===- BuildInputs.cpp - Telling a build what findings rest on ------------===//

#include "Driver/BuildInputs.h"
#include "Driver/Pipeline.h"
#include "Driver/PortablePaths.h"
#include "Driver/SourceFiles.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Lex/Preprocessor.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;

namespace fjcheck {

using namespace clang;

/// Each file that the unit includes, once, in order.
static std::vector<const SrcMgr::FileInfo *>
includedFiles(const SourceManager &Manager) {
  std::vector<const SrcMgr::FileInfo *> Files;
  DenseSet<const SrcMgr::ContentCache *> Seen;
  for (unsigned I = 0; I != Manager.local_sloc_entry_size(); ++I)
    if (const SrcMgr::SLocEntry &Entry = Manager.getLocalSLocEntry(I);
        Entry.isFile() && Entry.getFile().getContentCache().OrigEntry &&
        Seen.insert(&Entry.getFile().getContentCache()).second)
      Files.push_back(&Entry.getFile());
  return Files;
}

static std::set<std::string> optionFiles(const SourceManager &Manager,
                                         Configuration &Config) {
  // A faulty file matters only once a finding needs it, and is listed anyway.
  for (const SrcMgr::FileInfo *File : includedFiles(Manager))
    if (!SrcMgr::isSystem(File->getFileCharacteristic()))
      consumeError(Config.above(File->getName()).takeError());
  return Config.dependencies();
}

void addDependencies(Preprocessor &PP, Configuration Config) {
  PPCallbacks *Listeners = PP.getPPCallbacks();
  if (!Listeners)
    return;
  for (const std::string &Path : optionFiles(PP.getSourceManager(), Config)) {
    std::string Name = displayPath(Path);
    // The list takes in what `__has_include` finds.
    if (sys::fs::is_regular_file(Name))
      Listeners->HasInclude({}, Name, /*IsAngled=*/false,
                            PP.getFileManager().getOptionalFileRef(Name),
                            SrcMgr::C_User);
  }
}

bool isPreprocessingForCcache(ArrayRef<const char *> Arguments) {
  // ccache sets this for the compilers that it runs, lest they be ccache too.
  if (!sys::Process::GetEnv("CCACHE_DISABLE"))
    return false;
  bool Preprocesses = false;
  for (size_t I = 1; I < Arguments.size(); ++I) {
    StringRef Argument = Arguments[I];
    if (is_contained({"-c", "-M", "-MM", "-P", "-dM"}, Argument))
      return false;
    Preprocesses |=
        Argument == "-E" && !StringRef(Arguments[I - 1]).starts_with("-X");
  }
  return Preprocesses;
}

/// Whether the compile has results that ccache does not keep.
static bool hasSideOutput(const Options &O) {
  return !O.Report.empty() || !O.Sarif.empty() || !O.Html.empty() ||
         !O.CodeQuality.empty() || !O.WriteBaseline.empty();
}

static void writeMarker(StringRef Name, raw_ostream &OS) {
  OS << "# 1 \"";
  OS.write_escaped(Name) << "\"\n";
}

void writeCacheKey(const Preprocessor &PP, StringRef MainFile,
                   Configuration Config, raw_ostream &OS) {
  std::string Key = FJCHECK_VERSION;
  auto Add = [&](StringRef Text) { Key += " " + utohexstr(xxh3_64bits(Text)); };
  // The compile that follows reports any error.
  std::optional<Options> O =
      expectedToOptional(optionsForUnit(Config, MainFile));
  PortableNames Names(PP.getLangOpts(), MainFile);
  for (const SrcMgr::FileInfo *File : includedFiles(PP.getSourceManager())) {
    Add(File->getContentCache().getBufferDataIfLoaded().value_or(""));
    if (O && O->Embed)
      Add(Names.nameOf(normalPath(File->getName()),
                       SrcMgr::isSystem(File->getFileCharacteristic())));
  }

  // ccache does not even preprocess while the files that markers name stay the
  // same. It cannot watch for one to appear, so then it must be kept from that.
  bool MustPreprocess = !O || hasSideOutput(*O);
  if (MustPreprocess)
    Key += " " + utohexstr(sys::Process::GetRandomNumber()) +
           utohexstr(sys::Process::GetRandomNumber());
  std::string Here = normalPath(".");
  for (const std::string &Path : optionFiles(PP.getSourceManager(), Config)) {
    ErrorOr<std::unique_ptr<MemoryBuffer>> Text = MemoryBuffer::getFile(Path);
    MustPreprocess |= !Text;
    if (!Text || !sys::fs::is_regular_file(Path))
      continue;
    Add((*Text)->getBuffer());
    writeMarker(pathFrom(Here, normalPath(Path)), OS);
  }
  if (MustPreprocess)
    writeMarker("/dev/null/no-such-file", OS);
  writeMarker("<fjcheck " + utohexstr(xxh3_64bits(Key)) + ">", OS);
}

} // namespace fjcheck
