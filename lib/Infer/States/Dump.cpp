//===- Dump.cpp - States as text, and their invariants --------------------===//

#include "Infer/States/Dump.h"
#include "llvm/Support/Debug.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace fjcheck {

static void print(const Program &P, Scalars &Symbols, const State &S, Value V,
                  raw_ostream &OS) {
  if (V.Is == Value::Undefined) {
    OS << "undefined";
  } else if (!V.isPointer()) {
    if (V.Sym)
      OS << 'v' << V.Sym.Index << " in ";
    OS << Symbols.range(S, V);
  } else {
    OS << "&o" << V.Obj.Index;
    if (V.Field)
      OS << '.' << P.name(V.Field);
    if (V.Sym || V.N)
      OS << '[' << Symbols.range(S, V.index()) << ']';
    if (V.NonNull)
      OS << " or null";
  }
}

static void print(const Program &P, Slot Where, raw_ostream &OS) {
  static constexpr StringLiteral Kinds[] = {"",     "index ",    "index v",
                                            "rest", "resident ", "answer "};
  if (FieldId F = Where.field())
    OS << P.name(F);
  else if (OS << Kinds[Where.Is]; Where.Is != Slot::Rest)
    OS << Where.Key;
}

void print(const Program &P, Scalars &Symbols, const State &S,
           raw_ostream &OS) {
  for (const auto &[R, V] : S.Registers) {
    OS << "  r" << R << " = ";
    print(P, Symbols, S, V, OS);
    OS << '\n';
  }
  for (const auto &[O, Obj] : S.Heap) {
    OS << "  o" << O.Index << ": ";
    print(P, Obj->Type.Classes, OS);
    for (auto [Holds, Word] : {std::pair(Obj->Fresh, " fresh"),
                               {Obj->Escaped, " escaped"},
                               {Obj->isHalfBuilt(), " half-built"},
                               {Obj->Clobbered, " clobbered"},
                               {Obj->Frozen, " frozen"}})
      OS << (Holds ? Word : "");
    for (const Cell &C : Obj->Cells) {
      OS << " <";
      print(P, C.Where, OS);
      OS << ": ";
      print(P, Symbols, S, C.Held, OS);
      OS << '>';
    }
    OS << '\n';
  }
}

void dump(const Program &P, Scalars &Symbols, const State &S) {
  print(P, Symbols, S, dbgs());
}

bool isWellFormed(const State &S) {
  auto Resolves = [&](Value V) { return !V.isPointer() || S.find(V.Obj); };
  auto IsSound = [&](const auto &Entry) {
    const Object &Obj = *Entry.second;
    return (!Obj.Parent || S.find(Obj.Parent)) &&
           is_sorted(Obj.Cells,
                     [](const Cell &A, const Cell &B) {
                       return A.Where < B.Where;
                     }) &&
           all_of(Obj.Cells, [&](const Cell &C) {
             return Resolves(C.Held) && (!C.IsPart || C.Held.isPointer()) &&
                    (!Obj.Escaped || !C.Held.isPointer() ||
                     S[C.Held.Obj].Escaped);
           });
  };
  return all_of(make_second_range(S.Registers), Resolves) &&
         all_of(S.Heap, IsSound);
}

} // namespace fjcheck
