//===- Functions.h - The types of functions ---------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_VIEWS_FUNCTIONS_H
#define FJCHECK_INFER_VIEWS_FUNCTIONS_H

#include "Infer/Views/Behaviour.h"
#include "Infer/Views/Views.h"

namespace fjcheck::views {

/// An arrow for each accepted region, and then one for each part of them that
/// has a sharper result.
FunctionType functionType(Speller &Words, const Behaviour &Does);

/// The same as a member of the receivers, whose type is \p Self. It has only
/// the arrows that hold for all of them.
TypeRef methodType(Speller &Words, const Behaviour &Does, TypeRef Self);

} // namespace fjcheck::views

#endif // FJCHECK_INFER_VIEWS_FUNCTIONS_H
