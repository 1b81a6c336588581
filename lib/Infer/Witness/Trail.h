//===- Trail.h - The way that a class takes to a cast -----------*- C++ -*-===//
//
// The typings say which classes get to each field and parameter, but not from
// where. That is found by typing the functions on the way once more.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_WITNESS_TRAIL_H
#define FJCHECK_INFER_WITNESS_TRAIL_H

#include "Infer/Program/Judgement.h"
#include "Infer/Typings/Facts.h"

namespace fjcheck {

struct Trail {
  /// The class that is created at its start, unless it starts out of sight.
  ClassId Class;
  /// It is built in storage that the program manages itself.
  bool IsPlaced = false;
  /// From the start on.
  std::vector<Step> Path;
};

class Trails {
public:
  explicit Trails(Facts &Known);
  ~Trails();

  /// A shortest way by which one of \p Sought, or else any pointer of unknown
  /// class, gets to the operand of \p Cast. With \p FromCreation, it must start
  /// where the object is created.
  std::optional<Trail> find(Place Cast, ClassSet Sought, bool FromCreation);

  /// The classes that \p Call passes to \p Callee for \p Parameter.
  ClassSet passed(Place Call, FunctionId Callee, RegId Parameter);

private:
  class Search;
  struct Traffic;
  const Traffic &trafficIn(FunctionId F);

  Facts &Known;
  llvm::DenseMap<FunctionId, std::unique_ptr<Traffic>> ByFunction;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_TRAIL_H
