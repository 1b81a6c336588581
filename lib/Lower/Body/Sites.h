//===- Sites.h - Listing the casts ------------------------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_BODY_SITES_H
#define FJCHECK_LOWER_BODY_SITES_H

#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

/// Adds a site for \p E, unless it is absent or is a library's own affair.
SiteId addSite(Emitter &Out, Site::Kind What, QualType From, QualType To,
               const Expr *E);

/// Lists a cast to or from a modelled class, whose objects have no class of
/// their own to be judged by.
void addUndecidedSite(Emitter &Out, QualType From, QualType To,
                      const Expr *Spelling, const char *Reason);

/// Lists \p E, which takes \p Pointer, the address of a \p From, for that of a
/// \p To, though \p From is neither its base nor void. Returns the result if
/// the cast is judged like one by way of `void *`.
RegId listReinterpretation(Emitter &Out, RegId Pointer, QualType From,
                           QualType To, const Expr *E);

/// Lists \p E, which makes a pointer of an integer.
void listIntegerCast(Emitter &Out, const clang::CastExpr *E, RegId Integer);

/// Whether the pointer \p E only serves to step to what lies before it.
bool isSteppedBackFrom(Emitter &Out, const Expr *E);

/// \p T as a report shows it.
std::string spellingOf(const Unit &U, QualType T);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_SITES_H
