// Correct program: an argument that equals "-a" starts with a dash.
#include <string.h>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
int main(int argc, char **argv) {
  if (argc < 2) return 0;
  B *p = &y;
  if (argv[1][0] == '-') p = &x;
  if (!strcmp(argv[1], "-a")) return static_cast<X *>(p) == nullptr;
}
