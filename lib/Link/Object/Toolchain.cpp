//===- Toolchain.cpp - What the compiler links in by itself ---------------===//

#include "Link/Object/Toolchain.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"

using namespace llvm;

namespace fjcheck {

bool isToolchainSymbol(StringRef Symbol) {
  if (!Symbol.starts_with("_Z"))
    return Symbol.starts_with("_") && !Symbol.starts_with("__wrap_");
  // Tables and thunks, `new` and `delete`, and what is in `std` or in a
  // namespace that starts with `__`.
  static const Regex Reserved(
      "^_Z([TG]|n[wa]|d[la]|Z?(N[rVK]*[RO]?)?(S[tabsiod]|[0-9]+__))");
  return Reserved.match(Symbol) || Symbol.contains("N11__sanitizer");
}

bool marksStaticCRuntime(StringRef Symbol) {
  return Symbol == "__libc_start_main" ||
         Symbol == "__sanitizer_set_report_path";
}

bool marksStaticRuntime(StringRef Symbol) {
  return marksStaticCRuntime(Symbol) || Symbol == "__gxx_personality_v0" ||
         Symbol == "__cxa_allocate_exception";
}

bool isToolchainSource(StringRef File) {
  return File.empty() || File.ends_with(".o") ||
         is_contained({"crtstuff.c", "crt1.c", "crtbegin.c", "crtend.c",
                       "init.c", "abi-note.c", "elf-init.c"},
                      File);
}

bool isRuntimeInitializer(StringRef File) {
  static const Regex Known(
      "^((sanitizer|[a-z]+san)_.*\\.cpp|(iostream|memory_resource)\\.cpp|"
      "((eh|ios|cxx11|compatibility)[-_].*|.*(locale|allocator).*|globals_io|"
      "parallel_settings|"
      "future|system_error|memory_resource)\\.cc)$");
  return Known.match(File);
}

bool isToolchainLibrary(StringRef Library) {
  static const Regex Known(
      "^(ld(64|-.*)?|libclang_rt\\..*|lib(c|m|mvec|dl|rt|pthread|resolv|util|"
      "gcc(_s|_eh)?|atomic|unwind|stdc\\+\\+(fs)?|c\\+\\+(abi)?|"
      "(a|hwa|l|t|ub)san))\\.(so|a$)");
  return Known.match(sys::path::filename(Library));
}

bool isToolchainFile(StringRef Path) {
  static const Regex StartUp("^[SMgr]?crt([1in]|(begin|end)[ST]?)\\.o$");
  // A project may have a `libutil.a` of its own.
  SmallString<256> Real;
  return (StartUp.match(sys::path::filename(Path)) ||
          isToolchainLibrary(Path)) &&
         !sys::fs::real_path(Path, Real) &&
         (Real.starts_with("/usr/lib") || Real.starts_with("/lib"));
}

} // namespace fjcheck
