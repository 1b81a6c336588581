//===- Interpreter.h - Runs Core, and records what happens ------*- C++ -*-===//
//
// It knows nothing of the typing rules, and covers only the part of Core that
// small programs without a library need.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_TEST_UNIT_VERIFY_INTERPRETER_H
#define FJCHECK_TEST_UNIT_VERIFY_INTERPRETER_H

#include "Core/Program.h"
#include "llvm/ADT/ArrayRef.h"
#include <map>
#include <optional>

namespace fjcheck::concrete {

struct Object;
struct Activation;
using ObjectId = Id<Object>;
using ActivationId = Id<Activation>;
/// The number of events so far.
using Time = size_t;

/// The integer N, unless it points to an object: then to its Field if it has
/// one, or to element N of an array.
struct Value {
  int64_t N = 0;
  ObjectId To;
  FieldId Field;
  friend auto operator<=>(const Value &, const Value &) = default;
};

/// All that a cell or a register has held.
template <typename T> class History {
public:
  void set(Time Now, T New) { Changes.emplace_back(Now, New); }
  std::optional<T> at(Time When) const {
    for (const auto &[Since, Held] : llvm::reverse(Changes))
      if (Since <= When)
        return Held;
    return std::nullopt;
  }

private:
  std::vector<std::pair<Time, T>> Changes;
};

struct Object {
  /// None for an array, and for the object that holds the globals.
  ClassId Class;
  /// Where an array comes from.
  const Instr *Site = nullptr;
  FieldId Field;
  /// Its dynamic class while it is half-built, and then none.
  History<ClassId> Stage;
};

struct Activation {
  FunctionId Function;
  Time Entered = 0;
  llvm::SmallVector<Value, 4> Arguments;
  std::vector<History<Value>> Registers;
};

struct Event {
  enum Kind : uint8_t { Enter, Reach, Load, Store, Answer, Return, FailedCast };
  Kind Is = Enter;
  ActivationId In;
  /// What is loaded, stored, answered, returned or cast.
  Value Subject;
  /// The address of a load or a store; the receiver of a Send.
  Value Where;
  /// The Send or the Cast.
  const Instr *At = nullptr;
  /// The point that is reached.
  BlockId Block;
  uint32_t Index = 0;
};

struct Trace {
  static constexpr ObjectId Globals{0};

  std::vector<Object> Objects{1};
  /// By address.
  std::map<Value, History<Value>> Cells;
  /// The first is the call that the run consists of.
  std::vector<Activation> Activations;
  /// Event I happens at time Start + I.
  std::vector<Event> Events;
  Time Start = 0;
  /// It did not stop at a failed cast or other undefined behaviour.
  bool HasReturned = false;

  Time end() const { return Start + Events.size(); }
  const Object &operator[](ObjectId O) const { return Objects[O.Index]; }
  const Activation &operator[](ActivationId A) const {
    return Activations[A.Index];
  }
  std::optional<Value> held(Value Address, Time When) const;
  ClassId stage(ObjectId O, Time When) const {
    return (*this)[O].Stage.at(When).value_or(ClassId());
  }
};

bool isSubclass(const Program &P, ClassId Sub, ClassId Super);

/// Calls \p F in the memory that \p Before has left.
Trace run(const Program &P, const Trace &Before, FunctionId F,
          llvm::ArrayRef<Value> Arguments);

} // namespace fjcheck::concrete

#endif // FJCHECK_TEST_UNIT_VERIFY_INTERPRETER_H
