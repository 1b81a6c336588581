//===- Builder.h - Appends instructions to a function -----------*- C++ -*-===//

#ifndef FJCHECK_CORE_BUILDER_H
#define FJCHECK_CORE_BUILDER_H

#include "Core/Program.h"
#include "llvm/ADT/ArrayRef.h"

namespace fjcheck {

/// Builds the body of a function, one block at a time. A reference that it
/// returns is good until the next instruction or block is added.
class Builder {
public:
  /// Starts at the entry block, which it makes if \p F, whose parameters must
  /// be set, has no body yet.
  explicit Builder(Function &F) : F(F) {
    F.NumRegisters = std::max<uint32_t>(F.NumRegisters, F.Params.size());
    if (!F.hasBody())
      newBlock();
  }

  /// Where the next instructions are said to be.
  Location Loc;

  RegId newRegister() { return RegId(F.NumRegisters++); }
  BlockId newBlock() {
    F.Blocks.emplace_back();
    return BlockId(F.Blocks.size() - 1);
  }
  SiteId newSite(Site S) {
    F.Sites.push_back(std::move(S));
    return SiteId(F.Sites.size() - 1);
  }
  BlockId block() const { return Current; }
  void moveTo(BlockId B) { Current = B; }

  /// Appends an instruction that has no result.
  template <typename T = std::string>
  Instr &emit(Opcode Op, llvm::ArrayRef<RegId> Args = {}, Id<T> Ref = {}) {
    Instr &I = F.Blocks[Current.Index].Instrs.emplace_back();
    I.Op = Op;
    I.Ref = Ref.Index;
    I.Args.assign(Args.begin(), Args.end());
    I.Loc = Loc;
    return I;
  }
  /// Appends an instruction whose result goes to a new register.
  template <typename T = std::string>
  RegId value(Opcode Op, ValueType Type, llvm::ArrayRef<RegId> Args = {},
              Id<T> Ref = {}, int64_t Imm = 0) {
    Instr &I = emit(Op, Args, Ref);
    I.Type = Type;
    I.Imm = Imm;
    return I.Dest = newRegister();
  }
  RegId constant(ValueType Type, int64_t N) {
    return value(Opcode::Const, Type, {}, StringId(), N);
  }
  RegId binary(BinaryOp Op, ValueType Type, RegId A, RegId B) {
    return value(Opcode::Binary, Type, {A, B}, StringId(),
                 static_cast<int64_t>(Op));
  }
  void assign(RegId Dest, ValueType Type, RegId Source) {
    Instr &I = emit(Opcode::Copy, Source);
    I.Type = Type;
    I.Dest = Dest;
  }

  Exit &end(ExitKind Kind, RegId Value = {},
            llvm::ArrayRef<BlockId> Targets = {}) {
    return F.Blocks[Current.Index].End = {
               Kind, Value, {Targets.begin(), Targets.end()}, {}, Loc};
  }
  void jump(BlockId To) { end(ExitKind::Jump, {}, To); }
  void branch(RegId Condition, BlockId Then, BlockId Else) {
    end(ExitKind::Branch, Condition, {Then, Else});
  }
  void ret(RegId Value = {}) { end(ExitKind::Return, Value); }

private:
  Function &F;
  BlockId Current = BlockId(0);
};

} // namespace fjcheck

#endif // FJCHECK_CORE_BUILDER_H
