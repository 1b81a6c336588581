//===- Executor.h - Runs one function, path by path -------------*- C++ -*-===//
//
// A body is run from the most general arguments, block by block, in a few
// states at a time: its disjuncts. A call is inlined where that may matter;
// otherwise the state forgets what the callee may write, and its typing gives
// the result.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_EXECUTOR_EXECUTOR_H
#define FJCHECK_INFER_EXECUTOR_EXECUTOR_H

#include "Infer/Executor/Tests.h"
#include "Infer/Program/World.h"
#include "Infer/States/Choices.h"
#include "Infer/States/Memory.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

namespace fjcheck {

class Executor;
class Facts;

/// One environment's coming to an instruction that may go wrong.
struct Arrival {
  /// A Cast, DynamicCast or Fault, or a request for a member that is missing.
  const Instr *At = nullptr;
  ContextId In;
  ChoiceId Path;
  /// The operand; for a Fault, the first.
  ClassType Type;
  Value Operand;
  bool MayBeNull = false;
  Progress Done;
  /// The first request that the object, or the null of a DynamicCast, then
  /// gets.
  const Instr *Use = nullptr;
  StringId UsedMember;
  ClassId UsedClass;
  std::vector<ClassType> Culprits;
};

/// A call that repeats one in progress, which began at Since.
struct Repetition {
  const Instr *At = nullptr;
  ContextId In;
  FunctionId Callee;
  ChoiceId Path, Since;
  ClassSet Receiver;
};

struct Plan {
  FunctionId Root;
  /// The most steps that the run may take.
  uint64_t Steps = 0;
  /// Inline every call that the budget allows, and keep more disjuncts.
  bool Thorough = false;
  /// Even so, inline only the calls that are cheap.
  bool KeepsToRoot = false;
  /// If not zero, the run explores: it drops the states that it would merge,
  /// and lets inputs keep a loop going for only this many turns. It proves
  /// nothing.
  unsigned Turns = 0;
  /// The root is not run. A client makes its calls, and keeps objects in this
  /// many registers.
  unsigned ClientRegisters = 0;
  /// If set, its arrows are applied at the calls that are not inlined.
  Facts *Typings = nullptr;
  /// The callees whose bodies the caller of the Executor needs inlined. The
  /// second is the function that the root called on the way there, if not the
  /// callee.
  llvm::function_ref<bool(FunctionId, FunctionId)> Wants;
  /// Sees each environment before the exit of each block.
  llvm::function_ref<void(Executor &, State &, const Exit &)> WatchExit;
};

class Executor {
public:
  /// Runs the root at once, unless there is a client.
  Executor(World &W, const Plan &Asked);
  /// A client's call, for which the steps are counted anew. Gives the states in
  /// which it returns.
  States runForClient(State S, FunctionId F, llvm::ArrayRef<Value> Args,
                      SymId FirstArgument);

  World &W;
  History Past;
  Scalars Symbols;
  Memory Mem;
  Choices Paths;

  std::vector<Value> Parameters;
  States Returned;
  std::vector<Arrival> Arrivals;
  std::vector<Repetition> Repetitions;
  std::vector<Naming> Namings;
  std::vector<Afterthought> Afterthoughts;
  /// The wanted functions whose bodies were not inlined at some call, after the
  /// function that the root called on the way there.
  llvm::SetVector<std::pair<FunctionId, FunctionId>> Missed;
  /// The budget ran out, so all the above is incomplete.
  bool GaveUp = false;
  /// More Turns would have led further.
  bool CutLoop = false;

  bool explores() const { return Asked.Turns != 0; }

  /// For a watcher: an operand, and the call in progress.
  Value read(State &S, RegId R);
  ContextId context() const;
  void dump(const State &S);

private:
  struct Frame;
  struct Loop;
  struct Outcomes {
    States Returned, Thrown;
  };
  /// What a call may give, if less than its declared type allows.
  struct Answer {
    ClassSet Classes;
    IntSet Integers = IntSet::all();
  };
  /// One way on from a split, after the index of its case.
  using Branch = std::pair<size_t, State>;
  using Continuation = llvm::function_ref<void(size_t, State &&)>;

