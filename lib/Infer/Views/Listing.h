//===- Listing.h - The views as lines of text -------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_VIEWS_LISTING_H
#define FJCHECK_INFER_VIEWS_LISTING_H

#include "Infer/Views/Views.h"
#include "llvm/Support/raw_ostream.h"

namespace fjcheck {

/// `f(x: T) -> R`, and a line that starts with `&` for each further arrow.
std::vector<std::string> describe(const Program &P, FunctionId F,
                                  const FunctionType &Inferred);

/// Prints the type of each class and function that the user wrote.
void printTypings(const Program &P, const InferOptions &Options,
                  llvm::raw_ostream &OS);

} // namespace fjcheck

#endif // FJCHECK_INFER_VIEWS_LISTING_H
