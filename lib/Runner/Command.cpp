//===- Command.cpp - How one file is compiled -----------------------------===//

#include "Runner/Command.h"
#include "Runner/Dependencies.h"
#include "Support/Files.h"
#include "clang/Driver/ToolChain.h"
#include "clang/Driver/Types.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/Regex.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace fjcheck {

namespace types = clang::driver::types;
using clang::driver::ToolChain;

std::string absolutePath(StringRef Path, StringRef Folder) {
  SmallString<256> Result(inFolder(Folder, Path));
  if (sys::fs::make_absolute(Result))
    return Path.str();
  // Through a symbolic link, `..` is not the folder that the text suggests.
  SmallString<256> Short(Result);
  sys::path::remove_dots(Short, /*remove_dot_dot=*/true);
  return std::string(
      !sys::fs::exists(Result) || sys::fs::equivalent(Short, Result) ? Short
                                                                     : Result);
}

std::string commandKey(const Command &C) {
  return compilerEnvironment() + C.Directory + '\n' + join(C.Arguments, "\n") +
         '\n';
}

std::string trustIn(const Command &C) {
  return C.OtherCompiler.empty()
             ? ""
             : "that '" + C.OtherCompiler + "' compiles the code as Clang does";
}

static bool isCompilerName(StringRef Path) {
  static const Regex Known(
      "(\\+\\+|cxx|(^|-)(cc|CC|gcc|clang|cl|ic[cx]|icp[cx]|"
      "(nv|hip|em|mpi)cc))(-?[0-9.]+)?(-posix|-win32)?"
      "(\\.exe)?$");
  return !Path.contains('=') && Known.match(sys::path::filename(Path));
}

/// Drops what comes before the compiler, such as `ccache` or `env NAME=VALUE`.
/// The include paths that it sets become flags.
static void dropLaunchers(std::vector<std::string> &Arguments) {
  auto Compiler = find_if(Arguments, [](StringRef Argument) {
    return isCompilerName(Argument) || Argument == "-c" || Argument == "-o" ||
           Argument == "-x" || Argument.starts_with("-I");
  });
  if (Compiler == Arguments.end() || Compiler->starts_with("-"))
    return;
  std::vector<std::string> Rest(Compiler, Arguments.end());
  for (StringRef Argument : make_range(Arguments.begin(), Compiler)) {
    auto [Name, Value] = Argument.split('=');
    SmallVector<StringRef> Folders;
    if (Name == "CPATH" || Name == "CPLUS_INCLUDE_PATH")
      Value.split(Folders, sys::EnvPathSeparator);
    for (StringRef Folder : Folders)
      Rest.push_back(((Name == "CPATH" ? "-I" : "-cxx-isystem") +
                      (Folder.empty() ? "." : Folder))
                         .str());
  }
  Arguments = std::move(Rest);
}

static bool isClang(StringRef Compiler, StringRef Directory) {
  if (sys::path::filename(Compiler).contains("clang"))
    return true;
  // `c++` may be a link to either.
  ErrorOr<std::string> Path = sys::findProgramByName(Compiler);
  SmallString<256> Real;
  return Path && !sys::fs::real_path(inFolder(Directory, *Path), Real) &&
         sys::path::filename(Real).contains("clang");
}

/// Spells out the driver's mode and target, which its name implies.
static void addImpliedFlags(std::vector<std::string> &Arguments) {
  std::string Compiler = Arguments.front();
  StringRef Name = sys::path::filename(Compiler);
  clang::driver::ParsedClangName Parsed =
      ToolChain::getTargetAndModeFromProgramName(Compiler);
  static const Regex IsCxx("\\+\\+|cxx|icp[cx]|CC");
  // They go first, so that the command's own flags override them.
  std::vector<std::string> Implied{IsCxx.match(Name)   ? "--driver-mode=g++"
                                   : Parsed.DriverMode ? Parsed.DriverMode
                                                       : "--driver-mode=gcc"};
  if (Triple(Parsed.TargetPrefix).getArch() != Triple::UnknownArch) {
    Implied.push_back("--target=" + Parsed.TargetPrefix);
    // A cross compiler's headers lie beside it.
    if (sys::path::is_absolute(Compiler))
      append_range(Implied, ArrayRef<std::string>{
                                "-ccc-install-dir",
                                sys::path::parent_path(Compiler).str()});
  }
  Arguments.insert(Arguments.begin() + 1, Implied.begin(), Implied.end());
}

static types::ID typeNamed(StringRef Language) {
  return Language == "cu"
             ? types::TY_CUDA
             : types::lookupTypeForTypeSpecifier(Language.str().c_str());
}

