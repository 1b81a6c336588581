//===- Readings.cpp - What a program computes from an input ---------------===//
//
// Few operations on texts are modelled. To a run that explores, each one gives
// a new input, a reading; the same operation on the same input gives the same.
//
//===----------------------------------------------------------------------===//

#include "Core/Constructs.h"
#include "Infer/Executor/Frame.h"

using namespace llvm;

namespace fjcheck {

/// The input that \p V is, or points to the characters of; or else a constant.
Value Executor::asInput(State &S, Value V) {
  if (!V.isPointer()) {
    if (V.Sym && Symbols[V.Sym].IsFree)
      return V;
    return V.Sym ? Value() : V;
  }
  if (V.Field || S[V.Obj].Type.Bound)
    return {};
  // A string lies in a cell.
  const Cell *Held =
      V.index().isNull() ? S[V.Obj].find({Slot::Index, 0}) : nullptr;
  if (Held && Held->Held.Is == Value::Variable &&
      !Symbols[Held->Held.Sym].Declared.hasAtMost(uint64_t{1} << 32))
    return asInput(S, Held->Held);
  Value Index = asInput(S, V.index());
  if (!Mem.isCommandLine(S[V.Obj].Type.From) || Index.Is == Value::Undefined)
    return {};
  Value &Text = Texts[S[V.Obj].Type.From];
  if (Text.Is == Value::Undefined)
    Text = Symbols.input(IntSet::all());
  return Index.isNull() ? Text
                        : Symbols.reading(static_cast<uint64_t>(Opcode::Offset),
                                          {Text, Index}, IntSet::all());
}

std::optional<Value> Executor::runReading(State &S, const Instr &I) {
  using enum Opcode;
  auto Op = static_cast<BinaryOp>(I.Imm);
  bool IsText =
      I.Op == Binary && (Op == BinaryOp::Concat || Op == BinaryOp::Compare);
  bool IsAddress = I.Type.To == Pointee::Bytes;
  if (!I.Dest ||
      !(IsText || I.Op == Length || (I.Op == Load && I.Type.Bits == 8) ||
        (I.Op == Offset && IsAddress && !read(S, I.arg(0)).isPointer()) ||
        (I.Op == Opaque && I.Imm == Unrelated &&
         (I.Type.Kind == Sort::Int || IsAddress))))
    return std::nullopt;
  SmallVector<Value, 4> Operands;
  for (RegId Arg : I.Args)
    if (Operands.emplace_back(asInput(S, read(S, Arg))).Is == Value::Undefined)
      return std::nullopt;
  if (all_of(Operands, [](Value V) { return V.isConstant(); })) {
    // What a library makes of a constant is fixed, but it is not known here.
    if (I.Op == Opaque && I.Type.Kind == Sort::Int && !Operands.empty())
      S.Path = Paths.speculate(S.Path);
    return std::nullopt;
  }
  if (I.Op == Offset && Operands[1].isNull())
    return Operands[0];
  if (IsText && Op == BinaryOp::Concat && Symbols.textOf(Operands[0]) == "")
    return Operands[1];
  if (I.Op == Opaque && W.P.str(I.string()) == StringContents)
    return Operands[0];

  uint64_t Operation = static_cast<uint64_t>(I.Op);
  if (IsText)
    Operation |= static_cast<uint64_t>(Op) << 8;
  // A call that gives an address does not list all its operands.
  else if (I.Op == Opaque)
    Operation |= (IsAddress ? reinterpret_cast<uintptr_t>(&I) : I.Ref) << 8;
  IntSet Range = I.Op == Length                      ? IntSet(0, INT64_MAX)
                 : IsText && Op == BinaryOp::Compare ? IntSet(-1, 1)
                 : I.Type.Kind == Sort::Int          ? IntSet::of(I.Type)
                                                     : IntSet::all();
  return Symbols.reading(Operation, Operands, Range);
}

} // namespace fjcheck
