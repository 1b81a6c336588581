//===- Library.cpp - A library, judged under assumptions ------------------===//

#include "Contracts/Export/Library.h"
#include "Contracts/Check/Signatures.h"

using namespace llvm;

namespace fjcheck {

/// A client has its own copy of an inline function, but not every subclass.
bool isExported(const Scope &Names, FunctionId Id) {
  // A copy of the program has more functions.
  if (!Id || Id.Index >= Names.P.Functions.size())
    return false;
  const Function &F = Names.P[Id];
  return (F.hasBody() || F.Pure) && !F.InSystemHeader && !F.Implicit &&
         F.What < Function::Kind::Main &&
         (F.Link > Linkage::Inline || !Names.selectorsOf(Id).empty());
}

void addUnseenWriter(Program &P, ArrayRef<FieldId> Fields) {
  Function Writer{.Implicit = true, .CalledByLibrary = true, .AtExit = true};
  Writer.Name = P.intern("a client");
  Writer.Link = Linkage::Internal;
  StringId Why = P.intern("a variable that a client may set");
  Builder B(Writer);
  for (FieldId Id : Fields) {
    const Field &F = P[Id];
    B.Loc = F.Loc;
    SmallVector<RegId, 2> Args;
    if (F.Owner)
      Args.push_back(B.value(Opcode::Opaque,
                             ValueType::object(F.Owner, /*NonNull=*/true)));
    if (F.Holds == Field::Shape::Array) {
      B.emit(Opcode::Escape,
             B.value(Opcode::Member, ValueType::pointer(), Args, Id));
      continue;
    }
    if (F.Type.Kind == Sort::Pointer && F.Type.To == Pointee::Other)
      B.emit(Opcode::Escape, B.value(Opcode::LoadField, F.Type, Args, Id));
    if (F.Const)
      continue;
    Args.push_back(B.value(Opcode::Opaque, F.Type, {}, Why));
    B.emit(Opcode::StoreField, Args, Id).Type = F.Type;
  }
  B.ret();
  P.Functions.add(std::move(Writer));
}

static bool isSettableGlobal(const Field &F) {
  return !F.Owner && F.Link != Linkage::Internal && !F.InSystemHeader &&
         F.Holds != Field::Shape::Object && F.Type.Kind != Sort::None &&
         !(F.Holds == Field::Shape::Array && F.Const);
}

/// Adds the client to \p Copy, and gives the claims to impose on it.
static std::vector<Claim> prepare(Program &Copy, Scope &Names,
                                  ArrayRef<Assumption> Assumed) {
  addUnseenWriter(
      Copy, to_vector(make_filter_range(Copy.Fields.ids(), [&](FieldId F) {
        return isSettableGlobal(Copy[F]);
      })));
  std::vector<Breach> Ignored;
  std::vector<Claim> All =
      gatherSignatures(Copy, Names, {}, /*IsWholeProgram=*/false, Ignored);
  addClaims(Names, Assumed, All);
  return All;
}

JudgedLibrary::JudgedLibrary(Scope &Names, ArrayRef<Assumption> Assumed,
                             const InferOptions &Options)
    : P(Names.P), Imposed(P, Names, prepare(P, Names, Assumed), Options),
      Found(Imposed.settle(Options)) {}

} // namespace fjcheck
