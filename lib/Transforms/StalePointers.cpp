//===- StalePointers.cpp - Addresses of elements that move ----------------===//

#include "Transforms/StalePointers.h"

namespace fjcheck {

void withdrawStaleComparisons(Program &P) {
  for (Function &F : P.Functions)
    for (Block &B : F.Blocks)
      for (Instr &I : B.Instrs)
        if (I.Op == Opcode::Binary && I.classRef() &&
            !P[I.classRef()].Fields.empty())
          I = {.Op = Opcode::Opaque,
               .Type = I.Type,
               .Dest = I.Dest,
               .Ref = P.intern("address of an element that may move").Index,
               .Loc = B.End.Loc};
}

} // namespace fjcheck
