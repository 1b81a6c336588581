//===- Liberties.cpp - What a client may do to classes --------------------===//

#include "Contracts/Export/Liberties.h"
#include "Contracts/Check/ClassEntries.h"
#include "Contracts/Check/Tags.h"
#include "Contracts/Check/UnseenClasses.h"
#include "Support/Wording.h"
#include "Verify/Verify.h"

using namespace llvm;

namespace fjcheck {

/// Telling the liberties apart may take this many times the budget of steps.
/// Past that, those that are left are withdrawn together.
static constexpr uint64_t BudgetsForTrials = 32;

namespace {
struct Liberty {
  enum Kind : uint8_t {
    /// To call any of its constructors, and override all that is virtual.
    Derive,
    /// To store anything in its fields.
    Write,
  };
  Kind To;
  ClassId Class;
};

class Sealer {
public:
  Sealer(Draft &Out, const JudgedLibrary &Library,
         const FailureClauses &Covered, ArrayRef<Reservation> Reserved);
  Error run() &&;

private:
  bool isRelied(FieldId F) const;
  bool isOpen(Liberty Taken) const;
  std::vector<Liberty> candidates() const;
  TagValues freeTags(ClassId Base) const;
  void addClient(Program &Copy, ArrayRef<Liberty> Taken) const;
  const Judgement *brokenBy(ArrayRef<Liberty> Taken);
  void grant(ArrayRef<Liberty> Wanted, const Judgement *Suspect);
  void withdraw(Liberty Taken, const Judgement &Broken);

