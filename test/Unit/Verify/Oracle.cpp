//===- Oracle.cpp - What a typing says of a run ---------------------------===//

#include "Oracle.h"

using namespace llvm;

namespace fjcheck::concrete {

using namespace typing;

namespace {
class Oracle {
public:
  Oracle(Universe &All, const Trace &T)
      : P(All.W.P), Typing(All.Typing), Tracked(All.Tracked), L(Typing.Types),
        T(T) {}

  std::string refute();

private:
  using Registers = function_ref<std::optional<Value>(uint32_t)>;

  bool pointsTo(const Target &To, Value V) const;
  bool has(Type Is, Value V) const;
  bool admitsStage(TargetsId Stages, Value V) const;
  bool describes(const Environment &E, const Activation &Call,
                 Registers Others) const;
  bool describes(const Environment &Arrow, const Activation &Call,
                 ArrayRef<std::optional<Value>> Subjects) const;
  bool isTypedFor(const Activation &Call) const;
  bool mayHold(Value Address, Value Held) const;
  bool mayAnswer(const Event &Send) const;
  bool isAtMeeting(const Event &Reached) const;
  bool isLeftToCaller(const Event &Happened) const;
  StringRef contradiction(const Event &Happened) const;

  const Program &P;
  ProgramTyping &Typing;
  Tracking &Tracked;
  Lattice &L;
  const Trace &T;
  Time Now = 0;
};
} // namespace

bool Oracle::pointsTo(const Target &To, Value V) const {
  const Object &O = T[V.To];
  switch (To.Is) {
  case Target::Subclass:
    return O.Class && isSubclass(P, O.Class, To.Class);
  case Target::Object:
    return !V.Field && O.Class == To.Class;
  case Target::Array:
    return !O.Class && O.Site == To.Site && O.Field == To.Field;
  case Target::Address:
    return V.Field == To.Field;
  default:
    return true;
  }
}

bool Oracle::has(Type Is, Value V) const {
  if (!V.To)
    return L[Is.Ints].contains(V.N);
  return any_of(L[Is.Targets], [&](TargetId To) { return pointsTo(L[To], V); });
}

/// A stage matters once it is not the object's own class.
bool Oracle::admitsStage(TargetsId Stages, Value V) const {
  ClassId Stage = V.To && !V.Field ? T.stage(V.To, Now) : ClassId();
  return !Stage || Stage == T[V.To].Class ||
         is_contained(L[Stages], L.objects(Stage));
}

bool Oracle::describes(const Environment &E, const Activation &Call,
                       Registers Others) const {
  std::vector<std::optional<Value>> Values(E.Variables.size());
  auto Bind = [&](VarId V, std::optional<Value> Real) {
    if (!Real)
      return true;
    std::optional<Value> Earlier = std::exchange(Values[V.Index], Real);
    return Earlier ? Earlier == Real : has(E[V].Is, *Real);
  };
  size_t Count = Call.Arguments.size();
  for (auto [Register, V] : E.Registers)
    if (!Bind(V, Register < Count ? Call.Arguments[Register]
                                  : Others(Register - Count)))
      return false;
  for (const Fact &F : E.Facts) {
    if (F.Is != Fact::Field || (F.Of && !Values[F.Of.Index]))
      continue;
    Value Address{.To = F.Of ? Values[F.Of.Index]->To : Trace::Globals,
                  .Field = FieldId(F.Ref)};
    if ((F.Flags & Fact::AtEntry &&
         !Bind(F.Result, T.held(Address, Call.Entered))) ||
        (F.Flags & Fact::Current && !Bind(F.Result, T.held(Address, Now))))
      return false;
  }
  return true;
}

bool Oracle::describes(const Environment &Arrow, const Activation &Call,
                       ArrayRef<std::optional<Value>> Subjects) const {
  return describes(Arrow, Call,
                   [&](uint32_t Index) { return Subjects[Index]; });
}

bool Oracle::isTypedFor(const Activation &Call) const {
  const FunctionTyping &Its = Typing[Call.Function];
  bool Constructs = P[Call.Function].What == Function::Kind::Constructor;
  return Its.IsCalled &&
         all_of(enumerate(Its.Parameters, Call.Arguments), [&](auto Passed) {
           const auto &[Index, Param, Argument] = Passed;
           return has(Param.Is, Argument) &&
                  ((Constructs && Index == 0) ||
                   admitsStage(Param.Stages, Argument));
         });
}

bool Oracle::mayHold(Value Address, Value Held) const {
  const Object &Owner = T[Address.To];
  if (FieldId F = Address.Field ? Address.Field : Owner.Field;
      F && !Tracked.tracks(F))
    return true;
  if (!Address.Field) {
    TargetId Array = L.target(
        {.Is = Target::Array, .Field = Owner.Field, .Site = Owner.Site});
    return !Held.To ||
           has(Typing.Classes.lookup({Column::Elements, Array.Index}, Array),
               Held);
  }
  // The integers of a half-built object are typed apart.
  return (!Held.To && T.stage(Address.To, Now)) ||
         has(Typing.Classes.lookup({Column::Field, Address.Field.Index},
                                   Owner.Class ? L.objects(Owner.Class)
                                               : UnknownTarget),
             Held);
}

bool Oracle::mayAnswer(const Event &Send) const {
  ObjectId Receiver = Send.Where.To;
  return !Tracked.tracks(Send.At->selector()) || T.stage(Receiver, Now) ||
         has(Typing.Classes.lookup({Column::Answer, Send.At->Ref},
                                   L.objects(T[Receiver].Class)),
             Send.Subject);
}

bool Oracle::isAtMeeting(const Event &Reached) const {
  const Activation &Call = T[Reached.In];
  const auto &Meetings = Typing[Call.Function].Meetings;
  auto It = Meetings.find({Reached.Block, Reached.Index});
  return It == Meetings.end() || any_of(It->second, [&](const Environment &E) {
           return describes(E, Call, [&](uint32_t Register) {
             return Call.Registers[Register].at(Now);
           });
         });
}

/// Whether the function that is run warns its callers of a store or a cast.
bool Oracle::isLeftToCaller(const Event &Happened) const {
  const Activation &Root = T.Activations.front();
  if (P[Root.Function].What == Function::Kind::Main)
    return false;
  const Arrows &Gives = Typing[Root.Function].Gives;
  if (Happened.Is == Event::FailedCast)
    return any_of(Gives.Hazards, [&](const Hazard &Cast) {
      return Cast.Site.At == Happened.At &&
             describes(Cast.When, Root, {Happened.Subject});
    });
  return Happened.Is == Event::Store &&
         any_of(Gives.Writes, [&](const Write &Store) {
           if (Store.Is != Fact::Field)
             return describes(Store.When, Root,
                              {std::nullopt, Happened.Subject});
           return Store.Ref == Happened.Where.Field.Index &&
                  describes(Store.When, Root,
                            {Value{.To = Happened.Where.To}, Happened.Subject});
         });
}

StringRef Oracle::contradiction(const Event &Happened) const {
  const Activation &Call = T[Happened.In];
  const FunctionTyping &Its = Typing[Call.Function];
  auto Unless = [](bool Holds, StringRef What) { return Holds ? "" : What; };
  switch (Happened.Is) {
  case Event::Enter:
    return Unless(isTypedFor(Call), "is passed other arguments");
  case Event::Reach:
    return Unless(isAtMeeting(Happened), "has other values where paths meet");
  case Event::Load:
    // A constructor knows of its own object without having it in view.
    if (P[Call.Function].What != Function::Kind::Constructor &&
        !admitsStage(Its.InView, Happened.Subject))
      return "comes upon a half-built object";
    [[fallthrough]];
  case Event::Store:
    return Unless(mayHold(Happened.Where, Happened.Subject),
                  "has another value in a cell");
  case Event::Answer:
    return Unless(mayAnswer(Happened), "gets another answer");
  case Event::Return:
    return Unless(any_of(Its.Gives.Returns,
                         [&](const Environment &Arrow) {
                           return describes(Arrow, Call, {Happened.Subject});
                         }),
                  "returns in another way");
  case Event::FailedCast:
    return Unless(Typing.Unproved.contains(Happened.At), "fails a cast");
  }
  llvm_unreachable("an event of no kind");
}

std::string Oracle::refute() {
  Now = T.Start;
  const Activation &Root = T.Activations.front();
  if (P[Root.Function].What != Function::Kind::Main && !isTypedFor(Root))
    return "";
  for (const Event &Happened : T.Events) {
    if (StringRef What = contradiction(Happened); !What.empty()) {
      // From here on the arrows hold only if the caller does its part.
      if (isLeftToCaller(Happened))
        return "";
      return "in a run of " + P.qualifiedName(Root.Function) + ", " +
             P.qualifiedName(T[Happened.In].Function) + " " + What.str();
    }
    ++Now;
  }
  return "";
}

std::string refutation(Universe &All, const Trace &Run) {
  return Oracle(All, Run).refute();
}

} // namespace fjcheck::concrete
