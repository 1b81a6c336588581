//===- Input.h - The program that a command works on ------------*- C++ -*-===//

#ifndef FJCHECK_TOOLS_FJC_INPUT_H
#define FJCHECK_TOOLS_FJC_INPUT_H

#include "Calculus/ClassTable.h"
#include "Source.h"

namespace fjc {

/// A .fj file, with what -e, --env and --type say. The functions that read
/// print their own errors.
class Input {
public:
  fjcheck::fj::Context Ctx;
  /// Null if there is no expression.
  fjcheck::fj::TermRef Main = nullptr;
  fjcheck::fj::Environment Env;
  /// Null if there is no --type.
  fjcheck::TypeRef Goal = nullptr;

  /// The text is in the extended syntax, which only the engine reads.
  static bool isExtended(const Source &File);

  bool load(Source File);
  bool requireExpression() const;
  /// Every variable of the expression must be among \p Bound.
  bool requireBound(const fjcheck::fj::Environment &Bound,
                    llvm::StringRef Advice) const;
  /// Replaces the goal and the types of Env by what \p Convert gives, which is
  /// null for one that the system lacks. \p Forms says what it has.
  bool
  convertTypes(llvm::StringRef Forms,
               llvm::function_ref<fjcheck::TypeRef(fjcheck::TypeRef)> Convert);

  /// Offsets are those of terms, in the file or in -e.
  std::string position(uint32_t Offset) const;
  void report(uint32_t Offset, llvm::StringRef Severity,
              const llvm::Twine &Message) const;
  void report(llvm::Error Fault) const;

private:
  bool loadExpression();
  bool loadTypes();
  /// The offset at which -e starts.
  size_t base() const { return File.Text.size() + 1; }

  Source File, Expression;
};

/// Parses a type; with \p Classes, one that names no other class. Null after
/// an error.
fjcheck::TypeRef readType(fjcheck::TypeContext &Types, const Source &Text,
                          const fjcheck::fj::ClassTable *Classes);

} // namespace fjc

#endif // FJCHECK_TOOLS_FJC_INPUT_H
