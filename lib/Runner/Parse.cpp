//===- Parse.cpp - From a compile command to a unit -----------------------===//

#include "Runner/Parse.h"
#include "Runner/Frontend.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendAction.h"
#include "clang/Lex/Preprocessor.h"
#include "llvm/ADT/StringExtras.h"
#include <set>

using namespace llvm;

namespace fjcheck {

using namespace clang;

namespace {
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

static Parsed parseOnce(const Command &C, Purpose For, const Disk &From,
                        bool SkipsBodies) {
  Parsed Result;
  LowerAction Action(Result, For);
  auto Adjust = [&](CompilerInvocation &Invocation) {
    Invocation.getFrontendOpts().SkipFunctionBodies = SkipsBodies;
  };
  execute(C, From, Action, Adjust, Result);
  return Result;
}

std::string wordsOf(const Command &C, const Disk &From, Dependencies &Read) {
  WordsAction Action;
  if (C.Language == Command::Assembly) {
    auto Text = recordingFileSystem(Read, From.Here)->getBufferForFile(C.File);
    if (!Text)
      return UnreadWords.str();
    Action.add((*Text)->getBuffer());
    // An assembler may read other files, and paste names together.
    if (any_of(Action.Words, [](StringRef Word) {
          return Word.equals_insensitive("include") ||
                 Word.equals_insensitive("macro");
        }))
      Action.Words.insert(UnreadWords.str());
  } else {
    Parsed Result;
    if (C.Language != Command::C ||
        !execute(C, From, Action, [](CompilerInvocation &) {}, Result))
      Action.Words.insert(UnreadWords.str());
    Read = std::move(Result.Read);
  }
  return join(Action.Words, " ");
}

Parsed parse(const Command &C, Purpose For, const Disk &From) {
  if (Parsed Quick = parseOnce(C, For, From, /*SkipsBodies=*/true); Quick.Unit)
    return Quick;
  return parseOnce(C, For, From, /*SkipsBodies=*/false);
}

} // namespace fjcheck
