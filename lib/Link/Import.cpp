//===- Import.cpp - Adds one unit to a link -------------------------------===//

#include "Core/Binary/Binary.h"
#include "Link/Fingerprints.h"
#include "Link/Linker.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck {

/// Gives each entity of a unit its id in the program, and then moves in those
/// that say something new.
class Linker::Importer {
public:
  Importer(Linker &L, Program &Unit)
      : L(L), P(L.P), Unit(Unit), Index(L.Inputs.size() - 1), Prints(Unit),
        Strings(Unit.strings().size()), Suffixes(Unit.Classes.size()) {}

  void run() {
    noteUsedInternals();
    for (ClassId C : Unit.Classes.ids())
      chooseVariant(C);
    forEachTable(Unit, [&]<typename T>(StringRef, Table<T> &Entities) {
      for (Id<T> E : Entities.ids())
        Ids.of<T>().push_back(L.symbol<T>(keyOf(E)));
    });
    // A definition stays with its symbol, wherever the calls of it go.
    std::vector<FunctionId> Homes = Ids.of<Function>();
    for (FunctionId F : Unit.Functions.ids())
      Ids.of<Function>()[F.Index] = redirect(F);
    for (FunctionId F : Unit.Functions.ids())
      merge(Homes[F.Index], Unit[F], IsUsed[F.Index]);
    for (ClassId C : Unit.Classes.ids())
      merge(P[mapped(C)], Unit[C]);
    for (FieldId F : Unit.Fields.ids())
      merge(P[mapped(F)], Unit[F]);
    for (SelectorId S : Unit.Selectors.ids()) {
      if (!P[mapped(S)].Name)
        replace(P[mapped(S)], Unit[S]);
      P[mapped(S)].CalledByLibrary |= Unit[S].CalledByLibrary;
    }
  }

private:
  template <typename T> struct IdMap : std::vector<Id<T>> {};

  template <typename T> Id<T> mapped(Id<T> E) {
    return E ? Ids.of<T>()[E.Index] : E;
  }
  StringId mapped(StringId S) {
    if (S && !Strings[S.Index])
      Strings[S.Index] = P.intern(Unit.str(S));
    return S ? Strings[S.Index] : S;
  }
  static RegId mapped(RegId R) { return R; }
  static BlockId mapped(BlockId B) { return B; }
  static SiteId mapped(SiteId S) { return S; }
  template <typename T> T translated(T Part) {
    forEachId(Part, [&](auto &I) { I = mapped(I); });
    return Part;
  }
  template <typename T> void replace(T &Old, T &New) {
    StringId Key = Old.Key;
    Old = translated(std::move(New));
    Old.Key = Key;
  }

  template <typename T> std::string keyOf(Id<T> Self);
  void noteUsedInternals();
  void chooseVariant(ClassId C);
  FunctionId declare(StringRef Key, const Function &Like);
  FunctionId redirect(FunctionId F);
  void merge(FunctionId Symbol, Function &New, bool Used);
  void merge(Class &Old, Class &New);
  void merge(Field &Old, Field &New);

  Linker &L;
  Program &P, &Unit;
  unsigned Index;
  Fingerprints Prints;
  PerEntity<IdMap> Ids;
  std::vector<StringId> Strings;
  /// What keeps each class and its members apart from another of its name.
  std::vector<std::string> Suffixes;
  std::vector<bool> IsUsed;
};

template <typename T> std::string Linker::Importer::keyOf(Id<T> Self) {
  const T &E = Unit[Self];
  std::string Key = Unit.str(E.Key).str();
  bool IsPrivate = E.Link == Linkage::Internal || !E.Key;
  if constexpr (std::is_same_v<T, Function>)
    IsPrivate |= E.What == Function::Kind::Main && E.hasBody();
  if (IsPrivate)
    return Key + "@" + utostr(Index) + "." + utostr(Self.Index);
  if constexpr (std::is_same_v<T, Class>)
    return Key + Suffixes[Self.Index];
  else if (E.Owner)
    return Key + Suffixes[E.Owner.Index];
  else if constexpr (std::is_same_v<T, Field>)
    return L.Plan.Options.aliased(Key).str();
  else
    return Key;
}

