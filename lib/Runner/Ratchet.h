//===- Ratchet.h - Casts that were safe must stay so ------------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_RATCHET_H
#define FJCHECK_RUNNER_RATCHET_H

#include "Checks/Results.h"
#include "Support/Files.h"

namespace fjcheck {

class Ratchet {
public:
  /// \p Path is an earlier `--report`.
  static llvm::Expected<Ratchet> read(llvm::StringRef Path);

  /// An error for each cast that was safe and is not. A new cast is free to
  /// have any verdict.
  std::vector<Finding> lostProofs(llvm::ArrayRef<CastRecord> Casts,
                                  Sources &Files) const;

  /// What a cast is known by: nothing that moving its line changes.
  struct Traits {
    std::string File, Function, From, To, Code;
    bool IsSafe = false;
  };

private:
  std::vector<Traits> Earlier;
};

} // namespace fjcheck

#endif // FJCHECK_RUNNER_RATCHET_H
