//===- Flows.cpp - The classes that reach a node ------------------------===//

#include "Infer/Typings/Flows.h"
#include "Infer/Program/Containers.h"
#include "Infer/Rules/Provenance.h"
#include "Support/Wording.h"

using namespace llvm;

namespace fjcheck {

/// The field that holds the array \p O, or the container around it.
static FieldId arrayField(const History &Past, OriginId O) {
  const Origin &From = Past[O];
  return From.Is == Origin::Member ? FieldId(From.Index) : FieldId();
}

static ClassSet finishedClasses(World &W, const ClassType &Type) {
  ClassSet Classes = Type.Stage ? W.instances(Type.Bound) : Type.Classes;
  for (ClassId Stage : Type.HalfBuilt)
    if (Type.Classes.contains(Stage))
      Classes = W.H.join(Classes, W.instances(Stage));
  return Classes;
}

std::vector<Inflow> Flows::sources(const Typer &T, const ClassType &Type,
                                   ClassId View) {
  ClassSet Classes = finishedClasses(W, Type);
  // Only a `void *` to the start of its object is followed.
  if (View && (!Classes || any_of(Classes, [&](ClassId C) {
        return W.H.offset(C, View) != 0;
      })))
    return {{}};
  std::vector<Inflow> Result;
  // A loop meets one call many times, and a Send has many targets.
  SmallDenseSet<std::pair<const Instr *, uint32_t>> Seen;
  for (OriginId Id : T.Past.alternatives(Type.From)) {
    const Origin &O = T.Past[Id];
    if (O.Is == Origin::Result && !Seen.insert({O.At, O.Index}).second)
      continue;
    if (O.Is == Origin::Field) {
      Result.push_back({Classes, FlowNode{FlowNode::Field, O.Index}});
    } else if (O.Is == Origin::Parameter) {
      Result.push_back(
          {Classes, FlowNode{FlowNode::Parameter, T.Past.Root.Index, O.Index}});
    } else if (O.Is == Origin::Result && O.Index != FunctionId::None) {
      Result.push_back({Classes, FlowNode{FlowNode::Result, O.Index}});
    } else if (O.Is == Origin::Result && O.At->Op == Opcode::Send) {
      for (FunctionId F : W.H.implementations(O.At->selector()))
        if (!W.P[F].Pure)
          Result.push_back({Classes, FlowNode{FlowNode::Result, F.Index}});
    } else if (FieldId Array = O.Is == Origin::Element
                                   ? arrayField(T.Past, O.From)
                                   : FieldId()) {
      Result.push_back({Classes, FlowNode{FlowNode::Elements, Array.Index}});
    } else if (O.Is == Origin::Created && O.At && O.Index != ClassId::None) {
      Result.push_back({W.H.meet(Classes, W.H.only(ClassId(O.Index))),
                        std::nullopt, usersLocation(T, O.At->Loc, O.In)});
    } else {
      Result.push_back({Classes});
    }
  }
  return Result;
}

const Flows::Outflows &Flows::outflows(FunctionId F) {
  auto [It, IsNew] = ByFunction.try_emplace(F);
  Outflows &Out = It->second;
  if (!IsNew)
    return Out;
  auto Add = [&](const Instr *At, unsigned Operand, Inflow New) {
    std::vector<Inflow> &Known = Out.Of[{At, Operand}];
    New.Loc = At ? At->Loc : W.P[F].Loc;
    auto Twin = find_if(Known, [&](const Inflow &Old) {
      return Old.From == New.From && Old.Creation == New.Creation;
    });
    if (Twin == Known.end())
      Known.push_back(New);
    else
      Twin->Classes = W.H.join(Twin->Classes, New.Classes);
  };
  // The origins that a loop brings overlap, so they are walked once, at the
  // end.
  MapVector<std::tuple<const Instr *, unsigned, const void *, ClassId>,
            ClassType>
      Seen;
  auto Note = [&](Typer &T, State &S, Value V, const Instr *At,
                  unsigned Operand) {
    if (V.Is == Value::Undefined || T.Symbols.simplify(S, V.truth()).isNull())
      return;
    if (!V.isPointer() || V.Field || V.Sym || V.N)
      return Add(At, Operand, {});
    const ClassType &Type = S[V.Obj].Type;
    ClassSet Classes = finishedClasses(W, Type);
    auto [It, IsNew] = Seen.insert({{At, Operand, Classes.identity(), V.View},
                                    {.Classes = Classes, .From = Type.From}});
    It->second.From = T.Past.merge(It->second.From, Type.From);
  };
  auto Watch = [&](Typer &T, State &S, const Instr &I) {
    using enum Opcode;
    if (T.context() ||
        !is_contained({StoreField, Store, Fill, Call, Send, Invoke}, I.Op))
      return;
    bool IsStore = is_contained({StoreField, Store, Fill}, I.Op);
    for (unsigned Operand = IsStore ? I.Args.size() - 1 : 0;
         Operand < I.Args.size(); ++Operand)
      if (I.Args[Operand] || I.Op != Fill)
        Note(T, S, T.read(S, I.Args[Operand]), &I, Operand);
  };
  Typer T(W, {.Root = F, .Frugal = !W.isSmall(), .Watch = Watch});
  for (State &S : T.Returned)
    Note(T, S, S.Result, nullptr, 0);
  if ((Out.GaveUp = T.GaveUp))
    return Out;
  for (const auto &[Key, Type] : Seen) {
    auto [At, Operand, Classes, View] = Key;
    for (const Inflow &New : sources(T, Type, View))
      Add(At, Operand, New);
  }
  // The typing skips cleanups that only call, so they may pass anything.
  for (auto [Index, B] : enumerate(W.P[F].Blocks))
    if (W.graph(F).isExceptional(BlockId(Index)))
      for (const Instr &I : B.Instrs)
        for (unsigned Operand = 0; isCall(I.Op) && Operand != I.Args.size();
             ++Operand)
          Out.Of[{&I, Operand}].emplace_back();
  return Out;
}

void Flows::addOutflows(std::vector<Inflow> &To, Place From, unsigned Operand) {
  const Outflows &Out = outflows(From.Function);
  if (Out.GaveUp)
    To.emplace_back();
  else if (auto It = Out.Of.find({From.At, Operand}); It != Out.Of.end())
    append_range(To, It->second);
}

/// The classes whose fields can be reached from pointers to \p Roots.
static DenseSet<ClassId> reachableFrom(World &W, SetVector<ClassId> Roots,
                                       bool OnlyPublic) {
  DenseSet<ClassId> Result;
  for (size_t I = 0; I != Roots.size(); ++I)
    for (ClassId Below : W.H.descendants(Roots[I]))
      for (ClassId C : W.H.ancestors(Below))
        if (Result.insert(C).second)
          for (FieldId Id : W.P[C].Fields) {
            const Field &Member = W.P[Id];
            Roots.insert(Member.Behind.begin(), Member.Behind.end());
            if (Member.Type.Class && (Member.Public || !OnlyPublic))
              Roots.insert(Member.Type.Class);
          }
  return Result;
}

bool Flows::isOutOfSight(FieldId F) {
  const Field &Decl = W.P[F];
  if (!W.isSealed(F) || W.U[F].Clobbered || W.U[F].InLibraryHands ||
      (Decl.Owner && !W.P[Decl.Owner].Defined))
    return true;
  if (!Decl.Owner)
    return !Decl.Initializer ||
           (W.Options.WholeProgram && W.U.callsUnseenCode() &&
            Decl.Link != Linkage::Internal);
  if (!HandedOut) {
    SetVector<ClassId> Reached;
    for (ClassId C : W.P.Classes.ids())
      if (W.U[C].HandedOut && W.Options.WholeProgram)
        Reached.insert(C);
    HandedOut = reachableFrom(W, std::move(Reached), /*OnlyPublic=*/false);
  }
  return HandedOut->contains(Decl.Owner) && !Decl.Const &&
         (Decl.Public || W.U[Decl.Owner].HandedOut);
}

/// What no seen code fills is there for unseen code to fill.
static std::vector<Inflow> orUnseen(std::vector<Inflow> Stored) {
  if (Stored.empty())
    Stored.emplace_back();
  return Stored;
}

/// Whether the caller of an entry point may have set \p F in an argument.
bool Flows::isSetByCallers(FieldId F) {
  if (!Arguments) {
    SetVector<ClassId> Passed;
    for (FunctionId Entry : W.P.Functions.ids())
      if (const Function &Fn = W.P[Entry]; W.isOpenEntry(Entry) && Fn.hasBody())
        for (auto [Index, Param] : enumerate(Fn.Params)) {
          Passed.insert(Param.Behind.begin(), Param.Behind.end());
          if (ClassId C = Param.Type.Class;
              C && (Index >= size_t{Fn.hasThis()} ||
                    W.U[C].CreatedWithoutConstructor))
            Passed.insert(C);
        }
    Arguments = reachableFrom(W, std::move(Passed), /*OnlyPublic=*/true);
  }
  return W.P[F].Public && Arguments->contains(W.P[F].Owner);
}

std::vector<Inflow> Flows::storesTo(FieldId F) {
  if (W.U[F].AddressTaken || isOutOfSight(F) || isSetByCallers(F))
    return {{}};
  std::vector<Inflow> Result;
  for (Place Store : concat<const Place>(W.U[F].StoresToThis, W.U[F].Stores))
    addOutflows(Result, Store, Store.At->Args.size() - 1);
  return orUnseen(std::move(Result));
}

std::vector<Inflow> Flows::elementsOf(FieldId F) {
  std::optional<std::vector<Place>> Stores =
      isOutOfSight(F) || isSetByCallers(F) ? std::nullopt
                                           : elementStores(W.P, W.U, F);
  if (!Stores)
    return {{}};
  std::vector<Inflow> Result;
  for (Place Store : *Stores)
    addOutflows(Result, Store, 1);
  return orUnseen(std::move(Result));
}

std::vector<Inflow> Flows::argumentsOf(FunctionId F, unsigned Position) {
  constexpr size_t ManyCallers = 100;
  std::vector<FunctionId> Callers = W.callers(F);
  if (W.isEntry(F) || (Callers.size() > ManyCallers && !W.isSmall()))
    return {{}};
  std::vector<Inflow> Result;
  for (FunctionId Caller : Callers)
    for (const Instr *Call : W.U[Caller].Calls)
      if (is_contained(W.Calls.targets(W.Calls.node(*Call)), F))
        addOutflows(Result, {Caller, Call},
                    Position + (Call->Op == Opcode::Invoke));
  return Result;
}

const std::vector<Inflow> &Flows::inflows(FlowNode Of) {
  auto [It, IsNew] = ByNode.try_emplace(Of);
  if (!IsNew)
    return It->second;
  switch (Of.Is) {
  case FlowNode::Field:
    return It->second = storesTo(FieldId(Of.Index));
  case FlowNode::Elements:
    return It->second = elementsOf(FieldId(Of.Index));
  case FlowNode::Parameter:
    return It->second = argumentsOf(FunctionId(Of.Index), Of.Position);
  case FlowNode::Result:
    if (W.isFinal(FunctionId(Of.Index)))
      addOutflows(It->second, {FunctionId(Of.Index), nullptr}, 0);
    else
      It->second.emplace_back();
    return It->second;
  }
  llvm_unreachable("covered switch");
}

std::string Flows::describe(FlowNode Of) const {
  if (Of.Is == FlowNode::Field || Of.Is == FlowNode::Elements) {
    FieldId F(Of.Index);
    return (Twine(W.P[F].Owner ? "stored in field '" : "stored in '") +
            W.P.name(F) + "'")
        .str();
  }
  return (Of.Is == FlowNode::Result ? "returned by '" : "passed to '") +
         W.P.qualifiedName(FunctionId(Of.Index)) + "'";
}

Step Flows::spoiler(const Found &Way) const {
  if (!Way.First)
    return {};
  FlowNode Node = *Way.First;
  bool IsField = Node.Is == FlowNode::Field || Node.Is == FlowNode::Elements;
  const Entity &Named =
      IsField ? static_cast<const Entity &>(W.P[FieldId(Node.Index)])
              : W.P[FunctionId(Node.Index)];
  if (Named.InSystemHeader)
    return {};
  if (!Way.Entry)
    return {Named.Loc,
            "code that is not followed decides what is " + describe(Node)};
  return {Way.Entry, (Way.Class ? withArticle(W.P.name(Way.Class))
                                : "an object of unknown class") +
                         " is " + describe(Node)};
}

std::optional<Flows::Found> Flows::search(ArrayRef<Inflow> Start,
                                          ClassSet Sought, bool Created) {
  struct Visit {
    const Inflow *Edge;
    ClassSet Classes;
    /// The visit of the node that Edge flows into.
    std::optional<size_t> Into;
  };
  std::vector<Visit> Queue;
  std::map<FlowNode, ClassSet> Explored;
  auto Follow = [&](ArrayRef<Inflow> Edges, ClassSet Classes,
                    std::optional<size_t> Into) {
    for (const Inflow &Edge : Edges) {
      ClassSet Left = W.H.meet(Edge.Classes, Classes);
      // A `void *` may point to what is no class at all.
      if (!Left.isEmpty() || !Edge.Classes)
        Queue.push_back({&Edge, Left, Into});
    }
  };
  size_t Budget = W.Options.Budget.Steps / (W.Options.WholeProgram ? 8 : 2000);
  Follow(Start, Sought, std::nullopt);
  for (size_t I = 0; I != Queue.size(); ++I) {
    const Visit V = Queue[I];
    if (!V.Edge->From) {
      Found Way{.First = V.Into ? Queue[*V.Into].Edge->From : std::nullopt,
                .Entry = V.Edge->Loc};
      if (!V.Edge->Creation || V.Classes.isEmpty()) {
        if (Created)
          continue;
        return Way;
      }
      Way.Class = *V.Classes.begin();
      Way.Path.push_back(
          {V.Edge->Creation,
           ("'" + W.P.name(Way.Class) + "' created here").str()});
      for (const Visit *At = &V; At->Into; At = &Queue[*At->Into])
        Way.Path.push_back(
            {At->Edge->Loc, describe(*Queue[*At->Into].Edge->From)});
      return Way;
    }
    auto [It, IsNew] = Explored.try_emplace(*V.Edge->From, V.Classes);
    ClassSet Both = W.H.join(It->second, V.Classes);
    if ((!IsNew && Both == It->second) ||
        Clean.count({*V.Edge->From, V.Classes.identity()}))
      continue;
    It->second = Both;
    if (Explored.size() > Budget)
      return Found{.GaveUp = true};
    Follow(inflows(*V.Edge->From), V.Classes, I);
  }
  if (!Created)
    for (auto [Of, Classes] : Explored)
      Clean[{Of, Classes.identity()}] = true;
  return std::nullopt;
}

} // namespace fjcheck
