//===- Claims.h - Explicit types, imposed on a program ----------*- C++ -*-===//
//
// Signatures and contracts need no engine of their own. Each becomes casts that
// demand a type and opaque values that are promised to have one.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CONTRACTS_CHECK_CLAIMS_H
#define FJCHECK_CONTRACTS_CHECK_CLAIMS_H

#include "Contracts/Check/TypeCode.h"
#include "Infer/Infer.h"
#include "Infer/Program/IntSet.h"
#include "llvm/ADT/DenseSet.h"
#include <map>

namespace fjcheck {

/// The calls that pass one of Values for an integer parameter.
struct CallFilter {
  unsigned Parameter = 0;
  IntSet Values;
};

/// A type that a function or a field is said to have.
struct Claim {
  enum Use : uint8_t {
    /// Some conjunct must accept each call.
    ChecksCalls = 1,
    /// The body must meet each conjunct, or each store the field's type.
    ChecksBody = 2,
    /// Callers see the conjunct's result, and loads the field's type.
    Promises = 4,
    /// Unseen callers keep to the conjuncts.
    Guards = 8,
    /// A witness may start from what a conjunct says of an argument.
    Accuses = 16,
    Everything = 31,
  };

  FunctionId Function;
  FieldId Field;
  /// For a function, arrows over its `writtenParameters`.
  TypeRef Type = nullptr;
  unsigned Uses = Everything;
  Site::Kind Kind = Site::Kind::Signature;
  /// Where the signature is written, or the cast that a contract is there for.
  Location Origin;
  /// The promises of a group are kept or withdrawn together.
  unsigned Group = 0;
  /// It only repeats the claim on a function that this one overrides.
  bool IsInherited = false;
  /// Its variables take their classes from each call's arguments. Otherwise
  /// they are replaced by each class in turn.
  bool IsGeneric = false;
  /// It says nothing of other calls.
  std::optional<CallFilter> When;
  /// The other casts that an intersection is there for.
  std::vector<Location> OtherOrigins;
};

unsigned firstFreeGroup(llvm::ArrayRef<Claim> All);

/// What a site that a claim adds stands for.
struct Obligation {
  enum Kind : uint8_t { Argument, Call, Result, Store, Promise };
  Kind What = Argument;
  const Claim *Of = nullptr;
  /// Of an Argument.
  unsigned Parameter = 0;
  /// For a Result, the conjunct at issue.
  TypeRef Conjunct = nullptr;
  /// The part of the type that this site demands.
  TypeRef Wanted = nullptr;
};

/// A store or a body for which a promise was withdrawn.
struct Lapse {
  const Claim *Of = nullptr;
  Judgement Doubt;
};

class Claims : private TypeCode::Listener {
public:
  /// Rewrites \p P, which is the program of \p Names or a copy of it.
  Claims(Program &P, Scope &Names, std::vector<Claim> All,
         const InferOptions &Options);

  /// Judges the program, withdrawing each promise whose body or stores are not
  /// proved to keep it, until those left are.
  Inference settle(const InferOptions &Options);
  /// Judges the program without the promises of \p Groups, or with them if they
  /// have been withdrawn.
  Inference toggling(llvm::ArrayRef<unsigned> Groups,
                     const InferOptions &Options);
  /// One for each group whose promises were withdrawn.
  llvm::ArrayRef<Lapse> lapses() const { return Lapses; }
  /// Whether the site of \p J was proved before any were.
  bool wasPromised(const Judgement &J) const {
    return ProvedByPromise.contains(J.At);
  }

  llvm::ArrayRef<Claim> all() const { return All; }
  /// Null for a site of the user's.
  const Obligation *obligationOf(const Judgement &J) const;
  /// The groups whose promises some code gets.
  std::vector<unsigned> promisingGroups() const;
  /// The function that \p F is the entry point of, or else \p F.
  FunctionId subjectOf(FunctionId F) const {
    FunctionId Subject = Subjects.lookup(F);
    return Subject ? Subject : F;
  }

private:
  /// A conjunct, or an instance of one, with a type for every parameter.
  struct Case {
    llvm::SmallVector<TypeRef> Params;
    TypeRef Result;
    /// Null for a case that follows from the others.
    TypeRef Conjunct;
    /// The result, with those of the cases that cover this one.
    TypeRef Promised;
  };
  template <typename T>
  using Index = llvm::DenseMap<Id<T>, llvm::SmallVector<const Claim *, 1>>;
  struct Promise {
    FunctionId Function;
    BlockId Block;
    size_t Index;
    /// The form of the instruction that is not in the program now.
    Instr Other;
  };

  void demanded(FunctionId In, SiteId Site, TypeRef Wanted) override;
  void promised(FunctionId In, BlockId Block, RegId Real) override;
  TypeCode code(FunctionId In, Builder &B) {
    return {P, Names, Nothing, In, B, *this};
  }

  const std::vector<Case> &casesOf(const Claim &C);
  llvm::ArrayRef<const Claim *> claimsOn(const Instr &I) const;
  void rewrite(FunctionId F);
  void rewriteAccess(FunctionId In, Builder &B, const Instr &I, const Claim &C);
  void rewriteCall(FunctionId In, Builder &B, const Instr &I);
  void testReceiver(Builder &B, const Instr &Send, const Claim &C, BlockId No);
  RegId chooseCase(FunctionId In, Builder &B, const Instr &Call,
                   const Claim &C);
  void promiseResult(FunctionId In, Builder &B, const Instr &Call,
                     const Claim &C, RegId Chosen,
                     llvm::ArrayRef<RegId> Models);
  bool isForVirtualCalls(const Claim &C) const;
  void addEntry(const Claim &C, const Case &Conjunct);
  void toggle(unsigned Group);
  bool hasLapsed(unsigned Group) const;

  Program &P;
  Scope &Names;
  std::vector<Claim> All;
  ClassId Nothing;
  Index<Field> ByField;
  Index<Function> ByFunction;
  Index<Selector> BySelector;
  std::map<const Claim *, std::vector<Case>> Cases;
  /// What the code being emitted is for.
  Obligation Current;

  llvm::DenseMap<std::pair<FunctionId, SiteId>, Obligation> Obligations;
  std::map<unsigned, std::vector<Promise>> Promises;
  llvm::DenseMap<FunctionId, FunctionId> Subjects;
  std::vector<Lapse> Lapses;
  llvm::DenseSet<const Instr *> ProvedByPromise;
};

/// Whether \p J shows that its site holds, if only among the classes seen.
bool isProved(const Judgement &J);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_CLAIMS_H
