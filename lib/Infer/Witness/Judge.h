//===- Judge.h - From a site up to the entry points -------------*- C++ -*-===//
//
// A site that its own function cannot prove is open in that function: part of
// its type, to be met at each call. The callers are then typed with that body,
// and so on up. A site is safe when it is open in no entry point.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_WITNESS_JUDGE_H
#define FJCHECK_INFER_WITNESS_JUDGE_H

#include "Infer/Typings/Facts.h"
#include "Infer/Witness/Assess.h"
#include "llvm/ADT/SmallPtrSet.h"
#include <set>

namespace fjcheck {

class Judge {
public:
  explicit Judge(Facts &Known);

  /// Judges the sites that \p Functions hold.
  void addSites(llvm::ArrayRef<FunctionId> Functions);
  /// Types \p Functions for their own sake, though they may hold no site.
  void addRoots(llvm::ArrayRef<FunctionId> Functions);
  /// Types \p Functions, and in a small program their callers with them.
  void addSuspects(llvm::ArrayRef<FunctionId> Functions);

  /// A judgement for each site, and for each other fault that was found.
  llvm::MapVector<const Instr *, Judgement> run();

private:
  struct OpenSite {
    Assessment Latest;
    /// The calls between the function that it is open in and the site.
    unsigned Level = 0;
  };
  using OpenSites = llvm::MapVector<const Instr *, OpenSite>;

  /// What one visit to a function is for.
  struct Errand {
    FunctionId Root;
    /// The sites that its calls may lead to, in ways that it has not been
    /// typed for.
    llvm::SmallPtrSet<const Instr *, 8> Sites;
    /// It has not been typed at all.
    bool IsFirst = false;
  };

  void enqueue(FunctionId F) { Queue.insert({W.Calls.rank(F), F}); }
  /// Has those typed again whom it concerns that \p At is now open in \p F.
  void announce(FunctionId F, const Instr *At,
                llvm::ArrayRef<FunctionId> Callers);
  void visit(FunctionId F);
  OpenSites type(const Errand &E, bool Thorough);
  void collectArrivals(const Typer &T, const Errand &E, OpenSites &Found);
  Assessment unproved(FunctionId F, const Instr *At, Cause Why,
                      std::string Reason, Step Spoiler);
  void collectMissed(const Typer &T, const Errand &E, OpenSites &Found);
  OpenSites giveUp(const Errand &E, bool HasTried);
  const OpenSite *openIn(FunctionId F, const Instr *At) const;
  /// Adds \p New, unless it is safe; it continues \p Below if that is given.
  void add(OpenSites &Found, Assessment New, const OpenSite *Below);
  bool deservesMore(FunctionId F, const OpenSites &Found);
  Verdict verdictSoFar(const Instr *At) const;
  bool isUndecided(const Instr *At, const OpenSite &O) const;
  bool goesUp(const OpenSite &O);
  bool mayFindWitness(const Assessment &A, FunctionId Root = {});
  void settle(const Judgement &J) { combine(Settled[J.At], J); }

  World &W;
  Flows &Inflows;
  /// Callees first.
  std::set<std::pair<unsigned, FunctionId>> Queue;
  /// The sites of the next errand to each function.
  llvm::DenseMap<FunctionId, llvm::SmallPtrSet<const Instr *, 8>> Pending;
  /// For a function in a cycle: the roots whose typings came to a call of it,
  /// each with the function that the root called on the way there.
  llvm::DenseMap<FunctionId, llvm::SetVector<std::pair<FunctionId, FunctionId>>>
      Passers;
  /// Those in the queue for their own sake, not for a callee's.
  llvm::DenseSet<FunctionId> Required;
  std::vector<OpenSites> Open;
  /// The bodies in which a fault without a site may show once more is known,
  /// with the levels of callers that are still to be typed with them.
  llvm::DenseMap<FunctionId, unsigned> Suspects;
  llvm::DenseMap<const Instr *, unsigned> CallersAsked;
  llvm::DenseMap<FunctionId, unsigned> TimesTyped;
  llvm::DenseSet<unsigned> EndlessCycles;
  /// By the two classes of a cast.
  llvm::DenseMap<std::pair<ClassId, ClassId>, llvm::BitVector> ReachingMakers;
  llvm::MapVector<const Instr *, Judgement> Settled;
  /// The sites to which some way was not followed, so any class may get there.
  llvm::DenseSet<const Instr *> Unfollowed;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_JUDGE_H
