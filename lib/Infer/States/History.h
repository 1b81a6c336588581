//===- History.h - Where facts come from ------------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_STATES_HISTORY_H
#define FJCHECK_INFER_STATES_HISTORY_H

#include "Infer/Program/Uses.h"
#include "Infer/States/Value.h"

namespace fjcheck {

/// A chain of calls from the function being run, which is the absent context.
struct Context {
  ContextId Caller;
  /// Absent for an initializer, which no instruction calls.
  const Instr *Call = nullptr;
  FunctionId Callee;
  unsigned Depth = 0;
};

/// How an object came into a run.
struct Origin {
  enum Kind : uint8_t {
    Created,   ///< By At, as a complete object of class Index.
    Parameter, ///< Parameter Index of the function being run.
    Field,     ///< Read from field Index of From, or from a global.
    Member,    ///< The member object Index of From, or a global object.
    Element,   ///< Read from an element of From.
    Result, ///< Returned by the call At, which went to function Index if known.
            ///< From has its arguments.
    Input,  ///< A text or numbers that a client passes.
    Opaque, ///< Made by something that we do not model.
    Merged, ///< From or Other.
  };
  Kind Is = Opaque;
  const Instr *At = nullptr;
  uint32_t Index = FunctionId::None;
  OriginId From, Other;
  /// For a creation: in which call, and after which choices.
  ContextId In;
  ChoiceId When;
};

/// One move of a pointer: an assignment, a store, an argument or a result.
struct Trace {
  TraceId Previous;
  const Instr *At = nullptr;
  ContextId In;
  /// For an argument or a result, the function; for an argument, its position.
  FunctionId Callee;
  std::optional<unsigned> Parameter;
  /// For the null of a failed DynamicCast, its arrival.
  std::optional<uint32_t> Arrival;
};

/// The records of one run. Nothing in them changes once it is added.
class History {
public:
  explicit History(FunctionId Root) : Root(Root) {}

  /// The function being run.
  const FunctionId Root;
  Table<Origin> Origins;
  Table<Trace> Traces;

  ContextId enter(ContextId Caller, const Instr *Call, FunctionId Callee);
  const Context &operator[](ContextId C) const { return Contexts[C]; }
  const Origin &operator[](OriginId O) const { return Origins[O]; }
  const Trace &operator[](TraceId T) const { return Traces[T]; }

  unsigned depth(ContextId C) const { return C ? Contexts[C].Depth : 0; }
  FunctionId function(ContextId C) const {
    return C ? Contexts[C].Callee : Root;
  }
  ContextId common(ContextId A, ContextId B) const;
  /// The function that the one being run calls on the way to \p C.
  FunctionId firstCallee(ContextId C) const;
  OriginId merge(OriginId A, OriginId B);
  /// The origins, none of them Merged, that \p O stands for.
  llvm::SmallVector<OriginId, 2> alternatives(OriginId O) const;

private:
  Table<Context> Contexts;
  llvm::DenseMap<std::tuple<ContextId, const Instr *, FunctionId>, ContextId>
      ContextIds;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_STATES_HISTORY_H
