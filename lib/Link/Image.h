//===- Image.h - What a linked file's symbols say of its link ---*- C++ -*-===//

#ifndef FJCHECK_LINK_IMAGE_H
#define FJCHECK_LINK_IMAGE_H

#include "Link/InputFile.h"
#include "Link/Linker.h"

namespace fjcheck {

/// Compares the symbols of an executable or a shared library with its units.
/// Adds to \p Plan the renamings and overridings that they show, and returns
/// the names of the source files and functions that have no unit.
llvm::Expected<std::vector<std::string>> surveyImage(const Module &Image,
                                                     LinkPlan &Plan);

} // namespace fjcheck

#endif // FJCHECK_LINK_IMAGE_H
