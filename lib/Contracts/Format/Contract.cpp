//===- Contract.cpp - The contents of a .fjci file ------------------------===//

#include "Contracts/Format/Contract.h"
#include "Support/TextFile.h"
#include "Types/Parser.h"
#include "Types/Printer.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace fjcheck {

static constexpr StringLiteral EntryWords[] = {"class", "field", "function",
                                               "uses", "sends"};
static constexpr StringLiteral ClauseWords[] = {
    "signature", "requires", "provides", "initializes", "overrides",
    "residual",  "passes",   "needs",    "extends",     "abstract",
    "tags",      "reserves", "sealed",   "writes"};

StringRef nameOf(Agreement A) {
  static constexpr StringLiteral Names[] = {"accepted", "residual", "rejected"};
  return Names[static_cast<size_t>(A)];
}

static bool belongsTo(Clause::Kind What, ContractEntry::Kind Entry) {
  switch (Entry) {
  case ContractEntry::Class:
    return What >= Clause::Extends;
  case ContractEntry::Field:
    return What == Clause::Signature;
  case ContractEntry::Function:
    return What <= Clause::Residual;
  default:
    return What == Clause::Passes || What == Clause::Needs;
  }
}

static bool mayBeIntersection(Clause::Kind What) {
  return What == Clause::Requires || What == Clause::Passes;
}

/// What a clause's type should have been, if it is not.
static const char *expectedShape(Clause::Kind What, TypeRef T,
                                 unsigned Version) {
  if (Version > 1 && mayBeIntersection(What) && T->is(TypeKind::Meet))
    return all_of(T->operands(),
                  [&](TypeRef Part) {
                    return Part->is(TypeKind::Arrow) &&
                           Part->hasShapeOf(T->operands().front());
                  })
               ? nullptr
               : "function types with the same number of parameters";
  switch (What) {
  case Clause::Signature:
  case Clause::Tags:
    return nullptr;
  case Clause::Overrides:
  case Clause::Residual:
  case Clause::Sealed:
  case Clause::Writes:
    return T->is(TypeKind::Text) ? nullptr : "a string";
  case Clause::Extends:
    return T->is(TypeKind::Class) ? nullptr : "a class";
  case Clause::Reserves:
    return T->is(TypeKind::Arrow) && T->params().size() == 1 &&
                   T->result()->is(TypeKind::Subclass)
               ? nullptr
               : "a type like '(<tag: 1>) -> C+'";
  default:
    return T->is(TypeKind::Arrow) ? nullptr : "a function type";
  }
}

namespace {
class ContractParser {
public:
  ContractParser(StringRef Text, StringRef Path) : Unread(Text) {
    Result.Path = Path;
  }
  Expected<Contract> parse() &&;

private:
  /// Moves to the next line that says something.
  bool nextLine();
  StringRef word();
  Error version();
  Error entry();
  Error clause();
  Error type(TypeRef &T);
  Error condition(CallCondition &When, size_t Arity);
  Error position(Position &At);

  Position here() const {
    return {Result.Path, Number,
            static_cast<unsigned>(Rest.data() - Line.data() + 1)};
  }
  Error fail(const Twine &Message) const {
    return createStringError(Result.Path + ":" + Twine(Number) + ":" +
                             Twine(here().Column) + ": " + Message);
  }

  StringRef Unread, Line, Rest;
  unsigned Number = 0, Version = 0;
  TypeContext Types;
  Contract Result;
};
} // namespace

bool ContractParser::nextLine() {
  while (!Unread.empty()) {
    std::tie(Line, Unread) = Unread.split('\n');
    ++Number;
    Rest = Line.trim();
    if (!Rest.empty() && !Rest.starts_with("#"))
      return true;
  }
  return false;
}

StringRef ContractParser::word() {
  StringRef Word = Rest.take_while(isAlpha);
  Rest = Rest.drop_front(Word.size()).ltrim();
  return Word;
}

Error ContractParser::version() {
  if (!nextLine())
    return createStringError(Result.Path + ": the contract is empty");
  if (!Rest.starts_with("fjci") || word() != "fjci" ||
      Rest.getAsInteger(10, Version))
    return fail("not a contract: expected 'fjci' and a version");
  if (Version < 1 || Version > ContractVersion)
    return fail("the contract has format version " + Twine(Version) +
                ", but this fjcheck reads versions 1 to " +
                Twine(ContractVersion));
  return Error::success();
}

