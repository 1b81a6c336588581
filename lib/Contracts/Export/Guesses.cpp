//===- Guesses.cpp - Types that a contract might state --------------------===//

#include "Contracts/Export/Guesses.h"
#include "Core/Definitions.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace llvm;

namespace fjcheck {

TypeRef arrowFor(Scope &Names, FunctionId F, TypeRef Result,
                 std::optional<unsigned> Position, TypeRef Param) {
  return Names.Types.arrow(map_to_vector(writtenParameters(Names.P[F]),
                                         [&](unsigned I) {
                                           return I == Position
                                                      ? Param
                                                      : Names.Types.omega();
                                         }),
                           Result);
}

TypeRef arrowFor(Scope &Names, const Requirement &R) {
  TypeRef T = Names.subclassOf(R.Class);
  for (FieldId F : reverse(R.Path))
    T = Names.Types.field(Names.P.name(F), T);
  return R.Parameter
             ? arrowFor(Names, R.Function, Names.Types.omega(), R.Parameter, T)
             : arrowFor(Names, R.Function, T);
}

bool canBeMet(const Scope &Names, const Requirement &R) {
  const Function &F = Names.P[R.Function];
  ValueType Declared = R.Parameter ? F.Params[*R.Parameter].Type : F.Result;
  ClassId Bound =
      (R.Path.empty() ? Declared : Names.P[R.Path.back()].Type).Class;
  return !Bound || any_of(Names.H.descendants(R.Class),
                          [&](ClassId C) { return Names.H.derives(C, Bound); });
}

/// The part of \p T that says more of classes than \p Declared does.
static TypeRef classesIn(Scope &Names, TypeRef T, ValueType Declared,
                         unsigned Depth = 0) {
  constexpr unsigned MaxDepth = 2;
  TypeContext &Types = Names.Types;
  T = Types.unfold(T);
  SmallVector<TypeRef> Parts;
  if (T->is(TypeKind::Join)) {
    for (TypeRef Case : T->operands())
      if (!Case->is(TypeKind::Null))
        Parts.push_back(classesIn(Names, Case, Declared, Depth));
    return Types.join(Parts);
  }
  ClassId C = Names.classOf(T);
  if (!C)
    return Types.omega();
  bool IsExact = any_of(conjuncts(T),
                        [](TypeRef Part) { return Part->is(TypeKind::Class); });
  if (C != Declared.Class || (IsExact && Names.H.descendants(C).size() > 1))
    Parts.push_back(IsExact ? Types.exactly(Names.spelling(C))
                            : Names.subclassOf(C));
  for (TypeRef Part : conjuncts(T))
    if (FieldId F = Part->is(TypeKind::Field) && Depth < MaxDepth
                        ? Names.findField(C, Part->name())
                        : FieldId())
      if (TypeRef Held =
              classesIn(Names, Part->result(), Names.P[F].Type, Depth + 1);
          !Held->is(TypeKind::Omega))
        Parts.push_back(Types.field(Part->name(), Held));
  return Types.meet(Parts);
}

static std::optional<unsigned> parameterIn(const Function &F,
                                           const Definitions &Defs, RegId R) {
  R = Defs.source(R);
  if (R && R.Index < F.Params.size() && !Defs.isAssigned(R))
    return R.Index;
  return std::nullopt;
}

std::vector<SmallVector<TypeRef, 2>> guessResults(Scope &Names, Typings &Engine,
                                                  FunctionId Id) {
  constexpr size_t FewCases = 8;
  const Function &F = Names.P[Id];
  TypeContext &Types = Names.Types;
  std::vector<SmallVector<TypeRef, 2>> Guesses;
  if (F.Result.Kind <= Sort::Int)
    return Guesses;
  auto Widen = [&](TypeRef T) {
    return Names.mapClasses(
        T, [&](TypeRef C) { return Types.subclassOf(C->name()); });
  };
  auto Add = [&](ArrayRef<TypeRef> Params, TypeRef Inferred) {
    SmallVector<TypeRef> Narrowed;
    for (unsigned I : writtenParameters(F))
      Narrowed.push_back(Params.empty() ? Types.omega()
                                        : classesIn(Names, Widen(Params[I]),
                                                    F.Params[I].Type));
    auto &Choices = Guesses.emplace_back();
    for (TypeRef T : {Inferred, Widen(Inferred)})
      if (TypeRef Result = classesIn(Names, T, F.Result);
          !Result->is(TypeKind::Omega))
        Choices.push_back(Types.arrow(Narrowed, Result));
  };
  Typing Inferred = Engine.ofFunction(Id);
  Add({}, Inferred.Result);
  if (Inferred.Cases.size() <= FewCases)
    for (const Typing::Case &Case : Inferred.Cases)
      Add(Case.Params, Case.Result);

  Definitions Defs(F);
  for (const Block &B : F.Blocks)
    if (auto I = B.End.Kind == ExitKind::Return
                     ? parameterIn(F, Defs, B.End.Value)
                     : std::nullopt;
        I && !F.ResultInPlace && F.Result.Class &&
        Names.H.descendants(F.Result.Class).size() > 1)
      Guesses.push_back(
          {arrowFor(Names, Id, Types.nthVariable(0), I, Types.nthVariable(0))});
  return Guesses;
}

/// The type of the callback that \p Call invokes, but for its result.
static TypeRef callbackType(Scope &Names, const Function &F,
                            const Definitions &Defs, const Instr &Call,
                            TypeRef Result) {
  SmallVector<TypeRef> Params(Call.Args.size() - 1, Names.Types.omega());
  for (const Block &B : F.Blocks)
    for (const Instr &I : B.Instrs)
      for (auto [Param, Arg] : zip(Params, drop_begin(Call.Args)))
        if (I.Op == Opcode::Begin && I.classRef() && Arg &&
            Defs.source(I.arg(0)) == Defs.source(Arg))
          Param = Names.Types.exactly(Names.spelling(I.classRef()));
  return Names.Types.arrow(Params, Result);
}

/// Where \p F casts the result of \p Call, if it does.
static const Site *castOf(const Function &F, const Definitions &Defs,
                          const Instr &Call) {
  for (const Block &B : F.Blocks)
    for (const Instr &I : B.Instrs)
      if (I.Op == Opcode::Cast && I.site() && Call.Dest &&
          Defs.source(I.arg(0)) == Call.Dest)
        return &F.Sites[I.Ref];
  return nullptr;
}

std::optional<Requirement> guessFromCast(const Scope &Names, const Function &F,
                                         const Instr &Cast) {
  Definitions Defs(F);
  const Instr *Call = Defs.of(Defs.source(Cast.arg(0)));
  FunctionId Root = Call && Call->Op == Opcode::Send
                        ? Names.rootOf(Call->selector())
                        : FunctionId();
  if (!Root)
    return std::nullopt;
  return Requirement{.Function = Root, .Class = F.Sites[Cast.Ref].To};
}

SmallVector<std::pair<TypeRef, Location>, 1> guessCallbacks(Scope &Names,
                                                            FunctionId Id) {
  const Function &F = Names.P[Id];
  Definitions Defs(F);
  SmallVector<std::pair<TypeRef, Location>, 1> Guesses;
  for (const Block &B : F.Blocks)
    for (const Instr &Call : B.Instrs) {
      auto Position = Call.Op == Opcode::Invoke
                          ? parameterIn(F, Defs, Call.arg(0))
                          : std::nullopt;
      if (!Position)
        continue;
      const Site *Cast = castOf(F, Defs, Call);
      TypeRef Callback =
          callbackType(Names, F, Defs, Call,
                       Cast ? Names.subclassOf(Cast->To) : Names.Types.omega());
      if (any_of(Callback->operands(),
                 [](TypeRef T) { return !T->is(TypeKind::Omega); }))
        Guesses.emplace_back(
            arrowFor(Names, Id, Names.Types.omega(), Position, Callback),
            Cast ? Cast->Loc : Call.Loc);
    }
  return Guesses;
}

namespace {
/// A constant, or else a parameter.
struct Stored {
  std::optional<int64_t> Constant;
  unsigned Parameter = 0;
};
using Stores = MapVector<FieldId, std::optional<Stored>>;
} // namespace

/// What \p F stores in its own fields on every path, and to nothing for the
/// rest.
static Stores storesOf(const Program &P, const Function &F, unsigned Depth) {
  constexpr unsigned MaxBases = 16;
  Definitions Defs(F);
  auto ValueOf = [&](RegId R) -> std::optional<Stored> {
    const Instr *I = Defs.of(Defs.source(R));
    if (I && I->Op == Opcode::Const)
      return Stored{I->Imm};
    if (std::optional<unsigned> Position = parameterIn(F, Defs, R))
      return Stored{std::nullopt, *Position};
    return std::nullopt;
  };
  Stores Result;
  auto Scan = [&](const Block &B, bool IsCertain) {
    for (const Instr &I : B.Instrs) {
      if (Defs.source(I.arg(0)) != RegId(0))
        continue;
      if (I.Op == Opcode::StoreField)
        Result[I.field()] = IsCertain ? ValueOf(I.arg(1)) : std::nullopt;
      if (I.Op != Opcode::Call ||
          P[I.function()].What != Function::Kind::Constructor)
        continue;
      if (Depth < MaxBases)
        for (auto [Member, Value] : storesOf(P, P[I.function()], Depth + 1))
          Result[Member] = !IsCertain || !Value ? std::nullopt
                           : Value->Constant    ? Value
                                             : ValueOf(I.arg(Value->Parameter));
    }
  };
  std::vector<bool> IsScanned(F.Blocks.size());
  for (size_t Index = 0; F.hasBody() && !IsScanned[Index];) {
    const Block &B = F.Blocks[Index];
    IsScanned[Index] = true;
    Scan(B, /*IsCertain=*/true);
    Index = B.End.Kind == ExitKind::Jump ? B.End.Targets[0].Index : Index;
  }
  for (auto [B, Done] : zip(F.Blocks, IsScanned))
    if (!Done)
      Scan(B, /*IsCertain=*/false);
  return Result;
}

TypeRef initializedBy(Scope &Names, const ClosedFacts &Facts, FunctionId Id) {
  const Program &P = Facts.P;
  TypeContext &Types = Names.Types;
  SmallVector<TypeRef> Params(P[Id].Params.size(), Types.omega()), Members;
  for (auto [F, Value] : storesOf(P, P[Id], 0)) {
    const FieldUses &Use = Facts.U[F];
    if (!Value || !Use.Stores.empty() || Use.AddressTaken || Use.Clobbered ||
        P[F].Type.Kind == Sort::None ||
        Names.findField(P[Id].Owner, P.name(F)) != F)
      continue;
    TypeRef Held = Value->Constant ? Types.integer(*Value->Constant)
                                   : Params[Value->Parameter] =
                                         Types.nthVariable(Value->Parameter);
    Members.push_back(Types.field(P.name(F), Held));
  }
  return Members.empty() ? nullptr : Types.arrow(Params, Types.meet(Members));
}

TypeRef constantOf(Scope &Names, FunctionId Id) {
  const Function &F = Names.P[Id];
  if (F.Params.size() != 1 || F.Blocks.size() != 1 ||
      Names.selectorsOf(Id).empty())
    return nullptr;
  const Block &B = F.Blocks.front();
  if (B.Instrs.size() != 1 || B.Instrs[0].Op != Opcode::Const ||
      B.End.Value != B.Instrs[0].Dest)
    return nullptr;
  return arrowFor(Names, Id, Names.Types.integer(B.Instrs[0].Imm));
}

} // namespace fjcheck
