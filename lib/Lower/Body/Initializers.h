//===- Initializers.h - Building values in place ----------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_BODY_INITIALIZERS_H
#define FJCHECK_LOWER_BODY_INITIALIZERS_H

#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

/// Builds the result of \p Init in \p Dest, or binds a reference.
void initialize(Emitter &Out, const LValue &Dest, const Expr *Init,
                Part Of = Part::Complete);

/// The same for an initializer in library code, whose \p Params are \p Args.
void initializeWith(Emitter &Out, const LValue &Dest, const Expr *Init,
                    llvm::ArrayRef<clang::ParmVarDecl *> Params,
                    llvm::ArrayRef<LValue> Args);

/// Also ends the full-expression.
void initializeFully(Emitter &Out, const LValue &Dest, const Expr *Init);

void initializeArray(Emitter &Out, const LValue &Dest, QualType Element,
                     RegId Count, const Expr *Init);
void emitConstruct(Emitter &Out, const LValue &Dest,
                   const clang::CXXConstructExpr *E, Part Of);

/// Runs \p Build, which may hand what it has built so far to its argument,
/// to be destroyed if the rest throws.
void buildInSteps(
    Emitter &Out,
    llvm::function_ref<void(llvm::function_ref<void(std::function<void()>)>)>
        Build);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_INITIALIZERS_H