void Linker::Importer::noteUsedInternals() {
  IsUsed.resize(Unit.Functions.size());
  for (FunctionId F : Unit.Functions.ids())
    for (const Block &B : Unit[F].Blocks)
      for (const Instr &I : B.Instrs)
        if (refKind(I.Op) == RefKind::Function && I.function() != F)
          IsUsed[I.Ref] = true;
}

void Linker::Importer::chooseVariant(ClassId C) {
  const Class &Def = Unit[C];
  if (!Def.Defined || Def.Link == Linkage::Internal || !Def.Key)
    return;
  auto &Known = L.Variants[Unit.str(Def.Key)];
  auto IsSame = [&](const Variant &V) {
    return V.IsOutdated == Unit.IsOutdated ? V.Fingerprint == Prints.of(C)
                                           : V.Outline == Prints.outline(C);
  };
  size_t N = find_if(Known, IsSame) - Known.begin();
  if (N)
    Suffixes[C.Index] = "#" + utostr(N);
  if (N != Known.size())
    return;
  Known.push_back({Prints.of(C), Prints.outline(C), Unit.IsOutdated,
                   L.symbol<Class>(keyOf(C))});
  if (!N)
    return;
  Location Loc = translated(Def.Loc), Other = P[Known.front().Class].Loc;
  if (!L.Plan.MixesConfigurations || Loc.File != Other.File)
    L.reportConflict("class '" + Unit.name(C) +
                         "' has a different definition in '" +
                         L.Inputs.back().Name + "'; the two are kept apart",
                     Loc, Other);
  // Each definition misses the subclasses and the stores of the other.
  for (Variant V : Known)
    L.Disputed.push_back(V.Class);
}

/// A function that is known only by its name takes the type of its caller's.
FunctionId Linker::Importer::declare(StringRef Key, const Function &Like) {
  FunctionId Symbol = L.symbol<Function>(Key);
  if (Function &F = P[Symbol]; !F.Name) {
    F.Name = mapped(Like.Name);
    F.Loc = translated(Like.Loc);
    F.InSystemHeader = Like.InSystemHeader;
    F.Params = translated(Like.Params);
    F.Result = translated(Like.Result);
    F.Owner = mapped(Like.Owner);
    F.What = Like.What;
    F.ResultInPlace = Like.ResultInPlace;
  }
  return Symbol;
}

FunctionId Linker::Importer::redirect(FunctionId F) {
  const Function &Fn = Unit[F];
  StringRef Key = Unit.str(Fn.Key);
  if (Fn.Link == Linkage::Internal)
    return mapped(F);
  const LinkOptions &Options = L.Plan.Options;
  SmallVector<std::string, 2> Keys{Options.aliased(Options.wrapped(Key)).str()};
  // Whether a unit's calls of its own function are renamed depends on the
  // linker, and on what the compiler inlined.
  if (Fn.hasBody() && Keys.front() != Key)
    Keys.push_back(Key.str());
  if (auto It = L.Plan.MayGoTo.find(Keys.front()); It != L.Plan.MayGoTo.end())
    append_range(Keys, It->second);
  if (Keys.size() == 1)
    return Keys.front() == Key ? mapped(F) : declare(Keys.front(), Fn);
  FunctionId Choice = declare(join(Keys, "|"), Fn);
  if (!L.Choices.count(Choice))
    for (StringRef Target : Keys)
      L.Choices[Choice].push_back(declare(Target, Fn));
  return Choice;
}

