//===- CallSites.cpp - The rules for instructions that call ---------------===//

#include "Infer/Rules/CallSites.h"
#include "Infer/Program/Atom.h"
#include "Infer/Rules/Calls.h"
#include "Infer/Rules/Dispatch.h"
#include "Infer/Rules/Narrowing.h"
#include "Infer/Rules/Reads.h"
#include "Infer/Rules/Values.h"

using namespace llvm;

namespace fjcheck::typing {

namespace {
/// The typing of one instruction that calls.
class CallSite {
public:
  CallSite(Context &C, const Instr &I, Successors &Next)
      : C(C), I(I), Next(Next) {}

  void direct(Environment E, FunctionId Callee, Arguments Args);
  void send(Environment E, SelectorId Selector, Arguments Args);
  void invoke(Environment E, Arguments Args);
  /// One of \p Cases may run, and \p Does covers them all.
  void enterAny(Environment &E, ArrayRef<Case> Cases, const Arguments &Args,
                const Effects &Does);
  void finish(Environment &&E, VarId Result);

private:
  Context &C;
  const Instr &I;
  Successors &Next;
};
} // namespace

void CallSite::finish(Environment &&E, VarId Result) {
  if (I.Dest)
    assign(C, E, I.Dest,
           Result ? Result : fresh(C, E, C.Tracked.declared(I.Type)));
  Next.Returned.push_back(std::move(E));
}

void CallSite::direct(Environment E, FunctionId Callee, Arguments Args) {
  call(C, std::move(E), &I, Callee, std::move(Args), Next,
       [&](Environment &&After, VarId Result) {
         finish(std::move(After), Result);
       });
}

void CallSite::enterAny(Environment &E, ArrayRef<Case> Cases,
                        const Arguments &Args, const Effects &Does) {
  for (const Case &To : Cases) {
    Arguments Own = Args;
    size_t Before = E.Variables.size();
    enter(C, E, &I, To, Own, /*IsCertain=*/false);
    // The variables that fitted the arguments to this callee are in no fact.
    E.Variables.resize(Before);
  }
  forget(C, E, Does);
  if (const auto *InPlace = find_if(
          Cases, [&](const Case &To) { return C.P[To.Callee].ResultInPlace; });
      InPlace != Cases.end())
    for (const Case &To : I.Op == Opcode::Send ? ArrayRef(*InPlace) : Cases)
      forgetBuilt(C, E, C.P[To.Callee], Args);
  if (Does.Throws && !(I.Flags & Perhaps))
    Next.raise(E);
}

void CallSite::send(Environment E, SelectorId Selector, Arguments Args) {
  ClassId Owner = C.P[Selector].Owner;
  VarId Receiver = Args[0] = asObject(C, E, Args[0], Owner);
  // A hook may be sent to no object in particular.
  if (!Owner && mayBeAtom(E[Receiver].Is)) {
    letOut(C, E, Receiver);
    Receiver = Args[0] = E.add({UnknownType});
  }
  const Overriders *To = &overriders(C, E[Receiver], Selector);
  bool IsCertain = !(I.Flags & Perhaps) && Owner;
  if (IsCertain && To->Cases.empty() && !To->Incomplete) {
    if (!C.Claims.goesOnWithoutValue())
      return;
    // A pure virtual call has nowhere to go, whatever its receiver.
    if (!(E[Receiver].Flags & Variable::Unfinished))
      Receiver = Args[0] = fresh(C, E, {NoInts, C.Tracked.instances(Owner)});
    To = &overriders(C, E[Receiver], Selector);
  }
  if (IsCertain && !To->Incomplete && To->Cases.size() == 1)
    return direct(std::move(E), To->Cases.front().Callee, std::move(Args));

  // A question about an argument has an answer for each overrider.
  if (IsCertain && !To->Incomplete && !To->Cases.empty() && I.Dest &&
      Args.size() > 1 && To->Does->writesNothing() &&
      To->Cases.size() <= C.W.Options.Budget.Disjuncts) {
    for (const Case &One : To->Cases)
      if (Environment Part = E;
          assume(C, Part, Receiver, {NoInts, One.Receivers}, &I.Loc) &&
          assumeStages(C, Part, Receiver, One.Stages))
        direct(std::move(Part), One.Callee, Args);
    return;
  }

  if (To->Incomplete)
    handOver(C, E, Args, /*IsLibrary=*/!To->Does->CallsUnseen);
  enterAny(E, To->Cases, Args, *To->Does);
  if (!I.Dest || To->Cases.empty())
    return finish(std::move(E), {});
  Fact Asked{.Is = Fact::Answer, .Ref = Selector.Index, .Of = Receiver};
  bool IsRepeatable = Args.size() == 1 && To->Does->isRepeatable();
  VarId Result = IsRepeatable ? ask(C, E, Asked) : askOnce(C, E, Asked);
  if (Result)
    finish(std::move(E), Result);
}

void CallSite::invoke(Environment E, Arguments Args) {
  VarId Pointer = Args.front();
  Args.erase(Args.begin());
  Type Is = E[Pointer].Is;
  if (Is == NullType && !C.Claims.goesOnWithoutValue())
    return;
  const IntSet &Atoms = C.L[C.L.meet(Is.Ints, NotZero)];
  auto IsCallable = [&](int64_t N) {
    return decode(Atom::Function, N) ||
           (decode(Atom::Selector, N) && !Args.empty());
  };
  constexpr uint64_t MaxAtoms = 512;
  if (Is.Targets == NoTargets && !Atoms.empty() && Atoms.hasAtMost(MaxAtoms) &&
      all_of(Atoms.members(), IsCallable)) {
    for (int64_t N : Atoms.members()) {
      Environment Part = E;
      if (!assume(C, Part, Pointer, C.L.constant(N), &I.Loc))
        continue;
      if (std::optional<uint32_t> F = decode(Atom::Function, N))
        direct(std::move(Part), FunctionId(*F), Args);
      else
        send(std::move(Part), SelectorId(static_cast<uint32_t>(N)), Args);
    }
    return;
  }
  CallGraph::Node Any = C.W.Calls.node(I);
  SmallVector<Case> Cases;
  for (FunctionId F : C.W.Calls.targets(Any))
    Cases.push_back({F});
  const Effects &Does = C.W.Calls.effects(Any);
  handOver(C, E, Args, /*IsLibrary=*/!Does.CallsUnseen);
  enterAny(E, Cases, Args, Does);
  finish(std::move(E), {});
}

void typeCall(Context &C, Environment E, const Instr &I, Successors &Next) {
  Arguments Args;
  for (RegId Arg : I.Args)
    Args.push_back(read(C, E, Arg));
  forget(C, E, C.W.ambientEffects());
  CallSite Site(C, I, Next);
  if (I.Op == Opcode::Call && I.Flags & Perhaps) {
    Site.enterAny(E, Case{I.function()}, Args,
                  C.W.Calls.effects(C.W.Calls.node(I)));
    return Site.finish(std::move(E), {});
  }
  if (I.Op == Opcode::Call)
    return Site.direct(std::move(E), I.function(), std::move(Args));
  if (Args.empty())
    return Site.finish(std::move(E), {});
  if (I.Op == Opcode::Send)
    return Site.send(std::move(E), I.selector(), std::move(Args));
  Site.invoke(std::move(E), std::move(Args));
}

void typeUnseen(Context &C, Environment &E, const Instr &I) {
  static const Effects OfLibrary{.CallsLibrary = true};
  static const Effects OfAnyone{.CallsUnseen = true, .CallsLibrary = true};
  Arguments Args;
  for (RegId Arg : I.Args)
    Args.push_back(read(C, E, Arg));
  handOver(C, E, Args, I.Imm == LibraryOnly);
  forget(C, E, I.Imm == LibraryOnly ? OfLibrary : OfAnyone);
}

} // namespace fjcheck::typing
