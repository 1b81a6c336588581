//===- Printer.cpp - Writes FJ¢ -------------------------------------------===//

#include "Calculus/Printer.h"
#include "Calculus/Lexer.h"
#include "Calculus/Parser.h"
#include "Types/Printer.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck::fj {
namespace {

/// Continues the scale of precedence().
enum Level : uint8_t { Conditional = 0, Prefix = 7, Postfix };

unsigned levelOf(TermRef E) {
  if (E->Is == Form::Operator)
    return precedence(E->Name);
  if (E->Is == Form::If)
    return Conditional;
  return E->Is == Form::Cast ? Prefix : Postfix;
}

std::string quoted(StringRef Text, char Quote) {
  std::string Result(1, Quote);
  for (char C : Text) {
    if (isASCII(C) && !isPrint(C))
      Result += "\\" + toHex(StringRef(&C, 1));
    else
      Result += std::string(C == Quote || C == '\\', '\\') + C;
  }
  return Result + Quote;
}

std::string spell(StringRef Name) {
  size_t End = 0;
  Token First = lex(Name, End);
  bool IsPlain = First.Is == Token::Kind::Name && First.Text == Name;
  return IsPlain || Name == "this" ? Name.str() : quoted(Name, '`');
}

struct TermPrinter {
  size_t Limit;
  std::string Text;

  void print(TermRef E, unsigned Context = Conditional) {
    if (Text.size() > Limit)
      return;
    // After a cast, a minus sign would read as a subtraction.
    bool Parentheses =
        levelOf(E) < Context || (E->Value < 0 && Context >= Prefix);
    Text += Parentheses ? "(" : "";
    printBare(E);
    Text += Parentheses ? ")" : "";
  }

  void printList(ArrayRef<TermRef> List) {
    Text += '(';
    interleave(List, [&](TermRef E) { print(E); }, [&] { Text += ", "; });
    Text += ')';
  }

  void printBare(TermRef E) {
    switch (E->Is) {
    case Form::Variable:
      Text += spell(E->Name);
      break;
    case Form::New:
      Text += "new " + spell(E->Name);
      printList(E->Operands);
      break;
    case Form::Field:
    case Form::Call:
      print(E->receiver(), Postfix);
      Text += "." + spell(E->Name);
      if (E->Is == Form::Call)
        printList(E->arguments());
      break;
    case Form::Cast:
      Text += "(" + spell(E->Name) + ") ";
      print(E->receiver(), Prefix);
      break;
    case Form::Integer:
      Text += itostr(E->Value);
      break;
    case Form::Boolean:
      Text += toStringRef(E->Value != 0);
      break;
    case Form::Text:
      Text += quoted(E->Name, '"');
      break;
    case Form::Operator:
      print(E->Operands[0], levelOf(E));
      Text += " " + E->Name.str() + " ";
      print(E->Operands[1], levelOf(E) + 1);
      break;
    case Form::If:
      print(E->Operands[0], Conditional + 1);
      Text += " ? ";
      print(E->Operands[1]);
      Text += " : ";
      print(E->Operands[2]);
      break;
    case Form::Bottom:
      Text += "⊥";
      break;
    }
  }
};

std::string spell(const Declaration &D) {
  return spell(D.Type.Text) + " " + spell(D.Name.Text);
}

bool fitsIn(TypeRef T, size_t &Nodes) {
  return Nodes-- > 0 &&
         all_of(T->operands(), [&](TypeRef U) { return fitsIn(U, Nodes); });
}

} // namespace

std::string toString(TermRef E, size_t Limit) {
  TermPrinter Printer{Limit};
  Printer.print(E);
  if (Printer.Text.size() <= Limit)
    return Printer.Text;
  while (Limit && !isASCII(Printer.Text[Limit])) // Split no character.
    --Limit;
  return Printer.Text.substr(0, Limit) + "...";
}

std::string quote(TermRef E) { return "'" + toString(E, 200) + "'"; }

std::string abridge(TypeRef T) {
  size_t Nodes = 2000;
  return fitsIn(T, Nodes) ? fjcheck::toString(T)
                          : "(a type of over 2000 parts)";
}

std::string quote(TypeRef T) {
  return T->hasVariables() ? "\"" + abridge(T) + "\"" : "'" + abridge(T) + "'";
}

std::string toString(ArrayRef<ClassDefinition> Classes, TermRef Main) {
  std::string Text = "fj " + utostr(FormatVersion) + ";\n";
  for (const ClassDefinition &C : Classes) {
    Text += "class " + spell(C.Name.Text) + " extends " + spell(C.Super.Text) +
            " {\n";
    for (const Declaration &F : C.Fields)
      Text += "  " + spell(F) + ";\n";
    for (const MethodDefinition &M : C.Methods) {
      Text += "  " + spell(M) + "(";
      interleave(
          M.Params, [&](const Declaration &P) { Text += spell(P); },
          [&] { Text += ", "; });
      Text += ") { return " + toString(M.Body, SIZE_MAX) + "; }\n";
    }
    Text += "}\n";
  }
  return Main ? Text + toString(Main, SIZE_MAX) + "\n" : Text;
}

} // namespace fjcheck::fj
