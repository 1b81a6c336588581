//===- Variants.h - The model of std::variant -------------------*- C++ -*-===//
//
// A variant is an object with a field for each alternative, and one for the
// marker of the alternative that it holds.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_LOWER_LIBRARY_MODELS_VARIANTS_H
#define FJCHECK_LOWER_LIBRARY_MODELS_VARIANTS_H

#include "Lower/Library/Models/Expansion.h"

namespace fjcheck::lowering {

llvm::SmallVector<QualType> alternativeTypes(const LibraryType &Variant);
/// Also gives the class of \p Variant its fields.
const AlternativeSet &alternativesOfVariant(Unit &U,
                                            const LibraryType &Variant);
/// Whether the library sees to it that a \p T always has a value to put in.
bool isSafeToPutIn(Unit &U, const LibraryType &Variant, QualType T);

/// Code for one variant.
class Variant {
public:
  /// \p Object may be of a class that derives from the variant.
  Variant(Emitter &Out, const LValue &Object);

  RegId held();
  void hold(RegId Marker);
  LValue at(size_t Index);
  /// The same, to be built in a new variant.
  LValue fresh(size_t Index);
  /// The same, to take the place of another alternative.
  LValue storage(size_t Index);
  /// Runs \p Case on the index that \p Marker stands for, if \p Matters is true
  /// of its type; otherwise runs \p Rest.
  void dispatch(RegId Marker, llvm::function_ref<void(size_t)> Case,
                Action Rest = nullptr,
                llvm::function_ref<bool(QualType)> Matters = nullptr);

  Emitter &Out;
  LValue Object;
  LibraryType Type;
  llvm::SmallVector<QualType> Types;
  const AlternativeSet &Set;
};

/// The variant that a \p T is or derives from, or else a null type.
QualType variantIn(Unit &U, QualType T);

/// Calls the function \p Name of the variants \p Operands, which \p Write
/// writes. The code for all alternatives is too long to repeat at each use.
void callForVariant(Emitter &Out, llvm::StringRef Name,
                    llvm::ArrayRef<LValue> Operands, bool NoThrow,
                    BodyWriter Write);

void defaultVariant(Emitter &Out, const LValue &Dest);
void copyVariant(Emitter &Out, const LValue &Dest, const LValue &From,
                 Special As);
void destroyVariant(Emitter &Out, const LValue &Object);

/// The members of a variant.
Expanded expandVariant(Expansion &E);
/// `get`, `visit` and the other functions that are given one.
Expanded expandVariantAccess(Expansion &E);
/// The alternative that the first template argument of the call names.
std::optional<size_t> namedAlternative(const Expansion &E, const Variant &V);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_LIBRARY_MODELS_VARIANTS_H
