//===- Search.h - Runs the executor where a typing fails --------*- C++ -*-===//
//
// A site that its own function neither proves nor shows to fail is open in that
// function. Its callers are run next, and so on up, for as long as the site's
// allowance of steps lasts. If it is open in no entry point, it is safe.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_WITNESS_SEARCH_H
#define FJCHECK_INFER_WITNESS_SEARCH_H

#include "Infer/Witness/Assess.h"
#include "Infer/Witness/Budget.h"
#include "llvm/ADT/SmallPtrSet.h"
#include <set>

namespace fjcheck {

class Search {
public:
  explicit Search(Evidence &Has);

  /// Judges \p Site, which the typings do not prove.
  void addSite(Place Site);
  /// Runs \p Functions for their own sake, though they may hold no site.
  void addRoots(llvm::ArrayRef<FunctionId> Functions);
  /// Runs \p Functions, and their near callers with them.
  void addCandidates(llvm::ArrayRef<FunctionId> Functions);

  /// A judgement for each site, and for each other fault that was found.
  Judgements run();

private:
  struct OpenSite {
    Assessment Latest;
    /// The runs between the function that it is open in and the site.
    unsigned Level = 0;
  };
  using OpenSites = llvm::MapVector<const Instr *, OpenSite>;

  /// What one visit to a function is for.
  struct Errand {
    FunctionId Root;
    /// The sites that its calls may lead to, in ways that it has not been run
    /// for.
    llvm::SmallPtrSet<const Instr *, 8> Sites;
    /// It has not been run at all.
    bool IsFirst = false;
  };

  /// A body in which a fault without a site may show once more is known.
  struct Candidate {
    /// The levels of callers that are still to be run with it.
    unsigned Levels = 0;
    /// The candidate that it is a caller of, or else itself.
    FunctionId For;
  };

  void enqueue(FunctionId F) { Queue.insert({W.Calls.rank(F), F}); }
  /// Has those run again whom it concerns that \p At is now open in \p F.
  void announce(FunctionId F, const Instr *At,
                llvm::ArrayRef<FunctionId> Callers);
  void visit(FunctionId F);
  /// The sites that are open in the root's callees.
  void forEachOpenBelow(
      const Errand &E,
      llvm::function_ref<void(const Instr *, const OpenSite &)> Visit);
  OpenSites execute(const Errand &E, bool Thorough, uint64_t Limit);
  OpenSites investigate(const Errand &E,
                        llvm::ArrayRef<SearchBudget::Payer> Payers);
  void collectArrivals(const Executor &T, const Errand &E, OpenSites &Found);
  void collectMissed(const Executor &T, const Errand &E, OpenSites &Found);
  OpenSites giveUp(const Errand &E);
  void passUp(FunctionId F, llvm::ArrayRef<FunctionId> Callers,
              OpenSites Found);
  const OpenSite *openIn(FunctionId F, const Instr *At) const;
  /// Adds \p New, unless it is safe; it continues \p Below if that is given.
  void add(OpenSites &Found, Assessment New, const OpenSite *Below);
  bool isWitnessAtHand(FunctionId F, const Assessment &A);
  bool deservesMore(FunctionId F, const OpenSites &Found);
  Verdict verdictSoFar(const Instr *At) const;
  bool isUndecided(const Instr *At) const;
  bool goesUp(const OpenSite &O);
  bool mayFindWitness(const Assessment &A, FunctionId Root = {});
  bool mayLearnMore(const OpenSite &O, FunctionId Root);
  void noteEndless(const Judgement &J);
  void settle(const Judgement &J) { combine(Settled[J.At], J); }

  Evidence &Has;
  Facts &Known;
  World &W;
  SearchBudget Budget;
  /// Callees first.
  std::set<std::pair<unsigned, FunctionId>> Queue;
  /// The sites of the next errand to each function.
  llvm::DenseMap<FunctionId, llvm::SmallPtrSet<const Instr *, 8>> Pending;
  /// For a function in a cycle: the roots whose runs came to a call of it, each
  /// with the function that the root called on the way there.
  llvm::DenseMap<FunctionId, llvm::SetVector<std::pair<FunctionId, FunctionId>>>
      Passers;
  /// Those in the queue for their own sake, not for a callee's.
  llvm::DenseSet<FunctionId> Required;
  llvm::DenseSet<FunctionId> Visited;
  llvm::DenseSet<const Instr *> Sites;
  std::vector<OpenSites> Open;
  /// The faults without a site that a caller's run met by way of each function.
  /// They are not open in it, but a run that skipped it would lose them.
  llvm::DenseMap<FunctionId, llvm::SmallPtrSet<const Instr *, 2>> OnTheWay;
  llvm::DenseMap<FunctionId, Candidate> Candidates;
  /// One finding for each cycle of calls.
  llvm::MapVector<unsigned, Judgement> EndlessCycles;
  /// For the wrong classes at a site, the functions that are near to making
  /// one.
  llvm::DenseMap<const Instr *, const Vicinity::Functions *> NearMakers;
  std::map<std::vector<FunctionId>, Vicinity::Functions> Above;
  Judgements Settled;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_SEARCH_H
