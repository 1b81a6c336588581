//===- LValue.h - Where the result of an expression is ----------*- C++ -*-===//

#ifndef FJCHECK_LOWER_BODY_LVALUE_H
#define FJCHECK_LOWER_BODY_LVALUE_H

#include "Lower/Decls/Unit.h"

namespace fjcheck::lowering {

struct LValue {
  enum class Kind : uint8_t {
    Value,    ///< Nowhere: Base is the scalar itself.
    Variable, ///< In the variable Base of the CodeBuilder.
    Field,    ///< In the scalar Field of Base, or in a global with no Base.
    Address,  ///< At Base: a scalar, object, container or first element.
    Array,    ///< In all of the array object Base.
    Unknown,  ///< Not modelled, for Reason. A Base is its value all the same.
  };

  Kind Where = Kind::Value;
  QualType Type;
  RegId Base;
  FieldId Field;
  unsigned BitWidth = 0; ///< Of a bit-field, or AnyWidth.
  /// Unless Unknown: it lies in a union, so what is read from it is opaque.
  const char *Reason = nullptr;
  const Expr *Source = nullptr; ///< The expression that gave it, if any.
  /// If Unknown: the object that starts at its address.
  RegId Whole;
  /// The union in which other members lie over it, if any do.
  const CXXRecordDecl *Union = nullptr;

  static constexpr unsigned AnyWidth = ~0U;

  static LValue value(RegId Value, QualType Type) {
    return {Kind::Value, Type, Value};
  }
  static LValue at(RegId Address, QualType Type) {
    return {Kind::Address, Type, Address};
  }
  static LValue unknown(QualType Type, const char *Reason) {
    return {.Where = Kind::Unknown, .Type = Type, .Reason = Reason};
  }
};

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_LVALUE_H
