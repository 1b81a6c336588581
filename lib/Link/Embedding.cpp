//===- Embedding.cpp - A unit inside an object file -----------------------===//

#include "Link/Embedding.h"
#include "Core/Binary.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck {

static std::string opening() {
  return (".pushsection " + UnitSection + ",\"\",%progbits\n.ascii \"").str();
}

std::string embeddingAssembly(StringRef Unit) {
  std::string Text = opening();
  for (unsigned char Byte : Unit) {
    if (isPrint(Byte) && Byte != '"' && Byte != '\\')
      Text += static_cast<char>(Byte);
    else
      Text += {'\\', hexdigit(Byte >> 6), hexdigit(Byte >> 3 & 7),
               hexdigit(Byte & 7)};
  }
  return Text + "\"\n.popsection";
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
