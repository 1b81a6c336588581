//===- Addresses.cpp - Where addresses go that no type follows ------------===//

#include "Infer/Program/Addresses.h"
#include "Infer/Program/Uses.h"
#include "Support/Debug.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/MapVector.h"

#define DEBUG_TYPE "fjcheck-writes"

using namespace llvm;

namespace fjcheck {

namespace {
/// A node is a field, a register, a result or a meeting point.
class AddressGraph {
public:
  AddressGraph(const Program &P, Hierarchy &H, const BitVector &InLibraryHands);
  AddressFates solve() const;

private:
  using Node = uint32_t;
  /// The places where addresses from many instructions meet.
  enum class Meeting : uint8_t {
    Memory,  ///< The cells that no field names, by the kind of address.
    Escaped, ///< By the kind of address.
    Storage, ///< The address of a field.
    Sent,    ///< An operand of a selector, by position; the result is last.
    Invoked, ///< The same for all calls through a pointer of one arity.
  };
  static constexpr unsigned ResultPosition = ~0U >> 2;

  Node result(FunctionId F) const { return First[F.Index]; }
  Node reg(FunctionId F, RegId R) const { return result(F) + 1 + R.Index; }
  Node meeting(Meeting Is, unsigned Key, unsigned Position = 0);
  Node meeting(Meeting Is, ValueType Type) {
    return meeting(Is, static_cast<unsigned>(Type.To), Type.Kind == Sort::Int);
  }
  bool mayHoldAddress(ValueType Type) const {
    return Type.Kind == Sort::Pointer ||
           (Type.Kind == Sort::Int && Type.Bits >= AddressBits);
  }
  void flow(Node From, Node To) { Edges.emplace_back(To, From); }

  void findAddressBits();
  void add(FunctionId F);
  void add(FunctionId F, const Instr &I, ArrayRef<ValueType> Types);
  void addCall(FunctionId F, const Instr &I, ArrayRef<ValueType> Types);
  void addTarget(Meeting Is, unsigned Key, FunctionId Callee);
  void addBytesOf(ClassId C, bool AreWritten);
  void noteAddressOf(FunctionId F, Node Holder);
  /// The nodes whose addresses get to one of \p Sinks.
  BitVector reaching(SmallVector<Node> Sinks) const {
    return flood(Edges, std::move(Sinks));
  }
  BitVector flood(ArrayRef<std::pair<Node, Node>> Along,
                  SmallVector<Node> Work) const;
  void dumpWay(Node Start, ClassId C, ArrayRef<Node> Sinks) const;
  void findForged(const BitVector &Written, Sort Kind,
                  AddressFates &Fates) const;

  void findOverruns(AddressFates &Fates) const;

