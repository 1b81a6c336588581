//===- Verify.cpp - Checks the typings that inference found ---------------===//

#include "Verify/Verify.h"
#include "Infer/Rules/Rules.h"
#include "Infer/Rules/UnseenCode.h"
#include "Support/Wording.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace fjcheck {

using namespace typing;

namespace {
/// Holds what the rules claim of one function against the typings.
class Auditor final : public Ledger {
public:
  Auditor(ProgramTyping &Typing, const FunctionTyping &Own)
      : Typing(Typing), L(Typing.Types), Own(Own) {}

  /// The first thing that the typings do not allow, if there is one.
  StringRef Complaint;

  void require(bool Holds, StringRef Otherwise) {
    if (!Holds && Complaint.empty())
      Complaint = Otherwise;
  }
  void stores(Column C, TargetId Owner, Type Value) override {
    require(Typing.Classes.allows(C, Owner, Value),
            "a store breaks a class's typing");
  }
  void exposes(Column C) override {
    require(Typing.Classes.isExposed(C),
            "unseen code gets at a cell that is taken to be private");
  }
  void calls(FunctionId Callee, ArrayRef<Variable> Arguments,
             TargetsId Stages) override {
    const FunctionTyping &Its = Typing[Callee];
    require(Its.IsCalled && std::ranges::equal(Its.Parameters, Arguments,
                                               [&](const Variable &Param,
                                                   const Variable &Arg) {
                                                 return includes(L, Param, Arg);
                                               }),
            "a call passes what the callee is not typed for");
    sees(Its.InView, Stages);
  }
  void callsUnseen(bool IsLibrary, TargetsId Stages) override {
    sees(IsLibrary ? Typing.InViewOfLibrary : Typing.InViewOfUnseen, Stages);
  }
  void shows(TargetsId Stages) override { sees(Own.InView, Stages); }
  void keeps(uint32_t Parameters) override {
    require(!(Parameters & ~Own.Gives.Keeps),
            "it keeps an argument that it is said not to");
  }
  void returns(Environment Arrow) override {
    require(any_of(Own.Gives.Returns,
                   [&](const Environment &Known) {
                     return includes(L, Known, Arrow);
                   }),
            "it returns in a way that no arrow covers");
  }
  bool defers(Write Store) override {
    return any_of(Own.Gives.Writes, [&](const Write &Known) {
      return Known.goesWhere(Store) && includes(L, Known.When, Store.When);
    });
  }
  bool defers(Hazard Cast) override {
    return any_of(Own.Gives.Hazards, [&](const Hazard &Known) {
      return Known.Site.At == Cast.Site.At &&
             includes(L, Known.When, Cast.When);
    });
  }
  void fails(Place Site, const Instr *, const Variable &) override {
    require(Typing.Unproved.contains(Site.At),
            "a cast that is said to be safe may fail");
  }

private:
  void sees(TargetsId InView, TargetsId Stages) {
    require(L.includes(InView, L.join(Own.InView, Stages)),
            "a half-built object comes into view unannounced");
  }

  ProgramTyping &Typing;
  Lattice &L;
  const FunctionTyping &Own;
};

/// Follows each environment to the next points where paths meet.
class BodyChecker {
public:
  BodyChecker(Context &C, Auditor &Audit)
      : C(C), Audit(Audit), Meetings(C.All.Typing[C.Function].Meetings) {}

  void run() {
    arrive({BlockId(0)}, entryEnvironment(C));
    for (const auto &[At, Disjuncts] : Meetings)
      for (const Environment &E : Disjuncts)
        Pending.emplace_back(At, E);
    while (!Pending.empty() && Audit.Complaint.empty()) {
      auto [At, E] = std::move(Pending.back());
      Pending.pop_back();
      advance(At, std::move(E));
    }
  }

private:
  void arrive(Point At, Environment &&E) {
    auto Meeting = Meetings.find(At);
    if (!At.Index || Meeting != Meetings.end())
      dropDeadRegisters(C, E, At);
    if (Meeting != Meetings.end())
      Audit.require(any_of(Meeting->second,
                           [&](const Environment &Known) {
                             return includes(C.L, Known, E);
                           }),
                    "an environment is not among those where paths meet");
    else if (!At.Index && C.W.graph(C.Function).isLoopHead(At.Block))
      Audit.require(false, "a loop has no invariant");
    else
      Pending.emplace_back(At, std::move(E));
  }

  void advance(Point At, Environment E) {
    const Block &B = C.P[C.Function].Blocks[At.Block.Index];
    Successors Next{.HasHandler = bool(B.Handler)};
    if (At.Index == B.Instrs.size())
      leave(C, std::move(E), B.End, Next, [&](BlockId To, Environment &&Part) {
        arrive({To}, std::move(Part));
      });
    else if (step(C, E, B.Instrs[At.Index], Next))
      Next.Returned.push_back(std::move(E));
    for (Environment &Returned : Next.Returned)
      arrive({At.Block, At.Index + 1}, std::move(Returned));
    for (Environment &Thrown : Next.Thrown)
      arrive({B.Handler}, std::move(Thrown));
  }

  Context &C;
  Auditor &Audit;
  const std::map<Point, Environments> &Meetings;
  std::vector<std::pair<Point, Environment>> Pending;
};
} // namespace

Error verifyTypings(Universe &All) {
  TimeTraceScope Scope("fjcheck verify");
  const Program &P = All.W.P;
  ProgramTyping &Typing = All.Typing;
  for (auto &[Key, In] : Typing.Classes.Columns)
    In.forgetLookups();

  const FunctionTyping OfUnseenCode;
  Auditor Unseen(Typing, OfUnseenCode);
  typeUnseenStores(All, Unseen);
  if (!Unseen.Complaint.empty())
    return createStringError("the typings are rejected: " + Unseen.Complaint);
  for (FunctionId F : P.Functions.ids()) {
    if (Typing[F].IsEntry || isStart(All.W, F))
      typeEntry(All, Unseen, F);
    Auditor Audit(Typing, Typing[F]);
    Audit.Complaint = Unseen.Complaint;
    if (Context C(All, Audit, F, Typing[F].InView); Typing[F].IsCalled)
      BodyChecker(C, Audit).run();
    if (!Audit.Complaint.empty())
      return createStringError("the typing of " + inQuotes(P.qualifiedName(F)) +
                               " is rejected: " + Audit.Complaint);
  }
  return Error::success();
}

} // namespace fjcheck
