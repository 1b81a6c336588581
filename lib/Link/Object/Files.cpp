//===- Files.cpp - Links what the real linker would -----------------------===//

#include "Link/Object/Files.h"
#include "Link/Object/Image.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace fjcheck {
namespace {

/// Takes every object, and those members of archives that something needs.
class Selection {
public:
  explicit Selection(const LinkOptions &Options) : Options(Options) {
    // The start-up code calls it.
    Needed.insert("main");
    Needed.insert(Options.Undefined.begin(), Options.Undefined.end());
    for (const auto &[New, Old] : Options.Aliases) {
      Defined.insert(New);
      Needed.insert(Old);
    }
  }

  void take(const Module &M) {
    Taken.insert(&M);
    Defined.insert(M.Symbols.Strong.begin(), M.Symbols.Strong.end());
    Defined.insert(M.Symbols.Weak.begin(), M.Symbols.Weak.end());
    for (StringRef Symbol : M.Symbols.Needed)
      Needed.insert(Options.wrapped(Symbol));
  }

  /// Returns whether it took any.
  bool extractFrom(const InputFile &Archive) {
    size_t Start = Taken.size();
    for (size_t Before = SIZE_MAX;
         std::exchange(Before, Taken.size()) != Taken.size();)
      for (const Module &M : Archive.Modules)
        if (!Taken.contains(&M) && isWanted(M))
          take(M);
    return Taken.size() != Start;
  }

  SetVector<const Module *> Taken;

private:
  bool isWanted(const Module &M) const {
    auto IsMissing = [&](StringRef S) {
      return Needed.contains(S) && !Defined.contains(S);
    };
    return any_of(M.Symbols.Strong, IsMissing) ||
           any_of(M.Symbols.Weak, IsMissing);
  }

  const LinkOptions &Options;
  StringSet<> Defined, Needed;
};

} // namespace

static std::vector<const Module *>
selectModules(ArrayRef<const InputFile *> Files, const LinkOptions &Options) {
  Selection S(Options);
  // Archives alone are a library to be checked, with no client to pick from it.
  bool TakesAll =
      all_of(Files, [](const InputFile *F) { return F->IsArchive; });
  for (const InputFile *File : Files)
    if (File->IsArchive && !File->IsWhole && !TakesAll)
      S.extractFrom(*File);
    else
      for (const Module &M : File->Modules)
        S.take(M);
  // Like lld, or GNU ld with a group, go back for what is still missing.
  while (any_of(Files, [&](const InputFile *F) { return S.extractFrom(*F); }))
    ;
  return {S.Taken.begin(), S.Taken.end()};
}

/// Whether code that implements \p F could hand us an object, or be handed one.
static bool mayTouchObjects(const Program &P, const Function &F) {
  return P.str(F.Key).starts_with("_Z") || F.Result.Class ||
         any_of(F.Params,
                [](const Parameter &Param) { return bool(Param.Type.Class); });
}

static Expected<LinkedProgram> linkModules(ArrayRef<const Module *> Modules,
                                           const LinkOptions &Options) {
  LinkPlan Plan{.Options = Options, .IsOrdered = true};
  std::vector<std::string> Unseen;
  for (const Module *M : Modules) {
    if (M->Units.empty()) {
      Unseen.push_back(M->Name);
      if (M->What == Module::Object)
        Plan.DefinedElsewhere.insert(M->Symbols.Strong.begin(),
                                     M->Symbols.Strong.end());
    } else {
      Expected<std::vector<std::string>> Found = surveyImage(*M, Modules, Plan);
      if (!Found)
        return Found.takeError();
      append_range(Unseen, *Found);
    }
  }
  if (all_of(Modules, [](const Module *M) { return M->Units.empty(); }))
    return createStringError((Unseen.empty()
                                  ? "the archives are empty"
                                  : "no unit in " + quoteSome(Unseen)) +
                             "; compile with -fplugin-arg-fjcheck-embed");

  Linker L(std::move(Plan));
  for (auto [Index, M] : enumerate(Modules))
    for (const StoredUnit &Unit : M->Units)
      if (Error E =
              L.add(Unit, M->What == Module::SharedLibrary ? Index + 1 : 0))
        return E;
  Expected<LinkedProgram> Linked = std::move(L).finish();
  if (!Linked)
    return Linked;

  const Program &P = Linked->Code;
  Linked->IsExecutable = any_of(
      Modules, [](const Module *M) { return M->What == Module::Executable; });
  if (Linked->IsExecutable && Unseen.empty()) {
    // What is not imported is inside, where it can name all that the units can.
    auto IsHidden = [&](FunctionId F) {
      return any_of(Modules, [](const Module *M) { return M->isStripped(); }) &&
             none_of(Modules, [&](const Module *M) {
               return is_contained(M->Imports, P.str(P[F].Key));
             });
    };
    for (FunctionId F : undefinedFunctions(P))
      if (mayTouchObjects(P, P[F]) || IsHidden(F))
        Unseen.push_back(P.qualifiedName(F));
    if (none_of(P.Functions, [](const Function &F) {
          return F.What == Function::Kind::Main;
        }))
      Unseen.emplace_back("main");
  }
  for (const Module *M : Modules)
    if (M->isStripped() && !Options.IsSaidToBeWhole)
      Linked->Trusts.insert("that all the code in the stripped '" + M->Name +
                            "' has units");
  if (!Unseen.empty()) {
    Linked->HasUnseenCode = true;
    Linked->Remarks.push_back(
        {LinkRemark::UnseenCode,
         "code linked in without a unit is unknown: " + quoteSome(Unseen)});
  }
  return Linked;
}

Error linkFiles(ArrayRef<std::string> Paths, const LinkOptions &Options,
                function_ref<void(LinkedProgram)> Consume) {
  Error Faults = Error::success();
  std::vector<InputFile> Executables, Others;
  StringSet<> Seen;
  for (const std::string &Path : Paths) {
    if (!Seen.insert(Path).second)
      continue;
    Expected<InputFile> File = readInputFile(Path);
    if (!File) {
      Faults = joinErrors(std::move(Faults), File.takeError());
      // The rest is judged, with the file taken for code without a unit.
      File = InputFile{.Modules = {{.Name = Path}}};
    }
    File->IsWhole = is_contained(Options.WholeArchives, Path);
    bool IsExecutable =
        !File->IsArchive && File->Modules[0].What == Module::Executable;
    (IsExecutable ? Executables : Others).push_back(std::move(*File));
  }

  bool IsExplained = bool(Faults);
  auto Link = [&](SmallVector<const InputFile *> Files) {
    append_range(Files, make_pointer_range(Others));
    Expected<LinkedProgram> Linked =
        linkModules(selectModules(Files, Options), Options);
    if (Linked)
      Consume(std::move(*Linked));
    else if (IsExplained)
      consumeError(Linked.takeError());
    else
      Faults = joinErrors(std::move(Faults), Linked.takeError());
  };
  if (Executables.empty())
    Link({});
  for (const InputFile &Executable : Executables)
    Link({&Executable});
  return Faults;
}

} // namespace fjcheck
