//===- Library.cpp - The library classes that have a model ----------------===//

#include "Lower/Library/Models/Library.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Library/LibraryReach.h"
#include "clang/AST/DeclTemplate.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringSwitch.h"

using namespace clang;

namespace fjcheck::lowering {

StringRef nameOf(const NamedDecl *D) {
  return D && D->getIdentifier() ? D->getName() : "";
}

bool isStandard(const Decl *D) {
  const NamespaceDecl *Outermost = nullptr;
  for (const DeclContext *In = D->getDeclContext(); In; In = In->getParent())
    if (const auto *Namespace = dyn_cast<NamespaceDecl>(In))
      Outermost = Namespace;
  return nameOf(Outermost) == "std" || nameOf(Outermost) == "__gnu_cxx";
}

bool isStandard(QualType T, StringRef Name) {
  const CXXRecordDecl *Record = T.getNonReferenceType()->getAsCXXRecordDecl();
  return nameOf(Record) == Name && isStandard(Record);
}

bool isStock(Unit &U, QualType T, StringRef Name) {
  if (T.isNull() || T->isReferenceType() || !isStandard(T, Name))
    return false;
  const CXXRecordDecl *Record = T->getAsCXXRecordDecl();
  return isInSystemHeader(U, Record) &&
         llvm::all_of(Record->methods(), [&](const CXXMethodDecl *Method) {
           return isInSystemHeader(U,
                                   Method->getMostRecentDecl()->getLocation());
         });
}

bool hasOwnAllocator(Unit &U, const LibraryType &Type) {
  if (Type.Is != Model::Vector && Type.Is != Model::Deque && !Type.hasNodes() &&
      nameOf(Type.Instance) != "basic_string")
    return false;
  return !isStock(U,
                  Type.Instance->getTemplateArgs().asArray().back().getAsType(),
                  "allocator");
}

bool isLibcxx(const Decl *D) {
  const auto *Namespace = dyn_cast<NamespaceDecl>(D->getDeclContext());
  return Namespace && Namespace->isInline() &&
         !llvm::is_contained({"__cxx11", "__cxx1998", "__8"},
                             nameOf(Namespace));
}

bool isStream(QualType T) {
  const CXXRecordDecl *Record = T.getNonReferenceType()->getAsCXXRecordDecl();
  return (nameOf(Record).ends_with("stream") ||
          nameOf(Record).ends_with("buf")) &&
         isStandard(Record);
}

/// Both libstdc++'s names and libc++'s. A base that declares part of a class's
/// interface has the model of that class.
static Model modelNamed(StringRef Name) {
  static const llvm::StringMap<Model> Names = [] {
    llvm::StringMap<Model> Table;
    auto Add = [&](Model Is, std::initializer_list<StringRef> Classes) {
      for (StringRef Class : Classes)
        Table[Class] = Is;
    };
    Add(Model::TypeInfo, {"type_info", "type_index"});
    Add(Model::String, {"basic_string", "basic_string_view"});
    Add(Model::UniquePtr, {"unique_ptr"});
    Add(Model::SharedPtr,
        {"shared_ptr", "__shared_ptr", "__shared_ptr_access"});
    Add(Model::WeakPtr, {"weak_ptr", "__weak_ptr"});
    Add(Model::Function, {"function"});
    Add(Model::Any, {"any"});
    Add(Model::Variant, {"variant"});
    Add(Model::Vector, {"vector"});
    Add(Model::Deque, {"deque"});
    Add(Model::Optional,
        {"optional", "__optional_storage_base", "__optional_destruct_base"});
    Add(Model::List, {"list", "forward_list"});
    Add(Model::Set, {"set", "multiset", "unordered_set", "unordered_multiset"});
    Add(Model::Map, {"map", "multimap", "unordered_map", "unordered_multimap"});
    Add(Model::Cursor, {"__normal_iterator", "__wrap_iter", "_Deque_iterator",
                        "__deque_iterator"});
    Add(Model::NodeCursor,
        {"_Fwd_list_iterator", "_Fwd_list_const_iterator",
         "__forward_list_iterator", "__forward_list_const_iterator",
         "_List_iterator", "_List_const_iterator", "_Rb_tree_iterator",
         "_Rb_tree_const_iterator", "_Node_iterator", "_Node_const_iterator",
         "_Node_iterator_base", "__list_iterator", "__list_const_iterator",
         "__map_iterator", "__map_const_iterator", "__tree_const_iterator",
         "__hash_map_iterator", "__hash_map_const_iterator",
         "__hash_const_iterator"});
    return Table;
  }();
  return Names.lookup(Name);
}

static QualType typeArgument(const ClassTemplateSpecializationDecl *Instance,
                             unsigned Index) {
  const TemplateArgumentList &Args = Instance->getTemplateArgs();
  return Index < Args.size() && Args[Index].getKind() == TemplateArgument::Type
             ? Args[Index].getAsType()
             : QualType();
}

static bool isModelled(Unit &U, const LibraryType &Type) {
  QualType Element = Type.Element;
  if (Type.Is == Model::String)
    return Element->isCharType() &&
           isStandard(typeArgument(Type.Instance, 1), "char_traits");
  if (Type.Is == Model::Function)
    return Element->isFunctionProtoType();
  if (Type.isSmartPointer())
    return !Element->isArrayType() &&
           (Type.Is != Model::UniquePtr ||
            isStock(U, typeArgument(Type.Instance, 1), "default_delete"));
  // Bytes and numbers that are not tracked tell nothing about classes.
  if (Type.isSequence())
    return !Element->isCharType() && !Element->isArrayType() &&
           !Element->isFloatingType() && !Element->isReferenceType() &&
           !(Type.Is == Model::Vector && Element->isBooleanType());
  return true;
}

LibraryType libraryType(Unit &U, const CXXRecordDecl *Record) {
  LibraryType Type{modelNamed(nameOf(Record))};
  // libstdc++'s debug containers are wrappers, with iterators of their own.
  if (!Type || !isStandard(Record) || !isInSystemHeader(U, Record) ||
      nameOf(dyn_cast<NamespaceDecl>(Record->getDeclContext())) == "__debug")
    return {};
  if (Type.Is == Model::TypeInfo || Type.Is == Model::Any)
    return Type;
  Type.Instance = dyn_cast<ClassTemplateSpecializationDecl>(Record);
  if (Type.Instance && Type.Is == Model::Variant)
    return Type;
  if (!Type.Instance ||
      (Type.Element = typeArgument(Type.Instance, 0)).isNull())
    return {};
  if (nameOf(Record) == "__normal_iterator" || nameOf(Record) == "__wrap_iter")
    Type.Element = Type.Element->getPointeeType();
  return !Type.Element.isNull() && isModelled(U, Type) ? Type : LibraryType();
}

LibraryType libraryType(Unit &U, QualType T) {
  return libraryType(U, T.getNonReferenceType()->getAsCXXRecordDecl());
}

QualType memberType(QualType T, StringRef Name) {
  const CXXRecordDecl *Record = T.getNonReferenceType()->getAsCXXRecordDecl();
  if (Record->hasDefinition())
    for (const NamedDecl *Found : Record->getDefinition()->lookup(
             &Record->getASTContext().Idents.get(Name)))
      if (const auto *Alias = dyn_cast<TypedefNameDecl>(Found))
        return Alias->getUnderlyingType();
  return {};
}

const FunctionDecl *
findReached(const FunctionDecl *From,
            llvm::function_ref<bool(const FunctionDecl *)> Matches,
            bool *GaveUp, bool IntoUserCode) {
  constexpr size_t MaxFunctions = 200;
  llvm::SmallSetVector<const FunctionDecl *, 32> Reached;
  auto Note = [&](const Stmt *S) {
    const Decl *Named = nullptr;
    if (const auto *Ref = dyn_cast<DeclRefExpr>(S))
      Named = Ref->getDecl();
    else if (const auto *Member = dyn_cast<MemberExpr>(S))
      Named = Member->getMemberDecl();
    else if (const auto *Construct = dyn_cast<CXXConstructExpr>(S))
      Named = Construct->getConstructor();
    else if (const auto *Inherited = dyn_cast<CXXInheritedCtorInitExpr>(S))
      Named = Inherited->getConstructor();
    const auto *Callee = dyn_cast_or_null<FunctionDecl>(Named);
    if (Callee)
      Reached.insert(Callee->getDefinition() ? Callee->getDefinition()
                                             : Callee);
    return true;
  };
  if (const FunctionDecl *Definition = From->getDefinition())
    Reached.insert(Definition);
  for (size_t I = 0; I < std::min(Reached.size(), MaxFunctions); ++I) {
    const FunctionDecl *Next = Reached[I];
    if (Matches(Next))
      return Next;
    if (!isStandard(Next) && !IntoUserCode)
      continue;
    if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(Next)) {
      for (const CXXCtorInitializer *Init : Constructor->inits())
        walk(Init->getInit(), Note);
      // Nothing names the virtual functions of a type-erasing holder.
      for (const CXXMethodDecl *Method : Constructor->getParent()->methods())
        if (Method->isVirtual() && Method->getDefinition())
          Reached.insert(Method->getDefinition());
    }
    if (const Stmt *Body = Next->getBody())
      walk(Body, Note);
  }
  if (GaveUp)
    *GaveUp = Reached.size() > MaxFunctions;
  return nullptr;
}

} // namespace fjcheck::lowering
