//===- ElementLayout.h - How an array holds an element ----------*- C++ -*-===//

#ifndef FJCHECK_LOWER_LIBRARY_MODELS_ELEMENTLAYOUT_H
#define FJCHECK_LOWER_LIBRARY_MODELS_ELEMENTLAYOUT_H

#include "Lower/Body/Memory.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/Models/Expansion.h"

namespace fjcheck::lowering {

/// An array cannot hold an array, so an element that is a container itself lies
/// in a box: an object with one field.
class ElementLayout {
public:
  ElementLayout(Unit &U, QualType Element)
      : U(U), Element(Element),
        Box(representationOf(U, Element) == Representation::Container
                ? modelClass(U, "box", Element)
                : ClassId()) {}

  bool isBoxed() const { return bool(Box); }
  /// The class of the array's elements, if they are objects.
  ClassId objectClass() const {
    return Box ? Box : lowering::objectClass(U, Element);
  }
  ValueType pointerType(bool NonNull = false) const {
    return Box ? ValueType::object(Box, NonNull)
               : pointerTo(U, Element, NonNull);
  }
  ValueType heldType() const {
    return Box ? pointerType(/*NonNull=*/true) : fieldHolding(U, Element).Type;
  }

  LValue at(Emitter &Out, RegId Pointer) const {
    return Box ? fieldAt(Out, Pointer,
                         modelField(U, Box, "item", fieldHolding(U, Element)),
                         Element)
               : LValue::at(Pointer, Element);
  }
  RegId offset(Emitter &Out, RegId Pointer, RegId Count) const {
    return Box ? Out.compute(Opcode::Offset, pointerType(), {Pointer, Count})
               : offsetBy(Out, Pointer, Count, Element);
  }

private:
  Unit &U;
  QualType Element;
  ClassId Box;
};

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_LIBRARY_MODELS_ELEMENTLAYOUT_H
