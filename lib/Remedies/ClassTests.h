//===- ClassTests.h - How a hierarchy tells its classes apart ---*- C++ -*-===//

#ifndef FJCHECK_REMEDIES_CLASSTESTS_H
#define FJCHECK_REMEDIES_CLASSTESTS_H

#include "Contracts/Check/Scope.h"
#include "Remedies/TagNames.h"

namespace fjcheck {

/// A test that, by the typings, just the objects of a cast's class pass.
struct ClassTest {
  enum Kind : uint8_t {
    ClassOf,     ///< The class's own static `classof`.
    Member,      ///< Asked, which is a field or a call, is one of Values.
    DynamicCast, ///< It needs no typing.
  };
  Kind By = DynamicCast;
  std::string Asked;
  /// As C++. A `bool` has none, and must be true unless IsNegated.
  std::vector<std::string> Values;
  bool IsNegated = false;
  /// Values are the two ends of a range.
  bool IsRange = false;
  /// Asked may be a scoped enumeration, and Values are numbers.
  bool NeedsConversion = false;
};

class ClassTests {
public:
  ClassTests(TypedProgram &Typed, Scope &Names, Inflows &Flows);

  /// The hierarchy's own test for \p Cast, if it has one. With \p IsGeneric,
  /// the same text must do for other classes too.
  std::optional<ClassTest> find(Place Cast, bool IsGeneric);

private:
  /// The classes that may be tested, some of them half-built.
  struct Candidates {
    ClassSet All, Right, Stages;
  };

  bool selects(FunctionId Predicate, ClassId To, ClassSet Tested);
  bool hasClassOf(ClassId To, ClassSet Tested);
  std::optional<ClassTest> byPredicate(const Site &Where, ClassSet Tested);
  bool isTelling(TagKey Key, ClassId To, const Candidates &Classes);
  bool isGetter(FunctionId F, TagKey Key, unsigned Depth = 0) const;
  std::string accessTo(TagKey Key, ClassId From) const;
  std::optional<ClassTest> byTag(TagKey Key, ClassId From, ClassSet Right);
  std::optional<ClassTest> byBestTag(const Site &Where,
                                     const Candidates &Classes);
  /// The functions of \p C and then of its bases, nearest first.
  llvm::SmallVector<FunctionId> membersOf(ClassId C) const;

  TypedProgram &Typed;
  Scope &Names;
  Inflows &Flows;
  const Program &P;
  World &W;
  llvm::DenseMap<ClassId, llvm::SmallVector<FunctionId>> Members;
  std::map<TagKey, TagNames> Constants;
};

} // namespace fjcheck

#endif // FJCHECK_REMEDIES_CLASSTESTS_H
