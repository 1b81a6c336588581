// A header is laid over a byte buffer, and read before and after the buffer is refilled.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
struct Header { unsigned char type, length; };
int main() {
  unsigned char buffer[8] = {1};
  const Header *h = reinterpret_cast<const Header *>(buffer);
  int first = h->type;
  buffer[0] = 2;
  B *p = &x;
  if (h->type != first) p = &y;
  return static_cast<X *>(p) != static_cast<B *>(&x); // BAD
}
