//===- Heads.cpp - Which headers a file comes to first --------------------===//

#include "Runner/Preamble/Heads.h"
#include "Support/Files.h"
#include "clang/Frontend/CompilerInvocation.h"
#include "clang/Lex/HeaderSearchOptions.h"
#include "clang/Lex/Lexer.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace fjcheck {

using namespace clang;

HeadScanner::HeadScanner(const CompilerInvocation &Invocation)
    : Invocation(Invocation) {
  const auto &Entries = Invocation.getHeaderSearchOpts().UserEntries;
  auto Rank = [](frontend::IncludeDirGroup Group) {
    return Group == frontend::After ? Group : std::min(Group, frontend::System);
  };
  for (frontend::IncludeDirGroup Group :
       {frontend::Quoted, frontend::Angled, frontend::System, frontend::After})
    for (const HeaderSearchOptions::Entry &Entry : Entries)
      if (Rank(Entry.Group) == Group)
        SearchPath.push_back(
            {Entry.Path, Group >= frontend::System, Group == frontend::Quoted});
}

HeadScanner::File &HeadScanner::fileAt(StringRef Path, Header As,
                                       bool IsSystem) {
  return Files.try_emplace(Path, File{std::move(As), Path.str(), IsSystem})
      .first->second;
}

HeadScanner::File *HeadScanner::find(StringRef Name, bool IsAngled,
                                     const File &From) {
  auto ByPath = [&](StringRef Folder) -> File * {
    std::string Path = inFolder(Folder.empty() ? "." : Folder, Name);
    return sys::fs::is_regular_file(Path)
               ? &fileAt(Path, {Path, /*IsPath=*/true}, From.IsSystem)
               : nullptr;
  };
  if (!IsAngled) {
    if (File *Beside = ByPath(sys::path::parent_path(From.Path)))
      return Beside;
    for (const Folder &In : SearchPath)
      if (File *Quoted = In.IsForQuotes ? ByPath(In.Path) : nullptr)
        return Quoted;
  }
  auto [Known, IsNew] = ByName.try_emplace(Name);
  for (const Folder &In : SearchPath) {
    if (!IsNew || Known->second || In.IsForQuotes)
      continue;
    if (std::string Path = inFolder(In.Path, Name);
        sys::fs::is_regular_file(Path))
      Known->second = &fileAt(Path,
                              {Name.str(), /*IsPath=*/false,
                               In.IsSystem && isStandardHeader(Name, Path)},
                              In.IsSystem);
  }
  return Known->second;
}

/// The directives before the first code in \p Text, each without its `#`, and
/// whether there is code.
static std::pair<std::vector<StringRef>, bool>
directivesOf(StringRef Text, const LangOptions &Language) {
  Lexer Raw(SourceLocation(), Language, Text.begin(), Text.begin(), Text.end());
  std::vector<StringRef> Lines;
  Token Next;
  for (Raw.LexFromRawLexer(Next); Next.is(tok::hash);) {
    const char *Begin = Raw.getBufferLocation(), *End = Begin;
    for (Raw.LexFromRawLexer(Next);
         !Next.isAtStartOfLine() && Next.isNot(tok::eof);
         Raw.LexFromRawLexer(Next))
      End = Raw.getBufferLocation();
    Lines.push_back(StringRef(Begin, End - Begin).ltrim());
  }
  return {std::move(Lines), Next.isNot(tok::eof)};
}

/// Whether \p Lines start with a test that a macro is not defined, and then
/// define it.
static bool startWithGuard(ArrayRef<StringRef> Lines) {
  if (Lines.size() < 2 || !Lines[1].starts_with("define"))
    return false;
  StringRef Macro = getToken(getToken(Lines[1]).second).first;
  return (Lines[0].starts_with("ifndef") || Lines[0].starts_with("if !")) &&
         Lines[0].contains(Macro);
}

