//===- Join.cpp - The union of two environments ---------------------------===//

#include "Infer/Domain/Join.h"

using namespace llvm;

namespace fjcheck::typing {

/// Past this many facts, an environment forgets what memory holds; past twice
/// as many, where its values come from.
static constexpr size_t MaxFacts = 64;

namespace {
/// Walks two environments together. Each pair of variables that it meets is a
/// variable of the result.
class Product {
public:
  Product(Lattice &L, const Environment &A, const Environment &B)
      : L(L), A(A), B(B), Latest(A.Variables.size()) {}

  void build() {
    pairRegisters();
    pairFacts();
    revealShared();
    Result.Written = A.Written;
    for (const Effects *Does : B.Written)
      Result.noteWritten(Does);
  }
  void measureLoss(Union &Into);
  Environment take();

private:
  struct Pair {
    VarId InA, InB;
    /// The one before it with the same InA.
    VarId Previous;
  };

  VarId find(VarId InA, VarId InB) const {
    VarId V = Latest[InA.Index];
    while (V && Pairs[V.Index].InB != InB)
      V = Pairs[V.Index].Previous;
    return V;
  }
  VarId pair(VarId InA, VarId InB);
  void pairRegisters();
  bool isAnchored(const Fact &X, const Fact &Y, uint8_t Flags) const;
  void pairFacts();
  void revealShared();
  bool losesNarrowedClass(const Environment &Side, VarId Pair::*Member) const;
  bool losesKey(const Environment &Side, VarId Pair::*Member) const;
  bool losesOwner(const Environment &Side, VarId Pair::*Member) const;
  bool blursCreation(const Environment &Side, VarId Pair::*Own,
                     const Environment &Opposite, VarId Pair::*Other) const;
  bool mixesArguments(Pair P) const;

