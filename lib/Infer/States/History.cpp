//===- History.cpp - Where facts come from --------------------------------===//

#include "Infer/States/History.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace fjcheck {

ContextId History::enter(ContextId Caller, const Instr *Call,
                         FunctionId Callee) {
  ContextId &Id = ContextIds[{Caller, Call, Callee}];
  if (!Id)
    Id = Contexts.add({Caller, Call, Callee, depth(Caller) + 1});
  return Id;
}

ContextId History::common(ContextId A, ContextId B) const {
  while (A != B) {
    ContextId &Deeper = depth(A) > depth(B) ? A : B;
    Deeper = Contexts[Deeper].Caller;
  }
  return A;
}

FunctionId History::firstCallee(ContextId C) const {
  while (depth(C) > 1)
    C = Contexts[C].Caller;
  return C ? Contexts[C].Callee : FunctionId();
}

OriginId History::merge(OriginId A, OriginId B) {
  if (A == B)
    return A;
  return Origins.add({.Is = Origin::Merged, .From = A, .Other = B});
}

SmallVector<OriginId, 2> History::alternatives(OriginId O) const {
  SmallVector<OriginId, 2> Result;
  SmallSetVector<OriginId, 8> Seen;
  Seen.insert(O);
  for (size_t I = 0; I != Seen.size(); ++I) {
    const Origin &Next = Origins[Seen[I]];
    if (Next.Is != Origin::Merged) {
      Result.push_back(Seen[I]);
      continue;
    }
    Seen.insert(Next.From);
    Seen.insert(Next.Other);
  }
  return Result;
}

} // namespace fjcheck
