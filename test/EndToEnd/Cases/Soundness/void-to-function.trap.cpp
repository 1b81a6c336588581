// A void pointer is cast to a std::function that it does not point to.
#include <functional>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
void run(void *c) { (*static_cast<std::function<void()> *>(c))();  // BAD
 }
int main() {
  run(&y);
}