Error ContractParser::type(TypeRef &T) {
  size_t Offset = 0;
  Error Fault = parseTypeAt(Types, Rest, Offset).moveInto(T);
  Rest = Rest.substr(Fault ? 0 : Offset);
  return handleErrors(std::move(Fault), [&](const SyntaxError &E) {
    Rest = Rest.substr(E.offset());
    return fail(E.message());
  });
}

Error ContractParser::condition(CallCondition &When, size_t Arity) {
  auto Take = [&](StringRef Token) {
    bool IsThere = Rest.consume_front(Token);
    Rest = Rest.ltrim();
    return IsThere;
  };
  auto TakeNumber = [&](int64_t &N) {
    return !Rest.consumeInteger(10, N) && Take("");
  };
  auto Malformed = [&] {
    return fail("expected a condition like 'when argument 2 is not 0, 4..6'");
  };
  int64_t Ordinal = 0;
  if (!Take("when") || !Take("argument") || !TakeNumber(Ordinal) || !Take("is"))
    return Malformed();
  if (Ordinal < 1 || static_cast<size_t>(Ordinal) > Arity)
    return fail("the type has no argument " + Twine(Ordinal));
  When.Argument = Ordinal - 1;
  When.IsNegated = Take("not");
  do {
    auto &[Low, High] = When.Values.emplace_back();
    if (!TakeNumber(Low))
      return Malformed();
    High = Low;
    if (Take("..") && (!TakeNumber(High) || High < Low))
      return Malformed();
  } while (Take(","));
  return Error::success();
}

Error ContractParser::position(Position &At) {
  TypeRef File = nullptr;
  if (Error E = type(File))
    return E;
  if (!File->is(TypeKind::Text) || !Rest.consume_front(":") ||
      Rest.consumeInteger(10, At.Line) || !Rest.consume_front(":") ||
      Rest.consumeInteger(10, At.Column))
    return fail("expected a place like \"file.cpp\":12:3");
  SmallString<128> Path;
  if (!sys::path::is_absolute(File->name()))
    Path = sys::path::parent_path(Result.Path);
  sys::path::append(Path, File->name());
  sys::path::remove_dots(Path, /*remove_dot_dot=*/true);
  At.File = Path.str();
  return Error::success();
}

Error ContractParser::clause() {
  const StringLiteral *Word = find(ClauseWords, Rest.take_while(isAlpha));
  if (Word == std::end(ClauseWords))
    return fail("expected one of " + join(ArrayRef(EntryWords), ", ") +
                ", or a clause such as 'signature'");
  Clause New{static_cast<Clause::Kind>(Word - ClauseWords)};
  if (Result.Entries.empty() ||
      !belongsTo(New.What, Result.Entries.back().What))
    return fail("'" + *Word + "' does not belong here");
  word();
  New.Written = here();
  if (New.What != Clause::Abstract) {
    StringRef Start = Rest;
    TypeRef T = nullptr;
    if (Error E = type(T))
      return E;
    New.Text = Start.drop_back(Rest.size()).rtrim();
    if (const char *Shape = expectedShape(New.What, T, Version)) {
      Rest = Start;
      return fail(Twine("expected ") + Shape);
    }
    if (New.What == Clause::Requires && Rest.starts_with("when"))
      if (Error E = condition(New.When.emplace(),
                              conjuncts(T).front()->params().size()))
        return E;
  }
  if (Rest.consume_front("at "))
    if (Error E = position(New.Cast))
      return E;
  while (Version > 1 && !New.Cast.File.empty() && Rest.consume_front(", "))
    if (Error E = position(New.OtherCasts.emplace_back()))
      return E;
  if (!Rest.empty())
    return fail("expected the end of the line");
  Result.Entries.back().Clauses.push_back(std::move(New));
  return Error::success();
}

Error ContractParser::entry() {
  auto What =
      static_cast<ContractEntry::Kind>(find(EntryWords, word()) - EntryWords);
  if (Rest.empty())
    return fail("expected a name");
  Result.Entries.push_back({What, Rest.str()});
  return Error::success();
}

