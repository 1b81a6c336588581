//===- Type.h - The type language -------------------------------*- C++ -*-===//
//
// Types are interned, so two are the same exactly if their pointers are.
// Intersections and unions are sets, and `mu` binds a de Bruijn index, so that
// neither order nor the names of binders matter.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_TYPES_TYPE_H
#define FJCHECK_TYPES_TYPE_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/FoldingSet.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Allocator.h"

namespace fjcheck {

/// The members of an intersection or union are kept in this order.
enum class TypeKind : uint8_t {
  Omega,     ///< `omega`: anything.
  Never,     ///< `never`: nothing.
  Class,     ///< `C`: exactly the class name().
  Subclass,  ///< `C+`: the class name() or a subclass.
  Primitive, ///< `int`, `bool` or `string`, by name().
  Integer,   ///< `3`: the constant value().
  Text,      ///< `"abc"`: the constant name().
  Variable,  ///< `'a`, where name() has no quote.
  Bound,     ///< The variable of the value()th enclosing `mu`, from 0.
  Field,     ///< `<name(): result()>`
  Method,    ///< `<name(): (params()) -> result()>`
  Arrow,     ///< `(params()) -> result()`
  Later,     ///< `later body()`
  Mu,        ///< `mu X. body()`
  Meet,      ///< `A & B`: two or more operands(), none a Meet.
  Join,      ///< `A | B`: two or more operands(), none a Join.
  Null,      ///< `null`
};

class Type;
using TypeRef = const Type *;

class Type : public llvm::FoldingSetNode {
public:
  TypeKind kind() const { return Kind; }
  bool is(TypeKind K) const { return Kind == K; }
  llvm::StringRef name() const { return Name; }
  int64_t value() const { return Value; }
  llvm::ArrayRef<TypeRef> operands() const { return Operands; }

  /// A Field, Method or Arrow. A field has no parameters.
  bool hasResult() const {
    return is(TypeKind::Field) || is(TypeKind::Method) || is(TypeKind::Arrow);
  }
  llvm::ArrayRef<TypeRef> params() const { return Operands.drop_back(); }
  TypeRef result() const { return Operands.back(); }
  TypeRef body() const { return Operands.front(); }

  /// Both have one kind, label and number of operands.
  bool hasShapeOf(TypeRef Other) const {
    return Kind == Other->Kind && Name == Other->Name &&
           Operands.size() == Other->Operands.size();
  }
  bool hasVariables() const { return HasVariables; }
  /// How many enclosing binders it needs: 0 if it is closed.
  unsigned openBinders() const { return OpenBinders; }

  // NOLINTNEXTLINE(readability-identifier-naming): FoldingSet's name for it.
  void Profile(llvm::FoldingSetNodeID &ID) const;

private:
  friend class TypeContext;
  Type(TypeKind Kind, llvm::StringRef Name, int64_t Value,
       llvm::ArrayRef<TypeRef> Operands);

  TypeKind Kind;
  bool HasVariables;
  unsigned OpenBinders;
  llvm::StringRef Name;
  int64_t Value;
  llvm::ArrayRef<TypeRef> Operands;
};

/// The members of an intersection: none for `omega`, else \p T itself.
llvm::SmallVector<TypeRef, 4> conjuncts(TypeRef T);
/// The members of a union: none for `never`, else \p T itself.
llvm::SmallVector<TypeRef, 4> disjuncts(TypeRef T);

/// Makes and owns types.
class TypeContext {
public:
  TypeRef omega() { return get(TypeKind::Omega); }
  TypeRef never() { return get(TypeKind::Never); }
  TypeRef null() { return get(TypeKind::Null); }
  TypeRef exactly(llvm::StringRef C) { return get(TypeKind::Class, C); }
  TypeRef subclassOf(llvm::StringRef C) { return get(TypeKind::Subclass, C); }
  /// \p Name is `int`, `bool` or `string`.
  TypeRef primitive(llvm::StringRef Name) {
    return get(TypeKind::Primitive, Name);
  }
  TypeRef integer(int64_t N) { return get(TypeKind::Integer, {}, N); }
  TypeRef text(llvm::StringRef S) { return get(TypeKind::Text, S); }
  TypeRef variable(llvm::StringRef Name) {
    return get(TypeKind::Variable, Name);
  }
  /// The variable called 'a for 0, 'b for 1, and after 'z, 'a1.
  TypeRef nthVariable(unsigned N);
  TypeRef bound(unsigned Index) { return get(TypeKind::Bound, {}, Index); }
  TypeRef field(llvm::StringRef Label, TypeRef T) {
    return get(TypeKind::Field, Label, 0, T);
  }
  TypeRef method(llvm::StringRef Label, llvm::ArrayRef<TypeRef> Params,
                 TypeRef Result);
  TypeRef arrow(llvm::ArrayRef<TypeRef> Params, TypeRef Result);
  TypeRef later(TypeRef T) { return get(TypeKind::Later, {}, 0, T); }
  /// Binds bound(0), which must occur only inside a member or an arrow. If it
  /// does not occur, the result is just the body.
  TypeRef mu(TypeRef Body);
  /// Binds the variable \p Self of the closed type \p Body, in the same way.
  TypeRef mu(TypeRef Self, TypeRef Body);
  /// Flattens, sorts and drops repeats. Of nothing, `omega`.
  TypeRef meet(llvm::ArrayRef<TypeRef> Types);
  /// Flattens, sorts and drops repeats. Of nothing, `never`.
  TypeRef join(llvm::ArrayRef<TypeRef> Types);

  /// \p T with other operands.
  TypeRef rebuild(TypeRef T, llvm::ArrayRef<TypeRef> Operands);
  /// Unfolds the closed type \p T until it is not a `mu`.
  TypeRef unfold(TypeRef T);
  /// Replaces each variable of \p T, from left to right, by a closed type.
  TypeRef substitute(TypeRef T, llvm::function_ref<TypeRef(TypeRef)> Replace);

private:
  using LeafMap = llvm::function_ref<TypeRef(TypeRef Leaf, unsigned Binders)>;

  TypeRef get(TypeKind Kind, llvm::StringRef Name = {}, int64_t Value = 0,
              llvm::ArrayRef<TypeRef> Operands = {});
  TypeRef set(TypeKind Kind, TypeRef Unit, TypeRef Zero,
              llvm::ArrayRef<TypeRef> Types);
  /// Maps the variables of \p T and the indices that it does not bind.
  TypeRef mapFree(TypeRef T, LeafMap Map);

  llvm::BumpPtrAllocator Arena;
  llvm::FoldingSet<Type> Interned;
};

} // namespace fjcheck

#endif // FJCHECK_TYPES_TYPE_H
