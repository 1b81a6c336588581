//===- Provisions.cpp - What a function's arrows give ---------------------===//

#include "Contracts/Export/Provisions.h"
#include "Infer/Program/Atom.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace fjcheck {

using typing::Environment;
using typing::Fact;
using typing::VarId;

/// How deep a result's fields are described.
static constexpr unsigned MaxResultDepth = 2;
/// The most kinds of call that get an arrow of their own.
static constexpr size_t MaxKindsOfCall = 16;
/// The most constants that one of them lists.
static constexpr uint64_t MaxConstantsInKind = 4;

/// The ways in which \p F returns to any caller at all; none if not known.
static ArrayRef<Environment> returnsOf(TypedProgram &Open, FunctionId F) {
  if (!Open.W.isFinal(F) || !Open[F].IsEntry)
    return {};
  return Open[F].Gives.Returns;
}

namespace {
class ResultReader {
public:
  ResultReader(Scope &Names, TypedProgram &Open, FunctionId Id)
      : Names(Names), Types(Names.Types), Open(Open), L(Open.lattice()), Id(Id),
        F(Open.P[Id]), Returns(returnsOf(Open, Id)) {}

  SmallVector<TypeRef> arrows();
  TypeRef constant();

private:
  /// The calls that pass a Written for one parameter.
  struct Kind {
    unsigned Parameter = 0;
    TypeRef Written = nullptr;
    typing::Type Passed;
  };

  TypeRef describe(const Environment &Arrow, VarId V, ValueType Declared,
                   unsigned Depth);
  TypeRef resultOf(const Environment &Arrow);
  /// The union of the results of the arrows that \p Calls may take.
  TypeRef resultFor(const std::optional<Kind> &Calls);
  TypeRef arrowTo(TypeRef Result, const std::optional<Kind> &Calls);
  SmallVector<Kind> kindsOf(unsigned Parameter, typing::Type Needed);

  Scope &Names;
  TypeContext &Types;
  TypedProgram &Open;
  typing::Lattice &L;
  FunctionId Id;
  const Function &F;
  ArrayRef<Environment> Returns;
};
} // namespace

TypeRef ResultReader::describe(const Environment &Arrow, VarId V,
                               ValueType Declared, unsigned Depth) {
  typing::Type Is = Arrow[V].Is;
  // An older object may be one whose constructor or destructor is running.
  typing::TargetsId Stages = Arrow[V].Flags & typing::Variable::Created
                                 ? typing::NoTargets
                                 : L.stagesOf(Is.Targets, Open[Id].InView);
  TypeRef Classes =
      F.ResultInPlace && !Depth
          ? Types.omega()
          : concise(Names, classesOf(Names, Open, Is, Stages, Declared),
                    Declared);
  if (Depth == MaxResultDepth || disjuncts(Classes).size() != 1)
    return Classes;
  ClassId Owner = Names.classOf(Classes);
  SmallVector<TypeRef> Parts{Classes};
  for (const Fact &Held : Arrow.Facts) {
    FieldId Member(Held.Ref);
    if (Held.Is != Fact::Field || Held.Of != V ||
        !(Held.Flags & Fact::Current) || !Open.P[Member].Type.Class ||
        Names.findField(Owner ? Owner : Declared.Class, Open.P.name(Member)) !=
            Member)
      continue;
    TypeRef T = describe(Arrow, Held.Result, Open.P[Member].Type, Depth + 1);
    if (!T->is(TypeKind::Omega) && !T->is(TypeKind::Never))
      Parts.push_back(Types.field(Open.P.name(Member), T));
  }
  return Types.meet(Parts);
}

TypeRef ResultReader::resultOf(const Environment &Arrow) {
  VarId V = Arrow.held(F.Params.size());
  if (!V)
    return Types.omega();
  if (V.Index < F.Params.size() && !F.ResultInPlace &&
      Arrow[V].Flags & typing::Variable::FromEntry &&
      Arrow[V].Is.Targets != typing::NoTargets)
    return F.Params[V.Index].Type.Class && F.Result.Class &&
                   Names.H.descendants(F.Result.Class).size() > 1
               ? Types.nthVariable(V.Index)
               : Types.omega();
  return describe(Arrow, V, F.Result, 0);
}

TypeRef ResultReader::resultFor(const std::optional<Kind> &Calls) {
  SmallVector<TypeRef> Cases;
  for (const Environment &Arrow : Returns)
    if (!Calls ||
        !L.meet(Arrow[VarId(Calls->Parameter)].Is, Calls->Passed).isEmpty())
      Cases.push_back(resultOf(Arrow));
  return concise(Names, Types.join(Cases), F.Result);
}

TypeRef ResultReader::arrowTo(TypeRef Result,
                              const std::optional<Kind> &Calls) {
  SmallVector<TypeRef> Params;
  for (unsigned I : seq<unsigned>(F.Params.size())) {
    TypeRef Own = Types.nthVariable(I);
    Params.push_back(Types.meet(
        {is_contained(disjuncts(Result), Own) ? Own : Types.omega(),
         Calls && Calls->Parameter == I ? Calls->Written : Types.omega()}));
  }
  return arrowFor(Names, Id, Params, Result);
}

