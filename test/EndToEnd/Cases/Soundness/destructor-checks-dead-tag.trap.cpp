// A destructor marks its object dead and checks the mark; main goes on to a wrong cast.
struct B { virtual ~B() {} };
struct X : B { int x = 0; };
struct Y : B {};
struct T { int kind; }; static T *other; static void touch() { if (other) other->kind = 1; }
extern "C" [[noreturn]] void abort();
struct P : T { int x = 0; P() { kind = 1; } ~P() { kind = 9; touch(); if (kind != 9) abort(); } };
int f(T *t) { return t->kind == 1 ? static_cast<P *>(t)->x : 0; }
int main() { { P p; f(&p); } Y y; B *b = &y;
 return static_cast<X *>(b)->x; } // BAD