static Command::Kind kindOf(types::ID Type) {
  if (types::isCuda(Type) || types::isHIP(Type) ||
      (types::isCXX(Type) && types::isObjC(Type)))
    return Command::CxxDialect;
  if (types::isCXX(Type))
    return Command::Cxx;
  if (Type == types::TY_Asm || Type == types::TY_PP_Asm)
    return Command::Assembly;
  return types::isDerivedFromC(Type) ? Command::C : Command::Other;
}

static types::ID typeByExtension(StringRef File) {
  return types::lookupTypeForExtension(sys::path::extension(File).substr(1));
}

Command::Kind languageOf(StringRef File,
                         const std::vector<std::string> &Arguments,
                         size_t Position) {
  StringRef Given, Mode;
  for (size_t I = 1; I < Arguments.size(); ++I) {
    StringRef Argument = Arguments[I];
    if (Argument.consume_front("--driver-mode="))
      Mode = Argument;
    else if (Mode == "cl" && (Argument == "/TP" || Argument == "-TP"))
      Given = "c++";
    else if (I < Position && (Argument.consume_front("-x") ||
                              Argument.consume_front("--language=")))
      Given = Argument.empty() && I + 1 < Arguments.size()
                  ? StringRef(Arguments[I + 1])
                  : Argument;
  }
  if (Given.ends_with("-header"))
    return Command::NoCode;
  if (!Given.empty() && Given != "none")
    return Given.starts_with("c++") ? Command::Cxx : kindOf(typeNamed(Given));
  StringRef Extension = sys::path::extension(File);
  if (Extension == ".rc")
    return Command::NoCode;
  if (is_contained({".swift", ".rs", ".d", ".go", ".zig"}, Extension))
    return Command::Other;
  // A header is judged as C++. Of any other file, Clang says what is wrong.
  types::ID Type = typeByExtension(File);
  if (Type == types::TY_INVALID || Type == types::TY_CHeader ||
      (Mode == "g++" && (Type == types::TY_C || Type == types::TY_PP_C)))
    return Command::Cxx;
  return kindOf(Type);
}

/// Whether the argument at \p I is a file to compile, not the value of a flag.
static bool isSource(const std::vector<std::string> &Arguments, size_t I) {
  StringRef Argument = Arguments[I], Before = Arguments[I - 1];
  types::ID Type = typeByExtension(Argument);
  return !Argument.starts_with("-") && Type != types::TY_INVALID &&
         kindOf(Type) != Command::Other && !types::onlyPrecompileType(Type) &&
         Type != types::TY_ModuleFile && !Before.starts_with("-X") &&
         !Before.starts_with("-i") && !Before.starts_with("--i") &&
         !is_contained({"-D", "-I", "-dumpbase", "-dumpbase-ext"}, Before);
}

std::vector<Command> commandsOf(Command Entry, ArrayRef<std::string> Before) {
  std::vector<std::string> &Arguments = Entry.Arguments;
  dropLaunchers(Arguments);
  if (!isClang(Arguments.front(), Entry.Directory))
    Entry.OtherCompiler = sys::path::filename(Arguments.front());
  Arguments.insert(Arguments.begin() + 1, Before.begin(), Before.end());
  addImpliedFlags(Arguments);
  // Intel's compilers name a processor so.
  erase_if(Arguments, [](StringRef Argument) {
    return Argument.consume_front("-x") && !Argument.empty() &&
           Argument != "none" && typeNamed(Argument) == types::TY_INVALID;
  });

  SmallVector<size_t> Sources;
  for (size_t I = 1; I != Arguments.size(); ++I)
    if (isSource(Arguments, I) &&
        sys::fs::is_regular_file(inFolder(Entry.Directory, Arguments[I])))
      Sources.push_back(I);
  if (Sources.size() < 2) {
    Entry.Language = languageOf(Entry.File, Arguments,
                                Sources.empty() ? SIZE_MAX : Sources.front());
    return {std::move(Entry)};
  }
  // Of several files, Clang would parse only the first.
  std::vector<Command> Result;
  for (size_t Own : Sources) {
    Command &C = Result.emplace_back(Entry);
    C.File = absolutePath(Arguments[Own], Entry.Directory);
    C.Language = languageOf(C.File, Arguments, Own);
    C.Arguments.clear();
    for (auto [I, Argument] : enumerate(Arguments))
      if (I == Own || !is_contained(Sources, I))
        C.Arguments.push_back(Argument);
  }
  return Result;
}

} // namespace fjcheck
