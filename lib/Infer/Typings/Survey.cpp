//===- Survey.cpp - Finds the objects seen under construction -------------===//

#include "Infer/Typings/Survey.h"
#include "Infer/Rules/Typer.h"
#include "Support/Debug.h"

#define DEBUG_TYPE "fjcheck-half-built"

using namespace llvm;

namespace fjcheck {

namespace {
/// Watches the typing of one function that changes the class of an object.
class Surveyor {
public:
  Surveyor(World &W, FunctionId Root)
      : Found(W.HalfBuilt), W(W), Root(Root), Fn(W.P[Root]) {}
  void run();

private:
  void watch(Typer &T, State &S, const Instr &I);
  void watchUnfollowed(Typer &T, State &S,
                       std::optional<CallGraph::Node> Callee,
                       const Effects &Does);
  /// The classes that the parts of \p O have now.
  SmallVector<ClassId, 2> stagesOf(const Typer &T, const Object &O);
  void noteField(Typer &T, const State &S, const Object &O, ClassId Stage,
                 FieldId F);
  void showBelow(ClassId Stage, CallGraph::Node Callee) {
    LLVM_DEBUG(dbgs() << W.P.qualifiedName(Root) << " shows a half-built "
                      << W.P.name(Stage) << " to a call\n");
    W.Calls.markReachable(Callee, Found.Below[Stage]);
  }
  void showToCallbacks(ClassId Stage, const Effects &Does);
  void giveUp();

