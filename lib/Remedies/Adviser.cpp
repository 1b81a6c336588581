//===- Adviser.cpp - The remedy for a cast that is not proved -------------===//

#include "Remedies/Adviser.h"
#include "Remedies/Guards.h"
#include "Remedies/SignatureText.h"
#include "Remedies/Suppliers.h"

using namespace llvm;

namespace fjcheck {

class Adviser::Finder {
public:
  explicit Finder(TypedProgram &Typed);
  Advice advise(const Judgement &J);

private:
  GuardText guardFor(const Judgement &J, const Site &Where);

  TypedProgram &Typed;
  const Program &P;
  Scope Names;
  CastReader Texts;
  Inflows Flows;
  ClassTests Tests;
  /// The places, in templates, at which there are casts to several classes.
  std::set<Location> Generic;
};

Adviser::Finder::Finder(TypedProgram &Typed)
    : Typed(Typed), P(Typed.P), Names(P), Texts(P), Flows(Typed),
      Tests(Typed, Names, Flows) {
  std::map<Location, ClassId> Targets;
  for (const Function &F : P.Functions)
    for (const Site &Where : F.Sites)
      if (Where.What == Site::Kind::Downcast &&
          Targets.try_emplace(Where.Loc, Where.To).first->second != Where.To)
        Generic.insert(Where.Loc);
}

GuardText Adviser::Finder::guardFor(const Judgement &J, const Site &Where) {
  std::optional<ClassTest> Test =
      Tests.find({J.Function, J.At}, Generic.contains(Where.Loc));
  if (!Test)
    return {};
  typing::Type Operand = Typed.solution().Operands.lookup(J.At).Is;
  GuardText Guard =
      writeGuard(*Test, Texts.read(Where), P.str(P[Where.To].QualifiedName),
                 {.MayBeNull = Operand.Ints != typing::NoInts,
                  .IsFickle = J.Why == Cause::RawMemoryAccess ||
                              J.Why == Cause::Unmodelled});
  Guard.NeedsWholeProgram = Test->By != ClassTest::DynamicCast &&
                            !Typed.Options.WholeProgram &&
                            P[Where.From].Link != Linkage::Internal;
  return Guard;
}

static bool isBudget(Cause Why) {
  return Why == Cause::StepBudget || Why == Cause::CallerBudget;
}

Advice Adviser::Finder::advise(const Judgement &J) {
  const Site &Where = *siteOf(P, J.Function, *J.At);
  if (Where.Operand == Site::Source::Alternative) {
    std::optional<CastText> Written = Texts.read(Where);
    return {{"test which alternative it holds, next to the place that takes it",
             Written ? writeAlternativeGuard(*Written) : GuardText()}};
  }
  Advice Given{{.Guard = guardFor(J, Where)}};
  bool HasGuard = !Given.Paste.Guard.Condition.empty();
  // A signature would also speak of the objects that a test turns away.
  if (HasGuard && J.Result == Verdict::Unknown &&
      Typed.solution().Operands.lookup(J.At).Guard)
    return Given;
  Supply Found = J.Result == Verdict::Required && !J.Requires.empty()
                     ? Supply{J.Requires}
                     : traceSupply(Typed, Flows, {J.Function, J.At});
  // To move the doubt is no match for a proof.
  if (HasGuard && !Found.Doubts.empty())
    return Given;
  writeSignatures(Names, Found.Needed, Given.Paste);
  Given.Doubts = std::move(Found.Doubts);
  if (!HasGuard && !isBudget(J.Why) && J.Why != Cause::Subobject)
    Given.Paste.Words =
        Found.Needed.empty()
            ? "keep the pointer at its own class, as no test can tell that here"
            : "a signature, as no test can tell the class here";
  return Given;
}

Adviser::Adviser(TypedProgram &Typed) : Typed(Typed) {}
Adviser::~Adviser() = default;

Advice Adviser::advise(const Judgement &J) {
  // It is proved already, among the classes seen.
  if (J.Why == Cause::OpenWorld)
    return {};
  if (!Impl)
    Impl = std::make_unique<Finder>(Typed);
  return Impl->advise(J);
}

} // namespace fjcheck
