//===- Image.h - What a linked file's symbols say of its link ---*- C++ -*-===//

#ifndef FJCHECK_LINK_OBJECT_IMAGE_H
#define FJCHECK_LINK_OBJECT_IMAGE_H

#include "Link/Linker.h"
#include "Link/Object/InputFile.h"

namespace fjcheck {

/// Compares the symbols of a linked file with its units. Adds to \p Plan the
/// renamings and overridings that they show, and returns the names of the code
/// that has no unit and may touch the rest. \p All are the modules of the link.
llvm::Expected<std::vector<std::string>>
surveyImage(const Module &Image, llvm::ArrayRef<const Module *> All,
            LinkPlan &Plan);

} // namespace fjcheck

#endif // FJCHECK_LINK_OBJECT_IMAGE_H
