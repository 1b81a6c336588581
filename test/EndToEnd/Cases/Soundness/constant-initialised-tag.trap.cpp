// A constant-initialised global gets another class's tag from its constructor's argument.
struct T { int kind; constexpr T(int k) : kind(k) {} };
struct P : T { int x = 0; P() : T(1) {} };
struct Q : T { constexpr Q(int k) : T(k) {} };
static int use(T *t) {
  return t->kind == 1 ? static_cast<P *>(t)->x : 0; // BAD
}
static Q q(1);
int main() { P p; Q r(2); return use(&p) + use(&r) + use(&q); }
