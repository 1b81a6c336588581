//===- Emitter.h - Lowering the body of one function ------------*- C++ -*-===//
//
// A small code generator. Every expression yields an LValue, and nothing is
// loaded, and no address taken, until its user asks. Whatever is not modelled
// becomes an opaque value, and what it consumed escapes.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_LOWER_BODY_EMITTER_H
#define FJCHECK_LOWER_BODY_EMITTER_H

#include "Lower/Body/CodeBuilder.h"
#include "Lower/Decls/Unit.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SmallPtrSet.h"
#include <map>

namespace fjcheck::lowering {

/// Where the result of an expression is.
struct LValue {
  enum class Kind : uint8_t {
    Value,    ///< Nowhere: Base is the scalar itself.
    Variable, ///< In the variable Base of the CodeBuilder.
    Field,    ///< In the scalar Field of Base, or in a global with no Base.
    Address,  ///< At Base: a scalar, object, container or first element.
    Array,    ///< In all of the array object Base.
    Unknown,  ///< Not modelled, for Reason. A Base is its value all the same.
  };

  Kind Where = Kind::Value;
  QualType Type;
  RegId Base;
  FieldId Field;
  unsigned BitWidth = 0; ///< Of a bit-field.
  /// Unless Unknown: it lies in a union, so what is read from it is opaque.
  const char *Reason = nullptr;
  const Expr *Source = nullptr; ///< The expression that gave it, if any.

  static LValue value(RegId Value, QualType Type) {
    return {Kind::Value, Type, Value};
  }
  static LValue at(RegId Address, QualType Type) {
    return {Kind::Address, Type, Address};
  }
  static LValue unknown(QualType Type, const char *Reason) {
    return {.Where = Kind::Unknown, .Type = Type, .Reason = Reason};
  }
};

/// A call whose operands have been evaluated.
struct CallInfo {
  const FunctionDecl *Callee = nullptr;
  const Expr *Source = nullptr; ///< Absent for an implicit call.
  /// The object of a method, or the storage of a constructor.
  std::optional<LValue> This;
  /// A scalar passed by value is a Value, which the callee owns. An aggregate
  /// passed by value is a temporary, which the caller destroys.
  llvm::SmallVector<LValue, 4> Args;
  /// The storage in which to build a result that is an aggregate.
  std::optional<LValue> Result;
  Part Of = Part::Complete;
  bool Virtual = false;
};

class Emitter final : public CodeBuilder {
public:
  Emitter(Unit &U, Function &F);

  Unit &U;

  /// Makes instructions point at a piece of source while it lives.
  class SourceScope {
  public:
    SourceScope(Emitter &Out, const Stmt *S);
    SourceScope(Emitter &Out, clang::SourceLocation Token);
    ~SourceScope() { Out.Position = Saved; }

  private:
    friend Emitter;
    struct Position {
      const Stmt *Code = nullptr;
      clang::SourceLocation Token;
      Location Known;
    };
    Emitter &Out;
    Position Saved;
  };
  Location here() override;

  /// \name Whole bodies
  /// @{
  void emitFunction(const FunctionDecl *Definition, Part Of);
  void emitSpecial(const CXXRecordDecl *Record, Special Which, Part Of);
  void emitConstantInit(const VarDecl *Var);
  void emitDynamicInit(const VarDecl *Var);
  /// @}

  /// \name Memory
  /// @{
  RegId load(const LValue &From);
  void store(const LValue &To, RegId Value, bool Initializes = false);
  /// A pointer to \p L. For an array, to its first element.
  RegId address(const LValue &L, bool ReadOnly = false);
  /// Fresh storage for a T, with nothing built in it.
  LValue allocate(QualType T, bool OnHeap = false, StringId Name = {});
  /// A field of \p Object, or a global if there is none, that holds a T.
  LValue field(RegId Object, FieldId Id, QualType T);
  /// The storage of a member: for a reference, the reference itself.
  LValue member(const LValue &Object, const FieldDecl *Member);
  LValue global(const VarDecl *Var);
  /// What \p L refers to if it is a reference, or else \p L.
  LValue referent(const LValue &L);
  LValue element(const LValue &Array, RegId Index, QualType Element);
  RegId offset(RegId Pointer, RegId Count, QualType Pointee);
  /// \p Object as its direct or indirect base.
  LValue base(const LValue &Object, QualType Base);
  /// Lets code that we do not follow read \p L, and write it if \p Writable.
  void expose(const LValue &L, bool Writable);
  /// Writes \p Value, or something unknown, anywhere in the array that
  /// \p Pointer points into.
  void scribble(RegId Pointer, QualType Pointee, RegId Value = {});
  /// Clobbers the owner of the member that argument \p Index of \p Call points
  /// to, which is \p Pointer, if the size given may exceed the member's.
  bool clobberOverrun(const clang::CallExpr *Call, unsigned Index,
                      RegId Pointer);
  /// @}

