//===- Parser.cpp - Reads the type language -------------------------------===//
//
//   type  ::= '(' types ')' '->' type | union ('->' type | '=>' type)?
//   union ::= meet ('|' meet)*
//   meet  ::= atom ('&' atom)*
//   atom  ::= 'later' atom | 'mu' X '.' type | '<' label ':' type '>'
//           | '(' type ')' | class '+'? | variable | constant
//
//===----------------------------------------------------------------------===//

#include "Types/Parser.h"
#include "Types/Spelling.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SaveAndRestore.h"
#include <optional>

using namespace llvm;

namespace fjcheck {
namespace {

/// After the first error the rest of the text reads as empty, so that every
/// rule ends at once and none needs to test for failure.
class Parser {
public:
  Parser(TypeContext &Types, StringRef Text, size_t Offset,
         std::vector<ClassMention> *Mentions)
      : Types(Types), Text(Text), Rest(Text.substr(Offset).ltrim()),
        Mentions(Mentions) {}

  Expected<TypeRef> run(size_t &End) {
    TypeRef T = type();
    if (Failure)
      return make_error<SyntaxError>(Failure->first, Failure->second);
    End = offset();
    return T;
  }

private:
  struct Occurrence {
    size_t Binder, Offset;
  };

  size_t offset() const { return Text.size() - Rest.size(); }

  TypeRef failAt(size_t Offset, const Twine &Message) {
    if (!Failure)
      Failure = {Offset, Message.str()};
    Rest = {};
    return Types.omega();
  }
  TypeRef fail(const Twine &Message) { return failAt(offset(), Message); }

  StringRef take(size_t Length) {
    StringRef Taken = Rest.take_front(Length);
    Rest = Rest.substr(Length).ltrim();
    return Taken;
  }
  bool eat(StringRef Symbol) {
    return Rest.starts_with(Symbol) && !take(Symbol.size()).empty();
  }
  bool eatWord(StringRef Word) {
    return spelling::identifier(Rest) == Word.size() && eat(Word);
  }
  bool eatArrow() { return eat("->") || eat("→"); }
  void expect(StringRef Symbol) {
    if (!eat(Symbol))
      fail("expected '" + Symbol + "'");
  }

  /// The text between two \p Quote, with its escapes undone.
  std::string quoted(char Quote) {
    std::string Value;
    for (size_t I = 1; I < Rest.size(); ++I) {
      if (Rest[I] == Quote) {
        take(I + 1);
        return Value;
      }
      uint8_t Byte = Rest[I];
      if (Byte == '\\' && I + 2 < Rest.size() &&
          tryGetHexFromNibbles(Rest[I + 1], Rest[I + 2], Byte))
        I += 2;
      else if (Byte == '\\' && I + 1 < Rest.size())
        Byte = Rest[++I];
      Value += static_cast<char>(Byte);
    }
    fail(Twine("missing the closing ") + Twine(Quote));
    return Value;
  }

  /// Reports whether the type is written as an arrow, outside parentheses.
  TypeRef type(bool *IsArrow = nullptr) {
    SaveAndRestore Nested(Nesting, Nesting + 1);
    size_t FirstUse = Unguarded.size();
    SmallVector<TypeRef, 2> Left;
    if (Nesting > MaxTypeNesting)
      return tooDeep();
    if (eat("("))
      Left = parenthesised();
    else
      Left = {atom()};
    if (Left.size() == 1)
      Left = {unionFrom(Left.front())};

    bool Applies = Left.size() == 1 && (eat("=>") || eat("⇒"));
    if (!Applies && !eatArrow())
      return Left.size() == 1 ? Left.front()
                              : fail("expected '->' after the parameters");
    TypeRef Result = type();
    Unguarded.truncate(FirstUse);
    if (IsArrow)
      *IsArrow = !Applies;
    return Applies ? Types.method("app", Left, Result)
                   : Types.arrow(Left, Result);
  }

  TypeRef tooDeep() {
    return fail("the type nests deeper than " + Twine(MaxTypeNesting));
  }

  SmallVector<TypeRef, 2> parenthesised() {
    SmallVector<TypeRef, 2> List;
    if (eat(")"))
      return List;
    do
      List.push_back(type());
    while (eat(","));
    expect(")");
    return List;
  }

  TypeRef unionFrom(TypeRef First) {
    SmallVector<TypeRef, 2> Members{meetFrom(First)};
    while (eat("|") || eat("∪"))
      Members.push_back(meetFrom(atom()));
    return Types.join(Members);
  }

  TypeRef meetFrom(TypeRef First) {
    SmallVector<TypeRef, 2> Members{First};
    while (eat("&") || eat("∩"))
      Members.push_back(atom());
    return Types.meet(Members);
  }

