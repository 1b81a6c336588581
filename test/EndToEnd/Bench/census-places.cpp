// Downcasts in awkward places and spellings. The walk must find just the lines
// that are marked; census.test checks that the report has them.
// RUN: echo '{"casts": []}' > %t.json
// RUN: not %python %root/tools/bench/census.py --build %build --report %t.json %s -- -std=gnu++23 \
// RUN:   | sed -n 's/.*census-places.cpp:\([0-9]*\):.*/\1/p' | uniq > %t.found
// RUN: grep -n '// CAST$' %s | cut -d: -f1 | diff - %t.found
#include <bit>
#include <memory>
#include <coroutine>
#include <cstdlib>
#include <typeinfo>

struct B {
  constexpr virtual ~B() {}
};
struct D : B {
  int n = 1;
};
struct Plain {
  int n;
};
struct Opaque;
union Either {
  int n;
};
B *b;
void *v;
void *lookUp(unsigned long);
int use(const void *);

void spellings(B &r, B *const &held) {
  using Pointer = D *;
  use(static_cast<D *>(b));                    // CAST
  use((const D *)b);                           // CAST
  use(Pointer(b));                             // CAST
  use(&static_cast<D &>(r));                   // CAST
  D &&moved = static_cast<D &&>(r);            // CAST
  use(reinterpret_cast<D *>(held));            // CAST
  use(&reinterpret_cast<D &>(r));              // CAST
  use(__builtin_bit_cast(D *, b));             // CAST
  use(std::bit_cast<D *>(b));                  // CAST
  use(static_cast<D *>(v));                    // CAST
  use((Opaque *)v);                            // CAST
  use((Either *)v);                            // CAST
  use((D *)(void *)b);                         // CAST
  use((D *)lookUp(sizeof(int)));               // CAST
  (void)static_cast<D *>(b);                   // CAST
  use(dynamic_cast<D *>(b));
  use(static_cast<B *>(&moved));
}

void smart(std::shared_ptr<B> p, std::shared_ptr<void> q, std::shared_ptr<D> d) {
  std::static_pointer_cast<D>(p);      // CAST
  std::reinterpret_pointer_cast<D>(p); // CAST
  std::static_pointer_cast<D>(q);      // CAST
  std::static_pointer_cast<B>(d);
}

void storage() {
  alignas(Plain) char bytes[sizeof(Plain)];
  use((Plain *)std::malloc(4));
  use((Plain *)operator new(4));
  use((Plain *)(void *)bytes);
  use((Plain *)lookUp(2 * sizeof(Plain)));
}

void unevaluated() {
  decltype(static_cast<D *>(b)) p = nullptr;
  __typeof__((D *)b) q = nullptr;
  (void)sizeof(static_cast<D *>(b));
  (void)noexcept(static_cast<D *>(b));
  (void)typeid(static_cast<D *>(b));
  (void)requires { static_cast<D *>(b); };
  if constexpr (false)
    use((D *)b);
}

void statements(int i) {
  int cells[((D *)b)->n];            // CAST
  typedef int Row[((D *)b)->n];      // CAST
  (void)sizeof(int[((D *)b)->n]);    // CAST
  int(*rows)[((D *)b)->n] = nullptr; // CAST
  delete[] new int[((D *)b)->n];     // CAST
  (void)typeid(*(D *)b);             // CAST
  static D *once = (D *)b;           // CAST
  auto [n] = *(Plain *)v;            // CAST
  use(({ (D *)b; }));                // CAST
  use((D *)b ?: nullptr);            // CAST
  asm("" : : "r"((D *)b));           // CAST
  __builtin_prefetch((D *)b);        // CAST
  if (false)
    use((D *)b); // CAST
  try {
    throw (D *)b; // CAST
  } catch (...) {
    use((D *)b); // CAST
  }
  return;
  use((D *)b); // CAST
}

void attributes() {
  [[assume(((D *)b)->n)]];       // CAST
  __builtin_assume(((D *)b)->n); // CAST
}

D *global = (D *)b;                         // CAST
thread_local D *perThread = (D *)b;         // CAST
inline D *unusedVariable = (D *)b;          // CAST
template <class T> T *variable = (T *)b;    // CAST
void usedDefault(D * = (D *)b);             // CAST
void unusedDefault(D * = (D *)b);           // CAST
inline D *unusedInline() { return (D *)b; } // CAST
static D *unusedStatic() { return (D *)b; } // CAST

struct Members {
  Members() : initialised((D *)b) {} // CAST
  ~Members() { use((D *)b); }        // CAST
  D *initialised;
  D *defaulted = (D *)b;                        // CAST
  friend D *befriended(Members &) { return (D *)b; } // CAST
};
struct NeverBuilt {
  D *defaulted = (D *)b; // CAST
};

template <class T> struct Box {
  T *used() { return (T *)b; } // CAST
  D *unused() { return (D *)b; }
  void unusedDefault(D * = (D *)b);
  friend T *opened(Box) { return (T *)b; } // CAST
  static inline T *shared = (T *)b;        // CAST
};
template <class T> D *neverInstantiated() { return (D *)b; }
template <class T> T *instantiated() { return (T *)b; } // CAST
template D *instantiated<D>();
template <class T> struct std::hash<Box<T>> {
  int operator()() const { return ((T *)b)->n; } // CAST
};

template <class T> T *as(B *p) { return static_cast<T *>(p); } // CAST
template <class T> T *forwarded(B *p) { return as<T>(p); }
#define AS_D(p) static_cast<D *>(p)
#define SAME(e) e

void users() {
  usedDefault();
  Box<D> box;
  use(box.used()), use(opened(box)), use(box.shared), use(variable<D>);
  std::hash<Box<D>>()();
  use(as<D>(b)), use(forwarded<D>(b));
  use(AS_D(b)); // CAST
  use(SAME(
      (D *)b)); // CAST
  struct Local {
    D *get() { return (D *)b; } // CAST
  };
  auto uncalled = [] { return (D *)b; };      // CAST
  auto capture = [d = (D *)b] { return d; };  // CAST
  [](auto *p) { return (D *)p; }(b);          // CAST
  auto generic = [](auto *) { return (D *)b; };
  decltype([] { return (D *)b; })()();        // CAST
}

struct Task {
  struct promise_type {
    Task get_return_object();
    std::suspend_never initial_suspend();
    std::suspend_never final_suspend() noexcept;
    std::suspend_never yield_value(D *);
    void return_value(D *);
    void unhandled_exception();
  };
};
Task coroutine() {
  use((D *)b);      // CAST
  co_yield (D *)b;  // CAST
  co_return (D *)b; // CAST
}

// The compiler evaluates these.
constexpr D constant;
constexpr const B *base = &constant;
constexpr int either(const B *p) { return ((const D *)p)->n; }    // CAST
consteval int immediate(const B *p) { return ((const D *)p)->n; } // CAST
constexpr const D *folded = (const D *)base;                      // CAST
static_assert(((const D *)base)->n);                              // CAST
enum { Enumerator = ((const D *)base)->n };                       // CAST
int bounded[((const D *)base)->n];                                // CAST
alignas(4 * ((const D *)base)->n) int aligned;                    // CAST
constexpr int branch(const B *p) {
  if consteval {
    return ((const D *)p)->n; // CAST
  }
  return immediate(base);
}
