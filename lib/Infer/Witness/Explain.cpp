//===- Explain.cpp - Reasons and notes, in the user's names ---------------===//

#include "Infer/Witness/Explain.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace fjcheck {

/// Longer paths lose their middle.
static constexpr size_t MaxNotes = 16;

static std::string quoted(const Twine &Name) {
  return ("'" + Name + "'").str();
}

static std::string describe(const Program &P, const Trace &Move) {
  if (Move.Callee && !isUsers(P, Move.Callee))
    return {};
  if (Move.Callee && !Move.Parameter)
    return P[Move.Callee].ResultInPlace
               ? ""
               : "returned by " + quoted(P.qualifiedName(Move.Callee));
  if (Move.Callee) {
    const Function &F = P[Move.Callee];
    if (*Move.Parameter == 0 && F.hasThis())
      return F.What == Function::Kind::Method
                 ? "receives the call of " +
                       quoted(P.qualifiedName(Move.Callee))
                 : "";
    StringRef Name = *Move.Parameter < F.Params.size()
                         ? P.str(F.Params[*Move.Parameter].Name)
                         : "";
    return "passed to " + quoted(P.qualifiedName(Move.Callee)) +
           (Name.empty() ? "" : " as " + quoted(Name));
  }
  if (Move.At->Op == Opcode::Copy)
    return "assigned to " + quoted(P.str(Move.At->string()));
  if (Move.At->Op != Opcode::StoreField)
    return "stored here";
  const Field &F = P[Move.At->field()];
  return F.InLibrary ? "stored here"
                     : (F.Owner ? "stored in field " : "stored in ") +
                           quoted(P.str(F.Name));
}

static void append(std::vector<Step> &Path, Location Loc, std::string Text) {
  if (Loc && !Text.empty() && none_of(Path, [&](const Step &S) {
        return S.Loc == Loc && S.Text == Text;
      }))
    Path.push_back({Loc, std::move(Text)});
}

bool isPromised(const Typer &T, OriginId O) {
  return O && all_of(T.Past.alternatives(O), [&](OriginId Id) {
           const Origin &From = T.Past[Id];
           return From.Is == Origin::Opaque && From.At &&
                  From.At->Flags & Promised && From.At->string();
         });
}

std::vector<Step> route(const Typer &T, const Arrival &A, ClassId C) {
  const Program &P = T.W.P;
  std::vector<Step> Path;
  SmallVector<OriginId, 2> Origins = T.Past.alternatives(A.Type.From);
  const OriginId *Match = find_if(Origins, [&](OriginId O) {
    return T.Past[O].Is == Origin::Created && T.Past[O].Index == C.Index;
  });
  const Origin &Birth =
      T.Past[Match == Origins.end() ? Origins.front() : *Match];
  if (Birth.Is == Origin::Member && Birth.Index != FieldId::None) {
    FieldId F(Birth.Index);
    append(Path, P[F].Loc,
           quoted(P.name(F)) + " is declared as " + quoted(P.name(C)));
  } else if (isPromised(T, A.Type.From)) {
    append(Path, Birth.At->Loc, P.str(Birth.At->string()).str());
  } else if (Birth.At) {
    ClassId Complete =
        Birth.Is == Origin::Created ? ClassId(Birth.Index) : ClassId();
    append(Path, usersLocation(T, Birth.At->Loc, Birth.In),
           quoted(P.name(Complete ? Complete : C)) + " created here");
  }
  if (FunctionId Stage = A.Type.Stage)
    append(Path, P[Stage].Loc,
           "the object is only a " + quoted(P.name(C)) + " while this " +
               (P[Stage].What == Function::Kind::Destructor ? "destructor"
                                                            : "constructor") +
               " runs");
  SmallVector<TraceId> Moves;
  for (TraceId Move = A.Operand.Route; Move; Move = T.Past[Move].Previous)
    Moves.push_back(Move);
  if (Moves.size() > 4 * MaxNotes)
    Moves.erase(Moves.begin() + 2 * MaxNotes, Moves.end() - 2 * MaxNotes);
  for (TraceId Id : reverse(Moves))
    if (const Trace &Move = T.Past[Id];
        Move.At && isUsers(P, T.Past.function(Move.In)))
      append(Path, Move.At->Loc, describe(P, Move));
  if (Path.size() > MaxNotes)
    Path.erase(Path.begin() + MaxNotes / 2, Path.end() - MaxNotes / 2);
  return Path;
}

