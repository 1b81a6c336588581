//===- Lattice.cpp - The types of scalars ---------------------------------===//

#include "Infer/Domain/Lattice.h"

using namespace llvm;

namespace fjcheck::typing {

Lattice::Lattice(Hierarchy &H) : H(H) {
  target({});
  Sets.add({});
  Sets.add({UnknownTarget});
  only(UnknownTarget);
  IntSets.add({});
  for (const IntSet &Values : {IntSet::all(), IntSet(0), ~IntSet(0)})
    ints(Values);
}

/// Keys go first. Then the owners do, the outermost first.
TargetId Lattice::widen(Target T) {
  if (T.Is != Target::Object && T.Is != Target::Array)
    return {};
  if (T.Keys || isNumbered(T.Owner)) {
    T.Keys = {};
    T.Owner = isNumbered(T.Owner) ? general(T.Owner) : T.Owner;
    return target(T);
  }
  if (T.Owner) {
    T.Owner = general(T.Owner);
    return target(T);
  }
  return T.Is == Target::Object && (T.Site || T.Field) ? objects(T.Class)
                                                       : TargetId();
}

TargetId Lattice::target(const Target &T) {
  bool IsClass = T.Is == Target::Object && !T.Site && !T.Field && !T.Owner;
  if (IsClass && T.Class.Index < ByClass.size() && ByClass[T.Class.Index])
    return ByClass[T.Class.Index];
  if (auto It = TargetIds.find(T); It != TargetIds.end())
    return It->second;
  TargetId Wider = widen(T);
  General.push_back(Wider);
  TargetId New = TargetIds[T] = Targets.add(T);
  if (IsClass) {
    ByClass.resize(std::max<size_t>(ByClass.size(), T.Class.Index + 1));
    ByClass[T.Class.Index] = New;
  }
  return New;
}

TargetsId Lattice::set(SmallVectorImpl<TargetId> &Unordered) {
  if (Unordered.empty())
    return NoTargets;
  if (!is_sorted(Unordered))
    sort(Unordered);
  Unordered.erase(llvm::unique(Unordered), Unordered.end());
  if (auto It = SetIds.find(Unordered); It != SetIds.end())
    return It->second;
  TargetsId New = Sets.add({Unordered.begin(), Unordered.end()});
  return SetIds[Sets[New]] = New;
}

TargetsId Lattice::only(TargetId T) {
  Singletons.resize(Targets.size());
  if (!Singletons[T.Index]) {
    SmallVector<TargetId, 1> One{T};
    Singletons[T.Index] = set(One);
  }
  return Singletons[T.Index];
}

TargetsId Lattice::filter(TargetsId S, function_ref<bool(TargetId)> Keep) {
  SmallVector<TargetId, 32> Kept;
  copy_if(Sets[S], std::back_inserter(Kept), Keep);
  return Kept.size() == Sets[S].size() ? S : set(Kept);
}

IntsId Lattice::ints(const IntSet &Values) {
  if (Values.empty())
    return NoInts;
  if (auto It = IntSetIds.find(Values.intervals()); It != IntSetIds.end())
    return It->second;
  IntsId New = IntSets.add(Values);
  return IntSetIds[IntSets[New].intervals()] = New;
}

TargetsId Lattice::join(TargetsId A, TargetsId B) {
  if (A == B || B == NoTargets || A == AllTargets)
    return A;
  if (A == NoTargets || B == AllTargets)
    return B;
  TargetsId &Known = TargetJoins[std::minmax(A, B)];
  if (!Known) {
    SmallVector<TargetId, 32> Both;
    std::set_union(Sets[A].begin(), Sets[A].end(), Sets[B].begin(),
                   Sets[B].end(), std::back_inserter(Both));
    Known = set(Both);
  }
  return Known;
}

IntsId Lattice::join(IntsId A, IntsId B) {
  if (A == B || B == NoInts || A == AllInts)
    return A;
  if (A == NoInts || B == AllInts)
    return B;
  IntsId &Known = IntJoins[std::minmax(A, B)];
  return Known ? Known : Known = ints(IntSets[A] | IntSets[B]);
}

IntsId Lattice::meet(IntsId A, IntsId B) {
  if (A == B || B == AllInts || A == NoInts)
    return A;
  if (A == AllInts || B == NoInts)
    return B;
  IntsId &Known = IntMeets[std::minmax(A, B)];
  return Known ? Known : Known = ints(IntSets[A] & IntSets[B]);
}

bool Lattice::overlap(TargetId A, TargetId B) {
  if (A == B || !A || !B || A == UnknownTarget || B == UnknownTarget)
    return true;
  const Target &X = Targets[A];
  const Target &Y = Targets[B];
  if (X.Is > Y.Is)
    return overlap(B, A);
  if (Y.Is == Target::Base)
    return overlap(A, Y.Owner);
  if (X.Is == Target::Subclass)
    return Y.Is == Target::Subclass || mayDerive(B, X.Class);
  if (X.Is != Y.Is || X.Class != Y.Class)
    return false;
  if (X.Is == Target::Object && (!general(A) || !general(B)))
    return true;
  return X.Field == Y.Field && X.Site == Y.Site &&
         (!X.Keys || !Y.Keys || X.Keys == Y.Keys) && overlap(X.Owner, Y.Owner);
}

bool Lattice::refines(TargetId Narrow, TargetId Wide) {
  const Target &Own = Targets[Narrow];
  if (Targets[Wide].Is == Target::Subclass)
    return (Own.Is == Target::Subclass || Own.Is == Target::Object) &&
           H.derives(Own.Class, Targets[Wide].Class);
  while (Narrow && Narrow != Wide)
    Narrow = general(Narrow);
  return Narrow || Wide == UnknownTarget;
}

TargetsId Lattice::meet(TargetsId A, TargetsId B) {
  if (A == B || B == AllTargets || A == NoTargets)
    return A;
  if (A == AllTargets || B == NoTargets)
    return B;
  TargetsId &Known = TargetMeets[{A, B}];
  if (Known)
    return Known;
  auto IsClass = [&](TargetId T) {
    return Targets[T].Is == Target::Object && !general(T);
  };
  // Two classes overlap only if they are the same.
  auto Irregular = to_vector(
      make_filter_range(Sets[B], [&](TargetId T) { return !IsClass(T); }));
  SmallVector<TargetId, 32> Both;
  for (TargetId T : Sets[A]) {
    if (binary_search(Sets[B], T)) {
      Both.push_back(T);
      continue;
    }
    for (TargetId Other : IsClass(T) ? ArrayRef(Irregular) : ArrayRef(Sets[B]))
      if (overlap(T, Other))
        Both.push_back(refines(Other, T) ? Other : T);
  }
  return Known = set(Both);
}

bool Lattice::mayDerive(TargetId T, ClassId C) {
  const Target &To = Targets[T];
  if (To.Is == Target::Base)
    return mayDerive(To.Owner, C);
  if (To.Is == Target::Subclass)
    return H.derives(To.Class, C) || H.derives(C, To.Class) ||
           !H.meet(H.descendants(To.Class), H.descendants(C)).isEmpty();
  return To.isVague() || (To.Is == Target::Object && H.derives(To.Class, C));
}

TargetsId Lattice::stagesOf(TargetsId Objects, TargetsId Stages) {
  if (Stages == NoTargets || Objects == NoTargets)
    return NoTargets;
  TargetsId &Known = StageSets[{Objects, Stages}];
  if (!Known)
    Known = filter(Stages, [&](TargetId Stage) {
      return any_of(Sets[Objects], [&](TargetId T) {
        return T != UnknownTarget && mayDerive(T, Targets[Stage].Class);
      });
    });
  return Known;
}

} // namespace fjcheck::typing
