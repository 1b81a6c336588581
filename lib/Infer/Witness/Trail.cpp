//===- Trail.cpp - The way that a class takes to a cast -------------------===//

#include "Infer/Witness/Trail.h"
#include "Infer/Rules/Values.h"
#include "Infer/Typings/Body.h"
#include "Infer/Witness/Holders.h"
#include "Support/Wording.h"

using namespace llvm;

namespace fjcheck {

using typing::Column;
using typing::TargetId;
using typing::TargetsId;

/// The most functions that one search looks into.
static constexpr unsigned MaxFunctions = 64;

/// What each instruction of one function does with pointers to objects.
struct Trails::Traffic final : typing::Ledger {
  struct Move {
    const Instr *At;
    /// The key of a column, or else a function.
    uint64_t To;
    unsigned Position;
    TargetsId Objects;
  };

  Traffic(typing::Universe &All, FunctionId F)
      : Setters(All.W.P[F].NumRegisters) {
    for (const Block &B : All.W.P[F].Blocks) {
      for (const Instr &I : B.Instrs)
        if (I.Dest)
          Setters[I.Dest.Index].push_back(&I);
      if (B.End.Kind == ExitKind::Return && B.End.Value)
        Returns.push_back(&B.End);
    }
    typing::Context C(All, *this, F, All.Typing[F].InView);
    Own = &C;
    typeBody(C);
    Own = nullptr;
  }

  void reads(Column C, typing::TargetsId) override {
    if (!is_contained(Reads[Own->At], C.key()))
      Reads[Own->At].push_back(C.key());
  }
  void stores(Column C, TargetId, typing::Type Value) override {
    if (C.Is != Column::Keyed)
      note(Stores, {Own->At, C.key(), 0, Value.Targets});
  }
  void calls(FunctionId Callee, ArrayRef<typing::Variable> Arguments,
             TargetsId) override {
    if (!is_contained(Callees[Own->At], Callee))
      Callees[Own->At].push_back(Callee);
    for (auto [Index, Arg] : enumerate(Arguments))
      note(Passes, {Own->At, Callee.Index, static_cast<unsigned>(Index),
                    Arg.Is.Targets});
  }
  // A store is seen where it is written, with all that any caller passes.
  bool defers(typing::Write) override { return false; }
  bool defers(typing::Hazard) override { return true; }
  void exposes(Column) override {}
  void callsUnseen(bool, TargetsId) override {}
  void shows(TargetsId) override {}
  void keeps(uint32_t) override {}
  void returns(typing::Environment) override {}
  void fails(Place, const Instr *, const typing::Variable &) override {}

  void note(DenseMap<uint64_t, SmallVector<Move, 1>> &Into, Move New) {
    if (!New.At || New.Objects == typing::NoTargets)
      return;
    auto &Moves = Into[New.To];
    auto *Same = find_if(Moves, [&](const Move &Old) {
      return Old.At == New.At && Old.Position == New.Position;
    });
    if (Same == Moves.end())
      Moves.push_back(New);
    else
      Same->Objects = Own->L.join(Same->Objects, New.Objects);
  }

  typing::Context *Own = nullptr;
  std::vector<TinyPtrVector<const Instr *>> Setters;
  SmallVector<const Exit *, 2> Returns;
  DenseMap<const Instr *, SmallVector<uint64_t, 1>> Reads;
  DenseMap<const Instr *, SmallVector<FunctionId, 1>> Callees;
  DenseMap<uint64_t, SmallVector<Move, 1>> Stores, Passes;
};

Trails::Trails(Facts &Known) : Known(Known) {}
Trails::~Trails() = default;

const Trails::Traffic &Trails::trafficIn(FunctionId F) {
  std::unique_ptr<Traffic> &Its = ByFunction[F];
  if (!Its)
    Its = std::make_unique<Traffic>(Known.solution().All, F);
  return *Its;
}

/// Goes backwards through registers and columns, breadth first.
class Trails::Search {
public:
  Search(Trails &Owner, ClassSet Sought, bool FromCreation)
      : Owner(Owner), Found(Owner.Known.solution()), W(Found.All.W), P(W.P),
        L(Found.All.Typing.Types), Sought(Sought), FromCreation(FromCreation) {}

  std::optional<Trail> run(Place Cast) {
    enqueue({.Function = Cast.Function,
             .Register = Cast.At->arg(0),
             .Classes = Sought});
    for (; Current != Queue.size() && !Result && Entered.size() <= MaxFunctions;
         ++Current)
      Queue[Current].Function ? visitRegister(Queue[Current])
                              : visitColumn(Queue[Current]);
    return Result || FromCreation ? Result : OutOfSight;
  }

private:
  struct Node {
    FunctionId Function;
    RegId Register;
    uint64_t Column = 0;
    ClassSet Classes;
    /// How a value gets from here to the node Next.
    Step Onward;
    size_t Next = 0;
  };

