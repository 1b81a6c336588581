//===- Contract.h - The contents of a .fjci file ----------------*- C++ -*-===//
//
// After O. Nierstrasz, Contractual Types (2003): open code provides something
// in any environment that satisfies what it requires.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CONTRACTS_FORMAT_CONTRACT_H
#define FJCHECK_CONTRACTS_FORMAT_CONTRACT_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Error.h"
#include <optional>
#include <string>
#include <vector>

namespace fjcheck {

/// Version 2 lets `requires` and `passes` be intersections, with several
/// places. A contract that has none is written as version 1.
constexpr unsigned ContractVersion = 2;

/// A place in a file, apart from any program.
struct Position {
  std::string File;
  unsigned Line = 0, Column = 0;
  friend auto operator<=>(const Position &, const Position &) = default;
};

/// The calls in which an integer argument has one of some values.
struct CallCondition {
  /// Its place in the function's written type, from 0.
  unsigned Argument = 0;
  /// Closed intervals.
  std::vector<std::pair<int64_t, int64_t>> Values;
  /// It has none of them instead.
  bool IsNegated = false;
  friend auto operator<=>(const CallCondition &,
                          const CallCondition &) = default;
};

/// One line about an entity: a word, and a type. A function's types list its
/// receiver as the first parameter.
struct Clause {
  enum Kind : uint8_t {
    Signature,   ///< A user's explicit type for a function or a field.
    Requires,    ///< What callers must pass.
    Provides,    ///< What callers get.
    Initializes, ///< What a constructor stores; a variable is the very
                 ///< argument.
    Overrides,   ///< The virtual function's first declaration, as a string.
    Residual,    ///< A cast that it reaches and no clause covers; the reason.
    Passes,      ///< The arguments given to a function defined elsewhere.
    Needs,       ///< What that function must return.
    Extends,     ///< A direct base.
    Abstract,    ///< The class has no objects of its own. It takes no type.
    Tags,        ///< The constant fields and virtual functions of its objects.
    Reserves,    ///< `(T) -> C+`: any subclass whose tags fit T must be a C.
    Sealed, ///< A proof rests on the subclasses and stores seen; the reason.
    Writes, ///< The name of a field that code outside the class sets.
  };
  Kind What = Signature;
  std::string Text;
  /// The cast that it is there for.
  Position Cast;
  /// Of Text, in the contract's own file.
  Position Written;
  /// The calls that a requirement is for, if not all.
  std::optional<CallCondition> When;
  /// The other casts that an intersection is there for.
  std::vector<Position> OtherCasts;
};

struct ContractEntry {
  enum Kind : uint8_t {
    Class,
    Field,
    Function, ///< It is defined here, or is given a signature.
    Uses,     ///< It is called here and defined elsewhere.
    Sends,    ///< It is virtual, and what overrides it may be called here.
  };
  Kind What = Function;
  std::string Name;
  std::vector<Clause> Clauses;

  auto all(Clause::Kind Kind) const {
    return llvm::make_filter_range(
        Clauses, [Kind](const Clause &C) { return C.What == Kind; });
  }
  bool has(Clause::Kind Kind) const { return !all(Kind).empty(); }
};

struct Contract {
  std::string Path;
  std::vector<ContractEntry> Entries;

  auto all(ContractEntry::Kind Kind) const {
    return llvm::make_filter_range(
        Entries, [Kind](const ContractEntry &E) { return E.What == Kind; });
  }
};

/// Whether a client and a library fit, from best to worst.
enum class Agreement : uint8_t { Accepted, Residual, Rejected };
llvm::StringRef nameOf(Agreement A);

/// Checks the syntax of \p Text and of each type in it. An error starts with
/// \p Path, a line and a column. The paths of casts are relative to the file.
llvm::Expected<Contract> parseContract(llvm::StringRef Text,
                                       llvm::StringRef Path);
llvm::Expected<Contract> readContract(llvm::StringRef Path);

/// Sorts the entries, and makes paths relative to the folder of \p C.Path.
void writeContract(Contract C, llvm::raw_ostream &OS);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_FORMAT_CONTRACT_H
