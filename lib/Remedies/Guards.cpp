//===- Guards.cpp - A test of a class, as C++ -----------------------------===//

#include "Remedies/Guards.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

using namespace llvm;

namespace fjcheck {

namespace {
/// The ways in which a condition names the operand.
struct OperandNames {
  std::string Pointer;
  /// It ends in `.` or `->`.
  std::string Access;
  bool MayBeNull;
};
} // namespace

/// A variable or a chain of members, perhaps after a `*` or an `&`.
static bool isPlainName(StringRef Operand) {
  static const Regex Chain("^[*&]?[[:alpha:]_][[:alnum:]_]*((\\.|->|::)[[:"
                           "alpha:]_][[:alnum:]_]*)*$");
  return Chain.match(Operand);
}

static OperandNames namesOf(StringRef Operand, bool IsPointer) {
  std::string Text = Operand.str();
  std::string Inner = Operand.drop_front().str();
  if (!IsPointer)
    return {Operand == "*this" ? Inner : "&" + Text,
            Operand.starts_with("*") ? Inner + "->" : Text + ".", false};
  if (Operand.starts_with("&"))
    return {Text, Inner + ".", false};
  return {Text, (Operand.starts_with("*") ? "(" + Text + ")" : Text) + "->",
          Operand != "this"};
}

static std::string comparison(const ClassTest &Test, const OperandNames &Of) {
  std::string Tag = Of.Access + Test.Asked;
  if (Test.Values.empty())
    return Test.IsNegated ? "!" + Tag : Tag;
  if (Test.NeedsConversion)
    Tag = "static_cast<long>(" + Tag + ")";
  if (Test.IsRange)
    return Tag + " >= " + Test.Values.front() + " && " + Tag +
           " <= " + Test.Values.back();
  std::string Any = Tag + " == " + join(Test.Values, " || " + Tag + " == ");
  return Test.Values.size() > 1 && Of.MayBeNull ? "(" + Any + ")" : Any;
}

static std::string condition(const ClassTest &Test, const OperandNames &Of,
                             const std::string &Class) {
  if (Test.By == ClassTest::DynamicCast)
    return "dynamic_cast<const " + Class + " *>(" + Of.Pointer + ")";
  return (Of.MayBeNull ? Of.Pointer + " && " : "") +
         (Test.By == ClassTest::ClassOf
              ? Class + "::classof(" + Of.Pointer + ")"
              : comparison(Test, Of));
}

/// Puts the operand of \p Cast in a variable, unless it can be read twice.
static GuardText evaluateOnce(CastText &Cast, bool IsFickle) {
  GuardText Guard;
  if (IsFickle || !isPlainName(Cast.Operand)) {
    std::string Name =
        StringRef(Cast.Operand).contains("operand") ? "castOperand" : "operand";
    Guard.Declaration = (Cast.IsPointer ? "auto *" : "auto &&") + Name + " = " +
                        Cast.Operand + ";";
    Cast.Operand = Name;
  }
  Guard.Cast = Cast.Before + Cast.Operand + Cast.After;
  return Guard;
}

GuardText writeAlternativeGuard(CastText Written) {
  GuardText Guard = evaluateOnce(Written, /*IsFickle=*/false);
  std::string Access = namesOf(Written.Operand, /*IsPointer=*/false).Access;
  if (Written.IsPointer)
    Guard.Condition = Guard.Cast;
  else if (StringRef(Written.Before).contains("any_cast"))
    Guard.Condition = Access + "type() == typeid(" + Written.Target + ")";
  else if (isDigit(Written.Target.front()))
    Guard.Condition = Access + "index() == " + Written.Target;
  else
    Guard.Condition = "std::holds_alternative<" + Written.Target + ">(" +
                      Written.Operand + ")";
  return Guard;
}

GuardText writeGuard(const ClassTest &Test,
                     const std::optional<CastText> &Written, StringRef Class,
                     OperandTraits Operand) {
  CastText Cast = Written.value_or(CastText{.Operand = "OPERAND"});
  GuardText Guard =
      Written ? evaluateOnce(Cast, Operand.IsFickle) : GuardText();
  OperandNames Of = namesOf(Cast.Operand, Cast.IsPointer);
  Of.MayBeNull &= Operand.MayBeNull;
  Guard.Condition =
      condition(Test, Of, Cast.Target.empty() ? Class.str() : Cast.Target);
  return Guard;
}

} // namespace fjcheck
