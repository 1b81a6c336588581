// A base pointer is cast to the wrong subclass by way of char *.
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int f(B *b) {
 return reinterpret_cast<D *>(reinterpret_cast<char *>(b))->d; // BAD
}
int main() { E e; return f(&e); }
