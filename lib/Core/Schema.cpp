//===- Schema.cpp - The names of Core's enumerations ----------------------===//

#include "Core/Schema.h"

using namespace llvm;

namespace fjcheck {

static constexpr size_t countUpTo(auto Last) {
  return static_cast<size_t>(Last) + 1;
}

Names namesOf(Tag<Sort>) {
  static constexpr StringLiteral All[] = {"none", "int", "object", "pointer"};
  static_assert(std::size(All) == countUpTo(Sort::Pointer));
  return All;
}

Names namesOf(Tag<Pointee>) {
  static constexpr StringLiteral All[] = {"other", "void", "bytes"};
  static_assert(std::size(All) == countUpTo(Pointee::Bytes));
  return All;
}

Names namesOf(Tag<BinaryOp>) {
  static constexpr StringLiteral All[] = {
      "add", "sub", "mul", "div", "rem", "and", "or",  "xor",    "shl",
      "shr", "eq",  "ne",  "lt",  "le",  "ult", "ule", "concat", "compare"};
  static_assert(std::size(All) == countUpTo(BinaryOp::Compare));
  return All;
}

Names namesOf(Tag<Opcode>) {
  static constexpr StringLiteral All[] = {
      "const",         "text",       "null",        "function-ref",
      "selector-ref",  "field-ref",  "class-ref",   "copy",
      "convert",       "binary",     "length",      "opaque",
      "alloc",         "place",      "begin",       "become",
      "built",         "load-field", "store-field", "member",
      "field-address", "select",     "load",        "store",
      "element",       "offset",     "distance",    "fill",
      "upcast",        "erase",      "cast",        "dynamic-cast",
      "class-of",      "fault",      "call",        "send",
      "invoke",        "caught",     "escape",      "clobber",
      "assert-failed", "unseen"};
  static_assert(std::size(All) == countUpTo(Opcode::Unseen));
  return All;
}

Names namesOf(Tag<ExitKind>) {
  static constexpr StringLiteral All[] = {"jump",   "branch", "switch",
                                          "return", "throw",  "halt"};
  static_assert(std::size(All) == countUpTo(ExitKind::Halt));
  return All;
}

Names namesOf(Tag<Linkage>) {
  static constexpr StringLiteral All[] = {"internal", "inline", "weak",
                                          "strong"};
  static_assert(std::size(All) == countUpTo(Linkage::Strong));
  return All;
}

Names namesOf(Tag<Field::Shape>) {
  static constexpr StringLiteral All[] = {"scalar", "object", "array"};
  static_assert(std::size(All) == countUpTo(Field::Shape::Array));
  return All;
}

Names namesOf(Tag<Site::Kind>) {
  static constexpr StringLiteral All[] = {
      "downcast",  "dynamic-cast", "message", "contract",
      "signature", "dispatch",     "variance"};
  static_assert(std::size(All) == countUpTo(Site::Kind::Variance));
  return All;
}

Names namesOf(Tag<Site::Source>) {
  static constexpr StringLiteral All[] = {"pointer", "other-class", "integer",
                                          "address", "alternative"};
  static_assert(std::size(All) == countUpTo(Site::Source::Alternative));
  return All;
}

Names namesOf(Tag<Function::Kind>) {
  static constexpr StringLiteral All[] = {"free",       "method", "constructor",
                                          "destructor", "main",   "static-init",
                                          "global-init"};
  static_assert(std::size(All) == countUpTo(Function::Kind::GlobalInit));
  return All;
}

Names namesOf(Tag<InstrFlag>) {
  static constexpr StringLiteral All[] = {"input",    "may-throw", "read-only",
                                          "on-stack", "perhaps",   "promised",
                                          "exact",    "seldom"};
  return All;
}

} // namespace fjcheck
