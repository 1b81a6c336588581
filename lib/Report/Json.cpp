//===- Json.cpp - The report of all casts ---------------------------------===//

#include "llvm/Support/JSON.h"
#include "Report/Formats.h"

using namespace llvm;

namespace fjcheck {

void writeJson(const Results &R, raw_ostream &OS) {
  json::OStream J(OS, 2);
  auto Texts = [&](StringRef Key, ArrayRef<std::string> Items) {
    J.attributeArray(Key, [&] {
      for (const std::string &Item : Items)
        J.value(toUTF8(Item));
    });
  };
  J.object([&] {
    J.attribute("version", 1);
    J.attributeArray("casts", [&] {
      for (const CastRecord &Cast : R.Casts)
        J.object([&] {
          J.attribute("file", toUTF8(displayPath(Cast.Where.File)));
          J.attribute("line", Cast.Where.Caret.Line);
          J.attribute("column", Cast.Where.Caret.Column);
          J.attribute("from", toUTF8(Cast.From));
          J.attribute("to", toUTF8(Cast.To));
          J.attribute("verdict", verdictName(Cast.Result));
          J.attribute("reason", toUTF8(Cast.Reason));
          J.attribute("cause", toUTF8(Cast.causeWords()));
          J.attribute("function", toUTF8(Cast.Function));
          Texts("admitted", Cast.Admitted);
          Texts("trusts", Cast.Trusts);
        });
    });
    if (!R.Contracts.empty())
      J.attributeArray("contracts", [&] {
        for (const auto &Entry : R.Contracts)
          J.object([&] {
            J.attribute("file", toUTF8(displayPath(Entry.first)));
            J.attribute("answer", nameOf(Entry.second.Result));
            Texts("reasons", Entry.second.Reasons);
          });
      });
  });
  OS << '\n';
}

} // namespace fjcheck
