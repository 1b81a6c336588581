//===- Binary.cpp - The compact form of a unit ----------------------------===//
//
// The payload is the strings and then each table. Numbers are LEB128, a list
// starts with its length, and a record with a mask of the members that follow.
//
//===----------------------------------------------------------------------===//

#include "Core/Binary/Binary.h"
#include "Core/Schema.h"
#include "Core/Verifier.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Endian.h"
#include "llvm/Support/LEB128.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;

namespace fjcheck {
namespace {

constexpr StringLiteral Magic = "FJCU";

struct Header {
  char Magic[4];
  support::ulittle32_t Version;
  support::ulittle64_t Size, Checksum;
};

class Writer {
public:
  std::string payload(const Program &P) && {
    number(P.strings().size());
    for (const std::string &S : P.strings()) {
      number(S.size());
      Out += S;
    }
    forEachTable(P, [&](StringRef, auto &Entities) { list(Entities); });
    return std::move(Out);
  }

private:
  void number(uint64_t N) {
    for (; N >= 0x80; N >>= 7)
      Out += static_cast<char>(N | 0x80);
    Out += static_cast<char>(N);
  }
  void list(const auto &Items) {
    number(Items.size());
    for (const auto &Item : Items)
      write(Item);
  }

  void write(std::unsigned_integral auto N) { number(N); }
  void write(int64_t N) { number(static_cast<uint64_t>(N) << 1 ^ (N >> 63)); }
  void write(std::pair<int64_t, int64_t> Interval) {
    write(Interval.first);
    write(Interval.second);
  }
  void write(const Location &Loc) {
    write(Loc.File);
    for (Location::Point At : {Loc.Caret, Loc.Begin, Loc.End}) {
      write(int64_t{At.Line} - std::exchange(LastLine, At.Line));
      write(At.Column);
    }
  }
  template <typename T> void write(Id<T> I) { write(I.Index + 1); }
  template <typename T>
    requires std::is_enum_v<T>
  void write(T E) {
    number(static_cast<uint64_t>(E));
  }
  template <Sequence T> void write(const T &Items) { list(Items); }
  template <Record T> void write(const T &R) {
    static const T Default;
    uint64_t Present = 0;
    unsigned Bit = 0;
    describe(Tag<T>(), [&](auto, auto M) {
      Present |= uint64_t{!isDefault(R.*M, Default.*M)} << Bit++;
    });
    number(Present);
    describe(Tag<T>(), [&](auto, auto M) {
      if (Present & 1)
        write(R.*M);
      Present >>= 1;
    });
  }

  std::string Out;
  uint32_t LastLine = 0;
};

/// After a fault every number reads as zero, so reading soon ends.
class Reader {
public:
  explicit Reader(StringRef Payload) : Rest(Payload) {}

  Expected<Program> program() {
    Program P;
    for (size_t I = 0, Count = length(); I != Count && !Fault; ++I) {
      size_t Size = length();
      if (P.intern(Rest.take_front(Size)) != StringId(I))
        fail("a string is listed twice");
      Rest = Rest.substr(Size);
    }
    forEachTable(P, [&]<typename T>(StringRef, Table<T> &Entities) {
      for (size_t Count = length(); Count && !Fault; --Count)
        read(Entities[Entities.add({})]);
    });
    if (!Rest.empty())
      fail("bytes follow its last table");
    if (Fault)
      return createStringError(Fault);
    if (Error E = verify(P))
      return E;
    return P;
  }

private:
  void fail(const char *Why) {
    if (!Fault)
      Fault = Why;
    Rest = {};
  }
  uint64_t number(uint64_t Max = UINT64_MAX) {
    if (Rest.empty() || *Rest.bytes_begin() > std::min<uint64_t>(Max, 0x7F))
      return longNumber(Max);
    uint8_t Byte = *Rest.bytes_begin();
    Rest = Rest.drop_front();
    return Byte;
  }
  LLVM_ATTRIBUTE_NOINLINE uint64_t longNumber(uint64_t Max) {
    unsigned Size = 0;
    const char *Why = Rest.empty() ? "it ends early" : nullptr;
    uint64_t N =
        Why ? 0
            : decodeULEB128(Rest.bytes_begin(), &Size, Rest.bytes_end(), &Why);
    if (Why || N > Max) {
      fail(Why ? Why : "a number is out of range");
      return 0;
    }
    Rest = Rest.drop_front(Size);
    return N;
  }
  /// Every item takes a byte at least.
  size_t length() {
    uint64_t N = number();
    if (N <= Rest.size())
      return N;
    fail("a list is longer than the unit");
    return 0;
  }

