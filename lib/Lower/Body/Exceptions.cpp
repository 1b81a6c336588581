//===- Exceptions.cpp - throw, try and catch ------------------------------===//
//
// An exception is an object. One that is not of a class is put in a box whose
// class names its type, so that every handler is a test of the class.
//
//===----------------------------------------------------------------------===//

#include "Lower/Body/Exceptions.h"
#include "Core/Definitions.h"
#include "Lower/Body/Calls.h"
#include "Lower/Body/Initializers.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Body/Statements.h"
#include "Lower/Decls/Hooks.h"
#include "Lower/Decls/Types.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Library/Exposure.h"
#include "Lower/Library/Models/Expansion.h"
#include "Lower/Library/Models/UserCode.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace fjcheck::lowering {

static ClassId boxClass(Unit &U, QualType T) {
  return modelClass(U, "exception", T);
}

static LValue boxed(Emitter &Out, RegId Box, QualType T) {
  return fieldAt(
      Out, Box,
      modelField(Out.U, boxClass(Out.U, T), "value", fieldHolding(Out.U, T)),
      T);
}

void emitThrow(Emitter &Out, const CXXThrowExpr *E) {
  RegId Thrown = Out.Handled;
  if (const Expr *Operand = E->getSubExpr()) {
    QualType T = Operand->getType().getUnqualifiedType();
    ClassId Box = objectClass(Out.U, T) ? ClassId() : boxClass(Out.U, T);
    Thrown = Out.compute(Opcode::Alloc, ValueType::pointer(), {},
                         Box ? Box : objectClass(Out.U, T));
    if (Box)
      Out.perform(Opcode::Begin, Thrown, Box);
    initialize(Out, Box ? boxed(Out, Thrown, T) : LValue::at(Thrown, T),
               Operand);
    if (Box)
      Out.perform(Opcode::Built, Thrown);
    // A handler for a base's pointer gets it by a conversion that we do not
    // follow.
    if (T->isPointerType())
      Out.escape(loadFrom(Out, boxed(Out, Thrown, T)));
    exposeDestructor(Out.U, T);
    if (!Box)
      addDestructorToHook(Out.U, Hook::Exception, T);
    else if (needsDestroying(Out.U, T))
      addToHook(Out.U, Hook::Exception, Box, [T](Emitter &Out) {
        destroyObject(Out, boxed(Out, RegId(0), T));
      });
  }
  Out.exit(ExitKind::Throw,
           Thrown ? Thrown
                  : Out.opaque(ValueType::pointer(), "rethrown exception"));
}

/// Whatever is called from here may rethrow the exception, and so get at it.
static void emitHandlerBlock(Emitter &Out, const Stmt *Code) {
  BlockId Entry = Out.newBlock(), Done = Out.newBlock(), Body = Out.newBlock();
  Out.jump(Entry);
  Out.enter(Body);
  emitStmt(Out, Code);
  Out.jump(Done);
  bool Calls = llvm::any_of(ArrayRef(Out.F.Blocks).drop_front(Body.Index),
                            [](const Block &B) {
                              return llvm::any_of(B.Instrs, [](const Instr &I) {
                                return isCall(I.Op) || I.Op == Opcode::Unseen;
                              });
                            });
  Out.enter(Entry);
  if (Calls)
    Out.escape(Out.Handled);
  Out.jump(Body);
  Out.enter(Done);
}

static void emitHandler(Emitter &Out, const CXXCatchStmt *Handler,
                        BlockId Next) {
  if (const VarDecl *Var = Handler->getExceptionDecl()) {
    SourceScope Where(Out, Var->getLocation());
    QualType T = Var->getType().getNonReferenceType();
    ClassId Class = objectClass(Out.U, T);
    BlockId Matches = Out.newBlock();
    LValue Caught = LValue::unknown(T, "caught pointer");
    if (T->isPointerType() || T->isMemberPointerType()) {
      Out.branch(Out.opaque(ValueType::boolean(), "caught pointer"), Matches,
                 Next);
    } else {
      RegId Object = Out.compute(
          Opcode::DynamicCast,
          ValueType::object(Class ? Class
                                  : boxClass(Out.U, T.getUnqualifiedType())),
          Out.Handled);
      BlockId Differs = T->isRecordType() && !Class ? Out.newBlock() : Next;
      Out.branch(Object, Matches, Differs);
      Caught = Class ? LValue::at(Object, T)
                     : boxed(Out, Object, T.getUnqualifiedType());
      // A class that derives from a modelled one holds it as a field.
      if (Differs != Next) {
        Out.enter(Differs);
        Out.escape(Out.Handled);
        Out.assign(Object, ValueType::pointer(),
                   Out.opaque(ValueType::object(
                                  boxClass(Out.U, T.getUnqualifiedType()),
                                  /*NonNull=*/true),
                              "class derived from a library class"));
        Out.branch(Out.opaque(ValueType::boolean(),
                              "class derived from a library class"),
                   Matches, Next);
      }
    }
    Out.enter(Matches);
    if (Var->getType()->isReferenceType()) {
      Out.Locals[Var] = Caught;
    } else if (!Class) {
      LValue Copy = Out.Locals[Var] = allocateStorage(Out, T);
      // The copy of a container has elements of its own.
      if (T->isRecordType()) {
        expose(Out, Caught, /*Writable=*/false);
        exposeCallees(Out.U, Var->getInit());
        createUnknown(Out, Copy, "copy of an exception");
      } else {
        storeTo(Out, Copy, loadFrom(Out, Caught), /*Initializes=*/true);
      }
      destroyLater(Out, Copy);
    } else {
      LValue Copy = Out.Locals[Var] = allocateStorage(Out, T);
      // Clang names the exception by the one opaque value of the initializer.
      bool IsNamed = !walk(Var->getInit(), [&](const Stmt *S) {
        const auto *Source = dyn_cast<OpaqueValueExpr>(S);
        if (Source)
          Out.OpaqueValues[Source] = Caught;
        return !Source;
      });
      if (IsNamed)
        initializeFully(Out, Copy, Var->getInit());
      else
        copyObject(Out, Copy, Caught, Special::CopyConstruct);
      destroyLater(Out, Copy);
    }
  }
  emitHandlerBlock(Out, Handler->getHandlerBlock());
}

void emitTry(Emitter &Out, const CXXTryStmt *S, Action Body, bool Rethrows) {
  CleanupId Outer = Out.pendingCleanups();
  BlockId Dispatch = Out.newBlock(), Done = Out.newBlock();
  Out.pushTry(Dispatch);
  if (!Rethrows)
    Out.Tries.push_back(S);
  Body();
  llvm::erase(Out.Tries, S);
  Out.leaveScope(Outer);
  Out.jump(Done);
  Out.enter(Dispatch);
  llvm::SaveAndRestore InHandler(
      Out.Handled, Out.compute(Opcode::Caught, ValueType::pointer()));
  for (unsigned I = 0; I != S->getNumHandlers(); ++I) {
    BlockId Next = Out.newBlock();
    Out.pushCleanup(Cleanup::Kind::Always, [&Out, Object = Out.Handled] {
      runHook(Out, Hook::Exception, Object);
    });
    emitHandler(Out, S->getHandler(I), Next);
    Out.leaveScope(Outer);
    if (Rethrows)
      Out.exit(ExitKind::Throw, Out.Handled);
    Out.jump(Done);
    Out.enter(Next);
  }
  Out.exit(ExitKind::Throw, Out.Handled);
  Out.enter(Done);
}

} // namespace fjcheck::lowering
