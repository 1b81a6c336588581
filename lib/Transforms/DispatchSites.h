//===- DispatchSites.h - Where a dispatch has no case -----------*- C++ -*-===//

#ifndef FJCHECK_TRANSFORMS_DISPATCHSITES_H
#define FJCHECK_TRANSFORMS_DISPATCHSITES_H

#include "Core/Program.h"

namespace fjcheck {

/// Puts a Fault before each abort that a choice among cases may fall into, and
/// before each call through a table slot that may be empty. Its operands are
/// the objects that the function is given. The engine keeps the Faults that
/// class tests alone lead to.
void addDispatchSites(Program &P);

} // namespace fjcheck

#endif // FJCHECK_TRANSFORMS_DISPATCHSITES_H
