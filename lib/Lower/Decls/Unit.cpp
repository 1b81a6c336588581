//===- Unit.cpp - Names, types and the queue of work ----------------------===//

#include "Lower/Library/Models/ElementLayout.h"
#include "Lower/Library/Models/Models.h"
#include "Support/CrashNote.h"
#include "clang/AST/Attr.h"
#include "clang/AST/Mangle.h"
#include "clang/Basic/SourceManager.h"

using namespace clang;

namespace fjcheck::lowering {

Unit::Unit(ASTContext &Context, Program &P, bool IsLazy)
    : Context(Context), P(P),
      Locations(P, Context.getSourceManager(), Context.getLangOpts()),
      Mangler(ItaniumMangleContext::create(Context, Context.getDiagnostics())),
      IsLazy(IsLazy) {}

Unit::~Unit() = default;

void Unit::require(const Decl *D) {
  if (const auto *Function = dyn_cast<FunctionDecl>(D)) {
    functionOf(Function);
    if (Function->hasAttr<ConstructorAttr>())
      runBeforeMain(Function);
    // Another unit's derived class may call the variant for bases.
    if (isa<CXXConstructorDecl, CXXDestructorDecl>(Function) &&
        !Function->isInlined() &&
        cast<CXXMethodDecl>(Function)->getParent()->getNumVBases())
      P[functionOf(Function, Part::Base)].Implicit = true;
  } else if (const auto *Record = dyn_cast<CXXRecordDecl>(D)) {
    if (!IsLazy && (Record->getNumBases() || Record->isPolymorphic()))
      classOf(Record);
    else
      for (const CXXBaseSpecifier &Base : Record->bases())
        whenNeeded(Base.getType()->getAsCXXRecordDecl(), [=, this] {
          classOf(Record);
          need(Record);
        });
  } else if (const auto *Var = cast<VarDecl>(D);
             Var->isExternallyVisible() || !Var->getType().isConstQualified() ||
             !Var->getType()->isArithmeticType() ||
             !isStaticallyInitialized(Var)) {
    globalOf(Var);
  }
}

void Unit::whenNeeded(const Decl *D, std::function<void()> Work) {
  if (!IsLazy || Needed.contains(D->getCanonicalDecl()))
    Work();
  else
    Waiting[D->getCanonicalDecl()].push_back(std::move(Work));
}

void Unit::need(const Decl *D) {
  if (IsLazy && Needed.insert(D->getCanonicalDecl()).second)
    llvm::append_range(Queue,
                       std::exchange(Waiting[D->getCanonicalDecl()], {}));
}

void Unit::runBeforeMain(const FunctionDecl *Callee) {
  Function New;
  static_cast<Entity &>(New) = P[functionOf(Callee)];
  New.What = Function::Kind::StaticInit;
  New.CalledByLibrary = true;
  synthesizeFunction(P.str(New.Key) + ".startup", New, [](Emitter &) {});
}

void Unit::finish() {
  for (; !Queue.empty(); Queue.pop_front())
    Queue.front()();
  // A template that is instantiated as a base is a mixin, unless it is created.
  for (const Class &C : P.Classes)
    for (const Class::Base &B : C.Bases)
      if (Instances.contains(B.Class)) {
        P[B.Class].Constructible = false;
        P[B.Class].Constructors.clear();
      }
  for (auto [Id, Target] : Aliases)
    defineAlias(Id, Target);
}

std::optional<TypeModel> Unit::modelOf(const CXXRecordDecl *Record) {
  Record = Record->getCanonicalDecl();
  if (auto It = Models.find(Record); It != Models.end())
    return It->second;
  std::optional<TypeModel> Model = modelType(*this, Record);
  return Models[Record] = Model;
}

/// These questions are asked of nearly every expression.
template <typename Map, typename Fn>
static auto remembered(Map &Answers, QualType T, Fn Find) {
  const Type *Canonical = T.getCanonicalType().getTypePtr();
  if (auto It = Answers.find(Canonical); It != Answers.end())
    return It->second;
  auto Answer = Find();
  return Answers[Canonical] = Answer;
}

Representation Unit::representation(QualType T) {
  return remembered(Representations, T, [&] { return findRepresentation(T); });
}

ValueType Unit::valueType(QualType T) {
  return remembered(ValueTypes, T, [&] { return findValueType(T); });
}

Representation Unit::findRepresentation(QualType T) {
  const Type *Canonical = T.getCanonicalType().getTypePtr();
  if (Canonical->isPointerType() || Canonical->isReferenceType() ||
      Canonical->isMemberPointerType() || Canonical->isNullPtrType())
    return Representation::Scalar;
  if (Canonical->isIntegralOrEnumerationType())
    return Context.getIntWidth(T) <= 64 ? Representation::Scalar
                                        : Representation::Untracked;
  if (Canonical->isArrayType())
    return Representation::Array;
  const CXXRecordDecl *Record = Canonical->getAsCXXRecordDecl();
  if (!Record)
    return Representation::Untracked;
  std::optional<TypeModel> Model = modelOf(Record);
  return Model ? Model->As : Representation::Object;
}

ValueType Unit::findValueType(QualType T) {
  Representation As = representation(T);
  if (As != Representation::Scalar)
    return As == Representation::Untracked ? ValueType()
                                           : pointerTo(T, /*NonNull=*/true);
  if (T->isIntegralOrEnumerationType())
    return ValueType::integer(Context.getIntWidth(T),
                              T->isSignedIntegerOrEnumerationType());
  if (T->isPointerType() || T->isReferenceType())
    return pointerTo(T->getPointeeType(), T->isReferenceType());
  const CXXRecordDecl *Record = T->getAsCXXRecordDecl();
  return Record ? modelOf(Record)->Type : ValueType::pointer();
}

ValueType Unit::pointerTo(QualType Pointee, bool NonNull) {
  ClassId Class = objectClass(Pointee);
  return {.Kind = Class ? Sort::Object : Sort::Pointer,
          .NonNull = NonNull,
          .Class = Class,
          .To = Pointee->isVoidType() ? fjcheck::Pointee::Void
                : holdsBytes(Pointee) ? fjcheck::Pointee::Bytes
                                      : fjcheck::Pointee::Other};
}

ClassId Unit::objectClass(QualType T) {
  const CXXRecordDecl *Record =
      T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  return Record && !modelOf(Record) ? classOf(Record) : ClassId();
}

std::vector<ClassId> Unit::classesBehind(QualType T) {
  std::vector<ClassId> Found;
  if (IsLazy)
    return Found;
  for (SmallVector<QualType> Work{T}; !Work.empty();) {
    QualType Next = Context.getBaseElementType(Work.pop_back_val());
    LibraryType Type = libraryType(*this, Next->getAsCXXRecordDecl());
    if (Next->isPointerType() || Next->isReferenceType()) {
      Work.push_back(Next->getPointeeType());
    } else if (Type.hasNodes() || Type.Is == Model::NodeCursor) {
      if (QualType Item = memberType(Next, "value_type"); !Item.isNull()) {
        Found.push_back(modelClass(*this, "node", Item));
        Work.push_back(Item);
      }
    } else if (Type && !Type.Element.isNull()) {
      if (ElementLayout Layout(*this, Type.Element); Layout.isBoxed())
        Found.push_back(Layout.objectClass());
      Work.push_back(Type.Element);
    } else if (ClassId Class = objectClass(Next)) {
      Found.push_back(Class);
    }
  }
  llvm::erase(Found, valueType(T).Class);
  return Found;
}

std::optional<int64_t> Unit::flatSize(QualType T) const {
  if (const ConstantArrayType *Array = Context.getAsConstantArrayType(T))
    return static_cast<int64_t>(Context.getConstantArrayElementCount(Array));
  return T->isArrayType() ? std::nullopt : std::optional<int64_t>(1);
}

bool Unit::hasCells(QualType T) {
  T = Context.getBaseElementType(T);
  if (Representation As = representation(T); As != Representation::Object)
    return As != Representation::Untracked;
  const CXXRecordDecl *Record = T->getAsCXXRecordDecl()->getDefinition();
  if (!Record)
    return true;
  if (auto It = HasCells.find(Record); It != HasCells.end())
    return It->second;
  bool Found = !isSealedLibraryClass(Record) &&
               (llvm::any_of(Record->fields(),
                             [&](const FieldDecl *F) {
                               return hasCells(F->getType());
                             }) ||
                llvm::any_of(Record->bases(), [&](const CXXBaseSpecifier &B) {
                  return hasCells(B.getType());
                }));
  return HasCells[Record] = Found;
}

std::string Unit::mangle(QualType T) {
  std::string Name;
  llvm::raw_string_ostream OS(Name);
  Mangler->mangleCXXRTTIName(T.getCanonicalType(), OS);
  return Name;
}

std::string Unit::mangle(const NamedDecl *D, Part Of) {
  // A cast helper is known by its key to be a template.
  if (const auto *Function = dyn_cast<FunctionDecl>(D);
      IsLazy && Function && !Function->getPrimaryTemplate())
    return {};
  if (!Mangler->shouldMangleDeclName(D))
    return D->getNameAsString();
  GlobalDecl Global;
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(D))
    Global =
        GlobalDecl(Constructor, Of == Part::Base ? Ctor_Base : Ctor_Complete);
  else if (const auto *Destructor = dyn_cast<CXXDestructorDecl>(D))
    Global =
        GlobalDecl(Destructor, Of == Part::Base ? Dtor_Base : Dtor_Complete);
  else
    Global = GlobalDecl(D);
  std::string Name;
  llvm::raw_string_ostream OS(Name);
  Mangler->mangleName(Global, OS);
  // An assembler label comes with a marker.
  return StringRef(Name).ltrim('\01').str();
}