  void enqueue(Node New) {
    New.Next = Current;
    if ((New.Function && !New.Register) || New.Classes.isEmpty())
      return;
    uint64_t Key = New.Function ? New.Register.Index : New.Column;
    auto [It, IsNew] = Seen.try_emplace({New.Function.Index, Key}, New.Classes);
    if (ClassSet Both = W.H.join(It->second, New.Classes);
        IsNew || Both != std::exchange(It->second, Both))
      Queue.push_back(std::move(New));
  }
  ClassSet among(const Node &At, TargetsId Objects) {
    return W.H.meet(At.Classes, Owner.Known.classesOf(Objects));
  }
  const Traffic &enter(FunctionId F) {
    Entered.insert(F);
    return Owner.trafficIn(F);
  }
  bool isUsers(FunctionId F) const {
    return !P[F].Implicit && !P[F].InSystemHeader;
  }
  Step noteIn(FunctionId F, Location Loc, std::string Text) const {
    return {isUsers(F) ? Loc : Location(), std::move(Text)};
  }

  Trail trailFrom(ClassId Class, Step First) const;
  void visitSetter(const Node &At, const Instr &I);
  void visitStores(const Node &At, FieldId F);
  void visitParameter(const Node &At);
  void visitRegister(Node At);
  void visitColumn(Node At);