  const Program &P;
  Hierarchy &H;
  unsigned AddressBits = 64;
  std::vector<Node> First;
  DenseMap<std::tuple<unsigned, unsigned, unsigned>, Node> Meetings;
  /// Each is the node that is set and the one that is read, sorted.
  std::vector<std::pair<Node, Node>> Edges;
  std::vector<std::pair<Node, ClassId>> Erasures;
  std::vector<std::pair<Node, FieldId>> ConstAddresses, MutableAddresses;
  std::vector<std::pair<Node, FunctionId>> FunctionAddresses;
  /// The addresses of first fields, and those that runs of bytes are copied to.
  std::vector<std::pair<Node, FieldId>> Starts;
  std::vector<std::pair<Node, ValueType>> Runs;
  /// With Sort::None for bytes.
  std::vector<std::pair<Node, Sort>> Writes;
  std::vector<std::pair<Node, const Instr *>> RawCasts;
  /// The addresses of storage that the program did not allocate itself.
  SmallVector<Node> Foreign;
  /// Those that a library gives for another, perhaps with a copy of its bytes.
  SmallVector<Node> Reallocations;
  SmallVector<Node> Leaks, Placements;
  /// The operands that are used for more than to read through or to copy.
  SmallVector<Node> Used;
  /// The nodes that other units can read.
  SmallVector<Node> Visible;
  DenseSet<std::pair<ClassId, unsigned>> SeenAsBytes;
  DenseSet<FunctionId> Invocable;
  bool CallsLibrary = false;
};
} // namespace

AddressGraph::AddressGraph(const Program &P, Hierarchy &H,
                           const BitVector &InLibraryHands)
    : P(P), H(H), First{static_cast<Node>(P.Fields.size())} {
  for (const Function &F : P.Functions)
    First.push_back(First.back() + 1 + F.NumRegisters);
  findAddressBits();
  for (FunctionId F : P.Functions.ids())
    add(F);
  for (SelectorId S : P.Selectors.ids())
    for (FunctionId Callee : H.implementations(S))
      addTarget(Meeting::Sent, S.Index, Callee);
  for (unsigned F : InLibraryHands.set_bits()) {
    Leaks.push_back(F);
    if (P[FieldId(F)].Type.To != Pointee::Other)
      Writes.emplace_back(F, Sort::None);
  }
  for (FieldId F : P.Fields.ids())
    if ((P[F].Owner ? P[P[F].Owner].Link : P[F].Link) != Linkage::Internal)
      Visible.push_back(F.Index);
  for (const auto &[Key, N] : Meetings)
    if (std::get<0>(Key) != static_cast<unsigned>(Meeting::Storage))
      Visible.push_back(N);
  if (CallsLibrary)
    for (Pointee Kind : {Pointee::Other, Pointee::Void})
      Leaks.push_back(meeting(Meeting::Escaped, static_cast<unsigned>(Kind)));
  sort(Edges);
}

AddressGraph::Node AddressGraph::meeting(Meeting Is, unsigned Key,
                                         unsigned Position) {
  return Meetings
      .try_emplace({static_cast<unsigned>(Is), Key, Position},
                   First.back() + Meetings.size())
      .first->second;
}

/// Most integers are narrow, so those are followed only on a narrow target.
void AddressGraph::findAddressBits() {
  for (const Function &F : P.Functions)
    for (const Block &B : F.Blocks)
      for (auto [Before, I] :
           zip(B.Instrs, drop_begin(B.Instrs, !B.Instrs.empty())))
        if (Before.Op == Opcode::Erase && I.Op == Opcode::Opaque &&
            I.Type.Kind == Sort::Int && I.arg(0) == Before.Dest)
          AddressBits = std::clamp<unsigned>(I.Type.Bits, 32, AddressBits);
}

/// Whether \p F only gives a static array the zeros that it starts with.
static bool onlyZeroes(const Function &F) {
  return F.What == Function::Kind::GlobalInit && F.Blocks.size() == 1 &&
         all_of(F.Blocks.front().Instrs, [](const Instr &I) {
           return I.Op == Opcode::Member || I.Op == Opcode::Fill ||
                  (I.Op == Opcode::Const && I.Imm == 0);
         });
}

void AddressGraph::add(FunctionId F) {
  const Function &Fn = P[F];
  if (onlyZeroes(Fn))
    return;
  std::vector<ValueType> Types(Fn.hasBody() ? Fn.NumRegisters : 0);
  for (auto [Type, Param] : zip(Types, Fn.Params))
    Type = Param.Type;
  for (const Block &B : Fn.Blocks)
    for (const Instr &I : B.Instrs)
      if (I.Dest)
        Types[I.Dest.Index] = I.Type;
  if (Fn.Link != Linkage::Internal && !Fn.InSystemHeader)
    Visible.push_back(result(F));
  if (Fn.CalledByLibrary || Fn.Exported)
    Used.push_back(result(F));
  if (!Fn.hasBody())
    Foreign.push_back(result(F));
  else if (Fn.Link != Linkage::Internal || Fn.CalledByLibrary)
    for (auto [Index, Param] : enumerate(Fn.Params))
      if (Param.Type.To != Pointee::Other && Fn.Public && !Fn.InSystemHeader)
        Foreign.push_back(reg(F, RegId(Index)));
  for (const Block &B : Fn.Blocks) {
    for (const Instr &I : B.Instrs)
      add(F, I, Types);
    if (B.End.Kind == ExitKind::Return && B.End.Value &&
        mayHoldAddress(Fn.Result))
      flow(reg(F, B.End.Value), result(F));
    else if (B.End.Value && B.End.Kind >= ExitKind::Return)
      Used.push_back(reg(F, B.End.Value));
  }
}

void AddressGraph::addTarget(Meeting Is, unsigned Key, FunctionId Callee) {
  const Function &Fn = P[Callee];
  for (auto [Index, Param] : enumerate(Fn.Params)) {
    if (!mayHoldAddress(Param.Type))
      continue;
    Node Passed = meeting(Is, Key, Index);
    if (Fn.hasBody()) {
      flow(Passed, reg(Callee, RegId(Index)));
    } else if (Fn.InSystemHeader && !Fn.Pure &&
               Param.Type.Kind == Sort::Pointer) {
      Leaks.push_back(Passed);
      Writes.emplace_back(Passed, Sort::None);
    }
  }
  if (mayHoldAddress(Fn.Result))
    flow(result(Callee), meeting(Is, Key, ResultPosition));
}

void AddressGraph::addCall(FunctionId F, const Instr &I,
                           ArrayRef<ValueType> Types) {
  ArrayRef<RegId> Args = ArrayRef(I.Args).drop_front(I.Op == Opcode::Invoke);
  const Function *Named = I.Op == Opcode::Call ? &P[I.function()] : nullptr;
  auto Port = [&](unsigned Position) {
    return I.Op == Opcode::Send
               ? meeting(Meeting::Sent, I.Ref, Position)
               : meeting(Meeting::Invoked, Args.size(), Position);
  };
  bool IsLibrarys = Named && !Named->hasBody() && Named->InSystemHeader;
  CallsLibrary |= IsLibrarys;
  for (auto [Index, Arg] : enumerate(Args)) {
    if (!Arg || !mayHoldAddress(Types[Arg.Index]))
      continue;
    if (!Named)
      flow(reg(F, Arg), Port(Index));
    else if (IsLibrarys)
      flow(reg(F, Arg), meeting(Meeting::Escaped, Types[Arg.Index]));
    else if (Named->hasBody() && Index < Named->Params.size())
      flow(reg(F, Arg), reg(I.function(), RegId(Index)));
    else
      Visible.push_back(reg(F, Arg));
  }
  if (I.Dest && mayHoldAddress(I.Type))
    flow(Named ? result(I.function()) : Port(ResultPosition), reg(F, I.Dest));
}

/// The addresses in a \p C may be copied out of it as bytes, or into it.
void AddressGraph::addBytesOf(ClassId C, bool AreWritten) {
  if (!C || !SeenAsBytes.insert({C, AreWritten}).second)
    return;
  for (FieldId F : fieldsWithin(P, H, C)) {
    if (P[F].Type.Kind != Sort::Pointer)
      continue;
    Node Escaped = meeting(Meeting::Escaped, P[F].Type);
    flow(F.Index, Escaped);
    if (AreWritten)
      flow(Escaped, F.Index);
  }
}

void AddressGraph::noteAddressOf(FunctionId F, Node Holder) {
  FunctionAddresses.emplace_back(Holder, F);
  if (Invocable.insert(F).second)
    addTarget(Meeting::Invoked, P[F].Params.size(), F);
}

/// Whether the address of \p F may be that of an object with other fields.
static bool startsPlainClass(const Program &P, FieldId F) {
  ClassId Owner = P[F].Owner;
  return Owner && !P[F].InSystemHeader && P[Owner].Methods.empty() &&
         P[Owner].Fields.size() > 1 && P[Owner].Fields.front() == F;
}

void AddressGraph::add(FunctionId F, const Instr &I,
                       ArrayRef<ValueType> Types) {
  using enum Opcode;
  bool Gives = I.Dest && mayHoldAddress(I.Type);
  Node Dest = Gives ? reg(F, I.Dest) : 0;
  auto Holds = [&](RegId R) { return R && mayHoldAddress(Types[R.Index]); };
  auto Escapes = [&](RegId R) {
    if (Holds(R))
      flow(reg(F, R), meeting(Meeting::Escaped, Types[R.Index]));
  };
  bool IsFollowed = I.Op == Call && P[I.function()].hasBody() &&
                    P[I.function()].Link != Linkage::Weak;
  if (!IsFollowed && I.Op != Load && I.Op != Copy)
    for (RegId Arg : I.Args)
      if (Holds(Arg))
        Used.push_back(reg(F, Arg));
  switch (I.Op) {
  case Erase:
    if (Gives && I.classRef())
      Erasures.emplace_back(Dest, I.classRef());
    return;
  case FunctionRef:
    if (Gives)
      noteAddressOf(I.function(), Dest);
    return;
  case SelectorRef:
    if (Gives)
      for (FunctionId Target : H.implementations(I.selector()))
        noteAddressOf(Target, Dest);
    return;
  case FieldRef:
  case FieldAddress:
    if (Gives && !(I.Flags & ReadOnly) && startsPlainClass(P, I.field()))
      Starts.emplace_back(Dest, I.field());
    if (ValueType Held = P[I.field()].Type; mayHoldAddress(Held)) {
      flow(I.Ref, meeting(Meeting::Memory, Held));
      flow(meeting(Meeting::Memory, Held), I.Ref);
    }
    [[fallthrough]];
  case Member:
    if (Gives && I.Flags & ReadOnly)
      ConstAddresses.emplace_back(Dest, I.field());
    else if (Gives && I.Op == FieldAddress)
      MutableAddresses.emplace_back(Dest, I.field());
    if (Gives)
      flow(meeting(Meeting::Storage, I.Ref), Dest);
    return;
  case Opcode::Place:
    if (Holds(I.arg(0)))
      Placements.push_back(reg(F, I.arg(0)));
    return;
  case Cast:
    if (I.Imm > static_cast<int64_t>(RawStorage::Indeterminate) && I.arg(0))
      RawCasts.emplace_back(reg(F, I.arg(0)), &I);
    // Bytes that are copied into new storage make a plain object there.
    else if (const Site *Where = siteOf(P, F, I);
             Where && !Where->From && I.Type.Class && Holds(I.arg(0)) &&
             Where->Operand == Site::Source::Pointer &&
             !P[I.Type.Class].NeedsConstructor &&
             all_of(H.ancestors(I.Type.Class),
                    [&](ClassId Base) { return P[Base].Methods.empty(); }))
      RawCasts.emplace_back(reg(F, I.arg(0)), &I);
    return;
  case Opaque:
    if (Gives && I.Type.Kind == Sort::Pointer)
      Foreign.push_back(Dest);
    if (Gives && I.Imm == Unrelated && I.Type.To == Pointee::Void && I.arg(0))
      Reallocations.push_back(Dest);
    if (Gives && !I.Imm && I.Type.Kind == Sort::Pointer)
      flow(meeting(Meeting::Escaped, I.Type), Dest);
    [[fallthrough]];
  case Copy:
  case Convert:
  case Binary:
    for (RegId Arg : I.Args)
      if (Gives && Holds(Arg))
        flow(reg(F, Arg), Dest);
    return;
  case Offset:
  case Element:
    if (Gives && Holds(I.arg(0)))
      flow(reg(F, I.arg(0)), Dest);
    return;
  case LoadField:
    if (Gives)
      flow(I.Ref, Dest);
    return;
  case StoreField:
    if (Holds(I.Args.back()))
      flow(reg(F, I.Args.back()), I.Ref);
    return;
  case Load:
    if (Gives)
      flow(meeting(Meeting::Memory, I.Type), Dest);
    return;
  case Store:
  case Fill:
    if (I.Imm == Bytewise && I.arg(0))
      Runs.emplace_back(reg(F, I.arg(0)), I.Type);
    if (Holds(I.arg(1)))
      flow(reg(F, I.arg(1)),
           meeting(Meeting::Memory,
                   I.Op == Store ? I.Type : Types[I.arg(1).Index]));
    [[fallthrough]];
  case Clobber:
    if (I.arg(0))
      Writes.emplace_back(reg(F, I.arg(0)), I.Op != Store || I.Type.Bits == 8
                                                ? Sort::None
                                                : I.Type.Kind);
    if (I.Op == Clobber)
      addBytesOf(I.classRef(), /*AreWritten=*/true);
    return;
  case Escape:
    addBytesOf(I.classRef(), /*AreWritten=*/false);
    return Escapes(I.arg(0));
  case Unseen:
    CallsLibrary = true;
    for_each(I.Args, Escapes);
    if (Gives)
      Foreign.push_back(Dest);
    // A library writes nothing through `const`, but it may hand that back.
    if (Gives && I.Flags & ReadOnly && I.Type.To == Pointee::Other)
      flow(meeting(Meeting::Escaped, I.Type), Dest);
    return;
  case Call:
  case Send:
  case Invoke:
    return addCall(F, I, Types);
  default:
    return;
  }
}

BitVector AddressGraph::flood(ArrayRef<std::pair<Node, Node>> Along,
                              SmallVector<Node> Work) const {
  BitVector Reached(First.back() + Meetings.size());
  while (!Work.empty()) {
    Node N = Work.pop_back_val();
    if (Reached.test(N))
      continue;
    Reached.set(N);
    for (const auto *It = lower_bound(Along, std::pair(N, Node{0}));
         It != Along.end() && It->first == N; ++It)
      Work.push_back(It->second);
  }
  return Reached;
}

/// Storage holds only what constructors leave there, unless it is foreign or is
/// also written as bytes.
void AddressGraph::findForged(const BitVector &Written, Sort Kind,
                              AddressFates &Fates) const {
  if (RawCasts.empty())
    return;
  std::vector<std::pair<Node, Node>> Forward;
  for (auto [To, From] : Edges)
    Forward.emplace_back(From, To);
  sort(Forward);
  SmallVector<Node> Sources = Foreign;
  append_range(Sources, Written.set_bits());
  BitVector Dirty = flood(Forward, std::move(Sources));
  // An allocator's own links in its storage are never read as an object's
  // fields, but bytes and objects that were put there may be.
  SmallVector<Node> Fillings;
  for (auto [Address, Stored] : Writes)
    if (Stored == Sort::None || (Stored == Sort::Object && Kind != Sort::Int))
      Fillings.push_back(Address);
  SmallVector<Node> Origins = Reallocations;
  append_range(Origins, reaching(std::move(Fillings)).set_bits());
  BitVector Filled = flood(Forward, std::move(Origins));
  for (auto [Address, Cast] : RawCasts) {
    auto Held = static_cast<RawStorage>(Cast->Imm);
    bool MustBeFilled = Held == RawStorage::MakesNothing ||
                        (Held == RawStorage::Allocated && Kind != Sort::Int);
    // A buffer may start as zeros, which are a tag but no pointer.
    if ((MustBeFilled ? Filled : Dirty).test(Address) ||
        (Kind == Sort::Int && Held == RawStorage::Buffer))
      Fates.Forged.emplace_back(Cast, Kind);
  }
}

/// A copy of bytes to a first field may overwrite its whole object.
void AddressGraph::findOverruns(AddressFates &Fates) const {
  SmallVector<std::pair<ValueType, BitVector>> ReachedByType;
  DenseSet<FieldId> Seen;
  for (auto [Address, F] : Starts) {
    ValueType Held = P[F].Type;
    auto *Known = find_if(
        ReachedByType, [&](const auto &Entry) { return Entry.first == Held; });
    if (Known == ReachedByType.end()) {
      SmallVector<Node> Sinks;
      for (auto [Target, Stored] : Runs)
        if (Stored == Held)
          Sinks.push_back(Target);
      if (Sinks.empty())
        continue;
      Known = &ReachedByType.emplace_back(Held, reaching(std::move(Sinks)));
    }
    if (Known->second.test(Address) && Seen.insert(F).second)
      for (Sort Kind : {Sort::Int, Sort::Pointer})
        Fates.Overwritten.emplace_back(P[F].Owner, Kind);
  }
}

/// Prints a shortest way from \p Start, the address of a \p C, to a write.
LLVM_DUMP_METHOD void AddressGraph::dumpWay(Node Start, ClassId C,
                                            ArrayRef<Node> Sinks) const {
  MapVector<Node, Node> Next;
  for (Node Sink : Sinks)
    Next.insert({Sink, Sink});
  for (size_t I = 0; I != Next.size() && !Next.contains(Start); ++I) {
    Node N = Next.begin()[I].first;
    for (auto It = lower_bound(Edges, std::pair(N, Node{0}));
         It != Edges.end() && It->first == N; ++It)
      Next.insert({It->second, N});
  }
  dbgs() << P.name(C) << ": its address gets to a write by";
  for (Node N = Start, Last = ~Start; N != Last;
       Last = std::exchange(N, Next.lookup(N))) {
    if (N < First.front())
      dbgs() << " ." << P.name(FieldId(N));
    else if (N < First.back())
      dbgs() << ' '
             << P.qualifiedName(
                    FunctionId(upper_bound(First, N) - First.begin() - 1));
    else
      dbgs() << " *";
  }
  dbgs() << '\n';
}

AddressFates AddressGraph::solve() const {
  AddressFates Fates;
  for (Sort Kind : {Sort::Int, Sort::Pointer}) {
    SmallVector<Node> Sinks;
    for (auto [Address, Written] : Writes)
      if (Written == Sort::None ||
          (Written == Sort::Int) == (Kind == Sort::Int))
        Sinks.push_back(Address);
    BitVector Reached = reaching(Sinks);
    findForged(Reached, Kind, Fates);
    DenseSet<ClassId> Seen;
    for (auto [Address, C] : Erasures)
      if (Reached.test(Address) && Seen.insert(C).second) {
        LLVM_DEBUG(dumpWay(Address, C, Sinks));
        Fates.Overwritten.emplace_back(C, Kind);
      }
    for (auto [Address, F] : ConstAddresses)
      if (Reached.test(Address) &&
          (P[F].Type.Kind == Sort::Int) == (Kind == Sort::Int))
        Fates.Written.push_back(F);
  }
  findOverruns(Fates);
  BitVector Placed = reaching(Placements);
  BitVector Shown = reaching(Visible);
  DenseSet<ClassId> Lent;
  for (auto [Address, C] : Erasures) {
    if (Placed.test(Address))
      Fates.Reused.push_back(C);
    if (Shown.test(Address) && Lent.insert(C).second)
      for (ClassId Whole : H.descendants(C))
        append_range(Fates.Lent, fieldsWithin(P, H, Whole));
  }
  for (auto [Address, F] : ConstAddresses)
    if (Shown.test(Address))
      Fates.Lent.push_back(F);
  // A reference that is only forwarded and read is as good as a `const` one.
  BitVector MayBeWritten = reaching(Used);
  for (auto [Address, F] : MutableAddresses)
    if (MayBeWritten.test(Address) || Shown.test(Address))
      Fates.Written.push_back(F);
  BitVector Reached = reaching(Leaks);
  for (auto [Address, F] : FunctionAddresses)
    if (Reached.test(Address))
      Fates.Leaked.push_back(F);
  return Fates;
}

AddressFates followAddresses(const Program &P, Hierarchy &H,
                             const BitVector &InLibraryHands) {
  return AddressGraph(P, H, InLibraryHands).solve();
}

} // namespace fjcheck

#undef DEBUG_TYPE
