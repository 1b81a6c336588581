//===- Parse.cpp - From a compile command to a unit -----------------------===//

#include "Runner/Parse.h"
#include "Driver/Installation.h"
#include "Driver/Standalone.h"
#include "Lower/Lower.h"
#include "clang/AST/ASTConsumer.h"
#include "clang/AST/DeclGroup.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendAction.h"
#include "clang/Lex/HeaderSearchOptions.h"
#include "clang/Lex/Preprocessor.h"
#include "clang/Lex/PreprocessorOptions.h"
#include "llvm/ADT/StringExtras.h"
#include <set>

using namespace llvm;

namespace fjcheck {

using namespace clang;

namespace {
class LowerConsumer : public ASTConsumer {
public:
  LowerConsumer(Parsed &Result, Purpose For) : Result(Result), For(For) {}

  bool shouldSkipFunctionBody(Decl *D) override {
    return Skipped.shouldSkip(D);
  }

  bool HandleTopLevelDecl(DeclGroupRef Group) override {
    for (const Decl *D : Group)
      Skipped.noteTopLevel(D);
    return true;
  }

  void HandleTranslationUnit(ASTContext &Context) override {
    if (Context.getDiagnostics().hasErrorOccurred() ||
        Skipped.areMissed(Context))
      return;
    Result.Unit =
        Context.getLangOpts().CPlusPlus ? lower(Context, For) : Program();
  }

private:
  Parsed &Result;
  Purpose For;
  SkippedBodies Skipped;
};

class LowerAction : public ASTFrontendAction {
public:
  LowerAction(Parsed &Result, Purpose For) : Result(Result), For(For) {}

  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &,
                                                 StringRef) override {
    return std::make_unique<LowerConsumer>(Result, For);
  }

private:
  Parsed &Result;
  Purpose For;
};

class WordsAction : public PreprocessorFrontendAction {
public:
  void add(StringRef Text) {
    auto IsLetter = [](char C) { return isAlnum(C) || C == '_'; };
    while (!(Text = Text.drop_until(IsLetter)).empty()) {
      StringRef Word = Text.take_while(IsLetter);
      Words.insert(Word.str());
      Text = Text.drop_front(Word.size());
    }
  }

  std::set<std::string> Words;

private:
  void ExecuteAction() override {
    Preprocessor &Lexer = getCompilerInstance().getPreprocessor();
    Lexer.EnterMainSourceFile();
    Token Next;
    // A string may be assembly, or the name of a symbol.
    for (Lexer.Lex(Next); Next.isNot(tok::eof); Lexer.Lex(Next))
      if (Next.is(tok::identifier) || tok::isStringLiteral(Next.getKind()))
        add(Lexer.getSpelling(Next));
  }
};
} // namespace

/// Leaves of a build's command just what it takes to parse.
static void trim(CompilerInvocation &Invocation, const Command &C) {
  FrontendOptions &Frontend = Invocation.getFrontendOpts();
  Frontend.Plugins.clear();
  Frontend.AddPluginActions.clear();
  Frontend.PluginArgs.clear();
  Frontend.DisableFree = false;
  Invocation.getHeaderSearchOpts().AddPath(installedPath("include"),
                                           frontend::After,
                                           /*IsFramework=*/false,
                                           /*IgnoreSysRoot=*/true);
  Invocation.getDependencyOutputOpts() = DependencyOutputOptions();
  Invocation.getDiagnosticOpts().IgnoreWarnings = true;
  Invocation.getDiagnosticOpts().ShowColors = false;
  // A build's precompiled header may be stale, unbuilt or another compiler's.
  // Build systems name its source too, or put that beside it.
  PreprocessorOptions &Preprocessor = Invocation.getPreprocessorOpts();
  StringRef Source =
      StringRef(Preprocessor.ImplicitPCHInclude).rsplit('.').first;
  if (C.IsFromDatabase && !Source.empty()) {
    if (Preprocessor.Includes.empty() && sys::fs::exists(Source))
      Preprocessor.Includes.push_back(Source.str());
    if (!Preprocessor.Includes.empty() ||
        !sys::fs::exists(Preprocessor.ImplicitPCHInclude))
      Preprocessor.ImplicitPCHInclude.clear();
  }
  // These choose only among instructions, and GCC has values that Clang lacks.
  // But a precompiled header must be read as it was written.
  if (Preprocessor.ImplicitPCHInclude.empty()) {
    Invocation.getTargetOpts().TuneCPU.clear();
    Invocation.getTargetOpts().FPMath.clear();
  }
}

