//===- ClassTable.h - The classes of an FJ¢ program -------------*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_CLASSTABLE_H
#define FJCHECK_CALCULUS_CLASSTABLE_H

#include "Calculus/Term.h"
#include "Types/Subtyping.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/Error.h"
#include <optional>
#include <vector>

namespace fjcheck::fj {

/// A name as it stands in the source.
struct Word {
  llvm::StringRef Text;
  uint32_t Offset = Term::Nowhere;
};

/// A field or a parameter. Only the nominal system reads its Type.
struct Declaration {
  Word Type, Name;
};

struct MethodDefinition : Declaration {
  std::vector<Declaration> Params;
  TermRef Body = nullptr;
};

struct ClassDefinition {
  Word Name, Super;
  std::vector<Declaration> Fields;
  std::vector<MethodDefinition> Methods;
};

bool isPrimitiveName(llvm::StringRef Name);

/// Classes by name. `Object` is built in, and the primitives are below it.
class ClassTable : public ClassHierarchy {
public:
  /// Adds \p Classes if they are well formed, or fails with a SyntaxError.
  llvm::Error define(std::vector<ClassDefinition> Classes);
  /// Checks the classes that \p E names, and the counts of its `new`s.
  llvm::Error verify(TermRef E) const;

  llvm::ArrayRef<ClassDefinition> definitions() const { return Definitions; }
  bool isClass(llvm::StringRef C) const { return C == "Object" || find(C); }
  /// Null for `Object`, a primitive or an unknown name.
  const ClassDefinition *find(llvm::StringRef C) const;
  /// F(C): the fields, inherited first.
  std::vector<const Declaration *> fields(llvm::StringRef C) const;
  std::optional<size_t> fieldIndex(llvm::StringRef C, llvm::StringRef F) const;
  /// Mb(C, m): the nearest definition from C upwards, or null.
  const MethodDefinition *method(llvm::StringRef C, llvm::StringRef M) const;
  /// Mb(C, m) for every m.
  std::vector<const MethodDefinition *> methods(llvm::StringRef C) const;

  /// C <: D
  bool isSubclass(llvm::StringRef C, llvm::StringRef D) const {
    return C == D || derivesFrom(C, D);
  }
  bool derivesFrom(llvm::StringRef C, llvm::StringRef D) const override;

private:
  const ClassDefinition *super(const ClassDefinition *C) const {
    return find(C->Super.Text);
  }
  llvm::Error verifyAncestry(const ClassDefinition &C) const;
  llvm::Error verifyMembers(const ClassDefinition &C) const;
  llvm::Error verifyMethod(const MethodDefinition &M) const;
  llvm::Error verifyType(Word Type) const;

  std::vector<ClassDefinition> Definitions;
  llvm::StringMap<size_t> Index;
};

/// A class table, and the stores for the terms and types made from it.
struct Context {
  TermContext Terms;
  TypeContext Types;
  ClassTable Classes;
};

/// The types of free variables: Π or Γ.
using Environment = std::map<llvm::StringRef, TypeRef>;

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_CLASSTABLE_H
