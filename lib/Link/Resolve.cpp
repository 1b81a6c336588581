//===- Resolve.cpp - Which definition each name gets ----------------------===//

#include "Core/Builder.h"
#include "Core/Verifier.h"
#include "Link/Interface.h"
#include "Link/Linker.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include <map>

using namespace llvm;

namespace fjcheck {

static void dropBody(Function &F) {
  F.Blocks = {};
  F.Sites = {};
  F.Implicit = true;
}

void Linker::reportConflict(const Twine &Text, Location Loc, Location Other) {
  Result.Remarks.push_back({LinkRemark::Conflict, Text.str(), Loc, Other});
}

bool Linker::overrides(const Definition &A, const Definition &B) const {
  Linkage Winner = P[A.Body].Link, Loser = P[B.Body].Link;
  if (IsOverlay || Inputs[A.Unit].Image != Inputs[B.Unit].Image ||
      Loser != Linkage::Weak)
    return false;
  return Winner == Linkage::Strong || (Plan.IsOrdered && A.Unit < B.Unit);
}

void Linker::defineAsChoice(FunctionId Symbol, ArrayRef<FunctionId> Targets) {
  Function &F = P[Symbol];
  dropBody(F);
  F.NumRegisters = 0;
  F.NoThrow = false;
  Builder B(F);
  SmallVector<RegId> Args;
  for (size_t I = 0; I != F.Params.size(); ++I)
    Args.emplace_back(I);
  for (auto [I, Target] : enumerate(Targets)) {
    BlockId Next;
    if (I + 1 != Targets.size()) {
      BlockId Taken = B.newBlock();
      Next = B.newBlock();
      B.branch(B.value(Opcode::Opaque, ValueType::boolean(), {},
                       P.intern("the linker's choice of definition")),
               Taken, Next);
      B.moveTo(Taken);
    }
    B.ret(B.value(Opcode::Call, F.Result, Args, Target));
    B.moveTo(Next);
  }
}

/// A unit calls its own definition, and an executable its own, if it has one.
void Linker::bindLocally(FunctionId Symbol, ArrayRef<Definition> Rivals) {
  auto InExecutable = to_vector(make_filter_range(
      Rivals, [&](const Definition &D) { return !Inputs[D.Unit].Image; }));
  auto Rebind = [&](const Input &Unit, FunctionId To) {
    for (FunctionId F : Unit.Functions)
      for (Block &B : P[F].Blocks)
        for (Instr &I : B.Instrs)
          if (I.Op == Opcode::Call && I.function() == Symbol)
            I.Ref = To.Index;
  };
  for (const Definition &D : InExecutable)
    if (P[D.Body].Link != Linkage::Weak)
      Rebind(Inputs[D.Unit], D.Body);
  if (InExecutable.size() == 1)
    for (const Input &Unit : Inputs)
      if (!Unit.Image)
        Rebind(Unit, InExecutable.front().Body);
}

void Linker::resolve(FunctionId Symbol, std::vector<Definition> All) {
  // The symbol makes way for the winner, or for a choice among several.
  Definition &First = All.front();
  First.Body = P.Functions.add(P[Symbol]);
  P[First.Body].Key = P.intern((P.str(P[Symbol].Key) + "@").str());
  std::vector<FunctionId> &Own = Inputs[First.Unit].Functions;
  std::replace(Own.begin(), Own.end(), Symbol, First.Body);

  std::vector<Definition> Rivals;
  for (const Definition &D : All)
    if (any_of(All,
               [&](const Definition &Other) { return overrides(Other, D); }))
      dropBody(P[D.Body]);
    else
      Rivals.push_back(D);

  if (Rivals.size() == 1) {
    Function &Old = P[Symbol], &Winner = P[Rivals.front().Body];
    std::swap(Winner.Key, Old.Key);
    Winner.Declared = Old.Declared;
    Winner.CalledByLibrary = Old.CalledByLibrary;
    std::swap(Winner, Old);
    dropBody(Winner);
    Inputs[Rivals.front().Unit].Functions.push_back(Symbol);
    return;
  }
  const Definition &A = Rivals[0], &B = Rivals[1];
  // Objects that were built in two checkouts may have two names for a file.
  bool AreOneText =
      P[A.Body].Loc.Caret == P[B.Body].Loc.Caret &&
      (Plan.IsOrdered || P[A.Body].Loc.File == P[B.Body].Loc.File);
  if (Inputs[A.Unit].Image == Inputs[B.Unit].Image && !P[A.Body].Implicit &&
      P[A.Body].Link != Linkage::Weak && !P[A.Body].InSystemHeader &&
      !(Plan.MixesConfigurations && P[A.Body].Loc.File == P[B.Body].Loc.File) &&
      !AreOneText)
    reportConflict("'" + P.qualifiedName(Symbol) + "' is defined in both '" +
                       Inputs[A.Unit].Name + "' and '" + Inputs[B.Unit].Name +
                       "'; a call may get either",
                   P[B.Body].Loc, P[A.Body].Loc);
  // A signature is checked against each body.
  Signature Declared = std::exchange(P[Symbol].Declared, {});
  for (const Definition &D : Rivals) {
    Function &Body = P[D.Body];
    Body.Declared = Declared;
    // Only the one that is chosen runs.
    if (Body.What == Function::Kind::StaticInit) {
      Body.What = Function::Kind::Free;
      Body.CalledByLibrary = false;
      Body.Sequence = {};
    }
  }
  bindLocally(Symbol, Rivals);
  defineAsChoice(Symbol,
                 map_to_vector(Rivals, [](Definition D) { return D.Body; }));
}

/// A function that nothing calls is an entry point. That must not befall the
/// helper of a discarded definition, nor the spare copies of a header's static
/// function.
void Linker::dropUnusedInternals() {
  auto IsInternal = [&](FunctionId F) {
    return P[F].Link == Linkage::Internal && P[F].hasBody() &&
           P[F].What < Function::Kind::Main && !P[F].CalledByLibrary;
  };
  auto Source = [&](FunctionId F) {
    return std::pair(P[F].Loc, P.str(P[F].Key).rsplit('@').first);
  };
  SetVector<FunctionId> Live;
  std::map<std::pair<Location, StringRef>, bool> HasLiveCopy;
  size_t Done = 0;
  auto Keep = [&](FunctionId Root) {
    for (Live.insert(Root); Done != Live.size(); ++Done) {
      FunctionId F = Live[Done];
      if (IsInternal(F))
        HasLiveCopy[Source(F)] = true;
      for (const Block &B : P[F].Blocks)
        for (const Instr &I : B.Instrs)
          if (refKind(I.Op) == RefKind::Function)
            Live.insert(I.function());
    }
  };
  for (const Class &C : P.Classes)
    for (const Class::Method &M : C.Methods)
      Keep(M.Function);
  for (FunctionId F : P.Functions.ids())
    if (!IsInternal(F) || P[F].What == Function::Kind::Constructor)
      Keep(F);
  for (FunctionId F : P.Functions.ids())
    if (IsInternal(F) && !UsedInternals.contains(F) && !HasLiveCopy[Source(F)])
      Keep(F);
  // What is left may still be a cycle that nothing enters; it has its casts.
  DenseSet<FunctionId> Called;
  for (FunctionId F : P.Functions.ids())
    if (!Live.contains(F))
      for (const Block &B : P[F].Blocks)
        for (const Instr &I : B.Instrs)
          if (refKind(I.Op) == RefKind::Function)
            Called.insert(I.function());
  for (FunctionId F : P.Functions.ids())
    if (Called.contains(F) && IsInternal(F) && !HasLiveCopy[Source(F)])
      Keep(F);
  for (FunctionId F : P.Functions.ids())
    if (!Live.contains(F))
      dropBody(P[F]);
}

/// Code with another definition of a class may subclass it, and write its
/// fields.
void Linker::distrustDisputed() {
  for (ClassId C : Disputed)
    P[C].Defined = false;
  StringId Why = P.intern("a class with two definitions");
  for (Function &F : P.Functions)
    for (Block &B : F.Blocks)
      for (Instr &I : B.Instrs) {
        if (refKind(I.Op) != RefKind::Field ||
            !is_contained(Disputed, P[I.field()].Owner))
          continue;
        if (I.Op == Opcode::StoreField)
          I = {.Op = Opcode::Escape, .Args = {I.Args.back()}, .Loc = I.Loc};
        else
          I = {.Type = I.Type, .Dest = I.Dest, .Ref = Why.Index, .Loc = I.Loc};
      }
}

void Linker::reportOutdated() {
  SetVector<std::string, std::vector<std::string>, std::set<std::string>> Names;
  for (const Input &Unit : Inputs)
    if (Unit.IsOutdated)
      Names.insert(Unit.Name);
  Result.Remarks.push_back(
      {LinkRemark::Outdated,
       "units that come from an older lowering should be rebuilt: " +
           quoteSome(Names.getArrayRef())});
  Result.Trusts.insert(
      "units from an older lowering, which left out some stores and calls");
}

Expected<LinkedProgram> Linker::finish(bool AsOverlay) && {
  IsOverlay = AsOverlay;
  for (auto &[Symbol, All] : Definitions)
    if (All.size() > 1)
      resolve(Symbol, std::move(All));
  for (const auto &[Symbol, Targets] : Choices)
    defineAsChoice(Symbol, Targets);
  if (Plan.Foreign) {
    exposeFunctions(*Plan.Foreign);
    exposeData(*Plan.Foreign);
  }
  dropUnusedInternals();
  if (Error E = verifyClassNesting(P))
    return E;
  if (IsOverlay)
    Result.Remarks.clear();
  else if (!Disputed.empty())
    distrustDisputed();
  if (P.IsOutdated)
    reportOutdated();
  return std::move(Result);
}

} // namespace fjcheck
