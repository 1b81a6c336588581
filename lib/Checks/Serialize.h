//===- Serialize.h - Results as bytes ---------------------------*- C++ -*-===//

#ifndef FJCHECK_CHECKS_SERIALIZE_H
#define FJCHECK_CHECKS_SERIALIZE_H

#include "Checks/Results.h"
#include "Support/Archive.h"

namespace fjcheck {

/// For passing results between processes of one build of fjcheck.
std::string serialize(const Results &R);
llvm::Expected<Results> deserialize(llvm::StringRef Bytes,
                                    Archive::Edits Edit = {});

} // namespace fjcheck

#endif // FJCHECK_CHECKS_SERIALIZE_H
