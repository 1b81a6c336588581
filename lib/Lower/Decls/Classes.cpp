//===- Classes.cpp - Classes and their members ----------------------------===//

#include "Lower/Decls/Classes.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Decls/Functions.h"
#include "Lower/Decls/Hooks.h"
#include "Lower/Decls/Names.h"
#include "Lower/Decls/Synthesis.h"
#include "Lower/Decls/Types.h"
#include "Lower/Decls/Worklist.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/Library.h"
#include "Lower/Library/Models/UserCode.h"
#include "Lower/Library/Models/Variants.h"
#include "clang/AST/Attr.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/AST/RecordLayout.h"

using namespace clang;

namespace fjcheck::lowering {

static std::string className(const CXXRecordDecl *Record, bool Qualified) {
  if (Record->isLambda())
    return "(lambda)";
  if (const TypedefNameDecl *Alias = Record->getTypedefNameForAnonDecl())
    return Qualified ? Alias->getQualifiedNameAsString()
                     : Alias->getNameAsString();
  PrintingPolicy Policy = Record->getASTContext().getPrintingPolicy();
  Policy.SuppressUnwrittenScope = true;
  Policy.AnonymousTagLocations = false;
  std::string Name;
  llvm::raw_string_ostream OS(Name);
  Record->getNameForDiagnostic(OS, Policy, Qualified);
  return Name;
}

/// Errs towards what the standard calls an implicit-lifetime class.
static bool needsConstructor(const CXXRecordDecl *Record) {
  return !Record->isAggregate() && !Record->isTriviallyCopyable() &&
         !(Record->hasTrivialDestructor() &&
           (Record->hasTrivialDefaultConstructor() ||
            Record->hasTrivialCopyConstructor() ||
            Record->hasTrivialMoveConstructor()));
}

/// An array of `char` beside other members is taken for a text, unless it is
/// aligned.
static bool isStorage(const CXXRecordDecl *Record) {
  if (Record->isUnion() || Record->field_empty())
    return Record->isUnion();
  const FieldDecl *First = *Record->field_begin();
  const Type *Element = First->getType()->getBaseElementTypeUnsafe();
  if (!First->getType()->isArrayType() || Record->isDynamicClass() ||
      !holdsBytes(First->getType()))
    return false;
  return !Record->getASTContext().hasSameType(
             Element, Record->getASTContext().CharTy.getTypePtr()) ||
         First->hasAttr<AlignedAttr>() ||
         llvm::hasSingleElement(Record->fields());
}

static void listBases(Unit &U, Class &C, const CXXRecordDecl *Record) {
  for (const CXXBaseSpecifier &Base : Record->bases()) {
    const CXXRecordDecl *Decl = Base.getType()->getAsCXXRecordDecl();
    if (!objectClass(U, Base.getType()))
      continue;
    const ASTRecordLayout &Layout = U.Context.getASTRecordLayout(Record);
    C.Bases.push_back({classOf(U, Decl), Base.isVirtual(),
                       (Base.isVirtual() ? Layout.getVBaseClassOffset(Decl)
                                         : Layout.getBaseClassOffset(Decl))
                           .getQuantity(),
                       Base.getAccessSpecifier() != AS_public});
  }
}

static void collectRoots(const CXXMethodDecl *Method,
                         SmallVectorImpl<const CXXMethodDecl *> &Roots) {
  for (SmallVector<const CXXMethodDecl *> Work{Method->getCanonicalDecl()};
       !Work.empty();) {
    const CXXMethodDecl *Next = Work.pop_back_val();
    llvm::append_range(Work, llvm::reverse(Next->overridden_methods()));
    if (!Next->size_overridden_methods() && !llvm::is_contained(Roots, Next))
      Roots.push_back(Next);
  }
}

static void listMethods(Unit &U, Class &C, const CXXRecordDecl *Record) {
  for (const CXXMethodDecl *Method : Record->methods()) {
    if (!Method->isVirtual() || Method->isDeleted())
      continue;
    SmallVector<const CXXMethodDecl *, 1> Roots;
    collectRoots(Method, Roots);
    for (const CXXMethodDecl *Root : Roots)
      whenNeeded(U, Root, [=, &U, &C] {
        FunctionId Target = functionOf(U, Method);
        C.Methods.push_back({selectorOf(U, Root), Target});
        if (!isInSystemHeader(U, Root) || isInSystemHeader(U, Method))
          return;
        U.P[Target].CalledByLibrary = true;
        // A stream calls its buffer and the facets of its locale.
        if (isStandard(Root) && !isa<CXXDestructorDecl>(Method) &&
            nameOf(Root->getParent()) != "exception")
          addUnseenCodeToHook(U, Hook::Stream);
      });
  }
}

/// Whether the compiler would write a default constructor, were one needed.
static bool canBeDefaulted(const CXXRecordDecl *Record) {
  auto HasDefault = [](QualType T) {
    const CXXRecordDecl *Part =
        T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
    const CXXConstructorDecl *Declared =
        Part ? declaredDefaultConstructor(Part) : nullptr;
    if (Part && Part->needsImplicitDefaultConstructor())
      return canBeDefaulted(Part);
    return !T->isReferenceType() &&
           (!Part || (Part->hasDefaultConstructor() &&
                      !(Declared && Declared->isDeleted())));
  };
  return Record->needsImplicitDefaultConstructor() &&
         llvm::all_of(Record->bases(),
                      [&](const CXXBaseSpecifier &B) {
                        return HasDefault(B.getType());
                      }) &&
         llvm::all_of(Record->fields(), [&](const FieldDecl *F) {
           return F->hasInClassInitializer() || HasDefault(F->getType());
         });
}

/// Whether each member of \p Record that needs a default constructor has one
/// that can be named.
static bool hasPlainDefaults(const CXXRecordDecl *Record) {
  return llvm::all_of(Record->fields(), [](const FieldDecl *F) {
    const CXXRecordDecl *Part =
        F->getType()->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
    if (!Part || F->hasInClassInitializer() ||
        Part->hasTrivialDefaultConstructor())
      return true;
    return Part->needsImplicitDefaultConstructor()
               ? hasPlainDefaults(Part)
               : declaredDefaultConstructor(Part) != nullptr;
  });
}

static void listConstructors(Unit &U, Class &C, const CXXRecordDecl *Record) {
  if (C.Abstract)
    return;
  // An instance of a template that nothing constructs is only a name.
  bool IsInstance =
      isTemplateInstantiation(Record->getTemplateSpecializationKind());
  if (IsInstance)
    U.Instances.insert(classOf(U, Record));
  // Constructors set tags; and a client's first call is of one.
  bool IsWanted =
      Record->getNumBases() || Record->isPolymorphic() ||
      (!U.IsLazy && !C.InSystemHeader &&
       (Record->hasUserDeclaredConstructor() || hasPlainDefaults(Record)));
  C.Constructible = Record->isAggregate();
  for (const CXXConstructorDecl *Constructor : Record->ctors()) {
    if (Constructor->getAccess() != AS_public || Constructor->isDeleted() ||
        Constructor->isCopyOrMoveConstructor() ||
        (IsInstance && !Constructor->isDefined() && !Constructor->isTrivial()))
      continue;
    C.Constructible = true;
    if (!Constructor->isTrivial() && (IsWanted || Constructor->isUsed()))
      whenNeeded(U, Record, [=, &U, &C] {
        C.Constructors.push_back(functionOf(U, Constructor));
      });
  }
  if (!IsInstance && canBeDefaulted(Record)) {
    C.Constructible = true;
    if (!Record->hasTrivialDefaultConstructor() && IsWanted)
      whenNeeded(U, Record, [=, &U, &C] {
        C.Constructors.push_back(
            specialOf(U, Record, Special::DefaultConstruct));
      });
  }
  C.Constructible |=
      !IsInstance && (Record->hasInheritedConstructor() ||
                      llvm::any_of(Record->decls(), [](const Decl *D) {
                        return isa<FunctionTemplateDecl>(D) &&
                               isa<CXXConstructorDecl>(D->getAsFunction()) &&
                               D->getAccess() == AS_public;
                      }));
}

static void defineClass(Unit &U, ClassId Id, const CXXRecordDecl *Record) {
  Class &C = U.P[Id];
  C.Defined = true;
  C.Abstract = Record->isAbstract();
  C.Final =
      Record->isEffectivelyFinal() || Record->isUnion() || Record->isLambda();
  if (LibraryType Type = libraryType(U, Record); Type.Is == Model::Variant) {
    alternativesOfVariant(U, Type);
    return;
  }
  C.Storage = isStorage(Record);
  C.NeedsConstructor = needsConstructor(Record);
  listBases(U, C, Record);
  if (!isSealedLibraryClass(U, Record))
    for (const FieldDecl *Member : Record->fields())
      if (representationOf(U,
                           U.Context.getBaseElementType(Member->getType())) !=
          Representation::Untracked)
        fieldOf(U, Member);
  // Code may have asked for a later field first.
  llvm::sort(C.Fields, [&](FieldId A, FieldId B) {
    return std::pair(U.FieldPositions.lookup(A), A) <
           std::pair(U.FieldPositions.lookup(B), B);
  });
  if (!C.InSystemHeader || carriesUserCode(U, typeOf(Record)))
    listMethods(U, C, Record);
  if (!C.InSystemHeader && !Record->isLambda())
    listConstructors(U, C, Record);
}

ClassId classOf(Unit &U, const CXXRecordDecl *Record) {
  auto [It, IsNew] = U.Classes.try_emplace(Record->getCanonicalDecl());
  if (!IsNew)
    return It->second;
  ClassId Id = It->second = U.P.Classes.add({});
  const CXXRecordDecl *Definition = Record->getDefinition();
  Class &C = U.P[Id];
  describeEntity(U, C, Definition ? Definition : Record);
  C.Key = U.P.intern(mangle(U, typeOf(Record)));
  C.Name = U.P.intern(className(Record, /*Qualified=*/false));
  C.QualifiedName = U.P.intern(className(Record, /*Qualified=*/true));
  if (Definition && Definition->isCompleteDefinition() &&
      !Definition->isInvalidDecl())
    U.Queue.emplace_back([=, &U] { defineClass(U, Id, Definition); });
  return Id;
}

SelectorId selectorOf(Unit &U, const CXXMethodDecl *Method) {
  SmallVector<const CXXMethodDecl *, 1> Roots;
  collectRoots(Method, Roots);
  const CXXMethodDecl *Root = Roots.front();
  if (auto It = U.Selectors.find(Root); It != U.Selectors.end())
    return It->second;
  fjcheck::Selector New;
  describeEntity(U, New, Root);
  New.Key = U.P.intern(mangle(U, Root));
  New.Owner = classOf(U, Root->getParent());
  noteNeeded(U, Root);
  noteNeeded(U, Root->getParent());
  return U.Selectors[Root] = U.P.Selectors.add(New);
}

const CXXConstructorDecl *
declaredDefaultConstructor(const CXXRecordDecl *Record) {
  Record = Record->getDefinition();
  if (!Record)
    return nullptr;
  for (const CXXConstructorDecl *Constructor : Record->ctors())
    if (Constructor->isDefaultConstructor() &&
        !Constructor->isIneligibleOrNotSelected())
      return Constructor;
  // An instance without parameters can only have been chosen for no arguments.
  SmallVector<const CXXConstructorDecl *, 1> Used =
      defaultConstructorInstances(Record);
  return Used.size() == 1 && Used.front()->param_empty() ? Used.front()
                                                         : nullptr;
}

SmallVector<const CXXConstructorDecl *, 1>
defaultConstructorInstances(const CXXRecordDecl *Record) {
  SmallVector<const CXXConstructorDecl *, 1> Used;
  for (const Decl *Member : Record->decls())
    if (const auto *Template = dyn_cast<FunctionTemplateDecl>(Member))
      for (const FunctionDecl *Instance : Template->specializations())
        if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(Instance);
            Constructor && Constructor->isDefaultConstructor() &&
            Constructor->isUsed())
          Used.push_back(Constructor);
  return Used;
}

