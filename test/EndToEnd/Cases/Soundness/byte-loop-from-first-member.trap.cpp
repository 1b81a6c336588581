// A loop fills a whole struct, byte by byte, from the address of its first member.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
struct Record { int length, kind; };
void fill(unsigned char *to, unsigned n) { while (n--) *to++ = 1; }
int main() {
  Record r{0, 0};
  fill(reinterpret_cast<unsigned char *>(&r.length), sizeof r);
  B *p = &x;
  if (r.kind) p = &y;
  return static_cast<X *>(p) != static_cast<B *>(&x); // BAD
}
