//===- Assumptions.cpp - What is asked of other code ----------------------===//

#include "Contracts/Export/Assumptions.h"
#include "Contracts/Export/Phrases.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;

namespace fjcheck {

/// The type of the callback that \p Call invokes, but for its result.
static TypeRef callbackType(Scope &Names, const Function &F,
                            const Definitions &Defs, const Instr &Call,
                            TypeRef Result) {
  SmallVector<TypeRef> Params(Call.Args.size() - 1, Names.Types.omega());
  for (const Block &B : F.Blocks)
    for (const Instr &I : B.Instrs)
      for (auto [Param, Arg] : zip(Params, drop_begin(Call.Args)))
        if (I.Op == Opcode::Begin && I.classRef() && Arg &&
            Defs.source(I.arg(0)) == Defs.source(Arg))
          Param = Names.exactly(I.classRef());
  return Names.Types.arrow(Params, Result);
}

/// Where \p F casts the result of \p Call, if it does.
static const Site *castOf(const Function &F, const Definitions &Defs,
                          const Instr &Call) {
  for (const Block &B : F.Blocks)
    for (const Instr &I : B.Instrs)
      if (I.Op == Opcode::Cast && I.site() && Call.Dest &&
          Defs.source(I.arg(0)) == Call.Dest)
        return &F.Sites[I.Ref];
  return nullptr;
}

std::vector<Assumption> assumeOfCallbacks(Scope &Names, FunctionId Id) {
  const Function &F = Names.P[Id];
  TypeRef Omega = Names.Types.omega();
  Definitions Defs(F);
  std::vector<Assumption> Found;
  for (const Block &B : F.Blocks)
    for (const Instr &Call : B.Instrs) {
      RegId Callee =
          Call.Op == Opcode::Invoke ? Defs.source(Call.arg(0)) : RegId();
      if (!Callee || Callee.Index >= F.Params.size() || Defs.isAssigned(Callee))
        continue;
      const Site *Cast = castOf(F, Defs, Call);
      TypeRef Callback = callbackType(
          Names, F, Defs, Call, Cast ? Names.subclassOf(Cast->To) : Omega);
      if (any_of(Callback->operands(), [&](TypeRef T) { return T != Omega; }))
        Found.push_back({Id, arrowFor(Names, Id, Omega, Callee.Index, Callback),
                         /*IsOfCallback=*/true, Cast ? Cast->Loc : Call.Loc});
    }
  return Found;
}

std::vector<Assumption> assumeOfResults(Scope &Names, const Function &Holder,
                                        const Judgement &J) {
  const Program &P = Names.P;
  const Site &Where = Holder.Sites[J.At->Ref];
  std::vector<Requirement> Needed = J.Requires;
  // A client may override a virtual function.
  Definitions Defs(Holder);
  if (const Instr *Call = Defs.of(Defs.source(J.At->arg(0)));
      Call && Call->Op == Opcode::Send && !J.Guard)
    Needed.push_back(
        {.Function = Names.rootOf(Call->selector()), .Class = Where.To});

  std::vector<Assumption> Found;
  for (const Requirement &R : Needed)
    if (!R.Parameter && R.Function && R.Function.Index < P.Functions.size() &&
        mayBe(Names,
              R.Path.empty() ? P[R.Function].Result : P[R.Path.back()].Type,
              R.Class))
      Found.push_back(
          {R.Function,
           arrowFor(Names, R.Function,
                    alongPath(Names, R.Path, Names.subclassOf(R.Class))),
           /*IsOfCallback=*/false, Where.Loc});
  return Found;
}

void reconcile(Scope &Names, std::vector<Assumption> &All) {
  MapVector<FunctionId, MapVector<TypeRef, Assumption>> ByFunction;
  for (const Assumption &A : All)
    ByFunction[A.Function].insert({A.Arrow, A});
  All.clear();
  for (const auto &Own : make_second_range(ByFunction))
    for (const Assumption &A : make_second_range(Own))
      if (none_of(make_first_range(Own), [&](TypeRef Other) {
            return contradict(Names, A.Arrow, Other);
          }))
        All.push_back(A);
}

void addClaims(Scope &Names, ArrayRef<Assumption> All,
               std::vector<Claim> &Claims) {
  MapVector<std::pair<FunctionId, unsigned>, SmallVector<TypeRef>> Merged;
  for (const Assumption &A : All) {
    unsigned Uses = A.IsOfCallback ? unsigned{Claim::Guards}
                                   : Claim::Promises | Claim::ChecksBody;
    SmallVector<TypeRef> &Parts = Merged[{A.Function, Uses}];
    Parts.resize(A.Arrow->operands().size(), Names.Types.omega());
    for (auto [Part, More] : zip_equal(Parts, A.Arrow->operands()))
      Part = Names.Types.meet({Part, More});
  }
  unsigned Group = firstFreeGroup(Claims);
  for (const auto &[Subject, Parts] : Merged) {
    Claim New{.Function = Subject.first,
              .Type =
                  Names.Types.arrow(ArrayRef(Parts).drop_back(), Parts.back()),
              .Uses = Subject.second,
              .Kind = Site::Kind::Contract,
              .Group = Group++};
    if (New.Uses & Claim::Promises)
      addWithOverriders(Claims, Names, New);
    else
      Claims.push_back(New);
  }
}

} // namespace fjcheck
