// An array of another class is built in the storage that a void * points to.
#include <new>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
int main() {
  alignas(8) unsigned char bytes[32];
  void *slot = new (bytes) X;
  B *now = new (slot) Y[1];
  (void)static_cast<X *>(slot); // BAD
  return now == slot && !dynamic_cast<X *>(now);
}
