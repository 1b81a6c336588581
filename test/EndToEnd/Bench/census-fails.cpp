// The census fails when a cast, or one call of a helper, is taken out of the report.
// RUN: fjcheck --report=%t.json %s --
// DEFINE: %{census} = %python %root/tools/bench/census.py --build %build %s --report
// RUN: %{census} %t.json | FileCheck %s --check-prefix=WHOLE
// WHOLE: 2 casts, 0 not listed; the report has 0 more

struct B {};
struct D : B {};

// RUN: sed 's/"line": %(line+3),/"line": 1,/' %t.json > %t.plain.json
// RUN: not %{census} %t.plain.json | FileCheck %s --check-prefix=PLAIN
// PLAIN: census-fails.cpp:[[@LINE+1]]:25: not listed: 'B' to 'D' (base to derived)
D *plain(B *b) { return static_cast<D *>(b); }

// CALL: census-fails.cpp:[[@LINE+1]]:41: not listed: 'B' to 'D' (base to derived)
template <class T> T *as(B *b) { return static_cast<T *>(b); }
D *first(B *b) { return as<D>(b); }
// RUN: sed 's/"line": %(line+2),/"line": 1,/' %t.json > %t.call.json
// RUN: not %{census} %t.call.json | FileCheck %s --check-prefix=CALL
D *second(B *b) { return as<D>(b); }
