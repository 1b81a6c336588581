//===- SmartPointers.cpp - unique_ptr, shared_ptr and weak_ptr ------------===//
//
// Each is the pointer that it holds. Owners are not counted: to release a
// shared object is perhaps to destroy it.
//
//===----------------------------------------------------------------------===//

#include "Lower/Models/Expansion.h"

using namespace clang;

namespace fjcheck::lowering {

static const CXXDestructorDecl *destructorOf(QualType T) {
  const CXXRecordDecl *Record = T->getAsCXXRecordDecl();
  if (!Record || !Record->hasDefinition() || Record->hasTrivialDestructor())
    return nullptr;
  return Record->getDestructor();
}

void destroySmartPointer(Emitter &Out, RegId Pointer, const LibraryType &Type) {
  const CXXDestructorDecl *Destructor = destructorOf(Type.Element);
  if (Type.Is == Model::UniquePtr && Destructor)
    Out.ifThen(Pointer,
               [&] { Out.destroyDynamic(LValue::at(Pointer, Type.Element)); });
  if (Type.Is != Model::SharedPtr)
    return;
  Out.runHook(Hook::Deleter, Pointer);
  if (Destructor && Destructor->isVirtual() && Out.U.objectClass(Type.Element))
    return Out.perhaps(Opcode::Send, Pointer, Out.U.selectorOf(Destructor));
  Out.U.addDestructorToHook(Hook::Release, Type.Element);
  if (Type.Element->isVoidType() || Out.U.carriesUserCode(Type.Element))
    Out.runHook(Hook::Release, Pointer);
}

/// The pointer that the arguments of a constructor, `=` or `reset` give.
static std::optional<RegId> take(Expansion &E, const LibraryType &Type) {
  ValueType Held = E.U.pointerTo(Type.Element);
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
  if (E.Args.size() > 1) {
    E.U.exposeCallees(E.Call.Callee);
    E.U.addUnseenCodeToHook(Hook::Deleter);
  }
  for (const LValue &Deleter : llvm::drop_begin(E.Args, 1 + IsAlias))
    E.Out.expose(Deleter, /*Writable=*/false);
  if (From.Type->isNullPtrType())
    return E.Out.zero(Held);
  QualType Pointee = Source ? Source.Element : From.Type->getPointeeType();
  RegId Pointer = E.Out.load(From);
  if (Type.Is == Model::SharedPtr && Source.Is != Model::SharedPtr && !IsAlias)
    E.U.addDestructorToHook(Hook::Release, Pointee);
  if ((Source || IsAlias) && E.isMovable(0))
    E.empty(E.Args[0]);
  return E.convertPointer(Pointer, Pointee, Type.Element);
}

static Expanded expandComparison(Expansion &E) {
  auto Operand = [&](const LValue &Arg) {
    return Arg.Type->isNullPtrType() ? E.Out.zero(ValueType::pointer())
                                     : E.Out.load(Arg);
  };
  if (!E.resultType()->isBooleanType())
    return std::nullopt;
  RegId Left = Operand(E.Args[0]);
  return E.compare(Left, Operand(E.Args[1]));
}

Expanded expandSmartPointer(Expansion &E, const LibraryType &Type) {
  if (!E.Call.This)
    return expandComparison(E);
  Emitter &Out = E.Out;
  const LValue &This = *E.Call.This;
  ValueType Held = E.U.pointerTo(Type.Element);
  if (E.is({"new", "operator=", "reset"})) {
    std::optional<RegId> New = take(E, Type);
    if (!New)
      return std::nullopt;
    RegId Old = E.Name == "new" ? RegId() : Out.load(This);
    Out.store(This, *New, /*Initializes=*/!Old);
    if (Old)
      destroySmartPointer(Out, Old, Type);
    return E.Name == "reset" ? E.nothing() : E.self();
  }
  if (E.is({"get", "operator->"}))
    return E.result(Out.load(This));
  if (E.is("operator*", 0))
    return LValue::at(Out.load(This), E.resultType());
  if (E.is("bool", 0))
    return E.result(E.test(BinaryOp::Ne, Out.load(This), Out.zero(Held)));
  if (E.is("release", 0)) {
    RegId Pointer = Out.load(This);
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
        Out.opaque(ValueType::boolean(), "count of owners", Seldom),
        [&] { Out.assign(Locked, Held, Out.zero(Held)); },
        [&] { Out.assign(Locked, Held, Out.load(This)); });
    return E.result(Locked);
  }
  if (E.is({"use_count", "unique", "expired", "owner_before"}))
    return E.unknownResult("count of owners");
  return std::nullopt;
}

static LValue expandPointerCast(Expansion &E, QualType From, QualType To) {
  Emitter &Out = E.Out;
  RegId Pointer = Out.load(E.Args[0]);
  const CXXRecordDecl *Source = From->getAsCXXRecordDecl();
  const CXXRecordDecl *Target = To->getAsCXXRecordDecl();
  bool IsUpward =
      !Target || E.U.Context.hasSameUnqualifiedType(From, To) ||
      (Source && Source->hasDefinition() && Source->isDerivedFrom(Target));
  RegId Result = IsUpward ? E.convertPointer(Pointer, From, To)
                          : Out.downcast(Pointer, From, To, E.Call.Source,
                                         E.Name == "dynamic_pointer_cast"
                                             ? Opcode::DynamicCast
                                             : Opcode::Cast);
  if (E.isMovable(0))
    Out.ifThen(Result, [&] { E.empty(E.Args[0]); });
  return E.result(Result);
}

Expanded expandPointerFunction(Expansion &E) {
  LibraryType Result = libraryType(E.U, E.resultType());
  if (!Result.isSmartPointer())
    return std::nullopt;
  if (E.is({"make_unique", "make_shared", "allocate_shared"})) {
    LValue Made =
        E.Out.allocate(Result.Element.getUnqualifiedType(), /*OnHeap=*/true);
    E.buildFromArguments(Made, E.Name == "allocate_shared");
    if (Result.Is == Model::SharedPtr)
      E.U.addDestructorToHook(Hook::Release, Result.Element);
    return E.result(E.Out.address(Made));
  }
  if (E.is({"shared_from_this", "weak_from_this"}) && E.Call.This)
    return E.result(E.Out.compute(Opcode::Cast, E.U.pointerTo(Result.Element),
                                  E.Out.address(*E.Call.This)));
  if (E.is({"static_pointer_cast", "dynamic_pointer_cast",
            "const_pointer_cast"}))
    if (LibraryType Source = libraryType(E.U, E.Args[0].Type);
        Source && E.Call.Source)
      return expandPointerCast(E, Source.Element, Result.Element);
  return std::nullopt;
}

} // namespace fjcheck::lowering
