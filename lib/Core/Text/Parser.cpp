//===- Parser.cpp - Reads Core's text form --------------------------------===//

#include "Core/Text/Parser.h"
#include "Core/Schema.h"
#include "Core/Text/Lexer.h"
#include "Core/Text/Printer.h"
#include "Core/Verifier.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck {
namespace {

template <typename T> struct LabelTable : StringMap<Id<T>> {};

class Parser {
public:
  explicit Parser(StringRef Text) : In(Text) {}
  Expected<Program> parse() &&;

private:
  template <typename T> std::optional<T> acceptName() {
    Names All = namesOf(Tag<T>());
    const StringLiteral *It = find(All, In.peekWord());
    if (It == All.end())
      return std::nullopt;
    In.word();
    return static_cast<T>(It - All.begin());
  }

  void value(bool &B) {
    B = In.accept("true");
    if (!B && !In.accept("false"))
      In.fail("expected 'true' or 'false'");
  }
  template <std::integral T> void value(T &N) {
    N = static_cast<T>(In.number(std::numeric_limits<T>::min(),
                                 std::numeric_limits<T>::max()));
  }
  void value(StringId &S) { S = P.intern(In.string()); }
  void value(RegId &R) { numbered('%', R); }
  void value(BlockId &B) { numbered('^', B); }
  void value(SiteId &S) { numbered('#', S); }
  void value(Location::Point &At) {
    value(At.Line);
    In.expect(':');
    value(At.Column);
  }
  void value(Location &Loc);
  void value(ValueType &Type);
  template <typename T> void value(Id<T> &E) {
    size_t Start = In.offset();
    if (In.accept("_"))
      return;
    std::string Label = In.label();
    E = Labels.of<T>().lookup(Label);
    if (!E)
      In.failAt(Start,
                "'" + Label + "' is not declared as what is needed here");
  }
  template <typename T>
    requires std::is_enum_v<T>
  void value(T &E) {
    if (std::optional<T> Named = acceptName<T>())
      E = *Named;
    else
      In.fail("expected one of " + join(namesOf(Tag<T>()), ", "));
  }
  template <Sequence T> void value(T &Items) {
    In.expect('[');
    if (In.accept(']'))
      return;
    do
      value(Items.emplace_back());
    while (In.accept(','));
    In.expect(']');
  }
  template <Record T> void value(T &R) {
    In.expect('{');
    members(R);
    In.expect('}');
  }
  template <typename T> void numbered(char Sigil, Id<T> &I) {
    if (In.accept("_"))
      return;
    In.expect(Sigil);
    I = Id<T>(In.number(0, INT32_MAX));
  }

  template <Record T> void members(T &R);
  void declareLabels();
  template <typename T> void entity();
  void heading(size_t Number);
  void body(Function &F);
  void block(Block &B);
  void instruction(Instr &I);
  void exit(Exit &End);
  void endLine(Location &Loc);

  CoreLexer In;
  Program P;
  PerEntity<LabelTable> Labels;
  StringId LastFile;
};

} // namespace

void Parser::value(Location &Loc) {
  if (In.accept("_"))
    return;
  if (In.peek() == '"' || !LastFile) {
    value(LastFile);
    In.expect(':');
  }
  Loc.File = LastFile;
  value(Loc.Caret);
  if (!In.accept('('))
    return;
  value(Loc.Begin);
  value(Loc.End);
  In.expect(')');
}

void Parser::value(ValueType &Type) {
  StringRef Word = In.peekWord();
  if ((Word.starts_with("i") || Word.starts_with("u")) &&
      !Word.drop_front().getAsInteger(10, Type.Bits)) {
    Type.Kind = Sort::Int;
    Type.Signed = In.word().starts_with("i");
  } else {
    value(Type.Kind);
  }
  if (In.accept('(')) {
    value(Type.Class);
    In.expect(')');
  }
  if (In.accept('[')) {
    value(Type.To);
    In.expect(']');
  }
  Type.NonNull = In.accept('!');
}

template <Record T> void Parser::members(T &R) {
  while (!In.peekWord().empty()) {
    bool IsKnown = false;
    describe(Tag<T>(), [&](StringRef Name, auto M) {
      using Type = std::remove_cvref_t<decltype(R.*M)>;
      if constexpr (!IsBodyPart<Type>) {
        if (!In.accept(Name))
          return;
        IsKnown = true;
        if constexpr (std::is_same_v<Type, bool>)
          if (R.*M = true; In.peek() != '=')
            return;
        In.expect('=');
        value(R.*M);
      }
    });
    if (!IsKnown)
      In.fail("unknown attribute '" + In.peekWord() + "'");
  }
}

void Parser::endLine(Location &Loc) {
  if (In.accept("at"))
    value(Loc);
  In.endLine();
}

