//===- TestFirst.h - The fix for a test after its cast ----------*- C++ -*-===//
//-*-===//

#ifndef FJCHECK_REPORT_TESTFIRST_H
#define FJCHECK_REPORT_TESTFIRST_H

#include "Checks/Results.h"
#include "Support/Files.h"

namespace fjcheck {

/// If \p F is about `T *x = CAST; if (x->TEST) ...`, gives it the fix that
/// tests first and casts only then.
void offerTestFirst(Finding &F, Sources &Files);

} // namespace fjcheck

#endif // FJCHECK_REPORT_TESTFIRST_H
