//===- Receivers.cpp - Virtual calls that one receiver must fail ----------===//

#include "Infer/Witness/Receivers.h"
#include "Infer/Witness/Explain.h"
#include "Infer/Witness/Holders.h"
#include "Support/Wording.h"

using namespace llvm;

namespace fjcheck {

static const Instr *findIn(const Function &F,
                           function_ref<bool(const Instr &)> Is) {
  for (const Block &B : F.Blocks)
    if (auto It = find_if(B.Instrs, Is); It != B.Instrs.end())
      return &*It;
  return nullptr;
}

/// The parameter that \p F casts at \p Cast before it does anything else.
static RegId castAtOnce(const Function &F, const Instr *Cast) {
  RegId Operand = Definitions(F).source(Cast->arg(0));
  bool IsFirst = any_of(F.Blocks.front().Instrs,
                        [&](const Instr &I) { return &I == Cast; });
  return IsFirst && Operand && Operand.Index && Operand.Index < F.Params.size()
             ? Operand
             : RegId();
}

/// An instruction of \p F that asks for the class of what \p Field holds.
static const Instr *findClassTest(World &W, FunctionId F, FieldId Field) {
  HolderFinder Finder(W.P, F);
  return findIn(W.P[F], [&](const Instr &I) {
    bool Asks = I.Op == Opcode::DynamicCast || I.Op == Opcode::ClassOf ||
                (I.Op == Opcode::Send && I.Type.Kind == Sort::Int &&
                 W.tagTable({TagKey::Method, I.Ref})) ||
                (I.Op == Opcode::LoadField && I.Type.Kind == Sort::Int &&
                 W.tagTable({TagKey::Field, I.Ref}));
    return Asks && Finder.of(I.arg(0)) == Holder{.Field = Field};
  });
}

/// A store, in a method of \p Owner, that sets \p Field to nothing but one of
/// \p Classes.
static const Instr *findSwitch(World &W, ClassId Owner, FieldId Field,
                               ClassSet Classes) {
  for (auto [F, Store] : W.U[Field].Stores) {
    if (W.P[F].Owner != Owner)
      continue;
    Definitions Defs(W.P[F]);
    const Instr *Stored = Defs.of(Defs.source(Store->Args.back()));
    if (Stored && Stored->Type.Class && Classes.contains(Stored->Type.Class))
      return Store;
  }
  return nullptr;
}

static std::optional<Witness> witnessAt(Evidence &Has, const Judgement &J,
                                        RegId Parameter, Place Call) {
  World &W = Has.W;
  const Program &P = W.P;
  ClassId Owner = P[Call.Function].Owner;
  ClassId To = siteOf(P, J.Function, *J.At)->To;
  HolderFinder Finder(P, Call.Function);
  FieldId Field = Finder.of(Call.At->arg(0)).Field;
  if (!Owner || !Field ||
      Finder.of(Call.At->arg(0)) != Holder{.Field = Field} || !P[Field].Owner ||
      !W.H.derives(Owner, P[Field].Owner) ||
      is_contained(W.U[Call.Function].Writes, Field) ||
      findClassTest(W, Call.Function, Field))
    return std::nullopt;
  ClassSet Passed = Has.Ways.passed(Call, J.Function, Parameter);
  if (!Passed || !W.H.meet(Passed, W.H.descendants(To)).isEmpty())
    return std::nullopt;
  const ClassId *Wrong =
      find_if(Passed, [&](ClassId C) { return W.U[C].Created; });
  const Instr *Switch = findSwitch(
      W, Owner, Field,
      W.H.filter(W.H.descendants(P[J.Function].Owner), [&](ClassId C) {
        return is_contained(W.H.overriders(C, Call.At->selector()), J.Function);
      }));
  if (Wrong == Passed.end() || !Switch)
    return std::nullopt;
  std::string Name = inQuotes(P.name(Field));
  for (FunctionId F : P.Functions.ids())
    if (const Instr *Test =
            P[F].Owner == Owner ? findClassTest(W, F, Field) : nullptr)
      return Witness{
          .Classes = {*Wrong},
          .Path = {{Switch->Loc, Name + " is set to " +
                                     withArticle(P.name(P[J.Function].Owner)) +
                                     " here"},
                   {Test->Loc, "its class is tested here"},
                   {Call.At->Loc, "but not here, where it is given " +
                                      withArticle(P.name(*Wrong))}}};
  return std::nullopt;
}

void accuseUntestedReceivers(Evidence &Has, Judgements &All) {
  const Program &P = Has.W.P;
  for (auto &[At, J] : All) {
    bool IsOpen =
        At->Op == Opcode::Cast &&
        P[J.Function].What == Function::Kind::Method &&
        (J.Result == Verdict::Unknown || J.Result == Verdict::Required);
    RegId Parameter = IsOpen ? castAtOnce(P[J.Function], At) : RegId();
    if (!Parameter)
      continue;
    for (const typing::Failure &Fails :
         Has.Known.solution().Failures.lookup(At)) {
      // The caller's test of the argument shows that it expects to get here.
      if (!Fails.At.At || Fails.At.At->Op != Opcode::Send ||
          !Fails.Operand.Guard)
        continue;
      if (std::optional<Witness> Example =
              witnessAt(Has, J, Parameter, Fails.At)) {
        Example->Path.insert(std::prev(Example->Path.end()),
                             {*Fails.Operand.Guard,
                              "this condition admits class " +
                                  inQuotes(P.name(Example->Classes.front()))});
        J = {.Function = J.Function,
             .At = At,
             .Result = Verdict::Unsafe,
             .Why = Cause::WrongClass,
             .Reason = accusation(P, *Example, siteOf(P, J.Function, *At)->To),
             .Admitted = Example->Classes,
             .Counterexample = Example};
        break;
      }
    }
  }
}

} // namespace fjcheck
