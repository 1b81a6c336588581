//===- Expansion.h - A library call and its model ---------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_LIBRARY_MODELS_EXPANSION_H
#define FJCHECK_LOWER_LIBRARY_MODELS_EXPANSION_H

#include "Lower/Body/CallInfo.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Body/Expressions.h"
#include "Lower/Library/Models/Library.h"

namespace fjcheck::lowering {

inline const ValueType SizeType = ValueType::integer(64, true);

inline constexpr const char *ChangingSize = "size of a changing container";

/// The result of a call, or nothing if it has no model.
using Expanded = std::optional<LValue>;

/// What all the models need in order to read a call and to handle elements.
class Expansion {
public:
  Expansion(Emitter &Out, const CallInfo &Call);

  Emitter &Out;
  Unit &U;
  const CallInfo &Call;
  /// `size`, `operator[]`; `new` for a constructor.
  std::string Name;
  /// The arguments, less any allocator.
  llvm::SmallVector<LValue, 4> Args;

  bool is(std::initializer_list<llvm::StringRef> Names) const {
    return llvm::is_contained(Names, Name);
  }
  bool is(llvm::StringRef Wanted, size_t Arity) const {
    return Name == Wanted && Args.size() == Arity;
  }
  bool isConst() const;
  QualType parameter(size_t Index) const;
  /// Whether argument \p Index may be moved from.
  bool isMovable(size_t Index) const {
    QualType Param = parameter(Index);
    return !Param->isReferenceType() ||
           (Param->isRValueReferenceType() &&
            !Param->getPointeeType().isConstQualified());
  }
  bool isSame(QualType A, QualType B) const {
    return U.Context.hasSameUnqualifiedType(A, B);
  }
  QualType resultType() const {
    return Call.Callee->getReturnType().getNonReferenceType();
  }

  LValue result(RegId Value) const {
    return LValue::value(Value, resultType());
  }
  LValue nothing() const { return result({}); }
  /// Nothing for a constructor, and the object for an assignment.
  LValue self() const { return Name == "new" ? nothing() : *Call.This; }
  LValue unknownResult(llvm::StringRef Reason);
  RegId test(BinaryOp Op, RegId A, RegId B) {
    return Out.binary(Op, ValueType::boolean(), A, B);
  }
  RegId add(RegId A, int64_t N) {
    return Out.binary(BinaryOp::Add, SizeType, A, Out.constant(N));
  }
  RegId both(RegId A, RegId B) { return test(BinaryOp::And, A, B); }
  RegId either(RegId A, RegId B) { return test(BinaryOp::Or, A, B); }
  /// A demonic choice, for what the model does not know.
  RegId choice(llvm::StringRef Reason) {
    return Out.opaque(ValueType::boolean(), Reason);
  }
  void throwUnless(RegId Condition) {
    Out.ifThen(Condition, [] {}, [&] { Out.throwFromLibrary(); });
  }
  /// No run need get past asking for \p Count elements, if that is vast.
  void limitSize(RegId Count);
  /// `A op B`, if the call is of a comparison operator.
  Expanded compare(RegId A, RegId B);
  /// Leaves a scalar that was moved from null.
  void empty(const LValue &From);
  void swapScalars(const LValue &A, const LValue &B);
  RegId convertPointer(RegId Pointer, QualType From, QualType To);

  /// Builds \p Dest from \p From, which may need converting.
  void buildFrom(const LValue &Dest, const LValue &From, bool Move);
  /// Builds \p Dest from the arguments from \p First on, as `emplace` does.
  void buildFromArguments(const LValue &Dest, size_t First = 0);

  /// Builds \p Dest from \p From in a way that is not known.
  void buildUnknown(const LValue &Dest, llvm::ArrayRef<LValue> From);
  /// Does `Dest = From`.
  void assignFrom(const LValue &Dest, const LValue &From, bool Move);
  /// Whether to build a \p To from a \p From runs none of the user's code.
  bool buildsQuietly(QualType To, QualType From) const;
  /// The library may move elements of the plain type \p Element about.
  void noteMoves(QualType Element);
  /// Builds \p Dest by the library's own \p Code, whose \p Params are \p From.
  void buildAs(const LValue &Dest, const Expr *Code,
               llvm::ArrayRef<clang::ParmVarDecl *> Params,
               llvm::ArrayRef<LValue> From);
  /// Builds the `std::reverse_iterator` that the call returns.
  LValue reversed(RegId Position);
  /// The model gives up on what the call does with the user's code.
  void runUnseen();
  /// If the user's code that the call runs may throw, it may do so every time.
  void mayAlwaysThrow();
  /// Code without a model may have made the nodes, closures and owners that a
  /// \p T leads to.
  void forgetContents(QualType T);

private:
  bool buildScalar(const LValue &Dest, const LValue &From, bool Move);
  bool buildCopy(const LValue &Dest, const LValue &From, bool Move);
};

/// Runs \p Body while \p Condition holds.
void whileLoop(Emitter &Out, llvm::function_ref<RegId()> Condition,
               Action Body);

/// Emits \p Body, and \p Undo for when an exception leaves it. \p Undo is
/// emitted later, so it must capture by value.
void onThrow(Emitter &Out, std::function<void()> Undo, Action Body);

/// The fields of \p T in order, and a scalar field of a class that a model
/// makes up.
llvm::SmallVector<const FieldDecl *, 2> fieldsOf(QualType T);
ClassId modelClass(Unit &U, llvm::StringRef Name, QualType For);
FieldId modelField(Unit &U, ClassId Owner, llvm::StringRef Name,
                   Field Prototype);

// One file a family of models.
Expanded expandSmartPointer(Expansion &E, const LibraryType &Type);
Expanded expandPointerFunction(Expansion &E);
void destroySmartPointer(Emitter &Out, RegId Pointer, const LibraryType &Type);
/// Notes what the last owner of a shared \p Pointee does, which `delete`s it if
/// \p IsAdopted.
void share(Expansion &E, RegId Pointer, QualType Pointee, bool IsAdopted);
/// Notes that a shared \p From gets an owner that takes it for a \p To.
void shareAs(Expansion &E, RegId Pointer, QualType From, QualType To);
/// Any release of a shared object may now run what the call was given.
void releaseUnseen(Expansion &E);
Expanded expandOptional(Expansion &E, const LibraryType &Type);
Expanded expandSequence(Expansion &E, const LibraryType &Type);
void destroySequence(Emitter &Out, const LValue &Object,
                     const LibraryType &Type);
Expanded expandNodes(Expansion &E, const LibraryType &Type);
void destroyNodes(Emitter &Out, const LValue &Object, const LibraryType &Type);
/// Code without a model may change the nodes that the call's operands lead to.
void forgetNodes(Expansion &E);
Expanded expandCursor(Expansion &E, const LibraryType &Type);
Expanded expandFunction(Expansion &E, const LibraryType &Type);
/// Lets a `std::function<Signature>` that is not known have an unseen target.
void admitUnseenTarget(Expansion &E, QualType Signature);
Expanded expandString(Expansion &E);
/// The text that \p Chars points to; unknown, unless that is a literal.
RegId textAt(Emitter &Out, RegId Chars);
/// The text of a string, a character pointer or a character array.
std::optional<RegId> textOf(Expansion &E, const LValue &Arg);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_LIBRARY_MODELS_EXPANSION_H
