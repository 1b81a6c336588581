//===- Link.cpp - From units to programs ----------------------------------===//

#include "Link/Link.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck {

bool ForeignCode::mayName(StringRef Symbol) const {
  return Words.contains(Symbol) ||
         (IsIncomplete && !Symbol.starts_with("_Z") &&
          all_of(Symbol, [](char C) { return isAlnum(C) || C == '_'; }));
}

std::string LinkOptions::wrapped(StringRef Symbol) const {
  if (is_contained(Wrapped, Symbol))
    return ("__wrap_" + Symbol).str();
  StringRef Real = Symbol;
  bool IsReal = Real.consume_front("__real_") && is_contained(Wrapped, Real);
  return (IsReal ? Real : Symbol).str();
}

StringRef LinkOptions::aliased(StringRef Symbol) const {
  // A chain is no longer than the list, and a cycle ends anywhere.
  for (size_t Turns = Aliases.size(); Turns; --Turns) {
    auto It =
        find_if(Aliases, [&](const auto &A) { return A.first == Symbol; });
    if (It != Aliases.end())
      Symbol = It->second;
  }
  return Symbol;
}

} // namespace fjcheck
