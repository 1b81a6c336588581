//===- Typing.cpp - Inferred typings, in the type language ----------------===//

#include "Infer/Witness/Typing.h"
#include "Infer/Executor/Provenance.h"
#include "Infer/Typings/Facts.h"
#include "Infer/Witness/Reify.h"
#include "Types/Printer.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/Debug.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace fjcheck {

struct Typings::Engine {
  Engine(const Program &P, const InferOptions &Asked)
      : Options([&] {
          InferOptions All = Asked;
          All.TypesEverything = true;
          return All;
        }()),
        H(P), U(P, H), Closed(P, H, U, Options, /*Closed=*/true),
        ReachesCast(W.Calls.reaching(map_to_vector(
            U.casts(), [](Place Cast) { return Cast.Function; }))) {
    for (FunctionId F : P.Functions.ids())
      if (P[F].What == Function::Kind::Method && P[F].hasBody() &&
          !P[F].Implicit)
        Methods[P[F].Owner].push_back(F);
  }

  InferOptions Options;
  Hierarchy H;
  Uses U;
  Facts Closed;
  World &W = Closed.W;
  BitVector ReachesCast;
  DenseMap<ClassId, std::vector<FunctionId>> Methods;
  std::map<FunctionId, Typing> Known;
  /// The methods that return their receiver.
  DenseSet<FunctionId> Fluent;
};

Typings::Typings(const Program &P, const InferOptions &Options,
                 TypeContext &Types)
    : P(P), Types(Types), Impl(std::make_unique<Engine>(P, Options)) {}

Typings::~Typings() = default;

TypeRef Typings::declared(ValueType Type) {
  if (Type.Kind == Sort::Int)
    return Types.primitive(Type.Bits == 1 ? "bool" : "int");
  return classType(Types, Impl->W, {}, Type.Class);
}

/// Gathers `<f: A> & <f: B>` into `<f: A & B>`.
static TypeRef requirementType(TypeContext &Types, World &W,
                               ArrayRef<Requirement> All, size_t Depth) {
  SmallVector<TypeRef> Parts;
  MapVector<FieldId, std::vector<Requirement>> ByField;
  for (const Requirement &R : All) {
    if (R.Path.size() == Depth)
      Parts.push_back(classType(Types, W, {}, R.Class));
    else
      ByField[R.Path[Depth]].push_back(R);
  }
  for (auto &[F, Inner] : ByField)
    Parts.push_back(
        Types.field(W.P.name(F), requirementType(Types, W, Inner, Depth + 1)));
  return Types.meet(Parts);
}

static std::vector<TypeRef> requirements(TypeContext &Types,
                                         const Executor &T) {
  std::vector<std::vector<Requirement>> ByParameter(T.Parameters.size());
  for (const Arrival &A : T.Arrivals) {
    const Site *Where = A.At->Op == Opcode::Cast
                            ? siteOf(T.W.P, T.Past.function(A.In), *A.At)
                            : nullptr;
    if (!Where || (A.Type.Bound && T.W.H.derives(A.Type.Bound, Where->To)) ||
        (A.Type.Guard && T.W.H.allDerive(A.Type.Classes, Where->To)))
      continue;
    for (OriginId O : T.Past.alternatives(A.Type.From))
      if (std::optional<Requirement> R = requirement(T, O, Where->To);
          R && R->Parameter && R->Path.size() < T.W.Options.Budget.TypeDepth)
        ByParameter[*R->Parameter].push_back(*R);
  }
  std::vector<TypeRef> Result;
  for (const std::vector<Requirement> &All : ByParameter)
    Result.push_back(requirementType(Types, T.W, All, 0));
  return Result;
}

Typing Typings::ofFunction(FunctionId F) {
  if (auto It = Impl->Known.find(F); It != Impl->Known.end())
    return It->second;
  World &W = Impl->W;
  Executor T(W, {.Root = F,
                 .Steps = W.Options.Budget.Steps,
                 .Thorough = P[F].What == Function::Kind::Main,
                 .Wants = [&](FunctionId G, FunctionId) {
                   return Impl->ReachesCast.test(G.Index);
                 }});
  Typing &Result = Impl->Known[F] = {.Requires = requirements(Types, T),
                                     .Result = declared(P[F].Result)};
  if (T.GaveUp)
    return Result;

  SmallVector<TypeRef> Results;
  bool IsFluent = P[F].hasThis() && !T.Returned.empty();
  for (const State &S : T.Returned) {
    Typing::Case Case{.Result = reify(Types, T, S, S.Result, P[F].Result)};
    for (auto [I, Param] : enumerate(P[F].Params)) {
      const Value *Arg = S.Registers.find(I);
      bool IsNarrowed = Arg && Arg->isPointer() && S[Arg->Obj].Type.Guard;
      Case.Params.push_back(IsNarrowed ? reify(Types, T, S, *Arg, Param.Type)
                                       : declared(Param.Type));
      IsFluent &=
          I != 0 || (Arg && S.Result.isPointer() && S.Result.Obj == Arg->Obj);
    }
    Results.push_back(Case.Result);
    auto Twin = find_if(Result.Cases, [&](const Typing::Case &Other) {
      return Other.Params == Case.Params;
    });
    if (Twin == Result.Cases.end())
      Result.Cases.push_back(std::move(Case));
    else
      Twin->Result = Types.join({Twin->Result, Case.Result});
  }
  if (IsFluent)
    Impl->Fluent.insert(F);
  if (all_of(Result.Cases, [&](const Typing::Case &C) {
        return C.Result == Result.Cases.front().Result;
      }))
    Result.Cases.clear();
  Result.Result = Types.join(Results);
  if (P[F].Result.Kind == Sort::Int &&
      any_of(Results, [](TypeRef R) { return R->is(TypeKind::Primitive); }))
    Result.Result = declared(P[F].Result);
  return Result;
}

