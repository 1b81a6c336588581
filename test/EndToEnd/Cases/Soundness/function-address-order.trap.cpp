// The order of two functions' addresses is the linker's choice.
struct B { virtual ~B() {} };
struct X : B { int x = 0; };
struct Y : B {};
void h() {} __attribute__((section(".text.unlikely"))) void g() {}
int main() { Y y; B *b = &y; void (*p)() = g, (*q)() = h;
 return (void *)p < (void *)q ? static_cast<X *>(b)->x : 0; } // BAD
