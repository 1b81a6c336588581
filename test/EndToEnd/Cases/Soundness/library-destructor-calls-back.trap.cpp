// A pmr vector's destructor calls a memory resource that changes the pointer.
#include <memory_resource>
#include <vector>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
struct R : std::pmr::memory_resource { void *do_allocate(size_t n, size_t) override { return ::operator new(n); } void do_deallocate(void *, size_t, size_t) override { g = &ge; } bool do_is_equal(const memory_resource &) const noexcept override { return false; } };
int main() { R r; { std::pmr::vector<int> v(&r); v.push_back(1); g = &gd; } return use(g); }
