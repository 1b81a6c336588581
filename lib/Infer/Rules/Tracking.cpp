//===- Tracking.cpp - What is worth a type of its own ---------------------===//

#include "Infer/Rules/Tracking.h"
#include "Infer/Program/UnseenWriters.h"

using namespace llvm;

namespace fjcheck::typing {

Tracking::Tracking(World &W, Lattice &L)
    : Keyed(W), W(W), P(W.P), L(L), Classes(P.Classes.size()),
      Families(Classes.size()), Holders(Classes.size()),
      Repeated(Classes.size()), Selectors(P.Selectors.size()),
      Virtual(P.Functions.size()), Fields(P.Fields.size()),
      Leaking(Fields.size()), Stores(Fields.size()),
      Constructions(Classes.size()) {
  findClasses();
  // Relations only prove; they witness nothing.
  if (!W.Options.OnlyFaults) {
    findHandlers();
    findHolders();
    findDescriptors();
    Numbers.find(W);
  }
  findLeaks();
  auto IsTracked = [&](ValueType T) {
    return T.Class ? tracks(T.Class)
                   : T.Kind > Sort::Int && T.To != Pointee::Bytes;
  };
  auto IsAmbiguous = [&](FieldId F) {
    return P[F].Owner && isRepeated(P[F].Owner);
  };
  UnseenWriters Unseen(W);
  for (FieldId F : P.Fields.ids()) {
    const Field &Decl = P[F];
    const FieldUses &Use = W.U[F];
    // What no seen code fills is there for unseen code to fill.
    bool IsFilled = Decl.Holds == Field::Shape::Array || Use.AddressTaken ||
                    !Use.Stores.empty() || !Use.StoresToThis.empty();
    bool HoldsPointers =
        Decl.Holds == Field::Shape::Scalar ||
        (Decl.Holds == Field::Shape::Array && !Decl.Type.NonNull);
    Fields[F.Index] = IsFilled && !IsAmbiguous(F) &&
                      (isTag(F) || (HoldsPointers && IsTracked(Decl.Type) &&
                                    !Use.PointedTo && !Unseen.mayWrite(F)));
    Leaking[F.Index] = Leaking[F.Index] || Unseen.mayRead(F);
  }
  for (SelectorId S : P.Selectors.ids()) {
    ArrayRef<FunctionId> All = W.H.implementations(S);
    for (FunctionId F : All)
      Virtual.set(F.Index);
    if (!P[S].Owner || All.size() < 2)
      continue;
    ValueType Result = P[All.front()].Result;
    bool MayBeTag = Result.Kind == Sort::Int || Result.To == Pointee::Bytes;
    if (!(MayBeTag ? isCastFrom(P[S].Owner) : IsTracked(Result)))
      continue;
    Selectors.set(S.Index);
    for (FunctionId F : All)
      Answers[F].push_back(S);
  }
  if (!W.Options.OnlyFaults)
    Keyed.find(*this, [&](FieldId F) {
      if (W.U[F].Invoked)
        return tracks(F) && !W.U[F].AddressTaken;
      return isOnlyStored(F) && !IsAmbiguous(F) && !W.U[F].PointedTo &&
             !Unseen.mayWrite(F);
    });
}

void Tracking::addFamily(ClassId Of) {
  if (!Of || Families.test(Of.Index))
    return;
  Families.set(Of.Index);
  for (ClassId Below : W.H.descendants(Of))
    for (ClassId C : W.H.ancestors(Below))
      Classes.set(C.Index);
}

void Tracking::findClasses() {
  for (const Function &F : P.Functions)
    for (const Site &Where : F.Sites) {
      addFamily(Where.From);
      addFamily(Where.To);
    }
  for (ClassId C : P.Classes.ids()) {
    if (W.Options.TypesEverything && !P[C].Bases.empty() &&
        !P[C].InSystemHeader)
      addFamily(C);
    for (ClassId Base : W.H.ancestors(C))
      if (W.H.repeats(C, Base))
        Repeated.set(Base.Index);
  }
}

bool Tracking::mayBeCast(ValueType T) const {
  return T.Class ? isCastFrom(T.Class) : T.To == Pointee::Void;
}

/// The class of a handler picks the cast that its argument meets, and that of a
/// factory the class of its result.
void Tracking::findHandlers() {
  SmallVector<ClassId> Found;
  for (SelectorId S : P.Selectors.ids()) {
    ArrayRef<FunctionId> All = W.H.implementations(S);
    if (!P[S].Owner ||
        count_if(All, [&](FunctionId F) { return !P[F].Pure; }) < 2)
      continue;
    const Function &Any = P[All.back()];
    if (mayBeCast(Any.Result) ||
        any_of(drop_begin(Any.Params, !Any.Params.empty()),
               [&](const Parameter &Param) { return mayBeCast(Param.Type); }))
      Found.push_back(P[S].Owner);
  }
  for (ClassId Handler : Found)
    addFamily(Handler);
}

/// A holder, such as a container, keeps pointers that may be cast or called,
/// and is made in several places.
void Tracking::findHolders() {
  std::vector<unsigned> Places(Classes.size());
  BitVector HoldsOperands(Classes.size());
  for (FunctionId F : P.Functions.ids())
    if (P[F].Owner && P[F].hasThis() &&
        any_of(W.U[F].StoredPointers,
               [&](ValueType T) { return mayBeCast(T); }))
      HoldsOperands.set(P[F].Owner.Index);
  for (FieldId Id : P.Fields.ids())
    if (const Field &F = P[Id]; F.Holds == Field::Shape::Object)
      ++Places[F.Type.Class.Index];
    else if (F.Owner && (mayBeCast(F.Type) || W.U[Id].Invoked))
      HoldsOperands.set(F.Owner.Index);
  auto Holds = [&](ClassId C) {
    return any_of(W.H.ancestors(C),
                  [&](ClassId Base) { return HoldsOperands.test(Base.Index); });
  };
  // What has a holder in it or behind it is one too, up to a few levels.
  constexpr unsigned Levels = 2;
  for (unsigned Level = 0; Level != Levels; ++Level) {
    BitVector Outer(Classes.size());
    for (const Field &F : P.Fields)
      if (ClassId Inner = F.Type.Class;
          F.Owner && Inner && !isCastFrom(Inner) && Holds(Inner) &&
          Places[F.Owner.Index] + W.U[F.Owner].Allocations > 1)
        Outer.set(F.Owner.Index);
    HoldsOperands |= Outer;
  }
  for (ClassId C : P.Classes.ids())
    if (!isCastFrom(C) && P[C].Defined && Holds(C))
      for (ClassId Base : W.H.ancestors(C))
        Holders.set(Base.Index);
}

/// A descriptor is one of several globals whose addresses serve as tags.
void Tracking::findDescriptors() {
  std::vector<unsigned> Globals(Classes.size());
  for (const Field &F : P.Fields)
    if (!F.Owner && F.Holds == Field::Shape::Object)
      ++Globals[F.Type.Class.Index];
  auto Consider = [&](ClassId Owner, ValueType T) {
    if (Owner && isCastFrom(Owner) && T.Class && Globals[T.Class.Index] > 1)
      Holders.set(T.Class.Index);
  };
  for (const Field &F : P.Fields)
    if (F.Holds == Field::Shape::Scalar)
      Consider(F.Owner, F.Type);
  for (SelectorId S : P.Selectors.ids())
    for (FunctionId F : W.H.implementations(S).take_front())
      Consider(P[S].Owner, P[F].Result);
}

void Tracking::findLeaks() {
  SetVector<ClassId> SeenAsBytes(W.U.erasedClasses().begin(),
                                 W.U.erasedClasses().end());
  for (ClassId C : P.Classes.ids())
    if (W.U[C].Escapes)
      SeenAsBytes.insert(C);
  for (size_t I = 0; I != SeenAsBytes.size(); ++I) {
    ClassSet Below = W.H.descendants(SeenAsBytes[I]);
    SeenAsBytes.insert(Below.begin(), Below.end());
    for (FieldId F : fieldsWithin(P, W.H, SeenAsBytes[I]))
      Leaking.set(F.Index);
  }
}

/// Whether \p F is an integer that holds just what some store puts there.
bool Tracking::isOnlyStored(FieldId F) const {
  const FieldUses &Use = W.U[F];
  return P[F].Holds == Field::Shape::Scalar && P[F].Type.Kind == Sort::Int &&
         W.isSealed(F) && !Use.AddressTaken && !Use.InLibraryHands &&
         !Use.Computed;
}

bool Tracking::isTag(FieldId F) const {
  return P[F].Owner && isCastFrom(P[F].Owner) && isOnlyStored(F);
}

/// Whether a \p C may be replaced in place by an object of another class.
bool Tracking::isReplaced(ClassId C) {
  return any_of(W.H.ancestors(C),
                [&](ClassId Base) { return W.U[Base].Replaced; });
}

TargetsId Tracking::instances(ClassId C) {
  if (auto It = Instances.find(C); It != Instances.end())
    return It->second;
  SmallVector<TargetId> Found;
  for (ClassId Sub : W.instances(C))
    Found.push_back(complete(Sub));
  if (Found.empty())
    Found.push_back(isReplaced(C) ? UnknownTarget
                                  : L.target({Target::Subclass, C}));
  return Instances[C] = L.set(Found);
}

TargetId Tracking::complete(ClassId C, Target Where) {
  if (isReplaced(C))
    return UnknownTarget;
  if (!hasNames(C))
    return L.objects(C);
  Where.Is = Target::Object;
  Where.Class = C;
  return L.target(Where);
}

Type Tracking::declared(ValueType T) {
  if (T.Kind == Sort::Object && T.Class)
    return {T.NonNull ? NoInts : OnlyZero, instances(T.Class)};
  if (T.Kind != Sort::Int)
    return UnknownType;
  IntsId &Range = Ranges[T.Bits * 2 + T.Signed];
  return {Range ? Range : Range = L.ints(IntSet::of(T))};
}

TargetsId Tracking::stage(ClassId C) {
  return W.H.descendants(C).size() > 1 || !tags(C).empty()
             ? L.only(L.objects(C))
             : NoTargets;
}

TargetsId Tracking::allStages(ClassId C) {
  TargetsId Result = NoTargets;
  for (ClassId Base : W.H.ancestors(C))
    Result = L.join(Result, stage(Base));
  return Result;
}

ArrayRef<FieldId> Tracking::tags(ClassId C) {
  auto [It, IsNew] = Tags.try_emplace(C);
  if (IsNew)
    for (ClassId Base : W.H.ancestors(C))
      copy_if(P[Base].Fields, std::back_inserter(It->second), [&](FieldId F) {
        return tracks(F) && P[F].Type.Kind == Sort::Int;
      });
  return It->second;
}

ArrayRef<SelectorId> Tracking::answers(FunctionId F) const {
  auto It = Answers.find(F);
  return It == Answers.end() ? ArrayRef<SelectorId>() : It->second;
}

const Effects &Tracking::storeTo(FieldId F) {
  std::unique_ptr<Effects> &Does = Stores[F.Index];
  if (!Does) {
    Does = std::make_unique<Effects>();
    Does->Fields.set(F.Index);
  }
  return *Does;
}

const Effects &Tracking::constructionOf(ClassId C) {
  std::unique_ptr<Effects> &Does = Constructions[C.Index];
  if (!Does) {
    Does = std::make_unique<Effects>();
    for (FieldId F : fieldsWithin(P, W.H, C))
      Does->Fields.set(F.Index);
  }
  return *Does;
}

} // namespace fjcheck::typing
