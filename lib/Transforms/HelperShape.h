//===- HelperShape.h - What makes a function a cast helper ------*- C++ -*-===//

#ifndef FJCHECK_TRANSFORMS_HELPERSHAPE_H
#define FJCHECK_TRANSFORMS_HELPERSHAPE_H

#include "Core/Program.h"
#include <optional>

namespace fjcheck {

/// Whether \p F is a small instance of a template that casts what it is given
/// and hands that back: as its result, in a smart pointer, or in the object
/// that it constructs. All its casts then have one target.
bool isCastHelper(const Program &P, const Function &F);

/// A helper that has no way to refuse an object, unless by giving null.
struct PlainHelper {
  /// The one that it casts.
  unsigned Parameter = 0;
  /// That parameter is a reference to the pointer, or to a smart pointer.
  bool IsByAddress = false;
  SiteId Cast;
  /// It may give null instead, as `dyn_cast` does.
  bool GivesNull = false;
  bool Asserts = false;
};
std::optional<PlainHelper> asPlainHelper(const Program &P, const Function &F);

/// Whether \p I is a downcast of \p F that has a site.
inline bool isListedCast(const Function &F, const Instr &I) {
  return I.Op == Opcode::Cast && I.site() &&
         F.Sites[I.Ref].What == Site::Kind::Downcast;
}

} // namespace fjcheck

#endif // FJCHECK_TRANSFORMS_HELPERSHAPE_H
