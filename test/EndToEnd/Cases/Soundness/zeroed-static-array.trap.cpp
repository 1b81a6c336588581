// A constructor's Begin makes a static object's zeroed array undefined, so
// one store speaks for all elements.
#include <unistd.h>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static X x;
static Y y;
struct Table {
  Table() { pid = getpid(); }
  B *slot[64];
  int pid;
};
static Table table;
int main() {
  table.slot[1 + (table.pid & 31)] = &x;
  B *p = table.slot[0] ? table.slot[0] : &y;
  return static_cast<X *>(p) != nullptr; // BAD
}
