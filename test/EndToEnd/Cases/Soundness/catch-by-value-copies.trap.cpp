// A handler's copy is made member by member, not by the copy constructor.

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static X x;
static Y y;
struct Error {
  B *p;
  Error(B *q) : p(q) {}
  Error(const Error &) : p(&y) {}
};
int main() {
  try {
    throw Error(&x);
  } catch (Error e) {
    return static_cast<X *>(e.p) != nullptr; // BAD
  }
}
