//===- Spelling.h - Sets of values as types ---------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_VIEWS_SPELLING_H
#define FJCHECK_INFER_VIEWS_SPELLING_H

#include "Infer/Rules/Context.h"
#include "Types/Type.h"

namespace fjcheck::views {

using Values = typing::Type;

/// The most members that a union is spelled out with, if a wider type will do.
inline constexpr unsigned FewMembers = 8;

class Speller {
public:
  Speller(typing::Universe &All, TypeContext &Types)
      : All(All), W(All.W), P(W.P), L(All.Typing.Types), Types(Types) {}

  /// `C` and `C+`.
  TypeRef exactly(ClassId C);
  TypeRef subclassOf(ClassId C);
  /// All that a declaration allows.
  TypeRef declared(ValueType Declared);
  /// A type that has all of \p Held, and perhaps more.
  TypeRef atLeast(Values Held, ValueType Declared);
  /// The type of a parameter that is given \p Passed. It has null only if it
  /// has nothing else.
  TypeRef parameter(Values Passed, ValueType Declared);
  /// Just the classes of \p Objects, which must be of known classes.
  TypeRef classes(typing::TargetsId Objects, ClassId Declared);

  /// What the scalar \p F of the finished objects \p Owners may hold.
  Values held(FieldId F, typing::TargetId Owners);
  bool areObjects(typing::TargetsId Targets) const;

  typing::Universe &All;
  World &W;
  const Program &P;
  typing::Lattice &L;
  TypeContext &Types;

private:
  TypeRef constants(const IntSet &Members, ValueType Declared);
  /// The class whose instances are just \p Objects, if there is one.
  ClassId familyOf(typing::TargetsId Objects);
};

} // namespace fjcheck::views

#endif // FJCHECK_INFER_VIEWS_SPELLING_H
