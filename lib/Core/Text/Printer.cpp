//===- Printer.cpp - Core as text -----------------------------------------===//

#include "Core/Text/Printer.h"
#include "Core/Schema.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/Debug.h"

using namespace llvm;

namespace fjcheck {
namespace {

template <typename T> struct LabelTable : std::vector<std::string> {};

class Printer {
public:
  Printer(const Program &P, raw_ostream &OS) : P(P), OS(OS) {
    forEachTable(P, [&](StringRef, auto &Entities) { chooseLabels(Entities); });
  }
  void print();
  template <typename T> void entity(StringRef Word, Id<T> E);

private:
  std::string preferredLabel(const Class &C) {
    return P.str(C.QualifiedName ? C.QualifiedName : C.Name).str();
  }
  std::string preferredLabel(const auto &E) {
    StringRef Name = P.str(E.Name);
    return E.Owner ? (P.name(E.Owner) + "." + Name).str() : Name.str();
  }
  template <typename T> void chooseLabels(const Table<T> &Entities);

  void quoted(StringRef Text) {
    OS << '"';
    printEscapedString(Text, OS);
    OS << '"';
  }
  void value(bool B) { OS << (B ? "true" : "false"); }
  void value(std::integral auto N) { OS << static_cast<int64_t>(N); }
  void value(StringId S) { quoted(P.str(S)); }
  void value(RegId R) { numbered("%", R); }
  void value(BlockId B) { numbered("^", B); }
  void value(SiteId S) { numbered("#", S); }
  void value(Location::Point At) { OS << At.Line << ':' << At.Column; }
  void value(const Location &Loc);
  void value(ValueType Type);
  template <typename T> void value(Id<T> E);
  template <typename T>
    requires std::is_enum_v<T>
  void value(T E) {
    OS << namesOf(Tag<T>())[static_cast<size_t>(E)];
  }
  template <Sequence T> void value(const T &Items) {
    OS << '[';
    interleaveComma(Items, OS, [&](const auto &Item) { value(Item); });
    OS << ']';
  }
  template <Record T> void value(const T &R) {
    OS << '{';
    members(R, "");
    OS << '}';
  }
  template <typename T> void numbered(StringRef Sigil, Id<T> I) {
    if (I)
      OS << Sigil << I.Index;
    else
      OS << '_';
  }

  template <Record T> void members(const T &R, StringRef Separator = " ");
  void body(const Function &F);
  void instruction(const Instr &I);
  void exit(const Exit &End);
  void endLine(const Location &Loc);

