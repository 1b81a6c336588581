//===- UnseenWriters.cpp - The fields that unseen code sets ---------------===//

#include "Infer/Program/UnseenWriters.h"

using namespace llvm;

namespace fjcheck {

/// The classes whose fields can be reached from pointers to \p Roots.
static DenseSet<ClassId> reachableFrom(World &W, SetVector<ClassId> Roots,
                                       bool OnlyPublic) {
  DenseSet<ClassId> Result;
  for (size_t I = 0; I != Roots.size(); ++I)
    for (ClassId Below : W.H.descendants(Roots[I]))
      for (ClassId C : W.H.ancestors(Below))
        if (Result.insert(C).second)
          for (FieldId Id : W.P[C].Fields) {
            const Field &Member = W.P[Id];
            Roots.insert(Member.Behind.begin(), Member.Behind.end());
            if (Member.Type.Class && (Member.Public || !OnlyPublic))
              Roots.insert(Member.Type.Class);
          }
  return Result;
}

UnseenWriters::UnseenWriters(World &W) : W(W) {
  SetVector<ClassId> Given, Passed;
  for (ClassId C : W.P.Classes.ids())
    if (W.U[C].HandedOut && W.Options.WholeProgram)
      Given.insert(C);
  HandedOut = reachableFrom(W, std::move(Given), /*OnlyPublic=*/false);

  for (FunctionId Entry : W.P.Functions.ids())
    if (const Function &Fn = W.P[Entry]; W.isOpenEntry(Entry) && Fn.hasBody())
      for (auto [Index, Param] : enumerate(Fn.Params)) {
        Passed.insert(Param.Behind.begin(), Param.Behind.end());
        if (ClassId C = Param.Type.Class;
            C &&
            (Index >= size_t{Fn.hasThis()} || W.U[C].CreatedWithoutConstructor))
          Passed.insert(C);
      }
  Arguments = reachableFrom(W, std::move(Passed), /*OnlyPublic=*/true);
}

bool UnseenWriters::mayRead(FieldId F) const {
  const Field &Decl = W.P[F];
  return Decl.Owner && HandedOut.contains(Decl.Owner) &&
         (Decl.Public || W.U[Decl.Owner].HandedOut);
}

bool UnseenWriters::mayWrite(FieldId F) const {
  const Field &Decl = W.P[F];
  if (!W.isSealed(F) || W.U[F].Clobbered || W.U[F].InLibraryHands)
    return true;
  if (!Decl.Owner)
    return !Decl.Initializer ||
           (W.Options.WholeProgram && W.U.callsUnseenCode() &&
            Decl.Link != Linkage::Internal);
  return !W.P[Decl.Owner].Defined || (mayRead(F) && !Decl.Const) ||
         (Decl.Public && Arguments.contains(Decl.Owner));
}

} // namespace fjcheck
