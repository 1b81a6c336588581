// The const address of a tag is copied as bytes, and then written through.
#include <cstring>
struct B { int kind; explicit B(int k) : kind(k) {} };
struct X : B { int a = 1; X() : B(1) {} };
struct Y : B { Y() : B(2) {} };
struct R { const int *p; }; struct Q { const int *p; };
static int use(B *b) {
  if (b->kind == 1)
    return static_cast<X *>(b) != nullptr; // BAD
  return 0;
}
static void set(const B &b) { R r{&b.kind}; Q q; std::memcpy(&q, &r, sizeof q); *const_cast<int *>(q.p) = 1; }
int main() { X x; Y y; set(y); return use(&x) + use(&y); }
