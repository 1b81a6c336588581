//===- Printer.cpp - Writes the type language -----------------------------===//

#include "Types/Printer.h"
#include "Types/Spelling.h"
#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace llvm;

namespace fjcheck {
namespace {

/// How tightly a form binds.
enum class Level : uint8_t { Arrow, Join, Meet, Atom };

Level levelOf(TypeRef T) {
  switch (T->kind()) {
  case TypeKind::Arrow:
  case TypeKind::Mu:
    return Level::Arrow;
  case TypeKind::Join:
    return Level::Join;
  case TypeKind::Meet:
    return Level::Meet;
  default:
    return Level::Atom;
  }
}

class Printer {
public:
  Printer(raw_ostream &OS, TypeRef Whole) : OS(OS) {
    SmallPtrSet<TypeRef, 16> Seen;
    for (SmallVector<TypeRef> Work{Whole}; !Work.empty();) {
      TypeRef T = Work.pop_back_val();
      if (T->is(TypeKind::Class) || T->is(TypeKind::Subclass))
        Classes.insert(T->name());
      if (Seen.insert(T).second)
        append_range(Work, T->operands());
    }
  }

  void print(TypeRef T, Level Context = Level::Arrow) {
    bool Parentheses = levelOf(T) < Context;
    OS << (Parentheses ? "(" : "");
    printBare(T);
    OS << (Parentheses ? ")" : "");
  }

private:
  void printBare(TypeRef T) {
    switch (T->kind()) {
    case TypeKind::Omega:
      OS << "omega";
      break;
    case TypeKind::Never:
      OS << "never";
      break;
    case TypeKind::Null:
      OS << "null";
      break;
    case TypeKind::Class:
    case TypeKind::Subclass:
      printName(T->name(), spelling::className(T->name()));
      OS << (T->is(TypeKind::Subclass) ? "+" : "");
      break;
    case TypeKind::Primitive:
      OS << T->name();
      break;
    case TypeKind::Integer:
      OS << T->value();
      break;
    case TypeKind::Text:
      printQuoted(T->name(), '"');
      break;
    case TypeKind::Variable:
      OS << '\'' << T->name();
      break;
    case TypeKind::Bound:
      OS << Binders[Binders.size() - 1 - T->value()];
      break;
    case TypeKind::Field:
    case TypeKind::Method:
      printMember(T);
      break;
    case TypeKind::Arrow:
      printArrow(T);
      break;
    case TypeKind::Later:
      OS << "later ";
      print(T->body(), Level::Atom);
      break;
    case TypeKind::Mu:
      Binders.push_back(freshBinder());
      OS << "mu " << Binders.back() << ". ";
      print(T->body());
      Binders.pop_back();
      break;
    case TypeKind::Meet:
      printList(T->operands(), " & ", Level::Atom);
      break;
    case TypeKind::Join:
      printList(T->operands(), " | ", Level::Meet);
      break;
    }
  }

  void printList(ArrayRef<TypeRef> List, StringRef Separator, Level Context) {
    interleave(List, OS, [&](TypeRef T) { print(T, Context); }, Separator);
  }

  void printArrow(TypeRef T) {
    OS << '(';
    printList(T->params(), ", ", Level::Arrow);
    OS << ") -> ";
    print(T->result());
  }

  void printMember(TypeRef T) {
    OS << '<';
    printName(T->name(), spelling::identifier(T->name()));
    OS << ": ";
    if (T->is(TypeKind::Method))
      printArrow(T);
    else // A bare arrow would make the field a method.
      print(T->result(),
            T->result()->is(TypeKind::Arrow) ? Level::Atom : Level::Arrow);
    OS << '>';
  }

  void printName(StringRef Name, size_t PlainLength) {
    if (PlainLength == Name.size())
      OS << Name;
    else
      printQuoted(Name, '`');
  }

  void printQuoted(StringRef Text, char Quote) {
    OS << Quote;
    for (char C : Text) {
      if (C == Quote || C == '\\')
        OS << '\\' << C;
      else if (isASCII(C) && !isPrint(C))
        OS << '\\' << toHex(StringRef(&C, 1));
      else
        OS << C;
    }
    OS << Quote;
  }

  std::string freshBinder() const {
    for (size_t N = Binders.size();; ++N) {
      std::string Name = N < 3 ? std::string(1, "XYZ"[N]) : "X" + utostr(N);
      if (!Classes.contains(Name) && !is_contained(Binders, Name))
        return Name;
    }
  }

  raw_ostream &OS;
  StringSet<> Classes;
  SmallVector<std::string> Binders;
};

} // namespace

raw_ostream &operator<<(raw_ostream &OS, const Type &T) {
  Printer(OS, &T).print(&T);
  return OS;
}

std::string toString(TypeRef T) {
  std::string Text;
  raw_string_ostream OS(Text);
  OS << *T;
  return Text;
}

} // namespace fjcheck
