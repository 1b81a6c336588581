//===- TaggedUnions.h - The active member of a union ------------*- C++ -*-===//
//
// A class with a union and a tag gets one more field, for the marker of the
// member that was stored last. It lies beside the tag, so that the class's
// typing can tie the two together.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_LOWER_BODY_TAGGEDUNIONS_H
#define FJCHECK_LOWER_BODY_TAGGEDUNIONS_H

#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

/// Whether \p Member of a union is only there to stand for no value.
bool isPlaceholder(const FieldDecl *Member);

/// Whether \p Holder is a union of several alternatives, with a tag beside it.
bool isTaggedUnion(const FieldDecl *Holder);
const AlternativeSet &alternativesOfUnion(Unit &U, const FieldDecl *Holder);

/// Follows what the code around \p E, a tagged union of \p Object, does with
/// it.
/// \p Object must be at an address.
void useTaggedUnion(Emitter &Out, const clang::MemberExpr *E,
                    const LValue &Object);
/// \p E has been evaluated, which may have constructed a member.
void noteConstruction(Emitter &Out, const Expr *E);

/// \p Object starts its life, with no member in the unions that \p Constructor
/// does not initialise.
void noteUnset(Emitter &Out, const LValue &Object,
               const clang::CXXConstructorDecl *Constructor = nullptr);
/// The body of \p Constructor has run, and may have left such a union as it
/// was.
void noteStillUnset(Emitter &Out, const LValue &Object,
                    const clang::CXXConstructorDecl *Constructor);
/// \p Init has initialised \p Member of \p Object. With no \p Init, it was
/// given its default.
void noteInitialized(Emitter &Out, const LValue &Object,
                     const FieldDecl *Member, const Expr *Init);
/// \p Active, a member of \p Holder in \p Object, has been set by \p Init, or
/// else zeroed.
void noteActive(Emitter &Out, const LValue &Object, const FieldDecl *Holder,
                const FieldDecl *Active, const Expr *Init = nullptr);
/// The union \p Holder is copied along with the rest of \p From.
void copyActive(Emitter &Out, const LValue &Dest, const LValue &From,
                const FieldDecl *Holder);
/// A pointer to the member \p Holder, or to a part of it, may write it unseen.
void loseActive(Unit &U, const FieldDecl *Holder);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_TAGGEDUNIONS_H
