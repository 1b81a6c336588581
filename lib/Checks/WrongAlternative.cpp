//===- WrongAlternative.cpp - fjcheck-wrong-alternative -------------------===//

#include "Checks/Check.h"
#include "Core/Definitions.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace fjcheck {

/// Whether a handler for \p Caught takes what the library throws for a wrong
/// alternative of \p Holder.
static bool isHandlerFor(const Program &P, ClassId Caught, ClassId Holder) {
  StringRef Name =
      P[Caught].InSystemHeader && P[Caught].Loc ? P.name(Caught) : "";
  return Name == "exception" ||
         (P.name(Holder) == "any" ? Name == "bad_any_cast" || Name == "bad_cast"
                                  : Name == "bad_variant_access");
}

/// Whether that exception, if \p From raises it, may go no further than \p F.
static bool mayCatch(const Program &P, const Function &F, const Block &From,
                     ClassId Holder) {
  if (!From.Handler)
    return false;
  Definitions Defs(F);
  auto IsInFlight = [&](RegId R) {
    const Instr *Source = Defs.of(R);
    return !R || (Source && Source->Op == Opcode::Caught);
  };
  bool GoesOn = false, IsHandled = false;
  SmallSetVector<BlockId, 16> Reached;
  Reached.insert(From.Handler);
  for (size_t I = 0; I != Reached.size(); ++I) {
    const Block &B = F.Blocks[Reached[I].Index];
    const Instr *Test = Defs.of(B.End.Value);
    if (B.End.Kind == ExitKind::Throw && IsInFlight(B.End.Value)) {
      GoesOn |= !B.Handler;
      if (B.Handler)
        Reached.insert(B.Handler);
    } else if (B.End.Kind == ExitKind::Branch && Test &&
               Test->Op == Opcode::DynamicCast && IsInFlight(Test->arg(0))) {
      Reached.insert(
          B.End.Targets[isHandlerFor(P, Test->Type.Class, Holder) ? 0 : 1]);
    } else {
      IsHandled |= B.End.Targets.empty();
      Reached.insert(B.End.Targets.begin(), B.End.Targets.end());
    }
  }
  return IsHandled || !GoesOn;
}

namespace {
struct CallPlace {
  FunctionId Caller;
  const Block *In;
  const Instr *At;
};
} // namespace

static std::vector<CallPlace> possibleCallsOf(const Program &P, FunctionId Id) {
  DenseSet<SelectorId> Sent;
  for (const Class &C : P.Classes)
    for (const Class::Method &M : C.Methods)
      if (M.Function == Id)
        Sent.insert(M.Selector);
  std::vector<CallPlace> Calls, Indirect;
  bool IsPointedTo = false;
  for (FunctionId F : P.Functions.ids())
    for (const Block &B : P[F].Blocks)
      for (const Instr &I : B.Instrs) {
        IsPointedTo |= I.Op == Opcode::FunctionRef && I.function() == Id;
        if ((I.Op == Opcode::Call && I.function() == Id) ||
            (I.Op == Opcode::Send && Sent.contains(I.selector())))
          Calls.push_back({F, &B, &I});
        if (I.Op == Opcode::Invoke && I.Args.size() == P[Id].Params.size() + 1)
          Indirect.push_back({F, &B, &I});
      }
  if (IsPointedTo)
    append_range(Calls, Indirect);
  return Calls;
}

/// The place of the call whose handler may catch the exception of \p J. Of the
/// calls of a function, those that the witness goes through are followed.
static std::optional<Location> findCatcher(const Program &P, const Judgement &J,
                                           ClassId Holder) {
  for (const Block &B : P[J.Function].Blocks)
    if (is_contained(make_pointer_range(B.Instrs), J.At) &&
        mayCatch(P, P[J.Function], B, Holder))
      return J.At->Loc;
  auto IsOnPath = [&](const CallPlace &Call) {
    return Call.At->Loc && any_of(J.Counterexample->Path, [&](const Step &S) {
             return S.Loc == Call.At->Loc;
           });
  };
  SetVector<FunctionId> Left;
  Left.insert(J.Function);
  for (size_t I = 0; I != Left.size(); ++I) {
    if (P[Left[I]].NoThrow)
      continue;
    std::vector<CallPlace> Calls = possibleCallsOf(P, Left[I]);
    if (any_of(Calls, IsOnPath))
      erase_if(Calls, std::not_fn(IsOnPath));
    for (const CallPlace &Call : Calls) {
      if (mayCatch(P, P[Call.Caller], *Call.In, Holder))
        return Call.At->Loc;
      Left.insert(Call.Caller);
    }
  }
  return std::nullopt;
}

