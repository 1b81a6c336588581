"""The C++ that every program of models.py starts with."""

HEADERS = ("algorithm any deque forward_list functional list map memory optional set string "
           "string_view typeindex typeinfo unordered_map unordered_set variant vector").split()

PRELUDE = "".join(f"#include <{header}>\n" for header in HEADERS) + """
struct B { virtual int kind() const { return 0; } };
struct X : B { int kind() const override { return 1; } };
struct Y : B { int kind() const override { return 2; } };
static B b0; static X b1; static Y b2;
static B *shape(int n) { return n % 3 == 0 ? &b0 : n % 3 == 1 ? (B *)&b1 : &b2; }

// `trail` shows the order of the events. The fuse'th risky one throws.
static unsigned copies, moves, assigns, deaths, calls, trail, fuse;
static void restart() { copies = moves = assigns = deaths = calls = trail = fuse = 0; }
static void note(unsigned &count, int n) { ++count; trail = (trail * 7 + n + 1) % 1009; }
static void risk() { if (fuse && !--fuse) throw 1; }

struct Resource {
  int n;
  explicit Resource(int n) : n(n) { risk(); }
  ~Resource() { note(deaths, n); }
};
struct Pooled {
  int n;
  explicit Pooled(int n) : n(n) {}
  static void *operator new(std::size_t size) { ++calls; return ::operator new(size); }
  static void operator delete(void *p) { ++deaths; ::operator delete(p); }
};
struct Pod { int n; };
struct Risky { int n; operator int() const { risk(); return n; } };
struct Noisy {
  int n;
  Noisy(int n = 0) : n(n) { risk(); }
  Noisy(const Noisy &o) : n(o.n) { risk(); note(copies, n); }
  Noisy(Noisy &&o) noexcept : n(o.n) { o.n = 9; note(moves, n); }
  Noisy &operator=(const Noisy &o) { risk(); n = o.n; note(assigns, n); return *this; }
  Noisy &operator=(Noisy &&o) noexcept { n = o.n; o.n = 8; note(assigns, n); return *this; }
  ~Noisy() { note(deaths, n); }
};
struct Drifting {
  int n;
  Drifting(int n = 0) : n(n) {}
  Drifting(const Drifting &o) : n(o.n + 1) { risk(); }
  Drifting &operator=(const Drifting &) { ++assigns; return *this; }
};

static int val(int n) { return n; }
static int val(B *p) { return p ? p->kind() : -1; }
static int val(const Pod &e) { return e.n; }
static int val(const Resource &e) { return e.n; }
static int val(const Pooled &e) { return e.n; }
static int val(const Noisy &e) { return e.n; }
static int val(const Drifting &e) { return e.n; }
static int val(const std::string &s) { return s.size(); }
static int val(const std::vector<int> &v) { return v.empty() ? -1 : v[0]; }
template <class T> int val(const std::unique_ptr<T> &p) { return p ? p->n : -1; }
template <class T> int val(const std::shared_ptr<T> &p) { return p ? p->n : -1; }
template <class K, class V> int val(const std::pair<K, V> &p) {
  return val(p.first) * 16 + val(p.second);
}
static const char *text(int n) {
  return n % 4 == 0 ? "" : n % 4 == 1 ? "a" : n % 4 == 2 ? "ab" : "too long for the small buffer";
}

struct Counting {
  template <class T> bool operator()(const T &a, const T &b) const {
    ++calls;
    risk();
    return val(a) < val(b);
  }
};
struct ByValue {
  template <class T> bool operator()(const T &a, const T &b) const { return val(a) < val(b); }
};
struct Same {
  template <class T> bool operator()(const T &a, const T &b) const { return val(a) == val(b); }
};
struct Hashing {
  template <class T> std::size_t operator()(const T &a) const { ++calls; return val(a); }
};
template <class T> struct Watching {
  using value_type = T;
  Watching() = default;
  template <class U> Watching(const Watching<U> &) {}
  T *allocate(std::size_t n) { ++calls; return std::allocator<T>().allocate(n); }
  void deallocate(T *p, std::size_t n) { ++deaths; std::allocator<T>().deallocate(p, n); }
  bool operator==(const Watching &) const { return true; }
  bool operator!=(const Watching &) const { return false; }
};
static int twice(int n) { return 2 * n; }

template <class C> auto at(C &c, int n) {
  auto it = c.begin();
  for (; n && it != c.end(); --n)
    ++it;
  return it;
}
template <class V> int held(const V &v) {
  return v.valueless_by_exception() ? -2 : std::visit([](auto &item) { return val(item); }, v);
}
template <class C> int nth(C &c, int n) {
  auto it = at(c, n);
  return it == c.end() ? -2 : val(*it);
}
"""

# The run prints what it sees. `starve` makes an allocation fail.
RECORDER = """
#include <cstdio>
#include <cstdlib>
static int starve;
void *operator new(std::size_t size) {
  void *p = starve && !--starve ? nullptr : std::malloc(size);
  return p ? p : throw std::bad_alloc();
}
void operator delete(void *p) noexcept { std::free(p); }
static void see(int step, long value) { std::printf("%d %ld\\n", step, value); }
"""