void Parser::instruction(Instr &I) {
  if (In.peek() == '%') {
    value(I.Dest);
    In.expect('=');
  }
  if (std::optional<Opcode> Op = acceptName<Opcode>())
    I.Op = *Op;
  else
    In.fail("expected an instruction, or the block's exit");
  if (BinaryOp Op{}; I.Op == Opcode::Binary) {
    value(Op);
    I.Imm = static_cast<int64_t>(Op);
  } else if (isDigit(In.peek()) || In.peek() == '-') {
    value(I.Imm);
  }
  if (StringRef("@#\"").contains(In.peek()))
    visitRef(I, [&](auto &Ref) { value(Ref); });
  while (In.peek() == '%' || In.peekWord() == "_")
    value(I.Args.emplace_back());
  if (In.accept(':'))
    value(I.Type);
  while (std::optional<InstrFlag> Bit = acceptName<InstrFlag>())
    I.Flags |= 1U << *Bit;
  endLine(I.Loc);
}

void Parser::exit(Exit &End) {
  if (In.peek() == '%')
    value(End.Value);
  while (In.peek() == '[' || In.peek() == '^') {
    if (In.accept('[')) {
      auto &[Low, High] = End.Cases.emplace_back();
      value(Low);
      In.expect(',');
      value(High);
      In.expect(']');
    }
    value(End.Targets.emplace_back());
  }
  if (In.accept("labels"))
    value(End.Labels);
  endLine(End.Loc);
}

void Parser::block(Block &B) {
  if (In.accept("handler"))
    value(B.Handler);
  In.endLine();
  while (!In.atEnd()) {
    if (std::optional<ExitKind> Kind = acceptName<ExitKind>()) {
      B.End.Kind = *Kind;
      return exit(B.End);
    }
    instruction(B.Instrs.emplace_back());
  }
}

void Parser::heading(size_t Number) {
  size_t Start = In.offset();
  if (In.number(0, INT32_MAX) != static_cast<int64_t>(Number))
    In.failAt(Start, "expected number " + Twine(Number));
  In.expect(':');
}

void Parser::body(Function &F) {
  In.endLine();
  while (In.accept('#')) {
    heading(F.Sites.size());
    members(F.Sites.emplace_back());
    In.endLine();
  }
  while (In.accept('^')) {
    heading(F.Blocks.size());
    block(F.Blocks.emplace_back());
  }
  In.expect('}');
  if (F.NumRegisters || !F.hasBody())
    return;
  F.NumRegisters = F.Params.size();
  forEachId(F.Blocks, [&]<typename T>(Id<T> R) {
    if (std::is_same_v<T, Register> && R)
      F.NumRegisters = std::max(F.NumRegisters, R.Index + 1);
  });
}

template <typename T> void Parser::entity() {
  std::string Label = In.label();
  Id<T> Self = Labels.of<T>().lookup(Label);
  if (!Self)
    return In.fail("expected a label");
  T &E = P[Self];
  LastFile = {};
  members(E);
  if (!E.Key && !E.Name)
    E.Key = E.Name = P.intern(Label);
  if constexpr (std::is_same_v<T, Function>)
    if (In.accept('{'))
      body(E);
  In.endLine();
}

/// A label may be used before the line that declares it.
void Parser::declareLabels() {
  for (CoreLexer Ahead = In; !Ahead.atEnd(); Ahead.skipLine()) {
    StringRef First = Ahead.peekWord();
    forEachTable(P, [&]<typename T>(StringRef Word, Table<T> &Entities) {
      if (First != Word)
        return;
      Ahead.word();
      // A fault in the label is reported when the line is read in earnest.
      CoreLexer Line = Ahead;
      std::string Label = Line.label();
      if (!Labels.of<T>().try_emplace(Label, Entities.add({})).second)
        In.failAt(Ahead.offset(), Word + " '" + Label + "' is declared twice");
    });
  }
}

Expected<Program> Parser::parse() && {
  if (!In.accept("core"))
    In.fail("expected 'core' and a version");
  size_t Start = In.offset();
  int64_t Version = In.number(0, INT32_MAX);
  if (Version < 1 || Version > CoreTextVersion)
    In.failAt(Start, "this is version " + Twine(Version) +
                         " of Core, but this fjcheck reads versions up to " +
                         Twine(CoreTextVersion));
  P.IsOutdated = Version < CoreTextVersion;
  In.endLine();
  declareLabels();
  while (!In.atEnd()) {
    size_t Before = In.offset();
    forEachTable(P, [&]<typename T>(StringRef Word, Table<T> &) {
      if (In.accept(Word))
        entity<T>();
    });
    if (In.offset() == Before)
      In.fail("expected 'class', 'field', 'selector' or 'function'");
  }
  if (Error E = verify(P))
    In.failAt(0, toString(std::move(E)));
  if (Error E = In.takeError())
    return E;
  return std::move(P);
}

Expected<Program> parseCore(StringRef Text) { return Parser(Text).parse(); }

} // namespace fjcheck