/// Runs \p Action on the file, and returns whether it met no error.
static bool execute(const Command &C, FrontendAction &Action,
                    function_ref<void(CompilerInvocation &)> Adjust,
                    std::string &ErrorText, Dependencies &Read) {
  if (std::error_code Failure = sys::fs::set_current_path(C.Directory)) {
    ErrorText =
        "cannot enter '" + C.Directory + "': " + Failure.message() + "\n";
    return false;
  }
  // The path of Clang leads to its resource directory and to the C++ library.
  std::vector<const char *> Arguments{FJCHECK_CLANG, "-w"};
  for (const std::string &Argument : drop_begin(C.Arguments))
    Arguments.push_back(Argument.c_str());
  raw_string_ostream Errors(ErrorText);
  StandaloneDiagnostics::FileSystem Files = recordingFileSystem(Read);
  StandaloneDiagnostics Diagnostics(Errors, /*Colour=*/false);
  std::shared_ptr<CompilerInvocation> Invocation =
      Diagnostics.createInvocation(Arguments, Files);
  if (!Invocation ||
      (!C.IsFromDatabase && Diagnostics.Engine.hasErrorOccurred()))
    return false;
  ErrorText.clear();
  trim(*Invocation, C);
  Adjust(*Invocation);
  // What went into a precompiled header or a module is not known, so nothing
  // may be cached.
  bool IsOpaque =
      !Invocation->getPreprocessorOpts().ImplicitPCHInclude.empty() ||
      Invocation->getLangOpts().Modules;

  StandaloneDiagnostics Compiling(Errors, /*Colour=*/false);
  std::unique_ptr<CompilerInstance> Compiler =
      Compiling.createCompiler(std::move(Invocation), Files);
  Compiler->setVerboseOutputStream(nulls());
  bool Succeeded = Compiler->ExecuteAction(Action);
  if (IsOpaque)
    Read.clear();
  return Succeeded;
}

static Parsed parseOnce(const Command &C, Purpose For,
                        const std::map<std::string, std::string> &Overrides,
                        bool SkipsBodies) {
  Parsed Result;
  LowerAction Action(Result, For);
  auto Adjust = [&](CompilerInvocation &Invocation) {
    Invocation.getFrontendOpts().SkipFunctionBodies = SkipsBodies;
    for (const auto &[Path, Text] : Overrides)
      Invocation.getPreprocessorOpts().addRemappedFile(
          Path, MemoryBuffer::getMemBufferCopy(Text, Path).release());
  };
  execute(C, Action, Adjust, Result.Errors, Result.Read);
  return Result;
}

std::string wordsOf(const Command &C, Dependencies &Read) {
  WordsAction Action;
  if (C.Language == Command::Assembly) {
    auto Text = recordingFileSystem(Read)->getBufferForFile(C.File);
    if (!Text)
      return UnreadWords.str();
    Action.add((*Text)->getBuffer());
    // An assembler may read other files, and paste names together.
    if (any_of(Action.Words, [](StringRef Word) {
          return Word.equals_insensitive("include") ||
                 Word.equals_insensitive("macro");
        }))
      Action.Words.insert(UnreadWords.str());
  } else if (std::string Errors;
             C.Language != Command::C ||
             !execute(C, Action, [](CompilerInvocation &) {}, Errors, Read)) {
    Action.Words.insert(UnreadWords.str());
  }
  return join(Action.Words, " ");
}

Parsed parse(const Command &C, Purpose For,
             const std::map<std::string, std::string> &Overrides) {
  if (Parsed Quick = parseOnce(C, For, Overrides, /*SkipsBodies=*/true);
      Quick.Unit)
    return Quick;
  return parseOnce(C, For, Overrides, /*SkipsBodies=*/false);
}

} // namespace fjcheck
