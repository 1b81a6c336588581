//===- Debug.cpp - Traces for those who work on fjcheck -------------------===//

#include "Support/Debug.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Process.h"

using namespace llvm;

namespace fjcheck {

void enableTraces() {
#ifndef NDEBUG
  std::optional<std::string> List = sys::Process::GetEnv("FJCHECK_DEBUG");
  if (!List)
    return;
  std::vector<std::string> Names;
  for (StringRef Name : split(*List, ','))
    Names.push_back(("fjcheck-" + Name).str());
  std::vector<const char *> Types;
  Types.reserve(Names.size());
  for (const std::string &Name : Names)
    Types.push_back(Name.c_str());
  DebugFlag = true;
  setCurrentDebugTypes(Types.data(), Types.size());
#endif
}

} // namespace fjcheck
