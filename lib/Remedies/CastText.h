//===- CastText.h - A cast as it is written ---------------------*- C++ -*-===//

#ifndef FJCHECK_REMEDIES_CASTTEXT_H
#define FJCHECK_REMEDIES_CASTTEXT_H

#include "Core/Program.h"
#include "Support/Files.h"
#include <map>
#include <optional>

namespace fjcheck {

struct CastText {
  /// Together they are the whole cast, on one line.
  std::string Before, Operand, After;
  /// The name of the class, if the cast spells it.
  std::string Target;
  /// Otherwise the operand is the object itself.
  bool IsPointer = true;
};

/// Takes casts apart by their brackets, since Core has only their ranges.
class CastReader {
public:
  explicit CastReader(const Program &P) : P(P) {}

  /// None if the source is gone, or a macro spells the cast.
  std::optional<CastText> read(const Site &Cast);

private:
  /// A cast helper, and the parameter that it casts.
  struct HelperOperand {
    const Function *Helper = nullptr;
    unsigned Parameter = 0;
  };

  std::string textAt(const Location &Loc);
  HelperOperand operandOfHelper(const Location &InnerCast);

  const Program &P;
  Sources Files;
  std::map<Location, HelperOperand> Helpers;
};

} // namespace fjcheck

#endif // FJCHECK_REMEDIES_CASTTEXT_H
