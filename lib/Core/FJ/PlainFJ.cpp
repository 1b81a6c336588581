//===- PlainFJ.cpp - Core as plain FJ, where it is ------------------------===//

#include "Core/FJ/PlainFJ.h"
#include "Core/FJ/Expression.h"
#include "Core/Text/Printer.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace llvm;

namespace fjcheck {
namespace {

/// Each step returns false if the program is more than plain FJ¢.
class PlainPrinter {
public:
  explicit PlainPrinter(const Program &P) : P(P), OS(Text) {}
  std::optional<std::string> print() &&;

private:
  bool isPrinted(const Function &F) const;
  bool nameClass(ClassId C);
  void nameMethods(ClassId C, StringSet<> &Taken);
  std::optional<std::string> typeName(ValueType Type) const;
  bool printMethod(FunctionId Id, StringRef Name);
  bool printClass(ClassId C);
  bool printFreeFunctions();

  const Program &P;
  PlainNames Names;
  StringSet<> ClassNames = {"Object", "int", "bool", "string"};
  /// The names of each class's members, inherited or not.
  DenseMap<ClassId, StringSet<>> MemberNames;
  /// Each class's methods; those of no class are the free functions.
  DenseMap<ClassId, std::vector<FunctionId>> Methods;
  DenseMap<FunctionId, std::string> MethodNames;
  std::vector<ClassId> BasesFirst;
  std::string Text;
  raw_string_ostream OS;
};

} // namespace

/// \p Wanted, with a number if it is \p Taken, and in backquotes if need be.
static std::string freshName(StringRef Wanted, StringSet<> &Taken) {
  static constexpr StringLiteral Keywords[] = {
      "class", "extends", "new",   "return", "this", "if",
      "else",  "true",    "false", "fj",     "core"};
  std::string Name = Wanted.empty() ? "_" : Wanted.str();
  std::replace_if(
      Name.begin(), Name.end(), [](char C) { return C == '`' || C == '\n'; },
      '_');
  for (size_t Length = Name.size(), Number = 1; !Taken.insert(Name).second;)
    Name = Name.substr(0, Length) + "$" + utostr(++Number);
  bool IsWord =
      !isDigit(Name.front()) && !is_contained(Keywords, Name) &&
      all_of(Name, [](char C) { return isAlnum(C) || C == '_' || C == '$'; });
  return IsWord ? Name : "`" + Name + "`";
}

bool PlainPrinter::isPrinted(const Function &F) const {
  return !F.Implicit && !F.InSystemHeader &&
         (F.What == Function::Kind::Free || F.What == Function::Kind::Method);
}

void PlainPrinter::nameMethods(ClassId C, StringSet<> &Taken) {
  for (FunctionId F : Methods.lookup(C)) {
    ArrayRef<Class::Method> Virtuals;
    if (C)
      Virtuals = P[C].Methods;
    const auto *Virtual =
        find_if(Virtuals, [&](Class::Method M) { return M.Function == F; });
    if (Virtual == Virtuals.end()) {
      MethodNames[F] = Names.Functions[F] = freshName(P.name(F), Taken);
      continue;
    }
    std::string &Name = Names.Selectors[Virtual->Selector];
    if (Name.empty())
      Name = freshName(P.name(F), Taken);
    MethodNames[F] = Names.Functions[F] = Name;
    // A plain call of what this overrides would now be a message.
    for (ClassId Base = C; !P[Base].Bases.empty();)
      for (Class::Method M : P[Base = P[Base].Bases.front().Class].Methods)
        if (M.Selector == Virtual->Selector)
          Names.Functions.erase(M.Function);
  }
}

bool PlainPrinter::nameClass(ClassId C) {
  const Class &Def = P[C];
  if (Names.Classes.contains(C))
    return true;
  ClassId Base = Def.Bases.empty() ? ClassId() : Def.Bases.front().Class;
  if (Def.InSystemHeader || Def.Bases.size() > 1 || (Base && !nameClass(Base)))
    return false;
  // A user's own `Object` cannot be the one that is built in.
  Names.Classes[C] = freshName(P.name(C), ClassNames);
  StringSet<> Taken = MemberNames.lookup(Base);
  std::vector<FieldId> Layout = Names.Layouts.lookup(Base);
  for (FieldId F : Def.Fields) {
    Names.Fields[F] = freshName(P.name(F), Taken);
    Layout.push_back(F);
  }
  nameMethods(C, Taken);
  MemberNames[C] = std::move(Taken);
  Names.Layouts[C] = std::move(Layout);
  BasesFirst.push_back(C);
  return true;
}

std::optional<std::string> PlainPrinter::typeName(ValueType Type) const {
  if (Type.Kind == Sort::Int)
    return Type.Bits == 1 ? "bool" : "int";
  if (auto It = Names.Classes.find(Type.Class); It != Names.Classes.end())
    return It->second;
  return std::nullopt;
}

bool PlainPrinter::printMethod(FunctionId Id, StringRef Name) {
  const Function &F = P[Id];
  StringSet<> Taken;
  SmallVector<std::string> Params, Declarations;
  if (F.hasThis())
    Params.emplace_back("this");
  for (const Parameter &Param : drop_begin(F.Params, F.hasThis())) {
    std::optional<std::string> Type = typeName(Param.Type);
    if (!Type)
      return false;
    Params.push_back(freshName(P.str(Param.Name), Taken));
    Declarations.push_back(*Type + " " + Params.back());
  }
  // Every method needs a body, and that of a pure one never returns.
  std::optional<std::string> Body =
      F.Pure && !F.hasBody()
          ? ("this." + Name + "(" +
             join(drop_begin(Params, F.hasThis()), ", ") + ")")
                .str()
          : recoverExpression(P, Names, F, Params);
  std::optional<std::string> Result =
      F.Result.Kind == Sort::None ? "Object" : typeName(F.Result);
  if (!Body || !Result || F.ResultInPlace || F.Declared.Text)
    return false;
  OS << "  " << *Result << ' ' << Name << '(' << join(Declarations, ", ")
     << ") { return " << *Body << "; }\n";
  return true;
}

bool PlainPrinter::printClass(ClassId C) {
  const Class &Def = P[C];
  OS << "\nclass " << Names.Classes[C] << " extends "
     << (Def.Bases.empty() ? "Object" : Names.Classes[Def.Bases.front().Class])
     << " {\n";
  for (FieldId F : Def.Fields) {
    std::optional<std::string> Type = typeName(P[F].Type);
    if (!Type || P[F].Holds != Field::Shape::Scalar || P[F].Declared.Text)
      return false;
    OS << "  " << *Type << ' ' << Names.Fields[F] << ";\n";
  }
  for (FunctionId F : Methods.lookup(C))
    if (!printMethod(F, MethodNames[F]))
      return false;
  OS << "}\n";
  return true;
}

bool PlainPrinter::printFreeFunctions() {
  std::vector<FunctionId> Free = Methods.lookup(ClassId());
  if (Free.empty())
    return true;
  OS << "\nclass " << PlainNames::Global << " extends Object {\n";
  if (!all_of(Free,
              [&](FunctionId F) { return printMethod(F, MethodNames[F]); }))
    return false;
  OS << "}\n";
  return true;
}

std::optional<std::string> PlainPrinter::print() && {
  const Function *Main = nullptr;
  for (FunctionId Id : P.Functions.ids()) {
    const Function &F = P[Id];
    if (isPrinted(F))
      Methods[F.hasThis() ? F.Owner : ClassId()].push_back(Id);
    else if (F.What == Function::Kind::Main && !Main)
      Main = &F;
    else if (F.What >= Function::Kind::Destructor && !isIdleDestructor(P, F))
      return std::nullopt;
  }
  StringSet<> FreeNames;
  nameMethods(ClassId(), FreeNames);
  if (!all_of(P.Classes.ids(),
              [&](ClassId C) { return P[C].InSystemHeader || nameClass(C); }))
    return std::nullopt;

  OS << "fj 1;\n";
  if (!all_of(BasesFirst, [&](ClassId C) { return printClass(C); }) ||
      !printFreeFunctions())
    return std::nullopt;
  std::optional<std::string> Start =
      Main ? recoverExpression(P, Names, *Main, {}) : "";
  if (!Start)
    return std::nullopt;
  for (size_t Size : Names.Sequences) {
    OS << "\nclass " << PlainNames::Sequence << Size << " extends Object {\n";
    for (size_t I = 1; I <= Size; ++I)
      OS << "  Object statement" << I << ";\n";
    OS << "}\n";
  }
  if (Main)
    OS << '\n' << *Start << '\n';
  return Text;
}

/// A cast in a constructor survives only where the constructor is called.
static bool constructorsHaveCasts(const Program &P) {
  return any_of(P.Functions, [](const Function &F) {
    return F.What == Function::Kind::Constructor && !F.Sites.empty();
  });
}

void emitFJ(const Program &P, raw_ostream &OS) {
  std::optional<std::string> Plain;
  if (!constructorsHaveCasts(P))
    Plain = PlainPrinter(P).print();
  if (Plain)
    OS << *Plain;
  else
    print(P, OS);
}

} // namespace fjcheck
