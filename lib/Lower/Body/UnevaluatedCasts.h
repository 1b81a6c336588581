//===- UnevaluatedCasts.h - The casts that no lowered body holds -*- C++
//-*-===//

#ifndef FJCHECK_LOWER_BODY_UNEVALUATEDCASTS_H
#define FJCHECK_LOWER_BODY_UNEVALUATEDCASTS_H

#include "Lower/Decls/Unit.h"

namespace fjcheck::lowering {

/// Gives a site to each of the user's casts that has none yet.
void listUnevaluatedCasts(Unit &U);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_UNEVALUATEDCASTS_H
