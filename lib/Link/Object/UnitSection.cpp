//===- UnitSection.cpp - A unit inside an object file ---------------------===//

#include "Link/Object/UnitSection.h"
#include "Core/Binary/Binary.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck {

static std::string opening() {
  return (".pushsection " + UnitSection + ",\"\",%progbits\n.ascii \"").str();
}

std::string embeddingAssembly(StringRef Unit) {
  std::string Text = opening();
  size_t Start = Text.size();
  Text.resize(Start + 4 * Unit.size());
  char *Out = &Text[Start];
  for (unsigned char Byte : Unit) {
    if (isPrint(Byte) && Byte != '"' && Byte != '\\') {
      *Out++ = static_cast<char>(Byte);
      continue;
    }
    *Out++ = '\\';
    for (int Shift : {6, 3, 0})
      *Out++ = static_cast<char>('0' + (Byte >> Shift & 7));
  }
  Text.resize(Out - Text.data());
  return std::move(Text) + "\"\n.popsection";
}

Expected<std::string> embeddedBytes(StringRef Assembly) {
  std::string Bytes;
  while (!(Assembly = Assembly.split(opening()).second).empty())
    while (!Assembly.consume_front("\"")) {
      bool IsEscape = Assembly.consume_front("\\");
      uint8_t Byte = Assembly.empty() ? 0 : Assembly.front();
      if (Assembly.empty() ||
          (IsEscape && Assembly.take_front(3).getAsInteger(8, Byte)))
        return createStringError("corrupt unit: its assembly is malformed");
      Bytes += static_cast<char>(Byte);
      Assembly = Assembly.substr(IsEscape ? 3 : 1);
    }
  return Bytes;
}

} // namespace fjcheck