FieldId fieldOf(Unit &U, const FieldDecl *Member) {
  if (FieldId Known = U.Fields.lookup(Member))
    return Known;
  Field New = fieldHolding(U, Member->getType());
  describeEntity(U, New, Member);
  New.Owner = classOf(U, cast<CXXRecordDecl>(Member->getParent()));
  New.Public = Member->getAccess() == AS_public;
  if (New.Public)
    New.Behind = classesBehind(U, Member->getType());
  New.Mutable = Member->isMutable();
  New.Declared = signatureOf(U, Member);
  std::string Key =
      (U.P.str(U.P[New.Owner].Key) + "." +
       (Member->getIdentifier() ? Member->getName().str()
                                : std::to_string(Member->getFieldIndex())))
          .str();
  FieldId Id = synthesizeField(U, Key, New);
  U.FieldPositions[Id] = Member->getFieldIndex() + 1;
  return U.Fields[Member] = Id;
}

FieldId fieldOfBase(Unit &U, const CXXRecordDecl *Record, QualType Base) {
  Field New = fieldHolding(U, Base.getUnqualifiedType());
  New.Name = U.P.intern("base");
  New.Owner = classOf(U, Record);
  New.Link = U.P[New.Owner].Link;
  New.InSystemHeader = true;
  return synthesizeField(U,
                         U.P.str(U.P[New.Owner].Key) + "." +
                             mangle(U, Base.getUnqualifiedType()),
                         New);
}

} // namespace fjcheck::lowering