  // Executor.cpp: the root, bodies and blocks.
  void runRoot();
  States runPrelude();
  void bindParameters(State &S);
  void runBody(State S, FunctionId F, const Instr *Call,
               llvm::ArrayRef<Value> Args, Outcomes &Out);
  void runBlock(BlockId Id, States Current);
  void runExit(State S, const Exit &End);
  void runSwitch(State S, const Exit &End);
  void jump(State S, BlockId To);
  void raise(State S);
  void write(State &S, RegId R, Value V);
  Question classify(const State &Before, SymId Tested,
                    const State &After) const;
  /// Goes on with the part of \p S where \p V is in each of the disjoint \p
  /// Cases. There is one of \p Guards for each, or one for all.
  void split(State S, Value V, llvm::ArrayRef<IntSet> Cases,
             llvm::ArrayRef<const Location *> Guards, Continuation Next);
  /// Goes on with each value of \p V; false if they are too many.
  bool enumerate(State &S, Value V, uint64_t Limit, const Location *Guard,
                 llvm::function_ref<void(int64_t, State &&)> Next);
  void separateTags(State S, Value Condition, const Location *Guard,
                    llvm::function_ref<void(State &&)> Next);

  // Tests.cpp: what a test shows that its author expects.
  /// The object whose tag alone decides \p V, if its class is still to be
  /// learnt.
  ObjId taggedBy(const State &S, Value V) const;
  void noteNaming(const State &S, ObjId O, const Location &Test);
  void noteBranch(const State &S, Value Condition, bool Truth,
                  const Location &Test);
  void noteLabels(const State &S, Value Tested, const Exit &End, BlockId Target,
                  const Location &Test);
  void noteAfterthought(const State &Before, Value Tested,
                        llvm::ArrayRef<Branch> Parts, const Location *Test);
  void noteSelection(State &S, const Instr &I);
  /// All that a result may depend on, which is computed from \p Args.
  OriginId sourceOf(const State &S, llvm::ArrayRef<Value> Args);

  // Merge.cpp: keeping the disjuncts few, and loops finite.
  size_t disjunctLimit() const;
  void merge(States &Current);
  void mergeAlike(States &Current, uint8_t Level);
  void thinOut(States &Current);
  void collectGarbage(State &S);
  bool hasTurnedEnough(Loop &L);
  States nextTurn(Loop &L, States Back);
  States widen(Loop &L, States Back);

  // Rules.cpp: one case an instruction. Those that return true go on with S;
  // all may add further environments to Forks.
  bool step(State &S, const Instr &I, States &Forks);
  Value runScalar(State &S, const Instr &I);
  Value runOpaque(State &S, const Instr &I);
  std::optional<Value> throughInteger(State &S, const Instr &I);
  bool isInput(const State &S, Value Source) const;
  Value commandLineText(State &S, ObjId Chars, const Instr &I);
  /// \p V, narrowed to the class that \p I promises, if it does.
  Value promised(State &S, const Instr &I, Value V);
  Value compare(State &S, BinaryOp Op, Value A, Value B);
  Value traced(const State &S, Value V, const Instr *At, FunctionId Callee = {},
               std::optional<unsigned> Parameter = {});
  Value opaque(State &S, const Instr &I, ValueType Type);

  // Readings.cpp
  Value asInput(State &S, Value V);
  std::optional<Value> runReading(State &S, const Instr &I);

  // MemoryRules.cpp
  /// \p V as a pointer that is not null.
  Value dereference(State &S, Value V, const Instr &I);
  ObjId global(State &S, FieldId F);
  void freeze(State &S, ObjId Variable, uint32_t Since);
  void runField(State &S, const Instr &I);
  Value addressOf(State &S, ObjId O, FieldId F, const Instr &I);
  void runSelect(State &S, const Instr &I, States &Forks);
  Value asReadBy(const State &S, const Instr &Load, Value V);
  bool runAccess(State &S, const Instr &I, States &Forks);
  bool runOffset(State &S, const Instr &I, States &Forks);
  void runLifetime(State &S, const Instr &I);
  Value place(State &S, const Instr &I);
  /// The array that \p V points into, and the index.
  std::pair<ObjId, Value> position(const State &S, Value V) const;

