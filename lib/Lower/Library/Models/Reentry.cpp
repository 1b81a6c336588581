//===- Reentry.cpp - Containers changed by elements -----------------------===//
//
// A member that runs the user's code first sets a flag in its container. Every
// change clears the flag, so the member finds out by looking at it again.
//
//===----------------------------------------------------------------------===//

#include "Lower/Library/Models/Reentry.h"
#include "Core/Definitions.h"
#include "Lower/Body/Memory.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/Ring.h"

using namespace clang;

namespace fjcheck::lowering {

namespace {
/// The array or the head of a container, and its flag.
struct ReentryFlag {
  ReentryFlag(Emitter &Out, const LValue &Container) : Out(Out) {
    LibraryType Type = libraryType(Out.U, Container.Type);
    if (Type.hasNodes())
      Item = memberType(Container.Type, "value_type");
    Object = loadFrom(Out, Container);
    Flag =
        modelField(Out.U,
                   Item.isNull() ? modelClass(Out.U, "sequence", Type.Element)
                                 : modelClass(Out.U, "node", Item),
                   "undisturbed", {.Type = ValueType::boolean()});
  }

  void store(RegId Value) const {
    Out.perform(Opcode::StoreField, {Object, Value}, Flag);
  }
  void clear() const { store(Out.constant(0)); }
  void checkAndClear() const {
    Out.ifThen(
        Out.compute(Opcode::LoadField, ValueType::boolean(), Object, Flag),
        [] {},
        [&] {
          Item.isNull() ? Out.clobber(Object)
                        : Ring(Out, Item).scramble(Object);
        });
    clear();
  }

  Emitter &Out;
  /// Null for a sequence.
  QualType Item;
  RegId Object;
  FieldId Flag;
};
} // namespace

void noteChange(Emitter &Out, const LValue &Container) {
  if (LibraryType Type = libraryType(Out.U, Container.Type);
      Type.isSequence() || Type.hasNodes())
    ReentryFlag(Out, Container).clear();
}

static bool changesContainer(const Expansion &E, const LibraryType &Type) {
  return !E.isConst() && E.Name != "new" &&
         !E.is({"begin", "end", "rbegin", "rend", "before_begin", "front",
                "back", "at", "data", "find", "lower_bound", "upper_bound",
                "equal_range", "value", "operator*", "operator->"}) &&
         !(Type.isSequence() && E.is({"operator[]"}));
}

/// Whether the instructions from \p Index of block \p First on, and those of
/// the blocks from \p Later on, may run the user's code.
static bool runsCode(const Function &F, BlockId First, size_t Index,
                     size_t Later) {
  auto Runs = [](const Instr &I) {
    return isCall(I.Op) || I.Op == Opcode::Unseen;
  };
  return llvm::any_of(llvm::drop_begin(F.Blocks[First.Index].Instrs, Index),
                      Runs) ||
         llvm::any_of(llvm::drop_begin(F.Blocks, Later), [&](const Block &B) {
           return llvm::any_of(B.Instrs, Runs);
         });
}

Expanded guardReentry(Expansion &E, const LibraryType &Type,
                      llvm::function_ref<Expanded()> Expand) {
  Emitter &Out = E.Out;
  if (!E.Call.This)
    return Expand();
  for (auto [Index, Arg] : llvm::enumerate(E.Args))
    if (E.isSame(Arg.Type, E.Call.This->Type) &&
        !E.parameter(Index).getNonReferenceType().isConstQualified())
      noteChange(Out, Arg);
  if (!changesContainer(E, Type))
    return Expand();

  ReentryFlag Flag(Out, *E.Call.This);
  auto HasCode = [&](QualType T) {
    return T->isRecordType() && carriesUserCode(E.U, T) &&
           libraryType(E.U, T).Is < Model::Cursor;
  };
  bool MayRunCode =
      HasCode(Type.hasNodes() ? E.Call.This->Type : Type.Element) ||
      llvm::any_of(E.Args,
                   [&](const LValue &Arg) { return HasCode(Arg.Type); });
  if (!MayRunCode) {
    Flag.clear();
    return Expand();
  }

  RegId Set = Out.compute(Opcode::Const, ValueType::boolean());
  BlockId First = Out.currentBlock();
  size_t Index = Out.F.Blocks[First.Index].Instrs.size() - 1;
  size_t Later = Out.F.Blocks.size();
  Flag.store(Set);
  // Only the expansion shows whether the flag is needed.
  auto IsSet = std::make_shared<bool>();
  auto Check = [Flag, IsSet] {
    if (*IsSet)
      Flag.checkAndClear();
  };
  Expanded Result;
  onThrow(Out, Check, [&] { Result = Expand(); });
  *IsSet = runsCode(Out.F, First, Index, Later);
  Out.F.Blocks[First.Index].Instrs[Index].Imm = *IsSet;
  Check();
  return Result;
}

} // namespace fjcheck::lowering
