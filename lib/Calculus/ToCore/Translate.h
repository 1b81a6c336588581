//===- Translate.h - FJ¢ as a Core program ----------------------*- C++ -*-===//
//
// Core has no message that is not understood, only casts. So each member gets
// an abstract class that declares it, every class with the member derives from
// that, and each access casts to it first. Primitives are boxed, since any
// variable may hold one.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CALCULUS_TOCORE_TRANSLATE_H
#define FJCHECK_CALCULUS_TOCORE_TRANSLATE_H

#include "Calculus/ClassTable.h"
#include "Core/Program.h"

namespace fjcheck::fj {

/// The field that holds a primitive in its box.
constexpr llvm::StringLiteral BoxedValue = "(value)";

struct Translation {
  Program Core;
  FunctionId Main;
  llvm::StringMap<ClassId> Classes;
  llvm::DenseMap<const MethodDefinition *, FunctionId> Methods;
  /// Line N of Core's one file is the term Terms[N - 1].
  std::vector<TermRef> Terms;

  /// Null for no place.
  TermRef termAt(const Location &Loc) const {
    return Loc.Caret.Line ? Terms[Loc.Caret.Line - 1] : nullptr;
  }
};

/// Translates the classes and the closed expression \p Main, which is all that
/// calls them. With a null \p Main, any code may call them, and keeps to their
/// declared types if the classes themselves do.
Translation toCore(const ClassTable &Classes, TermRef Main);

/// Translates the classes for code that may call them, and make their objects,
/// with any values at all.
Translation toUntypedCore(const ClassTable &Classes);

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_TOCORE_TRANSLATE_H
