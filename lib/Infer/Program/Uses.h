//===- Uses.h - Where each entity is used -----------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_PROGRAM_USES_H
#define FJCHECK_INFER_PROGRAM_USES_H

#include "Core/Definitions.h"
#include "Infer/Program/Hierarchy.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/SetVector.h"

namespace fjcheck {

/// An instruction and the function that holds it.
struct Place {
  FunctionId Function;
  const Instr *At = nullptr;
};

struct FieldUses {
  /// The stores, but for those of a constructor or destructor to its `this`.
  std::vector<Place> Stores;
  std::vector<Place> StoresToThis;
  /// Where the member object is reached.
  std::vector<Place> Members;
  /// The functions that load it, or take its address.
  llvm::SmallVector<FunctionId, 2> Readers;
  /// What it holds is called.
  bool Invoked = false;
  /// It may be written through a pointer to a scalar.
  bool AddressTaken = false;
  /// It may be read through one.
  bool AddressRead = false;
  /// A pointer to member names it.
  bool PointedTo = false;
  /// Its bytes may be written whatever their type.
  bool Clobbered = false;
  /// Arithmetic makes some value that it is given after construction.
  bool Computed = false;
  /// Something other than the initializer of a global may write it.
  bool Mutated = false;
  /// It belongs to a library's class, of which a library has an object.
  bool InLibraryHands = false;
  /// Other code of the user's may get an address through which to write it.
  bool Lent = false;
  /// A cast may turn its address into that of its owner.
  bool LeadsToOwner = false;
  /// It is a global object whose life some instruction begins.
  bool Begun = false;
  /// An object that has it is built in used storage.
  bool Rebuilt = false;
};

struct ClassUses {
  bool Created = false;
  /// The functions that create one, or reach one as a member or an element.
  llvm::SmallVector<FunctionId, 0> Makers;
  /// An object has the class while a constructor or destructor runs.
  bool IsStage = false;
  bool InArray = false;
  /// The number of instructions that allocate one.
  unsigned Allocations = 0;
  /// A pointer to one goes where we cannot follow, or its bytes are written.
  bool Escapes = false;
  /// Its integers may be overwritten as bytes, through a pointer to this class.
  bool LosesTags = false;
  bool CreatedWithoutConstructor = false;
  /// An object of the class may be replaced in place by one of another.
  bool Replaced = false;
  /// Its storage may be given to another object, while a `void *` points there.
  bool Reused = false;
  /// Code may have a name for an object before its constructor is called: it is
  /// a global or a member, or is its constructor's argument.
  bool NamedEarly = false;
  /// Code that was not seen gets a pointer to the class.
  bool HandedOut = false;
};

struct FunctionUses {
  /// The calls and sites in it.
  std::vector<const Instr *> Calls, Sites;
  std::vector<FieldId> Writes;
  unsigned Size = 0;
  /// It does nothing but hand its arguments on.
  bool OnlyForwards = false;
  bool AddressTaken = false;
  bool WritesInts = false, WritesPointers = false, WritesBytes = false;
  bool Places = false, Replaces = false;
  bool CallsUnseen = false, CallsLibrary = false;
  bool Throws = false;
  /// A library may have its address.
  bool Leaked = false;
  bool ChangesClass = false;
  /// The types of the pointers that it stores by address.
  llvm::SmallVector<ValueType, 0> StoredPointers;
  /// It applies a pointer to a data member.
  bool Selects = false;
  /// The classes with subclasses whose arrays it steps through.
  llvm::SmallVector<ClassId, 0> StepsOver;
  /// It gives a new object or a value that we do not model, so two calls may
  /// differ.
  bool HasOpaque = false;
};

/// The result of one pass over all the instructions of a program.
class Uses {
public:
  Uses(const Program &P, Hierarchy &H);

  const FieldUses &operator[](FieldId F) const { return Fields[F.Index]; }
  const ClassUses &operator[](ClassId C) const { return Classes[C.Index]; }
  const FunctionUses &operator[](FunctionId F) const {
    return Functions[F.Index];
  }

  /// Whether a pointer to \p C becomes a `void *` or points to its bytes.
  bool isErased(ClassId C) const { return Erased.contains(C); }
  /// Every Cast in the program.
  llvm::ArrayRef<Place> casts() const { return Casts; }
  /// The classes from which a `void *` is made.
  llvm::ArrayRef<ClassId> erasedClasses() const { return Erased.getArrayRef(); }
  /// Whether the user's unseen code is given a pointer, and so may call back.
  bool handsOutPointers() const { return HandsOutPointers; }

  /// Whether a function is called that is neither defined nor a library's.
  bool callsUnseenCode() const { return CallsUnseenCode; }

  /// Whether a pointer is made to a member or a function that needs a derived
  /// class.
  bool namesDerivedMembers() const { return NamesDerivedMembers; }

private:
  class Scanner;
  void noteOverwritten(const Program &P, Hierarchy &H, ClassId C, Sort Kind);
  llvm::BitVector findFieldsInLibraryHands(const Program &P, Hierarchy &H);
  void noteRawObject(ClassId C) {
    Classes[C.Index].Created = Classes[C.Index].CreatedWithoutConstructor =
        true;
  }
  void noteAddressFates(const Program &P, Hierarchy &H);
  void noteNamedEarly(Hierarchy &H, ClassId C);
  void noteOwnersRecovered(const Program &P, Hierarchy &H);
  void noteMembersCreated(const Program &P, Hierarchy &H);

  std::vector<FieldUses> Fields;
  std::vector<ClassUses> Classes;
  std::vector<FunctionUses> Functions;
  std::vector<Place> Casts;
  llvm::SetVector<ClassId> Erased;
  /// The classes of the objects that a library gets or gives.
  llvm::SetVector<ClassId> Shared;
  llvm::DenseSet<std::pair<ClassId, Sort>> Overwritten;
  /// For each class, those that have one as their first member.
  llvm::DenseMap<ClassId, llvm::SmallVector<ClassId, 1>> Headed;
  /// The casts of raw storage in which an object is then constructed.
  llvm::DenseSet<const Instr *> BuiltAnew;
  bool NamesDerivedMembers = false, HandsOutPointers = false,
       CallsUnseenCode = false;
};

/// Whether it is undefined to write the bytes of \p F in a complete \p C: the
/// field is `const`, and no new \p C can come of the write.
bool isImmutableIn(const Program &P, Hierarchy &H, FieldId F, ClassId C);

/// The fields of a \p C, of its bases and of the objects inside it.
std::vector<FieldId> fieldsWithin(const Program &P, Hierarchy &H, ClassId C);

} // namespace fjcheck

#endif // FJCHECK_INFER_PROGRAM_USES_H
