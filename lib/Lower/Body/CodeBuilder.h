//===- CodeBuilder.h - Writing the body of a function -----------*- C++ -*-===//
//
// Registers, blocks, local variables and cleanups. Nothing here knows C++.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_LOWER_BODY_CODEBUILDER_H
#define FJCHECK_LOWER_BODY_CODEBUILDER_H

#include "Core/Program.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include <functional>
#include <optional>

namespace fjcheck::lowering {

/// An id of any table, for Instr::Ref.
struct AnyId {
  uint32_t Index = StringId::None;
  AnyId() = default;
  template <typename T> AnyId(Id<T> I) : Index(I.Index) {}
};

/// Something to do on leaving a scope. Cleanups form a tree, so one id stands
/// for all that are pending at a point.
struct Cleanup {
  enum class Kind : uint8_t {
    Always,
    Extended,       ///< Always, and it outlives its full-expression.
    UnlessReturned, ///< Of a variable built in the function's result.
    OnThrow,
    Try, ///< Nothing to run: exceptions go to Landing.
  };
  Kind When;
  std::function<void()> Run;
  Id<Cleanup> Parent;
  BlockId Landing;
};
using CleanupId = Id<Cleanup>;

/// A block, and the cleanups that are pending in it.
struct JumpTarget {
  BlockId Block;
  CleanupId Pending;
};

using Action = llvm::function_ref<void()>;

class CodeBuilder {
public:
  CodeBuilder(Program &P, Function &F);
  virtual ~CodeBuilder() = default;

  /// Ends the body. Nothing may be emitted afterwards.
  void finish();

  Program &P;
  Function &F;
  /// Whether exceptions exist at all.
  bool Exceptions = true;

  /// \name Instructions
  /// @{
  RegId newRegister() { return RegId(F.NumRegisters++); }
  /// Adds an instruction with no result. The reference lasts until the next.
  Instr &perform(Opcode Op, llvm::ArrayRef<RegId> Args = {}, AnyId Ref = {});
  /// Adds an instruction, and returns its result unless Type is untracked.
  RegId compute(Opcode Op, ValueType Type, llvm::ArrayRef<RegId> Args = {},
                AnyId Ref = {}, int64_t Imm = 0, uint8_t Flags = 0);
  /// Sets a register from newRegister(), as where branches join.
  void assign(RegId Dest, ValueType Type, RegId Value);

  RegId constant(int64_t Value, ValueType Type = ValueType::integer(64, true),
                 StringId Name = {});
  /// Zero or null.
  RegId zero(ValueType Type);
  RegId binary(BinaryOp Op, ValueType Type, RegId A, RegId B);
  RegId opaque(ValueType Type, llvm::StringRef Reason, uint8_t Flags = 0);
  std::optional<int64_t> constantIn(RegId R) const;
  void escape(RegId Pointer, ClassId Pointee = {});
  void clobber(RegId Pointer, ClassId Pointee = {});
  /// A call on \p Object that may happen or not, and throws nothing.
  void perhaps(Opcode Op, RegId Object, AnyId Callee);
  /// Runs code that we do not see, which may be any of the user's.
  void callUnseen(llvm::StringRef Reason);
  /// Runs a library's code, and so whatever a library has been given.
  void callLibraryCode(llvm::StringRef Reason);
  /// Any value of \p Type that is computed from \p From.
  RegId derived(ValueType Type, llvm::StringRef Reason, RegId From);
  /// @}

  /// \name Control flow
  /// Code that follows an exit is unreachable until the next enter().
  /// @{
  BlockId newBlock();
  BlockId currentBlock() {
    current();
    return Current;
  }
  /// Continues in \p B. The current block, if it has no exit, falls into it.
  void enter(BlockId B);
  void jump(BlockId To);
  void branch(RegId Condition, BlockId IfTrue, BlockId IfFalse);
  /// Ends the current block, and returns it.
  BlockId exit(ExitKind Kind, RegId Value = {});
  void throwFromLibrary();
  void ifThen(RegId Condition, Action Then, Action Else = nullptr);
  /// Runs \p Body on each integer of [From, To).
  void forRange(int64_t From, RegId To, llvm::function_ref<void(RegId)> Body);
  /// @}

  /// \name Variables
  /// A variable is a register, unless its address is ever taken: finish() then
  /// turns its reads and writes into loads and stores.
  /// @{
  RegId newVariable(ValueType Type, StringId Name = {});
  /// A variable that starts with the value of a parameter.
  RegId parameterVariable(RegId Param);
  RegId readVariable(RegId Var);
  void writeVariable(RegId Var, RegId Value, bool Initializes);
  RegId variableAddress(RegId Var);
  /// Whether the address of \p Var has been taken so far.
  bool isInMemory(RegId Var) const { return Variables.lookup(Var).InMemory; }
  /// @}

  /// \name Cleanups
  /// @{
  CleanupId pendingCleanups() const { return Pending; }
  void pushCleanup(Cleanup::Kind When, std::function<void()> Run);
  /// Makes \p C run on every way out of its scope.
  void runAlways(CleanupId C) { Cleanups[C].When = Cleanup::Kind::Always; }
  /// Whether a normal exit runs a cleanup that was pushed since \p Outer.
  bool hasCleanupsSince(CleanupId Outer) const;
  /// Runs the cleanups that an exception would, if nothing caught it.
  void unwind();
  /// Sends exceptions to \p Dispatch until the scope is left.
  void pushTry(BlockId Dispatch);
  /// Runs and forgets the cleanups pushed since \p Outer.
  void leaveScope(CleanupId Outer);
  /// The same, but keeps those of temporaries bound to references.
  void leaveFullExpression(CleanupId Outer);
  /// Forgets the cleanups pushed since \p Outer.
  void dropCleanups(CleanupId Outer) { Pending = Outer; }
  JumpTarget newTarget() { return {newBlock(), Pending}; }
  void jumpOut(JumpTarget To);
  /// Jumps to a target that is only filled in later, before finish().
  void jumpOutLater(const JumpTarget &To);
  void runCleanupsForReturn() { runCleanups({}, /*Returning=*/true); }
  void returnOut(RegId Value);
  /// Runs \p Emit, which evaluates parts of an expression conditionally. The
  /// cleanups it pushes only run if control passed the place of the push.
  void conditionally(Action Emit);
  /// @}

protected:
  /// The source of what is being emitted.
  virtual Location here() = 0;

private:
  struct Variable {
    ValueType Type;
    StringId Name;
    RegId Param;
    bool Assigned = false;
    bool InMemory = false;
  };

  Block &current();
  void routeExceptions();
  BlockId landingFor(CleanupId C);
  void runCleanups(CleanupId Outer, bool Returning);
  void runCleanup(CleanupId C);
  void placeVariables();

  BlockId Current;
  bool CurrentMayThrow = false;
  llvm::DenseMap<RegId, int64_t> Constants;
  llvm::DenseMap<RegId, Variable> Variables;
  std::vector<RegId> VariableOrder;

  Table<Cleanup> Cleanups;
  CleanupId Pending;
  /// The block before the outermost conditional part of an expression.
  BlockId BeforeConditional;
  /// Landings and late jumps, whose blocks finish() fills.
  std::vector<std::function<void()>> Postponed;
};

/// Drops unreachable blocks and unused values, and renumbers what is left.
void simplify(Function &F);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_CODEBUILDER_H
