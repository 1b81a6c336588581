//===- Verifier.cpp - Whether a program is well formed --------------------===//

#include "Core/Verifier.h"
#include "Core/Schema.h"

using namespace llvm;

namespace fjcheck {

static constexpr uint32_t MaxRegisters = 1U << 22;
/// Of bases and member objects, which later phases follow by recursion.
static constexpr unsigned MaxNesting = 2048;

/// The first fault found, or null.
using Fault = const char *;

static size_t maxOperands(Opcode Op) {
  using enum Opcode;
  switch (Op) {
  case Const:
  case Text:
  case Null:
  case FunctionRef:
  case SelectorRef:
  case FieldRef:
  case ClassRef:
  case Caught:
    return 0;
  case Call:
  case Send:
  case Invoke:
  case Opaque:
  case Unseen:
  case Opcode::Fault:
    return SIZE_MAX;
  default:
    return 2;
  }
}

static size_t minOperands(Opcode Op) {
  return Op == Opcode::Send || Op == Opcode::Invoke || Op == Opcode::Cast ||
         Op == Opcode::DynamicCast || Op == Opcode::StoreField;
}

static bool needsRef(Opcode Op) {
  using enum Opcode;
  return Op != DynamicCast && Op != Cast && refKind(Op) != RefKind::None &&
         !is_contained({Const, Copy, Binary, Opaque, Alloc, Place, Begin, Erase,
                        Escape, Clobber},
                       Op);
}

static Fault check(ValueType Type) {
  if (Type.Bits > 128)
    return "an integer type is too wide";
  return Type.Kind == Sort::Object && !Type.Class
             ? "an object type has no class"
             : nullptr;
}

static Fault check(const Function &F, const Instr &I) {
  if (I.Args.size() < minOperands(I.Op) || I.Args.size() > maxOperands(I.Op))
    return "an instruction has the wrong number of operands";
  if (needsRef(I.Op) && I.Ref == StringId::None)
    return "an instruction does not name what it works on";
  if (I.Op == Opcode::Binary &&
      static_cast<uint64_t>(I.Imm) >= namesOf(Tag<BinaryOp>()).size())
    return "a binary operator is unknown";
  if (I.Op == Opcode::Cast && !(I.site() ? F.Sites[I.Ref].To : I.Type.Class))
    return "a cast has no target class";
  if (I.Op == Opcode::DynamicCast && !I.Type.Class)
    return "a class test has no target class";
  return check(I.Type);
}

static size_t numTargets(const Exit &End) {
  switch (End.Kind) {
  case ExitKind::Jump:
    return 1;
  case ExitKind::Branch:
    return 2;
  case ExitKind::Switch:
    return End.Cases.size() + 1;
  default:
    return 0;
  }
}

static Fault check(const Program &, const Function &F) {
  if (F.NumRegisters > MaxRegisters)
    return "it has too many registers";
  if (F.hasBody() && F.Params.size() > F.NumRegisters)
    return "it has more parameters than registers";
  if (F.hasThis() && (F.Params.empty() || !F.Owner))
    return "a member function has no class or no 'this'";
  for (const Parameter &Param : F.Params) {
    if (Fault Why = check(Param.Type))
      return Why;
    if (is_contained(Param.Behind, ClassId()))
      return "a class behind a parameter is missing";
  }
  for (const Block &B : F.Blocks) {
    for (const Instr &I : B.Instrs)
      if (Fault Why = check(F, I))
        return Why;
    if (B.End.Targets.size() != numTargets(B.End) ||
        is_contained(B.End.Targets, BlockId()))
      return "a block has the wrong number of successors";
  }
  return check(F.Result);
}

static Fault check(const Program &, const Class &C) {
  bool HasGap = false;
  auto Require = [&](auto I) { HasGap |= !I; };
  forEachId(C.Bases, Require);
  forEachId(C.Fields, Require);
  forEachId(C.Methods, Require);
  forEachId(C.Constructors, Require);
  return HasGap ? "a base or a member is missing" : nullptr;
}

static Fault check(const Program &, const Field &F) {
  if (is_contained(F.Behind, ClassId()))
    return "a class behind it is missing";
  return F.Holds == Field::Shape::Object && !F.Type.Class
             ? "a member object has no class"
             : check(F.Type);
}

static Fault check(const Program &, const Selector &) { return nullptr; }

namespace {
/// The number of things that each kind of id may name.
struct Bounds {
  const Program &P;
  const Function *F = nullptr;

  size_t of(StringId) const { return P.strings().size(); }
  size_t of(RegId) const { return F->NumRegisters; }
  size_t of(BlockId) const { return F->Blocks.size(); }
  size_t of(SiteId) const { return F->Sites.size(); }
  template <typename T> size_t of(Id<T>) const { return tableOf<T>(P).size(); }
};
} // namespace

template <typename T> static Fault checkIds(const Program &P, const T &E) {
  Bounds Size{P};
  if constexpr (std::is_same_v<T, Function>)
    Size.F = &E;
  bool InRange = true;
  forEachId(E, [&](auto I) { InRange &= !I || I.Index < Size.of(I); });
  return InRange ? nullptr : "it names something that does not exist";
}

/// The levels of bases and member objects in \p C, which is \p Depth levels
/// inside another class. Known holds those found so far.
static unsigned nesting(const Program &P, ClassId C, unsigned Depth,
                        std::vector<unsigned> &Known) {
  if (Known[C.Index] || Depth > MaxNesting)
    return Known[C.Index] ? Known[C.Index] : MaxNesting + 1;
  Known[C.Index] = MaxNesting + 1; // What a cycle will find.
  unsigned Inner = 0;
  for (const Class::Base &B : P[C].Bases)
    Inner = std::max(Inner, nesting(P, B.Class, Depth + 1, Known));
  for (FieldId F : P[C].Fields)
    if (P[F].Holds == Field::Shape::Object)
      Inner = std::max(Inner, nesting(P, P[F].Type.Class, Depth + 1, Known));
  return Known[C.Index] = Inner + 1;
}

Error verifyClassNesting(const Program &P) {
  std::vector<unsigned> Known(P.Classes.size());
  for (ClassId C : P.Classes.ids())
    if (nesting(P, C, 0, Known) > MaxNesting)
      return createStringError("class '" + P.name(C) +
                               "' contains itself, or nests too deeply");
  return Error::success();
}

Error verify(const Program &P) {
  std::string Message;
  forEachTable(P, [&](StringRef Word, const auto &Entities) {
    for (const auto &E : Entities) {
      Fault Why = checkIds(P, E);
      if (!Message.empty() || (!Why && !(Why = check(P, E))))
        continue;
      StringRef Name = E.Name.Index < P.strings().size() ? P.str(E.Name) : "";
      Message = ("in " + Word + " '" + Name + "': " + Why).str();
    }
  });
  return Message.empty() ? verifyClassNesting(P) : createStringError(Message);
}

} // namespace fjcheck
