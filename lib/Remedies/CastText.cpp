//===- CastText.cpp - A cast as it is written -----------------------------===//

#include "Remedies/CastText.h"
#include "Core/Definitions.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck {

/// Just past the character, the literal or the brackets that start at \p At.
static size_t skipItem(StringRef Text, size_t At) {
  char First = Text[At++];
  if (First == '"' || First == '\'') {
    while (At < Text.size() && Text[At] != First)
      At += Text[At] == '\\' ? 2 : 1;
    return At + 1;
  }
  if (!StringRef("([{").contains(First))
    return At;
  while (At < Text.size() && !StringRef(")]}").contains(Text[At]))
    At = skipItem(Text, At);
  return At + 1;
}

/// Splits `f(x)` into `f` and `x`.
static std::optional<std::pair<StringRef, StringRef>>
splitCall(StringRef Text) {
  for (size_t At = 0; At < Text.size(); At = skipItem(Text, At))
    if (Text[At] == '(' && skipItem(Text, At) == Text.size())
      return std::pair(Text.take_front(At).rtrim(),
                       Text.drop_front(At + 1).drop_back());
  return std::nullopt;
}

static SmallVector<StringRef> splitArguments(StringRef Text) {
  SmallVector<StringRef> Arguments;
  size_t Start = 0;
  for (size_t At = 0; At < Text.size(); At = skipItem(Text, At))
    if (Text[At] == ',')
      Arguments.push_back(Text.slice(std::exchange(Start, At + 1), At));
  if (!Text.trim().empty())
    Arguments.push_back(Text.substr(Start));
  return Arguments;
}

/// Splits `f<T>` into `f` and `T`.
static std::pair<StringRef, StringRef> splitTemplate(StringRef Name) {
  int Depth = 0;
  for (size_t At = Name.size(); Name.ends_with(">") && At--;)
    if ((Depth += (Name[At] == '>') - (Name[At] == '<')) == 0)
      return {Name.take_front(At).rtrim(), Name.slice(At + 1, Name.size() - 1)};
  return {Name, {}};
}

/// The class in `const C *`. It is empty if a typedef hides the `*`.
static StringRef classIn(StringRef Type) {
  Type = Type.trim();
  Type.consume_back("const");
  if (Type = Type.rtrim(); !Type.ends_with("*") && !Type.ends_with("&"))
    return {};
  Type = Type.rtrim("*& \t");
  Type.consume_front("const ");
  Type.consume_back(" const");
  return Type.trim();
}

/// \p Operand lies in \p Text.
static CastText around(StringRef Text, StringRef Operand, StringRef Target,
                       bool IsPointer) {
  Operand = Operand.trim();
  return {{Text.begin(), Operand.begin()},
          Operand.str(),
          {Operand.end(), Text.end()},
          Target.str(),
          IsPointer};
}

static std::optional<CastText> readPlainCast(StringRef Text) {
  StringRef Type, Operand;
  if (Text.starts_with("(")) {
    size_t End = skipItem(Text, 0);
    Type = Text.slice(1, End - 1);
    Operand = Text.substr(End);
  } else if (auto Call = splitCall(Text);
             Call && is_contained({"static_cast", "reinterpret_cast"},
                                  splitTemplate(Call->first).first)) {
    Type = splitTemplate(Call->first).second;
    Operand = Call->second;
  }
  if (Operand.trim().empty())
    return std::nullopt;
  return around(Text, Operand, classIn(Type), !Type.rtrim().ends_with("&"));
}

static std::optional<CastText>
readHelperCall(StringRef Text, const Function &Helper, unsigned Parameter) {
  auto Call = splitCall(Text);
  if (!Call)
    return std::nullopt;
  auto [Callee, Target] = splitTemplate(Call->first);
  Target = Target.contains(',') ? "" : Target.trim();
  if (StringRef Pointee = classIn(Target); !Pointee.empty())
    Target = Pointee;
  Target.consume_front("const ");
  if (Helper.hasThis() && Parameter == 0) {
    size_t Access = Callee.find_last_of(".>");
    if (Access == StringRef::npos)
      return CastText{.Operand = "this", .After = "->" + Text.str()};
    bool IsArrow = Callee[Access] == '>';
    return around(Text, Callee.take_front(Access - IsArrow), Target, IsArrow);
  }
  size_t Hidden = size_t{Helper.hasThis()} + Helper.ResultInPlace;
  SmallVector<StringRef> Arguments = splitArguments(Call->second);
  if (Parameter < Hidden || Arguments.size() + Hidden != Helper.Params.size())
    return std::nullopt;
  return around(Text, Arguments[Parameter - Hidden], Target,
                !Helper.Params[Parameter].Type.NonNull);
}

/// `get<T>(v)`, `get_if<T>(&v)` or `any_cast<T>(a)`; but not a union's member.
static std::optional<CastText> readAlternative(StringRef Text) {
  auto Call = splitCall(Text);
  if (!Call)
    return std::nullopt;
  auto [Callee, Target] = splitTemplate(Call->first);
  Callee.consume_front("std::");
  if (Target.empty() || !is_contained({"get", "get_if", "any_cast"}, Callee))
    return std::nullopt;
  return around(Text, Call->second, Target.trim(),
                Callee == "get_if" || Call->second.ltrim().starts_with("&"));
}

std::string CastReader::textAt(const Location &Loc) {
  SmallVector<StringRef> Lines;
  for (uint32_t N = Loc.Begin.Line; N && N <= Loc.End.Line; ++N) {
    StringRef Line = Files.line(P.str(Loc.File), N);
    if (N == Loc.End.Line)
      Line = Line.take_front(Loc.End.Column - 1);
    if (N == Loc.Begin.Line)
      Line = Line.substr(Loc.Begin.Column - 1);
    // On one line, it would comment out the rest.
    if (Line.contains("//"))
      return {};
    Lines.push_back(Line.trim());
  }
  return join(Lines, " ");
}

/// A helper keeps its cast, without the site, once its calls are inlined.
CastReader::HelperOperand
CastReader::operandOfHelper(const Location &InnerCast) {
  auto [It, IsNew] = Helpers.try_emplace(InnerCast);
  if (!IsNew)
    return It->second;
  for (const Function &F : P.Functions)
    for (const Block &B : F.Blocks)
      for (const Instr &I : B.Instrs) {
        if (I.Op != Opcode::Cast || F.Loc.File != InnerCast.File ||
            I.Loc.File != InnerCast.File || I.Loc.End != InnerCast.End)
          continue;
        Definitions Defs(F);
        if (RegId Source = Defs.source(I.arg(0));
            Source && Source.Index < F.Params.size() &&
            (!I.site() || !F.Sites[I.Ref].Origin ||
             F.Sites[I.Ref].Loc == InnerCast))
          return It->second = {&F, Source.Index};
      }
  return {};
}

std::optional<CastText> CastReader::read(const Site &Cast) {
  std::string Text = textAt(Cast.Loc);
  if (Cast.Operand == Site::Source::Alternative)
    return Cast.Origin ? std::nullopt : readAlternative(Text);
  if (!Cast.Origin)
    return readPlainCast(Text);
  auto [Helper, Parameter] = operandOfHelper(
      Cast.MacroLocs.empty() ? Cast.Origin : Cast.MacroLocs.front());
  // Or else a macro makes the call.
  if (!Helper ||
      !StringRef(Text).contains(P.str(Helper->Name).split('<').first))
    return std::nullopt;
  return readHelperCall(Text, *Helper, Parameter);
}

} // namespace fjcheck
