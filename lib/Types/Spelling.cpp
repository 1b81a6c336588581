//===- Spelling.cpp - The words of the type language ----------------------===//

#include "Types/Spelling.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck::spelling {

static size_t oneOf(StringRef Text, std::initializer_list<StringRef> Words) {
  for (StringRef Word : Words)
    if (Text.starts_with(Word))
      return Word.size();
  return 0;
}

static bool startsWithLetter(StringRef Text) {
  if (Text.empty())
    return false;
  if (isASCII(Text[0]))
    return isAlnum(Text[0]) || Text[0] == '_' || Text[0] == '$';
  return !oneOf(Text, {"∩", "∪", "→", "⇒", "•", "⟨", "⟩", "⊥", "⊤"});
}

size_t identifier(StringRef Text) {
  if (!Text.empty() && isDigit(Text[0]))
    return 0;
  size_t Length = 0;
  while (startsWithLetter(Text.drop_front(Length)))
    ++Length;
  return Length;
}

size_t greekVariable(StringRef Text) {
  size_t Letter = oneOf(
      Text, {"α", "β", "γ", "δ", "ε", "θ", "κ", "π", "ρ", "σ", "τ", "φ", "ψ"});
  if (!Letter)
    return 0;
  size_t Length =
      Text.size() - Text.drop_front(Letter).ltrim("0123456789'").size();
  return startsWithLetter(Text.drop_front(Length)) ? 0 : Length;
}

static size_t templateArguments(StringRef Text) {
  if (!Text.starts_with("<"))
    return 0;
  unsigned Open = 0;
  for (auto [I, C] : enumerate(Text)) {
    Open += C == '<';
    if (C == '>' && --Open == 0)
      return I + 1;
  }
  return 0;
}

size_t className(StringRef Text) {
  StringRef First = Text.take_front(identifier(Text));
  if (greekVariable(Text) || First.starts_with("μ") ||
      is_contained({"omega", "ω", "never", "null", "mu", "later", "int", "bool",
                    "string", "true", "false"},
                   First))
    return 0;
  size_t Length = 0;
  size_t Next = Text.starts_with("::") ? 2 : 0;
  while (size_t Word = identifier(Text.drop_front(Next))) {
    Length = Next + Word;
    Length += templateArguments(Text.drop_front(Length));
    if (!Text.drop_front(Length).starts_with("::"))
      break;
    Next = Length + 2;
  }
  return Length;
}

} // namespace fjcheck::spelling
