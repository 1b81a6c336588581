//===- Facts.h - What holds at all times, in stages -------------*- C++ -*-===//

#ifndef FJCHECK_INFER_TYPINGS_FACTS_H
#define FJCHECK_INFER_TYPINGS_FACTS_H

#include "Infer/Program/World.h"
#include "Infer/Typings/Flows.h"
#include "Infer/Typings/Tags.h"

namespace fjcheck {

/// Each stage is typed with the earlier ones: the hierarchy and the call graph,
/// the half-built objects, the tags, and then the flows.
struct Facts {
  Facts(const Program &P, Hierarchy &H, const Uses &U,
        const InferOptions &Options, bool Closed);

  World W;
  Tags OfTags;
  Flows OfFlows;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_TYPINGS_FACTS_H
