//===- Overlays.h - Union members that share bytes --------------*- C++ -*-===//
//
// Core gives each member of a union cells of its own. That is sound while a
// member is only read by name, since what is read is opaque. A pointer to one,
// a view, goes to code that knows of no union.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_LOWER_BODY_OVERLAYS_H
#define FJCHECK_LOWER_BODY_OVERLAYS_H

#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

inline constexpr const char *InUnion = "union member";

/// The union whose other members may lie over a member of \p Object.
const CXXRecordDecl *unionAround(Unit &U, const LValue &Object);

/// The pointer that other code gets for \p Part, which lies at \p Address in a
/// union.
RegId viewOf(Emitter &Out, const LValue &Part, RegId Address);

/// Notes a store to \p Part of a union, which a view of another part may see.
void noteOverlaidStore(Emitter &Out, const LValue &Part);

/// Makes \p Fields such that any store may change them, in any object.
void distrustFields(Unit &U, const llvm::Twine &Key, const CXXRecordDecl *Owner,
                    std::function<std::vector<FieldId>()> Fields);
/// The same, for all that lies in \p Union.
void distrustMembers(Unit &U, const CXXRecordDecl *Union);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_OVERLAYS_H