  /// \name Expressions
  /// @{
  LValue emit(const Expr *E);
  RegId value(const Expr *E);
  void discard(const Expr *E);
  LValue unknownResult(QualType T, bool IsReference, const char *Reason);
  void branchOn(const Expr *Condition, BlockId IfTrue, BlockId IfFalse);
  /// Converts between integer types, or from any scalar to bool.
  RegId convert(RegId Value, QualType From, QualType To);
  /// Converts a pointer to \p From into a pointer to its base \p To.
  RegId upcast(RegId Pointer, QualType From, QualType To);
  /// Converts a pointer to \p From, a class or void, into one to the class
  /// \p To. There is a site at \p Spelling unless that is in a system header.
  RegId downcast(RegId Pointer, QualType From, QualType To,
                 const Expr *Spelling, Opcode Op = Opcode::Cast);
  /// Applies \p E to \p Pointer, its operand or the address of that.
  RegId castPointer(const clang::CastExpr *E, RegId Pointer);
  /// Converts a pointer to \p From into a `void *`.
  RegId erase(RegId Pointer, QualType From);
  /// @}

  /// \name Lifetime
  /// @{
  /// Builds the result of \p Init in \p Dest, or binds a reference.
  void initialize(const LValue &Dest, const Expr *Init,
                  Part Of = Part::Complete);
  /// The same for an initializer in library code, whose \p Params are \p Args.
  void initializeWith(const LValue &Dest, const Expr *Init,
                      llvm::ArrayRef<clang::ParmVarDecl *> Params,
                      llvm::ArrayRef<LValue> Args);
  /// Brackets \p Build with Begin and Built if \p Dest is a complete object.
  void create(const LValue &Dest, Part Of, Action Build);
  /// Creates an object by a call of a constructor, in Call.This.
  void construct(const CallInfo &Call, bool ZeroFirst = false);
  void defaultConstruct(const LValue &Dest, Part Of = Part::Complete);
  /// Copies what is trivially copyable, as a construction or an assignment.
  void copy(const LValue &Dest, const LValue &From, Special As,
            Part Of = Part::Complete);
  void zeroFill(const LValue &Dest);
  /// Creates something in \p Dest of which only the type is known.
  void createUnknown(const LValue &Dest, llvm::StringRef Reason);
  void destroy(const LValue &Object, Part Of = Part::Complete);
  void destroyLater(const LValue &Object,
                    Cleanup::Kind When = Cleanup::Kind::Always,
                    Part Of = Part::Complete);
  /// Runs the destructor of \p Object, by dispatch if it is virtual.
  void destroyDynamic(const LValue &Object);
  /// Calls an `operator new` or `operator delete`, if it is the user's.
  void callAllocator(const FunctionDecl *Operator, llvm::ArrayRef<LValue> Args);
  /// @}

  /// \name Calls
  /// @{
  /// Calls Call.Callee, or expands its model.
  LValue call(const CallInfo &Call);
  /// Calls the function or member function that \p Target points to.
  LValue invoke(RegId Target, const clang::FunctionProtoType *Type,
                const CallInfo &Call);
  /// What stands for a library function that has no model.
  LValue callLibrary(const CallInfo &Call);
  /// Perhaps runs what any unit adds to \p Which, on \p Object if there is one.
  void runHook(Hook Which, RegId Object = {});
  /// The calls whose results are only read from.
  llvm::SmallPtrSet<const Expr *, 4> OnlyRead;
  /// @}

private:
  using Storage = std::optional<LValue>;

  // Memory.cpp
  /// The array object that \p L is all of, if it is.
  RegId wholeArray(const LValue &L, bool ReadOnly);
  RegId elementAddress(RegId Array, RegId Index, QualType Element);
  /// \p Count of \p Element, in the elements of a flattened array.
  RegId scale(RegId Count, QualType Element);
  RegId loadPlain(const LValue &From, ValueType Type);
  void overlay(const CXXRecordDecl *Union);

  // Functions.cpp
  void bindParameters(const FunctionDecl *Definition);
  void bindCaptures(const CXXMethodDecl *CallOperator);
  void emitBody(const FunctionDecl *Definition, const Stmt *Body, Part Of);
  void emitInitializers(const clang::CXXConstructorDecl *Constructor, Part Of);
  void pushSubobjectCleanups(const CXXRecordDecl *Record, Part Of);
  void emitLambdaInvoker(const CXXMethodDecl *Invoker);

