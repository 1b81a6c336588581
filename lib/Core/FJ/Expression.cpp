//===- Expression.cpp - Recovers a body's expression ----------------------===//

#include "Core/FJ/Expression.h"

#include "llvm/ADT/StringExtras.h"
#include <map>

using namespace llvm;

namespace fjcheck {
namespace {

/// Shared values and joined branches are repeated, so the text needs a bound.
constexpr size_t MaxLength = 1 << 16;
constexpr unsigned MaxDepth = 200, MaxSteps = 100000;

struct Term {
  std::string Text;
  /// It needs no parentheses as an operand.
  bool IsPrimary = true;
  bool IsBool = false, IsObject = false;
  /// The calls and casts in it, by their place among those on the path.
  std::set<size_t> Actions;
  /// For an object under construction, the number of its draft.
  std::optional<size_t> Draft;

  void setType(ValueType Type) {
    IsBool = Type.Bits == 1;
    IsObject = Type.Kind > Sort::Int;
  }
  std::string operand() const { return IsPrimary ? Text : "(" + Text + ")"; }
};

struct Unfinished {
  ClassId Class;
  std::map<FieldId, Term> Fields;
  std::optional<Term> Built;
};

/// One way through a body.
struct Path {
  std::map<RegId, Term> Registers;
  std::vector<Term> Actions;
  std::vector<Unfinished> Drafts;
  /// The actions that a condition has used.
  std::set<size_t> Tested;
};

class Recoverer {
public:
  Recoverer(const Program &P, PlainNames &Names) : P(P), Names(Names) {}
  std::optional<Term> run(const Function &F, BlockId From, Path Here,
                          unsigned Depth);

private:
  std::optional<Term> read(const Path &Here, RegId R) const;
  bool step(const Function &F, const Instr &I, Path &Here, unsigned Depth);
  bool build(const Instr &I, Path &Here, size_t Draft, unsigned Depth);
  bool construct(const Instr &Call, Path &Here, unsigned Depth);
  std::optional<Term> compute(const Function &F, const Instr &I,
                              ArrayRef<Term> Args, unsigned Depth);
  std::optional<Term> expand(const Function &F, ArrayRef<Term> Args,
                             unsigned Depth);
  std::optional<Term> result(const Function &F, const Exit &End,
                             const Path &Here);

