//===- Typing.h - Inferred typings, in the type language --------*- C++ -*-===//

#ifndef FJCHECK_INFER_WITNESS_TYPING_H
#define FJCHECK_INFER_WITNESS_TYPING_H

#include "Core/Program.h"
#include "Infer/Program/Options.h"
#include "Types/Type.h"
#include <memory>

namespace fjcheck {

struct Typing {
  /// One conjunct: what the function returns for some of its arguments.
  struct Case {
    std::vector<TypeRef> Params;
    TypeRef Result = nullptr;
    friend bool operator==(const Case &, const Case &) = default;
  };

  /// What each parameter must be, beyond its declared type, for the casts that
  /// the function reaches to hold; `omega` if nothing.
  std::vector<TypeRef> Requires;
  /// The union of all that it returns; `never` if it does not.
  TypeRef Result = nullptr;
  /// Present if its guards make the result depend on the arguments' classes.
  std::vector<Case> Cases;
};

/// Turns what the engine infers into types, taking the classes and stores seen
/// for all there are.
class Typings {
public:
  Typings(const Program &P, const InferOptions &Options, TypeContext &Types);
  ~Typings();

  /// \p F must have a body.
  Typing ofFunction(FunctionId F);
  /// The fields and virtual functions that tell the finished objects of \p C
  /// from those of other classes, such as `<kind: 3>`; `omega` if none do.
  TypeRef tagsOf(ClassId C);
  /// \p C with its members, under a `mu` if they lead back to it.
  TypeRef ofClass(ClassId C);
  TypeRef declared(ValueType Type);
  /// Prints the typing of \p F to `dbgs()`.
  LLVM_DUMP_METHOD void dump(FunctionId F);

private:
  struct Engine;
  const Program &P;
  TypeContext &Types;
  std::unique_ptr<Engine> Impl;
};

/// Prints the type of each class and function that the user wrote.
void printTypings(const Program &P, const InferOptions &Options,
                  llvm::raw_ostream &OS);

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_TYPING_H
