//===- Claims.h - Explicit types, imposed on a program ----------*- C++ -*-===//
//
// Signatures and contracts need no engine of their own. Each becomes casts that
// demand a type and opaque values that are promised to have one.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CONTRACTS_CHECK_CLAIMS_H
#define FJCHECK_CONTRACTS_CHECK_CLAIMS_H

#include "Contracts/Check/Forms.h"
#include "Contracts/Check/TypeCode.h"
#include "Infer/Infer.h"
#include "Infer/Typings/TypedProgram.h"
#include "llvm/ADT/DenseSet.h"
#include <map>

namespace fjcheck {

/// What a site that a claim adds stands for.
struct Obligation {
  enum Kind : uint8_t { Argument, Call, Result, Store, Promise };
  Kind What = Argument;
  const Claim *Of = nullptr;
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
  /// The typings that `settle` ended with.
  std::shared_ptr<TypedProgram> typings() const { return Typings; }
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
  TypeCode code(FunctionId In, Builder &B,
                llvm::ArrayRef<TypeCode::Operand> Bound = {}) {
    return {P, Names, Nothing, In, B, *this, Bound};
  }

  const std::vector<ClaimForm> &forms(const Claim &C);
  llvm::ArrayRef<const Claim *> claimsOn(const Instr &I) const;
  void rewrite(FunctionId F);
  void rewriteAccess(FunctionId In, Builder &B, const Instr &I, const Claim &C);
  void rewriteCall(FunctionId In, Builder &B, const Instr &I);
  void testReceiver(Builder &B, const Instr &Send, const Claim &C, BlockId No);
  /// The values whose classes the variables of a generic claim stand for.
  using Models = llvm::SmallVector<TypeCode::Operand, 2>;
  Models findModels(FunctionId In, Builder &B, const Instr &Call,
                    const Claim &C);
  RegId chooseForm(TypeCode Code, Builder &B, const Instr &Call,
                   const Claim &C);
  void promiseResult(TypeCode Code, Builder &B, const Instr &Call,
                     const Claim &C, RegId Chosen);
  bool isForVirtualCalls(const Claim &C) const;
  void addEntry(const Claim &C, const ClaimForm &Form);
  void toggle(unsigned Group);
  bool hasLapsed(unsigned Group) const;

  Program &P;
  Scope &Names;
  std::vector<Claim> All;
  ClassId Nothing;
  Index<Field> ByField;
  Index<Function> ByFunction;
  Index<Selector> BySelector;
  std::map<const Claim *, std::vector<ClaimForm>> Forms;
  /// What the code being emitted is for.
  Obligation Current;

  llvm::DenseMap<std::pair<FunctionId, SiteId>, Obligation> Obligations;
  std::map<unsigned, std::vector<Promise>> Promises;
  llvm::DenseMap<FunctionId, FunctionId> Subjects;
  std::shared_ptr<TypedProgram> Typings;
  std::vector<Lapse> Lapses;
  llvm::DenseSet<const Instr *> ProvedByPromise;
};

/// Whether \p J shows that its site holds, if only among the classes seen.
bool isProved(const Judgement &J);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_CLAIMS_H
