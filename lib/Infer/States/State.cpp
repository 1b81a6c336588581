//===- State.cpp - The executor's state at one point ----------------------===//

#include "Infer/States/State.h"

using namespace llvm;

namespace fjcheck {

const Cell *Object::find(Slot Where) const {
  const Cell *It =
      partition_point(Cells, [&](const Cell &C) { return C.Where < Where; });
  return It != Cells.end() && It->Where == Where ? It : nullptr;
}

void Object::put(Slot Where, Value V, bool IsPart) {
  Cell *It =
      partition_point(Cells, [&](const Cell &C) { return C.Where < Where; });
  if (It != Cells.end() && It->Where == Where)
    *It = {Where, IsPart, V};
  else
    Cells.insert(It, {Where, IsPart, V});
}

Object &unshare(ObjectRef &Held) {
  if (!Held)
    Held = makeIntrusiveRefCnt<CountedObject>();
  else if (Held.useCount() > 1)
    Held = makeIntrusiveRefCnt<CountedObject>(*Held);
  return *Held;
}

ObjId State::root(ObjId O) const {
  while (ObjId Parent = (*this)[O].Parent)
    O = Parent;
  return O;
}

void narrow(Hierarchy &H, ClassType &T, ClassSet Kept, ClassSet Sure,
            const Location *Guard) {
  if (Kept != T.Classes && Guard) {
    if (!T.Guard)
      T.Unguarded = T.Classes;
    T.Guard = Guard;
  }
  T.Classes = Kept;
  T.Sure = H.meet(T.Sure, Sure);
}

} // namespace fjcheck