  const Program &P;
  PlainNames &Names;
  unsigned Steps = 0;
};

} // namespace

static Term compound(const Twine &Text, ArrayRef<Term> Parts,
                     bool IsPrimary = true) {
  Term Whole{Text.str(), IsPrimary};
  for (const Term &Part : Parts)
    Whole.Actions.insert(Part.Actions.begin(), Part.Actions.end());
  return Whole;
}

static std::string arguments(ArrayRef<Term> Args) {
  return "(" +
         join(map_range(Args, [](const Term &T) { return StringRef(T.Text); }),
              ", ") +
         ")";
}

static std::optional<Term> binary(BinaryOp Op, const Term &A, const Term &B) {
  using enum BinaryOp;
  if (A.IsBool &&
      ((Op == Eq && B.Text == "false") || (Op == Xor && B.Text == "true")))
    return compound("!" + A.operand(), A, false);
  static const std::map<BinaryOp, StringRef> Spellings = {
      {Add, "+"}, {Sub, "-"}, {Mul, "*"}, {Div, "/"}, {Rem, "%"},
      {Eq, "=="}, {Ne, "!="}, {Lt, "<"},  {Le, "<="}};
  auto It = Spellings.find(Op);
  if (It == Spellings.end() || A.IsBool != B.IsBool)
    return std::nullopt;
  return compound(A.operand() + " " + It->second + " " + B.operand(), {A, B},
                  false);
}

static Term conditional(Term Test, const Term &Then, const Term &Else) {
  if (!Test.IsBool)
    Test = {Test.operand() + " != 0", false};
  if (Else.Text == "false")
    return Then.Text == "true"
               ? Test
               : Term{Test.operand() + " && " + Then.operand(), false};
  if (Then.Text == "true")
    return {Test.operand() + " || " + Else.operand(), false};
  return {Test.operand() + " ? " + Then.operand() + " : " + Else.Text, false};
}

bool isIdleDestructor(const Program &P, const Function &F) {
  if (F.What != Function::Kind::Destructor)
    return false;
  return all_of(F.Blocks, [&](const Block &B) {
    return all_of(B.Instrs, [&](const Instr &I) {
      return I.Op == Opcode::Become || I.Op == Opcode::Upcast ||
             I.Op == Opcode::Copy ||
             (I.Op == Opcode::Call &&
              P[I.function()].What == Function::Kind::Destructor);
    });
  });
}

std::optional<Term> Recoverer::read(const Path &Here, RegId R) const {
  auto It = Here.Registers.find(R);
  if (It == Here.Registers.end())
    return std::nullopt;
  const Term &T = It->second;
  return T.Draft ? Here.Drafts[*T.Draft].Built : T;
}

/// FJ¢ has no `super`, so a plain call of an overridden method is spelled out.
std::optional<Term> Recoverer::expand(const Function &F, ArrayRef<Term> Args,
                                      unsigned Depth) {
  if (!F.hasBody() || F.InSystemHeader ||
      any_of(Args, [](const Term &T) { return !T.Actions.empty(); }))
    return std::nullopt;
  Path Start;
  for (auto [Index, Arg] : enumerate(Args))
    Start.Registers[RegId(Index)] = Arg;
  std::optional<Term> Body = run(F, BlockId(0), Start, Depth + 1);
  if (Body)
    Body->Actions.clear();
  return Body;
}

std::optional<Term> Recoverer::compute(const Function &F, const Instr &I,
                                       ArrayRef<Term> Args, unsigned Depth) {
  auto Named = [](const auto &Table, auto Key,
                  auto Make) -> std::optional<Term> {
    auto It = Table.find(Key);
    return It == Table.end() ? std::nullopt
                             : std::optional<Term>(Make(It->second));
  };
  auto Send = [&](const std::string &Name) {
    return compound(
        Args[0].operand() + "." + Name + arguments(Args.drop_front()), Args);
  };
  switch (I.Op) {
  case Opcode::Const:
    if (I.Type.Bits == 1)
      return Term{I.Imm ? "true" : "false"};
    return Term{itostr(I.Imm), I.Imm >= 0};
  case Opcode::Convert:
    if (Args.empty() || (!Args[0].IsBool && I.Type.Bits < 32))
      return std::nullopt;
    return Args[0].IsBool
               ? compound(Args[0].operand() + " ? 1 : 0", Args, false)
               : Args[0];
  case Opcode::Binary:
    return Args.size() == 2
               ? binary(static_cast<BinaryOp>(I.Imm), Args[0], Args[1])
               : std::nullopt;
  case Opcode::LoadField:
    return Named(Names.Fields, Args.empty() ? FieldId() : I.field(),
                 [&](const std::string &Name) {
                   return compound(Args[0].operand() + "." + Name, Args);
                 });
  case Opcode::Cast:
    return Named(Names.Classes, I.site() ? F.Sites[I.Ref].To : ClassId(),
                 [&](const std::string &Name) {
                   return compound("(" + Name + ") " + Args[0].operand(), Args,
                                   false);
                 });
  case Opcode::Send:
    return Named(Names.Selectors, I.selector(), Send);
  case Opcode::Call:
    if (!Names.Functions.contains(I.function()))
      return expand(P[I.function()], Args, Depth);
    return Named(Names.Functions, I.function(), [&](const std::string &Name) {
      if (P[I.function()].hasThis() && !Args.empty())
        return Send(Name);
      return compound(
          "new " + PlainNames::Global + "()." + Name + arguments(Args), Args);
    });
  default:
    return std::nullopt;
  }
}

/// Runs a constructor that has no branches on the draft that it is given.
bool Recoverer::construct(const Instr &Call, Path &Here, unsigned Depth) {
  const Function &F = P[Call.function()];
  std::map<RegId, Term> Caller = std::exchange(Here.Registers, {});
  for (auto [Index, Arg] : enumerate(Call.Args))
    if (auto It = Caller.find(Arg); It != Caller.end())
      Here.Registers[RegId(Index)] = It->second;
  for (BlockId Next(0);
       F.hasBody() && Depth < MaxDepth && ++Steps < MaxSteps;) {
    const Block &B = F.Blocks[Next.Index];
    if (!all_of(B.Instrs,
                [&](const Instr &I) { return step(F, I, Here, Depth + 1); }))
      return false;
    if (B.End.Kind != ExitKind::Jump) {
      Here.Registers = std::move(Caller);
      return B.End.Kind == ExitKind::Return;
    }
    Next = B.End.Targets[0];
  }
  return false;
}

/// An instruction on an object that is not built yet.
bool Recoverer::build(const Instr &I, Path &Here, size_t Draft,
                      unsigned Depth) {
  Unfinished &Object = Here.Drafts[Draft];
  switch (I.Op) {
  case Opcode::Begin:
    Object.Class = I.classRef();
    return Names.Classes.contains(Object.Class);
  case Opcode::Become:
    return true;
  case Opcode::Call:
    return P[I.function()].What == Function::Kind::Constructor &&
           construct(I, Here, Depth);
  case Opcode::StoreField: {
    std::optional<Term> Value = read(Here, I.arg(1));
    return Value && Object.Fields.emplace(I.field(), *Value).second;
  }
  case Opcode::Built: {
    SmallVector<Term> Args;
    for (FieldId F : Names.Layouts.lookup(Object.Class)) {
      if (!Object.Fields.contains(F))
        return false;
      Args.push_back(Object.Fields[F]);
    }
    Object.Built = compound(
        "new " + Names.Classes.lookup(Object.Class) + arguments(Args), Args);
    Object.Built->IsObject = true;
    return bool(Object.Class);
  }
  default:
    return false;
  }
}

bool Recoverer::step(const Function &F, const Instr &I, Path &Here,
                     unsigned Depth) {
  // In FJ¢ memory never runs out.
  if (I.Op == Opcode::Opaque && !I.Dest)
    return true;
  auto First = Here.Registers.find(I.arg(0));
  bool HasFirst = First != Here.Registers.end();
  if (++Steps > MaxSteps)
    return false;
  if (I.Op == Opcode::Alloc) {
    Here.Registers[I.Dest] = {.Draft = Here.Drafts.size()};
    Here.Drafts.emplace_back();
    return true;
  }
  if (I.Op == Opcode::Copy || I.Op == Opcode::Upcast) {
    if (HasFirst)
      Here.Registers[I.Dest] = First->second;
    return HasFirst;
  }
  if (HasFirst && !read(Here, I.arg(0)))
    return build(I, Here, *First->second.Draft, Depth);
  if (I.Op == Opcode::Call &&
      P[I.function()].What == Function::Kind::Destructor)
    return true;

  SmallVector<Term> Args;
  for (RegId R : I.Args) {
    std::optional<Term> Arg = read(Here, R);
    // Objects have no identity to compare.
    if (!Arg || (I.Op == Opcode::Binary && Arg->IsObject))
      return false;
    Args.push_back(std::move(*Arg));
  }
  std::optional<Term> Value = compute(F, I, Args, Depth);
  if (!Value || Value->Text.size() > MaxLength)
    return false;
  Value->setType(I.Type);
  if (I.Op == Opcode::Call || I.Op == Opcode::Send || I.Op == Opcode::Cast) {
    Value->Actions.insert(Here.Actions.size());
    Here.Actions.push_back(*Value);
  }
  if (I.Dest)
    Here.Registers[I.Dest] = std::move(*Value);
  return true;
}

/// A function that returns nothing, like `main`, stands for its statements.
std::optional<Term> Recoverer::result(const Function &F, const Exit &End,
                                      const Path &Here) {
  std::optional<Term> Value = read(Here, End.Value);
  if (End.Value && !Value)
    return std::nullopt;
  std::set<size_t> Used = Here.Tested;
  SmallVector<Term> Statements;
  auto Keep = [&](const Term &T) {
    Used.insert(T.Actions.begin(), T.Actions.end());
    Statements.insert(Statements.begin(), T);
  };
  bool IsProcedure =
      F.What == Function::Kind::Main || F.Result.Kind == Sort::None;
  if (Value && (!IsProcedure || !Value->Actions.empty()))
    Keep(*Value);
  for (size_t Index : reverse(seq(Here.Actions.size())))
    if (!Used.contains(Index))
      Keep(Here.Actions[Index]);
  if (Statements.size() == 1)
    return Statements.front();
  if (!IsProcedure)
    return std::nullopt;
  if (Statements.empty())
    return Value ? *Value : Term{"new Object()"};
  Names.Sequences.insert(Statements.size());
  return compound("new " + PlainNames::Sequence + Twine(Statements.size()) +
                      arguments(Statements),
                  {});
}

std::optional<Term> Recoverer::run(const Function &F, BlockId From, Path Here,
                                   unsigned Depth) {
  const Block &B = F.Blocks[From.Index];
  if (Depth > MaxDepth || ++Steps > MaxSteps ||
      !all_of(B.Instrs,
              [&](const Instr &I) { return step(F, I, Here, Depth); }))
    return std::nullopt;
  if (B.End.Kind == ExitKind::Return)
    return result(F, B.End, Here);
  if (B.End.Kind == ExitKind::Jump)
    return run(F, B.End.Targets[0], std::move(Here), Depth + 1);
  std::optional<Term> Test = read(Here, B.End.Value);
  if (B.End.Kind != ExitKind::Branch || !Test || Test->IsObject)
    return std::nullopt;
  Here.Tested.insert(Test->Actions.begin(), Test->Actions.end());
  std::optional<Term> Then = run(F, B.End.Targets[0], Here, Depth + 1);
  std::optional<Term> Else =
      Then ? run(F, B.End.Targets[1], Here, Depth + 1) : std::nullopt;
  if (!Else || Then->Text.size() + Else->Text.size() > MaxLength)
    return std::nullopt;
  return conditional(*Test, *Then, *Else);
}

/// A handler that does more than clean up and throw on is part of the program.
static bool catches(const Function &F) {
  return any_of(F.Blocks, [](const Block &B) {
    return any_of(B.Instrs,
                  [](const Instr &I) { return I.Op == Opcode::Caught; });
  });
}

std::optional<std::string> recoverExpression(const Program &P,
                                             PlainNames &Names,
                                             const Function &F,
                                             ArrayRef<std::string> Params) {
  if (!F.hasBody() || catches(F))
    return std::nullopt;
  Path Start;
  for (auto [Index, Name] : enumerate(Params))
    (Start.Registers[RegId(Index)] = {Name}).setType(F.Params[Index].Type);
  std::optional<Term> Body = Recoverer(P, Names).run(F, BlockId(0), Start, 0);
  return Body ? std::optional(Body->Text) : std::nullopt;
}

} // namespace fjcheck