void HeadScanner::read(File &F) {
  if (std::exchange(F.IsRead, true))
    return;
  ErrorOr<std::unique_ptr<MemoryBuffer>> Buffer = MemoryBuffer::getFile(F.Path);
  if (!Buffer)
    return;
  auto [Lines, HasCode] =
      directivesOf((*Buffer)->getBuffer(), Invocation.getLangOpts());
  F.HasCode = HasCode;
  F.IsGuarded = startWithGuard(Lines);
  int Depth = F.IsGuarded ? -1 : 0;
  for (StringRef Line : Lines) {
    Depth += int{Line.starts_with("if")} - int{Line.starts_with("endif")};
    F.IsGuarded |= Line.starts_with("pragma") && Line.ends_with("once");
    if (!Line.consume_front("include"))
      continue;
    Line = Line.ltrim();
    bool IsAngled = Line.consume_front("<");
    if (!IsAngled && !Line.consume_front("\""))
      continue;
    StringRef Name = Line.split(IsAngled ? '>' : '"').first;
    if (File *Found = find(Name, IsAngled, F))
      F.Includes.emplace_back(Found, Depth > 0);
  }
}

/// A library's header has most of its code in others, which are not read.
static size_t tokensInLibrary(const Header &H) {
  static constexpr llvm::StringLiteral Small[] = {
      "cassert", "cctype",  "cerrno",  "cfloat",    "cinttypes",
      "climits", "clocale", "csetjmp", "csignal",   "cstdarg",
      "cstddef", "cstdint", "cstdio",  "cstdlib",   "cstring",
      "ctime",   "cwchar",  "cwctype", "exception", "initializer_list",
      "iosfwd",  "limits",  "new",     "typeinfo"};
  StringRef Name = H.Name;
  bool IsOfC =
      Name.ends_with(".h") && !Name.ends_with("math.h") && !Name.contains("++");
  return H.IsStandard && (IsOfC || is_contained(Small, Name)) ? 1500 : 35000;
}

size_t HeadScanner::tokensIn(const File &F) {
  auto [It, IsNew] = Tokens.try_emplace(&F);
  if (!IsNew)
    return It->second;
  if (F.IsSystem)
    return It->second = tokensInLibrary(F.As);
  if (auto Buffer = MemoryBuffer::getFile(F.Path)) {
    StringRef Text = (*Buffer)->getBuffer();
    Lexer Raw(SourceLocation(), Invocation.getLangOpts(), Text.begin(),
              Text.begin(), Text.end());
    for (Token Next; !Raw.LexFromRawLexer(Next);)
      ++It->second;
  }
  // It is not known what lies behind these.
  for (auto [Inner, IsConditional] : F.Includes)
    if (IsConditional && Inner->IsSystem)
      It->second += tokensInLibrary(Inner->As);
  return It->second;
}

struct HeadScanner::Walk {
  std::vector<Candidate> Found;
  DenseSet<const File *> Seen;
  /// No code has come yet but that of the candidates.
  bool IsInOrder = true;
  bool IsInSystem = false;
};

void HeadScanner::visit(File &F, bool IsInOrder, Walk &So) {
  read(F);
  // Another library's header is taken whole.
  if (F.IsSystem && !So.IsInSystem && !F.As.IsStandard) {
    if (IsInOrder && So.IsInOrder)
      So.Found.push_back({&F});
    return;
  }
  IsInOrder &= So.IsInOrder;
  bool WasInSystem = std::exchange(So.IsInSystem, F.IsSystem);
  for (auto [Inner, IsConditional] : F.Includes)
    if (IsConditional)
      So.IsInOrder &=
          F.IsSystem || Inner->As.IsStandard || So.Seen.contains(Inner);
    else if (So.Seen.insert(Inner).second)
      visit(*Inner, IsInOrder, So);
  So.IsInSystem = WasInSystem;

  if (F.As.IsStandard) {
    So.Found.push_back({&F, /*IsLoose=*/WasInSystem || !IsInOrder});
  } else if (F.IsSystem) {
    return;
  } else if (F.IsGuarded && IsInOrder) {
    // It holds whatever was not listed.
    So.Found.push_back({&F});
    So.IsInOrder = true;
  } else {
    So.IsInOrder &= !F.HasCode;
  }
}

std::vector<HeadScanner::Candidate> HeadScanner::candidatesOf(StringRef Path) {
  File Main{.Path = Path.str()};
  read(Main);
  Main.IsGuarded = false;
  Walk So;
  visit(Main, /*IsInOrder=*/true, So);
  return std::move(So.Found);
}

} // namespace fjcheck
