//===- Views.cpp - The typings, in the type language ----------------------===//

#include "Infer/Views/Views.h"
#include "Infer/Typings/Facts.h"
#include "Infer/Views/Classes.h"
#include "Infer/Views/Functions.h"
#include "Types/Printer.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace fjcheck {

/// The functions below which a cast may fail that they leave to no caller.
static BitVector failingFunctions(const typing::Solution &Found) {
  SmallVector<FunctionId> Work;
  for (const auto &[Site, Failures] : Found.Failures)
    for (const typing::Failure &Fails : Failures)
      if (Site->Op == Opcode::Cast && Fails.At.At)
        Work.push_back(Fails.At.Function);
  BitVector Failing(Found.Callers.size());
  while (!Work.empty())
    if (FunctionId F = Work.pop_back_val(); !Failing.test(F.Index)) {
      Failing.set(F.Index);
      append_range(Work, Found.Callers[F.Index]);
    }
  return Failing;
}

struct TypeViews::Engine {
  Engine(const Program &P, const InferOptions &Asked, TypeContext &Types)
      : Options(Asked), H(P), U(P, H), Known(P, H, U, Options, /*Closed=*/true),
        Words(Known.solution().All, Types),
        Failing(failingFunctions(Known.solution())) {
    for (FunctionId F : P.Functions.ids())
      if (P[F].What == Function::Kind::Method && P[F].Owner && !P[F].Implicit &&
          (P[F].hasBody() || P[F].Pure) && !P[F].Params.empty())
        Methods[P[F].Owner].push_back(F);
  }

  InferOptions Options;
  Hierarchy H;
  Uses U;
  Facts Known;
  views::Speller Words;
  BitVector Failing;
  DenseMap<ClassId, std::vector<FunctionId>> Methods;
};

TypeViews::TypeViews(const Program &P, const InferOptions &Options,
                     TypeContext &Types)
    : Impl(std::make_unique<Engine>(P, Options, Types)) {}

TypeViews::~TypeViews() = default;

FunctionType TypeViews::ofFunction(FunctionId F, ClassId Receiver) {
  views::Speller &Words = Impl->Words;
  typing::TargetsId Receivers;
  if (Receiver)
    Receivers = Words.L.only(Words.L.objects(Receiver));
  return functionType(Words, behaviourOf(Words, Impl->Failing, F, Receivers));
}

TypeRef TypeViews::ofClass(ClassId C) {
  Hierarchy &H = Impl->H;
  SmallVector<ClassId> Nearest(H.ancestors(C));
  sort(Nearest, [&](ClassId A, ClassId B) {
    return std::pair(H.ancestors(A).size(), A) >
           std::pair(H.ancestors(B).size(), B);
  });
  std::vector<FunctionId> Methods;
  for (ClassId Base : Nearest)
    append_range(Methods, Impl->Methods.lookup(Base));
  return classType(Impl->Words, Impl->Failing, C, Methods);
}

static StringRef parameterName(const Program &P, FunctionId F, size_t Index) {
  if (Index == 0 && P[F].hasThis())
    return "this";
  StringRef Name = P.str(P[F].Params[Index].Name);
  return Name.empty() ? "_" : Name;
}

std::vector<std::string> TypeViews::describe(FunctionId F) {
  const Program &P = Impl->Words.P;
  SmallVector<StringRef> Names;
  for (size_t Index : seq(P[F].Params.size()))
    if (!views::isResultSlot(P[F], Index))
      Names.push_back(parameterName(P, F, Index));
  FunctionType Inferred = ofFunction(F);
  std::vector<std::string> Lines;
  for (const ArrowType &Arrow : Inferred.Arrows) {
    bool IsFirst = Lines.empty();
    raw_string_ostream OS(Lines.emplace_back());
    OS << (IsFirst ? P.qualifiedName(F) : "  & ") << '(';
    ListSeparator Comma;
    for (auto [Name, Param] : zip_equal(Names, Arrow.Params))
      OS << Comma << (IsFirst ? Name + ": " : Twine()) << *Param;
    OS << ") -> " << *Arrow.Result;
    for (const ArrowType::Write &Store : Arrow.Writes)
      OS << ", writing " << parameterName(P, F, Store.Parameter) << '.'
         << P.name(Store.Field) << ": " << *Store.Held;
    if (IsFirst && Inferred.MayFail)
      OS << ", unless a cast fails";
  }
  return Lines;
}

void printTypings(const Program &P, InferOptions Options, raw_ostream &OS) {
  TypeContext Types;
  Options.TypesEverything = true;
  TypeViews Views(P, Options, Types);
  for (ClassId C : P.Classes.ids())
    if (P[C].Defined && !P[C].InSystemHeader && P[C].Loc)
      OS << "class " << P.name(C) << ": " << *Views.ofClass(C) << '\n';
  for (FunctionId F : P.Functions.ids())
    if (P[F].hasBody() && !P[F].Implicit && !P[F].InSystemHeader &&
        P[F].What <= Function::Kind::Main)
      for (const std::string &Line : Views.describe(F))
        OS << Line << '\n';
}

} // namespace fjcheck
