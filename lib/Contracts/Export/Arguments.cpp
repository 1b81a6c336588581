//===- Arguments.cpp - What is passed to other code -----------------------===//

#include "Contracts/Export/Arguments.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace fjcheck {

/// Past this many kinds of call, one arrow stands for them all.
static constexpr size_t MaxCallsKeptApart = 4;

static bool hasSubclasses(const Scope &Names, const Parameter &Param) {
  return Param.Type.Class && Names.H.descendants(Param.Type.Class).size() > 1;
}

ArgumentProbes::ArgumentProbes(Program &Copy, Scope &Names,
                               ArrayRef<FunctionId> Imports)
    : Names(Names) {
  for (FunctionId F : Imports)
    if (any_of(Copy[F].Params, [&](const Parameter &Param) {
          return hasSubclasses(Names, Param);
        }))
      Calls.try_emplace(F);
  for (Function &F : Copy.Functions)
    probe(F);
}

SmallVector<FunctionId, 1>
ArgumentProbes::importsNamedBy(const Instr &I) const {
  SmallVector<FunctionId, 1> Found = Names.functionsNamedBy(I);
  erase_if(Found, [&](FunctionId F) { return !Calls.contains(F); });
  return Found;
}

void ArgumentProbes::probe(Function &F) {
  const Program &P = Names.P;
  Definitions Defs(F);
  std::vector<std::vector<Instr>> Probed;
  for (const Block &B : F.Blocks) {
    std::vector<Instr> &Instrs = Probed.emplace_back();
    // The probes must keep their addresses.
    size_t Room = 0;
    for (const Instr &I : B.Instrs)
      Room += 1 + (importsNamedBy(I).size() * I.Args.size());
    Instrs.reserve(Room);
    for (const Instr &I : B.Instrs) {
      for (FunctionId Import : importsNamedBy(I)) {
        if (!isCall(I.Op)) {
          PointedTo.insert(Import);
          continue;
        }
        Call &Made = Calls[Import].emplace_back(
            P[Import].Params.size(), Argument{.Known = Names.Types.omega()});
        for (auto [Seen, Param, Arg] : zip(Made, P[Import].Params, I.Args)) {
          const Instr *Source = Defs.of(Defs.source(Arg));
          if (Source && Source->Op == Opcode::Const &&
              Param.Type.Kind == Sort::Int)
            Seen.Known = Names.Types.integer(Source->Imm);
          if (!Arg || !hasSubclasses(Names, Param))
            continue;
          // A Send's receiver need not have the class of this overrider.
          bool IsReceiver = I.Op == Opcode::Send && &Seen == Made.begin();
          ClassId Declared =
              IsReceiver ? P[I.selector()].Owner : Param.Type.Class;
          Seen.Probe = &Instrs.emplace_back(
              Instr{.Op = Opcode::Cast,
                    .Type = ValueType::object(Declared),
                    .Ref = static_cast<uint32_t>(F.Sites.size()),
                    .Args = {Arg}});
          F.Sites.push_back({.What = Site::Kind::Contract, .To = Declared});
        }
      }
      Instrs.push_back(I);
    }
  }
  for (auto [B, Instrs] : zip_equal(F.Blocks, Probed))
    B.Instrs = std::move(Instrs);
}

SmallVector<TypeRef> ArgumentProbes::typesOf(const Call &Made,
                                             const Function &Callee,
                                             TypedProgram &Open) const {
  const auto &Operands = Open.solution().Operands;
  SmallVector<TypeRef> Passed;
  for (auto [Arg, Param] : zip_equal(Made, Callee.Params)) {
    if (!Arg.Probe) {
      Passed.push_back(Arg.Known);
      continue;
    }
    auto It = Operands.find(Arg.Probe);
    if (It == Operands.end())
      return {};
    Passed.push_back(
        classesOf(Names, Open, It->second.Is, It->second.Stages, Param.Type));
  }
  return Passed;
}

TypeRef ArgumentProbes::passedTo(FunctionId Import, TypedProgram &Open) const {
  auto It = Calls.find(Import);
  if (It == Calls.end() || PointedTo.contains(Import))
    return nullptr;
  const Function &Callee = Names.P[Import];
  TypeContext &Types = Names.Types;
  bool NamesClass = false;
  bool NamesConstant = false;
  auto ArrowFor = [&](SmallVector<TypeRef> Passed) {
    for (auto [T, Param] : zip_equal(Passed, Callee.Params)) {
      T = T->is(TypeKind::Never) ? Types.null() : concise(Names, T, Param.Type);
      NamesClass |= Param.Type.Class && !T->is(TypeKind::Omega);
      NamesConstant |= T->is(TypeKind::Integer);
    }
    return arrowFor(Names, Import, Passed, Types.omega());
  };

  SmallSetVector<TypeRef, 4> Kinds;
  SmallVector<TypeRef> Any(Callee.Params.size(), Types.never());
  for (const Call &Made : It->second) {
    SmallVector<TypeRef> Passed = typesOf(Made, Callee, Open);
    for (auto [All, One] : zip(Any, Passed))
      All = Types.join({All, One});
    if (!Passed.empty())
      Kinds.insert(ArrowFor(std::move(Passed)));
  }
  if (!NamesClass || Kinds.contains(arrowFor(Names, Import, Types.omega())))
    return nullptr;
  // Only a constant can choose among a function's requirements.
  if (NamesConstant && Kinds.size() <= MaxCallsKeptApart)
    return Types.meet(Kinds.getArrayRef());
  NamesClass = false;
  TypeRef General = ArrowFor(std::move(Any));
  return NamesClass ? General : nullptr;
}

} // namespace fjcheck
