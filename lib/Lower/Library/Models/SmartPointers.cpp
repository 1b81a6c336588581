//===- SmartPointers.cpp - unique_ptr, shared_ptr and weak_ptr ------------===//
//
// Each is the pointer that it holds. Owners are not counted: to release a
// shared object is perhaps to destroy it.
//
//===----------------------------------------------------------------------===//

#include "Lower/Body/Calls.h"
#include "Lower/Body/Casts.h"
#include "Lower/Body/Comparisons.h"
#include "Lower/Body/Initializers.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Decls/Classes.h"
#include "Lower/Decls/Hooks.h"
#include "Lower/Decls/Types.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Library/Exposure.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/Expansion.h"
#include "Lower/Library/Models/UserCode.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/AST/RecordLayout.h"

using namespace clang;

namespace fjcheck::lowering {

static const CXXDestructorDecl *destructorOf(QualType T) {
  const CXXRecordDecl *Record = T->getAsCXXRecordDecl();
  if (!Record || !Record->hasDefinition() || Record->hasTrivialDestructor())
    return nullptr;
  return Record->getDestructor();
}

/// The first \p Node in the body of \p Definition, if there is one.
template <typename Node>
static const Node *findIn(const FunctionDecl *Definition) {
  const Node *Found = nullptr;
  if (Definition && Definition->getBody())
    walk(Definition->getBody(),
         [&](const Stmt *S) { return !(Found = dyn_cast<Node>(S)); });
  return Found;
}

/// Does as the library's own `delete`, which names the class's operator.
static void deleteOwned(Emitter &Out, RegId Pointer, const LibraryType &Type) {
  QualType Deleter = Type.Instance->getTemplateArgs()[1].getAsType();
  for (const CXXMethodDecl *Method : Deleter->getAsCXXRecordDecl()->methods())
    if (const FunctionDecl *Definition = Method->getDefinition();
        const auto *Delete = findIn<CXXDeleteExpr>(Definition))
      return initializeWith(
          Out, LValue::value({}, Delete->getType()), Delete,
          Definition->parameters(),
          LValue::value(Pointer, Definition->getParamDecl(0)->getType()));
  if (destructorOf(Type.Element))
    Out.ifThen(Pointer,
               [&] { destroyDynamic(Out, LValue::at(Pointer, Type.Element)); });
}

static bool hasOwnDelete(const CXXRecordDecl *Record) {
  if (!Record || !Record->hasDefinition())
    return false;
  DeclarationName Name =
      Record->getASTContext().DeclarationNames.getCXXOperatorName(OO_Delete);
  return !Record->getDefinition()->lookup(Name).empty() ||
         llvm::any_of(Record->bases(), [](const CXXBaseSpecifier &B) {
           return hasOwnDelete(B.getType()->getAsCXXRecordDecl());
         });
}

void releaseUnseen(Expansion &E) {
  exposeCallees(E.U, E.Call.Callee);
  addUnseenCodeToHook(E.U, Hook::Deleter);
}

static void shareUnseen(Expansion &E, RegId Pointer, QualType Pointee) {
  E.Out.escape(Pointer);
  exposeDestructor(E.U, Pointee);
  releaseUnseen(E);
}

void share(Expansion &E, RegId Pointer, QualType Pointee, bool IsAdopted) {
  addDestructorToHook(E.U, Hook::Release, Pointee);
  // The hooks know an object by its class, and only how to destroy it.
  if ((needsDestroying(E.U, Pointee) && !objectClass(E.U, Pointee)) ||
      (IsAdopted && hasOwnDelete(Pointee->getAsCXXRecordDecl())))
    shareUnseen(E, Pointer, Pointee);
}

static const CXXDestructorDecl *virtualDestructorOf(Unit &U, QualType T) {
  const CXXDestructorDecl *Destructor = destructorOf(T);
  return Destructor && Destructor->isVirtual() && objectClass(U, T) ? Destructor
                                                                    : nullptr;
}

void shareAs(Expansion &E, RegId Pointer, QualType From, QualType To) {
  bool ShowsClass = To->isVoidType() || virtualDestructorOf(E.U, To) ||
                    (objectClass(E.U, To) && carriesUserCode(E.U, To));
  // A class of the user's may have subclasses with more to destroy.
  if (!ShowsClass && !E.isSame(From, To) && carriesUserCode(E.U, From))
    shareUnseen(E, Pointer, From);
}

void destroySmartPointer(Emitter &Out, RegId Pointer, const LibraryType &Type) {
  if (Type.Is == Model::UniquePtr)
    return deleteOwned(Out, Pointer, Type);
  // What it owns need not be what it points to, which may be null. The deleter
  // itself lasts until the last weak pointer goes.
  runHook(Out, Hook::Deleter);
  if (Type.Is == Model::WeakPtr)
    return;
  if (const CXXDestructorDecl *Destructor =
          virtualDestructorOf(Out.U, Type.Element))
    return Out.perhaps(Opcode::Send, Pointer, selectorOf(Out.U, Destructor));
  addDestructorToHook(Out.U, Hook::Release, Type.Element);
  if (Type.Element->isVoidType() || carriesUserCode(Out.U, Type.Element))
    runHook(Out, Hook::Release, Pointer);
}

/// The pointer that the arguments of a constructor, `=` or `reset` give.
static std::optional<RegId> take(Expansion &E, const LibraryType &Type) {
  ValueType Held = pointerTo(E.U, Type.Element);
  if (E.Args.empty())
    return E.Out.zero(Held);
  // With an owner and a pointer, it is the aliasing constructor.
  bool IsAlias =
      E.Args.size() == 2 && libraryType(E.U, E.Args[0].Type).isSmartPointer();
  const LValue &From = E.Args[IsAlias];
  LibraryType Source = libraryType(E.U, From.Type);
  if (!From.Type->isNullPtrType() && !From.Type->isPointerType() &&
      !Source.isSmartPointer())
    return std::nullopt;
  Emitter &Out = E.Out;
  bool IsShared = Type.Is == Model::SharedPtr;
  bool IsNull = From.Type->isNullPtrType();
  RegId Pointer = IsNull ? Out.zero(Held) : loadFrom(Out, From);
  if (IsShared && E.Args.size() > 1) {
    releaseUnseen(E);
    for (const LValue &Arg : E.Args)
      expose(Out, Arg, /*Writable=*/false);
    if (IsAlias)
      exposeDestructor(E.U, libraryType(E.U, E.Args[0].Type).Element);
    // The library moves a deleter about, and calls it if it cannot allocate.
    if (!IsAlias)
      E.runUnseen();
  }
  if (IsNull)
    return Pointer;
  QualType Pointee = Source ? Source.Element : From.Type->getPointeeType();
  if (IsShared && Source.Is == Model::WeakPtr) {
    E.throwUnless(E.choice("count of owners"));
  } else if (IsShared && Source.Is != Model::SharedPtr && !IsAlias) {
    share(E, Pointer, Pointee, /*IsAdopted=*/true);
    onThrow(
        Out, [&Out, Pointer, Type] { destroySmartPointer(Out, Pointer, Type); },
        [&] { mayAllocate(Out); });
  }
  if (Type.Is != Model::UniquePtr)
    shareAs(E, Pointer, Pointee, Type.Element);
  if ((Source || IsAlias) && E.isMovable(0))
    E.empty(E.Args[0]);
  return E.convertPointer(Pointer, Pointee, Type.Element);
}

static Expanded expandComparison(Expansion &E) {
  auto Operand = [&](const LValue &Arg) {
    return Arg.Type->isNullPtrType() ? E.Out.zero(ValueType::pointer())
                                     : loadFrom(E.Out, Arg);
  };
  if (!E.resultType()->isBooleanType() ||
      !llvm::all_of(E.Args, [&](const LValue &Arg) {
        return Arg.Type->isNullPtrType() ||
               libraryType(E.U, Arg.Type).isSmartPointer();
      }))
    return std::nullopt;
  RegId Left = Operand(E.Args[0]);
  Expanded Result = E.compare(Left, Operand(E.Args[1]));
  // One that shares another's owner may point to an element.
  if (LibraryType Type = libraryType(E.U, E.Args[0].Type);
      Result && Type.Is == Model::SharedPtr && !E.Args[1].Type->isNullPtrType())
    markComparison(E.Out, Result->Base,
                   E.U.Context.getPointerType(Type.Element));
  return Result;
}

Expanded expandSmartPointer(Expansion &E, const LibraryType &Type) {
  if (!E.Call.This)
    return expandComparison(E);
  Emitter &Out = E.Out;
  const LValue &This = *E.Call.This;
  ValueType Held = pointerTo(E.U, Type.Element);
  if (E.is({"new", "operator=", "reset"})) {
    std::optional<RegId> New = take(E, Type);
    if (!New) {
      if (Type.Is == Model::SharedPtr)
        releaseUnseen(E);
      if (E.Name != "new")
        destroyInAnyOrder(Out, This);
      return std::nullopt;
    }
    RegId Old = E.Name == "new" ? RegId() : loadFrom(Out, This);
    storeTo(Out, This, *New, /*Initializes=*/!Old);
    if (Old)
      destroySmartPointer(Out, Old, Type);
    return E.Name == "reset" ? E.nothing() : E.self();
  }
  if (E.is({"get", "operator->"}))
    return E.result(loadFrom(Out, This));
  if (E.is("operator*", 0))
    return LValue::at(loadFrom(Out, This), E.resultType());
  if (E.is("bool", 0))
    return E.result(E.test(BinaryOp::Ne, loadFrom(Out, This), Out.zero(Held)));
  if (E.is("release", 0)) {
    RegId Pointer = loadFrom(Out, This);
    E.empty(This);
    return E.result(Pointer);
  }
  if (E.is("swap", 1)) {
    E.swapScalars(This, E.Args[0]);
    return E.nothing();
  }
  if (E.is("lock", 0)) {
    RegId Locked = Out.newRegister();
    Out.ifThen(
        E.choice("count of owners"),
        [&] { Out.assign(Locked, Held, Out.zero(Held)); },
        [&] { Out.assign(Locked, Held, loadFrom(Out, This)); });
    return E.result(Locked);
  }
  if (E.is({"use_count", "unique", "expired", "owner_before"}))
    return E.unknownResult("count of owners");
  return std::nullopt;
}

/// Whether a \p Derived starts with its \p Base.
static bool startsWith(const CXXRecordDecl *Derived,
                       const CXXRecordDecl *Base) {
  if (!Derived || !Base || !Derived->hasDefinition())
    return false;
  const ASTRecordLayout &Layout =
      Derived->getASTContext().getASTRecordLayout(Derived);
  return declaresSameEntity(Derived, Base) ||
         llvm::any_of(Derived->bases(), [&](const CXXBaseSpecifier &B) {
           const CXXRecordDecl *Direct = B.getType()->getAsCXXRecordDecl();
           return !B.isVirtual() &&
                  Layout.getBaseClassOffset(Direct).isZero() &&
                  startsWith(Direct, Base);
         });
}

static LValue expandPointerCast(Expansion &E, QualType From, QualType To) {
  Emitter &Out = E.Out;
  RegId Pointer = loadFrom(Out, E.Args[0]);
  shareAs(E, Pointer, From, To);
  const CXXRecordDecl *Source = From->getAsCXXRecordDecl();
  const CXXRecordDecl *Target = To->getAsCXXRecordDecl();
  bool IsUpward =
      !Target || E.U.Context.hasSameUnqualifiedType(From, To) ||
      (Source && Source->hasDefinition() && Source->isDerivedFrom(Target));
  bool IsDynamic = E.Name == "dynamic_pointer_cast";
  bool IsPun = IsDynamic
                   ? To->isVoidType()
                   : E.Name == "reinterpret_pointer_cast" &&
                         !E.isSame(From, To) && !From->isVoidType() &&
                         !To->isVoidType() && !startsWith(Source, Target) &&
                         !startsWith(Target, Source);
  if (IsPun) {
    Out.clobber(Pointer, objectClass(E.U, From));
    Pointer =
        Out.opaque(ValueType::pointer(), "pointer cast to an unrelated type");
    From = E.U.Context.VoidTy;
    IsUpward = !Target;
  }
  RegId Result = IsUpward
                     ? E.convertPointer(Pointer, From, To)
                     : downcast(Out, Pointer, From, To, E.Call.Source,
                                IsDynamic ? Opcode::DynamicCast : Opcode::Cast);
  if (E.isMovable(0))
    Out.ifThen(Result, [&] { E.empty(E.Args[0]); });
  return E.result(Result);
}

/// Does as the library's own `new`, which names the class's operator.
static Expanded expandMakeUnique(Expansion &E) {
  const FunctionDecl *Definition = E.Call.Callee->getDefinition();
  const auto *New = findIn<CXXNewExpr>(Definition);
  if (!New)
    return std::nullopt;
  mayAllocate(E.Out);
  LValue Made = allocateStorage(E.Out, New->getType());
  E.buildAs(Made, New, Definition->parameters(), E.Args);
  return E.result(loadFrom(E.Out, Made));
}

static Expanded expandMakeShared(Expansion &E, QualType Pointee) {
  bool HasAllocator = E.Name == "allocate_shared";
  if (HasAllocator && !isStock(E.U, E.Args[0].Type, "allocator")) {
    releaseUnseen(E);
    return std::nullopt;
  }
  mayAllocate(E.Out);
  LValue Made =
      allocateStorage(E.Out, Pointee.getUnqualifiedType(), /*OnHeap=*/true);
  E.buildFromArguments(Made, HasAllocator);
  RegId Pointer = addressOf(E.Out, Made);
  share(E, Pointer, Pointee, /*IsAdopted=*/false);
  return E.result(Pointer);
}

Expanded expandPointerFunction(Expansion &E) {
  LibraryType Result = libraryType(E.U, E.resultType());
  if (!Result.isSmartPointer())
    return std::nullopt;
  if (E.is({"make_unique"}))
    return expandMakeUnique(E);
  if (E.is({"make_shared", "allocate_shared"}))
    return expandMakeShared(E, Result.Element);
  if (E.is({"shared_from_this", "weak_from_this"}) && E.Call.This) {
    if (E.is({"shared_from_this"}))
      E.throwUnless(E.choice("count of owners"));
    return E.result(E.Out.compute(Opcode::Cast, pointerTo(E.U, Result.Element),
                                  addressOf(E.Out, *E.Call.This)));
  }
  if (E.is({"static_pointer_cast", "dynamic_pointer_cast", "const_pointer_cast",
            "reinterpret_pointer_cast"}))
    if (LibraryType Source = libraryType(E.U, E.Args[0].Type);
        Source && E.Call.Source)
      return expandPointerCast(E, Source.Element, Result.Element);
  return std::nullopt;
}

} // namespace fjcheck::lowering