void addCalls(const Typer &T, ContextId In, std::vector<Step> &Path) {
  std::vector<Step> Calls;
  for (; In && Calls.size() < MaxNotes / 2; In = T.Past[In].Caller) {
    const Context &Call = T.Past[In];
    Location Loc =
        Call.Call ? usersLocation(T, Call.Call->Loc, Call.Caller) : Location();
    if (isUsers(T.W.P, Call.Callee) &&
        none_of(Path, [&](const Step &S) { return S.Loc == Loc; }))
      append(Calls, Loc,
             quoted(T.W.P.qualifiedName(Call.Callee)) + " is called here");
  }
  append_range(Path, reverse(Calls));
}

bool comesFromCaller(const Typer &T, OriginId O, bool Directly) {
  // Origins share their sources, so each is looked at once.
  SmallSetVector<OriginId, 8> Seen;
  Seen.insert(O);
  for (size_t I = 0; I != Seen.size(); ++I) {
    const Origin &Next = T.Past[Seen[I]];
    if (Next.Is == Origin::Parameter ||
        (Next.Is == Origin::Created && !Next.At && !Directly))
      return true;
    bool IsRead = Next.Is == Origin::Field || Next.Is == Origin::Member ||
                  Next.Is == Origin::Element;
    if (Next.Is == Origin::Merged)
      Seen.insert(Next.Other);
    if (Next.From && (Next.Is == Origin::Merged || (IsRead && !Directly)))
      Seen.insert(Next.From);
  }
  return false;
}

std::string proof(World &W, const Arrival &A, ClassId To) {
  std::string Target = quoted(W.P.name(To));
  if (A.Type.Created)
    return "only objects created as a " + Target + " get here";
  if (A.Type.Guard && W.H.allDerive(A.Type.Classes, To))
    return "the guard admits only a " + Target;
  if (A.Type.Bound && W.H.derives(A.Type.Bound, To))
    return "the operand is known to be a " + Target;
  if (W.H.allDerive(A.Type.Classes, To))
    return "every class that the operand can have derives from " + Target;
  return "nothing but a " + Target +
         " is stored, passed or returned on the way here";
}

std::string accusation(const Program &P, const Witness &Example, ClassId To) {
  std::string Actual = quoted(P.name(Example.Classes.front()));
  if (Example.WrongBase)
    return "the pointer is to the " + quoted(P.name(Example.WrongBase)) +
           " in a " + Actual + ", which is not where its " +
           quoted(P.name(To)) + " is";
  if (Example.HalfBuilt)
    return "the object is under construction or destruction, and is only a " +
           Actual;
  return "a " + Actual + " gets here, which is not a " + quoted(P.name(To));
}

static Judgement unknown(StringRef Cause, std::string Reason) {
  return {.Result = Verdict::Unknown,
          .Cause = Cause.str(),
          .Reason = std::move(Reason)};
}

static Judgement require(const Program &P, Requirement R) {
  std::string What =
      R.Parameter ? "parameter " +
                        quoted(P.str(P[R.Function].Params[*R.Parameter].Name))
                  : "the result";
  if (R.Parameter == 0U && P[R.Function].hasThis())
    What = "the receiver";
  for (FieldId F : R.Path)
    What = "field " + quoted(P.name(F)) + " of " + What;
  return {.Result = Verdict::Required,
          .Cause = R.Parameter ? "unseen caller" : "unseen callee",
          .Reason = What + " of " + quoted(P.qualifiedName(R.Function)) +
                    " must be a " + quoted(P.name(R.Class)),
          .Requires = {std::move(R)}};
}

