//===- Tracking.cpp - What is worth a type of its own ---------------------===//

#include "Infer/Rules/Tracking.h"
#include "Infer/Program/UnseenWriters.h"

using namespace llvm;

namespace fjcheck::typing {

Tracking::Tracking(World &W, Lattice &L)
    : W(W), P(W.P), L(L), Classes(P.Classes.size()), Holders(Classes.size()),
      Repeated(Classes.size()), Selectors(P.Selectors.size()),
      Virtual(P.Functions.size()), Fields(P.Fields.size()),
      Ambiguous(Fields.size()), Leaking(Fields.size()),
      PointedTo(Fields.size()), Stores(Fields.size()),
      Constructions(Classes.size()) {
  findClasses();
  // Relations only prove; they witness nothing.
  if (!W.Options.OnlyFaults)
    findHolders();
  findLeaks();
  auto IsTracked = [&](ValueType T) {
    return T.Class ? tracks(T.Class)
                   : T.Kind > Sort::Int && T.To != Pointee::Bytes;
  };
  UnseenWriters Unseen(W);
  for (FieldId F : P.Fields.ids()) {
    const Field &Decl = P[F];
    const FieldUses &Use = W.U[F];
    Ambiguous[F.Index] = Decl.Owner && isRepeated(Decl.Owner);
    // What no seen code fills is there for unseen code to fill.
    bool IsFilled = Decl.Holds == Field::Shape::Array || Use.AddressTaken ||
                    !Use.Stores.empty() || !Use.StoresToThis.empty();
    bool HoldsPointers =
        Decl.Holds == Field::Shape::Scalar ||
        (Decl.Holds == Field::Shape::Array && !Decl.Type.NonNull);
    Fields[F.Index] =
        IsFilled && !isAmbiguous(F) &&
        (isTag(F) || (HoldsPointers && IsTracked(Decl.Type) &&
                      !PointedTo.test(F.Index) && !Unseen.mayWrite(F)));
    Leaking[F.Index] = Leaking[F.Index] || Unseen.mayRead(F);
  }
  for (SelectorId S : P.Selectors.ids()) {
    ArrayRef<FunctionId> All = W.H.implementations(S);
    for (FunctionId F : All)
      Virtual.set(F.Index);
    if (!P[S].Owner || All.size() < 2)
      continue;
    ValueType Result = P[All.front()].Result;
    if (!(Result.Kind == Sort::Int ? isCastFrom(P[S].Owner)
                                   : IsTracked(Result)))
      continue;
    Selectors.set(S.Index);
    for (FunctionId F : All)
      Answers[F].push_back(S);
  }
  if (!W.Options.OnlyFaults)
    Keyed.find(W, *this, [&](FieldId F) {
      return isOnlyStored(F) && !isAmbiguous(F) && !PointedTo.test(F.Index) &&
             !Unseen.mayWrite(F);
    });
}

void Tracking::findClasses() {
  BitVector Seen(Classes.size());
  auto AddFamily = [&](ClassId Of) {
    if (!Of || Seen.test(Of.Index))
      return;
    Seen.set(Of.Index);
    for (ClassId Below : W.H.descendants(Of))
      for (ClassId C : W.H.ancestors(Below))
        Classes.set(C.Index);
  };
  for (const Function &F : P.Functions)
    for (const Site &Where : F.Sites) {
      AddFamily(Where.From);
      AddFamily(Where.To);
    }
  for (ClassId C : P.Classes.ids()) {
    if (W.Options.TypesEverything && !P[C].Bases.empty() &&
        !P[C].InSystemHeader)
      AddFamily(C);
    for (ClassId Base : W.H.ancestors(C))
      if (W.H.repeats(C, Base))
        Repeated.set(Base.Index);
  }
}

/// A holder, such as a container, keeps pointers that may be cast, and is made
/// in several places.
void Tracking::findHolders() {
  std::vector<unsigned> Places(Classes.size());
  BitVector HoldsOperands(Classes.size());
  auto MayBeCast = [&](ValueType T) {
    return T.Class ? isCastFrom(T.Class) : T.To == Pointee::Void;
  };
  for (const Function &F : P.Functions)
    for (const Block &B : F.Blocks)
      for (const Instr &I : B.Instrs)
        if (I.Op == Opcode::Alloc && I.classRef())
          ++Places[I.Ref];
        else if (I.Op == Opcode::Store && MayBeCast(I.Type) && F.Owner &&
                 F.hasThis())
          HoldsOperands.set(F.Owner.Index);
  for (const Field &F : P.Fields)
    if (F.Holds == Field::Shape::Object)
      ++Places[F.Type.Class.Index];
    else if (F.Owner && MayBeCast(F.Type))
      HoldsOperands.set(F.Owner.Index);
  auto Holds = [&](ClassId C) {
    return any_of(W.H.ancestors(C),
                  [&](ClassId Base) { return HoldsOperands.test(Base.Index); });
  };
  for (ClassId C : P.Classes.ids()) {
    if (isCastFrom(C) || !P[C].Defined)
      continue;
    bool HasHolder = any_of(P[C].Fields, [&](FieldId F) {
      return P[F].Holds == Field::Shape::Object && Holds(P[F].Type.Class);
    });
    if (Holds(C) || (HasHolder && Places[C.Index] > 1))
      for (ClassId Base : W.H.ancestors(C))
        Holders.set(Base.Index);
  }
}

void Tracking::findLeaks() {
  SetVector<ClassId> SeenAsBytes(W.U.erasedClasses().begin(),
                                 W.U.erasedClasses().end());
  for (const Function &F : P.Functions)
    for (const Block &B : F.Blocks)
      for (const Instr &I : B.Instrs)
        if (I.Op == Opcode::FieldRef)
          PointedTo.set(I.Ref);
        else if ((I.Op == Opcode::Escape || I.Op == Opcode::Clobber) &&
                 I.classRef())
          SeenAsBytes.insert(I.classRef());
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
  if (!tellsApart(C) || isCastFrom(C))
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
