//===- Classes.h - The types of classes -------------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_VIEWS_CLASSES_H
#define FJCHECK_INFER_VIEWS_CLASSES_H

#include "Infer/Views/Spelling.h"
#include "llvm/ADT/BitVector.h"

namespace fjcheck::views {

/// \p C and its bases, each before its own bases.
llvm::SmallVector<ClassId> nearestFirst(Hierarchy &H, ClassId C);

/// The type of the finished objects of \p C and its subclasses: the members on
/// which all agree, and a union of record types for the others. \p Methods are
/// those of \p C and its bases, nearest first; \p Failing is as for a
/// Behaviour.
TypeRef classType(Speller &Words, const llvm::BitVector &Failing, ClassId C,
                  llvm::ArrayRef<FunctionId> Methods);

} // namespace fjcheck::views

#endif // FJCHECK_INFER_VIEWS_CLASSES_H
