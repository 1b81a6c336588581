//===- record-handler.cpp - Logs the classes that reach each downcast -----===//
//
// Stands in for the runtime of -fsanitize=vptr. It never fills the cache, so
// the program calls it at every check. Each new sighting is a line of the file
// that RECORD_LOG names: the place, the target, the class, whether the object
// fits, and the return addresses.
//
//===----------------------------------------------------------------------===//

#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cxxabi.h>
#include <dlfcn.h>
#include <execinfo.h>
#include <mutex>
#include <set>
#include <tuple>
#include <typeinfo>

namespace {

/// As Clang lays it out.
struct Check {
  const char *File;
  uint32_t Line, Column;
  const void *Descriptor;
  const std::type_info *Target;
  unsigned char Kind;
};

constexpr unsigned char PointerDowncast = 6, ReferenceDowncast = 7;

/// What the Itanium ABI puts before the functions of a virtual table.
struct TablePrefix {
  ptrdiff_t OffsetToTop;
  const std::type_info *Class;
};

struct Sighting {
  const Check *At;
  const char *Table;
  /// The handler, the cast, and callers enough for helpers that forward.
  std::array<void *, 6> Stack;

  bool operator<(const Sighting &Other) const {
    return std::tie(At, Table, Stack) <
           std::tie(Other.At, Other.Table, Other.Stack);
  }
};

} // namespace

static const char *tableOf(const char *Object) {
  return *reinterpret_cast<const char *const *>(Object);
}

/// Whether the \p Class at \p Object has a \p Target at \p Part.
static bool hasPart(const std::type_info &Class, const char *Object,
                    const std::type_info &Target, const char *Part) {
  if (Class == Target)
    return Object == Part;
  if (const auto *One = dynamic_cast<const abi::__si_class_type_info *>(&Class))
    return hasPart(*One->__base_type, Object, Target, Part);
  const auto *Many = dynamic_cast<const abi::__vmi_class_type_info *>(&Class);
  for (unsigned I = 0; Many && I != Many->__base_count; ++I) {
    const abi::__base_class_type_info &Base = *(Many->__base_info + I);
    ptrdiff_t Offset = Base.__offset();
    if (Base.__is_virtual_p())
      Offset = *reinterpret_cast<const ptrdiff_t *>(tableOf(Object) + Offset);
    if (hasPart(*Base.__base_type, Object + Offset, Target, Part))
      return true;
  }
  return false;
}

static bool isInImage(const void *Address) {
  Dl_info Unused;
  return dladdr(Address, &Unused) != 0;
}

static void print(FILE *Log, const Sighting &S, const char *Object) {
  // A wrong cast that moves the pointer may leave it on no virtual table.
  const auto *Prefix = reinterpret_cast<const TablePrefix *>(S.Table) - 1;
  bool IsObject = isInImage(S.Table) && isInImage(Prefix->Class);
  bool Fits = IsObject && hasPart(*Prefix->Class, Object + Prefix->OffsetToTop,
                                  *S.At->Target, Object);
  fprintf(Log, "%s\t%u\t%u\t%s\t%s\t%d", S.At->File, S.At->Line, S.At->Column,
          S.At->Target->name(), IsObject ? Prefix->Class->name() : "?", Fits);
  for (size_t I = 1; I != S.Stack.size() && S.Stack[I]; ++I)
    fprintf(Log, "\t%p", S.Stack[I]);
  fputc('\n', Log);
  fflush(Log);
}

uintptr_t EmptyCache[128] asm("__ubsan_vptr_type_cache");

void handleCheck(const void *Data, const char *Object,
                 uintptr_t) asm("__ubsan_handle_dynamic_type_cache_miss");

void handleCheck(const void *Data, const char *Object, uintptr_t) {
  const auto *At = static_cast<const Check *>(Data);
  if (At->Kind != PointerDowncast && At->Kind != ReferenceDowncast)
    return;
  Sighting S{At, tableOf(Object), {}};
  backtrace(S.Stack.data(), S.Stack.size());
  // Never destroyed, since the program's own destructors may cast.
  static auto &Seen = *new std::set<Sighting>;
  static auto &Lock = *new std::mutex;
  static const char *Path = getenv("RECORD_LOG");
  static FILE *Log = Path ? fopen(Path, "a") : nullptr;
  std::lock_guard<std::mutex> Guard(Lock);
  if (Log && Seen.insert(S).second)
    print(Log, S, Object);
}
