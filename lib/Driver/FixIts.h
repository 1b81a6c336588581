//===- FixIts.h - Fix-its that leave code that compiles ---------*- C++ -*-===//

#ifndef FJCHECK_DRIVER_FIXITS_H
#define FJCHECK_DRIVER_FIXITS_H

#include "Checks/Results.h"
#include "Support/Files.h"
#include "clang/Tooling/Core/Replacement.h"

namespace clang {
class Preprocessor;
} // namespace clang

namespace fjcheck {

/// Both are by the path of the file.
using Edits = std::map<std::string, clang::tooling::Replacements>;
using EditedTexts = std::map<std::string, std::string>;

/// In `T *x = static_cast<T *>(p)`, makes a fix of the second `T` replace the
/// first too.
void widenToDeclaration(Note &Fix, Sources &Files);

/// None if there is no fix, or its file has changed.
std::optional<clang::tooling::Replacement> replacementFor(const Note &Fix,
                                                          Sources &Files);

llvm::Expected<EditedTexts> editedTexts(const Edits &All);

/// For a host that applies fix-its untried: drops those after which the unit
/// that \p PP has read would not compile.
void dropBreakingFixes(llvm::MutableArrayRef<Finding> Findings,
                       const clang::Preprocessor &PP);

} // namespace fjcheck

#endif // FJCHECK_DRIVER_FIXITS_H
