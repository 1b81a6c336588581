//===- Linker.h - Composes units into one program ---------------*- C++ -*-===//
//
// A unit is a fragment in the sense of Ancona, Giannini and Zucca (TYPES 2015):
// it provides some names and needs others. A strong definition overrides a weak
// one, an alias renames what is provided, and --wrap renames what is needed.
// Where we cannot tell which definition a call gets, it may get any of them.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_LINK_LINKER_H
#define FJCHECK_LINK_LINKER_H

#include "Core/Schema.h"
#include "Link/Link.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringSet.h"

namespace fjcheck {

/// What is known of a link besides its units.
struct LinkPlan {
  LinkOptions Options;
  /// Units are added in the order that the real linker took them.
  bool IsOrdered = false;
  /// The functions that a call of a symbol may get instead of its own.
  llvm::StringMap<std::vector<std::string>> MayGoTo;
  /// The symbols that code without a unit defines strongly.
  llvm::StringSet<> DefinedElsewhere;
  const ForeignCode *Foreign = nullptr;
  /// Some file is there under several sets of flags, of which a real program
  /// has one.
  bool MixesConfigurations = false;
};

class Linker {
public:
  explicit Linker(LinkPlan Plan) : Plan(std::move(Plan)) {}

  /// \p Image numbers the shared library that holds the unit; 0 is none.
  llvm::Error add(const StoredUnit &Unit, unsigned Image = 0);
  void add(llvm::StringRef Name, Program Unit, unsigned Image = 0);
  /// With \p AsOverlay, the units belong to several programs, so a clash
  /// between them is no fault.
  llvm::Expected<LinkedProgram> finish(bool AsOverlay = false) &&;

private:
  class Importer;

  struct Definition {
    /// The symbol's own function holds the first.
    FunctionId Body;
    unsigned Unit = 0;
    /// Of an inline function.
    uint64_t Fingerprint = 0;
  };
  struct Variant {
    uint64_t Fingerprint = 0, Outline = 0;
    bool IsOutdated = false;
    ClassId Class;
  };
  struct Input {
    std::string Name;
    unsigned Image = 0;
    bool IsOutdated = false;
    /// Its definitions that no other unit shares.
    std::vector<FunctionId> Functions;
  };
  template <typename T> struct SymbolTable : llvm::StringMap<Id<T>> {};

  /// The entity called \p Key, which is blank if it is new.
  template <typename T> Id<T> symbol(llvm::StringRef Key) {
    Id<T> &Found = Symbols.of<T>()[Key];
    if (!Found) {
      Found = tableOf<T>(P).add({});
      P[Found].Key = P.intern(Key);
    }
    return Found;
  }
  void reportConflict(const llvm::Twine &Text, Location Loc, Location Other);

  bool overrides(const Definition &A, const Definition &B) const;
  void resolve(FunctionId Symbol, std::vector<Definition> All);
  void bindLocally(FunctionId Symbol, llvm::ArrayRef<Definition> Rivals);
  void defineAsChoice(FunctionId Symbol, llvm::ArrayRef<FunctionId> Targets);
  void dropUnusedInternals();
  void distrustDisputed();
  void exposeFunctions(const ForeignCode &Foreign);
  void exposeData(const ForeignCode &Foreign);
  void reportOutdated();

  LinkPlan Plan;
  bool IsOverlay = false;
  LinkedProgram Result;
  Program &P = Result.Code;
  std::vector<Input> Inputs;
  PerEntity<SymbolTable> Symbols;
  llvm::MapVector<FunctionId, std::vector<Definition>> Definitions;
  /// The different definitions of each class.
  llvm::StringMap<llvm::SmallVector<Variant, 1>> Variants;
  /// The classes with several definitions, of which no fact may be assumed.
  std::vector<ClassId> Disputed;
  /// The stand-ins for calls that have several possible targets.
  llvm::MapVector<FunctionId, std::vector<FunctionId>> Choices;
  /// The internal functions that their own units refer to.
  llvm::DenseSet<FunctionId> UsedInternals;
};

} // namespace fjcheck

#endif // FJCHECK_LINK_LINKER_H