  template <std::unsigned_integral T> void read(T &N) {
    N = static_cast<T>(number(std::numeric_limits<T>::max()));
  }
  void read(int64_t &N) {
    uint64_t Bits = number();
    N = static_cast<int64_t>(Bits >> 1 ^ -(Bits & 1));
  }
  void read(std::pair<int64_t, int64_t> &Interval) {
    read(Interval.first);
    read(Interval.second);
  }
  void read(Location &Loc) {
    read(Loc.File);
    for (Location::Point *At : {&Loc.Caret, &Loc.Begin, &Loc.End}) {
      int64_t Delta = 0;
      read(Delta);
      At->Line = LastLine += static_cast<uint32_t>(Delta);
      read(At->Column);
    }
  }
  template <typename T> void read(Id<T> &I) {
    read(I.Index);
    --I.Index;
  }
  template <typename T>
    requires std::is_enum_v<T>
  void read(T &E) {
    E = static_cast<T>(number(namesOf(Tag<T>()).size() - 1));
  }
  template <Sequence T> void read(T &Items) {
    constexpr size_t TrustedLength = 256;
    size_t Count = length();
    Items.reserve(std::min(Count, TrustedLength));
    for (; Count && !Fault; --Count)
      read(Items.emplace_back());
  }
  template <Record T> void read(T &R) {
    uint64_t Present = number();
    describe(Tag<T>(), [&](auto, auto M) {
      if (Present & 1)
        read(R.*M);
      Present >>= 1;
    });
    if (Present)
      fail("a record has members that this fjcheck does not know");
  }

  StringRef Rest;
  uint32_t LastLine = 0;
  const char *Fault = nullptr;
};

} // namespace

bool isUnit(StringRef Bytes) { return Bytes.starts_with(Magic); }

StringRef identityOf(StringRef Unit) { return Unit.take_front(sizeof(Header)); }

std::string frameUnit(StringRef Payload, uint32_t Version) {
  Header H;
  copy(Magic, H.Magic);
  H.Version = Version;
  H.Size = Payload.size();
  H.Checksum = xxh3_64bits(Payload);
  return (StringRef(reinterpret_cast<const char *>(&H), sizeof H) + Payload)
      .str();
}

std::string writeUnit(const Program &P) {
  return frameUnit(Writer().payload(P), P.IsOutdated ? 1 : UnitVersion);
}

std::string rewriteStrings(StringRef Unit,
                           function_ref<std::string(StringRef)> Rewrite) {
  StringRef Rest = Unit.drop_front(sizeof(Header));
  auto TakeNumber = [&] {
    unsigned Size = 0;
    uint64_t N = decodeULEB128(Rest.bytes_begin(), &Size, Rest.bytes_end());
    Rest = Rest.drop_front(Size);
    return N;
  };
  std::string Result(sizeof(Header), '\0');
  raw_string_ostream OS(Result);
  uint64_t Count = TakeNumber();
  for (encodeULEB128(Count, OS); Count; --Count) {
    uint64_t Size = TakeNumber();
    std::string Text = Rewrite(Rest.take_front(Size));
    Rest = Rest.substr(Size);
    encodeULEB128(Text.size(), OS);
    OS << Text;
  }
  OS << Rest;
  Header H;
  std::memcpy(&H, Unit.data(), sizeof H);
  H.Size = Result.size() - sizeof H;
  H.Checksum = xxh3_64bits(StringRef(Result).drop_front(sizeof H));
  std::memcpy(Result.data(), &H, sizeof H);
  return Result;
}

/// The unit that \p Bytes start with.
static Expected<StringRef> firstUnit(StringRef Bytes) {
  if (!Magic.starts_with(Bytes.take_front(Magic.size())))
    return createStringError("corrupt unit: its header is not recognised");
  if (Bytes.size() < sizeof(Header))
    return createStringError("truncated unit: its header is cut short");
  Header H;
  std::memcpy(&H, Bytes.data(), sizeof H);
  if (H.Version < 1 || H.Version > UnitVersion)
    return createStringError(
        "unit has format version " + Twine(H.Version) +
        ", but this fjcheck reads versions up to " + Twine(UnitVersion) +
        (H.Version > UnitVersion ? "; it was written by a newer fjcheck" : ""));
  StringRef Payload = Bytes.substr(sizeof H, H.Size);
  if (Payload.size() != H.Size)
    return createStringError("truncated unit: " + Twine(Payload.size()) +
                             " of its " + Twine(H.Size) + " bytes are there");
  if (xxh3_64bits(Payload) != H.Checksum)
    return createStringError("corrupt unit: its checksum does not match");
  return Bytes.take_front(sizeof H + Payload.size());
}

Expected<std::vector<StringRef>> splitUnits(StringRef Bytes) {
  std::vector<StringRef> Units;
  while (!(Bytes = Bytes.ltrim('\0')).empty()) {
    Expected<StringRef> Unit = firstUnit(Bytes);
    if (!Unit)
      return Unit.takeError();
    Units.push_back(*Unit);
    Bytes = Bytes.drop_front(Unit->size());
  }
  return Units;
}

Expected<Program> readUnit(StringRef Bytes) {
  Expected<StringRef> Unit = firstUnit(Bytes);
  if (!Unit)
    return Unit.takeError();
  if (Unit->size() != Bytes.size())
    return createStringError("corrupt unit: bytes follow its end");
  Expected<Program> P = Reader(Unit->drop_front(sizeof(Header))).program();
  if (!P)
    return createStringError("corrupt unit: " + toString(P.takeError()));
  P->IsOutdated = support::endian::read32le(
                      Unit->data() + offsetof(Header, Version)) < UnitVersion;
  return P;
}

} // namespace fjcheck
