//===- HelperShape.cpp - What makes a function a cast helper --------------===//
//
// These tests only choose where a cast is listed. No verdict rests on them.
//
//===----------------------------------------------------------------------===//

#include "Transforms/HelperShape.h"
#include "Core/Definitions.h"
#include "Transforms/Blocks.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Demangle/Demangle.h"
#include <memory>

using namespace llvm;

namespace fjcheck {

/// Each call gets a copy of the helper, so it may have this many instructions.
static constexpr size_t MaxHelperSize = 256;

using Instructions = SmallVector<const Instr *, 32>;

static Instructions instructionsOf(const Function &F) {
  Instructions All;
  for (const Block &B : F.Blocks)
    append_range(All, make_pointer_range(B.Instrs));
  return All;
}

static SmallVector<RegId> resultsOf(const Function &F) {
  SmallVector<RegId> Results;
  for (const Block &B : F.Blocks)
    if (B.End.Kind == ExitKind::Return && B.End.Value)
      Results.push_back(B.End.Value);
  return Results;
}

namespace {
/// Where a caller names the target of a function's cast.
enum class Chooser : uint8_t { Nowhere, OwnArguments, ClassArguments };
} // namespace

/// The name of a function, with its scopes and its template arguments.
static std::string demangledName(StringRef Symbol) {
  std::string Mangled =
      Symbol
          .take_while([](char C) { return isAlnum(C) || C == '_' || C == '$'; })
          .str();
  ItaniumPartialDemangler Demangler;
  if (Demangler.partialDemangle(Mangled.c_str()) || !Demangler.isFunction())
    return {};
  std::unique_ptr<char, decltype(&std::free)> Name(
      Demangler.getFunctionName(nullptr, nullptr), &std::free);
  return Name ? Name.get() : "";
}

/// Whether \p Target is among the template arguments in the name \p Text.
static bool isNamedByCaller(StringRef Text, StringRef Target) {
  return Text.split('<').second.contains(Target.split('<').first);
}

static Chooser chooserOf(StringRef Text, StringRef Target) {
  if (Text.ends_with(">") &&
      !is_contained({"->", ">", ">>", "<=>"}, Text.rsplit("operator").second))
    return Chooser::OwnArguments;
  return isNamedByCaller(Text, Target) ? Chooser::ClassArguments
                                       : Chooser::Nowhere;
}

/// Adds to \p Marked the register that \p Gets names for each instruction with
/// a marked operand, until there is none to add.
static void spread(const Instructions &All, BitVector &Marked,
                   function_ref<RegId(const Instr &)> Gets) {
  auto IsMarked = [&](RegId R) { return R && Marked.test(R.Index); };
  for (bool Grew = true; std::exchange(Grew, false);)
    for (const Instr *I : All)
      if (RegId R = any_of(I->Args, IsMarked) ? Gets(*I) : RegId();
          R && !IsMarked(R)) {
        Marked.set(R.Index);
        Grew = true;
      }
}

/// The register that \p I gives its operand, or something read out of it.
static RegId unwrapped(const Instr &I) {
  using enum Opcode;
  if (I.Op == Store)
    return I.arg(0);
  bool IsAccessor = I.Op == Call && I.Args.size() == 1;
  return IsAccessor || is_contained({Copy, Upcast, Erase, Cast, Load, LoadField,
                                     Member, FieldAddress, Element, Offset},
                                    I.Op)
             ? I.Dest
             : RegId();
}

/// The register that \p I gives its operand, or something wrapped around it.
static RegId wrapped(const Program &P, const Instr &I) {
  using enum Opcode;
  if (I.Op == Store || I.Op == StoreField)
    return I.arg(0);
  if (I.Op != Call)
    return is_contained({Copy, Load}, I.Op) ? I.Dest : RegId();
  const Function &Callee = P[I.function()];
  if (Callee.What == Function::Kind::Method)
    return {};
  return Callee.hasThis() || Callee.ResultInPlace ? I.arg(0) : I.Dest;
}

/// Whether the body of the constructor \p F means the same in its caller: the
/// class of the object is then fixed before the call.
static bool buildsPlainClass(const Program &P, const Function &F) {
  const Class &Built = P[F.Owner];
  return Built.Bases.empty() && Built.Methods.empty() &&
         none_of(P.Classes, [&](const Class &C) {
           return any_of(C.Bases, [&](const Class::Base &B) {
             return B.Class == F.Owner;
           });
         });
}

bool isCastHelper(const Program &P, const Function &F) {
  bool Constructs = F.What == Function::Kind::Constructor;
  if (F.Sites.empty() || F.CalledByLibrary || F.Exported || F.Declared.Text)
    return false;
  // An alternative may be of any type, and is not the cast's own result.
  bool TakesAlternative = F.Sites.front().Operand == Site::Source::Alternative;
  if (!Constructs && !F.Result.Class && !TakesAlternative)
    return false;
  Instructions All = instructionsOf(F);
  auto Casts = to_vector(
      make_filter_range(All, [&](auto *I) { return isListedCast(F, *I); }));
  if (Casts.empty() || All.size() > MaxHelperSize)
    return false;
  ClassId To = F.Sites[Casts.front()->Ref].To;
  std::string Name = demangledName(P.str(F.Key));
  Chooser By = chooserOf(Name, P.name(To));
  if (By == Chooser::Nowhere ||
      (TakesAlternative &&
       !isNamedByCaller(Name, P.name(To).split(' ').first)) ||
      !all_of(F.Sites, [&](const Site &S) {
        return S.What == Site::Kind::DynamicCast ||
               (S.What == Site::Kind::Downcast && S.To == To);
      }))
    return false;

  // A class template that casts itself, or its members, answers for that.
  BitVector Given(F.NumRegisters), Handed(F.NumRegisters);
  Given.set(F.hasThis() && By == Chooser::ClassArguments, F.Params.size());
  spread(All, Given, unwrapped);
  for (const Instr *Cast : Casts) {
    if (!Cast->arg(0) || !Cast->Dest || !Given.test(Cast->arg(0).Index))
      return false;
    Handed.set(Cast->Dest.Index);
  }
  if (TakesAlternative)
    return !Constructs;
  spread(All, Handed, [&](const Instr &I) { return wrapped(P, I); });
  return Constructs ? Handed.test(0) && buildsPlainClass(P, F)
                    : any_of(resultsOf(F),
                             [&](RegId R) { return Handed.test(R.Index); });
}

/// The instructions that give the results of \p F, but for copies. It has null
/// for a parameter.
static Instructions resultSources(const Function &F) {
  Instructions All = instructionsOf(F), Sources;
  SmallSetVector<RegId, 8> Reached;
  for (RegId R : resultsOf(F))
    Reached.insert(R);
  for (size_t Next = 0; Next != Reached.size(); ++Next) {
    RegId R = Reached[Next];
    if (R.Index < F.Params.size())
      Sources.push_back(nullptr);
    for (const Instr *I : All)
      if (I->Dest == R && I->Op == Opcode::Copy && I->arg(0))
        Reached.insert(I->arg(0));
      else if (I->Dest == R)
        Sources.push_back(I);
  }
  return Sources;
}

/// Whether \p B leaves other than by returning, or calls what may be a check.
static bool mayRefuse(const Program &P, const Block &B) {
  auto MayCheck = [&](const Instr &I) {
    return isCall(I.Op) && !I.Dest && !(I.Flags & Perhaps) &&
           (I.Op != Opcode::Call ||
            P[I.function()].What <= Function::Kind::Method);
  };
  return (B.End.Targets.empty() && B.End.Kind != ExitKind::Return) ||
         any_of(B.Instrs, MayCheck);
}

static bool isNull(const Program &P, const Instr *I) {
  auto IsLiteral = [](const Instr *I) { return I && I->Op == Opcode::Null; };
  if (!I || I->Op != Opcode::Call)
    return IsLiteral(I);
  Instructions Inner = resultSources(P[I->function()]);
  return !Inner.empty() && all_of(Inner, IsLiteral);
}

/// The register that \p R is a copy of, perhaps by way of memory.
static RegId originOf(const Function &F, const Definitions &Defs, RegId R) {
  SmallSetVector<RegId, 4> Seen;
  while (Seen.insert(R = Defs.source(R))) {
    const Instr *Load = Defs.of(R);
    if (!Load || Load->Op != Opcode::Load)
      break;
    Instructions Stores = instructionsOf(F);
    erase_if(Stores, [&](const Instr *I) {
      return I->Op != Opcode::Store || I->arg(0) != Load->arg(0);
    });
    if (Stores.size() == 1)
      R = Stores.front()->arg(1);
  }
  return R;
}

static bool storesThrough(const Function &F, const Definitions &Defs,
                          RegId Address) {
  return any_of(instructionsOf(F), [&](const Instr *I) {
    return I->Op == Opcode::Store && Defs.source(I->arg(0)) == Address;
  });
}

std::optional<PlainHelper> asPlainHelper(const Program &P, const Function &F) {
  if (any_of(blocksFrom(F, BlockId(0)),
             [&](BlockId B) { return mayRefuse(P, F.Blocks[B.Index]); }))
    return std::nullopt;
  Instructions Sources = resultSources(F);
  auto IsNull = [&](const Instr *I) { return isNull(P, I); };
  bool GivesNull = any_of(Sources, IsNull);
  erase_if(Sources, IsNull);
  const Instr *Cast = Sources.size() == 1 ? Sources.front() : nullptr;
  if (!Cast || !isListedCast(F, *Cast) || !F.Sites[Cast->Ref].From)
    return std::nullopt;
  Definitions Defs(F);
  RegId Given = originOf(F, Defs, Cast->arg(0));
  const Instr *Read = Defs.of(Given);
  bool IsByAddress = Read && Read->Op == Opcode::Load;
  if (IsByAddress)
    Given = originOf(F, Defs, Read->arg(0));
  if (!Given || Given.Index >= F.Params.size() || Defs.isAssigned(Given) ||
      (IsByAddress &&
       (!F.Params[Given.Index].Type.NonNull || storesThrough(F, Defs, Given))))
    return std::nullopt;
  return PlainHelper{Given.Index, IsByAddress, Cast->site(), GivesNull,
                     any_of(instructionsOf(F), [](const Instr *I) {
                       return I->Op == Opcode::AssertFailed;
                     })};
}

} // namespace fjcheck
