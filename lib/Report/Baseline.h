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
  Baseline() = default;
  Baseline(llvm::ArrayRef<Finding> Findings, Sources &Files);

  static llvm::Expected<Baseline> read(llvm::StringRef Path);
  void write(llvm::raw_ostream &OS) const;

  /// Adds the entries that it takes to excuse all that \p Other does.
  void include(const Baseline &Other);
  /// Removes the known findings to which it \p Applies. Each entry excuses one.
  void subtractFrom(std::vector<Finding> &Findings, Sources &Files,
                    llvm::function_ref<bool(const Finding &)> Applies) const;

private:
  /// The label of each entry, by fingerprint.
  llvm::StringMap<std::vector<std::string>> Labels;
};

} // namespace fjcheck

#endif // FJCHECK_REPORT_BASELINE_H
