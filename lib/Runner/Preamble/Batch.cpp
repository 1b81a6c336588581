//===- Batch.cpp - One parser for many files ------------------------------===//
//
// The parser is started on a script of pragmas. At each, the process either
// enters the next header, or forks a child for each way on and waits for it. So
// one process of a batch runs at a time. They all write to one Board.
//
//===----------------------------------------------------------------------===//

#include "Runner/Preamble/Batch.h"
#include "Runner/Frontend.h"
#include "Runner/Preamble/Board.h"
#include "Runner/Preamble/Watcher.h"
#include "Support/Files.h"
#include "clang/AST/DeclGroup.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendAction.h"
#include "clang/Lex/PreprocessorOptions.h"
#include "llvm/Support/Errno.h"
#include <csignal>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace llvm;

namespace fjcheck {

using namespace clang;

/// Clang takes a file of this name to come before all others.
static constexpr llvm::StringLiteral ScriptName = "<built-in>";
static constexpr llvm::StringLiteral StepPragma = "fjcheck_preamble_step";

/// Returns true in a new process, which has \p Seconds to live, and false in
/// this one when that has ended.
static bool inChild(unsigned Seconds) {
  unsigned Left = alarm(0);
  pid_t Parent = getpid(), Child = fork();
  if (Child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != Parent)
      _exit(1);
    alarm(Seconds);
    return true;
  }
  if (Child > 0)
    sys::RetryAfterSignal(-1, waitpid, Child, nullptr, 0);
  alarm(Left);
  return false;
}

namespace {
class BatchParser : public ASTFrontendAction {
public:
  BatchParser(const Batch &Files, Board &Results, unsigned Seconds,
              function_ref<Purpose(size_t)> PurposeOf,
              function_ref<std::string(size_t, Parsed)> Finish)
      : Files(Files), Results(Results), Seconds(Seconds), PurposeOf(PurposeOf),
        Finish(Finish), End(Files.size()) {}

  void run(const Command &C, const Disk &From, bool SkipsBodies);

private:
  class Consumer;
  class StepHandler;

  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &Compiler,
                                                 StringRef) override;
  /// Returns only in a process that has a file to read on in.
  void step(SourceLocation At);
  /// The end of the files from \p First on that have the same next header.
  size_t endOfBranch(size_t First) const;
  void enterHeader(SourceLocation At);
  void enterMain(size_t File);
  void stopIfBroken();
  bool mayGoOn() const { return !Results.isSkippingVain(); }

  const Batch &Files;
  Board &Results;
  unsigned Seconds;
  function_ref<Purpose(size_t)> PurposeOf;
  function_ref<std::string(size_t, Parsed)> Finish;

  Parsed Result;
  PreambleWatcher *Watcher = nullptr;
  /// This process serves the files [Begin, End), and has parsed Depth headers.
  size_t Begin = 0, End, Depth = 0;
  /// How many tokens its parent had parsed.
  unsigned Inherited = 0;
};

class BatchParser::Consumer : public LowerConsumer {
public:
  explicit Consumer(BatchParser &Parser)
      : LowerConsumer(Parser.Result, Purpose::Storing), Parser(Parser) {}

  bool HandleTopLevelDecl(DeclGroupRef Group) override {
    for (const Decl *D : Group)
      Parser.Watcher->noteDeclaration(D);
    Parser.stopIfBroken();
    return LowerConsumer::HandleTopLevelDecl(Group);
  }

  void HandleTranslationUnit(ASTContext &Context) override {
    if (!Parser.Watcher->order().isInMain() || Parser.Watcher->isTied())
      _exit(0);
    Parser.Watcher->order().finish();
    Parser.stopIfBroken();
    size_t Job = Parser.Files[Parser.Begin].Job;
    For = Parser.PurposeOf(Job);
    LowerConsumer::HandleTranslationUnit(Context);
    // What Clang has to say of a file, it says when that is parsed alone.
    if (Result.Errors.empty() && Result.Unit)
      Parser.Results.post(Parser.Begin, Parser.Finish(Job, std::move(Result)));
    else if (Result.Errors.empty())
      Parser.Results.askForBodies(Parser.Begin);
    _exit(0);
  }

private:
  BatchParser &Parser;
};

class BatchParser::StepHandler : public PragmaHandler {
public:
  explicit StepHandler(BatchParser &Parser)
      : PragmaHandler(StepPragma), Parser(Parser) {}

  void HandlePragma(Preprocessor &PP, PragmaIntroducer Hash, Token &) override {
    PP.DiscardUntilEndOfDirective();
    if (!Parser.Watcher->order().isInMain())
      Parser.step(Hash.Loc);
  }

private:
  BatchParser &Parser;
};
} // namespace

