//===- FieldTags.h - The values that a field has in each class --*- C++ -*-===//
//
// A tag means only what constructors, copies and assignments really store.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_TYPINGS_FIELDTAGS_H
#define FJCHECK_INFER_TYPINGS_FIELDTAGS_H

#include "Infer/Typings/Tags.h"

namespace fjcheck {

/// What one store, or one way to construct, may put in a field.
struct FieldWrite {
  /// The classes of the object written to.
  ClassSet Target;
  /// Either these values, or else `(V & Keep) | Set` for each value V that the
  /// same field has in a Source, or in the target itself.
  IntSet Values;
  ClassSet Source;
  bool FromItself = false;
  int64_t Keep = -1, Set = 0;
  /// It precedes the constructor, if there is one.
  bool IsEarly = false;

  /// Whether knowing more of the callers could add nothing.
  bool isExact() const {
    return Values.single() || FromItself ||
           (Source.single() && Source == Target);
  }
};

/// What each constructor leaves in the integer fields, whatever its arguments.
class Constructions {
public:
  explicit Constructions(World &W) : W(W) {}

  struct Result {
    std::vector<FieldWrite> Writes;
    bool MayLeaveUnset = false;
  };
  Result lookup(FunctionId Constructor, FieldId F);

private:
  struct Summary {
    std::map<FieldId, Result> Fields;
    /// The fields that are not listed may hold anything.
    bool IsPartial = false;
  };
  Summary summarise(FunctionId Constructor);

  World &W;
  std::map<FunctionId, Summary> Summaries;
};

/// The classes for which \p F may hold anything are left out.
llvm::DenseMap<ClassId, IntSet> fieldValues(World &W, Constructions &Built,
                                            FieldId F);

} // namespace fjcheck

#endif // FJCHECK_INFER_TYPINGS_FIELDTAGS_H
