// A library's helper is listed at the user's calls, even on its own classes. Its
// other casts are its own affair.
// RUN: %verdicts %s --whole-program
// RUN: %clangxx -fsyntax-only -fplugin=%plugin %s 2>&1 | FileCheck %s
#include "Inputs/library.h"

int main() {
  Text text;
  Image image;
  narrow<Text>(&text); // safe
  // CHECK: :[[@LINE+2]]:3: warning: 'Image' object is cast to 'Text'
  // CHECK: library.h:9:{{.*}} note: the helper's cast is here
  narrow<Text>(&image); // unsafe
  Holder<Text>{&text}.get();
}
