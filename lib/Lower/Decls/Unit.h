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

class Unit {
public:
  using BodyWriter = std::function<void(Emitter &)>;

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

  /// Lowers a function, class or global variable that the user wrote.
  void require(const clang::Decl *D);
  /// Does all the queued work.
  void finish();
  /// Notes that code sends the virtual function \p D, or uses a member of class
  /// \p D.
  void need(const clang::Decl *D);

  /// \name Types
  /// @{
  Representation representation(QualType T);
  /// Whether a T is passed by address and returned in place.
  bool isAggregate(QualType T) {
    return representation(T) > Representation::Scalar;
  }
  /// The type of a register that holds a T, or the address of an aggregate T.
  ValueType valueType(QualType T);
  ValueType pointerTo(QualType Pointee, bool NonNull = false);
  /// The class of T, or of its elements, if it is held as an object.
  ClassId objectClass(QualType T);
  /// The other classes that a T leads to, through pointers and containers.
  std::vector<ClassId> classesBehind(QualType T);
  /// The number of elements of a flattened array, or 1 for any other type.
  std::optional<int64_t> flatSize(QualType T) const;
  /// Whether a T holds any tracked scalar.
  bool hasCells(QualType T);
  /// @}

  /// \name Entities
  /// @{
  ClassId classOf(const CXXRecordDecl *Record);
  FieldId fieldOf(const FieldDecl *Member);
  /// The field that holds a base which a model does not hold as an object.
  FieldId fieldOfBase(const CXXRecordDecl *Record, QualType Base);
  FieldId globalOf(const VarDecl *Var);
  /// The flag that tells whether a static local has been initialised.
  FieldId guardOf(const VarDecl *Var);
  FunctionId functionOf(const FunctionDecl *Callee, Part Of = Part::Complete);
  FunctionId specialOf(const CXXRecordDecl *Record, Special Which,
                       Part Of = Part::Complete);
  /// The function that destroys the scalar \p T that it is given.
  FunctionId destroyerOf(QualType T);
  SelectorId selectorOf(const CXXMethodDecl *Method);
  /// @}

  /// \name Hooks
  /// @{
  SelectorId selectorOf(Hook Which);
  /// \p Write finds the object, a \p Receiver if that is given, in register 0.
  void addToHook(Hook Which, ClassId Receiver, BodyWriter Write);
  void addDestructorToHook(Hook Which, QualType T);
  void addUnseenCodeToHook(Hook Which);
  /// @}

  /// \name Entities that no declaration stands for
  /// Each is made once for a key, which must mean the same in every unit unless
  /// the entity is Internal.
  /// @{
  ClassId synthesizeClass(const llvm::Twine &Key, Class Prototype);
  /// Also lists the field in its owner, if it has one.
  FieldId synthesizeField(const llvm::Twine &Key, Field Prototype);
  /// \p Write runs later, and the function returns where it leaves off.
  FunctionId synthesizeFunction(const llvm::Twine &Key, Function Prototype,
                                BodyWriter Write);
  /// A field with the shape and type that hold a T.
  Field fieldHolding(QualType T);
  std::string mangle(QualType T);
  /// @}

  /// \name The library: what system headers declare
  /// @{
  bool isInSystemHeader(clang::SourceLocation Loc) const;
  bool isInLibrary(const clang::Decl *D) const;
  Treatment treatment(const FunctionDecl *Callee);
  /// Whether a T can lead to an object or a function of the user's.
  bool carriesUserCode(QualType T);
  /// Flags each user function that \p Code can reach through library code.
  void exposeCallees(const Stmt *Code);
  void exposeCallees(const FunctionDecl *Callee);
  void exposeDestructor(QualType T);
  /// Whether nothing that we lower ever looks inside a \p Record.
  bool isSealedLibraryClass(const CXXRecordDecl *Record);
  /// @}

private:
  std::optional<TypeModel> modelOf(const CXXRecordDecl *Record);
  Representation findRepresentation(QualType T);
  ValueType findValueType(QualType T);
  void whenNeeded(const clang::Decl *D, std::function<void()> Work);
  void describe(Entity &E, const clang::NamedDecl *D);
  Signature signatureOf(const clang::Decl *D);
  std::string mangle(const clang::NamedDecl *D, Part Of = Part::Complete);