  Lattice &L;
  const Environment &A, &B;
  Environment Result;
  SmallVector<Pair, 32> Pairs;
  SmallVector<VarId, 32> Latest;
  /// For each fact of the result, the two that it comes from.
  SmallVector<std::pair<const Fact *, const Fact *>, 32> Sources;
};
} // namespace

VarId Product::pair(VarId InA, VarId InB) {
  if (!InA && !InB)
    return {};
  if (VarId Known = InA && InB ? find(InA, InB) : VarId())
    return Known;
  VarId New = Result.add(!InA   ? B[InB]
                         : !InB ? A[InA]
                                : join(L, A[InA], B[InB]));
  Pairs.push_back(
      {InA, InB, InA ? std::exchange(Latest[InA.Index], New) : VarId()});
  return New;
}

void Product::pairRegisters() {
  Result.Registers.reserve(A.Registers.size());
  Result.Variables.reserve(A.Registers.size() + A.Facts.size() / 2);
  for (auto [Register, V] : A.Registers)
    Result.Registers[Register] = pair(V, B.held(Register));
  for (auto [Register, V] : B.Registers)
    if (!A.held(Register))
      Result.Registers[Register] = pair({}, V);
}

/// Whether the pairs so far lead to the result of a fact, or to its operands.
bool Product::isAnchored(const Fact &X, const Fact &Y, uint8_t Flags) const {
  if (Result.Facts.size() >= 2 * MaxFacts)
    return false;
  if (Flags & (Fact::Linked | Fact::AtEntry) && find(X.Result, Y.Result))
    return true;
  if (Flags & Fact::Equates)
    return find(X.Of, Y.Of) && find(X.With, Y.With);
  if (!(Flags & (Fact::Current | Fact::AtEntry)) ||
      Result.Facts.size() >= MaxFacts || (X.Of && !find(X.Of, Y.Of)))
    return false;
  return !X.With || X.Is == Fact::Member || find(X.With, Y.With) ||
         (A[X.With].Is == B[Y.With].Is && L.single(A[X.With].Is));
}

void Product::pairFacts() {
  SmallVector<std::pair<const Fact *, const Fact *>, 32> Left;
  for (const Fact &X : A.Facts)
    for (const Fact &Y : &A == &B ? ArrayRef(X) : ArrayRef(B.Facts))
      if (X.asksAs(Y) && X.Flags & Y.Flags & Fact::Certain &&
          bool(X.Of) == bool(Y.Of) && bool(X.With) == bool(Y.With))
        Left.emplace_back(&X, &Y);
  for (size_t Before = 0; Before != Left.size();) {
    Before = Left.size();
    erase_if(Left, [&](auto Both) {
      const auto &[X, Y] = std::tie(*Both.first, *Both.second);
      auto Flags = static_cast<uint8_t>((X.Flags & Y.Flags) |
                                        ((X.Flags | Y.Flags) & ~Fact::Certain));
      if (!isAnchored(X, Y, Flags))
        return false;
      // Several facts may give one result; each gets one partner for it.
      if (VarId Same = find(X.Result, Y.Result);
          Same &&
          any_of(zip(Result.Facts, Sources), [&, &X = X, &Y = Y](auto Made) {
            auto [FromA, FromB] = std::get<1>(Made);
            return std::get<0>(Made).Result == Same &&
                   (FromA == &X || FromB == &Y);
          }))
        return true;
      Fact New{X.Is,
               Flags,
               X.Ref,
               pair(X.Of, Y.Of),
               pair(X.With, Y.With),
               pair(X.Result, Y.Result),
               L.join(X.Anyway, Y.Anyway)};
      if (none_of(Result.Facts, [&](const Fact &Old) {
            return Old.Result == New.Result && Old.asksAs(New) &&
                   Old.Of == New.Of && Old.With == New.With &&
                   !(New.Flags & ~Old.Flags);
          })) {
        Result.Facts.push_back(New);
        Sources.push_back(Both);
      }
      return true;
    });
  }
}

/// An object that is in two pairs can be stored under either name.
void Product::revealShared() {
  for (auto [V, Own] : zip_equal(Result.Variables, Pairs))
    if (V.Flags & Variable::Hidden && count_if(Pairs, [&, &Own = Own](Pair P) {
                                        return (P.InA && P.InA == Own.InA) ||
                                               (P.InB && P.InB == Own.InB);
                                      }) > 1)
      V.Flags &= ~Variable::Hidden;
}

bool Product::losesNarrowedClass(const Environment &Side,
                                 VarId Pair::*Member) const {
  return any_of(Side.Facts, [&](const Fact &F) {
    TargetsId Now = Side[F.Result].Is.Targets;
    return !F.isPure() && Now != NoTargets && Now != F.Anyway.Targets &&
           Side[F.Result].Guard &&
           none_of(Pairs, [&](const Pair &P) { return P.*Member == F.Result; });
  });
}

/// Whether an object lives on, but not what key it was found by.
bool Product::losesKey(const Environment &Side, VarId Pair::*Member) const {
  auto IsKept = [&](VarId V) {
    return any_of(Pairs, [&](const Pair &P) { return P.*Member == V; });
  };
  return any_of(Side.Facts, [&](const Fact &F) {
    if (!(F.Flags & Fact::Selects) || !(F.Flags & Fact::Current) ||
        any_of(Sources, [&](auto Both) {
          return Both.first == &F || Both.second == &F;
        }))
      return false;
    return IsKept(F.Of) || any_of(Side.Facts, [&](const Fact &Part) {
             return Part.Is == Fact::Member && Part.Result == F.Of && Part.Of &&
                    IsKept(Part.Of);
           });
  });
}

/// Whether an object's storage lives on, but not whose it is; or a value, but
/// not that it goes with the caller's key.
bool Product::losesOwner(const Environment &Side, VarId Pair::*Member) const {
  return any_of(Side.Facts, [&](const Fact &F) {
    ArrayRef<TargetId> Targets = L[Side[F.Result].Is.Targets];
    if (Targets.size() < 2)
      return false;
    const Target &Last = L[Targets.back()];
    bool IsKeyed = F.Is == Fact::Keyed &&
                   Side[F.Of].Flags & Variable::FromEntry &&
                   any_of(Side.Facts, [&](const Fact &Key) {
                     return Key.Flags & Fact::Selects && Key.Result == F.Of;
                   });
    bool IsOwned =
        Last.Owner && (F.Is == Fact::Allocation ||
                       (F.Is == Fact::Field && Last.Is == Target::Array));
    if (!IsKeyed && !IsOwned)
      return false;
    return any_of(Result.Registers, [&](auto Held) {
      return Pairs[Held.second.Index].*Member == F.Result &&
             Pairs[Held.second.Index].InA && Pairs[Held.second.Index].InB &&
             none_of(Result.Facts, [&](const Fact &Kept) {
               return Kept.Result == Held.second && Kept.Flags & Fact::Linked;
             });
    });
  });
}

/// Whether \p Side has an object that was made for one value of an integer, and
/// \p Opposite has null for other values.
bool Product::blursCreation(const Environment &Side, VarId Pair::*Own,
                            const Environment &Opposite,
                            VarId Pair::*Other) const {
  bool IsMade = false;
  bool IsPicked = false;
  for (const Pair &P : Pairs) {
    if (!P.InA || !P.InB)
      continue;
    const Variable &X = Side[P.*Own];
    Type Y = Opposite[P.*Other].Is;
    IsMade |= Y == NullType && X.Flags & Variable::Created &&
              L[X.Is.Targets].size() == 1 &&
              !L.general(L[X.Is.Targets].front());
    IsPicked |= Y.Targets == NoTargets && !L.single(Y) && L.single(X.Is) &&
                L.meet(X.Is, Y).isEmpty();
  }
  return IsMade && IsPicked;
}

/// Whether \p P is one argument or another, whose classes the callers choose.
bool Product::mixesArguments(Pair P) const {
  auto IsArgument = [&](const Environment &E, VarId V) {
    if (!V || E.held(V.Index) != V || !(E[V].Flags & Variable::FromEntry))
      return false;
    ArrayRef<TargetId> Targets = L[E[V].Is.Targets];
    return Targets.size() > 1 ||
           (!Targets.empty() && L[Targets.front()].Is == Target::Subclass);
  };
  return P.InA != P.InB && IsArgument(A, P.InA) && IsArgument(B, P.InB);
}

void Product::measureLoss(Union &Into) {
  unsigned Classes = 0;
  unsigned Values = 0;
  bool IsTellerOfNoClass = false;
  bool ConcernsEntry = false;
  for (auto [Index, P] : enumerate(Pairs)) {
    if (!P.InA || !P.InB || A[P.InA].Is == B[P.InB].Is)
      continue;
    Type X = A[P.InA].Is;
    Type Y = B[P.InB].Is;
    bool IsClass = X.Targets != Y.Targets && X.Targets != NoTargets &&
                   Y.Targets != NoTargets;
    Classes += IsClass;
    // What follows from other variables tells nothing new.
    if (any_of(Result.Facts, [&, V = VarId(Index)](const Fact &F) {
          return F.Result == V && F.Flags & Fact::Linked && !IsClass;
        }))
      continue;
    ++Values;
    ConcernsEntry |= (Result.Variables[Index].Flags & Variable::FromEntry) != 0;
    // That a pointer may be null too hardly ever matters.
    if (Type Both = L.meet(X, Y);
        Both.isEmpty() || (Both == NullType && (X.Targets != NoTargets ||
                                                Y.Targets != NoTargets))) {
      ++Into.Distinctions;
      IsTellerOfNoClass |= !IsClass;
    }
  }
  bool MixesObjects =
      any_of(Pairs, [&](Pair P) { return mixesArguments(P); }) ||
      losesKey(A, &Pair::InA) || losesKey(B, &Pair::InB) ||
      losesOwner(A, &Pair::InA) || losesOwner(B, &Pair::InB);
  Into.Distinctions += MixesObjects;
  if (!Into.Distinctions)
    return;
  Into.LosesClass = MixesObjects || Classes > (IsTellerOfNoClass ? 0 : 1) ||
                    losesNarrowedClass(A, &Pair::InA) ||
                    losesNarrowedClass(B, &Pair::InB) ||
                    blursCreation(A, &Pair::InA, B, &Pair::InB) ||
                    blursCreation(B, &Pair::InB, A, &Pair::InA);
  Into.LosesValue = Values > 1 && ConcernsEntry;
}

/// Drops the facts that say nothing, and then their variables.
Environment Product::take() {
  SmallVector<unsigned, 32> Uses(Result.Variables.size());
  auto Count = [&](const Fact &F, int Change) {
    for (VarId V : {F.Of, F.With, F.Result})
      if (V)
        Uses[V.Index] += Change;
  };
  for (auto [Register, V] : Result.Registers)
    ++Uses[V.Index];
  for (const Fact &F : Result.Facts)
    Count(F, 1);
  for (Fact &F : reverse(Result.Facts))
    if (Uses[F.Result.Index] == 1 &&
        (F.Flags & Fact::Equates
             ? Uses[F.Of.Index] == 1 || Uses[F.With.Index] == 1
             : F.isPure() || Result[F.Result].Is == F.Anyway)) {
      Count(F, -1);
      F.Result = {};
    }
  if (!is_contained(Uses, 0))
    return std::move(Result);
  erase_if(Result.Facts, [](const Fact &F) { return !F.Result; });
  // The variables of registers come first, and all stay.
  SmallVector<VarId, 32> Renamed;
  size_t Kept = 0;
  for (auto [V, Used] : zip_equal(Result.Variables, Uses)) {
    Renamed.emplace_back(Kept);
    if (Used)
      Result.Variables[Kept++] = V;
  }
  Result.Variables.resize(Kept);
  for (Fact &F : Result.Facts)
    for (VarId *V : {&F.Of, &F.With, &F.Result})
      if (*V)
        *V = Renamed[V->Index];
  return std::move(Result);
}

Union join(Lattice &L, const Environment &A, const Environment &B) {
  Product Both(L, A, B);
  Both.build();
  Union Result;
  Both.measureLoss(Result);
  Result.Joined = Both.take();
  return Result;
}

Environment compact(Lattice &L, const Environment &E) {
  Product Same(L, E, E);
  Same.build();
  return Same.take();
}

} // namespace fjcheck::typing
