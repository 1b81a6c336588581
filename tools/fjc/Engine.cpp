//===- Engine.cpp - fjc infer, with the product's engine ------------------===//

#include "Calculus/ToCore/Engine.h"
#include "Calculus/Printer.h"
#include "Calculus/ToCore/TermTyping.h"
#include "Calculus/Typing.h"
#include "Commands.h"
#include "Core/Text/Parser.h"
#include "Infer/Infer.h"
#include "Infer/Views/Listing.h"
#include "Options.h"
#include "Types/Printer.h"

using namespace llvm;
using namespace fjcheck;

namespace fjc {

static StringRef nameOf(Verdict V) {
  static constexpr StringLiteral Names[] = {"safe", "required", "unknown",
                                            "unsafe"};
  return Names[static_cast<size_t>(V)];
}

static Status statusOf(Verdict Worst) {
  if (Worst == Verdict::Unsafe)
    return Status::No;
  return Worst == Verdict::Safe ? Status::Yes : Status::Undecided;
}

static InferOptions engineOptions() {
  InferOptions Options;
  Options.Budget.TypeDepth =
      options::Depth.getNumOccurrences() ? options::Depth : 64;
  if (options::Fuel.getNumOccurrences())
    Options.Budget.Steps = std::min<uint64_t>(options::Fuel, UINT32_MAX);
  return Options;
}

/// Prints what is not safe, and returns the worst verdict.
static Verdict reportVerdicts(const Input &In, const fj::Translation &Program) {
  Verdict Worst = Verdict::Safe;
  for (const fj::TermVerdict &V : judge(Program, engineOptions())) {
    Worst = std::max(Worst, V.Result);
    if (V.At->Is == fj::Form::Cast && (options::Verdicts || !In.Main))
      outs() << In.position(V.At->Offset) << ": cast to '" << V.At->Name
             << "': " << nameOf(V.Result) << '\n';
    if (V.Result == Verdict::Unsafe)
      In.report(V.At->Offset, "error", V.Reason);
    else if (V.Result != Verdict::Safe)
      In.report(V.At->Offset, "warning", nameOf(V.Result) + ": " + V.Reason);
    for (const auto &[At, Text] : V.Notes)
      In.report(At->Offset, "note", Text);
  }
  return Worst;
}

static Status show(const Input &In, const fj::TermTyping &Found) {
  if (In.Goal)
    return announce(Found.HasGoal
                        ? fj::Decision()
                        : fj::Decision::undecided("the engine infers only " +
                                                  fj::quote(Found.Data)));
  outs() << toString(fj::Typing{Found.Env, Found.Data}) << '\n';
  for (TypeRef Method : Found.Methods)
    if (Method->is(TypeKind::Mu))
      outs() << "  & (" << fj::abridge(Method) << ")\n";
    else
      outs() << "  & " << fj::abridge(Method) << '\n';
  return Status::Yes;
}

static fj::TermTyping typeMain(Input &In) {
  return typeTerm(In.Ctx, In.Env, In.Main, In.Goal, engineOptions(),
                  options::Fuel);
}

/// Core has no values for its variables, so there are no verdicts.
static Status typeOpenTerm(Input &In) {
  if (In.Goal && !In.requireBound(In.Env, "--env can give it a type"))
    return Status::BadInput;
  fj::TermTyping Found = typeMain(In);
  if (Found.Result != Answer::No)
    return Found.isYes() ? show(In, Found) : announce(Found);
  In.report(Found.Stuck->Offset, "error", Found.Reason);
  return announce(fj::Decision::no("evaluation may be stuck"));
}

Status typeByEngine(Input &In) {
  if (In.Goal && !In.requireExpression())
    return Status::BadInput;
  if (In.Main && !In.Main->Closed)
    return typeOpenTerm(In);
  fj::Translation Program = fj::toCore(In.Ctx.Classes, In.Main);
  Verdict Worst = reportVerdicts(In, Program);
  if (Worst == Verdict::Unsafe)
    return announce(fj::Decision::no("evaluation may be stuck, or never end"));
  if (Worst != Verdict::Safe)
    return announce(
        fj::Decision::undecided("not every cast and message is proved safe"));
  if (!In.Main)
    return announce({});

  fj::TermTyping Found = typeMain(In);
  if (Found.isYes())
    return show(In, Found);
  Found.Data = typeOfMain(In.Ctx.Types, Program, engineOptions());
  if (Found.Data->is(TypeKind::Never))
    return announce(fj::Decision::no("evaluation never ends"));
  Found.HasGoal =
      In.Goal &&
      Subtyping(In.Ctx.Types, In.Ctx.Classes).isSubtype(Found.Data, In.Goal) ==
          Answer::Yes;
  return show(In, Found);
}

Status typeExtended(const Source &File) {
  Expected<Program> P = parseCore(File.Text);
  if (!P) {
    File.report(P.takeError());
    return Status::BadInput;
  }
  printTypings(*P, engineOptions(), outs());
  Verdict Worst = Verdict::Safe;
  for (const Judgement &J : infer(*P, engineOptions()).Judgements) {
    Worst = std::max(Worst, J.Result);
    const Site *Where = J.At->Op == Opcode::Cast && J.At->site()
                            ? &(*P)[J.Function].Sites[J.At->Ref]
                            : nullptr;
    if (Location Loc = Where ? Where->Loc : J.At->Loc)
      outs() << P->str(Loc.File) << ':' << Loc.Caret.Line << ':'
             << Loc.Caret.Column << ": ";
    if (Where && Where->To)
      outs() << "cast to '" << P->name(Where->To) << "': ";
    outs() << nameOf(J.Result) << ": " << J.Reason << '\n';
  }
  return statusOf(Worst);
}

} // namespace fjc
