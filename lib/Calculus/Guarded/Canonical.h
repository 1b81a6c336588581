//===- Canonical.h - Guarded recursive types --------------------*- C++ -*-===//
//
// Nakano's modality • (`later`), in the form that Rowe's unification works on:
// bullets and insertion variables are pushed off arrows, down to the leaves.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CALCULUS_GUARDED_CANONICAL_H
#define FJCHECK_CALCULUS_GUARDED_CANONICAL_H

#include "Types/Type.h"
#include <optional>
#include <string>
#include <vector>

namespace fjcheck::fj {

/// I •^r: the insertion variables, outermost first, and the bullets.
struct Prefix {
  llvm::SmallVector<unsigned, 2> Insertions;
  unsigned Bullets = 0;

  bool operator==(const Prefix &) const = default;
};

/// κ ::= κ→κ | I •^r ξ
struct Canonical {
  enum class Kind : uint8_t {
    Variable, ///< φ, numbered Id. Unification may assign it.
    Index,    ///< The variable of the Idth enclosing μ.
    Atom,     ///< Shape: a class, a primitive or a rigid variable.
    Mu,       ///< μ.Parts[0]
    Arrow,    ///< A function, method or field like Shape. It has no prefix.
  };

  Kind Is = Kind::Variable;
  unsigned Id = 0;
  TypeRef Shape = nullptr;
  /// Of an Arrow, the parameters and then the result.
  std::vector<Canonical> Parts;
  Prefix Before;

  static Canonical atom(TypeRef T) { return {Kind::Atom, 0, T}; }
  /// \p Like gives the kind and label.
  static Canonical arrow(TypeRef Like, std::vector<Canonical> Parts) {
    return {Kind::Arrow, 0, Like, std::move(Parts)};
  }

  bool is(Kind K) const { return Is == K; }
  /// Both are the same variable, index or atom, or arrows of one shape.
  bool hasHeadOf(const Canonical &Other) const;
  /// The leaf without its prefix.
  Canonical head() const { return {Is, Id, Shape, Parts}; }
  bool isClosed(unsigned Binders = 0) const;
  bool mentions(unsigned Variable) const;
  unsigned arrowNesting() const;
  bool operator==(const Canonical &) const = default;
};

/// push(I, r, κ)
Canonical push(const Prefix &P, Canonical K);
Canonical delay(unsigned Bullets, Canonical K);
/// unfold(I •^r μ.ρ) = push(I, r, ρ[0 := μ.ρ])
Canonical unfold(const Canonical &Mu);
/// μ.κ, where \p K has the new index for \p Variable.
Canonical abstract(unsigned Variable, Canonical K);

/// sub(d, κ, κ'). True is sound; false means unknown.
bool sub(const Canonical &A, const Canonical &B, unsigned Depth = 64);

/// Nothing if \p T is no type of the system: it has a union, an intersection
/// or `omega`, or is not adequate. Its variables become rigid.
std::optional<Canonical> toCanonical(TypeContext &Types, TypeRef T);
/// \p K with its insertion variables erased.
TypeRef erase(TypeContext &Types, const Canonical &K);
/// With insertion variables and indices, as in `ι1 μ.(ι2•0 → φ1)`.
std::string toString(const Canonical &K);

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_GUARDED_CANONICAL_H
