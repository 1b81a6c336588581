// A helper builds another object in the storage before it casts the address.
#include <new>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
template <class T> T *remake(void *v) { new (v) Y; return static_cast<T *>(v); }
int main() { X *p = new X; p->~X();
return !remake<X>(p); // BAD
}