TypeRef Typings::tagsOf(ClassId C) {
  World &W = Impl->W;
  SmallVector<TypeRef> Parts;
  auto ValuesOf = [&](TagKey Key, ValueType Type) -> TypeRef {
    TagTable *Table = W.tagTable(Key);
    if (!Table || Table->valuesOf(C).empty() ||
        Table->valuesOf(C) ==
            Table->valuesOf(W.instances(Key.Is == TagKey::Field
                                            ? P[FieldId(Key.Index)].Owner
                                            : P[SelectorId(Key.Index)].Owner)))
      return nullptr;
    TypeRef Values = integerType(Types, W, Table->valuesOf(C), Type);
    return Values->is(TypeKind::Primitive) ? nullptr : Values;
  };
  for (ClassId Base : W.H.ancestors(C)) {
    for (FieldId F : P[Base].Fields)
      if (TypeRef Values = ValuesOf({TagKey::Field, F.Index}, P[F].Type))
        Parts.push_back(Types.field(P.name(F), Values));
    for (const Class::Method &M : P[Base].Methods)
      if (const Function &Method = P[M.Function];
          Method.Result.Kind == Sort::Int && Method.Params.size() == 1)
        if (TypeRef Values =
                ValuesOf({TagKey::Method, M.Selector.Index}, Method.Result))
          Parts.push_back(Types.method(P.name(M.Selector), {}, Values));
  }
  return Types.meet(Parts);
}

/// A parameter's declared type, unless the requirement says more of its class.
static TypeRef parameterType(TypeRef Declared, TypeRef Required) {
  return Required->is(TypeKind::Omega) ? Declared : Required;
}

TypeRef Typings::ofClass(ClassId C) {
  World &W = Impl->W;
  TypeRef Self = Types.variable("self");
  TypeRef Own = classType(Types, W, {}, C);
  auto Fold = [&](TypeRef T) { return T == Own ? Self : T; };
  TypeRef Tags = tagsOf(C);
  SmallVector<TypeRef> Parts{Own, Tags};
  StringSet<> Named;
  for (TypeRef Tag : conjuncts(Tags))
    Named.insert(Tag->name());
  SmallVector<ClassId> Nearest(W.H.ancestors(C));
  sort(Nearest, [&](ClassId A, ClassId B) {
    return std::pair(W.H.ancestors(A).size(), A) >
           std::pair(W.H.ancestors(B).size(), B);
  });
  for (ClassId Base : Nearest) {
    for (FieldId F : P[Base].Fields)
      if (Named.insert(P.name(F)).second)
        Parts.push_back(
            Types.field(P.name(F), P[F].Holds == Field::Shape::Array
                                       ? Types.omega()
                                       : Fold(declared(P[F].Type))));
    for (FunctionId F : Impl->Methods.lookup(Base)) {
      if (!Named.insert(P.name(F)).second)
        continue;
      Typing Inferred = ofFunction(F);
      SmallVector<TypeRef> Params;
      for (size_t I = 1 + P[F].ResultInPlace; I < P[F].Params.size(); ++I)
        Params.push_back(Fold(parameterType(declared(P[F].Params[I].Type),
                                            Inferred.Requires[I])));
      TypeRef Result = P[F].Result.Class == C || Impl->Fluent.contains(F)
                           ? Self
                           : Inferred.Result;
      Parts.push_back(Types.method(P.name(F), Params, Result));
    }
  }
  return Types.mu(Self, Types.meet(Parts));
}

static void printFunction(const Program &P, FunctionId F, Typings &Engine,
                          TypeContext &Types, raw_ostream &OS) {
  Typing Inferred = Engine.ofFunction(F);
  OS << P.qualifiedName(F) << '(';
  ListSeparator Comma;
  for (auto [I, Param] : enumerate(P[F].Params)) {
    if (P[F].ResultInPlace && I == size_t{P[F].hasThis()})
      continue;
    StringRef Name = I == 0 && P[F].hasThis() ? "this" : P.str(Param.Name);
    OS << Comma << (Name.empty() ? "_" : Name) << ": "
       << toString(
              parameterType(Engine.declared(Param.Type), Inferred.Requires[I]));
  }
  OS << ") -> " << toString(Inferred.Result) << '\n';
  for (const Typing::Case &Case : Inferred.Cases)
    OS << "  & " << toString(Types.arrow(Case.Params, Case.Result)) << '\n';
}

void Typings::dump(FunctionId F) { printFunction(P, F, *this, Types, dbgs()); }

void printTypings(const Program &P, const InferOptions &Options,
                  raw_ostream &OS) {
  TypeContext Types;
  Typings Engine(P, Options, Types);
  for (ClassId C : P.Classes.ids())
    if (P[C].Defined && !P[C].InSystemHeader && P[C].Loc)
      OS << "class " << P.name(C) << ": " << toString(Engine.ofClass(C))
         << '\n';
  for (FunctionId F : P.Functions.ids())
    if (P[F].hasBody() && !P[F].Implicit && !P[F].InSystemHeader &&
        P[F].What <= Function::Kind::Main)
      printFunction(P, F, Engine, Types, OS);
}

} // namespace fjcheck
