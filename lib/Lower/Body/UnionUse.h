//===- UnionUse.h - What code does with a union's member --------*- C++ -*-===//

#ifndef FJCHECK_LOWER_BODY_UNIONUSE_H
#define FJCHECK_LOWER_BODY_UNIONUSE_H

#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

struct UnionUse {
  enum Kind : uint8_t {
    None,      ///< Its bytes may be read, or nothing is done with it.
    Read,      ///< It must be the active member.
    Write,     ///< It becomes the active member.
    Construct, ///< The same, once By has been evaluated.
    Bind,      ///< A reference to it may serve for any of those.
    Lend,      ///< A pointer to it may.
  };
  Kind Is;
  const Expr *By = nullptr;

  bool activates() const { return Is == Write || Is == Construct; }
};

/// How \p E, a glvalue in the function that is being emitted, is used.
UnionUse useOf(Emitter &Out, const Expr *E, bool FollowsCalls = true);

/// Whether the reference or pointer that \p Result gives may be used again.
bool isKept(Emitter &Out, const Expr *Result);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_UNIONUSE_H
