// A crash of the analysis does not fail the build. This file is both the input
// and a library that makes one of the functions that we call crash.
// A sanitizer would take the crash for a fault of ours.
// UNSUPPORTED: sanitizers
// RUN: %clangxx -DFAULT -shared -fPIC %s -o %t.so
// RUN: %clangxx -c %s -o %t.plain.o
// RUN: env LD_PRELOAD=%t.so %clangxx -Werror -fplugin=%plugin -c %s -o %t.o 2>&1 | FileCheck %s
// RUN: cmp %t.plain.o %t.o
// RUN: %clangxx -DFAULT -DOVERFLOW -shared -fPIC %s -o %t.deep.so
// RUN: env LD_PRELOAD=%t.deep.so %clangxx -fplugin=%plugin -c %s -o %t.o 2>&1 | FileCheck %s
// RUN: cmp %t.plain.o %t.o
// CHECK: note: the analysis of '{{.*}}crash.cpp' crashed and is left out

// RUN: env LD_PRELOAD=%t.so %clangxx -fplugin=%plugin -fplugin-arg-fjcheck-report=- -fsyntax-only %s | grep '"message": ".* crashed"'

// RUN: env LD_PRELOAD=%t.so fjcheck %s -- 2> %t.log || test $? = 2
// RUN: FileCheck %s --check-prefix=RUNNER < %t.log
// RUNNER: while analysing 'narrow'
// RUNNER: error: '{{.*}}crash.cpp': the analysis crashed

#ifdef FAULT

// Lexer::MeasureTokenLength, which fjcheck calls for the literal below.
void measure() asm("_ZN5clang5Lexer18MeasureTokenLengthENS_14SourceLocationERKNS_13SourceManagerERKNS_11LangOptionsE");
#ifdef OVERFLOW
void measure() { measure(); }
#else
void measure() { __builtin_trap(); }
#endif
#else
int narrow(int n) {
  if (n > 10)
    return 1;
  return n;
}
#endif
