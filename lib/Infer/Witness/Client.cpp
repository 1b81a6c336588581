//===- Client.cpp - A program that uses a library -------------------------===//

#include "Infer/Witness/Client.h"
#include "Infer/States/Join.h"
#include "Support/Partition.h"

using namespace llvm;

namespace fjcheck {

/// The values that a client keeps.
static constexpr unsigned MaxRoles = 16;
/// The calls in one order, and the orders of each length that are followed up.
static constexpr unsigned MaxCalls = 4, MaxSessions = 16;
/// The calls after which a client that has no object it seeks gives up.
static constexpr unsigned PatientCalls = 2;
/// The ways in which a client picks constructors.
static constexpr unsigned MaxTastes = 4;
/// How deeply the arguments of constructors are themselves constructed.
static constexpr unsigned MaxBuildDepth = 2;
/// The parts of the budget of steps that a client, and each of its calls, get.
static constexpr unsigned ClientShare = 4, ClientCallShare = 16;

static Role roleOf(ValueType Type, ArrayRef<ClassId> Behind) {
  if (Type.Kind == Sort::Object && Type.Class)
    return {Role::Object, Type.Class};
  if (Type.To == Pointee::Void || (Type.Kind == Sort::Int && Type.Bits == 64))
    return {Role::Handle};
  return Behind.empty() ? Role() : Role{Role::Container, Behind.front()};
}

static bool isResultSlot(const Function &F, size_t Index) {
  return F.ResultInPlace && Index == size_t{F.hasThis()};
}

Role Role::ofParameter(const Function &F, size_t Index) {
  auto Plain = [&](size_t I) {
    return isResultSlot(F, I) ? Role()
                              : roleOf(F.Params[I].Type, F.Params[I].Behind);
  };
  Role Own = Plain(Index);
  Own.Ordinal = count_if(seq(Index), [&](size_t I) { return Plain(I) == Own; });
  return Own;
}

Role Role::ofResult(const Function &F) {
  if (!F.ResultInPlace || F.Params.size() <= size_t{F.hasThis()})
    return roleOf(F.Result, {});
  const Parameter &Slot = F.Params[F.hasThis()];
  return roleOf(Slot.Type, Slot.Behind);
}

bool Role::serves(Hierarchy &H, Role Wanted) const {
  return Is != None && Is == Wanted.Is && Ordinal == Wanted.Ordinal &&
         (Is == Object ? H.derives(Class, Wanted.Class)
                       : Class == Wanted.Class);
}

SmallVector<FieldId> globalsOf(const Program &P, FunctionId F) {
  SmallVector<FieldId> Globals;
  for (const Block &B : P[F].Blocks)
    for (const Instr &I : B.Instrs)
      if (refKind(I.Op) == RefKind::Field && !P[I.field()].Owner &&
          !P[I.field()].InSystemHeader)
        Globals.push_back(I.field());
  return Globals;
}

Client::Client(Facts &Known, const Task &Asked)
    : W(Known.W), P(W.P), Asked(Asked),
      T(W, {.Root = Asked.Offered.front(),
            .Steps = W.Options.Budget.Steps / ClientCallShare,
            .Thorough = true,
            .Turns = 2,
            .ClientRegisters = MaxRoles,
            .Typings = &Known}) {
  // Models have no place.
  for (const Class &Model : P.Classes)
    if (Model.InSystemHeader && !Model.Loc)
      copy_if(Model.Fields, std::back_inserter(Bounds), [&](FieldId F) {
        return P[F].Holds == Field::Shape::Scalar &&
               P[F].Type.Kind == Sort::Int;
      });
}

std::optional<unsigned> Client::registerFor(Role R) {
  if (!is_contained(Roles, R) && Roles.size() != MaxRoles)
    Roles.push_back(R);
  const Role *Found = llvm::find(Roles, R);
  return Found == Roles.end() ? std::nullopt
                              : std::optional<unsigned>(Found - Roles.begin());
}

std::optional<unsigned> Client::find(const Session &In, Role Wanted) const {
  for (const auto &[Register, Held] : In.Now.Registers)
    if (Register < Roles.size() && Roles[Register].serves(W.H, Wanted))
      return Register;
  return std::nullopt;
}

/// Goes on in one of the states in which \p F returns, if it does.
bool Client::callOnce(State &S, FunctionId F, ArrayRef<Value> Args) {
  States After = T.runForClient(S, F, Args, SymId(T.Symbols.size()));
  auto Real = find_if(
      After, [&](const State &One) { return !T.Paths[One.Path].Speculative; });
  if (Real == After.end())
    return false;
  S = std::move(*Real);
  S.Result = {};
  return true;
}

static FunctionId pickConstructor(const Program &P, Role Wanted,
                                  unsigned Taste) {
  SmallVector<FunctionId> Usable;
  copy_if(P[Wanted.Class].Constructors, std::back_inserter(Usable),
          [&](FunctionId F) { return P[F].hasBody(); });
  if (Usable.empty())
    return {};
  sort(Usable, [&](FunctionId A, FunctionId B) {
    return std::pair(P[A].Params.size(), P.str(P[A].Key)) <
           std::pair(P[B].Params.size(), P.str(P[B].Key));
  });
  return Usable[(Wanted.Ordinal ? Taste / Usable.size() : Taste) %
                Usable.size()];
}

/// Sets \p O, which is an \p Owner or has its fields, as `{}` does.
void Client::setToZero(State &S, ObjId O, ClassId Owner) {
  for (ClassId Base : W.H.ancestors(Owner))
    for (FieldId F : P[Base].Fields) {
      ValueType Type = P[F].Type;
      if (P[F].Holds == Field::Shape::Array)
        setToEmpty(S, T.Mem.part(S, O, Slot::of(F), {}, nullptr));
      else if (P[F].Holds == Field::Shape::Object &&
               P[Type.Class].Constructors.empty())
        setToZero(S, T.Mem.part(S, O, Slot::of(F), Type.Class, nullptr),
                  Type.Class);
      else if (P[F].Holds == Field::Shape::Scalar && !Type.NonNull)
        S.edit(O).put(Slot::of(F), Value::constant(0));
    }
}

/// In the library's models, a container is empty if all its bounds are zero.
void Client::setToEmpty(State &S, ObjId Container) {
  S.edit(Container).put(Slot::rest(), Value::constant(0));
  for (FieldId Bound : Bounds)
    S.edit(Container).put(Slot::of(Bound), Value::constant(0));
}

void Client::makeContainer(State &S, unsigned Register) {
  ObjId O = T.Mem.allocate(S, {}, {.Is = Origin::Created, .When = S.Path});
  setToEmpty(S, O);
  S.Registers[Register] = Value::pointer(O);
}

void Client::makeObject(Session &In, Role Wanted, unsigned Register,
                        unsigned Depth) {
  ClassId C = Wanted.Class;
  FunctionId Constructor = pickConstructor(P, Wanted, In.Taste);
  // No constructor is listed for a class that needs none.
  if (!Constructor &&
      (!P[C].Constructors.empty() || P[C].InSystemHeader || P.IsOutdated))
    return;
  Session Built = In;
  if (Constructor)
    provide(Built, Constructor, Depth + 1);
  State &S = Built.Now;
  Origin Own{.Is = Origin::Created, .Index = C.Index, .When = S.Path};
  ObjId O = T.Mem.allocate(S, C, Own);
  T.Mem.begin(S, O, C, Own);
  S.Registers[Register] = Value::pointer(O);
  if (Constructor) {
    SmallVector<Value, 4> Args = arguments(Built, Constructor);
    Args.front() = Value::pointer(O);
    if (!callOnce(S, Constructor, Args))
      return;
  } else {
    setToZero(S, O, C);
  }
  Value Finished = S.Registers[Register];
  if (!Finished.isPointer())
    return;
  Object &Obj = S.edit(Finished.Obj);
  Obj.Unfinished = false;
  Obj.Type.Stage = {};
  In = std::move(Built);
}

/// Builds what \p F takes and the client does not have yet.
void Client::provide(Session &In, FunctionId F, unsigned Depth) {
  const Function &Callee = P[F];
  for (size_t I = Callee.What == Function::Kind::Constructor;
       I < Callee.Params.size() && Depth <= MaxBuildDepth; ++I) {
    Role Wanted = Role::ofParameter(Callee, I);
    // Where subclasses leave a choice, it is not for us to make.
    bool IsPlain = Wanted.Is == Role::Object && P[Wanted.Class].Constructible &&
                   (W.H.descendants(Wanted.Class).size() == 1 ||
                    (I == 0 && Callee.hasThis()));
    if ((!IsPlain && Wanted.Is != Role::Container) || find(In, Wanted))
      continue;
    if (std::optional<unsigned> Register = registerFor(Wanted))
      IsPlain ? makeObject(In, Wanted, *Register, Depth)
              : makeContainer(In.Now, *Register);
  }
}

/// Numbers and texts are inputs. Of any other argument nothing is known.
Value Client::invent(State &S, const Function &F, size_t Index) {
  ValueType Type = F.Params[Index].Type;
  if (isResultSlot(F, Index))
    return Value::pointer(
        T.Mem.allocate(S, Type.Class, {.Is = Origin::Created, .When = S.Path}));
  if (Type.Kind == Sort::Int)
    return T.Symbols.input(IntSet::of(Type));
  bool IsText = Type.Kind == Sort::Pointer && Type.To != Pointee::Void;
  Type.NonNull = true;
  Value V =
      T.Mem.unknown(S, Type, {.Is = IsText ? Origin::Input : Origin::Opaque});
  // It is none of the library's own objects.
  if (V.isPointer())
    S.edit(V.Obj).Fresh = true;
  return V;
}

SmallVector<Value, 4> Client::arguments(Session &In, FunctionId F) {
  SmallVector<Value, 4> Args;
  for (size_t I : seq(P[F].Params.size())) {
    std::optional<unsigned> Register = find(In, Role::ofParameter(P[F], I));
    Args.push_back(Register ? In.Now.Registers[*Register]
                            : invent(In.Now, P[F], I));
    if (!Register || !Args.back().isPointer())
      continue;
    In.Latest.Passed.push_back(In.Now[Args.back().Obj].Type.From);
    if (FunctionId Giver = In.Givers.lookup(*Register))
      In.Latest.Producers.push_back(Giver);
  }
  return Args;
}

bool Client::call(Session From, FunctionId F, std::vector<Session> &Next) {
  From.Now.Path = T.Paths.fork(From.Now.Path, Question::Input, {});
  provide(From, F, 0);
  Trial &This = From.Latest;
  This.Calls.push_back(F);
  This.Passed.clear();
  This.FirstArrival = T.Arrivals.size();
  This.Before = From.Now.Done;
  SymId FirstArgument(T.Symbols.size());
  SmallVector<Value, 4> Args = arguments(From, F);
  States After = T.runForClient(std::move(From.Now), F, Args, FirstArgument);
  if (!T.GaveUp && !Asked.Watch(T, This))
    return false;
  for (State &S : After) {
    Session Then{std::move(S), This, From.Taste, From.Givers};
    Value Result = std::exchange(Then.Now.Result, Value());
    if (any_of(Args, [&](Value Arg) { return Arg.sameAs(Result); }) &&
        !P[F].ResultInPlace)
      Result = {};
    if (Role Gives = Role::ofResult(P[F]);
        Gives.Is != Role::None && Result.isPointer() && !Result.Field)
      if (std::optional<unsigned> Register = registerFor(Gives)) {
        Then.Now.Registers[*Register] = Result;
        Then.Givers[*Register] = F;
      }
    // The top bit is dropped as DenseSet reserves two keys.
    if (!T.Paths[Then.Now.Path].Speculative &&
        Shapes.insert(shape(T.Mem, Then.Now, Likeness::Constants) >> 1).second)
      Next.push_back(std::move(Then));
  }
  return true;
}

bool Client::hasChoiceOfConstructors() const {
  return any_of(Asked.Offered, [&](FunctionId F) {
    return P[F].hasThis() && P[P[F].Owner].Constructors.size() > 1;
  });
}

bool Client::holdsSought(const Session &In) const {
  return any_of(In.Now.Heap, [&](const auto &Entry) {
    const ClassType &Type = Entry.second->Type;
    return Type.Created && !W.H.meet(Type.Classes, Asked.Sought).isEmpty();
  });
}

void Client::run() {
  const uint64_t &Spent = W.Steps[Asked.Offered.front().Index];
  uint64_t Limit = Spent + W.Options.Budget.Steps / ClientShare;
  std::vector<Session> Current(1);
  Current.front().Now.Path = T.Paths.start();
  for (FunctionId Init : Asked.Prelude)
    if (Spent > Limit || !callOnce(Current.front().Now, Init, {}))
      return;
  for (unsigned Taste = 1; Taste != MaxTastes && hasChoiceOfConstructors();
       ++Taste) {
    Current.push_back(Current.front());
    Current.back().Taste = Taste;
  }
  for (unsigned Calls = 1; Calls <= MaxCalls; ++Calls) {
    std::vector<Session> Next;
    for (const Session &From : Current)
      for (FunctionId F : Asked.Offered)
        if (Spent > Limit || !call(From, F, Next))
          return;
    size_t Promising =
        putFirst(Next, [&](const Session &In) { return holdsSought(In); });
    if (Calls >= PatientCalls && !Promising)
      return;
    Next.resize(std::min<size_t>(Next.size(), MaxSessions));
    Current = std::move(Next);
  }
}

} // namespace fjcheck
