//===- Commands.h - The commands of fjc -------------------------*- C++ -*-===//

#ifndef FJCHECK_TOOLS_FJC_COMMANDS_H
#define FJCHECK_TOOLS_FJC_COMMANDS_H

#include "Calculus/Fuel.h"
#include "Input.h"

namespace fjc {

enum class Status : uint8_t { Yes = 0, No = 1, BadInput = 2, Undecided = 3 };

/// Prints `yes`, or `no` or `undecided` with the reason.
Status announce(const fjcheck::fj::Decision &D);

// Reduce.cpp
Status run(Input &In);
Status approx(Input &In);

// Systems.cpp: each checks the goal if there is one, and otherwise infers.
Status typeByIntersections(Input &In);
Status typeSimply(Input &In);
Status typeNominally(Input &In);
Status typeGuardedly(Input &In);

// Engine.cpp
Status typeByEngine(Input &In);
Status typeExtended(const Source &File);

// Types.cpp
Status subtype(llvm::StringRef Sub, llvm::StringRef Super);
Status lambda(llvm::StringRef Term);

} // namespace fjc

#endif // FJCHECK_TOOLS_FJC_COMMANDS_H