  void become(const LValue &Object);

  // Statements.cpp
  void emitStmt(const Stmt *S);
  void dispatchStmt(const Stmt *S);
  void emitScoped(const Stmt *S);
  void emitDecl(const clang::Decl *D);
  void emitLocal(const VarDecl *Var);
  void emitBounds(QualType T);
  void emitStaticLocal(const VarDecl *Var);
  void emitIf(const clang::IfStmt *S);
  void emitLoop(const Stmt *ConditionVar, const Expr *Condition,
                const Stmt *LoopVar, const Stmt *Body, const Expr *Step);
  void emitDo(const clang::DoStmt *S);
  void emitRangeFor(const clang::CXXForRangeStmt *S);
  void emitSwitch(const clang::SwitchStmt *S);
  void emitReturn(const clang::ReturnStmt *S);
  void emitUnknownStmt(const Stmt *S);
  void emitCoroutine(const clang::CoroutineBodyStmt *Body);
  void forgetLocals();
  void jumpToAnyLabel();
  void emitAsm(const clang::AsmStmt *S);
  JumpTarget &labelTarget(const clang::LabelDecl *Label);

  // Exceptions.cpp
  void emitTry(const clang::CXXTryStmt *S, Action Body, bool Rethrows = false);
  void emitHandler(const clang::CXXCatchStmt *Handler, BlockId Next);
  void emitThrow(const clang::CXXThrowExpr *E);

  // Expressions.cpp
  LValue dispatch(const Expr *E);
  LValue emitDeclRef(const clang::ValueDecl *D, const Expr *E);
  LValue emitVariable(const VarDecl *Var, const Expr *E);
  LValue emitMember(const clang::MemberExpr *E);
  LValue emitSubscript(const clang::ArraySubscriptExpr *E);
  LValue emitTemporary(const Expr *Init, clang::StorageDuration Duration);
  LValue emitTypeid(const clang::CXXTypeidExpr *E);
  LValue emitStmtExpr(const clang::StmtExpr *E, const Storage &Dest);
  LValue emitFolded(const Expr *E);
  LValue emitUnsupported(const Expr *E, const char *Reason);
  LValue integer(const llvm::APSInt &Value, QualType T);
  void bindOpaqueValue(const clang::OpaqueValueExpr *E);

  // Operators.cpp
  LValue emitUnary(const clang::UnaryOperator *E);
  LValue emitIncrement(const clang::UnaryOperator *E);
  LValue emitAddressOf(const clang::UnaryOperator *E);
  LValue emitBinary(const clang::BinaryOperator *E);
  LValue emitCompoundAssign(const clang::CompoundAssignOperator *E);
  LValue emitLogical(const Expr *E);
  LValue emitConditional(const clang::AbstractConditionalOperator *E,
                         bool AsValue);
  void emitArms(const clang::AbstractConditionalOperator *E,
                llvm::function_ref<void(const Expr *)> EmitArm);

  RegId arithmetic(clang::BinaryOperatorKind Op, const LValue &A,
                   const LValue &B, QualType Result);
  RegId compare(clang::BinaryOperatorKind Op, RegId A, RegId B, QualType T);

  // Casts.cpp
  LValue emitCast(const clang::CastExpr *E);
  LValue emitUpcast(const clang::CastExpr *E);
  LValue emitPointerCast(const clang::CastExpr *E);
  RegId reinterpret(RegId Pointer, QualType From, QualType To, const Expr *E,
                    const Expr *Operand);
  RegId rawStorage(RegId Pointer, QualType To, RawStorage Held);
  /// The value of the glvalue \p E, without taking an address if that can be.
  RegId read(const Expr *E);
  RegId pun(RegId Pointer, QualType From, QualType To);
  SiteId addSite(Site::Kind What, QualType From, QualType To, const Expr *E);

  // Initializers.cpp
  /// Also ends the full-expression.
  void initializeFully(const LValue &Dest, const Expr *Init);
  void initializeClosure(const LValue &Dest, const clang::LambdaExpr *E);
  void initializeAggregate(const LValue &Dest, const Expr *Init, Part Of);
  void initializeArray(const LValue &Dest, QualType Element, RegId Count,
                       const Expr *Init);
  void initializeElements(const LValue &Dest, QualType Element, RegId Count,
                          llvm::ArrayRef<Expr *> Inits, const Expr *Filler);
  void initializeFields(const LValue &Dest, llvm::ArrayRef<Expr *> Inits,
                        const FieldDecl *UnionMember, Part Of);
  void initializeMember(const LValue &Object, const FieldDecl *Member,
                        const Expr *Init);
  void initializeList(const LValue &Dest,
                      const clang::CXXStdInitializerListExpr *E);
  void emitConstruct(const LValue &Dest, const clang::CXXConstructExpr *E,
                     Part Of);
  void emitInheritedConstruct(const LValue &Dest,
                              const clang::CXXInheritedCtorInitExpr *E);

