//===- Explain.cpp - Reasons and notes, in the user's names ---------------===//

#include "Infer/Witness/Explain.h"
#include "Support/Wording.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace fjcheck {

/// Longer paths lose their middle.
static constexpr size_t MaxNotes = 16;

static std::string describe(const Program &P, const Trace &Move) {
  if (Move.Callee && !isUsers(P, Move.Callee))
    return {};
  if (Move.Callee && !Move.Parameter)
    return P[Move.Callee].ResultInPlace
               ? ""
               : "returned by " + inQuotes(P.qualifiedName(Move.Callee));
  if (Move.Callee) {
    const Function &F = P[Move.Callee];
    if (*Move.Parameter == 0 && F.hasThis())
      return F.What == Function::Kind::Method
                 ? "receives the call of " +
                       inQuotes(P.qualifiedName(Move.Callee))
                 : "";
    StringRef Name = *Move.Parameter < F.Params.size()
                         ? P.str(F.Params[*Move.Parameter].Name)
                         : "";
    return "passed to " + inQuotes(P.qualifiedName(Move.Callee)) +
           (Name.empty() ? "" : " as " + inQuotes(Name));
  }
  if (Move.At->Op == Opcode::Copy)
    return "assigned to " + inQuotes(P.str(Move.At->string()));
  if (Move.At->Op != Opcode::StoreField)
    return "stored here";
  const Field &F = P[Move.At->field()];
  return F.InSystemHeader ? "stored here"
                          : (F.Owner ? "stored in field " : "stored in ") +
                                inQuotes(P.str(F.Name));
}

static void append(std::vector<Step> &Path, Location Loc, std::string Text) {
  if (Loc && !Text.empty() && none_of(Path, [&](const Step &S) {
        return S.Loc == Loc && S.Text == Text;
      }))
    Path.push_back({Loc, std::move(Text)});
}

bool isPromised(const Executor &T, OriginId O) {
  return O && all_of(T.Past.alternatives(O), [&](OriginId Id) {
           const Origin &From = T.Past[Id];
           return From.Is == Origin::Opaque && From.At &&
                  From.At->Flags & Promised && From.At->string();
         });
}

