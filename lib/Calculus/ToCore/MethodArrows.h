//===- MethodArrows.h - The typings of FJ¢'s methods ------------*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_TOCORE_METHODARROWS_H
#define FJCHECK_CALCULUS_TOCORE_METHODARROWS_H

#include "Calculus/ToCore/Translate.h"
#include "Infer/Typings/TypedProgram.h"
#include "Infer/Views/Views.h"

namespace fjcheck::fj {

/// The arrows that the engine infers for methods that anyone may call with
/// anything.
class MethodArrows {
public:
  MethodArrows(Context &Ctx, InferOptions Options);

  /// The result of \p M on an object of \p Class, as a term over `this` and the
  /// parameters that sends nothing. Null unless one arrow accepts all arguments
  /// and says just what the result is.
  TermRef resultOf(llvm::StringRef Class, const MethodDefinition &M);

private:
  using Bindings = llvm::DenseMap<TypeRef, TermRef>;
  void bind(TypeRef Param, TermRef Value, Bindings &Bound);
  TermRef onlyValue(TypeRef T, const Bindings &Bound);

  Context &Ctx;
  Translation Library;
  TypedProgram Typed;
  TypeViews Views;
  llvm::DenseMap<std::pair<ClassId, FunctionId>, TermRef> Known;
};

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_TOCORE_METHODARROWS_H
