//===- Serials.cpp - Numbers that a counter gives out ---------------------===//

#include "Infer/Program/Serials.h"
#include "Core/Definitions.h"

using namespace llvm;

namespace fjcheck {

/// The one store of the integer \p Global, if it has only that after the
/// constant that it starts with.
static std::optional<std::pair<Place, int64_t>> soleUpdate(const World &W,
                                                           FieldId Global) {
  const Field &Decl = W.P[Global];
  const FieldUses &Use = W.U[Global];
  if (Decl.Owner || Decl.Holds != Field::Shape::Scalar ||
      Decl.Type.Kind != Sort::Int || !Decl.Initializer || Decl.PerThread ||
      !W.isSealed(Global) || Use.AddressTaken || Use.Clobbered ||
      Use.Stores.size() != 2 ||
      (W.U.callsUnseenCode() && Decl.Link == Linkage::Strong))
    return std::nullopt;
  bool StartsFirst = Use.Stores[0].Function == Decl.Initializer;
  Place Start = Use.Stores[!StartsFirst];
  if (Start.Function != Decl.Initializer)
    return std::nullopt;
  const Instr *Value = Definitions(W.P[Start.Function]).of(Start.At->arg(0));
  if (!Value || Value->Op != Opcode::Const)
    return std::nullopt;
  return std::pair(Use.Stores[StartsFirst], Value->Imm);
}

namespace {

/// Follows the numbers from one counter to the globals that keep them.
class Drawing {
public:
  explicit Drawing(const World &W) : W(W) {}

  /// Whether each number goes to one of Holders, and none of those gets two.
  bool follow(FieldId Counter, Place Step);

  SmallVector<FieldId> Holders;
  /// The types that a number goes through.
  SmallVector<ValueType> Types;

private:
  const Instr *origin(const Definitions &Defs, RegId R);
  bool isIncrement(FieldId Counter, Place Step);
  bool forwards(FunctionId F, const Instr &Call);
  bool keeps(FunctionId F, const Instr &Call);

  const World &W;
};

} // namespace

/// The instruction whose result \p R is a copy or a conversion of.
const Instr *Drawing::origin(const Definitions &Defs, RegId R) {
  const Instr *I = Defs.of(Defs.source(R));
  if (I)
    Types.push_back(I->Type);
  return I && I->Op == Opcode::Convert ? origin(Defs, I->arg(0)) : I;
}

/// `return Counter++` or `return ++Counter`, and nothing else.
bool Drawing::isIncrement(FieldId Counter, Place Step) {
  const Function &F = W.P[Step.Function];
  if (F.Blocks.size() != 1 || !W.U[Step.Function].Calls.empty() ||
      F.Blocks[0].End.Kind != ExitKind::Return)
    return false;
  Definitions Defs(F);
  auto IsLoad = [&](const Instr *I) {
    return I && I->Op == Opcode::LoadField && I->field() == Counter;
  };
  const Instr *Sum = origin(Defs, Step.At->arg(0));
  if (!Sum || Sum->Op != Opcode::Binary ||
      static_cast<BinaryOp>(Sum->Imm) != BinaryOp::Add)
    return false;
  const Instr *One = origin(Defs, Sum->arg(1));
  const Instr *Result = origin(Defs, F.Blocks[0].End.Value);
  return IsLoad(origin(Defs, Sum->arg(0))) && One && One->Op == Opcode::Const &&
         One->Imm == 1 && (Result == Sum || IsLoad(Result));
}

bool Drawing::forwards(FunctionId Id, const Instr &Call) {
  const Function &F = W.P[Id];
  return F.Blocks.size() == 1 && F.Blocks[0].End.Kind == ExitKind::Return &&
         origin(Definitions(F), F.Blocks[0].End.Value) == &Call;
}

/// Whether \p Call initialises a static local as the function starts.
bool Drawing::keeps(FunctionId Id, const Instr &Call) {
  const Function &F = W.P[Id];
  const Block &Entry = F.Blocks.front();
  if (Entry.Instrs.size() != 1 || Entry.End.Kind != ExitKind::Branch)
    return false;
  const Instr &Test = Entry.Instrs.front();
  const Block &Once = F.Blocks[Entry.End.Targets[1].Index];
  size_t Size = Once.Instrs.size();
  if (Test.Op != Opcode::LoadField || Test.Dest != Entry.End.Value ||
      Size < 4 ||
      count_if(
          F.Blocks,
          [&](const Block &B) {
            return is_contained(successors(B), Entry.End.Targets[1]);
          }) != 1)
    return false;

  Definitions Defs(F);
  const Instr &Keep = Once.Instrs[Size - 3];
  const Instr &True = Once.Instrs[Size - 2];
  if (Keep.Op != Opcode::StoreField || origin(Defs, Keep.arg(0)) != &Call ||
      True.Op != Opcode::Const || True.Imm != 1 ||
      any_of(Once.Instrs,
             [&](const Instr &I) {
               return I.Op == Opcode::LoadField && I.field() == Keep.field();
             }) ||
      W.U[Id].Calls.size() != 1 ||
      none_of(Once.Instrs, [&](const Instr &I) { return &I == &Call; }))
    return false;
  auto Guard = soleUpdate(W, Test.field());
  auto Holder = soleUpdate(W, Keep.field());
  if (!Guard || Guard->second || Guard->first.At != &Once.Instrs.back() ||
      Guard->first.At->arg(0) != True.Dest || !Holder ||
      Holder->first.At != &Keep ||
      !all_of(W.U[Keep.field()].Readers,
              [&](FunctionId Reader) { return Reader == Id; }))
    return false;
  Holders.push_back(Keep.field());
  Types.push_back(W.P[Keep.field()].Type);
  return true;
}

bool Drawing::follow(FieldId Counter, Place Step) {
  if (!isIncrement(Counter, Step))
    return false;
  SetVector<FunctionId> Drawers;
  Drawers.insert(Step.Function);
  for (size_t I = 0; I != Drawers.size(); ++I) {
    FunctionId Drawer = Drawers[I];
    if (W.isEntry(Drawer) || !W.isFinal(Drawer))
      return false;
    for (FunctionId Caller : W.Calls.callers(Drawer)) {
      unsigned Draws = 0;
      for (const Instr *Call : W.U[Caller].Calls) {
        if (!is_contained(W.Calls.targets(W.Calls.node(*Call)), Drawer))
          continue;
        if (Call->Op != Opcode::Call || ++Draws > 1 || !W.isFinal(Caller))
          return false;
        if (W.U[Caller].Calls.size() == 1 && forwards(Caller, *Call))
          Drawers.insert(Caller);
        else if (!keeps(Caller, *Call))
          return false;
      }
    }
  }
  return true;
}

void Serials::find(const World &W) {
  for (FieldId Counter : W.P.Fields.ids()) {
    auto Update = W.U[Counter].Computed ? soleUpdate(W, Counter) : std::nullopt;
    Drawing Numbers(W);
    if (!Update || !Numbers.follow(Counter, Update->first))
      continue;
    int64_t First = Update->second;
    if (First < 0 || First > INT32_MAX)
      continue;
    IntSet Range(First, First + static_cast<int64_t>(Numbers.Holders.size()));
    if (!all_of(Numbers.Types, [&](ValueType T) {
          return T.Kind == Sort::Int && IntSet::of(T).includes(Range);
        }))
      continue;
    Ranges[Counter] = Range;
    for (FieldId Holder : Numbers.Holders)
      Counters[Holder] = Counter;
  }
}

} // namespace fjcheck
