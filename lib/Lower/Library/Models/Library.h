//===- Library.h - The library classes that have a model --------*- C++ -*-===//

#ifndef FJCHECK_LOWER_LIBRARY_MODELS_LIBRARY_H
#define FJCHECK_LOWER_LIBRARY_MODELS_LIBRARY_H

#include "Lower/Decls/Unit.h"

namespace fjcheck::lowering {

enum class Model : uint8_t {
  None,
  TypeInfo,  ///< A scalar: the number of the class.
  String,    ///< A scalar: the number of the text.
  UniquePtr, ///< A scalar: the pointer, as for the next two.
  SharedPtr,
  WeakPtr,
  Function, ///< A pointer to a closure.
  Any,      ///< A pointer to a box.
  Variant,  ///< An object with a field for each alternative.
  Vector,   ///< An array and its end.
  Deque,    ///< An array and both its ends.
  Optional, ///< A Vector of at most one.
  List,     ///< A pointer to the head of a ring of nodes, as for the next two.
  Set,
  Map,
  Cursor,     ///< A pointer to an element of an array.
  NodeCursor, ///< A pointer to a node.
};

/// A library class, as its model sees it.
struct LibraryType {
  Model Is = Model::None;
  /// The pointee, the element, the key of a map, or the signature.
  QualType Element;
  const clang::ClassTemplateSpecializationDecl *Instance = nullptr;

  explicit operator bool() const { return Is != Model::None; }
  bool isSmartPointer() const {
    return Is >= Model::UniquePtr && Is <= Model::WeakPtr;
  }
  bool isSequence() const {
    return Is >= Model::Vector && Is <= Model::Optional;
  }
  bool hasNodes() const { return Is >= Model::List && Is <= Model::Map; }
};

LibraryType libraryType(Unit &U, const CXXRecordDecl *Record);
/// References are looked through.
LibraryType libraryType(Unit &U, QualType T);

/// Whether the allocator of a container or a string may be the user's code.
bool hasOwnAllocator(Unit &U, const LibraryType &Type);
/// Whether \p T is the standard class \p Name as the library wrote it: the user
/// has specialised neither it nor a member.
bool isStock(Unit &U, QualType T, llvm::StringRef Name);
/// Whether the standard class \p D is libc++'s.
bool isLibcxx(const clang::Decl *D);

/// Whether \p D is in `std`, or in a namespace of the library's implementation.
bool isStandard(const clang::Decl *D);
/// Whether \p T is an instance of the standard class \p Name.
bool isStandard(QualType T, llvm::StringRef Name);
/// Whether \p T is a standard stream or a buffer of one.
bool isStream(QualType T);
/// The empty string for an operator, a constructor and the like.
llvm::StringRef nameOf(const clang::NamedDecl *D);

/// The member typedef \p Name of the class \p T, or a null type.
QualType memberType(QualType T, llvm::StringRef Name);

/// The first function that \p Matches among those that \p From leads to through
/// the library's instantiated bodies. It shows which of the user's overloads
/// and conversions the library uses. Sets \p GaveUp if there were too many.
const FunctionDecl *
findReached(const FunctionDecl *From,
            llvm::function_ref<bool(const FunctionDecl *)> Matches,
            bool *GaveUp = nullptr, bool IntoUserCode = false);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_LIBRARY_MODELS_LIBRARY_H
