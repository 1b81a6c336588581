//===- Image.cpp - What a linked file's symbols say of its link -----------===//

#include "Link/Image.h"
#include "Core/Binary.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/Support/Path.h"
#include <map>

using namespace llvm;

namespace fjcheck {
namespace {
/// What the units of an image account for.
struct Covered {
  StringSet<> Strong, Weak, Inline, Needed, Sources;
  /// The functions that the compiler itself may put at another's address.
  StringSet<> Forwarders;

  void add(const Program &Unit);
  bool defines(StringRef Key) const {
    return Strong.contains(Key) || Weak.contains(Key) || Inline.contains(Key);
  }
};
} // namespace

static bool isForwarder(const Function &F) {
  if (F.What == Function::Kind::Constructor ||
      F.What == Function::Kind::Destructor)
    return true;
  return F.Blocks.size() == 1 && F.Blocks[0].Instrs.size() == 1 &&
         F.Blocks[0].Instrs[0].Op == Opcode::Call;
}

void Covered::add(const Program &Unit) {
  for (const Function &F : Unit.Functions) {
    StringRef Key = Unit.str(F.Key);
    if (F.Link == Linkage::Internal)
      continue;
    if (isForwarder(F))
      Forwarders.insert(Key);
    if (!F.hasBody())
      Needed.insert(Key);
    else if (F.Link == Linkage::Inline)
      Inline.insert(Key);
    else
      (F.Link == Linkage::Weak ? Weak : Strong).insert(Key);
  }
  for (StringRef Text : Unit.strings())
    Sources.insert(sys::path::filename(Text));
}

/// Start-up code, thunks and the like, which the toolchain supplies.
static bool isSupportCode(StringRef Symbol) {
  if (Symbol.starts_with("_Z"))
    return Symbol.starts_with("_ZT") || Symbol.starts_with("_ZG");
  return Symbol.starts_with("_") && !Symbol.starts_with("__wrap_");
}

static bool isUsersSource(StringRef File) {
  return !File.empty() && !File.ends_with(".o") && !File.starts_with("crt") &&
         !is_contained({"init.c", "abi-note.c", "elf-init.c"}, File);
}

static void findWrappers(const Covered &Units, LinkPlan &Plan) {
  for (StringRef Key : Units.Needed.keys())
    if (StringRef Real = Key;
        Real.consume_front("__real_") && !Units.defines(Key))
      Plan.Options.Wrapped.push_back(Real.str());
  // A wrapper that calls no `__real_` does not show that it was put to use.
  for (StringRef Key : Units.Strong.keys())
    if (StringRef Real = Key; Real.consume_front("__wrap_") &&
                              !is_contained(Plan.Options.Wrapped, Real))
      Plan.MayGoTo[Real].push_back(Key.str());
}

/// Symbols at one address are aliases, or else were folded for being alike.
/// Returns whether the units account for the function there.
static bool findAliases(ArrayRef<const Module::Address *> Symbols,
                        const Covered &Units, LinkPlan &Plan) {
  SmallVector<std::string> Defined;
  for (const Module::Address *S : Symbols)
    if (Units.Strong.contains(S->Symbol) ||
        (Units.Weak.contains(S->Symbol) && !S->IsStrong))
      Defined.push_back(S->Symbol);
  if (Defined.empty())
    return false;
  for (const Module::Address *S : Symbols) {
    if (is_contained(make_first_range(Plan.Options.Aliases), S->Symbol))
      continue;
    if (!Units.defines(S->Symbol) && Units.Needed.contains(S->Symbol))
      Plan.Options.Aliases.emplace_back(S->Symbol, Defined.front());
    else if (Units.defines(S->Symbol))
      for (const std::string &Other : Defined)
        if (Other != S->Symbol &&
            !(Units.Forwarders.contains(Other) ||
              Units.Forwarders.contains(S->Symbol)) &&
            !is_contained(make_first_range(Plan.Options.Aliases), Other))
          Plan.MayGoTo[S->Symbol].push_back(Other);
  }
  return true;
}

Expected<std::vector<std::string>> surveyImage(const Module &Image,
                                               LinkPlan &Plan) {
  Covered Units;
  for (const StoredUnit &Stored : Image.Units) {
    Expected<Program> Unit = readUnit(Stored.Bytes);
    if (!Unit)
      return createFileError(Stored.Name, Unit.takeError());
    Units.add(*Unit);
  }
  findWrappers(Units, Plan);

  // The variants of a constructor or destructor demangle alike.
  StringSet<> Spellings;
  for (StringRef Key : Units.Strong.keys())
    Spellings.insert(demangle(Key));
  std::map<uint64_t, SmallVector<const Module::Address *, 1>> ByAddress;
  for (const Module::Address &F : Image.Functions)
    ByAddress[F.Value].push_back(&F);

  std::vector<std::string> Unseen;
  for (const std::string &File : Image.Sources)
    if (isUsersSource(File) &&
        !Units.Sources.contains(sys::path::filename(File)))
      Unseen.push_back(File);
  for (const auto &[Address, Symbols] : ByAddress) {
    const Module::Address &F = *Symbols.front();
    if (findAliases(Symbols, Units, Plan) || !F.IsStrong ||
        isSupportCode(F.Symbol) || Spellings.contains(demangle(F.Symbol)))
      continue;
    Plan.DefinedElsewhere.insert(F.Symbol);
    Unseen.push_back(demangle(F.Symbol));
  }
  return Unseen;
}

} // namespace fjcheck
