//===- Walk.h - Visiting declarations and statements ------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_DECLS_WALK_H
#define FJCHECK_LOWER_DECLS_WALK_H

#include "Lower/Decls/Unit.h"
#include "clang/AST/StmtCXX.h"

namespace fjcheck::lowering {

/// The operand of \p E if that is all there is to it, as for parentheses.
const Expr *wrappedExpr(const Expr *E);

/// \p E without the conversions that made a `void *` of another pointer.
const Expr *beforeErasure(const Expr *E);

/// Calls \p Visit on \p Root and all below it, without recursion, until it
/// returns false. Returns whether it never did.
bool walk(const Stmt *Root, llvm::function_ref<bool(const Stmt *)> Visit);

/// Calls \p Visit on each function with a body, class and global variable that
/// the user wrote in \p D, and on the instantiations of the user's templates.
void forEachUserDecl(const clang::Decl *D,
                     llvm::function_ref<void(const clang::Decl *)> Visit);

/// Whether the variable of \p Loop gives no way to write an item.
bool onlyReadsItems(const clang::CXXForRangeStmt *Loop);

/// The member that the pointer \p E is written as the address of, under any
/// casts. If \p OrArray, it may also be an array that decays.
const FieldDecl *addressedMember(const Expr *E, bool OrArray);

/// Whether the address of \p Member is also that of its owner.
bool startsItsOwner(const FieldDecl *Member);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_DECLS_WALK_H
