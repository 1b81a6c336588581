//===- Exceptions.cpp - throw, try and catch ------------------------------===//
//
// An exception is an object. One that is not of a class is put in a box whose
// class names its type, so that every handler is a test of the class.
//
//===----------------------------------------------------------------------===//

#include "Lower/Library/Models/Expansion.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace fjcheck::lowering {

static ClassId boxClass(Unit &U, QualType T) {
  return modelClass(U, "exception", T);
}

static LValue boxed(Emitter &Out, RegId Box, QualType T) {
  return Out.field(
      Box,
      modelField(Out.U, boxClass(Out.U, T), "value", Out.U.fieldHolding(T)), T);
}

void Emitter::emitThrow(const CXXThrowExpr *E) {
  RegId Thrown = Handled;
  if (const Expr *Operand = E->getSubExpr()) {
    QualType T = Operand->getType().getUnqualifiedType();
    ClassId Box = U.objectClass(T) ? ClassId() : boxClass(U, T);
    Thrown = compute(Opcode::Alloc, ValueType::pointer(), {},
                     Box ? Box : U.objectClass(T));
    if (Box)
      perform(Opcode::Begin, Thrown, Box);
    initialize(Box ? boxed(*this, Thrown, T) : LValue::at(Thrown, T), Operand);
    if (Box)
      perform(Opcode::Built, Thrown);
    // A handler for a base's pointer gets it by a conversion that we do not
    // follow.
    if (T->isPointerType())
      escape(load(boxed(*this, Thrown, T)));
    U.exposeDestructor(T);
    U.addDestructorToHook(Hook::Exception, T);
  }
  exit(ExitKind::Throw,
       Thrown ? Thrown : opaque(ValueType::pointer(), "rethrown exception"));
}

void Emitter::emitHandler(const CXXCatchStmt *Handler, BlockId Next) {
  if (const VarDecl *Var = Handler->getExceptionDecl()) {
    SourceScope Where(*this, Var->getLocation());
    QualType T = Var->getType().getNonReferenceType();
    ClassId Class = U.objectClass(T);
    BlockId Matches = newBlock();
    LValue Caught = LValue::unknown(T, "caught pointer");
    if (T->isPointerType() || T->isMemberPointerType()) {
      branch(opaque(ValueType::boolean(), "caught pointer"), Matches, Next);
    } else {
      RegId Object =
          compute(Opcode::DynamicCast,
                  ValueType::object(
                      Class ? Class : boxClass(U, T.getUnqualifiedType())),
                  Handled);
      BlockId Differs = T->isRecordType() && !Class ? newBlock() : Next;
      branch(Object, Matches, Differs);
      Caught = Class ? LValue::at(Object, T)
                     : boxed(*this, Object, T.getUnqualifiedType());
      // A class that derives from a modelled one holds it as a field.
      if (Differs != Next) {
        enter(Differs);
        escape(Handled);
        assign(Object, ValueType::pointer(),
               opaque(ValueType::object(boxClass(U, T.getUnqualifiedType()),
                                        /*NonNull=*/true),
                      "class derived from a library class"));
        branch(
            opaque(ValueType::boolean(), "class derived from a library class"),
            Matches, Next);
      }
    }
    enter(Matches);
    if (Var->getType()->isReferenceType()) {
      Locals[Var] = Caught;
    } else if (!Class) {
      LValue Copy = Locals[Var] = allocate(T);
      // The copy of a container has elements of its own.
      if (T->isRecordType()) {
        expose(Caught, /*Writable=*/false);
        U.exposeCallees(Var->getInit());
        createUnknown(Copy, "copy of an exception");
      } else {
        store(Copy, load(Caught), /*Initializes=*/true);
      }
      destroyLater(Copy);
    } else {
      LValue Copy = Locals[Var] = allocate(T);
      // Clang names the exception by the one opaque value of the initializer.
      bool IsNamed = !walk(Var->getInit(), [&](const Stmt *S) {
        const auto *Source = dyn_cast<OpaqueValueExpr>(S);
        if (Source)
          OpaqueValues[Source] = Caught;
        return !Source;
      });
      if (IsNamed)
        initializeFully(Copy, Var->getInit());
      else
        copy(Copy, Caught, Special::CopyConstruct);
      destroyLater(Copy);
    }
  }
  // Whatever is called from here may rethrow the exception, and so get at it.
  if (!walk(Handler->getHandlerBlock(), [](const Stmt *S) {
        return !isa<CallExpr, CXXConstructExpr, CXXDeleteExpr>(S);
      }))
    escape(Handled);
  emitStmt(Handler->getHandlerBlock());
}

void Emitter::emitTry(const CXXTryStmt *S, Action Body, bool Rethrows) {
  CleanupId Outer = pendingCleanups();
  BlockId Dispatch = newBlock(), Done = newBlock();
  pushTry(Dispatch);
  Body();
  leaveScope(Outer);
  jump(Done);
  enter(Dispatch);
  llvm::SaveAndRestore InHandler(Handled,
                                 compute(Opcode::Caught, ValueType::pointer()));
  for (unsigned I = 0; I != S->getNumHandlers(); ++I) {
    BlockId Next = newBlock();
    pushCleanup(Cleanup::Kind::Always,
                [this, Object = Handled] { runHook(Hook::Exception, Object); });
    emitHandler(S->getHandler(I), Next);
    leaveScope(Outer);
    if (Rethrows)
      exit(ExitKind::Throw, Handled);
    jump(Done);
    enter(Next);
  }
  exit(ExitKind::Throw, Handled);
  enter(Done);
}

} // namespace fjcheck::lowering
