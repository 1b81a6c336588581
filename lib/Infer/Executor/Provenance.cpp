//===- Provenance.cpp - Where an object of a run came from ----------------===//

#include "Infer/Executor/Provenance.h"

using namespace llvm;

namespace fjcheck {

bool isUsers(const Program &P, FunctionId F) {
  return !P[F].Implicit && !P[F].InSystemHeader;
}

Location usersLocation(const Executor &T, Location Loc, ContextId In) {
  for (; In && (!Loc || !isUsers(T.W.P, T.Past[In].Callee)) && T.Past[In].Call;
       In = T.Past[In].Caller)
    Loc = T.Past[In].Call->Loc;
  return Loc;
}

std::optional<Requirement> requirement(const Executor &T, OriginId O,
                                       ClassId To) {
  const World &W = T.W;
  const Effects &Own = W.Calls.effects(CallGraph::node(T.Past.Root));
  Requirement R{.Class = To};
  for (; T.Past[O].Is == Origin::Field || T.Past[O].Is == Origin::Member;
       O = T.Past[O].From) {
    uint32_t F = T.Past[O].Index;
    // What it held at the start says nothing once we may have written it.
    if (F == FieldId::None || Own.Fields.test(F) ||
        (Own.WritesPointers && W.U[FieldId(F)].AddressTaken))
      return std::nullopt;
    R.Path.insert(R.Path.begin(), FieldId(F));
  }
  const Origin &Start = T.Past[O];
  if (Start.Is == Origin::Parameter &&
      W.P[T.Past.Root].What != Function::Kind::Main) {
    R.Function = T.Past.Root;
    R.Parameter = Start.Index;
    return R;
  }
  R.Function = FunctionId(Start.Index);
  if (Start.Is == Origin::Result && R.Function && !W.P[R.Function].hasBody() &&
      !W.P[R.Function].InSystemHeader && !W.Options.WholeProgram)
    return R;
  return std::nullopt;
}

} // namespace fjcheck
