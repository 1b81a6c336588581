//===- Term.h - The expressions of FJ¢ --------------------------*- C++ -*-===//
//
// After R. Rowe, Semantic Types for Class-based Objects (2012), with casts and
// with the constants, operators and conditional that its examples assume.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CALCULUS_TERM_H
#define FJCHECK_CALCULUS_TERM_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/FoldingSet.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Allocator.h"
#include <map>

namespace fjcheck::fj {

enum class Form : uint8_t {
  Variable, ///< Name, which may be `this`.
  New,      ///< `new Name(Operands)`
  Field,    ///< `Operands[0].Name`
  Call,     ///< `Operands[0].Name(Operands[1], ...)`
  Cast,     ///< `(Name) Operands[0]`
  Integer,  ///< Value.
  Boolean,  ///< The integer Value, spelled `true` or `false`.
  Text,     ///< Name.
  Operator, ///< `Operands[0] Name Operands[1]`
  If,       ///< `Operands[0] ? Operands[1] : Operands[2]`
  Bottom,   ///< ⊥, in approximants.
};

struct Term;
using TermRef = const Term *;

/// Terms are interned: two are the same but for places if their Plain is.
struct Term : llvm::FoldingSetNode {
  static constexpr uint32_t Nowhere = ~0U;

  Form Is;
  llvm::StringRef Name;
  int64_t Value = 0;
  llvm::ArrayRef<TermRef> Operands;
  /// The byte of the source at which the name or operator stands.
  uint32_t Offset = Nowhere;

  TermRef Plain = nullptr; ///< This term without offsets.
  uint32_t Depth = 1;
  bool Closed = true;
  bool Data = false; ///< Nothing but `new` and constants.

  bool isNumber() const { return Is == Form::Integer || Is == Form::Boolean; }
  bool isConstant() const { return isNumber() || Is == Form::Text; }
  /// What reduction can take apart: a `new` or a constant.
  bool isValue() const { return Is == Form::New || isConstant(); }
  TermRef receiver() const { return Operands.front(); }
  llvm::ArrayRef<TermRef> arguments() const { return Operands.drop_front(); }
  /// The operands that must be values before this term can be contracted.
  llvm::ArrayRef<TermRef> needed() const;
  bool isRedex() const;

  // NOLINTNEXTLINE(readability-identifier-naming): FoldingSet's name for it.
  void Profile(llvm::FoldingSetNodeID &ID) const;
};

using Substitution = std::map<llvm::StringRef, TermRef>;

/// Makes and owns terms.
class TermContext {
public:
  TermRef make(Form Is, llvm::StringRef Name,
               llvm::ArrayRef<TermRef> Operands = {},
               uint32_t Offset = Term::Nowhere, int64_t Value = 0);
  TermRef variable(llvm::StringRef Name) { return make(Form::Variable, Name); }
  TermRef integer(int64_t N) {
    return make(Form::Integer, {}, {}, Term::Nowhere, N);
  }
  TermRef boolean(bool B) {
    return make(Form::Boolean, {}, {}, Term::Nowhere, B);
  }
  TermRef bottom() { return make(Form::Bottom, {}); }

  /// \p E with other operands.
  TermRef rebuild(TermRef E, llvm::ArrayRef<TermRef> Operands);
  TermRef withOperand(TermRef E, size_t Index, TermRef Operand);
  TermRef substitute(TermRef E, const Substitution &Values);
  llvm::StringRef save(llvm::StringRef Text) { return Text.copy(Arena); }

private:
  llvm::BumpPtrAllocator Arena;
  llvm::FoldingSet<Term> Interned;
};

/// The first subterm, from the outside in, for which \p Test holds, or null.
TermRef findSubterm(TermRef E, llvm::function_ref<bool(TermRef)> Test);

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_TERM_H
