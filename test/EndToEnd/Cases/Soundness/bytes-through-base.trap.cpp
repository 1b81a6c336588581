// memcpy through a base's pointer spoils no field of the derived class.
#include <cstring>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
struct Header {
  long size;
};
struct Record : Header {
  B *p;
};
struct Wire {
  long size;
  B *p;
};
static void load(Header *to, const void *from, size_t n) {
  std::memcpy(to, from, n);
}
static bool use(Record &r) {
  return static_cast<X *>(r.p) != nullptr; // BAD
}
int main() {
  X x;
  Y y;
  Record r{{16}, &x};
  Wire w{16, &y};
  load(&r, &w, sizeof r);
  return use(r);
}
