//===- Listing.cpp - The views as lines of text ---------------------------===//

#include "Infer/Views/Listing.h"
#include "Infer/Typings/TypedProgram.h"
#include "Infer/Views/Behaviour.h"
#include "Types/Printer.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck {

static StringRef parameterName(const Program &P, FunctionId F, size_t Index) {
  if (Index == 0 && P[F].hasThis())
    return "this";
  StringRef Name = P.str(P[F].Params[Index].Name);
  return Name.empty() ? "_" : Name;
}

std::vector<std::string> describe(const Program &P, FunctionId F,
                                  const FunctionType &Inferred) {
  SmallVector<StringRef> Names;
  for (size_t Index : seq(P[F].Params.size()))
    if (!views::isResultSlot(P[F], Index))
      Names.push_back(parameterName(P, F, Index));
  std::vector<std::string> Lines;
  for (const ArrowType &Arrow : Inferred.Arrows) {
    bool IsFirst = Lines.empty();
    raw_string_ostream OS(Lines.emplace_back());
    OS << (IsFirst ? P.qualifiedName(F) : "  & ") << '(';
    ListSeparator Comma;
    for (auto [Name, Param] : zip_equal(Names, Arrow.Params))
      OS << Comma << (IsFirst ? Name + ": " : Twine()) << *Param;
    OS << ") -> " << *Arrow.Result;
    for (const ArrowType::Write &Store : Arrow.Writes)
      OS << ", writing " << parameterName(P, F, Store.Parameter) << '.'
         << P.name(Store.Field) << ": " << *Store.Held;
    if (IsFirst && Inferred.MayFail)
      OS << ", unless a cast fails";
  }
  return Lines;
}

void printTypings(const Program &P, const InferOptions &Options,
                  raw_ostream &OS) {
  TypeContext Types;
  TypedProgram Typed(P, typingEverything(Options), /*Closed=*/true);
  TypeViews Views(Typed, Types);
  for (ClassId C : P.Classes.ids())
    if (P[C].Defined && !P[C].InSystemHeader && P[C].Loc)
      OS << "class " << P.name(C) << ": " << *Views.ofClass(C) << '\n';
  for (FunctionId F : P.Functions.ids())
    if (P[F].hasBody() && !P[F].Implicit && !P[F].InSystemHeader &&
        P[F].What <= Function::Kind::Main)
      for (const std::string &Line : describe(P, F, Views.ofFunction(F)))
        OS << Line << '\n';
}

} // namespace fjcheck
