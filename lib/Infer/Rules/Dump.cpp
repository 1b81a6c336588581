//===- Dump.cpp - Environments and typings, for debugging -----------------===//

#include "Infer/Rules/Dump.h"
#include "llvm/Support/Debug.h"

using namespace llvm;

namespace fjcheck::typing {

static void dumpTargets(Universe &All, TargetsId Targets) {
  static constexpr std::array Kinds{"unknown", "subclass", "object", "array",
                                    "address", "base",     "key"};
  const Lattice &L = All.Typing.Types;
  if (Targets == AllTargets) {
    dbgs() << " | any target";
    return;
  }
  for (TargetId Id : L[Targets]) {
    const Target &T = L[Id];
    dbgs() << " | " << Kinds[T.Is];
    if (T.Class)
      dbgs() << ' ' << All.W.P.name(T.Class);
    if (T.Field)
      dbgs() << " ." << All.W.P.name(T.Field);
    if (T.Site)
      dbgs() << " of line " << T.Site->Loc.Caret.Line;
    if (T.Keys)
      dbgs() << " at " << L[T.Keys];
  }
}

static void dumpVariable(Universe &All, const Variable &V) {
  dbgs() << All.Typing.Types[V.Is.Ints];
  dumpTargets(All, V.Is.Targets);
  if (V.Stages != NoTargets && V.Stages != AllTargets) {
    dbgs() << ", half-built as";
    dumpTargets(All, V.Stages);
  }
  dbgs() << '\n';
}

static void dumpFact(const Program &P, const Fact &F) {
  static constexpr std::array Kinds{"binary", "serial",  "member",    "element",
                                    "field",  "content", "answer",    "query",
                                    "class",  "keyed",   "allocation"};
  dbgs() << "    v" << F.Result.Index << " = " << Kinds[F.Is];
  if (F.Is == Fact::Field || F.Is == Fact::Member)
    dbgs() << " ." << P.name(FieldId(F.Ref));
  for (VarId Operand : {F.Of, F.With})
    if (Operand)
      dbgs() << " v" << Operand.Index;
  dbgs() << (F.Flags & Fact::Current ? ", current" : "")
         << (F.Flags & Fact::AtEntry ? ", at entry" : "")
         << (F.Flags & Fact::Linked ? ", linked" : "") << '\n';
}

void dump(Universe &All, const Environment &E) {
  for (auto [Register, V] : E.Registers)
    dbgs() << " %" << Register << "=v" << V.Index;
  dbgs() << '\n';
  for (auto [Index, V] : enumerate(E.Variables)) {
    dbgs() << "    v" << Index << ": ";
    dumpVariable(All, V);
  }
  for (const Fact &F : E.Facts)
    dumpFact(All.W.P, F);
}

void dump(Universe &All, FunctionId F) {
  const FunctionTyping &Typing = All.Typing[F];
  dbgs() << "typing of " << All.W.P.qualifiedName(F) << '\n';
  for (const Variable &Param : Typing.Parameters) {
    dbgs() << "  takes ";
    dumpVariable(All, Param);
  }
  for (const Environment &Arrow : Typing.Gives.Returns) {
    dbgs() << "  returns";
    dump(All, Arrow);
  }
  for (const Write &Store : Typing.Gives.Writes) {
    dbgs() << "  writes";
    dump(All, Store.When);
  }
  for (const Hazard &Cast : Typing.Gives.Hazards) {
    dbgs() << "  fails at line " << Cast.Site.At->Loc.Caret.Line;
    dump(All, Cast.When);
  }
}

} // namespace fjcheck::typing
