//===- Subclasses.h - A client's classes against a contract -----*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_SUBCLASSES_H
#define FJCHECK_CONTRACTS_CHECK_SUBCLASSES_H

#include "Contracts/Format/Contract.h"
#include "Types/Subtyping.h"
#include "llvm/ADT/StringMap.h"

namespace fjcheck {

/// A class of a client that may break a proof of the library's.
struct ClassFault {
  Agreement Result;
  std::string Class, Message;
  Position Cast;
};

/// What a `writes` clause names in a library's class, such as `std::pair`.
/// Both sides may well use one, so it counts only where the class is sealed.
inline constexpr llvm::StringLiteral AnyContents = "*";

/// Whether \p Library has a `reserves` or a `sealed` clause.
bool hasClassRules(const Contract &Library);

/// Holds the classes that only \p Client has against the rules of \p Library,
/// and so too what it writes to the others.
std::vector<ClassFault> checkSubclasses(const Contract &Client,
                                        const Contract &Library);

/// The classes that a client and a library list.
class ListedHierarchy : public ClassHierarchy {
public:
  ListedHierarchy(const Contract &Client, const Contract &Library);
  bool derivesFrom(llvm::StringRef Derived,
                   llvm::StringRef Base) const override;

private:
  llvm::StringMap<llvm::SmallVector<std::string, 1>> Bases;
};

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_SUBCLASSES_H
