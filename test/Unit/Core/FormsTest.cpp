//===- FormsTest.cpp - The text and binary forms of Core ------------------===//

#include "Core/Binary/Binary.h"
#include "Core/Text/Parser.h"
#include "Core/Text/Printer.h"
#include "Infer/Infer.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/MemoryBuffer.h"
#include "gtest/gtest.h"

using namespace llvm;

namespace fjcheck {
namespace {

constexpr size_t HeaderSize = 24;

std::string sample(StringRef Name) {
  auto Buffer = MemoryBuffer::getFile(INPUTS + Name);
  return Buffer ? (*Buffer)->getBuffer().str() : "";
}

std::string textOf(Expected<Program> P) {
  if (!P)
    return "error: " + toString(P.takeError());
  std::string Text;
  raw_string_ostream OS(Text);
  print(*P, OS);
  return Text;
}

std::string sampleUnit() {
  std::string Digits = sample("version1.unit.hex");
  erase(Digits, '\n');
  return fromHex(Digits);
}

TEST(Forms, TextReadsBack) {
  std::string Text = sample("version1.fj");
  EXPECT_EQ(textOf(parseCore(Text)), Text);
  std::string Saved = "\xEF\xBB\xBF" + join(split(Text, '\n'), "\r\n");
  EXPECT_EQ(textOf(parseCore(Saved)), Text);
}

TEST(Forms, UnitsReadBack) {
  std::string Text = sample("version1.fj");
  EXPECT_EQ(textOf(readUnit(sampleUnit())), Text);
  EXPECT_EQ(textOf(readUnit(writeUnit(cantFail(parseCore(Text))))), Text);
}

TEST(Forms, UnitsMayBeConcatenatedWithPadding) {
  std::string Unit = sampleUnit();
  std::string Section = Unit + std::string(3, '\0') + Unit;
  EXPECT_EQ(cantFail(splitUnits(Section)), std::vector<StringRef>(2, Unit));
}

TEST(Forms, EveryTruncationIsRefused) {
  std::string Unit = sampleUnit();
  for (size_t Size = 0; Size != Unit.size(); ++Size)
    ASSERT_TRUE(StringRef(textOf(readUnit(Unit.substr(0, Size))))
                    .starts_with("error: truncated"))
        << Size;
}

TEST(Forms, DamageBehindAGoodChecksumIsRefusedOrHarmless) {
  std::string Payload = sampleUnit().substr(HeaderSize);
  unsigned Refused = 0, Judged = 0;
  for (char &Byte : Payload)
    for (char Other : {'\0', static_cast<char>(Byte + 1)}) {
      std::swap(Byte, Other);
      if (Expected<Program> P = readUnit(frameUnit(Payload)))
        Judged += !infer(*P, {}).Judgements.empty();
      else
        Refused += errorToBool(P.takeError());
      Byte = Other;
    }
  EXPECT_GT(Refused, 100U);
  EXPECT_GT(Judged, 100U);
}

TEST(Forms, FaultsInTextAreNamed) {
  auto Body = [](const char *Lines) {
    return textOf(parseCore(std::string("core 1\nfunction @f {\n^0:\n") +
                            Lines + "\n}\n"));
  };
  EXPECT_EQ(Body("jump ^1"),
            "error: in function 'f': it names something that does not exist");
  EXPECT_EQ(
      Body("branch ^0"),
      "error: in function 'f': a block has the wrong number of successors");
  EXPECT_EQ(Body("call @g\nreturn"),
            "error: 'g' is not declared as what is needed here");
  EXPECT_EQ(Body("invoke\nreturn"), "error: in function 'f': an instruction "
                                    "has the wrong number of operands");
  EXPECT_EQ(textOf(parseCore("core 1\nclass @A bases=[{class=@A}]")),
            "error: class 'A' contains itself, or nests too deeply");
  EXPECT_EQ(textOf(parseCore("core 3")),
            "error: this is version 3 of Core, but this fjcheck reads versions "
            "up to 2");
}

} // namespace
} // namespace fjcheck