std::unique_ptr<ASTConsumer>
BatchParser::CreateASTConsumer(CompilerInstance &Compiler, StringRef) {
  Preprocessor &PP = Compiler.getPreprocessor();
  auto Owned = std::make_unique<PreambleWatcher>(PP);
  Watcher = Owned.get();
  PP.addPPCallbacks(std::move(Owned));
  PP.AddPragmaHandler(new StepHandler(*this));
  return std::make_unique<Consumer>(*this);
}

void BatchParser::stopIfBroken() {
  if (!Watcher->order().isBroken())
    return;
  Results.allow(Begin, Watcher->order().soundSteps());
  _exit(0);
}

size_t BatchParser::endOfBranch(size_t First) const {
  size_t Last = First;
  while (Last != End && Files[Last].Preamble.size() > Depth &&
         Files[Last].Preamble[Depth] == Files[First].Preamble[Depth])
    ++Last;
  return Last;
}

void BatchParser::enterHeader(SourceLocation At) {
  if (!Watcher->enterHeader(Files[Begin].Preamble[Depth++], At))
    _exit(0);
}

void BatchParser::enterMain(size_t File) {
  Begin = File;
  End = File + 1;
  // Should this process crash, the file is not tried again.
  Results.forbid(File);
  alarm(Seconds);
  if (!Watcher->enterMain(Files[File].Path))
    _exit(0);
}

void BatchParser::step(SourceLocation At) {
  if (!Watcher->isSound())
    _exit(0);
  unsigned Tokens = getCompilerInstance().getPreprocessor().getTokenCount();
  // A process stays behind only with enough to offer a file that fails below.
  bool IsWorthKeeping = Tokens >= Inherited * 2 + MinPreamble;
  if (endOfBranch(Begin) == End && !IsWorthKeeping)
    return enterHeader(At);

  for (size_t First = Begin; First != End;) {
    size_t Last = endOfBranch(First);
    if (Last != First && mayGoOn() && inChild(Seconds)) {
      std::tie(Begin, End, Inherited) = std::tuple(First, Last, Tokens);
      return enterHeader(At);
    }
    First = std::max(Last, First + 1);
  }
  std::vector<size_t> Own;
  for (size_t File = Begin; File != End && Tokens >= ForkCost; ++File)
    if (Results.allows(File, Depth))
      Own.push_back(File);
  // The last can have this process.
  for (size_t File : Own)
    if (mayGoOn() && (File == Own.back() || inChild(Seconds)))
      return enterMain(File);
  _exit(0);
}

void BatchParser::run(const Command &C, const Disk &From, bool SkipsBodies) {
  size_t Steps = 0;
  for (const BatchFile &File : Files)
    Steps = std::max(Steps, File.Preamble.size());
  // The `;` makes the parser finish a header's last declaration.
  std::string Script;
  for (size_t I = 0; I <= Steps; ++I)
    Script += (";\n#pragma " + StepPragma + "\n").str();
  auto Adjust = [&](CompilerInvocation &Invocation) {
    FrontendOptions &Frontend = Invocation.getFrontendOpts();
    Frontend.SkipFunctionBodies = SkipsBodies;
    std::string Lent = Frontend.Inputs.front().getFile().str();
    Frontend.Inputs = {{ScriptName, Frontend.Inputs.front().getKind()}};
    Invocation.getPreprocessorOpts().addRemappedFile(
        ScriptName, MemoryBuffer::getMemBuffer(Script, ScriptName).release());
    // The other files do not depend on the one that lends its command.
    Result.Read.erase({inFolder(C.Directory, Lent), Probe::Existence});
  };
  execute(C, From, *this, Adjust, Result);
}

std::vector<std::string>
parseBatch(const Batch &Files, const Command &C, const Disk &From,
           unsigned Seconds, function_ref<Purpose(size_t)> PurposeOf,
           function_ref<std::string(size_t, Parsed)> Finish) {
  auto Run = [&](const Batch &Some, Board &Results, bool SkipsBodies) {
    if (!Some.empty() && Results.isOpen() && inChild(Seconds)) {
      BatchParser(Some, Results, Seconds, PurposeOf, Finish)
          .run(C, From, SkipsBodies);
      _exit(0);
    }
    return Results.collect();
  };
  Board Quick(Files.size());
  std::vector<std::string> Each = Run(Files, Quick, /*SkipsBodies=*/true);

  Batch Again;
  std::vector<std::string *> Places;
  for (auto [I, File] : enumerate(Files))
    if (Quick.needsBodies(I)) {
      Again.push_back(File);
      Places.push_back(&Each[I]);
    }
  Board Full(Again.size());
  for (auto [Place, Bytes] :
       zip_equal(Places, Run(Again, Full, /*SkipsBodies=*/false)))
    *Place = std::move(Bytes);
  return Each;
}

} // namespace fjcheck
