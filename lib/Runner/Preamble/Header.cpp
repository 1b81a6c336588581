//===- Header.cpp - One step of a preamble --------------------------------===//

#include "Runner/Preamble/Header.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace fjcheck {

bool isStandardHeader(StringRef Name, StringRef Path) {
  static constexpr StringLiteral OfC[] = {
      "alloca",   "assert",    "ctype",    "dirent",   "dlfcn",    "errno",
      "fcntl",    "fenv",      "float",    "inttypes", "limits",   "locale",
      "malloc",   "math",      "memory",   "pthread",  "sched",    "semaphore",
      "setjmp",   "signal",    "stdarg",   "stdbool",  "stddef",   "stdint",
      "stdio",    "stdlib",    "string",   "strings",  "sys/mman", "sys/stat",
      "sys/time", "sys/types", "sys/wait", "time",     "unistd",   "wchar",
      "wctype"};
  if (Name == "bits/stdc++.h")
    return true;
  if (Name.consume_back(".h"))
    return is_contained(OfC, Name);
  return Path.contains("/c++/") && Name.find_first_of("/.") == StringRef::npos;
}

} // namespace fjcheck
