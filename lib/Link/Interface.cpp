//===- Interface.cpp - The names that code provides and needs -------------===//

#include "Link/Interface.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck {

Interface interfaceOf(const Program &Unit) {
  Interface Result;
  auto Add = [&](const Entity &E, bool IsDefined) {
    if (E.Link == Linkage::Internal || (IsDefined && E.Link == Linkage::Inline))
      return;
    std::string Key = Unit.str(E.Key).str();
    if (IsDefined)
      (E.Link == Linkage::Strong ? Result.Strong : Result.Weak).push_back(Key);
    if (!IsDefined || E.Link == Linkage::Weak)
      Result.Needed.push_back(Key);
  };
  for (const Function &F : Unit.Functions) {
    Result.HasMain |= F.What == Function::Kind::Main && F.hasBody();
    Result.RunsAtStart |=
        (F.What == Function::Kind::StaticInit || F.AtExit) && !F.InSystemHeader;
    if (F.What <= Function::Kind::Main)
      Add(F, F.hasBody());
  }
  for (const Field &F : Unit.Fields)
    if (!F.Owner)
      Add(F, bool(F.Initializer));
  return Result;
}

std::vector<FunctionId> undefinedFunctions(const Program &P) {
  SetVector<FunctionId> Missing;
  DenseSet<ClassId> Created;
  auto Need = [&](FunctionId F) {
    if (!P[F].hasBody() && !P[F].InSystemHeader && !P[F].Pure && !P[F].Implicit)
      Missing.insert(F);
  };
  for (const Function &F : P.Functions)
    for (const Block &B : F.Blocks)
      for (const Instr &I : B.Instrs)
        if (refKind(I.Op) == RefKind::Function)
          Need(I.function());
        else if (I.Op == Opcode::Begin && I.classRef() &&
                 Created.insert(I.classRef()).second)
          for (const Class::Method &M : P[I.classRef()].Methods)
            Need(M.Function);
  return {Missing.begin(), Missing.end()};
}

std::string quoteSome(ArrayRef<std::string> Names) {
  constexpr size_t Few = 3;
  std::string Text = "'" + join(Names.take_front(Few), "', '") + "'";
  return Names.size() > Few
             ? Text + " and " + utostr(Names.size() - Few) + " more"
             : Text;
}

} // namespace fjcheck
