//===- Classes.cpp - Classes, their members, and globals ------------------===//

#include "Lower/Body/Emitter.h"
#include "Lower/Library/Models/Library.h"
#include "Lower/Library/Models/UserCode.h"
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

ClassId Unit::classOf(const CXXRecordDecl *Record) {
  auto [It, IsNew] = Classes.try_emplace(Record->getCanonicalDecl());
  if (!IsNew)
    return It->second;
  ClassId Id = It->second = P.Classes.add({});
  const CXXRecordDecl *Definition = Record->getDefinition();
  Class &C = P[Id];
  describe(C, Definition ? Definition : Record);
  C.Key = P.intern(mangle(typeOf(Record)));
  C.Name = P.intern(className(Record, /*Qualified=*/false));
  C.QualifiedName = P.intern(className(Record, /*Qualified=*/true));
  if (Definition && Definition->isCompleteDefinition() &&
      !Definition->isInvalidDecl())
    Queue.emplace_back([=, this] { defineClass(Id, Definition); });
  return Id;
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

void Unit::defineClass(ClassId Id, const CXXRecordDecl *Record) {
  Class &C = P[Id];
  C.Defined = true;
  C.Abstract = Record->isAbstract();
  C.Final =
      Record->isEffectivelyFinal() || Record->isUnion() || Record->isLambda();
  C.Storage = isStorage(Record);
  listBases(C, Record);
  if (!isSealedLibraryClass(Record))
    for (const FieldDecl *Member : Record->fields())
      if (representation(Context.getBaseElementType(Member->getType())) !=
          Representation::Untracked)
        fieldOf(Member);
  // Code may have asked for a later field first.
  llvm::sort(C.Fields, [&](FieldId A, FieldId B) {
    return std::pair(FieldPositions.lookup(A), A) <
           std::pair(FieldPositions.lookup(B), B);
  });
  if (!C.InLibrary || carriesUserCode(typeOf(Record)))
    listMethods(C, Record);
  if (!C.InLibrary && !Record->isLambda())
    listConstructors(C, Record);
}

void Unit::listBases(Class &C, const CXXRecordDecl *Record) {
  for (const CXXBaseSpecifier &Base : Record->bases()) {
    const CXXRecordDecl *Decl = Base.getType()->getAsCXXRecordDecl();
    if (!objectClass(Base.getType()))
      continue;
    const ASTRecordLayout &Layout = Context.getASTRecordLayout(Record);
    C.Bases.push_back({classOf(Decl), Base.isVirtual(),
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

SelectorId Unit::selectorOf(const CXXMethodDecl *Method) {
  SmallVector<const CXXMethodDecl *, 1> Roots;
  collectRoots(Method, Roots);
  const CXXMethodDecl *Root = Roots.front();
  if (auto It = Selectors.find(Root); It != Selectors.end())
    return It->second;
  fjcheck::Selector New;
  describe(New, Root);
  New.Key = P.intern(mangle(Root));
  New.Owner = classOf(Root->getParent());
  need(Root);
  need(Root->getParent());
  return Selectors[Root] = P.Selectors.add(New);
}

void Unit::listMethods(Class &C, const CXXRecordDecl *Record) {
  for (const CXXMethodDecl *Method : Record->methods()) {
    if (!Method->isVirtual() || Method->isDeleted())
      continue;
    SmallVector<const CXXMethodDecl *, 1> Roots;
    collectRoots(Method, Roots);
    for (const CXXMethodDecl *Root : Roots)
      whenNeeded(Root, [=, this, &C] {
        FunctionId Target = functionOf(Method);
        C.Methods.push_back({selectorOf(Root), Target});
        if (!isInLibrary(Root) || isInLibrary(Method))
          return;
        P[Target].CalledByLibrary = true;
        // A stream calls its buffer and the facets of its locale.
        if (isStandard(Root) && !isa<CXXDestructorDecl>(Method) &&
            nameOf(Root->getParent()) != "exception")
          addUnseenCodeToHook(Hook::Stream);
      });
  }
}

const CXXConstructorDecl *
declaredDefaultConstructor(const CXXRecordDecl *Record) {
  if (Record->hasDefinition())
    for (const CXXConstructorDecl *Constructor :
         Record->getDefinition()->ctors())
      if (Constructor->isDefaultConstructor() &&
          !Constructor->isIneligibleOrNotSelected())
        return Constructor;
  return nullptr;
}

/// Whether the compiler would write a default constructor, were one needed.
static bool canBeDefaulted(const CXXRecordDecl *Record) {
  auto HasDefault = [](QualType T) {
    const CXXRecordDecl *Part =
        T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
    const CXXConstructorDecl *Declared =
        Part ? declaredDefaultConstructor(Part) : nullptr;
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

void Unit::listConstructors(Class &C, const CXXRecordDecl *Record) {
  if (C.Abstract)
    return;
  // An instance of a template that nothing constructs is only a name.
  bool IsInstance =
      isTemplateInstantiation(Record->getTemplateSpecializationKind());
  if (IsInstance)
    Instances.insert(classOf(Record));
  bool InHierarchy = Record->getNumBases() || Record->isPolymorphic();
  C.Constructible = Record->isAggregate();
  for (const CXXConstructorDecl *Constructor : Record->ctors()) {
    if (Constructor->getAccess() != AS_public || Constructor->isDeleted() ||
        Constructor->isCopyOrMoveConstructor() ||
        (IsInstance && !Constructor->isDefined() && !Constructor->isTrivial()))
      continue;
    C.Constructible = true;
    if (!Constructor->isTrivial() && (InHierarchy || Constructor->isUsed()))
      whenNeeded(Record, [=, this, &C] {
        C.Constructors.push_back(functionOf(Constructor));
      });
  }
  if (!IsInstance && canBeDefaulted(Record)) {
    C.Constructible = true;
    if (!Record->hasTrivialDefaultConstructor() && InHierarchy)
      whenNeeded(Record, [=, this, &C] {
        C.Constructors.push_back(specialOf(Record, Special::DefaultConstruct));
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

FieldId Unit::fieldOf(const FieldDecl *Member) {
  if (FieldId Known = Fields.lookup(Member))
    return Known;
  Field New = fieldHolding(Member->getType());
  describe(New, Member);
  New.Owner = classOf(cast<CXXRecordDecl>(Member->getParent()));
  New.Public = Member->getAccess() == AS_public;
  if (New.Public)
    New.Behind = classesBehind(Member->getType());
  New.Mutable = Member->isMutable();
  New.Declared = signatureOf(Member);
  std::string Key =
      (P.str(P[New.Owner].Key) + "." +
       (Member->getIdentifier() ? Member->getName().str()
                                : std::to_string(Member->getFieldIndex())))
          .str();
  FieldId Id = synthesizeField(Key, New);
  FieldPositions[Id] = Member->getFieldIndex() + 1;
  return Fields[Member] = Id;
}

FieldId Unit::fieldOfBase(const CXXRecordDecl *Record, QualType Base) {
  Field New = fieldHolding(Base.getUnqualifiedType());
  New.Name = P.intern("base");
  New.Owner = classOf(Record);
  New.Link = P[New.Owner].Link;
  New.InLibrary = true;
  return synthesizeField(
      P.str(P[New.Owner].Key) + "." + mangle(Base.getUnqualifiedType()), New);
}

bool isStaticallyInitialized(const VarDecl *Var) {
  return !Var->getInit() || Var->hasConstantInitialization() ||
         Var->getInit()->isConstantInitializer(
             Var->getASTContext(), Var->getType()->isReferenceType());
}

FieldId Unit::globalOf(const VarDecl *Var) {
  if (FieldId Known = Fields.lookup(Var->getCanonicalDecl()))
    return Known;
  const VarDecl *Definition = Var->getDefinition();
  if (!Definition && Var->getType().isConstQualified())
    Var->getAnyInitializer(Definition);
  const VarDecl *Best = Definition ? Definition : Var->getMostRecentDecl();
  Field New = fieldHolding(Best->getType());
  describe(New, Best);
  New.Const = (Best->getType().isConstant(Context) ||
               Best->getType()->isReferenceType()) &&
              Definition && isStaticallyInitialized(Definition);
  New.Public = true;
  std::string Key = mangle(Best);
  if (New.Link == Linkage::Internal && Best->isStaticLocal())
    Key += "." + std::to_string(P.Fields.size());
  FieldId Id = Fields[Var->getCanonicalDecl()] = synthesizeField(Key, New);
  if (Definition && (!New.InLibrary || New.Const))
    defineGlobal(Id, Definition);
  return Id;
}

FunctionId Unit::helperOf(FieldId Global, StringRef Suffix, Function::Kind What,
                          BodyWriter Write) {
  Function New;
  static_cast<Entity &>(New) = P[Global];
  New.What = What;
  New.Implicit = What == Function::Kind::Free;
  return synthesizeFunction(P.str(P[Global].Key) + Suffix, std::move(New),
                            std::move(Write));
}

void Unit::defineGlobal(FieldId Id, const VarDecl *Var) {
  P[Id].Initializer =
      helperOf(Id, ".constant", Function::Kind::GlobalInit,
               [Var](Emitter &Out) { Out.emitConstantInit(Var); });
  if (!isStaticallyInitialized(Var) && !Var->isStaticLocal()) {
    // Each thread initialises its own variables, when it first uses one.
    bool IsPerThread = Var->getTLSKind() != VarDecl::TLS_None;
    Function &Init = P[helperOf(
        Id, ".dynamic",
        IsPerThread ? Function::Kind::Free : Function::Kind::StaticInit,
        [Var](Emitter &Out) { Out.emitDynamicInit(Var); })];
    Init.CalledByLibrary = IsPerThread || Var->hasAttr<InitPriorityAttr>();
    const SourceManager &Sources = Context.getSourceManager();
    Init.Sequence =
        isTemplateInstantiation(Var->getTemplateSpecializationKind())
            ? Init.Key
            : P.intern(Sources.getBufferName(
                  Sources.getLocForStartOfFile(Sources.getMainFileID())));
  }
  if (needsDestroying(*this, Var->getType())) {
    Function &Exit =
        P[helperOf(Id, ".exit", Function::Kind::Free,
                   [Var](Emitter &Out) { Out.destroy(Out.global(Var)); })];
    Exit.CalledByLibrary = true;
    Exit.AtExit = Var->getTLSKind() == VarDecl::TLS_None;
  }
}

FieldId Unit::guardOf(const VarDecl *Var) {
  Field New = P[globalOf(Var)];
  New.Holds = Field::Shape::Scalar;
  New.Type = ValueType::boolean();
  FieldId Id = synthesizeField(P.str(New.Key) + ".guard", New);
  P[Id].Initializer = helperOf(Id, ".constant", Function::Kind::GlobalInit,
                               [Id, Bool = Context.BoolTy](Emitter &Out) {
                                 Out.zeroFill(Out.field({}, Id, Bool));
                               });
  return Id;
}

} // namespace fjcheck::lowering
