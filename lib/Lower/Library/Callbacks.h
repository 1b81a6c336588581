//===- Callbacks.h - The calls that a library is sure to make ---*- C++ -*-===//

#ifndef FJCHECK_LOWER_LIBRARY_CALLBACKS_H
#define FJCHECK_LOWER_LIBRARY_CALLBACKS_H

#include "Lower/Body/CallInfo.h"
#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

void callWithCookie(Emitter &Out, const CallInfo &Call);
/// \p Call, less the cookie if it only starts a thread on that.
CallInfo withoutCookie(Emitter &Out, const CallInfo &Call);
void noteNewHandler(Emitter &Out, const CallInfo &Call);
void callThreadBody(Emitter &Out, const CallInfo &Call);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_LIBRARY_CALLBACKS_H
