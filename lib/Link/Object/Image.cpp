//===- Image.cpp - What a linked file's symbols say of its link -----------===//

#include "Link/Object/Image.h"
#include "Core/Binary/Binary.h"
#include "Link/Object/Toolchain.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/Support/Path.h"
#include <map>

using namespace llvm;

namespace fjcheck {
namespace {
/// What the units of an image account for.
struct Covered {
  StringSet<> Strong, Weak, Inline, Needed;
  /// The functions and variables that are not a library's, defined or not.
  StringSet<> Users, Variables;
  /// How many units mention each file name.
  StringMap<unsigned> Sources;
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
    if (!F.InSystemHeader)
      Users.insert(Key);
    if (isForwarder(F))
      Forwarders.insert(Key);
    if (!F.hasBody())
      Needed.insert(Key);
    else if (F.Link == Linkage::Inline)
      Inline.insert(Key);
    else
      (F.Link == Linkage::Weak ? Weak : Strong).insert(Key);
  }
  for (const Field &F : Unit.Fields)
    if (!F.Owner && !F.InSystemHeader && F.Link != Linkage::Internal) {
      Users.insert(Unit.str(F.Key));
      Variables.insert(Unit.str(F.Key));
    }
  StringSet<> Files;
  for (StringRef Text : Unit.strings())
    if (StringRef File = sys::path::filename(Text); Files.insert(File).second)
      ++Sources[File];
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

static bool definesFunction(const Module &Image, bool (*Is)(StringRef)) {
  return any_of(Image.Functions,
                [&](const Module::Address &F) { return Is(F.Symbol); });
}

static std::vector<std::string> sourcesWithoutUnit(const Module &Image,
                                                   const Covered &Units) {
  std::vector<std::string> Unseen;
  StringMap<unsigned> Counts;
  for (const std::string &File : Image.Sources)
    if (!isToolchainSource(File) &&
        Counts[sys::path::filename(File)]++ ==
            Units.Sources.lookup(sys::path::filename(File)))
      Unseen.push_back(File);
  if (!Unseen.empty())
    return Unseen;
  // After LTO, or `strip -g` of an object, only an initialiser names its file.
  StringSet<> Spellings;
  for (StringRef File : Units.Sources.keys()) {
    std::string Spelling = File.str();
    std::replace_if(
        Spelling.begin(), Spelling.end(),
        [](char C) { return !isAlnum(C) && C != '.'; }, '_');
    Spellings.insert(Spelling);
  }
  bool HasRuntime = definesFunction(Image, marksStaticRuntime);
  for (StringRef File : Image.Initializers) {
    if (HasRuntime && isRuntimeInitializer(File))
      continue;
    // LTO numbers the symbols that clash.
    auto [Stem, Suffix] = File.rsplit('.');
    if (!Spellings.contains(File) &&
        !(all_of(Suffix, isDigit) && Spellings.contains(Stem)))
      Unseen.push_back(File.str());
  }
  return Unseen;
}

/// Without symbols, only what the loader is told shows code without a unit.
static void surveyStripped(const Module &Image, const Covered &Units,
                           const LinkPlan &Plan,
                           std::vector<std::string> &Unseen) {
  if (Plan.Options.IsSaidToBeWhole)
    return;
  // The start-up code has one initialiser and one finaliser.
  constexpr size_t OfToolchain = 2;
  if (Image.LoaderCalls > OfToolchain)
    Unseen.push_back("the initialisers of the stripped " + Image.Name);
  else if (any_of(Units.Weak.keys(), [&](StringRef Key) {
             return Units.Users.contains(Key) && !Units.Strong.contains(Key);
           }))
    Unseen.push_back("what may replace the weak functions of the stripped " +
                     Image.Name);
}

/// A library that is loaded but not given touches what it shares a symbol with.
/// One that is opened at run time may also be asked for objects.
static void surveyLibraries(const Module &Image, ArrayRef<const Module *> All,
                            const Covered &Units, const LinkPlan &Plan,
                            std::vector<std::string> &Unseen) {
  auto IsShared = [&](StringRef Symbol) {
    return Units.Users.contains(Symbol) ||
           (Symbol.starts_with("_Z") && !isToolchainSymbol(Symbol));
  };
  auto IsGiven = [&](StringRef Library) {
    return any_of(All, [&](const Module *M) {
      return M->SoName == Library ||
             sys::path::filename(M->Name) == sys::path::filename(Library);
    });
  };
  if (any_of(Image.Exports, IsShared) ||
      any_of(Image.Imports, [&](StringRef Symbol) {
        return (Symbol.starts_with("_Z") ? Units.Users : Units.Variables)
            .contains(Symbol);
      }))
    for (const std::string &Library : Image.Libraries)
      if (!isToolchainLibrary(Library) && !IsGiven(Library))
        Unseen.push_back(Library);

  // A static runtime defines these itself, so the imports do not tell.
  bool Opens = any_of(ArrayRef<StringRef>{"dlopen", "dlmopen"}, [&](auto Name) {
    return is_contained(Image.Imports, Name) || Units.Sources.contains(Name);
  });
  bool HasPlugins =
      Plan.Options.IsSaidToBeWhole && any_of(All, [](const Module *M) {
        return M->What == Module::SharedLibrary;
      });
  if (Opens && !HasPlugins)
    Unseen.push_back("what " + Image.Name + " loads with dlopen");
}

Expected<std::vector<std::string>>
surveyImage(const Module &Image, ArrayRef<const Module *> All, LinkPlan &Plan) {
  // An object holds other files only after a relocatable link.
  if (Image.What == Module::Object && Image.Sources.size() < 2)
    return std::vector<std::string>();
  Covered Units;
  for (const StoredUnit &Stored : Image.Units) {
    Expected<Program> Unit = readUnit(Stored.Bytes);
    if (!Unit)
      return createFileError(Stored.Name, Unit.takeError());
    Units.add(*Unit);
  }
  std::vector<std::string> Unseen = sourcesWithoutUnit(Image, Units);
  if (Image.What == Module::Object)
    return Unseen;
  if (Image.isStripped())
    surveyStripped(Image, Units, Plan, Unseen);
  surveyLibraries(Image, All, Units, Plan, Unseen);
  findWrappers(Units, Plan);

  // The variants of a constructor or destructor demangle alike.
  StringSet<> Spellings;
  for (StringRef Key : Units.Strong.keys())
    Spellings.insert(demangle(Key));
  std::map<uint64_t, SmallVector<const Module::Address *, 1>> ByAddress;
  for (const Module::Address &F : Image.Functions)
    ByAddress[F.Value].push_back(&F);

  bool HasCRuntime = definesFunction(Image, marksStaticCRuntime);
  auto IsRuntimes = [&](StringRef Symbol) {
    return isToolchainSymbol(Symbol) ||
           (HasCRuntime && !Units.Users.contains(Symbol));
  };
  for (const auto &[Address, Symbols] : ByAddress) {
    const Module::Address &F = *Symbols.front();
    if (findAliases(Symbols, Units, Plan) || !F.IsStrong ||
        IsRuntimes(F.Symbol) || Spellings.contains(demangle(F.Symbol)))
      continue;
    Plan.DefinedElsewhere.insert(F.Symbol);
    Unseen.push_back(demangle(F.Symbol));
  }
  return Unseen;
}

} // namespace fjcheck
