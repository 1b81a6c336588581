//===- Check.h - Type checking in FJ•μ --------------------------*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_GUARDED_CHECK_H
#define FJCHECK_CALCULUS_GUARDED_CHECK_H

#include "Calculus/ClassTable.h"
#include "Calculus/Fuel.h"

namespace fjcheck::fj {

/// Decides Env ⊢ E : Goal, whose types pass Delays::isWellFormed. With
/// \p Intersections, a class may have several class types at once.
///
/// No complete algorithm is known. No means that two finite searches failed:
/// inference, and a search among the types made from parts of the goal.
Decision checkGuarded(Context &Ctx, const Environment &Env, TermRef E,
                      TypeRef Goal, bool Intersections, uint64_t Steps);

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_GUARDED_CHECK_H
