// Other code may point 'shared' at a Y, which the non-final factory then returns.
struct B { virtual ~B() {} };
struct X : B { int x = 0; };
struct Y : B {};
B *shared = new X;
struct F { virtual B *make() = 0; };
struct FX final : F { B *make() override { return new X; } };
struct FY : F { B *make() override { return shared; } };
int f(int c) { FX a; FY b; F *t[2] = {&a, &b};
 return static_cast<X *>(t[c]->make())->x; } // BAD
