//===- TestFirst.cpp - The fix for a test that comes after its cast -------===//

#include "Report/TestFirst.h"
#include "clang/Basic/LangOptions.h"
#include "clang/Lex/Lexer.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck {

/// The most lines that the fix may span.
static constexpr size_t MaxFixLines = 40;

/// Consecutive tokens of one text.
using Tokens = ArrayRef<StringRef>;

static std::vector<StringRef> tokensOf(const std::string &Text) {
  clang::LangOptions Language;
  Language.CPlusPlus = Language.CPlusPlus11 = Language.LineComment = true;
  clang::Lexer Lexer({}, Language, Text.data(), Text.data(),
                     Text.data() + Text.size());
  std::vector<StringRef> All;
  for (clang::Token T; Lexer.LexFromRawLexer(T), T.isNot(clang::tok::eof);)
    All.emplace_back(Lexer.getBufferLocation() - T.getLength(), T.getLength());
  return All;
}

static StringRef between(const char *Begin, const char *End) {
  return {Begin, static_cast<size_t>(End - Begin)};
}
static StringRef spelling(Tokens Run) {
  return between(Run.front().begin(), Run.back().end());
}

/// Takes from \p Rest all up to the first \p Last that is in no brackets;
/// nothing if there is none.
static Tokens takeThrough(Tokens &Rest, StringRef Last) {
  int Depth = 0;
  for (size_t I = 0; I != Rest.size() && Depth >= 0; ++I) {
    Depth += is_contained({"(", "[", "{"}, Rest[I]) -
             is_contained({")", "]", "}"}, Rest[I]);
    if (!Depth && Rest[I] == Last)
      return std::exchange(Rest, Rest.drop_front(I + 1)).take_front(I + 1);
  }
  return {};
}

/// The operand of `name<T>(operand)` or of `(T)operand`.
static Tokens operandOf(Tokens Cast) {
  Tokens Rest = Cast;
  Tokens First = takeThrough(Rest, ")");
  if (First.empty() || Cast.front() == "(")
    return First.empty() ? First : Rest;
  return Rest.empty() ? Cast.drop_until([](StringRef T) { return T == "("; })
                            .drop_front()
                            .drop_back()
                      : Tokens();
}

/// Whether the statement \p Body ends with a jump.
static bool leaves(Tokens Body) {
  Tokens Last = Body;
  if (Body.front() == "{")
    for (Tokens Rest = Body.drop_front().drop_back(); !Rest.empty();)
      if ((Last = takeThrough(Rest, ";")).empty())
        return false;
  return is_contained({"return", "continue", "break", "throw", "goto"},
                      Last.front());
}

namespace {
/// `T *Name = Cast; if (Condition) Body`
struct CastThenTest {
  Tokens Declaration, Cast, Operand, Condition, Body;
  StringRef Name;
  /// The first request of Name in Condition, and those after it.
  Tokens Test;
};
} // namespace

static std::optional<CastThenTest>
parseCastThenTest(Tokens Rest, const char *CastBegin, const char *CastEnd) {
  CastThenTest Found{.Declaration = takeThrough(Rest, ";")};
  Tokens Head =
      Found.Declaration.take_until([](StringRef T) { return T == "="; });
  if (Head.size() < 2 || Head.size() + 2 >= Found.Declaration.size() ||
      any_of(Head,
             [](StringRef T) {
               return is_contained({"(", "{", ":", "else", "static"}, T);
             }) ||
      Rest.size() < 2 || Rest[0] != "if" || Rest[1] != "(")
    return std::nullopt;
  Found.Name = Head.back();
  Found.Cast = Found.Declaration.drop_front(Head.size() + 1).drop_back();
  Found.Operand = operandOf(Found.Cast);
  Rest = Rest.drop_front();
  Found.Condition = takeThrough(Rest, ")");
  if (Rest.empty() ||
      is_contained({"if", "for", "while", "do", "switch", "try"}, Rest.front()))
    return std::nullopt;
  Found.Body = takeThrough(Rest, Rest.front() == "{" ? "}" : ";");
  for (Found.Test = Found.Condition; Found.Test.size() > 1;
       Found.Test = Found.Test.drop_front())
    if (Found.Test[0] == Found.Name && is_contained({".", "->"}, Found.Test[1]))
      break;
  if (Found.Cast.front().begin() != CastBegin ||
      Found.Cast.back().end() != CastEnd || Found.Operand.empty() ||
      Found.Body.empty() || Found.Test.size() < 2 ||
      (!Rest.empty() && Rest.front() == "else"))
    return std::nullopt;
  return Found;
}

