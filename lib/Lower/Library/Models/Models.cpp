//===- Models.cpp - Models of the standard library ------------------------===//

#include "Lower/Library/Models/Models.h"
#include "Lower/Body/Calls.h"
#include "Lower/Body/Memory.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/Exposure.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/Algorithms.h"
#include "Lower/Library/Models/Any.h"
#include "Lower/Library/Models/Closures.h"
#include "Lower/Library/Models/ElementLayout.h"
#include "Lower/Library/Models/Expansion.h"
#include "Lower/Library/Models/Keys.h"
#include "Lower/Library/Models/Reentry.h"
#include "Lower/Library/Models/UserCode.h"
#include "Lower/Library/Models/Variants.h"

using namespace clang;

namespace fjcheck::lowering {

std::optional<TypeModel> modelType(Unit &U, const CXXRecordDecl *Record) {
  LibraryType Type = libraryType(U, Record);
  switch (Type.Is) {
  case Model::None:
  case Model::Variant:
    return std::nullopt;
  case Model::Any:
    return TypeModel{Representation::Scalar,
                     ValueType::object(anyClass(U, Record))};
  case Model::TypeInfo:
  case Model::String:
    return TypeModel{Representation::Scalar, SizeType};
  case Model::UniquePtr:
  case Model::SharedPtr:
  case Model::WeakPtr:
    return TypeModel{Representation::Scalar, pointerTo(U, Type.Element)};
  case Model::Cursor:
    return TypeModel{Representation::Scalar,
                     ElementLayout(U, Type.Element).pointerType()};
  case Model::Function:
    return TypeModel{Representation::Scalar,
                     ValueType::object(callableClass(U, Type.Element))};
  case Model::Vector:
  case Model::Deque:
  case Model::Optional:
    return TypeModel{Representation::Container,
                     ElementLayout(U, Type.Element).heldType()};
  case Model::List:
  case Model::Set:
  case Model::Map:
  case Model::NodeCursor:
    return TypeModel{Representation::Scalar, ValueType::pointer()};
  }
  llvm_unreachable("covered switch");
}

static Expanded expandTypeInfo(Expansion &E) {
  if (!E.Call.This)
    return std::nullopt;
  const LValue &This = *E.Call.This;
  if (E.is("new", 1)) {
    storeTo(E.Out, This, loadFrom(E.Out, E.Args[0]), /*Initializes=*/true);
    return E.nothing();
  }
  // Two classes may share a hash code.
  if (E.is({"hash_code"}))
    return E.result(
        E.Out.compute(Opcode::Opaque, valueTypeOf(E.U, E.resultType()),
                      loadFrom(E.Out, This), E.U.P.intern("hash code")));
  if (!E.is({"operator==", "operator!="}))
    return std::nullopt;
  if (Expanded Result = expandAnyAccess(E))
    return Result;
  RegId Left = loadFrom(E.Out, This);
  return E.compare(Left, loadFrom(E.Out, E.Args[0]));
}

static Expanded expandFor(Expansion &E, const LibraryType &Type) {
  if (Type.isSmartPointer())
    return expandSmartPointer(E, Type);
  if (Type.isSequence() || Type.hasNodes())
    return guardReentry(E, Type, [&] {
      return (Type.hasNodes() ? expandNodes : expandSequence)(E, Type);
    });
  switch (Type.Is) {
  case Model::Any:
    return expandAny(E);
  case Model::Variant:
    return E.Call.This ? expandVariant(E) : std::nullopt;
  case Model::TypeInfo:
    return expandTypeInfo(E);
  case Model::String:
    return expandString(E);
  case Model::Function:
    return expandFunction(E, Type);
  case Model::Cursor:
  case Model::NodeCursor:
    return expandCursor(E, Type);
  default:
    return std::nullopt;
  }
}

static Expanded expandSwap(Expansion &E) {
  QualType T = E.Args[0].Type;
  LibraryType Type = libraryType(E.U, T);
  for (const LValue &Arg : E.Args)
    noteChange(E.Out, Arg);
  if (Type.Is == Model::Vector || Type.Is == Model::Deque ||
      Type.Is == Model::Variant) {
    CallInfo AsMember{
        .Callee = E.Call.Callee, .This = E.Args[0], .Args = {E.Args[1]}};
    Expansion Member(E.Out, AsMember);
    return Type.isSequence() ? expandSequence(Member, Type)
                             : expandVariant(Member);
  }
  if (representationOf(E.U, T) != Representation::Scalar ||
      (Type.hasNodes() ? !hasPlainPolicies(E.U, Type)
                       : hasOwnAllocator(E.U, Type)))
    return std::nullopt;
  E.noteMoves(T);
  E.swapScalars(E.Args[0], E.Args[1]);
  return E.nothing();
}

static Expanded expandFreeFunction(Expansion &E) {
  if (E.Args.size() == 1 &&
      E.is({"move", "forward", "move_if_noexcept", "as_const"}))
    return E.Args[0];
  if (E.Args.size() == 1 && E.is({"addressof", "__addressof"}))
    return E.result(addressOf(E.Out, E.Args[0]));
  if (E.is("swap", 2) && E.isSame(E.Args[0].Type, E.Args[1].Type))
    return expandSwap(E);
  for (auto Family : {expandStableSort, expandPointerFunction, expandAnyAccess,
                      expandVariantAccess})
    if (Expanded Result = Family(E))
      return Result;
  if (E.Args.size() == 2 && StringRef(E.Name).starts_with("operator"))
    for (const LValue &Arg : E.Args)
      if (LibraryType Type = libraryType(E.U, Arg.Type))
        return expandFor(E, Type);
  return std::nullopt;
}

static Expanded expandCall(Expansion &E) {
  const auto *Method = dyn_cast<CXXMethodDecl>(E.Call.Callee);
  if (!Method || !E.Call.This)
    return Method ? std::nullopt : expandFreeFunction(E);
  if (LibraryType Type = libraryType(E.U, Method->getParent())) {
    if (!isa<CXXDestructorDecl>(Method))
      return expandFor(E, Type);
    modelDestroy(E.Out, *E.Call.This);
    return E.nothing();
  }
  return nameOf(Method->getParent()) == "enable_shared_from_this"
             ? expandPointerFunction(E)
             : std::nullopt;
}

/// Does what Emitter::callLibrary cannot, since it knows no model's insides.
static void giveUp(Expansion &E) {
  forgetNodes(E);
  LibraryType Type =
      E.Call.This ? libraryType(E.U, E.Call.This->Type) : LibraryType();
  if (!E.isConst() &&
      (Type.isSequence() || Type.hasNodes() || Type.Is == Model::Variant)) {
    E.forgetContents(E.Call.This->Type);
    if (carriesUserCode(E.U, E.Call.This->Type))
      E.mayAlwaysThrow();
  }
  if (!E.Call.Callee->getReturnType()->isReferenceType())
    E.forgetContents(E.resultType());
}

std::optional<LValue> modelCall(Emitter &Out, const CallInfo &Call) {
  if (!isStandard(Call.Callee))
    return std::nullopt;

  Expansion E(Out, Call);
  Expanded Result = expandCall(E);
  if (!Result && treatmentOf(Out.U, Call.Callee) != Treatment::Body)
    giveUp(E);
  return Result;
}

bool modelDestroy(Emitter &Out, const LValue &Object) {
  Unit &U = Out.U;
  LibraryType Type = libraryType(U, Object.Type);
  if (Type.hasNodes() ? !hasPlainPolicies(U, Type) : hasOwnAllocator(U, Type)) {
    exposeDestructor(U, Object.Type);
    expose(Out, Object, /*Writable=*/false);
    Out.callUnseen("standard library");
  } else if (Type.isSmartPointer()) {
    destroySmartPointer(Out, loadFrom(Out, Object), Type);
  } else if (Type.Is == Model::Function) {
    runHook(Out, Hook::Closure, loadFrom(Out, Object));
  } else if (Type.Is == Model::Any) {
    destroyAny(Out, Object);
  } else if (Type.Is == Model::Variant) {
    destroyVariant(Out, Object);
  } else if (Type.isSequence()) {
    destroySequence(Out, Object, Type);
  } else if (Type.hasNodes()) {
    destroyNodes(Out, Object, Type);
  }
  return bool(Type);
}

} // namespace fjcheck::lowering
