//===- Survey.h - Finds the objects seen under construction -----*- C++ -*-===//

#ifndef FJCHECK_INFER_TYPINGS_SURVEY_H
#define FJCHECK_INFER_TYPINGS_SURVEY_H

#include "Infer/Program/World.h"

namespace fjcheck {

/// Fills in W.HalfBuilt, by typing each constructor and destructor in a
/// hierarchy. It uses no tags and no flows, since those rest on it.
void surveyHalfBuilt(World &W);

} // namespace fjcheck

#endif // FJCHECK_INFER_TYPINGS_SURVEY_H