void Unit::describe(Entity &E, const NamedDecl *D) {
  E.Name = D->getIdentifier() ? P.intern(D->getName())
                              : P.intern(D->getNameAsString());
  E.InLibrary = isInLibrary(D);
  if (!E.InLibrary || isa<CXXRecordDecl>(D))
    E.Loc = Locations.locate(D->getLocation());
  const auto *Function = dyn_cast<FunctionDecl>(D);
  const auto *Var = dyn_cast<VarDecl>(D);
  if (Var && Var->isStaticLocal())
    Function = dyn_cast_or_null<FunctionDecl>(Var->getParentFunctionOrMethod());
  bool IsVisible = isa<FieldDecl>(D)
                       ? cast<FieldDecl>(D)->getParent()->isExternallyVisible()
                       : (Function ? Function : D)->isExternallyVisible();
  bool IsShared =
      Function
          ? Function->isInlined() || Function->isTemplateInstantiation()
          : !Var || Var->isInline() ||
                isTemplateInstantiation(Var->getTemplateSpecializationKind());
  if (!IsVisible || (Var && Function && !IsShared))
    E.Link = Linkage::Internal;
  else if (D->getMostRecentDecl()->hasAttr<WeakAttr>())
    E.Link = Linkage::Weak;
  else
    E.Link = IsShared ? Linkage::Inline : Linkage::Strong;
}

