//===- Oracle.h - What a typing says of a run -------------------*- C++ -*-===//
//
// The meaning of a typing, written without the rules. Where it cannot evaluate
// a claim it takes it to hold, so whatever it calls false is false.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_TEST_UNIT_VERIFY_ORACLE_H
#define FJCHECK_TEST_UNIT_VERIFY_ORACLE_H

#include "Infer/Rules/Context.h"
#include "Interpreter.h"

namespace fjcheck::concrete {

/// How \p Run shows the typings to be false; empty if it does not.
std::string refutation(typing::Universe &All, const Trace &Run);

} // namespace fjcheck::concrete

#endif // FJCHECK_TEST_UNIT_VERIFY_ORACLE_H
