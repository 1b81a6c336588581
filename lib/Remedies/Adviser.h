//===- Adviser.h - The remedy for a cast that is not proved -----*- C++ -*-===//

#ifndef FJCHECK_REMEDIES_ADVISER_H
#define FJCHECK_REMEDIES_ADVISER_H

#include "Infer/Program/Judgement.h"
#include "Remedies/Remedy.h"
#include <memory>

namespace fjcheck {

struct TypedProgram;

struct Advice {
  Remedy Paste;
  /// Where the signatures leave a doubt, or else why there are none.
  std::vector<Step> Doubts;
};

/// Reads remedies from the typings that gave the verdicts.
class Adviser {
public:
  explicit Adviser(TypedProgram &Typed);
  ~Adviser();

  /// \p J is Required or Unknown, and is about a downcast.
  Advice advise(const Judgement &J);

private:
  class Finder;
  TypedProgram &Typed;
  /// Made for the first cast that needs it.
  std::unique_ptr<Finder> Impl;
};

} // namespace fjcheck

#endif // FJCHECK_REMEDIES_ADVISER_H
