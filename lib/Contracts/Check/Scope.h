//===- Scope.h - The names that a written type may use ----------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_SCOPE_H
#define FJCHECK_CONTRACTS_CHECK_SCOPE_H

#include "Contracts/Format/Contract.h"
#include "Infer/Program/Hierarchy.h"
#include "Types/Subtyping.h"

namespace fjcheck {

/// Finds a program's entities by name. It knows those that exist when it is
/// made, and serves for any copy of the program too.
class Scope : public ClassHierarchy {
public:
  explicit Scope(const Program &P);

  const Program &P;
  mutable Hierarchy H;
  TypeContext Types;

  /// Namespaces may be left out. Of several classes, the one nearest to \p
  /// Near.
  ClassId findClass(llvm::StringRef Name, const Entity *Near = nullptr) const;
  /// The class that \p T, whose names are canonical, names or is narrowest in.
  ClassId classOf(TypeRef T) const;
  /// A field of \p C or a base, or else of just one subclass.
  FieldId findField(ClassId C, llvm::StringRef Name) const;
  /// The field of \p C that \p T is about, if it is a field's type.
  FieldId fieldIn(TypeRef T, ClassId C) const {
    return T->is(TypeKind::Field) ? findField(C, T->name()) : FieldId();
  }
  /// `Owner::name`, or a global's name.
  FieldId findField(llvm::StringRef Name) const;
  /// `ns::f(int)` names one function, and `ns::f` or `f` all its overloads.
  llvm::ArrayRef<FunctionId> findFunctions(llvm::StringRef Name);

  /// The canonical name, which no other class has.
  std::string spelling(ClassId C) const;
  std::string spelling(FunctionId F) const;
  TypeRef exactly(ClassId C) { return Types.exactly(spelling(C)); }
  TypeRef subclassOf(ClassId C) { return Types.subclassOf(spelling(C)); }
  /// Maps each class and subclass type in \p T.
  TypeRef mapClasses(TypeRef T, llvm::function_ref<TypeRef(TypeRef)> Map);

  /// The function that \p I names, or all that implement its selector.
  llvm::SmallVector<FunctionId, 1> functionsNamedBy(const Instr &I) const;
  /// The selectors that \p F answers.
  llvm::SmallVector<SelectorId, 1> selectorsOf(FunctionId F) const;
  /// The function that first declares \p S.
  FunctionId rootOf(SelectorId S) const;
  /// The functions that override \p F, and \p F itself.
  llvm::SmallVector<FunctionId> overridersOf(FunctionId F) const;

  bool derivesFrom(llvm::StringRef Derived,
                   llvm::StringRef Base) const override;

private:
  /// By their names without namespaces, and by their canonical names.
  llvm::StringMap<llvm::SmallVector<ClassId, 1>> Classes;
  llvm::StringMap<llvm::SmallVector<FunctionId, 1>> Functions;
  size_t NumFunctions;
};

Position positionOf(const Program &P, Location Loc);
Location locationOf(Program &P, const Position &At);

/// The type of a clause that `parseContract` has accepted.
TypeRef typeOf(TypeContext &Types, const Clause &C);

/// The parameters that a function's written type lists, by their positions: all
/// but the storage for its result.
llvm::SmallVector<unsigned> writtenParameters(const Function &F);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_SCOPE_H
