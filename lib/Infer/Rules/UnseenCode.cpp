//===- UnseenCode.cpp - What unseen code may do ---------------------------===//

#include "Infer/Rules/UnseenCode.h"
#include "Infer/Rules/Calls.h"
#include "Infer/Rules/Lifetimes.h"
#include "Infer/Rules/Values.h"

using namespace llvm;

namespace fjcheck::typing {

bool isStart(const World &W, FunctionId F) {
  return W.P[F].hasBody() &&
         (W.isEntry(F) || W.P[F].What >= Function::Kind::Main);
}

static TargetsId stagesSeenBy(Universe &All, FunctionId F) {
  Lattice &L = All.Typing.Types;
  TargetsId Stages = All.W.Closed ? NoTargets : All.Typing.InViewOfUnseen;
  if (All.W.isCallback(F))
    Stages = L.join(All.Typing.InViewOfLibrary, All.Typing.InViewOfUnseen);
  if (All.W.P[F].Ambient)
    for (ClassId C : All.W.P.Classes.ids())
      if (All.W.U[C].IsStage)
        Stages = L.join(Stages, All.Tracked.stage(C));
  return Stages;
}

namespace {
/// Puts the stages that unseen code can see in view of its callee.
class Entrance final : public Ledger {
public:
  Entrance(Ledger &Claims, Lattice &L, TargetsId InView)
      : Claims(Claims), L(L), InView(InView) {}

  void reads(Column C, TargetsId Owners) override { Claims.reads(C, Owners); }
  bool goesOnWithoutValue() override { return Claims.goesOnWithoutValue(); }
  void stores(Column C, TargetId Owner, Type Value) override {
    Claims.stores(C, Owner, Value);
  }
  void exposes(Column C) override { Claims.exposes(C); }
  void calls(FunctionId Callee, ArrayRef<Variable> Arguments,
             TargetsId Stages) override {
    Claims.calls(Callee, Arguments, L.join(InView, Stages));
  }
  void fails(Place Site, const Instr *At, const Variable &Operand) override {
    Claims.fails(Site, At, Operand);
  }
  // It has no typing of its own, and no callers.
  void callsUnseen(bool, TargetsId) override {}
  void shows(TargetsId) override {}
  void keeps(uint32_t) override {}
  void returns(Environment) override {}
  bool defers(Write) override { return false; }
  bool defers(Hazard) override { return false; }

private:
  Ledger &Claims;
  Lattice &L;
  TargetsId InView;
};
} // namespace

void typeEntry(Universe &All, Ledger &Claims, FunctionId Id) {
  TargetsId InView = stagesSeenBy(All, Id);
  Entrance Unseen(Claims, All.Typing.Types, InView);
  Context C(All, Unseen, {}, InView);
  const Function &F = C.P[Id];
  Environment E;
  Arguments Args;
  for (const Parameter &Param : F.Params)
    Args.push_back(fresh(C, E, C.Tracked.declared(Param.Type)));
  bool Constructs = F.What == Function::Kind::Constructor && !Args.empty();
  if (Constructs && C.W.isSealed(F.Owner)) {
    bool IsHidden = C.W.Closed && !C.W.U[F.Owner].NamedEarly;
    VarId Storage =
        E.add({.Is = {NoInts, C.L.only(C.Tracked.complete(F.Owner))},
               .Flags = static_cast<uint8_t>(IsHidden ? Variable::Hidden : 0)});
    Args[0] = begin(C, E, Storage, F.Owner);
  }
  Successors Ignored;
  call(C, std::move(E), nullptr, Id, Args, Ignored,
       [&](Environment &&After, VarId Result) {
         // Else its seen callers say which tags go with which class.
         if (Constructs && is_contained(C.P[F.Owner].Constructors, Id) &&
             C.W.callers(Id).empty())
           finish(C, After, Args[0]);
         if (Result)
           expose(C, After[Result].Is.Targets);
       });
}

/// The constants that \p Constructor leaves in the tags of a \p Class. What it
/// takes from its arguments is for its seen callers to say.
static void typeConstantTags(Context &C, ClassId Class,
                             FunctionId Constructor) {
  TargetId Objects = C.Tracked.complete(Class);
  if (!C.W.isFinal(Constructor))
    for (FieldId F : C.Tracked.tags(Class))
      C.Claims.stores({Column::Field, F.Index}, Objects,
                      C.Tracked.declared(C.P[F].Type));
  for (const Environment &Arrow : C.All.Typing[Constructor].Gives.Returns)
    for (const Fact &F : Arrow.Facts)
      if (F.Is == Fact::Field && F.Of == VarId(0) && F.Flags & Fact::Current &&
          is_contained(C.Tracked.tags(Class), FieldId(F.Ref)) &&
          C.L.single(Arrow[F.Result].Is))
        C.Claims.stores({Column::Field, F.Ref}, Objects, Arrow[F.Result].Is);
}

static void typeUnseenTags(Context &C, ClassId Class) {
  Hierarchy &H = C.W.H;
  TargetId Objects = C.Tracked.complete(Class);
  for (FunctionId Constructor : C.P[Class].Constructors)
    typeConstantTags(C, Class, Constructor);
  bool LosesTags = any_of(H.ancestors(Class),
                          [&](ClassId Base) { return C.W.U[Base].LosesTags; });
  for (FieldId F : C.Tracked.tags(Class)) {
    Column Tag{Column::Field, F.Index};
    auto IsUnset = [&] {
      return C.All.Typing.Classes.lookup(Tag, Objects).isEmpty() &&
             none_of(C.W.U[F].StoresToThis,
                     [&](Place Store) {
                       return H.derives(Class, C.P[Store.Function].Owner);
                     }) &&
             C.Claims.goesOnWithoutValue();
    };
    if ((LosesTags && C.W.U[F].Clobbered && !isImmutableIn(C.P, H, F, Class)) ||
        IsUnset())
      C.Claims.stores(Tag, Objects, C.Tracked.declared(C.P[F].Type));
  }
}

void typeUnseenStores(Universe &All, Ledger &Claims) {
  Context C(All, Claims, {}, NoTargets);
  for (ClassId Class : C.P.Classes.ids())
    if (C.Tracked.isCastFrom(Class) && !C.Tracked.tags(Class).empty() &&
        C.W.isCreatable(Class))
      typeUnseenTags(C, Class);
  for (FunctionId F : C.P.Functions.ids()) {
    if (C.W.isFinal(F) || C.P[F].Pure)
      continue;
    for (SelectorId S : C.Tracked.answers(F))
      for (ClassId Class : C.W.H.descendants(C.P[F].Owner))
        if (is_contained(C.W.H.overriders(Class, S), F))
          for (Column::Kind Is : {Column::Answer, Column::InterimAnswer})
            Claims.stores({Is, S.Index}, C.L.objects(Class),
                          C.Tracked.declared(C.P[F].Result));
  }
}

} // namespace fjcheck::typing
