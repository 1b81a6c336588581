//===- Variance.h - Conversions that treat a type as covariant --*- C++ -*-===//

#ifndef FJCHECK_LOWER_DECLS_VARIANCE_H
#define FJCHECK_LOWER_DECLS_VARIANCE_H

#include "clang/AST/Type.h"
#include <optional>
#include <string>

namespace fjcheck::lowering {

struct VarianceBreach {
  std::string Message, Why;
  /// The member that makes a template's parameter invariant, if it is one.
  clang::SourceLocation Member;
};

/// Whether to view a \p From as a \p To would let a base be stored where a
/// derived class belongs.
std::optional<VarianceBreach> findVarianceBreach(clang::QualType From,
                                                 clang::QualType To);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_DECLS_VARIANCE_H