  HalfBuiltStates &Found;
  World &W;
  FunctionId Root;
  const Function &Fn;
  /// The classes whose constructors or destructors have been entered.
  SmallSetVector<ClassId, 4> Begun;
  /// What has been stored in each field so far.
  DenseMap<FieldId, IntSet> Stored;
  /// Variables that are harmless if the constructor leaves them there.
  SmallVector<std::pair<FieldId, Value>> Provisional;
};
} // namespace

static bool isTagLike(const Field &F) {
  return F.Holds == Field::Shape::Scalar && F.Type.Kind == Sort::Int;
}

/// A base that is not below the current stage stays as its constructor left it.
SmallVector<ClassId, 2> Surveyor::stagesOf(const Typer &T, const Object &O) {
  SmallVector<ClassId, 2> Result;
  if (ClassId Now = O.Type.Classes.single())
    Result.push_back(Now);
  else
    // It was joined with other objects, whose stages are not this typing's.
    for (ClassId Whole : Begun)
      if (ArrayRef<ClassId> Stages = W.H.ancestors(Whole);
          any_of(Stages, [&](ClassId C) {
            return !O.Type.Classes || O.Type.Classes.contains(C);
          }))
        append_range(Result, Stages);
  const Origin &From = T.Past[O.Type.From];
  ClassId Complete =
      From.Is == Origin::Created && From.At ? ClassId(From.Index) : Fn.Owner;
  if (ClassId Now = O.Type.Classes.single(); Now && Complete && Now != Complete)
    copy_if(W.H.ancestors(Complete), std::back_inserter(Result),
            [&](ClassId Base) {
              return !W.H.derives(Now, Base) && !W.H.derives(Base, Now);
            });
  erase_if(Result, [&](ClassId C) { return !Found.Everywhere.contains(C); });
  return Result;
}

void Surveyor::noteField(Typer &T, const State &S, const Object &O,
                         ClassId Stage, FieldId F) {
  HalfBuiltStates::Contents &Into = Found.Known[{Stage, F}];
  if (O.Type.Stage && W.P[O.Type.Stage].What == Function::Kind::Destructor) {
    Into.AsIfFinished = true;
    return;
  }
  if (const Cell *Held = O.find(Slot::of(F))) {
    bool IsLast = Stage == Fn.Owner && W.H.descendants(Stage).size() == 1;
    if (Held->Held.Sym && IsLast) {
      Into.AsIfFinished = true;
      Provisional.emplace_back(F, Held->Held);
    } else {
      Into.Values = Into.Values | T.Symbols.range(S, Held->Held);
    }
    return;
  }
  // It was forgotten, or is as static storage starts.
  Into.AsIfFinished = true;
  Into.Values = Into.Values | Stored.lookup(F) | IntSet(0);
  if (any_of(T.UntypedConstructors,
             [&](ClassId C) { return W.H.derives(C, W.P[F].Owner); }))
    Into.Values = IntSet::all();
}

void Surveyor::watch(Typer &T, State &S, const Instr &I) {
  if ((I.Op == Opcode::Begin || I.Op == Opcode::Become) && I.classRef())
    Begun.insert(I.classRef());
  if (I.Op == Opcode::StoreField && isTagLike(W.P[I.field()])) {
    IntSet &Values = Fn.What == Function::Kind::Destructor
                         ? Found.Leftovers[I.field()]
                         : Stored[I.field()];
    if (Value Base = T.read(S, I.arg(0));
        Base.isPointer() && S[Base.Obj].isHalfBuilt())
      Values = Values | T.Symbols.range(S, T.read(S, I.Args.back()));
  }
  // The root's own typing always knows its object for what it is.
  if (!T.context())
    return;
  for (const auto &[Id, O] : S.Heap) {
    auto IsOperand = [&, Id = Id](RegId R) {
      return R && T.read(S, R).Obj == Id;
    };
    if (!O->Type.Stage || !(T.Mem.isInView(S, Id) || any_of(I.Args, IsOperand)))
      continue;
    for (ClassId Stage : stagesOf(T, *O)) {
      BitVector &Viewers = Found.Viewers[Stage];
      Viewers.resize(W.P.Functions.size());
      // A constructor's or destructor's own typing knows its own object.
      T.forEachCall([&, Id = Id](FunctionId G, Value First) {
        if (!W.U[G].ChangesClass || !W.P[G].hasThis() || First.Obj != Id)
          Viewers.set(G.Index);
      });
      if (I.Op == Opcode::LoadField && isTagLike(W.P[I.field()]))
        noteField(T, S, *O, Stage, I.field());
    }
  }
}

void Surveyor::showToCallbacks(ClassId Stage, const Effects &Does) {
  if (!Does.CallsUnseen && !Does.CallsLibrary)
    return;
  bool ToAny = Does.CallsUnseen && !W.Closed;
  if (!Found.ShownToCallbacks.insert({Stage, ToAny}).second)
    return;
  for (FunctionId F : W.P.Functions.ids())
    if (ToAny ? W.isEntry(F) : W.isCallback(F))
      showBelow(Stage, CallGraph::node(F));
}

void Surveyor::watchUnfollowed(Typer &T, State &S,
                               std::optional<CallGraph::Node> Callee,
                               const Effects &Does) {
  for (const auto &[Id, O] : S.Heap) {
    if (!O->Type.Stage || !T.Mem.isInView(S, Id))
      continue;
    for (ClassId Stage : stagesOf(T, *O)) {
      if (Callee)
        showBelow(Stage, *Callee);
      showToCallbacks(Stage, Does);
      for (ClassId Base : W.H.ancestors(Stage))
        for (FieldId F : W.P[Base].Fields)
          if (isTagLike(W.P[F]))
            noteField(T, S, *O, Stage, F);
    }
  }
}

void Surveyor::giveUp() {
  for (const Block &B : Fn.Blocks)
    for (const Instr &I : B.Instrs) {
      if (I.Op != Opcode::Become)
        continue;
      for (ClassId Stage : W.H.ancestors(I.classRef())) {
        showBelow(Stage, CallGraph::node(Root));
        showToCallbacks(Stage, W.Calls.effects(CallGraph::node(Root)));
        for (FieldId F : fieldsWithin(W.P, W.H, Stage))
          Found.Known[{Stage, F}].Values = IntSet::all();
      }
    }
}

void Surveyor::run() {
  if (Fn.Owner)
    Begun.insert(Fn.Owner);
  auto Watch = [this](auto &&...Args) { watch(Args...); };
  auto Unfollowed = [this](auto &&...Args) { watchUnfollowed(Args...); };
  Typer T(W, {.Root = Root,
              .Frugal = true,
              .FollowsHalfBuilt = true,
              .Watch = Watch,
              .WatchUnfollowed = Unfollowed});
  if (T.GaveUp)
    return giveUp();
  for (auto [F, Seen] : Provisional)
    if (T.Returned.empty() ||
        any_of(T.Returned, [&, F = F, Seen = Seen](const State &S) {
          const Value *This = S.Registers.find(0);
          const Cell *Last = This && This->isPointer()
                                 ? S[This->Obj].find(Slot::of(F))
                                 : nullptr;
          return !Last || !Last->Held.sameAs(Seen);
        }))
      Found.Known[{Fn.Owner, F}].Values = IntSet::all();
}

void surveyHalfBuilt(World &W) {
  // A class on its own has nothing to be mistaken for.
  ClassSet Stages = W.HalfBuilt.Everywhere =
      W.H.filter(W.H.all(), [&](ClassId C) {
        return W.U[C].IsStage &&
               (!W.P[C].Bases.empty() || W.H.descendants(C).size() > 1);
      });
  for (FunctionId F : W.P.Functions.ids()) {
    const FunctionUses &Use = W.U[F];
    ClassId Owner = W.P[F].Owner;
    bool IsSpecial = W.P[F].What == Function::Kind::Constructor ||
                     W.P[F].What == Function::Kind::Destructor;
    if (Use.ChangesClass && (!IsSpecial || Stages.contains(Owner)) &&
        (!Use.Calls.empty() || !Use.Writes.empty() || Use.CallsUnseen ||
         Use.CallsLibrary))
      Surveyor(W, F).run();
  }
  W.HalfBuilt.Everywhere = {};
}

} // namespace fjcheck

#undef DEBUG_TYPE