/// The kinds of call that an arrow singles out by what it \p Needed.
SmallVector<ResultReader::Kind> ResultReader::kindsOf(unsigned Parameter,
                                                      typing::Type Needed) {
  ValueType Declared = F.Params[Parameter].Type;
  SmallVector<Kind> Kinds;
  if (Declared.Kind == Sort::Int &&
      L[Needed.Ints].hasAtMost(MaxConstantsInKind))
    Kinds.push_back({Parameter, unionOf(Types, L[Needed.Ints]), {Needed.Ints}});
  for (typing::TargetId T : L[Needed.Targets])
    if (ClassId C = L[T].Class; C && Declared.Class && C != Declared.Class &&
                                Names.H.derives(C, Declared.Class))
      Kinds.push_back({Parameter,
                       Names.subclassOf(C),
                       {typing::OnlyZero, Open.tracked().instances(C)}});
  return Kinds;
}

SmallVector<TypeRef> ResultReader::arrows() {
  SmallSetVector<TypeRef, 4> Found;
  auto Add = [&](TypeRef Result, const std::optional<Kind> &Calls) {
    if (!Result->is(TypeKind::Omega) && !Result->is(TypeKind::Never) &&
        Found.size() <= MaxKindsOfCall)
      Found.insert(arrowTo(Result, Calls));
  };
  TypeRef General = resultFor(std::nullopt);
  Add(General, std::nullopt);
  for (const Environment &Arrow : Returns)
    for (unsigned I : writtenParameters(F))
      for (const Kind &Calls : kindsOf(I, Arrow[VarId(I)].Is))
        if (TypeRef Result = resultFor(Calls); Result != General)
          Add(Result, Calls);
  return {Found.begin(), Found.end()};
}

/// A client takes such a function for one that does nothing else.
TypeRef ResultReader::constant() {
  const Effects &Does = Open.W.Calls.effects(CallGraph::node(Id));
  if (F.Params.size() != 1 || Names.selectorsOf(Id).empty() ||
      !Does.writesNothing() || Does.Throws)
    return nullptr;
  typing::Type Result;
  for (const Environment &Arrow : Returns) {
    VarId V = Arrow.held(F.Params.size());
    Result = L.join(Result, V ? Arrow[V].Is : typing::UnknownType);
  }
  std::optional<int64_t> N = L.single(Result);
  return N && IntSet::of(F.Result).contains(*N) && !decode(Atom::Text, *N)
             ? arrowFor(Names, Id, Types.integer(*N))
             : nullptr;
}

SmallVector<TypeRef> providedBy(Scope &Names, TypedProgram &Open,
                                FunctionId F) {
  ResultReader Reader(Names, Open, F);
  Sort Result = Open.P[F].Result.Kind;
  if (Result > Sort::Int)
    return Reader.arrows();
  if (TypeRef Constant = Result == Sort::Int ? Reader.constant() : nullptr)
    return {Constant};
  return {};
}

/// The constant or the argument that \p Arrow leaves in \p Member of `this`.
static TypeRef storedIn(Scope &Names, TypedProgram &Open, const Function &F,
                        const Environment &Arrow, FieldId Member) {
  for (const Fact &Held : Arrow.Facts) {
    if (Held.Is != Fact::Field || FieldId(Held.Ref) != Member ||
        Held.Of != VarId(0) || !(Held.Flags & Fact::Current))
      continue;
    if (Held.Result.Index < F.Params.size())
      return Names.Types.nthVariable(Held.Result.Index);
    std::optional<int64_t> N = Open.lattice().single(Arrow[Held.Result].Is);
    if (N && Open.P[Member].Type.Kind == Sort::Int && !decode(Atom::Text, *N))
      return Names.Types.integer(*N);
  }
  return nullptr;
}

TypeRef initializedBy(Scope &Names, TypedProgram &Open, FunctionId Id) {
  const Program &P = Open.P;
  const Function &F = P[Id];
  TypeContext &Types = Names.Types;
  ArrayRef<Environment> Returns = returnsOf(Open, Id);
  if (Returns.empty())
    return nullptr;
  SmallVector<TypeRef> Params(F.Params.size(), Types.omega());
  SmallVector<TypeRef> Members;
  for (ClassId Base : Names.H.ancestors(F.Owner))
    for (FieldId Member : P[Base].Fields) {
      // A client does not see the library's later stores.
      const FieldUses &Use = Open.U[Member];
      if (!Use.Stores.empty() || Use.AddressTaken || Use.Clobbered ||
          Names.findField(F.Owner, P.name(Member)) != Member)
        continue;
      TypeRef Held = storedIn(Names, Open, F, Returns.front(), Member);
      if (!Held || any_of(drop_begin(Returns), [&](const Environment &Other) {
            return storedIn(Names, Open, F, Other, Member) != Held;
          }))
        continue;
      for (auto [I, Param] : enumerate(Params))
        if (Held == Types.nthVariable(I))
          Param = Held;
      Members.push_back(Types.field(P.name(Member), Held));
    }
  return Members.empty() ? nullptr : Types.arrow(Params, Types.meet(Members));
}

} // namespace fjcheck
