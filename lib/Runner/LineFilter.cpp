//===- LineFilter.cpp - clang-tidy's --line-filter ------------------------===//

#include "Runner/LineFilter.h"
#include "Runner/Command.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/YAMLTraits.h"

using namespace llvm;

LLVM_YAML_IS_SEQUENCE_VECTOR(fjcheck::LineFilter::Entry)
LLVM_YAML_IS_SEQUENCE_VECTOR(std::vector<unsigned>)

template <> struct yaml::MappingTraits<fjcheck::LineFilter::Entry> {
  static void mapping(IO &Reader, fjcheck::LineFilter::Entry &E) {
    Reader.mapRequired("name", E.Name);
    Reader.mapOptional("lines", E.Lines);
  }
};

namespace fjcheck {

Expected<LineFilter> LineFilter::parse(StringRef Text) {
  LineFilter Result;
  // As in clang-tidy, any YAML will do.
  yaml::Input Reader(Text, nullptr, [](const SMDiagnostic &, void *) {});
  Reader >> Result.Entries;
  auto IsBadRange = [](const std::vector<unsigned> &Range) {
    return Range.size() != 2 || !Range[0] || Range[0] > Range[1];
  };
  if (Reader.error() || any_of(Result.Entries, [&](const Entry &E) {
        return E.Name.empty() || any_of(E.Lines, IsBadRange);
      }))
    return createStringError(
        "option 'line-filter' takes a list like "
        R"('[{"name": "a.cpp", "lines": [[1, 3]]}]', not ')" +
        Text + "'");
  return Result;
}

bool LineFilter::passes(StringRef File, unsigned First, unsigned Last) const {
  auto Overlaps = [&](const std::vector<unsigned> &Range) {
    return Range[0] <= Last && First <= Range[1];
  };
  return empty() || any_of(Entries, [&](const Entry &E) {
           return (absolutePath(File).ends_with(E.Name) ||
                   absolutePath(File) == absolutePath(E.Name)) &&
                  (E.Lines.empty() || any_of(E.Lines, Overlaps));
         });
}

} // namespace fjcheck