  Draft &Out;
  Scope &Names;
  const Program &P;
  const JudgedLibrary &Library;
  TypedProgram &Seen;
  const FailureClauses &Covered;
  ArrayRef<Reservation> Reserved;
  /// The sites that other code may have a say in; the user's come first.
  std::vector<const Judgement *> Watched;
  DenseMap<ClassId, SmallVector<FunctionId, 2>> Constructors;
  /// The library bears all of these together.
  std::vector<Liberty> Granted;
  DenseSet<ClassId> Sealed;
  uint64_t Spent = 0;
  std::string Rejection;
};
} // namespace

Sealer::Sealer(Draft &Out, const JudgedLibrary &Library,
               const FailureClauses &Covered, ArrayRef<Reservation> Reserved)
    : Out(Out), Names(Out.Names), P(Names.P), Library(Library),
      Seen(Library.typings()), Covered(Covered), Reserved(Reserved) {
  for (const Judgement &J : Library.doubted())
    Watched.push_back(&J);
  for (const Judgement &J : Library.Found.Judgements)
    if (J.Result != Verdict::Safe && isProved(J) &&
        Library.Imposed.obligationOf(J))
      Watched.push_back(&J);
  for (FunctionId F : P.Functions.ids())
    if (P[F].What == Function::Kind::Constructor && !P[F].Params.empty())
      Constructors[P[F].Owner].push_back(F);
}

/// Whether the typings say more of \p F than its declaration does.
bool Sealer::isRelied(FieldId F) const {
  return Seen.tracked().tracks(F) || !Seen.tracked().Keyed.of(F).empty();
}

/// Whether the clauses so far accept a client that takes it.
bool Sealer::isOpen(Liberty Taken) const {
  ClassId C = Taken.Class;
  if (Taken.To == Liberty::Write && P[C].InSystemHeader)
    return !Sealed.contains(C);
  if (Taken.To == Liberty::Write)
    return !Out.lists(C) || (Reserved.empty() && Sealed.empty());
  return none_of(Names.H.ancestors(C),
                 [&](ClassId Base) { return Sealed.contains(Base); }) &&
         none_of(Reserved, [&](const Reservation &R) {
           return !R.Key && Names.H.derives(C, R.From) &&
                  !Names.H.derives(C, R.To);
         });
}

/// A base comes before its subclasses, as to seal it seals them too.
std::vector<Liberty> Sealer::candidates() const {
  std::vector<Liberty> All;
  auto Matters = [&](ClassId Base) {
    return !P[Base].Methods.empty() || Seen.tracked().isCastFrom(Base) ||
           any_of(P[Base].Fields, [&](FieldId F) { return isRelied(F); });
  };
  for (ClassId C : P.Classes.ids()) {
    if (!P[C].Defined || P[C].Link == Linkage::Internal)
      continue;
    if (!P[C].Final && !P[C].InSystemHeader &&
        any_of(Names.H.ancestors(C), Matters))
      All.push_back({Liberty::Derive, C});
    if (any_of(P[C].Fields, [&](FieldId F) {
          return isRelied(F) && areWritesListed(Names, F);
        }))
      All.push_back({Liberty::Write, C});
  }
  auto Order = [&](Liberty L) {
    return std::tuple(L.To, Names.H.ancestors(L.Class).size(), L.Class);
  };
  sort(All, [&](Liberty A, Liberty B) { return Order(A) < Order(B); });
  return All;
}

/// A subclass of \p Base may have any tag that is not reserved for others, and
/// its constructor may set any integer that is not `const`.
TagValues Sealer::freeTags(ClassId Base) const {
  auto Declared = [&](TagKey Key) {
    return IntSet::of(declaredType(Names, Key));
  };
  TagValues Tags;
  for (TagKey Key : possibleTags(Names, Base))
    if (FieldId F(Key.Index);
        Key.Is == TagKey::Field && !P[F].Const && isRelied(F))
      Tags[Key] = Declared(Key);
  for (const Reservation &R : Reserved) {
    if (!R.Key || !Names.H.derives(Base, R.From) || Names.H.derives(Base, R.To))
      continue;
    IntSet &Free = Tags.try_emplace(*R.Key, Declared(*R.Key)).first->second;
    Free = Free & ~R.Values;
  }
  return Tags;
}

void Sealer::addClient(Program &Copy, ArrayRef<Liberty> Taken) const {
  SmallVector<FieldId> Written;
  SmallVector<std::pair<ClassId, TagValues>, 0> Subclasses;
  for (auto [To, C] : Taken) {
    if (To == Liberty::Write) {
      copy_if(P[C].Fields, std::back_inserter(Written),
              [&](FieldId F) { return areWritesListed(Names, F); });
    } else if (TagValues Tags = freeTags(C);
               !is_contained(make_second_range(Tags), IntSet())) {
      Class New{.Bases = {{C}}, .Defined = true, .Constructible = true};
      Subclasses.emplace_back(Copy.Classes.add(New), std::move(Tags));
    }
  }
  addUnseenWriter(Copy, Written);
  Hierarchy H(Copy);
  for (const auto &[C, Tags] : Subclasses) {
    addUnseenOverriders(Copy, H, C, Tags);
    for (FunctionId OfBase : Constructors.lookup(Copy[C].Bases.front().Class))
      addUnseenConstructor(Copy, C, Tags, OfBase);
    if (Copy[C].Constructors.empty())
      addUnseenConstructor(Copy, C, Tags);
  }
}

/// A site that may fail in a way that no clause covers, if there is one.
const Judgement *Sealer::brokenBy(ArrayRef<Liberty> Taken) {
  Program Copy = Library.P;
  addClient(Copy, Taken);
  TypedProgram Wider(Copy, Seen.Options, /*Closed=*/true);
  std::optional<Inference> Searched;
  auto IsFoundSafe = [&](const Judgement &J) {
    if (!Searched)
      Searched = infer(Wider);
    return any_of(Searched->Judgements, [&](const Judgement &Again) {
      return Again.Function == J.Function && Again.At->Op == J.At->Op &&
             Again.At->Ref == J.At->Ref && isProved(Again);
    });
  };
  auto Broken = find_if(Watched, [&](const Judgement *J) {
    bool IsBySearch = isProved(*J) && !failuresOf(Seen, *J).empty();
    return !Covered.cover(Wider, *J) && !(IsBySearch && IsFoundSafe(*J));
  });
  if (Wider.Options.verifies() && Rejection.empty())
    Rejection = toString(verifyTypings(Wider.solution().All));
  for (FunctionId F : Copy.Functions.ids())
    Spent += Wider.U[F].Size + Wider.W.Steps[F.Index];
  return Broken == Watched.end() ? nullptr : *Broken;
}

void Sealer::withdraw(Liberty Taken, const Judgement &Broken) {
  if (!isOpen(Taken))
    return;
  const Site &Cast = Library.site(Broken);
  Out.addText(Out.entry(Taken.Class), Clause::Sealed,
              "a cast to " + inQuotes(Library.P.name(Cast.To)) +
                  " rests on the subclasses and stores seen",
              Cast.Loc);
  Sealed.insert(Taken.Class);
}

/// Halves \p Wanted until each part is borne or is one liberty. \p Suspect is
/// what the larger part broke.
void Sealer::grant(ArrayRef<Liberty> Wanted, const Judgement *Suspect) {
  std::vector<Liberty> Open;
  copy_if(Wanted, std::back_inserter(Open),
          [&](Liberty L) { return isOpen(L); });
  if (Open.empty())
    return;
  bool CanPay = Spent <= BudgetsForTrials * Seen.Options.Budget.Steps;
  if (CanPay) {
    // To seal a class may also have closed what was granted.
    erase_if(Granted, [&](Liberty L) { return !isOpen(L); });
    std::vector<Liberty> Together = Granted;
    append_range(Together, Open);
    Suspect = brokenBy(Together);
  }
  if (!Suspect) {
    append_range(Granted, Open);
  } else if (Open.size() == 1 || !CanPay) {
    for (Liberty L : Open)
      withdraw(L, *Suspect);
  } else {
    grant(ArrayRef(Open).take_front(Open.size() / 2), Suspect);
    grant(ArrayRef(Open).drop_front(Open.size() / 2), Suspect);
  }
}

Error Sealer::run() && {
  if (!Watched.empty())
    grant(candidates(), nullptr);
  return Rejection.empty() ? Error::success() : createStringError(Rejection);
}

Error sealClasses(Draft &Out, const JudgedLibrary &Library,
                  const FailureClauses &Covered,
                  ArrayRef<Reservation> Reserved) {
  return Sealer(Out, Library, Covered, Reserved).run();
}

} // namespace fjcheck
