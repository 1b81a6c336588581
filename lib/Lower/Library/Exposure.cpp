//===- Exposure.cpp - What library code that is not lowered leads to ------===//
//
// A library's template may call the user's functions, and create, copy and
// write the user's objects. Its body is searched for all of these, and each
// becomes a function that is called by the library.
//
//===----------------------------------------------------------------------===//

#include "Lower/Body/Emitter.h"
#include "Lower/Library/Models/Library.h"

using namespace clang;

namespace fjcheck::lowering {

static constexpr const char *GivenByLibrary = "library call";

/// Any object or value of type \p T, or what a reference of that type names.
static LValue anyOperand(Emitter &Out, QualType T) {
  return Out.unknownResult(T.getNonReferenceType(), T->isReferenceType(),
                           GivenByLibrary);
}

static LValue anyObject(Emitter &Out, QualType T) {
  return Out.unknownResult(T, /*IsReference=*/true, GivenByLibrary);
}

/// The class of the user's that a \p T is, or is an array of.
static const CXXRecordDecl *usersClass(Unit &U, QualType T) {
  const CXXRecordDecl *Record =
      T.isNull() ? nullptr
                 : T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  return Record && Record->hasDefinition() && !U.isInLibrary(Record)
             ? Record->getDefinition()
             : nullptr;
}

void Unit::exposeAction(const llvm::Twine &Key, QualType Subject,
                        BodyWriter Write) {
  Function New;
  New.Name = P.intern(GivenByLibrary);
  New.Link = Subject->getLinkage() == clang::Linkage::External
                 ? Linkage::Inline
                 : Linkage::Internal;
  New.InLibrary = New.Implicit = New.CalledByLibrary = true;
  synthesizeFunction("fjcheck.exposed." + Key + mangle(Subject), New,
                     std::move(Write));
}

void Unit::exposeOverwriting(QualType Object) {
  if (const CXXRecordDecl *Record = usersClass(*this, Object))
    exposeAction("write.", typeOf(Record), [Record](Emitter &Out) {
      Out.expose(anyObject(Out, typeOf(Record)), /*Writable=*/true);
    });
}

void Unit::exposeAssignment(QualType Object) {
  if (const CXXRecordDecl *Record = usersClass(*this, Object))
    exposeAction("assign.", typeOf(Record), [T = typeOf(Record)](Emitter &Out) {
      LValue From = anyObject(Out, T);
      Out.copy(anyObject(Out, T), From, Special::Assign);
    });
}

/// Storage that an earlier \p T may have had.
static LValue usedStorage(Emitter &Out, QualType T) {
  if (!Out.U.objectClass(T))
    return anyObject(Out, T);
  return LValue::at(
      Out.compute(Opcode::Place, Out.U.pointerTo(T, /*NonNull=*/true),
                  Out.opaque(ValueType::pointer(), GivenByLibrary),
                  Out.U.objectClass(T)),
      T);
}

void Unit::exposeMemberCall(const CXXMethodDecl *Method, bool ZeroFirst) {
  QualType T = typeOf(Method->getParent());
  std::string Key = mangle(Method->getType()) + Method->getNameAsString();
  if (const auto *Arguments = Method->getTemplateSpecializationArgs())
    for (const TemplateArgument &A : Arguments->asArray())
      if (A.getKind() == TemplateArgument::Type)
        Key += mangle(A.getAsType());
  exposeAction(Key + (ZeroFirst ? ".zero." : "."), T, [=](Emitter &Out) {
    CallInfo Call{.Callee = Method};
    for (const ParmVarDecl *Param : Method->parameters())
      Call.Args.push_back(anyOperand(Out, Param->getType()));
    if (isa<CXXConstructorDecl>(Method)) {
      Call.This = usedStorage(Out, T);
      return Out.construct(Call, ZeroFirst);
    }
    Call.This = anyObject(Out, T);
    if (Out.U.isAggregate(Method->getReturnType()))
      Call.Result = Out.allocate(Method->getReturnType());
    Out.call(Call);
  });
}

void Unit::exposeDestructor(QualType T) {
  const CXXRecordDecl *Record =
      T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (Record && Record->hasDefinition() && !Record->hasTrivialDestructor() &&
      Record->getDestructor())
    exposeCallees(Record->getDestructor());
}

/// Whether \p Method may store into what a model keeps in classes of its own.
static bool changesModel(Unit &U, const CXXMethodDecl *Method) {
  LibraryType Type = libraryType(U, Method->getParent());
  return (Type.hasNodes() || Type.Is == Model::Function ||
          Type.Is == Model::SharedPtr) &&
         Method->isInstance() && !Method->isConst() &&
         Method->getAccess() == AS_public && !isa<CXXDestructorDecl>(Method) &&
         U.carriesUserCode(typeOf(Method->getParent()));
}

void Unit::exposeUse(const FunctionDecl *Callee, bool ZeroFirst) {
  const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
  if (Method && !Callee->isTemplated() && !Callee->isDeleted()) {
    QualType T = typeOf(Method->getParent());
    bool Creates = isa<CXXConstructorDecl>(Method) && usersClass(*this, T) &&
                   !Method->getParent()->isAbstract();
    if (Creates || changesModel(*this, Method))
      exposeMemberCall(Method, ZeroFirst);
    else if (Method->isTrivial() && Method->getOverloadedOperator() == OO_Equal)
      exposeAssignment(T);
  }
  exposeCallees(Callee);
}

/// Notes what the library's expression \p E does without naming a function.
void Unit::exposeWrites(const Expr *E) {
  if (mayBeSite(E))
    CastsRunByLibrary.insert(E);
  if (const auto *Delete = dyn_cast<CXXDeleteExpr>(E)) {
    if (!Delete->getDestroyedType().isNull())
      exposeDestructor(Delete->getDestroyedType());
    if (Delete->getOperatorDelete())
      exposeCallees(Delete->getOperatorDelete());
  } else if (const auto *New = dyn_cast<CXXNewExpr>(E)) {
    for (const FunctionDecl *Operator :
         {New->getOperatorNew(), New->getOperatorDelete()})
      if (Operator)
        exposeCallees(Operator);
  } else if (isa<InitListExpr, CXXParenListInitExpr, ImplicitValueInitExpr,
                 BuiltinBitCastExpr>(E)) {
    if (const CXXRecordDecl *Record = usersClass(*this, E->getType());
        Record && !Record->isAbstract())
      exposeAction("create.", typeOf(Record),
                   [T = typeOf(Record)](Emitter &Out) {
                     Out.createUnknown(usedStorage(Out, T), GivenByLibrary);
                   });
  } else if (const auto *Call = dyn_cast<CallExpr>(E);
             Call && Call->getDirectCallee() &&
             Call->getDirectCallee()->getMemoryFunctionKind() &&
             Call->getNumArgs() == 3 &&
             Call->getArg(0)->getType()->isVoidPointerType() &&
             !Call->getArg(0)->getType()->getPointeeType().isConstQualified()) {
    QualType To = beforeErasure(Call->getArg(0))->getType()->getPointeeType();
    QualType From = beforeErasure(Call->getArg(1))->getType()->getPointeeType();
    if (!To.isNull() && !From.isNull() &&
        Context.hasSameUnqualifiedType(To, From))
      exposeAssignment(To);
    else
      exposeOverwriting(To);
  } else if (E->isPRValue() && E->getType()->isRecordType()) {
    exposeDestructor(E->getType());
  }
}

void Unit::exposeCallees(const Stmt *Code) {
  walk(Code, [&](const Stmt *S) {
    const Decl *Named = nullptr;
    bool ZeroFirst = false;
    if (const auto *Name = dyn_cast<DeclRefExpr>(S)) {
      Named = Name->getDecl();
    } else if (const auto *Member = dyn_cast<MemberExpr>(S)) {
      Named = Member->getMemberDecl();
      if (isa<FieldDecl>(Named) && !Member->getType().isConstQualified())
        exposeOverwriting(typeOf(cast<CXXRecordDecl>(Named->getDeclContext())));
    } else if (const auto *Construct = dyn_cast<CXXConstructExpr>(S)) {
      Named = Construct->getConstructor();
      ZeroFirst = Construct->requiresZeroInitialization();
    } else if (const auto *Inherited = dyn_cast<CXXInheritedCtorInitExpr>(S)) {
      Named = Inherited->getConstructor();
    } else if (const auto *E = dyn_cast<Expr>(S)) {
      exposeWrites(E);
    }
    if (const auto *Callee = dyn_cast_or_null<FunctionDecl>(Named))
      exposeUse(Callee, ZeroFirst);
    return true;
  });
}

void Unit::exposeLibraryBody(const FunctionDecl *Callee) {
  exposeCallees(Callee->getBody());
  if (const auto *Destructor = dyn_cast<CXXDestructorDecl>(Callee)) {
    for (const FieldDecl *Member : Destructor->getParent()->fields())
      exposeDestructor(Member->getType());
    for (const CXXBaseSpecifier &Base : Destructor->getParent()->bases())
      exposeDestructor(Base.getType());
  }
  const auto *Constructor =
      dyn_cast_or_null<CXXConstructorDecl>(Callee->getDefinition());
  if (!Constructor)
    return;
  for (const CXXCtorInitializer *Init : Constructor->inits())
    exposeCallees(Init->getInit());
  for (const CXXMethodDecl *Other : Constructor->getParent()->methods())
    if (Other->isVirtual())
      exposeCallees(Other);
}

/// A trivial function of a library's class has no body to show that it copies
/// the user's objects inside.
void Unit::exposeTrivialParts(const CXXMethodDecl *Method) {
  const CXXRecordDecl *Record = Method->getParent();
  SmallVector<QualType> Parts;
  for (const CXXBaseSpecifier &Base : Record->bases())
    Parts.push_back(Base.getType());
  for (const FieldDecl *Member : Record->fields())
    Parts.push_back(Context.getBaseElementType(Member->getType()));
  for (QualType Part : Parts) {
    const CXXRecordDecl *Inner = Part->getAsCXXRecordDecl();
    if (!Inner || !carriesUserCode(Part))
      continue;
    if (usersClass(*this, Part))
      exposeAssignment(Part);
    else
      for (const CXXMethodDecl *Other : Inner->methods())
        if (Other->isTrivial() && !isa<CXXDestructorDecl>(Other))
          exposeCallees(Other);
  }
}

void Unit::exposeCallees(const FunctionDecl *Callee) {
  if (Callee->isTemplated() ||
      !Exposed.insert(Callee->getCanonicalDecl()).second)
    return;
  Queue.emplace_back([this, Callee] {
    const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
    if (Callee->isTrivial()) {
      if (Method && isInLibrary(Method->getParent()))
        exposeTrivialParts(Method);
      return;
    }
    if (isa<CXXConstructorDecl>(Callee))
      exposeDestructor(typeOf(Method->getParent()));
    if (!isInLibrary(Callee)) {
      P[functionOf(Callee)].CalledByLibrary = true;
      if (Method && Method->isVirtual())
        P[selectorOf(Method)].CalledByLibrary = true;
    } else if (treatment(Callee) != Treatment::Closed) {
      exposeLibraryBody(Callee);
    }
  });
}

} // namespace fjcheck::lowering
