// A base destructor asks its own object's kind through another pointer, and gets the base's.
struct B { virtual ~B() {} };
struct X : B { int x = 0; };
struct Y : B {};
struct N { virtual int kind() { return 0; }  N *self; B *load; virtual ~N() {
 if (self->kind() == 0) static_cast<X *>(load)->x = 1; // BAD
} };
struct D : N { int kind() override { return 1; } };
int main() { Y y; D d; N *n = &d; d.self = static_cast<D *>(n); d.load = &y; }