  TypeRef atom() {
    size_t Begin = offset();
    if (eatWord("later") || eat("•")) {
      SaveAndRestore Nested(Nesting, Nesting + 1);
      return Nesting > MaxTypeNesting ? tooDeep() : Types.later(atom());
    }
    if (eatWord("mu") || eat("μ"))
      return recursive();
    if (eat("<") || eat("⟨"))
      return member();
    if (eat("(")) {
      SmallVector<TypeRef, 2> List = parenthesised();
      return List.size() == 1
                 ? List.front()
                 : failAt(Begin, "an arrow needs parentheses around it here");
    }
    if (TypeRef T = boundVariable())
      return T;
    if (TypeRef T = constant())
      return T;
    if (TypeRef T = variable())
      return T;
    return classType();
  }

  TypeRef member() {
    std::string Label = Rest.starts_with("`")
                            ? quoted('`')
                            : take(spelling::identifier(Rest)).str();
    if (Label.empty())
      return fail("expected the name of a field or method");
    expect(":");
    size_t FirstUse = Unguarded.size();
    bool IsArrow = false;
    TypeRef T = type(&IsArrow);
    Unguarded.truncate(FirstUse);
    if (!eat("⟩"))
      expect(">");
    return IsArrow ? Types.method(Label, T->params(), T->result())
                   : Types.field(Label, T);
  }

  TypeRef recursive() {
    Binders.push_back(take(spelling::identifier(Rest)));
    expect(".");
    size_t FirstUse = Unguarded.size();
    TypeRef Body = type();
    Binders.pop_back();
    for (Occurrence U : drop_begin(Unguarded, FirstUse))
      if (U.Binder == Binders.size())
        failAt(U.Offset,
               "a recursive variable must be inside a member or an arrow");
    return Failure ? Types.omega() : Types.mu(Body);
  }

  TypeRef boundVariable() {
    StringRef Name = Rest.take_front(spelling::identifier(Rest));
    StringRef Digits = Rest.take_while(isDigit);
    if (!Name.empty() && spelling::className(Rest) > Name.size())
      return nullptr;
    for (auto [Index, Bound] : enumerate(reverse(Binders))) {
      if (Bound.empty() ? Digits != utostr(Index) : Bound != Name)
        continue;
      Unguarded.push_back({Binders.size() - 1 - Index, offset()});
      take(Name.size() + Digits.size());
      return Types.bound(Index);
    }
    return nullptr;
  }

  TypeRef constant() {
    if (eatWord("omega") || eatWord("ω") || eat("⊤"))
      return Types.omega();
    if (eatWord("never") || eat("⊥"))
      return Types.never();
    if (eatWord("null"))
      return Types.null();
    for (StringRef Name : {"int", "bool", "string"})
      if (eatWord(Name))
        return Types.primitive(Name);
    if (bool True = eatWord("true"); True || eatWord("false"))
      return Types.integer(True);
    if (Rest.starts_with("\""))
      return Types.text(quoted('"'));
    size_t Sign = Rest.starts_with("-");
    size_t Digits = Rest.substr(Sign).take_while(isDigit).size();
    if (!Digits)
      return nullptr;
    int64_t Value = 0;
    if (Rest.take_front(Sign + Digits).getAsInteger(10, Value))
      return fail("the integer does not fit in 64 bits");
    take(Sign + Digits);
    return Types.integer(Value);
  }

  TypeRef variable() {
    if (size_t Length = spelling::greekVariable(Rest))
      return Types.variable(take(Length));
    if (!Rest.consume_front("'"))
      return nullptr;
    size_t Length = spelling::identifier(Rest);
    if (!Length)
      return fail("expected the name of a variable");
    return Types.variable(take(Rest.find_first_not_of("0123456789'", Length)));
  }

  TypeRef classType() {
    size_t Begin = offset();
    std::string Name = Rest.starts_with("`")
                           ? quoted('`')
                           : take(spelling::className(Rest)).str();
    if (Name.empty())
      return failAt(Begin, "expected a type");
    size_t End = Text.take_front(offset()).rtrim().size();
    TypeRef T = eat("+") ? Types.subclassOf(Name) : Types.exactly(Name);
    if (Mentions)
      Mentions->push_back({T, Begin, End});
    return T;
  }

  TypeContext &Types;
  StringRef Text, Rest;
  std::vector<ClassMention> *Mentions;
  /// The enclosing `mu`s. The variable of one with no name is a number.
  SmallVector<StringRef> Binders;
  /// The uses of their variables that no member or arrow has yet enclosed.
  SmallVector<Occurrence> Unguarded;
  unsigned Nesting = 0;
  std::optional<std::pair<size_t, std::string>> Failure;
};

} // namespace

Expected<TypeRef> parseTypeAt(TypeContext &Types, StringRef Text,
                              size_t &Offset,
                              std::vector<ClassMention> *Mentions) {
  return Parser(Types, Text, Offset, Mentions).run(Offset);
}

Expected<TypeRef> parseType(TypeContext &Types, StringRef Text,
                            std::vector<ClassMention> *Mentions) {
  size_t Offset = 0;
  Expected<TypeRef> T = parseTypeAt(Types, Text, Offset, Mentions);
  if (T && Offset != Text.size())
    return make_error<SyntaxError>(Offset, "unexpected text after the type");
  return T;
}

} // namespace fjcheck
