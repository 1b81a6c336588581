//===- ByteWrites.cpp - Objects written through other types ---------------===//

#include "Infer/ByteWrites.h"

#include "llvm/ADT/BitVector.h"

using namespace llvm;

namespace fjcheck {

static bool mayHoldAddress(ValueType Type) {
  return Type.Kind == Sort::Pointer ||
         (Type.Kind == Sort::Int && Type.Bits == 64);
}

namespace {
/// Where untyped addresses go. A node is a field, a register or a result.
class AddressGraph {
public:
  AddressGraph(const Program &P, const Hierarchy &H);

  /// The classes whose addresses get to where a \p Kind may be written.
  std::vector<ClassId> overwritten(Sort Kind) const;

private:
  using Node = uint32_t;
  Node result(FunctionId F) const { return First[F.Index]; }
  Node reg(FunctionId F, RegId R) const { return result(F) + 1 + R.Index; }
  void addCall(FunctionId F, const Instr &I, FunctionId Callee);
  void add(FunctionId F, const Instr &I);

  const Program &P;
  const Hierarchy &H;
  std::vector<Node> First;
  /// Each is the node that is set and the one that is read, sorted.
  std::vector<std::pair<Node, Node>> Edges;
  std::vector<std::pair<Node, ClassId>> Erasures;
  /// With Sort::None for bytes.
  std::vector<std::pair<Node, Sort>> Writes;
};
} // namespace

AddressGraph::AddressGraph(const Program &P, const Hierarchy &H)
    : P(P), H(H), First{static_cast<Node>(P.Fields.size())} {
  for (const Function &F : P.Functions)
    First.push_back(First.back() + 1 + F.NumRegisters);
  for (FunctionId F : P.Functions.ids())
    for (const Block &B : P[F].Blocks) {
      for (const Instr &I : B.Instrs)
        add(F, I);
      if (B.End.Kind == ExitKind::Return && B.End.Value &&
          mayHoldAddress(P[F].Result))
        Edges.emplace_back(result(F), reg(F, B.End.Value));
    }
  sort(Edges);
}

void AddressGraph::addCall(FunctionId F, const Instr &I, FunctionId Callee) {
  if (!P[Callee].hasBody())
    return;
  for (auto [Index, Param] : enumerate(P[Callee].Params))
    if (I.arg(Index) && mayHoldAddress(Param.Type))
      Edges.emplace_back(reg(Callee, RegId(Index)), reg(F, I.arg(Index)));
  if (I.Dest && mayHoldAddress(I.Type))
    Edges.emplace_back(reg(F, I.Dest), result(Callee));
}

void AddressGraph::add(FunctionId F, const Instr &I) {
  using enum Opcode;
  switch (I.Op) {
  case Erase:
    if (I.Dest && I.classRef())
      Erasures.emplace_back(reg(F, I.Dest), I.classRef());
    return;
  case Copy:
  case Binary:
  case Opaque:
  case Offset:
  case Element:
    for (RegId Arg : I.Args)
      if (Arg && I.Dest && mayHoldAddress(I.Type))
        Edges.emplace_back(reg(F, I.Dest), reg(F, Arg));
    return;
  case LoadField:
    if (I.Dest && mayHoldAddress(I.Type))
      Edges.emplace_back(reg(F, I.Dest), I.Ref);
    return;
  case StoreField:
    if (I.Args.back() && mayHoldAddress(P[I.field()].Type))
      Edges.emplace_back(I.Ref, reg(F, I.Args.back()));
    return;
  case Store:
  case Clobber:
    if (I.arg(0))
      Writes.emplace_back(reg(F, I.arg(0)), I.Op == Clobber || I.Type.Bits == 8
                                                ? Sort::None
                                                : I.Type.Kind);
    return;
  case Call:
    return addCall(F, I, I.function());
  case Send:
    for (FunctionId Callee : H.implementations(I.selector()))
      addCall(F, I, Callee);
    return;
  default:
    return;
  }
}

std::vector<ClassId> AddressGraph::overwritten(Sort Kind) const {
  SmallVector<Node> Work;
  for (auto [Address, Written] : Writes)
    if (Written == Sort::None || (Written == Sort::Int) == (Kind == Sort::Int))
      Work.push_back(Address);
  BitVector Reached(First.back());
  while (!Work.empty()) {
    Node N = Work.pop_back_val();
    if (Reached.test(N))
      continue;
    Reached.set(N);
    for (auto It = lower_bound(Edges, std::pair(N, Node{0}));
         It != Edges.end() && It->first == N; ++It)
      Work.push_back(It->second);
  }
  std::vector<ClassId> Result;
  for (auto [Address, C] : Erasures)
    if (Reached.test(Address) && !is_contained(Result, C))
      Result.push_back(C);
  return Result;
}

std::vector<std::pair<ClassId, Sort>> findByteWrites(const Program &P,
                                                     const Hierarchy &H) {
  AddressGraph Graph(P, H);
  std::vector<std::pair<ClassId, Sort>> Result;
  for (Sort Kind : {Sort::Int, Sort::Pointer})
    for (ClassId C : Graph.overwritten(Kind))
      Result.emplace_back(C, Kind);
  return Result;
}

} // namespace fjcheck
