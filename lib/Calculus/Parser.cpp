//===- Parser.cpp - Reads FJ¢ ---------------------------------------------===//

#include "Calculus/Parser.h"
#include "Calculus/Fuel.h"
#include "Calculus/Lexer.h"
#include "Types/Parser.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace fjcheck::fj {
namespace {

/// After the first error the rest of the text reads as empty, so that every
/// rule ends at once and none needs to test for failure.
class Parser {
public:
  Parser(Context &Ctx, StringRef Source, uint32_t Base)
      : Ctx(Ctx), Source(Source), Base(Base) {
    advance();
  }

  Expected<TermRef> program() {
    version();
    std::vector<ClassDefinition> Classes;
    while (eat("class"))
      Classes.push_back(classDefinition());
    TermRef Main = Next.Is == Token::Kind::End ? nullptr : expression();
    if (Error E = finish())
      return E;
    if (Error E = Ctx.Classes.define(std::move(Classes)))
      return E;
    return verified(Main);
  }

  Expected<TermRef> wholeExpression() {
    TermRef Whole = expression();
    if (Error E = finish())
      return E;
    return verified(Whole);
  }

private:
  Error finish() {
    eat(";");
    if (Next.Is != Token::Kind::End)
      fail("unexpected text after the expression");
    return Failure ? make_error<SyntaxError>(Failure->Offset, Failure->Text)
                   : Error::success();
  }

  Expected<TermRef> verified(TermRef E) const {
    if (Error Fault = E ? Ctx.Classes.verify(E) : Error::success())
      return Fault;
    return E;
  }

  TermRef fail(const Twine &Message) {
    if (!Failure)
      Failure = Token{Token::Kind::Error, Message.str(), Next.Offset};
    Next = {};
    return Ctx.Terms.bottom();
  }
  TermRef tooDeep() {
    return fail("the program nests deeper than " + Twine(MaxNesting));
  }

  Token advance() {
    Token Taken =
        std::exchange(Next, Failure ? Token() : lex(Source, Position));
    Next.Offset += Base;
    if (Next.Is == Token::Kind::Error)
      fail(Next.Text);
    return Taken;
  }
  Token peek(unsigned Distance) const {
    Token Ahead;
    for (size_t At = Position; Distance; --Distance)
      Ahead = lex(Source, At);
    return Ahead;
  }
  bool eat(StringRef Spelling) {
    if (!Next.spells(Spelling))
      return false;
    advance();
    return true;
  }
  void expect(StringRef Spelling) {
    if (!eat(Spelling))
      fail("expected '" + Spelling + "'");
  }
  Word name(StringRef What) {
    if (Next.Is != Token::Kind::Name)
      fail("expected " + What);
    Token Taken = advance();
    return {Ctx.Terms.save(Taken.Text), Taken.Offset};
  }
  void parenthesised(function_ref<void()> Item) {
    expect("(");
    if (eat(")"))
      return;
    do
      Item();
    while (eat(","));
    expect(")");
  }

  void version() {
    if (Next.Is != Token::Kind::Name || Next.Text != "fj" ||
        peek(1).Is != Token::Kind::Number)
      return;
    advance();
    if (Next.Text != std::to_string(FormatVersion))
      fail("this is version " + Next.Text +
           " of the .fj format; only version " + Twine(FormatVersion) +
           " is known");
    advance();
    eat(";");
  }

  ClassDefinition classDefinition() {
    ClassDefinition C{name("the name of a class")};
    C.Super = eat("extends") ? name("the name of a class") : Word{"Object"};
    expect("{");
    while (!Failure && !eat("}")) {
      Declaration Member{name("a member or '}'"), name("the name of a member")};
      if (Next.spells("(")) {
        C.Methods.push_back(method(Member));
      } else {
        C.Fields.push_back(Member);
        expect(";");
      }
    }
    eat(";");
    return C;
  }

  MethodDefinition method(Declaration Head) {
    MethodDefinition M{Head};
    parenthesised([&] {
      M.Params.push_back({name("a type"), name("the name of a parameter")});
    });
    expect("{");
    M.Body = statement();
    expect("}");
    return M;
  }

  TermRef statement() {
    SaveAndRestore Nested(Nesting, Nesting + 1);
    if (Nesting > MaxNesting)
      return tooDeep();
    uint32_t Offset = Next.Offset;
    if (eat("if")) {
      expect("(");
      TermRef Condition = expression();
      expect(")");
      TermRef Then = statement();
      eat("else"); // Every statement returns, so what follows is the `else`.
      return make(Form::If, {}, {Condition, Then, statement()}, Offset);
    }
    if (eat("{")) {
      TermRef Inner = statement();
      expect("}");
      return Inner;
    }
    expect("return");
    TermRef Result = expression();
    expect(";");
    return Result;
  }

  TermRef make(Form Is, StringRef Name, ArrayRef<TermRef> Operands,
               uint32_t Offset) {
    TermRef E = Ctx.Terms.make(Is, Name, Operands, Offset);
    return E->Depth > MaxNesting ? tooDeep() : E;
  }

  TermRef expression() {
    SaveAndRestore Nested(Nesting, Nesting + 1);
    if (Nesting > MaxNesting)
      return tooDeep();
    TermRef Condition = binary(1);
    uint32_t Offset = Next.Offset;
    if (!eat("?"))
      return Condition;
    TermRef Then = expression();
    expect(":");
    return make(Form::If, {}, {Condition, Then, expression()}, Offset);
  }

