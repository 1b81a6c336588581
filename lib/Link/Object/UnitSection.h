//===- UnitSection.h - A unit inside an object file -------------*- C++ -*-===//

#ifndef FJCHECK_LINK_OBJECT_UNITSECTION_H
#define FJCHECK_LINK_OBJECT_UNITSECTION_H

#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"
#include <string>

namespace fjcheck {

/// File-scope assembly that puts \p Unit in a section that is never loaded.
std::string embeddingAssembly(llvm::StringRef Unit);

/// The bytes that the embeddings in \p Assembly would put in their section. In
/// LTO bitcode they are not assembled yet.
llvm::Expected<std::string> embeddedBytes(llvm::StringRef Assembly);

} // namespace fjcheck

#endif // FJCHECK_LINK_OBJECT_UNITSECTION_H
