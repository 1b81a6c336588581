//===- Fixes.cpp - Applying and exporting fix-its -------------------------===//

#include "Runner/Fixes.h"
#include "Driver/FixIts.h"
#include "Runner/Workers.h"
#include "clang/Tooling/ReplacementsYaml.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;

namespace fjcheck {

using clang::tooling::Replacement;

static bool stillCompiles(const Session &Run, const Edits &All,
                          StringRef Changed) {
  std::optional<EditedTexts> Texts = expectedToOptional(editedTexts(All));
  if (!Texts)
    return false;
  // A source file is compiled alone; a header may be in any of them.
  ArrayRef<Command> Affected = Run.Inputs.Compile;
  if (const Command *Own = find_if(
          Affected, [&](const Command &C) { return C.File == Changed; });
      Own != Affected.end())
    Affected = *Own;
  bool Compiles = !Affected.empty();
  runWorkers(
      Affected.size(), {Run.Global.Jobs, Run.Global.Timeout},
      [&](size_t I) -> std::string {
        return parse(Affected[I], Purpose::Faults, {*Texts}).Unit ? ""
                                                                  : "failed";
      },
      [&](size_t, Expected<std::string> Failure) {
        Compiles &= expectedToOptional(std::move(Failure)) == "";
      });
  return Compiles;
}

static Error overwrite(StringRef Path, StringRef Text) {
  SmallString<256> Real;
  ErrorOr<sys::fs::perms> Permissions = sys::fs::getPermissions(Path);
  if (std::error_code Failure =
          Permissions ? sys::fs::real_path(Path, Real) : Permissions.getError())
    return createFileError(Path, Failure);
  if (Error E = writeFile(Real, [&](raw_ostream &OS) { OS << Text; }))
    return E;
  return errorCodeToError(sys::fs::setPermissions(Real, *Permissions));
}

Error handleFixes(Session &Run) {
  const Options &O = Run.Global;
  if (!O.Fix && O.ExportFixes.empty())
    return Error::success();
  Edits Accepted;
  clang::tooling::TranslationUnitReplacements Exported;
  for (const Finding &F : Run.Found.Findings) {
    std::optional<Replacement> Change = replacementFor(F.Fix, Run.Files);
    if (!Change)
      continue;
    Edits Tried = Accepted;
    if (errorToBool(Tried[F.Fix.Where.File].add(*Change)) ||
        !stillCompiles(Run, Tried, F.Fix.Where.File)) {
      WithColor::note(errs(), "fjcheck")
          << "the fix at " << displayPath(F.Where.File) << ':'
          << F.Where.Caret.Line << " is left out: the code would not compile\n";
      continue;
    }
    Accepted = std::move(Tried);
    Exported.MainSourceFile = F.Fix.Where.File;
    Exported.Replacements.push_back(*Change);
  }
  if (!O.ExportFixes.empty())
    if (Error E = writeFile(O.ExportFixes, [&](raw_ostream &OS) {
          yaml::Output Yaml(OS);
          Yaml << Exported;
        }))
      return E;
  if (!O.Fix)
    return Error::success();
  Expected<EditedTexts> Texts = editedTexts(Accepted);
  if (!Texts)
    return Texts.takeError();
  for (const auto &[Path, Text] : *Texts)
    if (Error E = overwrite(Path, Text))
      return E;
  WithColor::note(errs(), "fjcheck")
      << "fixes applied: " << Exported.Replacements.size() << '\n';
  return Error::success();
}

} // namespace fjcheck
