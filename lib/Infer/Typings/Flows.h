//===- Flows.h - The classes that reach a node ----------------*- C++ -*-===//
//
// These facts hold at all times and in all calls. They are found on demand, by
// typing just the functions that store, pass or return the value in question.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_TYPINGS_FLOWS_H
#define FJCHECK_INFER_TYPINGS_FLOWS_H

#include "Infer/Domain/History.h"
#include "Infer/Domain/State.h"
#include "Infer/Program/Judgement.h"
#include "llvm/ADT/DenseSet.h"
#include <map>

namespace fjcheck {

class Typer;
class World;

/// Somewhere that pointers are kept.
struct FlowNode {
  enum Kind : uint8_t { Field, Parameter, Result, Elements };
  Kind Is;
  /// Of the field or the function.
  uint32_t Index;
  unsigned Position = 0;
  friend auto operator<=>(FlowNode, FlowNode) = default;
};

/// Objects of Classes come either from another node, or from the spot.
struct Inflow {
  ClassSet Classes;
  std::optional<FlowNode> From;
  /// Where they are created, if we saw that.
  Location Creation;
  /// Where they enter the node.
  Location Loc;
};

class Flows {
public:
  explicit Flows(World &W) : W(W) {}

  /// Where an object of a typing may have come from.
  std::vector<Inflow> sources(const Typer &T, const ClassType &Type,
                              ClassId View);

  struct Found {
    /// The search was cut short.
    bool GaveUp = false;
    /// If an object was seen created: its class, and its way from there.
    ClassId Class;
    std::vector<Step> Path;
    /// The first node on the way, and where the object enters it.
    std::optional<FlowNode> First;
    Location Entry;
  };
  /// Looks for a way that one of \p Sought gets to \p Start. With \p Created,
  /// it must begin at a creation site.
  std::optional<Found> search(llvm::ArrayRef<Inflow> Start, ClassSet Sought,
                              bool Created = false);
  /// The store, call or return at which \p Way begins.
  Step spoiler(const Found &Way) const;

private:
  /// The pointers that one function's own instructions hand on.
  struct Outflows {
    /// By instruction and operand; the result is that of no instruction.
    llvm::DenseMap<std::pair<const Instr *, unsigned>, std::vector<Inflow>> Of;
    bool GaveUp = false;
  };
  const Outflows &outflows(FunctionId F);
  void addOutflows(std::vector<Inflow> &To, Place From, unsigned Operand);
  const std::vector<Inflow> &inflows(FlowNode Of);
  std::vector<Inflow> storesTo(FieldId F);
  std::vector<Inflow> elementsOf(FieldId F);
  std::vector<Inflow> argumentsOf(FunctionId F, unsigned Position);
  bool isOutOfSight(FieldId F);
  bool isSetByCallers(FieldId F);
  std::string describe(FlowNode Of) const;

  World &W;
  std::map<FunctionId, Outflows> ByFunction;
  std::map<FlowNode, std::vector<Inflow>> ByNode;
  std::map<std::pair<FlowNode, const void *>, bool> Clean;
  /// The classes that unseen callees, and unseen callers, can get at.
  std::optional<llvm::DenseSet<ClassId>> HandedOut, Arguments;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_TYPINGS_FLOWS_H
