//===- Keys.cpp - The fields whose type depends on a key ------------------===//

#include "Infer/Rules/Keys.h"
#include "Infer/Rules/Tracking.h"

using namespace llvm;

namespace fjcheck::typing {

/// A class with more pairs of a key and a value than this is no record.
static constexpr size_t MaxPairs = 12;

void Keys::add(Dependence New) {
  DependenceId D = All.add(New);
  for (FieldId F : {New.Key, New.Value})
    if (F)
      ByField[F].push_back(D);
}

void Keys::find(World &W, const Tracking &Tracked,
                function_ref<bool(FieldId)> MayBeKey) {
  const Program &P = W.P;
  auto MayBeValue = [&](FieldId F) {
    ValueType Type = P[F].Type;
    return Tracked.tracks(F) && Type.Kind > Sort::Int &&
           (!Type.Class || Tracked.isCastFrom(Type.Class));
  };
  for (FieldId F : P.Fields.ids())
    if (P[F].Holds == Field::Shape::Array && MayBeValue(F))
      add({{}, F});
  SetVector<FunctionId> Writers;
  for (const Class &C : P.Classes) {
    auto KeyFields = to_vector(make_filter_range(C.Fields, MayBeKey));
    auto Values = to_vector(make_filter_range(C.Fields, [&](FieldId F) {
      return P[F].Holds == Field::Shape::Scalar && MayBeValue(F) &&
             !W.U[F].AddressTaken;
    }));
    if (KeyFields.size() * Values.size() > MaxPairs ||
        (C.InSystemHeader && !C.Loc))
      continue;
    for (FieldId Key : KeyFields)
      for (FieldId Value : Values) {
        add({Key, Value});
        for (Place Store :
             concat<const Place>(W.U[Value].Stores, W.U[Value].StoresToThis))
          Writers.insert(Store.Function);
      }
  }
  for (FunctionId F : Writers)
    pairStores(P[F]);
}

/// Whether \p Object is allocated in \p Before, and nothing there uses it but
/// to fill it.
static bool isUnderWraps(RegId Object, ArrayRef<Instr> Before) {
  const Instr *Made =
      find_if(Before, [&](const Instr &I) { return I.Dest == Object; });
  return Made != Before.end() && Made->Op == Opcode::Alloc &&
         all_of(make_range(Made + 1, Before.end()), [&](const Instr &I) {
           bool Fills = I.Op == Opcode::Begin ||
                        (I.Op == Opcode::StoreField && I.Args.size() == 2);
           return !is_contained(drop_begin(I.Args, Fills), Object);
         });
}

/// The store of \p Other that follows \p First on the same object, if nothing
/// can tell meanwhile that only one of the two has been made.
static const Instr *findCloser(ArrayRef<Instr> Block, const Instr &First,
                               FieldId Other, const Definitions &Defs) {
  using enum Opcode;
  RegId Object = Defs.source(First.arg(0));
  if (Defs.isAssigned(Object) && !Defs.of(Object))
    return nullptr;
  bool RunsCode = false;
  for (const Instr &I : make_range(&First + 1, Block.end())) {
    if (I.Op == StoreField && I.field() == Other &&
        Defs.source(I.arg(0)) == Object)
      return !RunsCode || isUnderWraps(Object, {Block.begin(), &I}) ? &I
                                                                    : nullptr;
    if ((I.Dest && (I.Dest == First.Args.back() || I.Dest == Object)) ||
        (refKind(I.Op) == RefKind::Field && I.field() == First.field()))
      return nullptr;
    RunsCode |= isCall(I.Op) || I.Op == Unseen ||
                (I.Op == Opaque && I.Flags & MayThrow);
  }
  return nullptr;
}

void Keys::pairStores(const Function &F) {
  Definitions Defs(F);
  for (const Block &B : F.Blocks)
    for (const Instr &I : B.Instrs)
      for (DependenceId D : I.Op == Opcode::StoreField
                                ? of(I.field())
                                : ArrayRef<DependenceId>()) {
        FieldId Other = I.field() == All[D].Key ? All[D].Value : All[D].Key;
        if (const Instr *Second =
                opener(I, D) ? nullptr : findCloser(B.Instrs, I, Other, Defs)) {
          Closers[{&I, D}] = Second;
          Openers[{Second, D}] = &I;
        }
      }
}

} // namespace fjcheck::typing
