//===- Suppliers.cpp - The code that supplies a cast's operand ------------===//

#include "Remedies/Suppliers.h"
#include "Support/Wording.h"
#include <deque>

using namespace llvm;

namespace fjcheck {

/// The most registers that are looked at for one cast.
static constexpr size_t MaxVisits = 2048;

namespace {
/// Goes backwards through registers, fields and calls, breadth first.
class SupplyWalk {
public:
  SupplyWalk(TypedProgram &Typed, Inflows &Flows, ClassId To)
      : Typed(Typed), Flows(Flows), P(Typed.P), H(Typed.H), To(To) {}

  Supply run(Place Cast) &&;

private:
  /// A field or a result, between a value and the cast, whose signature would
  /// prove the cast and leave the doubt at Entrance.
  struct Barrier {
    Requirement Needed;
    Step Entrance;
  };
  struct Value {
    FunctionId Function;
    RegId Register;
    std::optional<Barrier> Behind;
  };

  bool isUsers(FunctionId F) const {
    return !P[F].Implicit && !P[F].InSystemHeader;
  }
  void follow(Local R, const std::optional<Barrier> &Behind) {
    if (R.second && Seen.insert(R).second)
      Queue.push_back({R.first, R.second, Behind});
  }
  void need(const Requirement &R) {
    if (!is_contained(Found.Needed, R))
      Found.Needed.push_back(R);
  }
  void ruleOut(Location At, const Twine &Why);
  void lose(const Value &V, Location At);
  bool isSettled(const Value &V, const Instr &I, ClassId C, bool IsExact);
  void visitField(const Value &V, const Instr &Load);
  void visitResult(const Value &V, const Instr &Call, FunctionId Callee);
  void visitSetter(const Value &V, const Instr &I);
  void visitParameter(const Value &V);

