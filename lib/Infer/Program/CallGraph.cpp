//===- CallGraph.cpp - Who may call whom, and what a call may do ----------===//

#include "Infer/Program/CallGraph.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/ADT/SCCIterator.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace llvm;

namespace fjcheck {

namespace {
/// The call graph as scc_iterator wants it, under one root that calls all.
struct Vertex {
  std::vector<const Vertex *> Next;
};
} // namespace

} // namespace fjcheck

template <> struct llvm::GraphTraits<const fjcheck::Vertex *> {
  using NodeRef = const fjcheck::Vertex *;
  using ChildIteratorType = std::vector<NodeRef>::const_iterator;
  static NodeRef getEntryNode(NodeRef V) { return V; }
  // NOLINTBEGIN(readability-identifier-naming): GraphTraits fixes the names.
  static ChildIteratorType child_begin(NodeRef V) { return V->Next.begin(); }
  static ChildIteratorType child_end(NodeRef V) { return V->Next.end(); }
  // NOLINTEND(readability-identifier-naming)
};

namespace fjcheck {

void Effects::add(const Effects &Other) {
  Fields |= Other.Fields;
  WritesInts |= Other.WritesInts;
  WritesPointers |= Other.WritesPointers;
  WritesBytes |= Other.WritesBytes;
  Places |= Other.Places;
  Replaces |= Other.Replaces;
  CallsUnseen |= Other.CallsUnseen;
  CallsLibrary |= Other.CallsLibrary;
  Throws |= Other.Throws;
  HasOpaque |= Other.HasOpaque;
}

static Effects ownEffects(const Function &F, const FunctionUses &Own,
                          bool IsReplaceable) {
  Effects E;
  for (FieldId Field : Own.Writes)
    E.Fields.set(Field.Index);
  E.WritesInts = Own.WritesInts;
  E.WritesPointers = Own.WritesPointers;
  E.WritesBytes = Own.WritesBytes;
  E.Places = Own.Places;
  E.Replaces = Own.Replaces;
  bool IsUnseen = (!F.hasBody() && !F.Pure) || IsReplaceable;
  E.CallsUnseen = Own.CallsUnseen || (IsUnseen && !F.InSystemHeader);
  E.CallsLibrary = Own.CallsLibrary || (IsUnseen && F.InSystemHeader);
  E.Throws = (Own.Throws || IsUnseen) && !F.NoThrow;
  E.HasOpaque = Own.HasOpaque;
  return E;
}

CallGraph::CallGraph(const Program &P, const Uses &U, const Hierarchy &H,
                     Gaps Unseen)
    : NumFunctions(P.Functions.size()),
      Callees(NumFunctions + P.Selectors.size() + MaxArity + 1),
      Callers(Callees.size()) {
  for (FunctionId F : P.Functions.ids()) {
    for (const Instr *Call : U[F].Calls)
      Callees[node(F)].push_back(node(*Call));
    if (U[F].AddressTaken)
      Callees[arityNode(P[F].Params.size())].push_back(node(F));
  }
  for (SelectorId S : P.Selectors.ids())
    for (FunctionId F : H.implementations(S))
      Callees[node(S)].push_back(node(F));
  for (auto [From, To] : enumerate(Callees)) {
    sort(To);
    To.erase(llvm::unique(To), To.end());
    for (Node N : To)
      Callers[N].push_back(From);
  }
  SmallVector<Node> BottomUp = findComponents();

  for (Node N : BottomUp) {
    Effects &E = ComponentEffects[Component[N]];
    if (N < NumFunctions) {
      const Function &F = P[FunctionId(N)];
      E.add(ownEffects(F, U[FunctionId(N)],
                       F.Link == Linkage::Weak && Unseen.MayReplaceWeak));
    } else if (N >= arityNode(MaxArity)) {
      // Any pointer may be one that a library gave.
      E.add({.CallsUnseen = Unseen.MayBePointedTo || Callees[N].empty(),
             .CallsLibrary = true,
             .Throws = true});
    } else if (SelectorId S(N - NumFunctions);
               P[S].Owner && P[S].InSystemHeader && P[P[S].Owner].Loc) {
      E.add({.CallsLibrary = true, .Throws = true});
    } else if (Unseen.MayOverride(S)) {
      E.add({.CallsUnseen = true, .Throws = true});
    }
    for (Node Callee : Callees[N])
      if (Component[Callee] != Component[N])
        E.add(effects(Callee));
  }
}

SmallVector<CallGraph::Node> CallGraph::findComponents() {
  std::vector<Vertex> Vertices(Callees.size() + 1);
  for (auto [From, To] : enumerate(Callees)) {
    Vertices.back().Next.push_back(&Vertices[From]);
    for (Node N : To)
      Vertices[From].Next.push_back(&Vertices[N]);
  }
  Component.resize(Vertices.size());
  const Vertex *Root = &Vertices.back();
  unsigned Count = 0;
  for (auto It = scc_begin(Root); !It.isAtEnd(); ++It, ++Count)
    for (const Vertex *V : *It)
      Component[V - Vertices.data()] = Count;
  ComponentEffects.resize(Count);

  Ranks.resize(Vertices.size());
  unsigned Finished = 0;
  for (const Vertex *V : post_order(Root))
    Ranks[V - Vertices.data()] = Finished++;
  auto Order = to_vector(seq<Node>(0, Callees.size()));
  sort(Order, [&](Node A, Node B) {
    return std::pair(Component[A], Ranks[A]) <
           std::pair(Component[B], Ranks[B]);
  });
  for (auto [Rank, N] : enumerate(Order))
    Ranks[N] = Rank;
  return Order;
}

CallGraph::Node CallGraph::node(const Instr &Call) const {
  if (Call.Op == Opcode::Call)
    return node(Call.function());
  return Call.Op == Opcode::Send ? node(Call.selector())
                                 : arityNode(Call.Args.size() - 1);
}

SmallVector<FunctionId, 4> CallGraph::targets(Node N) const {
  if (N < NumFunctions)
    return {FunctionId(N)};
  return map_to_vector<4>(Callees[N], [](Node F) { return FunctionId(F); });
}

std::vector<FunctionId> CallGraph::callers(FunctionId F) const {
  std::vector<FunctionId> Result;
  for (Node N : Callers[node(F)]) {
    if (N < NumFunctions)
      Result.emplace_back(N);
    else
      for (Node Caller : Callers[N])
        Result.emplace_back(Caller);
  }
  sort(Result);
  Result.erase(llvm::unique(Result), Result.end());
  return Result;
}

static void flood(ArrayRef<std::vector<CallGraph::Node>> Edges,
                  CallGraph::Node From, BitVector &Reached) {
  Reached.resize(Edges.size());
  for (SmallVector<CallGraph::Node> Work{From}; !Work.empty();) {
    CallGraph::Node N = Work.pop_back_val();
    if (Reached.test(N))
      continue;
    Reached.set(N);
    append_range(Work, Edges[N]);
  }
}

BitVector CallGraph::reaching(ArrayRef<FunctionId> Goals) const {
  BitVector Result(Callers.size());
  for (FunctionId Goal : Goals)
    flood(Callers, node(Goal), Result);
  return Result;
}

void CallGraph::markReachable(Node From, BitVector &Reached) const {
  flood(Callees, From, Reached);
}

} // namespace fjcheck