  Trails &Owner;
  typing::Solution &Found;
  World &W;
  const Program &P;
  typing::Lattice &L;
  ClassSet Sought;
  bool FromCreation;
  std::vector<Node> Queue;
  size_t Current = 0;
  DenseMap<std::pair<uint64_t, uint64_t>, ClassSet> Seen;
  DenseSet<FunctionId> Entered;
  std::optional<Trail> Result, OutOfSight;
};

Trail Trails::Search::trailFrom(ClassId Class, Step First) const {
  Trail Way{.Class = Class, .Path = {std::move(First)}};
  for (size_t At = Current; At; At = Queue[At].Next) {
    const Step &Onward = Queue[At].Onward;
    // What a library creates is created where the user asks for it.
    if (!Way.Path.front().Loc)
      Way.Path.front().Loc = Onward.Loc;
    if (Onward.Loc && !Onward.Text.empty())
      Way.Path.push_back(Onward);
  }
  return Way;
}

static std::string storedIn(const Program &P, FieldId F) {
  return !F || P[F].InSystemHeader
             ? "stored here"
             : (P[F].Owner ? "stored in field " : "stored in ") +
                   inQuotes(P.name(F));
}

/// The typings say nothing of what \p F holds, so any store to it, or to an
/// element of it, will do.
void Trails::Search::visitStores(const Node &At, FieldId F) {
  auto Follow = [&](FunctionId Writer, const Instr &Store) {
    if (Found.All.Typing[Writer].IsCalled)
      enqueue({.Function = Writer,
               .Register = Store.Args.back(),
               .Classes = At.Classes,
               .Onward = noteIn(Writer, Store.Loc, storedIn(P, F))});
  };
  for (Place Store : concat<const Place>(W.U[F].StoresToThis, W.U[F].Stores))
    Follow(Store.Function, *Store.At);
  FunctionId Last;
  for (Place Use : P[F].Holds == Field::Shape::Array ? ArrayRef(W.U[F].Members)
                                                     : ArrayRef<Place>()) {
    if (Use.Function == std::exchange(Last, Use.Function))
      continue;
    HolderFinder Finder(P, Use.Function);
    for (const Block &B : P[Use.Function].Blocks)
      for (const Instr &I : B.Instrs)
        if (I.Op == Opcode::Store && I.Type.Kind != Sort::Int &&
            Finder.of(I.arg(0)) == Holder{.Field = F})
          Follow(Use.Function, I);
  }
}

void Trails::Search::visitSetter(const Node &At, const Instr &I) {
  using enum Opcode;
  auto Follow = [&](RegId R) {
    enqueue({.Function = At.Function, .Register = R, .Classes = At.Classes});
  };
  if (ClassId Made =
          I.Op == Alloc || I.Op == Opcode::Place ? I.classRef()
          : I.Op == Member && P[I.field()].Holds == Field::Shape::Object
              ? P[I.field()].Type.Class
              : ClassId();
      Made && At.Classes.contains(Made))
    Result = trailFrom(
        Made, I.Op == Member
                  ? Step{P[I.field()].Loc, inQuotes(P.name(I.field())) +
                                               " is declared as " +
                                               inQuotes(P.name(Made))}
                  : noteIn(At.Function, I.Loc,
                           inQuotes(P.name(Made)) + " created here"));
  if (Result)
    Result->IsPlaced = I.Op == Opcode::Place;
  if (is_contained({Copy, Upcast, Erase, Cast, DynamicCast}, I.Op))
    return Follow(I.arg(0));
  const Traffic &Its = enter(At.Function);
  for (uint64_t Key : Its.Reads.lookup(&I))
    if (Column From = Column::of(Key);
        From.Is == Column::Field || From.Is == Column::Elements)
      enqueue({.Column = Key,
               .Classes = among(At, Found.All.Typing.Classes
                                        .lookup(From, typing::UnknownTarget)
                                        .Targets)});
  for (FunctionId Callee : Its.Callees.lookup(&I))
    for (const Exit *Return : enter(Callee).Returns)
      enqueue({.Function = Callee,
               .Register = Return->Value,
               .Classes = At.Classes,
               .Onward = isUsers(Callee)
                             ? Step{Return->Loc ? Return->Loc : P[Callee].Loc,
                                    "returned by " +
                                        inQuotes(P.qualifiedName(Callee))}
                             : noteIn(At.Function, I.Loc, "")});
  if ((I.Op == LoadField || I.Op == Load) && !FromCreation &&
      none_of(Its.Reads.lookup(&I),
              [&](uint64_t Key) { return Found.Writers.contains(Key); }))
    if (Holder Own = HolderFinder(P, At.Function).of(I.Dest);
        Own.Field && Own == Holder{.Field = Own.Field})
      visitStores(At, Own.Field);
  // The typing may have remembered the value that was stored.
  if (I.Op == LoadField && Found.All.Tracked.tracks(I.field()))
    enqueue(
        {.Column = Column{Column::Field, I.Ref}.key(), .Classes = At.Classes});
  else if (I.Op == LoadField && !OutOfSight && !P[I.field()].InSystemHeader)
    OutOfSight =
        trailFrom({}, {P[I.field()].Loc,
                       "code that is not followed decides what is stored in " +
                           std::string(P[I.field()].Owner ? "field " : "") +
                           inQuotes(P.name(I.field()))});
  else if ((I.Op == Opaque || I.Op == Unseen) && !OutOfSight &&
           isUsers(At.Function))
    OutOfSight =
        trailFrom({}, {I.Loc, "an object of unknown class comes from here"});
}

void Trails::Search::visitParameter(const Node &At) {
  FunctionId F = At.Function;
  if (Found.All.Typing[F].IsEntry && !OutOfSight && isUsers(F))
    OutOfSight = trailFrom(
        {}, {P[F].Loc, "code that is not followed decides what is passed to " +
                           inQuotes(P.qualifiedName(F))});
  for (FunctionId Caller : Found.Callers[F.Index]) {
    if (Entered.size() > MaxFunctions)
      return;
    for (const Traffic::Move &Call : enter(Caller).Passes.lookup(F.Index))
      if (Call.Position == At.Register.Index)
        enqueue({.Function = Caller,
                 .Register = Call.At->arg(Call.Position +
                                          (Call.At->Op == Opcode::Invoke)),
                 .Classes = among(At, Call.Objects),
                 .Onward = noteIn(Caller, Call.At->Loc,
                                  isUsers(F) ? "passed to " +
                                                   inQuotes(P.qualifiedName(F))
                                             : "")});
  }
}

void Trails::Search::visitRegister(Node At) {
  if (At.Register.Index < P[At.Function].Params.size())
    visitParameter(At);
  for (const Instr *I : enter(At.Function).Setters[At.Register.Index])
    if (!Result)
      visitSetter(At, *I);
}

void Trails::Search::visitColumn(Node At) {
  Column From = Column::of(At.Column);
  FieldId F = From.Is == Column::Field ? FieldId(From.Index)
                                       : L[TargetId(From.Index)].Field;
  for (FunctionId Writer : Found.Writers.lookup(At.Column))
    for (const Traffic::Move &Store : enter(Writer).Stores.lookup(At.Column))
      // A store that a callee left to its caller stores one of the arguments.
      for (RegId Value :
           ArrayRef(Store.At->Args)
               .take_back(isCall(Store.At->Op) ? Store.At->Args.size() - 1 : 1))
        enqueue({.Function = Writer,
                 .Register = Value,
                 .Classes = among(At, Store.Objects),
                 .Onward = noteIn(Writer, Store.At->Loc, storedIn(P, F))});
}

ClassSet Trails::passed(Place Call, FunctionId Callee, RegId Parameter) {
  for (const Traffic::Move &Arg :
       trafficIn(Call.Function).Passes.lookup(Callee.Index))
    if (Arg.At == Call.At && Arg.Position == Parameter.Index)
      return Known.classesOf(Arg.Objects);
  return {};
}

std::optional<Trail> Trails::find(Place Cast, ClassSet Sought,
                                  bool FromCreation) {
  return Search(*this, Sought, FromCreation).run(Cast);
}

} // namespace fjcheck
