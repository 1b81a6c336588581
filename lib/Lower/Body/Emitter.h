//===- Emitter.h - The state of the body being lowered ----------*- C++ -*-===//
//
// The handlers in this folder make up a small code generator, and share this.
// Every expression yields an LValue, and nothing is loaded, and no address
// taken, until its user asks. Whatever is not modelled becomes an opaque value,
// and what it consumed escapes.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_LOWER_BODY_EMITTER_H
#define FJCHECK_LOWER_BODY_EMITTER_H

#include "Lower/Body/CodeBuilder.h"
#include "Lower/Body/LValue.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SmallPtrSet.h"
#include <map>

namespace fjcheck::lowering {

/// The piece of source that instructions point at.
struct SourcePosition {
  const Stmt *Code = nullptr;
  clang::SourceLocation Token;
  /// Worked out when the first instruction asks.
  Location Known;
};

class Emitter final : public CodeBuilder {
public:
  Emitter(Unit &U, Function &F);
  Emitter(const Emitter &) = delete;
  Emitter &operator=(const Emitter &) = delete;

  Location here() override;
  /// What \p S is a part of, in the body or initializer that is being emitted.
  const Stmt *parentOf(const Stmt *S);
  /// Lets parentOf() answer for the parts of \p Root too.
  void findParents(const Stmt *Root);

  Unit &U;
  SourcePosition Position;
  /// The calls whose results are only read from.
  llvm::SmallPtrSet<const Expr *, 4> OnlyRead;
  /// What is emitted is a library's code, to be shown at the user's call.
  bool IsInLibraryCode = false;
  const FunctionDecl *Definition = nullptr;
  /// The expression that is evaluated last in the current full-expression.
  const Expr *LastEvaluated = nullptr;
  /// The variable that its value will initialise, if any.
  RegId Initialized;
  /// The cleanup of each argument that its callee is taken to destroy.
  llvm::DenseMap<RegId, CleanupId> Owners;
  /// The value of `this`.
  RegId Self;
  std::optional<LValue> Result;
  llvm::SmallVector<LValue, 4> Parameters;
  llvm::MapVector<const clang::ValueDecl *, LValue> Locals;
  llvm::DenseMap<const clang::OpaqueValueExpr *, LValue> OpaqueValues;
  /// The index in the innermost ArrayInitLoopExpr.
  RegId ArrayIndex;
  /// The exception that the innermost handler caught.
  RegId Handled;
  JumpTarget Break, Continue;
  llvm::DenseMap<const clang::SwitchCase *, BlockId> Cases;
  std::map<const clang::LabelDecl *, JumpTarget> Labels;
  /// Those whose handlers would be tried here, the innermost last.
  llvm::SmallVector<const clang::CXXTryStmt *, 1> Tries;
  /// The initializer that was begun last.
  const Expr *Initializer = nullptr;

  /// The marker that each `get_if` or `any::type` has looked at, and the class
  /// that it asked for.
  llvm::DenseMap<const Expr *, std::pair<RegId, ClassId>> Offers;
  /// The object that each tagged union is a member of.
  llvm::DenseMap<const Expr *, RegId> UnionOwners;
  /// What is to be done once a placement `new` has built a union's member.
  llvm::DenseMap<const Expr *, std::function<void()>> AfterConstruction;

private:
  llvm::DenseMap<const Stmt *, const Stmt *> Parents;
};

/// Makes instructions point at a piece of source while it lives.
class SourceScope {
public:
  SourceScope(Emitter &Out, const Stmt *S);
  SourceScope(Emitter &Out, clang::SourceLocation Token);
  ~SourceScope() { Out.Position = Saved; }

private:
  Emitter &Out;
  SourcePosition Saved;
};

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_EMITTER_H
