//===- SignatureText.cpp - Requirements, as signatures to paste -----------===//

#include "Remedies/SignatureText.h"
#include "Types/Printer.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;

namespace fjcheck {

/// The name of \p C as the user writes it, unless that would find another.
static std::string plainName(const Scope &Names, ClassId C) {
  StringRef Name = Names.P.str(Names.P[C].QualifiedName);
  return Names.findClass(Name) == C ? Name.str() : Names.spelling(C);
}

/// \p Parts has a type for each parameter of \p F, and then one for its result.
static TypeRef arrowOf(TypeContext &Types, const Function &F,
                       ArrayRef<TypeRef> Parts) {
  SmallVector<TypeRef> Params;
  for (unsigned I : writtenParameters(F))
    if (I != 0 || !F.hasThis() || !Parts[I]->is(TypeKind::Omega))
      Params.push_back(Parts[I]);
  return Types.arrow(Params, Parts.back());
}

void writeSignatures(Scope &Names, ArrayRef<Requirement> Needed, Remedy &Out) {
  const Program &P = Names.P;
  TypeContext &Types = Names.Types;
  MapVector<FieldId, TypeRef> Fields;
  MapVector<FunctionId, SmallVector<TypeRef>> Functions;
  for (const Requirement &R : Needed) {
    TypeRef T = Types.subclassOf(plainName(Names, R.Class));
    // What a method needs of its own object is better said of the field.
    if (!R.Function ||
        (R.Parameter == 0U && P[R.Function].hasThis() && !R.Path.empty())) {
      Fields[R.Path.back()] = T;
      continue;
    }
    for (FieldId Member : reverse(R.Path))
      T = Types.field(P.name(Member), T);
    SmallVector<TypeRef> &Parts = Functions[R.Function];
    Parts.resize(P[R.Function].Params.size() + 1, Types.omega());
    TypeRef &Part = R.Parameter ? Parts[*R.Parameter] : Parts.back();
    Part = Types.meet({Part, T});
  }

  auto Add = [&](const Twine &Shown, const Twine &Entry, TypeRef T) {
    Out.Signatures.push_back((Shown + ": " + toString(T)).str());
    if (Out.SignatureFile.empty())
      Out.SignatureFile = "fjci 1\n";
    Out.SignatureFile += (Entry + "\n  signature " + toString(T) + "\n").str();
  };
  for (auto [F, T] : Fields)
    if (ClassId Owner = P[F].Owner)
      Add(P.name(Owner) + "::" + P.name(F),
          "field " + plainName(Names, Owner) + "::" + P.name(F), T);
    else
      Add(P.name(F), "field " + P.name(F), T);
  for (const auto &[F, Parts] : Functions)
    Add(P.qualifiedName(F), "function " + Names.spelling(F),
        arrowOf(Types, P[F], Parts));
}

} // namespace fjcheck
