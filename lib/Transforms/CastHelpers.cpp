//===- CastHelpers.cpp - Helpers that are judged at each call -------------===//
//
// A helper is inlined, so its cast runs just when it did, after the same
// checks. Its caller may thereby become a helper in turn.
//
//===----------------------------------------------------------------------===//

#include "Transforms/CastHelpers.h"
#include "Core/Definitions.h"
#include "Transforms/HelperShape.h"
#include "Transforms/Inline.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;

namespace fjcheck {

namespace {
struct Helper {
  std::optional<PlainHelper> Plain;
  bool IsInlined = false;
  /// Some use of it is left as it was.
  bool IsStillUsed = false;
};
} // namespace

using Helpers = MapVector<FunctionId, Helper>;

static bool callsAny(const Function &F, const Helpers &Found) {
  return any_of(F.Blocks, [&](const Block &B) {
    return any_of(B.Instrs, [&](const Instr &I) {
      return I.Op == Opcode::Call && Found.count(I.function());
    });
  });
}

/// The helpers that call no other, among those not yet \p Seen.
static Helpers innermostHelpers(const Program &P,
                                const DenseSet<FunctionId> &Seen) {
  Helpers Found, Innermost;
  for (FunctionId F : P.Functions.ids())
    if (!Seen.contains(F) && isCastHelper(P, P[F]))
      Found[F] = {};
  for (FunctionId F : make_first_range(Found))
    if (!callsAny(P[F], Found))
      Innermost[F] = {asPlainHelper(P, P[F])};
  return Innermost;
}

static uint32_t addSiteAtCall(Function &User, Site Inner, Location Call) {
  if (Inner.Loc)
    Inner.MacroLocs.insert(Inner.MacroLocs.begin(), Inner.Loc);
  Inner.Origin = Inner.Origin ? Inner.Origin : Inner.Loc;
  Inner.Loc = Call;
  Inner.TargetLoc = {};
  User.Sites.push_back(std::move(Inner));
  return User.Sites.size() - 1;
}

/// The body of the helper \p F, as it is to run for the \p Call in \p User.
static Function bodyFor(Function F, Function &User, Location Call) {
  for (Block &B : F.Blocks) {
    if (F.What == Function::Kind::Constructor)
      erase_if(B.Instrs, [](const Instr &I) {
        return I.Op == Opcode::Become && I.arg(0) == RegId(0);
      });
    for (Instr &I : B.Instrs) {
      bool IsCast = isListedCast(F, I);
      if (IsCast)
        I.Ref = addSiteAtCall(User, F.Sites[I.Ref], Call);
      // Notes name none of a library's variables.
      else if (I.Op == Opcode::DynamicCast ||
               (I.Op == Opcode::Copy && F.InSystemHeader))
        I.Ref = StringId::None;
      if (IsCast || F.InSystemHeader)
        I.Loc = Call;
    }
    if (F.InSystemHeader) {
      B.End.Loc = Call;
      B.End.Labels.clear();
    }
  }
  return F;
}

/// Whether \p I needs an object in one of \p Names.
static bool dereferences(const Program &P, const Instr &I,
                         ArrayRef<RegId> Names) {
  using enum Opcode;
  if (I.Flags & Perhaps)
    return false;
  if (I.Op == Call)
    return any_of(zip(I.Args, P[I.function()].Params), [&](const auto &Pair) {
      return std::get<1>(Pair).Type.NonNull &&
             is_contained(Names, std::get<0>(Pair));
    });
  return I.arg(0) && is_contained(Names, I.arg(0)) &&
         (I.Op == Send ||
          (refKind(I.Op) == RefKind::Field && P[I.field()].Owner));
}

/// Whether \p Later asks \p Object for a member before anything can test it.
static bool isUsedAtOnce(const Program &P, RegId Object,
                         ArrayRef<Instr> Later) {
  SmallVector<RegId> Names{Object};
  for (const Instr &I : Later) {
    if (dereferences(P, I, Names))
      return true;
    if (isCall(I.Op) || I.Op == Opcode::Unseen)
      return false;
    bool IsOnObject = I.arg(0) && is_contained(Names, I.arg(0));
    erase(Names, I.Dest);
    if (IsOnObject && (I.Op == Opcode::Copy || I.Op == Opcode::Upcast))
      Names.push_back(I.Dest);
  }
  return false;
}

/// The registers that hold \p Result, if \p F does nothing with it that could
/// be a test.
static SmallVector<RegId> namesIfUntested(const Program &P, const Function &F,
                                          RegId Result) {
  Definitions Defs(F);
  SmallVector<RegId> Names;
  for (uint32_t R = 0; R != F.NumRegisters; ++R)
    if (Defs.source(RegId(R)) == Result)
      Names.emplace_back(R);
  auto IsName = [&](RegId R) { return is_contained(Names, R); };
  bool MayTest = !Defs.of(Result) || any_of(F.Blocks, [&](const Block &B) {
    return IsName(B.End.Value) || any_of(B.Instrs, [&](const Instr &I) {
             return any_of(I.Args, IsName) && !IsName(I.Dest) &&
                    !(I.Flags & Perhaps) && !dereferences(P, I, Names);
           });
  });
  return MayTest ? SmallVector<RegId>() : Names;
}

/// The helper's own test would excuse a caller that has no right to it: one
/// that breaks its assertion, or that uses its null as in `dyn_cast<T>(p)->x`.
/// Such a call, at \p Index, is given a cast of its argument as well. Returns
/// the number of instructions that are put before it.
static size_t castArgument(const Program &P, Function &User, Block &B,
                           size_t Index, const PlainHelper &Shape) {
  const Instr Call = B.Instrs[Index];
  RegId Argument = Call.Args[Shape.Parameter];
  bool IsAtOnce =
      Shape.GivesNull
          ? isUsedAtOnce(P, Call.Dest, ArrayRef(B.Instrs).drop_front(Index + 1))
          : Shape.Asserts;
  SmallVector<RegId> Names;
  if (Shape.GivesNull && !IsAtOnce && Call.Dest)
    Names = namesIfUntested(P, User, Call.Dest);
  if (!Argument || (!IsAtOnce && Names.empty()))
    return 0;

  const Site &Inner = P[Call.function()].Sites[Shape.Cast.Index];
  RegId Operand(User.NumRegisters++);
  uint32_t Where = addSiteAtCall(User, Inner, Call.Loc);
  auto CastBefore = [&](Block &In, std::vector<Instr>::iterator Next) {
    In.Instrs.insert(Next, {.Op = Opcode::Cast,
                            .Type = ValueType::object(Inner.To),
                            .Dest = RegId(User.NumRegisters++),
                            .Ref = Where,
                            .Args = {Operand},
                            .Loc = Call.Loc});
  };
  for (Block &Later : User.Blocks)
    if (auto Use =
            find_if(Later.Instrs,
                    [&](const Instr &I) { return dereferences(P, I, Names); });
        Use != Later.Instrs.end())
      CastBefore(Later, Use);
  auto Position = [&] {
    return B.Instrs.begin() + static_cast<ptrdiff_t>(Index);
  };
  if (IsAtOnce)
    CastBefore(B, Position());
  B.Instrs.insert(Position(),
                  {.Op = Shape.IsByAddress ? Opcode::Load : Opcode::Copy,
                   .Type = ValueType::object(Inner.From),
                   .Dest = Operand,
                   .Args = {Argument},
                   .Loc = Call.Loc});
  return 1 + IsAtOnce;
}

static void inlineHelpers(const Program &P, Function &User, Helpers &Moving) {
  for (size_t At = 0; At != User.Blocks.size(); ++At)
    for (size_t Index = 0; Index < User.Blocks[At].Instrs.size(); ++Index) {
      const Instr &Use = User.Blocks[At].Instrs[Index];
      auto *It = refKind(Use.Op) == RefKind::Function
                     ? Moving.find(Use.function())
                     : Moving.end();
      if (It == Moving.end())
        continue;
      const Function &Callee = P[It->first];
      // No cast may go to where it cannot be listed, but from a library.
      bool HasPlace =
          User.InSystemHeader ? Callee.InSystemHeader : bool(Use.Loc);
      if (Use.Op != Opcode::Call || !HasPlace || Use.Flags & Perhaps ||
          Use.Args.size() != Callee.Params.size()) {
        It->second.IsStillUsed = true;
        continue;
      }
      It->second.IsInlined = true;
      Function Body = bodyFor(Callee, User, Use.Loc);
      if (const std::optional<PlainHelper> &Shape = It->second.Plain)
        Index += castArgument(P, User, User.Blocks[At], Index, *Shape);
      inlineCall(User, At, Index, std::move(Body));
    }
}

static void dropSites(Function &F) {
  for (Block &B : F.Blocks)
    for (Instr &I : B.Instrs)
      if (refKind(I.Op) == RefKind::Site)
        I.Ref = StringId::None;
  F.Sites.clear();
}

void listHelperCalls(Program &P, bool IsWholeProgram) {
  // What a Send may call keeps its site.
  DenseSet<FunctionId> Seen;
  for (const Class &C : P.Classes)
    for (const Class::Method &M : C.Methods)
      Seen.insert(M.Function);
  for (Helpers Moving; !(Moving = innermostHelpers(P, Seen)).empty();) {
    for (Function &User : P.Functions)
      inlineHelpers(P, User, Moving);
    for (const auto &[F, Uses] : Moving) {
      Seen.insert(F);
      if (!Uses.IsInlined || Uses.IsStillUsed)
        continue;
      dropSites(P[F]);
      // That nothing calls it any more does not make it an entry point.
      P[F].Implicit |= IsWholeProgram || P[F].Link == Linkage::Internal;
    }
  }
  for (Function &F : P.Functions)
    if (F.InSystemHeader && !F.Sites.empty())
      dropSites(F);
}

} // namespace fjcheck
