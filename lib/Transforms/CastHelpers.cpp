//===- CastHelpers.cpp - Helpers that are judged at each call -------------===//

#include "Transforms/CastHelpers.h"
#include "Core/Definitions.h"
#include "Transforms/Blocks.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Demangle/Demangle.h"
#include <memory>

using namespace llvm;

namespace fjcheck {

namespace {
enum class Side : uint8_t { Before, After };

struct Consequences {
  /// An object may be built in the place of another.
  bool Rebuilds = false;
  /// Control may not come back.
  bool Leaves = false;
};

struct Helper {
  unsigned Parameter = 0;
  Instr *Cast = nullptr;
  /// Every use of it is a call in the user's code.
  bool IsMovable = true;
  bool IsCalled = false;
  Side CastGoes = Side::Before;
};
} // namespace

using Helpers = DenseMap<FunctionId, Helper>;
/// The methods of each selector, by its index.
using Overriders = std::vector<SmallVector<FunctionId, 2>>;

static Overriders findOverriders(const Program &P) {
  Overriders Methods(P.Selectors.size());
  for (const Class &C : P.Classes)
    for (const Class::Method &M : C.Methods)
      Methods[M.Selector.Index].push_back(M.Function);
  return Methods;
}

static bool isTemplate(StringRef Symbol) {
  std::string Mangled =
      Symbol
          .take_while([](char C) { return isAlnum(C) || C == '_' || C == '$'; })
          .str();
  ItaniumPartialDemangler Demangler;
  if (Demangler.partialDemangle(Mangled.c_str()) || !Demangler.isFunction())
    return false;
  std::unique_ptr<char, decltype(&std::free)> Name(
      Demangler.getFunctionName(nullptr, nullptr), &std::free);
  StringRef Text = Name ? Name.get() : "";
  return Text.ends_with(">") && !is_contained({"->", ">", ">>", "<=>"},
                                              Text.rsplit("operator").second);
}

static bool isAction(const Instr &I) {
  return isCall(I.Op) || I.Op == Opcode::Place;
}

/// What \p Actions may do, directly or by their callees.
static Consequences consequencesOf(const Program &P, const Overriders &Methods,
                                   ArrayRef<const Instr *> Actions) {
  Consequences Result;
  SetVector<const Instr *> Reached(Actions.begin(), Actions.end());
  auto Enter = [&](FunctionId F) {
    Result.Leaves |=
        !P[F].hasBody() && !P[F].Pure && P[F].Result.Kind == Sort::None;
    for (const Block &B : P[F].Blocks) {
      Result.Leaves |=
          B.End.Kind == ExitKind::Throw || B.End.Kind == ExitKind::Halt;
      for (const Instr &I : B.Instrs)
        if (isAction(I))
          Reached.insert(&I);
    }
  };
  DenseSet<uint32_t> Functions, Selectors;
  for (size_t Next = 0; Next != Reached.size() && !Result.Rebuilds; ++Next) {
    const Instr &I = *Reached[Next];
    Result.Rebuilds = I.Op == Opcode::Place || I.Op == Opcode::Invoke;
    if (I.Op == Opcode::Call && Functions.insert(I.Ref).second)
      Enter(I.function());
    if (I.Op == Opcode::Send && Selectors.insert(I.Ref).second)
      for_each(Methods[I.Ref], Enter);
  }
  return Result;
}

/// On which side of a call of \p F its \p Cast means the same, if on any.
static std::optional<Side> sideFor(const Program &P, const Overriders &Methods,
                                   const Function &F, const Instr &Cast) {
  SmallVector<const Instr *> Earlier, Later;
  for (const Block &B : F.Blocks) {
    bool IsPast = false;
    for (const Instr &I : B.Instrs) {
      IsPast |= &I == &Cast;
      if (isAction(I))
        (IsPast ? Later : Earlier).push_back(&I);
    }
    if (IsPast)
      for (BlockId Next : blocksFrom(F, B.End.Targets))
        for (const Instr &I : F.Blocks[Next.Index].Instrs)
          if (isAction(I))
            Later.push_back(&I);
  }
  erase_if(Earlier, [&](const Instr *I) { return is_contained(Later, I); });
  Consequences First = consequencesOf(P, Methods, Earlier);
  if (!First.Rebuilds && !First.Leaves &&
      !consequencesOf(P, Methods, Later).Rebuilds)
    return Side::Before;
  return Later.empty() ? std::optional(Side::After) : std::nullopt;
}

/// \p Passes tells which argument a call returns unchanged, if it is a
/// helper's.
static std::optional<Helper>
recognise(const Program &P, const Overriders &Methods, Function &F,
          const DenseMap<FunctionId, unsigned> &Passes) {
  if (F.Sites.size() != 1 || F.Sites[0].What != Site::Kind::Downcast ||
      F.CalledByLibrary || F.Exported || !isTemplate(P.str(F.Key)))
    return std::nullopt;
  Definitions Defs(F);
  Helper Found;
  SmallVector<RegId> Results;
  for (BlockId Id : blocksFrom(F, BlockId(0))) {
    Block &B = F.Blocks[Id.Index];
    for (Instr &Each : B.Instrs)
      if (Each.Op == Opcode::Cast && Each.site())
        Found.Cast = &Each;
    if (B.End.Kind == ExitKind::Return)
      Results.push_back(B.End.Value);
    else if (B.End.Targets.empty())
      return std::nullopt;
  }
  // A handler may return something else.
  bool Catches = any_of(F.Blocks, [](const Block &B) {
    return any_of(B.Instrs,
                  [](const Instr &I) { return I.Op == Opcode::Caught; });
  });
  if (!Found.Cast || Results.empty() || Catches)
    return std::nullopt;
  for (RegId Result : Results) {
    const Instr *Def = Defs.of(Defs.source(Result));
    if (auto It = Def && Def->Op == Opcode::Call ? Passes.find(Def->function())
                                                 : Passes.end();
        It != Passes.end())
      Def = Defs.of(Defs.source(Def->arg(It->second)));
    if (Def != Found.Cast)
      return std::nullopt;
  }
  RegId Operand = Defs.source(Found.Cast->arg(0));
  if (!Operand || Operand.Index >= F.Params.size() || Defs.isAssigned(Operand))
    return std::nullopt;
  Found.Parameter = Operand.Index;
  std::optional<Side> CastGoes = sideFor(P, Methods, F, *Found.Cast);
  if (!CastGoes)
    return std::nullopt;
  Found.CastGoes = *CastGoes;
  return Found;
}

static void findUses(const Program &P, Helpers &Found) {
  for (const Class &C : P.Classes)
    for (const Class::Method &M : C.Methods)
      Found.erase(M.Function);
  for (const Function &User : P.Functions)
    for (const Block &B : User.Blocks)
      for (const Instr &I : B.Instrs)
        if (auto It = refKind(I.Op) == RefKind::Function
                          ? Found.find(I.function())
                          : Found.end();
            It != Found.end()) {
          It->second.IsCalled = true;
          It->second.IsMovable &= I.Op == Opcode::Call && I.Loc &&
                                  !User.InSystemHeader &&
                                  It->second.Parameter < I.Args.size();
        }
}

static bool callsAny(const Function &F, const Helpers &Found) {
  return any_of(F.Blocks, [&](const Block &B) {
    return any_of(B.Instrs, [&](const Instr &I) {
      return I.Op == Opcode::Call && Found.count(I.function());
    });
  });
}

static void castArguments(Program &P, Function &User, const Helpers &Moving) {
  for (Block &B : User.Blocks)
    for (size_t I = 0; I != B.Instrs.size(); ++I) {
      Instr &Call = B.Instrs[I];
      auto It =
          Call.Op == Opcode::Call ? Moving.find(Call.function()) : Moving.end();
      if (It == Moving.end())
        continue;
      const Function &Callee = P[Call.function()];
      const Site &Inner = Callee.Sites.front();
      Instr Cast{.Op = Opcode::Cast,
                 .Type = ValueType::object(Inner.To),
                 .Dest = RegId(User.NumRegisters++),
                 .Ref = static_cast<uint32_t>(User.Sites.size()),
                 .Args = {Call.Args[It->second.Parameter]},
                 .Loc = Call.Loc};
      User.Sites.push_back({.From = Inner.From,
                            .To = Inner.To,
                            .Loc = Call.Loc,
                            .MacroLocs = {Inner.Loc},
                            .Origin = Inner.Origin ? Inner.Origin : Inner.Loc,
                            .Misaligned = Inner.Misaligned});
      append_range(User.Sites.back().MacroLocs, Inner.MacroLocs);
      bool CastsLate = It->second.CastGoes == Side::After;
      if (!CastsLate)
        Call.Args[It->second.Parameter] = Cast.Dest;
      else if (Call.Dest)
        std::swap(Call.Dest, Cast.Dest);
      B.Instrs.insert(B.Instrs.begin() + static_cast<ptrdiff_t>(I + CastsLate),
                      std::move(Cast));
      ++I;
    }
}

static void dropSite(Function &F) {
  for (Block &B : F.Blocks)
    for (Instr &I : B.Instrs)
      if (I.Op == Opcode::Cast && I.site()) {
        I.Op = Opcode::Copy;
        I.Ref = StringId::None;
      }
  F.Sites.clear();
}

void listHelperCalls(Program &P) {
  Overriders Methods = findOverriders(P);
  // Each round may make a helper of a function that forwards to one.
  for (DenseMap<FunctionId, unsigned> Passes;;) {
    Helpers Found;
    for (FunctionId F : P.Functions.ids())
      if (std::optional<Helper> H = recognise(P, Methods, P[F], Passes))
        Found[F] = *H;
    if (Found.empty())
      return;
    findUses(P, Found);
    Helpers Moving;
    for (const auto &[F, H] : Found)
      if (H.IsCalled && H.IsMovable && !callsAny(P[F], Found))
        Moving[F] = H;
    if (Moving.empty())
      return;
    for (Function &User : P.Functions)
      castArguments(P, User, Moving);
    for (const auto &[F, H] : Moving) {
      dropSite(P[F]);
      Passes[F] = H.Parameter;
    }
  }
}

} // namespace fjcheck
