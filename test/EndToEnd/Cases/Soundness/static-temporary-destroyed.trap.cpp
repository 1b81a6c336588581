// The temporary that a global reference keeps alive is never destroyed.

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static X x;
static Y y;
struct Guard {
  B *p;
  bool check() {
    return static_cast<X *>(p) != nullptr; // BAD
  }
  ~Guard() { check(); }
};
static const Guard &kept = Guard{&y};
int main() { Guard g{&x}; }
