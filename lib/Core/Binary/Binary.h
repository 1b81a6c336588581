//===- Binary.h - The compact form of a unit --------------------*- C++ -*-===//
//
// A unit is a header (magic, version, size, checksum) and a payload. Units may
// be concatenated, with zeros between, as a linker does with their sections.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CORE_BINARY_BINARY_H
#define FJCHECK_CORE_BINARY_BINARY_H

#include "Core/Program.h"
#include "llvm/Support/Error.h"

namespace fjcheck {

constexpr uint32_t UnitVersion = 2;
/// The section of an object file that holds its unit.
constexpr llvm::StringLiteral UnitSection = ".fjcheck";

std::string writeUnit(const Program &P);

/// Reads exactly one unit, and verifies it. The caller adds the file's name to
/// an error.
llvm::Expected<Program> readUnit(llvm::StringRef Bytes);

/// The units in \p Bytes, with their versions and checksums checked.
llvm::Expected<std::vector<llvm::StringRef>> splitUnits(llvm::StringRef Bytes);

/// \p Unit, which `writeUnit` gave, with each of its strings replaced.
std::string
rewriteStrings(llvm::StringRef Unit,
               llvm::function_ref<std::string(llvm::StringRef)> Rewrite);

/// A few bytes of \p Unit, with its checksum, that tell it from any other.
llvm::StringRef identityOf(llvm::StringRef Unit);

/// Whether \p Bytes start as a unit does.
bool isUnit(llvm::StringRef Bytes);

/// Puts a header before \p Payload.
std::string frameUnit(llvm::StringRef Payload, uint32_t Version = UnitVersion);

} // namespace fjcheck

#endif // FJCHECK_CORE_BINARY_BINARY_H
