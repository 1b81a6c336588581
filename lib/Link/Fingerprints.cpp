//===- Fingerprints.cpp - Whether two definitions are the same ------------===//

#include "Link/Fingerprints.h"
#include "llvm/ADT/Hashing.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;

namespace fjcheck {

Fingerprints::Fingerprints(const Program &Unit)
    : Unit(Unit), Classes(Unit.Classes.size()) {
  forEachTable(Unit, [&]<typename T>(StringRef, const Table<T> &Entities) {
    Keys.of<T>().resize(Entities.size());
  });
}

template <typename T> uint64_t Fingerprints::key(Id<T> Self) const {
  if (!Self)
    return 0;
  uint64_t &Hash = Keys.of<T>()[Self.Index];
  if (const T &E = Unit[Self]; !Hash)
    Hash = xxh3_64bits(Unit.str(E.Link == Linkage::Internal ? E.Name : E.Key));
  return Hash;
}

uint64_t Fingerprints::of(ValueType Type) const {
  return hash_combine(Type.Kind, Type.Bits, Type.Signed, key(Type.Class));
}

uint64_t Fingerprints::of(ClassId C) {
  if (Classes[C.Index])
    return Classes[C.Index];
  const Class &Def = Unit[C];
  hash_code Hash = key(C);
  // A unit has only those parts of a library's class that it uses.
  if (Def.InSystemHeader)
    return Hash;
  for (const Class::Base &B : Def.Bases)
    Hash = hash_combine(Hash, of(B.Class), B.Virtual, B.Offset);
  for (FieldId Id : Def.Fields) {
    const Field &F = Unit[Id];
    // A model's field, such as a container that is a base, is there only in the
    // units that use it.
    if (F.InSystemHeader)
      continue;
    Hash = hash_combine(Hash, Unit.str(F.Name), F.Holds,
                        F.Holds == Field::Shape::Object ? of(F.Type.Class)
                                                        : of(F.Type));
  }
  return Classes[C.Index] = hash_combine(Hash, outline(C));
}

uint64_t Fingerprints::outline(ClassId C) const {
  uint64_t Hash = 0;
  if (Unit[C].InSystemHeader)
    return Hash;
  for (const Class::Base &B : Unit[C].Bases)
    if (!Unit[B.Class].InSystemHeader)
      Hash = hash_combine(Hash, key(B.Class));
  for (const Class::Method &M : Unit[C].Methods)
    if (Unit[M.Function].What != Function::Kind::Destructor)
      Hash ^= hash_combine(key(M.Function), Unit[M.Function].Pure);
  return Hash;
}

uint64_t Fingerprints::of(const Function &F) const {
  hash_code Hash = 0;
  for (const Block &B : F.Blocks) {
    for (const Instr &I : B.Instrs) {
      Hash = hash_combine(Hash, I.Op, I.Imm, I.Dest.Index, of(I.Type));
      for (RegId Arg : I.Args)
        Hash = hash_combine(Hash, Arg.Index);
      // Strings hold paths, which depend on how a header was found.
      visitRef(I, [&]<typename T>(Id<T> Ref) {
        if constexpr (std::is_base_of_v<Entity, T>)
          Hash = hash_combine(Hash, key(Ref));
      });
    }
    Hash = hash_combine(
        Hash, B.End.Kind, B.End.Value.Index,
        hash_combine_range(B.End.Cases.begin(), B.End.Cases.end()));
    for (BlockId Target : B.End.Targets)
      Hash = hash_combine(Hash, Target.Index);
  }
  return Hash;
}

} // namespace fjcheck
