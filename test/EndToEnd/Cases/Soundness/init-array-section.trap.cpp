// A function listed in .init_array changes a global before main.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x; static void setup() { g = &y; }
__attribute__((used, section(".init_array"))) static void (*entry)() = setup;
int main() { 
  return static_cast<X *>(g) == nullptr; // BAD
 }