  const Program &P;
  raw_ostream &OS;
  PerEntity<LabelTable> Labels;
  StringId LastFile;
};

} // namespace

template <typename T> void Printer::chooseLabels(const Table<T> &Entities) {
  StringMap<unsigned> Uses;
  for (const T &E : Entities) {
    std::string Wanted = preferredLabel(E), Label = Wanted;
    while (!Uses.try_emplace(Label, 1).second)
      Label = Wanted + "." + utostr(++Uses[Wanted]);
    Labels.of<T>().push_back(std::move(Label));
  }
}

template <typename T> void Printer::value(Id<T> E) {
  if (!E) {
    OS << '_';
    return;
  }
  StringRef Label = Labels.of<T>()[E.Index];
  OS << '@';
  if (!Label.empty() && (isAlpha(Label.front()) || Label.front() == '_') &&
      all_of(Label, [](char C) { return isAlnum(C) || C == '_' || C == '.'; }))
    OS << Label;
  else
    quoted(Label);
}

void Printer::value(const Location &Loc) {
  if (!Loc) {
    OS << '_';
    return;
  }
  if (std::exchange(LastFile, Loc.File) != Loc.File) {
    value(Loc.File);
    OS << ':';
  }
  value(Loc.Caret);
  if (!Loc.Begin.Line && !Loc.End.Line)
    return;
  OS << '(';
  value(Loc.Begin);
  OS << ' ';
  value(Loc.End);
  OS << ')';
}

void Printer::value(ValueType Type) {
  if (Type.Kind == Sort::Int)
    OS << (Type.Signed ? 'i' : 'u') << unsigned{Type.Bits};
  else
    value(Type.Kind);
  if (Type.Class) {
    OS << '(';
    value(Type.Class);
    OS << ')';
  }
  if (Type.To != Pointee::Other) {
    OS << '[';
    value(Type.To);
    OS << ']';
  }
  if (Type.NonNull)
    OS << '!';
}

template <Record T> void Printer::members(const T &R, StringRef Separator) {
  static const T Default;
  describe(Tag<T>(), [&](StringRef Name, auto M) {
    using Type = std::remove_cvref_t<decltype(R.*M)>;
    if constexpr (!IsBodyPart<Type>) {
      if (isDefault(R.*M, Default.*M))
        return;
      OS << std::exchange(Separator, " ") << Name;
      if constexpr (std::is_same_v<Type, bool>)
        if (R.*M)
          return;
      OS << '=';
      value(R.*M);
    }
  });
}

void Printer::endLine(const Location &Loc) {
  if (Loc) {
    OS << " at ";
    value(Loc);
  }
  OS << '\n';
}

void Printer::instruction(const Instr &I) {
  OS << "  ";
  if (I.Dest) {
    value(I.Dest);
    OS << " = ";
  }
  value(I.Op);
  if (I.Op == Opcode::Binary) {
    OS << ' ';
    value(static_cast<BinaryOp>(I.Imm));
  } else if (I.Imm || I.Op == Opcode::Const) {
    OS << ' ' << I.Imm;
  }
  visitRef(I, [&](auto Ref) {
    if (!Ref)
      return;
    OS << ' ';
    value(Ref);
  });
  for (RegId Arg : I.Args) {
    OS << ' ';
    value(Arg);
  }
  if (I.Type != ValueType()) {
    OS << " : ";
    value(I.Type);
  }
  for (auto [Bit, Name] : enumerate(namesOf(Tag<InstrFlag>())))
    if (I.Flags >> Bit & 1)
      OS << ' ' << Name;
  endLine(I.Loc);
}

void Printer::exit(const Exit &End) {
  OS << "  ";
  value(End.Kind);
  if (End.Value) {
    OS << ' ';
    value(End.Value);
  }
  for (auto [Index, Target] : enumerate(End.Targets)) {
    OS << ' ';
    if (Index < End.Cases.size())
      OS << '[' << End.Cases[Index].first << ", " << End.Cases[Index].second
         << "] ";
    value(Target);
  }
  if (!End.Labels.empty()) {
    OS << " labels ";
    value(End.Labels);
  }
  endLine(End.Loc);
}

void Printer::body(const Function &F) {
  if (!F.hasBody() && F.Sites.empty())
    return;
  OS << " {\n";
  for (auto [Index, S] : enumerate(F.Sites)) {
    OS << '#' << Index << ':';
    members(S);
    OS << '\n';
  }
  for (auto [Index, B] : enumerate(F.Blocks)) {
    OS << '^' << Index << ':';
    if (B.Handler) {
      OS << " handler ";
      value(B.Handler);
    }
    OS << '\n';
    for (const Instr &I : B.Instrs)
      instruction(I);
    exit(B.End);
  }
  OS << "}\n";
}

template <typename T> void Printer::entity(StringRef Word, Id<T> E) {
  LastFile = {};
  OS << Word << ' ';
  value(E);
  members(P[E]);
  if constexpr (std::is_same_v<T, Function>)
    body(P[E]);
  OS << '\n';
}

void Printer::print() {
  OS << "core " << (P.IsOutdated ? 1 : CoreTextVersion) << '\n';
  forEachTable(P, [&]<typename T>(StringRef Word, const Table<T> &Entities) {
    if (!Entities.empty())
      OS << '\n';
    for (Id<T> E : Entities.ids())
      entity(Word, E);
  });
}

void print(const Program &P, raw_ostream &OS) { Printer(P, OS).print(); }

void dump(const Program &P, FunctionId F) {
  Printer(P, dbgs()).entity("function", F);
}

} // namespace fjcheck
