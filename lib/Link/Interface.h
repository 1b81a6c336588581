//===- Interface.h - The names that code provides and needs -----*- C++ -*-===//

#ifndef FJCHECK_LINK_INTERFACE_H
#define FJCHECK_LINK_INTERFACE_H

#include "Core/Program.h"
#include "Link/Link.h"

namespace fjcheck {

/// The external symbols of a unit or an object file.
struct Interface {
  std::vector<std::string> Strong, Weak, Needed;
  bool HasMain = false;
  /// It runs code of the user's before or after `main`, even if nothing refers
  /// to it.
  bool RunsAtStart = false;
};

/// A weak definition is also needed, since another may override it. Inline
/// definitions are left out.
Interface interfaceOf(const Program &Unit);

/// The user's functions that \p P calls or puts in a class, but does not
/// define.
std::vector<FunctionId> undefinedFunctions(const Program &P);

/// `'a', 'b', 'c' and 5 more`.
std::string quoteSome(llvm::ArrayRef<std::string> Names);

} // namespace fjcheck

#endif // FJCHECK_LINK_INTERFACE_H