  TypedProgram &Typed;
  Inflows &Flows;
  const Program &P;
  Hierarchy &H;
  ClassId To;
  std::deque<Value> Queue;
  DenseSet<Local> Seen;
  Supply Found;
  std::optional<Step> Obstacle;
};
} // namespace

void SupplyWalk::ruleOut(Location At, const Twine &Why) {
  if (!Obstacle)
    Obstacle = {At, Why.str()};
}

/// Nothing can be said of where \p V comes from.
void SupplyWalk::lose(const Value &V, Location At) {
  if (!V.Behind)
    return ruleOut(
        At ? At : P[V.Function].Loc,
        "no signature can describe the pointer that comes from here");
  need(V.Behind->Needed);
  const Step &Entrance = V.Behind->Entrance;
  if (none_of(Found.Doubts,
              [&](const Step &Old) { return Old.Loc == Entrance.Loc; }))
    Found.Doubts.push_back(Entrance);
}

/// Whether it is enough to know that \p I gives a \p C.
bool SupplyWalk::isSettled(const Value &V, const Instr &I, ClassId C,
                           bool IsExact) {
  if (!C)
    return false;
  if (H.derives(C, To))
    return true;
  if (!IsExact && !H.meet(H.descendants(C), H.descendants(To)).isEmpty())
    return false;
  ruleOut(I.Loc ? I.Loc : P[V.Function].Loc,
          "a signature would be false, as " + withArticle(P.name(C)) +
              " may take the same way from here");
  return true;
}

void SupplyWalk::visitField(const Value &V, const Instr &Load) {
  FieldId F = Load.field();
  Requirement Signed{.Path = {F}, .Class = To};
  // A signature is not relied on if the field's address is taken.
  bool CanSign = !P[F].InSystemHeader && !Typed.U[F].AddressTaken;
  bool IsNew = CanSign && !P[F].Declared.Text;
  if (!Typed.tracked().tracks(F) && !CanSign)
    return lose(V, Load.Loc);
  if (!Typed.tracked().tracks(F) && IsNew)
    need(Signed);
  for (Place Store : Flows.stores(F)) {
    std::optional<Barrier> Behind = V.Behind;
    // A getter's signature would only move the doubt to its field.
    if (IsNew && (!Behind || Behind->Needed.Function))
      Behind = {Signed, {Store.At->Loc, "the doubt moves to this store"}};
    follow(Inflows::storedBy(Store), Behind);
  }
}

void SupplyWalk::visitResult(const Value &V, const Instr &Call,
                             FunctionId Callee) {
  const Function &F = P[Callee];
  Requirement Signed{.Function = Callee, .Class = To};
  bool IsNew = isUsers(Callee) && !F.Declared.Text && !F.ResultInPlace;
  if (!F.hasBody()) {
    if (IsNew)
      need(Signed);
    else if (!F.Declared.Text)
      lose(V, Call.Loc);
    return;
  }
  std::optional<Barrier> Behind = V.Behind;
  if (IsNew && !Behind && Call.Op == Opcode::Call)
    Behind = {Signed, {F.Loc, "the doubt moves to this body"}};
  for (Local Returned : Flows.results(Callee))
    follow(Returned, Behind);
}

void SupplyWalk::visitSetter(const Value &V, const Instr &I) {
  using enum Opcode;
  switch (I.Op) {
  case Null:
    return;
  case Upcast:
  case Erase:
  case Copy:
  case Cast:
  case DynamicCast: {
    // The operand of a cast that may fail keeps its type.
    ClassId Known = I.Op == Upcast || I.Op == Erase             ? I.classRef()
                    : I.Op == DynamicCast || I.Flags & Promised ? I.Type.Class
                                                                : ClassId();
    if (!isSettled(V, I, Known, /*IsExact=*/false))
      follow({V.Function, I.arg(0)}, V.Behind);
    return;
  }
  case Alloc:
    if (!I.Type.Class)
      return ruleOut(P[V.Function].Loc,
                     "a signature would be false, as raw storage may take the "
                     "same way from here");
    [[fallthrough]];
  case Opcode::Place:
  case Member:
  case Element:
  case Opaque:
    if (!isSettled(V, I, I.Type.Class, /*IsExact=*/I.Op != Opaque))
      lose(V, I.Loc);
    return;
  case LoadField:
    return visitField(V, I);
  case Call:
  case Send:
    for (FunctionId Callee : Flows.callees(I))
      if (!P[Callee].Pure)
        visitResult(V, I, Callee);
    return;
  default:
    return lose(V, I.Loc);
  }
}

void SupplyWalk::visitParameter(const Value &V) {
  FunctionId F = V.Function;
  unsigned Position = V.Register.Index;
  if (Typed[F].IsEntry && !P[F].Guarded) {
    // No one checks a call through a pointer against a signature.
    if (!isUsers(F) || Typed.U[F].AddressTaken || Typed.W.isCallback(F) ||
        P[F].What >= Function::Kind::Main)
      lose(V, P[F].Loc);
    else
      need({.Function = F, .Parameter = Position, .Class = To});
  }
  // A signature's own caller has the function's key, and keeps to the type.
  for (Local Passed : Flows.arguments({F, V.Register}))
    if (!P[Passed.first].Implicit || P[Passed.first].Key != P[F].Key)
      follow(Passed, V.Behind);
}

Supply SupplyWalk::run(Place Cast) && {
  follow({Cast.Function, Cast.At->arg(0)}, std::nullopt);
  for (size_t Visits = 0; !Queue.empty() && !Obstacle; Queue.pop_front()) {
    const Value &V = Queue.front();
    if (++Visits > MaxVisits) {
      lose(V, {});
      continue;
    }
    if (V.Register.Index < P[V.Function].Params.size())
      visitParameter(V);
    for (const Instr *I : Flows.setters({V.Function, V.Register}))
      visitSetter(V, *I);
  }
  return Obstacle ? Supply{.Doubts = {*Obstacle}} : std::move(Found);
}

Supply traceSupply(TypedProgram &Typed, Inflows &Flows, Place Cast) {
  const Site &Where = *siteOf(Typed.P, Cast.Function, *Cast.At);
  if (!Where.From && any_of(Typed.H.descendants(Where.To),
                            [&](ClassId C) { return Typed.U[C].Reused; }))
    return {.Doubts = {{Typed.P[Where.To].Loc,
                        "no signature would help, as the storage of " +
                            withArticle(Typed.P.name(Where.To)) +
                            " may be given to another object"}}};
  return SupplyWalk(Typed, Flows, Where.To).run(Cast);
}

} // namespace fjcheck
