//===- Client.h - A program that uses a library -----------------*- C++ -*-===//
//
// A library has no `main` to start from. So a client builds the objects that
// some public functions take, and calls those in every order, shortest first.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_WITNESS_CLIENT_H
#define FJCHECK_INFER_WITNESS_CLIENT_H

#include "Infer/Executor/Executor.h"
#include "Infer/Witness/Vicinity.h"

namespace fjcheck {

/// What a client keeps a value under from one call to the next.
struct Role {
  enum Kind : uint8_t {
    None,
    Object,    ///< An object of Class.
    Container, ///< A container or smart pointer that leads to Class.
    Handle,    ///< A `void *`, or an integer that can hold one.
  };
  Kind Is = None;
  ClassId Class;
  /// Among the like parameters of one function.
  unsigned Ordinal = 0;

  static Role ofParameter(const Function &F, size_t Index);
  static Role ofResult(const Function &F);
  /// Whether a value that is kept so can be passed for \p Wanted.
  bool serves(Hierarchy &H, Role Wanted) const;
  friend bool operator==(Role, Role) = default;
};

/// The globals that \p F names, but for a library's.
llvm::SmallVector<FieldId> globalsOf(const Program &P, FunctionId F);

/// One call by a client.
struct Trial {
  /// The calls so far, this one last.
  llvm::SmallVector<FunctionId, 4> Calls;
  /// The earlier calls whose results have been passed on.
  llvm::SmallVector<FunctionId, 2> Producers;
  /// Where the objects come from that this call is given.
  llvm::SmallVector<OriginId, 2> Passed;
  /// The first of this call's arrivals, and what was done before it.
  size_t FirstArrival = 0;
  Progress Before;
};

class Client {
public:
  struct Task {
    llvm::ArrayRef<FunctionId> Offered;
    /// What sets up the globals, in order.
    llvm::ArrayRef<FunctionId> Prelude;
    /// Orders of calls that create one of these are followed up first.
    ClassSet Sought;
    /// Sees each call once it has run. False ends the client.
    llvm::function_ref<bool(const Executor &, const Trial &)> Watch;
  };
  Client(Facts &Known, const Task &Asked);
  void run();

private:
  struct Session {
    State Now;
    Trial Latest;
    /// Its digits pick a constructor for each of the objects of one class.
    unsigned Taste = 0;
    /// By register, the call that gave its value, if one did.
    llvm::SmallDenseMap<unsigned, FunctionId> Givers;
  };

  std::optional<unsigned> registerFor(Role R);
  std::optional<unsigned> find(const Session &In, Role Wanted) const;
  bool callOnce(State &S, FunctionId F, llvm::ArrayRef<Value> Args);
  void provide(Session &In, FunctionId F, unsigned Depth);
  void setToZero(State &S, ObjId O, ClassId Owner);
  void setToEmpty(State &S, ObjId Container);
  void makeContainer(State &S, unsigned Register);
  void makeObject(Session &In, Role Wanted, unsigned Register, unsigned Depth);
  Value invent(State &S, const Function &F, size_t Index);
  llvm::SmallVector<Value, 4> arguments(Session &In, FunctionId F);
  bool call(Session From, FunctionId F, std::vector<Session> &Next);
  bool hasChoiceOfConstructors() const;
  bool holdsSought(const Session &In) const;

  World &W;
  const Program &P;
  const Task Asked;
  Executor T;
  /// The integer fields of the library's models.
  llvm::SmallVector<FieldId> Bounds;
  /// By register.
  llvm::SmallVector<Role> Roles;
  llvm::DenseSet<uint64_t> Shapes;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_CLIENT_H