/// Whether \p F cannot return without having run \p Claim.
static bool alwaysRuns(const Function &F, const Instr *Claim) {
  SmallSetVector<BlockId, 16> Reached;
  Reached.insert(BlockId(0));
  for (size_t I = 0; I != Reached.size(); ++I) {
    const Block &B = F.Blocks[Reached[I].Index];
    if (is_contained(make_pointer_range(B.Instrs), Claim))
      continue;
    if (B.End.Kind == ExitKind::Return)
      return false;
    Reached.insert(B.End.Targets.begin(), B.End.Targets.end());
  }
  return true;
}

/// Whether the witness of \p J is an imagined client's call of an accessor, a
/// method that leaves it to its caller to know the alternative.
static bool isClientsClaim(const Program &P, const Judgement &J) {
  const Function &F = P[J.Function];
  // Only the step for such a call is at the function's name.
  return F.What == Function::Kind::Method &&
         any_of(J.Counterexample->Path,
                [&](const Step &S) { return S.Loc == F.Loc; }) &&
         alwaysRuns(F, J.At);
}

static bool hasWrongAlternative(const Subject &S) {
  return S.isAlternative() && S.isUnsafe() && S.J.Counterexample &&
         !S.J.Counterexample->Classes.empty();
}

std::optional<Judgement> excuseAlternative(const Subject &S) {
  if (!hasWrongAlternative(S))
    return std::nullopt;
  const Program &P = S.P;
  ClassId Held = S.J.Counterexample->Classes.front();
  Judgement Excused = S.J;
  Excused.Result = Verdict::Unknown;
  Excused.Why = Cause::UnknownCondition;
  Excused.Counterexample.reset();
  Excused.Reason = S.quoted(Held) + " may be held, but ";

  // A union's marker has a field that lists what may be read as its member.
  if (any_of(P[S.Where->To].Fields,
             [&](FieldId F) { return is_contained(P[F].Behind, Held); })) {
    Excused.Reason +=
        "to read it as " + S.quoted(S.Where->To) + " may be a pun";
  } else if (P.name(Held) == "valueless" && S.J.Admitted.size() > 1) {
    Excused.Reason += "only after an exception";
  } else if (isClientsClaim(P, S.J)) {
    Excused.Reason += "only if a client calls this accessor without asking";

  } else if (std::optional<Location> Call =
                 S.J.At->Flags & MayThrow ? findCatcher(P, S.J, S.Where->From)
                                          : std::nullopt) {
    Excused.Reason += "the exception is then caught";
    Excused.Spoiler = {*Call, "a handler catches what this throws"};
  } else {
    return std::nullopt;
  }
  return Excused;
}

static std::string holderOf(const Subject &S) {
  StringRef Name = S.P.name(S.Where->From);
  return Name.consume_front("union in ") ? "a union in " + inQuotes(Name)
                                         : withArticle(Name);
}

std::optional<Finding> checkWrongAlternative(const Subject &S) {
  if (!hasWrongAlternative(S))
    return std::nullopt;
  const Witness &Example = *S.J.Counterexample;
  Finding F =
      S.finding(S.quoted(S.Where->To) + " is taken from " + holderOf(S) +
                " that holds " + S.quoted(Example.Classes.front()));
  if (S.isAt(Site::Kind::DynamicCast) && Example.UseLoc)
    F.Notes.push_back({{S.P, Example.UseLoc}, "the null result is used here"});
  if (S.Where->Origin)
    F.Notes.push_back({{S.P, S.Where->Origin}, "the helper takes it out here"});
  return F;
}

} // namespace fjcheck
