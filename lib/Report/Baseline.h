//===- Baseline.h - Findings that are accepted for now ----------*- C++ -*-===//

#ifndef FJCHECK_REPORT_BASELINE_H
#define FJCHECK_REPORT_BASELINE_H

#include "Checks/Results.h"
#include "Support/Files.h"

namespace fjcheck {

/// Names a finding by its check, its message, its function, the name of its
/// file and the text of its line: by nothing that moving lines or folders
/// changes.
std::string fingerprint(const Finding &F, Sources &Files);

class Baseline {
public:
  static llvm::Expected<Baseline> read(llvm::StringRef Path);
  static void write(llvm::ArrayRef<Finding> Findings, Sources &Files,
                    llvm::raw_ostream &OS);

  /// Removes the known findings. Each entry excuses one.
  void subtractFrom(std::vector<Finding> &Findings, Sources &Files) const;

private:
  llvm::StringMap<unsigned> Counts;
};

} // namespace fjcheck

#endif // FJCHECK_REPORT_BASELINE_H
