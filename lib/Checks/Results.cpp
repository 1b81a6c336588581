//===- Results.cpp - Findings and verdicts, free of any program -----------===//

#include "Checks/Results.h"
#include "llvm/ADT/DenseMap.h"
#include <set>

using namespace llvm;

namespace fjcheck {

StringRef verdictName(Verdict V) {
  static constexpr StringLiteral Names[] = {"safe", "required", "unknown",
                                            "unsafe"};
  return Names[static_cast<size_t>(V)];
}

void Results::append(Results Other) {
  std::move(Other.Findings.begin(), Other.Findings.end(),
            std::back_inserter(Findings));
  std::move(Other.Casts.begin(), Other.Casts.end(), std::back_inserter(Casts));
  append_range(Failures, Other.Failures);
  Bases.merge(Other.Bases);
  for (const auto &[Function, Steps] : Other.Costs)
    Costs[Function] += Steps;
  for (const auto &[Path, New] : Other.Contracts) {
    ContractRecord &Old = Contracts[Path];
    Old.Result = std::max(Old.Result, New.Result);
    for (const std::string &Reason : New.Reasons)
      if (!is_contained(Old.Reasons, Reason))
        Old.Reasons.push_back(Reason);
  }
}

static void addTrust(CastRecord &Cast, StringRef Assumption) {
  if (Cast.Result == Verdict::Safe && !is_contained(Cast.Trusts, Assumption))
    Cast.Trusts.push_back(Assumption.str());
}

void Results::trust(StringRef Assumption) {
  for (CastRecord &Cast : Casts)
    addTrust(Cast, Assumption);
}

/// Sorts by \p Key and then by \p Rank, and keeps the first of each key.
template <typename T, typename KeyFn, typename RankFn>
static void keepFirst(std::vector<T> &Items, KeyFn Key, RankFn Rank) {
  std::sort(Items.begin(), Items.end(), [&](const T &A, const T &B) {
    return std::pair(Key(A), Rank(A)) < std::pair(Key(B), Rank(B));
  });
  Items.erase(llvm::unique(Items, [&](const T &A,
                                      const T &B) { return Key(A) == Key(B); }),
              Items.end());
}

std::vector<const CastRecord *> Results::suspects() const {
  std::vector<const CastRecord *> Ranked;
  for (const CastRecord &Cast : Casts)
    if (Cast.Suspect)
      Ranked.push_back(&Cast);
  DenseMap<const CastRecord *, unsigned> Repeats;
  auto IsLikelier = [&](const CastRecord *A, const CastRecord *B) {
    auto Key = [&](const CastRecord *C) {
      return std::tuple(C->Suspect.Evidence, Repeats.lookup(C),
                        C->Suspect.weakness(), C);
    };
    return Key(A) < Key(B);
  };
  sort(Ranked, IsLikelier);
  // Casts with the very same evidence tend to stand or fall together, so they
  // take turns with the others.
  std::map<std::pair<StringRef, StringRef>, unsigned> Seen;
  for (const CastRecord *Cast : Ranked)
    Repeats[Cast] = Seen[{Cast->Suspect.Reason, Cast->From}]++;
  sort(Ranked, IsLikelier);
  return Ranked;
}

void Results::normalize() {
  keepFirst(
      Findings,
      [](const Finding &F) {
        return std::tie(F.Where.File, F.Where.Caret, F.Check);
      },
      [](const Finding &F) {
        return std::tuple(!F.IsError, StringRef(F.Message), F.Notes.size(),
                          F.BadCast.Caret);
      });
  // What holds of a place holds of all its instantiations together.
  struct Combined {
    std::set<std::string> Trusts, Admitted;
    bool AdmitsAny = false, IsByTyping = true;
    SuspectRecord Suspect;
  };
  std::map<Span, Combined> ByPlace;
  auto PlaceOf = [](const CastRecord &C) {
    Span Place = C.Where;
    Place.Begin = {};
    return Place;
  };
  for (const CastRecord &C : Casts) {
    Combined &All = ByPlace[PlaceOf(C)];
    All.Trusts.insert(C.Trusts.begin(), C.Trusts.end());
    All.Admitted.insert(C.Admitted.begin(), C.Admitted.end());
    All.IsByTyping &= C.IsByTyping;
    All.AdmitsAny |= C.Admitted.empty() && C.Result != Verdict::Safe;
    auto Order = [](const SuspectRecord &S) {
      return std::tuple(S.weakness(), StringRef(S.Class), StringRef(S.Reason));
    };
    if (Order(C.Suspect) < Order(All.Suspect))
      All.Suspect = C.Suspect;
  }
  keepFirst(
      Casts,
      [](const CastRecord &C) {
        return std::tie(C.Where.File, C.Where.Caret, C.Where.End);
      },
      [](const CastRecord &C) {
        return std::tuple(-static_cast<int>(C.Result), StringRef(C.To),
                          StringRef(C.Reason),
                          -static_cast<int64_t>(C.Admitted.size()));
      });
  for (CastRecord &C : Casts) {
    const Combined &All = ByPlace[PlaceOf(C)];
    for (const std::string &Assumption : All.Trusts)
      addTrust(C, Assumption);
    if (C.Result == Verdict::Unsafe)
      continue;
    C.IsByTyping = All.IsByTyping;
    C.Suspect = All.Suspect;
    C.Admitted.clear();
    if (!All.AdmitsAny)
      C.Admitted.assign(All.Admitted.begin(), All.Admitted.end());
  }
  // A cast that is unsafe in one instantiation is no suspect in another.
  std::set<Span> Unsafe;
  for (const CastRecord &C : Casts)
    if (C.Result == Verdict::Unsafe)
      Unsafe.insert(C.Where);
  erase_if(Findings, [&](const Finding &F) {
    return F.Check == "fjcheck-suspect-downcast" && Unsafe.count(F.Where);
  });
  // A message not understood comes after the cast that causes it.
  std::multimap<Span, Finding> Following;
  std::set<Span> BadCasts;
  for (const Finding &F : Findings)
    if (!F.BadCast)
      BadCasts.insert(F.Where);
  std::vector<Finding> Leading;
  for (Finding &F : Findings) {
    if (Span Cast = F.BadCast; BadCasts.count(Cast))
      Following.emplace(std::move(Cast), std::move(F));
    else
      Leading.push_back(std::move(F));
  }
  Findings.clear();
  for (Finding &F : Leading) {
    auto [First, Last] = Following.equal_range(F.Where);
    Findings.push_back(std::move(F));
    for (auto It = First; It != Last; It = Following.erase(It))
      Findings.push_back(std::move(It->second));
  }
}

} // namespace fjcheck
