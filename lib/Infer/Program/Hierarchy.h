//===- Hierarchy.h - Inheritance, dispatch and sets of classes --*- C++ -*-===//

#ifndef FJCHECK_INFER_PROGRAM_HIERARCHY_H
#define FJCHECK_INFER_PROGRAM_HIERARCHY_H

#include "Core/Program.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/DenseMap.h"
#include <optional>
#include <set>

namespace fjcheck {

/// A union of exact classes, interned by a Hierarchy. The default value stands
/// for any class, seen or not, and iterates as empty.
class ClassSet {
public:
  ClassSet() = default;
  explicit operator bool() const { return Members; }
  llvm::ArrayRef<ClassId> members() const {
    return Members ? llvm::ArrayRef(*Members) : llvm::ArrayRef<ClassId>();
  }
  const ClassId *begin() const { return members().begin(); }
  const ClassId *end() const { return members().end(); }
  size_t size() const { return members().size(); }
  bool isEmpty() const { return Members && Members->empty(); }
  ClassId single() const { return size() == 1 ? *begin() : ClassId(); }
  bool contains(ClassId C) const {
    return !Members || llvm::binary_search(*Members, C);
  }
  const void *identity() const { return Members; }
  friend bool operator==(ClassSet, ClassSet) = default;

private:
  friend class Hierarchy;
  explicit ClassSet(const std::vector<ClassId> *Members) : Members(Members) {}
  const std::vector<ClassId> *Members = nullptr;
};

void print(const Program &P, ClassSet Classes, llvm::raw_ostream &OS);

class Hierarchy {
public:
  explicit Hierarchy(const Program &P);

  /// \p C and its bases, sorted.
  llvm::ArrayRef<ClassId> ancestors(ClassId C) { return layout(C).Ancestors; }
  /// \p C and its subclasses.
  ClassSet descendants(ClassId C);
  bool derives(ClassId Sub, ClassId Super) {
    return Sub == Super || llvm::binary_search(ancestors(Sub), Super);
  }
  bool allDerive(ClassSet Classes, ClassId Super);
  /// Whether a \p C has more than one subobject of class \p Base.
  bool repeats(ClassId C, ClassId Base) {
    return llvm::is_contained(layout(C).Repeated, Base);
  }
  /// Whether any of \p Classes has.
  bool mayRepeat(ClassSet Classes, ClassId Base);
  bool hasVirtualBase(ClassId C) { return !layout(C).Virtual.empty(); }
  /// Whether some way from \p C to \p Base is not public.
  bool hides(ClassId C, ClassId Base) {
    return llvm::is_contained(layout(C).Hidden, Base);
  }
  /// Where the one \p Base subobject lies in a complete \p C.
  std::optional<int64_t> offset(ClassId C, ClassId Base);

  /// Whether a \p C may have a \p Part at its own address, as its first member
  /// or in its storage.
  bool startsWith(ClassId C, ClassId Part);

  /// The final overriders of \p S in \p C: none if it lacks the member, and
  /// several only if it has the base that declares it more than once.
  llvm::ArrayRef<FunctionId> overriders(ClassId C, SelectorId S);
  /// Every function that overrides or is \p S.
  llvm::ArrayRef<FunctionId> implementations(SelectorId S) const {
    return Implementations[S.Index];
  }

  ClassSet set(std::vector<ClassId> Members);
  ClassSet only(ClassId C);
  /// Every class that is seen.
  ClassSet all();
  ClassSet none() { return set({}); }
  ClassSet filter(ClassSet Classes, llvm::function_ref<bool(ClassId)> Keep);
  ClassSet join(ClassSet A, ClassSet B);
  ClassSet meet(ClassSet A, ClassSet B);

private:
  struct Layout {
    std::vector<ClassId> Ancestors, Repeated, Hidden;
    /// The ancestors reached without a virtual step, and the virtual bases.
    std::vector<ClassId> Inline, Virtual;
    bool Started = false;
  };
  const Layout &layout(ClassId C);
  /// \p C and the classes of the objects at its address.
  llvm::ArrayRef<ClassId> front(ClassId C);
  std::optional<int64_t> inlineOffset(ClassId C, ClassId Base);

  const Program &P;
  std::vector<Layout> Layouts;
  std::vector<std::vector<ClassId>> Subclasses, Fronts;
  std::vector<std::vector<FunctionId>> Implementations;
  std::vector<ClassSet> Descendants, Singletons;
  std::set<std::vector<ClassId>> Sets;
  ClassSet All;
  llvm::DenseMap<std::pair<ClassId, SelectorId>, std::vector<FunctionId>>
      Overriders;
  llvm::DenseMap<std::pair<const void *, ClassId>, bool> MayRepeat;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_PROGRAM_HIERARCHY_H