Signature Unit::signatureOf(const Decl *D) {
  for (const Decl *Each : D->redecls())
    for (const auto *Note : Each->specific_attrs<SwiftAttrAttr>())
      if (StringRef Text = Note->getAttribute(); Text.consume_front("fjcheck:"))
        return {P.intern(Text),
                Locations.firstStringAfter(Note->getLocation())};
  return {};
}

ClassId Unit::synthesizeClass(const llvm::Twine &Key, Class Prototype) {
  Prototype.Key = P.intern(Key.str());
  ClassId &Id = ClassesByKey[Prototype.Key];
  if (!Id)
    Id = P.Classes.add(std::move(Prototype));
  return Id;
}

FieldId Unit::synthesizeField(const llvm::Twine &Key, Field Prototype) {
  Prototype.Key = P.intern(Key.str());
  FieldId &Id = FieldsByKey[Prototype.Key];
  if (Id)
    return Id;
  Id = P.Fields.add(Prototype);
  if (Prototype.Owner)
    P[Prototype.Owner].Fields.push_back(Id);
  return Id;
}

FunctionId Unit::synthesizeFunction(const llvm::Twine &Key, Function Prototype,
                                    BodyWriter Write) {
  Prototype.Key = P.intern(Key.str());
  FunctionId &Id = FunctionsByKey[Prototype.Key];
  if (Id)
    return Id;
  Id = P.Functions.add(std::move(Prototype));
  Queue.emplace_back(
      [this, Id = Id, Write = std::move(Write)] { writeBody(Id, Write); });
  return Id;
}

void Unit::writeBody(FunctionId Id, const BodyWriter &Write) {
  CrashNote Note([&] { return P.qualifiedName(Id); });
  Emitter Out(*this, P[Id]);
  Write(Out);
  Out.returnOut(Out.F.ResultInPlace ? RegId(Out.F.hasThis()) : RegId());
  Out.finish();
}

Field Unit::fieldHolding(QualType T) {
  Field F;
  Representation As = representation(T);
  F.Const = As == Representation::Scalar &&
            (T.isConstQualified() || T->isReferenceType());
  if (As == Representation::Container) {
    F.Holds = Field::Shape::Array;
    F.Type = modelOf(T->getAsCXXRecordDecl())->Type;
    return F;
  }
  if (As > Representation::Scalar)
    F.Holds = As == Representation::Array ? Field::Shape::Array
                                          : Field::Shape::Object;
  F.Type = valueType(Context.getBaseElementType(T));
  return F;
}

} // namespace fjcheck::lowering
