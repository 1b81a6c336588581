//===- Unit.h - The entities of a translation unit --------------*- C++ -*-===//
//
// Gives each declaration its entity in the program, on first use. Asking for an
// entity queues the rest of its lowering, so that nothing recurses from one
// declaration into another and library code is only reached on demand.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_LOWER_DECLS_UNIT_H
#define FJCHECK_LOWER_DECLS_UNIT_H

#include "Lower/Decls/ClangCompat.h"
#include "Lower/Decls/Locator.h"
#include "llvm/ADT/DenseSet.h"
#include <deque>
#include <functional>
#include <map>

namespace clang {
class MangleContext;
} // namespace clang

namespace fjcheck::lowering {

using clang::CXXMethodDecl;
using clang::CXXRecordDecl;
using clang::Expr;
using clang::FieldDecl;
using clang::FunctionDecl;
using clang::QualType;
using clang::Stmt;
using clang::VarDecl;

class Emitter;

/// How Core holds the values of a C++ type.
enum class Representation : uint8_t {
  Untracked, ///< Not at all: void, floating point, vector types.
  Scalar,    ///< In a register or a cell. So are references.
  Object,    ///< As an object of a class.
  Container, ///< As one array object, by a model of a library class.
  Array,     ///< As a run of elements. Nested arrays are flattened.
};

/// How a model holds a library class.
struct TypeModel {
  Representation As; ///< Scalar or Container.
  ValueType Type;    ///< Of the scalar, or Field::Type for the container.
};

/// Whether an object is complete, or a base of another. Only the constructor
/// and destructor of a complete object handle virtual bases.
enum class Part : uint8_t {
  Complete,
  Base,
  Delegated, ///< Complete, but another constructor has begun it.
};

/// The members of a class that we write when the compiler has not.
enum class Special : uint8_t { DefaultConstruct, CopyConstruct, Assign };

/// What stands for a call of a function.
enum class Treatment : uint8_t {
  Body, ///< Its body, if the unit has it.
  /// Library code that is not lowered, and whose body is searched for the
  /// user's functions and classes.
  Searched,
  Closed, ///< The same, but its types let it name none of them.
};

/// When the library may run the user's code with no call in sight.
enum class Hook : uint8_t {
  Release,   ///< A shared object without a virtual destructor loses an owner.
  Deleter,   ///< Any shared object does.
  Exception, ///< A handler ends.
  Closure,   ///< A std::function lets go of its target.
  Stream,    ///< A stream is used.
  Deallocation, ///< An object is deleted through a virtual destructor.
};

/// What Core has for a `variant` or a tagged union: see Body/Alternatives.h.
struct AlternativeSet {
  ClassId Base;
  /// The marker of the alternative that is held.
  FieldId Held;
  llvm::SmallVector<ClassId, 4> Markers;
  /// The marker for no alternative, if that can be.
  ClassId Nothing;
  /// The fields for a variant's alternatives.
  llvm::SmallVector<FieldId, 4> Values;
};

using BodyWriter = std::function<void(Emitter &)>;

struct Unit {
  /// If \p IsLazy, a class has only the members that lowered code asks about,
  /// and most functions have no key.
  Unit(clang::ASTContext &Context, Program &P, bool IsLazy);
  ~Unit();

  clang::ASTContext &Context;
  Program &P;
  Locator Locations;
  /// The casts that lowering has come to, and those that only a library runs.
  llvm::DenseSet<std::pair<clang::SourceLocation, clang::SourceLocation>>
      LoweredCasts;
  llvm::DenseSet<const Stmt *> CastsRunByLibrary;

  std::unique_ptr<clang::MangleContext> Mangler;

  // The work still to do.
  std::deque<std::function<void()>> Queue;
  bool IsLazy;
  llvm::DenseSet<const clang::Decl *> Needed;
  llvm::DenseMap<const clang::Decl *, std::vector<std::function<void()>>>
      Waiting;

  // The entities made so far.
  llvm::DenseMap<const CXXRecordDecl *, ClassId> Classes;
  llvm::DenseMap<const clang::Decl *, FieldId> Fields;
  llvm::DenseMap<std::pair<const FunctionDecl *, unsigned>, FunctionId>
      Functions;
  llvm::DenseMap<std::pair<const CXXRecordDecl *, unsigned>, FunctionId>
      Specials;
  llvm::DenseMap<const CXXMethodDecl *, SelectorId> Selectors;
  llvm::DenseMap<StringId, ClassId> ClassesByKey;
  llvm::DenseMap<StringId, FieldId> FieldsByKey;
  llvm::DenseMap<StringId, FunctionId> FunctionsByKey;
  std::vector<std::pair<FunctionId, llvm::StringRef>> Aliases;
  std::map<const clang::Decl *, AlternativeSet> Alternatives;
  llvm::DenseSet<const clang::Type *> Movable;

  // Answers that are worth remembering.
  llvm::DenseMap<const CXXRecordDecl *, std::optional<TypeModel>> Models;
  llvm::DenseMap<const clang::Type *, Representation> Representations;
  llvm::DenseMap<const clang::Type *, ValueType> ValueTypes;
  llvm::DenseMap<const CXXRecordDecl *, bool> HasCells, CarriesUserCode;
  llvm::DenseMap<const FunctionDecl *, Treatment> Treatments;
  llvm::DenseMap<const FunctionDecl *, bool> MayBeHelper;
  llvm::DenseSet<const FunctionDecl *> Exposed;
  llvm::SmallDenseMap<unsigned, SelectorId> Hooks;
  /// The instances of templates that only code which we see constructs.
  llvm::DenseSet<ClassId> Instances;
  llvm::DenseMap<FieldId, unsigned> FieldPositions;
};

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_DECLS_UNIT_H
