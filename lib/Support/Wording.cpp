//===- Wording.cpp - Names in messages ------------------------------------===//

#include "Support/Wording.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck {

std::string inQuotes(const Twine &Name) { return ("'" + Name + "'").str(); }

static bool startsWithVowelSound(StringRef Name) {
  if (Name.empty())
    return false;
  auto IsCapital = [&](size_t I) {
    return I < Name.size() && isUpper(Name[I]);
  };
  // An initial or an acronym is read letter by letter.
  if (IsCapital(0) && (Name.size() == 1 || IsCapital(1)))
    return StringRef("AEFHILMNORSX").contains(Name.front());
  for (StringRef AsInYou : {"eu", "uni", "us", "ut", "uri", "one"})
    if (Name.starts_with_insensitive(AsInYou))
      return false;
  return StringRef("aeiou").contains(toLower(Name.front()));
}

std::string withArticle(StringRef Name) {
  return (startsWithVowelSound(Name) ? "an " : "a ") + inQuotes(Name);
}

} // namespace fjcheck
