//===- Expansion.h - A library call and its model ---------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_MODELS_EXPANSION_H
#define FJCHECK_LOWER_MODELS_EXPANSION_H

#include "Lower/Emitter.h"
#include "Lower/Models/Library.h"

namespace fjcheck::lowering {

inline const ValueType SizeType = ValueType::integer(64, true);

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
    return !parameter(Index)->isLValueReferenceType();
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
  void buildDefault(const LValue &Dest);
  /// Builds the `std::reverse_iterator` that the call returns.
  LValue reversed(RegId Position);
  /// The model gives up on what the call does with the user's code.
  void runUnseen();

private:
  bool buildScalar(const LValue &Dest, const LValue &From, bool Move);
  bool buildCopy(const LValue &Dest, const LValue &From, bool Move);
  void buildUnknown(const LValue &Dest, llvm::ArrayRef<LValue> From);
};

/// Runs \p Body while \p Condition holds.
void whileLoop(Emitter &Out, llvm::function_ref<RegId()> Condition,
               CodeBuilder::Action Body);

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
Expanded expandSequence(Expansion &E, const LibraryType &Type);
void destroySequence(Emitter &Out, const LValue &Object,
                     const LibraryType &Type);
Expanded expandNodes(Expansion &E, const LibraryType &Type);
void destroyNodes(Emitter &Out, const LValue &Object);
Expanded expandCursor(Expansion &E, const LibraryType &Type);
Expanded expandFunction(Expansion &E, const LibraryType &Type);
Expanded expandString(Expansion &E);
/// The text that \p Chars points to; unknown, unless that is a literal.
RegId textAt(Emitter &Out, RegId Chars);
/// The text of a string, a character pointer or a character array.
std::optional<RegId> textOf(Expansion &E, const LValue &Arg);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_MODELS_EXPANSION_H