void Linker::Importer::merge(FunctionId Symbol, Function &New, bool Used) {
  if (New.Link == Linkage::Weak &&
      L.Plan.DefinedElsewhere.contains(Unit.str(New.Key))) {
    New.Blocks.clear();
    New.Sites.clear();
  }
  Function &Old = P[Symbol];
  Signature Declared =
      Old.Declared.Text ? Old.Declared : translated(New.Declared);
  bool CalledByLibrary = Old.CalledByLibrary || New.CalledByLibrary;
  if (New.hasBody()) {
    bool IsShared = New.Link == Linkage::Inline;
    Definition Def{Symbol, Index,
                   IsShared && !New.InSystemHeader ? Prints.of(New)
                                                   : Unit.IsOutdated};
    std::vector<Definition> &Known = L.Definitions[Symbol];
    bool IsInitializer = New.What == Function::Kind::StaticInit;
    // It runs in the sequence of whichever unit comes to it first.
    CalledByLibrary |= IsInitializer && !New.InSystemHeader && !Known.empty();
    if (!IsShared || none_of(Known, [&](const Definition &D) {
          return P[D.Body].Link == Linkage::Inline &&
                 D.Fingerprint == Def.Fingerprint;
        })) {
      if (!Known.empty())
        Def.Body = L.symbol<Function>(
            (P.str(Old.Key) + "@" + Twine(Index) + "/" + Twine(Known.size()))
                .str());
      Known.push_back(Def);
      if (!IsShared)
        L.Inputs.back().Functions.push_back(Def.Body);
      if (New.Link == Linkage::Internal && Used)
        L.UsedInternals.insert(Def.Body);
      replace(P[Def.Body], New);
      // Two units may be made of files with one name.
      if (StringId &Sequence = P[Def.Body].Sequence; IsInitializer)
        Sequence = P.intern((P.str(Sequence) + "@" + Twine(Index)).str());
    }
  } else if (!Old.Name) {
    Function Declaration = New;
    replace(Old, Declaration);
  }
  Old.Declared = Declared;
  Old.CalledByLibrary = CalledByLibrary;
}

void Linker::Importer::merge(Class &Old, Class &New) {
  if (!Old.Name || (New.Defined && !Old.Defined))
    return replace(Old, New);
  // Implicit members and those of templates exist only where they are used.
  auto Unite = [&](auto &Into, const auto &From, auto KeyOf) {
    for (const auto &Item : translated(From))
      if (!is_contained(map_range(Into, KeyOf), KeyOf(Item)))
        Into.push_back(Item);
  };
  Unite(Old.Fields, New.Fields, [](FieldId F) { return F; });
  Unite(Old.Constructors, New.Constructors, [](FunctionId F) { return F; });
  Unite(Old.Methods, New.Methods, [](Class::Method M) { return M.Selector; });
  Old.Constructible |= New.Constructible;
}

void Linker::Importer::merge(Field &Old, Field &New) {
  FunctionId Other = mapped(New.Initializer);
  if (Old.Name && (!Other || Other == Old.Initializer))
    return;
  if (!Old.Name || !Old.Initializer) {
    Signature Declared = Old.Declared;
    replace(Old, New);
    Old.Declared = Declared.Text ? Declared : Old.Declared;
    return;
  }
  if (New.Link == Linkage::Strong && Old.Link != Linkage::Strong) {
    Other = Old.Initializer;
    replace(Old, New);
  } else if (New.Link == Linkage::Strong ||
             (Old.Link == Linkage::Weak && !L.Plan.IsOrdered)) {
    // Either value may be the one, as if the second were stored later.
    P[Other].What = Function::Kind::StaticInit;
    P[Other].Sequence = P[Other].Key;
    return;
  }
  P[Other].Blocks.clear();
  P[Other].Sites.clear();
}

Error Linker::add(const StoredUnit &Stored, unsigned Image) {
  Expected<Program> Unit = readUnit(Stored.Bytes);
  if (!Unit)
    return createFileError(Stored.Name, Unit.takeError());
  if (Plan.Options.FindSources)
    Plan.Options.FindSources(*Unit, Stored.Name);
  add(Stored.Name, std::move(*Unit), Image);
  return Error::success();
}

void Linker::add(StringRef Name, Program Unit, unsigned Image) {
  Inputs.push_back({Name.str(), Image, Unit.IsOutdated});
  P.IsOutdated |= Unit.IsOutdated;
  Importer(*this, Unit).run();
}

} // namespace fjcheck
