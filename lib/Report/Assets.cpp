//===- Assets.cpp - Files that the build embeds ---------------------------===//

#include "Report/Assets.h"

using namespace llvm;

namespace fjcheck {

StringRef asset(StringRef Name) {
  static constexpr struct {
    StringLiteral Name, Text;
  } Assets[] = {
#include "Assets.inc"
  };
  for (const auto &Asset : Assets)
    if (Asset.Name == Name)
      return Asset.Text;
  return {};
}

} // namespace fjcheck
