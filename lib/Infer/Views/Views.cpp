//===- Views.cpp - The typings, in the type language ----------------------===//

#include "Infer/Views/Views.h"
#include "Infer/Typings/TypedProgram.h"
#include "Infer/Views/Classes.h"
#include "Infer/Views/Functions.h"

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

struct TypeViews::Tables {
  Tables(TypedProgram &Typed, TypeContext &Types)
      : Words(Typed.solution().All, Types),
        Failing(failingFunctions(Typed.solution())) {
    const Program &P = Typed.P;
    for (FunctionId F : P.Functions.ids())
      if (P[F].What == Function::Kind::Method && P[F].Owner && !P[F].Implicit &&
          (P[F].hasBody() || P[F].Pure) && !P[F].Params.empty())
        Methods[P[F].Owner].push_back(F);
  }

  views::Speller Words;
  BitVector Failing;
  DenseMap<ClassId, std::vector<FunctionId>> Methods;
};

TypeViews::TypeViews(TypedProgram &Typed, TypeContext &Types)
    : Impl(std::make_unique<Tables>(Typed, Types)) {}

TypeViews::~TypeViews() = default;

FunctionType TypeViews::ofFunction(FunctionId F, ClassId Receiver) {
  views::Speller &Words = Impl->Words;
  typing::TargetsId Receivers;
  if (Receiver)
    Receivers = Words.L.only(Words.L.objects(Receiver));
  return functionType(Words, behaviourOf(Words, Impl->Failing, F, Receivers));
}

TypeRef TypeViews::ofClass(ClassId C) {
  std::vector<FunctionId> Methods;
  for (ClassId Base : views::nearestFirst(Impl->Words.W.H, C))
    append_range(Methods, Impl->Methods.lookup(Base));
  return classType(Impl->Words, Impl->Failing, C, Methods);
}

} // namespace fjcheck
