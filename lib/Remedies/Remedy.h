//===- Remedy.h - What to paste, so that a cast is proved -------*- C++ -*-===//

#ifndef FJCHECK_REMEDIES_REMEDY_H
#define FJCHECK_REMEDIES_REMEDY_H

#include <string>
#include <vector>

namespace fjcheck {

/// C++ that tests the class of a cast's operand.
struct GuardText {
  /// It puts the operand in a variable, if that is needed to evaluate it once.
  std::string Declaration;
  /// Empty if there is no guard.
  std::string Condition;
  /// The cast to run under Condition. Empty if a macro hides the operand, which
  /// is then called OPERAND.
  std::string Cast;
  /// It proves the cast only among the classes seen, and others may exist.
  bool NeedsWholeProgram = false;
};

struct Remedy {
  /// In place of the words that the cause has, where those do not apply.
  std::string Words;
  GuardText Guard;
  /// Each as `name: type`, and then all of them as a .fjci file.
  std::vector<std::string> Signatures;
  std::string SignatureFile;
};

} // namespace fjcheck

#endif // FJCHECK_REMEDIES_REMEDY_H
