//===- Engine.cpp - fjc infer, with the product's engine ------------------===//

#include "Calculus/ToCore/Engine.h"
#include "Calculus/Printer.h"
#include "Commands.h"
#include "Core/Text/Parser.h"
#include "Infer/Infer.h"
#include "Infer/Witness/Typing.h"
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

Status typeByEngine(Input &In) {
  if ((In.Goal && !In.requireExpression()) ||
      (In.Main && !In.requireBound({}, "the engine needs a closed expression")))
    return Status::BadInput;
  fj::Translation Program = fj::toCore(In.Ctx.Classes, In.Main);
  Verdict Worst = reportVerdicts(In, Program);
  if (Worst == Verdict::Unsafe)
    return announce(fj::Decision::no("evaluation may be stuck, or never end"));
  if (Worst != Verdict::Safe)
    return announce(
        fj::Decision::undecided("not every cast and message is proved safe"));
  if (!In.Main)
    return announce({});

  TypeRef T = typeOfMain(In.Ctx.Types, Program, engineOptions());
  if (T->is(TypeKind::Never))
    return announce(fj::Decision::no("evaluation never ends"));
  if (!In.Goal) {
    outs() << *T << '\n';
    return Status::Yes;
  }
  if (Subtyping(In.Ctx.Types, In.Ctx.Classes).isSubtype(T, In.Goal) ==
      Answer::Yes)
    return announce({});
  return announce(
      fj::Decision::undecided("the engine infers only " + fj::quote(T)));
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
