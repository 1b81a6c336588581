//===- CallGraph.h - Who may call whom, and what a call may do --*- C++ -*-===//

#ifndef FJCHECK_INFER_PROGRAM_CALLGRAPH_H
#define FJCHECK_INFER_PROGRAM_CALLGRAPH_H

#include "Infer/Program/Uses.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/SparseBitVector.h"

namespace fjcheck {

/// What a function and all that it calls may do to objects that existed before.
struct Effects {
  llvm::SparseBitVector<> Fields;
  bool WritesInts = false, WritesPointers = false, WritesBytes = false;
  /// It builds an object in used storage; over an object of another class.
  bool Places = false, Replaces = false;
  /// It runs code that may be anyone's; code that is a library's.
  bool CallsUnseen = false, CallsLibrary = false;
  /// It only moves an object on to another stage.
  bool Restages = false;
  bool Throws = false;
  bool HasOpaque = false;

  void add(const Effects &Other);
  /// Whether two calls in a row give the same result.
  bool isRepeatable() const { return writesNothing() && !HasOpaque; }
  bool writesNothing() const {
    return Fields.empty() && !WritesInts && !WritesPointers && !WritesBytes &&
           !Places && !Restages && !CallsUnseen && !CallsLibrary;
  }
};

/// The nodes are the functions, the selectors and, for calls through a pointer,
/// the numbers of arguments; so a call is one edge however many targets it has.
class CallGraph {
public:
  using Node = unsigned;

  /// What code that we do not see may stand in for.
  struct Gaps {
    llvm::function_ref<bool(SelectorId)> MayOverride;
    bool MayBePointedTo, MayReplaceWeak;
  };
  CallGraph(const Program &P, const Uses &U, const Hierarchy &H, Gaps Unseen);

  static Node node(FunctionId F) { return F.Index; }
  Node node(SelectorId S) const { return NumFunctions + S.Index; }
  Node node(const Instr &Call) const;

  /// The functions that the call \p N may go to.
  llvm::SmallVector<FunctionId, 4> targets(Node N) const;
  /// The functions that may call \p F.
  std::vector<FunctionId> callers(FunctionId F) const;
  const Effects &effects(Node N) const {
    return ComponentEffects[Component[N]];
  }
  /// Callees come before their callers, and a cycle shares one number.
  unsigned component(Node N) const { return Component[N]; }
  bool inOneCycle(FunctionId A, FunctionId B) const {
    return component(node(A)) == component(node(B));
  }
  bool isRecursive(FunctionId F) const {
    return llvm::any_of(Callees[node(F)], [&](Node N) {
      return component(N) == component(node(F));
    });
  }
  /// Refines the order of components: most callees come first in a cycle too.
  unsigned rank(FunctionId F) const { return Ranks[node(F)]; }
  /// The nodes from which a call of one of \p Goals may follow.
  llvm::BitVector reaching(llvm::ArrayRef<FunctionId> Goals) const;
  /// Adds the nodes that a call of \p From may lead to.
  void markReachable(Node From, llvm::BitVector &Reached) const;

private:
  static constexpr unsigned MaxArity = 32;
  Node arityNode(size_t Arity) const {
    return Callees.size() - 1 - std::min<size_t>(Arity, MaxArity);
  }
  /// Gives the nodes by rank.
  llvm::SmallVector<Node> findComponents();

  unsigned NumFunctions;
  std::vector<std::vector<Node>> Callees, Callers;
  std::vector<unsigned> Component, Ranks;
  std::vector<Effects> ComponentEffects;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_PROGRAM_CALLGRAPH_H