/// The new text for all of \p Code, or none if it is not clear which branch has
/// the right class.
static std::string testFirst(const CastThenTest &Code, StringRef Indent) {
  // The operand is evaluated once.
  bool IsName = Code.Operand.size() == 1;
  std::string Base =
      IsName ? Code.Operand.front().str() : (Code.Name + "Base").str();
  auto WithBase = [&](Tokens Run) {
    return (between(Run.front().begin(), Code.Operand.front().begin()) + Base +
            between(Code.Operand.back().end(), Run.back().end()))
        .str();
  };
  std::string Text =
      IsName
          ? ""
          : ("auto &&" + Base + " = " + spelling(Code.Operand) + ";\n" + Indent)
                .str();
  const char *Copied = Code.Condition.front().begin();
  // Comments between the two statements stay above the test.
  StringRef Between =
      between(Code.Declaration.back().end(), Code.Condition.front().begin())
          .rtrim();
  if (StringRef Comments = Between.drop_back(strlen("if")).trim();
      !Comments.empty())
    Text += (Comments + "\n" + Indent).str();
  Text += "if ";
  for (const StringRef &Token : Code.Condition)
    if (Token == Code.Name) {
      Text += between(std::exchange(Copied, Token.end()), Token.begin());
      Text += &Token <= Code.Test.begin() ? Base
              : Code.Cast.front() == "("  ? "(" + WithBase(Code.Cast) + ")"
                                          : WithBase(Code.Cast);
    }
  Text += between(Copied, Code.Condition.back().end());

  StringRef Body = between(Code.Condition.back().end(), Code.Body.back().end());
  std::string Declaration = WithBase(Code.Declaration);
  Tokens Clause =
      Code.Test.take_until([](StringRef T) { return T == "&&" || T == "||"; });
  bool IsUsed = is_contained(Code.Body, Code.Name);
  if (*std::prev(Code.Test.begin()) == "!" || is_contained(Clause, "!="))
    return !IsUsed && leaves(Code.Body) && !is_contained(Code.Condition, "&&")
               ? (Text + Body + "\n" + Indent + Declaration).str()
               : "";
  if (is_contained(Code.Condition, "||") ||
      (!IsUsed && count(Code.Test, Code.Name) == 1))
    return "";
  if (!IsUsed)
    return Text + Body.str();
  bool IsBlock = Code.Body.front() == "{";
  StringRef First = Code.Body[IsBlock];
  StringRef Gap =
      between((IsBlock ? Code.Body.front() : Code.Condition.back()).end(),
              First.begin());
  if (IsBlock)
    return (Text + between(Body.begin(), First.begin()) + Declaration + Gap +
            between(First.begin(), Body.end()))
        .str();
  return (Text + " {" + Gap + Declaration + Body +
          (Gap.contains('\n') ? "\n" + Indent.str() : " ") + "}")
      .str();
}

void offerTestFirst(Finding &F, Sources &Files) {
  const Span &Cast = F.Where;
  ArrayRef<StringRef> Lines =
      F.LateTest ? Files.lines(Cast.File) : ArrayRef<StringRef>();
  if (!Cast.Begin.Line || Cast.End.Line > Lines.size() ||
      F.LateTest.File != Cast.File)
    return;
  // The declaration may start on the line above.
  uint32_t FirstLine =
      Cast.Begin.Line - (Cast.Begin.Line > 1 &&
                         Lines[Cast.Begin.Line - 2].rtrim().ends_with("="));
  const std::string Text =
      spelling(Lines.drop_front(FirstLine - 1).take_front(MaxFixLines)).str();
  auto Address = [&](Location::Point At) {
    return Text.data() +
           (Lines[At.Line - 1].data() - Lines[FirstLine - 1].data()) +
           At.Column - 1;
  };
  auto PointAt = [&](const char *At) {
    StringRef Before = between(Text.data(), At);
    return Location::Point{
        static_cast<uint32_t>(FirstLine + Before.count('\n')),
        static_cast<uint32_t>(Before.size() - Before.rfind('\n'))};
  };
  std::vector<StringRef> All = tokensOf(Text);
  std::optional<CastThenTest> Code =
      Cast.End.Line - FirstLine < MaxFixLines
          ? parseCastThenTest(All, Address(Cast.Begin), Address(Cast.End))
          : std::nullopt;
  if (!Code || F.LateTest.Caret < PointAt(Code->Condition.front().begin()) ||
      F.LateTest.Caret > PointAt(Code->Condition.back().end()))
    return;
  std::string Fixed = testFirst(*Code, StringRef(Text).take_while(isSpace));
  if (Fixed.empty())
    return;
  F.Fix = {Cast, std::move(Fixed)};
  F.Fix.Where.Caret = F.Fix.Where.Begin = PointAt(All.front().begin());
  F.Fix.Where.End = PointAt(Code->Body.back().end());
}

} // namespace fjcheck