  // ClassRules.cpp
  size_t arrive(State &S, const Instr &I, Value Operand);
  Value runUpcast(State &S, const Instr &I);
  Value runCast(State &S, const Instr &I);
  void runDynamicCast(State S, const Instr &I, States &Forks);
  void runFault(State &S, const Instr &I);
  void runFailedAssertion(State &S);
  /// Notes that \p O is asked for \p Member of \p Owner.
  void request(State &S, Value O, ClassId Owner, StringId Member,
               const Instr &I);

  // CallRules.cpp
  void runCall(State S, const Instr &I, States &Forks);
  void call(State S, const Instr *At, FunctionId F, llvm::ArrayRef<Value> Args,
            Outcomes &Out);
  void send(State S, const Instr &At, SelectorId Selector,
            llvm::MutableArrayRef<Value> Args, Outcomes &Out);
  void invoke(State S, const Instr &At, llvm::MutableArrayRef<Value> Args,
              Outcomes &Out);
  void havocCall(State S, const Instr *At, CallGraph::Node Callee,
                 const Effects &Does, Origin From, llvm::ArrayRef<Value> Args,
                 const Answer &Gives, Outcomes &Out);
  Value unknownResult(State &S, ValueType Type, const Origin &From, ObjId About,
                      const Answer &Gives);
  void checkArguments(State &S, const Instr &At, const Function &Callee,
                      llvm::ArrayRef<Value> Args);
  void callPerhaps(State S, const Instr &At, llvm::ArrayRef<Value> Args,
                   Outcomes &Out);
  void runUnseen(State &S, const Instr &I);
  /// Gives \p Args to code that is not inlined.
  void handOver(State &S, llvm::ArrayRef<Value> Args);
  void miss(FunctionId F);
  void throwUnknown(const State &S, const Instr *At, States &Thrown);
  bool isHandlerOfInterest(const Frame &F);

  // Arrows.cpp
  Answer applyArrows(const State &S, FunctionId F, llvm::ArrayRef<Value> Args);

  // Policy.cpp: which bodies are worth inlining at a call.
  bool wants(FunctionId F) const {
    return Asked.Wants && Asked.Wants(F, Past.firstCallee(context()));
  }
  /// Whether the run has the whole budget, as that of `main` does.
  bool isLong() const { return StepLimit >= W.Options.Budget.Steps; }
  bool looksFinished(const State &S, const Object &O);
  bool isWornOut(const State &S, FunctionId F, llvm::ArrayRef<Value> Args);
  bool shouldInline(const State &S, FunctionId F, llvm::ArrayRef<Value> Args);
  bool shouldUnfold(const State &S, FunctionId F,
                    llvm::ArrayRef<Value> Args) const;
  bool shouldSeparate(const Dispatch &D, SelectorId Selector, const Instr &At);
  bool repeats(const State &S, const Instr &At, FunctionId F,
               llvm::ArrayRef<Value> Args);

  const Plan Asked;
  Frame *Top = nullptr;
  uint64_t Steps = 0, StepLimit = 0;
  size_t HeapLimit = 128;
  /// The first variable of a client's present call.
  SymId FirstArgument;
  /// By a hash of the callee and the types of the arguments.
  llvm::DenseMap<uint64_t, unsigned> TimesFollowed;
  /// In a run that explores, the input that each array of characters holds.
  llvm::DenseMap<OriginId, Value> Texts;
  /// The instruction that first made a number of each text.
  llvm::DenseMap<std::pair<ObjId, SymId>, const Instr *> Readers;
  llvm::DenseMap<std::pair<const Block *, FunctionId>, bool> HandlerOfInterest;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_EXECUTOR_EXECUTOR_H
