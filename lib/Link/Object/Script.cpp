//===- Script.cpp - Linker scripts that stand for files -------------------===//

#include "Link/Object/Script.h"
#include "Support/TextFile.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/MemoryBuffer.h"

using namespace llvm;

namespace fjcheck {

/// Takes a name or a mark off \p Text; nothing at its end.
static StringRef takeScriptToken(StringRef &Text) {
  while ((Text = Text.ltrim(" \t\r\n,;")).consume_front("/*"))
    Text = Text.split("*/").second;
  size_t Size =
      Text.starts_with("\"")
          ? std::min(Text.find('"', 1), Text.size()) + 1
          : std::max<size_t>(1, std::min(Text.find_first_of(" \t\r\n,;(){}"),
                                         Text.find("/*")));
  StringRef Token = Text.take_front(Size);
  Text = Text.substr(Size);
  return Token;
}

bool isLinkerScript(StringRef Path) {
  auto Buffer = MemoryBuffer::getFile(Path, /*IsText=*/false,
                                      /*RequiresNullTerminator=*/false);
  StringRef Text = Buffer ? (*Buffer)->getBuffer() : "";
  if (Text.contains('\0'))
    return false;
  StringRef First = takeScriptToken(Text), Second = takeScriptToken(Text);
  return First == "INCLUDE" || (is_contained({"(", "{", "="}, Second) &&
                                (Second == "=" || all_of(First, [](char C) {
                                   return isUpper(C) || C == '_';
                                 })));
}

Expected<LinkerScript> readLinkerScript(StringRef Path) {
  Expected<std::string> Whole = readText(Path);
  if (!Whole)
    return Whole.takeError();
  LinkerScript Result;
  std::vector<std::string> Ignored;
  StringRef Text = *Whole;
  for (StringRef Command; !(Command = takeScriptToken(Text)).empty();) {
    if (Command == "INCLUDE") {
      Result.Inputs.push_back(takeScriptToken(Text).trim('"').str());
      continue;
    }
    std::vector<std::string> *List = nullptr;
    if (is_contained({"INPUT", "GROUP"}, Command))
      List = &Result.Inputs;
    else if (Command == "SEARCH_DIR")
      List = &Result.Folders;
    else if (is_contained({"EXTERN", "ENTRY"}, Command))
      List = &Result.Undefined;
    else if (is_contained({"OUTPUT", "OUTPUT_ARCH", "OUTPUT_FORMAT", "TARGET"},
                          Command))
      List = &Ignored;
    if (!List || takeScriptToken(Text) != "(")
      return createStringError("the linker script '" + Path +
                               "' does more than name files ('" + Command +
                               "'); give the linked executable instead");
    for (unsigned Depth = 1; Depth;) {
      StringRef Word = takeScriptToken(Text);
      if (Word.empty())
        return createStringError("in the linker script '" + Path + "', '" +
                                 Command + "' lacks its ')'");
      if (Word == "(" || Word == ")")
        Depth += Word == "(" ? 1 : -1;
      else if (Word != "AS_NEEDED")
        List->push_back(Word.trim('"').str());
    }
  }
  return Result;
}

} // namespace fjcheck
