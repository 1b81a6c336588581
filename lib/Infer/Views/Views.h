//===- Views.h - The typings, in the type language --------------*- C++ -*-===//
//
// A view only reads the typings, and says no more than they do. It takes the
// classes and stores that are seen for all there are.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_VIEWS_VIEWS_H
#define FJCHECK_INFER_VIEWS_VIEWS_H

#include "Core/Program.h"
#include "Infer/Program/Options.h"
#include "Types/Type.h"
#include <memory>

namespace fjcheck {

struct TypedProgram;

/// If a call with such arguments returns, it gives Result and has made Writes.
struct ArrowType {
  struct Write {
    unsigned Parameter;
    FieldId Field;
    TypeRef Held;
    friend bool operator==(const Write &, const Write &) = default;
  };

  /// With `this`, and without the storage for the result.
  std::vector<TypeRef> Params;
  TypeRef Result = nullptr;
  std::vector<Write> Writes;
  friend bool operator==(const ArrowType &, const ArrowType &) = default;
};

/// An intersection of one or more arrows, each with its own variables.
struct FunctionType {
  std::vector<ArrowType> Arrows;
  /// The first arrow leaves out no arguments for the sake of a cast.
  bool IsTotal = true;
  /// A cast may fail even in a call that an arrow accepts.
  bool MayFail = false;
};

/// Shows the typings of a program as types.
class TypeViews {
public:
  TypeViews(TypedProgram &Typed, TypeContext &Types);
  ~TypeViews();

  /// That of a virtual function covers its overriders. With \p Receiver, it is
  /// only for the finished objects of just that class.
  FunctionType ofFunction(FunctionId F, ClassId Receiver = {});
  /// A union of record types, under a `mu` if they lead back to \p C.
  TypeRef ofClass(ClassId C);

private:
  struct Tables;
  std::unique_ptr<Tables> Impl;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_VIEWS_VIEWS_H