  TermRef binary(unsigned Weakest) {
    TermRef Left = unary();
    while (Next.Is == Token::Kind::Symbol && precedence(Next.Text) >= Weakest) {
      Token Op = advance();
      TermRef Right = binary(precedence(Op.Text) + 1);
      if (Op.spells("&&"))
        Left = make(Form::If, {}, {Left, Right, Ctx.Terms.boolean(false)},
                    Op.Offset);
      else if (Op.spells("||"))
        Left = make(Form::If, {}, {Left, Ctx.Terms.boolean(true), Right},
                    Op.Offset);
      else
        Left = make(Form::Operator, Op.Text, {Left, Right}, Op.Offset);
    }
    return Left;
  }

  /// `(C)` is a cast if an operand follows it.
  bool atCast() const {
    if (!Next.spells("(") || peek(1).Is != Token::Kind::Name ||
        !peek(2).spells(")"))
      return false;
    Token After = peek(3);
    if (After.Is == Token::Kind::Symbol)
      return After.spells("(") || After.spells("!") || After.spells("⊥");
    return After.Is != Token::Kind::End;
  }

  TermRef unary() {
    bool Negates = Next.spells("-") && peek(1).Is != Token::Kind::Number;
    if (!Negates && !Next.spells("!") && !atCast())
      return selections(primary());
    SaveAndRestore Nested(Nesting, Nesting + 1);
    if (Nesting > MaxNesting)
      return tooDeep();
    Token Op = advance();
    if (Negates)
      return make(Form::Operator, "-", {Ctx.Terms.integer(0), unary()},
                  Op.Offset);
    if (Op.spells("!"))
      return make(Form::If, {},
                  {unary(), Ctx.Terms.boolean(false), Ctx.Terms.boolean(true)},
                  Op.Offset);
    Word Class = name("the name of a class");
    expect(")");
    return make(Form::Cast, Class.Text, unary(), Class.Offset);
  }

  TermRef selections(TermRef E) {
    while (eat(".")) {
      Word Member = name("the name of a member");
      SmallVector<TermRef, 4> Operands{E};
      bool IsCall = Next.spells("(");
      if (IsCall)
        parenthesised([&] { Operands.push_back(expression()); });
      E = make(IsCall ? Form::Call : Form::Field, Member.Text, Operands,
               Member.Offset);
    }
    return E;
  }

  TermRef primary() {
    if (eat("new")) {
      Word Class = name("the name of a class");
      SmallVector<TermRef, 4> Operands;
      parenthesised([&] { Operands.push_back(expression()); });
      return make(Form::New, Class.Text, Operands, Class.Offset);
    }
    if (eat("(")) {
      TermRef Inner = expression();
      expect(")");
      return Inner;
    }
    if (bool Negative = eat("-"); Negative || Next.Is == Token::Kind::Number)
      return number(Negative);
    if (bool True = eat("true"); True || eat("false"))
      return Ctx.Terms.boolean(True);
    if (eat("⊥"))
      return Ctx.Terms.bottom();
    if (Next.Is != Token::Kind::Name && Next.Is != Token::Kind::Text &&
        !Next.spells("this"))
      return fail("expected an expression");
    Token Taken = advance();
    return make(Taken.Is == Token::Kind::Text ? Form::Text : Form::Variable,
                Taken.Text, {}, Taken.Offset);
  }

  TermRef number(bool Negative) {
    int64_t Value = 0;
    if (StringRef((Negative ? "-" : "") + Next.Text).getAsInteger(10, Value))
      return fail("the integer does not fit in 64 bits");
    advance();
    return Ctx.Terms.integer(Value);
  }

  Context &Ctx;
  StringRef Source;
  uint32_t Base;
  size_t Position = 0;
  Token Next;
  unsigned Nesting = 0;
  std::optional<Token> Failure;
};

} // namespace

Expected<TermRef> parseProgram(Context &Ctx, StringRef Source) {
  return Parser(Ctx, Source, 0).program();
}

Expected<TermRef> parseExpression(Context &Ctx, StringRef Source,
                                  uint32_t Base) {
  return Parser(Ctx, Source, Base).wholeExpression();
}

Expected<Environment> parseEnvironment(Context &Ctx, StringRef Source) {
  Environment Env;
  for (size_t At = 0; !Source.substr(At).trim().empty();) {
    Token Name = lex(Source, At);
    if (Name.Is != Token::Kind::Name)
      return make_error<SyntaxError>(Name.Offset,
                                     "expected the name of a variable");
    TypeRef &Type = Env[Ctx.Terms.save(Name.Text)];
    if (Type)
      return make_error<SyntaxError>(Name.Offset,
                                     "'" + Name.Text + "' is given twice");
    Type = Ctx.Types.omega();
    Token After = lex(Source, At);
    if (After.spells(":")) {
      if (Error E = parseTypeAt(Ctx.Types, Source, At).moveInto(Type))
        return E;
      After = lex(Source, At);
    }
    if (After.Is != Token::Kind::End && !After.spells(",") &&
        !After.spells(";"))
      return make_error<SyntaxError>(After.Offset, "expected ','");
  }
  return Env;
}

} // namespace fjcheck::fj
