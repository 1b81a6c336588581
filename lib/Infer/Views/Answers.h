//===- Answers.h - What a result says of the arguments ----------*- C++ -*-===//

#ifndef FJCHECK_INFER_VIEWS_ANSWERS_H
#define FJCHECK_INFER_VIEWS_ANSWERS_H

#include "Infer/Views/Spelling.h"

namespace fjcheck::views {

/// The arguments with which a function may give Result.
struct ArgumentsFor {
  Values Result;
  llvm::SmallVector<Values, 2> Arguments;
};

/// Applies \p Arrow of \p F as a caller would who tests the result for each of
/// its values. None if they are not a few integers.
std::vector<ArgumentsFor> splitByResult(typing::Universe &All, FunctionId F,
                                        const typing::Environment &Arrow);

} // namespace fjcheck::views

#endif // FJCHECK_INFER_VIEWS_ANSWERS_H
