// Not listed: any call with a sizeof in its arguments is taken for an
// allocation. Exits 1 when the cast is reached.
#include <cstddef>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static void *table[2];
static void *entry(size_t i) { return table[i]; }
int main() {
  Y y;
  table[1] = &y;
  return static_cast<X *>(entry(sizeof table / 16)) != nullptr; // BAD
}