  void defineClass(ClassId Id, const CXXRecordDecl *Record);
  void listBases(Class &C, const CXXRecordDecl *Record);
  void listMethods(Class &C, const CXXRecordDecl *Record);
  void listConstructors(Class &C, const CXXRecordDecl *Record);
  void listParameters(Function &F, const FunctionDecl *Callee);

  void addDeallocator(const clang::CXXDestructorDecl *Destructor);
  void defineAlias(FunctionId Id, llvm::StringRef Target);
  void defineGlobal(FieldId Id, const VarDecl *Var);
  /// Notes that \p Callee runs at some point among the static initialisers.
  void runBeforeMain(const FunctionDecl *Callee);

  FunctionId helperOf(FieldId Global, llvm::StringRef Suffix,
                      Function::Kind What, BodyWriter Write);
  void writeBody(FunctionId Id, const BodyWriter &Write);
  bool recordCarriesUserCode(const CXXRecordDecl *Record);
  bool argumentCarriesUserCode(const clang::TemplateArgument &Argument);

  // Exposure.cpp
  void exposeAction(const llvm::Twine &Key, QualType Subject, BodyWriter Write);
  void exposeOverwriting(QualType Object);
  void exposeAssignment(QualType Object);
  void exposeMemberCall(const CXXMethodDecl *Method, bool ZeroFirst);
  void exposeUse(const FunctionDecl *Callee, bool ZeroFirst);
  void exposeWrites(const Expr *E);
  void exposeLibraryBody(const FunctionDecl *Callee);
  void exposeTrivialParts(const CXXMethodDecl *Method);

  std::unique_ptr<clang::MangleContext> Mangler;
  std::deque<std::function<void()>> Queue;
  bool IsLazy;
  llvm::DenseSet<const clang::Decl *> Needed;
  llvm::DenseMap<const clang::Decl *, std::vector<std::function<void()>>>
      Waiting;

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

  llvm::DenseMap<const CXXRecordDecl *, std::optional<TypeModel>> Models;
  llvm::DenseMap<const clang::Type *, Representation> Representations;
  llvm::DenseMap<const clang::Type *, ValueType> ValueTypes;
  llvm::DenseMap<const CXXRecordDecl *, bool> HasCells, CarriesUserCode;
  llvm::DenseMap<const FunctionDecl *, Treatment> Treatments;
  llvm::DenseSet<const FunctionDecl *> Exposed;
  llvm::SmallDenseMap<unsigned, SelectorId> Hooks;
  /// The instances of templates that only code which we see constructs.
  llvm::DenseSet<ClassId> Instances;
  llvm::DenseMap<FieldId, unsigned> FieldPositions;
};

/// Whether \p Loc is in a system header, or nowhere.
bool isInSystemHeader(const clang::SourceManager &Sources,
                      clang::SourceLocation Loc);

/// Calls \p Visit on each function with a body, class and global variable that
/// the user wrote in \p D, and on the instantiations of the user's templates.
void forEachUserDecl(const clang::Decl *D,
                     llvm::function_ref<void(const clang::Decl *)> Visit);

/// Whether \p T is a character or a `std::byte`, or an array of them.
inline bool holdsBytes(QualType T) {
  const clang::Type *Element = T->getBaseElementTypeUnsafe();
  return Element->isCharType() || Element->isStdByteType();
}

/// Whether a call of \p Callee is known not to throw.
bool isNoThrow(const FunctionDecl *Callee);

/// Whether the constant initialisation of \p Var is all that it gets.
bool isStaticallyInitialized(const VarDecl *Var);

/// The constructor that takes no arguments, if \p Record declares one.
const clang::CXXConstructorDecl *
declaredDefaultConstructor(const CXXRecordDecl *Record);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_DECLS_UNIT_H