Expected<Contract> ContractParser::parse() && {
  if (Error E = version())
    return E;
  while (nextLine()) {
    if (Rest == "end")
      return nextLine() ? Expected<Contract>(fail("text follows 'end'"))
                        : std::move(Result);
    if (Error E = is_contained(EntryWords, Rest.take_while(isAlpha)) ? entry()
                                                                     : clause())
      return E;
  }
  // What is cut from a written contract may be a requirement. Signatures alone
  // need no mark, since nothing rests on one that is missing.
  if (all_of(Result.Entries,
             [](const ContractEntry &E) { return E.has(Clause::Signature); }) &&
      !Result.Entries.empty())
    return std::move(Result);
  return createStringError(Result.Path +
                           ": truncated contract: expected 'end'");
}

Expected<Contract> parseContract(StringRef Text, StringRef Path) {
  return ContractParser(Text, Path).parse();
}

Expected<Contract> readContract(StringRef Path) {
  Expected<std::string> Text = readText(Path);
  return Text ? parseContract(*Text, Path) : Text.takeError();
}

static std::string relativePath(StringRef File, StringRef Folder) {
  SmallString<128> To(File), From(Folder), Result;
  for (SmallString<128> *Path : {&To, &From}) {
    if (sys::fs::make_absolute(*Path))
      return File.str();
    sys::path::remove_dots(*Path, /*remove_dot_dot=*/true);
  }
  auto [Down, Up] = std::mismatch(sys::path::begin(To), sys::path::end(To),
                                  sys::path::begin(From), sys::path::end(From));
  for (; Up != sys::path::end(From); ++Up)
    sys::path::append(Result, "..");
  sys::path::append(Result, Down, sys::path::end(To));
  return Result.str().str();
}

static void writeCondition(const CallCondition &When, raw_ostream &OS) {
  OS << " when argument " << When.Argument + 1
     << (When.IsNegated ? " is not " : " is ");
  ListSeparator Comma;
  for (auto [Low, High] : When.Values) {
    OS << Comma << Low;
    if (High != Low)
      OS << ".." << High;
  }
}

/// The oldest version that can say all of \p C.
static unsigned versionOf(TypeContext &Types, const Contract &C) {
  for (const ContractEntry &E : C.Entries)
    for (const Clause &Line : E.Clauses)
      if (!Line.OtherCasts.empty() ||
          (mayBeIntersection(Line.What) &&
           cantFail(parseType(Types, Line.Text))->is(TypeKind::Meet)))
        return ContractVersion;
  return 1;
}

void writeContract(Contract C, raw_ostream &OS) {
  auto Order = [](const Clause &A) { return std::tie(A.What, A.Text, A.Cast); };
  sort(C.Entries, [](const ContractEntry &A, const ContractEntry &B) {
    return std::tie(A.What, A.Name) < std::tie(B.What, B.Name);
  });
  TypeContext Types;
  auto WritePlace = [&](StringRef Before, const Position &Cast) {
    OS << Before
       << *Types.text(relativePath(Cast.File, sys::path::parent_path(C.Path)))
       << ':' << Cast.Line << ':' << Cast.Column;
  };
  OS << "fjci " << versionOf(Types, C) << '\n';
  for (ContractEntry &E : C.Entries) {
    sort(E.Clauses,
         [&](const Clause &A, const Clause &B) { return Order(A) < Order(B); });
    std::replace(E.Name.begin(), E.Name.end(), '\n', ' ');
    OS << '\n' << EntryWords[E.What] << ' ' << E.Name << '\n';
    for (const Clause &Line : E.Clauses) {
      OS << "  " << ClauseWords[Line.What] << (Line.Text.empty() ? "" : " ")
         << Line.Text;
      if (Line.When)
        writeCondition(*Line.When, OS);
      if (!Line.Cast.File.empty())
        WritePlace(" at ", Line.Cast);
      for (const Position &Cast : Line.OtherCasts)
        WritePlace(", ", Cast);
      OS << '\n';
    }
  }
  OS << "\nend\n";
}

} // namespace fjcheck
