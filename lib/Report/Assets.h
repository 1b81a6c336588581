//===- Assets.h - Files that the build embeds -------------------*- C++ -*-===//

#ifndef FJCHECK_REPORT_ASSETS_H
#define FJCHECK_REPORT_ASSETS_H

#include "llvm/ADT/StringRef.h"

namespace fjcheck {

/// The text of the file \p Name in lib/Report/Page or docs/checks.
llvm::StringRef asset(llvm::StringRef Name);

} // namespace fjcheck

#endif // FJCHECK_REPORT_ASSETS_H
