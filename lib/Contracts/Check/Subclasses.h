//===- Subclasses.h - What a contract says of classes -----------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_SUBCLASSES_H
#define FJCHECK_CONTRACTS_CHECK_SUBCLASSES_H

#include "Contracts/Check/Explicit.h"
#include "Contracts/Check/Scope.h"
#include "Contracts/Check/TypedProgram.h"

namespace fjcheck {

/// Describes the classes that have a base or a subclass, or that others write
/// to.
class ClassDescriber {
public:
  ClassDescriber(TypedProgram &Closed, Scope &Names);

  /// Adds what subclasses must keep true for the cast of \p J, which holds
  /// among the classes seen. \p BearsStrangers says that it does after
  /// `addStrangers` too.
  void protect(const Site &Cast, const Judgement &J, bool BearsStrangers);
  /// Says that \p Cast rests on the stores seen, and on the subclasses of \p
  /// Base or else of its operand's class.
  void seal(const Site &Cast, ClassId Base = {});
  /// Gives each of \p Bases in \p Copy a subclass of which nothing is known but
  /// that its tags are not those of any other.
  void addStrangers(Program &Copy, llvm::ArrayRef<ClassId> Bases);
  std::vector<ContractEntry> take() &&;

private:
  ContractEntry &entry(ClassId C);
  /// Null unless the tag has few values.
  TypeRef tagType(TagKey Key, ClassSet Classes);
  llvm::SmallVector<TagKey> tagsOf(ClassId C) const;
  void describe(ClassId C);

  TypedProgram &Closed;
  const Program &P;
  Scope &Names;
  std::map<std::string, ContractEntry> Entries;
};

/// A class of a client that may break a proof of the library's.
struct ClassFault {
  Agreement Result;
  std::string Class, Message;
  Position Cast;
};

/// Holds the classes that only \p Client has against the rules of \p Library.
std::vector<ClassFault> checkSubclasses(const Contract &Client,
                                        const Contract &Library);

/// The classes that some contracts list.
class ListedHierarchy : public ClassHierarchy {
public:
  void add(const Contract &C);
  bool derivesFrom(llvm::StringRef Derived,
                   llvm::StringRef Base) const override;

private:
  llvm::StringMap<llvm::SmallVector<std::string, 1>> Bases;
};

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_SUBCLASSES_H
