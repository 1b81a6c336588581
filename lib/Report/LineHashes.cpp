//===- LineHashes.cpp - GitHub's names for the lines of a file ------------===//
//
// A line is named by a polynomial hash of the 100 UTF-16 units from its start,
// not counting blanks, and by how many lines so far have had that hash.
//
//===----------------------------------------------------------------------===//

#include "Report/LineHashes.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/JSON.h"
#include <map>

using namespace llvm;

namespace fjcheck {

std::vector<std::string> lineHashes(ArrayRef<StringRef> Lines) {
  constexpr size_t Window = 100;
  constexpr uint64_t Radix = 37;
  constexpr UTF16 EndOfFile = 0xFFFF;
  if (Lines.empty())
    return {};

  std::vector<UTF16> Text;
  std::vector<size_t> Starts;
  for (StringRef Line : Lines) {
    SmallVector<UTF16, 128> Units;
    convertUTF8ToUTF16String(
        json::isUTF8(Line) ? Line.str() : json::fixUTF8(Line), Units);
    Starts.push_back(Text.size());
    copy_if(Units, std::back_inserter(Text),
            [](UTF16 Unit) { return Unit != ' ' && Unit != '\t'; });
    Text.push_back('\n');
  }
  Text.back() = EndOfFile;
  Text.resize(Text.size() + Window);

  std::vector<std::string> Names;
  std::map<uint64_t, unsigned> Seen;
  for (size_t Start : Starts) {
    uint64_t Hash = 0;
    for (UTF16 Unit : ArrayRef(Text).slice(Start, Window))
      Hash = Hash * Radix + Unit;
    Names.push_back(utohexstr(Hash, /*LowerCase=*/true) + ":" +
                    utostr(++Seen[Hash]));
  }
  return Names;
}

} // namespace fjcheck
