// One constructor stores a wide range of tags, and a later one stores the tag of a sibling.
struct B { int kind; explicit B(int k) : kind(k) {} };
struct X : B { X() : B(-1) {} };
struct Y : B { Y(unsigned short id) : B(id) {} Y() : B(-1) {} };
struct Z : B { Z() : B(-2) {} };
static int use(B *b) {
  if (b->kind == -1)
    return static_cast<X *>(b) != nullptr; // BAD
  return 0;
}
int main(int c, char **) { X x; Z z; Y a(c); Y b; return use(&x) + use(&a) + use(&b)+use(&z); }