static Judgement doubtOrigin(const Typer &T, OriginId Id, ClassId To) {
  const Program &P = T.W.P;
  if (std::optional<Requirement> R = requirement(T, Id, To))
    return require(P, std::move(*R));
  const Origin &O = T.Past[Id];
  switch (O.Is) {
  case Origin::Field:
    return unknown(P[FieldId(O.Index)].Owner ? "field" : "global",
                   quoted(P.name(FieldId(O.Index))) +
                       " may hold other classes");
  case Origin::Element:
    return unknown("container element",
                   "the operand is read from an array, a container or through "
                   "a pointer, which may hold other classes");
  case Origin::Result: {
    FunctionId F(O.Index);
    if (F && !P[F].hasBody())
      return unknown("unseen callee", "the operand is returned by " +
                                          quoted(P.qualifiedName(F)) +
                                          ", whose body is not seen");
    return unknown("call result", (F ? quoted(P.qualifiedName(F))
                                     : quoted(P.name(O.At->selector()))) +
                                      " may return other classes");
  }
  case Origin::Opaque:
    if (O.At && (O.At->Op == Opcode::Opaque || O.At->Op == Opcode::Unseen) &&
        O.At->string())
      return unknown(
          P.str(O.At->string()),
          ("the operand comes from something that is not modelled: " +
           P.str(O.At->string()))
              .str());
    if (O.At && (O.At->Op == Opcode::Send || O.At->Op == Opcode::Invoke))
      return unknown(
          "indirect call",
          "the operand is returned by a call whose target is not known");
    if (O.At && (O.At->Op == Opcode::Load || O.At->Op == Opcode::LoadField))
      return unknown(
          "raw memory access",
          "the operand is read from memory that is also written as bytes");
    return unknown("lost pointer",
                   "the operand comes from a 'void *', pointer arithmetic or a "
                   "value that was not followed");
  default:
    return unknown("merged paths", "objects of several classes meet here, and "
                                   "what tells them apart was lost");
  }
}

Judgement doubt(const Typer &T, const Arrival &A, ClassId To, bool FailedBefore,
                bool IsWrong) {
  const Program &P = T.W.P;
  if (FailedBefore)
    return unknown("earlier cast", "the operand does not have its declared "
                                   "class; an earlier cast may have failed");
  // It is the cause if no finished object is wrong.
  auto IsHalfBuiltOnly = [&](ClassId C) {
    return T.W.H.derives(C, To) ||
           (A.Type.HalfBuilt.contains(C) && !T.W.isCreatable(C));
  };
  if (A.Type.HalfBuilt && A.Type.Classes &&
      all_of(A.Type.Classes, IsHalfBuiltOnly) &&
      !T.W.H.allDerive(A.Type.Classes, To))
    return unknown("half-built object",
                   "the operand may be an object under construction or "
                   "destruction, which is only a " +
                       quoted(P.name(*find_if(A.Type.Classes, [&](ClassId C) {
                         return !T.W.H.derives(C, To);
                       }))));
  if (IsWrong)
    return unknown(
        "unknown condition",
        "a " + quoted(P.name(*A.Type.Classes.begin())) +
            " may get here, under a condition that is not understood");
  if (A.Type.Created && A.Type.Classes.single())
    return unknown("subobject", "it is not known which part of a " +
                                    quoted(P.name(A.Type.Classes.single())) +
                                    " the operand points to");
  Judgement Worst;
  for (OriginId O : T.Past.alternatives(A.Type.From)) {
    const Origin &From = T.Past[O];
    if (From.Is == Origin::Created && From.Index != ClassId::None &&
        T.W.H.derives(ClassId(From.Index), To))
      continue;
    Judgement Next = doubtOrigin(T, O, To);
    append_range(Next.Requires, Worst.Requires);
    if (Next.Result >= Worst.Result)
      Worst = std::move(Next);
  }
  return Worst.Result == Verdict::Safe ? doubtOrigin(T, A.Type.From, To)
                                       : Worst;
}

} // namespace fjcheck
