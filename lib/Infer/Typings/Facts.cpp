//===- Facts.cpp - What holds at all times, in stages ---------------------===//

#include "Infer/Typings/Facts.h"
#include "Infer/Typings/Survey.h"

using namespace llvm;

namespace fjcheck {

Facts::Facts(const Program &P, Hierarchy &H, const Uses &U,
             const InferOptions &Options, bool Closed)
    : W(P, H, U, Options, Closed), OfTags(W), OfFlows(W) {
  if (!Options.OnlyFaults)
    surveyHalfBuilt(W);
  W.Tags = &OfTags;
}

} // namespace fjcheck