  // Lifetime.cpp
  /// \p L without qualifiers; an object, with its address worked out once.
  LValue pinned(const LValue &L);
  void fill(const LValue &Array, RegId Value);
  /// Gives \p Visit, for each base and member with cells, the way to reach it.
  void forEachPart(
      const LValue &Object,
      llvm::function_ref<void(llvm::function_ref<LValue(const LValue &)>)>
          Visit);
  void copyMembers(const LValue &Dest, const LValue &From, Special As);
  void destroyParts(const LValue &Object);
  void destroyElements(RegId First, RegId Count, QualType Element);
  /// Runs \p Build, which may hand what it has built so far to its argument,
  /// to be destroyed if the rest throws.
  void buildInSteps(
      llvm::function_ref<void(llvm::function_ref<void(std::function<void()>)>)>
          Build);
  void forEachElement(const LValue &Array,
                      llvm::function_ref<void(const LValue &, RegId)> Visit);
  RegId elementCount(QualType Array);
  LValue emitNew(const clang::CXXNewExpr *E);
  RegId emitCreation(const clang::CXXNewExpr *E);
  LValue emitPlacement(const clang::CXXNewExpr *E);
  void emitDelete(const clang::CXXDeleteExpr *E);

  // Calls.cpp
  LValue emitCall(const clang::CallExpr *E, const Storage &Dest);
  LValue emitObject(const Expr *E, bool IsArrow);
  LValue emitArgument(const Expr *E);
  void destroyArgumentsLate(const CallInfo &Call);
  LValue transfer(Opcode Op, AnyId Ref, RegId Target,
                  const clang::FunctionProtoType *Type, const CallInfo &Call);

  // Callbacks.cpp
  void callWithCookie(const CallInfo &Call);
  void noteNewHandler(const CallInfo &Call);
  void callThreadBody(const CallInfo &Call);

  // Builtins.cpp
  RegId isConstantEvaluated(ValueType Type);
  std::optional<LValue> emitBuiltin(const clang::CallExpr *E);
  void moveElements(const LValue &To, const LValue &From, RegId Bytes);
  RegId emitStringOrder(const clang::CallExpr *E);
  RegId emitMemoryCall(const clang::CallExpr *E, bool IsCopy);

  // LibraryCalls.cpp
  LValue callUnknown(const CallInfo &Call);
  LValue runLibraryCode(const CallInfo &Call, llvm::ArrayRef<RegId> Args);

  SourceScope::Position Position;
  /// What is emitted is a library's code, to be shown at the user's call.
  bool IsInLibraryCode = false;
  const FunctionDecl *Definition = nullptr;
  /// The expression that is evaluated last in the current full-expression.
  const Expr *LastEvaluated = nullptr;
  /// The value of `this`.
  RegId Self;
  Storage Result;
  llvm::SmallVector<LValue, 4> Parameters;
  llvm::MapVector<const clang::ValueDecl *, LValue> Locals;
  llvm::DenseMap<const clang::OpaqueValueExpr *, LValue> OpaqueValues;
  /// The index in the innermost ArrayInitLoopExpr.
  RegId ArrayIndex;
  /// The exception that the innermost handler caught.
  RegId Handled;
  JumpTarget Break, Continue;
  llvm::DenseMap<const clang::SwitchCase *, BlockId> Cases;
  std::map<const clang::LabelDecl *, JumpTarget> Labels;
};

/// The operand of \p E if that is all there is to it, as for parentheses.
const Expr *wrappedExpr(const Expr *E);

/// \p E without the conversions that made a `void *` of another pointer.
const Expr *beforeErasure(const Expr *E);

/// Whether \p S may give a site. Arithmetic conversions cannot.
bool mayBeSite(const Stmt *S);

/// Gives a site to each of the user's casts that has none yet.
void listUnevaluatedCasts(Unit &U);

/// Calls \p Visit on \p Root and all below it, without recursion, until it
/// returns false. Returns whether it never did.
bool walk(const Stmt *Root, llvm::function_ref<bool(const Stmt *)> Visit);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_EMITTER_H
