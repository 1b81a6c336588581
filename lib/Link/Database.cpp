//===- Database.cpp - The programs in a compilation database --------------===//

#include "Core/Binary/Binary.h"
#include "Link/Fingerprints.h"
#include "Link/Interface.h"
#include "Link/Linker.h"
#include "llvm/ADT/BitVector.h"

using namespace llvm;

namespace fjcheck {
namespace {

/// Finds, for each `main`, the units that may be linked with it.
class Splitter {
public:
  explicit Splitter(const ForeignCode &Foreign) : Foreign(Foreign) {}

  void add(const Program &Unit, bool IsContext);
  std::vector<BitVector> programs() const;

private:
  /// The units that \p Units need, transitively, except those \p Barred. If
  /// \p Certain, only those that alone provide what is needed.
  BitVector closure(BitVector Units, const BitVector &Barred,
                    bool Certain) const;
  /// The other units that no program can hold together with \p Units.
  BitVector clashing(const BitVector &Units) const;
  /// \p Optional are units that nothing asks for, but that may be there.
  BitVector program(unsigned Root, const BitVector &Optional) const;
  BitVector none() const { return BitVector(Interfaces.size()); }

  const ForeignCode &Foreign;
  std::vector<Interface> Interfaces;
  /// The units whose casts are asked about.
  BitVector Wanted;
  struct Providers {
    SmallVector<unsigned, 1> Any, Strong;
  };
  StringMap<Providers> Symbols;
  /// For each unit, the symbols that it needs and those that it defines
  /// strongly. Each program asks for them again.
  std::vector<std::vector<const Providers *>> Needs, Defines;
  /// The units that have each definition of each class.
  StringMap<SmallMapVector<uint64_t, std::vector<unsigned>, 1>> Classes;
  std::vector<unsigned> Mains;
};

} // namespace

void Splitter::add(const Program &Unit, bool IsContext) {
  Wanted.push_back(!IsContext);
  unsigned Index = Interfaces.size();
  const Interface &Names = Interfaces.emplace_back(interfaceOf(Unit));
  for (StringRef Key : concat<const std::string>(Names.Strong, Names.Weak))
    Symbols[Key].Any.push_back(Index);
  Needs.emplace_back();
  Defines.emplace_back();
  for (StringRef Key : Names.Needed)
    Needs.back().push_back(&Symbols[Key]);
  for (StringRef Key : Names.Strong) {
    Providers &Own = Symbols[Key];
    Own.Strong.push_back(Index);
    Defines.back().push_back(&Own);
  }
  if (Names.HasMain)
    Mains.push_back(Index);
  Fingerprints Prints(Unit);
  for (ClassId C : Unit.Classes.ids())
    if (Unit[C].Defined && !Unit[C].InSystemHeader &&
        Unit[C].Link != Linkage::Internal)
      Classes[Unit.str(Unit[C].Key)][Prints.of(C)].push_back(Index);
}

BitVector Splitter::closure(BitVector Units, const BitVector &Barred,
                            bool Certain) const {
  auto IsAllowed = [&](unsigned U) { return !Barred.test(U); };
  SmallVector<unsigned> Pending(Units.set_bits());
  while (!Pending.empty())
    for (const Providers *Symbol : Needs[Pending.pop_back_val()])
      for (unsigned U : Symbol->Any)
        if (!Units.test(U) && IsAllowed(U) &&
            (!Certain || count_if(Symbol->Any, IsAllowed) == 1)) {
          Units.set(U);
          Pending.push_back(U);
        }
  return Units;
}

BitVector Splitter::clashing(const BitVector &Units) const {
  BitVector Result = none();
  for (unsigned U : Units.set_bits())
    for (const Providers *Symbol : Defines[U])
      for (unsigned Other : Symbol->Strong)
        Result.set(Other);
  return Result.reset(Units);
}

BitVector Splitter::program(unsigned Root, const BitVector &Optional) const {
  BitVector Core = none().set(Root);
  Core = closure(Core, clashing(Core), /*Certain=*/true);
  BitVector Barred = clashing(Core);
  // A unit that has its own idea of a class is another program's, if there is
  // another program and this one can do without the unit.
  BitVector Alien = Barred;
  auto InCore = [&](unsigned U) { return Core.test(U); };
  for (const auto &Entry : Classes) {
    auto IsOurs = [&](const auto &Def) { return any_of(Def.second, InCore); };
    if (Mains.size() > 1 && any_of(Entry.second, IsOurs))
      for (const auto &Def :
           make_filter_range(Entry.second, std::not_fn(IsOurs)))
        for (unsigned U : Def.second)
          Alien.set(U);
  }
  BitVector Extra = Optional;
  Core |= Extra.reset(Alien);
  return closure(Core, Barred, /*Certain=*/false);
}

std::vector<BitVector> Splitter::programs() const {
  BitVector Optional = none().flip();
  if (Mains.empty())
    return {Optional};
  for (unsigned Main : Mains)
    Optional.reset(program(Main, none()));
  // Any program may come to a unit by way of C.
  auto IsNamed = [&](StringRef Key) { return Foreign.mayName(Key); };
  for (auto [U, Names] : enumerate(Interfaces))
    if (Names.RunsAtStart || any_of(Names.Strong, IsNamed) ||
        any_of(Names.Weak, IsNamed))
      Optional.set(U);
  for (unsigned Main : Mains)
    Optional.reset(Main);

  std::vector<BitVector> Result;
  BitVector Left = none().flip();
  auto Add = [&](unsigned Root) {
    BitVector Others = Optional;
    if (!Interfaces[Root].HasMain)
      Others &= Left;
    Left.reset(Result.emplace_back(program(Root, Others)));
  };
  for (unsigned Main : Mains)
    if (Wanted.test(Main))
      Add(Main);
  // A file that no named `main` takes is judged in each program that does.
  BitVector Unplaced = Left;
  Unplaced &= Wanted;
  for (unsigned Main : Mains)
    if (!Wanted.test(Main) && program(Main, Optional).anyCommon(Unplaced))
      Add(Main);
  for (unsigned U : Wanted.set_bits())
    if (Left.test(U))
      Add(U);
  return Result;
}

/// Judging a library once for each of its clients is worth only so much.
static bool isAffordable(ArrayRef<BitVector> Programs,
                         ArrayRef<const StoredUnit *> Units) {
  constexpr size_t FreeBytes = 4 << 20;
  size_t Once = 0, Repeated = 0;
  for (auto [U, Unit] : enumerate(Units)) {
    Once += Unit->Bytes.size();
    for (const BitVector &Members : Programs)
      Repeated += Members.test(U) ? Unit->Bytes.size() : 0;
  }
  return Repeated <= 2 * Once + FreeBytes;
}

Error linkDatabase(ArrayRef<StoredUnit> All, const ForeignCode &Foreign,
                   const LinkOptions &Options,
                   function_ref<void(LinkedProgram)> Consume) {
  // Flags that make no difference to a file give one unit twice.
  std::vector<const StoredUnit *> Units;
  DenseMap<StringRef, unsigned> Indices;
  StringSet<> Names;
  LinkPlan Plan{.Options = Options, .Foreign = &Foreign};
  for (const StoredUnit &Stored : All) {
    auto [It, IsNew] =
        Indices.try_emplace(identityOf(Stored.Bytes), Units.size());
    if (IsNew) {
      Units.push_back(&Stored);
      Plan.MixesConfigurations |= !Names.insert(Stored.Name).second;
    } else if (!Stored.IsContext) {
      Units[It->second] = &Stored;
    }
  }

  Splitter Split(Foreign);
  // Most often all the units are judged together, so one reading serves twice.
  auto Together = std::make_unique<Linker>(Plan);
  for (const StoredUnit *Stored : Units) {
    Expected<Program> Unit = readUnit(Stored->Bytes);
    if (!Unit)
      return createFileError(Stored->Name, Unit.takeError());
    Split.add(*Unit, Stored->IsContext);
    Together->add(Stored->Name, std::move(*Unit));
  }
  std::vector<BitVector> Programs = Split.programs();
  bool IsOne = Programs.size() == 1 && Programs.front().all();
  // A renamed symbol may bring in any unit.
  bool Renames = !Options.Wrapped.empty() || !Options.Aliases.empty();
  bool IsOverlay = !IsOne && (Renames || !isAffordable(Programs, Units));
  auto Finish = [&](Linker &L, const BitVector &Members) -> Error {
    Expected<LinkedProgram> Linked = std::move(L).finish(IsOverlay);
    if (!Linked)
      return Linked.takeError();
    for (const StoredUnit &Stored : All)
      if (!Stored.Trusts.empty() &&
          Members.test(Indices.at(identityOf(Stored.Bytes))))
        Linked->Trusts.insert(Stored.Trusts);
    Consume(std::move(*Linked));
    return Error::success();
  };
  if (IsOverlay || IsOne)
    return Finish(*Together, BitVector(Units.size(), true));

  Together.reset();
  for (const BitVector &Members : Programs) {
    Linker L(Plan);
    for (unsigned U : Members.set_bits())
      if (Error E = L.add(*Units[U]))
        return E;
    if (Error E = Finish(L, Members))
      return E;
  }
  return Error::success();
}

} // namespace fjcheck