std::vector<Step> route(const Executor &T, const Arrival &A, ClassId C) {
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
           inQuotes(P.name(F)) + " is declared as " + inQuotes(P.name(C)));
  } else if (isPromised(T, A.Type.From)) {
    append(Path, Birth.At->Loc, P.str(Birth.At->string()).str());
  } else if (Birth.At) {
    ClassId Complete =
        Birth.Is == Origin::Created ? ClassId(Birth.Index) : ClassId();
    append(Path, usersLocation(T, Birth.At->Loc, Birth.In),
           inQuotes(P.name(Complete ? Complete : C)) + " created here");
  }
  if (FunctionId Stage = A.Type.Stage)
    append(Path, P[Stage].Loc,
           "the object is only " + withArticle(P.name(C)) + " while this " +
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

void addCalls(const Executor &T, ContextId In, std::vector<Step> &Path) {
  std::vector<Step> Calls;
  for (; In && Calls.size() < MaxNotes / 2; In = T.Past[In].Caller) {
    const Context &Call = T.Past[In];
    Location Loc =
        Call.Call ? usersLocation(T, Call.Call->Loc, Call.Caller) : Location();
    if (isUsers(T.W.P, Call.Callee) &&
        none_of(Path, [&](const Step &S) { return S.Loc == Loc; }))
      append(Calls, Loc,
             inQuotes(T.W.P.qualifiedName(Call.Callee)) + " is called here");
  }
  append_range(Path, reverse(Calls));
}

bool comesFromCaller(const Executor &T, OriginId O, bool Directly) {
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
  std::string Target = withArticle(W.P.name(To));
  if (A.Type.Created)
    return "only objects created as " + Target + " get here";
  if (A.Type.Guard && W.H.allDerive(A.Type.Classes, To))
    return "the guard admits only " + Target;
  if (A.Type.Bound && W.H.derives(A.Type.Bound, To))
    return "the operand is known to be " + Target;
  if (W.H.allDerive(A.Type.Classes, To))
    return "every class that the operand can have derives from " +
           inQuotes(W.P.name(To));
  return "nothing but " + Target +
         " is stored, passed or returned on the way here";
}

std::string accusation(const Program &P, const Witness &Example, ClassId To) {
  std::string Actual = withArticle(P.name(Example.Classes.front()));
  if (Example.WrongBase)
    return "the pointer is to the " + inQuotes(P.name(Example.WrongBase)) +
           " in " + Actual + ", which is not where its " +
           inQuotes(P.name(To)) + " is";
  if (Example.HalfBuilt)
    return "the object is under construction or destruction, and is only " +
           Actual;
  if (ClassId C = Example.Classes.front(); P.name(C) == P.name(To))
    return withArticle(P.str(P[C].QualifiedName)) +
           " gets here, which is not " +
           withArticle(P.str(P[To].QualifiedName));
  return Actual + " gets here, which is not " + withArticle(P.name(To));
}

static Judgement unknown(Cause Why, std::string Reason, Step Spoiler = {}) {
  return {.Result = Verdict::Unknown,
          .Why = Why,
          .Reason = std::move(Reason),
          .Spoiler = std::move(Spoiler)};
}

static Judgement require(const Program &P, Requirement R) {
  std::string What =
      R.Parameter ? "parameter " +
                        inQuotes(P.str(P[R.Function].Params[*R.Parameter].Name))
                  : "the result";
  if (R.Parameter == 0U && P[R.Function].hasThis())
    What = "the receiver";
  for (FieldId F : R.Path)
    What = "field " + inQuotes(P.name(F)) + " of " + What;
  return {.Result = Verdict::Required,
          .Why = R.Parameter ? Cause::UnseenCaller : Cause::UnseenCallee,
          .Reason = What + " of " + inQuotes(P.qualifiedName(R.Function)) +
                    " must be " + withArticle(P.name(R.Class)),
          .Requires = {std::move(R)}};
}

static Judgement doubtOpaque(const Program &P, const Instr *At) {
  using enum Opcode;
  if (At && At->Flags & Promised && At->string())
    return unknown(
        Cause::CallResult,
        (P.str(At->string()) + ", and that may be another class").str());
  if (At && (At->Op == Opaque || At->Op == Unseen) && At->string()) {
    Judgement J =
        unknown(Cause::Unmodelled,
                ("the operand comes from something that is not modelled: " +
                 P.str(At->string()))
                    .str());
    J.Construct = At->string();
    return J;
  }
  if (At && (At->Op == Send || At->Op == Invoke))
    return unknown(
        Cause::IndirectCall,
        "the operand is returned by a call whose target is not known");
  if (At && (At->Op == Load || At->Op == LoadField))
    return unknown(
        Cause::RawMemoryAccess,
        "the operand is read from memory that is also written as bytes");
  return unknown(Cause::LostPointer,
                 "the operand comes from a 'void *', pointer arithmetic or a "
                 "value that was not followed");
}

static Judgement doubtResult(const Program &P, const Origin &O) {
  FunctionId F(O.Index);
  std::string Callee =
      F ? inQuotes(P.qualifiedName(F)) : inQuotes(P.name(O.At->selector()));
  if (F && !P[F].hasBody())
    return unknown(Cause::UnseenCallee, "the operand is returned by " + Callee +
                                            ", whose body is not seen");
  return unknown(Cause::CallResult, Callee + " may return other classes");
}

static Judgement doubtKind(const Program &P, const Origin &O) {
  switch (O.Is) {
  case Origin::Field:
    return unknown(P[FieldId(O.Index)].Owner ? Cause::Field : Cause::Global,
                   inQuotes(P.name(FieldId(O.Index))) +
                       " may hold other classes");
  case Origin::Element:
    return unknown(Cause::ContainerElement,
                   "the operand is read from an array, a container or through "
                   "a pointer, which may hold other classes");
  case Origin::Result:
    return doubtResult(P, O);
  case Origin::Opaque:
    return doubtOpaque(P, O.At);
  default:
    return unknown(Cause::MergedPaths,
                   "objects of several classes meet here, and what tells them "
                   "apart was lost");
  }
}

/// Where an object enters a run.
static Step entrance(const Executor &T, const Origin &O) {
  const Program &P = T.W.P;
  if (O.Is == Origin::Parameter)
    return {P[T.Past.Root].Loc, "the callers of " +
                                    inQuotes(P.qualifiedName(T.Past.Root)) +
                                    " choose the object"};
  if (!O.At)
    return {};
  bool IsClass = O.Is == Origin::Created && O.Index != ClassId::None;
  return {usersLocation(T, O.At->Loc, O.In),
          IsClass ? inQuotes(P.name(ClassId(O.Index))) + " created here"
                  : "the object comes from here"};
}

static Judgement doubtOrigin(const Executor &T, OriginId Id, ClassId To) {
  std::optional<Requirement> R = requirement(T, Id, To);
  Judgement J =
      R ? require(T.W.P, std::move(*R)) : doubtKind(T.W.P, T.Past[Id]);
  J.Spoiler = entrance(T, T.Past[Id]);
  return J;
}

/// A class that is wrong, if no finished object of \p Type is.
static ClassId wrongOnlyWhileHalfBuilt(World &W, const ClassType &Type,
                                       ClassId To) {
  ClassId Stage;
  for (ClassId C : Type.HalfBuilt ? Type.Classes : ClassSet()) {
    if (W.H.derives(C, To))
      continue;
    if (!Type.HalfBuilt.contains(C) || W.isCreatable(C))
      return {};
    Stage = Stage ? Stage : C;
  }
  return Stage;
}

Judgement doubt(const Executor &T, const Arrival &A, ClassId To,
                bool FailedBefore, bool IsWrong) {
  const Program &P = T.W.P;
  Step Entrance = entrance(T, T.Past[T.Past.alternatives(A.Type.From).front()]);
  if (FailedBefore)
    return unknown(Cause::EarlierCast,
                   "the operand does not have its declared class; an earlier "
                   "cast may have failed",
                   Entrance);
  if (ClassId Stage = wrongOnlyWhileHalfBuilt(T.W, A.Type, To))
    return unknown(Cause::HalfBuiltObject,
                   "the operand may be an object under construction or "
                   "destruction, which is only " +
                       withArticle(P.name(Stage)),
                   {P[Stage].Loc, "a constructor or destructor of " +
                                      inQuotes(P.name(Stage)) +
                                      " lets 'this' out"});
  if (IsWrong)
    return unknown(
        Cause::UnknownCondition,
        withArticle(P.name(*A.Type.Classes.begin())) +
            " may get here, under a condition that is not understood",
        Entrance);
  if (A.Type.Created && A.Type.Classes.single())
    return unknown(Cause::Subobject,
                   "it is not known which part of " +
                       withArticle(P.name(A.Type.Classes.single())) +
                       " the operand points to",
                   Entrance);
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
