//===- Check.h - The checks, and what they share ----------------*- C++ -*-===//

#ifndef FJCHECK_CHECKS_CHECK_H
#define FJCHECK_CHECKS_CHECK_H

#include "Checks/Results.h"
#include "Support/Wording.h"

namespace fjcheck {

struct Breach;

/// One judgement, as a check sees it.
class Subject {
public:
  Subject(const Program &P, const Judgement &J);

  const Program &P;
  const Judgement &J;
  /// Null if the judgement is not about a site.
  const Site *Where = nullptr;

  bool isAt(Site::Kind Kind) const {
    return Where && Where->What == Kind && J.Kind == Judgement::AtSite;
  }
  /// Whether an alternative is taken out of an `any`, a `variant` or a union.
  bool isAlternative() const {
    return Where && Where->Operand == Site::Source::Alternative;
  }
  bool isUnsafe() const { return J.Result == Verdict::Unsafe; }
  std::string quoted(ClassId C) const { return inQuotes(P.name(C)); }
  Span span() const { return {P, Where ? Where->Loc : J.At->Loc}; }
  std::vector<Note> path() const;
  /// A finding here, with the witness's path as its notes.
  Finding finding(std::string Message) const;
};

/// Whether \p C declares or inherits a member of that name.
bool hasMember(const Program &P, ClassId C, StringId Name);

/// Those of \p Path that have a place.
std::vector<Note> notesOf(const Program &P, llvm::ArrayRef<Step> Path);

Finding findingOf(const Program &P, const Breach &B);

struct Check {
  llvm::StringLiteral Name;
  llvm::StringLiteral Summary;
  bool IsOnByDefault;
  /// A check looks either at judgements or at breaches of explicit types.
  std::optional<Finding> (*Run)(const Subject &);
  std::optional<Finding> (*RunOnBreach)(const Program &,
                                        const Breach &) = nullptr;
};

llvm::ArrayRef<Check> allChecks();

/// A lesser judgement, if the wrong alternative that \p S shows may be meant.
std::optional<Judgement> excuseAlternative(const Subject &S);

// One file each, named as the check is.
std::optional<Finding> checkUnsafeDowncast(const Subject &S);
std::optional<Finding> checkMessageNotUnderstood(const Subject &S);
std::optional<Finding> checkWrongAlternative(const Subject &S);
std::optional<Finding> checkSuspectDowncast(const Subject &S);
std::optional<Finding> checkUnprovenDowncast(const Subject &S);
std::optional<Finding> checkNeverReturns(const Subject &S);
std::optional<Finding> checkIncompleteDispatch(const Subject &S);
std::optional<Finding> checkAmbiguousDispatch(const Subject &S);
std::optional<Finding> checkVariance(const Subject &S);
std::optional<Finding> checkSignature(const Program &P, const Breach &B);
std::optional<Finding> checkContract(const Program &P, const Breach &B);

} // namespace fjcheck

#endif // FJCHECK_CHECKS_CHECK_H
